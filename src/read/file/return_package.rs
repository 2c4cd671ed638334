//! The zip archive that a return to the EBA comes in. It may have been unpacked and zipped again.

use super::archive::Archive;
use super::archive::ZIP;
use super::package::Package;
use super::{ods, repair};
use crate::language::phrase;
use crate::model::{Code, Finding, Message, message};
use crate::read::text::decode;

pub(crate) const REPORT: &str = "report.json";
const IRRBB_MODULE: &str = "/mod/irrbb.json";

/// The files beside `report.json`, by their names within that folder.
pub(in crate::read) struct ReturnPackage(Vec<(String, Vec<u8>)>);

fn folder_and_name(path: &str) -> (&str, &str) {
    path.rsplit_once('/').unwrap_or(("", path))
}

fn is_report(path: &str) -> bool {
    !path.contains("__MACOSX") && folder_and_name(path).1.eq_ignore_ascii_case(REPORT)
}

fn is_xml_name(path: &str) -> bool {
    path.to_lowercase().ends_with(".xbrl")
}

fn is_xml_form(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(4096)];
    start.contains(&b'<') && memchr::memmem::find(start, b"www.xbrl.org").is_some()
}

/// Whether it is meant as a return of some kind, and so is no list of contracts. `has_its_ending` settles a damaged one.
pub(crate) fn is_like_a_return(bytes: &[u8], has_its_ending: bool) -> bool {
    if !bytes.starts_with(ZIP) {
        return has_its_ending || is_xml_form(bytes);
    }
    let bytes = repair::zip_headers(bytes);
    let Ok(mut archive) = Archive::open(&bytes) else { return has_its_ending };
    let is_workbook = Package::find(&mut archive).is_ok_and(|it| it.is_some()) || archive.has(ods::MANIFEST);
    !is_workbook && (has_its_ending || archive.names().any(|name| is_report(name) || is_xml_name(name)))
}

pub(crate) fn is_irrbb_return(bytes: &[u8]) -> bool {
    ReturnPackage::open(bytes).is_ok_and(|package| package.is_irrbb())
}

impl ReturnPackage {
    pub fn open(bytes: &[u8]) -> Result<Self, Finding> {
        let is_no_return = |what| Err(message::NoIrrbbReturn { what }.finding());
        if !bytes.starts_with(ZIP) {
            return is_no_return(if is_xml_form(bytes) {
                phrase::irrbb::XML_FORM
            } else {
                phrase::irrbb::NO_ZIP
            });
        }
        let bytes = repair::zip_headers(bytes);
        let mut archive = Archive::open(&bytes).map_err(as_of_a_return)?;
        let reports: Vec<String> =
            archive.names().filter(|name| is_report(name)).map(str::to_owned).collect();
        let folder = match &reports[..] {
            [report] => folder_and_name(report).0,
            [] if archive.names().any(is_xml_name) => return is_no_return(phrase::irrbb::XML_FORM),
            [] => return is_no_return(phrase::irrbb::OTHER_ARCHIVE),
            _ => return is_no_return(phrase::irrbb::SEVERAL_RETURNS),
        };
        let is_wanted = |path: &str| {
            folder_and_name(path).0 == folder && (is_report(path) || path.to_lowercase().ends_with(".csv"))
        };
        let files = archive.files(is_wanted).map_err(as_of_a_return)?;
        let mut files: Vec<_> =
            files.into_iter().map(|(path, content)| (folder_and_name(&path).1.to_owned(), content)).collect();
        files.sort();
        Ok(Self(files))
    }

    pub fn files(&self) -> impl Iterator<Item = (&str, &[u8])> {
        self.0.iter().map(|(name, content)| (name.as_str(), content.as_slice()))
    }

    pub fn file(&self, name: &str) -> Option<&[u8]> {
        Some(self.files().find(|(own, _)| own.eq_ignore_ascii_case(name))?.1)
    }

    /// The address of the taxonomy's module, which says what return it is and in which release.
    pub fn entry_point(&self) -> Option<String> {
        let report: serde_json::Value = serde_json::from_str(&decode(self.file(REPORT)?)).ok()?;
        Some(report.pointer("/documentInfo/extends/0")?.as_str()?.to_owned())
    }

    pub fn is_irrbb(&self) -> bool {
        self.entry_point().is_some_and(|address| address.ends_with(IRRBB_MODULE))
    }
}

/// The archive's own findings speak of a workbook.
fn as_of_a_return(finding: Finding) -> Finding {
    if finding.is(Code::OverLimit) {
        finding
    } else {
        message::ReturnDamaged { problem: phrase::irrbb::DAMAGED_ARCHIVE }.finding()
    }
}
