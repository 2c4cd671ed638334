//! Credit concentration by name, sector and region (dnr 14-14414 §2.5).

use std::collections::{BTreeMap, HashMap};

use super::context::Context;
use super::numerics::sum;
use super::parameters::{self, PERCENT};
use super::readings::Reading;
use crate::language::phrase;
use crate::model::{
    Code, Column, CreditRiskMethod, Exposure, ExposureClass, Field, Percent, Region, Sector, SheetKind, Term,
    folded,
};

/// What the results call the three charges.
pub(super) const KEYS: [&str; 3] = ["name", "sector", "geographic"];

/// One of the three charges: `rate` times `base`.
#[derive(Clone, Debug)]
pub(crate) struct Measure<T> {
    /// Exposure and share of all, largest first. For names, only the largest.
    pub shares: Vec<(T, f64, f64)>,
    pub count: usize,
    /// The Herfindahl index; for names under the standardised approach, the adjusted one.
    pub index: f64,
    /// The Pillar 1 requirement that the rate applies to.
    pub base: f64,
    pub rate: f64,
}

impl<T> Measure<T> {
    pub fn charge(&self) -> f64 {
        self.base * self.rate
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Concentration {
    pub name: Option<Measure<String>>,
    pub sector: Option<Measure<Sector>>,
    pub geographic: Option<Measure<Region>>,
}

impl Concentration {
    /// Each charge by its key in the results.
    pub fn charges(&self) -> [(&'static str, Option<f64>); 3] {
        [
            (KEYS[0], self.name.as_ref().map(Measure::charge)),
            (KEYS[1], self.sector.as_ref().map(Measure::charge)),
            (KEYS[2], self.geographic.as_ref().map(Measure::charge)),
        ]
    }

    pub fn total(&self) -> f64 {
        sum(self.charges().into_iter().filter_map(|(_, charge)| charge))
    }
}

pub(super) fn assess(context: &mut Context) -> Option<Concentration> {
    const SHEETS: [SheetKind; 3] =
        [SheetKind::NameConcentration, SheetKind::SectorConcentration, SheetKind::GeographicConcentration];
    let is_filled = SHEETS.map(|sheet| context.submission.filled.contains_key(&sheet));
    is_filled.contains(&true).then_some(())?;
    context.note_consultation_text(phrase::risk::CONCENTRATION_RISK);
    for (sheet, _) in SHEETS.into_iter().zip(is_filled).filter(|(_, is_filled)| !is_filled) {
        context.report(Code::ConcentrationIncomplete.finding().naming("sheet", sheet));
    }
    Some(Concentration {
        name: is_filled[0].then(|| names(context)).flatten(),
        sector: is_filled[1].then(|| sectors(context)).flatten(),
        geographic: is_filled[2].then(|| regions(context)).flatten(),
    })
}

fn pillar_one_requirement(context: &mut Context) -> Option<f64> {
    context.findings.require(&context.submission.cover.credit_risk_capital, Field::CreditRiskCapital)
}

/// The sum, unless it is zero, which leaves every share undefined.
fn positive(context: &mut Context, total: f64, sheet: SheetKind, column: Column) -> Option<f64> {
    let place = context.submission.place_of(sheet);
    if total <= 0.0 && !context.findings.has_errors_on(&place) {
        context.report(Code::NothingToMeasure.at(&place).naming("input", column));
    }
    (total > 0.0).then_some(total)
}

fn herfindahl(exposures: impl Iterator<Item = f64> + Clone) -> f64 {
    let total = sum(exposures.clone());
    sum(exposures.map(|exposure| (exposure / total).powi(2)))
}

/// FI's curve from an index to a share of the Pillar 1 requirement.
fn rate_of(cap_percent: f64, factor: f64, index: f64) -> f64 {
    cap_percent * PERCENT * -(-factor * index).exp_m1()
}

/// A measure whose rate is yet to be set.
fn by_group<'a, T: Term + Ord + 'a>(
    context: &mut Context,
    sheet: SheetKind,
    rows: impl Iterator<Item = &'a Exposure<T>>,
) -> Option<Measure<T>> {
    let mut groups = BTreeMap::new();
    rows.for_each(|row| *groups.entry(row.to).or_insert(0.0) += row.amount);
    let base = pillar_one_requirement(context);
    let total = positive(context, sum(groups.values().copied()), sheet, Column::Exposure)?;
    let mut shares: Vec<_> = groups.iter().map(|(&group, &amount)| (group, amount, amount / total)).collect();
    shares.sort_by(|a, b| b.1.total_cmp(&a.1));
    Some(Measure {
        count: shares.len(),
        shares,
        index: herfindahl(groups.values().copied()),
        base: base?,
        rate: 0.0,
    })
}

fn sectors(context: &mut Context) -> Option<Measure<Sector>> {
    let (submission, parameters) = (context.submission, &context.parameters.concentration_risk);
    let rows = submission.sectors.iter().filter(|row| row.to != Sector::Sovereigns);
    let measure = by_group(context, SheetKind::SectorConcentration, rows)?;
    context.rely_on(&[Reading::SectorExponent]);
    let index = measure.index.powf(parameters.sector_exponent);
    Some(Measure { rate: rate_of(parameters.sector_cap_percent, parameters.sector_factor, index), ..measure })
}

fn regions(context: &mut Context) -> Option<Measure<Region>> {
    let (submission, parameters) = (context.submission, &context.parameters.concentration_risk);
    let measure = by_group(context, SheetKind::GeographicConcentration, submission.regions.iter())?;
    let in_sweden = measure
        .shares
        .iter()
        .find(|(region, ..)| *region == Region::Sweden)
        .map_or(0.0, |(.., share)| *share);
    let rate = if in_sweden > parameters.sweden_threshold_percent * PERCENT + 1e-12 {
        let rate = parameters.sweden_charge_percent * PERCENT;
        let finding = Code::ConcentratedInSweden.at(&submission.place_of(SheetKind::GeographicConcentration));
        context.report(finding.with("share", Percent(in_sweden)).with("charge", Percent(rate)));
        context.rely_on(&[Reading::SwedenCharge]);
        rate
    } else {
        context.rely_on(&[Reading::GeographicExponent]);
        rate_of(
            parameters.geographic_cap_percent,
            parameters.geographic_factor,
            measure.index.powf(parameters.geographic_exponent),
        )
    };
    Some(Measure { rate, ..measure })
}

/// All rows of one counterparty.
#[derive(Clone, Debug, Default)]
struct Name<'a> {
    spelling: &'a str,
    exposure: f64,
    /// Exposure times LGD.
    loss_given_default: f64,
    expected_loss: f64,
    unexpected_loss: f64,
}

fn by_name<'a>(context: &mut Context<'a>, method: CreditRiskMethod) -> Vec<Name<'a>> {
    let (mut names, mut index_of): (Vec<Name>, HashMap<String, usize>) = Default::default();
    for row in &context.submission.names {
        let is_irb = method == CreditRiskMethod::Irb;
        if row.class == ExposureClass::Sovereigns
            || is_irb && row.class == ExposureClass::Retail
            || row.exposure == 0.0
        {
            continue;
        }
        let index = *index_of.entry(folded(&row.counterparty)).or_insert(names.len());
        if index == names.len() {
            names.push(Name { spelling: &row.counterparty, ..Name::default() });
        }
        let name = &mut names[index];
        name.exposure += row.exposure;
        if is_irb {
            // A missing input is an error, so the figure that it leaves out is never shown.
            let mut needed = |input, column| context.findings.require(input, column).unwrap_or(f64::NAN);
            name.loss_given_default += row.exposure * needed(&row.lgd, Column::Lgd);
            name.expected_loss += needed(&row.expected_loss, Column::ExpectedLoss);
            name.unexpected_loss += needed(&row.unexpected_loss, Column::UnexpectedLoss);
        }
    }
    names
}

