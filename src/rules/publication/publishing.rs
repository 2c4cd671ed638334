//! Puts a publication together, with all that its publisher should know.

use super::figures::{Group, Publication, Published, Restatement};
use super::groups::{PublicationRefusal, Sources};
use crate::language::phrase;
use crate::methods::capital_stack::Capital;
use crate::model::{
    ChangeSinceDecision, Decision, Dossier, Finding, Findings, Level, Message, Percent, Quarter,
    QuarterlyFigures, Words, institution_key, message,
};
use crate::parameters::Parameters;
use crate::rules::sense::decision::{self, group_of};
use crate::rules::sense::quarterly;

pub(crate) fn publish(
    sources: &Sources,
    quarter: Quarter,
    published: &Published,
) -> Result<Publication, PublicationRefusal> {
    let parameters = sources.parameters.on(quarter.last_day())?;
    let rows = sources.rows_to_show(quarter, &parameters)?;
    let undecided = rows.iter().filter(|row| sources.decision_for(row).is_none());
    let institutions: Vec<String> = undecided.map(|row| row.institution.clone()).collect();
    if !institutions.is_empty() {
        return Err(PublicationRefusal::Undecided { quarter, institutions });
    }

    let mut groups = Vec::new();
    let mut warnings = quarterly::columns_of_fractions(&sources.rows_of(quarter), &parameters.sense);
    for row in &rows {
        let Some((dossier, decision)) = sources.dossier(row).zip(sources.decision_for(row)) else { continue };
        let group = sources.group(row, decision, published, &parameters)?;
        warnings.extend(about_name(sources, row, decision));
        // The warnings call it by the name that is published.
        let decision = &Decision { name: group.name.clone(), ..decision.clone() };
        warnings.extend(about_figures(sources, row, decision, &parameters)?);
        warnings.extend(about_decision(dossier, row, decision, &parameters));
        warnings.extend(about_restatements(&group, decision));
        warnings.extend(shortfall(&group, decision));
        groups.push(group);
    }
    let is_chosen = rows.iter().any(|row| row.is_published.is_some());
    if rows.len() < parameters.publication.groups && !is_chosen {
        warnings
            .push(message::FewGroups { count: rows.len(), limit: parameters.publication.groups }.finding());
    }
    warnings.extend(about_those_left_out(sources, quarter, &rows, &parameters));
    for quarter in &published.unreadable {
        warnings.push(message::PublishedUnreadable { quarter: quarter.to_string() }.finding());
    }

    let is_used = |key: &str| key.starts_with("publication.") || key == "mortgage_floor.floor_percent";
    let in_force = sources.parameters.in_force(quarter.last_day());
    let overrides = in_force.iter().filter(|known| known.is_overridden && is_used(&known.key));
    Ok(Publication {
        quarter,
        groups,
        is_chosen,
        is_corrected: false,
        overrides: overrides.map(ToString::to_string).collect(),
        parameters,
        findings: warnings.into_iter().collect::<Findings>(),
    })
}

fn about_figures(
    sources: &Sources,
    row: &QuarterlyFigures,
    decision: &Decision,
    parameters: &Parameters,
) -> Result<Vec<Finding>, PublicationRefusal> {
    let group = &group_of(decision);
    let mut warnings = quarterly::warnings(row, decision, &parameters.sense);
    let previous = sources.row(&institution_key(&row.institution), row.quarter.previous());
    if let Some(previous) = previous.filter(|previous| sources.is_solo(previous) == sources.is_solo(row)) {
        warnings.extend(quarterly::leap(row, previous, decision, &parameters.sense));
    }
    let kept = sources.parameters_of(decision, parameters)?;
    if kept != sources.parameters_given(decision, parameters)? {
        warnings.push(message::DecisionKeepsParameters { number: decision.number, group }.finding());
    }
    if parameters.publication.regime_has_changed {
        if kept.is_decided_in_percent && decision.risk_exposure_amount.is_none() {
            warnings.push(message::DecisionInKronor { group }.finding());
        }
        if row.systemic_pillar2.is_some_and(|share| share > 0.0) {
            warnings.push(message::SystemicNotCounted { group }.finding());
        }
        if row.major_bank && row.osii_buffer.is_none() {
            warnings.push(message::NoOsiiBuffer { group }.finding());
        }
    }
    Ok(warnings)
}

