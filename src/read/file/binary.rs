//! Numbers and text in the binary formats.

/// The little-endian number of `size` bytes, or zero past the end of the data.
pub(super) fn number_at(data: &[u8], at: usize, size: usize) -> u64 {
    let bytes = data.get(at..at.saturating_add(size)).unwrap_or_default();
    bytes.iter().rev().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

/// Characters of one or two bytes each, as UTF-16.
pub(super) fn characters(data: &[u8], width: usize) -> impl Iterator<Item = u16> {
    data.chunks_exact(width).map(move |bytes| number_at(bytes, 0, width) as u16)
}

/// Where each change of font begins, and the font's number.
pub(super) fn font_changes(data: &[u8]) -> Vec<(usize, u64)> {
    data.chunks_exact(4).map(|change| (number_at(change, 0, 2) as usize, number_at(change, 2, 2))).collect()
}
