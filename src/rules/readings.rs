//! Where a result rests on something that is not FI's word. The wording is under `[reading]` in
//! `data/phrases/readings.toml`.

use crate::language::{Language, phrase};
use crate::model::{Mark, Risk};

/// The figure that a reading bears on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Topic {
    Risk(Risk),
    OutlierTests,
    TrafficLight,
    MortgageFloor,
}

impl Topic {
    pub fn name(self, language: Language) -> &'static str {
        language.text(match self {
            Self::Risk(risk) => risk.names().title,
            Self::OutlierTests => phrase::section::OUTLIERS,
            Self::TrafficLight => phrase::section::TRAFFIC_LIGHT,
            Self::MortgageFloor => phrase::section::MORTGAGE_FLOOR,
        })
    }
}

/// Reports list them in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub(crate) enum Reading {
    StressSize,
    ShortWeight,
    ShockTable,
    NokShocks,
    NewFloor,
    ReturnFlows,
    ReturnSign,
    MethodDates,
    BasisAssumed,
    ZeroRates,
    OpenBucket,
    ShortBucketFactor,
    OddBucketFactor,
    SimplifiedShifts,
    ContinuousShocks,
    WorstOfEight,
    PoolShocks,
    NonMaturityAssets,
    DepositCaps,
    PortfolioMargin,
    SpreadLoss,
    BasisAnnuity,
    OvernightRates,
    OutlierTest,
    EarningsTest,
    NameFactor,
    IrbFormula,
    SectorExponent,
    GeographicExponent,
    IrbRequirement,
    IndustryCodes,
    SwedenCharge,
    PensionRegulation,
    PensionCurve,
    PensionDates,
    FoundationsTogether,
    PensionRates,
    TrafficLightCurve,
    TrafficLightRates,
    TrafficLightCredit,
    FloorLevel,
}

impl Reading {
    pub fn key(self) -> &'static str {
        self.into()
    }

    fn classified(self) -> (Topic, Mark) {
        use Reading::*;
        match self {
            StressSize | ShortWeight | ShockTable | NokShocks | NewFloor | ReturnFlows | ReturnSign => {
                (Topic::Risk(Risk::Market), Mark::Unconfirmed)
            }
            MethodDates | BasisAssumed | ZeroRates | OpenBucket | ShortBucketFactor | OddBucketFactor
            | SimplifiedShifts | ContinuousShocks | WorstOfEight | PoolShocks | NonMaturityAssets
            | DepositCaps | PortfolioMargin | SpreadLoss | BasisAnnuity | OvernightRates => {
                (Topic::Risk(Risk::Market), Mark::Ours)
            }
            OutlierTest | EarningsTest => (Topic::OutlierTests, Mark::Ours),
            NameFactor | IrbFormula | SectorExponent | GeographicExponent => {
                (Topic::Risk(Risk::Concentration), Mark::Unconfirmed)
            }
            IrbRequirement | IndustryCodes | SwedenCharge => (Topic::Risk(Risk::Concentration), Mark::Ours),
            PensionRegulation | PensionCurve => (Topic::Risk(Risk::Pension), Mark::Unconfirmed),
            PensionDates | FoundationsTogether | PensionRates => (Topic::Risk(Risk::Pension), Mark::Ours),
            TrafficLightCurve => (Topic::TrafficLight, Mark::Unconfirmed),
            TrafficLightRates | TrafficLightCredit => (Topic::TrafficLight, Mark::Ours),
            FloorLevel => (Topic::MortgageFloor, Mark::Unconfirmed),
        }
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
            Self::ReturnFlows => phrase::reading::RETURN_FLOWS,
            Self::ReturnSign => phrase::reading::RETURN_SIGN,
            Self::OutlierTest => phrase::reading::OUTLIER_TEST,
            Self::EarningsTest => phrase::reading::EARNINGS_TEST,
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
            Self::IndustryCodes => phrase::reading::INDUSTRY_CODES,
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
