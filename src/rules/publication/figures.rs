//! What is published.

use std::collections::BTreeMap;

use crate::methods::capital_stack::{Capital, Stack};
use crate::model::{Findings, Quarter};
use crate::parameters::Parameters;

/// The requirements that earlier publications gave, as shares.
#[derive(Debug, Default)]
pub(crate) struct Published {
    /// By `institution_key`, the quarter that the figure is for, and the kind of capital.
    pub requirements: BTreeMap<(String, Quarter, Capital), f64>,
    /// The publications whose figures could not be read back.
    pub unreadable: Vec<Quarter>,
}

/// An earlier quarter's requirement that now comes out otherwise than it was published.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Restatement {
    pub quarter: Quarter,
    pub capital: Capital,
    pub published: f64,
    /// `None` if no decision is in force for that quarter any more.
    pub now: Option<f64>,
}

pub(super) type Stacks = BTreeMap<Capital, Stack>;

/// All that is published about a group. Nothing else from a submission or a decision gets this far.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub id: String,
    pub name: Option<String>,
    pub is_major_bank: bool,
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

    /// Those that any group has a requirement for, oldest first.
    pub fn quarters(&self) -> Vec<Quarter> {
        let mut quarters: Vec<Quarter> =
            self.groups.iter().flat_map(|group| group.stacks.keys().copied()).collect();
        quarters.sort_unstable();
        quarters.dedup();
        quarters
    }
}
