//! Fails each file operation in turn, through each command that writes.
//!
//! Whatever fails, nothing that was stored is lost, no wrong version or decision counts, and the next
//! command carries on. A fault that passes at once must not be noticed at all.

mod days;
mod journal;
mod office;
mod watching;

use std::io::ErrorKind;

use office::Office;

use crate::disk::Action;
use crate::disk::faults::{self, Fault, Operation};

const FAULTS: [Fault; 5] = [
    Fault::Once(ErrorKind::NotFound),
    Fault::AnswerLost,
    Fault::ForGood(ErrorKind::PermissionDenied),
    Fault::ForGood(ErrorKind::NotFound),
    Fault::ConnectionLost,
];

/// The entry and the moves are where an act takes effect, and meet every fault. The others are many and much alike, and take one each in turn.
fn faults_for(Operation { action, path, .. }: &Operation, turn: usize) -> Vec<Fault> {
    let is_decisive =
        *action == Action::Move || *action == Action::Write && path.to_string_lossy().contains("journal");
    let can_happen =
        |fault: &Fault| *fault != Fault::AnswerLost || matches!(action, Action::Write | Action::Move);
    let possible: Vec<Fault> = FAULTS.into_iter().filter(can_happen).collect();
    if is_decisive { possible } else { vec![possible[turn % possible.len()]] }
}

/// `command` says whether it succeeded. `is_sound` must hold after any fault, and `is_done` after a success.
fn fail_each_operation(
    office: &Office,
    command: impl Fn() -> bool,
    is_sound: impl Fn() -> bool,
    is_done: impl Fn() -> bool,
) {
    let start = office.save();
    let stored = office.stored();
    let (succeeded, mut operations) = faults::with(office.root(), None, &command);
    assert!(succeeded && is_done() && operations.len() > 20);
    operations.sort();
    for (turn, operation) in operations.into_iter().enumerate() {
        for fault in faults_for(&operation, turn) {
            office.restore(&start);
            let case = format!("{fault:?} at {operation:?}");
            let (succeeded, _) = faults::with(office.root(), Some((operation.clone(), fault)), &command);
            assert!(stored.is_subset(&office.stored()), "something stored was lost: {case}");
            assert!(is_sound(), "the record is wrong: {case}");
            assert!(succeeded || !matches!(fault, Fault::Once(_) | Fault::AnswerLost), "not retried: {case}");
            if !succeeded {
                assert!(command(), "the next command failed: {case}");
            }
            assert!(is_done() && is_sound(), "not done: {case}");
            assert!(stored.is_subset(&office.stored()), "the next command lost something: {case}");
        }
    }
}

/// Version 1 has 600 million and version 2 has 700, and there is a decision on version 1.
fn with_two_versions() -> Office {
    let office = Office::new();
    office.send("first.xlsx", 600, 1);
    assert!(office.run() && office.decide());
    office.send("second.xlsx", 700, 2);
    assert!(office.run());
    office
}

#[test]
fn a_first_run() {
    let office = Office::new();
    office.send("first.xlsx", 600, 1);
    let is_sound = || office.versions().len() <= 1 && office.counts_one_of(&[None, Some("first.xlsx")]);
    fail_each_operation(&office, || office.run(), is_sound, || office.shows("first.xlsx"));
}

#[test]
fn a_resubmission() {
    let office = with_two_versions();
    office.remove("inbox/first.xlsx");
    office.remove("inbox/second.xlsx");
    office.send("third.xlsx", 800, 3);
    let is_sound =
        || office.versions().len() <= 3 && office.counts_one_of(&[Some("second.xlsx"), Some("third.xlsx")]);
    fail_each_operation(&office, || office.run(), is_sound, || office.shows("third.xlsx"));
}

#[test]
fn a_run_of_what_is_filed_already() {
    let office = with_two_versions();
    let is_sound = || office.versions().len() == 2 && office.counts_one_of(&[Some("second.xlsx")]);
    fail_each_operation(&office, || office.run(), is_sound, || office.shows("second.xlsx"));
}

#[test]
fn an_older_file_that_is_filed_late_never_counts() {
    let office = Office::new();
    office.send("second.xlsx", 700, 2);
    assert!(office.run());
    office.send("first.xlsx", 600, 1);
    let start = office.save();
    let (_, operations) = faults::with(office.root(), None, || office.run());
    for operation in operations.into_iter().filter(|operation| operation.action == Action::Move) {
        office.restore(&start);
        faults::with(office.root(), Some((operation, Fault::ConnectionLost)), || office.run());
        assert!(office.tidy() && office.is_current("second.xlsx"));
        assert!(office.run() && office.is_current("second.xlsx"));
    }
}

#[test]
fn a_decision() {
    let office = with_two_versions();
    let is_sound = || [vec![1], vec![1, 2]].contains(&office.decided_versions());
    let is_done = || office.tidy() && office.decided_versions() == [1, 2];
    fail_each_operation(&office, || office.decide(), is_sound, is_done);
}

#[test]
fn a_second_publication() {
    let office = with_two_versions();
    assert!(office.publish());
    let first = office.published();
    assert!(office.decide());
    let start = office.save();
    assert!(office.publish());
    let second = office.published();
    assert!(first.len() == 6 && second.len() == 6 && first != second);
    office.restore(&start);

    // Only a connection that is lost between two moves leaves the quarter without its folder, and the next
    // command of any kind puts it back.
    let is_sound = || {
        if office.published().is_empty() {
            assert!(office.run());
        }
        office.published() == first || office.published() == second
    };
    fail_each_operation(
        &office,
        || office.publish(),
        is_sound,
        || office.tidy() && office.published() == second,
    );
}

#[test]
fn a_watcher_that_takes_a_resubmission() {
    let office = Office::new();
    office.send("first.xlsx", 600, 1);
    assert!(office.watch());
    office.send("second.xlsx", 700, 2);
    let is_sound =
        || office.versions().len() <= 2 && office.counts_one_of(&[Some("first.xlsx"), Some("second.xlsx")]);
    let is_done = || office.shows("second.xlsx") && office.has_accepting_receipt("second.xlsx");
    fail_each_operation(&office, || office.watch(), is_sound, is_done);
}
