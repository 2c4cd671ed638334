//! The pages of the desk. Their links are relative, so that they keep the key and the language in its address.

pub(crate) mod address;
pub(crate) mod bank;
mod cells;
pub(crate) mod deciding;
pub(crate) mod decision_form;
pub(crate) mod filing;
pub(crate) mod filling;
mod frame;
pub(crate) mod institution;
pub(crate) mod meanings;
pub(crate) mod publisher;
pub(crate) mod queue;
pub(crate) mod record;
mod refused_list;
pub(crate) mod start;
pub(crate) mod version;
pub(crate) mod withdrawing;
pub(crate) mod words;

pub(crate) use frame::{Frame, Notice, Role, TypedAnswers};
