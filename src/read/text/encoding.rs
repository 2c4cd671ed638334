//! From bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, MACINTOSH, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// A text file as Windows and spreadsheets save it: UTF-8, UTF-16 or a [`CodePage`].
pub(crate) fn decode(bytes: &[u8]) -> String {
    match (utf16_of(bytes), std::str::from_utf8(bytes)) {
        (Some(utf16), _) => utf16.decode(bytes).0.into_owned(),
        (None, Ok(text)) => text.trim_start_matches('\u{feff}').to_owned(),
        (None, Err(_)) if Encoding::for_bom(bytes).is_some() => {
            encoding_rs::UTF_8.decode(bytes).0.into_owned()
        }
        (None, Err(_)) => CodePage::of(bytes).decode(bytes).into_owned(),
    }
}

/// The kind of UTF-16 that a file begins in, if any.
pub(crate) fn utf16_of(bytes: &[u8]) -> Option<&'static Encoding> {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        return (!marked.is_ascii_compatible()).then_some(marked);
    }
    let zeros_at =
        |parity: usize| bytes.iter().take(1000).skip(parity).step_by(2).filter(|byte| **byte == 0).count();
    // Every other byte of Swedish or English text is zero.
    let enough = bytes.len().min(1000) / 4;
    match (zeros_at(0), zeros_at(1)) {
        (_, odd) if odd > enough => Some(UTF_16LE),
        (even, _) if even > enough => Some(UTF_16BE),
        _ => None,
    }
}

/// What Excel writes as CSV, CSV (MS-DOS) and CSV (Macintosh).
#[derive(Clone, Copy)]
pub(crate) enum CodePage {
    Windows,
    Dos,
    Macintosh,
}

impl CodePage {
    /// The one in which most bytes are å, ä, ö or the space between thousands. Windows wins a tie.
    pub fn of(bytes: &[u8]) -> Self {
        let telling = [
            (Self::Macintosh, b"\x8c\x8a\x9a\xca"),
            (Self::Dos, b"\x86\x84\x94\xff"),
            (Self::Windows, b"\xe5\xe4\xf6\xa0"),
        ];
        let count = |letters: &[u8; 4]| bytes.iter().filter(|byte| letters.contains(byte)).count();
        telling.into_iter().max_by_key(|(_, letters)| count(letters)).map_or(Self::Windows, |(page, _)| page)
    }

    pub fn decode(self, bytes: &[u8]) -> Cow<'_, str> {
        match self {
            Self::Windows => WINDOWS_1252.decode_without_bom_handling(bytes).0,
            Self::Dos => yore::code_pages::CP850.decode(bytes),
            Self::Macintosh => MACINTOSH.decode_without_bom_handling(bytes).0,
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn excels_three_code_pages_are_told_apart() {
        for bytes in [b"\xd6vrig utl\xe5ning", b"\x99vrig utl\x86ning", b"\x85vrig utl\x8cning"] {
            assert_eq!(super::decode(bytes), "Övrig utlåning");
        }
    }
}
