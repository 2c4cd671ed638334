//! What has changed since the previous version and since the previous reporting date.

use super::Subject;
use super::headline::charge_name;
use crate::assessment::Snapshot;
use crate::language::phrase;
use crate::language::phrase::column;
use crate::model::Part;
use crate::report::History;
use crate::report::document::{Cell, Emphasis, Section, Table, amount, decimal, empty, text};

pub(super) fn section(subject: Subject, history: &History) -> Section {
    let language = subject.language;
    let version = history
        .previous_version
        .as_ref()
        .map(|(number, old)| (format!("{} {number}", language.text(column::VERSION)), old));
    let date = history.previous_date.as_ref().map(|(date, old)| (date.to_string(), old));
    let earlier: Vec<(String, &Snapshot)> = version.into_iter().chain(date).collect();
    let mut section = Section::titled(subject.language, phrase::section::CHANGES, phrase::sheet::CHANGES);
    if earlier.is_empty() {
        return section;
    }

    let now = subject.assessment.snapshot();
    let all = || [&now].into_iter().chain(earlier.iter().map(|(_, old)| *old));
    let mut table = Table::headed(language, &[column::RISK, column::NOW])
        .in_kronor()
        .noting(language.text(phrase::changes::NOTE));
    table.columns.extend(
        earlier.iter().flat_map(|(name, _)| [name.clone(), language.text(column::CHANGE).to_owned()]),
    );
    let mut add =
        |name: &str, emphasis, show: fn(Option<f64>) -> Cell, figure: &dyn Fn(&Snapshot) -> Option<f64>| {
            if all().any(|snapshot| figure(snapshot).is_some()) {
                let compared = earlier.iter().flat_map(|(_, old)| {
                    [figure(old), figure(&now).zip(figure(old)).map(|(new, old)| new - old)]
                });
                table
                    .row([text(name)].into_iter().chain([figure(&now)].into_iter().chain(compared).map(show)))
                    .emphasis = emphasis;
            }
        };
    for part in Part::ALL {
        add(part.name(language), Emphasis::Plain, amount, &|snapshot| snapshot.amounts.get(part));
        for key in crate::rules::charge_keys(part) {
            add(charge_name(key, language), Emphasis::Detail, amount, &|snapshot| {
                snapshot.charges.get(key).copied()
            });
        }
    }
    add(language.text(phrase::word::TOTAL), Emphasis::Total, amount, &|snapshot| snapshot.amounts.total());
    add(
        language.text(phrase::traffic_light::RATIO),
        Emphasis::Plain,
        |ratio| decimal(ratio, 2),
        &|snapshot| snapshot.traffic_light_ratio,
    );
    if all().any(|snapshot| snapshot.method != now.method) {
        let method = |snapshot: &Snapshot| snapshot.method.map_or(empty(), |method| text(method.year()));
        let earlier_methods = earlier.iter().flat_map(|(_, old)| [method(old), empty()]);
        table.row(
            [text(language.text(phrase::market::METHOD)), method(&now)].into_iter().chain(earlier_methods),
        );
    }
    section.add(table);
    section
}
