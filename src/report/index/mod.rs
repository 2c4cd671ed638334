//! All submissions side by side: `index.html` and `overview.xlsx`.

mod decisions;
mod entries;
mod needs;

pub(super) use decisions::{in_force, in_words};
pub(crate) use entries::{Index, IndexEntry, ListedDecision, Whereabouts};
pub(super) use entries::{name_and_tone, name_at_level, status_cell};
pub(super) use needs::Need;

use anyhow::Result;
use chrono::NaiveDate;

use super::document::{
    Block, Cell, Chart, Document, Figure, PageLayout, Section, Shown, Table, Tone, amount, decimal, empty,
    link, percent, reported, status, text,
};
use super::{SUMMARY, WORKBOOK, page, sections, workbook};
use crate::journal::Status;
use crate::language::phrase::column;
use crate::language::{Language, Phrase, phrase};
use crate::methods::pension::traffic_light::TrafficLight;
use crate::model::{ChargeKey, Decision, Ingredient, Localised, Risk, today};

pub(crate) const PAGE: &str = "index.html";
pub(crate) const OVERVIEW: &str = "overview.xlsx";

/// The page and the workbook.
pub(crate) fn render(index: &Index, language: Language) -> Result<(String, Vec<u8>)> {
    let mut opening = Section::untitled(language, phrase::sheet::SUBMISSIONS).shown(Shown::OnPage);
    opening.blocks.push(Block::Figures(counts(index, language)));
    opening.link([(language.text(phrase::link::OVERVIEW), OVERVIEW.to_owned())]);
    let mut submissions = Section::titled(language, phrase::section::SUBMISSIONS, phrase::sheet::SUBMISSIONS);
    index.problems.iter().for_each(|problem| submissions.warn(problem.text(language)));
    if !index.copies.is_empty() {
        submissions.say(language.fill(phrase::index::Copies { paths: &index.copies.join(", ") }));
    }
    submissions.add(current(index, language));
    if submissions.blocks.is_empty() {
        submissions.say(language.text(phrase::index::EMPTY));
    }
    let document = Document {
        language,
        kind: language.text(phrase::index::KIND).to_owned(),
        title: language.text(phrase::index::TITLE).to_owned(),
        facts: Vec::new(),
        sections: vec![
            opening,
            submissions,
            later_warnings(&index.current, language),
            side_by_side(index, language),
            decisions::decisions(&index.decisions, language),
            earlier(index, language),
        ],
        layout: PageLayout::Wide,
        footer: crate::PROGRAM.to_owned(),
    };
    let (page, workbook) = rayon::join(|| page::render(&document), || workbook::render(&document));
    Ok((page?, workbook?))
}

fn identity(entry: &IndexEntry, language: Language) -> [Cell; 4] {
    [
        link(entry.name(language), format!("{}/{SUMMARY}", entry.folder)),
        entry.record.number.as_ref().map_or(empty(), text),
        entry.record.date.map_or(empty(), text),
        status_cell(entry.status(), language),
    ]
}

fn counts(index: &Index, language: Language) -> Vec<Figure> {
    let figure = |label: Phrase, count: usize, tone| Figure {
        label: language.text(label).to_owned(),
        value: count.to_string(),
        notes: Vec::new(),
        tone,
    };
    let needs: Vec<Need> = index.current.iter().map(Need::of).collect();
    let mut figures = vec![figure(phrase::section::SUBMISSIONS, index.current.len(), None)];
    for wanted in Need::PRESSING {
        let ((_, label, tone), count) =
            (wanted.names(), needs.iter().filter(|need| **need == wanted).count());
        if count > 0 || matches!(wanted, Need::Rejected | Need::Undecided) {
            figures.push(figure(label, count, Some(tone).filter(|tone| count > 0 && *tone != Tone::Muted)));
        }
    }
    let decided = index.current.iter().filter(|entry| entry.status() == Status::Decided).count();
    figures.push(figure(phrase::index::DECIDED, decided, None));
    figures
}

/// The headings of a table with a column for each risk.
fn around_risks(before: &[Phrase], after: &[Phrase]) -> Vec<Phrase> {
    let risks: Vec<Phrase> = Risk::all().map(|risk| risk.names().column).collect();
    [before, &risks, after].concat()
}

