//! The forms that a secret takes in memory. Any twelve bytes of one count as a find.

use std::collections::{BTreeSet, HashMap};

use base64ct::{Base64, Encoding};
use ed25519_dalek::hazmat::ExpandedSecretKey;
use qc_stern::pkcs8::{Document, EncryptedPrivateKeyInfoRef};
use qc_stern::{AnySigningKey, Set};
use sha2::{Digest, Sha512};
use shake::{ExtendableOutput, Shake256, Update};

use crate::common::utf16;
use crate::trace::Region;

const PIECE_LEN: usize = 12;

#[derive(Default)]
pub struct Secrets(HashMap<[u8; PIECE_LEN], &'static str>);

impl Secrets {
    fn add(&mut self, name: &'static str, form: &[u8]) {
        self.0.extend(form.windows(PIECE_LEN).map(|piece| (piece.try_into().unwrap(), name)));
    }

    pub fn add_seed(&mut self, seed: &[u8; 32]) {
        self.add("seed", seed);
        self.add("seed's hex", hex::encode(seed).as_bytes());
        for start in 0..3 {
            let base64 = Base64::encode_string(&seed[start..start + 30]);
            self.add("seed's base64", base64.as_bytes());
            self.add("seed's base64", &utf16(&base64, u16::to_le_bytes));
        }
    }

    /// What a hybrid derives from its seed (spec, section 12, and RFC 8032, section 5.1.5).
    pub fn add_halves(&mut self, key: &AnySigningKey) {
        let label = match key.set() {
            Set::QcStern128Ed25519 => "COMPSIG-QCSTERN128-Ed25519-SHA512",
            Set::QcStern128fEd25519 => "COMPSIG-QCSTERN128F-Ed25519-SHA512",
            _ => return,
        };
        let seeds = Shake256::default().chain(key.as_seed()).chain(label).finalize_boxed(64);
        let (seed1, seed2) = seeds.split_at(32);
        self.add("seed1", seed1);
        self.add_with_words("seed2", seed2);
        self.add_with_words("Ed25519's key", &Sha512::digest(seed2));
        let scalar = ExpandedSecretKey::from(seed2.first_chunk().unwrap()).scalar;
        self.add("Ed25519's key", scalar.as_bytes());
    }

    /// As it is, and as the big-endian words of SHA-512.
    fn add_with_words(&mut self, name: &'static str, form: &[u8]) {
        let words = form.chunks(8).flat_map(|word| word.iter().rev().copied());
        self.add(name, form);
        self.add(name, &Vec::from_iter(words));
    }

    pub fn add_passphrase(&mut self, passphrase: &[u8]) {
        // As it is and in HMAC's two pads, each also as the big-endian words of SHA-2.
        for pad in [0, 0x36, 0x5C] {
            for word_len in [1, 4, 8] {
                let words = passphrase.chunks_exact(word_len).flat_map(|word| word.iter().rev());
                self.add("passphrase", &Vec::from_iter(words.map(|byte| byte ^ pad)));
            }
        }
        // As UTF-16, and as `char`s.
        self.add("passphrase", &Vec::from_iter(passphrase.iter().flat_map(|&byte| [byte, 0])));
        self.add(
            "passphrase",
            &Vec::from_iter(passphrase.iter().flat_map(|&byte| [byte, 0, 0, 0])),
        );
    }

    /// The first row of scrypt's table, if `file` uses scrypt. It tests a guess cheaply.
    pub fn add_scrypt_row(&mut self, file: &[u8], passphrase: &[u8]) -> Option<()> {
        let (_, der) = Document::from_pem(str::from_utf8(file).ok()?).ok()?;
        let info: EncryptedPrivateKeyInfoRef = der.decode_msg().ok()?;
        let salt = info.encryption_algorithm.pbes2()?.kdf.scrypt()?.salt;
        let row = pbkdf2::pbkdf2_hmac_array::<sha2::Sha256, 1024>(passphrase, salt.as_ref(), 1);
        self.add("scrypt's table", &row);
        // Vector code keeps each block's words by diagonals.
        let blocks = row.as_chunks::<4>().0.chunks(16);
        let words = blocks.flat_map(|block| (0..16).flat_map(|i| block[i * 5 % 16]));
        self.add("scrypt's table", &Vec::from_iter(words));
        Some(())
    }

    /// What is found and where, as in `seed in stack`.
    pub fn found_in(&self, memory: &[Region]) -> Vec<String> {
        // Most of memory is zero, and most of the rest fails this cheap test of three bytes.
        let start = |piece: &[u8]| {
            usize::from(piece[0]) << 16 | usize::from(piece[1]) << 8 | usize::from(piece[2])
        };
        let mut starts = vec![false; 1 << 24];
        self.0.keys().for_each(|piece| starts[start(piece)] = true);

        let mut found = BTreeSet::new();
        for region in memory {
            let pieces = region
                .bytes
                .windows(PIECE_LEN)
                .filter(|piece| *piece != [0; PIECE_LEN] && starts[start(piece)]);
            found.extend(pieces.filter_map(|piece| Some((*self.0.get(piece)?, region.name))));
        }
        Vec::from_iter(found.iter().map(|(secret, region)| format!("{secret} in {region}")))
    }
}
