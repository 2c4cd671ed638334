//! The blank workbook's sheets that are lists under column headings.

use std::collections::BTreeMap;

use chrono::NaiveDate;
use rust_xlsxwriter::{Worksheet, XlsxError};

use super::parts::{
    FIRST_ROW, TemplateWriter, begin, heading_format, input_format, label_format, serial, tab, write_field,
    write_value,
};
use crate::language::phrase::{help, title};
use crate::language::{Language, Phrase, phrase};
use crate::model::layout::{DETAILED, ExpectedValue, Layout};
use crate::model::{
    Column, Currency, Field, FieldValue, ListRow, MadeUpSwap, OptionType, Region, Sector, SheetKind, Term,
};
use crate::report::workbook::style;

/// Rows that are drawn as input cells. The formats and checks of a column go on below them.
const DRAWN_ROWS: u32 = 25;
const LAST_ROW: u32 = 1_048_575;

/// The sheet's title, its line of help and its tab colour.
fn heading_of(sheet: SheetKind, currency: Option<Currency>, language: Language) -> (String, Phrase, u32) {
    let (title, help, tab) = match sheet {
        SheetKind::Detailed => {
            let currency = currency.as_ref().map_or("", Currency::code);
            return (language.fill(title::Detailed { currency }), help::DETAILED, tab::CURRENCIES);
        }
        SheetKind::OptionSurvey => (title::OPTION_SURVEY, help::OPTION_SURVEY, tab::MARKET_RISK),
        SheetKind::CreditSpread => (title::CREDIT_SPREAD, help::CREDIT_SPREAD, tab::MARKET_RISK),
        SheetKind::NonPerforming => (title::NON_PERFORMING, help::NON_PERFORMING, tab::MARKET_RISK),
        SheetKind::NameConcentration => {
            (title::NAME_CONCENTRATION, help::NAME_CONCENTRATION, tab::OTHER_RISKS)
        }
        SheetKind::SectorConcentration => {
            (title::SECTOR_CONCENTRATION, help::SECTOR_CONCENTRATION, tab::OTHER_RISKS)
        }
        SheetKind::GeographicConcentration => {
            (title::GEOGRAPHIC_CONCENTRATION, help::GEOGRAPHIC_CONCENTRATION, tab::OTHER_RISKS)
        }
        SheetKind::PensionRisk => (title::PENSION_RISK, help::PENSION_RISK, tab::OTHER_RISKS),
        SheetKind::PensionFlows => (title::PENSION_FLOWS, help::PENSION_FLOWS, tab::OTHER_RISKS),
        SheetKind::TrafficLight => (title::TRAFFIC_LIGHT, help::TRAFFIC_LIGHT, tab::OTHER_RISKS),
        SheetKind::MortgageFloor => (title::MORTGAGE_FLOOR, help::MORTGAGE_FLOOR, tab::OTHER_RISKS),
        SheetKind::MadeUpSwaps => (phrase::made_up::TITLE, phrase::made_up::HELP, tab::START),
        SheetKind::Explanations => (title::EXPLANATIONS, help::EXPLANATIONS, tab::START),
        SheetKind::Contracts => (phrase::contract_list::TITLE, phrase::contract_list::HELP, tab::CURRENCIES),
        // These are no lists.
        SheetKind::Instructions
        | SheetKind::Lists
        | SheetKind::Cover
        | SheetKind::BasisSurvey
        | SheetKind::Reconciliation
        | SheetKind::KeptWarnings
        | SheetKind::Ignored => (phrase::template::TITLE, help::COVER, tab::START),
    };
    (language.text(title).to_owned(), help, tab)
}