fn current(index: &Index, language: Language) -> Table {
    let columns = around_risks(
        &[
            column::INSTITUTION,
            column::NUMBER,
            column::DATE,
            column::STATUS,
            column::ADD_ON,
            column::SHARE_OF_REA,
            phrase::index::PLACE,
            column::CHANGE,
        ],
        &[column::DECIDED, column::WORKBOOK, column::REMARK, column::LATER_FILE],
    );
    let mut table =
        Table::headed(language, &columns).in_kronor().noting(language.text(phrase::index::CHANGE_NOTE));
    for entry in &index.current {
        let mut cells = Vec::from(identity(entry, language));
        if entry.record.accepted {
            let figures = &entry.record.figures;
            cells.extend([
                amount(figures.amounts.total()),
                percent(figures.share_of_rea(), 2),
                entry.place_cell(language),
                amount(entry.change_since_previous_date()),
            ]);
            cells.extend(Risk::all().map(|risk| reported(figures.amounts.get(risk), language)));
            cells.push(amount(entry.decision().map(Decision::total)));
            let later = entry.later_folder.as_ref();
            let rejection =
                later.map(|folder| link(language.text(later_file(entry)), format!("{folder}/{SUMMARY}")));
            cells.extend([
                link("xlsx", format!("{}/{WORKBOOK}", entry.folder)),
                text(remarks(entry, language)),
                rejection.unwrap_or_default(),
            ]);
        }
        table.row(cells);
    }
    if index.current.iter().all(|entry| entry.later_folder.is_none()) {
        table.columns.pop();
    }
    table
}

/// What became of the version that came after the one that counts.
fn later_file(entry: &IndexEntry) -> Phrase {
    let later = &entry.last().record;
    if later.waits_for_rates() {
        phrase::status::WAITING
    } else if later.has_workbook_of(entry.record) {
        phrase::index::REJECTED_ON_REREADING
    } else {
        phrase::index::LATER_REJECTED
    }
}

pub(super) fn later_warnings<'a>(
    entries: impl IntoIterator<Item = &'a IndexEntry<'a>>,
    language: Language,
) -> Section {
    let columns =
        [column::INSTITUTION, column::DATE, column::STATUS, column::PLACE, column::MESSAGE, column::CODE];
    let mut table =
        Table::headed(language, &columns).noting(language.text(phrase::index::LATER_WARNINGS_NOTE));
    for entry in entries {
        let added = entry
            .version
            .later_warnings
            .added
            .iter()
            .map(|warning| (warning, phrase::index::WARNING_ADDED, Tone::Caution));
        let withdrawn = entry
            .version
            .later_warnings
            .withdrawn
            .iter()
            .map(|warning| (warning, phrase::index::WARNING_WITHDRAWN, Tone::Muted));
        for (warning, words, tone) in added.chain(withdrawn) {
            let date = entry.record.date.map_or(empty(), text);
            table.row([
                text(entry.name(language)),
                date,
                status(language.text(words), tone),
                text(warning.place()),
                text(warning.message_in(language)),
                text(&warning.code),
            ]);
        }
    }
    let mut section = Section::titled(language, phrase::index::LATER_WARNINGS, phrase::index::LATER_WARNINGS);
    section.add(table);
    section
}

/// The latest reporting dates' banks by their add-on's share of REA, so that an odd one stands out.
fn side_by_side(index: &Index, language: Language) -> Section {
    const MOST_DATES: usize = 4;
    let mut section = Section::titled(language, phrase::index::SIDE_BY_SIDE, phrase::index::SIDE_BY_SIDE);
    let shares: Vec<(NaiveDate, f64, &IndexEntry)> = index
        .current
        .iter()
        .filter_map(|entry| Some((entry.record.date?, entry.record.figures.share_of_rea()?, entry)))
        .collect();
    for banks in
        shares.chunk_by(|one, other| one.0 == other.0).filter(|banks| banks.len() > 1).take(MOST_DATES)
    {
        let mut banks = banks.to_vec();
        banks.sort_by(|one, other| other.1.total_cmp(&one.1));
        let columns = around_risks(&[column::INSTITUTION, column::SHARE_OF_REA], &[]);
        let mut table = Table {
            title: language.fill(phrase::index::SharesOn { date: &banks[0].0.to_string() }),
            chart: Chart::bars(0..banks.len(), 1),
            ..Table::headed(language, &columns).noting(language.text(phrase::index::SHARES_NOTE))
        };
        for (_, share, entry) in banks {
            let risks = Risk::all().map(|risk| percent(entry.record.figures.risks_share_of_rea(risk), 2));
            table.row([text(entry.name(language)), percent(share, 2)].into_iter().chain(risks));
        }
        section.add(table);
    }
    section
}

