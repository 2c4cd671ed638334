//! The currency sheets that a return gives, and the bank's own figures beside them.

use super::rows::{BUCKETS, DERIVATIVES_AS_LIABILITIES, ROWS, ReturnSheet, code};
use crate::language::{Language, phrase};
use crate::methods::scenario::Scenario;
use crate::model::{
    Bucket, Currency, Field, FieldValue, Filling, IrrbbReturn, Item, Payment, ReturnTable, Term, Words,
};

/// The cover is yet to be filled in. Principal and interest come in one figure, which goes under nominal amounts.
pub(crate) fn filling(filed: &IrrbbReturn) -> Filling {
    let mut filling = Filling::default();
    for sheet in ReturnSheet::all(filed) {
        let currency = sheet.currency;
        filling
            .own_buckets
            .extend(Payment::all().map(|payment| ((currency, payment), Bucket::irrbb_return())));
        for (item, rows) in ROWS {
            let filled: Vec<u16> = rows
                .iter()
                .copied()
                .filter(|row| sheet.row(sheet.table_for(item, *row), *row) != [0.0; BUCKETS])
                .collect();
            if !filled.is_empty() {
                filling.buckets.insert((currency, Payment::Nominal, item), sheet.item(item, rows).into());
                filling
                    .origins
                    .insert((currency, item), Words::of(|language| origin(sheet, item, &filled, language)));
            }
        }
        filling
            .sheet_fields
            .insert((currency, Field::ReportingCurrency), FieldValue::Text(filed.base_currency.to_string()));
        // The two are rounded each by itself.
        let core = sheet.core_deposits().min(sheet.sum_of(|item| item == Item::NonMaturityDeposits));
        if core > 0.0 {
            filling.sheet_fields.insert((currency, Field::CoreDeposits), FieldValue::Number(core));
        }
    }
    filling
}

/// Such as "J 06.00.a row 0140, J 06.00.a row 0470 with its sign turned".
fn origin(sheet: ReturnSheet, item: Item, rows: &[u16], language: Language) -> String {
    let name = |&row: &u16| {
        let part = if sheet.table_for(item, row) == ReturnTable::Behavioural { "b" } else { "a" };
        let (table, number) = (&format!("{}.{part}", sheet.filed.template), &code(row));
        match row {
            DERIVATIVES_AS_LIABILITIES => language.fill(phrase::irrbb::TurnedRow { table, number }),
            _ => language.fill(phrase::irrbb::Row { table, number }),
        }
    };
    rows.iter().map(name).collect::<Vec<_>>().join(", ")
}

/// A change in economic value that the bank itself reports in J 01.00, in the base currency.
#[derive(Clone, Copy, Debug)]
pub(crate) struct OwnFigure {
    /// `None` for all currencies together.
    pub currency: Option<Currency>,
    pub scenario: Scenario,
    pub change: f64,
}

impl OwnFigure {
    /// Rows 0040 to 0090.
    pub const SCENARIOS: [Scenario; 6] = {
        use Scenario::*;
        [ParallelUp, ParallelDown, Steepener, Flattener, ShortUp, ShortDown]
    };
}

pub(crate) fn own_figures(filed: &IrrbbReturn) -> Vec<OwnFigure> {
    const AMOUNT: u16 = 10;
    let currencies = filed.currencies(ReturnTable::Results).into_iter().map(Some).chain([None]);
    let figures = currencies.flat_map(|currency| {
        (40..).step_by(10).zip(OwnFigure::SCENARIOS).map(move |(row, scenario)| {
            Some(OwnFigure {
                currency,
                scenario,
                change: filed.fact(currency, ReturnTable::Results, row, AMOUNT)?,
            })
        })
    });
    figures.flatten().collect()
}
