//! What every page of the desk has: the way to the others, and what just happened.

use anyhow::Result;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use crate::language::phrase::{self, desk};
use crate::language::{Language, Phrase};
use crate::report::document::{Block, Document, Layout, Section, Tone};
use crate::report::page;

#[derive(Clone)]
pub(crate) enum Notice {
    Done(String),
    Caution(String),
    Problem(String),
}

pub(crate) struct Frame {
    pub language: Language,
    pub output_folder: String,
    pub notices: Vec<Notice>,
}

impl Frame {
    pub(super) fn section(&self, title: Phrase) -> Section {
        Section::new(self.language.text(title), "")
    }

    pub(super) fn render(&self, title: &str, sections: Vec<Section>) -> Result<String> {
        let (language, other) = (self.language, self.language.other());
        let mut opening = Section::new("", "");
        let pages = [
            (desk::START, "./"),
            (desk::BANK, "bank"),
            (desk::HANDLER, "handler"),
            (desk::PUBLISHER, "publisher"),
        ];
        let translation = (other.text(phrase::link::THIS_LANGUAGE), format!("./?language={}", other.code()));
        opening.link(
            pages
                .map(|(name, target)| (language.text(name), target.to_owned()))
                .into_iter()
                .chain([translation]),
        );
        opening.blocks.extend(self.notices.iter().map(|notice| match notice {
            Notice::Done(text) => Block::Paragraph(text.clone(), Some(Tone::Good)),
            Notice::Caution(text) => Block::Paragraph(text.clone(), Some(Tone::Caution)),
            Notice::Problem(text) => Block::Paragraph(text.clone(), Some(Tone::Bad)),
        }));
        page::render(&Document {
            language,
            kind: language.text(desk::KIND).to_owned(),
            title: title.to_owned(),
            facts: Vec::new(),
            sections: [opening].into_iter().chain(sections).collect(),
            layout: Layout::Desk,
            footer: format!("{} · {}: {}", crate::PROGRAM, language.text(desk::FOLDER), self.output_folder),
        })
    }

    /// A page with only its notices.
    pub fn alone(&self) -> Result<String> {
        self.render(self.language.text(desk::KIND), Vec::new())
    }
}

pub(super) fn address(page: &str, name: &str, value: &str) -> String {
    format!("{page}?{name}={}", utf8_percent_encode(value, NON_ALPHANUMERIC))
}

/// `path` is relative to the output folder, with `/` between its parts.
pub(super) fn file_address(path: &str) -> String {
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'.').remove(b'-');
    let part = |part| utf8_percent_encode(part, ESCAPED).to_string();
    format!("files/{}", path.split('/').map(part).collect::<Vec<_>>().join("/"))
}
