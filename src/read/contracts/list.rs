//! Opens a list of contracts, whose first bytes tell its format.

use std::io::{self, Read};

use chrono::NaiveDate;

use super::csv::{Layout, Visit};
use super::pieces::{Piece, Pieces};
use super::sheet;
use crate::disk::File;
use crate::model::{Finding, Findings, Labels, Message, Words, message};
use crate::read::file;
use crate::read::limits::Limit;

/// Enough to tell the format and the encoding by.
const START_BYTES: u64 = 4096;

pub(crate) struct ListReader<'a> {
    pub labels: &'a Labels,
    pub reporting_date: NaiveDate,
}

pub(crate) enum List<'a> {
    /// The first piece has been read.
    Csv { layout: Box<Layout<'a>>, first: Piece, rest: Pieces<File> },
    /// A workbook has been read whole, or the file could not be read at all.
    Done,
}

impl<'a> ListReader<'a> {
    /// A workbook's contracts go to `visit` at once.
    pub fn open(
        &self,
        name: &str,
        mut file: File,
        findings: &mut Findings,
        visit: &mut Visit,
    ) -> io::Result<List<'a>> {
        let size = file.metadata()?.len();
        let mut start = Vec::new();
        file.by_ref().take(START_BYTES).read_to_end(&mut start)?;
        let is_workbook = file::has_workbook_signature(&start);
        let in_file = |finding: Finding| finding.about(Words::of(|_| format!("{name}:")));
        let limit = if is_workbook { Limit::FileSize } else { Limit::ListSize };
        if let Err(finding) = limit.check(size) {
            findings.push(in_file(finding));
        } else if is_workbook {
            file.take(limit.most()).read_to_end(&mut start)?;
            match file::open(&start, self.labels) {
                Ok(workbook) => findings.append(
                    sheet::read(name, &workbook, self.labels, self.reporting_date, visit),
                    |finding| finding,
                ),
                Err(finding) => findings.push(in_file(finding)),
            }
        } else {
            let mut rest = Pieces::new(start, file);
            let first = rest.next_piece()?.ok_or_else(|| in_file(message::FileEmpty.finding()));
            match first.and_then(|first| {
                Ok((Layout::find(name, &first, self.labels, self.reporting_date, findings)?, first))
            }) {
                Ok((layout, first)) => return Ok(List::Csv { layout: Box::new(layout), first, rest }),
                Err(finding) => findings.push(finding),
            }
        }
        Ok(List::Done)
    }
}
