//! Everything that one workbook reports. Amounts are in whole units of their currency.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use super::{
    Answer, BasisInstrument, Bucket, CellRef, CreditRiskMethod, Currency, CurrencySheet, Entry,
    ExposureClass, FlowSource, Input, IssuerCategory, Item, Level, Omitted, OptionType, PensionCategory,
    PensionItem, Place, Region, Sector, SheetForm, SheetKind, SizeClass, Unit, folded,
};
use crate::language::shortened;

#[derive(Clone, Debug, Default)]
pub(crate) struct Submission {
    pub cover: Cover,
    /// The position table, kronor first.
    pub currency_sheets: Vec<CurrencySheet>,
    pub options: Vec<OptionAnswer>,
    pub basis_rows: Vec<BasisRow>,
    pub holdings: Vec<Holding>,
    pub portfolios: Vec<Portfolio>,
    pub names: Vec<NameExposure>,
    pub sectors: Vec<Exposure<Sector>>,
    pub regions: Vec<Exposure<Region>>,
    pub pension_rows: Vec<PensionRow>,
    pub pension_flows: Vec<PensionFlow>,
    pub traffic_light_rows: Vec<PensionRow>,
    pub mortgages: Vec<MortgageGrade>,
    /// They are a part of the currency sheets' swaps, and only explain those.
    pub made_up_swaps: Vec<MadeUpSwap>,
    /// The sheets that hold something, readable or not, apart from the currency sheets.
    pub filled: BTreeMap<SheetKind, Place>,
}

impl Submission {
    pub fn currency_sheet(&self, currency: Currency, form: SheetForm) -> Option<&CurrencySheet> {
        self.currency_sheets.iter().find(|sheet| sheet.currency == currency && sheet.form == form)
    }

    pub fn sheets_of(&self, form: SheetForm) -> impl Iterator<Item = &CurrencySheet> {
        self.currency_sheets.iter().filter(move |sheet| sheet.form == form)
    }

    /// The bucket sheets, and the detailed sheet of each currency that has none.
    pub fn sheet_of_each_currency(&self) -> impl Iterator<Item = &CurrencySheet> {
        self.currency_sheets.iter().filter(|sheet| {
            sheet.form == SheetForm::Buckets
                || self.currency_sheet(sheet.currency, SheetForm::Buckets).is_none()
        })
    }

    pub fn has(&self, sheet: SheetKind) -> bool {
        self.filled.contains_key(&sheet)
    }

