//! Gap risk: the worst change in the banking book's value over the method's scenarios.

use std::collections::BTreeSet;

use super::book::{Book, Source, Valuation};
use super::deposits::{self, DepositModel};
use super::flows::{Component, Ladder};
use super::non_performing::{self, CountedPortfolio};
use super::pricing::{Pricing, Scenario};
use super::quote_shifts::{QuoteShifts, has_odd_bound};
use super::shocks::Shocks;
use super::simplified::Durations;
use super::{Method, Relief};
use crate::model::{
    Bucket, Code, Currency, CurrencySheet, Field, Item, Place, SheetForm, Side, SizeClass, Timing,
};
use crate::rules::context::Context;
use crate::rules::numerics::{at_least_zero, sum};
use crate::rules::parameters::PERCENT;
use crate::rules::readings::Reading;

/// Which of a firm's sheets are valued, and how.
#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum FlowBasis {
    Detailed,
    Buckets,
    Simplified,
}

impl FlowBasis {
    pub fn phrase(self) -> String {
        format!("basis.{}", <&str>::from(self))
    }
}

/// The EU's test, which is shown beside the result and is no part of it.
#[derive(Clone, Debug)]
pub(crate) struct OutlierTest {
    pub scenario: Scenario,
    pub loss: f64,
    pub limit: f64,
    pub share_of_tier_one: Option<f64>,
}

impl OutlierTest {
    pub fn is_outlier(&self) -> Option<bool> {
        self.share_of_tier_one.map(|share| share > self.limit)
    }
}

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
    let (basis, chosen) = choose(context, method, ladders);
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
    // Every currency is tried, so that one pass names all that lack market data.
    let books: Vec<Option<Book>> = currencies.into_iter().map(value).collect();
    let books = books.into_iter().collect::<Option<Vec<Book>>>().filter(|books| !books.is_empty())?;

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
    gap.outlier_test = method.has_shocks().then(|| outlier_test(context, &gap));
    note_readings(context, method, &gap, &chosen);
    Some(gap)
}

/// The basis, and the one sheet that is valued for each currency.
fn choose<'l, 'a>(
    context: &mut Context,
    method: Method,
    ladders: &'l [Ladder<'a>],
) -> (FlowBasis, Vec<&'l Ladder<'a>>) {
    let (submission, size_class) = (context.submission, &context.submission.cover.size_class);
    let has = |form| submission.sheets_of(form).next().is_some();
    let is_small = || {
        size_class.get() == Some(SizeClass::Small)
            || !submission.sheets_of(SheetForm::Buckets).any(CurrencySheet::has_coupons)
    };
    let basis = match size_class.get() {
        Some(SizeClass::Large) => FlowBasis::Detailed,
        None if has(SheetForm::Detailed) => FlowBasis::Detailed,
        Some(SizeClass::Small) | None if is_small() && !method.has_shocks() => FlowBasis::Simplified,
        _ => FlowBasis::Buckets,
    };
    match size_class.get() {
        Some(class) if !has(SheetForm::Buckets) => {
            context.report(Code::NoBucketSheets.at(&size_class.place).naming("class", class))
        }
        None if size_class.is_blank() && !ladders.is_empty() => {
            context.report(Code::BasisAssumed.at(&size_class.place).with_phrase("basis", &basis.phrase()));
            context.rely_on(&[Reading::BasisAssumed]);
        }
        _ => {}
    }
    let mut is_chosen = |sheet: &CurrencySheet| {
        let has_twin = |form| submission.currency_sheet(sheet.currency, form).is_some();
        let about = |code: Code| code.at(&sheet.place).with("currency", sheet.currency);
        match (sheet.form, basis) {
            (SheetForm::Detailed, FlowBasis::Detailed) => return true,
            (SheetForm::Detailed, _) if !has_twin(SheetForm::Buckets) => {
                context.report(about(Code::DetailedOnly))
            }
            (SheetForm::Buckets, FlowBasis::Detailed) if !has_twin(SheetForm::Detailed) => {
                context.report(about(Code::NoDetailedSheet))
            }
            _ => {}
        }
        let is_chosen = sheet.form == SheetForm::Buckets
            && (basis != FlowBasis::Detailed || !has_twin(SheetForm::Detailed));
        let bears_coupons = || sheet.counted().any(|position| position.item.side() != Side::Derivatives);
        if is_chosen
            && basis != FlowBasis::Simplified
            && !sheet.has_coupons()
            && bears_coupons()
            && !context.findings.has_errors_on(&sheet.place)
        {
            context.report(Code::NoCoupons.at(&sheet.place));
        }
        is_chosen
    };
    (basis, ladders.iter().filter(|ladder| is_chosen(ladder.sheet)).collect())
}

/// What is the same for every currency's book.
struct Plan<'a> {
    method: Method,
    basis: FlowBasis,
    excludes_margins: bool,
    buckets: &'a [Bucket],
    deposits: &'a [DepositModel],
    portfolios: &'a [CountedPortfolio],
}

