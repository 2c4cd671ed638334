//! The question whether to take something back, or to restore it.

use anyhow::Result;

use super::frame::Frame;
use crate::journal::Subject;
use crate::language::phrase::{column, desk, withdrawal};
use crate::model::{Findings, Localised, Words};
use crate::report::acts;
use crate::report::document::{Control, Form, Section};
use crate::report::sections::findings;

pub(crate) struct Question<'a> {
    pub subject: &'a Subject,
    pub is_undo: bool,
    /// Whose it is.
    pub name: Option<String>,
    /// What would count afterwards.
    pub afterwards: &'a [Words],
    pub findings: &'a Findings,
    /// Those that name the subject, which the form sends on.
    pub fields: Vec<(&'static str, &'a str)>,
    pub way_back: String,
}

pub(crate) fn page(frame: &Frame, question: &Question) -> Result<String> {
    let (language, subject) = (frame.language, &acts::subject(question.subject, frame.language));
    let mut opening = Section::new("", "");
    opening.say(frame.text(withdrawal::HELP));
    let mut afterwards = frame.section(withdrawal::AFTERWARDS);
    question.afterwards.iter().for_each(|sentence| afterwards.say(sentence.text(language)));
    afterwards.add(findings::table(question.findings.sorted(), language));

    let (button, title) = if question.is_undo {
        (withdrawal::UNDO, language.fill(withdrawal::UndoQuestion { subject }))
    } else {
        (withdrawal::WITHDRAW, language.fill(withdrawal::Question { subject }))
    };
    let form = Form::new("withdraw", frame.text(button));
    let form = question.fields.iter().fold(form, |form, (name, value)| form.hidden(name, value));
    let form = form.with(Control::Line, "reason", frame.text(column::REASON)).required();
    afterwards.ask(form.with(Control::Text, "by", frame.text(withdrawal::YOUR_NAME)));
    afterwards.link([(frame.text(desk::CANCEL), question.way_back.clone())]);
    let facts = question.name.iter().map(|name| (frame.text(column::INSTITUTION), name.clone())).collect();
    frame.render_with_facts(&title, facts, vec![opening, afterwards])
}
