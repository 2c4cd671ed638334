//! The words that the reader has been taught, and taking one back.

use anyhow::Result;

use super::address;
use super::frame::Frame;
use crate::language::phrase::{desk, words};
use crate::language::printable;
use crate::model::{Column, Item, SheetKind, Taught, Term};
use crate::report::document::{Form, Section, Table, link, text};

fn fields(word: &Taught) -> [(&'static str, &str); 3] {
    [("group", &word.group), ("key", &word.key), ("name", &word.name)]
}

pub(crate) fn page(frame: &Frame, taught: &[Taught]) -> Result<String> {
    let mut section = Section::new("", "");
    section.say(frame.text(if taught.is_empty() { words::NONE } else { words::HELP }));
    let mut table =
        Table::headed(frame.language, &[words::WORD, words::KIND, words::MEANING, words::IF_WRONG]);
    for word in taught {
        let kind = match word.group.as_str() {
            Item::GROUP => frame.text(words::ROW),
            SheetKind::GROUP => frame.text(words::SHEET),
            Column::GROUP => frame.text(words::COLUMN),
            _ => frame.text(words::OTHER_KIND),
        };
        table.row([
            text(&word.name),
            text(kind),
            text(word.meaning(frame.language)),
            link(frame.text(words::UNDO), address::of("word", &fields(word))),
        ]);
    }
    section.add(table);
    frame.render(frame.text(words::TITLE), vec![section])
}

pub(crate) fn confirmation(frame: &Frame, word: &Taught) -> Result<String> {
    let (name, meaning) = (&printable(&word.name), word.meaning(frame.language));
    let mut section = Section::new("", "");
    section.say(frame.language.fill(words::Consequence { name, meaning }));
    let form = Form::new("forget", frame.text(words::FORGET));
    section.ask(fields(word).into_iter().fold(form, |form, (name, value)| form.hidden(name, value)));
    section.link([(frame.text(desk::CANCEL), "words".to_owned())]);
    frame.render(&frame.language.fill(words::Question { name }), vec![section])
}
