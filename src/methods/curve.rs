//! The discount curve from annual par swap rates (dnr 14-14414 §3.5.2).

use super::numerics::{exp_minus_one, ln_one_plus, root};
use crate::model::Quote;

const YEARS: usize = 100;

/// Annually compounded zero rates for the whole years 1 to 100.
#[derive(Clone, Debug)]
pub(crate) struct Curve {
    zero_rates: Vec<f64>,
}

/// The discount factors of the whole years that the bootstrap has reached.
#[derive(Clone, Copy)]
struct Solved {
    last_factor: f64,
    sum_of_factors: f64,
}

impl Solved {
    fn extended(mut self, years: usize, yearly_factor: f64) -> Self {
        for _ in 0..years {
            self.last_factor *= yearly_factor;
            self.sum_of_factors += self.last_factor;
        }
        self
    }
}

impl Curve {
    /// Solves `par(T) · (DF(1) + … + DF(T)) + DF(T) = 1` for one quote after another.
    ///
    /// The one-year forward rate is constant between two quotes, and the last one carries on. `None` if no
    /// curve fits the quotes.
    pub fn bootstrap(quotes: &[Quote]) -> Option<Self> {
        let mut forwards = Vec::with_capacity(YEARS);
        let mut solved = Solved { last_factor: 1.0, sum_of_factors: 0.0 };
        for quote in quotes {
            let new_years = (quote.years as usize).checked_sub(forwards.len())?;
            let mispricing = |yearly_factor| {
                let trial = solved.extended(new_years, yearly_factor);
                quote.rate * trial.sum_of_factors + trial.last_factor - 1.0
            };
            let yearly_factor = root(mispricing, 0.0, 2.0)?;
            solved = solved.extended(new_years, yearly_factor);
            forwards.resize(forwards.len() + new_years, 1.0 / yearly_factor - 1.0);
        }
        let last = *forwards.last()?;
        let curve = Self::from_forwards(|year| forwards.get(year - 1).copied().unwrap_or(last));
        if curve.zero_rates.iter().all(|rate| rate.is_finite()) { Some(curve) } else { None }
    }

    /// The curve from the quotes, with each one's rate replaced by `moved`.
    pub fn from_moved_quotes(quotes: &[Quote], moved: impl Fn(Quote) -> f64) -> Option<Self> {
        let moved_quotes: Vec<Quote> =
            quotes.iter().map(|&quote| Quote { rate: moved(quote), ..quote }).collect();
        Self::bootstrap(&moved_quotes)
    }

    /// `(1 + z(t))^t = (1 + forward(1)) · … · (1 + forward(t))`, where `forward(t)` runs from year `t − 1` to `t`.
    pub fn from_forwards(forward: impl Fn(usize) -> f64) -> Self {
        let mut zero_rates = Vec::with_capacity(YEARS);
        let mut log_growth = 0.0;
        for year in 1..=YEARS {
            log_growth += ln_one_plus(forward(year));
            zero_rates.push(exp_minus_one(log_growth / year as f64));
        }
        Self { zero_rates }
    }

    pub fn forward(&self, year: usize) -> f64 {
        self.discount(year as f64 - 1.0) / self.discount(year as f64) - 1.0
    }

    /// `z(t) + weight(t) · (z_other(t) − z(t))` for each whole year.
    pub fn blended(&self, other: &Self, weight: impl Fn(f64) -> f64) -> Self {
        let mut zero_rates = self.zero_rates.clone();
        for (index, rate) in zero_rates.iter_mut().enumerate() {
            let year = (index + 1) as f64;
            *rate += weight(year) * (other.zero_rates[index] - *rate);
        }
        Self { zero_rates }
    }

    /// Linear between whole years, and flat below one year.
    pub fn zero_rate(&self, years: f64) -> f64 {
        let position = years.clamp(1.0, YEARS as f64) - 1.0;
        let index = (position as usize).min(YEARS - 2);
        self.zero_rates[index]
            + (position - index as f64) * (self.zero_rates[index + 1] - self.zero_rates[index])
    }

    /// `DF(t) = (1 + z(t))^−t`
    pub fn discount(&self, years: f64) -> f64 {
        self.discount_with_spread(years, 0.0)
    }

    pub fn discount_with_spread(&self, years: f64, spread: f64) -> f64 {
        (1.0 + self.zero_rate(years) + spread).powf(-years)
    }
}

/// The swap rates for kronor on 2013-06-30, for which there are published check values.
#[cfg(test)]
pub(crate) fn quotes_of_2013(deduction: f64) -> Vec<Quote> {
    let percent = [1.32, 1.5275, 1.77, 2.008, 2.208, 2.363, 2.49, 2.593, 2.678, 2.745, 2.845, 2.94, 3.04];
    let tenors = (1..=10).chain([12, 15, 20]);
    tenors.zip(percent).map(|(years, percent)| Quote { years, rate: percent / 100.0 - deduction }).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn the_curve_of_2013_has_its_check_values() {
        let curve = Curve::bootstrap(&quotes_of_2013(0.0)).unwrap();
        for (years, expected) in
            [(10.0, 0.7587682141), (11.0, 0.7334334097), (20.0, 0.5404892272), (30.0, 0.3845757081)]
        {
            assert!((curve.discount(years) - expected).abs() < 1e-10, "{years}");
        }
    }

    #[test]
    fn quotes_that_no_curve_fits_give_none() {
        assert!(
            Curve::bootstrap(&[Quote { years: 19, rate: 0.0 }, Quote { years: 20, rate: 0.1 }]).is_none()
        );
    }

    proptest! {
        #![proptest_config(crate::seeded())]

        #[test]
        fn par_swaps_reprice_at_par(
            start in -0.02..0.06, steps in prop::collection::vec((1_u32..4, -0.002..0.002), 2..10),
        ) {
            let mut last = Quote { years: 0, rate: start };
            let quotes: Vec<Quote> = steps.iter().map(|(years, step)| {
                last = Quote { years: last.years + years, rate: last.rate + step };
                last
            }).collect();
            let curve = Curve::bootstrap(&quotes).unwrap();
            for quote in quotes {
                let annuity: f64 = (1..=quote.years).map(|year| curve.discount(f64::from(year))).sum();
                prop_assert!((quote.rate * annuity + curve.discount(f64::from(quote.years)) - 1.0).abs() < 1e-12);
            }
        }
    }
}
