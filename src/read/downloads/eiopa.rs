//! EIOPA's monthly risk-free rates. Names, ids and sheets differ from year to year, so all is found by label.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use anyhow::{Result, anyhow, bail, ensure};
use chrono::NaiveDate;

use crate::language::built_in;
use crate::language::phrase::fault;
use crate::model::{CellRef, Currency, Downloads, RiskFreeCurve, Words, normalised};
use crate::parameters::BASIS_POINT;
use crate::read::grid::{Cell, Row, Sheet, Value, Workbook};
use crate::read::text::date;

/// No tenor of the market file is longer.
const MOST_YEARS: u32 = 50;

static COUNTRIES: LazyLock<BTreeMap<String, Vec<String>>> =
    LazyLock::new(|| built_in(include_str!("../../data/eiopa_countries.toml")));

/// Returns whether the workbook was such a one.
pub(super) fn read(workbook: &Workbook, into: &mut Downloads) -> Result<bool> {
    let named = |name: &str| workbook.sheets.iter().find(|sheet| normalised(&sheet.name) == normalised(name));
    let Some(sheet) = named("RFR_spot_no_VA") else { return Ok(false) };
    let table = CurveTable::find(sheet)?;
    let on_menu = named("Main_Menu").and_then(|menu| date_in(menu.row(0)?.cell(0)?));
    let date = match (on_menu, table.date_in_ids()) {
        (Some(menu), Some(ids)) if menu != ids => {
            bail!(Words::saying(fault::TwoDates { menu: &menu.to_string(), curves: &ids.to_string() }))
        }
        (menu, ids) => menu.or(ids).ok_or_else(|| anyhow!(Words::from(fault::UNDATED_CURVES)))?,
    };
    let mut curves = BTreeMap::new();
    for column in table.frequencies.cells().map(|cell| cell.at.column).filter(|column| *column > table.labels)
    {
        if let Some(currency) = table.currency_of(column).filter(|currency| !curves.contains_key(currency)) {
            curves.insert(currency, table.curve(column)?);
        }
    }
    ensure!(curves.contains_key(&Currency::SEK), Words::saying(fault::NoSweden { sheet: &sheet.name }));
    for (currency, curve) in curves.into_iter().filter_map(|(currency, curve)| Some((currency, curve?))) {
        let earlier = into.curves.insert((date, currency), curve.clone());
        ensure!(
            earlier.is_none_or(|earlier| earlier == curve),
            Words::saying(fault::OtherCurves { date: &date.to_string() })
        );
    }
    Ok(true)
}

fn date_in(cell: Cell) -> Option<NaiveDate> {
    match cell.value {
        Value::Date(date) => date,
        Value::Number(serial) => date::from_number(serial, false),
        // A month's last day can be no month, so its order is never in doubt.
        _ => date::parse(cell.text()?)?.settled(None),
    }
}

struct CurveTable<'a> {
    sheet: &'a Sheet,
    /// The column of the rows' labels and years.
    labels: u16,
    frequencies: Row<'a>,
    last_liquid_points: Row<'a>,
    adjustments: Row<'a>,
}

impl<'a> CurveTable<'a> {
    fn find(sheet: &'a Sheet) -> Result<Self> {
        let labelled = |label: &str| {
            let is_label =
                |cell: &Cell| cell.text().is_some_and(|text| normalised(text) == normalised(label));
            let found =
                sheet.rows().find_map(|row| Some((row, row.cells().take(3).find(is_label)?.at.column)));
            found.ok_or_else(|| anyhow!(Words::saying(fault::NoLabelledRow { sheet: &sheet.name, label })))
        };
        let (frequencies, labels) = labelled("Coupon_freq")?;
        Ok(Self {
            sheet,
            labels,
            frequencies,
            last_liquid_points: labelled("LLP")?.0,
            adjustments: labelled("CRA")?.0,
        })
    }

    /// The country's name and its curve's id.
    fn headings(&self, column: u16) -> impl Iterator<Item = &'a str> {
        let end = self.frequencies.index();
        self.sheet
            .rows()
            .take_while(move |row| row.index() < end)
            .filter_map(move |row| row.cell(column)?.text())
    }

    fn currency_of(&self, column: u16) -> Option<Currency> {
        self.headings(column).find_map(|heading| {
            let name = normalised(heading.split('_').next()?);
            let is_it = |code: &String, names: &[String]| {
                names.iter().chain([code]).any(|known| normalised(known) == name)
            };
            COUNTRIES
                .iter()
                .find(|(code, names)| is_it(code, names))
                .and_then(|(code, _)| Currency::parse(code))
        })
    }

    /// As in `SEK_31_12_2014_SWP`.
    fn date_in_ids(&self) -> Option<NaiveDate> {
        let mut ids = self.frequencies.cells().flat_map(|cell| self.headings(cell.at.column));
        ids.find_map(|id| NaiveDate::parse_and_remainder(id.split_once('_')?.1, "%d_%m_%Y").ok())
            .map(|(date, _)| date)
    }

    fn number(&self, row: Row, column: u16, range: std::ops::RangeInclusive<f64>) -> Result<f64> {
        match row.cell(column).map(|cell| cell.value) {
            Some(Value::Number(number)) if range.contains(&number) => Ok(number),
            _ => bail!(Words::saying(fault::NoCurveNumber {
                cell: &self.sheet.at(CellRef { row: row.index(), column }).to_string(),
                low: &range.start().to_string(),
                high: &range.end().to_string()
            })),
        }
    }

    /// `None` for a curve that is built on government bonds, which have no coupon frequency here.
    fn curve(&self, column: u16) -> Result<Option<RiskFreeCurve>> {
        if self.number(self.frequencies, column, 0.0..=366.0)? == 0.0 {
            return Ok(None);
        }
        let zero_rate = |years: u32| {
            let is_its_row = |row: &Row| {
                row.cell(self.labels).is_some_and(|cell| cell.value == Value::Number(f64::from(years)))
            };
            let row = self.sheet.rows_from(self.adjustments.index()).find(is_its_row);
            self.number(
                row.ok_or_else(|| {
                    anyhow!(Words::saying(fault::NoYear {
                        sheet: &self.sheet.name,
                        years: &years.to_string()
                    }))
                })?,
                column,
                -0.1..=0.9,
            )
        };
        let last_liquid_point = self.number(self.last_liquid_points, column, 1.0..=150.0)? as u32;
        Ok(Some(RiskFreeCurve {
            zero_rates: (1..=last_liquid_point.min(MOST_YEARS)).map(zero_rate).collect::<Result<_>>()?,
            credit_risk_adjustment: self.number(self.adjustments, column, 0.0..=500.0)? * BASIS_POINT,
        }))
    }
}
