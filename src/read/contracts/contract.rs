//! From one row of a list of contracts to a contract, whether the list is a workbook or CSV.

use chrono::{Days, Months, NaiveDate};

use super::row::{Remembered, Row};
use crate::language::{Phrase, phrase};
use crate::model::{
    Amortisation, Answer, Bucket, Column, Contract, Currency, DayCount, Entry, Item, Labels, Message, Named,
    Payment, RateType, Reference, Side, Tenor, Term, message, named,
};
use crate::read::text::reference_rate;

/// A rate that the bank sets itself is taken to follow the market within this time.
const VARIABLE_RATE_MONTHS: u32 = 3;

/// Few Swedish mortgages are fixed for longer, so one that seems to be may have a variable rate.
const LONGEST_USUAL_FIXING_MONTHS: u32 = 120;

pub(super) struct RowReader<'l> {
    labels: &'l Labels,
    date: NaiveDate,
    /// When a variable rate is reset, a long fixing begins, and the workbook ends.
    variable_reset: NaiveDate,
    long_fixing: NaiveDate,
    horizon: NaiveDate,
    items: Remembered<Item>,
    currencies: Remembered<Currency>,
    references: Remembered<Reference>,
    rate_types: Remembered<RateType>,
    amortisations: Remembered<Amortisation>,
    day_counts: Remembered<DayCount>,
    answers: Remembered<Answer>,
}

/// What was typed where the contract has what stands in for an empty cell.
struct Typed {
    maturity: Option<NaiveDate>,
    rate_type: Option<RateType>,
    payments: Option<f64>,
}

/// `None` if it could not be read, and `Some(None)` if it is empty.
fn optional<T>(entry: Entry<T>) -> Option<Option<T>> {
    if let Entry::Unreadable = entry { None } else { Some(entry.given()) }
}

fn required<'a, T>(row: &mut impl Row<'a>, column: Column, entry: Entry<T>) -> Option<T> {
    if entry.is_blank() {
        row.report(column, message::MissingInput { input: Named(column) }.finding());
    }
    entry.given()
}

fn is_in_template(item: &Item) -> bool {
    item.is_in_template(Payment::Nominal)
}

impl<'l> RowReader<'l> {
    pub fn new(labels: &'l Labels, date: NaiveDate) -> Self {
        Self {
            labels,
            date,
            variable_reset: date + Months::new(VARIABLE_RATE_MONTHS),
            long_fixing: date + Months::new(LONGEST_USUAL_FIXING_MONTHS),
            horizon: date + Months::new(12 * Bucket::HORIZON_YEARS as u32),
            items: Remembered::default(),
            currencies: Remembered::default(),
            references: Remembered::default(),
            rate_types: Remembered::default(),
            amortisations: Remembered::default(),
            day_counts: Remembered::default(),
            answers: Remembered::default(),
        }
    }

    pub fn is_item(&mut self, text: &str) -> bool {
        self.items.meaning(text, |text| self.labels.find(text).filter(is_in_template)).is_some()
    }

