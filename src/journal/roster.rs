//! FI's list of institutions as it stands.

use std::collections::{BTreeMap, BTreeSet};

use chrono::NaiveDate;
use serde::{Deserialize, Serialize};

use super::record::Record;
use crate::model::{Level, RosterRow, Term, institution_key};

/// A row of the list, with the folder that its number has.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Listed {
    pub folder: String,
    pub row: RosterRow,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Roster {
    rows: BTreeMap<(String, Level), RosterRow>,
    /// The list has no dates of its own, so a firm's last day holds after its row is removed.
    last_days: BTreeMap<(String, Level), NaiveDate>,
}

impl Roster {
    pub(super) fn replace(&mut self, list: &[Listed]) {
        self.rows = list.iter().map(|it| ((it.folder.clone(), it.row.level), it.row.clone())).collect();
        for (key, row) in &self.rows {
            match row.until {
                Some(last_day) => self.last_days.insert(key.clone(), last_day),
                None => self.last_days.remove(key),
            };
        }
    }

    /// Each with its folder.
    pub fn rows(&self) -> impl Iterator<Item = (&str, &RosterRow)> {
        self.rows.iter().map(|((folder, _), row)| (folder.as_str(), row))
    }

    pub fn row(&self, folder: &str, level: Level) -> Option<&RosterRow> {
        self.rows.get(&(folder.to_owned(), level))
    }

    /// The row at that level, or else the number's row at the other.
    pub fn nearest_row(&self, folder: &str, level: Level) -> Option<&RosterRow> {
        [level, Level::Group, Level::Solo].into_iter().find_map(|level| self.row(folder, level))
    }

    pub fn names(&self, folder: &str) -> BTreeMap<Level, String> {
        Level::all().filter_map(|level| Some((level, self.row(folder, level)?.name.clone()))).collect()
    }

    /// By `institution_key`. A number that has a row as a group is within none, whatever its solo bank's row says.
    pub(super) fn within_groups(&self) -> BTreeSet<String> {
        let rows = self.rows().filter_map(|(folder, _)| self.nearest_row(folder, Level::Group));
        rows.filter(|row| row.within().is_some()).map(|row| institution_key(&row.institution)).collect()
    }

    /// Its row, if the workbook states another name than that has.
    pub fn row_with_other_name(&self, folder: &str, record: &Record) -> Option<&RosterRow> {
        self.nearest_row(folder, record.level)
            .filter(|row| record.name_is_stated && !row.is_called(&record.name))
    }

    /// There is a list, and the number is not on it.
    pub fn lacks(&self, folder: &str) -> bool {
        !self.rows.is_empty() && self.nearest_row(folder, Level::Group).is_none()
    }

    /// A level with no row of its own ends with the other.
    pub fn last_days(&self, folder: &str) -> BTreeMap<Level, NaiveDate> {
        let of = |level: Level| self.last_days.get(&(folder.to_owned(), level)).copied();
        let or_others = |level| {
            of(level).or_else(|| {
                of(Level::Group).or(of(Level::Solo)).filter(|_| self.row(folder, level).is_none())
            })
        };
        [Level::Group, Level::Solo].into_iter().filter_map(|level| Some((level, or_others(level)?))).collect()
    }
}
