//! The kinds of finding. The severity and wording of each are in `data/findings.toml`.

use std::collections::HashMap;
use std::sync::LazyLock;

use serde::Deserialize;

use crate::language::{Language, built_in, phrase};

/// How serious a finding is. Errors sort first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// The submission is rejected.
    Error,
    /// A person should look.
    Warning,
    /// An assumption was made.
    Note,
}

impl Severity {
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        }
    }

    pub(crate) fn name(self, language: Language) -> &'static str {
        language.text(match self {
            Self::Error => phrase::severity::ERROR,
            Self::Warning => phrase::severity::WARNING,
            Self::Note => phrase::severity::NOTE,
        })
    }
}

/// The names, in kebab case, are part of the interface: add to them, but never rename one.
#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Hash, strum::IntoStaticStr, strum::EnumString, strum::VariantArray,
)]
#[strum(serialize_all = "kebab-case")]
pub(crate) enum Code {
    // The file
    FileUnreadable,
    FileEmpty,
    FileCutShort,
    FileDamaged,
    FileProtected,
    NotAWorkbook,
    OverLimit,
    FarCell,
    InternalError,
    // Sheets
    SheetNotRead,
    UnmatchedExplanation,
    SheetMisnamed,
    DuplicateSheet,
    HiddenSheet,
    HiddenCells,
    StruckThrough,
    UnderMerge,
    MergedAcrossBuckets,
    ShownDiffers,
    OtherUnit,
    ReadAsPercent,
    CalculationOff,
    NoAmounts,
    // Cells
    ErrorValue,
    NotANumber,
    DateForNumber,
    UncalculatedFormula,
    AmbiguousNumber,
    NotADate,
    AmbiguousDate,
    OutOfRange,
    RateOutOfRange,
    NegativeAmount,
    UnknownValue,
    UnknownCurrency,
    UnknownRating,
    MissingInput,
    MissingColumn,
    ConflictingValues,
    ExceedsWhole,
    // Fields
    NoReportingDate,
    DateFromCommand,
    NoUnit,
    UnknownField,
    MisspeltField,
    MisplacedField,
    TwoValues,
    CurrencyMismatch,
    // Tables
    NoTable,
    DuplicateTable,
    DuplicateColumn,
    UnknownColumn,
    ColumnNotRead,
    NotABucket,
    FirstBucket,
    BucketOrder,
    CoarseBucket,
    NoRowLabel,
    NoSection,
    WrongSection,
    UnknownRow,
    UnknownLiability,
    WrongTotal,
    UnlabelledTotal,
    TotalOrName,
    TakenAsCodes,
    SecondTable,
    NegativeLiabilities,
    MixedSigns,
    PastCashFlow,
    // Across sheets
    DetailedOnly,
    DetailedScale,
    DetailedDiffers,
    DetailedCurrencyUnstated,
    NoDetailedSheet,
    NoBucketSheets,
    NoCoupons,
    AssetsImplausible,
    PoolTooLarge,
    BasisAssumed,
    OptionsReported,
    // Market data
    NoMarketData,
    MarketNotChecked,
    EarlierMarketData,
    OtherTenors,
    DerivedCurve,
    TinyQuotes,
    NoCurve,
    ConversionFactorDiffers,
    NoFiniteResult,
    // Market risk
    MethodReplaced,
    FloorRaisesRates,
    NotUsedByMethod,
    NoShockSizes,
    GapNotReported,
    NoCreditSpreadSheet,
    NoBasisSurvey,
    UnknownReferenceRate,
    StiborWithoutPrefix,
    ReliefNotApplied,
    DepositVolumeCapped,
    DepositDurationCapped,
    VarReplaced,
    MissingSheet,
    NonPerformingBelowThreshold,
    PortfolioWithoutPrice,
    NoYield,
    // The other risks
    ConcentrationIncomplete,
    NothingToMeasure,
    FewNames,
    ConcentratedInSweden,
    MissingItem,
    UnusedItem,
    NoMortalityRisk,
    UnknownFoundation,
    FoundationOutOfScope,
    InsuredWithAssets,
    FlatRateNotAllowed,
    AssetsTakenAsTypeC,
    NetAssetBelowZero,
    // Sense checks
    UnlikelyBalance,
    UnlikelyAssets,
    UnlikelyPool,
    UnlikelyCover,
    UnlikelyRequirement,
    UnlikelyHoldings,
    UnlikelyVar,
    UnlikelyBreakdown,
    UnlikelyNames,
    UnlikelyFunding,
    UnlikelyPensionFlows,
    UnlikelySize,
    UnlikelyAddOn,
    UnlikelySizeClass,
    UnlikelyFloor,
    UnlikelySign,
    UnlikelyLegs,
    UnlikelyCoupons,
    UnlikelyMargins,
    UnlikelyTiming,
    UnlikelyRating,
    UnlikelyTerm,
    UnlikelyReferenceRate,
    UnlikelyFewNames,
    UnlikelyMortgages,
    UnlikelyPensionTotal,
    UnlikelyDuration,
    UnlikelyExchangeRate,
    UnlikelyQuote,
    UnlikelyCurve,
    UnlikelyRepeat,
    UnlikelyGone,
    UnlikelyChange,
    UnlikelyRowChange,
    UnlikelyTermChange,
    UnlikelyHedgeChange,
    UnlikelyLineChange,
    UnlikelyZero,
    UnlikelyChoiceChange,
    UnlikelyAddOnChange,
    PreviousNotCompared,
    // Filing
    WrongInstitutionNumber,
    NumberFromFolder,
    IdentityChanged,
    // The list of contracts
    ListUnreadable,
    NoContracts,
    NoContractsOnSheet,
    UnclosedQuote,
    ExtraFields,
    PercentOutOfRange,
    ContractFault,
    LongFixing,
    RateOfOtherCurrency,
    TinyRates,
    TotalLeftOut,
    NonPerformingLeftOut,
    // Calibration and publication
    FewChanges,
    OtherCurrencies,
    FewGroups,
    OtherUnitInFile,
    NoQuarterlyFigures,
    DecisionInKronor,
    DecisionRecalculated,
    SystemicNotCounted,
    NoOsiiBuffer,
    UnlikelyFraction,
    UnlikelyOwnFunds,
    UnlikelyDecision,
    UnlikelyAge,
}

