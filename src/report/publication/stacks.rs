//! Each requirement layer by layer, and Pillar 2 risk by risk.

use super::names::CapitalNames;
use super::names::layer_name;
use super::rows::{ShownAs, table_of_groups};
use crate::language::phrase::publication;
use crate::language::{Language, Phrase, phrase};
use crate::methods::capital_stack::{Capital, Layer, Portion, Stack};
use crate::report::document::formula::{along, beside, sum};
use crate::report::document::{Cell, Chart, ChartKind, PALETTE, Section, Series, Table, empty, text};
use crate::rules::publication::Publication;

/// Pale, since guidance does not bind.
const GUIDANCE_COLOUR: u32 = 0xd9dee3;

/// A column of the stacked tables. Pillar 2 is one, and its risks have a table of their own.
#[derive(Clone, Copy, PartialEq)]
enum StackColumn {
    Layer(Layer),
    PillarTwo,
}

impl StackColumn {
    fn all_in(stack: &Stack) -> Vec<Self> {
        let band = |(layer, _)| {
            if Layer::pillar_two().any(|risk| risk == layer) { Self::PillarTwo } else { Self::Layer(layer) }
        };
        let mut bands: Vec<Self> = stack.layers().map(band).collect();
        bands.dedup();
        bands
    }

    fn name(self) -> Phrase {
        match self {
            Self::Layer(layer) => layer_name(layer),
            Self::PillarTwo => phrase::layer::PILLAR_TWO,
        }
    }

    fn of(self, stack: &Stack) -> Option<Portion> {
        match self {
            Self::Layer(layer) => stack.layer(layer),
            Self::PillarTwo => Some(stack.pillar_two()),
        }
    }

    /// A layer has the same colour in every chart. Two that share one are never in the same chart.
    fn colour(self) -> u32 {
        use Layer::*;
        PALETTE[match self {
            Self::Layer(MinimumCet1 | MinimumLeverage) => 0,
            Self::Layer(MinimumOtherCapital | MinimumAdditionalTier1) => 1,
            Self::PillarTwo | Self::Layer(Risk(_) | OtherRisks | DecidedLeverage) => 2,
            Self::Layer(MortgageFloor) => 3,
            Self::Layer(SystemicPillar2 | OsiiBuffer) => 4,
            Self::Layer(SystemicBuffer) => 5,
            Self::Layer(CountercyclicalBuffer) => 6,
            Self::Layer(ConservationBuffer) => 7,
        }]
    }
}

pub(super) fn section(publication: &Publication, capital: Capital, language: Language) -> Section {
    let mut section =
        Section::titled(language, CapitalNames::of(capital).title, CapitalNames::of(capital).sheet);
    section.is_folded = publication.is_from_2021() && capital != Capital::Total;
    if capital == Capital::Total {
        section.say(language.text(publication::CHART_NOTE));
    }
    if capital == Capital::Total && publication.is_from_2021() {
        section.say(language.text(publication::GUIDANCE_NOTE));
    }
    section.add(layers(publication, capital, ShownAs::Percent, language));
    if publication
        .groups
        .iter()
        .any(|group| group.stack(capital).is_some_and(|stack| stack.base().kronor.is_some()))
    {
        section.add(layers(publication, capital, ShownAs::Kronor, language));
    }
    section
}

fn title(capital: Capital, form: ShownAs, language: Language) -> String {
    language
        .text(match (form, capital) {
            (ShownAs::Kronor, _) => publication::IN_KRONOR,
            (ShownAs::Percent, Capital::Leverage) => publication::IN_PERCENT_OF_EXPOSURE,
            (ShownAs::Percent, _) => publication::IN_PERCENT,
        })
        .to_owned()
}

fn layers(publication: &Publication, capital: Capital, form: ShownAs, language: Language) -> Table {
    let bands = publication
        .groups
        .first()
        .and_then(|group| group.stack(capital))
        .map(StackColumn::all_in)
        .unwrap_or_default();
    let (names, has_guidance, requirement_column) =
        (CapitalNames::of(capital), publication.is_from_2021(), 1 + bands.len());
    let mut columns: Vec<Phrase> = bands.iter().map(|band| band.name()).chain([names.requirement]).collect();
    if has_guidance {
        columns.extend([publication::GUIDANCE, publication::WITH_GUIDANCE]);
    }
    columns.push(names.held);
    let held_column = columns.len();
    columns.extend((form == ShownAs::Kronor).then_some(if capital == Capital::Leverage {
        publication::EXPOSURE
    } else {
        publication::REA
    }));

    let mut table = table_of_groups(publication, language, &columns, |group| {
        let stack = group.stack(capital)?;
        let mut cells: Vec<Cell> = bands.iter().map(|band| form.cell(band.of(stack))).collect();
        cells.push(form.cell(stack.requirement()).formula(sum(along(1..requirement_column))));
        if has_guidance {
            let with_guidance = form
                .cell(stack.with_guidance())
                .formula(beside(requirement_column) + beside(requirement_column + 1));
            cells.extend([form.cell(stack.guidance()), with_guidance]);
        }
        cells.push(form.cell(stack.held()));
        cells.extend((form == ShownAs::Kronor).then(|| form.cell(stack.base())));
        Some(cells)
    });
    table.title = title(capital, form, language);
    table.is_folded = form == ShownAs::Kronor;
    if form == ShownAs::Percent {
        let binding = (1..).zip(&bands).map(|(column, band)| Series { column, colour: band.colour() });
        let guidance =
            has_guidance.then_some(Series { column: requirement_column + 1, colour: GUIDANCE_COLOUR });
        table.chart = Some(Chart {
            kind: ChartKind::Stacks { label: requirement_column, beside: held_column },
            rows: 0..table.rows.len(),
            series: binding.chain(guidance).collect(),
        });
    }
    table
}

pub(super) fn pillar_two(publication: &Publication, language: Language) -> Section {
    let mut section = Section::titled(language, phrase::section::PILLAR_TWO, phrase::sheet::PILLAR_TWO);
    let columns: Vec<Phrase> =
        Layer::pillar_two().map(layer_name).chain([phrase::word::TOTAL, publication::DECIDED]).collect();
    for form in [ShownAs::Percent, ShownAs::Kronor] {
        let table = table_of_groups(publication, language, &columns, |group| {
            let stack = group.stack(Capital::Total)?;
            let portions =
                Layer::pillar_two().map(|layer| stack.layer(layer)).chain([Some(stack.pillar_two())]);
            Some(
                portions
                    .map(|portion| form.cell(portion))
                    .chain([group.decided.map_or(empty(), text)])
                    .collect(),
            )
        });
        section.add(
            Table {
                title: title(Capital::Total, form, language),
                is_folded: form == ShownAs::Kronor,
                ..table
            }
            .noting(language.text(publication::DASH_NOTE)),
        );
    }
    section
}
