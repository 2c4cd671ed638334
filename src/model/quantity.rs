//! The sums that the sense checks hold against each other.

use crate::language::{Language, phrase};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Quantity {
    TotalAssets,
    Rea,
    TierOne,
    CreditRequirement,
    CreditExposure,
    NominalAssets,
    Funding,
    PooledFunding,
    Securities,
    Deposits,
    CoreDeposits,
    Holdings,
    SpreadVar,
    LargestBasisRow,
    NonPerforming,
    PortfolioFlows,
    PurchasePrices,
    Sectors,
    Regions,
    RegionsLessGovernments,
    ListedNames,
    LargestName,
    UnexpectedLosses,
    Mortgages,
    PensionAssets,
    Obligations,
    ObligationFlows,
    PensionBonds,
    AssetFlows,
    ReportedRequirement,
    InsuranceRisks,
    LargestAdjustment,
    LargestTrafficLightItem,
    AddOn,
}

impl Quantity {
    /// It, and the sums that are made from the same cells.
    pub fn with_its_kin(self) -> Vec<Self> {
        use Quantity::*;
        const KINS: [&[Quantity]; 5] = [
            &[Regions, RegionsLessGovernments],
            &[ObligationFlows, AssetFlows],
            &[NominalAssets, Funding, PooledFunding, Securities, Deposits],
            &[ListedNames, LargestName, UnexpectedLosses],
            &[
                PensionAssets,
                Obligations,
                PensionBonds,
                ReportedRequirement,
                InsuranceRisks,
                LargestAdjustment,
            ],
        ];
        KINS.into_iter().find(|kin| kin.contains(&self)).map_or(vec![self], <[_]>::to_vec)
    }

    pub fn name(self, language: Language) -> &'static str {
        language.text(match self {
            Self::TotalAssets => phrase::quantity::TOTAL_ASSETS,
            Self::Rea => phrase::quantity::REA,
            Self::TierOne => phrase::quantity::TIER_ONE,
            Self::CreditRequirement => phrase::quantity::CREDIT_REQUIREMENT,
            Self::CreditExposure => phrase::quantity::CREDIT_EXPOSURE,
            Self::NominalAssets => phrase::quantity::NOMINAL_ASSETS,
            Self::Funding => phrase::quantity::FUNDING,
            Self::PooledFunding => phrase::quantity::POOLED_FUNDING,
            Self::Securities => phrase::quantity::SECURITIES,
            Self::Deposits => phrase::quantity::DEPOSITS,
            Self::CoreDeposits => phrase::quantity::CORE_DEPOSITS,
            Self::Holdings => phrase::quantity::HOLDINGS,
            Self::SpreadVar => phrase::quantity::SPREAD_VAR,
            Self::LargestBasisRow => phrase::quantity::LARGEST_BASIS_ROW,
            Self::NonPerforming => phrase::quantity::NON_PERFORMING,
            Self::PortfolioFlows => phrase::quantity::PORTFOLIO_FLOWS,
            Self::PurchasePrices => phrase::quantity::PURCHASE_PRICES,
            Self::Sectors => phrase::quantity::SECTORS,
            Self::Regions => phrase::quantity::REGIONS,
            Self::RegionsLessGovernments => phrase::quantity::REGIONS_LESS_GOVERNMENTS,
            Self::ListedNames => phrase::quantity::LISTED_NAMES,
            Self::LargestName => phrase::quantity::LARGEST_NAME,
            Self::UnexpectedLosses => phrase::quantity::UNEXPECTED_LOSSES,
            Self::Mortgages => phrase::quantity::MORTGAGES,
            Self::PensionAssets => phrase::quantity::PENSION_ASSETS,
            Self::Obligations => phrase::quantity::OBLIGATIONS,
            Self::ObligationFlows => phrase::quantity::OBLIGATION_FLOWS,
            Self::PensionBonds => phrase::quantity::PENSION_BONDS,
            Self::AssetFlows => phrase::quantity::ASSET_FLOWS,
            Self::ReportedRequirement => phrase::quantity::REPORTED_REQUIREMENT,
            Self::InsuranceRisks => phrase::quantity::INSURANCE_RISKS,
            Self::LargestAdjustment => phrase::quantity::LARGEST_ADJUSTMENT,
            Self::LargestTrafficLightItem => phrase::quantity::LARGEST_TRAFFIC_LIGHT_ITEM,
            Self::AddOn => phrase::quantity::ADD_ON,
        })
    }
}
