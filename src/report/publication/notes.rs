//! The publication's account of its method and its terms.

use crate::language::phrase::{glossary, publication};
use crate::language::{Language, phrase};
use crate::report::document::Section;
use crate::rules::publication::Publication;

pub(super) fn glossary(publication: &Publication, language: Language) -> Section {
    let mut section = Section::titled(language, glossary::TITLE, glossary::TITLE);
    let mut terms =
        vec![glossary::REA, glossary::CAPITAL, glossary::MINIMUM, glossary::PILLAR_TWO, glossary::BUFFERS];
    if publication.is_from_2021() {
        terms.extend([glossary::GUIDANCE, glossary::HEADROOM, glossary::LEVERAGE]);
    }
    terms.into_iter().chain([glossary::ALL_GROUPS]).for_each(|term| section.say(language.text(term)));
    section
}

pub(super) fn section(publication: &Publication, language: Language) -> Section {
    let mut section = Section::titled(language, phrase::section::METHOD, phrase::sheet::METHOD);
    section.say(language.text(if publication.is_chosen {
        publication::NOTE_CHOSEN
    } else {
        publication::NOTE_SELECTION
    }));
    let notes = if publication.is_from_2021() {
        since_2021(publication, language)
    } else {
        before_2021(publication, language)
    };
    notes.into_iter().for_each(|note| section.say(note));
    if !publication.overrides.is_empty() {
        section
            .warn(language.fill(phrase::summary::Overrides { overrides: &publication.overrides.join("; ") }));
    }
    section
}

fn percent(percent: f64, language: Language) -> String {
    language.brief(percent) + language.percent_sign()
}

fn since_2021(publication: &Publication, language: Language) -> Vec<String> {
    let parameters = &publication.parameters.publication;
    let [cet1, tier1] = &[parameters.cet1_share_percent, parameters.tier1_share_percent]
        .map(|share| percent(share, language));
    vec![
        language.text(publication::NOTE_PERCENT).to_owned(),
        language.fill(publication::NoteShares { cet1, tier1 }),
        language.text(publication::NOTE_NO_FLOOR).to_owned(),
        language.text(publication::NOTE_OURS_2021).to_owned(),
    ]
}

fn before_2021(publication: &Publication, language: Language) -> Vec<String> {
    let parameters = &publication.parameters.publication;
    let [major, other] = &[parameters.major_bank_cet1_share_percent, parameters.other_cet1_share_percent]
        .map(|share| percent(share, language));
    let floor = match publication.parameters.mortgage_floor.floor_percent {
        0.0 => language.text(publication::NOTE_NO_FLOOR).to_owned(),
        floor => language.fill(publication::NoteFloor { floor: &percent(floor, language) }),
    };
    vec![
        language.text(publication::NOTE_PILLAR_TWO).to_owned(),
        floor,
        language.fill(publication::NoteCet1 { major, other }),
        language.text(publication::NOTE_OURS).to_owned(),
    ]
}
