//! CBOR from a stranger.

use coset::CoseError;
use coset::cbor::{Value, de};

/// The deepest nesting of arrays, maps and tags that is read. A countersigned message needs six.
const MAX_DEPTH: usize = 16;

/// Reads one whole value. The parser takes stack for each level, so the depth is limited.
pub fn read(mut bytes: &[u8]) -> Result<Value, CoseError> {
    let value = de::from_reader_with_recursion_limit(&mut bytes, MAX_DEPTH)?;
    if bytes.is_empty() { Ok(value) } else { Err(CoseError::ExtraneousData) }
}
