//! The blank workbook's sheets with buckets as columns.

use std::collections::BTreeMap;
use std::sync::Arc;

use rust_xlsxwriter::{Format, FormatAlign, Worksheet, XlsxError};

use super::choices::Choices;
use super::parts::{
    FIRST_ROW, TemplateWriter, begin, heading_format, input_format, label_format, tab, with_result,
    write_field, write_value,
};
use crate::language::phrase;
use crate::model::layout::ExpectedValue;
use crate::model::{
    BasisInstrument, Bucket, CellRef, Currency, Field, Filling, Item, Localised, Payment, SheetKind, Side,
    Term, Word,
};
use crate::report::workbook::style;

/// The usual term rate and the overnight rates of each prepared currency.
const REFERENCE_RATES: [(&str, Option<&str>, &str); 5] = [
    ("SEK", Some("STIBOR"), "SWESTR"),
    ("NOK", Some("NIBOR"), "NOWA"),
    ("DKK", Some("CIBOR"), "DESTR"),
    ("EUR", Some("EURIBOR"), "€STR"),
    ("USD", None, "SOFR"),
];
const SPARE_ROWS: usize = 2;

/// Writes rows of one table, from the top down.
struct Grid<'a> {
    sheet: &'a mut Worksheet,
    choices: &'a Choices,
    buckets: Vec<Bucket>,
    column_width: f64,
    row: u32,
    /// What each row holds, with its total last, for the totals' stored results.
    amounts: BTreeMap<u32, Vec<f64>>,
}

/// Whatever is filled in has whole units, and a spreadsheet shows `###` for a figure that does not fit.
fn column_width(filling: &Filling) -> f64 {
    if filling.cover.is_empty() { 13.0 } else { 22.0 }
}

fn total_format() -> Format {
    label_format().set_bold().set_background_color(style::TINT).set_num_format("#,##0.0;-#,##0.0;")
}

