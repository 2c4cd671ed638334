//! One thing to tell the user about a file. The wording of each code is in `data/findings.toml`.

use std::collections::HashMap;
use std::sync::LazyLock;

use chrono::NaiveDate;
use serde::Deserialize;

use super::{Bucket, Currency, Place, Term};
use crate::language::{Language, built_in, fill, shortened};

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
        language.text(&format!("severity.{}", self.key()))
    }
}

/// The names, in kebab case, are part of the interface: add to them, but never rename one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, strum::IntoStaticStr, strum::VariantArray)]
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
    SheetMisnamed,
    DuplicateSheet,
    HiddenSheet,
    HiddenCells,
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
    // Filing, calibration and publication
    WrongInstitutionNumber,
    NumberFromFolder,
    IdentityChanged,
    FewChanges,
    OtherCurrencies,
    FewGroups,
    NoQuarterlyFigures,
    RegimeChanged,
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

    pub fn at(self, place: &Place) -> Finding {
        Finding { code: self, place: place.clone(), values: Vec::new(), repeats: 0 }
    }

    /// A finding about the file as a whole.
    pub fn finding(self) -> Finding {
        self.at(&Place::default())
    }
}

/// Something that is wrong with a submission, or that its reader should know.
#[derive(Clone, Debug, PartialEq)]
pub struct Finding {
    pub(super) code: Code,
    pub(super) place: Place,
    values: Vec<(&'static str, [String; 2])>,
    /// How many later findings of the same code on the same sheet this one stands for.
    pub(super) repeats: usize,
}

impl Finding {
    /// The stable code, such as `ambiguous-number`. `docs/findings.md` lists them all.
    pub fn code(&self) -> &'static str {
        self.code.into()
    }

    /// Whether it rejects the submission, asks for a look or records an assumption.
    pub fn severity(&self) -> Severity {
        self.code.severity()
    }

    /// The sheet's name as the workbook spells it.
    pub fn sheet(&self) -> Option<&str> {
        self.place.sheet.as_deref()
    }

    /// The cell, such as `F7`.
    pub fn cell(&self) -> Option<String> {
        self.place.cell.map(|cell| cell.to_string())
    }

    /// What was found and what to do about it.
    pub fn message(&self, language: Language) -> String {
        let pattern =
            self.code.wording().map_or(self.code(), |wording| language.pick([&wording.en, &wording.sv]));
        let message = fill(pattern, |name| {
            let (_, twins) = self.values.iter().find(|(known, _)| *known == name)?;
            Some(language.pick(twins.each_ref()).clone())
        });
        match self.repeats {
            0 => message,
            count => {
                format!("{message} {}", language.fill("finding.repeats", &[("count", &count.text(language))]))
            }
        }
    }

    pub(crate) fn with(mut self, name: &'static str, value: impl Localised) -> Self {
        self.values.push((name, Language::ALL.map(|language| value.text(language))));
        self
    }

    /// Names a term. In English both labels are given, since most workbooks are in Swedish.
    pub(crate) fn naming(self, name: &'static str, term: impl Term) -> Self {
        self.listing(name, [term])
    }

    pub(crate) fn listing<T: Term>(mut self, name: &'static str, terms: impl IntoIterator<Item = T>) -> Self {
        let (mut in_english, mut in_swedish) = (Vec::new(), Vec::new());
        for term in terms {
            let [english, swedish] = Language::ALL.map(|language| term.label(language));
            let both = if english == swedish { english.to_owned() } else { format!("{swedish} / {english}") };
            in_english.push(format!("“{both}”"));
            in_swedish.push(format!("”{swedish}”"));
        }
        self.values.push((name, [in_english.join(", "), in_swedish.join(", ")]));
        self
    }

    pub(crate) fn with_phrase(mut self, name: &'static str, key: &str) -> Self {
        self.values.push((name, Language::ALL.map(|language| language.text(key).to_owned())));
        self
    }

    pub(crate) fn moved_to(self, place: &Place) -> Self {
        Self { place: place.clone(), ..self }
    }

    /// The sheet and the cell in words, or nothing for the file as a whole.
    pub(crate) fn location(&self, language: Language) -> String {
        match (self.sheet(), self.cell()) {
            (Some(sheet), Some(cell)) => {
                language.fill("finding.at_cell", &[("sheet", sheet), ("cell", &cell)])
            }
            (Some(sheet), None) => language.fill("finding.on_sheet", &[("sheet", sheet)]),
            (None, _) => String::new(),
        }
    }

    /// The location, if there is one, and the message.
    pub(crate) fn one_line(&self, language: Language) -> String {
        let separator = if self.sheet().is_some() { ": " } else { "" };
        [self.location(language), self.message(language)].join(separator)
    }

    pub(crate) fn is(&self, code: Code) -> bool {
        self.code == code
    }
}

/// A value as a message shows it.
pub(crate) trait Localised {
    fn text(&self, language: Language) -> String;
}

/// A fraction, shown in percent.
pub(crate) struct Percent(pub f64);

impl Localised for Percent {
    fn text(&self, language: Language) -> String {
        language.brief((self.0 * 1e4).round() / 100.0) + language.percent_sign()
    }
}

impl Localised for &str {
    fn text(&self, _: Language) -> String {
        shortened(self, 200)
    }
}

impl Localised for Bucket {
    fn text(&self, language: Language) -> String {
        self.heading(language)
    }
}

impl Localised for f64 {
    fn text(&self, language: Language) -> String {
        language.brief(*self)
    }
}

impl Localised for usize {
    fn text(&self, language: Language) -> String {
        language.brief(*self as f64)
    }
}

macro_rules! localised_as_displayed {
    ($($type:ty),*) => {
        $(impl Localised for $type {
            fn text(&self, language: Language) -> String {
                self.to_string().as_str().text(language)
            }
        })*
    };
}

localised_as_displayed!(String, Currency, NaiveDate, &Place);

#[cfg(test)]
mod tests {
    use strum::VariantArray;

    use super::*;
    use crate::language::placeholders;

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
            let message = fill(&code.wording().unwrap().en, |name| Some(format!("*{name}*")));
            expected += &format!("| `{}` | {} | {message} |\n", <&str>::from(code), code.severity().key());
        }
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(path, expected).unwrap();
        } else {
            assert!(page == expected, "docs/findings.md is stale: run UPDATE_DOCS=1 cargo test --lib");
        }
    }
}
