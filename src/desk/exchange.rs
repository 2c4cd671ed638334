//! A request and its reply, apart from HTTP.

use std::collections::BTreeMap;

use crate::language::{Language, Phrase, phrase::desk};
use crate::report::desk::Notice;
use crate::workflow::{DecisionRefusal, Error};
use crate::{disk, register};

#[derive(Default)]
pub(super) struct Request {
    pub is_post: bool,
    pub route: String,
    /// From the address or the form.
    pub fields: BTreeMap<String, String>,
    pub uploads: Vec<Upload>,
    pub is_too_large: bool,
}

pub(super) struct Upload {
    pub field: String,
    pub name: String,
    pub bytes: axum::body::Bytes,
}

impl Request {
    pub fn field(&self, name: &str) -> &str {
        self.fields.get(name).map_or("", |typed| typed.trim())
    }

    /// `None` if the field is empty.
    pub fn optional<T>(
        &self,
        name: &str,
        label: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<Option<T>, Refusal> {
        if self.field(name).is_empty() { Ok(None) } else { self.required(name, label, parse).map(Some) }
    }

    pub fn required<T>(
        &self,
        name: &str,
        label: &str,
        parse: impl FnOnce(&str) -> Option<T>,
    ) -> Result<T, Refusal> {
        let typed = self.field(name);
        parse(typed).ok_or_else(|| Refusal::BadField { label: label.to_owned(), typed: typed.to_owned() })
    }
}

pub(super) enum Reply {
    Page(String),
    Download { name: String, bytes: Vec<u8> },
}

pub(super) type Answer = Result<Reply, Refusal>;

pub(super) fn page(rendered: anyhow::Result<String>) -> Answer {
    Ok(Reply::Page(rendered.map_err(Error::Internal)?))
}

pub(super) enum Refusal {
    NotFound,
    Because(Phrase),
    BadField { label: String, typed: String },
    Failed(Error),
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        match error {
            Error::NoMarketData(_) => Self::Because(desk::NO_MARKET),
            Error::Register(register::Error::NoResults(_)) => Self::Because(desk::NOTHING_FILED),
            Error::Decision(DecisionRefusal::NewerVersion(_)) => Self::Because(desk::SUPERSEDED),
            Error::Decision(DecisionRefusal::DecidedMeanwhile) => Self::Because(desk::DECIDED_MEANWHILE),
            Error::Decision(DecisionRefusal::ChangeNeedsReason | DecisionRefusal::GapNeedsReason(_)) => {
                Self::Because(desk::NEEDS_REASON)
            }
            error => Self::Failed(error),
        }
    }
}

impl From<disk::Error> for Refusal {
    fn from(error: disk::Error) -> Self {
        Self::Failed(error.into())
    }
}

impl Refusal {
    pub fn notice(&self, language: Language) -> Notice {
        Notice::Problem(match self {
            Self::NotFound => language.text(desk::NOT_FOUND).to_owned(),
            Self::Because(reason) => language.text(*reason).to_owned(),
            Self::BadField { label, typed } => language.fill(desk::BadField { label, typed }),
            Self::Failed(error) => language.fill(desk::Failed { error: &error.to_string() }),
        })
    }
}
