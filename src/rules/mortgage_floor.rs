//! The risk-weight floor for Swedish mortgages, against the IRB formula.

use statrs::distribution::{ContinuousCDF, Normal};

use super::context::Context;
use super::numerics::{at_least_zero, sum};
use super::parameters::{self, PERCENT};
use super::readings::Reading;
use crate::model::{Code, Column, MortgageGrade, SheetKind};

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

pub(super) fn assess(context: &mut Context) -> Option<MortgageFloor> {
    let (submission, parameters) = (context.submission, &context.parameters.mortgage_floor);
    let place = submission
        .filled
        .get(&SheetKind::MortgageFloor)
        .filter(|place| !context.findings.has_errors_on(place))?;
    let exposure = sum(submission.mortgages.iter().map(|grade| grade.exposure));
    if exposure <= 0.0 {
        context.report(Code::NothingToMeasure.at(place).naming("input", Column::Exposure));
        return None;
    }
    let grades: Vec<_> = submission
        .mortgages
        .iter()
        .map(|grade| (grade.clone(), irb_weight(grade.pd, grade.lgd, parameters)))
        .collect();
    let risk_weight = sum(grades.iter().map(|(grade, weight)| grade.exposure * weight)) / exposure;
    let floor = parameters.floor_percent * PERCENT;
    context.rely_on(&[Reading::FloorLevel]);
    Some(MortgageFloor {
        grades,
        exposure,
        risk_weight,
        floor,
        extra_rea: exposure * at_least_zero(floor - risk_weight),
    })
}

fn irb_weight(pd: f64, lgd: f64, parameters: &parameters::MortgageFloor) -> f64 {
    // A loss that is certain, or impossible, is not unexpected; and the inverse panics outside 0 to 1.
    if pd <= 0.0 || pd >= 1.0 {
        return 0.0;
    }
    let (correlation, inverse) =
        (parameters.correlation_percent * PERCENT, |p| Normal::standard().inverse_cdf(p));
    let threshold = (inverse(pd) + correlation.sqrt() * inverse(parameters.confidence_percent * PERCENT))
        / (1.0 - correlation).sqrt();
    let stressed_pd = 0.5 * libm::erfc(-threshold / std::f64::consts::SQRT_2);
    parameters.capital_to_weight * parameters.scaling * lgd * (stressed_pd - pd)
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