    /// Reports all that is wrong with the row. `None` if anything is an error.
    pub fn read<'a>(&mut self, row: &mut impl Row<'a>) -> Option<Contract> {
        let labels = self.labels;
        let item = self.items.read(
            row,
            Column::Item,
            |text| labels.find(text).filter(is_in_template),
            |value| {
                message::UnknownValue { value, choices: named(Item::all().filter(is_in_template)) }.finding()
            },
        );
        let known_currency = |text: &str| {
            Currency::parse(text).filter(|code| code.is_well_known() || *code == Currency::POOLED)
        };
        let currency = self.currencies.read(row, Column::Currency, known_currency, |value| {
            message::UnknownCurrency { value }.finding()
        });
        let nominal = row.number(Column::Nominal);
        let (item, currency, nominal) = (
            required(row, Column::Item, item),
            required(row, Column::Currency, currency),
            required(row, Column::Nominal, nominal),
        );
        let [rate, margin, commercial_margin, payments] =
            [Column::Rate, Column::Margin, Column::CommercialMargin, Column::PaymentsPerYear]
                .map(|column| optional(row.number(column)));
        let [maturity, next_reset, start] = [Column::MaturityDate, Column::NextReset, Column::StartDate]
            .map(|column| optional(row.date(column)));
        let reference = self.references.read(
            row,
            Column::ReferenceRate,
            |text| reference_rate::reference(text, labels),
            |value| message::UnknownReferenceRate { value }.finding(),
        );
        let rate_type = self.rate_types.term(row, Column::RateType, labels);
        let amortisation = self.amortisations.term(row, Column::Amortisation, labels);
        let day_count = self.day_counts.term(row, Column::DayCount, labels);
        let non_performing = self.answers.term(row, Column::NonPerforming, labels);

        let typed = Typed { maturity: maturity?, rate_type: optional(rate_type)?, payments: payments? };
        let mut contract = Contract {
            item: item?,
            currency: currency?,
            nominal: nominal?,
            rate: rate?.unwrap_or(0.0),
            maturity: self.date,
            next_reset: next_reset?,
            reference: optional(reference)?,
            margin: margin?.unwrap_or(0.0),
            is_open_ended: false,
            months_between_payments: None,
            repayment: crate::model::Repayment {
                amortisation: optional(amortisation)?.unwrap_or(Amortisation::AtMaturity),
                ..crate::model::Repayment::AT_MATURITY
            },
            start: start?,
            day_count: optional(day_count)?.unwrap_or(DayCount::Thirty360),
            commercial_margin: commercial_margin?.unwrap_or(0.0),
            is_non_performing: optional(non_performing)? == Some(Answer::Yes),
        };
        let has_maturity = self.complete(&mut contract, &typed);
        let mut is_sound = true;
        for (column, fault) in self
            .faults(&contract, &typed, has_maturity)
            .into_iter()
            .filter_map(|(is_so, column, fault)| is_so.then_some((column, fault)))
        {
            row.report(column, message::ContractFault { column: Named(column), fault }.finding());
            is_sound = false;
        }
        self.warn(row, &contract, &typed);
        is_sound.then_some(contract)
    }

    /// Fills in what an empty cell stands for. Returns whether there is a day for it to end on.
    fn complete(&self, contract: &mut Contract, typed: &Typed) -> bool {
        if !contract.item.has_contractual_term() {
            contract.maturity = contract.next_reset.or(typed.maturity).unwrap_or(self.date + Days::new(1));
            contract.start = None;
            return true;
        }
        let tenor = contract.index().map(|index| index.tenor);
        if typed.rate_type == Some(RateType::Variable) && tenor.is_none() && contract.next_reset.is_none() {
            contract.next_reset =
                Some(self.variable_reset.min(typed.maturity.unwrap_or(self.variable_reset)));
        }
        contract.months_between_payments = Some(match (typed.payments, tenor) {
            (Some(payments), _) => (12.0 / payments) as i32,
            (None, Some(Tenor::Months(months))) => months.clamp(1, 12),
            (None, Some(Tenor::Overnight | Tenor::Days(_))) => 1,
            (None, None) => 12,
        });
        typed.maturity.or(contract.next_reset).inspect(|maturity| contract.maturity = *maturity).is_some()
    }

    /// Whether each fault is there, its column and its words.
    fn faults(&self, contract: &Contract, typed: &Typed, has_maturity: bool) -> [(bool, Column, Phrase); 12] {
        use phrase::contract::*;
        let (side, maturity) = (contract.item.side(), contract.maturity);
        // A non-performing asset is left out, and may well be overdue.
        let counts = !contract.is_non_performing;
        let has_matured = typed.maturity.is_some_and(|day| day <= self.date);
        let has_dates = counts && has_maturity && !has_matured;
        let is_future = matches!(contract.item, Item::InterestRateFutures | Item::BondFutures);
        [
            (contract.nominal < 0.0 && side != Side::Derivatives, Column::Nominal, NEGATIVE),
            (!counts && side != Side::Assets, Column::NonPerforming, NO_ASSET),
            (contract.commercial_margin != 0.0 && side != Side::Assets, Column::CommercialMargin, NO_ASSET),
            (counts && !has_maturity, Column::MaturityDate, NO_MATURITY),
            (counts && has_matured, Column::MaturityDate, MATURED),
            (counts && maturity > self.horizon, Column::MaturityDate, TOO_FAR),
            (
                has_dates && contract.next_reset.is_some_and(|day| day <= self.date),
                Column::NextReset,
                RESET_PASSED,
            ),
            (
                has_dates && contract.next_reset.is_some_and(|day| day > typed.maturity.unwrap_or(day)),
                Column::NextReset,
                AFTER_MATURITY,
            ),
            (
                has_dates && contract.start.is_some_and(|day| day >= maturity && maturity > self.date),
                Column::StartDate,
                START_TOO_LATE,
            ),
            (is_future && contract.start.is_none(), Column::StartDate, NO_START),
            (
                typed.payments.is_some_and(|count| ![1.0, 2.0, 4.0, 12.0].contains(&count)),
                Column::PaymentsPerYear,
                PAYMENTS,
            ),
            (
                typed.rate_type == Some(RateType::Fixed) && contract.index().is_some(),
                Column::RateType,
                FIXED_AND_INDEXED,
            ),
        ]
    }

    fn warn<'a>(&self, row: &mut impl Row<'a>, contract: &Contract, typed: &Typed) {
        let fixed_until = contract.next_reset.unwrap_or(contract.maturity);
        let is_unstated =
            typed.rate_type.is_none() && contract.reference.is_none() && !contract.is_non_performing;
        if contract.item == Item::Mortgages && is_unstated && fixed_until > self.long_fixing {
            row.report(Column::MaturityDate, message::LongFixing { date: fixed_until }.finding());
        }
        if let Some(Reference { name, currency: Some(own), .. }) = &contract.reference
            && *own != contract.currency
            && contract.currency != Currency::POOLED
        {
            row.report(
                Column::ReferenceRate,
                message::RateOfOtherCurrency { value: &**name, own: *own, currency: contract.currency }
                    .finding(),
            );
        }
    }
}
