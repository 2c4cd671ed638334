//! The check of the record, and the two ways to mend what it finds.

use anyhow::Result;

use super::frame::Frame;
use super::institution::history;
use crate::journal::{Deed, Head};
use crate::language::phrase::{self, column, verify};
use crate::model::{Findings, Severity};
use crate::report::acts;
use crate::report::document::{Block, Control, Form, Section, Tone};
use crate::report::sections::findings;

pub(crate) struct Checked<'a> {
    pub head: &'a Head,
    pub findings: &'a Findings,
    pub is_sound: bool,
    pub is_journal_at_fault: bool,
}

/// Before the check, which takes a while. `others` are the acts that are on no bank's page.
pub(crate) fn page(frame: &Frame, others: &[Deed]) -> Result<String> {
    let mut section = Section::new("", "");
    section.say(frame.text(verify::HELP));
    section.show(frame.next(verify::CHECK, "verified".to_owned()));
    frame.render(frame.text(verify::TITLE), vec![section, history(frame, others)])
}

pub(crate) fn result(frame: &Frame, checked: &Checked) -> Result<String> {
    let (language, mut verdict) = (frame.language, Section::new("", ""));
    let count = checked.findings.error_count() + checked.findings.count(Severity::Warning);
    verdict.blocks.push(if checked.is_sound {
        Block::Paragraph(frame.text(verify::SOUND).to_owned(), Some(Tone::Good))
    } else {
        Block::Paragraph(language.fill(verify::Unsound { count: &count.to_string() }), Some(Tone::Bad))
    });
    verdict.say(acts::head(checked.head, language));
    if checked.head.checksum.is_some() {
        verdict.say(frame.text(verify::KEEP_HEAD));
    }
    let mut list = frame.section(phrase::section::FINDINGS);
    list.add(findings::table(checked.findings.sorted(), language));
    let mut sections = vec![verdict, list];
    if checked.is_journal_at_fault {
        let mut adoption = frame.section(verify::ADOPT);
        adoption.say(frame.text(verify::ADOPT_HELP));
        adoption.ask(
            Form::new("adopt", frame.text(verify::ADOPT))
                .with(Control::Line, "reason", frame.text(column::REASON))
                .required(),
        );
        sections.push(adoption);
    } else if !checked.is_sound {
        let mut repair = frame.section(verify::REPAIR);
        repair.say(frame.text(verify::REPAIR_HELP));
        repair.ask(Form::new("repair", frame.text(verify::REPAIR)));
        sections.push(repair);
    }
    frame.render(frame.text(verify::TITLE), sections)
}
