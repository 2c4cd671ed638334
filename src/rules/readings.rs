//! Where a result rests on something that is not FI's word. The wording is under `[reading]` in
//! `data/phrases.toml`.

use serde::Deserialize;

use crate::language::{Language, phrase};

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
        language.text(match self {
            Self::Ours => phrase::mark::OURS,
            Self::Unconfirmed => phrase::mark::UNCONFIRMED,
        })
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
            Self::Market => phrase::section::MARKET_RISK,
            Self::Concentration => phrase::section::CONCENTRATION,
            Self::Pension => phrase::section::PENSION,
            Self::TrafficLight => phrase::section::TRAFFIC_LIGHT,
            Self::MortgageFloor => phrase::section::MORTGAGE_FLOOR,
        })
    }
}

macro_rules! readings {
    ($($topic:ident $mark:ident: $($reading:ident),+;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::IntoStaticStr)]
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
        language.text(match self {
            Self::StressSize => phrase::reading::STRESS_SIZE,
            Self::ShortWeight => phrase::reading::SHORT_WEIGHT,
            Self::ShockTable => phrase::reading::SHOCK_TABLE,
            Self::NokShocks => phrase::reading::NOK_SHOCKS,
            Self::NewFloor => phrase::reading::NEW_FLOOR,
            Self::OutlierTest => phrase::reading::OUTLIER_TEST,
            Self::MethodDates => phrase::reading::METHOD_DATES,
            Self::BasisAssumed => phrase::reading::BASIS_ASSUMED,
            Self::ZeroRates => phrase::reading::ZERO_RATES,
            Self::OpenBucket => phrase::reading::OPEN_BUCKET,
            Self::ShortBucketFactor => phrase::reading::SHORT_BUCKET_FACTOR,
            Self::OddBucketFactor => phrase::reading::ODD_BUCKET_FACTOR,
            Self::SimplifiedShifts => phrase::reading::SIMPLIFIED_SHIFTS,
            Self::ContinuousShocks => phrase::reading::CONTINUOUS_SHOCKS,
            Self::WorstOfEight => phrase::reading::WORST_OF_EIGHT,
            Self::PoolShocks => phrase::reading::POOL_SHOCKS,
            Self::NonMaturityAssets => phrase::reading::NON_MATURITY_ASSETS,
            Self::DepositCaps => phrase::reading::DEPOSIT_CAPS,
            Self::PortfolioMargin => phrase::reading::PORTFOLIO_MARGIN,
            Self::SpreadLoss => phrase::reading::SPREAD_LOSS,
            Self::BasisAnnuity => phrase::reading::BASIS_ANNUITY,
            Self::OvernightRates => phrase::reading::OVERNIGHT_RATES,
            Self::NameFactor => phrase::reading::NAME_FACTOR,
            Self::IrbFormula => phrase::reading::IRB_FORMULA,
            Self::SectorExponent => phrase::reading::SECTOR_EXPONENT,
            Self::GeographicExponent => phrase::reading::GEOGRAPHIC_EXPONENT,
            Self::IrbRequirement => phrase::reading::IRB_REQUIREMENT,
            Self::SwedenCharge => phrase::reading::SWEDEN_CHARGE,
            Self::PensionRegulation => phrase::reading::PENSION_REGULATION,
            Self::PensionCurve => phrase::reading::PENSION_CURVE,
            Self::PensionDates => phrase::reading::PENSION_DATES,
            Self::FoundationsTogether => phrase::reading::FOUNDATIONS_TOGETHER,
            Self::PensionRates => phrase::reading::PENSION_RATES,
            Self::TrafficLightCurve => phrase::reading::TRAFFIC_LIGHT_CURVE,
            Self::TrafficLightRates => phrase::reading::TRAFFIC_LIGHT_RATES,
            Self::TrafficLightCredit => phrase::reading::TRAFFIC_LIGHT_CREDIT,
            Self::FloorLevel => phrase::reading::FLOOR_LEVEL,
        })
    }
}
