//! The public report on the largest groups: a page, a workbook and a CSV file in each language.

use anyhow::Result;

use super::document::{
    Block, Cell, Chart, ChartKind, Document, Emphasis, PALETTE, Section, Series, Shown, Table, decimal,
    percent, text,
};
use super::plain::Csv;
use super::{page, workbook};
use crate::language::phrase::column;
use crate::language::{Language, phrase};
use crate::methods::capital_stack::{Capital, Layer, Portion, Stack};
use crate::report::document::formula::{along, sum};
use crate::rules::publication::{Group, Publication};

const MILLION: f64 = 1e6;

const CAPITALS: [Capital; 2] = [Capital::Total, Capital::Cet1];

/// A column of the stacked tables. Pillar 2 is one, and its risks have a table of their own.
#[derive(Clone, Copy, PartialEq)]
enum Band {
    Layer(Layer),
    PillarTwo,
}

const BANDS: [Band; 8] = [
    Band::Layer(Layer::MinimumCet1),
    Band::Layer(Layer::MinimumOtherCapital),
    Band::PillarTwo,
    Band::Layer(Layer::MortgageFloor),
    Band::Layer(Layer::SystemicPillar2),
    Band::Layer(Layer::SystemicBuffer),
    Band::Layer(Layer::CountercyclicalBuffer),
    Band::Layer(Layer::ConservationBuffer),
];

impl Band {
    fn name(self, language: Language) -> &'static str {
        match self {
            Self::Layer(layer) => layer_name(layer, language),
            Self::PillarTwo => language.text(phrase::layer::PILLAR_TWO),
        }
    }

    fn of(self, stack: &Stack) -> Option<Portion> {
        match self {
            Self::Layer(layer) => stack.layer(layer),
            Self::PillarTwo => Some(stack.pillar_two()),
        }
    }
}

pub(crate) fn name_of(group: &Group, language: Language) -> String {
    group.name.clone().unwrap_or_else(|| format!("{} {}", language.text(column::INSTITUTION), group.id))
}

/// A file's name without its ending.
pub(crate) fn stem(publication: &Publication, language: Language) -> String {
    format!("{}-{}", language.text(phrase::publication::FILE), publication.quarter)
}

/// Every file of the publication, by name.
pub(crate) fn files(publication: &Publication) -> Result<Vec<(String, Vec<u8>)>> {
    let mut files = Vec::new();
    for language in Language::ALL {
        let stem = stem(publication, language);
        let document = document(publication, language);
        files.push((format!("{stem}.html"), page::render(&document)?.into_bytes()));
        files.push((format!("{stem}.xlsx"), workbook::render(&document)?));
        files.push((format!("{stem}.csv"), csv(publication, language)?));
    }
    Ok(files)
}

impl Capital {
    fn title(self, language: Language) -> &'static str {
        language.text(match self {
            Self::Total => phrase::publication::TOTAL_TITLE,
            Self::Cet1 => phrase::publication::CET1_TITLE,
        })
    }

    fn sheet(self, language: Language) -> &'static str {
        language.text(match self {
            Self::Total => phrase::publication::TOTAL_SHEET,
            Self::Cet1 => phrase::publication::CET1_SHEET,
        })
    }

    fn requirement(self, language: Language) -> &'static str {
        language.text(match self {
            Self::Total => phrase::publication::TOTAL_REQUIREMENT,
            Self::Cet1 => phrase::publication::CET1_REQUIREMENT,
        })
    }

    fn actual(self, language: Language) -> &'static str {
        language.text(match self {
            Self::Total => phrase::publication::TOTAL_ACTUAL,
            Self::Cet1 => phrase::publication::CET1_ACTUAL,
        })
    }
}

fn layer_name(layer: Layer, language: Language) -> &'static str {
    language.text(match layer {
        Layer::MinimumCet1 => phrase::layer::MINIMUM_CET1,
        Layer::MinimumOtherCapital => phrase::layer::MINIMUM_OTHER_CAPITAL,
        Layer::Risk(risk) => risk.names().title,
        Layer::OtherRisks => phrase::layer::OTHER,
        Layer::MortgageFloor => phrase::layer::MORTGAGE_FLOOR,
        Layer::SystemicPillar2 => phrase::layer::SYSTEMIC_PILLAR2,
        Layer::SystemicBuffer => phrase::layer::SYSTEMIC_BUFFER,
        Layer::CountercyclicalBuffer => phrase::layer::COUNTERCYCLICAL_BUFFER,
        Layer::ConservationBuffer => phrase::layer::CONSERVATION_BUFFER,
    })
}

