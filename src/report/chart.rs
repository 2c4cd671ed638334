//! Lays out a table's chart for the page. Positions are in percent of the plot, so that it fits any
//! width while its text keeps its size.

use serde::Serialize;

use super::document::{Cell, Chart, ChartKind, Emphasis, PALETTE, Row, Series, Table};
use crate::language::{Language, phrase};

const LOSS: u32 = PALETTE[2];
const WORST_LOSS: u32 = PALETTE[8];
const BESIDE: u32 = 0x6b7480;

#[derive(Default, Serialize)]
pub(super) struct Plot {
    kind: &'static str,
    legend: Vec<Key>,
    bands: Vec<Band>,
    lines: Vec<Polyline>,
    x_ticks: Vec<Tick>,
    y_ticks: Vec<Tick>,
    zero: String,
}

#[derive(Serialize)]
struct Key {
    name: String,
    colour: String,
}

/// One row of a bar chart.
#[derive(Serialize)]
struct Band {
    label: String,
    emphasis: Emphasis,
    bars: Vec<Bar>,
    beside: Option<Bar>,
    value: String,
}

#[derive(Serialize)]
struct Bar {
    x: String,
    width: String,
    colour: String,
    title: String,
}

#[derive(Serialize)]
struct Polyline {
    points: String,
    colour: String,
    is_first: bool,
}

#[derive(Serialize)]
struct Tick {
    at: String,
    label: String,
}

/// Maps values onto 0 to 100.
struct Scale {
    low: f64,
    high: f64,
    step: f64,
}

impl Scale {
    /// From round number to round number, and always with zero.
    fn over(values: impl Iterator<Item = f64>, steps: f64) -> Self {
        let (low, high) =
            values.fold((0.0_f64, 0.0_f64), |(low, high), value| (low.min(value), high.max(value)));
        let rough = if high > low { (high - low) / steps } else { 1.0 };
        let power = 10_f64.powf(rough.log10().floor());
        let step = [1.0, 2.0, 5.0]
            .into_iter()
            .map(|factor| factor * power)
            .find(|step| *step >= rough)
            .unwrap_or(10.0 * power);
        let low = (low / step).floor() * step;
        Self { low, high: ((high / step).ceil() * step).max(low + step), step }
    }

    fn at(&self, value: f64) -> f64 {
        100.0 * (value - self.low) / (self.high - self.low)
    }

    fn ticks(&self, label: impl Fn(f64) -> String, place: impl Fn(f64) -> f64) -> Vec<Tick> {
        let values = (0..=((self.high - self.low) / self.step).round() as u32)
            .map(|index| self.low + f64::from(index) * self.step);
        values.map(|value| Tick { at: position(place(self.at(value))), label: label(value) }).collect()
    }

    fn bar(&self, from: f64, to: f64, colour: u32, title: String) -> Bar {
        let width = position((self.at(to) - self.at(from)).abs());
        Bar { x: position(self.at(from.min(to))), width, colour: css(colour), title }
    }
}

fn position(percent: f64) -> String {
    format!("{percent:.2}")
}

fn css(colour: u32) -> String {
    format!("#{colour:06x}")
}

pub(super) fn plot(table: &Table, chart: &Chart, language: Language) -> Plot {
    let rows = table.rows.get(chart.rows.clone()).unwrap_or_default();
    let drawing = Drawing { table, series: &chart.series, rows, language };
    match chart.kind {
        ChartKind::Bars => drawing.bars(),
        ChartKind::Waterfall => drawing.waterfall(),
        ChartKind::Lines => drawing.lines(),
        ChartKind::Stacks { label, beside } => drawing.stacks(label, beside),
    }
}

struct Drawing<'a> {
    table: &'a Table,
    series: &'a [Series],
    rows: &'a [Row],
    language: Language,
}

fn value(row: &Row, column: usize) -> f64 {
    row.cells.get(column).and_then(Cell::number).unwrap_or(0.0)
}

