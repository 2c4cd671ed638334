//! The discount curve from annual par swap rates (dnr 14-14414 §3.5.2).

use super::numerics::root;
use crate::model::Quote;

const YEARS: usize = 100;

/// Annually compounded zero rates for the whole years 1 to 100.
#[derive(Clone, Debug)]
pub(super) struct Curve {
    zero_rates: Vec<f64>,
}

impl Curve {
    /// Each stretch between two quotes has one forward rate, which past the last quote carries on.
    pub fn bootstrap(quotes: &[Quote]) -> Option<Self> {
        let mut forwards = Vec::with_capacity(YEARS);
        let (mut factor, mut annuity) = (1.0, 0.0);
        for quote in quotes {
            let span = (quote.years as usize).checked_sub(forwards.len())?;
            let extend =
                |yearly: f64| (0..span).fold((factor, annuity), |(f, a), _| (f * yearly, a + f * yearly));
            let mispricing = |yearly| {
                let (factor, annuity) = extend(yearly);
                quote.rate * annuity + factor - 1.0
            };
            let yearly = root(mispricing, 0.0, 2.0)?;
            (factor, annuity) = extend(yearly);
            forwards.resize(forwards.len() + span, 1.0 / yearly - 1.0);
        }
        let last = *forwards.last()?;
        let curve = Self::from_forwards(|year| forwards.get(year - 1).copied().unwrap_or(last));
        curve.zero_rates.iter().all(|rate| rate.is_finite()).then_some(curve)
    }

    /// `forward(t)` is the rate from year `t - 1` to year `t`.
    pub fn from_forwards(forward: impl Fn(usize) -> f64) -> Self {
        let mut log_growth = 0.0;
        let zero_rate = |year| {
            log_growth += f64::ln_1p(forward(year));
            (log_growth / year as f64).exp_m1()
        };
        Self { zero_rates: (1..=YEARS).map(zero_rate).collect() }
    }

    pub fn forward(&self, year: usize) -> f64 {
        self.discount(year as f64 - 1.0) / self.discount(year as f64) - 1.0
    }

    /// Each whole year's zero rate moved towards `other` by `weight(year)`.
    pub fn blended(&self, other: &Self, weight: impl Fn(f64) -> f64) -> Self {
        let pairs = self.zero_rates.iter().zip(&other.zero_rates).zip(1..);
        Self {
            zero_rates: pairs
                .map(|((own, other), year)| own + weight(f64::from(year)) * (other - own))
                .collect(),
        }
    }

    /// Linear between whole years, and flat below one year.
    pub fn zero_rate(&self, years: f64) -> f64 {
        let position = years.clamp(1.0, YEARS as f64) - 1.0;
        let index = (position as usize).min(YEARS - 2);
        self.zero_rates[index]
            + (position - index as f64) * (self.zero_rates[index + 1] - self.zero_rates[index])
    }

    pub fn discount(&self, years: f64) -> f64 {
        self.discount_with_spread(years, 0.0)
    }

    pub fn discount_with_spread(&self, years: f64, spread: f64) -> f64 {
        (1.0 + self.zero_rate(years) + spread).powf(-years)
    }
}

/// The swap rates for kronor on 2013-06-30, for which there are published check values.
#[cfg(test)]
pub(super) fn quotes_of_2013(deduction: f64) -> Vec<Quote> {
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
