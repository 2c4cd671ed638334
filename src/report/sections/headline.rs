//! The opening of the summary: the add-on, its parts, what sets it and what it lacks.

use super::subject::Subject;
use crate::language::phrase::column;
use crate::language::{Language, phrase, shortened};
use crate::model::{Charge, ChargeKey, Code, Field, History, Omitted, Risk, Severity, Term};
use crate::report::document::formula::{Formula, Name, TableName, at, beside, call, down_in, named};
use crate::report::document::{
    Block, Emphasis, Figure, Section, Shown, Table, Tone, amount, empty, percent, reported, text,
};
use crate::report::{POSITIONS, RESULT, WORKBOOK};

/// A list to stand within a sentence.
pub(in crate::report) fn charge_names(
    keys: impl IntoIterator<Item = ChargeKey>,
    language: Language,
) -> String {
    keys.into_iter().map(|key| key.name(language).to_lowercase()).collect::<Vec<_>>().join(", ")
}

/// Each relief by the cover's field that claims it, with the kronor that it saves.
pub(crate) fn reliefs_in_words(
    reliefs: impl Iterator<Item = (Field, Option<f64>)>,
    language: Language,
) -> String {
    let in_words = |(field, saved): (Field, Option<f64>)| {
        // The cover calls the deposit model approved, which is just what is in question here.
        let relief = match Omitted::of(field) {
            Omitted::Var => field.label(language),
            relief => language.text(relief.name()),
        };
        match saved {
            Some(kronor) if kronor < 0.0 => {
                language.fill(phrase::review::Costs { relief, amount: &language.kronor(-kronor) })
            }
            Some(kronor) => language.fill(phrase::review::Saves { relief, amount: &language.kronor(kronor) }),
            None => language.fill(phrase::review::SavesUnknown { relief }),
        }
    };
    reliefs.map(in_words).collect::<Vec<_>>().join("; ")
}

/// For a result with warnings.
pub(in crate::report) fn in_doubt(warnings: usize, explained: usize, language: Language) -> String {
    let warnings = &warnings.to_string();
    match explained {
        0 => language.fill(phrase::summary::InDoubt { warnings }),
        _ => language.fill(phrase::summary::InDoubtExplained { warnings, explained: &explained.to_string() }),
    }
}