fn document(publication: &Publication, language: Language) -> Document {
    let count = publication.groups.len().to_string();
    let day = publication.quarter.last_day().to_string();
    let mut opening = Section::new("", "").shown(Shown::OnPage);
    opening.say(language.fill(phrase::publication::Intro { count: &count, date: &day }));
    let file = stem(publication, language);
    let other = language.other();
    opening.blocks.push(Block::Links(vec![
        (language.text(phrase::link::AS_WORKBOOK).to_owned(), format!("{file}.xlsx")),
        (language.text(phrase::link::AS_CSV).to_owned(), format!("{file}.csv")),
        (other.text(phrase::link::THIS_LANGUAGE).to_owned(), format!("{}.html", stem(publication, other))),
    ]));

    let mut sections = vec![opening];
    for capital in CAPITALS {
        let mut section = Section::new(capital.title(language), capital.sheet(language));
        section.add(layers(publication, capital, false, language));
        section.add(layers(publication, capital, true, language));
        sections.push(section);
    }
    let mut changes = Section::titled(language, phrase::section::MARGINS, phrase::sheet::MARGINS);
    changes.add(overview(publication, language));
    sections.extend([changes, pillar_two(publication, language), method_notes(publication, language)]);
    Document {
        language,
        kind: language.text(phrase::publication::KIND).to_owned(),
        title: language
            .fill(phrase::publication::Title { quarter: &quarter_in_words(publication, language) }),
        facts: vec![(language.text(phrase::publication::AS_OF), day)],
        sections,
        is_wide: false,
        footer: language.text(phrase::publication::FOOTER).to_owned(),
    }
}

fn quarter_in_words(publication: &Publication, language: Language) -> String {
    let year = &publication.quarter.year().to_string();
    match publication.quarter.number() {
        1 => language.fill(phrase::publication::Quarter1 { year }),
        2 => language.fill(phrase::publication::Quarter2 { year }),
        3 => language.fill(phrase::publication::Quarter3 { year }),
        _ => language.fill(phrase::publication::Quarter4 { year }),
    }
}

