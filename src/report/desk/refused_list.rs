//! Why lists could not be entered, whether a workbook was to be filled in from them or they were tried on one.

use super::frame::Frame;
use super::meanings::Meanings;
use crate::language::Phrase;
use crate::language::phrase::{bank, column};
use crate::model::{Finding, Findings};
use crate::report::document::{Block, Section, Table, Tone, decimal, text};
use crate::report::sections::findings;

pub(super) struct RefusedList<'a> {
    pub findings: &'a Findings,
    /// A finding for each fault of the bad rows, with their number.
    pub faults: &'a [(Finding, usize)],
    /// The address of the file of bad rows.
    pub bad_rows: String,
    pub meanings: Option<&'a Meanings<'a>>,
    /// What to do, if there is nothing to answer.
    pub remedy: Phrase,
}

impl RefusedList<'_> {
    /// Questions come before the faults, since the answers may mend those.
    pub fn sections(&self, frame: &Frame) -> Vec<Section> {
        let has_questions = self.meanings.is_some_and(Meanings::has_questions);
        let (words, tone) =
            if has_questions { (bank::ANSWER_FIRST, Tone::Caution) } else { (self.remedy, Tone::Bad) };
        let mut opening = Section::new("", "");
        opening.blocks.push(Block::Paragraph(frame.text(words).to_owned(), Some(tone)));

        let mut others = frame.section(bank::ABOUT_THE_LIST);
        let is_other = |finding: &Finding| self.faults.iter().all(|(fault, _)| fault != finding);
        others.add(findings::table(self.findings.sorted().into_iter().filter(is_other), frame.language));

        let mut sections = vec![opening, self.bad_rows(frame), others];
        if let Some(meanings) = self.meanings.filter(|it| !it.glossary.words.is_empty()) {
            let [form, ours] = meanings.sections(frame);
            sections.insert(if has_questions { 1 } else { sections.len() }, form);
            sections.push(ours);
        }
        sections
    }

    fn bad_rows(&self, frame: &Frame) -> Section {
        let mut section = frame.section(bank::BAD_ROWS);
        let mut table = Table::headed(frame.language, &[column::MESSAGE, bank::ROWS]);
        let mut faults = Vec::from_iter(self.faults);
        faults.sort_by_key(|(_, rows)| std::cmp::Reverse(*rows));
        for (fault, rows) in &faults {
            table.row([text(fault.one_line(frame.language)), decimal(*rows as f64, 0)]);
        }
        if !faults.is_empty() {
            section.link([(frame.text(bank::DOWNLOAD_BAD_ROWS), self.bad_rows.clone())]);
        }
        section.add(table);
        section
    }
}