fn names(context: &mut Context) -> Option<Measure<String>> {
    let (cover, parameters) = (&context.submission.cover, &context.parameters.concentration_risk);
    let method = context.findings.require(&cover.credit_risk_method, Field::CreditRiskMethod)?;
    let mut names = by_name(context, method);
    let listed = positive(
        context,
        sum(names.iter().map(|name| name.exposure)),
        SheetKind::NameConcentration,
        Column::Exposure,
    )?;

    // Selecting the largest, and sorting only those, keeps the time linear in the length of the list.
    let count = parameters.largest_names.min(names.len());
    let largest_first =
        |a: &Name, b: &Name| b.exposure.total_cmp(&a.exposure).then(a.spelling.cmp(b.spelling));
    names.select_nth_unstable_by(count - 1, largest_first);
    names[..count].sort_by(largest_first);
    let largest = &names[..count];

    let (whole, index, base, rate) = if method == CreditRiskMethod::Irb {
        let unexpected = sum(names.iter().map(|name| name.unexpected_loss));
        let base = positive(context, unexpected, SheetKind::NameConcentration, Column::UnexpectedLoss)?;
        if names.len() < parameters.irb_least_names {
            let finding = Code::FewNames.at(&context.submission.place_of(SheetKind::NameConcentration));
            context.report(finding.with("count", names.len()).with("limit", parameters.irb_least_names));
        }
        context.rely_on(&[Reading::IrbFormula, Reading::IrbRequirement]);
        (
            listed,
            herfindahl(names.iter().map(|name| name.exposure)),
            base,
            granularity_rate(&names, parameters),
        )
    } else {
        let (base, in_largest) =
            (pillar_one_requirement(context), sum(largest.iter().map(|name| name.exposure)));
        let whole = context.findings.require(&cover.total_credit_exposure, Field::TotalCreditExposure)?;
        if in_largest > whole * (1.0 + 1e-12) {
            let finding = Code::ExceedsWhole
                .at(&cover.total_credit_exposure.place)
                .with("part", phrase::concentration::LARGEST_SUM);
            context.report(
                finding
                    .with("amount", in_largest)
                    .naming("whole", Field::TotalCreditExposure)
                    .with("limit", whole),
            );
        }
        context.rely_on(&[Reading::NameFactor]);
        let index = herfindahl(largest.iter().map(|name| name.exposure)) * in_largest / whole;
        (whole, index, base?, rate_of(parameters.name_cap_percent, parameters.name_factor, index))
    };
    let shares =
        largest.iter().map(|name| (name.spelling.to_owned(), name.exposure, name.exposure / whole)).collect();
    Some(Measure { shares, count: names.len(), index, base, rate })
}

