//! The one square-root aggregation, behind every pension figure.

use crate::language::{Language, phrase};
use crate::methods::numerics::{at_least_zero, sum};
use crate::parameters::Correlations;

/// `√(Σ ρ(a, b) · a · b)` over every pair of amounts.
pub(crate) fn combine(amounts: &[f64], correlations: &Correlations) -> f64 {
    let mut variance = 0.0;
    for (i, a) in amounts.iter().enumerate() {
        for (j, b) in amounts.iter().enumerate() {
            variance += correlations.between(i, j) * a * b;
        }
    }
    at_least_zero(variance).sqrt()
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum RiskFactor {
    NominalRates,
    RealRates,
    EuroRates,
    OtherRates,
    Rates,
    Equity,
    EquityTypeA,
    EquityTypeB,
    EquityTypeC,
    Property,
    Infrastructure,
    Credit,
    Currency,
    Concentration,
    Expense,
    Mortality,
    Morbidity,
    Lapse,
    UnitLinked,
    Market,
    Financial,
    Insurance,
    All,
}

/// The loss in one stress, or in several combined, in kronor and with its explanation.
#[derive(Clone, Debug)]
pub(crate) struct Stress {
    pub factor: RiskFactor,
    pub amount: f64,
    pub basis: Basis,
}

#[derive(Clone, Debug)]
pub(crate) enum Basis {
    /// The amount that was stressed.
    Exposure(f64),
    /// Supplied by the actuary, or explained in a table of its own.
    Given,
    /// The sheet has no row for it, so it is nothing.
    NoRows,
    Combined(Vec<Stress>, Correlations),
}

impl Stress {
    pub fn combined(factor: RiskFactor, parts: Vec<Self>, correlations: &Correlations) -> Self {
        let amounts: Vec<f64> = parts.iter().map(|part| part.amount).collect();
        Self {
            factor,
            amount: combine(&amounts, correlations),
            basis: Basis::Combined(parts, correlations.clone()),
        }
    }

    pub fn parts(&self) -> &[Self] {
        match &self.basis {
            Basis::Combined(parts, _) => parts,
            _ => &[],
        }
    }

    /// What combining takes off the plain sum of the parts, as a negative amount.
    pub fn diversification(&self) -> f64 {
        self.amount - sum(self.parts().iter().map(|part| part.amount))
    }
}

impl RiskFactor {
    pub fn name(self, language: Language) -> &'static str {
        language.text(match self {
            Self::NominalRates => phrase::charge::NOMINAL_RATES,
            Self::RealRates => phrase::charge::REAL_RATES,
            Self::EuroRates => phrase::charge::EURO_RATES,
            Self::OtherRates => phrase::charge::OTHER_RATES,
            Self::Rates => phrase::charge::RATES,
            Self::Equity => phrase::charge::EQUITY,
            Self::EquityTypeA => phrase::charge::EQUITY_TYPE_A,
            Self::EquityTypeB => phrase::charge::EQUITY_TYPE_B,
            Self::EquityTypeC => phrase::charge::EQUITY_TYPE_C,
            Self::Property => phrase::charge::PROPERTY,
            Self::Infrastructure => phrase::charge::INFRASTRUCTURE,
            Self::Credit => phrase::charge::CREDIT,
            Self::Currency => phrase::charge::CURRENCY,
            Self::Concentration => phrase::charge::CONCENTRATION,
            Self::Expense => phrase::charge::EXPENSE,
            Self::Mortality => phrase::charge::MORTALITY,
            Self::Morbidity => phrase::charge::MORBIDITY,
            Self::Lapse => phrase::charge::LAPSE,
            Self::UnitLinked => phrase::charge::UNIT_LINKED,
            Self::Market => phrase::charge::MARKET,
            Self::Financial => phrase::charge::FINANCIAL,
            Self::Insurance => phrase::charge::INSURANCE,
            Self::All => phrase::charge::ALL,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn charges_combine_by_their_correlation() {
        let at = |rho| {
            combine(&[3.0, 4.0], &Correlations::try_from(vec![vec![1.0, rho], vec![rho, 1.0]]).unwrap())
        };
        assert_eq!([at(0.0), at(1.0), at(-1.0), at(0.5)], [5.0, 7.0, 1.0, 37_f64.sqrt()]);
        assert_eq!(combine(&[1.0, 2.0, 2.0], &Correlations::NONE), 3.0);
    }
}
