//! A file's findings, gathered in one pass and without a flood.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Code, Entry, Finding, Input, Place, Severity, Term};

/// Further findings of one code on one sheet are only counted.
const MOST_REPEATS: usize = 10;

#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    list: Vec<Finding>,
    alike: HashMap<(Code, Option<Arc<str>>), Vec<usize>>,
}

impl Findings {
    pub fn push(&mut self, finding: Finding) {
        let alike = self.alike.entry((finding.code, finding.place.sheet.clone())).or_default();
        if alike.iter().any(|&index| self.list[index] == finding) {
            return;
        }
        match alike.get(MOST_REPEATS - 1) {
            Some(&last) => self.list[last].repeats += 1 + finding.repeats,
            None => {
                alike.push(self.list.len());
                self.list.push(finding);
            }
        }
    }

    /// The value, or an error at the cell where it belongs unless there is one already.
    pub fn require<T: Clone>(&mut self, input: &Input<T>, name: impl Term) -> Option<T> {
        match input.entry {
            Entry::Empty => self.push(Code::MissingInput.at(&input.place).naming("input", name)),
            Entry::NoColumn => self.push(Code::MissingColumn.at(&input.place).naming("column", name)),
            Entry::Unreadable | Entry::Given(_) => {}
        }
        input.get()
    }

    fn errors(&self) -> impl Iterator<Item = &Finding> {
        self.list.iter().filter(|finding| finding.severity() == Severity::Error)
    }

    /// Includes the repeats that were only counted.
    pub fn count(&self, severity: Severity) -> usize {
        self.list
            .iter()
            .filter(|finding| finding.severity() == severity)
            .map(|finding| 1 + finding.repeats)
            .sum()
    }

    pub fn error_count(&self) -> usize {
        self.count(Severity::Error)
    }

    pub fn has_errors(&self) -> bool {
        self.errors().next().is_some()
    }

    pub fn has(&self, code: Code) -> bool {
        self.list.iter().any(|finding| finding.is(code))
    }

    /// Whether that sheet has an error, so that checks on its sums would only echo it.
    pub fn has_errors_on(&self, place: &Place) -> bool {
        self.errors().any(|finding| finding.place.sheet == place.sheet)
    }

    /// Errors first, and otherwise in the order found.
    pub fn sorted(&self) -> Vec<Finding> {
        let mut list = self.list.clone();
        list.sort_by_key(Finding::severity);
        list
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::language::Language;
    use crate::model::CellRef;

    #[test]
    fn repeats_are_capped_with_a_count() {
        let sheet = Place::sheet(&"SEK".into());
        let mut findings = Findings::default();
        for row in 0..25 {
            findings.push(Code::NoRowLabel.at(&sheet.at(CellRef { row, column: 1 })).with("value", "1"));
        }
        let list = findings.sorted();
        assert_eq!((list.len(), findings.error_count()), (10, 25));
        assert!(list[9].message(Language::English).contains("15 more"));
    }
}
