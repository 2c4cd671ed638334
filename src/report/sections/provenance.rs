//! What a result rests on: readings, parameters, market data and files.

use super::{Subject, section};
use crate::assessment::Assessment;
use crate::language::Language;
use crate::report::document::{Section, Shown, Table, Tone, decimal, empty, percent, status, text};
use crate::report::plain::tenors_of;
use crate::rules::Mark;

pub(super) fn readings(subject: Subject) -> Section {
    let language = subject.language;
    let mut table = Table { is_prose: true, ..Table::titled(language, "", &["mark", "risk", "reading"]) };
    for reading in &subject.figures.readings {
        let tone = if reading.mark() == Mark::Unconfirmed { Tone::Caution } else { Tone::Muted };
        table.row([
            status(reading.mark().name(language), tone),
            text(reading.topic().name(language)),
            text(reading.text(language)),
        ]);
    }
    let mut section = subject.section("readings", "readings");
    section.say(language.text("provenance.readings"));
    section.add(table);
    section
}

pub(super) fn parameters(subject: Subject) -> Section {
    let language = subject.language;
    let mut table =
        Table::titled(language, "", &["parameter", "value", "from", "reference", "mark", "overridden"]);
    for parameter in &subject.assessment.provenance.parameters {
        let entry = parameter.built_in;
        let built_in = entry.map_or_else(|| "–".to_owned(), |entry| entry.value.to_string());
        let row = table.row([
            text(&parameter.key),
            text(&parameter.value),
            entry.and_then(|entry| entry.from).map_or(empty(), text),
            entry.map_or(empty(), |entry| text(&entry.source)),
            entry.and_then(|entry| entry.mark).map_or(empty(), |mark| text(mark.name(language))),
            if parameter.is_overridden {
                text(language.fill("provenance.built_in", &[("value", &built_in)]))
            } else {
                empty()
            },
        ]);
        row.mark_if(parameter.is_overridden);
    }
    let mut section = subject.section("parameters", "parameters").shown(Shown::InWorkbook);
    section.add(table);
    section
}

pub(super) fn market_data(subject: Subject) -> Section {
    let (language, rows) = (subject.language, &subject.assessment.provenance.market_rows);
    let tenors = tenors_of(rows);
    let mut table = Table::titled(language, "", &["currency", "date", "fx"]);
    table.columns.extend(tenors.iter().map(|years| format!("{years} {}", language.text("unit.years_short"))));
    for row in rows {
        let rates = tenors.iter().map(|years| percent(row.rate(*years), 4));
        table.row([text(row.currency), text(row.date), decimal(row.fx, 4)].into_iter().chain(rates));
    }
    let mut section = subject.section("market_data", "market_data").shown(Shown::InWorkbook);
    section.add(table);
    section
}

pub(super) fn sources(assessment: &Assessment, language: Language) -> Section {
    let provenance = &assessment.provenance;
    let mut files = Table::titled(language, "", &["item", "file", "sha256"]);
    let input_hash = assessment.source.bytes.as_ref().map_or(empty(), |_| text(&assessment.source.sha256));
    files.row([text(language.text("provenance.workbook")), text(assessment.file_name()), input_hash]);
    let settings = [
        ("market", &provenance.market_file),
        ("rules", &provenance.rules_file),
        ("labels", &provenance.labels_file),
    ];
    for (key, file) in settings.into_iter().filter_map(|(key, file)| Some((key, file.as_ref()?))) {
        files.row([text(language.text(&format!("provenance.{key}"))), text(&file.name), text(&file.sha256)]);
    }
    files.row([text(language.text("provenance.program")), text(crate::PROGRAM)]);
    let mut section = section(language, "sources", "sources");
    section.add(files);
    section
}