impl Plan<'_> {
    /// A currency with no ladder has only non-performing portfolios.
    fn book(&self, context: &mut Context, currency: Currency, ladder: Option<&Ladder>) -> Option<Book> {
        let portfolios = self.portfolios.iter().filter(|portfolio| portfolio.currency == currency);
        let (curve_currency, amounts_in, place) = match ladder {
            Some(Ladder { sheet, .. }) => (sheet.curve_currency(), sheet.amounts_in(), sheet.place.clone()),
            None => {
                (currency.denomination(), currency.denomination(), portfolios.clone().next()?.place.clone())
            }
        };
        let (pricing, fx) = (self.pricing(context, curve_currency, &place), context.fx(amounts_in, &place));
        let (pricing, fx) = (pricing?, fx?);
        let deposits = self.deposits.iter().filter(|deposits| deposits.currency == currency);
        let modelled = deposits
            .flat_map(|deposits| deposits.flows(fx))
            .chain(portfolios.flat_map(|portfolio| portfolio.flows(fx)))
            .collect();
        let is_simplified = self.basis == FlowBasis::Simplified;
        let nominal = ladder.filter(|_| is_simplified).map(Ladder::nominal_flows);
        let contractual =
            nominal.as_ref().or(ladder.map(|ladder| &ladder.flows)).map_or(&[][..], Vec::as_slice);
        let source = Source {
            currency,
            amounts_in,
            fx,
            place,
            contractual,
            excludes_margins: self.excludes_margins,
            modelled,
        };
        let scenarios = Scenario::of(self.method);
        Some(
            Valuation { pricing: &*pricing, scenarios, buckets: self.buckets, has_curve: !is_simplified }
                .value(&source),
        )
    }

    fn pricing<'a>(
        &self,
        context: &mut Context<'a>,
        currency: Currency,
        place: &Place,
    ) -> Option<Box<dyn Pricing + 'a>> {
        let (parameters, scenarios) = (&context.parameters.market_risk, Scenario::of(self.method));
        if self.basis == FlowBasis::Simplified {
            return Some(Box::new(Durations { parameters, scenarios }));
        } else if !self.method.has_shocks() {
            let row = context.market_row(currency, place)?;
            return Some(Box::new(QuoteShifts::new(context, row, scenarios)?));
        }
        let sizes_bp = parameters.shocks_bp.get(currency.code());
        if sizes_bp.is_none() {
            context.report(Code::NoShockSizes.at(place).with("currency", currency));
        }
        if currency.code() == "NOK" {
            context.rely_on(&[Reading::NokShocks]);
        }
        Some(Box::new(Shocks {
            parameters,
            method: self.method,
            curve: context.base_curve(currency, place)?,
            sizes_bp: *sizes_bp?,
        }))
    }
}

fn outlier_test(context: &Context, gap: &Gap) -> OutlierTest {
    let parameters = &context.parameters.market_risk.gap;
    let shaped = (0..gap.scenarios.len())
        .filter(|&index| !matches!(gap.scenarios[index], Scenario::Plus200 | Scenario::Minus200));
    let weighted = |outcome: f64| {
        if outcome > 0.0 { outcome * parameters.outlier_gain_weight_percent * PERCENT } else { outcome }
    };
    let (worst, loss) = gap.worst_by(shaped, |book, index| weighted(book.outcomes[index]));
    let tier_one = context.submission.cover.tier_one_capital.get().filter(|capital| *capital > 0.0);
    OutlierTest {
        scenario: gap.scenarios[worst],
        loss,
        limit: parameters.outlier_limit_percent * PERCENT,
        share_of_tier_one: tier_one.map(|capital| loss / capital),
    }
}

/// Lists the readings that this result depends on, and no others.
fn note_readings(context: &mut Context, method: Method, gap: &Gap, chosen: &[&Ladder]) {
    let lines = gap.books.iter().flat_map(|book| &book.lines);
    let used: BTreeSet<Bucket> = lines
        .filter_map(|line| if let Timing::Bucket(bucket) = line.flow.timing { Some(bucket) } else { None })
        .collect();
    let (shocks, simplified) = (method.has_shocks(), gap.basis == FlowBasis::Simplified);
    let has_factors = !shocks && !simplified;
    let has_open_assets = || {
        chosen.iter().any(|ladder| ladder.sheet.positions.iter().any(|p| p.item == Item::NonMaturityAssets))
    };
    let conditions = [
        (Reading::StressSize, !shocks),
        (Reading::ShortWeight, !shocks),
        (Reading::SimplifiedShifts, simplified),
        (Reading::ZeroRates, shocks || gap.basis == FlowBasis::Detailed),
        (Reading::OpenBucket, used.iter().any(|bucket| bucket.upper().is_none())),
        (
            Reading::ShortBucketFactor,
            has_factors && used.iter().any(|bucket| bucket.upper().is_some_and(|end| end <= 1.0)),
        ),
        (
            Reading::OddBucketFactor,
            has_factors && used.iter().any(|bucket| has_odd_bound(*bucket, &context.parameters.market_risk)),
        ),
        (Reading::ShockTable, shocks),
        (Reading::ContinuousShocks, shocks),
        (Reading::WorstOfEight, shocks),
        (Reading::OutlierTest, shocks),
        (Reading::NewFloor, method == Method::Of2024),
        (Reading::PoolShocks, shocks && gap.books.iter().any(|book| book.currency == Currency::POOLED)),
        (Reading::NonMaturityAssets, shocks && has_open_assets()),
    ];
    context
        .readings
        .extend(conditions.into_iter().filter_map(|(reading, applies)| applies.then_some(reading)));
}
