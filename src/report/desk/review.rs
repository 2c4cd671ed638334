//! FI's list of institutions, and what a change of rules would do.

use std::collections::BTreeSet;

use anyhow::Result;

use super::address;
use super::frame::Frame;
use crate::language::phrase::{column, desk, impact as words, roster, withdrawal};
use crate::model::{Method, RosterColumn, Term};
use crate::report::document::{Control, Form, Section, Table, empty, text};
use crate::report::impact::{self, Impact};
use crate::report::index::Index;

pub(crate) const EXAMPLE_RULES: &str = "basel-2024-shocks.toml";

pub(crate) fn list(frame: &Frame, index: &Index) -> Result<String> {
    let language = frame.language;
    let mut opening = Section::new("", "");
    opening.say(frame.text(roster::HELP));
    opening.link([
        (frame.text(roster::DOWNLOAD), "institutions-workbook".to_owned()),
        (frame.text(desk::TO_QUEUE), "handler".to_owned()),
    ]);
    let form = Form::new("institutions", frame.text(roster::ENTER))
        .with(Control::File, "list", frame.text(roster::DROP))
        .required();
    opening.ask(form.with(Control::Text, "by", frame.text(withdrawal::YOUR_NAME)));
    let mut table = Table::new("", RosterColumn::all().map(|column| column.list_heading(language)));
    for (_, row) in index.state.roster.rows() {
        table.row(RosterColumn::all().map(|column| row.shown(column, language).map_or(empty(), text)));
    }
    let mut rows = Section::new("", "");
    if table.rows.is_empty() {
        rows.say(frame.text(roster::NONE_YET));
    }
    rows.add(table.without_empty_columns());
    frame.render(frame.text(roster::TITLE), vec![opening, rows])
}

pub(crate) fn rules_form(frame: &Frame, index: &Index) -> Result<String> {
    let with_figures = || index.reviews.iter().filter(|review| review.total().is_some());
    let dates: BTreeSet<String> =
        with_figures().filter_map(|review| Some(review.date?.to_string())).collect();
    let usual = with_figures().filter(|review| review.is_under_review).filter_map(|review| review.date).max();
    let twice = |value: &str| (value.to_owned(), value.to_owned());
    let form = Form::new("impact", frame.text(words::ASSESS))
        .select("date", frame.text(column::DATE), dates.iter().rev().map(|date| twice(date)).collect())
        .holding(&usual.map(|date| date.to_string()).unwrap_or_default())
        .required()
        .select("method", frame.text(column::METHOD), Method::ALL.map(|method| twice(method.year())).into())
        .hinting(frame.text(words::AS_FILED))
        .with(Control::File, "rules", frame.text(words::RULES))
        .with(Control::File, "market", frame.text(words::MARKET));
    let mut section = Section::new("", "");
    section.say(frame.text(words::HELP));
    section.ask(form);
    section.link([
        (frame.text(words::EXAMPLE), address::of("sample", &[("name", EXAMPLE_RULES)])),
        (frame.text(desk::TO_QUEUE), "handler".to_owned()),
    ]);
    frame.render(frame.text(words::TITLE), vec![section])
}

/// `workbook` is the address of the same comparison as a workbook.
pub(crate) fn impact(frame: &Frame, result: &Impact, workbook: String) -> Result<String> {
    let mut sections = impact::sections(result, frame.language);
    if let Some(first) = sections.first_mut() {
        first.link([
            (frame.text(words::DOWNLOAD), workbook),
            (frame.text(desk::TO_QUEUE), "handler".to_owned()),
        ]);
    }
    frame.render_with_facts(frame.text(words::TITLE), impact::facts(result, frame.language), sections)
}
