//! Native Excel charts, drawn from their table's cells so that they follow a change.

use rust_xlsxwriter::{
    Chart as Native, ChartAxisLabelPosition, ChartFont, ChartFormat, ChartLegendPosition, ChartLine,
    ChartMarker, ChartMarkerType, ChartSolidFill, ChartType, Color,
};

use super::layout::chart_rows;
use super::style;
use crate::report::chart::PALETTE;
use crate::report::document::{Chart, ChartKind, Style, Table, Value};

const PIXELS_PER_ROW: u32 = 20;

pub(super) fn native(sheet: &str, heading_row: u32, table: &Table, chart: &Chart) -> Native {
    let (first, last) = (heading_row + 1 + chart.rows.start as u32, heading_row + chart.rows.end as u32);
    let add_series = |native: &mut Native, column: usize, colour: u32| {
        let (column, colour) = (column as u16, Color::RGB(colour));
        let is_line = chart.kind == ChartKind::Lines;
        let series = native.add_series().set_name((sheet, heading_row, column));
        series.set_categories((sheet, first, 0, last, 0)).set_values((sheet, first, column, last, column));
        if is_line {
            series.set_format(ChartLine::new().set_color(colour).set_width(1.5));
        } else {
            series.set_format(ChartSolidFill::new().set_color(colour)).set_gap(50);
        }
    };
    let (kind, drawn, beside) = match (chart.kind, chart.columns.split_last()) {
        (ChartKind::Stacks, Some((beside, stacked))) => {
            (ChartType::ColumnStacked, stacked, Some(*beside as u16))
        }
        (ChartKind::Lines, _) => (ChartType::Line, &chart.columns[..], None),
        _ => (ChartType::Column, &chart.columns[..], None),
    };
    let mut native = Native::new(kind);
    drawn.iter().zip(PALETTE).for_each(|(column, colour)| add_series(&mut native, *column, colour));
    if let Some(column) = beside {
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

    let cells = table.rows.iter().filter_map(|row| row.cells.get(*drawn.first()?));
    let is_percent = cells.into_iter().any(|cell| matches!(cell.value, Value::Number(_, Style::Percent(_))));
    native.title().set_name(table.title.as_str()).set_font(ChartFont::new().set_size(12).set_bold());
    native.y_axis().set_num_format(if is_percent { "0.0%" } else { "#,##0" });
    native.y_axis().set_major_gridlines_line(ChartLine::new().set_color(style::RULE));
    native.x_axis().set_label_position(ChartAxisLabelPosition::Low);
    if chart.kind == ChartKind::Bars {
        native.legend().set_hidden();
    } else {
        native.legend().set_position(ChartLegendPosition::Right);
    }
    native
        .set_width(if chart.kind == ChartKind::Stacks { 1100 } else { 820 })
        .set_height(chart_rows(chart) * PIXELS_PER_ROW);
    native.set_alt_text(&table.title);
    native
}
