//! A group's capital requirement for a quarter, as shares of its REA.
//!
//! Before 2021 (dnr 14-14414 §1.4 and §6):
//!
//! ```text
//! buffers        = systemic Pillar 2 + systemic buffer + countercyclical buffer + 2.5 %
//! mortgage floor = (minimum + buffers) · mortgage exposure · max(0, floor − risk weight) / REA
//! total          = 8 %   + decided kronor / REA              + mortgage floor + buffers
//! CET1           = 4.5 % + CET1 share · decided kronor / REA + mortgage floor + buffers
//! ```
//!
//! From 2021 (Lag (2014:968) 2 kap. 1 a-1 d §§, and Lag (2014:966) 2 kap. 2 § and 5 kap. 7 §):
//!
//! ```text
//! P2R      = decided kronor / the REA of the submission that was decided
//! buffers  = systemic buffer + O-SII buffer + countercyclical buffer + 2.5 %
//! total    = 8 %   + P2R                + buffers
//! Tier 1   = 6 %   + Tier 1 share · P2R + buffers
//! CET1     = 4.5 % + CET1 share · P2R   + buffers
//! leverage = 3 % + the decided requirement, of the leverage exposure
//! ```
//!
//! Guidance comes on top of each, and does not bind.

use serde::{Deserialize, Serialize};

use super::capital_shares::capital_shares_percent;
use super::numerics::{at_least_zero, sum};
use crate::language::{Phrase, phrase};
use crate::model::{Decision, KeptParameters, QuarterlyFigures, Risk};
use crate::parameters::{self, PERCENT, Parameters};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Capital {
    Total,
    Tier1,
    Cet1,
    /// Tier 1 capital against the leverage exposure.
    Leverage,
}

impl Capital {
    pub const ALL: [Self; 4] = [Self::Total, Self::Tier1, Self::Cet1, Self::Leverage];

    pub fn requirement_name(self) -> Phrase {
        match self {
            Self::Total => phrase::publication::TOTAL_REQUIREMENT,
            Self::Tier1 => phrase::publication::TIER1_REQUIREMENT,
            Self::Cet1 => phrase::publication::CET1_REQUIREMENT,
            Self::Leverage => phrase::publication::LEVERAGE_REQUIREMENT,
        }
    }

    pub fn all_under(parameters: &parameters::Publication) -> &'static [Self] {
        if parameters.regime_has_changed { &Self::ALL } else { &[Self::Total, Self::Cet1] }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layer {
    MinimumCet1,
    MinimumOtherCapital,
    MinimumAdditionalTier1,
    MinimumLeverage,
    Risk(Risk),
    /// The decision's additions.
    OtherRisks,
    DecidedLeverage,
    MortgageFloor,
    SystemicPillar2,
    SystemicBuffer,
    OsiiBuffer,
    CountercyclicalBuffer,
    ConservationBuffer,
}

impl Layer {
    pub fn pillar_two() -> impl Iterator<Item = Self> {
        Risk::all().map(Self::Risk).chain([Self::OtherRisks])
    }
}

/// One figure in both of the ways that it is published.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Portion {
    /// Of the REA, or for leverage of the leverage exposure.
    pub share: f64,
    pub kronor: Option<f64>,
}

/// Shares, in the order of FI's own report (dnr 16-7882). A risk that the decision lacks has none.
type Layers = Vec<(Layer, Option<f64>)>;

/// A requirement and the capital that meets it.
#[derive(Clone, Debug)]
pub(crate) struct Stack {
    layers: Layers,
    guidance: f64,
    /// Kronor, where the quarterly figures have them.
    capital_held: Option<f64>,
    base: Option<f64>,
}

/// What one group's stacks are made from.
pub(crate) struct StackInputs<'a> {
    pub figures: &'a QuarterlyFigures,
    pub decision: &'a Decision,
    /// Those that go with the decision, which come before the quarter's.
    pub kept: KeptParameters,
    pub parameters: &'a Parameters,
}

