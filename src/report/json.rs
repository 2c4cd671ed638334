//! The JSON results. Keys are only ever added. Amounts are kronor, unrounded.

use std::collections::BTreeMap;

use serde_json::{Map, Value, json};

use crate::FORMAT;
use crate::assessment::Assessment;
use crate::journal::Head;
use crate::language::Language;
use crate::methods::capital_stack::{Capital, Layer, Portion, Stack};
use crate::methods::outlier_test::{OutlierTest, PARALLEL};
use crate::model::{BadRows, Finding, Severity, UnknownWord};
use crate::model::{
    Charge, ChargeKey, Findings, MarketRow, Proposal, Reconciled, Risk, Snapshot, Term, is_same_figure,
};
use crate::parameters::InForce;
use crate::rules::calibration::Calibration;
use crate::rules::change::{Cause, Causes, Change};
use crate::rules::irrbb::OwnFigure;
use crate::rules::market_risk::{Gap, MarketRisk};
use crate::rules::pension::{Detail, PensionRisk};
use crate::rules::publication::{Group, Publication};
use crate::rules::{Figures, Workings};

/// What stands under this key also depends on the previous date, and so is no figure of the submission itself.
const CHANGE: &str = "change";

/// Drops every null, since what was not reported is absent, and turns −0 into 0.
fn tidy(value: Value) -> Value {
    match value {
        Value::Object(fields) => fields
            .into_iter()
            .filter(|(_, value)| !value.is_null())
            .map(|(key, value)| (key, tidy(value)))
            .collect(),
        Value::Array(items) => items.into_iter().map(tidy).collect(),
        Value::Number(number) if number.is_f64() && number.as_f64() == Some(0.0) => json!(0.0),
        other => other,
    }
}

fn object<K: Into<String>, V: Into<Value>>(fields: impl IntoIterator<Item = (K, V)>) -> Value {
    Value::Object(fields.into_iter().map(|(key, value)| (key.into(), value.into())).collect::<Map<_, _>>())
}

pub(super) fn joined(parts: impl IntoIterator<Item = Value>) -> Value {
    object(
        parts
            .into_iter()
            .filter_map(|part| if let Value::Object(fields) = part { Some(fields) } else { None })
            .flatten(),
    )
}

fn findings(findings: &Findings, language: Language) -> Value {
    findings.sorted().iter().map(|one| finding(one, language)).collect()
}

fn finding(finding: &Finding, language: Language) -> Value {
    let severity = finding.severity().key();
    let message = finding.message(language) + &finding.hint_for_commands(language);
    let always = json!({
        "severity": severity, "code": finding.code(), "sheet": finding.sheet(), "cell": finding.cell(), "message": message,
    });
    joined([always, tidy(json!({"explanation": finding.explanation()}))])
}

pub(crate) fn submission(assessment: &Assessment, language: Language) -> Value {
    joined([
        verdict(assessment, language),
        assessment.figures.as_ref().map(|all| tidy(figures(assessment, all))).unwrap_or_default(),
    ])
}

/// Whether the assessment gives every number that a stored [`submission`] has among its figures.
pub(crate) fn has_figures_of(assessment: &Assessment, stored: &Value) -> bool {
    fn holds(fresh: &Value, stored: &Value) -> bool {
        match stored {
            Value::Object(fields) => {
                fields.iter().all(|(key, stored)| key == CHANGE || holds(&fresh[key], stored))
            }
            Value::Array(items) => {
                items.iter().enumerate().all(|(index, stored)| holds(&fresh[index], stored))
            }
            Value::Number(number) => {
                fresh.as_f64().zip(number.as_f64()).is_some_and(|(a, b)| is_same_figure(a, b))
            }
            _ => true,
        }
    }
    holds(&submission(assessment, Language::English), stored)
}

/// The submission without its figures.
fn verdict(assessment: &Assessment, language: Language) -> Value {
    let head = json!({
        "format": FORMAT,
        "status": if assessment.is_accepted() { "accepted" } else { "rejected" },
        "file": assessment.file_name(),
        "institution": {"name": assessment.institution_name(), "id": assessment.institution_number()},
        "date": assessment.date(),
        "compared_with": assessment.review.as_ref().and_then(|review| review.earlier_date),
    });
    // A finding always has all five keys, with null where it has no sheet or cell.
    joined([tidy(head), json!({"findings": findings(&assessment.findings, language)})])
}

