//! The table of texts that an xls file's cells refer to.

use crate::read::file::binary::{characters, font_changes, number_at};

pub(super) struct SharedText {
    pub length: usize,
    /// Only if it has changes of font.
    pub characters: Vec<u16>,
    pub font_changes: Vec<(usize, u64)>,
}

/// A text may go on in the next record, after a new flag byte.
pub(super) fn shared_texts<'a>(
    mut data: &'a [u8],
    mut later_records: impl Iterator<Item = &'a [u8]>,
) -> impl Iterator<Item = SharedText> {
    const IS_WIDE: u64 = 1;
    const HAS_PHONETICS: u64 = 4;
    const HAS_FONTS: u64 = 8;
    std::iter::from_fn(move || {
        while data.is_empty() {
            data = later_records.next()?;
        }
        let length = number_at(data, 0, 2) as usize;
        let mut flags = number_at(data, 2, 1);
        let count_size = if flags & HAS_FONTS == 0 { 0 } else { 2 };
        let phonetics_size = if flags & HAS_PHONETICS == 0 { 0 } else { 4 };
        let fonts_length = 4 * number_at(data, 3, count_size) as usize;
        let mut trailer_length = fonts_length + number_at(data, 3 + count_size, phonetics_size) as usize;
        data = data.get(3 + count_size + phonetics_size..)?;

        let mut text = Vec::new();
        let mut unread = length;
        loop {
            let width = if flags & IS_WIDE == 0 { 1 } else { 2 };
            let (here, rest) = data.split_at(unread.min(data.len() / width) * width);
            if fonts_length > 0 {
                text.extend(characters(here, width));
            }
            unread -= here.len() / width;
            data = rest;
            if unread == 0 {
                break;
            }
            let (new_flags, next) = later_records.next()?.split_first()?;
            flags = u64::from(*new_flags);
            data = next;
        }
        let mut trailer = Vec::new();
        while trailer_length > data.len() {
            trailer.extend_from_slice(data);
            trailer_length -= data.len();
            data = later_records.next()?;
        }
        trailer.extend_from_slice(&data[..trailer_length]);
        data = &data[trailer_length..];
        Some(SharedText { length, characters: text, font_changes: font_changes(&trailer[..fonts_length]) })
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_shared_text_may_change_width_in_the_next_record() {
        let first: &[u8] = b"\x02\x00\x00ab\x04\x00\x00cd";
        let second: &[u8] = b"\x01e\x00f\x00\x01\x00\x08\x01\x00g\x00\x00\x05\x00\x03\x00\x00xyz";
        let texts: Vec<_> = super::shared_texts(first, [second].into_iter()).collect();
        assert_eq!(texts.iter().map(|text| text.length).collect::<Vec<_>>(), [2, 4, 1, 3]);
        assert_eq!(texts[2].font_changes, [(0, 5)]);
    }
}
