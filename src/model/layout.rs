//! The columns of each list sheet and the kind of value in each: one description behind both the
//! reader and the blank workbook.

use std::ops::RangeInclusive;

use super::{Bucket, Column, ContractRow, Field, SheetKind};

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum ExpectedValue {
    Text,
    Date,
    /// Scaled by the workbook's unit, and never negative.
    Amount,
    /// Scaled by the workbook's unit.
    SignedAmount,
    /// A fraction, or text with a % sign.
    Rate(RangeInclusive<f64>),
    /// In years.
    Time(RangeInclusive<f64>),
    /// An exchange rate or a count.
    Measure(RangeInclusive<f64>),
}

/// Wide enough for any real rate, and narrow enough to catch 0.5 typed for 0.5 %.
pub(crate) const INTEREST_RATES: RangeInclusive<f64> = -0.05..=0.3;
/// Real consumer loans cost over 30 %.
pub(crate) const CONTRACT_RATES: RangeInclusive<f64> = -0.05..=1.0;
/// In the market and history files. Anything outside was typed in another unit.
pub(crate) const SWAP_RATES: RangeInclusive<f64> = -0.1..=1.0;
const YEARS: RangeInclusive<f64> = 0.0..=Bucket::HORIZON_YEARS;

impl ExpectedValue {
    pub fn is_number(&self) -> bool {
        !matches!(self, Self::Text | Self::Date)
    }

    pub fn is_amount(&self) -> bool {
        matches!(self, Self::Amount | Self::SignedAmount)
    }
}

pub(crate) struct Layout {
    pub sheet: SheetKind,
    pub columns: &'static [Column],
    /// The column that says what a row is. A total row has its label there, or nothing.
    pub key: Column,
}

impl Layout {
    pub fn kind(&self, column: Column) -> ExpectedValue {
        use Column::*;
        match column {
            Date | MaturityDate | NextReset | StartDate | InterestOnlyUntil => ExpectedValue::Date,
            PaymentsPerYear => ExpectedValue::Measure(0.0..=12.0),
            Years if self.sheet == SheetKind::NonPerforming => {
                ExpectedValue::Time(-YEARS.end()..=*YEARS.end())
            }
            Years | Maturity | SpreadDuration | YearsSincePurchase | Duration => ExpectedValue::Time(YEARS),
            Coupon if self.sheet == SheetKind::MadeUpSwaps => ExpectedValue::SignedAmount,
            Coupon | RateAtPurchase | CreditSpread => ExpectedValue::Rate(INTEREST_RATES),
            Rate | Margin | CommercialMargin => ExpectedValue::Rate(CONTRACT_RATES),
            Pd | Lgd => ExpectedValue::Rate(0.0..=1.0),
            Assets if self.sheet == SheetKind::PensionFlows => ExpectedValue::Amount,
            Assets | Liabilities | ModelledLiabilities | Derivatives | CommercialMargins | CashFlow
            | Amount | Nominal | Instalment | ResidualValue | LedgerBalance => ExpectedValue::SignedAmount,
            GrossNominal | NetNominal | MarketValue | PurchasePrice | Exposure | ExpectedLoss
            | UnexpectedLoss | RiskWeighted | Obligations => ExpectedValue::Amount,
            OptionType | HasExposure | Instrument | IssuerCategory | Rating | IssuerRating
            | GuarantorRating | Currency | Portfolio | Counterparty | ExposureClass | Sector | Region
            | Foundation | Item | Category | Issuer | WarningCode | Explanation | ContractId | RateType
            | ReferenceRate | Amortisation | DayCount | NonPerforming | CounterpartyGroup | IndustryCode
            | Country | Ignored => ExpectedValue::Text,
        }
    }
}

impl Column {
    /// Whether it holds free text, in which any word may be part of a name.
    pub fn holds_names(self) -> bool {
        matches!(
            self,
            Self::Instrument
                | Self::Portfolio
                | Self::Counterparty
                | Self::CounterpartyGroup
                | Self::Foundation
                | Self::Issuer
        )
    }