fn figures(assessment: &Assessment, figures: &Figures) -> Value {
    let amounts = figures.add_on.amounts();
    let risks = figures.workings.iter().map(|(risk, workings)| {
        let fields = match workings {
            Workings::Market(market) => market_risk(market),
            Workings::Concentration(_) => parts_and_total(&workings.charge()),
            Workings::Pension(pension) => pension_risk(pension),
        };
        (risk.key(), fields)
    });
    let rest = json!({
        "total": amounts.total(),
        "not_reported": amounts.not_reported().into_iter().map(Risk::key).collect::<Vec<_>>(),
        "mortgage_floor": figures.mortgage_floor.as_ref().map(|floor| {
            json!({"risk_weight": floor.risk_weight, "floor": floor.floor, "extra_rea": floor.extra_rea})
        }),
        "traffic_light": figures.traffic_light.as_ref().map(|light| {
            let parts = object(light.requirement.parts().iter().map(|part| (<&str>::from(part.factor), part.amount)));
            joined([parts, json!({"requirement": light.requirement.amount, "ratio": light.ratio, "red": light.is_red()})])
        }),
        CHANGE: assessment.change.as_ref().map(change),
        "what_if": assessment.what_if.as_ref().map(|what_if| {
            json!({"total": what_if.add_on.total(), "market_risk": market_risk(&what_if.market_risk), "contracts": what_if.contracts})
        }),
        "readings": object(figures.readings.iter().map(|reading| (reading.key(), <&str>::from(reading.mark())))),
        "overrides": object(assessment.provenance.overrides().map(|parameter| (parameter.key.as_str(), json!(parameter.value)))),
    });
    joined([object(risks), rest])
}

fn change(change: &Change) -> Value {
    let by_cause = |causes: &Causes| object(Cause::ALL.map(|cause| (<&str>::from(cause), causes.get(cause))));
    joined([
        json!({"since": change.since, "total": by_cause(&change.total())}),
        object(change.risks.iter().map(|(risk, causes)| (risk.key(), by_cause(causes)))),
    ])
}

fn parts_and_total(charge: &Charge) -> Value {
    object(charge.parts.iter().map(|part| (part.key.as_str(), part.amount)).chain([("total", charge.amount)]))
}

fn market_risk(risk: &MarketRisk) -> Value {
    let reliefs = risk.reliefs.iter().map(|relief| {
        (
            <&str>::from(relief.field),
            json!({"with": relief.with, "without": relief.without, "saved": relief.saved()}),
        )
    });
    let by_method = risk
        .comparison
        .iter()
        .map(|(method, charge)| (method.year(), charge.as_ref().map(|charge| charge.amount)));
    joined([
        json!({"method": risk.method, "gap_without_floor": risk.gap_without_floor, "gap_at_exact_dates": risk.gap_at_exact_dates}),
        risk.gap.as_ref().map(gap).unwrap_or_default(),
        parts_and_total(&risk.charge),
        json!({
            "not_reported": risk.charge.parts_not_reported().map(ChargeKey::as_str).collect::<Vec<_>>(),
            "outlier_test_at_exact_dates": risk.outlier_test_at_exact_dates.as_ref().map(outlier_test),
            "reliefs": object(reliefs),
            "by_method": object(by_method),
        }),
    ])
}

fn gap(gap: &Gap) -> Value {
    let scenarios = gap.rate_scenarios.iter().map(|&scenario| {
        let by_currency =
            object(gap.books.iter().map(|book| (book.currency.code(), book.outcomes[scenario])));
        (scenario.key(), json!({"total": gap.total(scenario), "by_currency": by_currency}))
    });
    let at_once = gap.outliers.earnings_with_deposits_at_once.as_ref();
    json!({
        "basis": <&str>::from(gap.basis),
        "scenarios": object(scenarios),
        "worst_scenario": gap.worst.scenario.key(),
        "outlier_test": gap.outliers.value.as_ref().map(outlier_test),
        "earnings_test": gap.outliers.earnings.as_ref().map(|test| joined([
            object(PARALLEL.map(|scenario| (scenario.key(), test.outcomes[scenario]))),
            outlier_test(test),
            json!({"loss_with_deposits_at_once": at_once.map(|test| test.loss)}),
        ])),
    })
}

