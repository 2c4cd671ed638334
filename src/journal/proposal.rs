//! A proposal, and what has become of it.

use std::ops::Deref;
use std::sync::Arc;

use crate::model::{Proposal, Withdrawn};

#[derive(Clone, Debug)]
pub(crate) struct KeptProposal {
    pub proposal: Arc<Proposal>,
    /// How many acts its institution had before it.
    pub acts_before: usize,
    /// The version that counted when it was made.
    pub counted: Option<u32>,
    pub followed_by: Option<Closed>,
    pub withdrawn: Option<Withdrawn>,
}

/// Why a proposal is no longer open.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Closed {
    /// As the decision with this number.
    Approved(u32),
    LaterDecision(u32),
    LaterProposal(u32),
    Withdrawn,
    VersionWithdrawn,
}

impl Deref for KeptProposal {
    type Target = Proposal;

    fn deref(&self) -> &Proposal {
        &self.proposal
    }
}