/// Adds a row for each group, with the major banks apart from the others.
fn add_groups(
    table: &mut Table,
    publication: &Publication,
    language: Language,
    cells: impl Fn(&Group) -> Vec<Cell>,
) {
    for (is_major_bank, heading) in
        [(true, phrase::publication::MAJOR_BANKS), (false, phrase::publication::OTHER_GROUPS)]
    {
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
        Table::headed(language, &[column::GROUP]).noting(language.text(phrase::publication::OVERVIEW_NOTE));
    for capital in CAPITALS {
        let headings = [
            capital.requirement(language),
            language.text(phrase::publication::CHANGE),
            capital.actual(language),
            language.text(phrase::publication::HEADROOM),
        ];
        table.columns.extend(headings.map(str::to_owned));
    }
    add_groups(&mut table, publication, language, |group| {
        let cells = |capital: Capital| {
            let stack = group.stack(capital);
            let points = |share: Option<f64>| decimal(share.map(|share| share * 100.0), 2);
            [
                percent(stack.requirement().share_of_rea, 2),
                points(group.change(capital)),
                percent(stack.held().share_of_rea, 2),
                points(Some(stack.headroom().share_of_rea)),
            ]
        };
        CAPITALS.into_iter().flat_map(cells).collect()
    });
    table
}

fn figure(portion: Option<Portion>, in_kronor: bool) -> Cell {
    if in_kronor {
        decimal(portion.map(|portion| portion.kronor / MILLION), 0)
    } else {
        percent(portion.map(|portion| portion.share_of_rea), 2)
    }
}

fn layers(publication: &Publication, capital: Capital, in_kronor: bool, language: Language) -> Table {
    let is_in_stack =
        |band: &Band| capital == Capital::Total || *band != Band::Layer(Layer::MinimumOtherCapital);
    let shown: Vec<Band> = BANDS.into_iter().filter(is_in_stack).collect();

    let mut table = Table::titled(
        language,
        if in_kronor { phrase::publication::IN_KRONOR } else { phrase::publication::IN_PERCENT },
        &[column::GROUP],
    );
    let ends = [capital.requirement(language), capital.actual(language)];
    table.columns.extend(shown.iter().map(|band| band.name(language)).chain(ends).map(str::to_owned));
    table.columns.extend(in_kronor.then(|| language.text(phrase::publication::REA).to_owned()));
    add_groups(&mut table, publication, language, |group| {
        let stack = group.stack(capital);
        let mut cells: Vec<Cell> = shown.iter().map(|band| figure(band.of(stack), in_kronor)).collect();
        cells.push(figure(Some(stack.requirement()), in_kronor).formula(sum(along(1..1 + shown.len()))));
        cells.push(figure(Some(stack.held()), in_kronor));
        if in_kronor {
            cells.push(figure(Some(stack.rea()), in_kronor));
        }
        cells
    });
    if !in_kronor {
        // A layer has the same colour in both charts.
        let colour = |band: Band| PALETTE[BANDS.iter().position(|known| *known == band).unwrap_or(0)];
        let series =
            (1..).zip(&shown).map(|(column, band)| Series { column, colour: colour(*band) }).collect();
        table.chart = Some(Chart {
            kind: ChartKind::Stacks { beside: shown.len() + 2 },
            rows: 0..table.rows.len(),
            series,
        });
    }
    table
}

fn pillar_two(publication: &Publication, language: Language) -> Section {
    let mut section = Section::titled(language, phrase::section::PILLAR_TWO, phrase::sheet::PILLAR_TWO);
    for (in_kronor, title) in
        [(false, phrase::publication::IN_PERCENT), (true, phrase::publication::IN_KRONOR)]
    {
        let mut table = Table::titled(language, title, &[column::GROUP])
            .noting(language.text(phrase::publication::DASH_NOTE));
        table.columns.extend(
            Layer::pillar_two()
                .map(|layer| layer_name(layer, language))
                .chain([language.text(phrase::word::TOTAL)])
                .map(str::to_owned),
        );
        add_groups(&mut table, publication, language, |group| {
            let stack = group.stack(Capital::Total);
            let portions =
                Layer::pillar_two().map(|layer| stack.layer(layer)).chain([Some(stack.pillar_two())]);
            portions.map(|portion| figure(portion, in_kronor)).collect()
        });
        section.add(table);
    }
    section
}

fn method_notes(publication: &Publication, language: Language) -> Section {
    let parameters = &publication.parameters;
    let percent = |percent: f64| language.brief(percent) + language.percent_sign();
    let floor_percent = parameters.mortgage_floor.floor_percent;
    let mut section = Section::titled(language, phrase::section::METHOD, phrase::sheet::METHOD);
    section.say(language.text(phrase::publication::NOTE_SELECTION));
    section.say(language.text(phrase::publication::NOTE_PILLAR_TWO));
    if floor_percent > 0.0 {
        section.say(language.fill(phrase::publication::NoteFloor { floor: &percent(floor_percent) }));
    } else {
        section.say(language.text(phrase::publication::NOTE_NO_FLOOR));
    }
    section.say(language.fill(phrase::publication::NoteCet1 {
        major: &percent(parameters.publication.major_bank_cet1_share_percent),
        other: &percent(parameters.publication.other_cet1_share_percent),
    }));
    section.say(language.text(phrase::publication::NOTE_OURS));
    if parameters.publication.regime_has_changed {
        section.warn(language.text(phrase::publication::NOTE_REGIME));
    }
    if !publication.overrides.is_empty() {
        section
            .warn(language.fill(phrase::summary::Overrides { overrides: &publication.overrides.join("; ") }));
    }
    section
}

/// One line for each figure, which suits a pivot table.
fn csv(publication: &Publication, language: Language) -> Result<Vec<u8>> {
    let csv = Csv(language);
    let headings = [
        column::QUARTER,
        column::NUMBER,
        column::GROUP,
        column::CAPITAL,
        column::ITEM,
        column::PERCENT_OF_REA,
        column::MILLION_KRONOR,
    ];
    let mut file = [Csv::UTF8_MARK.as_bytes(), &csv.line(headings.map(|key| language.text(key)))?].concat();
    for group in &publication.groups {
        for capital in CAPITALS {
            let stack = group.stack(capital);
            let line = |item, portion: Option<Portion>| {
                (
                    item,
                    portion.map(|portion| portion.share_of_rea),
                    portion.map(|portion| portion.kronor / MILLION),
                )
            };
            let layers = stack.layers().map(|(layer, portion)| line(layer_name(layer, language), portion));
            let ends = [
                line(capital.requirement(language), Some(stack.requirement())),
                line(capital.actual(language), Some(stack.held())),
                (language.text(phrase::publication::CHANGE), group.change(capital), None),
            ];
            for (item, share, millions) in layers.chain(ends) {
                let number = |value: Option<f64>, decimals| {
                    value.map(|value| csv.number(&format!("{value:.decimals$}"))).unwrap_or_default()
                };
                let names = [
                    &publication.quarter.to_string(),
                    &group.id,
                    &name_of(group, language),
                    capital.sheet(language),
                    item,
                ];
                file.extend(
                    csv.line(
                        names
                            .map(Csv::text)
                            .into_iter()
                            .chain([number(share.map(|share| share * 100.0), 4), number(millions, 1)]),
                    )?,
                );
            }
        }
    }
    Ok(file)
}
