//! The figures of one submission.

use std::collections::{BTreeMap, BTreeSet};

use super::market_risk::{Gap, MarketRisk};
use super::readings::{Reading, Topic};
use super::risks::Workings;
use crate::methods::mortgage_floor::MortgageFloor;
use crate::methods::pension::traffic_light::TrafficLight;
use crate::model::{AddOn, Mark, Risk};

/// What was not reported is absent.
#[derive(Debug)]
pub(crate) struct Figures {
    pub add_on: AddOn,
    pub workings: BTreeMap<Risk, Workings>,
    pub traffic_light: Option<TrafficLight>,
    pub mortgage_floor: Option<MortgageFloor>,
    pub readings: BTreeSet<Reading>,
}

impl Figures {
    pub fn market_risk(&self) -> Option<&MarketRisk> {
        match self.workings.get(&Risk::Market)? {
            Workings::Market(market) => Some(market),
            _ => None,
        }
    }

    pub fn gap(&self) -> Option<&Gap> {
        self.market_risk()?.gap.as_ref()
    }

    /// What rests on constants that have not been checked against the original.
    pub fn unconfirmed_topics(&self) -> Vec<Topic> {
        let mut topics = Vec::new();
        for reading in self.readings.iter().filter(|reading| reading.mark() == Mark::Unconfirmed) {
            if !topics.contains(&reading.topic()) {
                topics.push(reading.topic());
            }
        }
        topics
    }

    /// The add-on, the traffic light's requirement and the mortgages' risk weight, where there are such.
    pub(super) fn headlines(&self) -> impl Iterator<Item = f64> {
        let traffic_light = self.traffic_light.as_ref().map(|light| light.requirement.amount);
        let risk_weight = self.mortgage_floor.as_ref().map(|floor| floor.risk_weight);
        [self.add_on.total(), traffic_light, risk_weight].into_iter().flatten()
    }
}
