//! Where a result rests on something that is not FI's word. The wording is under `[reading]` in
//! `data/phrases.toml`.

use serde::Deserialize;

use crate::language::Language;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, strum::IntoStaticStr)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Mark {
    /// Our own choice, where the source leaves room.
    Ours,
    /// Not checked against the original.
    Unconfirmed,
}

impl Mark {
    pub fn name(self, language: Language) -> &'static str {
        language.text(&format!("mark.{}", <&str>::from(self)))
    }
}

/// The figure that a reading bears on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    Market,
    Concentration,
    Pension,
    TrafficLight,
    MortgageFloor,
}

impl Topic {
    pub fn name(self, language: Language) -> &'static str {
        language.text(match self {
            Self::Market => "section.market_risk",
            Self::Concentration => "section.concentration",
            Self::Pension => "section.pension",
            Self::TrafficLight => "section.traffic_light",
            Self::MortgageFloor => "section.mortgage_floor",
        })
    }
}

macro_rules! readings {
    ($($topic:ident $mark:ident: $($reading:ident),+;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::IntoStaticStr, strum::VariantArray)]
        #[strum(serialize_all = "snake_case")]
        pub(crate) enum Reading { $($($reading),+),* }

        impl Reading {
            fn classified(self) -> (Topic, Mark) {
                match self { $($(Self::$reading)|+ => (Topic::$topic, Mark::$mark)),* }
            }
        }
    };
}

readings! {
    Market Unconfirmed: StressSize, ShortWeight, ShockTable, NokShocks, NewFloor, OutlierTest;
    Market Ours: MethodDates, BasisAssumed, ZeroRates, OpenBucket, ShortBucketFactor, OddBucketFactor,
        SimplifiedShifts, ContinuousShocks, WorstOfEight, PoolShocks, NonMaturityAssets, DepositCaps,
        PortfolioMargin, SpreadLoss, BasisAnnuity, OvernightRates;
    Concentration Unconfirmed: NameFactor, IrbFormula, SectorExponent, GeographicExponent;
    Concentration Ours: IrbRequirement, SwedenCharge;
    Pension Unconfirmed: PensionRegulation, PensionCurve;
    Pension Ours: PensionDates, FoundationsTogether, PensionRates;
    TrafficLight Unconfirmed: TrafficLightCurve;
    TrafficLight Ours: TrafficLightRates, TrafficLightCredit;
    MortgageFloor Unconfirmed: FloorLevel;
}

impl Reading {
    pub fn key(self) -> &'static str {
        self.into()
    }

    pub fn topic(self) -> Topic {
        self.classified().0
    }

    pub fn mark(self) -> Mark {
        self.classified().1
    }

    pub fn text(self, language: Language) -> &'static str {
        language.text(&format!("reading.{}", self.key()))
    }
}

#[cfg(test)]
mod tests {
    use strum::VariantArray;

    use super::*;

    #[test]
    fn every_reading_is_worded() {
        for reading in Reading::VARIANTS {
            assert!(reading.text(Language::Swedish).ends_with('.'), "{reading:?}");
        }
    }
}
