//! Pension risk and the traffic light: every charge, the diversification, and the way to the total.

use super::subject::{Subject, WORKBOOK_ROWS};
use crate::language::phrase::column;
use crate::language::{Language, Phrase, phrase};
use crate::methods::pension::combination::{Basis, RiskFactor, Stress};
use crate::methods::pension::method_2014::Pooled;
use crate::methods::pension::method_2022::{Foundation, Route};
use crate::methods::pension::rates::{RateMove, worst_loss};
use crate::methods::pension::traffic_light::TrafficLight;
use crate::model::{Category, ChargeKey, PensionItem, PensionRow, Risk, Term};
use crate::report::document::formula::{
    Formula, Name, Stressed, at, at_least_zero, beside, call, named, sum_down,
};
use crate::report::document::{
    Cell, Chart, Emphasis, Figure, Section, Shown, Table, Tone, amount, decimal, empty, missing, percent,
    text,
};
use crate::rules::pension::{Detail, PensionRisk};

pub(super) fn section(subject: Subject, risk: &PensionRisk) -> Section {
    let language = subject.language;
    let mut section = Section::titled(subject.language, phrase::section::PENSION, phrase::sheet::PENSION);
    section.say(language.text(match risk.detail {
        Detail::Pooled(_) => phrase::pension::ABOUT_2014,
        Detail::Foundations(_) => phrase::pension::ABOUT_2022,
    }));
    match &risk.detail {
        Detail::Pooled(pooled) => {
            section.add(way_to_total(language, risk, pooled));
            explain(
                &mut section,
                language,
                Stressed::AllFoundations,
                "",
                &pooled.combined,
                &pooled.rate_moves,
            );
        }
        Detail::Foundations(foundations) => {
            section.add(foundations_table(language, risk, foundations));
            for (index, foundation) in foundations.iter().enumerate() {
                if let Route::Calculated(charge, moves) = &foundation.route {
                    explain(
                        &mut section,
                        language,
                        Stressed::Foundation(index),
                        &format!("{}: ", foundation.name),
                        charge,
                        moves,
                    );
                }
            }
        }
    }
    section.add(reported_rows(language, &subject.assessment.submission.pension_rows));
    section
}

fn way_to_total(language: Language, risk: &PensionRisk, pooled: &Pooled) -> Table {
    let mut table = Table::headed(language, &[column::ITEM, column::AMOUNT]).in_kronor();
    let label = |key: Phrase| text(language.text(key));
    let at = |row| at(row, 1);
    table.row([
        label(phrase::pension::COMBINED),
        amount(pooled.combined.amount)
            .formula(named(Name::Combined(Stressed::AllFoundations, RiskFactor::All))),
    ]);
    table.row([text(PensionItem::RiskMargin.label(language)), amount(pooled.risk_margin)]);
    table.row([label(phrase::pension::SCALING), decimal(pooled.scaling, 2)]);
    let requirement = amount(risk.requirement).formula((at(0) + at(1)) * at(2));
    table.row([label(column::REQUIREMENT), requirement]).emphasis = Emphasis::Marked;
    let base = amount(risk.capital_base);
    let base =
        if pooled.capital.is_empty() { base } else { base.formula(sum_down(5..5 + pooled.capital.len(), 1)) };
    table.row([label(column::CAPITAL_BASE), base]).emphasis = Emphasis::Marked;
    for (item, signed) in &pooled.capital {
        table.row([text(item.label(language)), amount(*signed)]).emphasis = Emphasis::Detail;
    }
    table.total([
        text(Risk::Pension.name(language)),
        amount(risk.total)
            .formula(at_least_zero(at(3) - at(4)))
            .named(Name::Charge(ChargeKey::Risk(Risk::Pension))),
    ]);
    table
}

