//! Proposals, FI's list and notes, in the output folder and in the model alike.

use super::doors::Doors;
use super::model::{BANKS, DATES, LEVELS, Model, Proposed, Slot};
use super::steps::level;
use crate::workflow::decide::{self, Request, Step};
use crate::workflow::fault_tests::office::Unwatched;
use crate::workflow::withdraw::{self, Target};
use crate::workflow::{institutions, note};

fn request(slot: Slot, step: Step, by: &str) -> Request {
    Request {
        step,
        effective: "2015-09-30".parse().ok(),
        made_by: Some(by.to_owned()),
        ..Request::new(BANKS[slot.bank], DATES[slot.date].parse().unwrap())
    }
}

pub fn propose(doors: &Doors, model: &mut Model, slot: Slot) {
    let request = Request {
        level: Some(level(slot)),
        reason: Some("Test".to_owned()),
        ..request(slot, Step::Propose, "First")
    };
    let proposed = decide::decide(request, &doors.settings(), &Unwatched);
    let Some(reading) = model.counted(slot) else { return assert!(proposed.is_err()) };
    let number = 1 + model.proposals.iter().filter(|it| it.slot.bank == slot.bank).count() as u32;
    assert_eq!(proposed.unwrap().draft.proposal.unwrap().number, number);
    model.close_proposals(slot);
    let readings_before = model.readings.len();
    model.proposals.push(Proposed {
        slot,
        number,
        reading,
        readings_before,
        is_followed: false,
        is_withdrawn: false,
    });
}

pub fn approve(doors: &Doors, model: &mut Model, back: usize) {
    let Some(&proposed) = model.proposals.iter().rev().nth(back) else { return };
    let approved = decide::decide(
        request(proposed.slot, Step::Approve(proposed.number), "Second"),
        &doors.settings(),
        &Unwatched,
    );
    assert_eq!(approved.is_ok(), model.may_be_approved(&proposed));
    if let Ok(approved) = approved {
        let (made, number) = (approved.draft.decision, model.add_decision(proposed.slot, proposed.reading));
        assert_eq!((made.number, Some(made.total())), (number, model.readings[proposed.reading].kronor()));
    }
}

/// Restores it if it is withdrawn.
pub fn withdraw_proposal(doors: &Doors, model: &mut Model, back: usize) {
    let Some(proposed) = model.proposals.iter_mut().rev().nth(back) else { return };
    let target =
        Target::Proposal { institution: BANKS[proposed.slot.bank].to_owned(), number: proposed.number };
    let request =
        withdraw::Request { target, is_undo: proposed.is_withdrawn, reason: "Test".to_owned(), by: None };
    assert_eq!(withdraw::withdraw(&request, &doors.settings(), &Unwatched).is_ok(), !proposed.is_followed);
    proposed.is_withdrawn ^= !proposed.is_followed;
}

pub fn list(doors: &Doors, model: &mut Model, slot: Slot) {
    let row = [BANKS[slot.bank], "Listad", LEVELS[slot.level], DATES[slot.date]].join(",");
    doors.office.write("list.csv", format!("institution,name,level,review_date\n{row}\n"), 0);
    institutions::enter(&doors.office.path("list.csv"), None, &doors.settings(), &Unwatched).unwrap();
    model.listed = Some(slot);
}

pub fn note(doors: &Doors, model: &Model, slot: Slot) {
    let request = note::Request {
        institution: BANKS[slot.bank].to_owned(),
        date: DATES[slot.date].parse().unwrap(),
        text: "Seen".to_owned(),
        is_review: true,
        level: Some(level(slot)),
        version_seen: None,
        by: None,
    };
    assert_eq!(note::note(&request, &doors.settings(), &Unwatched).is_ok(), model.counted(slot).is_some());
}
