//! The opening of the summary: the add-on, its parts, what sets it and what it lacks.

use super::Subject;
use super::gap::SCENARIOS;
use crate::language::phrase::column;
use crate::language::{Language, phrase};
use crate::model::{Field, Part, Term};
use crate::report::document::refer::{self, OWN};
use crate::report::document::{
    Block, Emphasis, Figure, Section, Shown, Table, Tone, amount, empty, percent, reported, text,
};
use crate::report::{POSITIONS, RESULT, WORKBOOK};
use crate::rules::Topic;

fn topic_of(part: Part) -> Topic {
    match part {
        Part::Market => Topic::Market,
        Part::Concentration => Topic::Concentration,
        Part::Pension => Topic::Pension,
    }
}

pub(super) fn charge_name(key: &str, language: Language) -> &'static str {
    language.text(match key {
        "market_risk" => phrase::risk::MARKET_RISK,
        "concentration_risk" => phrase::risk::CONCENTRATION_RISK,
        "pension_risk" => phrase::risk::PENSION_RISK,
        "gap" => phrase::risk::GAP,
        "own_spread" => phrase::risk::OWN_SPREAD,
        "credit_spread" => phrase::risk::CREDIT_SPREAD,
        "basis_risk" => phrase::risk::BASIS_RISK,
        "joint_var" => phrase::risk::JOINT_VAR,
        "name" => phrase::risk::NAME,
        "sector" => phrase::risk::SECTOR,
        _ => phrase::risk::GEOGRAPHIC,
    })
}

/// A list to stand within a sentence.
pub(in crate::report) fn charge_names(keys: &[impl AsRef<str>], language: Language) -> String {
    keys.iter().map(|key| charge_name(key.as_ref(), language).to_lowercase()).collect::<Vec<_>>().join(", ")
}

pub(super) fn section(subject: Subject) -> Section {
    let Subject { figures, language, assessment } = subject;
    let mut section = Section::untitled(subject.language, phrase::sheet::SUMMARY);
    if let Some(total) = figures.amounts().total() {
        section.blocks.push(Block::Figures(total_figures(subject, total)));
        section.add(parts_table(subject, total));
        section.add(key_facts(subject));
    }
    if let Some(light) = &figures.traffic_light {
        section.blocks.push(Block::Figures(vec![super::pension::traffic_light_figure(subject, light)]));
        section.add(super::pension::traffic_light_table(language, light, false).shown(Shown::InWorkbook));
    }
    let floor = figures
        .mortgage_floor
        .as_ref()
        .filter(|floor| floor.extra_rea > 0.0 || figures.amounts().total().is_none());
    if let Some(floor) = floor {
        section
            .say(language.fill(phrase::summary::MortgageFloor { amount: &language.kronor(floor.extra_rea) }));
    }
    let lacking = figures.lacking();
    if !lacking.is_empty() {
        let parts = &charge_names(&lacking, language);
        section.warn(match figures.amounts().total() {
            Some(_) => language.fill(phrase::summary::Lacking { parts }),
            None => language.fill(phrase::summary::NoTotal { parts }),
        });
    }
    let overrides: Vec<String> = assessment.provenance.overrides().map(ToString::to_string).collect();
    if !overrides.is_empty() {
        section.warn(language.fill(phrase::summary::Overrides { overrides: &overrides.join("; ") }));
    }
    let links = [
        (phrase::link::WORKBOOK, WORKBOOK),
        (phrase::link::POSITIONS, POSITIONS),
        (phrase::link::RESULT, RESULT),
    ];
    section
        .blocks
        .push(Block::Links(links.map(|(key, file)| (language.text(key).to_owned(), file.to_owned())).into()));
    section
}

