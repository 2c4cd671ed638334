//! Gap risk: the outcome of each scenario, and where the worst loss comes from.

use super::subject::{PAGE_ROWS, Subject};
use crate::language::phrase::column;
use crate::language::{Language, phrase};
use crate::model::Localised;
use crate::report::document::formula::{Name, TableName, along, named, sum};
use crate::report::document::{Chart, Section, Table, amount, text};
use crate::rules::market_risk::{Contribution, Gap};

fn with_currencies(mut table: Table, gap: &Gap) -> Table {
    table.columns.extend(gap.books.iter().map(|book| book.currency.to_string()));
    table.in_kronor()
}

pub(super) fn scenarios(subject: Subject, gap: &Gap) -> Section {
    let language = subject.language;
    let table = Table::titled(language, phrase::gap::OUTCOMES, &[column::SCENARIO, column::TOTAL])
        .named(TableName::Scenarios)
        .noting(language.text(phrase::gap::OUTCOMES_NOTE));
    let mut table = with_currencies(table, gap);
    for &scenario in gap.scenarios {
        let total = amount(gap.total(scenario)).formula(sum(along(2..2 + gap.books.len())));
        let outcomes = gap.books.iter().map(|book| {
            amount(book.outcomes[scenario]).formula(named(Name::Outcome(book.currency, scenario)))
        });
        let row = table.row([text(gap.name_of(scenario, language)), total].into_iter().chain(outcomes));
        row.mark_if(scenario == gap.worst.scenario);
    }
    table.chart = Chart::bars(0..gap.rate_scenarios.len(), 1);
    let mut section = Section::titled(subject.language, phrase::section::SCENARIOS, phrase::sheet::SCENARIOS);
    section.add(table);
    section
}

pub(super) fn drivers(subject: Subject, gap: &Gap, contributions: &[Contribution]) -> Section {
    let language = subject.language;
    let buckets = 0..gap.buckets.len();
    let scenario = &gap.name_of(gap.worst.scenario, language);
    let heading = |bucket: usize| gap.buckets[bucket].heading(language);
    let mut net = with_currencies(
        Table::titled(language, phrase::gap::REPRICING, &[column::BUCKET, column::TOTAL]),
        gap,
    )
    .noting(language.text(phrase::gap::REPRICING_NOTE));
    let mut worst = with_currencies(Table::headed(language, &[column::BUCKET, column::TOTAL]), gap);
    worst.title = language.fill(phrase::gap::WorstByBucket { scenario });
    let heaviest = gap.heaviest_bucket();
    for bucket in buckets.clone() {
        let results = || gap.books.iter().map(|book| book.by_bucket[bucket]);
        net.row(
            [text(heading(bucket)), amount(gap.net_flow(bucket))]
                .into_iter()
                .chain(results().map(|result| amount(result.net_flow))),
        );
        let changes = results().map(|result| amount(result.changes[gap.worst.scenario]));
        let row =
            worst.row([text(heading(bucket)), amount(gap.worst_change(bucket))].into_iter().chain(changes));
        row.mark_if(Some(bucket) == heaviest);
    }
    let totals = gap.books.iter().map(|book| amount(book.outcomes[gap.worst.scenario]));
    worst.total(
        [text(language.text(phrase::word::TOTAL)), amount(gap.total(gap.worst.scenario))]
            .into_iter()
            .chain(totals),
    );
    for table in [&mut net, &mut worst] {
        table.chart = Chart::bars(buckets.clone(), 1);
    }

    let mut section = Section::titled(subject.language, phrase::section::DRIVERS, phrase::sheet::DRIVERS);
    if let Some((bucket, book)) = heaviest.zip(gap.heaviest_book()) {
        section.say(language.fill(phrase::gap::Drivers {
            scenario,
            currency: book.currency.code(),
            currency_amount: &language.kronor(-book.outcomes[gap.worst.scenario]),
            bucket: &heading(bucket),
            bucket_amount: &language.kronor(-gap.worst_change(bucket)),
        }));
    }
    section.add(largest(gap, contributions, language));
    section.add(worst);
    section.add(net);
    section
}

/// The single rows and buckets that weigh most, whether they lose or gain.
fn largest(gap: &Gap, contributions: &[Contribution], language: Language) -> Table {
    let columns = [column::ITEM, column::CURRENCY, column::BUCKET, column::CHANGE, column::CELLS];
    let mut table = Table::headed(language, &columns).in_kronor();
    table.title =
        language.fill(phrase::gap::Largest { scenario: &gap.name_of(gap.worst.scenario, language) });
    let mut by_size: Vec<&Contribution> = contributions.iter().filter(|part| part.loss != 0.0).collect();
    by_size.sort_by(|one, other| other.loss.abs().total_cmp(&one.loss.abs()));
    for (index, part) in by_size.into_iter().enumerate() {
        let row = table.row([
            text(part.origin.name(language)),
            text(part.currency),
            text(part.bucket.heading(language)),
            amount(-part.loss),
            text((&part.cells).text(language)),
        ]);
        row.is_on_page = index < PAGE_ROWS;
    }
    table.noting(language.text(phrase::gap::LARGEST_NOTE))
}
