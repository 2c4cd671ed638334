//! The publication with one line for each figure, which suits a pivot table.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::Result;

use super::names::CapitalNames;
use super::names::{layer_name, name_of};
use super::rows::MILLION;
use crate::language::phrase::{column, publication};
use crate::language::{Language, Phrase};
use crate::methods::capital_stack::{Capital, Portion};
use crate::model::Quarter;
use crate::report::plain::Csv;
use crate::rules::publication::{Group, Publication};

pub(super) fn render(publication: &Publication, language: Language) -> Result<Vec<u8>> {
    let csv = Csv(language);
    let share =
        if publication.is_from_2021() { publication::PERCENT_OF_BASE } else { column::PERCENT_OF_REA };
    let headings = [
        column::QUARTER,
        column::NUMBER,
        column::GROUP,
        column::CAPITAL,
        column::ITEM,
        share,
        column::MILLION_KRONOR,
    ];
    let mut file = [Csv::UTF8_MARK.as_bytes(), &csv.line(headings.map(|key| language.text(key)))?].concat();
    let number = |value: Option<f64>, decimals| {
        value.map(|value| csv.number(&format!("{value:.decimals$}"))).unwrap_or_default()
    };
    for group in &publication.groups {
        for &capital in publication.capitals() {
            for (quarter, item, portion) in lines(publication, group, capital) {
                let names = [
                    &quarter.to_string(),
                    &group.id,
                    &name_of(group, language),
                    language.text(CapitalNames::of(capital).sheet),
                    language.text(item),
                ];
                let figures = [
                    number(portion.map(|portion| portion.share * 100.0), 4),
                    number(portion.and_then(|portion| Some(portion.kronor? / MILLION)), 1),
                ];
                file.extend(csv.line(names.map(Csv::text).into_iter().chain(figures))?);
            }
        }
    }
    Ok(file)
}

/// The requirements in an English file that this or an earlier release wrote: institution, quarter, capital and share.
/// `None` if it has been changed into something else.
pub(crate) fn requirements_in(file: &[u8]) -> Option<Vec<(String, Quarter, Capital, f64)>> {
    let mut requirements = Vec::new();
    for line in csv::Reader::from_reader(file).records() {
        let line = line.ok()?;
        let [quarter, institution, _, _, item, percent, _] = line.iter().collect::<Vec<_>>()[..] else {
            return None;
        };
        if let Some(capital) =
            Capital::ALL.into_iter().find(|it| Language::English.text(it.requirement_name()) == item)
        {
            requirements.push((
                institution.to_owned(),
                quarter.parse().ok()?,
                capital,
                percent.parse::<f64>().ok()? / 100.0,
            ));
        }
    }
    (!requirements.is_empty()).then_some(requirements)
}

/// How two English files differ. If no group does, they have the same figures.
#[derive(Clone, PartialEq)]
pub(crate) struct Differences {
    /// By name.
    pub groups: Vec<String>,
    /// The old and the new share, by the group's name, the quarter and the kind of capital.
    pub requirements: BTreeMap<(String, Quarter, Capital), [Option<f64>; 2]>,
}

pub(crate) fn differences(old: &[u8], new: &[u8]) -> Differences {
    let [old_lines, new_lines] = [old, new].map(|file| -> BTreeSet<Vec<String>> {
        let lines = csv::Reader::from_reader(file).into_records().flatten();
        lines.map(|line| line.iter().map(str::to_owned).collect()).collect()
    });
    let lines = old_lines.symmetric_difference(&new_lines);
    let names: BTreeMap<&String, &String> = lines.filter_map(|line| line.get(1).zip(line.get(2))).collect();
    let mut requirements: BTreeMap<_, [Option<f64>; 2]> = BTreeMap::new();
    for (side, file) in [old, new].into_iter().enumerate() {
        for (institution, quarter, capital, share) in requirements_in(file).unwrap_or_default() {
            if let Some(name) = names.get(&institution) {
                requirements.entry(((*name).clone(), quarter, capital)).or_default()[side] = Some(share);
            }
        }
    }
    requirements.retain(|_, [old, new]| old != new);
    Differences { groups: names.into_values().cloned().collect(), requirements }
}

fn lines(
    publication: &Publication,
    group: &Group,
    capital: Capital,
) -> Vec<(Quarter, Phrase, Option<Portion>)> {
    let (Some(stack), names) = (group.stack(capital), CapitalNames::of(capital)) else { return Vec::new() };
    let mut items: Vec<_> = stack.layers().map(|(layer, portion)| (layer_name(layer), portion)).collect();
    items.extend([
        (names.requirement, Some(stack.requirement())),
        (names.held, stack.held()),
        (publication::CHANGE, group.change(capital).map(|share| Portion { share, kronor: None })),
    ]);
    let mut earlier = Vec::new();
    if publication.is_from_2021() {
        items.extend([
            (publication::GUIDANCE, Some(stack.guidance())),
            (publication::WITH_GUIDANCE, Some(stack.with_guidance())),
            (publication::HEADROOM, stack.headroom_above(stack.requirement())),
            (publication::HEADROOM_GUIDANCE, stack.headroom_above(stack.with_guidance())),
        ]);
        let requirement = |quarter| {
            Some((quarter, names.requirement, Some(group.stack_in(quarter, capital)?.requirement())))
        };
        earlier.extend(
            publication
                .quarters()
                .into_iter()
                .filter(|quarter| *quarter < publication.quarter)
                .filter_map(requirement),
        );
    }
    for restated in group.restatements.iter().filter(|restated| restated.capital == capital) {
        let portion = Portion { share: restated.published, kronor: None };
        earlier.push((restated.quarter, publication::AS_PUBLISHED, Some(portion)));
    }
    items.into_iter().map(|(item, portion)| (publication.quarter, item, portion)).chain(earlier).collect()
}