fn about_decision(
    dossier: &Dossier,
    row: &QuarterlyFigures,
    decision: &Decision,
    parameters: &Parameters,
) -> Vec<Finding> {
    let group = &group_of(decision);
    let mut warnings = decision::overridden_by(decision, &dossier.decisions);
    warnings.extend(decision::older_figures(decision, &dossier.decisions));
    warnings.extend(decision::unlikely_amounts(decision, Some(row.rea), &parameters.sense.decision));
    warnings.extend(dossier.changes.get(&decision.number).map(|change| match *change {
        ChangeSinceDecision::Recalculated => message::DecisionRecalculated { group }.finding(),
        ChangeSinceDecision::Rejected(later) => decision::rejected_since(decision, later),
        ChangeSinceDecision::Outdated(later) => {
            let Decision { number, version, reporting_date: date, .. } = *decision;
            message::DecisionOutdated { number, group, version, date, later }.finding()
        }
    }));
    warnings.extend(decision.is_overridden.then(|| message::DecidedOnOverrides { group }.finding()));
    warnings.extend(
        dossier.lost_decisions.iter().map(|&number| message::DecisionLost { number, group }.finding()),
    );
    warnings.extend(
        dossier.unreadable.iter().map(|cause| {
            message::VersionsUnreadable { group, cause: Words::of(|_| cause.clone()) }.finding()
        }),
    );
    warnings
}

fn about_name(sources: &Sources, row: &QuarterlyFigures, decision: &Decision) -> Option<Finding> {
    let (new, old) = sources.new_name(row, decision).zip(decision.name.as_ref())?;
    Some(if sources.is_name_of_another(row, new) {
        message::NameOfAnother { group: group_of(decision), name: new }.finding()
    } else {
        message::GroupRenamed { group: new, name: old }.finding()
    })
}

/// A breach is rare, and must never be made public by a slip.
fn shortfall(group: &Group, decision: &Decision) -> Option<Finding> {
    Capital::ALL.into_iter().find_map(|capital| {
        let stack = group.stack(capital)?;
        let (held, required) = (stack.held()?.share, stack.requirement().share);
        (held < required).then(|| {
            let (held, required) = (Percent(held), Percent(required));
            message::UnlikelyShortfall {
                group: group_of(decision),
                requirement: capital.requirement_name(),
                held,
                required,
            }
            .finding()
        })
    })
}

/// One for each quarter, since all of its requirements move together.
fn about_restatements(group: &Group, decision: &Decision) -> Vec<Finding> {
    let by_quarter = group.restatements.chunk_by(|one, other| one.quarter == other.quarter);
    let warning = |restated: &Restatement| {
        let shown = |share: Option<f64>| {
            Words::of(|language| match share {
                Some(share) => language.percent(share, 2),
                None => language.text(phrase::publication::NO_DECISION).to_owned(),
            })
        };
        message::HistoryRestated {
            group: group_of(decision),
            quarter: restated.quarter.to_string(),
            requirement: restated.capital.requirement_name(),
            published: shown(Some(restated.published)),
            now: shown(restated.now),
        }
        .finding()
    };
    by_quarter.filter_map(<[_]>::first).map(warning).collect()
}

fn about_those_left_out(
    sources: &Sources,
    quarter: Quarter,
    shown: &[&QuarterlyFigures],
    parameters: &Parameters,
) -> Vec<Finding> {
    let mut warnings = Vec::new();
    // One that had a row last quarter is the likeliest to have been forgotten, so it comes first.
    let mut dossiers = Vec::from_iter(sources.dossiers);
    dossiers.sort_by_key(|(key, _)| sources.row(key, quarter.previous()).is_none());
    for (key, dossier) in dossiers {
        if sources.row(key, quarter).is_none()
            && dossier.decisions.in_force(Level::Group, quarter.last_day()).is_some()
        {
            warnings.push(message::NoQuarterlyFigures { value: key.as_str() }.finding());
        }
    }
    let has_room = shown.len() < parameters.publication.groups;
    let least_assets = shown.last().filter(|_| !has_room).map_or(0.0, |smallest| smallest.total_assets);
    for row in sources.rows_of(quarter) {
        let would_be_shown = row.is_published.unwrap_or(row.total_assets >= least_assets);
        let first_group_date = sources.dossier(row).and_then(|dossier| dossier.first_group_date);
        let has_filed_as_group = first_group_date.is_some_and(|date| date <= quarter.last_day());
        if would_be_shown && has_filed_as_group && row.level.is_none() && sources.is_solo(row) {
            warnings.push(message::GroupUndecided { value: &row.institution }.finding());
        }
    }
    warnings
}
