//! What every page of the desk has: the way to the others, and what just happened.

use std::collections::BTreeMap;

use anyhow::Result;

use super::address;
use crate::language::phrase::{self, desk};
use crate::language::{Language, Phrase};
use crate::model::{Localised, Words};
use crate::report::document::{Block, Document, MenuItem, PageLayout, Section, Tone, Widget};
use crate::report::page;

#[derive(Clone, PartialEq)]
pub(crate) enum Notice {
    Done(Words),
    Caution(Words),
    Problem(Words),
}

/// What was sent in a form, so that it can be shown again.
#[derive(Clone)]
pub(crate) struct TypedAnswers {
    pub action: String,
    pub fields: BTreeMap<String, String>,
    /// The field that could not be used.
    pub faulty: Option<String>,
}

/// Whose part of the desk a page is in.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Start,
    Bank,
    Handler,
    Publisher,
}

impl Role {
    const ALL: [Self; 4] = [Self::Start, Self::Bank, Self::Handler, Self::Publisher];

    fn name_and_page(self) -> (Phrase, &'static str) {
        match self {
            Self::Start => (desk::START, "start"),
            Self::Bank => (desk::BANK, "bank"),
            Self::Handler => (desk::HANDLER, "handler"),
            Self::Publisher => (desk::PUBLISHER, "publisher"),
        }
    }
}

#[derive(Default)]
pub(crate) struct Frame {
    pub language: Language,
    pub role: Option<Role>,
    pub output_folder: String,
    /// What the addresses of this page and its neighbours begin with.
    pub base: String,
    /// This page's address from there, which a form that is refused leads back to.
    pub here: String,
    pub in_other_language: String,
    /// While the samples are being tried, the way to the user's own folder.
    pub out_of_samples: Option<String>,
    /// Is new for each page that is shown, and tells a second click from a new request.
    pub token: String,
    pub notices: Vec<Notice>,
    pub typed: Option<TypedAnswers>,
}

impl Frame {
    /// Once, even if both the request before and the page itself have it to say.
    pub fn tell(&mut self, notice: Notice) {
        if !self.notices.contains(&notice) {
            self.notices.push(notice);
        }
    }

    pub(super) fn text(&self, phrase: Phrase) -> &'static str {
        self.language.text(phrase)
    }

    pub(super) fn section(&self, title: Phrase) -> Section {
        Section::new(self.text(title), "")
    }

    pub(super) fn next(&self, words: Phrase, target: String) -> Widget {
        Widget::Next { words: self.text(words), target }
    }

    pub(super) fn render(&self, title: &str, sections: Vec<Section>) -> Result<String> {
        self.render_with_facts(title, Vec::new(), sections)
    }

    pub(super) fn render_with_facts(
        &self,
        title: &str,
        facts: Vec<(&'static str, String)>,
        mut sections: Vec<Section>,
    ) -> Result<String> {
        let language = self.language;
        self.prepare_forms(&mut sections);
        let item = |role: Role| {
            let (name, page) = role.name_and_page();
            MenuItem {
                words: self.text(name),
                target: format!("{}{page}", self.base),
                is_current: self.role == Some(role),
            }
        };
        let way_out = self.out_of_samples.clone().map(|target| (self.text(desk::LEAVE_SAMPLES), target));
        let others = way_out.into_iter().chain([self.language_link()]);
        let others = others.map(|(words, target)| MenuItem { words, target, is_current: false });
        let document = Document {
            language,
            kind: self
                .text(if self.out_of_samples.is_some() { desk::KIND_IN_SAMPLES } else { desk::KIND })
                .to_owned(),
            title: title.to_owned(),
            facts,
            sections: [self.opening()].into_iter().chain(sections).collect(),
            layout: PageLayout::Desk,
            footer: format!("{} · {}: {}", crate::PROGRAM, self.text(desk::FOLDER), self.output_folder),
        };
        page::render_with_menu(&document, &Role::ALL.map(item).into_iter().chain(others).collect::<Vec<_>>())
    }

    fn language_link(&self) -> (&'static str, String) {
        (self.language.other().text(phrase::link::THIS_LANGUAGE), self.in_other_language.clone())
    }

    fn opening(&self) -> Section {
        let mut opening = Section::new("", "");
        if self.out_of_samples.is_some() {
            opening.blocks.push(Block::Paragraph(self.text(desk::IN_SAMPLES).to_owned(), Some(Tone::Muted)));
        }
        opening.blocks.extend(self.notices.iter().map(|notice| {
            let (words, tone) = match notice {
                Notice::Done(words) => (words, Tone::Good),
                Notice::Caution(words) => (words, Tone::Caution),
                Notice::Problem(words) => (words, Tone::Bad),
            };
            Block::Paragraph(words.text(self.language), Some(tone))
        }));
        opening
    }

    fn prepare_forms(&self, sections: &mut [Section]) {
        let query = address::of("", &[("token", &self.token), ("from", &self.here)]);
        let mut sent = Vec::new();
        for block in sections.iter_mut().flat_map(|section| &mut section.blocks) {
            if let Block::Form(form) = block {
                form.query = query.trim_start_matches('?').to_owned();
                sent.extend(
                    self.typed
                        .as_ref()
                        .filter(|typed| typed.action == form.action)
                        .map(|typed| (form, typed)),
                );
            }
        }
        // Of several forms of one kind, it is not known which was sent.
        if let [(form, typed)] = &mut sent[..] {
            form.fill_in(&typed.fields, typed.faulty.as_deref());
        }
    }

    /// A page with only its notices, and perhaps a way on.
    pub fn alone(&self, title: Phrase, next: Option<(Phrase, String)>) -> Result<String> {
        let mut section = Section::new("", "");
        section.blocks.extend(next.map(|(words, target)| Block::Widget(self.next(words, target))));
        self.render(self.text(title), vec![section])
    }

    /// A report, with links to the desk's pages above it. They are not printed, and the file never has them.
    pub fn around(&self, report: &str, links: &[(Phrase, String)], has_translation: bool) -> String {
        let links = links.iter().map(|(words, page)| (self.text(*words), format!("{}{page}", self.base)));
        let links: String = links
            .chain(has_translation.then(|| self.language_link()))
            .map(|(words, target)| format!("<a href=\"{}\">{words}</a>", target.replace('&', "&amp;")))
            .collect();
        let bar = format!(
            "<nav aria-label=\"{}\" lang=\"{}\" style=\"margin: -1.25rem 0 1.25rem; padding: .6rem .9rem; background: #eef3f7; \
             font-size: 1rem; font-weight: 600\">{links}</nav>\n<header>",
            self.text(desk::KIND),
            self.language.code()
        );
        report.replacen("<header>", &bar, 1)
    }
}