    /// Whether a list has it for credit spread or concentration risk, and not for the flows.
    pub fn is_of_credit(self) -> bool {
        ContractRow::CREDIT_COLUMNS.contains(&self)
    }
}

impl Field {
    pub fn kind(self) -> ExpectedValue {
        use Field::*;
        match self {
            ReportingDate | OtherSheetsFrom => ExpectedValue::Date,
            ConversionFactor => ExpectedValue::Measure(1e-6..=1e3),
            TotalAssets
            | RiskExposureAmount
            | TierOneCapital
            | NonPerformingExposures
            | CreditSpreadVar
            | BasisVar
            | JointVar
            | CreditRiskCapital
            | TotalCreditExposure
            | CoreDeposits => ExpectedValue::Amount,
            Institution | InstitutionNumber | Level | SizeClass | Unit | DepositModel | ExcludeMargins
            | CreditRiskMethod | Source | Currency | ReportingCurrency => ExpectedValue::Text,
        }
    }

    /// Whether only a workbook that is filled in by the program has it.
    pub fn is_set_by_fill(self) -> bool {
        matches!(self, Self::Source | Self::OtherSheetsFrom)
    }

    /// The others describe one currency sheet.
    pub fn is_on_cover(self) -> bool {
        !matches!(
            self,
            Self::Currency | Self::ConversionFactor | Self::CoreDeposits | Self::ReportingCurrency
        )
    }
}

macro_rules! layouts {
    ($($name:ident: $sheet:ident by $key:ident [$($column:ident),*];)*) => {
        $(pub(crate) const $name: Layout =
            Layout { sheet: SheetKind::$sheet, key: Column::$key, columns: &[$(Column::$column),*] };)*
    };
}

layouts! {
    DETAILED: Detailed by Years
        [Years, Date, Assets, Liabilities, ModelledLiabilities, Derivatives, CommercialMargins];
    OPTIONS: OptionSurvey by OptionType [OptionType, HasExposure, GrossNominal, NetNominal];
    HOLDINGS: CreditSpread by IssuerCategory [Instrument, IssuerCategory, Rating, IssuerRating,
        GuarantorRating, Currency, MarketValue, Coupon, Maturity, SpreadDuration, MaturityDate];
    PORTFOLIOS: NonPerforming by Years
        [Portfolio, Currency, PurchasePrice, RateAtPurchase, YearsSincePurchase, Years, CashFlow];
    NAMES: NameConcentration by ExposureClass
        [Counterparty, ExposureClass, Exposure, Lgd, ExpectedLoss, UnexpectedLoss];
    SECTORS: SectorConcentration by Sector [Sector, Exposure];
    REGIONS: GeographicConcentration by Region [Region, Exposure];
    PENSION_ITEMS: PensionRisk by Item [Foundation, Item, Amount, Category, Duration, CreditSpread, Issuer];
    PENSION_FLOWS: PensionFlows by Years [Foundation, Years, Assets, Obligations];
    TRAFFIC_LIGHT: TrafficLight by Item [Item, Amount, Category, Duration];
    MORTGAGES: MortgageFloor by Pd [Exposure, Pd, Lgd];
    MADE_UP_SWAPS: MadeUpSwaps by Item [Item, Currency, Date, Nominal, Coupon];
    EXPLANATIONS: Explanations by WarningCode [WarningCode, Explanation];
}

pub(crate) const CONTRACTS: Layout =
    Layout { sheet: SheetKind::Contracts, key: Column::Item, columns: ContractRow::COLUMNS };

/// A list has no need of the last two columns, which only stand in for Bransch and Ränta.
pub(crate) const BLANK_CONTRACTS: Layout =
    Layout { columns: ContractRow::COLUMNS.split_at(ContractRow::COLUMNS.len() - 2).0, ..CONTRACTS };

/// The lists of figures that a workbook holds at most once, in the blank workbook's order.
pub(crate) const LISTS: [&Layout; 10] = [
    &OPTIONS,
    &HOLDINGS,
    &PORTFOLIOS,
    &NAMES,
    &SECTORS,
    &REGIONS,
    &PENSION_ITEMS,
    &PENSION_FLOWS,
    &TRAFFIC_LIGHT,
    &MORTGAGES,
];
