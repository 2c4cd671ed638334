//! Each risk's change, split into its causes.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use super::moves::GapMoves;
use super::revaluing::{at_new_rates, market_on};
use crate::methods::numerics::sum;
use crate::model::{
    AddOn, Amounts, Charge, ChargeKey, Finding, Market, Part, Risk, Severity, Submission, is_same_figure,
};
use crate::rules::{Figures, Inputs, Workings, market_risk};

#[derive(Clone, Copy, Debug, PartialEq, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Cause {
    Rules,
    Market,
    Positions,
}

impl Cause {
    pub const ALL: [Self; 3] = [Self::Rules, Self::Market, Self::Positions];
}

/// Kronor for each cause. They add up to the change.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Causes([f64; 3]);

impl Causes {
    /// From the figures along the way: as it was, under today's rules, in today's market, and as it is.
    fn along(figures: [f64; 4]) -> Self {
        let mut reached = figures[0];
        let step_to = |next: f64| {
            // The same figure worked out again may differ in its last digits, which is no change.
            if is_same_figure(reached, next) { 0.0 } else { next - std::mem::replace(&mut reached, next) }
        };
        Self([figures[1], figures[2], figures[3]].map(step_to))
    }

    pub fn get(&self, cause: Cause) -> f64 {
        self.0[cause as usize]
    }

    pub fn sum(&self) -> f64 {
        sum(self.0)
    }
}

/// The previous reporting date's submission, and the amounts that it was given then.
pub(crate) struct Earlier<'a> {
    pub date: NaiveDate,
    pub submission: &'a Submission,
    pub amounts: &'a Amounts,
    pub market: Option<&'a Market>,
}

#[derive(Debug)]
pub(crate) struct Change {
    pub since: NaiveDate,
    pub earlier: Amounts,
    /// The risks that either date has.
    pub risks: BTreeMap<Risk, Causes>,
    /// The risks that today's rules cannot assess in the earlier submission, each with the error if there is one.
    pub unassessable: Vec<(Risk, Option<Finding>)>,
    /// Market risk's change in positions, part by part.
    pub parts: Vec<PartMove>,
    pub gap: Option<GapMoves>,
}

/// A charge for the earlier positions and for these, both under today's rules and market. `None` if it is not reported.
#[derive(Debug)]
pub(crate) struct PartMove {
    pub part: Part,
    pub before: Option<f64>,
    pub now: Option<f64>,
}

impl PartMove {
    fn between(old: &Charge, new: &AddOn) -> Vec<Self> {
        let moved = |part| Self {
            part,
            before: old.find(part).and_then(|it| it.amount),
            now: new.amount_of(ChargeKey::Part(part)),
        };
        Risk::Market.parts().map(moved).filter(|moved| moved.before.or(moved.now).is_some()).collect()
    }

    pub fn kronor(&self) -> f64 {
        self.now.unwrap_or(0.0) - self.before.unwrap_or(0.0)
    }
}

impl Change {
    pub fn total(&self) -> Causes {
        Causes(Cause::ALL.map(|cause| sum(self.risks.values().map(|causes| causes.get(cause)))))
    }

    /// The cause that has moved the total most, and the risk in which it has moved most that way. `None` if nothing has moved.
    pub fn largest_cause(&self) -> Option<(Cause, Risk)> {
        let total = self.total();
        let cause = Cause::ALL
            .into_iter()
            .max_by(|one, other| total.get(*one).abs().total_cmp(&total.get(*other).abs()))?;
        let that_way = |causes: &Causes| causes.get(cause) * total.get(cause).signum();
        let (risk, _) =
            self.risks.iter().max_by(|one, other| that_way(one.1).total_cmp(&that_way(other.1)))?;
        (total.get(cause) != 0.0).then_some((cause, *risk))
    }

    /// The part of market risk whose positions have moved most in the way that all positions have.
    pub fn largest_part(&self) -> Option<Part> {
        let that_way = |moved: &&PartMove| moved.kronor() * self.total().get(Cause::Positions).signum();
        Some(self.parts.iter().max_by(|one, other| that_way(one).total_cmp(&that_way(other)))?.part)
    }
}

/// `today` is what gave `figures`.
pub(crate) fn split(today: &Inputs, figures: &Figures, earlier: &Earlier) -> Change {
    let (date, days_back) = (earlier.date, today.parameters.checks.market_days_back);
    // Today's rules may need a currency that the earlier result did not use.
    let old_market = market_on(date, &[(earlier.market, date), (today.market, date)], days_back);
    let new_market = market_on(date, &[(today.market, today.date), (Some(&old_market), date)], days_back);
    let converted = at_new_rates(earlier.submission, date, &old_market, &new_market);
    let under_new_rules =
        Inputs { submission: earlier.submission, date, market: Some(&old_market), ..*today };
    let in_new_market = Inputs { submission: &converted, market: Some(&new_market), ..under_new_rules };

    let mut change = Change {
        since: date,
        earlier: earlier.amounts.clone(),
        risks: BTreeMap::new(),
        unassessable: Vec::new(),
        parts: Vec::new(),
        gap: None,
    };
    let amounts = figures.add_on.amounts();
    for risk in Risk::all() {
        let along = match (earlier.amounts.get(risk), amounts.get(risk)) {
            (None, None) => continue,
            (Some(then), Some(now)) => {
                match rayon::join(|| valued(risk, &under_new_rules), || valued(risk, &in_new_market)) {
                    (Ok((after_rules, _)), Ok((after_market, workings))) => {
                        if let Workings::Market(old) = workings {
                            change.parts = PartMove::between(&old.charge, &figures.add_on);
                            change.gap = GapMoves::between(&in_new_market, &old, figures);
                        }
                        [then, after_rules, after_market, now]
                    }
                    (Err(error), _) | (_, Err(error)) => {
                        change.unassessable.push((risk, error));
                        [then, now, now, now]
                    }
                }
            }
            (then, now) => [then, then, then, now].map(|amount| amount.unwrap_or(0.0)),
        };
        change.risks.insert(risk, Causes::along(along));
    }
    change
}

fn valued(risk: Risk, inputs: &Inputs) -> Result<(f64, Workings), Option<Finding>> {
    let mut context = inputs.context();
    let workings = match risk {
        Risk::Market => {
            market_risk::assess_briefly(&mut context, None).map(|risk| Workings::Market(Box::new(risk)))
        }
        _ => Workings::of(risk, &mut context),
    };
    let error = context.findings.sorted().into_iter().find(|finding| finding.severity() == Severity::Error);
    let amount =
        workings.as_ref().and_then(|workings| workings.charge().amount).filter(|amount| amount.is_finite());
    amount.zip(workings).filter(|_| error.is_none()).ok_or(error)
}