impl Grid<'_> {
    fn last(&self) -> u16 {
        self.buckets.len() as u16
    }

    fn headings(&mut self, corner: &str) -> Result<(), XlsxError> {
        let language = self.choices.language;
        self.sheet.write_string_with_format(self.row, 0, corner, &heading_format(false))?;
        let headings = self
            .buckets
            .iter()
            .map(|bucket| bucket.heading(language))
            .chain([language.text(phrase::word::TOTAL).to_owned()]);
        self.sheet
            .write_row_with_format(self.row, 1, headings, &heading_format(true))?
            .set_row_height(self.row, 20)?;
        self.sheet.set_column_width(0, 46)?.set_column_range_width(
            1,
            self.buckets.len() as u16 + 1,
            self.column_width,
        )?;
        self.row += 1;
        Ok(())
    }

    /// Returns the cell of the row's total.
    fn inputs(
        &mut self,
        label: &str,
        format: &Format,
        amounts: Option<&Vec<f64>>,
    ) -> Result<CellRef, XlsxError> {
        let (row, last) = (self.row, self.last());
        let mut amounts = amounts.cloned().unwrap_or_else(|| vec![0.0; self.buckets.len()]);
        let input = input_format(&ExpectedValue::SignedAmount);
        self.sheet.write_string_with_format(row, 0, label, format)?;
        for (column, &amount) in (1..).zip(&amounts) {
            match amount {
                0.0 => self.sheet.write_blank(row, column, &input)?,
                _ => self.sheet.write_number_with_format(row, column, amount, &input)?,
            };
        }
        if let Some(validation) = self.choices.for_kind(&ExpectedValue::SignedAmount)? {
            self.sheet.add_data_validation(row, 1, row, last, &validation)?;
        }
        let total = amounts.iter().sum();
        let formula = format!("SUM({}:{})", CellRef { row, column: 1 }, CellRef { row, column: last });
        self.sheet.write_formula_with_format(row, last + 1, with_result(&formula, total), &total_format())?;
        amounts.push(total);
        self.amounts.insert(row, amounts);
        self.row += 1;
        Ok(CellRef { row, column: last + 1 })
    }

    fn end_survey_table(&mut self) -> Result<(), XlsxError> {
        for _ in 0..SPARE_ROWS {
            self.inputs("", &input_format(&ExpectedValue::Text), None)?;
        }
        self.row += 1;
        Ok(())
    }

    /// `formula` gets a function from a row to that row's cell in the column. It adds up the `rows`, each with its sign.
    fn totals(
        &mut self,
        label: &str,
        rows: &[(u32, f64)],
        formula: impl Fn(&dyn Fn(u32) -> CellRef) -> String,
    ) -> Result<u32, XlsxError> {
        self.sheet.write_string_with_format(self.row, 0, label, &total_format().set_num_format("General"))?;
        let total = |index: usize| {
            rows.iter().filter_map(|(row, sign)| Some(sign * self.amounts.get(row)?[index])).sum()
        };
        let totals: Vec<f64> = (0..=self.buckets.len()).map(total).collect();
        for (column, &total) in (1..).zip(&totals) {
            let formula = with_result(&formula(&|row| CellRef { row, column }), total);
            self.sheet.write_formula_with_format(self.row, column, formula, &total_format())?;
        }
        self.amounts.insert(self.row, totals);
        self.row += 1;
        Ok(self.row - 1)
    }

    /// Returns the row of the section's total.
    fn section(
        &mut self,
        (currency, payment, side): (Currency, Payment, Side),
        filling: &Filling,
        row_totals: &mut BTreeMap<(Currency, Item), CellRef>,
    ) -> Result<u32, XlsxError> {
        let language = self.choices.language;
        self.sheet.write_string_with_format(self.row, 0, side.label(language), &style::subheading())?;
        self.row += 1;
        let first = self.row;
        let mut last = self.row;
        // A sheet that is carried over may have rows of its own.
        let is_filled = |item: Item| {
            filling
                .buckets
                .get(&(currency, payment, item))
                .is_some_and(|row| row.iter().any(|amount| *amount != 0.0))
        };
        let mut items: Vec<Item> = Item::all()
            .filter(|item| item.side() == side && (item.is_in_template(payment) || is_filled(*item)))
            .collect();
        items.sort_by_key(|item| *item == Item::CommercialMargins);
        for item in items {
            let format = match item {
                Item::CommercialMargins => label_format().set_indent(2).set_font_color(style::MUTED),
                _ if item.has_contractual_term() => label_format().set_indent(1),
                _ => label_format().set_indent(1).set_italic(),
            };
            // The margins come last, and are a part of the rows above them.
            last = if item == Item::CommercialMargins { last } else { self.row };
            let total =
                self.inputs(item.label(language), &format, filling.buckets.get(&(currency, payment, item)))?;
            if let Some(origin) =
                filling.origins.get(&(currency, item)).filter(|_| payment == Payment::Nominal)
            {
                let format = Format::new().set_font_color(style::MUTED).set_indent(1);
                self.sheet.write_string_with_format(
                    total.row,
                    total.column + 1,
                    origin.text(language),
                    &format,
                )?;
            }
            row_totals.entry((currency, item)).or_insert(total);
        }
        let label = format!("{} {}", Word::Total.label(language), side.label(language).to_lowercase());
        let rows: Vec<(u32, f64)> = (first..=last).map(|row| (row, 1.0)).collect();
        self.totals(&label, &rows, |at| format!("SUM({}:{})", at(first), at(last)))
    }
}

