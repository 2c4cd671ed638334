//! Filling in the workbook from contracts or a return: the form, the questions on a list's own words, and the bad rows.

use anyhow::Result;

use super::address;
use super::frame::Frame;
use crate::language::phrase::{self, bank, column, desk};
use crate::language::printable;
use crate::model::{
    BadRows, Currency, Field, Finding, Findings, Reconciled, Severity, SizeClass, Term, UnknownWord,
    WordQuestion,
};
use crate::report::document::{Block, Control, Form, Section, Table, Tone, decimal, text};
use crate::report::own_figures;
use crate::report::sections::findings;
use crate::report::template::reconciliation::HEADINGS;
use crate::rules::irrbb::OwnFigure;

/// The fields of the cover that the form asks for, each under its key.
pub(crate) const COVER: [Field; 3] = [Field::Institution, Field::InstitutionNumber, Field::SizeClass];

/// The field for the meaning of the unknown word at that place.
pub(crate) fn answer_field(place: usize) -> String {
    format!("meaning_{}", place + 1)
}

pub(crate) struct FillResult<'a> {
    pub upload: &'a str,
    pub findings: &'a Findings,
    pub reconciliation: &'a [Reconciled],
    pub bad_rows: &'a BadRows,
    pub unknown_words: &'a [UnknownWord],
    /// If it is from an IRRBB return: the currency of its amounts, and the bank's own figures.
    pub of_return: Option<&'a (Currency, Vec<OwnFigure>)>,
}

impl FillResult<'_> {
    fn address(&self, page: &str) -> String {
        address::of(page, &[("upload", self.upload)])
    }
}

pub(super) fn form(frame: &Frame) -> Section {
    let (language, mut section) = (frame.language, frame.section(bank::FILL));
    let form = Form::new("fill", frame.text(bank::DO_FILL))
        .with(Control::Files, "lists", frame.text(bank::LISTS))
        .hinting(frame.text(desk::DROP_HERE))
        .required()
        .with(Control::File, "rest", frame.text(bank::REST))
        .hinting(frame.text(bank::REST_HINT))
        .with(Control::File, "previous", frame.text(bank::PREVIOUS))
        .hinting(frame.text(bank::PREVIOUS_HINT))
        .with(Control::Date, "date", Field::ReportingDate.label(language))
        .hinting(frame.text(bank::DATE_HINT))
        .on_new_row();
    let sizes =
        || SizeClass::all().map(|size| (size.key().to_owned(), size.label(language).to_owned())).collect();
    section.ask(COVER.into_iter().fold(form, |form, field| match field {
        Field::SizeClass => form.select(field.key(), field.label(language), sizes()),
        _ => form.with(Control::Text, field.key(), field.label(language)),
    }));
    section
}

/// What stands above the estimate of a workbook that has been filled in.
pub(super) fn opening(frame: &Frame, outcome: &FillResult) -> Vec<Section> {
    let mut download = Section::new("", "");
    download.say(frame.text(bank::FILLED_HELP));
    download.show(frame.next(bank::FILLED, outcome.address("filled")));
    [download]
        .into_iter()
        .chain((!outcome.unknown_words.is_empty()).then(|| questions(frame, outcome)))
        .collect()
}

/// What was found in the files, and their own figures to hold the workbook against.
pub(super) fn proof(frame: &Frame, outcome: &FillResult) -> [Section; 3] {
    let language = frame.language;
    let mut found = frame.section(bank::ABOUT_THE_LIST);
    found.is_folded = outcome.findings.count(Severity::Warning) == 0;
    found.add(findings::table(outcome.findings.sorted(), language));
    let (mut proof, mut table) =
        (frame.section(phrase::reconciled::TITLE).folded(), Table::headed(language, &HEADINGS));
    for line in outcome.reconciliation {
        let names = [text(line.currency), text(line.item.label(language))];
        table.row(names.into_iter().chain(line.figures().map(|figure| decimal(figure, 0))));
    }
    proof.add(table);
    let mut own = frame.section(bank::OWN_FIGURES);
    if let Some((base, figures)) = outcome.of_return.filter(|(_, figures)| !figures.is_empty()) {
        own.say(frame.text(phrase::irrbb::OWN_FIGURES_DIFFER));
        own.add(own_figures::table(*base, figures, language));
    }
    [found, own, proof]
}

