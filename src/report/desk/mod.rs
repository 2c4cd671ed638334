//! The pages of the desk. Their links are relative, so that they keep the key in its address.

pub(crate) mod bank;
pub(crate) mod deciding;
mod frame;
pub(crate) mod handler;
pub(crate) mod publisher;
pub(crate) mod start;

pub(crate) use frame::{Frame, Notice};
