//! One page for the bank: what was decided, the capital that must meet it, why, and what it rests on.

use anyhow::Result;

use super::document::{Block, Document, Figure, PageLayout, Section, Table, Tone, amount, percent, text};
use super::page;
use crate::language::phrase::{column, decision};
use crate::language::{Language, Phrase, phrase, shortened};
use crate::methods::capital_shares::{CapitalKind, capital_to_meet, parameters_of};
use crate::model::{Decision, Decisions, Field, KeptParameters, Localised, Percent, Risk, Term};
use crate::parameters::PERCENT;

/// More would not fit the page. The submission's summary has them all.
const MOST_WARNINGS: usize = 4;

pub(crate) struct DecidedWorkbook<'a> {
    pub file: &'a str,
    pub sha256: &'a str,
}

pub(crate) struct DecisionSheet<'a> {
    pub decision: &'a Decision,
    /// The institution's decisions, among which it may replace one or be replaced.
    pub all: &'a Decisions,
    pub workbook: Option<DecidedWorkbook<'a>>,
}

pub(crate) fn render(sheet: &DecisionSheet, language: Language) -> Result<String> {
    let decision = sheet.decision;
    let mut facts = vec![
        (Field::InstitutionNumber.label(language), decision.institution.clone()),
        (Field::Level.label(language), decision.level.label(language).to_owned()),
    ];
    facts.extend(decision.reference.clone().map(|reference| (language.text(decision::REFERENCE), reference)));
    facts.push((language.text(column::EFFECTIVE), decision.effective.to_string()));
    facts.push((language.text(decision::MADE_AT), day_made(decision)));
    facts.extend(decision.made_by.clone().map(|name| (language.text(decision::MADE_BY), name)));
    page::render(&Document {
        language,
        kind: language.fill(decision::Kind { number: &decision.number.to_string() }),
        title: decision.name.clone().unwrap_or_else(|| decision.institution.clone()),
        facts,
        sections: sections(sheet, language)?,
        layout: PageLayout::OnePage,
        footer: crate::PROGRAM.to_owned(),
    })
}

pub(super) fn sections(sheet: &DecisionSheet, language: Language) -> Result<Vec<Section>> {
    let parameters = parameters_of(sheet.decision)?;
    Ok(vec![
        replacements(sheet, language),
        amounts(sheet.decision, &parameters, language),
        capital(sheet.decision, &parameters, language),
        grounds(sheet, language),
    ])
}

fn day_made(decision: &Decision) -> String {
    decision.made_at.chars().take(10).collect()
}

fn replacements(DecisionSheet { decision, all, .. }: &DecisionSheet, language: Language) -> Section {
    let mut section = Section::new("", "");
    if let Some(withdrawn) = all.withdrawal_of(decision) {
        let words =
            phrase::withdrawal::DecisionIsWithdrawn { day: withdrawn.day(), reason: &withdrawn.reason };
        section.blocks.push(Block::Paragraph(language.fill(words), Some(Tone::Bad)));
    }
    if let Some(new) = all.replacement_of(decision) {
        let words =
            language.fill(decision::IsReplaced { number: &new.number.to_string(), date: &day_made(new) });
        section.blocks.push(Block::Paragraph(words, Some(Tone::Bad)));
    }
    if let Some(old) = all.replaced_by(decision).next() {
        section
            .say(language.fill(decision::Replaces { number: &old.number.to_string(), date: &day_made(old) }));
    }
    section
}

fn share_of_rea(decision: &Decision, kronor: Option<f64>) -> Option<f64> {
    decision.share_of_rea(kronor?)
}

