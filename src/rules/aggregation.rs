//! The one square-root aggregation, behind every pension figure.

use serde::Deserialize;

use super::numerics::{at_least_zero, sum};
use crate::language::{Language, phrase};

/// A matrix that is known to be a valid correlation matrix.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "Vec<Vec<f64>>")]
pub(crate) struct Correlations(Vec<Vec<f64>>);

impl TryFrom<Vec<Vec<f64>>> for Correlations {
    type Error = &'static str;

    fn try_from(rows: Vec<Vec<f64>>) -> Result<Self, Self::Error> {
        let size = rows.len();
        if rows.iter().any(|row| row.len() != size) {
            Err("a correlation matrix must be square")
        } else if (0..size).any(|i| rows[i][i] != 1.0 || (0..i).any(|j| rows[i][j] != rows[j][i])) {
            Err("a correlation matrix must be symmetric, with 1 on its diagonal")
        } else if !is_positive_semi_definite(&rows) {
            Err("a correlation matrix must be positive semi-definite, with every entry from -1 to 1")
        } else {
            Ok(Self(rows))
        }
    }
}

/// Cholesky's method, with a margin on the diagonal so that a correlation of exactly 1 passes.
fn is_positive_semi_definite(rows: &[Vec<f64>]) -> bool {
    let mut lower: Vec<Vec<f64>> = Vec::new();
    for (i, row) in rows.iter().enumerate() {
        let mut own: Vec<f64> = Vec::new();
        for (j, earlier) in lower.iter().enumerate() {
            own.push((row[j] - sum(own.iter().zip(earlier).map(|(a, b)| a * b))) / earlier[j]);
        }
        let rest = row[i] + 1e-9 - sum(own.iter().map(|a| a * a));
        if rest.is_nan() || rest <= 0.0 {
            return false;
        }
        own.push(rest.sqrt());
        lower.push(own);
    }
    true
}

impl Correlations {
    /// No two charges are correlated, however many they are.
    pub const NONE: Self = Self(Vec::new());

    pub fn between(&self, i: usize, j: usize) -> f64 {
        self.0.get(i).and_then(|row| row.get(j)).copied().unwrap_or(f64::from(i == j))
    }

    pub fn combine(&self, amounts: &[f64]) -> f64 {
        let pairs = (0..amounts.len()).flat_map(|i| (0..amounts.len()).map(move |j| (i, j)));
        at_least_zero(sum(pairs.map(|(i, j)| self.between(i, j) * amounts[i] * amounts[j]))).sqrt()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Risk {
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

/// An amount in kronor that carries its own explanation.
#[derive(Clone, Debug)]
pub(crate) struct Charge {
    pub risk: Risk,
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
    Combined(Vec<Charge>, Correlations),
}

impl Charge {
    pub fn combined(risk: Risk, parts: Vec<Self>, correlations: &Correlations) -> Self {
        let amounts: Vec<f64> = parts.iter().map(|part| part.amount).collect();
        Self {
            risk,
            amount: correlations.combine(&amounts),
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

impl Risk {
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
        let at =
            |rho| Correlations::try_from(vec![vec![1.0, rho], vec![rho, 1.0]]).unwrap().combine(&[3.0, 4.0]);
        assert_eq!([at(0.0), at(1.0), at(-1.0), at(0.5)], [5.0, 7.0, 1.0, 37_f64.sqrt()]);
        assert_eq!(Correlations::NONE.combine(&[1.0, 2.0, 2.0]), 3.0);
    }

    #[test]
    fn a_correlation_above_one_is_refused() {
        assert!(Correlations::try_from(vec![vec![1.0, 1.01], vec![1.01, 1.0]]).is_err());
    }
}
