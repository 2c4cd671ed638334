//! Concentration risk by name, sector and region.

use super::headline::charge_name;
use super::{PAGE_ROWS, Subject};
use crate::language::phrase::column;
use crate::language::{Language, Phrase, phrase};
use crate::model::{CreditRiskMethod, Part, Term};
use crate::report::document::{
    Cell, Chart, Section, Table, amount, decimal, empty, percent, refer, reported, text,
};
use crate::rules::Topic;
use crate::rules::concentration::Measure;

pub(super) fn section(subject: Subject) -> Option<Section> {
    let (language, risk) = (subject.language, subject.figures.concentration.as_ref()?);
    let is_irb = subject.assessment.submission.cover.credit_risk_method.get() == Some(CreditRiskMethod::Irb);
    let mut table = Table::headed(
        language,
        &[column::CHARGE, column::INDEX, column::RATE, column::PILLAR_ONE, column::AMOUNT],
    )
    .in_kronor();
    let measures =
        [risk.name.as_ref().map(cells), risk.sector.as_ref().map(cells), risk.geographic.as_ref().map(cells)];
    for ((key, charge), measure) in risk.charges().into_iter().zip(measures) {
        let charge = reported(charge, language)
            .formula(format!("{}*{}", refer::beside(2), refer::beside(3)))
            .named(key);
        table.row(
            [text(charge_name(key, language))].into_iter().chain(measure.unwrap_or_default()).chain([charge]),
        );
    }
    let total =
        amount(risk.total()).formula(refer::sum_of(0..table.rows.len(), 4)).named(Part::Concentration.key());
    table.total([text(Part::Concentration.name(language)), empty(), empty(), empty(), total]);

    let mut section =
        Section::titled(subject.language, phrase::section::CONCENTRATION, phrase::sheet::CONCENTRATION);
    section.say(language.text(if is_irb {
        phrase::concentration::ABOUT_IRB
    } else {
        phrase::concentration::ABOUT
    }));
    section.add(table);
    subject.flag_unconfirmed(&mut section, Topic::Concentration);
    if let Some(names) = &risk.name {
        let mut table =
            shares(language, phrase::concentration::NAMES, column::COUNTERPARTY, names, String::clone);
        table.rows.iter_mut().skip(PAGE_ROWS).for_each(|row| row.is_on_page = false);
        section.add(Table { chart: None, ..table }.noting(
            language.fill(phrase::concentration::NamesNote { count: &language.brief(names.count as f64) }),
        ));
    }
    if let Some(sectors) = &risk.sector {
        section.add(shares(language, phrase::concentration::SECTORS, column::SECTOR, sectors, |sector| {
            sector.label(language).to_owned()
        }));
    }
    if let Some(regions) = &risk.geographic {
        section.add(shares(language, phrase::concentration::REGIONS, column::REGION, regions, |region| {
            region.label(language).to_owned()
        }));
    }
    Some(section)
}

fn cells<T>(measure: &Measure<T>) -> [Cell; 3] {
    [decimal(measure.index, 5), percent(measure.rate, 3), amount(measure.base)]
}

fn shares<T>(
    language: Language,
    title: Phrase,
    heading: Phrase,
    measure: &Measure<T>,
    name: impl Fn(&T) -> String,
) -> Table {
    let mut table = Table::titled(language, title, &[heading, column::EXPOSURE, column::SHARE]).in_kronor();
    for (group, exposure, share) in &measure.shares {
        table.row([text(name(group)), amount(*exposure), percent(*share, 1)]);
    }
    table.chart = Chart::bars(0..table.rows.len(), 2);
    table
}