fn amounts(decision: &Decision, parameters: &KeptParameters, language: Language) -> Section {
    let total = language.kronor(decision.total());
    let (value, note) =
        match share_of_rea(decision, Some(decision.total())).zip(decision.risk_exposure_amount) {
            Some((share, rea)) if parameters.is_decided_in_percent => (
                language.percent(share, 2),
                language.fill(decision::InPercent { total: &total, rea: &language.kronor(rea) }),
            ),
            None if parameters.is_decided_in_percent => (total, language.text(decision::NO_REA).to_owned()),
            _ => (total, language.text(decision::IN_KRONOR).to_owned()),
        };
    let mut section = Section::new("", "");
    section.blocks.push(Block::Figures(vec![Figure {
        label: language.text(decision::REQUIREMENT).to_owned(),
        value,
        notes: vec![note],
        tone: None,
    }]));

    let mut table =
        Table::headed(language, &[column::RISK, decision::ASSESSED, column::DECIDED, column::SHARE_OF_REA])
            .in_kronor();
    let line = |name: &str, assessed: Option<f64>, decided: Option<f64>| {
        [text(name), amount(assessed), amount(decided), percent(share_of_rea(decision, decided), 2)]
    };
    for risk in Risk::all() {
        table.row(line(risk.name(language), decision.assessed.get(risk), decision.decided.get(risk)));
    }
    for addition in &decision.additions {
        table.row(line(&addition.name, None, Some(addition.amount)));
    }
    table.total(line(language.text(phrase::word::TOTAL), decision.assessed.total(), Some(decision.total())));
    section.add(table);
    section
}

fn capital(decision: &Decision, parameters: &KeptParameters, language: Language) -> Section {
    let mut section = Section::new(language.text(decision::CAPITAL), "");
    let mut table =
        Table::headed(language, &[column::CAPITAL, column::SHARE, column::AMOUNT, column::SHARE_OF_REA])
            .in_kronor();
    for part in capital_to_meet(decision, parameters) {
        table.row([
            text(language.text(name_of(part.kind))),
            percent(part.share, 2),
            amount(part.kronor),
            percent(decision.share_of_rea(part.kronor), 2),
        ]);
    }
    section.add(table);
    let terms = &decision.terms;
    let shown = |percent: f64| Percent(percent * PERCENT).text(language);
    let sentences = [
        terms.guidance.map(|percent| language.fill(decision::Guidance { share: &shown(percent) })),
        terms.leverage_requirement.map(|percent| {
            language.fill(decision::LeverageRequirement {
                share: &shown(percent),
                minimum: &shown(parameters.minimum_leverage_percent),
            })
        }),
        terms
            .leverage_guidance
            .map(|percent| language.fill(decision::LeverageGuidance { share: &shown(percent) })),
    ];
    if sentences.iter().any(Option::is_some) {
        section.say(sentences.into_iter().flatten().collect::<Vec<_>>().join(" "));
    }
    section
}

fn name_of(kind: CapitalKind) -> Phrase {
    match kind {
        CapitalKind::OwnFunds => decision::OWN_FUNDS,
        CapitalKind::Tier1 => decision::TIER1,
        CapitalKind::Cet1 => decision::CET1,
        CapitalKind::Cet1OfMajorBank => decision::CET1_MAJOR,
        CapitalKind::Cet1OfOtherFirm => decision::CET1_OTHER,
    }
}

fn grounds(DecisionSheet { decision, all, workbook }: &DecisionSheet, language: Language) -> Section {
    let mut section = Section::new(language.text(decision::GROUNDS), "");
    section.say(decision.reason.as_deref().unwrap_or(language.text(decision::AS_ASSESSED)));
    // A correction's own reason is seldom that of the amounts that it carries over.
    for old in all.replaced_by(decision) {
        if let Some(reason) = &old.reason {
            section.say(language.fill(decision::EarlierReason { number: &old.number.to_string(), reason }));
        }
    }
    let mut rests_on = language.fill(decision::RestsOn {
        version: &decision.version.to_string(),
        date: &decision.reporting_date.to_string(),
    });
    if let Some(DecidedWorkbook { file, sha256 }) = workbook {
        rests_on += &format!(
            " {}",
            language.fill(decision::File { file, sha256: sha256.get(..16).unwrap_or(sha256) })
        );
    }
    section.say(rests_on);
    if decision.is_overridden {
        section.warn(language.text(decision::OVERRIDDEN));
    }
    if !decision.warnings.is_empty() {
        section.say(language.text(decision::WARNINGS));
    }
    for warning in decision.warnings.iter().take(MOST_WARNINGS) {
        section.warn(shortened(&warning.one_line(language), 400));
    }
    if let Some(more) = decision.warnings.get(MOST_WARNINGS..).filter(|more| !more.is_empty()) {
        section.say(language.fill(decision::MoreWarnings { count: &more.len().to_string() }));
    }
    section
}