impl TemplateWriter<'_> {
    pub(super) fn bucket_sheet(&mut self, currency: Currency) -> Result<(), XlsxError> {
        let language = self.language;
        let (title, help) = if currency == Currency::POOLED {
            (language.text(phrase::title::POOL).to_owned(), phrase::help::POOL)
        } else {
            (language.fill(phrase::title::Buckets { currency: currency.code() }), phrase::help::BUCKETS)
        };
        let is_from_return = self.filling.origins.keys().any(|(own, _)| *own == currency);
        let help = if is_from_return { phrase::irrbb::SHEET_HELP } else { help };
        let sheet = begin(&mut self.workbook, currency.code(), &title, language.text(help), tab::CURRENCIES)?;
        let mut row = FIRST_ROW;
        for field in Field::all().filter(|field| !field.is_on_cover()) {
            write_field(sheet, row, field, &mut self.choices)?;
            if let Some(value) = self.filling.sheet_fields.get(&(currency, field)) {
                write_value(
                    sheet,
                    (row, 1),
                    value,
                    input_format(&field.kind()).set_align(FormatAlign::Right),
                )?;
            }
            row += 1;
        }
        sheet.write_string_with_format(
            FIRST_ROW,
            1,
            currency.code(),
            &input_format(&ExpectedValue::Text).set_align(FormatAlign::Right),
        )?;
        sheet.set_freeze_panes(0, 1)?;

        let mut grid = Grid {
            sheet,
            choices: &self.choices,
            buckets: Vec::new(),
            column_width: column_width(self.filling),
            row,
            amounts: BTreeMap::new(),
        };
        for payment in Payment::all() {
            grid.row += 1;
            grid.buckets =
                self.filling.own_buckets.get(&(currency, payment)).cloned().unwrap_or_else(Bucket::template);
            if payment == Payment::Coupon {
                grid.sheet.set_page_breaks(&[grid.row])?;
            }
            if payment == Payment::Nominal && is_from_return {
                // The reader passes over a column with this heading.
                let column = grid.last() + 2;
                grid.sheet.write_string_with_format(
                    grid.row,
                    column,
                    Word::Remark.label(language),
                    &heading_format(false),
                )?;
                grid.sheet.set_column_width(column, 70)?;
            }
            grid.headings(payment.label(language))?;
            let [assets, liabilities, derivatives] = [Side::Assets, Side::Liabilities, Side::Derivatives]
                .map(|side| grid.section((currency, payment, side), self.filling, &mut self.row_totals));
            let assets = assets?;
            let liabilities = liabilities?;
            let derivatives = derivatives?;
            grid.totals(
                Word::Net.label(language),
                &[(assets, 1.0), (liabilities, -1.0), (derivatives, 1.0)],
                |at| format!("{}-{}+{}", at(assets), at(liabilities), at(derivatives)),
            )?;
        }
        Ok(())
    }

    pub(super) fn basis_survey(&mut self) -> Result<(), XlsxError> {
        let language = self.language;
        let name = SheetKind::BasisSurvey.label(self.language);
        let sheet = begin(
            &mut self.workbook,
            name,
            language.text(phrase::title::BASIS_SURVEY),
            language.text(phrase::help::BASIS_SURVEY),
            tab::MARKET_RISK,
        )?;
        let mut grid = Grid {
            sheet,
            choices: &self.choices,
            buckets: Bucket::basis_survey(),
            column_width: column_width(self.filling),
            row: FIRST_ROW,
            amounts: BTreeMap::new(),
        };
        let carried = &self.filling.carried_survey;
        for rows in carried.chunk_by(|one, other| one.currency == other.currency) {
            grid.buckets = rows[0].periods.clone();
            grid.headings(rows[0].currency.code())?;
            for row in rows {
                let amount = |period: &Bucket| {
                    row.nominals.iter().filter(|(own, _)| own == period).map(|(_, amount)| amount).sum()
                };
                grid.inputs(&row.label, &label_format(), Some(&row.periods.iter().map(amount).collect()))?;
            }
            grid.end_survey_table()?;
        }
        grid.buckets = Bucket::basis_survey();
        for currency in
            self.filling.currencies().into_iter().filter(|it| carried.iter().all(|row| row.currency != *it))
        {
            let mut rows = usual_rows(currency);
            let filled = self.filling.survey.keys().filter(|(own, ..)| *own == currency);
            let others: Vec<_> = filled
                .map(|(_, instrument, rate)| (*instrument, rate.clone()))
                .filter(|row| !rows.contains(row))
                .collect();
            rows.extend(others);
            if rows.is_empty() {
                continue;
            }
            grid.headings(currency.code())?;
            for (instrument, rate) in rows {
                let label = format!("{} {rate}", instrument.label(language));
                grid.inputs(&label, &label_format(), self.filling.survey.get(&(currency, instrument, rate)))?;
            }
            grid.end_survey_table()?;
        }
        Ok(())
    }
}

/// The survey's rows for a prepared currency.
fn usual_rows(currency: Currency) -> Vec<(BasisInstrument, Arc<str>)> {
    let Some((_, term_rate, overnight)) =
        REFERENCE_RATES.into_iter().find(|(code, ..)| *code == currency.code())
    else {
        return Vec::new();
    };
    let term_rates = term_rate
        .into_iter()
        .flat_map(|rate| ["1M", "3M", "6M"].map(|tenor| format!("{rate} {tenor}").into()));
    let rates: Vec<Arc<str>> = term_rates.chain([overnight.into()]).collect();
    let all = BasisInstrument::all()
        .flat_map(|instrument| rates.iter().map(move |rate| (instrument, rate.clone())));
    all.filter(|(instrument, rate)| *instrument != BasisInstrument::Future || rate.ends_with("3M")).collect()
}