impl TemplateWriter<'_> {
    pub(super) fn list_sheet(
        &mut self,
        layout: &Layout,
        currency: Option<Currency>,
    ) -> Result<(), XlsxError> {
        let language = self.language;
        let name = layout.sheet.label(language).to_owned()
            + &currency.map(|currency| format!("_{currency}")).unwrap_or_default();
        let (title, help, tab) = heading_of(layout.sheet, currency, language);
        let sheet = begin(&mut self.workbook, &name, &title, language.text(help), tab)?;
        let mut heading_row = FIRST_ROW;
        let detailed = currency.and_then(|currency| self.filling.carried_detailed.get(&currency));
        if currency.is_some() {
            write_field(sheet, heading_row, Field::ReportingCurrency, &mut self.choices)?;
            if let Some((Some(own), _)) = detailed {
                sheet.write_string_with_format(
                    heading_row,
                    1,
                    own.code(),
                    &input_format(&ExpectedValue::Text),
                )?;
            }
            heading_row += 2;
        }
        let swaps = self.filling.made_up_swaps.iter().map(|swap| row_of(swap, language));
        let swaps: Option<Vec<ListRow>> = (layout.sheet == SheetKind::MadeUpSwaps).then(|| swaps.collect());
        let carried =
            swaps.as_ref().or(detailed.map(|(_, rows)| rows)).or(self.filling.lists.get(&layout.sheet));
        let given: Vec<&str> = match layout.key {
            _ if carried.is_some() => Vec::new(),
            Column::OptionType => OptionType::all().map(|term| term.label(language)).collect(),
            Column::Sector => Sector::all().map(|term| term.label(language)).collect(),
            Column::Region => Region::all().map(|term| term.label(language)).collect(),
            _ => Vec::new(),
        };
        let first = heading_row + 1;
        let drawn = if given.is_empty() { DRAWN_ROWS } else { given.len() as u32 };
        let mut heading_lines = 1.0_f64;
        for (index, &column) in (0..).zip(layout.columns) {
            let kind = layout.kind(column);
            let heading = column.label(language);
            let width = match column {
                Column::Explanation => 100.0,
                Column::Item | Column::Sector | Column::Counterparty => 40.0,
                Column::Liabilities | Column::Instrument | Column::IssuerCategory | Column::ExposureClass => {
                    30.0
                }
                _ if kind == ExpectedValue::Text && index == 0 => 28.0,
                _ => 20.0,
            };
            heading_lines = heading_lines.max(style::lines(heading, width - 1.0));
            sheet.set_column_width(index, width)?.write_string_with_format(
                heading_row,
                index,
                heading,
                &heading_format(kind != ExpectedValue::Text),
            )?;
            if given.is_empty() {
                sheet.set_column_format(index, &super::parts::number_format(&kind))?;
            }
            for row in first..first + drawn {
                sheet.write_blank(row, index, &input_format(&kind))?;
            }
            if let Some(validation) = self.choices.for_column(layout, column)? {
                sheet.add_data_validation(
                    first,
                    index,
                    if given.is_empty() { LAST_ROW } else { first + drawn - 1 },
                    index,
                    &validation,
                )?;
            }
        }
        for (row, label) in (first..).zip(given) {
            sheet.write_string_with_format(row, 0, label, &label_format())?;
        }
        for (row, values) in (first..).zip(carried.into_iter().flatten()) {
            for (column, value) in values {
                let index = layout.columns.iter().position(|known| known == column).unwrap_or(0) as u16;
                write_value(sheet, (row, index), value, input_format(&layout.kind(*column)))?;
            }
        }
        if let Some(flows) = currency.and_then(|currency| self.filling.detailed.get(&currency)) {
            write_flows(sheet, first, flows)?;
        }
        sheet.set_row_height(heading_row, style::LINE_HEIGHT * heading_lines + 4.0)?;
        sheet.set_freeze_panes(first, 0)?.set_repeat_rows(heading_row, heading_row)?;
        Ok(())
    }
}

fn row_of(swap: &MadeUpSwap, language: Language) -> ListRow {
    vec![
        (Column::Item, FieldValue::Text(swap.made_for.label(language).to_owned())),
        (Column::Currency, FieldValue::Text(swap.currency.to_string())),
        (Column::Date, FieldValue::Date(swap.date)),
        (Column::Nominal, FieldValue::Number(swap.nominal)),
        (Column::Coupon, FieldValue::Number(swap.coupon)),
    ]
}

/// A row for each date.
fn write_flows(
    sheet: &mut Worksheet,
    first_row: u32,
    flows: &BTreeMap<(NaiveDate, Column), f64>,
) -> Result<(), XlsxError> {
    let index = |column| DETAILED.columns.iter().position(|known| *known == column).unwrap_or(0) as u16;
    let [dates, amounts] = [ExpectedValue::Date, ExpectedValue::SignedAmount].map(|kind| input_format(&kind));
    let flows: Vec<_> = flows.iter().collect();
    for (row, flows) in (first_row..).zip(flows.chunk_by(|a, b| a.0.0 == b.0.0)) {
        sheet.write_number_with_format(row, index(Column::Date), serial(flows[0].0.0), &dates)?;
        for &(&(_, column), &amount) in flows {
            sheet.write_number_with_format(row, index(column), amount, &amounts)?;
        }
    }
    Ok(())
}
