//! Makes the three sheets for concentration risk, and the cover's fields that they need.

use super::exposures::Exposures;
use super::holdings::MOST_ROWS;
use super::names::SheetRows;
use super::troubles::not_made;
use crate::language::{Language, phrase};
use crate::model::{
    Accounted, Column, Cover, CreditRiskMethod, Field, FieldValue, Filling, Findings, Labels, ListRow,
    Message, Sector, SheetKind, Term, message,
};
use crate::parameters::{PERCENT, Parameters};

/// More than the method needs, so that names which turn out to be one can be added up.
const LISTED_NAMES: usize = 100;
const TINY_LGD: f64 = 0.01;
/// Negative exposures below this share of the book are overpaid loans, and not a wrong sign.
const MOST_NEGATIVE: f64 = 0.01;
/// A few corporates have a risk weight of zero, through a guarantee.
const MOST_WEIGHTLESS: f64 = 0.5;

pub(crate) struct SheetSettings<'a> {
    pub parameters: &'a Parameters,
    pub labels: &'a Labels,
    pub language: Language,
    /// That of the workbook which the rest is carried over from.
    pub earlier_cover: Option<&'a Cover>,
}

/// Those that the lists have the columns for.
pub(super) fn attempted(exposures: &Exposures) -> Vec<SheetKind> {
    let all = [
        (SheetKind::NameConcentration, exposures.names.has_column),
        (SheetKind::SectorConcentration, exposures.sectors.has_column),
        (SheetKind::GeographicConcentration, exposures.regions.has_column),
    ];
    all.into_iter()
        .filter(|(_, has_column)| *has_column && exposures.says_something)
        .map(|(sheet, _)| sheet)
        .collect()
}

/// What the cover of `filling` has already is what the user gave, and goes first.
pub(super) fn fill(
    exposures: &Exposures,
    filling: &mut Filling,
    settings: &SheetSettings,
    findings: &mut Findings,
) {
    let sheets = attempted(exposures);
    if sheets.is_empty() {
        return;
    }
    let mut is_hopeless = exposures.troubles.report(&sheets, findings);
    let requirement = requirement(exposures, filling, settings, &sheets, findings);
    is_hopeless |= requirement.is_none();
    if !is_hopeless && exposures.others == 0.0 {
        return findings.push(not_made(&sheets, phrase::credit::ONLY_GOVERNMENTS));
    }
    let method = method(exposures, filling, settings);
    let is_irb = method == CreditRiskMethod::Irb;
    // All troubles are told at once.
    let is_free = |sheet: &SheetKind| match sheet {
        SheetKind::NameConcentration => {
            !(exposures.names.troubles.report(&[*sheet], findings)
                | (is_irb && exposures.irb.troubles.report(&[*sheet], findings)))
        }
        SheetKind::SectorConcentration => !exposures.sectors.troubles.report(&[*sheet], findings),
        _ => !exposures.regions.troubles.report(&[*sheet], findings),
    };
    let sheets: Vec<SheetKind> = sheets.into_iter().filter(is_free).collect();
    let Some(requirement) = requirement.filter(|_| !is_hopeless) else { return };

    let mut has_made_one = false;
    for sheet in sheets {
        let made = match sheet {
            SheetKind::NameConcentration => names(exposures, is_irb, settings, findings),
            SheetKind::SectorConcentration => Some(sectors(exposures, settings.language, findings)),
            _ => Some(regions(exposures, settings.language, findings)),
        };
        let Some(SheetRows { rows, listed, others }) = made else { continue };
        filling.lists.insert(sheet, rows);
        filling.accounts.push(Accounted {
            sheet,
            in_workbook: listed,
            other_names: others,
            ..exposures.account
        });
        has_made_one = true;
    }
    if has_made_one {
        let method = FieldValue::Text(method.label(settings.language).to_owned());
        filling.cover.entry(Field::CreditRiskMethod).or_insert(method);
        filling.cover.entry(Field::TotalCreditExposure).or_insert(FieldValue::Number(exposures.others));
        if let Requirement::OfLists(kronor) = requirement {
            filling.cover.insert(Field::CreditRiskCapital, FieldValue::Number(kronor));
        }
        doubt_requirement(&requirement, exposures, findings);
        if exposures.negatives.kronor >= MOST_NEGATIVE * exposures.kronor() {
            exposures.negatives.report(message::NegativeExposures::of, findings);
        }
    }
}

fn doubt_requirement(requirement: &Requirement, exposures: &Exposures, findings: &mut Findings) {
    let weightless = &exposures.weightless_corporates;
    match requirement {
        Requirement::OfLists(_) if weightless.kronor > MOST_WEIGHTLESS * exposures.corporates => {
            weightless.report(message::ZeroRiskWeights::of, findings);
        }
        Requirement::Carried => {
            let rows = exposures.weight_troubles.first_rows().unwrap_or(&exposures.without_weight.rows);
            findings.push(rows.finding(message::RequirementCarried.finding()));
        }
        _ => {}
    }
}

