//! The risk-weight floor for Swedish mortgages, against the IRB formula (the Riksbank's response of 2013, annex).

use statrs::distribution::{ContinuousCDF, Normal};

use super::numerics::{at_least_zero, sum};
use crate::model::MortgageGrade;
use crate::parameters::{self, PERCENT};

#[derive(Clone, Debug)]
pub(crate) struct MortgageFloor {
    /// Each grade with its risk weight.
    pub grades: Vec<(MortgageGrade, f64)>,
    pub exposure: f64,
    /// Both as fractions.
    pub risk_weight: f64,
    pub floor: f64,
    pub extra_rea: f64,
}

/// `extra REA = exposure · max(0, floor − exposure-weighted mean risk weight)`
pub(crate) fn against_floor(
    mortgages: &[MortgageGrade],
    parameters: &parameters::MortgageFloor,
) -> MortgageFloor {
    let grades: Vec<_> =
        mortgages.iter().map(|grade| (grade.clone(), irb_weight(grade.pd, grade.lgd, parameters))).collect();
    let exposure = sum(mortgages.iter().map(|grade| grade.exposure));
    let risk_weight = sum(grades.iter().map(|(grade, weight)| grade.exposure * weight)) / exposure;
    let floor = parameters.floor_percent * PERCENT;
    let extra_rea = exposure * at_least_zero(floor - risk_weight);
    MortgageFloor { grades, exposure, risk_weight, floor, extra_rea }
}

/// `12.5 · 1.06 · LGD · (N((G(PD) + √ρ · G(0.999)) / √(1 − ρ)) − PD)`
fn irb_weight(pd: f64, lgd: f64, parameters: &parameters::MortgageFloor) -> f64 {
    // A loss that is certain, or impossible, is not unexpected; and G has no value there.
    if pd <= 0.0 || pd >= 1.0 {
        return 0.0;
    }
    let correlation = parameters.correlation_percent * PERCENT;
    let confidence = parameters.confidence_percent * PERCENT;
    let stressed_pd = normal(
        (inverse_normal(pd) + correlation.sqrt() * inverse_normal(confidence)) / (1.0 - correlation).sqrt(),
    );
    parameters.capital_to_weight * parameters.scaling * lgd * (stressed_pd - pd)
}

/// `N`, the standard normal distribution function.
fn normal(x: f64) -> f64 {
    0.5 * libm::erfc(-x / std::f64::consts::SQRT_2)
}

/// `G`, the inverse of `N`.
fn inverse_normal(probability: f64) -> f64 {
    Normal::standard().inverse_cdf(probability)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weights_match_annex_5_of_basel_ii() {
        let unscaled =
            parameters::MortgageFloor { scaling: 1.0, ..parameters::on("2014-12-31").mortgage_floor };
        let percent = |pd| (irb_weight(pd, 0.45, &unscaled) * 1e4).round() / 100.0;
        assert_eq!([0.0003, 0.001, 0.01, 0.0, 1.0].map(percent), [4.15, 10.69, 56.40, 0.0, 0.0]);
    }

    #[test]
    fn the_floor_follows_the_date() {
        let floor = |date| parameters::on(date).mortgage_floor.floor_percent;
        assert_eq!(["2014-09-29", "2014-09-30", "2018-12-31"].map(floor), [15.0, 25.0, 0.0]);
    }
}