fn outlier_test(test: &OutlierTest) -> Value {
    json!({
        "scenario": test.scenario.key(),
        "loss": test.loss,
        "share_of_tier_one": test.share_of_tier_one,
        "outlier": test.is_outlier(),
    })
}

fn pension_risk(risk: &PensionRisk) -> Value {
    let foundations: Option<Vec<Value>> = match &risk.detail {
        Detail::Pooled(_) => None,
        Detail::Foundations(foundations) => Some(
            foundations
                .iter()
                .map(|foundation| {
                    json!({
                        "name": foundation.name,
                        "route": <&str>::from(&foundation.route),
                        "requirement": foundation.requirement,
                        "capital_base": foundation.capital_base(),
                        "total": foundation.shortfall(),
                    })
                })
                .collect(),
        ),
    };
    json!({
        "method": risk.method(),
        "requirement": risk.requirement,
        "capital_base": risk.capital_base,
        "total": risk.total,
        "foundations": foundations,
    })
}

/// As a decision, but with `proposal` in place of `number`, and with no `effective` unless one is proposed.
pub(crate) fn proposal(proposal: &Proposal) -> Value {
    let mut fields = json!(proposal.decision);
    if let Some(fields) = fields.as_object_mut() {
        fields.shift_remove("number");
    }
    fields["proposal"] = json!(proposal.number);
    fields["proposed_by"] = json!(proposal.decision.made_by);
    fields["reply_by"] = json!(proposal.reply_by);
    fields["effective"] = json!(proposal.has_effective_date.then_some(proposal.decision.effective));
    fields
}

/// A reporter's risks and parts at each of its later dates.
pub(crate) fn later_dates(later: &[(chrono::NaiveDate, Snapshot)]) -> Value {
    later
        .iter()
        .map(|(date, figures)| json!({"date": date, "risks": figures.amounts, "parts": figures.parts()}))
        .collect()
}

/// The other way, for a folder that is adopted.
pub(crate) fn proposal_in(mut fields: Value) -> serde_json::Result<Proposal> {
    let has_effective_date = !fields["effective"].is_null();
    let (number, reply_by) =
        (serde_json::from_value(fields["proposal"].clone())?, fields["reply_by"].clone());
    if !has_effective_date {
        fields["effective"] = json!(fields["made_at"].as_str().and_then(|at| at.get(..10)));
    }
    (fields["number"], fields["proposal"], fields["proposed_by"]) = (json!(0), Value::Null, Value::Null);
    Ok(Proposal {
        number,
        reply_by: serde_json::from_value(reply_by)?,
        has_effective_date,
        decision: serde_json::from_value(fields)?,
    })
}

pub(crate) fn with_findings(fields: Value, about_it: &Findings, language: Language) -> Value {
    joined([fields, json!({"findings": findings(about_it, language)})])
}

/// With the checksum of the journal's last entry.
pub(crate) fn entered(fields: Value, head: &Head) -> Value {
    joined([fields, json!({"head": head.checksum})])
}

pub(crate) fn calibration(calibration: &Calibration, language: Language) -> Value {
    let moves = || calibration.moves.iter().map(|found| (found.currency.code(), found));
    json!({
        "by_currency": object(moves().map(|(code, found)| (code, found.change.size_bp()))),
        "stress_bp": calibration.stress_bp,
        "dates": object(moves().map(|(code, found)| (code, json!({"from": found.change.from.date, "to": found.change.to.date})))),
        "findings": findings(&calibration.findings, language),
    })
}

