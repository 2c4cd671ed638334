//! Which rule assesses each risk.

use super::concentration::{self, Concentration};
use super::context::Context;
use super::market_risk::{self, MarketRisk};
use super::pension::{self, PensionRisk};
use crate::model::{Charge, Risk};

/// How a risk's charge came about, for the reports to explain.
#[derive(Debug)]
pub(crate) enum Workings {
    Market(Box<MarketRisk>),
    Concentration(Concentration),
    Pension(PensionRisk),
}

impl Workings {
    /// `None` if the risk was not reported, or could not be assessed.
    pub(super) fn of(risk: Risk, context: &mut Context) -> Option<Self> {
        Some(match risk {
            Risk::Market => Self::Market(Box::new(market_risk::assess(context)?)),
            Risk::Concentration => Self::Concentration(concentration::assess(context)?),
            Risk::Pension => Self::Pension(pension::assess(context)?),
        })
    }

    pub fn charge(&self) -> Charge {
        match self {
            Self::Market(market) => market.charge.clone(),
            Self::Concentration(concentration) => concentration.charge(),
            Self::Pension(pension) => Charge::whole(Risk::Pension, Some(pension.total)),
        }
    }
}
