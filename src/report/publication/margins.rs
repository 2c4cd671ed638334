//! Each group's margin over each requirement, and how its requirement has changed.

use super::names::CapitalNames;
use super::names::name_of;
use super::rows::{ShownAs, points, table_of_groups};
use crate::language::phrase::{column, publication};
use crate::language::{Language, Phrase, phrase};
use crate::methods::capital_stack::Capital;
use crate::model::Quarter;
use crate::report::document::{Cell, Section, Table, Tone, percent, status, text};
use crate::rules::publication::{Group, Publication};

fn headings(capital: Capital) -> [Phrase; 4] {
    [
        CapitalNames::of(capital).requirement,
        publication::CHANGE,
        CapitalNames::of(capital).held,
        publication::MARGIN,
    ]
}

fn cells(group: &Group, capital: Capital) -> Option<Vec<Cell>> {
    let stack = group.stack(capital)?;
    Some(vec![
        ShownAs::Percent.cell(stack.requirement()),
        points(group.change(capital)),
        ShownAs::Percent.cell(stack.held()),
        points(stack.margin().map(|portion| portion.share)),
    ])
}

pub(super) fn section(publication: &Publication, language: Language) -> Section {
    let mut section = Section::titled(language, phrase::section::MARGINS, phrase::sheet::MARGINS);
    if publication.is_from_2021() {
        section.is_folded = true;
        section.say(language.text(publication::MARGINS_ARE_NO_HEADROOM));
        section.say(language.text(publication::OVERVIEW_NOTE));
        publication
            .capitals()
            .iter()
            .for_each(|capital| section.add(with_guidance(publication, *capital, language)));
    } else {
        let capitals = || publication.capitals().iter().copied();
        let columns: Vec<Phrase> = capitals().flat_map(headings).collect();
        let table = table_of_groups(publication, language, &columns, |group| {
            Some(capitals().filter_map(|capital| cells(group, capital)).flatten().collect())
        });
        section.add(table.noting(language.text(publication::OVERVIEW_NOTE)));
    }
    section
}

fn with_guidance(publication: &Publication, capital: Capital, language: Language) -> Table {
    let further = [
        publication::MARGIN_KRONOR,
        publication::WITH_GUIDANCE,
        publication::MARGIN_GUIDANCE,
        publication::MARGIN_GUIDANCE_KRONOR,
    ];
    let table = table_of_groups(publication, language, &[headings(capital), further].concat(), |group| {
        let stack = group.stack(capital)?;
        let above_guidance = stack.margin_over_guidance();
        let mut cells = cells(group, capital)?;
        cells.extend([
            ShownAs::Kronor.cell(stack.margin()),
            ShownAs::Percent.cell(stack.with_guidance()),
            points(above_guidance.map(|portion| portion.share)),
            ShownAs::Kronor.cell(above_guidance),
        ]);
        Some(cells)
    });
    Table { title: language.text(CapitalNames::of(capital).sheet).to_owned(), ..table }
}

/// Empty before 2021, and if the quarterly figures have no earlier quarter.
pub(super) fn history(publication: &Publication, language: Language) -> Section {
    let mut section = Section::titled(language, publication::HISTORY, publication::HISTORY_SHEET);
    let quarters = publication.quarters();
    for &capital in publication.capitals().iter().filter(|_| publication.is_from_2021() && quarters.len() > 1)
    {
        let mut table = table_of_groups(publication, language, &[], |group| {
            Some(
                quarters
                    .iter()
                    .map(|quarter| earlier_requirement(group, *quarter, capital, language))
                    .collect(),
            )
        });
        table.title = language.text(CapitalNames::of(capital).requirement).to_owned();
        table.is_folded = capital != Capital::Total;
        table.columns.extend(quarters.iter().map(ToString::to_string));
        let mut restatements = publication.groups.iter().flat_map(|group| &group.restatements);
        if restatements.any(|restated| restated.capital == capital) {
            table = table.noting(language.text(publication::RESTATED_MARK));
        }
        section.add(table);
    }
    section
}

fn earlier_requirement(group: &Group, quarter: Quarter, capital: Capital, language: Language) -> Cell {
    let cell = ShownAs::Percent.cell(group.stack_in(quarter, capital).map(|stack| stack.requirement()));
    match group.restatement(quarter, capital) {
        Some(_) => status(format!("{} *", cell.shown(language)), Tone::Caution),
        None => cell,
    }
}

/// Empty unless an earlier quarter now comes out otherwise than it was published.
pub(super) fn restatements(publication: &Publication, language: Language) -> Section {
    let columns = [
        column::GROUP,
        column::QUARTER,
        column::REQUIREMENT,
        publication::AS_PUBLISHED,
        publication::RESTATED,
    ];
    let mut table = Table::headed(language, &columns).noting(language.text(publication::RESTATED_NOTE));
    for group in &publication.groups {
        for restated in &group.restatements {
            table.row([
                text(name_of(group, language)),
                text(restated.quarter),
                text(language.text(restated.capital.requirement_name())),
                percent(restated.published, restated.decimals),
                percent(restated.now, 2),
            ]);
        }
    }
    let mut section = Section::titled(language, publication::RESTATEMENTS, publication::RESTATEMENTS);
    section.add(table);
    section
}
