//! The EBA's IRRBB return, as an xBRL-CSV package.

mod facts;
mod header;
mod table;

use super::file::return_package::ReturnPackage;
pub(crate) use super::file::return_package::{REPORT, is_irrbb_return, is_like_a_return};
use crate::language::phrase;
use crate::model::{Finding, Findings, IrrbbReturn, Message, ReturnTable, Words, message};

/// An error means that it cannot be used at all.
pub(crate) fn read(bytes: &[u8]) -> Result<(IrrbbReturn, Findings), Finding> {
    let package = ReturnPackage::open(bytes)?;
    let mut findings = Findings::default();
    let entry_point =
        package.entry_point().ok_or_else(|| table::lacks("reports/report.json", "documentInfo.extends"))?;
    if !package.is_irrbb() {
        let what = Words::of(|language| {
            language.fill(phrase::irrbb::OtherModule { module: &header::module_of(&entry_point) })
        });
        return Err(message::NoIrrbbReturn { what }.finding());
    } else if !KNOWN_RELEASES.iter().any(|release| entry_point.contains(release)) {
        findings.push(message::ReturnRelease { value: entry_point }.finding());
    }
    let mut filed = header::read(&package)?;
    let with_flows =
        facts::read(&package, &header::reported_templates(&package)?, &mut filed, &mut findings)?;
    match &with_flows[..] {
        [template] if !filed.currencies(ReturnTable::Contractual).is_empty() => {
            filed.template = template.clone()
        }
        [] | [_] => findings.push(message::ReturnWithoutFlows.finding()),
        templates => {
            findings.push(message::ReturnInTwoTemplates { templates: templates.join(", ") }.finding())
        }
    }
    Ok((filed, findings))
}

/// Parts of the entry points of the EBA's releases 3.4 and 4.2.
const KNOWN_RELEASES: [&str; 2] = ["/its-2023-03/2024-02-29/", "/4.2/"];
