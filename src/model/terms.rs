//! The workbook's vocabulary. The words for each term are in `data/labels.toml`.

use crate::language::Language;

use super::label_file;

/// Something that a workbook names with a label.
pub(crate) trait Term: Copy + Eq + Into<&'static str> + strum::VariantArray {
    /// The term's table in a labels file.
    const GROUP: &'static str;

    fn key(self) -> &'static str {
        self.into()
    }

    fn all() -> impl Iterator<Item = Self> {
        Self::VARIANTS.iter().copied()
    }

    fn label(self, language: Language) -> &'static str {
        label_file::label(Self::GROUP, self.key(), language)
    }
}

macro_rules! terms {
    ($($(#[$doc:meta])* $name:ident in $group:literal { $($variant:ident),* $(,)? })*) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
            #[derive(strum::IntoStaticStr, strum::VariantArray, serde::Serialize, serde::Deserialize)]
            #[strum(serialize_all = "snake_case")]
            #[serde(rename_all = "snake_case")]
            pub(crate) enum $name { $($variant),* }

            impl Term for $name {
                const GROUP: &'static str = $group;
            }
        )*

        /// Every group with its keys.
        #[cfg(test)]
        pub(crate) fn all_terms() -> Vec<(&'static str, Vec<&'static str>)> {
            vec![$(($group, $name::all().map(Term::key).collect())),*]
        }
    };
}

terms! {
    /// Every sheet but the bucket sheets, which are named after their currency.
    SheetKind in "sheets" {
        Instructions, Lists, Cover, Detailed, OptionSurvey, BasisSurvey, CreditSpread, NonPerforming,
        NameConcentration, SectorConcentration, GeographicConcentration, PensionRisk, PensionFlows,
        TrafficLight, MortgageFloor, Explanations, Contracts, Reconciliation, MadeUpSwaps, KeptWarnings,
        Ignored,
    }
    /// A label with its value to the right.
    Field in "fields" {
        Institution, InstitutionNumber, ReportingDate, Level, SizeClass, Unit, TotalAssets,
        RiskExposureAmount, TierOneCapital, DepositModel, ExcludeMargins, NonPerformingExposures,
        CreditSpreadVar, BasisVar, JointVar, CreditRiskMethod, CreditRiskCapital, TotalCreditExposure,
        Source, OtherSheetsFrom, Currency, ConversionFactor, CoreDeposits, ReportingCurrency,
    }
    /// The two tables of a bucket sheet.
    Payment in "tables" { Nominal, Coupon }
    Side in "sections" { Assets, Liabilities, Derivatives }
    /// What a position is: a row of a bucket sheet, or a column of a detailed one.
    Item in "rows" {
        LoansToCreditInstitutions, Mortgages, OtherLoans, DebtSecuritiesHeld, OtherAssets,
        NonMaturityAssets, CommercialMargins,
        DueToCreditInstitutions, TermDeposits, DebtSecuritiesIssued, SubordinatedDebt, OtherLiabilities,
        NonMaturityDeposits, FinancialNonMaturityDeposits, Equity,
        InterestRateSwaps, InterestRateFutures, BondFutures, FxSwaps, CrossCurrencySwaps, CreditDerivatives,
        UnspecifiedAssets, UnspecifiedLiabilities, ModelledLiabilities, UnspecifiedDerivatives,
    }
    Column in "columns" {
        Years, Date, Assets, Liabilities, ModelledLiabilities, Derivatives, CommercialMargins,
        OptionType, HasExposure, GrossNominal, NetNominal,
        Instrument, IssuerCategory, Rating, IssuerRating, GuarantorRating, Currency, MarketValue, Coupon,
        Maturity, SpreadDuration,
        Portfolio, PurchasePrice, RateAtPurchase, YearsSincePurchase, CashFlow,
        Counterparty, ExposureClass, Exposure, Lgd, ExpectedLoss, UnexpectedLoss, Sector, Region, Pd,
        Foundation, Item, Amount, Category, Duration, CreditSpread, Issuer, Obligations,
        WarningCode, Explanation,
        ContractId, Nominal, Rate, MaturityDate, NextReset, RateType, ReferenceRate, Margin, PaymentsPerYear,
        Amortisation, StartDate, DayCount, CommercialMargin, NonPerforming, Instalment, InterestOnlyUntil,
        ResidualValue, LedgerBalance, CounterpartyGroup, IndustryCode, Country, RiskWeighted, Ignored,
    }
    /// The headings of the market, history and quarterly files.
    CsvColumn in "csv_columns" {
        Date, Currency, Fx, Quarter, Institution, TotalAssets, Rea, OwnFunds, Cet1, MortgageExposure,
        MajorBank, CountercyclicalBuffer, SystemicBuffer, SystemicPillar2, MortgageRiskWeight, OsiiBuffer,
        Tier1, LeverageExposure, Published, Source, Level, Name, FiledRequirement,
    }
    /// The headings of FI's list of institutions.
    RosterColumn in "institution_columns" {
        Institution, Name, Level, Group, Category, Handler, ReviewDate, Due, DepositModel, Margins, CreditSpreadVar,
        BasisVar, Waived, Until,
    }
    /// Words that say what kind of row or column a label heads.
    Word in "words" { Total, Net, OfWhich, Remark, Unrated }
    /// Single words that tell what a label or a line of text is.
    Clue in "clues" {
        Total, TotalOrName, Summed, Company, Index, Page, Comparison, Filler, NoDate, Aside, Isin, NoName,
        Nobody, Remainder, Converted,
    }
    Answer in "answers" { Yes, No }
    Level in "levels" { Group, Solo }
    SizeClass in "size_classes" { Large, Medium, Small }
    /// What the currency sheets were filled in from, where that changes how they are checked.
    FlowSource in "flow_sources" { IrrbbReturn }
    Unit in "units" { Units, Thousands, Millions }
    /// A unit as it may stand in a title, a heading or a number format.
    Scale in "scales" { Units, Thousands, Millions, Billions, Percent, BasisPoints, Years, Months, Days }
    CreditRiskMethod in "credit_risk_methods" { Standardised, Irb }
    OptionType in "option_types" { Embedded, Explicit, Behavioural }
    /// What stands before a reference rate in the basis survey.
    BasisInstrument in "basis_instruments" { Derivative, FloatingRateNote, Future }
    /// A variable rate is one that the bank sets itself.
    RateType in "rate_types" { Fixed, Variable }
    Amortisation in "amortisations" { AtMaturity, Straight, Annuity }
    Frequency in "frequencies" { AtMaturity, Yearly, HalfYearly, Quarterly, Monthly }
    DayCount in "day_counts" { Thirty360, Actual360, Actual365, ActualActual }
    /// An exempt holding bears no credit spread risk.
    IssuerCategory in "issuer_categories" {
        Sovereigns, Municipalities, CoveredBonds, CreditInstitutions, Securitisations, Other, Exempt,
    }
    ExposureClass in "exposure_classes" { Corporates, Institutions, Retail, Municipalities, Sovereigns }
    Sector in "sectors" {
        CreditInstitutions, Municipalities, HousingLoans, OtherHouseholdLoans, RealEstate, Trade,
        HotelsAndRestaurants, Construction, Manufacturing, Transport, ForestryAndFarming, OtherServices,
        OtherCorporateLoans, Sovereigns,
    }
    Region in "regions" {
        Sweden, Norway, Denmark, Finland, Estonia, Latvia, Lithuania, Germany, Poland, UnitedKingdom,
        OtherEurope, Russia, Japan, NorthAmerica, OtherCountries,
    }
    /// The items of the pension and traffic-light sheets.
    PensionItem in "pension_items" {
        Obligations, InterestBearingAssets, Property, OwnShares, CurrencyExposure, MortalityRisk,
        MorbidityRisk, ExpenseRisk,
        SwedishEquities, ForeignEquities, ForeignEquitiesWithCurrencyRisk, RiskMargin, DeductedNetAsset,
        ActuarialAdjustment,
        PensionAssets, AccountingObligations, ReportedRequirement, UltimateForwardRate, EquitiesTypeA,
        EquitiesTypeB, AssetsTypeC, Infrastructure, ShareOfObligations,
        CapitalBuffer, DevelopedMarketEquities, EmergingMarketEquities, FrontierMarketEquities,
        UnlistedEquities, CreditExposure, J15, J16, J17, J18, StressedPvfp,
    }
    /// The named categories of the pension sheet.
    PensionCategory in "pension_categories" {
        SekNominal, SekReal, Eur, OtherCurrencies, CoveredBond, Exempt, Insured, CreditInsured,
    }
}

impl SheetKind {
    /// Those that `fill` can make from a list's columns for credit risk.
    pub const OF_CREDIT: [Self; 4] = [
        Self::CreditSpread,
        Self::NameConcentration,
        Self::SectorConcentration,
        Self::GeographicConcentration,
    ];
}

impl Unit {
    pub fn scale(self) -> Scale {
        match self {
            Self::Units => Scale::Units,
            Self::Thousands => Scale::Thousands,
            Self::Millions => Scale::Millions,
        }
    }
}

impl Frequency {
    pub fn payments_per_year(self) -> i32 {
        match self {
            Self::AtMaturity => 0,
            Self::Yearly => 1,
            Self::HalfYearly => 2,
            Self::Quarterly => 4,
            Self::Monthly => 12,
        }
    }
}

impl Scale {
    /// Whole units for each typed one, if it is a unit of amounts.
    pub fn of_amounts(self) -> Option<f64> {
        match self {
            Self::Units => Some(1.0),
            Self::Thousands => Some(1e3),
            Self::Millions => Some(1e6),
            Self::Billions => Some(1e9),
            _ => None,
        }
    }

    /// Typed units in a whole, if it is a unit of rates.
    pub fn of_rates(self) -> Option<f64> {
        match self {
            Self::Percent => Some(100.0),
            Self::BasisPoints => Some(10_000.0),
            _ => None,
        }
    }

    /// Typed units in a year, if it is a unit of time.
    pub fn of_times(self) -> Option<f64> {
        match self {
            Self::Years => Some(1.0),
            Self::Months => Some(12.0),
            Self::Days => Some(365.0),
            _ => None,
        }
    }
}

impl PensionItem {
    /// Whether some method that reads that sheet uses the item.
    pub fn belongs_on(self, sheet: SheetKind) -> bool {
        use PensionItem::*;
        match self {
            Property | CurrencyExposure | MortalityRisk | MorbidityRisk | ExpenseRisk => true,
            CapitalBuffer
            | DevelopedMarketEquities
            | EmergingMarketEquities
            | FrontierMarketEquities
            | UnlistedEquities
            | CreditExposure
            | J15
            | J16
            | J17
            | J18
            | StressedPvfp => sheet == SheetKind::TrafficLight,
            _ => sheet == SheetKind::PensionRisk,
        }
    }
}

impl Item {
    pub fn side(self) -> Side {
        use Item::*;
        match self {
            LoansToCreditInstitutions
            | Mortgages
            | OtherLoans
            | DebtSecuritiesHeld
            | OtherAssets
            | NonMaturityAssets
            | CommercialMargins
            | UnspecifiedAssets => Side::Assets,
            DueToCreditInstitutions
            | TermDeposits
            | DebtSecuritiesIssued
            | SubordinatedDebt
            | OtherLiabilities
            | NonMaturityDeposits
            | FinancialNonMaturityDeposits
            | Equity
            | UnspecifiedLiabilities
            | ModelledLiabilities => Side::Liabilities,
            InterestRateSwaps
            | InterestRateFutures
            | BondFutures
            | FxSwaps
            | CrossCurrencySwaps
            | CreditDerivatives
            | UnspecifiedDerivatives => Side::Derivatives,
        }
    }

    pub fn is_future(self) -> bool {
        matches!(self, Self::InterestRateFutures | Self::BondFutures)
    }

    pub fn has_contractual_term(self) -> bool {
        use Item::*;
        !matches!(
            self,
            NonMaturityAssets
                | NonMaturityDeposits
                | FinancialNonMaturityDeposits
                | Equity
                | ModelledLiabilities
        )
    }

    /// The item of a detailed sheet's column, or of a row that a bank has added.
    pub fn unspecified(side: Side) -> Self {
        match side {
            Side::Assets => Self::UnspecifiedAssets,
            Side::Liabilities => Self::UnspecifiedLiabilities,
            Side::Derivatives => Self::UnspecifiedDerivatives,
        }
    }

    /// Whether the blank workbook has a row for it in that table.
    pub fn is_in_template(self, payment: Payment) -> bool {
        match self {
            Self::CommercialMargins => payment == Payment::Coupon,
            Self::UnspecifiedAssets
            | Self::UnspecifiedLiabilities
            | Self::ModelledLiabilities
            | Self::UnspecifiedDerivatives => false,
            _ => self.has_contractual_term() || payment == Payment::Nominal,
        }
    }
}