#[derive(Deserialize)]
struct Wording {
    severity: Severity,
    en: String,
    sv: String,
}

static WORDINGS: LazyLock<HashMap<String, Wording>> =
    LazyLock::new(|| built_in(include_str!("../data/findings.toml")));

impl Code {
    fn wording(self) -> Option<&'static Wording> {
        WORDINGS.get(<&str>::from(self))
    }

    pub fn severity(self) -> Severity {
        self.wording().map_or(Severity::Error, |wording| wording.severity)
    }

    /// The message, with each `{name}` replaced in one pass, so that braces in a user's text stay as typed.
    pub(super) fn message(
        self,
        language: Language,
        mut value_of: impl FnMut(&str) -> Option<String>,
    ) -> String {
        let mut rest = self.pattern(language);
        let mut message = String::with_capacity(rest.len());
        while let Some((before, after)) = rest.split_once('{') {
            let Some((name, after)) = after.split_once('}') else { break };
            let value = value_of(name);
            debug_assert!(value.is_some(), "{self:?} has no value for {name}");
            message.push_str(before);
            message.push_str(&value.unwrap_or_else(|| format!("{{{name}}}")));
            rest = after;
        }
        message + rest
    }

    fn pattern(self, language: Language) -> &'static str {
        self.wording().map_or(self.into(), |wording| language.pick(&wording.en, &wording.sv))
    }
}

#[cfg(test)]
mod tests {
    use strum::VariantArray;

    use super::*;

    fn placeholders(pattern: &str) -> std::collections::BTreeSet<&str> {
        pattern.split('{').skip(1).filter_map(|rest| Some(rest.split_once('}')?.0)).collect()
    }

    #[test]
    fn every_code_is_worded_in_both_languages() {
        assert_eq!(WORDINGS.len(), Code::VARIANTS.len());
        for code in Code::VARIANTS {
            let wording = code.wording().unwrap_or_else(|| panic!("{code:?} has no wording"));
            assert_eq!(placeholders(&wording.en), placeholders(&wording.sv), "{code:?}");
        }
    }

    /// With `UPDATE_DOCS=1`, this rewrites the table instead.
    #[test]
    fn the_manual_lists_every_code() {
        const HEADING: &str = "| Code | Severity | Message |\n|---|---|---|\n";
        let path = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/findings.md");
        let page = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
        let mut expected = page.split(HEADING).next().unwrap().to_owned() + HEADING;
        for &code in Code::VARIANTS {
            let message = code.message(Language::English, |name| Some(format!("*{name}*")));
            expected += &format!("| `{}` | {} | {message} |\n", <&str>::from(code), code.severity().key());
        }
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(path, expected).unwrap();
        } else {
            assert!(page == expected, "docs/findings.md is stale: run UPDATE_DOCS=1 cargo test --lib");
        }
    }
}
