//! Puts the publication together, and names its files.

use anyhow::Result;

use super::{csv, headroom, margins, notes, sentences, stacks};
use crate::language::{Language, phrase};
use crate::methods::capital_stack::Capital;
use crate::model::Quarter;
use crate::report::document::{Block, Document, PageLayout, Section, Tone};
use crate::report::{page, workbook};
use crate::rules::publication::Publication;

/// A file's name without its ending.
pub(crate) fn stem(quarter: Quarter, language: Language) -> String {
    format!("{}-{}", language.text(phrase::publication::FILE), quarter)
}

/// The name of the English CSV file. It has every figure, and so is what adoption reads.
pub(crate) fn figures_name(quarter: Quarter) -> String {
    format!("{}.csv", stem(quarter, Language::English))
}

/// Every file of the publication, by name.
pub(crate) fn files(publication: &Publication) -> Result<Vec<(String, Vec<u8>)>> {
    let mut files = Vec::new();
    for language in Language::ALL {
        let stem = stem(publication.quarter, language);
        let document = document(publication, language);
        files.push((format!("{stem}.html"), page::render(&document)?.into_bytes()));
        files.push((format!("{stem}.xlsx"), workbook::render(&document)?));
        files.push((format!("{stem}.csv"), csv::render(publication, language)?));
    }
    Ok(files)
}

/// The page marked as a draft, without its links to files that are not written yet.
pub(crate) fn preview(publication: &Publication, language: Language) -> Result<String> {
    let mut document = document(publication, language);
    for section in &mut document.sections {
        section.blocks.retain(|block| !matches!(block, Block::Links(_)));
    }
    document.kind = language.fill(phrase::publication::Draft { kind: &document.kind });
    let mark = Block::Paragraph(language.text(phrase::publication::DRAFT_NOTE).to_owned(), Some(Tone::Bad));
    document.sections[0].blocks.insert(0, mark);
    page::render(&document)
}

fn document(publication: &Publication, language: Language) -> Document {
    let mut sections = vec![
        opening(publication, language),
        headroom::section(publication, language),
        stacks::section(publication, Capital::Total, language),
        stacks::pillar_two(publication, language),
        margins::history(publication, language),
        margins::restatements(publication, language),
    ];
    let others = publication.capitals().iter().filter(|capital| **capital != Capital::Total);
    sections.extend(others.map(|capital| stacks::section(publication, *capital, language)));
    sections.extend([
        margins::section(publication, language),
        notes::glossary(publication, language),
        notes::section(publication, language),
    ]);
    let mut title =
        language.fill(phrase::publication::Title { quarter: &quarter_in_words(publication, language) });
    if publication.is_corrected {
        title = language.fill(phrase::publication::Corrected { title: &title });
    }
    Document {
        language,
        kind: language.text(phrase::publication::KIND).to_owned(),
        title,
        facts: vec![(language.text(phrase::publication::AS_OF), publication.quarter.last_day().to_string())],
        sections,
        layout: PageLayout::Tables,
        footer: language.text(phrase::publication::FOOTER).to_owned(),
    }
}

fn opening(publication: &Publication, language: Language) -> Section {
    let mut opening = Section::untitled(language, phrase::opening::SHEET);
    if publication.is_invented {
        opening.warn(language.text(phrase::opening::INVENTED));
    }
    if publication.is_corrected {
        opening.warn(language.text(phrase::publication::CORRECTED_NOTE));
    }
    sentences::all(publication, language).into_iter().for_each(|sentence| opening.say(sentence));
    publication
        .comment
        .iter()
        .flat_map(|comment| comment.lines())
        .for_each(|paragraph| opening.say(paragraph));
    let (file, other) = (stem(publication.quarter, language), language.other());
    opening.link([
        (language.text(phrase::link::AS_WORKBOOK), format!("{file}.xlsx")),
        (language.text(phrase::link::AS_CSV), format!("{file}.csv")),
        (other.text(phrase::link::THIS_LANGUAGE), format!("{}.html", stem(publication.quarter, other))),
    ]);
    opening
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
