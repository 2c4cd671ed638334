//! Gap risk: the worst change in the banking book's value over the method's scenarios.

mod basis;
mod outlier;
mod plan;
mod readings;

pub(crate) use basis::FlowBasis;
use outlier::OutlierTest;
use plan::Plan;

use super::book::Book;
use super::deposits::{self, DepositModel};
use super::flows::{Component, Ladder};
use super::non_performing::{self, CountedPortfolio};
use super::pricing::Scenario;
use super::{Method, Relief};
use crate::model::{Bucket, Code, Currency, Field, Item, SheetForm};
use crate::rules::context::{Context, all_tried};
use crate::rules::numerics::{at_least_zero, sum};

#[derive(Debug)]
pub(crate) struct Gap {
    pub basis: FlowBasis,
    /// Every array of a book follows this order. Own credit spread, where there is one, comes last.
    pub scenarios: &'static [Scenario],
    pub books: Vec<Book>,
    /// The buckets of each book's `by_bucket`.
    pub buckets: Vec<Bucket>,
    /// The index of the scenario with the lowest total.
    pub worst: usize,
    pub charge: f64,
    pub deposits: Vec<DepositModel>,
    pub portfolios: Vec<CountedPortfolio>,
    pub outlier_test: Option<OutlierTest>,
    pub(super) reliefs: Vec<Relief>,
}

impl Gap {
    /// The candidates for the worst scenario.
    pub fn rate_scenarios(&self) -> &'static [Scenario] {
        self.scenarios.strip_suffix(&[Scenario::OwnSpread]).unwrap_or(self.scenarios)
    }

    pub fn worst_scenario(&self) -> Scenario {
        self.scenarios[self.worst]
    }

    /// The currency that does worst in the worst scenario.
    pub fn heaviest_book(&self) -> Option<&Book> {
        self.books.iter().min_by(|a, b| a.outcomes[self.worst].total_cmp(&b.outcomes[self.worst]))
    }

    pub fn total(&self, scenario: usize) -> f64 {
        sum(self.books.iter().map(|book| book.outcomes[scenario]))
    }

    pub fn net_flow(&self, bucket: usize) -> f64 {
        sum(self.books.iter().map(|book| book.by_bucket[bucket].net_flow))
    }

    pub fn worst_change(&self, bucket: usize) -> f64 {
        sum(self.books.iter().map(|book| book.by_bucket[bucket].changes[self.worst]))
    }

    pub(super) fn own_spread_charge(&self) -> Option<f64> {
        let index = self.scenarios.iter().position(|scenario| *scenario == Scenario::OwnSpread)?;
        Some(at_least_zero(-self.total(index)))
    }

    /// The first of the `scenarios` with the lowest sum over the books, and its loss or zero.
    fn worst_by(
        &self,
        scenarios: impl Iterator<Item = usize>,
        outcome: impl Fn(&Book, usize) -> f64,
    ) -> (usize, f64) {
        let totals = scenarios.map(|index| (index, sum(self.books.iter().map(|book| outcome(book, index)))));
        let lowest =
            totals.reduce(|lowest, next| if next.1 < lowest.1 || next.1.is_nan() { next } else { lowest });
        lowest.map_or((0, 0.0), |(index, total)| (index, at_least_zero(-total)))
    }
}

pub(super) fn assess(context: &mut Context, method: Method, ladders: &[Ladder]) -> Option<Gap> {
    let cover = &context.submission.cover;
    let (basis, chosen) = basis::choose(context, method, ladders);
    let (deposits, portfolios) = match method.has_shocks() {
        true => (deposits::modelled(context), non_performing::counted(context)),
        false => Default::default(),
    };
    let excludes_margins = method.has_shocks() && cover.exclude_margins.is_yes();
    let has_margins = || {
        chosen
            .iter()
            .any(|ladder| ladder.flows.iter().any(|flow| flow.get(Component::ExcludedMargins) != 0.0))
    };
    if excludes_margins && !has_margins() {
        let finding =
            Code::ReliefNotApplied.at(&cover.exclude_margins.place).naming("stated", Field::ExcludeMargins);
        context.report(finding.naming("needed", Item::CommercialMargins));
    }

    let mut currencies: Vec<Currency> = chosen.iter().map(|ladder| ladder.sheet.currency).collect();
    currencies.extend(portfolios.iter().map(|portfolio| portfolio.currency));
    currencies.sort_by_key(|currency| currency.report_order());
    currencies.dedup();
    let is_bucketed =
        !chosen.is_empty() && chosen.iter().all(|ladder| ladder.sheet.form == SheetForm::Buckets);
    let own_buckets: Vec<Bucket> = chosen.iter().flat_map(|ladder| ladder.sheet.buckets.clone()).collect();
    let buckets = if is_bucketed {
        Bucket::common(&own_buckets)
    } else {
        Bucket::common(&[own_buckets, Bucket::template()].concat())
    };
    let plan = Plan {
        method,
        basis,
        excludes_margins,
        buckets: &buckets,
        deposits: &deposits,
        portfolios: &portfolios,
    };
    let value = |currency| {
        plan.book(context, currency, chosen.iter().copied().find(|ladder| ladder.sheet.currency == currency))
    };
    let books = all_tried(currencies.into_iter().map(value)).filter(|books| !books.is_empty())?;

    let scenarios = Scenario::of(method);
    let mut gap = Gap {
        basis,
        scenarios,
        books,
        buckets,
        worst: 0,
        charge: 0.0,
        deposits,
        portfolios,
        outlier_test: None,
        reliefs: Vec::new(),
    };
    let candidates = 0..gap.rate_scenarios().len();
    (gap.worst, gap.charge) = gap.worst_by(candidates.clone(), |book, s| book.outcomes[s]);
    if method.has_shocks() && cover.deposit_model.is_yes() {
        let (_, without) =
            gap.worst_by(candidates.clone(), |book, s| book.outcomes[s] - book.from_deposits[s]);
        gap.reliefs.push(Relief { field: Field::DepositModel, with: gap.charge, without: Some(without) });
    }
    if excludes_margins {
        let (_, without) = gap.worst_by(candidates, |book, s| book.outcomes[s] - book.from_margins[s]);
        gap.reliefs.push(Relief { field: Field::ExcludeMargins, with: gap.charge, without: Some(without) });
    }
    gap.outlier_test = method.has_shocks().then(|| outlier::test(context, &gap));
    readings::note(context, method, &gap, &chosen);
    Some(gap)
}
