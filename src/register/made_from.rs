//! What a version was made from, part by part.

use serde::{Deserialize, Serialize};

use crate::assessment::Provenance;
use crate::digest::sha256;
use crate::model::Ingredient;
use crate::report::plain;

/// The content of each file that is kept beside the workbook.
pub(super) struct KeptSettings {
    pub market: Option<Vec<u8>>,
    pub parameters: Option<Vec<u8>>,
    pub labels: Option<Vec<u8>>,
}

impl KeptSettings {
    pub fn of(provenance: &Provenance) -> Self {
        let Provenance { market_rows, parameters, labels_file, .. } = provenance;
        Self {
            market: (!market_rows.is_empty()).then(|| plain::market_file(market_rows).into()),
            parameters: (!parameters.is_empty()).then(|| plain::rules_file(parameters).trim_start().into()),
            labels: labels_file.as_ref().map(|file| file.bytes.to_vec()),
        }
    }
}

/// Digests, and the release's name. Stored in the record, so a field may be added but never renamed or removed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct MadeFrom {
    workbook: String,
    /// Only the rows that were used, so that a row for another date is no change.
    market_rows: Option<String>,
    /// Only the overrides. The built-in parameters are part of the release.
    parameters: Option<String>,
    labels: Option<String>,
    release: String,
}

impl MadeFrom {
    pub(super) fn new(workbook_sha256: &str, settings: &KeptSettings, release: &str) -> Self {
        let overrides =
            settings.parameters.as_ref().map(|file| plain::overrides_in(&String::from_utf8_lossy(file)));
        Self {
            workbook: workbook_sha256.to_owned(),
            market_rows: settings.market.as_deref().map(sha256),
            parameters: overrides.filter(|lines| !lines.is_empty()).map(|lines| sha256(lines.as_bytes())),
            labels: settings.labels.as_deref().map(sha256),
            release: release.to_owned(),
        }
    }

    pub(super) fn has_labels(&self) -> bool {
        self.labels.is_some()
    }

    pub(super) fn differences_from(&self, old: &Self) -> Vec<Ingredient> {
        // A workbook that one release rejects unread uses no market rows, and that is no change in them.
        let has_rows_to_compare = self.market_rows.is_some() && old.market_rows.is_some()
            || (&self.workbook, &self.release) == (&old.workbook, &old.release);
        let differences = [
            (Ingredient::Workbook, self.workbook != old.workbook),
            (Ingredient::MarketData, has_rows_to_compare && self.market_rows != old.market_rows),
            (Ingredient::Parameters, self.parameters != old.parameters),
            (Ingredient::Labels, self.labels != old.labels),
            (Ingredient::Release, self.release != old.release),
        ];
        differences.into_iter().filter(|(_, differs)| *differs).map(|(ingredient, _)| ingredient).collect()
    }
}