pub(crate) fn publication(publication: &Publication, language: Language) -> Value {
    let group = |group: &Group| {
        let percent = |capital, part: &dyn Fn(&Stack) -> Option<Portion>| {
            group.stack(capital).map(|stack| part(stack).map_or(0.0, |portion| 100.0 * portion.share))
        };
        let layer = |layer| percent(Capital::Total, &|stack| stack.layer(layer));
        let requirement = |capital| percent(capital, &|stack| Some(stack.requirement()));
        let guidance = |capital| percent(capital, &|stack| Some(stack.guidance()));
        tidy(joined([
            json!({"id": group.id, "name": super::publication::name_of(group, language)}),
            object(Risk::all().map(|risk| (risk.key(), layer(Layer::Risk(risk))))),
            json!({
                "other": layer(Layer::OtherRisks),
                "mortgage_floor": layer(Layer::MortgageFloor),
                "total_requirement": requirement(Capital::Total),
                "cet1_requirement": requirement(Capital::Cet1),
                "tier1_requirement": requirement(Capital::Tier1),
                "guidance": guidance(Capital::Tier1),
                "leverage_requirement": requirement(Capital::Leverage),
                "leverage_guidance": guidance(Capital::Leverage),
                "headroom": group.headroom.map(|headroom| 100.0 * headroom.margin.share),
                "binding": group.headroom.map(|headroom| headroom.binding),
                "change": group.change(Capital::Total).map(|share| 100.0 * share),
            }),
        ]))
    };
    json!({
        "quarter": publication.quarter.to_string(),
        "groups": publication.groups.iter().map(group).collect::<Vec<_>>(),
        "findings": findings(&publication.findings, language),
    })
}

/// Each bad row is a finding of its own, and `faults` groups them.
pub(crate) fn filled(
    list: &Findings,
    bad_rows: &BadRows,
    reconciliation: &[Reconciled],
    unknown_words: &[UnknownWord],
    language: Language,
) -> Value {
    let rows = bad_rows.rows().iter().map(|row| {
        joined([
            finding(&row.finding(), language),
            json!({"file": &*row.file, "line": row.line, "id": row.id}),
        ])
    });
    let others = list.sorted().into_iter().filter(|it| !it.is_for_rows() || it.severity() != Severity::Error);
    let faults =
        bad_rows.by_fault().map(|(fault, rows)| joined([finding(&fault, language), json!({"rows": rows})]));
    let word = |it: &UnknownWord| json!({"table": it.group, "word": it.word, "column": it.column, "samples": it.samples});
    let line = |line: &Reconciled| {
        json!({
            "currency": line.currency.code(),
            "item": line.item.key(),
            "contracts": line.listed.contracts,
            "listed": line.listed.nominal,
            "non_performing": line.listed.non_performing,
            "starting_later": line.listed.starting_later,
            "left_out": line.listed.left_out,
            "in_workbook": line.in_workbook,
        })
    };
    json!({
        "format": FORMAT,
        "status": if list.has_errors() { "rejected" } else { "accepted" },
        "findings": rows.chain(others.map(|one| finding(&one, language))).collect::<Vec<_>>(),
        "faults": faults.collect::<Vec<_>>(),
        "unknown_words": unknown_words.iter().map(word).collect::<Vec<_>>(),
        "reconciliation": reconciliation.iter().map(line).collect::<Vec<_>>(),
    })
}

/// By currency, or `total`, and then by scenario.
pub(crate) fn own_figures(figures: &[OwnFigure]) -> Value {
    let of_currency = |figures: &[OwnFigure]| {
        let currency = figures[0].currency.map_or("total".to_owned(), |currency| currency.to_string());
        (currency, object(figures.iter().map(|figure| (figure.scenario.key(), figure.change))))
    };
    object(figures.chunk_by(|one, other| one.currency == other.currency).map(of_currency))
}

/// Rates are in percent.
pub(crate) fn market_rows(rows: &[MarketRow]) -> Value {
    let mut by_date: BTreeMap<String, Map<String, Value>> = BTreeMap::new();
    for row in rows {
        let rates = object(
            row.quotes.iter().map(|quote| (format!("{}Y", quote.years), (quote.rate * 1e12).round() / 1e10)),
        );
        by_date
            .entry(row.date.to_string())
            .or_default()
            .insert(row.currency.to_string(), joined([json!({"fx": row.fx}), rates]));
    }
    json!({"rows": by_date})
}

pub(crate) fn parameters(parameters: &[InForce]) -> Value {
    tidy(object(parameters.iter().map(|parameter| {
        let entry = parameter.built_in;
        let fields = json!({
            "value": parameter.value,
            "from": entry.and_then(|entry| entry.from),
            "source": entry.map(|entry| &entry.source),
            "mark": entry.and_then(|entry| entry.mark).map(<&str>::from),
            "overridden": parameter.is_overridden,
        });
        (parameter.key.as_str(), fields)
    })))
}
