//! FI's own list of institutions.

use std::collections::BTreeMap;

use anyhow::Result;
use chrono::NaiveDate;

use crate::language::phrase::roster_fault as fault;
use crate::language::shortened;
use crate::model::layout::ExpectedValue;
use crate::model::{
    Answer, ChargeKey, Finding, Labels, Level, Message, Place, RosterColumn, RosterRow, Scale, Words,
    institution_key, institution_number, message,
};
use crate::read::list::ListKind;
use crate::read::small_list::SmallList;
use crate::read::table::Record;

const CATEGORIES: std::ops::RangeInclusive<u8> = 1..=4;

struct Roster;

impl ListKind for Roster {
    type Column = RosterColumn;

    fn columns(&self) -> &[RosterColumn] {
        <RosterColumn as strum::VariantArray>::VARIANTS
    }

    fn keys(&self) -> &[RosterColumn] {
        &[RosterColumn::Institution, RosterColumn::Name]
    }

    fn holds(&self, column: RosterColumn) -> ExpectedValue {
        match column {
            RosterColumn::ReviewDate | RosterColumn::Due | RosterColumn::Until => ExpectedValue::Date,
            _ => ExpectedValue::Text,
        }
    }

    fn holds_names(&self, column: RosterColumn) -> bool {
        matches!(column, RosterColumn::Name | RosterColumn::Handler)
    }
}

/// With the warnings about the file.
pub(crate) fn roster(bytes: &[u8], labels: &Labels) -> Result<(Vec<RosterRow>, Vec<Finding>)> {
    let mut list = SmallList::open(bytes, &Roster, labels)?;
    let rows = list.rows(Scale::Units, read_row);
    for (index, (row, place)) in rows.iter().enumerate() {
        let is_same = |(other, _): &(RosterRow, Place)| {
            (institution_key(&other.institution), other.level)
                == (institution_key(&row.institution), row.level)
        };
        if rows[..index].iter().any(is_same) {
            let problem = Words::saying(fault::SecondRow { institution: &row.institution });
            list.findings.push(message::RowFault { problem }.at(place));
        }
    }
    let warnings = list.warnings_about(fault::FILE, !rows.is_empty())?;
    Ok((rows.into_iter().map(|(row, _)| row).collect(), warnings))
}

fn read_row(record: &mut Record<Roster>) -> Option<(RosterRow, Place)> {
    let institution = record.required(RosterColumn::Institution, Record::text);
    let name = record.required(RosterColumn::Name, Record::text);
    let row = RosterRow {
        institution: institution_number(&institution?),
        name: shortened(&name?, 200),
        level: record.term(RosterColumn::Level).get().unwrap_or(Level::Group),
        group: record.text(RosterColumn::Group).get().map(|number| institution_number(&number)),
        category: category(record),
        handler: record.text(RosterColumn::Handler).get().map(|name| shortened(&name, 100)),
        review_date: record.date(RosterColumn::ReviewDate).get(),
        due: record.date(RosterColumn::Due).get(),
        granted: granted(record),
        waived: waived(record),
        until: record.date(RosterColumn::Until).get(),
    };
    Some((row, record.place(RosterColumn::Institution)))
}

fn category(record: &mut Record<Roster>) -> Option<u8> {
    let text = record.text(RosterColumn::Category).get()?;
    let category = institution_number(&text).parse().ok().filter(|category| CATEGORIES.contains(category));
    category.or_else(|| record.refuse(RosterColumn::Category, fault::NO_CATEGORY))
}

/// Each column holds yes, no or a date.
fn granted(record: &mut Record<Roster>) -> BTreeMap<RosterColumn, Option<NaiveDate>> {
    let mut granted = BTreeMap::new();
    for column in RosterColumn::RELIEFS {
        let Some(cell) = record.cell(column).filter(|cell| !cell.is_nothing()) else { continue };
        let answer = record.reader.labels.find(&cell.shown());
        if answer == Some(Answer::Yes) {
            granted.insert(column, None);
        } else if answer.is_none() && cell.shown().contains(|letter: char| letter.is_ascii_digit()) {
            granted.extend(record.date(column).get().map(|from| (column, Some(from))));
        } else if answer.is_none() {
            record.refuse::<()>(column, fault::NO_GRANT);
        }
    }
    granted
}

fn waived(record: &mut Record<Roster>) -> Vec<ChargeKey> {
    let text = record.text(RosterColumn::Waived).get().unwrap_or_default();
    let mut waived = Vec::new();
    for name in text.split(['+', ';', ',']).map(str::trim).filter(|name| name.contains(char::is_alphanumeric))
    {
        let key = ChargeKey::named(name).or_else(|| {
            let keys = &ChargeKey::all().map(ChargeKey::as_str).collect::<Vec<_>>().join(", ");
            record.refuse(
                RosterColumn::Waived,
                Words::saying(fault::NoCharge { name: &shortened(name, 40), keys }),
            )
        });
        waived.extend(key.filter(|key| !waived.contains(key)));
    }
    waived
}
