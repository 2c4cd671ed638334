//! The table that the report leads with: what each group could lose, and which requirement sets that limit.

use super::names::{CapitalNames, name_of};
use super::rows::{ShownAs, points, table_of_groups};
use crate::language::Language;
use crate::language::phrase::publication as words;
use crate::methods::capital_stack::Capital;
use crate::report::document::{Section, empty, text};
use crate::rules::publication::Publication;

/// Empty before 2021.
pub(super) fn section(publication: &Publication, language: Language) -> Section {
    let mut section = Section::titled(language, words::HEADROOM_TITLE, words::HEADROOM_TITLE);
    if !publication.is_from_2021() {
        return section;
    }
    let columns =
        [words::HEADROOM, words::BINDING, words::HEADROOM_KRONOR, words::TOTAL_REQUIREMENT, words::CHANGE];
    let table = table_of_groups(publication, language, &columns, |group| {
        let margin =
            group.headroom.map(|headroom| headroom.margin).or_else(|| publication.headroom_together());
        let binding = group.headroom.map(|headroom| CapitalNames::of(headroom.binding).sheet);
        Some(vec![
            points(margin.map(|margin| margin.share)),
            binding.map_or(empty(), |binding| text(language.text(binding))),
            ShownAs::Kronor.cell(margin),
            ShownAs::Percent.cell(group.stack(Capital::Total)?.requirement()),
            points(group.change(Capital::Total)),
        ])
    });
    section.add(table.noting(language.text(words::HEADROOM_NOTE)));
    for group in &publication.groups {
        if let Some(kronor) = group.headroom.and_then(|headroom| headroom.smaller_leverage_margin) {
            let (group, margin) = (&name_of(group, language), &language.kronor(kronor));
            section.say(language.fill(words::LeverageIsTighter { group, margin }));
        }
    }
    section
}
