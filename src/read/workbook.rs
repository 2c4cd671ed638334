//! Reads a whole workbook: which sheets there are, the cover, and then each sheet by its kind.

use std::collections::HashMap;

use chrono::NaiveDate;

use super::cells::Reader;
use super::fields::Fields;
use super::grid::{Sheet, Workbook};
use super::list::Notation;
use super::misnamed::report_other;
use super::sheet_names::{Purpose, purpose_of};
use super::sheets::{self, basis_survey, buckets, cover, currency, detailed};
use super::table::first_headings;
use crate::model::{Code, Field, Labels, Message, SheetForm, SheetKind, Submission, layout, message};

/// The reader that is returned has the findings, and has the workbook's unit and decimal mark.
pub(super) fn read<'a>(
    workbook: &Workbook,
    labels: &'a Labels,
    default_date: Option<NaiveDate>,
) -> (Submission, Reader<'a>) {
    let counts_from_1904 = workbook.counts_from_1904;
    let read = |decimal_mark| {
        let mut reader = Reader::new(labels, Notation { counts_from_1904, decimal_mark, ..Notation::TYPED });
        (read_once(&mut reader, workbook, default_date), reader)
    };
    let (submission, reader) = read(None);
    // Whether "1,234" is settled shows only once every text number has been seen.
    match reader.marks_seen.needed() {
        None => (submission, reader),
        mark => {
            drop(submission);
            read(mark)
        }
    }
}

fn read_once(reader: &mut Reader, workbook: &Workbook, default_date: Option<NaiveDate>) -> Submission {
    let (known, others) = known_sheets(reader, workbook);
    let fields: Vec<Fields> =
        known.iter().map(|&(sheet, purpose)| fields_of(reader, sheet, purpose)).collect();
    let is_cover = |index: &usize| known[*index].1 == Purpose::Named(SheetKind::Cover);
    let first_cover = (0..known.len()).find(is_cover);
    let mut cover_fields = first_cover.map(|index| fields[index].clone()).unwrap_or_default();
    (0..known.len())
        .filter(|index| Some(*index) != first_cover)
        .for_each(|index| cover_fields.merge(&fields[index]));
    let cover = cover::read(reader, &cover_fields, default_date);

    let mut submission = Submission { cover, ..Submission::default() };
    let mut filled: HashMap<Purpose, &Sheet> = HashMap::new();
    for (&(sheet, purpose), fields) in known.iter().zip(&fields) {
        let errors_before = reader.findings.error_count();
        let mut currency_sheet = None;
        let has_rows = match purpose {
            Purpose::Named(kind) => sheets::read_named(reader, sheet, kind, &mut submission),
            Purpose::Currency(form, code) => {
                let typed = match form {
                    SheetForm::Buckets => buckets::read(reader, sheet),
                    SheetForm::Detailed => detailed::read(reader, sheet, submission.cover.date.get()),
                };
                if !typed.positions.is_empty() || reader.findings.error_count() > errors_before {
                    currency_sheet = Some(currency::finish(reader, sheet, (form, code), fields, typed));
                }
                currency_sheet.is_some()
            }
        };
        if has_rows || purpose == Purpose::Named(SheetKind::Cover) {
            reader.warn_of_covered_values(sheet);
        }
        if !has_rows && reader.findings.error_count() == errors_before {
            continue;
        }
        if let Some(first) = filled.get(&purpose) {
            reader.report(message::DuplicateSheet { other: &*first.name }.at(&sheet.place()));
            continue;
        }
        filled.insert(purpose, sheet);
        if sheet.hidden.sheet {
            reader.report(message::HiddenSheet.at(&sheet.place()));
        }
        submission.currency_sheets.extend(currency_sheet);
        if let Purpose::Named(kind) = purpose {
            submission.filled.insert(kind, sheet.place());
        }
    }
    for sheet in others {
        report_other(reader, sheet, &submission);
    }
    submission.currency_sheets.sort_by_key(|sheet| (sheet.currency.report_order(), sheet.form));
    if filled.is_empty() && !reader.findings.has(Code::SheetMisnamed) {
        reader.report(message::NoAmounts.finding());
    } else if submission.cover.unit.is_blank() {
        reader.report(message::NoUnit.at(&submission.cover.unit.place));
    }
    submission
}

/// The sheets to read, with copies last so that a copy is the one that is blamed, and those of unknown names.
fn known_sheets<'a>(
    reader: &mut Reader,
    workbook: &'a Workbook,
) -> (Vec<(&'a Sheet, Purpose)>, Vec<&'a Sheet>) {
    let mut others = Vec::new();
    let mut known = Vec::new();
    for sheet in &workbook.sheets {
        match purpose_of(reader.labels, &sheet.name) {
            // Any three letters could be a currency, but "FAQ" has no table.
            Some((Purpose::Currency(SheetForm::Buckets, code), _))
                if !code.is_well_known() && buckets::first_row(reader.labels, sheet).is_none() =>
            {
                others.push(sheet);
            }
            Some((Purpose::Named(SheetKind::Ignored | SheetKind::Contracts), _)) => {
                reader.report(message::SheetNotRead.at(&sheet.place()))
            }
            Some((purpose, is_copy)) => known.push((is_copy, sheet, purpose)),
            None => others.push(sheet),
        }
    }
    known.sort_by_key(|(is_copy, ..)| *is_copy);
    (known.into_iter().map(|(_, sheet, purpose)| (sheet, purpose)).collect(), others)
}

/// Any sheet may state a unit or a date above its table, and it must then agree with the cover.
fn fields_of<'a>(reader: &mut Reader, sheet: &'a Sheet, purpose: Purpose) -> Fields<'a> {
    let labels = reader.labels;
    let first_list =
        |layout| first_headings(labels, sheet, layout).map(|headings| headings.first_row.index());
    let end = match purpose {
        Purpose::Currency(SheetForm::Buckets, _) => buckets::first_row(labels, sheet),
        Purpose::Currency(SheetForm::Detailed, _) => first_list(&layout::DETAILED),
        Purpose::Named(SheetKind::Cover) => None,
        Purpose::Named(SheetKind::BasisSurvey) => basis_survey::first_row(labels, sheet).or(Some(0)),
        Purpose::Named(kind) => {
            layout::LISTS.into_iter().find(|list| list.sheet == kind).and_then(first_list).or(Some(0))
        }
    };
    let fields = Fields::find(reader, sheet, end.unwrap_or(u32::MAX));
    if let Purpose::Named(_) = purpose {
        fields.refuse(reader, |field| matches!(field, Field::CoreDeposits | Field::ReportingCurrency));
    }
    fields
}