pub(super) fn section(subject: Subject, history: &History) -> Section {
    let Subject { figures, language, assessment } = subject;
    let mut section = Section::untitled(subject.language, phrase::sheet::SUMMARY);
    if history.version.is_none() {
        section.warn(language.text(phrase::summary::ESTIMATE));
    }
    if let Some(total) = figures.add_on.total() {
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
        .filter(|floor| floor.extra_rea > 0.0 || figures.add_on.total().is_none());
    if let Some(floor) = floor {
        section
            .say(language.fill(phrase::summary::MortgageFloor { amount: &language.kronor(floor.extra_rea) }));
    }
    if let Some(risk) = figures.market_risk().filter(|_| assessment.findings.has(Code::UnlikelyFloor))
        && let Some((gap, without)) = risk.gap.as_ref().zip(risk.gap_without_floor)
    {
        section.warn(language.fill(phrase::summary::Floor {
            with: &language.kronor(gap.worst.loss),
            without: &language.kronor(without),
        }));
    }
    if let Some((gap, exact)) =
        figures.gap().zip(figures.market_risk().and_then(|risk| risk.gap_at_exact_dates))
    {
        let [bucketed, exact] = &[gap.worst.loss, exact].map(|kronor| language.kronor(kronor));
        section.say(language.fill(phrase::summary::AtExactDates { bucketed, exact }));
    }
    if let Some(risk) = figures.market_risk() {
        super::outliers::failed(risk, language).for_each(|sentence| section.warn(sentence));
        if !risk.reliefs.is_empty() {
            let reliefs = &reliefs_in_words(risk.reliefs.iter().map(|it| (it.field, it.saved())), language);
            section.warn(language.fill(phrase::review::RestsOnReliefs { reliefs }));
        }
    }
    let lacking = figures.add_on.lacking();
    if !lacking.is_empty() {
        let parts = &charge_names(lacking, language);
        section.warn(match figures.add_on.total() {
            Some(_) => language.fill(phrase::summary::Lacking { parts }),
            None => language.fill(phrase::summary::NoTotal { parts }),
        });
    }
    let overrides: Vec<String> = assessment.provenance.overrides().map(ToString::to_string).collect();
    if !overrides.is_empty() {
        // The sheet of parameters has them all.
        section.warn(
            language.fill(phrase::summary::Overrides { overrides: &shortened(&overrides.join("; "), 250) }),
        );
    }
    let unconfirmed: Vec<String> =
        figures.unconfirmed_topics().iter().map(|topic| topic.name(language).to_owned()).collect();
    if !unconfirmed.is_empty() {
        section.say(language.fill(phrase::summary::Unconfirmed { topics: &unconfirmed.join(", ") }));
    }
    let links = [
        (phrase::link::WORKBOOK, WORKBOOK),
        (phrase::link::POSITIONS, POSITIONS),
        (phrase::link::RESULT, RESULT),
    ];
    section.link(links.map(|(key, file)| (language.text(key), file.to_owned())));
    section
}

fn total_figures(subject: Subject, total: f64) -> Vec<Figure> {
    let Subject { figures, language, .. } = subject;
    let share = |amount: f64| subject.assessment.share_of_rea(amount).map(|share| language.percent(share, 2));
    let mut notes = vec![match share(total) {
        Some(share) => language.fill(phrase::summary::ShareOfRea { share: &share }),
        None => language.text(phrase::summary::NO_REA).to_owned(),
    }];
    if let Some(gap) = figures.gap() {
        let scenario = &gap.name_of(gap.worst.scenario, language);
        notes.push(if gap.worst.loss > 0.0 {
            language
                .fill(phrase::summary::WorstScenario { scenario, amount: &language.kronor(gap.worst.loss) })
        } else {
            language.fill(phrase::summary::NoLoss { scenario })
        });
    }
    let warnings = subject.assessment.count(Severity::Warning);
    notes.extend(
        (warnings > 0).then(|| in_doubt(warnings, subject.assessment.findings.count_explained(), language)),
    );
    let whole = Figure {
        label: language.text(phrase::summary::TOTAL).to_owned(),
        value: language.kronor(total),
        notes,
        tone: (warnings > 0).then_some(Tone::Caution),
    };
    let risk_figure = |(risk, charge): (Risk, &Charge)| {
        let amount = charge.amount;
        let parts = charge.parts.iter().filter(|_| charge.parts.len() > 1).filter_map(|part| {
            Some(format!("{}: {}", part.key.name(language), language.kronor(part.amount?)))
        });
        Figure {
            label: risk.name(language).to_owned(),
            value: amount.map_or_else(
                || language.text(phrase::word::NOT_REPORTED).to_owned(),
                |amount| language.kronor(amount),
            ),
            notes: amount
                .and_then(share)
                .map(|share| language.fill(phrase::summary::ShareShort { share: &share }))
                .into_iter()
                .chain(parts)
                .collect(),
            tone: amount.is_none().then_some(Tone::Muted),
        }
    };
    [whole].into_iter().chain(figures.add_on.risks().map(risk_figure)).collect()
}

/// Each figure is a formula that leads to the sheet where it is worked out.
fn parts_table(subject: Subject, total: f64) -> Table {
    let Subject { figures, language, .. } = subject;
    let mut table = Table::titled(
        language,
        phrase::summary::TOTAL,
        &[column::RISK, column::AMOUNT, column::SHARE_OF_REA],
    )
    .in_kronor()
    .shown(Shown::InWorkbook);
    let share = |amount: Option<f64>| {
        percent(amount.and_then(|amount| subject.assessment.share_of_rea(amount)), 2)
            .formula(beside(1) / named(Name::Rea))
    };
    let line = |charge: &Charge| {
        [
            text(charge.key.name(language)),
            reported(charge.amount, language).formula(named(Name::Charge(charge.key))),
            share(charge.amount),
        ]
    };
    let mut risk_cells = Vec::new();
    for (_, charge) in figures.add_on.risks() {
        risk_cells.push(at(table.rows.len(), 1));
        table.row(line(charge)).emphasis = Emphasis::Marked;
        for part in &charge.parts {
            table.row(line(part)).emphasis = Emphasis::Detail;
        }
    }
    table.total([
        text(language.text(phrase::word::TOTAL)),
        amount(total).formula(call("SUM", risk_cells)),
        share(Some(total)),
    ]);
    table
}

fn key_facts(subject: Subject) -> Table {
    let language = subject.language;
    let mut table = Table::headed(language, &[column::ITEM, column::VALUE]).shown(Shown::InWorkbook);
    table.row([
        text(Field::RiskExposureAmount.label(language)),
        reported(subject.assessment.risk_exposure_amount(), language).named(Name::Rea),
        empty(),
    ]);
    if let Some(risk) = subject.figures.market_risk() {
        table.row([text(language.text(phrase::market::METHOD)), text(risk.method.year())]);
        if let Some(gap) = &risk.gap {
            let column = |column| down_in(TableName::Scenarios, 0..gap.rate_scenarios.len(), column);
            let lowest = call("MATCH", [call("MIN", [column(1)]), column(1), Formula::Number(0.0)]);
            let worst = call("INDEX", [column(0), lowest]);
            table.row([text(language.text(phrase::market::BASIS)), text(language.text(gap.basis.phrase()))]);
            table.row([
                text(language.text(phrase::market::WORST)),
                text(gap.name_of(gap.worst.scenario, language)).formula(worst),
            ]);
        }
    }
    table
}
