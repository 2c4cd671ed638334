//! Native Excel charts, drawn from their table's cells so that they follow a change.

use rust_xlsxwriter::{
    Chart as Native, ChartAxisLabelPosition, ChartFont, ChartFormat, ChartLegendPosition, ChartLine,
    ChartMarker, ChartMarkerType, ChartSolidFill, ChartType, Color,
};

use super::layout::chart_rows;
use super::style;
use crate::language::{Language, phrase};
use crate::report::document::{Cell, Chart, ChartKind, Style, Table, Value};

const PIXELS_PER_ROW: u32 = 20;
const PIXELS_PER_CHARACTER: u32 = 7;

/// `width` is in characters, as a column's is.
pub(super) fn native(
    sheet: &str,
    heading_row: u32,
    table: &Table,
    chart: &Chart,
    width: f64,
    language: Language,
) -> Native {
    let first = heading_row + 1 + chart.rows.start as u32;
    let last = heading_row + chart.rows.end as u32;
    let mut native = Native::new(match chart.kind {
        ChartKind::Bars | ChartKind::Waterfall => ChartType::Column,
        ChartKind::Lines => ChartType::Line,
        ChartKind::Stacks { .. } => ChartType::ColumnStacked,
    });
    for drawn in &chart.series {
        let column = drawn.column as u16;
        let colour = Color::RGB(drawn.colour);
        let series = native.add_series().set_name((sheet, heading_row, column));
        series.set_categories((sheet, first, 0, last, 0)).set_values((sheet, first, column, last, column));
        if chart.kind == ChartKind::Lines {
            series.set_format(ChartLine::new().set_color(colour).set_width(1.5));
        } else {
            series.set_format(ChartSolidFill::new().set_color(colour)).set_gap(50);
        }
    }
    if let ChartKind::Stacks { beside, .. } = chart.kind {
        let column = beside as u16;
        // Excel cannot put a plain bar beside a stacked one, so a marker stands for it.
        let mut marker = ChartMarker::new();
        marker
            .set_type(ChartMarkerType::Diamond)
            .set_size(10)
            .set_format(ChartSolidFill::new().set_color(Color::Black));
        let mut markers = Native::new(ChartType::Line);
        let series = markers.add_series().set_name((sheet, heading_row, column)).set_marker(&marker);
        series.set_categories((sheet, first, 0, last, 0)).set_values((sheet, first, column, last, column));
        series.set_format(ChartFormat::new().set_no_line());
        native.combine(&markers);
    }

    native.title().set_name(&as_plain_title(&table.title)).set_font(ChartFont::new().set_size(12).set_bold());
    label_axis(&mut native, table, chart, language);
    native.y_axis().set_major_gridlines_line(ChartLine::new().set_color(style::RULE));
    native.x_axis().set_label_position(ChartAxisLabelPosition::Low);
    if chart.series.len() == 1 {
        native.legend().set_hidden();
    } else {
        native.legend().set_position(ChartLegendPosition::Right);
    }
    native.set_width(width as u32 * PIXELS_PER_CHARACTER).set_height(chart_rows(chart) * PIXELS_PER_ROW);
    native.set_alt_text(&table.title);
    native
}

/// The cells hold whole units, and the axis counts millions.
fn label_axis(native: &mut Native, table: &Table, chart: &Chart, language: Language) {
    const SMALLEST_WITHOUT_DECIMALS: f64 = 20e6;
    let cells = || table.rows.iter().filter_map(|row| row.cells.get(chart.series.first()?.column));
    if cells().any(|cell| matches!(cell.value, Value::Number(_, Style::Percent(_)))) {
        native.y_axis().set_num_format("0.0%");
    } else if let Some(currency) = table.currency {
        let is_large =
            cells().filter_map(Cell::number).any(|amount| amount.abs() >= SMALLEST_WITHOUT_DECIMALS);
        let unit = language.fill(phrase::unit::MillionsOf { currency: currency.code() });
        native.y_axis().set_num_format(if is_large { "#,##0,," } else { "#,##0.00,," }).set_name(&unit);
    } else {
        native.y_axis().set_num_format("#,##0");
    }
}

/// The writer takes a title that begins with `=`, or ends like `Sheet!A1`, for a reference. An invisible
/// character at each end keeps it text.
fn as_plain_title(title: &str) -> String {
    const WORD_JOINER: char = '\u{2060}';
    if title.starts_with('=') || title.contains('!') {
        format!("{WORD_JOINER}{title}{WORD_JOINER}")
    } else {
        title.to_owned()
    }
}
