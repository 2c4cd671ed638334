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
//!
//! Capital that fills one requirement cannot also meet the buffers (Directive 2013/36/EU, articles 141(6) and 141a).
//! CET1 that stands in for missing AT1 or T2 is therefore used up, and what is left over is:
//!
//! ```text
//! headroom = min(CET1 capital − CET1, Tier 1 capital − Tier 1, own funds − total)
//! ```

use std::collections::BTreeMap;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Layer {
    MinimumCet1,
    MinimumOtherCapital,
    MinimumAdditionalTier1,
    MinimumLeverage,
    /// The decision's additions.
    OtherRisks,
    DecidedLeverage,
    MortgageFloor,
    SystemicPillar2,
    SystemicBuffer,
    OsiiBuffer,
    CountercyclicalBuffer,
    ConservationBuffer,
    #[serde(untagged)]
    Risk(Risk),
}

impl Layer {
    pub fn all() -> impl Iterator<Item = Self> {
        use Layer::*;
        let minimums = [MinimumCet1, MinimumOtherCapital, MinimumAdditionalTier1, MinimumLeverage];
        let buffers =
            [SystemicPillar2, SystemicBuffer, OsiiBuffer, CountercyclicalBuffer, ConservationBuffer];
        minimums.into_iter().chain(Self::pillar_two()).chain([DecidedLeverage, MortgageFloor]).chain(buffers)
    }

    pub fn pillar_two() -> impl Iterator<Item = Self> {
        Risk::all().map(Self::Risk).chain([Self::OtherRisks])
    }
}

/// One figure in both of the ways that it is published.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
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

/// The capital that a group could lose before it falls short of its buffers, without guidance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Headroom {
    pub margin: Portion,
    /// The requirement with the least margin.
    pub binding: Capital,
    /// The margin over the leverage requirement, if that is fewer kronor still.
    pub smaller_leverage_margin: Option<f64>,
}

impl Headroom {
    /// The least of the three margins, or of the other two if Tier 1 capital is not given.
    pub fn of(stacks: &Stacks) -> Option<Self> {
        let margin_of = |capital| Some((capital, stacks.get(&capital)?.margin()?));
        let margins = [Capital::Cet1, Capital::Tier1, Capital::Total].into_iter().filter_map(margin_of);
        let (binding, margin) = margins.min_by(|(_, one), (_, other)| one.share.total_cmp(&other.share))?;
        let leverage = margin_of(Capital::Leverage).and_then(|(_, margin)| margin.kronor);
        let smaller_leverage_margin = leverage.filter(|kronor| Some(*kronor) < margin.kronor);
        Some(Self { margin, binding, smaller_leverage_margin })
    }
}

/// One group's in one quarter.
pub(crate) type Stacks = BTreeMap<Capital, Stack>;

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
    /// Several groups' stacks as one: their kronor added, over their added bases. `None` unless each has its base.
    pub fn together(stacks: &[&Self]) -> Option<Self> {
        let base: f64 = stacks.iter().map(|stack| stack.base).sum::<Option<f64>>()?;
        let share_of = |layer| {
            let kronor = stacks.iter().filter_map(|stack| stack.layer(layer)?.kronor);
            kronor.reduce(|sum, kronor| sum + kronor).map(|kronor| kronor / base)
        };
        Some(Self {
            layers: stacks.first()?.layers.iter().map(|&(layer, _)| (layer, share_of(layer))).collect(),
            guidance: sum(stacks.iter().filter_map(|stack| stack.guidance().kronor)) / base,
            capital_held: stacks.iter().map(|stack| stack.capital_held).sum(),
            base: Some(base),
        })
    }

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

    pub fn margin(&self) -> Option<Portion> {
        self.held_above(self.requirement())
    }

    pub fn margin_over_guidance(&self) -> Option<Portion> {
        self.held_above(self.with_guidance())
    }

    fn held_above(&self, level: Portion) -> Option<Portion> {
        Some(self.portion(self.held()?.share - level.share))
    }

    /// The REA or the leverage exposure.
    pub fn base(&self) -> Portion {
        self.portion(1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The requirement and the capital are in percent of `base`.
    fn stack(required: f64, held: Option<f64>, base: f64) -> Stack {
        Stack {
            layers: vec![(Layer::MinimumCet1, Some(required * PERCENT))],
            guidance: 0.01,
            capital_held: held.map(|held| held * PERCENT * base),
            base: Some(base),
        }
    }

    /// Requirements of 9.8, 11.6 and 14 % of an REA of 1,000, and 3 % of an exposure of 4,000.
    fn headroom(cet1: f64, tier1: Option<f64>, own_funds: f64) -> (String, Capital, Option<f64>) {
        let stacks = Stacks::from([
            (Capital::Cet1, stack(9.8, Some(cet1), 1000.0)),
            (Capital::Tier1, stack(11.6, tier1, 1000.0)),
            (Capital::Total, stack(14.0, Some(own_funds), 1000.0)),
            (Capital::Leverage, stack(3.0, tier1.map(|held| held / 4.0), 4000.0)),
        ]);
        let found = Headroom::of(&stacks).unwrap();
        let points = format!("{:.1}", found.margin.share / PERCENT);
        (points, found.binding, found.smaller_leverage_margin.map(f64::round))
    }

    #[test]
    fn the_headroom_is_the_least_margin() {
        assert_eq!(headroom(13.0, Some(13.0), 13.0), ("-1.0".into(), Capital::Total, None));
        assert_eq!(headroom(11.0, Some(15.0), 18.0), ("1.2".into(), Capital::Cet1, None));
        assert_eq!(headroom(13.0, Some(13.0), 18.0), ("1.4".into(), Capital::Tier1, Some(10.0)));
        assert_eq!(headroom(13.0, None, 18.0), ("3.2".into(), Capital::Cet1, None));
    }

    #[test]
    fn groups_together_are_weighted_by_their_size() {
        let all = Stack::together(&[&stack(10.0, Some(20.0), 300.0), &stack(14.0, None, 100.0)]).unwrap();
        assert!((all.with_guidance().share - 0.12).abs() < 1e-12);
        assert!(all.held().is_none());
    }
}
