//! Rows that cannot be entered, each by itself and grouped by fault.

use std::sync::Arc;

use super::tally::Tally;
use crate::model::{Code, Column, Finding, Message, RowPlace, Words};

/// Further rows are only counted.
const MOST_ROWS: usize = 10_000;
/// Further unknown words are counted together.
const MOST_FAULTS: usize = 100;

#[derive(Clone, Debug)]
pub(crate) struct BadRow {
    pub file: Arc<str>,
    pub line: u64,
    pub id: String,
    pub column: Column,
    /// At its cell.
    pub fault: Finding,
    subject: Words,
    list: usize,
    is_first_of_its_fault: bool,
}

impl BadRow {
    /// The fault, beginning with the row that has it.
    pub fn finding(&self) -> Finding {
        self.fault.clone().about(self.subject.clone())
    }
}

#[derive(Clone, Debug)]
struct RowFault {
    code: Code,
    column: Column,
    kind: String,
    first: Finding,
    tally: Tally,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct BadRows {
    rows: Vec<BadRow>,
    faults: Vec<RowFault>,
}

impl BadRows {
    /// `kind` tells apart the faults of one code and column that are mended in different ways.
    pub fn add<M: Message>(&mut self, at: &RowPlace, column: Column, kind: &str, message: M) {
        self.add_with(at, column, kind, M::CODE, || message.finding());
    }

    /// `finding` has that code, and is made only for the rows that are kept.
    pub fn add_with(
        &mut self,
        at: &RowPlace,
        column: Column,
        kind: &str,
        code: Code,
        finding: impl FnOnce() -> Finding,
    ) {
        let is_alike = |fault: &RowFault| fault.code == code && fault.column == column;
        let known = self.faults.iter().position(|fault| is_alike(fault) && fault.kind == kind);
        let known = known
            .or_else(|| self.faults.iter().rposition(is_alike).filter(|_| self.faults.len() >= MOST_FAULTS));
        if let Some(index) = known {
            self.faults[index].tally.add_row(at, column);
            if self.rows.len() >= MOST_ROWS {
                return;
            }
        }
        let fault = finding().moved_to(&at.cell(column));
        if known.is_none() {
            let mut tally = Tally::default();
            tally.add_row(at, column);
            self.faults.push(RowFault { code, column, kind: kind.to_owned(), first: fault.clone(), tally });
        }
        let (file, id) = (at.list.file.clone(), at.short_id());
        self.rows.push(BadRow {
            file,
            line: at.line(),
            id,
            column,
            fault,
            subject: at.subject(),
            list: at.list.number,
            is_first_of_its_fault: known.is_none(),
        });
    }

    /// Takes in rows of other faults.
    pub fn append(&mut self, others: Self) {
        self.rows.extend(others.rows);
        self.rows.sort_by_key(|row| (row.list, row.line));
        let later = self.rows.split_off(self.rows.len().min(MOST_ROWS));
        self.rows.extend(later.into_iter().filter(|row| row.is_first_of_its_fault));
        self.faults.extend(others.faults);
    }

    pub fn is_empty(&self) -> bool {
        self.faults.is_empty()
    }

    /// The first ten thousand, and the first with each further fault.
    pub fn rows(&self) -> &[BadRow] {
        &self.rows
    }

    /// A finding for each fault, with the number of rows that have it.
    pub fn by_fault(&self) -> impl Iterator<Item = (Finding, usize)> {
        self.faults.iter().map(|fault| (fault.tally.finding(fault.first.clone()), fault.tally.rows))
    }
}
