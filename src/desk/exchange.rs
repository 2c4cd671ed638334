//! A request and its reply, apart from HTTP.

use std::collections::BTreeMap;
use std::ops::Deref;

use sha2::{Digest, Sha256};

use super::refusal::Refusal;
use crate::language::Phrase;
use crate::model::{Level, Term, Words};
use crate::workflow::Error;

#[derive(Default)]
pub(super) struct HttpRequest {
    pub is_post: bool,
    /// What follows the key in the address.
    pub path: String,
    /// From the address and the form.
    pub fields: FormAnswers,
    pub files: Vec<SentFile>,
    pub is_too_large: bool,
}

pub(super) struct SentFile {
    pub field: String,
    pub name: String,
    pub bytes: axum::body::Bytes,
}

impl HttpRequest {
    /// The same for two requests only if they are one form, from one showing of its page, with the same content.
    pub fn digest(&self) -> Vec<u8> {
        let fields = self.fields.iter().flat_map(|(name, value)| [name.as_bytes(), value.as_bytes()]);
        let files =
            self.files.iter().flat_map(|file| [file.field.as_bytes(), file.name.as_bytes(), &file.bytes]);
        let parts = [self.path.as_bytes()].into_iter().chain(fields).chain(files);
        parts
            .fold(Sha256::new(), |digest, part| {
                digest.chain_update(part.len().to_le_bytes()).chain_update(part)
            })
            .finalize()
            .to_vec()
    }
}

#[derive(Clone, Default)]
pub(super) struct FormAnswers(pub BTreeMap<String, String>);

impl Deref for FormAnswers {
    type Target = BTreeMap<String, String>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

/// A field of a form, and how to fill it in.
pub(super) struct Question<'a> {
    pub name: &'a str,
    pub label: Words,
    pub remedy: Phrase,
}

impl<'a> Question<'a> {
    pub fn new(name: &'a str, label: impl Into<Words>, remedy: Phrase) -> Self {
        Self { name, label: label.into(), remedy }
    }
}

impl FormAnswers {
    /// Empty if it was not sent.
    pub fn text(&self, name: &str) -> &str {
        self.get(name).map_or("", |typed| typed.trim())
    }

    /// What a link or a hidden field says. Without it, there is no such page.
    pub fn given<T: std::str::FromStr>(&self, name: &str) -> Result<T, Refusal> {
        self.text(name).parse().map_err(|_| Refusal::NotFound)
    }

    /// As [`Self::given`], for a field that may be left out.
    pub fn if_given<T: std::str::FromStr>(&self, name: &str) -> Result<Option<T>, Refusal> {
        if self.text(name).is_empty() { Ok(None) } else { self.given(name).map(Some) }
    }

    pub fn level(&self) -> Option<Level> {
        Level::all().find(|level| level.key() == self.text("level"))
    }

    /// `None` if the field is empty.
    pub fn optional<T>(
        &self,
        question: Question,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>, Refusal> {
        if self.text(question.name).is_empty() { Ok(None) } else { self.required(question, parse).map(Some) }
    }

    pub fn required<T>(
        &self,
        question: Question,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<T, Refusal> {
        let (Question { name, label, remedy }, typed) = (&question, self.text(question.name));
        parse(typed).ok_or_else(|| Refusal::bad_field(name, label, typed, *remedy))
    }
}

pub(super) enum Reply {
    Page(String),
    /// The browser is to ask for it again in a moment.
    PassingPage(String),
    Download {
        name: String,
        bytes: Vec<u8>,
    },
    /// A whole path, from the key on.
    Redirect(String),
}

/// What a GET gives.
pub(super) type Answer = Result<Reply, Refusal>;

/// What a POST gives: the whole path of the page that tells the result.
pub(super) type Done = Result<String, Refusal>;

pub(super) fn page(rendered: anyhow::Result<String>) -> Answer {
    Ok(Reply::Page(rendered.map_err(Error::Internal)?))
}