fn foundations_table(language: Language, risk: &PensionRisk, foundations: &[Foundation]) -> Table {
    let columns = [
        column::FOUNDATION,
        column::ROUTE,
        column::ASSETS,
        column::OBLIGATIONS,
        column::CAPITAL_BASE,
        column::REQUIREMENT,
        column::ADD_ON,
    ];
    let mut table = Table::headed(language, &columns)
        .in_kronor()
        .noting(language.text(phrase::pension::FOUNDATIONS_NOTE));
    for (index, foundation) in foundations.iter().enumerate() {
        let names = [
            text(match foundation.share {
                1.0 => foundation.name.clone(),
                share => language.fill(phrase::pension::Shared {
                    name: &foundation.name,
                    share: &language.percent(share, 1),
                }),
            }),
            text(language.text(match foundation.route {
                Route::Reported => phrase::route::REPORTED,
                Route::Calculated(..) => phrase::route::CALCULATED,
                Route::FlatRate => phrase::route::FLAT_RATE,
                Route::OutOfScope => phrase::route::OUT_OF_SCOPE,
            })),
        ];
        let requirement = match foundation.route {
            Route::OutOfScope => {
                table.row(names.into_iter().chain((0..5).map(|_| amount(None))));
                continue;
            }
            Route::Calculated(..) => {
                let whole = named(Name::Combined(Stressed::Foundation(index), RiskFactor::All));
                amount(foundation.requirement).formula(if foundation.share == 1.0 {
                    whole
                } else {
                    whole * Formula::Number(foundation.share)
                })
            }
            Route::Reported | Route::FlatRate => amount(foundation.requirement),
        };
        table.row(names.into_iter().chain([
            amount(foundation.assets),
            amount(foundation.obligations),
            amount(foundation.capital_base()).formula(beside(2) - beside(3)),
            requirement,
            amount(foundation.shortfall()).formula(at_least_zero(beside(5) - beside(4))),
        ]));
    }
    let sum = |total: f64, column| amount(total).formula(sum_down(0..foundations.len(), column));
    let totals = [
        sum(risk.capital_base, 4),
        sum(risk.requirement, 5),
        sum(risk.total, 6).named(Name::Charge(ChargeKey::Risk(Risk::Pension))),
    ];
    table.total([text(Risk::Pension.name(language)), empty(), empty(), empty()].into_iter().chain(totals));
    table
}

/// Adds a table for the charge and for each combined charge within it.
fn explain(
    section: &mut Section,
    language: Language,
    stressed: Stressed,
    owner: &str,
    charge: &Stress,
    moves: &[RateMove],
) {
    add_combination(section, language, stressed, owner, charge);
    let mut table = Table::headed(
        language,
        &[column::RATE_MOVE, column::ASSETS_CHANGE, column::OBLIGATIONS_CHANGE, column::LOSS],
    )
    .in_kronor();
    table.title = format!("{owner}{}", language.text(phrase::pension::RATE_MOVES));
    let worst = worst_loss(moves);
    for found in moves {
        let amounts = [found.assets_change, found.obligations_change, found.loss()].map(amount);
        let row = table.row([text(language.text(found.name))].into_iter().chain(amounts));
        row.mark_if(found.loss() == worst);
    }
    section.add(table);
}

fn add_combination(
    section: &mut Section,
    language: Language,
    stressed: Stressed,
    owner: &str,
    whole: &Stress,
) {
    let Basis::Combined(parts, correlations) = &whole.basis else { return };
    let name = |charge: &Stress| charge.factor.name(language);
    let total_of = |stress: &Stress| Name::Combined(stressed, stress.factor);
    let has_exposures = parts.iter().any(|part| matches!(part.basis, Basis::Exposure(_)));
    let columns: &[Phrase] = if has_exposures {
        &[column::RISK, column::CHARGE, column::EXPOSURE]
    } else {
        &[column::RISK, column::CHARGE]
    };
    let mut table = Table::headed(language, columns).in_kronor();
    table.title = format!("{owner}{}", name(whole));
    for part in parts {
        let cells: [Cell; 2] = match part.basis {
            Basis::Exposure(exposure) => [amount(part.amount), amount(exposure)],
            Basis::Given => [amount(part.amount), empty()],
            Basis::NoRows => [missing(language.text(phrase::pension::NO_ROWS)), empty()],
            Basis::Combined(..) => [amount(part.amount).formula(named(total_of(part))), empty()],
        };
        table.row([text(name(part))].into_iter().chain(cells));
    }
    let counted: Vec<usize> =
        (0..parts.len()).filter(|&index| !matches!(parts[index].basis, Basis::NoRows)).collect();
    let pairs = counted
        .iter()
        .flat_map(|&i| counted.iter().map(move |&j| (i, j)))
        .filter(|&(i, j)| i <= j && correlations.between(i, j) != 0.0);
    let at = |row| at(row, 1);
    let term = |(i, j)| {
        if i == j {
            at(i).squared()
        } else {
            Formula::Number(2.0) * Formula::Number(correlations.between(i, j)) * at(i) * at(j)
        }
    };
    let terms = pairs.map(term).reduce(|sum, term| sum + term).unwrap_or(Formula::Number(0.0));
    let diversification =
        amount(whole.diversification()).formula(at(parts.len() + 1) - sum_down(0..parts.len(), 1));
    table.row([text(language.text(phrase::pension::DIVERSIFICATION)), diversification]);
    table.total([
        text(language.text(phrase::pension::COMBINED)),
        amount(whole.amount).formula(call("SQRT", [terms])).named(total_of(whole)),
    ]);
    if counted.len() > 3 {
        table.chart = Chart::bars(0..table.rows.len(), 1);
    }
    section.add(table);
    parts.iter().for_each(|part| add_combination(section, language, stressed, owner, part));
}

