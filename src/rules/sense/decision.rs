//! Checks that a decision is what the case handler meant.

use crate::language::{phrase, printable};
use crate::model::{
    Decision, Decisions, Finding, Kronor, Localised, Message, Percent, Terms, Words, message,
};
use crate::parameters::{DecisionLimits, PERCENT};

/// How a warning names the institution.
pub(crate) fn group_of(decision: &Decision) -> String {
    match &decision.name {
        Some(name) => format!("{} ({})", printable(name), decision.institution),
        None => decision.institution.clone(),
    }
}

/// Amounts that look like another unit than was meant. `rea` stands in if the submission states none.
pub(crate) fn unlikely_amounts(
    decision: &Decision,
    rea: Option<f64>,
    limits: &DecisionLimits,
) -> Vec<Finding> {
    let rea = decision.risk_exposure_amount.or(rea);
    let [low, high] = limits.amount_of_rea_percent.map(|percent| percent * PERCENT);
    let replaced = decision.replaced_amounts().map(|(risk, amount)| {
        (Words::of(|language| risk.name(language).to_owned()), amount, decision.assessed.get(risk))
    });
    let added = decision
        .additions
        .iter()
        .map(|addition| (Words::of(|_| addition.name.clone()), addition.amount, None));

    let mut doubts = Vec::new();
    for (item, amount, assessed) in replaced.chain(added).filter(|(_, amount, _)| *amount > 0.0) {
        let doubt = if let Some(assessed) =
            assessed.filter(|it| amount < limits.least_of_assessed_percent * PERCENT * it)
        {
            Words::of(|language| {
                language
                    .fill(phrase::unlikely_decided::BesideAssessed { assessed: &language.kronor(assessed) })
            })
        } else if let Some(rea) = rea.filter(|rea| !(low..=high).contains(&(amount / rea))) {
            Words::of(|language| {
                language.fill(phrase::unlikely_decided::BesideRea { rea: &language.kronor(rea) })
            })
        } else {
            continue;
        };
        doubts.push((item, Words::of(|language| Kronor(amount).text(language)), doubt));
    }
    let guidance = [
        (phrase::term::GUIDANCE, decision.terms.guidance),
        (phrase::term::LEVERAGE_GUIDANCE, decision.terms.leverage_guidance),
    ];
    for (item, percent) in guidance {
        if let Some(percent) =
            percent.filter(|percent| *percent > 0.0 && *percent < limits.least_guidance_percent)
        {
            doubts.push((
                Words::of(|language| item.text(language)),
                Words::of(|language| Percent(percent * PERCENT).text(language)),
                Words::of(|language| {
                    language.fill(phrase::unlikely_decided::AsFraction {
                        meant: &Percent(percent).text(language),
                    })
                }),
            ));
        }
    }
    let finding = |(item, value, doubt)| {
        message::UnlikelyDecidedAmount {
            number: decision.number,
            group: group_of(decision),
            item,
            value,
            doubt,
        }
        .finding()
    };
    doubts.into_iter().map(finding).collect()
}

fn overridden(overriding: &Decision, meant: &Decision) -> Option<Finding> {
    let is_overridden =
        overriding.reporting_date <= meant.reporting_date && overriding.effective > meant.effective;
    is_overridden.then(|| {
        let (earlier, later) = (overriding.number, meant.number);
        message::DecisionOverridden { group: group_of(meant), earlier, later, date: overriding.effective }
            .finding()
    })
}

/// The decisions made before a new one that would take over from it.
pub(crate) fn overriding(new: &Decision, all: &Decisions) -> Vec<Finding> {
    all.standing(new.level).filter_map(|earlier| overridden(earlier, new)).collect()
}

/// The decisions that were made after the one in force, and that it has taken over from all the same.
pub(crate) fn overridden_by(in_force: &Decision, all: &Decisions) -> Vec<Finding> {
    // To correct an old decision says nothing against those that have followed it.
    let first_made_as = |decision: &Decision| all.replaced_by(decision).last().unwrap_or(decision).number;
    let later = all.standing(in_force.level).filter(|other| first_made_as(other) > in_force.number);
    later.filter_map(|later| overridden(in_force, later)).collect()
}

pub(crate) fn older_figures(decision: &Decision, all: &Decisions) -> Option<Finding> {
    let newest = all.before(decision).max_by_key(|other| other.reporting_date)?;
    (newest.reporting_date > decision.reporting_date).then(|| {
        message::DecisionOlderFigures {
            number: decision.number,
            group: group_of(decision),
            date: decision.reporting_date,
            other: newest.number,
            other_date: newest.reporting_date,
        }
        .finding()
    })
}

/// What the decision in force has and the new one is silent on. The terms are those that the case handler chose for each.
pub(crate) fn dropped_terms(
    new: &Decision,
    new_terms: Terms,
    old: &Decision,
    old_terms: Terms,
) -> Option<Finding> {
    let additions: Vec<_> =
        old.additions.iter().filter(|it| it.amount > 0.0 && new.addition(&it.name).is_none()).collect();
    let mut terms = Vec::new();
    for ((name, old), (_, new)) in old_terms.named().into_iter().zip(new_terms.named()) {
        terms.extend(old.filter(|percent| *percent > 0.0 && new.is_none()).map(|percent| (name, percent)));
    }
    if additions.is_empty() && terms.is_empty() {
        return None;
    }
    let dropped = Words::of(|language| {
        let additions = additions.iter().map(|it| format!("{} {}", it.name, language.kronor(it.amount)));
        let terms = terms.iter().map(|(name, percent)| {
            format!("{} {}", name.text(language), Percent(percent * PERCENT).text(language))
        });
        additions.chain(terms).collect::<Vec<_>>().join("; ")
    });
    Some(message::DecisionDropsTerms { number: new.number, other: old.number, dropped }.finding())
}
