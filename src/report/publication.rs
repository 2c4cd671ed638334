//! The public report on the largest groups: a page, a workbook and a CSV file in each language.

use anyhow::Result;

use super::document::{
    Block, Cell, Chart, ChartKind, Document, Emphasis, PALETTE, Section, Series, Shown, Table, decimal,
    empty, percent, refer, text,
};
use super::plain::Csv;
use super::{page, sections, workbook};
use crate::language::Language;
use crate::rules::publication::{Group, Layer, Publication, Requirement, Stack};

const MILLION: f64 = 1e6;

/// Market risk stands for all of Pillar 2 here; its parts have a table of their own.
const STACK_ORDER: [Layer; 8] = [
    Layer::MinimumCet1,
    Layer::MinimumOtherCapital,
    Layer::MarketRisk,
    Layer::MortgageFloor,
    Layer::SystemicPillar2,
    Layer::SystemicBuffer,
    Layer::CountercyclicalBuffer,
    Layer::ConservationBuffer,
];

pub(crate) fn name_of(group: &Group, language: Language) -> String {
    group.name.clone().unwrap_or_else(|| format!("{} {}", language.text("column.institution"), group.id))
}

/// A file's name without its ending.
pub(crate) fn stem(publication: &Publication, language: Language) -> String {
    format!("{}-{}", language.text("publication.file"), publication.quarter)
}

/// Every file of the publication, by name.
pub(crate) fn files(publication: &Publication) -> Result<Vec<(String, Vec<u8>)>> {
    let mut files = Vec::new();
    for language in Language::ALL {
        let (stem, document) = (stem(publication, language), document(publication, language));
        files.push((format!("{stem}.html"), page::render(&document)?.into_bytes()));
        files.push((format!("{stem}.xlsx"), workbook::render(&document)?));
        files.push((format!("{stem}.csv"), csv(publication, language)?));
    }
    Ok(files)
}

#[derive(Clone, Copy, PartialEq)]
enum Capital {
    Total,
    Cet1,
}

impl Capital {
    const ALL: [Self; 2] = [Self::Total, Self::Cet1];

    fn key(self) -> &'static str {
        if self == Self::Total { "total" } else { "cet1" }
    }

    fn text(self, key: &str, language: Language) -> &'static str {
        language.text(&format!("publication.{}_{key}", self.key()))
    }

    fn stack(self, requirement: &Requirement) -> &Stack {
        if self == Self::Total { &requirement.total } else { &requirement.cet1 }
    }

    fn change(self, group: &Group) -> Option<f64> {
        Some(self.stack(&group.current).requirement() - self.stack(group.previous.as_ref()?).requirement())
    }
}

fn layer_name(layer: Layer, language: Language) -> &'static str {
    language.text(&format!("layer.{}", layer.key()))
}

fn document(publication: &Publication, language: Language) -> Document {
    let (count, day) = (publication.groups.len().to_string(), publication.quarter.last_day().to_string());
    let mut opening = Section::new("", "").shown(Shown::OnPage);
    opening.say(language.fill("publication.intro", &[("count", &count), ("date", &day)]));
    let (own, other) = (stem(publication, language), language.pick([Language::Swedish, Language::English]));
    opening.blocks.push(Block::Links(vec![
        (language.text("link.as_workbook").to_owned(), format!("{own}.xlsx")),
        (language.text("link.as_csv").to_owned(), format!("{own}.csv")),
        (other.text("link.this_language").to_owned(), format!("{}.html", stem(publication, other))),
    ]));

    let mut sections = vec![opening];
    for capital in Capital::ALL {
        let mut section = Section::new(capital.text("title", language), capital.text("sheet", language));
        section.add(layers(publication, capital, false, language));
        section.add(layers(publication, capital, true, language));
        sections.push(section);
    }
    let mut changes = sections::section(language, "margins", "margins");
    changes.add(overview(publication, language));
    sections.extend([changes, pillar_two(publication, language), method_notes(publication, language)]);
    Document {
        language,
        kind: language.text("publication.kind").to_owned(),
        title: language.fill("publication.title", &[("quarter", &quarter_in_words(publication, language))]),
        facts: vec![(language.text("publication.as_of"), day)],
        sections,
        is_wide: false,
        footer: language.text("publication.footer").to_owned(),
    }
}

