//! A document as one self-contained HTML page.

use std::sync::LazyLock;

use anyhow::{Result, anyhow};
use base64::prelude::{BASE64_STANDARD, Engine};
use serde::Serialize;
use serde_json::json;
use sha2::{Digest, Sha256};
use tera::{Context, Tera};

use super::chart;
use super::document::{
    Block, Cell, Document, Emphasis, Figure, Form, MenuItem, PageLayout, Row, Shown, Table, Tone, Value,
    Widget,
};
use crate::language::{Language, phrase};

/// In characters. A longer word may break anywhere, so that it cannot stretch its table.
const LONGEST_WHOLE_WORD: usize = 26;

/// The names end in `.html`, which is what makes Tera escape every value.
static TEMPLATES: LazyLock<Result<Tera, String>> = LazyLock::new(|| {
    let mut tera = Tera::new();
    let sources = [
        ("page.html", include_str!("../../templates/page.html")),
        ("contents.html", include_str!("../../templates/contents.html")),
        ("table.html", include_str!("../../templates/table.html")),
        ("form.html", include_str!("../../templates/form.html")),
        ("widget.html", include_str!("../../templates/widget.html")),
        ("chart.html", include_str!("../../templates/chart.html")),
    ];
    tera.add_raw_templates(sources).map_err(|error| error.to_string())?;
    Ok(tera)
});

const STYLESHEET: &str = include_str!("../../templates/style.css");
const DESK_STYLESHEET: &str = include_str!("../../templates/desk.css");

/// Filters and sorts a page's tables. The page is whole without it, and may run no other script.
const SCRIPT: &str = include_str!("../../templates/tables.js");

/// With fewer headings, a page needs no table of contents.
const FEWEST_IN_CONTENTS: usize = 4;

pub(super) fn render(document: &Document) -> Result<String> {
    render_with_menu(document, &[])
}

pub(super) fn render_with_menu(document: &Document, menu: &[MenuItem]) -> Result<String> {
    let language = document.language;
    let sections = document.sections.iter().filter(|section| section.shown != Shown::InWorkbook);
    let sections: Vec<SectionView> = sections
        .map(|section| SectionView {
            title: &section.title,
            is_folded: section.is_folded,
            blocks: section.blocks.iter().filter_map(|block| block_view(block, language)).collect(),
        })
        .filter(|section| !section.blocks.is_empty())
        .collect();
    let is_desk = matches!(document.layout, PageLayout::Desk);
    // Folded sections are a table of contents in themselves.
    let headings = sections.iter().filter(|section| !section.title.is_empty() && !section.is_folded).count();
    let mut blocks = document.sections.iter().flat_map(|section| &section.blocks);
    let has_filter = blocks.any(|block| matches!(block, Block::Widget(Widget::Filter)));
    // A browser takes the digest of the text with plain line ends, whatever the checkout has.
    let script =
        (has_filter || matches!(document.layout, PageLayout::Wide)).then(|| SCRIPT.replace('\r', ""));
    let mut context = Context::from_serialize(&json!({
        "language": language.code(),
        "kind": document.kind,
        "title": document.title,
        "facts": document.facts,
        "menu": menu,
        "footer": document.footer,
        "layout": document.layout,
        "stylesheet": STYLESHEET.to_owned() + if is_desk { DESK_STYLESHEET } else { "" },
        "has_contents": headings >= FEWEST_IN_CONTENTS && !is_desk,
        "script_digest": script.as_ref().map(|script| BASE64_STANDARD.encode(Sha256::digest(script))),
        "script": script,
        "words": {
            "contents": language.text(phrase::navigation::CONTENTS),
            "to_top": language.text(phrase::navigation::TO_TOP),
            "chart": language.text(phrase::navigation::CHART),
            "filter": language.text(phrase::navigation::FILTER),
        },
    }))?;
    context.insert("sections", &sections);
    Ok(TEMPLATES.as_ref().map_err(|error| anyhow!("{error}"))?.render("page.html", &context)?)
}

