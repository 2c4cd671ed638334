//! The kinds of capital that must meet a decided Pillar 2 requirement.
//!
//! From 2021 the law sets the least shares, and a decision may set higher ones (Lag (2014:968) 2 kap. 1 a-1 d §§).
//! Before that, the CET1 share depends on whether the firm is a major bank (dnr 14-14414 §1.4).

use crate::model::{Decision, KeptParameters, Terms};
use crate::parameters::{self, PERCENT};

impl From<&parameters::Publication> for KeptParameters {
    fn from(parameters: &parameters::Publication) -> Self {
        Self {
            is_decided_in_percent: parameters.is_decided_in_percent,
            cet1_share_percent: parameters.cet1_share_percent,
            tier1_share_percent: parameters.tier1_share_percent,
            major_bank_cet1_share_percent: parameters.major_bank_cet1_share_percent,
            other_cet1_share_percent: parameters.other_cet1_share_percent,
            minimum_leverage_percent: parameters.minimum_leverage_percent,
        }
    }
}

/// The shares of Pillar 2 that CET1 and Tier 1 capital must meet from 2021: the law's, unless decided higher.
pub(crate) fn capital_shares_percent(terms: &Terms, parameters: &KeptParameters) -> (f64, f64) {
    let cet1 = terms.cet1_share.unwrap_or(0.0).max(parameters.cet1_share_percent);
    (cet1, terms.tier1_share.unwrap_or(0.0).max(parameters.tier1_share_percent).max(cet1))
}

/// What the case handler chose: the terms without the shares that follow from the law, or from each other.
pub(crate) fn chosen_terms(terms: Terms, parameters: &KeptParameters) -> Terms {
    let (cet1, _) = capital_shares_percent(&terms, parameters);
    Terms {
        cet1_share: terms.cet1_share.filter(|share| *share > parameters.cet1_share_percent),
        tier1_share: terms.tier1_share.filter(|share| *share > parameters.tier1_share_percent.max(cet1)),
        ..terms
    }
}

#[derive(Clone, Copy)]
pub(crate) enum CapitalKind {
    OwnFunds,
    Tier1,
    Cet1,
    Cet1OfMajorBank,
    Cet1OfOtherFirm,
}

/// The part of a requirement that one kind of capital must meet.
pub(crate) struct CapitalShare {
    pub kind: CapitalKind,
    pub share: f64,
    pub kronor: f64,
}

pub(crate) fn capital_to_meet(decision: &Decision, parameters: &KeptParameters) -> [CapitalShare; 3] {
    let (cet1, tier1) = capital_shares_percent(&decision.terms, parameters);
    let percentages = if parameters.is_decided_in_percent {
        [(CapitalKind::OwnFunds, 100.0), (CapitalKind::Tier1, tier1), (CapitalKind::Cet1, cet1)]
    } else {
        [
            (CapitalKind::OwnFunds, 100.0),
            (CapitalKind::Cet1OfMajorBank, parameters.major_bank_cet1_share_percent),
            (CapitalKind::Cet1OfOtherFirm, parameters.other_cet1_share_percent),
        ]
    };
    percentages.map(|(kind, percent)| CapitalShare {
        kind,
        share: percent * PERCENT,
        kronor: percent * PERCENT * decision.total(),
    })
}

/// A decision of format 1 keeps none, and its sheet shows the built-in ones of its effective date.
pub(crate) fn parameters_of(decision: &Decision) -> anyhow::Result<KeptParameters> {
    match decision.parameters {
        Some(kept) => Ok(kept),
        None => Ok((&parameters::DatedParameters::default().on(decision.effective)?.publication).into()),
    }
}
