//! Positions turned into cash flows, with equal times summed before anything is discounted.

use rayon::slice::ParallelSliceMut;
use strum::EnumCount;

use crate::language::{Language, phrase};
use crate::methods::scenario::Scenario;
use crate::model::{CurrencySheet, Item, Payment, Position, Side, Timing};

/// What a net flow is made of. Each has its sign, so the net flow is their sum.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::VariantArray, EnumCount)]
pub(crate) enum Component {
    Assets,
    Liabilities,
    Derivatives,
    ExcludedMargins,
    ModelledDeposits,
    NonPerforming,
}

impl Component {
    pub fn name(self, language: Language) -> &'static str {
        language.text(match self {
            Self::Assets => phrase::component::ASSETS,
            Self::Liabilities => phrase::component::LIABILITIES,
            Self::Derivatives => phrase::component::DERIVATIVES,
            Self::ExcludedMargins => phrase::component::EXCLUDED_MARGINS,
            Self::ModelledDeposits => phrase::component::MODELLED_DEPOSITS,
            Self::NonPerforming => phrase::component::NON_PERFORMING,
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Flow {
    pub timing: Timing,
    amounts: [f64; Component::COUNT],
}

impl Flow {
    pub(super) fn new(timing: Timing, component: Component, amount: f64) -> Self {
        let mut amounts = [0.0; Component::COUNT];
        amounts[component as usize] = amount;
        Self { timing, amounts }
    }

    pub fn get(&self, component: Component) -> f64 {
        self.amounts[component as usize]
    }

    pub fn net(&self) -> f64 {
        self.amounts.iter().sum()
    }

    /// Derivatives do not bear the firm's own credit spread.
    pub(super) fn exposed_to(&self, scenario: Scenario) -> f64 {
        if scenario == Scenario::OwnSpread { self.without(Component::Derivatives).net() } else { self.net() }
    }

    pub(super) fn without(mut self, component: Component) -> Self {
        self.amounts[component as usize] = 0.0;
        self
    }

    fn add(&mut self, other: &Self) {
        for (sum, amount) in self.amounts.iter_mut().zip(other.amounts) {
            *sum += amount;
        }
    }
}

/// The flows in order of time, one for each time.
pub(super) fn summed(flows: impl Iterator<Item = Flow>) -> Vec<Flow> {
    // A million rows mostly share a few thousand days, so they are summed as they come.
    let mut most_unsummed = 1 << 15;
    let mut summed: Vec<Flow> = Vec::new();
    flows.for_each(|flow| match summed.last_mut() {
        // A row's cells come together.
        Some(last) if last.timing == flow.timing => last.add(&flow),
        _ => {
            if summed.len() == most_unsummed {
                sum_equal_times(&mut summed);
                most_unsummed = most_unsummed.max(4 * summed.len());
            }
            summed.push(flow);
        }
    });
    sum_equal_times(&mut summed);
    summed.shrink_to_fit();
    summed
}

fn sum_equal_times(flows: &mut Vec<Flow>) {
    flows.par_sort_unstable_by_key(|flow| flow.timing.sort_key());
    flows.dedup_by(|later, kept| {
        let is_same_time = later.timing == kept.timing;
        if is_same_time {
            kept.add(later);
        }
        is_same_time
    });
}

/// A sheet's contractual flows, with its margins ready to be excluded.
pub(super) struct SheetFlows<'a> {
    pub sheet: &'a CurrencySheet,
    pub flows: Vec<Flow>,
}

impl<'a> SheetFlows<'a> {
    pub fn of(sheet: &'a CurrencySheet) -> Self {
        Self { sheet, flows: summed(sheet.positions.iter().filter_map(flow_of)) }
    }

    pub fn nominal_flows(&self) -> Vec<Flow> {
        summed(
            self.sheet.positions.iter().filter(|p| p.payment == Some(Payment::Nominal)).filter_map(flow_of),
        )
    }
}

fn flow_of(position: Position) -> Option<Flow> {
    if position.item == Item::CommercialMargins {
        return Some(Flow::new(position.timing, Component::ExcludedMargins, -position.amount));
    }
    let component = match position.counted_side()? {
        Side::Assets => Component::Assets,
        Side::Liabilities => Component::Liabilities,
        Side::Derivatives => Component::Derivatives,
    };
    Some(Flow::new(position.timing, component, position.amount))
}
