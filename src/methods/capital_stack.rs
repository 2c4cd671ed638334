//! A group's capital requirement for a quarter (dnr 14-14414 §1.4 and §6), as shares of its REA.
//!
//! ```text
//! buffers        = systemic Pillar 2 + systemic buffer + countercyclical buffer + 2.5 %
//! mortgage floor = (minimum + buffers) · mortgage exposure · max(0, floor − risk weight) / REA
//! total          = 8 %   + decided kronor / REA              + mortgage floor + buffers
//! CET1           = 4.5 % + CET1 share · decided kronor / REA + mortgage floor + buffers
//! ```

use super::numerics::{at_least_zero, sum};
use crate::model::{Decision, QuarterlyFigures, Risk};
use crate::parameters::{PERCENT, Parameters};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Capital {
    Total,
    Cet1,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layer {
    MinimumCet1,
    MinimumOtherCapital,
    Risk(Risk),
    /// The decision's additions.
    OtherRisks,
    MortgageFloor,
    SystemicPillar2,
    SystemicBuffer,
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
    pub share_of_rea: f64,
    pub kronor: f64,
}

/// A requirement and the capital that meets it.
#[derive(Clone, Debug)]
pub(crate) struct Stack {
    /// Shares, in the order of FI's own report (dnr 16-7882). A risk that the decision lacks has none.
    layers: Vec<(Layer, Option<f64>)>,
    capital_held: f64,
    rea: f64,
}

pub(crate) fn stack(
    capital: Capital,
    figures: &QuarterlyFigures,
    decision: &Decision,
    all_parameters: &Parameters,
) -> Stack {
    let parameters = &all_parameters.publication;
    let mut minimums = vec![(Layer::MinimumCet1, parameters.minimum_cet1_percent * PERCENT)];
    if capital == Capital::Total {
        minimums.push((Layer::MinimumOtherCapital, parameters.minimum_other_capital_percent * PERCENT));
    }
    let buffers = [
        (Layer::SystemicPillar2, figures.systemic_pillar2),
        (Layer::SystemicBuffer, figures.systemic_buffer),
        (Layer::CountercyclicalBuffer, figures.countercyclical_buffer),
        (Layer::ConservationBuffer, parameters.conservation_buffer_percent * PERCENT),
    ];
    let pillar_two_share = match capital {
        Capital::Total => 1.0,
        Capital::Cet1 if figures.major_bank => parameters.major_bank_cet1_share_percent * PERCENT,
        Capital::Cet1 => parameters.other_cet1_share_percent * PERCENT,
    };
    let decided = |kronor: Option<f64>| kronor.map(|kronor| pillar_two_share * kronor / figures.rea);
    let floor = all_parameters.mortgage_floor.floor_percent * PERCENT;
    let extra_rea = figures.mortgage_exposure * at_least_zero(floor - figures.mortgage_risk_weight);
    let minimum_and_buffers = sum(minimums.iter().chain(&buffers).map(|(_, share)| *share));

    let mut layers: Vec<_> = minimums.iter().map(|&(layer, share)| (layer, Some(share))).collect();
    layers.extend(Risk::all().map(|risk| (Layer::Risk(risk), decided(decision.decided.get(risk)))));
    layers.push((Layer::OtherRisks, decided(decision.other())));
    layers.push((Layer::MortgageFloor, Some(minimum_and_buffers * extra_rea / figures.rea)));
    layers.extend(buffers.map(|(layer, share)| (layer, Some(share))));
    let capital_held = match capital {
        Capital::Total => figures.own_funds,
        Capital::Cet1 => figures.cet1,
    };
    Stack { layers, capital_held, rea: figures.rea }
}

impl Stack {
    fn portion(&self, share_of_rea: f64) -> Portion {
        Portion { share_of_rea, kronor: share_of_rea * self.rea }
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
            .map(|portion| portion.share_of_rea)))
    }

    pub fn requirement(&self) -> Portion {
        self.portion(sum(self.layers.iter().filter_map(|(_, share)| *share)))
    }

    pub fn held(&self) -> Portion {
        self.portion(self.capital_held / self.rea)
    }

    pub fn headroom(&self) -> Portion {
        self.portion(self.held().share_of_rea - self.requirement().share_of_rea)
    }

    pub fn rea(&self) -> Portion {
        self.portion(1.0)
    }
}