impl Drawing<'_> {
    fn shown(&self, row: &Row, column: usize) -> String {
        row.cells.get(column).map(|cell| cell.shown(self.language)).unwrap_or_default()
    }

    fn band(&self, row: &Row, bars: Vec<Bar>, value: String) -> Band {
        Band { label: self.shown(row, 0), emphasis: row.emphasis, bars, beside: None, value }
    }

    fn key(&self, series: &Series) -> Key {
        Key { name: self.table.columns[series.column].clone(), colour: css(series.colour) }
    }

    fn percent_label(&self, fraction: f64) -> String {
        self.language.brief(fraction * 100.0) + self.language.percent_sign()
    }

    fn bars(&self) -> Plot {
        let Series { column, colour } = self.series[0];
        let scale = Scale::over(self.rows.iter().map(|row| value(row, column)), 20.0);
        let band = |row: &Row| {
            let colour = match value(row, column) < 0.0 {
                true if row.emphasis == Emphasis::Marked => WORST_LOSS,
                true => LOSS,
                false => colour,
            };
            let has_figure = row.cells.get(column).and_then(Cell::number).is_some();
            let shown = if has_figure { self.shown(row, column) } else { "–".to_owned() };
            self.band(row, vec![scale.bar(0.0, value(row, column), colour, shown.clone())], shown)
        };
        Plot {
            kind: "bars",
            bands: self.rows.iter().map(band).collect(),
            zero: position(scale.at(0.0)),
            ..Plot::default()
        }
    }

    fn waterfall(&self) -> Plot {
        let column = self.series[0].column;
        let mut reached = 0.0;
        let span = |row: &Row| {
            let start = if row.emphasis == Emphasis::Total { 0.0 } else { reached };
            reached = start + value(row, column);
            (start, reached)
        };
        let spans: Vec<(f64, f64)> = self.rows.iter().map(span).collect();
        let scale = Scale::over(spans.iter().map(|(_, end)| *end), 20.0);
        let band = |(row, (start, end)): (&Row, (f64, f64))| {
            let (colour, sign) = match row.emphasis {
                Emphasis::Total => (PALETTE[0], ""),
                _ if end > start => (LOSS, "+"),
                _ => (PALETTE[6], ""),
            };
            let shown = format!("{sign}{}", self.shown(row, column));
            self.band(row, vec![scale.bar(start, end, colour, shown.clone())], shown)
        };
        Plot {
            kind: "bars",
            bands: self.rows.iter().zip(spans).map(band).collect(),
            zero: position(scale.at(0.0)),
            ..Plot::default()
        }
    }

    fn lines(&self) -> Plot {
        let across = Scale::over(self.rows.iter().map(|row| value(row, 0)), 6.0);
        let up = Scale::over(
            self.rows.iter().flat_map(|row| self.series.iter().map(|series| value(row, series.column))),
            6.0,
        );
        let mut lines: Vec<Polyline> = Vec::new();
        let mut legend: Vec<Key> = Vec::new();
        for series in self.series {
            let point = |row| {
                format!("{:.2},{:.2}", across.at(value(row, 0)), 100.0 - up.at(value(row, series.column)))
            };
            let points = self.rows.iter().map(point).collect::<Vec<_>>().join(" ");
            let key = self.key(series);
            // One line would hide the other, so equal series share a line and a key.
            match lines.iter().position(|line| line.points == points) {
                Some(same) => legend[same].name += &format!(" = {}", key.name),
                None => {
                    lines.push(Polyline { points, colour: key.colour.clone(), is_first: lines.is_empty() });
                    legend.push(key);
                }
            }
        }
        // The first series is drawn last, on top of the others.
        lines.reverse();
        Plot {
            kind: "lines",
            legend,
            lines,
            x_ticks: across
                .ticks(|years| format!("{years} {}", self.language.text(phrase::unit::YEARS_SHORT)), |at| at),
            y_ticks: up.ticks(|rate| self.percent_label(rate), |at| 100.0 - at),
            ..Plot::default()
        }
    }

    fn stacks(&self, label: usize, beside: usize) -> Plot {
        let height = |row: &Row| self.series.iter().map(|series| value(row, series.column)).sum::<f64>();
        let scale = Scale::over(self.rows.iter().map(|row| height(row).max(value(row, beside))), 7.0);
        let title =
            |row: &Row, column: usize| format!("{}: {}", self.table.columns[column], self.shown(row, column));
        let band = |row: &Row| {
            if row.emphasis == Emphasis::Heading {
                return self.band(row, Vec::new(), String::new());
            }
            let bars = self.series.iter().scan(0.0, |end, &Series { column, colour }| {
                let start = std::mem::replace(end, *end + value(row, column));
                Some(scale.bar(start, *end, colour, title(row, column)))
            });
            let held =
                scale.bar(0.0, value(row, beside), BESIDE, self.language.percent(value(row, beside), 1));
            Band {
                beside: row.cells.get(beside).and_then(Cell::number).map(|_| held),
                ..self.band(row, bars.collect(), self.language.percent(value(row, label), 1))
            }
        };
        let series = self.series.iter().copied().chain([Series { column: beside, colour: BESIDE }]);
        Plot {
            kind: "stacks",
            legend: series.map(|series| self.key(&series)).collect(),
            bands: self.rows.iter().map(band).collect(),
            x_ticks: scale.ticks(|share| self.percent_label(share), |at| at),
            ..Plot::default()
        }
    }
}
