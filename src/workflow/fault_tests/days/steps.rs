//! What people do, to the output folder and to the model alike.

use proptest::prelude::*;

use super::doors::{Door, Doors};
use super::model::{BANKS, Book, DATES, Decided, Kind, LEVELS, Model, Slot, Verdict};
use super::review;
use super::views::{assert_pages_agree, assert_publication_agrees};
use crate::journal;
use crate::model::{Code, Level, Term};
use crate::register::Register;
use crate::workflow::fault_tests::office::{Saved, Unwatched};
use crate::workflow::withdraw::{self, Target};
use crate::workflow::{decide, verify};

/// It gives the row another risk than an unknown asset has.
const MEANING: &str = "non_maturity_assets";

/// `which` picks among what there is at the time.
#[derive(Clone, Debug)]
pub enum Step {
    Send {
        slot: Slot,
        kind: Kind,
        door: Door,
    },
    SendAgain {
        which: usize,
        door: Door,
    },
    SetRate {
        date: usize,
        percent: u32,
    },
    /// Undoes the word if it is taught, and otherwise teaches it.
    ChangeWord,
    Decide {
        slot: Slot,
    },
    WithdrawCurrent {
        slot: Slot,
    },
    WithdrawDate {
        slot: Slot,
    },
    RestoreVersions {
        slot: Slot,
    },
    /// Restores it if it is withdrawn.
    WithdrawDecision {
        which: usize,
    },
    Propose {
        slot: Slot,
    },
    /// These two count from the latest proposal.
    Approve {
        back: usize,
    },
    WithdrawProposal {
        back: usize,
    },
    List {
        slot: Slot,
    },
    Note {
        slot: Slot,
    },
    EditFiles,
    BackUp,
    RestoreBackup,
}

pub fn step() -> impl Strategy<Value = Step> {
    // Most steps concern one reporter and date, so that they bear on each other.
    let mostly_first = || prop_oneof![4 => Just(0), 1 => Just(1_usize)];
    let slot = || {
        (mostly_first(), mostly_first(), mostly_first()).prop_map(|(bank, level, date)| Slot {
            bank,
            level,
            date,
        })
    };
    let door = || prop::sample::select(vec![Door::Command, Door::Desk, Door::Inbox]);
    let kind = prop::sample::select(vec![Kind::Plain, Kind::Plain, Kind::Worded, Kind::Worded, Kind::Faulty]);
    prop_oneof![
        8 => (slot(), kind, door()).prop_map(|(slot, kind, door)| Step::Send { slot, kind, door }),
        2 => (0..99_usize, door()).prop_map(|(which, door)| Step::SendAgain { which, door }),
        3 => (0..2_usize, 1..4_u32).prop_map(|(date, percent)| Step::SetRate { date, percent }),
        4 => Just(Step::ChangeWord),
        4 => slot().prop_map(|slot| Step::Decide { slot }),
        2 => slot().prop_map(|slot| Step::WithdrawCurrent { slot }),
        1 => slot().prop_map(|slot| Step::WithdrawDate { slot }),
        2 => slot().prop_map(|slot| Step::RestoreVersions { slot }),
        2 => (0..99_usize).prop_map(|which| Step::WithdrawDecision { which }),
        4 => slot().prop_map(|slot| Step::Propose { slot }),
        4 => mostly_first().prop_map(|back| Step::Approve { back }),
        1 => mostly_first().prop_map(|back| Step::WithdrawProposal { back }),
        1 => slot().prop_map(|slot| Step::List { slot }),
        1 => slot().prop_map(|slot| Step::Note { slot }),
        1 => Just(Step::EditFiles),
        1 => Just(Step::BackUp),
        1 => Just(Step::RestoreBackup),
    ]
}

pub struct Days {
    doors: Doors,
    model: Model,
    books: Vec<Book>,
    /// What lies in the inbox.
    lying: Vec<Book>,
    meaning: Option<&'static str>,
    backup: Option<Saved>,
    steps: usize,
}

pub fn level(slot: Slot) -> Level {
    Level::all().find(|level| level.key() == LEVELS[slot.level]).unwrap()
}

impl Days {
    pub fn new() -> Self {
        let (doors, model) = (Doors::new(), Model::default());
        Self { doors, model, books: Vec::new(), lying: Vec::new(), meaning: None, backup: None, steps: 0 }
    }

