//! Bit vectors as bytes, least significant bit first (spec, section 2).

/// Bit `j` of `vector`.
pub(crate) fn get(vector: &[u8], j: usize) -> bool {
    (vector[j / 8] >> (j % 8)) & 1 == 1
}

/// Sets bit `j` of `vector`.
#[cfg(any(test, feature = "getrandom"))]
pub(crate) fn set(vector: &mut [u8], j: usize) {
    vector[j / 8] |= 1 << (j % 8);
}

/// Adds `term` to `sum` over F₂.
pub(crate) fn add(sum: &mut [u8], term: &[u8]) {
    debug_assert_eq!(sum.len(), term.len());
    for (sum, term) in sum.iter_mut().zip(term) {
        *sum ^= term;
    }
}

/// The bits of the last byte that a vector of `len` bits uses.
fn last_byte_mask(len: usize) -> u8 {
    0xFF >> (len.wrapping_neg() % 8)
}

/// Clears the unused bits of a vector of `len` bits, as *reading* it from a hash does.
pub(crate) fn clear_padding(vector: &mut [u8], len: usize) {
    vector[(len - 1) / 8] &= last_byte_mask(len);
}

/// Whether a vector of `len` bits has an unused bit set, so that *decoding* it fails.
pub(crate) fn has_padding(vector: &[u8], len: usize) -> bool {
    vector[(len - 1) / 8] & !last_byte_mask(len) != 0
}

/// The 64 bits from byte `offset` on, with zeros past the end.
#[inline]
pub(crate) fn limb_at(vector: &[u8], offset: usize) -> u64 {
    match vector.get(offset..offset + 8).and_then(<[u8]>::first_chunk) {
        Some(bytes) => u64::from_le_bytes(*bytes),
        None => vector.iter().skip(offset).rev().fold(0, |limb, &byte| limb << 8 | u64::from(byte)),
    }
}

/// Writes the 64 bits from byte `offset` on, as far as they fit.
#[inline]
pub(crate) fn put_limb_at(vector: &mut [u8], offset: usize, limb: u64) {
    #[cold]
    fn put_part(vector: &mut [u8], offset: usize, limb: u64) {
        vector.iter_mut().skip(offset).zip(limb.to_le_bytes()).for_each(|(to, from)| *to = from);
    }

    match vector.get_mut(offset..offset + 8) {
        Some(bytes) => bytes.copy_from_slice(&limb.to_le_bytes()),
        None => put_part(vector, offset, limb),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn padding_is_exactly_the_bits_past_the_length() {
        for len in 1..=24usize {
            for j in 0..len.next_multiple_of(8) {
                let mut vector = vec![0; len.div_ceil(8)];
                set(&mut vector, j);
                assert_eq!(limb_at(&vector, 0), 1 << j);
                assert_eq!(has_padding(&vector, len), j >= len);
                clear_padding(&mut vector, len);
                assert_eq!(get(&vector, j), j < len);
            }
        }
    }

    #[test]
    fn a_limb_reads_zeros_past_the_end() {
        let vector = [1, 2, 3, 4, 5, 6, 7, 8, 9];
        assert_eq!(limb_at(&vector, 1), 0x0908_0706_0504_0302);
        assert_eq!(limb_at(&vector, 7), 0x0908);
        assert_eq!(limb_at(&vector, 10), 0);
    }
}
