//! The shorthand for one cell of a test workbook.
//!
//! A cell that parses as a number is one. `'` begins text, `@` a date, and `=` a formula, whose result
//! follows `→`. `TRUE` is itself. After the value may come, in this order: `^` and a superscript, a number
//! format in `⟨⟩`, `~` for struck through, `⊘` to hide the row, and `↓3` or `↔3` to merge three rows or columns.

use rust_xlsxwriter::{ExcelDateTime, Format, FormatScript, Formula, Worksheet};

pub struct Typed<'a> {
    pub value: &'a str,
    pub superscript: Option<&'a str>,
    pub number_format: Option<&'a str>,
    pub is_struck: bool,
    pub hides_row: bool,
    pub merged_rows: u32,
    pub merged_columns: u16,
}

impl<'a> Typed<'a> {
    pub fn parse(typed: &'a str) -> Self {
        let split = |text: &'a str, mark| {
            text.split_once(mark).map_or((text, None), |(before, after)| (before, Some(after)))
        };
        let (rest, columns) = split(typed, '↔');
        let (rest, rows) = split(rest, '↓');
        let (rest, hidden) = split(rest, '⊘');
        let (rest, struck) = split(rest, '~');
        let (rest, number_format) = split(rest, '⟨');
        let (value, superscript) = split(rest, '^');
        Self {
            value,
            superscript,
            number_format: number_format.map(|format| format.trim_end_matches('⟩')),
            is_struck: struck.is_some(),
            hides_row: hidden.is_some(),
            merged_rows: rows.map_or(1, |rows| rows.parse().unwrap()),
            merged_columns: columns.map_or(1, |columns| columns.parse().unwrap()),
        }
    }

    /// The last row and column of its merge, if it begins one.
    pub fn merge_end(&self, row: u32, column: u16) -> Option<(u32, u16)> {
        Some((row + self.merged_rows - 1, column + self.merged_columns - 1))
            .filter(|end| *end != (row, column))
    }

    pub fn write(&self, sheet: &mut Worksheet, row: u32, column: u16) {
        let mut format = Format::new();
        if let Some(code) = self.number_format.or(self.value.starts_with('@').then_some("yyyy-mm-dd")) {
            format = format.set_num_format(code);
        }
        if self.is_struck {
            format = format.set_font_strikethrough();
        }
        if self.hides_row {
            sheet.set_row_hidden(row).unwrap();
        }
        if let Some((last_row, last_column)) = self.merge_end(row, column) {
            sheet.merge_range(row, column, last_row, last_column, "", &format).unwrap();
        }
        if let Some(mark) = self.superscript {
            let raised = format.clone().set_font_script(FormatScript::Superscript);
            sheet.write_rich_string(row, column, &[(&format, self.value), (&raised, mark)]).unwrap();
            return;
        }
        match (self.value.split_at_checked(1), self.value.parse::<f64>()) {
            (_, Ok(number)) => sheet.write_with_format(row, column, number, &format),
            (Some(("'", text)), _) => sheet.write_with_format(row, column, text, &format),
            (Some(("@", date)), _) => {
                sheet.write_with_format(row, column, ExcelDateTime::parse_from_str(date).unwrap(), &format)
            }
            (Some(("=", formula)), _) => {
                let (formula, result) = formula.split_once('→').unwrap_or((formula, "0"));
                sheet.write_with_format(row, column, Formula::new(formula).set_result(result), &format)
            }
            _ if self.value == "TRUE" => sheet.write(row, column, true),
            _ => sheet.write_with_format(row, column, self.value, &format),
        }
        .unwrap();
    }
}
