//! The outcome of every scenario, by currency and by bucket.

use super::FlowBasis;
use super::outliers::Outliers;
use crate::language::Language;
use crate::methods::numerics::{at_least_zero, sum};
use crate::methods::scenario::Scenario;
use crate::methods::valuation::Worst;
use crate::model::Bucket;
use crate::rules::market_risk::book::Book;
use crate::rules::market_risk::deposits::DepositModel;
use crate::rules::market_risk::non_performing::CountedPortfolio;
use crate::rules::market_risk::relief::Relief;

#[derive(Debug)]
pub(crate) struct Gap {
    pub basis: FlowBasis,
    /// The rate scenarios, and then own credit spread where the method has it.
    pub scenarios: &'static [Scenario],
    /// The candidates for the worst scenario.
    pub rate_scenarios: Vec<Scenario>,
    pub books: Vec<Book>,
    /// The buckets of each book's `by_bucket`.
    pub buckets: Vec<Bucket>,
    /// Its loss is the gap charge.
    pub worst: Worst,
    pub deposits: Vec<DepositModel>,
    pub portfolios: Vec<CountedPortfolio>,
    pub outliers: Outliers,
    pub reliefs: Vec<Relief>,
    pub(super) uniform_shock_bp: f64,
    pub(super) excludes_margins: bool,
}

impl Gap {
    pub fn name_of(&self, scenario: Scenario, language: Language) -> String {
        scenario.name(self.uniform_shock_bp, language)
    }

    pub fn total(&self, scenario: Scenario) -> f64 {
        sum(self.books.iter().map(|book| book.outcomes[scenario]))
    }

    pub fn own_spread_loss(&self) -> f64 {
        at_least_zero(-self.total(Scenario::OwnSpread))
    }

    pub fn net_flow(&self, bucket: usize) -> f64 {
        sum(self.books.iter().map(|book| book.by_bucket[bucket].net_flow))
    }

    pub fn worst_change(&self, bucket: usize) -> f64 {
        sum(self.books.iter().map(|book| book.by_bucket[bucket].changes[self.worst.scenario]))
    }

    /// The currency that does worst in the worst scenario.
    pub fn heaviest_book(&self) -> Option<&Book> {
        let outcome = |book: &Book| book.outcomes[self.worst.scenario];
        self.books.iter().min_by(|a, b| outcome(a).total_cmp(&outcome(b)))
    }

    /// The bucket that does worst in the worst scenario, if that is a loss.
    pub fn heaviest_bucket(&self) -> Option<usize> {
        let heaviest =
            (0..self.buckets.len()).min_by(|&a, &b| self.worst_change(a).total_cmp(&self.worst_change(b)));
        heaviest.filter(|_| self.worst.loss > 0.0)
    }
}
