//! Turns debt securities into the rows of Kreditspreadrisk.

use std::collections::BTreeMap;

use chrono::Days;

use super::holding_doubts::HoldingDoubts;
use super::troubles::{DoubtfulRows, Trouble, Troubles, all_read, not_made};
use crate::language::{Language, phrase};
use crate::model::layout::INTEREST_RATES;
use crate::model::{
    Accounted, Bucket, Column, Credit, Currency, FieldValue, Findings, Holding, IssuerCategory, ListRow,
    Place, RowPlace, Security, Sensitivity, SheetKind, Term, message, years_between,
};
use crate::rules::contracts::terms::MarketTerms;

const SHEET: SheetKind = SheetKind::CreditSpread;
/// A sheet holds a little more.
pub(super) const MOST_ROWS: usize = 1_000_000;

#[derive(Default)]
pub(super) struct Holdings {
    /// Each with its ratings as they were typed.
    rows: Vec<(Holding, [Option<String>; 3])>,
    pub accounts: BTreeMap<Currency, Accounted>,
    /// Of all that count, exempt or not, as far as there are exchange rates.
    pub kronor: f64,
    /// Some row's list has the column of categories, and some row has more than empty cells for this sheet.
    has_column: bool,
    says_something: bool,
    troubles: Troubles,
    at_nominal: DoubtfulRows,
    without_coupon: DoubtfulRows,
    without_category: DoubtfulRows,
    doubts: HoldingDoubts,
}

impl Holdings {
    pub fn add(&mut self, at: &RowPlace, credit: &Credit, is_repeat: bool, terms: &MarketTerms) {
        let shape = credit.shape;
        self.has_column |= shape.has_categories;
        self.says_something |= !shape.gives_flows()
            || credit.category.is_some()
            || credit.market_value.is_some()
            || credit.security.as_ref().is_some_and(|security| security.ratings.iter().any(Option::is_some))
            || credit.unread_among(&[Column::IssuerCategory]).is_some();
        let is_exempt = credit.category == Some(IssuerCategory::Exempt);
        let value = match value_of(credit) {
            Err(_) if is_repeat || is_exempt => return,
            value => self.troubles.check(at, value),
        };
        let Some((value, currency)) = value else { return };
        let account = self.accounts.entry(currency).or_insert(Accounted::new(SHEET, currency));
        account.rows += 1;
        account.listed += value;
        if is_repeat {
            account.duplicates += value;
            return;
        }
        if !is_exempt {
            self.doubts.look_at_value(at, credit, terms);
        }
        if value <= 0.0 || credit.balance.is_some_and(|balance| balance.amount < 0.0) {
            account.negative += value;
            return;
        }
        let kronor = value * terms.fx(currency).unwrap_or(0.0);
        self.kronor += kronor;
        if is_exempt {
            account.exempt += value;
            return;
        }
        let Some((holding, security)) = self.troubles.check(at, holding(at, credit, value, terms)) else {
            return;
        };
        account.in_workbook += value;
        if credit.market_value.is_none() {
            self.at_nominal.add(at, Column::MarketValue, kronor);
        }
        if !shape.has_coupons && matches!(holding.sensitivity, Sensitivity::Bond { .. }) {
            self.without_coupon.add(at, Column::MaturityDate, kronor);
        }
        if !shape.gives_flows() {
            self.doubts.look_at_terms(at, &holding, security, kronor, terms.calendar.reporting_date);
        }
        self.rows.push((holding, security.ratings.clone().map(|rating| rating.map(|(typed, _)| typed))));
    }

    /// For a row with no category in a list that has loans too.
    pub fn add_other(&mut self, at: &RowPlace, credit: &Credit, terms: &MarketTerms) {
        if let Some(value) = credit.market_value.filter(|value| value.amount > 0.0) {
            let kronor = value.amount * terms.fx(value.currency).unwrap_or(0.0);
            self.without_category.add(at, Column::IssuerCategory, kronor);
        }
    }

    pub fn is_attempted(&self) -> bool {
        self.has_column && self.says_something
    }

    /// Whether the sheet can be made. `findings` gets what there is to say either way.
    pub fn settle(&self, findings: &mut Findings) -> bool {
        self.without_category.report(message::NoIssuerCategory::of, findings);
        if !self.is_attempted() || self.troubles.report(&[SHEET], findings) {
            return false;
        } else if self.rows.len() > MOST_ROWS {
            findings.push(not_made(&[SHEET], phrase::credit::TOO_MANY_ROWS));
            return false;
        }
        self.at_nominal.report(message::NoMarketValue::of, findings);
        self.without_coupon.report(message::NoCoupon::of, findings);
        self.doubts.report(findings);
        true
    }

