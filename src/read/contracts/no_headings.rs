//! What to say of a list in which no line has the headings that are always needed.

use chrono::NaiveDate;

use super::headings::{ALWAYS_NEEDED, ListHeadings, count_of_flows, headings_of};
use super::words::is_in_lists;
use crate::language::{phrase, shortened};
use crate::model::{
    CellRef, Column, Labels, ListPlace, Localised, Message, Remarks, Term, UnknownWord, Words, message, named,
};
use crate::read::list::line::{ListLine, is_number};
use crate::read::text::date;

const MOST_SAMPLES: usize = 3;

/// The lines before the first headings.
#[derive(Default)]
pub(super) struct Preamble {
    pub lines: usize,
    /// The line that is most like headings, and the first values under them.
    likeliest: Option<(ListHeadings, Samples)>,
    /// The amount of the first line that looks like a contract.
    pub first_contract: Option<CellRef>,
    /// The latest that a title has, as in "Uttag per 2025-09-30".
    pub latest_date: Option<(NaiveDate, CellRef)>,
}

impl Preamble {
    pub fn add(&mut self, line: &ListLine, labels: &Labels) {
        self.lines += 1;
        if self.first_contract.is_none()
            && line.texts().any(|text| labels.find(text).is_some_and(|item| is_in_lists(&item)))
        {
            self.first_contract = line
                .filled()
                .find(|cell| is_number(cell))
                .map(|cell| cell.at)
                .filter(|_| line.cells.len() > 2);
        }
        if self.first_contract.is_none() {
            self.latest_date = self.latest_date.max(latest_date_in(line));
        }
        let likeness = |headings: &ListHeadings| (count_of_flows(headings), headings.all().count());
        let words =
            line.is_only_words().then(|| headings_of(line, labels)).filter(|words| words.all().count() > 1);
        match (words, &mut self.likeliest) {
            (Some(words), Some((known, _))) if likeness(&words) <= likeness(known) => {}
            (Some(words), likeliest) => *likeliest = Some((words, Samples::default())),
            (None, Some((_, samples))) => samples.add(line),
            (None, None) => {}
        }
    }

    /// The line that is most like headings, and a few of the values at each position under it.
    pub fn likeliest(&self) -> Option<(&ListHeadings, &[(u16, String)])> {
        self.likeliest.as_ref().map(|(headings, samples)| (headings, &samples.values[..]))
    }

    /// A workbook may have other sheets beside its lists, so one with no known headings gets only a warning.
    pub fn report(self, list: &ListPlace, remarks: &mut Remarks) {
        let headings = self.likeliest.as_ref().map(|(headings, _)| headings);
        let lacking =
            ALWAYS_NEEDED.into_iter().filter(|column| headings.is_none_or(|it| it.get(*column).is_none()));
        let lacking = named(lacking);
        if let Some((headings, samples)) = &self.likeliest {
            samples.tell_of_unknown(headings, remarks);
        }
        if list.sheet.is_some() && headings.is_none_or(|headings| count_of_flows(headings) < 2) {
            return remarks.findings.push(message::NoContractsOnSheet.at(&list.whole()));
        }
        let problem = Words::of(|language| {
            let lacking = &lacking.text(language);
            let Some(headings) = headings else {
                return language.fill(phrase::contract::NoHeadings { lacking });
            };
            let texts: Vec<&str> = headings.all().map(|heading| heading.text.as_str()).collect();
            let (line, found) =
                (&(u64::from(headings.row) + 1).to_string(), &shortened(&texts.join(", "), 600));
            language.fill(phrase::contract::OtherHeadings { lacking, line, found })
        });
        let finding = message::ListUnreadable { file: &*list.file, problem }.finding();
        remarks.findings.push(if list.sheet.is_some() { finding.moved_to(&list.whole()) } else { finding });
    }
}

pub(super) fn latest_date_in(title: &ListLine) -> Option<(NaiveDate, CellRef)> {
    title.filled().filter_map(|cell| Some((date::latest_in_title(&cell.shown())?, cell.at))).max()
}

/// A few different values from each position of the first lines.
#[derive(Default)]
pub(super) struct Samples {
    lines: usize,
    values: Vec<(u16, String)>,
}

impl Samples {
    pub fn add(&mut self, line: &ListLine) {
        const MOST_LINES: usize = 100;
        const MOST_CELLS: usize = 500;
        self.lines += 1;
        for cell in line.filled().take(if self.lines <= MOST_LINES { MOST_CELLS } else { 0 }) {
            let value = (cell.at.column, shortened(&cell.shown(), 40));
            if self.under(cell.at.column).count() < MOST_SAMPLES && !self.values.contains(&value) {
                self.values.push(value);
            }
        }
    }

    fn under(&self, position: u16) -> impl Iterator<Item = &String> {
        self.values.iter().filter(move |(own, _)| *own == position).map(|(_, value)| value)
    }

    pub fn tell_of_unknown(&self, headings: &ListHeadings, remarks: &mut Remarks) {
        for heading in headings.all().filter(|heading| heading.column.is_none()) {
            let samples = self.under(heading.at.column).cloned().collect();
            remarks.meet(UnknownWord {
                group: Column::GROUP,
                word: shortened(&heading.text, 200),
                column: None,
                samples,
            });
        }
    }
}
