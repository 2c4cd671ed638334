//! What has changed since the previous version and since the previous reporting date.

use super::subject::Subject;
use crate::language::phrase;
use crate::language::phrase::column;
use crate::model::{ChargeKey, Headline, History, Risk, Snapshot};
use crate::report::document::{Emphasis, Section, Table, amount, decimal, empty, text};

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
    let mut add = |name: &str, emphasis, headline: Headline| {
        if all().all(|snapshot| snapshot.get(headline).is_none()) {
            return;
        }
        let show = |figure: Option<f64>| match headline {
            Headline::TrafficLightRatio => decimal(figure, 2),
            Headline::Charge(_) | Headline::Total => amount(figure),
        };
        let mut cells = vec![text(name), show(now.get(headline))];
        for (_, old) in &earlier {
            cells.extend([show(old.get(headline)), show(now.change_since(old, headline))]);
        }
        table.row(cells).emphasis = emphasis;
    };
    for risk in Risk::all() {
        add(risk.name(language), Emphasis::Plain, Headline::Charge(ChargeKey::Risk(risk)));
        for part in risk.parts().map(ChargeKey::Part) {
            add(part.name(language), Emphasis::Detail, Headline::Charge(part));
        }
    }
    add(language.text(phrase::word::TOTAL), Emphasis::Total, Headline::Total);
    add(language.text(phrase::traffic_light::RATIO), Emphasis::Plain, Headline::TrafficLightRatio);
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
