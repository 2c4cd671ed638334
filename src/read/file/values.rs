//! From calamine's sheets and values to ours.

use calamine::{CellErrorType, DataRef, ExcelDateTime, SheetType, SheetVisible};

use crate::read::grid::{Content, Value};

pub(super) struct ListedSheet {
    pub name: String,
    pub is_hidden: bool,
}

/// The sheets that have cells, unlike charts and macros.
pub(super) fn worksheets(all: &[calamine::Sheet]) -> Vec<ListedSheet> {
    let with_cells = all.iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    with_cells
        .map(|sheet| ListedSheet {
            name: sheet.name.clone(),
            is_hidden: sheet.visible != SheetVisible::Visible,
        })
        .collect()
}

/// Matches on the variants, since calamine's own conversions take TRUE and "1.234" for numbers.
pub(super) fn streamed_content<'a>(data: &'a DataRef) -> Option<Content<'a>> {
    Some(Content::Value(match data {
        DataRef::Empty => return None,
        DataRef::DateTime(moment) => return Some(date_content(moment)),
        DataRef::Int(number) => Value::Number(*number as f64),
        DataRef::Float(number) => Value::Number(*number),
        DataRef::String(text) => Value::Text(text),
        DataRef::SharedString(text) => Value::Text(text),
        DataRef::Bool(truth) => Value::Truth(*truth),
        DataRef::DateTimeIso(text) => iso_date_value(text),
        DataRef::DurationIso(_) => Value::Date(None),
        DataRef::Error(error) => error_value(error),
    }))
}

pub(super) fn date_content(moment: &ExcelDateTime) -> Content<'static> {
    if moment.is_datetime() { Content::Serial(moment.as_f64()) } else { Content::Value(Value::Date(None)) }
}

pub(super) fn iso_date_value(text: &str) -> Value<'static> {
    Value::Date(text.get(..10).and_then(|day| day.parse().ok()))
}

pub(super) fn error_value(error: &CellErrorType) -> Value<'_> {
    Value::Error(match error {
        CellErrorType::Div0 => "#DIV/0!",
        CellErrorType::NA => "#N/A",
        CellErrorType::Name => "#NAME?",
        CellErrorType::Null => "#NULL!",
        CellErrorType::Num => "#NUM!",
        CellErrorType::Ref => "#REF!",
        CellErrorType::Value => "#VALUE!",
        CellErrorType::Other(text) => text,
        _ => "#ERROR",
    })
}
