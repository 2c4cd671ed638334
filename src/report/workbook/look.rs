//! The format of a results cell.

use rust_xlsxwriter::{Color, Format, FormatAlign, FormatBorder, FormatUnderline};

use super::style;
use crate::report::document::{Cell, Emphasis, Style, Tone, Value};

/// What a cell's format depends on.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct CellFormat {
    pub number: Option<Style>,
    pub emphasis: Emphasis,
    pub tone: Option<Tone>,
    pub is_flush_right: bool,
    pub is_first: bool,
    pub is_link: bool,
    pub is_ruled: bool,
}

pub(super) fn ink_of(tone: Tone) -> Color {
    match tone {
        Tone::Good => Color::RGB(0x17604f),
        Tone::Caution => Color::RGB(0x8a4b00),
        Tone::Bad => Color::RGB(0xa02525),
        Tone::Muted => style::MUTED,
    }
}

impl CellFormat {
    /// The look of a column's plain cells, before their values are known.
    pub fn of_column(column: usize, is_flush_right: bool, is_ruled: bool) -> Self {
        Self {
            number: None,
            emphasis: Emphasis::Plain,
            tone: None,
            is_flush_right,
            is_first: column == 0,
            is_link: false,
            is_ruled,
        }
    }

    pub fn holding(self, cell: &Cell) -> Self {
        match cell.value {
            Value::Number(_, style) => Self { number: Some(style), ..self },
            Value::Status(_, tone) => Self { tone: Some(tone), ..self },
            Value::Missing(_) => Self { tone: Some(Tone::Muted), ..self },
            Value::Link(..) => Self { is_link: true, ..self },
            Value::Empty | Value::Text(_) => self,
        }
    }

    pub fn format(self) -> Format {
        let with_decimals = |decimals: usize| {
            if decimals == 0 { String::new() } else { format!(".{}", "0".repeat(decimals)) }
        };
        let mut format = match self.number {
            Some(Style::Amount | Style::AmountAsSet) => Format::new().set_num_format("#,##0"),
            Some(Style::Percent(decimals)) => {
                Format::new().set_num_format(format!("0{}%", with_decimals(decimals)))
            }
            Some(Style::Decimal(decimals)) => {
                Format::new().set_num_format(format!("#,##0{}", with_decimals(decimals)))
            }
            None => Format::new().set_text_wrap(),
        };
        format = format.set_align(FormatAlign::Top);
        if self.is_ruled {
            format = format.set_border_bottom(FormatBorder::Hair).set_border_color(style::RULE);
        }
        format = if self.is_flush_right {
            format.set_align(FormatAlign::Right)
        } else {
            format.set_align(FormatAlign::Left)
        };
        if !self.is_flush_right && (!self.is_first || self.emphasis == Emphasis::Detail) {
            format = format.set_indent(1);
        }
        format = match self.emphasis {
            Emphasis::Plain => format,
            Emphasis::Total => format.set_bold().set_background_color(style::TINT),
            Emphasis::Marked => format.set_bold(),
            Emphasis::Detail => format.set_font_color(style::MUTED),
            Emphasis::Heading => format.set_bold().set_font_color(style::INK),
        };
        match self.tone {
            Some(tone) => format.set_font_color(ink_of(tone)),
            None if self.is_link => {
                format.set_font_color(Color::RGB(0x0b5cad)).set_underline(FormatUnderline::Single)
            }
            None => format,
        }
    }
}
