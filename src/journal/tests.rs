//! What counts after a series of acts, with no file in sight.

use std::collections::BTreeMap;
use std::sync::Arc;

use proptest::prelude::*;
use serde_json::json;

use super::*;
use crate::model::{Decision, Level, Period};

const YEAR_END: &str = "2025-12-31";
const GROUP: Slot = Slot { date: chrono::NaiveDate::from_ymd_opt(2025, 12, 31), level: Level::Group };

/// An accepted version of institution 7 for the year-end. `workbook` stands for its checksum.
fn record(version: u32, workbook: &str, kronor: f64) -> Record {
    serde_json::from_value(json!({
        "format": 1, "program": "test", "version": version, "accepted": true, "number": "7", "name": "Bank",
        "name_is_stated": true, "level": "group", "date": YEAR_END, "language": "en", "received": "", "file": "bank.xlsx",
        "source": format!("path of {workbook}"), "source_modified": "1", "input_sha256": workbook, "warnings": 0,
        "figures": {"amounts": {"market_risk": kronor}, "charges": {}, "lacking": [], "is_overridden": false},
    }))
    .unwrap()
}

fn rejected(version: u32, workbook: &str) -> Record {
    Record { accepted: false, figures: Default::default(), ..record(version, workbook, 0.0) }
}

fn filing(institution: &str, record: Record, rereads: Option<u32>) -> Act {
    Act::Filed(Arc::new(Filing {
        institution: institution.to_owned(),
        rereads: rereads.map(key),
        record,
        warnings: Vec::new(),
        facts: Facts::default(),
        rival: None,
        reading: None,
        has_folders_labels: false,
        files: BTreeMap::new(),
    }))
}

fn filed(record: Record) -> Act {
    filing("7", record, None)
}

fn key(number: u32) -> VersionKey {
    VersionKey { institution: "7".to_owned(), date: GROUP.date, number }
}

fn decided(number: u32, version: u32, replaces: Option<u32>) -> Act {
    let decision: Decision = serde_json::from_value(json!({
        "format": 1, "number": number, "replaces": replaces, "institution": "7", "level": "group",
        "reporting_date": YEAR_END, "version": version, "effective": "2026-03-31", "made_at": "",
        "assessed": {}, "decided": {}, "additions": [],
    }))
    .unwrap();
    Act::Decided { institution: "7".to_owned(), decision: Arc::new(decision) }
}

fn versions(numbers: &[u32]) -> Withdrawal {
    let subject =
        Subject::Versions { institution: "7".to_owned(), date: GROUP.date, numbers: numbers.to_vec() };
    Withdrawal { subject, reason: "A draft".to_owned() }
}

fn deeds(acts: impl IntoIterator<Item = Act>) -> Vec<Deed> {
    acts.into_iter()
        .zip(10..)
        .map(|(act, minute)| Deed { at: format!("12:{minute}"), by: None, act })
        .collect()
}

fn after(acts: impl IntoIterator<Item = Act>) -> State {
    State::after(deeds(acts))
}

fn counted(state: &State) -> Option<u32> {
    state.institutions["7"].counted(GROUP).map(|version| version.record.version)
}

fn statuses(state: &State) -> Vec<Status> {
    state.cases().iter().map(Case::status).collect()
}

#[test]
fn a_workbook_that_is_read_again_keeps_its_place_in_the_order_of_arrival() {
    let waiting = Record { awaited_rates: vec!["EUR".to_owned()], ..rejected(1, "a") };
    let state = after([
        filed(waiting.clone()),
        filed(record(2, "b", 2.0)),
        filing("7", record(3, "a", 1.0), Some(1)),
    ]);
    assert_eq!(counted(&state), Some(2));

    let state = after([filed(waiting), filed(rejected(2, "b")), filing("7", record(3, "a", 1.0), Some(1))]);
    assert_eq!((counted(&state), statuses(&state)), (Some(3), vec![Status::Rejected]));
}

