//! What each heading and word of a list is taken to mean, as a form in which it can be changed.

use anyhow::Result;

use super::address;
use super::frame::Frame;
use crate::language::phrase::{self, desk, meanings as words};
use crate::language::{Language, printable};
use crate::model::{Asked, Glossary, Stands, Taught, Term, WordQuestion};
use crate::report::document::{Form, Section, Table, text};

/// Tells which taught words the form was made for.
pub(crate) const LABELS_FIELD: &str = "labels";

pub(crate) struct Meanings<'a> {
    pub glossary: Glossary,
    pub taught: Vec<Taught>,
    /// The checksum of their file.
    pub labels: String,
    /// The upload with the workbook.
    pub upload: &'a str,
    /// The upload with the lists, if they are tried on the workbook. Empty if it is filled in from them.
    pub tried: &'a str,
}

/// The names of one question's fields.
pub(crate) struct AnswerFields {
    pub meaning: String,
    /// Which word it is about.
    pub word: String,
    /// The answer that changes nothing.
    pub before: String,
}

impl AnswerFields {
    /// The questions are numbered from one.
    pub fn new(number: usize) -> Self {
        let [meaning, word, before] = ["meaning", "word", "before"].map(|name| format!("{name}_{number}"));
        Self { meaning, word, before }
    }
}

impl Meanings<'_> {
    pub(super) fn has_questions(&self) -> bool {
        WordQuestion::all(&self.glossary, &self.taught).iter().any(|question| question.asked.is_some())
    }

    /// What must be answered comes first. Our own words, which cannot be changed, are folded away.
    pub(super) fn sections(&self, frame: &Frame) -> [Section; 2] {
        let language = frame.language;
        let (mut questions, ours): (Vec<_>, Vec<_>) = WordQuestion::all(&self.glossary, &self.taught)
            .into_iter()
            .partition(WordQuestion::can_be_changed);
        questions.sort_by_key(|question| (question.asked.is_none(), question.word.stands));
        let has_questions = questions.first().is_some_and(|first| first.asked.is_some());

        let mut section = frame.section(if has_questions { words::QUESTIONS } else { words::ALL_KNOWN });
        section.say(frame.text(if has_questions { words::QUESTIONS_HELP } else { words::HELP }));
        let action = if self.tried.is_empty() { "answer" } else { "tried-answer" };
        let mut form = Form::new(action, frame.text(words::ANSWER))
            .hidden("upload", self.upload)
            .hidden("tried", self.tried);
        // The questions get other numbers as they are answered.
        form = form.hidden(LABELS_FIELD, &self.labels);
        form.is_never_restored = true;
        let mut group = None;
        for (number, question) in (1..).zip(&questions) {
            let own = (question.asked.is_none(), question.word.stands);
            if group.replace(own) != Some(own) {
                let place = &place_of(question.word.stands, language);
                let is_apart = has_questions && question.asked.is_none();
                form = form.heading(&if is_apart {
                    language.fill(words::Known { place })
                } else {
                    place.clone()
                });
            }
            form = ask(form, &AnswerFields::new(number), question, language);
        }
        section.ask(form);
        section.link([(frame.text(phrase::words::TITLE), "words".to_owned())]);

        let mut settled = frame.section(words::OURS).folded();
        let mut table = Table::headed(language, &[phrase::words::WORD, words::PLACE, phrase::words::MEANING]);
        for WordQuestion { word, .. } in ours {
            let meaning = word.meaning.map(|meaning| meaning.label(language)).unwrap_or_default();
            table.row([text(&word.name), text(place_of(word.stands, language)), text(meaning)]);
        }
        settled.add(table);
        [section, settled]
    }
}

pub(crate) fn page(frame: &Frame, meanings: &Meanings) -> Result<String> {
    frame.render(frame.text(words::TITLE), meanings.sections(frame).into())
}

/// The link to that page.
pub(super) fn link(frame: &Frame, upload: &str, tried: &str) -> (&'static str, String) {
    let page = if tried.is_empty() { "meanings" } else { "tried-meanings" };
    let words = if tried.is_empty() { words::SEE } else { words::SEE_TRIED };
    (frame.text(words), address::of(page, &[("upload", upload), ("tried", tried)]))
}

/// Says that a changed word has led to a batch of filing, whose whole path is `batch`.
pub(super) fn refiling(frame: &Frame, batch: Option<String>) -> Section {
    let mut section = Section::new("", "");
    if let Some(batch) = batch {
        section.warn(frame.text(words::REFILING));
        section.link([(frame.text(words::SEE_REFILING), batch)]);
    }
    section
}

fn place_of(stands: Stands, language: Language) -> String {
    match stands {
        Stands::AsHeading => language.text(words::HEADINGS).to_owned(),
        Stands::Under(column) => language.fill(words::WordsUnder { column: column.label(language) }),
        Stands::AsSheet => language.text(words::SHEETS).to_owned(),
    }
}

fn ask(form: Form, fields: &AnswerFields, question: &WordQuestion, language: Language) -> Form {
    let WordQuestion { word, asked, guess } = question;
    let choices = word.stands.meanings().into_iter().map(|it| (it.code(), it.label(language))).collect();
    // To leave a heading as it is, when that has been doubted, is to confirm it.
    let before = word.meaning.filter(|_| *asked != Some(Asked::OtherValues));
    form.hidden(&fields.word, &word.identity())
        .hidden(&fields.before, &before.map(|it| it.code()).unwrap_or_default())
        .select(&fields.meaning, &language.fill(desk::Means { name: &printable(&word.name) }), choices)
        .holding(&guess.or(word.meaning).map(|it| it.code()).unwrap_or_default())
        .hinting(&hint(question, language))
}

fn hint(WordQuestion { word, asked, guess }: &WordQuestion, language: Language) -> String {
    let meaning = &word.meaning.map(|it| it.label(language)).unwrap_or_default();
    let list = &printable(&word.examples.join(" · "));
    let reason = match asked {
        Some(Asked::OtherValues) => Some(language.fill(words::OtherValues { meaning })),
        Some(Asked::OtherSigns) => Some(language.fill(words::OtherSigns { meaning })),
        Some(Asked::SameAs(other)) => Some(language.fill(words::SameAs { other: &printable(other) })),
        None if word.meaning.is_none() => Some(language.text(words::AS_IT_STANDS).to_owned()),
        Some(Asked::Unknown) | None => None,
    };
    let examples = (!list.is_empty()).then(|| match word.stands {
        Stands::Under(_) => language.fill(words::SampleRows { list }),
        Stands::AsHeading | Stands::AsSheet => language.fill(words::SampleValues { list }),
    });
    let guessed = guess.map(|_| language.text(words::GUESSED).to_owned());
    [reason, examples, guessed].into_iter().flatten().collect::<Vec<_>>().join(" ")
}
