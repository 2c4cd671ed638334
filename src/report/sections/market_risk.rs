//! Market risk as a whole: its charges, the reliefs and what other methods would give.

use super::subject::Subject;
use super::{currencies, gap, outliers, spread_and_basis};
use crate::language::phrase;
use crate::language::phrase::column;
use crate::model::{Charge, ChargeKey, ChargeSource, Method, Part, Risk, Term};
use crate::report::document::formula::{Name, TableName, at_least_zero, call, down_in, named, sum_down};
use crate::report::document::{
    Chart, Emphasis, Section, Table, amount, decimal, missing, percent, reported, text,
};
use crate::rules::market_risk::{FlowBasis, Gap, MarketRisk};

pub(super) fn sections(subject: Subject, risk: &MarketRisk) -> Vec<Section> {
    let mut sections = vec![charges(subject, risk)];
    if let Some(gap) = &risk.gap {
        sections.extend([
            gap::scenarios(subject, gap),
            gap::drivers(subject, gap, &risk.contributions),
            currencies::curves(subject, gap),
        ]);
        sections.extend(gap.books.iter().map(|book| currencies::flows(subject, gap, book)));
    }
    sections.extend(spread_and_basis::credit_spread(subject, risk));
    sections.extend(spread_and_basis::basis_risk(subject, risk));
    sections.extend(risk.gap.as_ref().map(|gap| outliers::section(subject, gap)));
    sections.extend([reliefs(subject, risk), comparison(subject, risk)]);
    sections
}

fn charges(subject: Subject, risk: &MarketRisk) -> Section {
    let language = subject.language;
    let mut section =
        Section::titled(subject.language, phrase::section::MARKET_RISK, phrase::sheet::MARKET_RISK);
    let about = match risk.method {
        Method::Of2014 => phrase::market::ABOUT_2014,
        Method::Of2018 => phrase::market::ABOUT_2018,
        Method::Of2020 => phrase::market::ABOUT_2020,
        Method::Of2024 => phrase::market::ABOUT_2024,
    };
    let basis = risk.gap.as_ref().map(|gap| match gap.basis {
        FlowBasis::Detailed => phrase::market::ON_DETAILED,
        FlowBasis::Buckets => phrase::market::ON_BUCKETS,
        FlowBasis::Simplified => phrase::market::ON_SIMPLIFIED,
    });
    section.say(format!("{} {}", language.text(about), basis.map_or("", |basis| language.text(basis))));
    let mut table = Table::headed(language, &[column::CHARGE, column::AMOUNT]).in_kronor();
    let rates = risk.gap.as_ref().map_or(0, |gap| gap.rate_scenarios.len());
    let outcomes = |rows| down_in(TableName::Scenarios, rows, 1);
    for charge in &risk.charge.parts {
        let mut name = charge.key.name(language).to_owned();
        let mut cell = reported(charge.amount, language).named(Name::Charge(charge.key));
        match (charge.key, charge.source) {
            (ChargeKey::Part(Part::Gap), _) => {
                cell = cell.formula(at_least_zero(-call("MIN", [outcomes(0..rates)])))
            }
            (ChargeKey::Part(Part::OwnSpread), _) => {
                cell = cell.formula(at_least_zero(-outcomes(rates..rates + 1)))
            }
            (ChargeKey::Part(part), ChargeSource::Method) => {
                cell = cell.formula(named(Name::StandardFigure(part)))
            }
            // Its name says that it is a VaR.
            (ChargeKey::Part(Part::JointVar), _) => {}
            _ => name = format!("{name} ({})", language.text(phrase::market::OWN_VAR)),
        }
        table.row([text(name), cell]);
    }
    let total = amount(risk.charge.amount)
        .formula(sum_down(0..table.rows.len(), 1))
        .named(Name::Charge(risk.charge.key));
    table.total([text(Risk::Market.name(language)), total]);
    if let Some(exact) = risk.gap_at_exact_dates {
        table.row([text(language.text(phrase::market::GAP_AT_EXACT_DATES)), amount(exact)]).emphasis =
            Emphasis::Detail;
    }
    section.add(table);
    section
}

