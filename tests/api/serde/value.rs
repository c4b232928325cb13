//! One type that stands for each of the crate's types in turn.
//!
//! Serde's layouts take seconds to compile for each type in them. With this one they are compiled
//! once, and each real type still meets the same serializers and deserializers.

use std::cell::RefCell;

use qc_stern::{
    AnySignature, AnySigningKey, AnyVerifyingKey, ParameterSet, Set, Signature, SigningKey,
    VerifyingKey, paper,
};
use serde::{Deserialize, Deserializer, Serialize};

#[derive(Serialize, Clone, PartialEq, Debug)]
#[serde(untagged, bound = "")]
pub enum Typed<P: ParameterSet> {
    Private(SigningKey<P>),
    Public(VerifyingKey<P>),
    Signature(Signature<P>),
}

impl<P: ParameterSet> Typed<P> {
    fn read_another<'de, D: Deserializer<'de>>(&self, input: D) -> Result<Self, D::Error> {
        match self {
            Self::Private(_) => Deserialize::deserialize(input).map(Self::Private),
            Self::Public(_) => Deserialize::deserialize(input).map(Self::Public),
            Self::Signature(_) => Deserialize::deserialize(input).map(Self::Signature),
        }
    }
}

macro_rules! value {
    ($($variant:ident: $set:ty),*) => {
        #[derive(Serialize, Clone, PartialEq, Debug)]
        #[serde(untagged)]
        pub enum Value {
            Set(Set),
            Private(AnySigningKey),
            Public(AnyVerifyingKey),
            Signature(AnySignature),
            $($variant(Typed<$set>),)*
        }

        impl Value {
            fn read_another<'de, D: Deserializer<'de>>(&self, input: D) -> Result<Self, D::Error> {
                match self {
                    Self::Set(_) => Deserialize::deserialize(input).map(Self::Set),
                    Self::Private(_) => Deserialize::deserialize(input).map(Self::Private),
                    Self::Public(_) => Deserialize::deserialize(input).map(Self::Public),
                    Self::Signature(_) => Deserialize::deserialize(input).map(Self::Signature),
                    $(Self::$variant(typed) => typed.read_another(input).map(Self::$variant),)*
                }
            }
        }

        $(impl From<Typed<$set>> for Value {
            fn from(typed: Typed<$set>) -> Self {
                Self::$variant(typed)
            }
        })*
    };
}

value! {
    Qc128: qc_stern::QcStern128,
    Qc192: qc_stern::QcStern192,
    Qc256: qc_stern::QcStern256,
    S1: paper::PaperS1,
    S4: paper::PaperS4,
    S20: paper::PaperS20,
    F128: qc_stern::QcStern128f,
    F192: qc_stern::QcStern192f,
    F256: qc_stern::QcStern256f,
    Hybrid: qc_stern::QcStern128Ed25519,
    FastHybrid: qc_stern::QcStern128fEd25519
}

thread_local! {
    static MODEL: RefCell<Option<Value>> = const { RefCell::new(None) };
}

impl Value {
    /// Makes this thread read every `Value` as the type that this one holds.
    pub fn be_the_model(&self) {
        MODEL.set(Some(self.clone()));
    }
}

impl<'de> Deserialize<'de> for Value {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        MODEL.with_borrow(|model| model.as_ref().unwrap().read_another(input))
    }
}
