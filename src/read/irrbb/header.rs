//! Whose return it is, for which date, and which templates it reports.

use std::collections::{BTreeMap, BTreeSet};

use super::table::{self, lacks};
use crate::language::{phrase, shortened};
use crate::model::{Currency, Finding, IrrbbReturn, Level, Message, message};
use crate::read::file::return_package::ReturnPackage;
use crate::read::text::date;

const PARAMETERS: &str = "parameters.csv";
const INDICATORS: &str = "FilingIndicators.csv";

/// `GSII` for an entry point that ends in `/mod/gsii.json`.
pub(super) fn module_of(entry_point: &str) -> String {
    shortened(entry_point.rsplit('/').next().unwrap_or_default().trim_end_matches(".json"), 40).to_uppercase()
}

/// What follows the prefix in `iso4217:SEK`.
pub(super) fn without_prefix(text: &str) -> &str {
    text.rsplit(':').next().unwrap_or(text)
}

fn file<'a>(package: &'a ReturnPackage, name: &str) -> Result<&'a [u8], Finding> {
    package.file(name).ok_or_else(|| lacks("reports/", name))
}

/// The return with no facts yet.
pub(super) fn read(package: &ReturnPackage) -> Result<IrrbbReturn, Finding> {
    let (mut entity, mut day, mut base_currency) = (None, None, None);
    let mut seen = BTreeMap::new();
    table::read(PARAMETERS, file(package, PARAMETERS)?, ["name", "value"], |[name, value]| {
        if seen
            .insert(name.text.to_owned(), value.text.to_owned())
            .is_some_and(|earlier| earlier != value.text)
        {
            return Err(message::ReturnFactTwice { value: name.text }.at(&value.place()));
        }
        match name.text {
            "entityID" => {
                entity = Some(entity_in(value.text).ok_or_else(|| value.is_not(phrase::irrbb::AN_ENTITY))?)
            }
            "refPeriod" => {
                let date = date::parse(value.text).and_then(|date| date.settled(None));
                day = Some(date.ok_or_else(|| value.is_not(phrase::irrbb::A_DATE))?);
            }
            "baseCurrency" => {
                let currency = Currency::parse(without_prefix(value.text))
                    .filter(|it| it.is_well_known() && *it != Currency::POOLED);
                base_currency = Some(currency.ok_or_else(|| value.is_not(phrase::irrbb::A_CURRENCY))?);
            }
            _ => {}
        }
        Ok(())
    })?;
    let (identifier, level) = entity.ok_or_else(|| lacks(PARAMETERS, "entityID"))?;
    Ok(IrrbbReturn {
        date: day.ok_or_else(|| lacks(PARAMETERS, "refPeriod"))?,
        identifier,
        level,
        base_currency: base_currency.ok_or_else(|| lacks(PARAMETERS, "baseCurrency"))?,
        template: String::new(),
        facts: BTreeMap::new(),
    })
}

/// As in `rs:91001.CON`. The identifier becomes part of a file's name, so it has only letters and digits.
fn entity_in(text: &str) -> Option<(String, Level)> {
    const LONGEST: usize = 40;
    let (identifier, scope) = without_prefix(text).rsplit_once('.')?;
    let level = match scope.to_ascii_uppercase().as_str() {
        "CON" => Level::Group,
        "IND" => Level::Solo,
        _ => return None,
    };
    let is_plain = (1..=LONGEST).contains(&identifier.len())
        && identifier.bytes().all(|byte| byte.is_ascii_alphanumeric());
    is_plain.then(|| (identifier.to_owned(), level))
}

/// `J 06.00` for the file `j_06.00.a.csv` and for the indicator `J_06.00`.
pub(super) fn template_of(name: &str) -> Option<String> {
    let number = name.strip_prefix(['j', 'J'])?.strip_prefix(['_', ' '])?.get(..5)?;
    Some(format!("J {number}"))
}

pub(super) fn reported_templates(package: &ReturnPackage) -> Result<BTreeSet<String>, Finding> {
    let mut reported = BTreeSet::new();
    table::read(
        INDICATORS,
        file(package, INDICATORS)?,
        ["templateID", "reported"],
        |[template, is_reported]| {
            if is_reported.text == "1" || is_reported.text.eq_ignore_ascii_case("true") {
                reported.extend(template_of(template.text));
            }
            Ok(())
        },
    )?;
    Ok(reported)
}
