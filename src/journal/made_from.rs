//! What a version was made from, part by part.

use serde::{Deserialize, Serialize};

use crate::model::Ingredient;

/// Digests, and the release's name. Stored in the record, so a field may be added but never renamed or removed.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct MadeFrom {
    pub workbook: String,
    /// Only the rows that were used, so that a row for another date is no change.
    pub market_rows: Option<String>,
    /// Only the overrides. The built-in parameters are part of the release.
    pub parameters: Option<String>,
    pub labels: Option<String>,
    pub release: String,
}

impl MadeFrom {
    pub fn has_rates_and_parameters_of(&self, other: &Self) -> bool {
        (&self.market_rows, &self.parameters) == (&other.market_rows, &other.parameters)
    }

    pub fn differences_from(&self, old: &Self) -> Vec<Ingredient> {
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
