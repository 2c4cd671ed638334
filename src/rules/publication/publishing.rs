//! Puts a publication together, with all that its publisher should know.

use chrono::NaiveDate;

use super::figures::{Group, Publication, Restatement};
use super::groups::{EARLIER_QUARTERS, PublicationRefusal, Sources};
use super::left_out::Selection;
use super::naming::Name;
use super::published::{PastEdition, Published, in_percent};
use crate::language::phrase;
use crate::methods::capital_stack::Capital;
use crate::model::{
    ChangeSinceDecision, Decision, Dossier, Finding, Findings, Message, Percent, Quarter, QuarterlyFigures,
    Words, message,
};
use crate::parameters::Parameters;
use crate::rules::sense::decision::{self, group_of};
use crate::rules::sense::quarterly;

/// What the publisher has asked for, beside the quarter.
pub(crate) struct Choices {
    /// Without it, a quarter that is published again keeps its comment. An empty one removes it.
    pub comment: Option<String>,
    /// A quarter that is published again gets today's names.
    pub is_renamed: bool,
    pub today: NaiveDate,
}

pub(crate) fn publish(
    sources: &Sources,
    quarter: Quarter,
    published: &Published,
    choices: &Choices,
) -> Result<Publication, PublicationRefusal> {
    let parameters = sources.parameters.on(quarter.last_day())?;
    let rows = sources.rows_to_show(quarter, &parameters)?;
    let undecided = rows.iter().filter(|row| sources.decision_for(row).is_none());
    let institutions: Vec<String> = undecided.map(|row| row.institution.clone()).collect();
    if !institutions.is_empty() {
        return Err(PublicationRefusal::Undecided { quarter, institutions });
    }

    let last = published.public(quarter).map(|edition| edition.shown);
    let mut groups = Vec::new();
    let mut warnings =
        quarterly::fractions_among(&sources.rows.of(quarter), |row| sources.called(row), &parameters.sense);
    if choices.today < quarter.last_day() {
        warnings.push(
            message::QuarterNotEnded { quarter: quarter.to_string(), date: quarter.last_day() }.finding(),
        );
    }
    for row in &rows {
        let Some((dossier, decision)) = sources.dossier(row).zip(sources.decision_for(row)) else { continue };
        let Name { name, finding } = sources.name_of(row, decision, last.filter(|_| !choices.is_renamed));
        // The warnings too call it by the name that is published.
        let decision = &Decision { name, ..decision.clone() };
        let group = sources.group(row, decision, published, &parameters)?;
        warnings.extend(finding);
        warnings.extend(about_figures(sources, row, decision, &parameters)?);
        warnings.extend(about_decision(dossier, row, decision, &parameters));
        warnings.extend(about_restatements(&group, decision));
        warnings.extend(shortfall(&group, decision));
        let total = group.stack(Capital::Total).map(|stack| stack.requirement().share);
        warnings.extend(
            total.and_then(|total| quarterly::filed_differs(row, total, decision, &parameters.sense)),
        );
        groups.push(group);
    }
    let selection = Selection { sources, quarter, shown: &rows, parameters: &parameters };
    warnings.extend(selection.warnings(published));

    let is_used = |key: &str| key.starts_with("publication.") || key == "mortgage_floor.floor_percent";
    let in_force = sources.parameters.in_force(quarter.last_day());
    let overrides = in_force.iter().filter(|known| known.is_overridden && is_used(&known.key));
    let comment = choices.comment.clone().or_else(|| last?.comment.clone());
    let mut publication = Publication {
        quarter,
        groups,
        is_chosen: selection.is_chosen(),
        is_corrected: false,
        comment: comment.filter(|comment| !comment.is_empty()),
        is_invented: false,
        overrides: overrides.map(ToString::to_string).collect(),
        parameters,
        findings: warnings.into_iter().collect::<Findings>(),
    };
    hold_against(published, &mut publication, choices);
    Ok(publication)
}

/// Marks a correction, and warns of what the publication would contradict.
fn hold_against(published: &Published, publication: &mut Publication, choices: &Choices) {
    let (quarter, shown) = (publication.quarter, &publication.shown());
    let new = PastEdition { quarter, is_public: true, shown };
    publication.is_corrected = published.is_corrected_by(&new);

    let mut warnings = published.about_later_quarters(&new);
    let earliest = (0..EARLIER_QUARTERS).fold(quarter, |quarter, _| quarter.previous());
    for old in published.all_public().filter(|old| (earliest..quarter).contains(&old.quarter)) {
        if old.shown.groups.is_empty() {
            warnings.push(message::PublishedUnreadable { quarter: old.quarter.to_string() }.finding());
        }
    }
    let has_changed =
        published.public(quarter).is_some_and(|old| !old.shown.differences(shown, quarter).is_empty());
    if has_changed && choices.comment.is_none() && publication.comment.is_some() {
        warnings.push(message::CommentKept.finding());
    }
    warnings.into_iter().for_each(|warning| publication.findings.push(warning));
}

fn about_figures(
    sources: &Sources,
    row: &QuarterlyFigures,
    decision: &Decision,
    parameters: &Parameters,
) -> Result<Vec<Finding>, PublicationRefusal> {
    let group = &group_of(decision);
    let mut warnings = quarterly::warnings(row, decision, &parameters.sense);
    let previous = sources.rows.get(&row.institution, row.quarter.previous());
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
        message::HistoryRestated {
            group: group_of(decision),
            quarter: restated.quarter.to_string(),
            requirement: restated.capital.requirement_name(),
            published: Words::of(|language| language.percent(restated.published, restated.decimals)),
            now: restated.now.map_or(phrase::publication::NO_DECISION.into(), in_percent),
        }
        .finding()
    };
    by_quarter.filter_map(|all| all.iter().find(|restated| restated.is_new)).map(warning).collect()
}
