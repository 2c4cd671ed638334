//! Seeing what the headings and words of lists are taken to mean, and changing it.
//!
//! The lists are read anew for each page, so a page that the user goes back to has the answers as they now stand.

use std::path::PathBuf;

use chrono::NaiveDate;

use super::exchange::{Answer, page};
use super::filing;
use super::refusal::Refusal;
use super::visit::{Note, Visit};
use crate::disk;
use crate::language::phrase::{meanings as words, remedy};
use crate::language::printable;
use crate::model::{Glossary, Meaning, Taught, Words};
use crate::report::desk::Notice;
use crate::report::desk::meanings::{self, AnswerFields, Meanings};
use crate::report::index;
use crate::workflow::refile::Cause;
use crate::workflow::{meanings::glossary, teach};

/// The lists that a workbook is filled in from, or that are tried on one.
pub(super) struct Lists {
    pub files: Vec<PathBuf>,
    pub date: NaiveDate,
}

impl Lists {
    pub fn meanings<'a>(&self, visit: &Visit<'a>) -> Result<Meanings<'a>, Refusal> {
        Ok(Meanings {
            glossary: glossary(&self.files, self.date, &visit.settings()?)?,
            taught: teach::taught(&visit.labels_file())?,
            labels: visit.labels_checksum()?,
            upload: visit.field("upload"),
            tried: visit.field("tried"),
        })
    }

    pub fn show(&self, visit: &Visit) -> Answer {
        page(meanings::page(&visit.frame(), &self.meanings(visit)?))
    }

    /// Teaches what the form has changed. The filed workbooks that rested on an earlier meaning are filed again.
    pub fn learn(&self, visit: &Visit) -> Result<Note, Refusal> {
        let Meanings { glossary, taught, .. } = self.meanings(visit)?;
        let answers = answers_in(visit, &glossary)?;
        refuse_one_meaning_twice(&answers, &glossary)?;
        let (mut old, mut new) = (Vec::new(), Vec::new());
        for GivenAnswer { place, meaning, .. } in &answers {
            let word = &glossary.words[*place];
            let is_kept = |it: &Taught| meaning.is_some_and(|new| new.group == it.group && new.key == it.key);
            old.extend(taught.iter().filter(|it| word.is_taught_by(it) && !is_kept(it)).cloned());
            new.extend(meaning.map(|Meaning { group, key }| Taught {
                group: group.to_owned(),
                key: key.to_owned(),
                name: word.name.clone(),
            }));
        }
        let mut note = Note::default();
        if old.is_empty() && new.is_empty() {
            return Ok(note);
        }
        teach::replace(&visit.labels_file(), &old, &new, &visit.output())?;
        note.notices
            .push(Notice::Done(Words::saying(words::Remembered { count: &answers.len().to_string() })));
        if !old.is_empty() {
            let has_filed_any = disk::inspect(&visit.output().join(index::PAGE))?.is_some();
            let batch = filing::file_again(visit, Vec::new(), Cause::Forgotten(old))?;
            note.refiling = has_filed_any.then_some(batch);
        }
        Ok(note)
    }
}

struct GivenAnswer {
    field: String,
    /// In the glossary.
    place: usize,
    /// `None` takes back what has been taught.
    meaning: Option<Meaning>,
}

/// What was left as the page showed it is no answer, so an old tab does not undo what another has changed.
fn answers_in(visit: &Visit, glossary: &Glossary) -> Result<Vec<GivenAnswer>, Refusal> {
    let identities: Vec<String> = glossary.words.iter().map(|word| word.identity()).collect();
    let mut answers = Vec::new();
    for fields in (1..).map(AnswerFields::new).take_while(|fields| !visit.field(&fields.word).is_empty()) {
        let chosen = visit.field(&fields.meaning);
        let place = identities.iter().position(|identity| identity == visit.field(&fields.word));
        let Some(place) = place.filter(|_| chosen != visit.field(&fields.before)) else { continue };
        let word = &glossary.words[place];
        let meaning = word.stands.meanings().into_iter().find(|meaning| meaning.code() == chosen);
        if meaning.is_none() && !chosen.is_empty() {
            let name = Words::of(|_| printable(&word.name));
            return Err(Refusal::bad_field(&fields.meaning, &name, chosen, remedy::CHOOSE));
        }
        answers.push(GivenAnswer { field: fields.meaning, place, meaning });
    }
    Ok(answers)
}

fn refuse_one_meaning_twice(answers: &[GivenAnswer], glossary: &Glossary) -> Result<(), Refusal> {
    let mut meanings = glossary.meanings();
    answers.iter().for_each(|answer| meanings[answer.place] = answer.meaning);
    for GivenAnswer { field, place, meaning } in answers.iter().rev() {
        let Some(meaning) = *meaning else { continue };
        if let Some(other) = glossary.rival(*place, meaning, &meanings) {
            let [name, other] = &[&glossary.words[*place], other].map(|word| printable(&word.name));
            let reason = Words::of(|language| {
                language.fill(words::Twice { name, other, meaning: &meaning.label(language) })
            });
            return Err(Refusal::Because(reason, Some(field.clone())));
        }
    }
    Ok(())
}
