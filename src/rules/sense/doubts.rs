//! Gathers doubts so that one slip reads as one problem, with its consequences after it.

use crate::model::{Finding, Quantity, Words};

pub(super) struct Doubt {
    finding: Finding,
    /// The sums that are wrong if it is right.
    blames: Vec<Quantity>,
    blames_all: bool,
    /// The sums that it was worked out from, and how it reads as the consequence of a doubt about one of them.
    rests_on: Vec<Quantity>,
    clause: Option<Words>,
}

impl Doubt {
    pub fn new(finding: Finding) -> Self {
        Self { finding, blames: Vec::new(), blames_all: false, rests_on: Vec::new(), clause: None }
    }

    pub fn blaming(mut self, quantities: &[Quantity]) -> Self {
        self.blames.extend(quantities);
        self
    }

    pub fn blaming_all(self) -> Self {
        Self { blames_all: true, ..self }
    }

    pub fn resting_on(self, quantities: &[Quantity], clause: Words) -> Self {
        Self { rests_on: quantities.to_vec(), clause: Some(clause), ..self }
    }

    fn explains(&self, later: &Self) -> bool {
        later.clause.is_some()
            && (self.blames_all || later.rests_on.iter().any(|quantity| self.blames.contains(quantity)))
    }

    fn absorb(&mut self, later: Self) {
        match later.clause {
            Some(clause) => self.finding.add_consequence(clause),
            None => self.finding.stand_for(&later.finding),
        }
    }
}

#[derive(Default)]
pub(super) struct Doubts(Vec<Doubt>);

impl Doubts {
    pub fn add(&mut self, doubt: Doubt) {
        match self.0.iter_mut().find(|earlier| earlier.explains(&doubt)) {
            Some(cause) => cause.absorb(doubt),
            None => self.0.push(doubt),
        }
    }

    /// For a slip that may be repeated on many rows or sheets. The first finding names the others' cells.
    pub fn add_repeatable(&mut self, doubt: Doubt) {
        match self.0.iter_mut().find(|earlier| earlier.finding.is_like(&doubt.finding)) {
            Some(first) => first.absorb(doubt),
            None => self.0.push(doubt),
        }
    }

    /// For a doubt about the add-on, which any slip may explain.
    pub fn add_result(&mut self, doubt: Option<Doubt>) {
        match (doubt, self.0.first_mut()) {
            (Some(doubt), Some(first)) => first.absorb(doubt),
            (doubt, _) => self.0.extend(doubt),
        }
    }

    pub fn into_findings(self) -> impl Iterator<Item = Finding> {
        self.0.into_iter().map(|doubt| doubt.finding)
    }
}
