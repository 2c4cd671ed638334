//! The blank workbook's sheets with buckets as columns.

use rust_xlsxwriter::{Format, FormatAlign, Worksheet, XlsxError};

use super::choices::Choices;
use super::parts::{Blank, FIRST_ROW, begin, heading_format, input_format, label_format, tab, write_field};
use crate::language::phrase;
use crate::model::layout::ValueKind;
use crate::model::{
    BasisInstrument, Bucket, CellRef, Currency, Field, Item, Payment, SheetKind, Side, Term, Word,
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
    row: u32,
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
        self.sheet.set_column_width(0, 46)?.set_column_range_width(1, self.buckets.len() as u16 + 1, 13)?;
        self.row += 1;
        Ok(())
    }

    fn inputs(&mut self, label: &str, format: &Format) -> Result<(), XlsxError> {
        let row = self.row;
        let last = self.last();
        self.sheet.write_string_with_format(row, 0, label, format)?;
        for column in 1..=last {
            self.sheet.write_blank(row, column, &input_format(&ValueKind::SignedAmount))?;
        }
        if let Some(validation) = self.choices.for_kind(&ValueKind::SignedAmount)? {
            self.sheet.add_data_validation(row, 1, row, last, &validation)?;
        }
        let total = format!("SUM({}:{})", CellRef { row, column: 1 }, CellRef { row, column: last });
        self.sheet.write_formula_with_format(row, last + 1, total.as_str(), &total_format())?;
        self.row += 1;
        Ok(())
    }

    /// `formula` gets a function from a row to that row's cell in the column.
    fn totals(
        &mut self,
        label: &str,
        formula: impl Fn(&dyn Fn(u32) -> CellRef) -> String,
    ) -> Result<u32, XlsxError> {
        self.sheet.write_string_with_format(self.row, 0, label, &total_format().set_num_format("General"))?;
        for column in 1..=self.last() + 1 {
            self.sheet.write_formula_with_format(
                self.row,
                column,
                formula(&|row| CellRef { row, column }).as_str(),
                &total_format(),
            )?;
        }
        self.row += 1;
        Ok(self.row - 1)
    }

    /// Returns the row of the section's total.
    fn section(&mut self, payment: Payment, side: Side) -> Result<u32, XlsxError> {
        let language = self.choices.language;
        self.sheet.write_string_with_format(self.row, 0, side.label(language), &style::subheading())?;
        self.row += 1;
        let first = self.row;
        let mut last = self.row;
        for item in Item::all().filter(|item| item.side() == side && item.is_in_template(payment)) {
            let format = match item {
                Item::CommercialMargins => label_format().set_indent(2).set_font_color(style::MUTED),
                _ if item.has_contractual_term() => label_format().set_indent(1),
                _ => label_format().set_indent(1).set_italic(),
            };
            // The margins come last, and are a part of the rows above them.
            last = if item == Item::CommercialMargins { last } else { self.row };
            self.inputs(item.label(language), &format)?;
        }
        let label = format!("{} {}", Word::Total.label(language), side.label(language).to_lowercase());
        self.totals(&label, |at| format!("SUM({}:{})", at(first), at(last)))
    }
}

impl Blank {
    pub(super) fn bucket_sheet(&mut self, currency: Currency) -> Result<(), XlsxError> {
        let language = self.language;
        let (title, help) = if currency == Currency::POOLED {
            (language.text(phrase::title::POOL).to_owned(), phrase::help::POOL)
        } else {
            (language.fill(phrase::title::Buckets { currency: currency.code() }), phrase::help::BUCKETS)
        };
        let sheet = begin(&mut self.workbook, currency.code(), &title, language.text(help), tab::CURRENCIES)?;
        let mut row = FIRST_ROW;
        for field in Field::all().filter(|field| !field.is_on_cover()) {
            write_field(sheet, row, field, &mut self.choices)?;
            row += 1;
        }
        sheet.write_string_with_format(
            FIRST_ROW,
            1,
            currency.code(),
            &input_format(&ValueKind::Text).set_align(FormatAlign::Right),
        )?;
        sheet.set_freeze_panes(0, 1)?;

        let mut grid = Grid { sheet, choices: &self.choices, buckets: Bucket::template(), row };
        for payment in Payment::all() {
            grid.row += 1;
            if payment == Payment::Coupon {
                grid.sheet.set_page_breaks(&[grid.row])?;
            }
            grid.headings(payment.label(language))?;
            let [assets, liabilities, derivatives] =
                [Side::Assets, Side::Liabilities, Side::Derivatives].map(|side| grid.section(payment, side));
            let assets = assets?;
            let liabilities = liabilities?;
            let derivatives = derivatives?;
            grid.totals(Word::Net.label(language), |at| {
                format!("{}-{}+{}", at(assets), at(liabilities), at(derivatives))
            })?;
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
        let mut grid =
            Grid { sheet, choices: &self.choices, buckets: Bucket::basis_survey(), row: FIRST_ROW };
        for (currency, term_rate, overnight) in REFERENCE_RATES {
            grid.headings(currency)?;
            let term_rates = term_rate
                .into_iter()
                .flat_map(|rate| ["1M", "3M", "6M"].map(|tenor| format!("{rate} {tenor}")));
            let rates: Vec<String> = term_rates.chain([overnight.to_owned()]).collect();
            for instrument in BasisInstrument::all() {
                for rate in
                    rates.iter().filter(|rate| instrument != BasisInstrument::Future || rate.ends_with("3M"))
                {
                    grid.inputs(&format!("{} {rate}", instrument.label(language)), &label_format())?;
                }
            }
            for _ in 0..SPARE_ROWS {
                grid.inputs("", &input_format(&ValueKind::Text))?;
            }
            grid.row += 1;
        }
        Ok(())
    }
}
