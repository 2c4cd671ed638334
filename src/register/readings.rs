//! Whether two readings of one workbook give the same.

use serde::de::DeserializeOwned;
use serde_json::Value;
use sha2::{Digest, Sha256};

use super::Error;
use super::json_file::read_json;
use super::kept_version::KeptVersion;
use crate::assessment::Assessment;
use crate::digest::in_hex;
use crate::disk;
use crate::journal::{Facts, Filing};
use crate::model::{Difference, Ingredient};
use crate::report::{self, json};

/// A digest of its figures, its findings and each position. `result` is its JSON, from before any comparison.
pub(super) fn reading_of(assessment: &Assessment, mut result: Value) -> String {
    // These come from the file's name and place, and not from its reading.
    result["file"].take();
    result["institution"].take();
    if let Some(findings) = result["findings"].as_array_mut() {
        findings.retain(|finding| finding["code"] != <&str>::from(crate::model::Code::NumberFromFolder));
    }
    let cover = &assessment.submission.cover;
    let mut digest =
        Sha256::new().chain_update(format!("{:?} {:?} {result}", cover.name.get(), cover.level()));
    for position in assessment.submission.currency_sheets.iter().flat_map(|sheet| sheet.positions.iter()) {
        digest.update([position.item as u8, position.payment.map_or(u8::MAX, |payment| payment as u8)]);
        digest.update(position.timing.sort_key().1.to_le_bytes());
        digest.update(position.amount.to_le_bytes());
    }
    in_hex(&digest.finalize())
}

/// What a submission's JSON says of its reliefs and its outlier tests.
pub(super) fn facts_in(result: &Value) -> Facts {
    fn typed<T: DeserializeOwned>(value: &Value) -> Option<T> {
        T::deserialize(value).ok()
    }
    let market = &result["market_risk"];
    let tests = market.as_object().into_iter().flatten().filter(|(key, _)| key.contains("_test"));
    Facts {
        reliefs: typed(&market["reliefs"]).unwrap_or_default(),
        outlier_tests: tests.filter_map(|(key, test)| Some((key.clone(), typed(test)?))).collect(),
        ..Facts::default()
    }
}

impl KeptVersion {
    fn differences_to(&self, new: &Filing) -> Vec<Ingredient> {
        let old = &self.version.record;
        let mut ingredients = new.record.made_from.differences_from(&old.made_from);
        if old.language != new.record.language {
            ingredients.push(Ingredient::Language);
        }
        ingredients
    }

    /// Whether it is pointless to file `new`, which has the same workbook.
    pub(super) fn is_repeated_by(&self, new: &Filing, assessment: &Assessment) -> Result<bool, Error> {
        let differences = self.differences_to(new);
        match (&differences[..], &self.version.reading) {
            ([], _) => Ok(self.version.record.accepted == new.record.accepted),
            ([Ingredient::Labels], Some(reading)) => Ok(Some(reading) == new.reading.as_ref()),
            ([Ingredient::Labels], None) => self.has_result_of(assessment),
            _ if differences.contains(&Ingredient::Language) => Ok(false),
            // Across an upgrade, the results are compared.
            _ if differences.contains(&Ingredient::Release) => self.has_result_of(assessment),
            _ => Ok(false),
        }
    }

    /// Sets what makes `new` another version than this one, which it follows.
    pub(super) fn explain(&self, new: &mut Filing, assessment: &Assessment) -> Result<(), Error> {
        let from_version = self.version.record.version;
        let difference = Difference { from_version, ingredients: self.differences_to(new) };
        if difference.is_only_an_upgrade() && !self.has_result_of(assessment)? {
            new.record.recalculates = Some(from_version);
        }
        new.record.difference = Some(difference);
        Ok(())
    }

    /// Whether the assessment has the version's verdict, and every figure that is known of it.
    pub fn has_result_of(&self, assessment: &Assessment) -> Result<bool, Error> {
        let record = &self.version.record;
        if !record.accepted || !assessment.is_accepted() {
            return Ok(record.accepted == assessment.is_accepted()
                && record.waits_for_rates() != assessment.awaited_rates().is_empty());
        }
        if !record.figures.agrees_with(&assessment.snapshot()) {
            return Ok(false);
        }
        // The journal has the charges. The file has the rest, and is believed only if it is as it was filed.
        let path = self.folder.join(report::RESULT);
        let (checksum, expected) = (disk::checksum(&path)?, self.version.files.get(report::RESULT));
        if checksum.is_none() || expected.is_some_and(|expected| Some(expected) != checksum.as_ref()) {
            return Ok(true);
        }
        match read_json(&path) {
            Err(Error::Damaged { .. }) => Ok(false),
            stored => Ok(json::has_figures_of(assessment, &stored?)),
        }
    }
}
