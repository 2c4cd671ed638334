//! Entering FI's list of institutions, and the list to start from.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use super::{Error, Settings, record};
use crate::journal::{Act, Head, Listed, State};
use crate::language::Language;
use crate::language::phrase::roster as words;
use crate::model::{Finding, Findings, Level, Message, RosterColumn, RosterRow, Term, Words, message, today};
use crate::read;
use crate::register::{IndexUpdate, Observer, Register, deed_by, folder_for_number};
use crate::report::roster_sheet;
use crate::settings_file::SettingsFile;

pub(crate) struct Entered {
    pub changes: Changes,
    pub findings: Findings,
    pub head: Head,
    pub index: IndexUpdate,
}

/// The new list against the last one.
#[derive(Default)]
pub(crate) struct Changes {
    pub count: usize,
    pub added: Vec<RosterRow>,
    pub removed: Vec<RosterRow>,
    /// As it was, and as it is.
    pub changed: Vec<(RosterRow, RosterRow)>,
}

pub(crate) fn enter(
    file: &Path,
    by: Option<&str>,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Entered, Error> {
    let labels = settings.or_folders_labels()?.assessor()?.labels;
    let ((rows, mut findings), _) =
        SettingsFile::parse("institutions", file, |bytes| read::csv::roster(bytes, &labels))?;
    let list: Vec<Listed> =
        rows.into_iter().map(|row| Listed { folder: folder_for_number(&row.institution), row }).collect();
    findings.extend(unlisted_groups(&list));
    let list = Arc::new(list);
    // The list may be the first thing that a new folder gets.
    drop(Register::open_or_create(&settings.output, observer)?);
    Register::change(&settings.output, observer, |register| {
        let changes = Changes::between(register.state(), &list);
        if !changes.is_empty() {
            register.enter(vec![deed_by(by, Act::Listed(list.clone()))])?;
        }
        let (head, index) = (register.head().clone(), register.update_index(settings.language));
        Ok(Entered { changes, findings: findings.iter().cloned().collect(), head, index })
    })
}

fn unlisted_groups(list: &[Listed]) -> impl Iterator<Item = Finding> {
    list.iter().filter_map(|Listed { row, .. }| {
        let number = row.within()?;
        let is_listed = list.iter().any(|other| other.folder == folder_for_number(number));
        (!is_listed).then(|| message::GroupNotListed { name: &row.name, number }.finding())
    })
}

impl Changes {
    fn between(state: &State, list: &[Listed]) -> Self {
        let mut old: BTreeMap<(&str, Level), &RosterRow> =
            state.roster.rows().map(|(folder, row)| ((folder, row.level), row)).collect();
        let mut changes = Self { count: list.len(), ..Self::default() };
        for Listed { folder, row } in list {
            match old.remove(&(folder.as_str(), row.level)) {
                None => changes.added.push(row.clone()),
                Some(earlier) if earlier != row => changes.changed.push((earlier.clone(), row.clone())),
                Some(_) => {}
            }
        }
        Self { removed: old.into_values().cloned().collect(), ..changes }
    }

    fn is_empty(&self) -> bool {
        self.added.is_empty() && self.removed.is_empty() && self.changed.is_empty()
    }

    pub fn sentences(&self) -> Vec<Words> {
        let count = &self.count.to_string();
        if self.is_empty() {
            return vec![Words::saying(words::Unchanged { count })];
        }
        let names = |rows: &[RosterRow]| rows.iter().map(number_and_name).collect::<Vec<_>>().join(", ");
        let mut sentences = vec![Words::saying(words::Entered { count })];
        sentences.extend(
            (!self.added.is_empty()).then(|| Words::saying(words::Added { names: &names(&self.added) })),
        );
        sentences.extend(
            (!self.removed.is_empty())
                .then(|| Words::saying(words::Removed { names: &names(&self.removed) })),
        );
        sentences.extend(
            self.changed.iter().map(|(old, new)| Words::of(|language| change_in_words(old, new, language))),
        );
        sentences
    }
}

fn number_and_name(row: &RosterRow) -> String {
    let level = if row.level == Level::Solo { " (solo)" } else { "" };
    format!("{} {}{level}", row.institution, row.name)
}

fn change_in_words(old: &RosterRow, new: &RosterRow, language: Language) -> String {
    let mut changes = Vec::new();
    for column in RosterColumn::all() {
        let [old, new] = &[old, new]
            .map(|row| row.shown(column, language).unwrap_or(language.text(words::NOTHING).to_owned()));
        if old != new {
            changes.push(language.fill(words::Change { column: &column.list_heading(language), old, new }));
        }
    }
    language.fill(words::Changed { name: &number_and_name(new), changes: &changes.join("; ") })
}

/// The list as it stands, and then a row for each reporter that has filed and has none.
pub(crate) fn to_fill_in(settings: &Settings, observer: &dyn Observer) -> Result<Vec<u8>, Error> {
    let rows = record::browse(settings, observer, |index| {
        let mut rows: Vec<RosterRow> = index.state.roster.rows().map(|(_, row)| row.clone()).collect();
        let unlisted = index.reviews.iter().filter(|it| it.is_under_review && it.listed.is_none());
        // A firm that has ended was taken off the list on purpose.
        let unlisted = unlisted.filter(|it| {
            index.state.roster.last_days(it.folder).get(&it.level).is_none_or(|last| *last >= today())
        });
        rows.extend(unlisted.filter_map(|it| Some(RosterRow::new(it.number?, it.name, it.level))));
        rows
    })?;
    roster_sheet::render(&rows, settings.language).map_err(Error::Internal)
}
