//! SHA-256, which identifies a file's content or place.

use std::io::{self, Read};
use std::path::Path;

use sha2::{Digest, Sha256};

pub(crate) fn sha256(bytes: &[u8]) -> String {
    in_hex(&Sha256::digest(bytes))
}

/// For content that is too large to hold.
pub(crate) fn sha256_of(mut content: impl Read) -> io::Result<String> {
    let (mut digest, mut chunk) = (Sha256::new(), vec![0; 1 << 16]);
    loop {
        match content.read(&mut chunk)? {
            0 => return Ok(in_hex(&digest.finalize())),
            length => digest.update(&chunk[..length]),
        }
    }
}

pub(crate) fn in_hex(digest: &[u8]) -> String {
    let digits = digest.iter().flat_map(|byte| [byte >> 4, byte & 0xf]);
    digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect()
}

/// Names a file by where it really is, without giving the place away.
pub(crate) fn path_key(real_path: &Path) -> String {
    sha256(real_path.as_os_str().as_encoded_bytes())[..16].to_owned()
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_digest_of_abc_is_the_standards() {
        assert!(super::sha256(b"abc").starts_with("ba7816bf8f01cfea414140de5dae2223"));
    }
}