    pub fn take(&mut self, step: Step) {
        self.steps += 1;
        match step {
            Step::Send { slot, kind, door } => {
                self.books.push(Book { slot, kind, millions: 500 + 10 * self.steps as u32 });
                self.send(self.books[self.books.len() - 1], door);
            }
            Step::SendAgain { which, door } => {
                let was_withdrawn = |book: &Book| {
                    self.model.readings.iter().any(|it| it.book == *book && it.withdrawn.is_some())
                };
                let book = self.books.get(which % self.books.len().max(1)).copied();
                book.filter(|book| !was_withdrawn(book)).into_iter().for_each(|book| self.send(book, door));
            }
            Step::SetRate { date, percent } => {
                let verdicts = self.verdicts();
                self.doors.set_rate(date, percent);
                self.read_again(&verdicts);
            }
            Step::ChangeWord => {
                let verdicts = self.verdicts();
                match self.meaning.take() {
                    Some(old) => self.doors.forget(old),
                    None => self.doors.teach(self.meaning.insert(MEANING)),
                }
                self.read_again(&verdicts);
            }
            Step::Decide { slot } => self.decide(slot),
            Step::WithdrawCurrent { slot } => self.withdraw_current(slot),
            Step::WithdrawDate { slot } => self.withdraw_readings(slot, None, &self.model.standing(slot)),
            Step::RestoreVersions { slot } => self.restore_versions(slot),
            Step::WithdrawDecision { which } => self.withdraw_decision(which),
            Step::Propose { slot } => review::propose(&self.doors, &mut self.model, slot),
            Step::Approve { back } => review::approve(&self.doors, &mut self.model, back),
            Step::WithdrawProposal { back } => review::withdraw_proposal(&self.doors, &mut self.model, back),
            Step::List { slot } => review::list(&self.doors, &mut self.model, slot),
            Step::Note { slot } => review::note(&self.doors, &self.model, slot),
            Step::EditFiles => self.edit_files(),
            Step::BackUp => self.backup = Some(self.doors.office.save_folder("output/7")),
            Step::RestoreBackup => self.try_backup(),
        }
        self.doors.let_the_watcher_work();
        assert_pages_agree(&self.doors, &self.model);
        assert_publication_agrees(&self.doors, &self.model);
    }

    fn send(&mut self, book: Book, door: Door) {
        self.doors.send(book, door);
        self.model.arrive(book, self.doors.verdict_on(book));
        if matches!(door, Door::Inbox) {
            self.lying.retain(|other| other.slot != book.slot);
            self.lying.push(book);
        }
        // A command also assesses what was restored while its rates were there.
        if !matches!(door, Door::Inbox) {
            self.assess_those_waiting();
        }
    }

    fn verdicts(&self) -> Vec<Verdict> {
        self.books.iter().map(|book| self.doors.verdict_on(*book)).collect()
    }

    /// Of the workbooks that a change concerns: the one that counts, the last, and those that lie in the inbox.
    fn read_again(&mut self, verdicts_before: &[Verdict]) {
        let mut again = Vec::new();
        for ((book, now), before) in self.books.iter().zip(self.verdicts()).zip(verdicts_before) {
            let Some(old) = self.model.last_reading_of(*book).filter(|_| now != *before) else { continue };
            let counts =
                self.model.counted(book.slot).is_some_and(|it| self.model.readings[it].book == *book);
            let is_last = self.model.last(book.slot).is_some_and(|last| last.book == *book);
            if !self.model.is_superseded(old) && (counts || is_last || self.lying.contains(book)) {
                again.push((old, now));
            }
        }
        again.into_iter().for_each(|(old, verdict)| self.model.read_again(old, verdict));
        self.assess_those_waiting();
    }

    fn assess_those_waiting(&mut self) {
        for book in self.books.clone() {
            let waiting = self
                .model
                .last_reading_of(book)
                .filter(|old| self.model.readings[*old].verdict == Verdict::Waiting);
            if let Some(old) = waiting
                .filter(|_| self.doors.verdict_on(Book { kind: Kind::Plain, ..book }) != Verdict::Waiting)
            {
                self.model.read_again(old, self.doors.verdict_on(book));
            }
        }
    }

    fn decide(&mut self, slot: Slot) {
        let request = decide::Request {
            level: Some(level(slot)),
            effective: "2015-09-30".parse().ok(),
            reason: Some("Test".to_owned()),
            ..decide::Request::new(BANKS[slot.bank], DATES[slot.date].parse().unwrap())
        };
        let decided = decide::decide(request, &self.doors.settings(), &Unwatched);
        let Some(reading) = self.model.counted(slot) else { return assert!(decided.is_err()) };
        let (draft, counted) = (decided.unwrap().draft, self.model.readings[reading]);
        let number = self.model.add_decision(slot, reading);
        assert_eq!((draft.decision.number, Some(draft.decision.total())), (number, counted.kronor()));
        assert_eq!(
            draft.findings.has(Code::VersionStale),
            self.doors.verdict_on(counted.book) != counted.verdict
        );
    }

