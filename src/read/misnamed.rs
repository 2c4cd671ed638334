//! A sheet of notes gets a note. One of our tables under an unknown name would leave risk out.

use super::cells::Reader;
use super::grid::{Row, Sheet};
use super::matrix::Region;
use super::sheets::{basis_survey, buckets};
use super::surroundings::term_with_unit;
use super::table::first_headings;
use super::text::total::{self, Certainty};
use crate::language::Language;
use crate::model::layout::{self, Layout};
use crate::model::{Column, Currency, Field, Labels, Message, SheetKind, Submission, Term, Word, message};

pub(super) fn report_other(reader: &mut Reader, sheet: &Sheet, submission: &Submission) {
    let sums_other_sheets = total::parse(&sheet.name, reader.labels)
        .is_some_and(|label| label.certainty == Certainty::Sure)
        || reader.labels.begins_with(&[Word::Total, Word::Net], &sheet.name);
    let like = if sums_other_sheets { None } else { resembled_sheet(reader.labels, sheet, submission) };
    match like {
        Some(like) => reader.report(message::SheetMisnamed { like }.at(&sheet.place())),
        None if sheet.rows().next().is_some() => reader.report(message::SheetNotRead.at(&sheet.place())),
        None => {}
    }
}

fn resembled_sheet(labels: &Labels, sheet: &Sheet, submission: &Submission) -> Option<String> {
    let is_close = |kind| labels.is_close_to(&sheet.name, kind);
    let name = |kind: SheetKind| kind.label(Language::Swedish).to_owned();
    let is_filled = |table: &Region<_>| table.kind.is_some() && table.first_amount(labels).is_some();
    if buckets::tables(labels, sheet).iter().any(is_filled) {
        return Some(Currency::SEK.to_string());
    }
    if (is_close(SheetKind::BasisSurvey) || !submission.has(SheetKind::BasisSurvey))
        && basis_survey::is_on(labels, sheet)
    {
        return Some(name(SheetKind::BasisSurvey));
    }
    if is_close(SheetKind::Cover) && filled_fields(labels, sheet) >= 2 {
        return Some(name(SheetKind::Cover));
    }
    let holds = |layout: &&Layout| {
        // Working papers share a heading or two with our lists, so it takes three, all that a list has, or a close name.
        let enough = if is_close(layout.sheet) { 2 } else { layout.columns.len().min(3) };
        first_headings(labels, sheet, *layout).is_some_and(|found| {
            // Most exports have a maturity date, so it is no sign of one of our lists.
            let known = found.headings.known().filter(|(column, _)| *column != Column::MaturityDate);
            let mut below = sheet.rows_from(found.last_row.index() + 1).flat_map(Row::cells);
            known.count() >= enough && below.any(|cell| cell.looks_like_amount())
        })
    };
    let layout = [&layout::DETAILED].into_iter().chain(layout::LISTS).find(holds)?;
    Some(name(layout.sheet) + if layout.sheet == SheetKind::Detailed { "_SEK" } else { "" })
}

fn filled_fields(labels: &Labels, sheet: &Sheet) -> usize {
    let is_filled_field = |row: &Row| {
        row.cells().skip_while(|cell| term_with_unit::<Field>(labels, sheet, cell).is_none()).count() >= 2
    };
    sheet.rows().take(100).filter(is_filled_field).count()
}
