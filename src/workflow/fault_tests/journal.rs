//! Each file operation of a withdrawal, a repair and an adoption fails in turn, and two machines want one entry.

use std::fs;

use super::office::{Office, Unwatched};
use super::{fail_each_operation, with_two_versions};
use crate::journal::Act;
use crate::register::{self, Register, deed_by};
use crate::workflow::withdraw::Target;

fn second_version() -> Target {
    Target::Versions {
        institution: "7".to_owned(),
        date: "2014-12-31".parse().ok(),
        version: Some(2),
        level: None,
    }
}

/// Finishes whatever has been entered, as any command does, and says whether all then agrees.
fn is_sound_at_the_next_command(office: &Office) -> bool {
    office.verify(false, None)
}

#[test]
fn a_withdrawn_version_and_its_restoring() {
    let office = with_two_versions();
    let is_sound = || is_sound_at_the_next_command(&office);
    let is_withdrawn = || office.has("output/7/versions/2014-12-31-v2.withdrawn.json");
    let is_current = |name| office.tidy() && office.is_current(name);
    let withdraw = |is_undo| office.withdraw(second_version(), is_undo);
    fail_each_operation(&office, || withdraw(false), is_sound, || is_current("first.xlsx") && is_withdrawn());
    fail_each_operation(
        &office,
        || withdraw(true),
        is_sound,
        || is_current("second.xlsx") && !is_withdrawn(),
    );
}

#[test]
fn a_withdrawn_decision() {
    let office = with_two_versions();
    let withdraw = || office.withdraw(Target::Decision { institution: "7".to_owned(), number: 1 }, false);
    let is_void = || {
        office.tidy()
            && office.text("output/7/decisions/0001.html").contains("was withdrawn")
            && !office.publish()
    };
    fail_each_operation(&office, withdraw, || is_sound_at_the_next_command(&office), is_void);
}

#[test]
fn a_withdrawn_quarter_and_its_restoring() {
    let office = with_two_versions();
    assert!(office.publish());
    let (published, is_sound) = (office.published(), || is_sound_at_the_next_command(&office));
    let withdraw = |is_undo| office.withdraw(Target::Quarter("2015Q4".parse().unwrap()), is_undo);
    fail_each_operation(
        &office,
        || withdraw(false),
        is_sound,
        || office.tidy() && office.published().is_empty(),
    );
    fail_each_operation(
        &office,
        || withdraw(true),
        is_sound,
        || office.tidy() && office.published() == published,
    );
}

#[test]
fn a_repair() {
    let office = with_two_versions();
    let decision = office.text("output/7/decisions/0001.json");
    office.write("output/7/decisions/0001.json", "edited", 9);
    office.remove("output/7/2014-12-31/summary.html");
    let is_repaired = || {
        office.text("output/7/decisions/0001.json") == decision
            && office.text("output/7/decisions/0001.json.odd") == "edited"
            && office.has("output/7/2014-12-31/summary.html")
    };
    fail_each_operation(&office, || office.verify(true, None), || office.tidy(), is_repaired);
}

#[test]
fn the_adoption_of_a_folder_that_has_lost_an_entry() {
    let office = with_two_versions();
    office.remove("output/journal/00000001.json");
    // Until the entry is written nothing can be done, and from then on the second version counts.
    let is_sound = || !office.tidy() || office.is_current("second.xlsx");
    let is_adopted = || office.tidy() && office.is_current("second.xlsx") && office.verify(false, None);
    fail_each_operation(&office, || office.verify(false, Some("No backup")), is_sound, is_adopted);
}

#[test]
fn the_adoption_of_an_older_folder() {
    let office = with_two_versions();
    assert!(office.publish());
    fs::remove_dir_all(office.path("output/journal")).unwrap();
    office.write("output/pelare2.json", r#"{"format": 2}"#, 0);
    // An earlier release must be shut out before there is anything for it to misread.
    let is_sound = || {
        let is_as_it_was = office.versions().len() == 2 && office.decided_versions() == [1];
        (office.format() == 3 || is_as_it_was && !office.has("output/journal")) && office.verify(false, None)
    };
    let start = office.save();
    fail_each_operation(
        &office,
        || office.decide(),
        is_sound,
        || office.tidy() && office.decided_versions() == [1, 2],
    );
    office.restore(&start);
    office.remove("inbox/first.xlsx");
    office.remove("inbox/second.xlsx");
    office.send("third.xlsx", 800, 3);
    fail_each_operation(&office, || office.run(), is_sound, || office.shows("third.xlsx"));
}

/// The other machine's entry is made in a copy of the folder, and turns up while this one holds its own lock.
#[test]
fn the_machine_that_loses_an_entry_checks_its_act_anew() {
    let (office, other) = (with_two_versions(), Office::new());
    other.copy_from(&office);
    assert!(other.withdraw(second_version(), false));
    let mut entry =
        crate::journal::Entry::open(other.text("output/journal/00000004.json").as_bytes()).unwrap().unwrap();
    entry.writer = "another".to_owned();

    let mut seen = Vec::new();
    let changed = Register::change(&office.path("output"), &Unwatched, |register| {
        seen.push(register.institution("7").standing().count());
        if seen.len() == 1 {
            office.write("output/journal/00000004.json", entry.seal().unwrap(), 9);
        }
        register.enter(vec![deed_by(None, Act::Repaired { paths: Vec::new() })])?;
        Ok::<_, register::Error>(register.head().number)
    });
    assert_eq!((changed.unwrap(), seen), (5, vec![2, 1]));
}