/// What made it a new version, unless that was simply another workbook.
pub(super) fn why_new(entry: &IndexEntry, language: Language) -> Option<String> {
    if let Some(old) = entry.record.recalculates {
        return Some(language.fill(phrase::index::Recalculates { version: &old.to_string() }));
    }
    let difference = entry
        .record
        .difference
        .as_ref()
        .filter(|it| !matches!(it.ingredients[..], [] | [Ingredient::Workbook]))?;
    let names: Vec<&str> = difference.ingredients.iter().map(|part| language.text(part.name())).collect();
    Some(language.fill(phrase::index::Differs {
        version: &difference.from_version.to_string(),
        parts: &names.join(", "),
    }))
}

/// What a reader must know beside the total.
pub(super) fn remarks(entry: &IndexEntry, language: Language) -> String {
    about_standing(entry, language)
        .into_iter()
        .chain(about_figures(entry, language))
        .collect::<Vec<_>>()
        .join(". ")
}

fn about_standing(entry: &IndexEntry, language: Language) -> Vec<String> {
    let fixed = |phrase| language.text(phrase).to_owned();
    let mut remarks = Vec::new();
    if let Some(withdrawn) = &entry.version.withdrawn {
        let reason = withdrawn.reason.trim_end_matches('.');
        remarks.push(language.fill(phrase::withdrawal::Marked { day: withdrawn.day(), reason }));
    }
    if let Some(case) = entry.case.filter(|case| !case.last.is(case.current)) {
        remarks.push(language.fill(phrase::index::Standing { version: &entry.record.version.to_string() }));
        // The status is the later file's, and must not hide this.
        remarks.extend(case.status_of_decision().map(|status| fixed(name_and_tone(status).0)));
    }
    remarks.extend((entry.record.date > Some(today())).then(|| fixed(phrase::index::DATE_IN_FUTURE)));
    remarks.extend(entry.is_gone.then(|| fixed(phrase::index::FILES_GONE)));
    remarks
}

fn about_figures(entry: &IndexEntry, language: Language) -> Vec<String> {
    let (figures, warnings) = (&entry.record.figures, entry.version.count_warnings());
    let doubt = (warnings > 0).then(|| {
        sections::in_doubt(warnings, entry.version.count_explained(), language)
            .trim_end_matches('.')
            .to_owned()
    });
    let lacking = (!figures.lacking.is_empty()).then(|| {
        language.fill(phrase::index::Lacks {
            parts: &sections::charge_names(figures.lacking.iter().copied().map(ChargeKey::Part), language),
        })
    });
    let awaited =
        if entry.case.is_some() { &entry.last().record.awaited_rates } else { &entry.record.awaited_rates };
    let rates = (!awaited.is_empty())
        .then(|| language.fill(phrase::index::LacksRates { currencies: &awaited.join(", ") }));
    let light = figures.traffic_light_ratio.map(|ratio| {
        if TrafficLight::is_red_at(ratio) { phrase::index::RED_LIGHT } else { phrase::index::GREEN_LIGHT }
    });
    let others = light.into_iter().chain(figures.is_overridden.then_some(phrase::index::OVERRIDDEN));
    doubt
        .into_iter()
        .chain(why_new(entry, language))
        .chain(lacking)
        .chain(rates)
        .chain(others.map(|key| language.text(key).to_owned()))
        .collect()
}

fn earlier(index: &Index, language: Language) -> Section {
    let mut table = Table::headed(
        language,
        &[
            column::INSTITUTION,
            column::NUMBER,
            column::DATE,
            column::STATUS,
            column::VERSION,
            column::ADD_ON,
            column::REMARK,
        ],
    )
    .in_kronor();
    for entry in &index.earlier {
        table.row(
            identity(entry, language).into_iter().chain([
                decimal(f64::from(entry.record.version), 0),
                amount(entry.record.figures.amounts.total()),
                text(
                    about_standing(entry, language)
                        .into_iter()
                        .chain(why_new(entry, language))
                        .collect::<Vec<_>>()
                        .join(". "),
                ),
            ]),
        );
    }
    let mut section =
        Section::titled(language, phrase::section::OTHER_VERSIONS, phrase::sheet::OTHER_VERSIONS);
    section.add(table);
    section
}
