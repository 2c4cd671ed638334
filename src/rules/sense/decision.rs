//! Checks that a decision is what the case handler meant.

use crate::language::{Language, phrase, printable};
use crate::model::{
    Addition, ChargeKey, Decision, DecisionTerm, Decisions, Finding, Kronor, Localised, Message, Omitted,
    Percent, Risk, Terms, Words, message,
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
    let replaced = decision.replaced_amounts().map(|(key, amount)| {
        (Words::of(|language| key.name(language).to_owned()), amount, decision.assessed_amount(key))
    });
    let added = decision
        .additions
        .iter()
        .map(|addition| (Words::of(|_| addition.name.clone()), addition.amount, None));

    let is_far_above = |amount: f64, assessed: f64| {
        let is_large = rea.is_some_and(|rea| amount > limits.large_of_rea_percent * PERCENT * rea);
        is_large && assessed > 0.0 && amount > limits.most_times_assessed * assessed
    };
    let is_out_of_scale = |amount: f64, rea: f64, has_no_assessed: bool| {
        let is_large_addition = has_no_assessed
            && amount > limits.large_addition_of_rea_percent * PERCENT * rea
            && decision.assessed.total().is_none_or(|assessed| amount > assessed);
        is_large_addition || !(low..=high).contains(&(amount / rea))
    };
    let mut doubts = Vec::new();
    for (item, amount, assessed) in replaced.chain(added).filter(|(_, amount, _)| *amount > 0.0) {
        let doubt = if let Some(assessed) = assessed.filter(|it| {
            amount < limits.least_of_assessed_percent * PERCENT * it || is_far_above(amount, *it)
        }) {
            Words::of(|language| {
                language
                    .fill(phrase::unlikely_decided::BesideAssessed { assessed: &language.kronor(assessed) })
            })
        } else if let Some(rea) = rea.filter(|rea| is_out_of_scale(amount, *rea, assessed.is_none())) {
            Words::of(|language| {
                language.fill(phrase::unlikely_decided::BesideRea { rea: &language.kronor(rea) })
            })
        } else {
            continue;
        };
        doubts.push((item, Words::of(|language| Kronor(amount).text(language)), doubt));
    }
    let terms = &decision.terms;
    let percentages = [
        (phrase::term::GUIDANCE, terms.guidance, limits.most_guidance_percent),
        (phrase::term::LEVERAGE_GUIDANCE, terms.leverage_guidance, limits.most_guidance_percent),
        (
            phrase::term::LEVERAGE_REQUIREMENT,
            terms.leverage_requirement,
            limits.most_leverage_requirement_percent,
        ),
    ];
    for (item, percent, most) in percentages {
        let Some(percent) =
            percent.filter(|it| *it > 0.0 && !(limits.least_guidance_percent..most).contains(it))
        else {
            continue;
        };
        let doubt = Words::of(|language| {
            if percent < most {
                language
                    .fill(phrase::unlikely_decided::AsFraction { meant: &Percent(percent).text(language) })
            } else {
                language.text(phrase::unlikely_decided::TOO_HIGH).to_owned()
            }
        });
        doubts.push((
            Words::of(|language| item.text(language)),
            Words::of(|language| Percent(percent * PERCENT).text(language)),
            doubt,
        ));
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
    doubts.into_iter().map(finding).chain(risks_added_again(decision)).collect()
}

fn risks_added_again(decision: &Decision) -> impl Iterator<Item = Finding> {
    let is_called = |risk: Risk, addition: &Addition| {
        let names = Language::ALL.map(|language| {
            [risk.name(language), language.text(risk.names().title), language.text(risk.names().column)]
        });
        names.into_iter().flatten().chain([risk.key()]).any(|name| addition.is_named(name))
    };
    decision.additions.iter().filter_map(move |addition| {
        let risk = Risk::all().find(|risk| {
            is_called(*risk, addition) && decision.decided.get(*risk).is_some_and(|kronor| kronor > 0.0)
        })?;
        let (number, group) = (decision.number, group_of(decision));
        Some(
            message::RiskAddedAgain { number, group, name: &addition.name, risk: risk.names().full }
                .finding(),
        )
    })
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

pub(crate) fn rejected_since(decision: &Decision, later: u32) -> Finding {
    message::DecidedWorkbookRejected { number: decision.number, group: group_of(decision), later }.finding()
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

/// What the case handler gave for a new decision.
pub(crate) struct Stated<'a> {
    pub amounts: &'a [ChargeKey],
    pub terms: Terms,
    /// Which reliefs to do without, if only that there are none.
    pub has_chosen_reliefs: bool,
    /// New figures call for a new judgement of each amount. The same workbook does not, even on other rates.
    pub is_on_same_workbook: bool,
}

/// What the decision in force has and the new one is silent on.
pub(crate) fn dropped_terms(
    new: &Decision,
    stated: &Stated,
    old: &Decision,
    old_terms: Terms,
) -> Option<Finding> {
    let additions: Vec<_> =
        old.additions.iter().filter(|it| it.amount > 0.0 && new.addition(&it.name).is_none()).collect();
    let mut terms = Vec::new();
    for term in DecisionTerm::all().filter(|term| stated.terms.get(*term).is_none()) {
        terms.extend(
            old_terms
                .get(term)
                .filter(|percent| *percent > 0.0)
                .map(|percent| (term.definition().name, percent)),
        );
    }
    let is_stated = |key: ChargeKey| stated.amounts.iter().any(|it| it.overlaps(key));
    let amounts: Vec<(ChargeKey, f64)> =
        old.replaced_amounts().filter(|(key, _)| stated.is_on_same_workbook && !is_stated(*key)).collect();
    let is_used_again =
        |relief: &&Omitted| new.reliefs.iter().any(|claim| Omitted::of(claim.relief) == **relief);
    let reliefs: Vec<&Omitted> =
        old.without.iter().filter(is_used_again).filter(|_| !stated.has_chosen_reliefs).collect();
    if additions.is_empty() && terms.is_empty() && amounts.is_empty() && reliefs.is_empty() {
        return None;
    }
    let dropped = Words::of(|language| {
        let additions = additions.iter().map(|it| format!("{} {}", it.name, language.kronor(it.amount)));
        let terms = terms.iter().map(|(name, percent)| {
            format!("{} {}", name.text(language), Percent(percent * PERCENT).text(language))
        });
        let amounts = amounts
            .iter()
            .map(|(risk, kronor)| format!("{} {}", risk.name(language), language.kronor(*kronor)));
        let reliefs = reliefs
            .iter()
            .map(|it| language.fill(phrase::review::Without { relief: language.text(it.name()) }));
        amounts.chain(reliefs).chain(additions).chain(terms).collect::<Vec<_>>().join("; ")
    });
    Some(message::DecisionDropsTerms { number: new.number, other: old.number, dropped }.finding())
}
