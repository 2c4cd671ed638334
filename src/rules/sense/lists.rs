//! Checks of the rows in the lists: holdings, reference rates, names and mortgages.

use std::collections::HashSet;

use super::doubts::{Doubt, Doubts};
use crate::language::phrase;
use crate::methods::credit_spread::{spread_bp, step_of};
use crate::methods::numerics::sum;
use crate::model::{
    BasisRow, Code, Column, Currency, ExposureClass, Holding, Kronor, Message, MortgageGrade, Named, Percent,
    Quantity, Sensitivity, SheetKind, Words, message, name_key,
};
use crate::parameters::PERCENT;
use crate::rules::context::Context;

pub(super) fn check(context: &Context, doubts: &mut Doubts) {
    let submission = context.submission;
    let mut found = Vec::new();
    if context.parameters.market_risk.method.charges_spread_and_basis() {
        for holding in &submission.holdings {
            found.extend(blank_rating(context, holding).into_iter().chain(term(context, holding)));
        }
        found.extend(submission.basis_rows.iter().filter_map(foreign_rate));
    }
    found.into_iter().for_each(|doubt| doubts.add_repeatable(doubt));
    let limits = &context.parameters.sense;
    let others = [
        few_names(context),
        mean_of_mortgages(context, Column::Pd, |grade| grade.pd, [0.0, limits.mean_pd_percent]),
        mean_of_mortgages(context, Column::Lgd, |grade| grade.lgd, limits.mean_lgd_percent),
    ];
    others.into_iter().flatten().for_each(|doubt| doubts.add(doubt));
}

fn blank_rating(context: &Context, holding: &Holding) -> Option<Doubt> {
    let (place, parameters) = (holding.blank_rating.as_ref()?, &context.parameters.market_risk);
    let spread = spread_bp(holding, step_of(holding, parameters), parameters)?;
    let best = spread_bp(holding, 1, parameters)?;
    (spread >= context.parameters.sense.unrated_spread_bp && holding.market_value > 0.0)
        .then(|| Doubt::new(message::UnlikelyRating { spread, best }.at(place)))
}

fn term(context: &Context, holding: &Holding) -> Option<Doubt> {
    let limits = &context.parameters.sense;
    let (years, limit) = match holding.sensitivity {
        Sensitivity::Bond { maturity, .. } => (maturity, limits.longest_maturity_years),
        Sensitivity::SpreadDuration(duration) => (duration, limits.longest_duration_years),
    };
    let problem = if years > limit {
        Words::of(|language| {
            language.fill(phrase::sense::LongTerm {
                years: &language.brief(years),
                limit: &language.brief(limit),
            })
        })
    } else if years == 0.0 && holding.market_value > 0.0 {
        phrase::sense::ZERO_TERM.into()
    } else {
        return None;
    };
    Some(Doubt::new(message::UnlikelyTerm { problem }.at(&holding.term_place)))
}

fn foreign_rate(row: &BasisRow) -> Option<Doubt> {
    let own = row.rate_currency.filter(|own| *own != row.currency && row.currency != Currency::POOLED)?;
    Some(Doubt::new(
        message::UnlikelyReferenceRate { value: row.label.as_str(), own, table: row.currency }.at(&row.place),
    ))
}

/// The standardised charge takes the largest names to be all that are listed.
fn few_names(context: &Context) -> Option<Doubt> {
    let submission = context.submission;
    let place = submission
        .filled
        .get(&SheetKind::NameConcentration)
        .filter(|_| !context.findings.has(Code::FewNames))?;
    let wanted = context.parameters.concentration_risk.largest_names;
    let rows = submission.names.iter().filter(|row| row.class != ExposureClass::Sovereigns);
    let mut names = HashSet::new();
    for row in rows.clone() {
        names.insert(name_key(&row.counterparty));
        if names.len() >= wanted {
            return None;
        }
    }
    let (listed, whole) = (sum(rows.map(|row| row.exposure)), submission.cover.total_credit_exposure.get()?);
    (listed < context.parameters.sense.listed_share_with_few_names_percent * PERCENT * whole).then(|| {
        let finding = message::UnlikelyFewNames {
            count: names.len(),
            listed: Kronor(listed),
            whole: Kronor(whole),
            wanted,
        }
        .at(place);
        Doubt::new(finding).blaming(&[Quantity::ListedNames])
    })
}

fn mean_of_mortgages(
    context: &Context,
    column: Column,
    rate: fn(&MortgageGrade) -> f64,
    [low, high]: [f64; 2],
) -> Option<Doubt> {
    let grades = &context.submission.mortgages;
    let weighted = |grade: &MortgageGrade| grade.exposure * rate(grade);
    let mean = sum(grades.iter().map(weighted)) / sum(grades.iter().map(|grade| grade.exposure));
    let heaviest = grades.iter().max_by(|a, b| weighted(a).total_cmp(&weighted(b)))?;
    (!(low * PERCENT..=high * PERCENT).contains(&mean)).then(|| {
        let finding = message::UnlikelyMortgages {
            column: Named(column),
            mean: Percent(mean),
            low: Percent(low * PERCENT),
            high: Percent(high * PERCENT),
        }
        .at(&heaviest.place);
        Doubt::new(finding)
    })
}