/// The rows as they were read, so that each charge can be traced to its cells.
fn reported_rows(language: Language, rows: &[PensionRow]) -> Table {
    let columns = [
        column::ITEM,
        column::AMOUNT,
        column::CATEGORY,
        column::DURATION,
        column::SPREAD,
        column::ISSUER,
        column::FOUNDATION,
        column::SOURCE,
    ];
    let mut table = Table::titled(language, phrase::pension::REPORTED_ROWS, &columns)
        .in_kronor()
        .shown(Shown::InWorkbook);
    for row in rows.iter().take(WORKBOOK_ROWS) {
        let category = row.category.get().map_or(empty(), |category| match category {
            Category::Named(named) => text(named.label(language)),
            Category::CreditQualityStep(step) => text(step),
            Category::Currency(currency) => text(currency),
            Category::Rating(grade) => text(grade.letters()),
        });
        table.row([
            text(row.item.label(language)),
            if row.item == PensionItem::UltimateForwardRate {
                percent(row.amount, 2)
            } else {
                amount(row.amount)
            },
            category,
            row.duration.get().map_or(empty(), |duration| decimal(duration, 1)),
            row.spread.get().map_or(empty(), |spread| percent(spread, 2)),
            row.issuer.as_ref().map_or(empty(), text),
            row.foundation.as_ref().map_or(empty(), text),
            text(&row.place),
        ]);
    }
    Table { note: super::subject::note_if_cut(rows.len(), language), ..table }
}

fn colour(light: &TrafficLight, language: Language) -> &'static str {
    language.text(if light.is_red() { phrase::traffic_light::RED } else { phrase::traffic_light::GREEN })
}

pub(super) fn traffic_light_figure(Subject { language, .. }: Subject, light: &TrafficLight) -> Figure {
    let buffer = language.kronor(light.capital_buffer);
    let requirement = language.kronor(light.requirement.amount);
    let ratio = language.number(light.ratio, if (light.ratio - 1.0).abs() < 0.01 { 4 } else { 2 });
    Figure {
        label: language.text(phrase::section::TRAFFIC_LIGHT).to_owned(),
        value: colour(light, language).to_owned(),
        notes: vec![language.fill(phrase::traffic_light::Reading {
            ratio: &ratio,
            buffer: &buffer,
            requirement: &requirement,
        })],
        tone: Some(if light.is_red() { Tone::Bad } else { Tone::Good }),
    }
}

/// The table is on two sheets. The one that `is_source` holds the buffer that the other refers to.
pub(super) fn traffic_light_table(language: Language, light: &TrafficLight, is_source: bool) -> Table {
    let mut table = Table::headed(language, &[column::ITEM, column::VALUE]).in_kronor();
    let at = |row| at(row, 1);
    let buffer = amount(light.capital_buffer);
    let buffer = if is_source {
        buffer.named(Name::CapitalBuffer)
    } else {
        buffer.formula(named(Name::CapitalBuffer))
    };
    table.row([text(PensionItem::CapitalBuffer.label(language)), buffer]);
    table.row([
        text(language.text(column::REQUIREMENT)),
        amount(light.requirement.amount)
            .formula(named(Name::Combined(Stressed::PensionFirm, RiskFactor::All))),
    ]);
    table.row([
        text(language.text(phrase::traffic_light::RATIO)),
        decimal(light.ratio, 3).formula(at(0) / at(1)),
    ]);
    let red = language.text(phrase::traffic_light::RED);
    let green = language.text(phrase::traffic_light::GREEN);
    table.total([
        text(language.text(phrase::section::TRAFFIC_LIGHT)),
        text(colour(light, language))
            .formula(call("IF", [at(2).below(1.0), Formula::Words(red), Formula::Words(green)])),
    ]);
    table
}

pub(super) fn traffic_light(subject: Subject) -> Option<Section> {
    let language = subject.language;
    let light = subject.figures.traffic_light.as_ref()?;
    let mut section =
        Section::titled(subject.language, phrase::section::TRAFFIC_LIGHT, phrase::sheet::TRAFFIC_LIGHT);
    section.say(language.text(phrase::traffic_light::ABOUT));
    section.add(traffic_light_table(language, light, true));
    explain(&mut section, language, Stressed::PensionFirm, "", &light.requirement, &light.rate_moves);
    section.add(reported_rows(language, &subject.assessment.submission.traffic_light_rows));
    Some(section)
}