    pub fn place_of(&self, sheet: SheetKind) -> Place {
        self.filled.get(&sheet).cloned().unwrap_or_default()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Cover {
    pub name: Input<String>,
    pub number: Input<String>,
    pub date: Input<NaiveDate>,
    pub level: Input<Level>,
    pub size_class: Input<SizeClass>,
    /// The one that the amounts were typed in.
    pub unit: Input<Unit>,
    pub total_assets: Input<f64>,
    pub risk_exposure_amount: Input<f64>,
    pub tier_one_capital: Input<f64>,
    pub deposit_model: Input<Answer>,
    pub exclude_margins: Input<Answer>,
    pub non_performing_exposures: Input<f64>,
    pub credit_spread_var: Input<f64>,
    pub basis_var: Input<f64>,
    pub joint_var: Input<f64>,
    pub credit_risk_method: Input<CreditRiskMethod>,
    pub credit_risk_capital: Input<f64>,
    pub total_credit_exposure: Input<f64>,
    pub source: Input<FlowSource>,
    /// The reporting date of the workbook that the cover's amounts and the lists were carried over from.
    pub other_sheets_from: Input<NaiveDate>,
}

impl Cover {
    /// The nominal amounts then include interest, and there are no coupons.
    pub fn is_from_return(&self) -> bool {
        self.source.get() == Some(FlowSource::IrrbbReturn)
    }

    pub fn do_without(&mut self, relief: Omitted) {
        match relief {
            Omitted::DepositModel => self.deposit_model.entry = Entry::Given(Answer::No),
            Omitted::Margins => self.exclude_margins.entry = Entry::Given(Answer::No),
            Omitted::Var => {
                [&mut self.credit_spread_var, &mut self.basis_var, &mut self.joint_var]
                    .into_iter()
                    .for_each(|var| var.entry = Entry::Empty);
            }
        }
    }

    pub fn level(&self) -> Level {
        self.level.get().unwrap_or(Level::Group)
    }
}

/// An institution number as it was typed, less the separators and the ".0" that spreadsheets add to digits.
pub(crate) fn institution_number(typed: &str) -> String {
    let groups: Vec<&str> = typed
        .trim()
        .trim_end_matches(".0")
        .split(|c: char| c.is_whitespace() || c == ',' || c == '.')
        .collect();
    let is_grouped_number = groups.iter().skip(1).all(|group| group.len() == 3)
        && groups.concat().bytes().all(|byte| byte.is_ascii_digit());
    if is_grouped_number && !groups[0].is_empty() { groups.concat() } else { shortened(typed.trim(), 40) }
}

/// What two institution numbers are compared by. Excel drops leading zeros, so they do not count.
pub(crate) fn institution_key(number: &str) -> String {
    let number = folded(&institution_number(number));
    match number.trim_start_matches('0') {
        "" => number,
        rest => rest.to_owned(),
    }
}

impl Input<Answer> {
    pub fn is_yes(&self) -> bool {
        self.get() == Some(Answer::Yes)
    }
}

/// One day's flows of the swaps that `fill` has made up for one row's indexed contracts, signed as on the swaps' row.
#[derive(Clone, Copy, Debug)]
pub(crate) struct MadeUpSwap {
    pub made_for: Item,
    pub currency: Currency,
    pub date: NaiveDate,
    pub nominal: f64,
    pub coupon: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct OptionAnswer {
    pub option_type: OptionType,
    pub has_exposure: Option<Answer>,
    pub gross: Option<f64>,
    pub net: Option<f64>,
    pub place: Place,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ReferenceRate {
    /// An unsecured rate with its tenor in years, which is zero overnight.
    Unsecured {
        years: f64,
        is_stibor: bool,
    },
    Secured,
}

impl ReferenceRate {
    pub fn tenor_years(self) -> f64 {
        match self {
            Self::Unsecured { years, .. } => years,
            Self::Secured => 0.0,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct BasisRow {
    pub currency: Currency,
    pub label: String,
    pub instrument: Option<BasisInstrument>,
    pub rate: ReferenceRate,
    /// The currency that the rate belongs to, if its name tells.
    pub rate_currency: Option<Currency>,
    pub nominals: Vec<(Bucket, f64)>,
    /// All of its table's, filled in or not.
    pub periods: Vec<Bucket>,
    pub place: Place,
}

/// A rating without its notch, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Grade {
    Aaa,
    Aa,
    A,
    Bbb,
    Bb,
    B,
    BelowB,
}

impl Grade {
    pub fn letters(self) -> &'static str {
        match self {
            Self::Aaa => "AAA",
            Self::Aa => "AA",
            Self::A => "A",
            Self::Bbb => "BBB",
            Self::Bb => "BB",
            Self::B => "B",
            Self::BelowB => "< B",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Sensitivity {
    Bond { coupon: f64, maturity: f64 },
    SpreadDuration(f64),
}

#[derive(Clone, Debug)]
pub(crate) struct Holding {
    pub name: String,
    pub category: IssuerCategory,
    pub rating: Option<Grade>,
    pub issuer_rating: Option<Grade>,
    pub guarantor_rating: Option<Grade>,
    pub currency: Currency,
    pub market_value: f64,
    pub sensitivity: Sensitivity,
    /// The cell of its maturity or spread duration.
    pub term_place: Place,
    /// The cell for its rating, if the row has neither a rating nor a word for "unrated".
    pub blank_rating: Option<Place>,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub(crate) struct Portfolio {
    pub name: String,
    pub currency: Currency,
    pub purchase: Option<Purchase>,
    /// Years from the reporting date, and the amount.
    pub flows: Vec<(f64, f64)>,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub(crate) struct Purchase {
    pub price: f64,
    pub risk_free_rate: f64,
    pub years_ago: f64,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub(crate) struct NameExposure {
    pub counterparty: String,
    pub class: ExposureClass,
    pub exposure: f64,
    /// The exposure's.
    pub cell: Option<CellRef>,
    pub name_cell: Option<CellRef>,
    pub lgd: Input<f64>,
    pub expected_loss: Input<f64>,
    pub unexpected_loss: Input<f64>,
}

#[derive(Clone, Debug)]
pub(crate) struct Exposure<T> {
    pub to: T,
    /// Our table of industry codes has given the sector.
    pub is_by_code: bool,
    pub amount: f64,
    pub place: Place,
}

/// What the Kategori column holds, which depends on the row's item.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Category {
    Named(PensionCategory),
    CreditQualityStep(usize),
    Currency(Currency),
    Rating(Grade),
}

impl Category {
    pub fn is_insured(self) -> bool {
        matches!(self, Self::Named(PensionCategory::Insured | PensionCategory::CreditInsured))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct PensionRow {
    pub foundation: Input<String>,
    pub item: PensionItem,
    /// Kronor, or a fraction for the ultimate forward rate and the share of obligations.
    pub amount: f64,
    pub category: Input<Category>,
    pub duration: Input<f64>,
    pub spread: Input<f64>,
    pub issuer: Option<String>,
    /// The item's label.
    pub place: Place,
}

impl PensionRow {
    pub fn is_in(&self, category: PensionCategory) -> bool {
        self.category.get() == Some(Category::Named(category))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct PensionFlow {
    pub foundation: Input<String>,
    pub years: f64,
    pub assets: f64,
    pub obligations: f64,
    /// The time's.
    pub place: Place,
}

#[derive(Clone, Debug)]
pub(crate) struct MortgageGrade {
    pub exposure: f64,
    pub pd: f64,
    pub lgd: f64,
    pub place: Place,
}
