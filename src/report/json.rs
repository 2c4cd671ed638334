//! The JSON results. Keys are only ever added. Amounts are kronor, unrounded.

use serde_json::{Map, Value, json};

use crate::FORMAT;
use crate::assessment::Assessment;
use crate::language::Language;
use crate::model::{Findings, Part};
use crate::rules::Figures;
use crate::rules::calibration::Calibration;
use crate::rules::market_risk::{Gap, MarketRisk};
use crate::rules::parameters::InForce;
use crate::rules::pension::{Detail, PensionRisk};
use crate::rules::publication::{Group, Layer, Publication};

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

fn joined(parts: impl IntoIterator<Item = Value>) -> Value {
    object(
        parts
            .into_iter()
            .filter_map(|part| if let Value::Object(fields) = part { Some(fields) } else { None })
            .flatten(),
    )
}

fn findings(findings: &Findings, language: Language) -> Value {
    let listed = findings.sorted().into_iter().map(|finding| {
        let (severity, message) = (finding.severity().key(), finding.message(language));
        json!({"severity": severity, "code": finding.code(), "sheet": finding.sheet(), "cell": finding.cell(), "message": message})
    });
    listed.collect()
}

pub(crate) fn submission(assessment: &Assessment, language: Language) -> Value {
    joined([
        verdict(assessment, language),
        assessment.figures.as_ref().map(|all| tidy(figures(assessment, all))).unwrap_or_default(),
    ])
}

/// The submission without its figures.
pub(crate) fn verdict(assessment: &Assessment, language: Language) -> Value {
    let head = json!({
        "format": FORMAT,
        "status": if assessment.is_accepted() { "accepted" } else { "rejected" },
        "file": assessment.file_name(),
        "institution": {"name": assessment.institution_name(), "id": assessment.institution_number()},
        "date": assessment.date(),
    });
    // A finding always has all five keys, with null where it has no sheet or cell.
    joined([tidy(head), json!({"findings": findings(&assessment.findings, language)})])
}

fn figures(assessment: &Assessment, figures: &Figures) -> Value {
    let amounts = figures.amounts();
    json!({
        "market_risk": figures.market_risk.as_ref().map(market_risk),
        "concentration_risk": figures.concentration.as_ref().map(|risk| joined([object(risk.charges()), json!({"total": risk.total()})])),
        "pension_risk": figures.pension.as_ref().map(pension_risk),
        "total": amounts.total(),
        "not_reported": amounts.not_reported().into_iter().map(Part::key).collect::<Vec<_>>(),
        "mortgage_floor": figures.mortgage_floor.as_ref().map(|floor| {
            json!({"risk_weight": floor.risk_weight, "floor": floor.floor, "extra_rea": floor.extra_rea})
        }),
        "traffic_light": figures.traffic_light.as_ref().map(|light| {
            let parts = object(light.requirement.parts().iter().map(|part| (<&str>::from(part.risk), part.amount)));
            joined([parts, json!({"requirement": light.requirement.amount, "ratio": light.ratio, "red": light.is_red()})])
        }),
        "readings": object(figures.readings.iter().map(|reading| (reading.key(), <&str>::from(reading.mark())))),
        "overrides": object(assessment.provenance.overrides().map(|parameter| (parameter.key.as_str(), json!(parameter.value)))),
    })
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
        .map(|(method, charges)| (method.year(), charges.as_ref().map(|charges| charges.total())));
    joined([
        json!({"method": risk.method}),
        risk.gap.as_ref().map(gap).unwrap_or_default(),
        object(risk.charges.0.iter().map(|&(charge, amount)| (<&str>::from(charge), amount))),
        json!({
            "total": risk.charges.total(),
            "not_reported": risk.charges.not_reported().map(<&str>::from).collect::<Vec<_>>(),
            "reliefs": object(reliefs),
            "by_method": object(by_method),
        }),
    ])
}

fn gap(gap: &Gap) -> Value {
    let scenarios = gap.rate_scenarios().iter().enumerate().map(|(index, scenario)| {
        let by_currency = object(gap.books.iter().map(|book| (book.currency.code(), book.outcomes[index])));
        (scenario.key(), json!({"total": gap.total(index), "by_currency": by_currency}))
    });
    json!({
        "basis": <&str>::from(gap.basis),
        "scenarios": object(scenarios),
        "worst_scenario": gap.worst_scenario().key(),
        "outlier_test": gap.outlier_test.as_ref().map(|test| json!({
            "scenario": test.scenario.key(),
            "loss": test.loss,
            "share_of_tier_one": test.share_of_tier_one,
            "outlier": test.is_outlier(),
        })),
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

pub(crate) fn calibration(calibration: &Calibration, language: Language) -> Value {
    let moves = || calibration.moves.iter().map(|found| (found.currency.code(), found));
    json!({
        "by_currency": object(moves().map(|(code, found)| (code, found.size_bp))),
        "stress_bp": calibration.stress_bp,
        "dates": object(moves().map(|(code, found)| (code, json!({"from": found.from.0, "to": found.to.0})))),
        "findings": findings(&calibration.findings, language),
    })
}

pub(crate) fn publication(publication: &Publication, language: Language) -> Value {
    let group = |group: &Group| {
        let (total, cet1) = (&group.current.total, &group.current.cet1);
        let layers = [
            Layer::MarketRisk,
            Layer::ConcentrationRisk,
            Layer::PensionRisk,
            Layer::Other,
            Layer::MortgageFloor,
        ];
        joined([
            json!({"id": group.id, "name": super::publication::name_of(group, language)}),
            object(layers.map(|layer| (layer.key(), 100.0 * total.sum_of(|own| own == layer)))),
            json!({"total_requirement": 100.0 * total.requirement(), "cet1_requirement": 100.0 * cet1.requirement()}),
        ])
    };
    json!({
        "quarter": publication.quarter.to_string(),
        "groups": publication.groups.iter().map(group).collect::<Vec<_>>(),
        "findings": findings(&publication.findings, language),
    })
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