impl StackInputs<'_> {
    pub fn stack(&self, capital: Capital) -> Stack {
        let (figures, terms) = (self.figures, &self.decision.terms);
        let (layers, guidance_percent) = match capital {
            Capital::Leverage => (self.leverage(), terms.leverage_guidance),
            _ if self.parameters.publication.regime_has_changed => (self.since_2021(capital), terms.guidance),
            _ => (self.before_2021(capital), None),
        };
        Stack {
            layers,
            guidance: guidance_percent.unwrap_or(0.0) * PERCENT,
            capital_held: match capital {
                Capital::Total => Some(figures.own_funds),
                Capital::Tier1 | Capital::Leverage => figures.tier1,
                Capital::Cet1 => Some(figures.cet1),
            },
            base: if capital == Capital::Leverage { figures.leverage_exposure } else { Some(figures.rea) },
        }
    }

    fn minimums(&self, capital: Capital) -> Layers {
        let parameters = &self.parameters.publication;
        let above_cet1 = match capital {
            Capital::Total => Some((Layer::MinimumOtherCapital, parameters.minimum_other_capital_percent)),
            Capital::Tier1 => {
                Some((Layer::MinimumAdditionalTier1, parameters.minimum_additional_tier1_percent))
            }
            Capital::Cet1 | Capital::Leverage => None,
        };
        let minimums = [(Layer::MinimumCet1, parameters.minimum_cet1_percent)].into_iter().chain(above_cet1);
        minimums.map(|(layer, percent)| (layer, Some(percent * PERCENT))).collect()
    }

    fn pillar_two(&self, share_percent: f64, rea: f64) -> Layers {
        let decided = Risk::all().map(|risk| (Layer::Risk(risk), self.decision.decided.get(risk)));
        let all = decided.chain([(Layer::OtherRisks, self.decision.other())]);
        all.map(|(layer, kronor)| (layer, kronor.map(|kronor| share_percent * PERCENT * kronor / rea)))
            .collect()
    }

    fn common_buffers(&self) -> Layers {
        vec![
            (Layer::CountercyclicalBuffer, Some(self.figures.countercyclical_buffer)),
            (
                Layer::ConservationBuffer,
                Some(self.parameters.publication.conservation_buffer_percent * PERCENT),
            ),
        ]
    }

    fn before_2021(&self, capital: Capital) -> Layers {
        let (figures, parameters) = (self.figures, &self.kept);
        let share_percent = match capital {
            Capital::Cet1 if figures.major_bank => parameters.major_bank_cet1_share_percent,
            Capital::Cet1 => parameters.other_cet1_share_percent,
            _ => 100.0,
        };
        let systemic = vec![
            (Layer::SystemicPillar2, figures.systemic_pillar2),
            (Layer::SystemicBuffer, Some(figures.systemic_buffer)),
        ];
        let (minimums, buffers) = (self.minimums(capital), [systemic, self.common_buffers()].concat());
        let floor = self.parameters.mortgage_floor.floor_percent * PERCENT;
        let extra_rea = figures
            .mortgage_exposure
            .zip(figures.mortgage_risk_weight)
            .map_or(0.0, |(exposure, weight)| exposure * at_least_zero(floor - weight));
        let minimum_and_buffers = sum(minimums.iter().chain(&buffers).filter_map(|(_, share)| *share));
        let mortgage_floor =
            vec![(Layer::MortgageFloor, Some(minimum_and_buffers * extra_rea / figures.rea))];
        [minimums, self.pillar_two(share_percent, figures.rea), mortgage_floor, buffers].concat()
    }

    fn since_2021(&self, capital: Capital) -> Layers {
        let figures = self.figures;
        let (cet1, tier1) = capital_shares_percent(&self.decision.terms, &self.kept);
        let share_percent = match capital {
            Capital::Cet1 => cet1,
            Capital::Tier1 => tier1,
            _ => 100.0,
        };
        let decided_rea = self.decision.risk_exposure_amount.filter(|_| self.kept.is_decided_in_percent);
        let pillar_two = self.pillar_two(share_percent, decided_rea.unwrap_or(figures.rea));
        let systemic = vec![
            (Layer::SystemicBuffer, Some(figures.systemic_buffer)),
            (Layer::OsiiBuffer, figures.osii_buffer),
        ];
        [self.minimums(capital), pillar_two, systemic, self.common_buffers()].concat()
    }

    fn leverage(&self) -> Layers {
        vec![
            (Layer::MinimumLeverage, Some(self.kept.minimum_leverage_percent * PERCENT)),
            (Layer::DecidedLeverage, Some(self.decision.terms.leverage_requirement.unwrap_or(0.0) * PERCENT)),
        ]
    }
}

impl Stack {
    fn portion(&self, share: f64) -> Portion {
        Portion { share, kronor: self.base.map(|base| share * base) }
    }

    pub fn layers(&self) -> impl Iterator<Item = (Layer, Option<Portion>)> {
        self.layers.iter().map(|&(layer, share)| (layer, share.map(|share| self.portion(share))))
    }

    pub fn layer(&self, wanted: Layer) -> Option<Portion> {
        self.layers().find(|(layer, _)| *layer == wanted)?.1
    }

    pub fn pillar_two(&self) -> Portion {
        self.portion(sum(Layer::pillar_two()
            .filter_map(|layer| self.layer(layer))
            .map(|portion| portion.share)))
    }

    /// Without guidance.
    pub fn requirement(&self) -> Portion {
        self.portion(sum(self.layers.iter().filter_map(|(_, share)| *share)))
    }

    pub fn guidance(&self) -> Portion {
        self.portion(self.guidance)
    }

    pub fn with_guidance(&self) -> Portion {
        self.portion(self.requirement().share + self.guidance)
    }

    pub fn held(&self) -> Option<Portion> {
        Some(self.portion(self.capital_held? / self.base?))
    }

    pub fn headroom_above(&self, level: Portion) -> Option<Portion> {
        Some(self.portion(self.held()?.share - level.share))
    }

    /// The REA or the leverage exposure.
    pub fn base(&self) -> Portion {
        self.portion(1.0)
    }
}