    /// Returns whether it was done.
    fn withdraw(&self, target: Target, is_undo: bool) -> bool {
        let request = withdraw::Request { target, is_undo, reason: "Test".to_owned(), by: None };
        withdraw::withdraw(&request, &self.doors.settings(), &Unwatched)
            .is_ok_and(|done| done.index.problems.is_empty())
    }

    fn versions(slot: Slot, version: Option<u32>) -> Target {
        let (institution, date) = (BANKS[slot.bank].to_owned(), DATES[slot.date].parse().ok());
        Target::Versions { institution, date, version, level: Some(level(slot)) }
    }

    fn withdraw_current(&mut self, slot: Slot) {
        let Some(reading) = self.model.counted(slot) else { return };
        let number = {
            let register = Register::open(&self.doors.settings().output, &Unwatched).unwrap();
            let slot_on_file = journal::Slot { date: DATES[slot.date].parse().ok(), level: level(slot) };
            register.institution(BANKS[slot.bank]).counted(slot_on_file).unwrap().record.version
        };
        self.withdraw_readings(slot, Some(number), &[reading]);
    }

    fn withdraw_readings(&mut self, slot: Slot, version: Option<u32>, readings: &[usize]) {
        let is_allowed =
            !readings.is_empty() && !readings.iter().any(|reading| self.model.is_decided_on(*reading));
        assert_eq!(self.withdraw(Self::versions(slot, version), false), is_allowed);
        for reading in readings.iter().filter(|_| is_allowed) {
            self.model.readings[*reading].withdrawn = Some(self.steps);
        }
    }

    fn restore_versions(&mut self, slot: Slot) {
        let latest =
            self.model.readings.iter().filter(|it| it.book.slot == slot).filter_map(|it| it.withdrawn).max();
        assert_eq!(self.withdraw(Self::versions(slot, None), true), latest.is_some());
        self.model.readings.iter_mut().filter(|it| it.withdrawn == latest).for_each(|it| it.withdrawn = None);
    }

    fn withdraw_decision(&mut self, which: usize) {
        let index = which % self.model.decisions.len().max(1);
        let Some(&Decided { slot, number, reading, is_withdrawn }) = self.model.decisions.get(index) else {
            return;
        };
        let is_allowed = !is_withdrawn || self.model.readings[reading].withdrawn.is_none();
        let target = Target::Decision { institution: BANKS[slot.bank].to_owned(), number };
        assert_eq!(self.withdraw(target, is_withdrawn), is_allowed);
        self.model.decisions[index].is_withdrawn ^= is_allowed;
    }

    /// The edits stay, and the later steps must bear them.
    fn edit_files(&mut self) {
        for name in ["output/7/2014-12-31/record.json", "output/7/decisions/0001.json"] {
            if let Ok(text) = std::fs::read_to_string(self.doors.office.path(name)) {
                self.doors.office.write(name, text.replace("\"market_risk\": ", "\"market_risk\": 9"), 0);
            }
        }
        let is_published = self.model.in_force(0, 0).is_some();
        assert_eq!(assert_publication_agrees(&self.doors, &self.model), is_published);
    }

    /// The bank's folder is exchanged for the backup while the quarter is published.
    fn try_backup(&mut self) {
        let Some(backup) = &self.backup else { return };
        let (office, today) = (&self.doors.office, self.doors.office.save_folder("output/7"));
        let decisions_in = |saved: &Saved| {
            saved.iter().filter(|(path, _)| path.parent().unwrap().ends_with("decisions")).count()
        };
        office.restore_folder("output/7", backup);
        let has_warned = assert_publication_agrees(&self.doors, &self.model);
        assert!(
            has_warned || self.model.in_force(0, 0).is_none() || decisions_in(backup) == decisions_in(&today)
        );
        office.restore_folder("output/7", &today);
    }

    pub fn is_sound_after_a_repair(&self) -> bool {
        let request = verify::Request { is_repair: true, adoption: None };
        let verified = verify::verify(&request, &self.doors.settings(), &Unwatched).unwrap();
        println!("{:?}", verified.findings.sorted());
        verified.is_sound()
    }
}
