//! What to say of the columns that are not the list's own.

use std::collections::BTreeSet;

use super::columns::Table;
use crate::language::phrase;
use crate::model::{Clue, Localised, Message, Words, message};
use crate::read::cells::Reader;
use crate::read::fields::HINT_MARK;
use crate::read::grid::{Cell, Row};
use crate::read::list::ListKind;
use crate::read::list::kind::quoted_all;
use crate::read::list::line::{is_blank, is_date, is_number};
use crate::read::list::unread::{UnreadColumns, is_passed_over};
use crate::read::surroundings::{is_index_column, unit_alone};
use crate::read::text::total;

#[derive(Default)]
pub(super) struct OtherColumns {
    /// The positions under the latest headings that have been looked at, and whether for a figure.
    seen: BTreeSet<(u16, bool)>,
    unread: UnreadColumns,
}

impl OtherColumns {
    pub fn begin_again(&mut self) {
        self.seen.clear();
    }

    /// A row that is no data may have notes anywhere, so only its cells under a heading count.
    pub fn look_at<K: ListKind>(
        &mut self,
        reader: &mut Reader,
        table: &mut Table<K>,
        row: Row,
        is_data: bool,
    ) {
        for cell in row.cells() {
            if table.heading_over(&cell).is_some() {
                continue;
            }
            let position = cell.at.column;
            let is_lost = table.kind.needs_every_figure() && cell.looks_like_amount() && !is_date(&cell);
            if self.seen.contains(&(position, is_lost)) || self.seen.contains(&(position, true)) {
                continue;
            }
            let heading = table.all_headings.at(position.into());
            let is_nothing = is_blank(&cell) || cell.text().is_some_and(|text| text.starts_with(HINT_MARK));
            if is_nothing || !(is_lost || is_data || heading.is_some()) {
                continue;
            }
            self.seen.insert((position, is_lost));
            if has_no_bearing(reader, table, cell, heading.map(|heading| heading.text.as_str())) {
                continue;
            }
            let (text, at) =
                (heading.map(|heading| heading.text.clone()), heading.map_or(cell.at, |heading| heading.at));
            if is_lost {
                table.has_broken_heading = true;
                let (value, choices) = (text.unwrap_or_default(), quoted_all(table.kind.columns()));
                reader.report(message::UnknownColumn { value, choices }.at(&table.sheet.at(at)));
            } else {
                self.unread.add(text.as_deref(), at);
            }
        }
    }

    pub fn report<K: ListKind>(mut self, reader: &mut Reader, table: &Table<K>) {
        if let Some(finding) = self.unread.finding(&table.sheet.place(), || remedy(table)) {
            reader.report(finding);
        }
    }
}

fn has_no_bearing<K: ListKind>(reader: &Reader, table: &Table<K>, cell: Cell, heading: Option<&str>) -> bool {
    let labels = reader.labels;
    if unit_alone(labels, table.sheet, &cell).flatten().is_some() {
        return true;
    }
    let Some(title) = heading else {
        let is_page_number = |cell: &Cell| cell.text().is_some_and(|text| labels.has_clue(text, Clue::Page));
        let cells =
            table.rows().filter_map(|row| row.cell(cell.at.column)).filter(|cell| !is_page_number(cell));
        return table.headings.iter().all(|known| cell.at.column < known.at.column)
            && (is_number(&cell) || cell.looks_like_amount())
            && is_index_column(labels, None, cells);
    };
    // Beside columns that are all added, a total or an of-which only repeats them.
    let repeats_others = table.kind.needs_every_figure()
        && total::is_never_added(title, labels)
        && table.kind.resembling(title, labels).is_none();
    repeats_others || table.kind.is_only_shown(title) || is_passed_over(title, labels)
}

fn remedy<K: ListKind>(table: &Table<K>) -> Words {
    let mut missing = table.kind.columns().to_vec();
    missing.retain(|column| table.heading(*column).is_none());
    let choices = quoted_all(&missing);
    Words::of(|language| {
        let otherwise = language.text(phrase::contract::HEAD_AS_REMARK);
        match choices.text(language).as_str() {
            "" => otherwise.to_owned(),
            choices => format!("{} {otherwise}", language.fill(phrase::contract::CorrectHeading { choices })),
        }
    })
}
