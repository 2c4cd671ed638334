//! What is remembered from one list to the next, and from one reading of them to the next.

use chrono::NaiveDate;

use super::conventions::Conventions;
use super::list::List;
use crate::model::{Labels, ListPlace, Remarks};

pub(crate) struct ListReader<'a> {
    pub(super) labels: &'a Labels,
    reporting_date: NaiveDate,
    /// For each list, what an earlier reading showed and what this one has.
    known: Vec<Conventions>,
    shown: Vec<Conventions>,
    pub(super) rows: usize,
}

impl<'a> ListReader<'a> {
    pub fn new(labels: &'a Labels, reporting_date: NaiveDate) -> Self {
        Self { labels, reporting_date, known: Vec::new(), shown: Vec::new(), rows: 0 }
    }

    /// Makes it ready for the same files again. Returns whether they will then be read otherwise: only a list's last
    /// row may show what `250.000` means in its first.
    pub fn start_again(&mut self) -> bool {
        self.known.resize(self.shown.len(), Conventions::default());
        let has_learnt = self.known != self.shown;
        self.known = std::mem::take(&mut self.shown);
        has_learnt
    }

    fn next_place(&self, file: &str, sheet: Option<&str>) -> ListPlace {
        ListPlace {
            number: self.shown.len(),
            file: file.into(),
            sheet: sheet.map(Into::into),
            positions: Vec::new(),
        }
    }

    /// For contracts that are given as they are, and not read from a list.
    pub fn add_place(&mut self, file: &str) -> ListPlace {
        let place = self.next_place(file, None);
        self.shown.push(Conventions::default());
        place
    }

    pub(super) fn begin_list(&self, file: &str, sheet: Option<&str>, counts_from_1904: bool) -> List<'a> {
        let place = self.next_place(file, sheet);
        let conventions = self.known.get(place.number).copied().unwrap_or_default();
        List::new(self.labels, self.reporting_date, place, conventions, counts_from_1904)
    }

    pub(super) fn end_list(&mut self, list: List, remarks: &mut Remarks) {
        self.rows += list.rows;
        self.shown.push(list.finish(remarks));
    }
}