fn reliefs(subject: Subject, risk: &MarketRisk) -> Section {
    let language = subject.language;
    let mut section = Section::titled(subject.language, phrase::section::RELIEFS, phrase::sheet::RELIEFS);
    let mut table = Table::titled(
        language,
        phrase::relief::TITLE,
        &[column::RELIEF, column::WITHOUT, column::WITH, column::SAVED],
    )
    .in_kronor()
    .noting(language.text(phrase::relief::NOTE));
    for relief in &risk.reliefs {
        let without = relief.without.map_or(missing(language.text(phrase::word::NOT_AVAILABLE)), amount);
        table.row([text(relief.field.label(language)), without, amount(relief.with), amount(relief.saved())]);
    }
    section.add(table);
    if let Some(gap) = &risk.gap {
        section.add(deposits(subject, gap));
        section.add(portfolios(subject, gap));
    }
    section
}

fn deposits(Subject { language, .. }: Subject, gap: &Gap) -> Table {
    let columns = [
        column::CURRENCY,
        column::CORE_DEPOSITS,
        column::MODELLED,
        column::COUNTED,
        column::REPORTED_TERM,
        column::COUNTED_TERM,
    ];
    let mut table = Table::titled(language, phrase::relief::DEPOSITS, &columns).in_kronor();
    for model in &gap.deposits {
        let kronor = [model.core_kronor(), model.reported_kronor(), model.counted_kronor()].map(amount);
        table.row(
            [text(model.currency)]
                .into_iter()
                .chain(kronor)
                .chain([decimal(model.reported.mean_term(), 2), decimal(model.counted.mean_term, 2)]),
        );
    }
    table
}

fn portfolios(Subject { language, .. }: Subject, gap: &Gap) -> Table {
    let columns = [
        column::PORTFOLIO,
        column::CURRENCY,
        column::PRICE,
        column::EFFECTIVE_RATE,
        column::EXPECTED_FLOWS,
        column::COUNTED,
    ];
    let mut table = Table::titled(language, phrase::relief::PORTFOLIOS, &columns).in_kronor();
    for portfolio in gap.portfolios.iter().take(super::subject::WORKBOOK_ROWS) {
        let terms = [amount(portfolio.price), percent(portfolio.effective_rate, 2)];
        let flows = [portfolio.expected, portfolio.counted].map(amount);
        table.row([text(&portfolio.name), text(portfolio.currency)].into_iter().chain(terms).chain(flows));
    }
    table.note = super::subject::note_if_cut(gap.portfolios.len(), language);
    table
}

fn comparison(subject: Subject, risk: &MarketRisk) -> Section {
    let language = subject.language;
    let charges = || risk.comparison.iter().filter_map(|(_, charge)| charge.as_ref());
    let used: Vec<Part> =
        Risk::Market.parts().filter(|part| charges().any(|charge| charge.find(*part).is_some())).collect();
    let mut table = Table::titled(language, phrase::market::BY_METHOD, &[column::METHOD, column::TOTAL])
        .in_kronor()
        .noting(language.text(phrase::market::BY_METHOD_NOTE));
    table.columns.extend(used.iter().map(|&part| ChargeKey::Part(part).name(language).to_owned()));
    for (method, charge) in &risk.comparison {
        let is_applied = *method == risk.method;
        let year = method.year();
        let name = text(if is_applied {
            language.fill(phrase::market::AppliedMethod { year })
        } else {
            language.fill(phrase::market::OtherMethod { year })
        });
        let Some(charge) = charge else {
            table.row([name, missing(language.text(phrase::word::NOT_AVAILABLE))]);
            continue;
        };
        let cell = |part: &Part| {
            charge.find(*part).map_or(amount(None), |part: &Charge| reported(part.amount, language))
        };
        let row = table.row([name, amount(charge.amount)].into_iter().chain(used.iter().map(cell)));
        row.mark_if(is_applied);
    }
    table.chart = Chart::bars(0..table.rows.len(), 1);

    let mut section =
        Section::titled(subject.language, phrase::section::COMPARISON, phrase::sheet::COMPARISON);
    section.add(table);
    section
}
