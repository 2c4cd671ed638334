//! From bytes to text.

/// A text file as Windows and spreadsheets save it: UTF-8, UTF-16 or Windows-1252.
pub(crate) fn decode(bytes: &[u8]) -> String {
    encoding_of(bytes).decode(bytes).0.into_owned()
}

/// A byte order mark goes before this guess.
pub(crate) fn encoding_of(bytes: &[u8]) -> &'static encoding_rs::Encoding {
    let zeros_at =
        |parity: usize| bytes.iter().take(1000).skip(parity).step_by(2).filter(|byte| **byte == 0).count();
    // In UTF-16, every other byte of Swedish or English text is zero.
    let enough = bytes.len().min(1000) / 4;
    match (zeros_at(0), zeros_at(1)) {
        (_, odd) if odd > enough => encoding_rs::UTF_16LE,
        (even, _) if even > enough => encoding_rs::UTF_16BE,
        _ if std::str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        _ => encoding_rs::WINDOWS_1252,
    }
}
