//! Market risk as a whole: its charges, the reliefs and what other methods would give.

use strum::VariantArray;

use super::Subject;
use super::gap::{SCENARIOS, scenario_name};
use super::headline::charge_name;
use crate::model::{Part, Term};
use crate::report::document::{
    Chart, Section, Table, amount, decimal, missing, percent, refer, reported, text,
};
use crate::rules::Topic;
use crate::rules::market_risk::{Gap, MarketCharge, MarketRisk};

pub(super) fn charges(subject: Subject, risk: &MarketRisk) -> Section {
    let language = subject.language;
    let mut section = subject.section("market_risk", "market_risk");
    let basis = risk.gap.as_ref().map(|gap| language.text(&format!("market.on_{}", <&str>::from(gap.basis))));
    section.say(format!(
        "{} {}",
        language.text(&format!("market.about_{}", risk.method.year())),
        basis.unwrap_or_default()
    ));
    let mut table = Table::titled(language, "", &["charge", "amount"]).in_kronor();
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
                name = format!("{name} ({})", language.text("market.own_var"));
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
    let mut section = subject.section("reliefs", "reliefs");
    let mut table = Table::titled(language, "relief.title", &["relief", "without", "with", "saved"])
        .in_kronor()
        .noting(language.text("relief.note"));
    for relief in &risk.reliefs {
        let without = relief.without.map_or(missing(language.text("word.not_available")), amount);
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
    let columns = ["currency", "core_deposits", "modelled", "counted", "reported_term", "counted_term"];
    let mut table = Table::titled(language, "relief.deposits", &columns).in_kronor();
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
    let columns = ["portfolio", "currency", "price", "effective_rate", "expected_flows", "counted"];
    let mut table = Table::titled(language, "relief.portfolios", &columns).in_kronor();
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
    let mut table = Table::titled(language, "market.by_method", &["method", "total"])
        .in_kronor()
        .noting(language.text("market.by_method_note"));
    table.columns.extend(used.iter().map(|&charge| charge_name(charge.into(), language).to_owned()));
    for (method, charges) in &risk.comparison {
        let is_applied = *method == risk.method;
        let name = text(language.fill(
            if is_applied { "market.applied_method" } else { "market.other_method" },
            &[("year", method.year())],
        ));
        let Some(charges) = charges else {
            table.row([name, missing(language.text("word.not_available"))]);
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

    let mut section = subject.section("comparison", "comparison");
    section.add(table);
    if let Some(test) = risk.gap.as_ref().and_then(|gap| gap.outlier_test.as_ref()) {
        let key = match test.is_outlier() {
            Some(true) => "market.outlier",
            Some(false) => "market.no_outlier",
            None => "market.outlier_unknown",
        };
        let (share, limit) = (
            language.percent(test.share_of_tier_one.unwrap_or_default(), 1),
            language.percent(test.limit, 0),
        );
        let loss =
            [("amount", &*language.kronor(test.loss)), ("scenario", scenario_name(test.scenario, language))];
        let words = format!(
            "{} {}",
            language.fill("market.outlier_test", &loss),
            language.fill(key, &[("share", &share), ("limit", &limit)])
        );
        if test.is_outlier() == Some(true) { section.warn(words) } else { section.say(words) }
    }
    section
}
