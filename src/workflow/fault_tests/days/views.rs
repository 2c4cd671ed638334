//! What the index, the queue and the publication show, read from their pages.

use super::doors::Doors;
use super::model::{BANKS, DATES, Model, Slot};
use crate::language::Language;
use crate::methods::capital_stack::Capital;
use crate::model::Code;
use crate::report::desk::{Frame, queue};
use crate::workflow::fault_tests::office::Unwatched;
use crate::workflow::record;

/// In the tests' quarterly figures.
const REA: f64 = 500e6;

pub fn assert_pages_agree(doors: &Doors, model: &Model) {
    let index = std::fs::read_to_string(doors.office.path("output/index.html")).unwrap_or_default();
    Slot::all().for_each(|slot| assert_row_agrees(&index, slot, model));
    for (place, date) in DATES.iter().enumerate() {
        let view = queue::View { show: "all", handler: "", date: date.parse().ok() };
        let page = record::browse(&doors.settings(), &Unwatched, |index| {
            queue::page(&Frame::default(), index, view, false, &[])
        });
        let page = page.unwrap().unwrap();
        Slot::all().filter(|slot| slot.date == place).for_each(|slot| assert_row_agrees(&page, slot, model));
    }
}

fn assert_row_agrees(page: &str, slot: Slot, model: &Model) {
    let is_of_cases = |table: &&str| table.contains(">Status<") && table.contains(">Share of REA<");
    let tables = page.split("<table").skip(1).filter_map(|rest| Some(rest.split_once("</table")?.0));
    let table: String = tables.filter(is_of_cases).collect();
    let is_its = |row: &&str| {
        row.contains(&format!(">{}<", BANKS[slot.bank]))
            && row.contains(&format!(">{}<", DATES[slot.date]))
            && row.contains("(solo)") == (slot.level == 1)
    };
    let rows: Vec<&str> = table.split("<tr").filter(is_its).collect();
    let Some((status, kronor)) = model.row(slot) else {
        return assert!(rows.is_empty(), "{slot:?}: {rows:?}");
    };
    let add_on =
        kronor.map(|kronor| format!(">{}<", Language::English.number(kronor / 1e6, 1))).unwrap_or_default();
    assert!(
        matches!(rows[..], [row] if row.contains(&format!(">{status}")) && row.contains(&add_on)),
        "{slot:?} should be {status} with {add_on}: {rows:?}"
    );
}

/// Returns whether it warned of a file that differs from the journal.
pub fn assert_publication_agrees(doors: &Doors, model: &Model) -> bool {
    let (published, in_force) = (doors.office.publication(), model.in_force(0, 0));
    let Some(decided) = in_force else {
        assert!(published.is_err());
        return false;
    };
    let publication = published.unwrap();
    let share = publication.groups[0].stack(Capital::Total).unwrap().requirement().share;
    let expected = 0.08 + 0.025 + model.readings[decided.reading].kronor().unwrap() / REA;
    assert!((share - expected).abs() < 1e-12, "{share} for {expected}");
    assert_eq!(publication.findings.has(Code::DecisionOutdated), model.is_outdated(decided));
    publication.findings.has(Code::RecordDiffers)
}
