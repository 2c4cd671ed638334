//! Mends, in a copy, the harmless flaws that Excel passes over and stricter readers refuse.

use std::borrow::Cow;
use std::io::Cursor;

use zip::ZipArchive;

use super::binary::number_at;

/// Gives each part's own header the time and the compression hint that the zip's directory has for it.
/// The checksums are left as they are.
pub(super) fn zip_headers(bytes: &[u8]) -> Cow<'_, [u8]> {
    const DIRECTORY_ENTRY: &[u8] = b"PK\x01\x02";
    const COMPRESSION_HINT: u8 = 0b110;
    let mut mended = Cow::Borrowed(bytes);
    let Ok(zip) = ZipArchive::new(Cursor::new(bytes)) else { return mended };
    let mut rest = bytes.get(zip.central_directory_start() as usize..).unwrap_or_default();
    while let Some(entry) = rest.get(..46).filter(|entry| entry.starts_with(DIRECTORY_ENTRY)) {
        let start = number_at(entry, 42, 4) as usize;
        if let Some(header) = bytes.get(start..start.saturating_add(30)) {
            let flags = header[6] & !COMPRESSION_HINT | entry[8] & COMPRESSION_HINT;
            if header[10..14] != entry[12..16] || header[6] != flags {
                mended.to_mut()[start + 10..start + 14].copy_from_slice(&entry[12..16]);
                mended.to_mut()[start + 6] = flags;
            }
        }
        let name_and_extras = number_at(entry, 28, 2) + number_at(entry, 30, 2) + number_at(entry, 32, 2);
        rest = rest.get(46 + name_and_extras as usize..).unwrap_or_default();
    }
    mended
}

/// Some programs write a compound file's byte-order field backwards, though all else is as usual.
pub(super) fn byte_order(bytes: &[u8]) -> Cow<'_, [u8]> {
    const FIELD: std::ops::Range<usize> = 28..30;
    const LITTLE_ENDIAN: [u8; 2] = [0xfe, 0xff];
    let mut mended = Cow::Borrowed(bytes);
    if bytes.get(FIELD).is_some_and(|field| field != LITTLE_ENDIAN) {
        mended.to_mut()[FIELD].copy_from_slice(&LITTLE_ENDIAN);
    }
    mended
}
