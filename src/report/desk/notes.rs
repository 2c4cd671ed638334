//! An institution's notes, and the forms that add one.

use super::frame::Frame;
use crate::journal::{Act, Deed, Review, Version};
use crate::language::phrase::{act, column, note, withdrawal};
use crate::model::{Term, today};
use crate::report::acts;
use crate::report::document::{Control, Form, Section, Table, empty, text};

/// `reviews` are the institution's, the latest first.
pub(super) fn section(frame: &Frame, reviews: &[&Review], deeds: &[Deed]) -> Section {
    let mut table = Table::headed(frame.language, &[act::WHEN, act::WHO, column::DATE, note::TEXT]);
    for Deed { at, by, act } in deeds.iter().rev() {
        if let Act::Noted(note) = act {
            table.row([
                text(acts::clock(at)),
                by.as_ref().map_or(empty(), text),
                text(note.date),
                text(&note.text),
            ]);
        }
    }
    let mut section = frame.section(note::TITLE);
    section.add(table);
    let Some(usual) = reviews.iter().find(|review| review.is_under_review) else { return section };
    let mut dates: Vec<String> =
        reviews.iter().map(|review| review.date.unwrap_or_else(today).to_string()).collect();
    dates.dedup();
    let form = Form::new("note", frame.text(note::ADD))
        .hidden("folder", usual.folder)
        .select(
            "date",
            frame.text(column::DATE),
            dates.into_iter().map(|date| (date.clone(), date)).collect(),
        )
        .holding(&usual.date.unwrap_or_else(today).to_string())
        .required();
    section.ask(with_text(frame, form));
    section
}

/// For a version that counts, and has warnings that nobody has looked at.
pub(super) fn review_of(frame: &Frame, version: &Version) -> Section {
    let form = Form::new("note", frame.text(note::REVIEWED))
        .hidden("folder", &version.institution)
        .hidden("date", &version.record.date.map(|date| date.to_string()).unwrap_or_default())
        .hidden("level", version.record.level.key())
        .hidden("reviewed", &version.record.version.to_string());
    let mut section = frame.section(note::TITLE);
    section.ask(with_text(frame, form));
    section
}

fn with_text(frame: &Frame, form: Form) -> Form {
    form.with(Control::Text, "by", frame.text(withdrawal::YOUR_NAME))
        .with(Control::Line, "text", frame.text(note::TEXT))
        .hinting(frame.text(note::HELP))
        .required()
}
