//! One currency's cash flows valued in every scenario.

use rayon::prelude::*;

use super::flows::{Component, Flow, summed};
use crate::methods::numerics::{exp_minus_one, sum};
use crate::methods::scenario::{PerScenario, Scenario};
use crate::methods::valuation::{Factors, Pricing};
use crate::model::{Bucket, Currency, Place, Timing};

/// A book with more times than this is shown month by month.
const MOST_LINES: usize = 100;
const FLOWS_PER_TASK: usize = 1 << 14;
const CURVE_YEARS: u32 = 30;

/// What goes into a book. All flows are in `amounts_in`.
pub(super) struct BookFlows<'a> {
    pub currency: Currency,
    pub amounts_in: Currency,
    pub fx: f64,
    pub place: Place,
    pub contractual: &'a [Flow],
    pub excludes_margins: bool,
    /// Modelled deposits and non-performing portfolios.
    pub modelled: Vec<Flow>,
}

#[derive(Clone, Debug)]
pub(crate) struct ValuedFlow {
    pub flow: Flow,
    pub factors: Factors,
    /// The change in value, in the book's own amounts.
    pub changes: PerScenario,
}

/// Kronor.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct BucketResult {
    pub net_flow: f64,
    pub changes: PerScenario,
}

#[derive(Clone, Debug)]
pub(crate) struct CurvePoint {
    pub years: f64,
    pub discount_factor: f64,
    /// Annually compounded.
    pub zero_rate: f64,
    pub stressed_rates: PerScenario,
}

#[derive(Debug)]
pub(crate) struct Book {
    pub currency: Currency,
    pub amounts_in: Currency,
    pub fx: f64,
    pub place: Place,
    pub lines: Vec<ValuedFlow>,
    /// For lines summed by month: what the exact times add to their changes.
    pub timing_effect: Option<PerScenario>,
    /// The change in value in kronor.
    pub outcomes: PerScenario,
    pub by_bucket: Vec<BucketResult>,
    /// Empty under the simplified method.
    pub curve: Vec<CurvePoint>,
    /// The derivatives' part of the outcomes.
    pub from_derivatives: PerScenario,
    /// The parts of the outcomes that the two reliefs account for.
    pub(super) from_margins: PerScenario,
    pub(super) from_deposits: PerScenario,
}

impl Book {
    /// The outcome in the book's own amounts.
    pub fn unconverted_outcome(&self, scenario: Scenario) -> f64 {
        self.outcomes[scenario] / self.fx
    }
}

/// Sums over some of the flows, in the book's own amounts.
struct FlowSums {
    by_bucket: Vec<BucketResult>,
    from_derivatives: PerScenario,
    from_margins: PerScenario,
    from_deposits: PerScenario,
}

pub(super) struct Valuation<'a> {
    pub pricing: &'a dyn Pricing,
    pub scenarios: &'a [Scenario],
    pub buckets: &'a [Bucket],
    pub has_curve: bool,
}

impl Valuation<'_> {
    pub fn value(&self, source: &BookFlows) -> Book {
        let counted = |flow: &Flow| {
            if source.excludes_margins { *flow } else { flow.without(Component::ExcludedMargins) }
        };
        // Fixed shares of the work, added in order, give the same digits on any number of cores.
        let tasks = source.contractual.par_chunks(FLOWS_PER_TASK).chain([source.modelled.as_slice()]);
        let sums: Vec<FlowSums> = tasks.map(|flows| self.sums(flows.iter().map(counted))).collect();
        let in_kronor = |part: &dyn Fn(&FlowSums) -> f64| source.fx * sum(sums.iter().map(part));
        let bucket_result = |bucket: usize| BucketResult {
            net_flow: in_kronor(&|sums| sums.by_bucket[bucket].net_flow),
            changes: PerScenario::of(self.scenarios, |scenario| {
                in_kronor(&|sums| sums.by_bucket[bucket].changes[scenario])
            }),
        };
        let by_bucket: Vec<BucketResult> = (0..self.buckets.len()).map(bucket_result).collect();
        let outcomes: PerScenario = PerScenario::of(self.scenarios, |scenario| {
            sum(by_bucket.iter().map(|bucket| bucket.changes[scenario]))
        });

        let is_summed = source.contractual.len() + source.modelled.len() > MOST_LINES;
        let flows = source.contractual.iter().chain(&source.modelled).map(counted);
        let shown = summed(flows.map(|flow| if is_summed { at_mid_month(flow) } else { flow }));
        let lines: Vec<ValuedFlow> = shown.into_iter().map(|flow| self.line(flow)).collect();
        let timing_effect =
            |scenario| outcomes[scenario] / source.fx - sum(lines.iter().map(|line| line.changes[scenario]));
        Book {
            currency: source.currency,
            amounts_in: source.amounts_in,
            fx: source.fx,
            place: source.place.clone(),
            timing_effect: is_summed.then(|| PerScenario::of(self.scenarios, timing_effect)),
            lines,
            outcomes,
            by_bucket,
            curve: (1..=CURVE_YEARS)
                .filter(|_| self.has_curve)
                .map(|year| self.curve_point(f64::from(year)))
                .collect(),
            from_derivatives: PerScenario::of(self.scenarios, |scenario| {
                in_kronor(&|sums| sums.from_derivatives[scenario])
            }),
            from_margins: PerScenario::of(self.scenarios, |scenario| {
                in_kronor(&|sums| sums.from_margins[scenario])
            }),
            from_deposits: PerScenario::of(self.scenarios, |scenario| {
                in_kronor(&|sums| sums.from_deposits[scenario])
            }),
        }
    }

    fn line(&self, flow: Flow) -> ValuedFlow {
        let factors = self.pricing.factors(flow.timing);
        let change = |scenario| factors.change_in_value(flow.exposed_to(scenario), scenario);
        let changes = PerScenario::of(self.scenarios, change);
        ValuedFlow { flow, factors, changes }
    }

    fn sums(&self, flows: impl Iterator<Item = Flow>) -> FlowSums {
        let mut sums = FlowSums {
            by_bucket: vec![BucketResult::default(); self.buckets.len()],
            from_derivatives: PerScenario::default(),
            from_margins: PerScenario::default(),
            from_deposits: PerScenario::default(),
        };
        for ValuedFlow { flow, factors, changes } in flows.map(|flow| self.line(flow)) {
            let bucket = &mut sums.by_bucket[flow.timing.index_in(self.buckets)];
            bucket.net_flow += flow.net();
            for &scenario in self.scenarios {
                let change_from = |component| factors.change_in_value(flow.get(component), scenario);
                bucket.changes[scenario] += changes[scenario];
                sums.from_derivatives[scenario] += change_from(Component::Derivatives);
                sums.from_margins[scenario] += change_from(Component::ExcludedMargins);
                sums.from_deposits[scenario] += change_from(Component::ModelledDeposits);
            }
        }
        sums
    }

    fn curve_point(&self, years: f64) -> CurvePoint {
        let factors = self.pricing.factors(Timing::Exact(years));
        let rate = |factor: f64| exp_minus_one(-factor.ln() / years);
        CurvePoint {
            years,
            discount_factor: factors.base,
            zero_rate: rate(factors.base),
            stressed_rates: PerScenario::of(self.scenarios, |scenario| rate(factors.stressed[scenario])),
        }
    }
}

fn at_mid_month(mut flow: Flow) -> Flow {
    if let Timing::Exact(years) = flow.timing {
        flow.timing = Timing::Exact(((years * 12.0).ceil().max(1.0) - 0.5) / 12.0);
    }
    flow
}