#[derive(Serialize)]
struct SectionView<'a> {
    title: &'a str,
    is_folded: bool,
    blocks: Vec<BlockView<'a>>,
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum BlockView<'a> {
    Paragraph { text: &'a str, tone: Option<Tone> },
    Figures { figures: &'a [Figure] },
    Links { links: &'a [(String, String)] },
    Form { form: &'a Form },
    Widget { widget: &'a Widget },
    Table(Box<TableView<'a>>),
}

#[derive(Serialize)]
struct TableView<'a> {
    title: &'a str,
    unit: Option<String>,
    note: Option<&'a str>,
    is_prose: bool,
    is_folded: bool,
    columns: Vec<CellView>,
    rows: Vec<RowView>,
    chart: Option<chart::Plot>,
    is_only_chart: bool,
}

#[derive(Serialize)]
struct RowView {
    emphasis: Emphasis,
    cells: Vec<CellView>,
}

#[derive(Serialize)]
struct CellView {
    text: String,
    class: &'static str,
    tone: Option<Tone>,
    target: Option<String>,
}

fn block_view(block: &Block, language: Language) -> Option<BlockView<'_>> {
    Some(match block {
        Block::Paragraph(text, tone) => BlockView::Paragraph { text, tone: *tone },
        Block::Figures(figures) => BlockView::Figures { figures },
        Block::Links(links) => BlockView::Links { links },
        Block::Form(form) => BlockView::Form { form },
        Block::Widget(widget) => BlockView::Widget { widget },
        Block::Table(table) if table.shown == Shown::InWorkbook => return None,
        Block::Table(table) => BlockView::Table(Box::new(table_view(table, language))),
    })
}

fn table_view(table: &Table, language: Language) -> TableView<'_> {
    let classes: Vec<&str> = (0..table.columns.len())
        .map(|column| if table.is_numeric(column) { "number" } else { "words" })
        .collect();
    let cell_view = |cell: &Cell, class| {
        let (tone, target) = match &cell.value {
            Value::Status(_, tone) => (Some(*tone), None),
            Value::Link(_, target) => (None, Some(target.clone())),
            _ => (None, None),
        };
        let text = cell.shown(language);
        let class = match cell.value {
            Value::Missing(_) => "number missing",
            // A digest may break anywhere, and a date or a code nowhere.
            Value::Text(_) if text.len() >= 64 && !text.contains(' ') => "digest",
            _ if text.split(' ').any(|word| word.chars().count() > LONGEST_WHOLE_WORD) => "words unbroken",
            Value::Empty | Value::Text(_) | Value::Link(..) if text.len() <= 12 && class == "words" => {
                "short"
            }
            _ => class,
        };
        CellView { text, class, tone, target }
    };
    let row_view = |row: &Row| {
        let blank = Cell::default();
        let cells = classes
            .iter()
            .enumerate()
            .map(|(column, class)| cell_view(row.cells.get(column).unwrap_or(&blank), *class));
        RowView { emphasis: row.emphasis, cells: cells.collect() }
    };
    let heading = |(text, class): (&String, &&'static str)| CellView {
        text: with_soft_hyphens(text, language),
        class,
        tone: None,
        target: None,
    };
    TableView {
        title: &table.title,
        unit: table
            .currency
            .map(|currency| language.fill(phrase::unit::MillionsOf { currency: currency.code() })),
        note: table.note.as_deref(),
        is_prose: table.is_prose,
        is_folded: table.is_folded,
        is_only_chart: table.only_repeats_its_chart(),
        columns: table.columns.iter().zip(&classes).map(heading).collect(),
        rows: table.rows.iter().filter(|row| row.is_on_page).map(row_view).collect(),
        chart: table.chart.as_ref().map(|chart| chart::plot(table, chart, language)),
    }
}

/// Lets a long compound in a heading break between its parts. Browsers have no Swedish dictionary offline.
fn with_soft_hyphens(heading: &str, language: Language) -> String {
    let joints = language.text(phrase::hyphenation::BEFORE).split(' ');
    let hyphenated = |word: &str| match word.chars().count() {
        ..12 => word.to_owned(),
        _ => joints.clone().fold(word.to_owned(), |word, part| word.replace(part, &format!("\u{ad}{part}"))),
    };
    heading
        .split(' ')
        .map(|word| hyphenated(word).trim_start_matches('\u{ad}').replace("-\u{ad}", "-"))
        .collect::<Vec<_>>()
        .join(" ")
}
