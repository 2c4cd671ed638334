//! A file's findings, gathered in one pass and without a flood.

use std::collections::HashMap;
use std::sync::Arc;

use super::{Code, Entry, Finding, Input, Localised, Message, Named, Place, Severity, Term, message};
use crate::language::shortened;

/// Further findings of one code on one sheet are only counted.
const MOST_REPEATS: usize = 10;
const LONGEST_EXPLANATION: usize = 1000;

#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    list: Vec<Finding>,
    alike: HashMap<(Code, Option<Arc<str>>), Vec<usize>>,
    /// The bank's words on why the figures behind a warning are right.
    explanations: HashMap<Code, String>,
}

impl FromIterator<Finding> for Findings {
    fn from_iter<I: IntoIterator<Item = Finding>>(all: I) -> Self {
        let mut findings = Self::default();
        all.into_iter().for_each(|finding| findings.push(finding));
        findings
    }
}

impl Findings {
    pub fn push(&mut self, finding: Finding) {
        if !finding.extras.currencies.is_empty()
            && let Some(first) = self.list.iter_mut().find(|other| other.differs_only_in_currency(&finding))
        {
            first.extras.currencies.extend(finding.extras.currencies);
            first.extras.currencies.sort_by_key(|currency| currency.report_order());
            return first.extras.currencies.dedup();
        }
        let alike = self.alike.entry((finding.code, finding.place.sheet.clone())).or_default();
        if alike.iter().any(|&index| self.list[index] == finding) {
            return;
        }
        // What is not about one of many cells may not be hidden.
        match alike.get(MOST_REPEATS - 1).filter(|_| finding.place.sheet.is_some() && !finding.is_for_rows())
        {
            Some(&last) => self.list[last].repeats += 1 + finding.repeats,
            None => {
                alike.push(self.list.len());
                self.list.push(finding);
            }
        }
    }

    /// The value, or an error at the cell where it belongs unless there is one already.
    pub fn require<T: Clone>(&mut self, input: &Input<T>, name: impl Term) -> Option<T> {
        self.require_named(input, Named(name))
    }

    pub fn require_named<T: Clone>(&mut self, input: &Input<T>, name: impl Localised) -> Option<T> {
        match input.entry {
            Entry::Empty => self.push(message::MissingInput { input: name }.at(&input.place)),
            Entry::NoColumn => self.push(message::MissingColumn { column: name }.at(&input.place)),
            Entry::Unreadable | Entry::Given(_) => {}
        }
        input.get()
    }

    /// Takes in the others, in the order that they were found.
    pub fn append(&mut self, others: Self, mut change: impl FnMut(Finding) -> Finding) {
        others.list.into_iter().for_each(|finding| self.push(change(finding)));
    }

    pub fn explain(&mut self, code: Code, words: &str) {
        let known = self.explanations.entry(code).or_default();
        *known = shortened(format!("{known} {words}").trim(), LONGEST_EXPLANATION);
    }

    /// By code.
    pub fn explanations(&self) -> Vec<(&'static str, &str)> {
        let mut all: Vec<_> =
            self.explanations.iter().map(|(code, words)| ((*code).into(), words.as_str())).collect();
        all.sort_unstable();
        all
    }

    /// How many of the warnings have an explanation.
    pub fn count_explained(&self) -> usize {
        let explained = self.list.iter().filter(|finding| self.explanation_of(finding).is_some());
        explained.map(|finding| 1 + finding.repeats).sum()
    }

    fn explanation_of(&self, finding: &Finding) -> Option<&String> {
        self.explanations.get(&finding.code).filter(|_| finding.severity() == Severity::Warning)
    }

    /// What may be shown to a sender who has not shown that the earlier filings are theirs.
    pub fn without_earlier_filings(&self) -> Self {
        let mut own = Self { explanations: self.explanations.clone(), ..Self::default() };
        self.list
            .iter()
            .filter(|finding| !finding.extras.cites_earlier_filing)
            .for_each(|finding| own.push(finding.clone()));
        own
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
        let explained = |finding: &Finding| {
            let mut finding = finding.clone();
            finding.extras.explanation = self.explanation_of(&finding).cloned();
            finding
        };
        let mut list: Vec<Finding> = self.list.iter().map(explained).collect();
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
            findings.push(message::NoRowLabel { value: "1" }.at(&sheet.at(CellRef { row, column: 1 })));
        }
        let list = findings.sorted();
        assert_eq!((list.len(), findings.error_count()), (10, 25));
        assert!(list[9].message(Language::English).contains("15 more"));
    }
}