fn quarter_in_words(publication: &Publication, language: Language) -> String {
    let code = publication.quarter.to_string();
    let (year, number) = code.split_once('Q').unwrap_or_default();
    language.fill(&format!("publication.quarter_{number}"), &[("year", year)])
}

/// Adds a row for each group, with the major banks apart from the others.
fn add_groups(
    table: &mut Table,
    publication: &Publication,
    language: Language,
    cells: impl Fn(&Group) -> Vec<Cell>,
) {
    for (is_major_bank, heading) in [(true, "publication.major_banks"), (false, "publication.other_groups")] {
        let mut groups =
            publication.groups.iter().filter(|group| group.is_major_bank == is_major_bank).peekable();
        if groups.peek().is_some() {
            table.row([text(language.text(heading))]).emphasis = Emphasis::Heading;
        }
        for group in groups {
            table.row([text(name_of(group, language))].into_iter().chain(cells(group)));
        }
    }
}

fn overview(publication: &Publication, language: Language) -> Table {
    let mut table =
        Table::titled(language, "", &["group"]).noting(language.text("publication.overview_note"));
    for capital in Capital::ALL {
        let headings = [
            capital.text("requirement", language),
            language.text("publication.change"),
            capital.text("actual", language),
            language.text("publication.headroom"),
        ];
        table.columns.extend(headings.map(str::to_owned));
    }
    add_groups(&mut table, publication, language, |group| {
        let cells = |capital: Capital| {
            let (stack, points) = (capital.stack(&group.current), |share: Option<f64>| {
                decimal(share.map(|share| share * 100.0), 2)
            });
            [
                percent(stack.requirement(), 2),
                points(capital.change(group)),
                percent(stack.actual, 2),
                points(Some(stack.headroom())),
            ]
        };
        Capital::ALL.into_iter().flat_map(cells).collect()
    });
    table
}

fn figure(share: Option<f64>, group: &Group, in_kronor: bool) -> Cell {
    if in_kronor {
        decimal(share.map(|share| share * group.current.rea / MILLION), 0)
    } else {
        percent(share, 2)
    }
}

fn layers(publication: &Publication, capital: Capital, in_kronor: bool, language: Language) -> Table {
    let is_in_stack = |layer: &Layer| capital == Capital::Total || *layer != Layer::MinimumOtherCapital;
    let shown: Vec<Layer> = STACK_ORDER.into_iter().filter(is_in_stack).collect();

    let mut table = Table::titled(
        language,
        if in_kronor { "publication.in_kronor" } else { "publication.in_percent" },
        &["group"],
    );
    let name = |layer: &Layer| {
        if layer.is_pillar_two() { language.text("layer.pillar_two") } else { layer_name(*layer, language) }
    };
    let ends = [capital.text("requirement", language), capital.text("actual", language)];
    table.columns.extend(shown.iter().map(name).chain(ends).map(str::to_owned));
    table.columns.extend(in_kronor.then(|| language.text("publication.rea").to_owned()));
    add_groups(&mut table, publication, language, |group| {
        let (stack, cell) =
            (capital.stack(&group.current), |share: f64| figure(Some(share), group, in_kronor));
        let share =
            |layer: &Layer| stack.sum_of(|own| own == *layer || own.is_pillar_two() && layer.is_pillar_two());
        let requirement =
            cell(stack.requirement()).formula(format!("SUM({})", refer::along(1..1 + shown.len())));
        let rea = if in_kronor { cell(1.0) } else { empty() };
        shown.iter().map(share).map(cell).chain([requirement, cell(stack.actual), rea]).collect()
    });
    if !in_kronor {
        // A layer has the same colour in both charts.
        let colour =
            |layer: Layer| PALETTE[STACK_ORDER.iter().position(|known| *known == layer).unwrap_or(0)];
        let series =
            (1..).zip(&shown).map(|(column, layer)| Series { column, colour: colour(*layer) }).collect();
        table.chart = Some(Chart {
            kind: ChartKind::Stacks { beside: shown.len() + 2 },
            rows: 0..table.rows.len(),
            series,
        });
    }
    table
}