#[test]
fn what_is_withdrawn_counts_for_nothing_until_it_is_restored_in_its_old_order() {
    let mut acts =
        vec![filed(record(1, "a", 1.0)), filed(Record { name: "Other".to_owned(), ..record(2, "b", 2.0) })];
    acts.push(Act::Withdrawn(versions(&[2])));
    let state = after(acts.clone());
    assert_eq!(
        (counted(&state), state.institutions["7"].dossier().names[&Level::Group].as_str()),
        (Some(1), "Bank")
    );
    assert_eq!(state.institutions["7"].next_version(GROUP.date), 3);

    acts.extend([filed(record(3, "c", 3.0)), Act::Restored(versions(&[2]))]);
    assert_eq!(counted(&after(acts.clone())), Some(3));
    acts.push(Act::Withdrawn(versions(&[3])));
    assert_eq!(counted(&after(acts)), Some(2));
}

#[test]
fn a_replaced_decision_stays_void_when_its_replacement_is_withdrawn() {
    let subject = Subject::Decision { institution: "7".to_owned(), number: 2 };
    let withdrawn = Act::Withdrawn(Withdrawal { subject, reason: String::new() });
    let state = after([filed(record(1, "a", 1.0)), decided(1, 1, None), decided(2, 1, Some(1)), withdrawn]);
    let all = &state.institutions["7"].decisions;
    let periods: Vec<Period> = all.iter().map(|decision| all.period_of(decision)).collect();
    assert_eq!(periods, [Period::Replaced(2), Period::Withdrawn]);
    assert!(
        all.in_force(Level::Group, chrono::NaiveDate::MAX).is_none()
            && all.may_be_replaced(all.numbered(1).unwrap())
    );
    assert_eq!(statuses(&state), [Status::Accepted]);
}

#[test]
fn a_rejected_resubmission_does_not_hide_a_change_since_the_decision() {
    let state = after([
        filed(record(1, "a", 1.0)),
        decided(1, 1, None),
        filed(record(2, "b", 2.0)),
        filed(rejected(3, "c")),
    ]);
    let case = state.cases()[0];
    assert_eq!((case.status(), case.status_of_decision()), (Status::Rejected, Some(Status::Changed)));
}

#[test]
fn only_its_own_reporter_takes_a_rejection_out_of_the_queue() {
    let same_path = |record: Record| Record { source: "one path".to_owned(), ..record };
    let rejection = filed(same_path(rejected(1, "a")));
    let solo = filed(same_path(Record { level: Level::Solo, ..record(2, "b", 1.0) }));
    let another_bank =
        filing("8", same_path(Record { number: Some("8".to_owned()), ..record(1, "c", 1.0) }), None);
    let state = after([rejection.clone(), solo.clone(), another_bank.clone()]);
    assert_eq!(statuses(&state), [Status::Rejected, Status::Accepted, Status::Accepted]);
    assert_eq!(statuses(&after([rejection, filed(record(2, "b", 1.0))])), [Status::Accepted]);

    let undated = filed(Record { date: None, ..rejected(1, "a") });
    assert_eq!(
        statuses(&after([undated.clone(), another_bank.clone()])),
        [Status::Rejected, Status::Accepted]
    );
    assert_eq!(statuses(&after([undated, solo])), [Status::Accepted]);

    let unnumbered = filing("bank-0123456789", same_path(Record { number: None, ..rejected(1, "a") }), None);
    assert_eq!(
        statuses(&after([unnumbered.clone(), filed(record(1, "b", 1.0))])),
        [Status::Accepted, Status::Rejected]
    );
    assert_eq!(statuses(&after([unnumbered, another_bank])), [Status::Accepted]);
}

#[test]
fn the_workbook_that_counts_answers_a_rejection_if_it_is_sent_again() {
    let state = after([filed(record(1, "a", 1.0)), filed(rejected(2, "b")), Act::SentAgain(key(1))]);
    assert_eq!((counted(&state), statuses(&state)), (Some(1), vec![Status::Accepted]));
}

