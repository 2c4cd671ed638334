//! What a result rests on: readings, parameters, market data and files.

use super::subject::Subject;
use crate::assessment::Assessment;
use crate::language::phrase::column;
use crate::language::{Language, phrase};
use crate::model::Mark;
use crate::report::document::{Section, Shown, Table, Tone, decimal, empty, percent, status, text};
use crate::report::plain::tenors_of;

pub(super) fn readings(subject: Subject) -> Section {
    let language = subject.language;
    let mut table =
        Table { is_prose: true, ..Table::headed(language, &[column::MARK, column::RISK, column::READING]) };
    for reading in &subject.figures.readings {
        let tone = if reading.mark() == Mark::Unconfirmed { Tone::Caution } else { Tone::Muted };
        table.row([
            status(reading.mark().name(language), tone),
            text(reading.topic().name(language)),
            text(reading.text(language)),
        ]);
    }
    let mut section = Section::titled(subject.language, phrase::section::READINGS, phrase::sheet::READINGS);
    section.say(language.text(phrase::provenance::READINGS));
    section.add(table);
    section
}

pub(super) fn parameters(subject: Subject) -> Section {
    let language = subject.language;
    let mut table = Table::headed(
        language,
        &[
            column::PARAMETER,
            column::VALUE,
            column::FROM,
            column::REFERENCE,
            column::MARK,
            column::OVERRIDDEN,
        ],
    );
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
                text(language.fill(phrase::provenance::BuiltIn { value: &built_in }))
            } else {
                empty()
            },
        ]);
        row.mark_if(parameter.is_overridden);
    }
    let mut section =
        Section::titled(subject.language, phrase::section::PARAMETERS, phrase::sheet::PARAMETERS)
            .shown(Shown::InWorkbook);
    section.add(table);
    section
}

pub(super) fn market_data(subject: Subject) -> Section {
    let language = subject.language;
    let rows = &subject.assessment.provenance.market_rows;
    let tenors = tenors_of(rows);
    let mut table = Table::headed(language, &[column::CURRENCY, column::DATE, column::FX]);
    table
        .columns
        .extend(tenors.iter().map(|years| format!("{years} {}", language.text(phrase::unit::YEARS_SHORT))));
    for row in rows {
        let rates = tenors.iter().map(|years| percent(row.rate(*years), 4));
        table.row([text(row.currency), text(row.date), decimal(row.fx, 4)].into_iter().chain(rates));
    }
    let mut section =
        Section::titled(subject.language, phrase::section::MARKET_DATA, phrase::sheet::MARKET_DATA)
            .shown(Shown::InWorkbook);
    section.add(table);
    section
}

pub(super) fn sources(assessment: &Assessment, language: Language) -> Section {
    let provenance = &assessment.provenance;
    let mut files = Table::headed(language, &[column::ITEM, column::FILE, column::SHA256]);
    let input_hash = assessment.source.bytes.as_ref().map_or(empty(), |_| text(&assessment.source.sha256));
    files.row([text(language.text(phrase::provenance::WORKBOOK)), text(assessment.file_name()), input_hash]);
    let settings = [
        (phrase::provenance::MARKET, &provenance.market_file),
        (phrase::provenance::RULES, &provenance.rules_file),
        (phrase::provenance::LABELS, &provenance.labels_file),
    ];
    for (key, file) in settings.into_iter().filter_map(|(key, file)| Some((key, file.as_ref()?))) {
        files.row([text(language.text(key)), text(&file.name), text(&file.sha256)]);
    }
    files.row([text(language.text(phrase::provenance::PROGRAM)), text(crate::PROGRAM)]);
    let mut section = Section::titled(language, phrase::section::SOURCES, phrase::sheet::SOURCES);
    section.add(files);
    section
}
