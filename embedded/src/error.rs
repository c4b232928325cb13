//! Why an operation was refused.

macro_rules! errors {
    ($($name:ident: $text:literal,)*) => {
        /// Why an input was refused, or signing failed. Each variant's description is its message.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Error { $(#[doc = $text] $name,)* }

        impl core::fmt::Display for Error {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.write_str(match self { $(Self::$name => $text,)* })
            }
        }
    };
}

errors! {
    PublicKeyLength: "the public key does not have its set's length",
    PublicKeyPadding: "the public key has a padding bit set",
    SignatureLength: "the signature does not have its set's length",
    PrehashLength: "the prehash does not have the length of its set's digest",
    ContextTooLong: "the context has more than 255 bytes",
    BufferTooShort: "the output buffer is too short",
    Improbable: "signing found no encoding that fits; sign with fresh randomness",
}

impl core::error::Error for Error {}
impl From<Error> for signature::Error {
    fn from(_: Error) -> Self {
        Self::new()
    }
}