#[test]
fn a_file_that_lies_never_goes_back_and_one_that_is_sent_does() {
    let state = after([filed(record(1, "a", 1.0)), filed(record(2, "b", 2.0))]);
    let (institution, first) = (&state.institutions["7"], record(0, "a", 1.0));
    let arrives = |coming, together: &[&str]| {
        let workbooks = together.iter().map(|name| (*name).to_owned()).collect();
        let delivery = Delivery { workbooks, first_place: state.next_place, is_whole: true };
        matches!(institution.fate_of(Candidate { record: &first, coming }, &[], &delivery), Fate::Arrives)
    };
    assert!(arrives(Coming::Sent, &["a"]) && arrives(Coming::Given, &["a"]));
    assert!(
        !arrives(Coming::Given, &["a", "b"])
            && !arrives(Coming::Lying, &["a"])
            && !arrives(Coming::ReadAgain, &["a"])
    );
}

/// The files of a journal with one entry for each deed.
fn journal(deeds: Vec<Deed>) -> Vec<String> {
    let mut previous = None;
    let sealed = |(deed, number): (Deed, u32)| {
        let mut entry = Entry { number, previous: previous.take(), acts: vec![deed], ..Entry::default() };
        let file = entry.seal().unwrap();
        previous = Some(entry.checksum);
        file
    };
    deeds.into_iter().zip(1..).map(sealed).collect()
}

fn three_entries() -> Vec<String> {
    journal(deeds([filed(record(1, "a", 1.0)), filed(record(2, "b", 2.0)), decided(1, 2, None)]))
}

/// An empty file stands for one that is missing.
fn chain(files: &[impl AsRef<[u8]>], noted: u32) -> Chain {
    let present = files.iter().zip(1..).filter(|(file, _)| !file.as_ref().is_empty());
    let entries = present.map(|(file, number)| (number, Entry::open(file.as_ref()).unwrap())).collect();
    Chain::of(entries, &Head { number: noted, checksum: None })
}

#[test]
fn an_entry_that_is_missing_or_exchanged_is_named() {
    let files = three_entries();
    assert!(chain(&files, 3).unsound.is_empty() && chain(&files, 2).unsound.is_empty());
    assert_eq!(chain(&files[..1], 3).unsound, [2..=3]);
    assert_eq!(chain(&[&files[0], "", &files[2]], 3).unsound, [2..=2]);
    assert_eq!(chain(&[&files[0], &files[2], &files[1]], 3).unsound, [2..=3]);
    let forged = journal(deeds([filed(record(1, "a", 1.0)), filed(record(2, "b", 9.0))]));
    assert_eq!(chain(&[&files[0], &forged[1], &files[2]], 3).unsound, [2..=2]);
}

#[test]
fn what_is_recovered_for_a_lost_entry_takes_its_old_place() {
    let mut files = three_entries();
    let previous = Entry::open(files[2].as_bytes()).unwrap().map(|entry| entry.checksum);
    let acts = deeds([filed(record(1, "a", 1.0))]);
    files
        .push(Entry { number: 4, previous, gives_up: vec![1..=1], acts, ..Entry::default() }.seal().unwrap());
    files[0].clear();
    let chain = chain(&files, 4);
    assert!(chain.unsound.is_empty());
    assert_eq!(counted(&State::after(chain.into_acts().0)), Some(2));
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn any_changed_byte_makes_its_entry_unsound(entry in 0..3_usize, place: prop::sample::Index, change in 1..=255_u8) {
        let mut files: Vec<Vec<u8>> = three_entries().into_iter().map(String::into_bytes).collect();
        let place = place.index(files[entry].len());
        files[entry][place] ^= change;
        let number = entry as u32 + 1;
        prop_assert_eq!(chain(&files, 3).unsound, vec![number..=number]);
    }
}
