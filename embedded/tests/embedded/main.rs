//! The crate against the known answers, and against the main crate.

/// Makes a test of `name::<P>()` for each set.
macro_rules! for_each_set {
    ($name:ident) => {
        mod $name {
            for_each_set!($name: qc128 QcStern128, qc192 QcStern192, qc256 QcStern256);
            for_each_set!($name: qc128f QcStern128f, qc192f QcStern192f, qc256f QcStern256f);
        }
    };
    ($name:ident: $($test:ident $set:ident),*) => {$(
        #[test]
        fn $test() {
            super::$name::<qc_stern_embedded::$set>();
        }
    )*};
}

mod agreement;
mod both;
mod dishonest;
mod errors;
mod known_answers;
mod prover;
