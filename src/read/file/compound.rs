//! Microsoft's compound file, which holds an Excel 97-2003 workbook or an encrypted newer one.

use std::io::{self, Cursor, ErrorKind, Read, Write};

use cfb::CompoundFile;

use super::faults::{damaged, not_a_workbook, protected};
use crate::language::phrase;
use crate::model::{Finding, Message, message};

const SECTOR: usize = 512;
const ENCRYPTION_STREAMS: [&str; 2] = ["EncryptionInfo", "EncryptedPackage"];

/// Excel encrypts with this when a workbook's structure is protected, and opens such a file without asking.
const BUILT_IN_PASSWORD: &str = "VelvetSweatshop";

pub(super) enum Contents {
    Xls {
        records: Vec<u8>,
        /// Excel and LibreOffice write a summary of the document, and scripts seldom do.
        has_summary: bool,
    },
    /// An xlsx or xlsb file, decrypted.
    Package(Vec<u8>),
}

pub(super) fn open(bytes: &[u8]) -> Result<Contents, Finding> {
    let broken = |error: io::Error| {
        let points_past_the_end = error.to_string().contains("sector count");
        if error.kind() == ErrorKind::UnexpectedEof
            || points_past_the_end
            || !bytes.len().is_multiple_of(SECTOR)
        {
            message::FileCutShort.finding()
        } else {
            damaged(error)
        }
    };
    let mut container = CompoundFile::open(Cursor::new(bytes)).map_err(broken)?;
    if container
        .walk()
        .any(|entry| entry.name().contains("DRMEncrypted") || entry.name().ends_with("DRMContent"))
    {
        return Err(protected(phrase::protection::LABEL));
    }
    if container.exists("EncryptedPackage") {
        return decrypted(&mut container, bytes.len())
            .map(Contents::Package)
            .ok_or_else(|| protected(phrase::protection::PASSWORD));
    }
    let name = ["Workbook", "Book"].into_iter().find(|name| container.exists(name));
    let name = name.ok_or_else(|| not_a_workbook(phrase::format::DOCUMENT))?;
    let records = stream(&mut container, name, bytes.len()).map_err(broken)?;
    Ok(Contents::Xls { records, has_summary: container.exists("\u{5}SummaryInformation") })
}

fn stream(container: &mut CompoundFile<Cursor<&[u8]>>, name: &str, most: usize) -> io::Result<Vec<u8>> {
    let mut content = Vec::new();
    container.open_stream(name)?.take(most as u64).read_to_end(&mut content)?;
    Ok(content)
}

/// The decrypter gets a container of our own making, so that it never meets a damaged one.
fn decrypted(container: &mut CompoundFile<Cursor<&[u8]>>, most: usize) -> Option<Vec<u8>> {
    let mut sound = CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).ok()?;
    for name in ENCRYPTION_STREAMS {
        sound.create_stream(name).ok()?.write_all(&stream(container, name, most).ok()?).ok()?;
    }
    sound.flush().ok()?;
    let package =
        office_crypto::decrypt_from_bytes(sound.into_inner().into_inner(), BUILT_IN_PASSWORD).ok()?;
    // Another password gives noise.
    package.starts_with(b"PK\x03\x04").then_some(package)
}
