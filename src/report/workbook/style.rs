//! The look that every workbook shares, the blank one included.

use rust_xlsxwriter::{
    Color, DocProperties, ExcelDateTime, Format, FormatAlign, Workbook, Worksheet, XlsxError,
};

pub(in crate::report) const INK: Color = Color::RGB(0x12395b);
pub(in crate::report) const MUTED: Color = Color::RGB(0x566270);
pub(in crate::report) const RULE: Color = Color::RGB(0xc9d1d9);
pub(in crate::report) const TINT: Color = Color::RGB(0xe8eef4);
pub(in crate::report) const LINE_HEIGHT: f64 = 15.0;

const A4: u8 = 9;

/// A fixed creation time makes the same input give the same bytes.
pub(in crate::report) fn new_workbook(title: &str) -> Result<Workbook, XlsxError> {
    let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
    let mut workbook = Workbook::new();
    workbook.set_properties(
        &DocProperties::new().set_title(title).set_author("pelare2").set_creation_datetime(&created),
    );
    // Compressing harder makes the files a third smaller and a run a tenth slower.
    workbook.set_zip_compression_level(1);
    Ok(workbook)
}

/// A sheet that prints one page wide, with its name and page numbers.
pub(in crate::report) fn new_sheet<'a>(
    workbook: &'a mut Workbook,
    name: &str,
) -> Result<&'a mut Worksheet, XlsxError> {
    let sheet = workbook.add_worksheet().set_name(name)?;
    sheet.set_screen_gridlines(false).set_landscape().set_paper_size(A4).set_print_fit_to_pages(1, 0);
    Ok(sheet.set_margins(0.5, 0.5, 0.6, 0.7, 0.3, 0.3).set_footer("&L&A&R&P / &N"))
}

pub(in crate::report) fn title() -> Format {
    Format::new().set_bold().set_font_size(15).set_font_color(INK)
}

pub(in crate::report) fn subheading() -> Format {
    Format::new().set_bold().set_font_color(INK)
}

pub(in crate::report) fn heading() -> Format {
    let format = Format::new().set_bold().set_font_color(Color::White).set_background_color(INK);
    format.set_text_wrap().set_align(FormatAlign::VerticalCenter)
}

pub(in crate::report) fn prose() -> Format {
    Format::new().set_text_wrap().set_align(FormatAlign::Top)
}

/// How many lines a text takes in a cell that is `width` characters wide. Excel does not work this out
/// for merged cells, nor when it opens a file.
pub(in crate::report) fn lines(text: &str, width: f64) -> f64 {
    let width = width.max(1.0) as usize;
    let mut lines = 1;
    let mut used = 0;
    for length in text.split(' ').map(|word| word.chars().count()) {
        if used > 0 && used + length > width {
            (lines, used) = (lines + 1, 0);
        }
        lines += length.saturating_sub(1) / width;
        used += length % (width + 1) + 1;
    }
    lines.min(27) as f64
}