/// Gordy and Lütkebohmert's adjustment, as a share of the names' unexpected loss.
fn granularity_rate(names: &[Name], parameters: &parameters::Concentration) -> f64 {
    let total = sum(names.iter().map(|name| name.exposure));
    let portfolio_capital = sum(names.iter().map(|name| name.unexpected_loss)) / total;
    let term = |name: &Name| {
        let (capital, reserve) = (name.unexpected_loss / name.exposure, name.expected_loss / name.exposure);
        let severity = parameters.irb_lgd_variance
            + (1.0 - parameters.irb_lgd_variance) * name.loss_given_default / name.exposure;
        (name.exposure / total).powi(2) * severity * (parameters.irb_delta * (capital + reserve) - capital)
    };
    sum(names.iter().map(term)) / (2.0 * portfolio_capital.powi(2))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_thousand_equal_names_give_the_check_value() {
        let capital = 0.0738534411;
        let name = Name {
            spelling: "",
            exposure: 1.0,
            loss_given_default: 0.45,
            expected_loss: 0.0045,
            unexpected_loss: capital,
        };
        let rate = granularity_rate(&vec![name; 1000], &parameters::on("2014-12-31").concentration_risk);
        assert!((rate * capital * 1e4 - 12.11513).abs() < 1e-5);
    }

    #[test]
    fn thirty_equal_exposures_have_the_memos_lowest_index() {
        assert!((herfindahl([7.0; 30].into_iter()) - 1.0 / 30.0).abs() < 1e-15);
    }
}