enum Requirement {
    OfLists(f64),
    Given,
    /// It is that of the earlier workbook.
    Carried,
}

/// `None`, with a warning, if it is unknown.
fn requirement(
    exposures: &Exposures,
    filling: &Filling,
    settings: &SheetSettings,
    sheets: &[SheetKind],
    findings: &mut Findings,
) -> Option<Requirement> {
    let is_carried = settings.earlier_cover.is_some_and(|cover| cover.credit_risk_capital.get().is_some());
    let unweighted = &exposures.without_weight.rows;
    if filling.cover.contains_key(&Field::CreditRiskCapital) {
        Some(Requirement::Given)
    } else if exposures.weight_troubles.is_empty() && unweighted.rows == 0 {
        let share = settings.parameters.concentration_risk.requirement_percent * PERCENT;
        Some(Requirement::OfLists(share * exposures.risk_weighted))
    } else if is_carried {
        Some(Requirement::Carried)
    } else {
        exposures.weight_troubles.report(sheets, findings);
        if unweighted.rows > 0 {
            findings.push(unweighted.finding(not_made(sheets, phrase::credit::NO_REQUIREMENT)));
        }
        None
    }
}

fn method(exposures: &Exposures, filling: &Filling, settings: &SheetSettings) -> CreditRiskMethod {
    let typed = match filling.cover.get(&Field::CreditRiskMethod) {
        Some(FieldValue::Text(typed)) => settings.labels.find(typed),
        _ => None,
    };
    typed
        .or(exposures.irb.has_unexpected_losses.then_some(CreditRiskMethod::Irb))
        .or(settings.earlier_cover.and_then(|cover| cover.credit_risk_method.get()))
        .unwrap_or(CreditRiskMethod::Standardised)
}

fn names(
    exposures: &Exposures,
    is_irb: bool,
    settings: &SheetSettings,
    findings: &mut Findings,
) -> Option<SheetRows> {
    let largest = LISTED_NAMES.max(settings.parameters.concentration_risk.largest_names);
    let made =
        exposures.names.sums.rows(is_irb, if is_irb { MOST_ROWS + 1 } else { largest }, settings.language);
    let problem = if is_irb && (made.rows.is_empty() || !exposures.irb.has_unexpected_losses) {
        Some(phrase::credit::NO_IRB_NAMES)
    } else {
        (made.rows.len() > MOST_ROWS).then_some(phrase::credit::TOO_MANY_ROWS)
    };
    if let Some(problem) = problem {
        findings.push(not_made(&[SheetKind::NameConcentration], problem));
        return None;
    }
    exposures.split_names.report(message::CounterpartySplit::of, findings);
    if is_irb {
        exposures.irb.without_lgd.report(message::NoLgd::of, findings);
        for (_, given) in exposures.irb.lgds.values().filter(|(highest, _)| *highest <= TINY_LGD) {
            findings.push(given.rows.finding(message::TinyLgd.finding()));
        }
    }
    Some(SheetRows { others: made.others + exposures.governments, ..made })
}

/// What industry codes gave stands under their first two digits, so that the sheet shows what rests on our table.
fn sectors(exposures: &Exposures, language: Language, findings: &mut Findings) -> SheetRows {
    let sums = &exposures.sectors.sums;
    exposures.without_industry.report(message::NoIndustry::of, findings);
    if sums.keys().all(|(sector, _)| *sector != Sector::HousingLoans) {
        exposures.households.report(message::NoHousingLoans::of, findings);
    }
    let label = |(sector, division): &(Sector, Option<u8>)| match division {
        Some(division) => format!("{division:02} {}", sector.label(language)),
        None => sector.label(language).to_owned(),
    };
    rows_of(Column::Sector, sums.iter().map(|(key, kronor)| (label(key), *kronor)))
}

fn regions(exposures: &Exposures, language: Language, findings: &mut Findings) -> SheetRows {
    exposures.without_country.report(message::NoCountry::of, findings);
    let sums = exposures.regions.sums.iter();
    rows_of(Column::Region, sums.map(|(region, kronor)| (region.label(language).to_owned(), *kronor)))
}

fn rows_of(key: Column, sums: impl Iterator<Item = (String, f64)>) -> SheetRows {
    let (mut rows, mut listed): (Vec<ListRow>, f64) = (Vec::new(), 0.0);
    for (label, kronor) in sums {
        rows.push(vec![(key, FieldValue::Text(label)), (Column::Exposure, FieldValue::Number(kronor))]);
        listed += kronor;
    }
    SheetRows { rows, listed, others: 0.0 }
}
