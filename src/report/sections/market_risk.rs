//! Market risk as a whole: its charges, the reliefs and what other methods would give.

use strum::VariantArray;

use super::Subject;
use super::gap::SCENARIOS;
use super::headline::charge_name;
use crate::language::phrase;
use crate::language::phrase::column;
use crate::model::{Part, Term};
use crate::report::document::{
    Chart, Section, Table, amount, decimal, missing, percent, refer, reported, text,
};
use crate::rules::Topic;
use crate::rules::market_risk::{FlowBasis, Gap, MarketCharge, MarketRisk, Method};

pub(super) fn charges(subject: Subject, risk: &MarketRisk) -> Section {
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
    for &(charge, charged) in &risk.charges.0 {
        let (key, rates) =
            (<&str>::from(charge), risk.gap.as_ref().map_or(0, |gap| gap.rate_scenarios().len()));
        let (mut name, cell) =
            (charge_name(key, language).to_owned(), reported(charged, language).named(key));
        let cell = match charge {
            MarketCharge::Gap => {
                cell.formula(format!("MAX(0,-MIN({}))", refer::down(SCENARIOS, 0..rates, 1)))
            }
            MarketCharge::OwnSpread => cell.formula(format!("MAX(0,-{})", refer::at(SCENARIOS, rates, 1))),
            MarketCharge::JointVar => cell,
            _ if risk.is_replaced_by_var(charge) => {
                name = format!("{name} ({})", language.text(phrase::market::OWN_VAR));
                cell
            }
            MarketCharge::CreditSpread | MarketCharge::BasisRisk => {
                cell.formula(format!("{{standard_{key}}}"))
            }
        };
        table.row([text(name), cell]);
    }
    let total =
        amount(risk.charges.total()).formula(refer::sum_of(0..table.rows.len(), 1)).named(Part::Market.key());
    table.total([text(Part::Market.name(language)), total]);
    section.add(table);
    subject.flag_unconfirmed(&mut section, Topic::Market);
    section
}

pub(super) fn reliefs(subject: Subject, risk: &MarketRisk) -> Section {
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
        let kronor = [model.core, model.reported, model.counted].map(|own| amount(own * model.fx));
        table.row(
            [text(model.currency)]
                .into_iter()
                .chain(kronor)
                .chain([decimal(model.reported_term, 2), decimal(model.counted_term, 2)]),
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
    for portfolio in gap.portfolios.iter().take(super::WORKBOOK_ROWS) {
        let kronor = |own: f64| own * portfolio.fx;
        let terms = [amount(portfolio.price.map(kronor)), percent(portfolio.effective_rate, 2)];
        let flows = [portfolio.expected, portfolio.counted()].map(|own| amount(kronor(own)));
        table.row([text(&portfolio.name), text(portfolio.currency)].into_iter().chain(terms).chain(flows));
    }
    table.note = super::note_if_cut(gap.portfolios.len(), language);
    table
}

pub(super) fn comparison(subject: Subject, risk: &MarketRisk) -> Section {
    let language = subject.language;
    let is_used = |charge: &MarketCharge| {
        risk.comparison
            .iter()
            .filter_map(|(_, charges)| charges.as_ref())
            .any(|all| all.0.iter().any(|(own, _)| own == charge))
    };
    let used: Vec<MarketCharge> = MarketCharge::VARIANTS.iter().copied().filter(is_used).collect();
    let mut table = Table::titled(language, phrase::market::BY_METHOD, &[column::METHOD, column::TOTAL])
        .in_kronor()
        .noting(language.text(phrase::market::BY_METHOD_NOTE));
    table.columns.extend(used.iter().map(|&charge| charge_name(charge.into(), language).to_owned()));
    for (method, charges) in &risk.comparison {
        let is_applied = *method == risk.method;
        let year = method.year();
        let name = text(if is_applied {
            language.fill(phrase::market::AppliedMethod { year })
        } else {
            language.fill(phrase::market::OtherMethod { year })
        });
        let Some(charges) = charges else {
            table.row([name, missing(language.text(phrase::word::NOT_AVAILABLE))]);
            continue;
        };
        let cell = |charge: &MarketCharge| {
            charges
                .0
                .iter()
                .find(|(own, _)| own == charge)
                .map_or(amount(None), |(_, charged)| reported(*charged, language))
        };
        let row = table.row([name, amount(charges.total())].into_iter().chain(used.iter().map(cell)));
        row.mark_if(is_applied);
    }
    table.chart = Chart::bars(0..table.rows.len(), 1);

    let mut section =
        Section::titled(subject.language, phrase::section::COMPARISON, phrase::sheet::COMPARISON);
    section.add(table);
    if let Some(test) = risk.gap.as_ref().and_then(|gap| gap.outlier_test.as_ref()) {
        let share = &language.percent(test.share_of_tier_one.unwrap_or_default(), 1);
        let limit = &language.percent(test.limit, 0);
        let loss = language.fill(phrase::market::OutlierTest {
            amount: &language.kronor(test.loss),
            scenario: test.scenario.name(language),
        });
        let verdict = match test.is_outlier() {
            Some(true) => language.fill(phrase::market::Outlier { share, limit }),
            Some(false) => language.fill(phrase::market::NoOutlier { share, limit }),
            None => language.fill(phrase::market::OutlierUnknown { limit }),
        };
        let words = format!("{loss} {verdict}");
        if test.is_outlier() == Some(true) { section.warn(words) } else { section.say(words) }
    }
    section
}