fn pillar_two(publication: &Publication, language: Language) -> Section {
    let mut section = sections::section(language, "pillar_two", "pillar_two");
    for (in_kronor, title) in [(false, "publication.in_percent"), (true, "publication.in_kronor")] {
        let parts = [Layer::MarketRisk, Layer::ConcentrationRisk, Layer::PensionRisk, Layer::Other];
        let mut table =
            Table::titled(language, title, &["group"]).noting(language.text("publication.dash_note"));
        table.columns.extend(
            parts
                .map(|layer| layer_name(layer, language))
                .into_iter()
                .chain([language.text("word.total")])
                .map(str::to_owned),
        );
        add_groups(&mut table, publication, language, |group| {
            let stack = &group.current.total;
            let shares =
                stack.layers.iter().filter(|(layer, _)| layer.is_pillar_two()).map(|(_, share)| *share);
            shares
                .chain([Some(stack.sum_of(Layer::is_pillar_two))])
                .map(|share| figure(share, group, in_kronor))
                .collect()
        });
        section.add(table);
    }
    section
}

fn method_notes(publication: &Publication, language: Language) -> Section {
    let (parameters, percent) =
        (&publication.parameters, |percent: f64| language.brief(percent) + language.percent_sign());
    let values = [
        ("major", &*percent(parameters.publication.major_bank_cet1_share_percent)),
        ("other", &percent(parameters.publication.other_cet1_share_percent)),
        ("floor", &percent(parameters.mortgage_floor.floor_percent)),
    ];
    let floor = if parameters.mortgage_floor.floor_percent > 0.0 { "floor" } else { "no_floor" };
    let mut section = sections::section(language, "method", "method");
    for note in ["selection", "pillar_two", floor, "cet1", "ours"] {
        section.say(language.fill(&format!("publication.note_{note}"), &values));
    }
    if parameters.publication.regime_has_changed {
        section.warn(language.text("publication.note_regime"));
    }
    if !publication.overrides.is_empty() {
        section.warn(language.fill("summary.overrides", &[("overrides", &publication.overrides.join("; "))]));
    }
    section
}

/// One line for each figure, which suits a pivot table.
fn csv(publication: &Publication, language: Language) -> Result<Vec<u8>> {
    let csv = Csv(language);
    let headings = ["quarter", "number", "group", "capital", "item", "percent_of_rea", "million_kronor"];
    let mut file =
        [Csv::UTF8_MARK.as_bytes(), &csv.line(headings.map(|key| language.text(&format!("column.{key}"))))?]
            .concat();
    for group in &publication.groups {
        for capital in Capital::ALL {
            let stack = capital.stack(&group.current);
            let layers =
                stack.layers.iter().map(|&(layer, share)| (layer_name(layer, language), share, true));
            let ends = [
                (capital.text("requirement", language), Some(stack.requirement()), true),
                (capital.text("actual", language), Some(stack.actual), true),
                (language.text("publication.change"), capital.change(group), false),
            ];
            for (item, share, has_kronor) in layers.chain(ends) {
                let number = |value: Option<f64>, decimals| {
                    value.map(|value| csv.number(&format!("{value:.decimals$}"))).unwrap_or_default()
                };
                let kronor = share.filter(|_| has_kronor).map(|share| share * group.current.rea / MILLION);
                let names = [
                    &publication.quarter.to_string(),
                    &group.id,
                    &name_of(group, language),
                    capital.text("sheet", language),
                    item,
                ];
                file.extend(
                    csv.line(
                        names
                            .map(Csv::text)
                            .into_iter()
                            .chain([number(share.map(|share| share * 100.0), 4), number(kronor, 1)]),
                    )?,
                );
            }
        }
    }
    Ok(file)
}