fn questions(frame: &Frame, outcome: &FillResult) -> Section {
    let (language, mut section) = (frame.language, frame.section(bank::QUESTIONS));
    section.say(frame.text(bank::QUESTIONS_HELP));
    let mut form = Form::new("answer", frame.text(bank::ANSWER)).hidden("upload", outcome.upload);
    let mut questions: Vec<_> = WordQuestion::all(outcome.unknown_words, outcome.bad_rows, language)
        .into_iter()
        .enumerate()
        .collect();
    questions.sort_by_key(|(_, question)| question.unknown.column);
    let mut heading = None;
    for (place, WordQuestion { unknown, meanings, guess, examples }) in questions {
        if heading.replace(unknown.column) != Some(unknown.column) {
            form = form.heading(&match unknown.column {
                None => frame.text(bank::HEADINGS).to_owned(),
                Some(column) => language.fill(bank::WordsUnder { column: column.label(language) }),
            });
        }
        let list = &printable(&examples.join(" · "));
        let mut hint = Vec::from_iter((!examples.is_empty()).then(|| match unknown.column {
            None => language.fill(bank::SampleValues { list }),
            Some(_) => language.fill(bank::SampleRows { list }),
        }));
        hint.extend(guess.map(|_| frame.text(bank::GUESSED).to_owned()));
        form = form
            .select(
                &answer_field(place),
                &language.fill(desk::Means { name: &printable(&unknown.word) }),
                meanings,
            )
            .holding(guess.unwrap_or_default())
            .hinting(&hint.join(" "));
    }
    section.ask(form);
    section.link([(frame.text(phrase::words::TITLE), "words".to_owned())]);
    section
}

pub(crate) fn not_filled(frame: &Frame, outcome: &FillResult) -> Result<String> {
    let language = frame.language;
    let has_questions = !outcome.unknown_words.is_empty();
    let mut opening = Section::new("", "");
    let (words, tone) =
        if has_questions { (bank::ANSWER_FIRST, Tone::Caution) } else { (bank::NOT_FILLED, Tone::Bad) };
    opening.blocks.push(Block::Paragraph(frame.text(words).to_owned(), Some(tone)));

    let (mut bad_rows, mut table) =
        (frame.section(bank::BAD_ROWS), Table::headed(language, &[column::MESSAGE, bank::ROWS]));
    let mut faults: Vec<(Finding, usize)> = outcome.bad_rows.by_fault().collect();
    faults.sort_by_key(|(_, rows)| std::cmp::Reverse(*rows));
    for (fault, rows) in &faults {
        table.row([text(fault.one_line(language)), decimal(*rows as f64, 0)]);
    }
    if !faults.is_empty() {
        bad_rows.link([(frame.text(bank::DOWNLOAD_BAD_ROWS), outcome.address("bad-rows"))]);
    }
    bad_rows.add(table);

    let mut others = frame.section(bank::ABOUT_THE_LIST);
    let mut again = frame.section(bank::AGAIN_TITLE);
    let is_other = |finding: &Finding| faults.iter().all(|(fault, _)| fault != finding);
    others.add(findings::table(outcome.findings.sorted().into_iter().filter(is_other), language));
    let mut sections = vec![opening];
    if has_questions {
        sections.push(questions(frame, outcome));
    } else {
        again.say(frame.text(bank::AGAIN_HELP));
        again.ask(Form::new("answer", frame.text(bank::AGAIN)).hidden("upload", outcome.upload));
        again.link([(frame.text(phrase::words::TITLE), "words".to_owned())]);
    }
    sections.extend([bad_rows, others, again, form(frame)]);
    frame.render(frame.text(bank::NOT_FILLED_TITLE), sections)
}