    pub fn into_holdings(self) -> Vec<Holding> {
        self.rows.into_iter().map(|(holding, _)| holding).collect()
    }

    pub fn into_rows(self, language: Language) -> Vec<ListRow> {
        self.rows.into_iter().map(|(holding, ratings)| row_of(holding, ratings, language)).collect()
    }
}

/// In the holding's own currency.
fn value_of(credit: &Credit) -> Result<(f64, Currency), Trouble<'_>> {
    all_read(credit, &[Column::Currency, Column::MarketValue])?;
    if credit.market_value.is_none() {
        all_read(credit, &[Column::Nominal])?;
    }
    let value = credit.market_value.or(credit.balance).ok_or(Trouble::Missing(Column::MarketValue))?;
    Ok((value.amount, value.currency))
}

fn holding<'a>(
    at: &RowPlace,
    credit: &'a Credit,
    market_value: f64,
    terms: &MarketTerms,
) -> Result<(Holding, &'a Security), Trouble<'a>> {
    let security = credit.security.as_deref().filter(|_| credit.shape.has_categories);
    let security = security.ok_or(Trouble::NoColumn(Column::IssuerCategory))?;
    all_read(credit, &[Column::IssuerCategory, Column::Rate, Column::Coupon, Column::MaturityDate])?;
    all_read(credit, &Security::RATINGS)?;
    let [rating, issuer_rating, guarantor_rating] = security.ratings.each_ref().map(|it| it.as_ref()?.1);
    let holding = Holding {
        name: if security.name.is_empty() {
            format!("{}:{}", at.list.file, at.line())
        } else {
            security.name.clone()
        },
        category: credit.category.ok_or(Trouble::Missing(Column::IssuerCategory))?,
        rating,
        issuer_rating,
        guarantor_rating,
        currency: security.currency,
        market_value,
        sensitivity: sensitivity(credit, security, terms)?,
        term_place: Place::default(),
        blank_rating: None,
        place: at.cell(Column::MarketValue),
    };
    Ok((holding, security))
}

/// The spread is fixed until maturity, also where the rate floats. One that is due is repaid on the next day.
fn sensitivity<'a>(
    credit: &'a Credit,
    security: &Security,
    terms: &MarketTerms,
) -> Result<Sensitivity, Trouble<'a>> {
    let today = terms.calendar.reporting_date;
    let years = security.maturity.and_then(|day| years_between(today, day.max(today + Days::new(1))));
    let is_whole = security.coupon.is_some() || security.spread_duration.is_none();
    if let Some(maturity) = years.filter(|years| *years <= Bucket::HORIZON_YEARS && is_whole) {
        let coupon = security.coupon.unwrap_or(0.0);
        let is_possible = INTEREST_RATES.contains(&coupon);
        return is_possible
            .then_some(Sensitivity::Bond { coupon, maturity })
            .ok_or(Trouble::Impossible(Column::Rate));
    }
    all_read(credit, &[Column::SpreadDuration])?;
    let trouble = if years.is_some() { Trouble::Impossible(Column::MaturityDate) } else { Trouble::NoTerm };
    security.spread_duration.map(Sensitivity::SpreadDuration).ok_or(trouble)
}

fn row_of(holding: Holding, ratings: [Option<String>; 3], language: Language) -> ListRow {
    use FieldValue::{Number, Text};
    let mut row = vec![
        (Column::Instrument, Text(holding.name)),
        (Column::IssuerCategory, Text(holding.category.label(language).to_owned())),
        (Column::Currency, Text(holding.currency.to_string())),
        (Column::MarketValue, Number(holding.market_value)),
    ];
    row.extend(
        Security::RATINGS.into_iter().zip(ratings).filter_map(|(column, typed)| Some((column, Text(typed?)))),
    );
    match holding.sensitivity {
        Sensitivity::Bond { coupon, maturity } => {
            row.extend([(Column::Coupon, Number(coupon)), (Column::Maturity, Number(maturity))]);
        }
        Sensitivity::SpreadDuration(years) => row.push((Column::SpreadDuration, Number(years))),
    }
    row
}
