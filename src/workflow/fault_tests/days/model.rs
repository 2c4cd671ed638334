//! What should count, kept in lists and worked out by going through them.

pub const BANKS: [&str; 2] = ["7", "8"];
pub const LEVELS: [&str; 2] = ["group", "solo"];
pub const DATES: [&str; 2] = ["2014-12-31", "2015-06-30"];

/// Each part is a place in the list of its kind.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slot {
    pub bank: usize,
    pub level: usize,
    pub date: usize,
}

impl Slot {
    pub fn all() -> impl Iterator<Item = Self> {
        (0..8).map(|bits| Self { bank: bits & 1, level: bits >> 1 & 1, date: bits >> 2 })
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Plain,
    /// It has a row that gives other figures while its word is taught.
    Worded,
    Faulty,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Book {
    pub slot: Slot,
    pub kind: Kind,
    /// No two workbooks have the same.
    pub millions: u32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Accepted(f64),
    Waiting,
    Rejected,
}

#[derive(Clone, Copy, Debug)]
pub struct Reading {
    pub book: Book,
    pub arrival: usize,
    pub verdict: Verdict,
    /// The step that withdrew it.
    pub withdrawn: Option<usize>,
}

impl Reading {
    pub fn kronor(&self) -> Option<f64> {
        if let Verdict::Accepted(kronor) = self.verdict { Some(kronor) } else { None }
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Decided {
    pub slot: Slot,
    pub number: u32,
    pub reading: usize,
    pub is_withdrawn: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Proposed {
    pub slot: Slot,
    pub number: u32,
    pub reading: usize,
    /// How many readings there were when it was made.
    pub readings_before: usize,
    /// By another proposal or a decision for its reporter.
    pub is_followed: bool,
    pub is_withdrawn: bool,
}

#[derive(Default)]
pub struct Model {
    pub proposals: Vec<Proposed>,
    /// The one reporter in FI's list, at its review date.
    pub listed: Option<Slot>,
    pub readings: Vec<Reading>,
    /// All take effect on one day, so the last one counts.
    pub decisions: Vec<Decided>,
    pub arrivals: usize,
}

impl Model {
    /// Their places among the readings, the one that came last at the end.
    pub fn standing(&self, slot: Slot) -> Vec<usize> {
        let is_standing = |index: &usize| {
            self.readings[*index].book.slot == slot && self.readings[*index].withdrawn.is_none()
        };
        let mut indices: Vec<usize> = (0..self.readings.len()).filter(is_standing).collect();
        indices.sort_by_key(|index| self.readings[*index].arrival);
        indices
    }

    pub fn counted(&self, slot: Slot) -> Option<usize> {
        self.standing(slot).into_iter().rfind(|index| self.readings[*index].kronor().is_some())
    }

    pub fn last(&self, slot: Slot) -> Option<Reading> {
        self.standing(slot).last().map(|index| self.readings[*index])
    }

    pub fn last_reading_of(&self, book: Book) -> Option<usize> {
        self.standing(book.slot).into_iter().rfind(|index| self.readings[*index].book == book)
    }

    pub fn is_superseded(&self, reading: usize) -> bool {
        let Reading { book, arrival, .. } = self.readings[reading];
        self.counted(book.slot).is_some_and(|counted| self.readings[counted].arrival > arrival)
    }

    pub fn arrive(&mut self, book: Book, verdict: Verdict) {
        self.arrivals += 1;
        match self.last_reading_of(book) {
            Some(old) if !(self.is_superseded(old) && matches!(verdict, Verdict::Accepted(_))) => {
                if self.last(book.slot).is_some_and(|last| last.arrival != self.readings[old].arrival) {
                    self.readings[old].arrival = self.arrivals;
                }
                self.read_again(old, verdict);
            }
            _ => self.readings.push(Reading { book, arrival: self.arrivals, verdict, withdrawn: None }),
        }
    }

    pub fn read_again(&mut self, old: usize, verdict: Verdict) {
        if self.readings[old].verdict != verdict {
            self.readings.push(Reading { verdict, ..self.readings[old] });
        }
    }

    pub fn decision_on(&self, slot: Slot) -> Option<&Decided> {
        self.decisions.iter().rfind(|it| it.slot == slot && !it.is_withdrawn)
    }

    pub fn in_force(&self, bank: usize, level: usize) -> Option<&Decided> {
        self.decisions.iter().rfind(|it| (it.slot.bank, it.slot.level) == (bank, level) && !it.is_withdrawn)
    }

    pub fn is_decided_on(&self, reading: usize) -> bool {
        self.decisions.iter().any(|it| it.reading == reading && !it.is_withdrawn)
    }

    /// The figures that count are not those that were decided.
    pub fn is_outdated(&self, decided: &Decided) -> bool {
        self.counted(decided.slot)
            .is_some_and(|it| self.readings[it].kronor() != self.readings[decided.reading].kronor())
    }

    pub fn is_open(&self, proposed: &Proposed) -> bool {
        !proposed.is_followed && !proposed.is_withdrawn && self.readings[proposed.reading].withdrawn.is_none()
    }

    pub fn may_be_approved(&self, proposed: &Proposed) -> bool {
        let is_newer = |reading: &usize| {
            *reading >= proposed.readings_before || Some(*reading) == self.counted(proposed.slot)
        };
        let mut newer = self
            .standing(proposed.slot)
            .into_iter()
            .filter(is_newer)
            .filter_map(|it| self.readings[it].kronor());
        self.is_open(proposed) && newer.all(|kronor| Some(kronor) == self.readings[proposed.reading].kronor())
    }

    pub fn close_proposals(&mut self, slot: Slot) {
        let its =
            self.proposals.iter_mut().filter(|it| (it.slot.bank, it.slot.level) == (slot.bank, slot.level));
        its.for_each(|it| it.is_followed = true);
    }

    pub fn add_decision(&mut self, slot: Slot, reading: usize) -> u32 {
        let number = 1 + self.decisions.iter().filter(|it| it.slot.bank == slot.bank).count() as u32;
        self.close_proposals(slot);
        self.decisions.push(Decided { slot, number, reading, is_withdrawn: false });
        number
    }

    /// The words that its status begins with, and the add-on beside it.
    pub fn row(&self, slot: Slot) -> Option<(&'static str, Option<f64>)> {
        let Some(last) = self.last(slot) else {
            return (self.listed == Some(slot)).then_some(("Not filed", None));
        };
        let is_proposed = self.proposals.iter().any(|it| it.slot == slot && self.is_open(it));
        let status = match (last.verdict, self.decision_on(slot)) {
            (Verdict::Rejected, _) => "Rejected",
            (Verdict::Waiting, _) => "Waiting",
            (Verdict::Accepted(_), _) if is_proposed => "Proposed",
            (Verdict::Accepted(_), None) => "Accepted",
            (Verdict::Accepted(_), Some(decided)) if self.is_outdated(decided) => "Changed since decision",
            (Verdict::Accepted(_), Some(_)) => "Decided",
        };
        Some((status, self.counted(slot).and_then(|counted| self.readings[counted].kronor())))
    }
}
