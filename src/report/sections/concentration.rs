//! Concentration risk by name, sector and region.

use super::subject::{PAGE_ROWS, Subject};
use crate::language::phrase::column;
use crate::language::{Language, Phrase, phrase};
use crate::model::{ChargeKey, CreditRiskMethod, Risk, Term};
use crate::report::document::formula::{Name, beside, sum_down};
use crate::report::document::{Cell, Chart, Section, Table, amount, decimal, empty, percent, reported, text};
use crate::rules::concentration::{Breakdown, Concentration, Measure, Share};

pub(super) fn section(subject: Subject, risk: &Concentration) -> Section {
    let language = subject.language;
    let is_irb = subject.assessment.submission.cover.credit_risk_method.get() == Some(CreditRiskMethod::Irb);
    let mut table = Table::headed(
        language,
        &[column::CHARGE, column::INDEX, column::RATE, column::PILLAR_ONE, column::AMOUNT],
    )
    .in_kronor();
    let charge = risk.charge();
    for (part, (_, measure)) in charge.parts.iter().zip(risk.measures()) {
        let charged =
            reported(part.amount, language).formula(beside(2) * beside(3)).named(Name::Charge(part.key));
        table.row(
            [text(part.key.name(language))]
                .into_iter()
                .chain(measure.map(cells).unwrap_or_default())
                .chain([charged]),
        );
    }
    let total = amount(charge.amount)
        .formula(sum_down(0..table.rows.len(), 4))
        .named(Name::Charge(ChargeKey::Risk(Risk::Concentration)));
    table.total([text(Risk::Concentration.name(language)), empty(), empty(), empty(), total]);

    let mut section =
        Section::titled(subject.language, phrase::section::CONCENTRATION, phrase::sheet::CONCENTRATION);
    section.say(language.text(if is_irb {
        phrase::concentration::ABOUT_IRB
    } else {
        phrase::concentration::ABOUT
    }));
    section.add(table);
    if let Some(names) = &risk.names {
        let mut table =
            shares(language, phrase::concentration::NAMES, column::COUNTERPARTY, names, String::clone);
        table.rows.iter_mut().skip(PAGE_ROWS).for_each(|row| row.is_on_page = false);
        section.add(Table { chart: None, ..table }.noting(
            language.fill(phrase::concentration::NamesNote { count: &language.brief(names.count as f64) }),
        ));
    }
    if let Some(sectors) = &risk.sectors {
        section.add(shares(language, phrase::concentration::SECTORS, column::SECTOR, sectors, |sector| {
            sector.label(language).to_owned()
        }));
    }
    if let Some(regions) = &risk.regions {
        section.add(shares(language, phrase::concentration::REGIONS, column::REGION, regions, |region| {
            region.label(language).to_owned()
        }));
    }
    section
}

fn cells(measure: Measure) -> [Cell; 3] {
    [decimal(measure.index, 5), percent(measure.rate, 3), amount(measure.base)]
}

fn shares<T>(
    language: Language,
    title: Phrase,
    heading: Phrase,
    breakdown: &Breakdown<T>,
    name: impl Fn(&T) -> String,
) -> Table {
    let mut table = Table::titled(language, title, &[heading, column::EXPOSURE, column::SHARE]).in_kronor();
    for Share { of, exposure, share } in &breakdown.shares {
        table.row([text(name(of)), amount(*exposure), percent(*share, 1)]);
    }
    table.chart = Chart::bars(0..table.rows.len(), 2);
    table
}
