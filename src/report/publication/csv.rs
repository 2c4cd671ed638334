//! The publication with one line for each figure, which suits a pivot table.

use anyhow::Result;

use super::names::{CapitalNames, item_name, name_of, nameless};
use super::rows::MILLION;
use crate::language::phrase::{column, publication};
use crate::language::{Language, Phrase};
use crate::methods::capital_stack::{Capital, Portion};
use crate::model::Quarter;
use crate::report::plain::Csv;
use crate::rules::publication::{Group, Item, Publication, Shown, ShownGroup};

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

/// The headroom stands under the kind of capital that binds.
fn lines(
    publication: &Publication,
    group: &Group,
    capital: Capital,
) -> Vec<(Quarter, Phrase, Option<Portion>)> {
    let items = publication.items(group, capital).into_iter();
    let headroom = group.headroom.filter(|headroom| headroom.binding == capital);
    items
        .map(|(quarter, item, portion)| (quarter, item_name(item, capital), portion))
        .chain(headroom.map(|headroom| (publication.quarter, publication::HEADROOM, Some(headroom.margin))))
        .collect()
}

/// What an English file shows, for a publication that is adopted. `None` if it has been changed into something else.
pub(crate) fn shown_in(file: &[u8]) -> Option<Shown> {
    let english = |phrase| Language::English.text(phrase);
    let mut groups: Vec<ShownGroup> = Vec::new();
    for line in csv::Reader::from_reader(file).records() {
        let line = line.ok()?;
        let [quarter, institution, name, capital, item, percent, millions] =
            line.iter().collect::<Vec<_>>()[..]
        else {
            return None;
        };
        let capital = Capital::ALL.into_iter().find(|it| english(CapitalNames::of(*it).sheet) == capital)?;
        let item = Item::all().find(|it| english(item_name(*it, capital)) == item);
        let Some(item) = item.filter(|_| !percent.is_empty()) else { continue };
        let kronor = if millions.is_empty() { None } else { Some(finite(millions)? * MILLION) };
        if groups.last().is_none_or(|group| group.institution != institution) {
            let name = (name != nameless(institution, Language::English)).then(|| as_typed(name).to_owned());
            groups.push(ShownGroup { institution: institution.to_owned(), name, ..ShownGroup::default() });
        }
        let portion = Portion { share: finite(percent)? / 100.0, kronor };
        groups.last_mut()?.add((quarter.parse().ok()?, capital, item), portion);
    }
    Some(Shown { groups, comment: None, is_rounded: true })
}

fn finite(number: &str) -> Option<f64> {
    number.parse().ok().filter(|number: &f64| number.is_finite())
}

/// Without the apostrophe that keeps a name from being taken for a formula.
fn as_typed(name: &str) -> &str {
    name.strip_prefix('\'').filter(|rest| Csv::text(rest) == name).unwrap_or(name)
}