fn total_figures(subject: Subject, total: f64) -> Vec<Figure> {
    let Subject { figures, language, .. } = subject;
    let share =
        |amount: f64| subject.assessment.risk_exposure_amount().map(|rea| language.percent(amount / rea, 2));
    let mut notes = vec![match share(total) {
        Some(share) => language.fill(phrase::summary::ShareOfRea { share: &share }),
        None => language.text(phrase::summary::NO_REA).to_owned(),
    }];
    if let Some(gap) = figures.market_risk.as_ref().and_then(|risk| risk.gap.as_ref()) {
        let scenario = gap.worst_scenario().name(language);
        notes.push(if gap.charge > 0.0 {
            language.fill(phrase::summary::WorstScenario { scenario, amount: &language.kronor(gap.charge) })
        } else {
            language.fill(phrase::summary::NoLoss { scenario })
        });
    }
    let whole = Figure {
        label: language.text(phrase::summary::TOTAL).to_owned(),
        value: language.kronor(total),
        notes,
        tone: None,
    };
    let part = |part: Part| {
        let amount = figures.amounts().get(part);
        let unconfirmed = figures
            .rests_on_unconfirmed(topic_of(part))
            .then(|| language.text(phrase::summary::UNCONFIRMED_SHORT).to_owned());
        Figure {
            label: part.name(language).to_owned(),
            value: amount.map_or_else(
                || language.text(phrase::word::NOT_REPORTED).to_owned(),
                |amount| language.kronor(amount),
            ),
            notes: amount
                .and_then(share)
                .map(|share| language.fill(phrase::summary::ShareShort { share: &share }))
                .into_iter()
                .chain(unconfirmed)
                .collect(),
            tone: amount.is_none().then_some(Tone::Muted),
        }
    };
    [whole].into_iter().chain(Part::ALL.map(part)).collect()
}

/// Each figure is a formula that leads to the sheet where it is worked out.
fn parts_table(subject: Subject, total: f64) -> Table {
    let Subject { figures, language, .. } = subject;
    let mut table = Table::titled(
        language,
        phrase::summary::TOTAL,
        &[column::RISK, column::AMOUNT, column::SHARE_OF_REA, column::REMARK],
    )
    .in_kronor()
    .shown(Shown::InWorkbook);
    let share = |amount: Option<f64>| {
        percent(amount.zip(subject.assessment.risk_exposure_amount()).map(|(amount, rea)| amount / rea), 2)
            .formula(format!("{}/{{rea}}", refer::beside(1)))
    };
    let line = |key: &str, amount| {
        [
            text(charge_name(key, language)),
            reported(amount, language).formula(format!("{{{key}}}")),
            share(amount),
        ]
    };
    let mut part_rows = Vec::new();
    for part in Part::ALL {
        let remark = figures
            .rests_on_unconfirmed(topic_of(part))
            .then(|| text(language.text(phrase::summary::UNCONFIRMED_SHORT)));
        part_rows.push(refer::at(OWN, table.rows.len(), 1));
        table.row(line(part.key(), figures.amounts().get(part)).into_iter().chain(remark)).emphasis =
            Emphasis::Marked;
        for (_, key, amount) in figures.charges().into_iter().filter(|(whole, ..)| *whole == part) {
            table.row(line(key, amount)).emphasis = Emphasis::Detail;
        }
    }
    table.total([
        text(language.text(phrase::word::TOTAL)),
        amount(total).formula(format!("SUM({})", part_rows.join(","))),
        share(Some(total)),
    ]);
    table
}

fn key_facts(subject: Subject) -> Table {
    let language = subject.language;
    let mut table = Table::headed(language, &[column::ITEM, column::VALUE]).shown(Shown::InWorkbook);
    table.row([
        text(Field::RiskExposureAmount.label(language)),
        reported(subject.assessment.risk_exposure_amount(), language).named("rea"),
        empty(),
    ]);
    if let Some(risk) = &subject.figures.market_risk {
        table.row([text(language.text(phrase::market::METHOD)), text(risk.method.year())]);
        if let Some(gap) = &risk.gap {
            let column = |column| refer::down(SCENARIOS, 0..gap.rate_scenarios().len(), column);
            let worst = format!("INDEX({},MATCH(MIN({1}),{1},0))", column(0), column(1));
            table.row([text(language.text(phrase::market::BASIS)), text(language.text(gap.basis.phrase()))]);
            table.row([
                text(language.text(phrase::market::WORST)),
                text(gap.worst_scenario().name(language)).formula(worst),
            ]);
        }
    }
    table
}
