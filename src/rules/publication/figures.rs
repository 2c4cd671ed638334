//! What is published.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use crate::methods::capital_stack::{Capital, Headroom, Portion, Stack, Stacks};
use crate::model::{Findings, Quarter};
use crate::parameters::Parameters;

/// An earlier quarter's requirement that now comes out otherwise than it was published.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Restatement {
    pub quarter: Quarter,
    pub capital: Capital,
    pub published: f64,
    /// How many to show `published` with, in percent.
    pub decimals: usize,
    /// `None` if no decision is in force for that quarter any more.
    pub now: Option<f64>,
    /// Otherwise it has been told already, and the quarter's last publication has it too.
    pub is_new: bool,
}

/// All that is published about a group. Nothing else from a submission or a decision gets this far.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub id: String,
    pub name: Option<String>,
    pub is_major_bank: bool,
    /// When its decision took effect. All groups together have none.
    pub decided: Option<NaiveDate>,
    /// From 2021.
    pub headroom: Option<Headroom>,
    pub restatements: Vec<Restatement>,
    pub(super) quarter: Quarter,
    /// The quarter's, and those of each earlier one that has figures and a decision.
    pub(super) stacks: BTreeMap<Quarter, Stacks>,
}

impl Group {
    /// `None` for a kind of capital that the quarter's regime has no requirement on.
    pub fn stack(&self, capital: Capital) -> Option<&Stack> {
        self.stack_in(self.quarter, capital)
    }

    pub fn stack_in(&self, quarter: Quarter, capital: Capital) -> Option<&Stack> {
        self.stacks.get(&quarter)?.get(&capital)
    }

    pub fn restatement(&self, quarter: Quarter, capital: Capital) -> Option<&Restatement> {
        self.restatements.iter().find(|restated| (restated.quarter, restated.capital) == (quarter, capital))
    }

    /// The requirement's share, less the previous quarter's.
    pub fn change(&self, capital: Capital) -> Option<f64> {
        Some(
            self.stack(capital)?.requirement().share
                - self.stack_in(self.quarter.previous(), capital)?.requirement().share,
        )
    }
}

#[derive(Debug)]
pub(crate) struct Publication {
    pub quarter: Quarter,
    /// Largest first.
    pub groups: Vec<Group>,
    /// The quarterly figures say who is shown. Otherwise it is the largest.
    pub is_chosen: bool,
    /// The quarter has been published before with other figures.
    pub is_corrected: bool,
    /// The publisher's own text.
    pub comment: Option<String>,
    /// Its banks are the invented samples.
    pub is_invented: bool,
    pub parameters: Parameters,
    /// The overridden parameters that the table depends on.
    pub overrides: Vec<String>,
    pub findings: Findings,
}

impl Publication {
    pub fn is_from_2021(&self) -> bool {
        self.parameters.publication.regime_has_changed
    }

    pub fn capitals(&self) -> &'static [Capital] {
        Capital::all_under(&self.parameters.publication)
    }

    /// All groups as one, in each quarter and kind of capital that all have figures for. `None` for a single group.
    pub fn together(&self) -> Option<Group> {
        let stack_of = |quarter, capital| {
            let each: Option<Vec<&Stack>> =
                self.groups.iter().map(|it| it.stack_in(quarter, capital)).collect();
            Some((capital, Stack::together(&each?)?))
        };
        let stacks_of =
            |quarter| (quarter, Capital::ALL.into_iter().filter_map(|it| stack_of(quarter, it)).collect());
        (self.groups.len() > 1).then(|| Group {
            id: String::new(),
            name: None,
            is_major_bank: false,
            decided: None,
            headroom: None,
            restatements: Vec::new(),
            quarter: self.quarter,
            stacks: self.quarters().into_iter().map(stacks_of).collect(),
        })
    }

    /// Each group's own, added. One group's spare T2 is of no use to another, so it is not the least of the added margins.
    pub fn headroom_together(&self) -> Option<Portion> {
        let kronor: f64 = self.groups.iter().map(|it| it.headroom?.margin.kronor).sum::<Option<f64>>()?;
        let rea: f64 =
            self.groups.iter().map(|it| it.stack(Capital::Total)?.base().kronor).sum::<Option<f64>>()?;
        Some(Portion { share: kronor / rea, kronor: Some(kronor) })
    }

    /// Those that any group has a requirement for, oldest first.
    pub fn quarters(&self) -> Vec<Quarter> {
        let mut quarters: Vec<Quarter> =
            self.groups.iter().flat_map(|group| group.stacks.keys().copied()).collect();
        quarters.sort_unstable();
        quarters.dedup();
        quarters
    }
}
