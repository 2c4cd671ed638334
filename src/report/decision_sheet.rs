//! One page for the bank: what was decided, the capital that must meet it, why, and what it rests on.

use anyhow::Result;
use chrono::NaiveDate;

use super::document::{
    Block, Cell, Document, Emphasis, Figure, PageLayout, Section, Table, Tone, amount, amount_as_set,
    missing, percent, text,
};
use super::{acts, page, reliefs_in_words};
use crate::journal::Closed;
use crate::language::phrase::{column, decision, proposal, review};
use crate::language::{Language, Phrase, phrase, printable, shortened};
use crate::methods::capital_shares::{CapitalKind, capital_to_meet, parameters_of};
use crate::model::{
    ChargeKey, Decision, Decisions, Field, KeptParameters, Localised, Percent, Proposal, Term,
};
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
    /// If it is only proposed.
    pub proposed: Option<Proposed>,
}

#[derive(Clone, Copy)]
pub(crate) struct Proposed {
    number: u32,
    reply_by: Option<NaiveDate>,
    has_effective_date: bool,
    closed: Option<Closed>,
}

impl Proposed {
    pub fn of(proposal: &Proposal, closed: Option<Closed>) -> Self {
        let Proposal { number, reply_by, has_effective_date, .. } = *proposal;
        Self { number, reply_by, has_effective_date, closed }
    }
}

pub(crate) fn render(sheet: &DecisionSheet, language: Language) -> Result<String> {
    let decision = sheet.decision;
    let mut all_facts = vec![
        (Field::InstitutionNumber.label(language), decision.institution.clone()),
        (Field::Level.label(language), decision.level.label(language).to_owned()),
    ];
    all_facts.extend(facts(decision, sheet.proposed, language));
    page::render(&Document {
        language,
        kind: match sheet.proposed {
            Some(Proposed { number, .. }) => language.fill(proposal::Kind { number: &number.to_string() }),
            None => language.fill(decision::Kind { number: &decision.number.to_string() }),
        },
        title: decision.name.clone().unwrap_or_else(|| decision.institution.clone()),
        facts: all_facts,
        sections: sections(sheet, language)?,
        layout: PageLayout::OnePage,
        footer: crate::PROGRAM.to_owned(),
    })
}

/// From when it holds, and who made it.
pub(super) fn facts(
    decision: &Decision,
    proposed: Option<Proposed>,
    language: Language,
) -> Vec<(&'static str, String)> {
    let (effective, made_at, made_by) = match proposed {
        Some(it) => {
            (it.has_effective_date.then_some(decision.effective), proposal::MADE_AT, proposal::MADE_BY)
        }
        None => (Some(decision.effective), decision::MADE_AT, decision::MADE_BY),
    };
    let effective = effective.map_or(language.text(proposal::ON_APPROVAL).to_owned(), |day| day.to_string());
    let facts = [
        (decision::REFERENCE, decision.reference.clone()),
        (column::EFFECTIVE, Some(effective)),
        (proposal::MADE_BY, decision.proposed_by.clone()),
        (made_at, Some(day_made(decision))),
        (made_by, decision.made_by.clone()),
    ];
    facts.into_iter().filter_map(|(name, value)| Some((language.text(name), printable(&value?)))).collect()
}

pub(super) fn sections(sheet: &DecisionSheet, language: Language) -> Result<Vec<Section>> {
    let parameters = parameters_of(sheet.decision)?;
    Ok(vec![
        standing(sheet, language),
        amounts(sheet, &parameters, language),
        capital(sheet.decision, &parameters, language),
        grounds(sheet, language),
    ])
}

fn day_made(decision: &Decision) -> String {
    decision.made_at.chars().take(10).collect()
}

fn standing(DecisionSheet { decision, all, proposed, .. }: &DecisionSheet, language: Language) -> Section {
    let mut section = Section::new("", "");
    if let Some(Proposed { reply_by, closed, .. }) = proposed {
        section.warn(language.text(proposal::PRELIMINARY));
        match (closed, reply_by) {
            (Some(_), _) => section.warn(acts::sentence(&acts::standing_of_proposal(*closed, language))),
            (None, Some(day)) => section.say(language.fill(proposal::CommentBy { date: &day.to_string() })),
            (None, None) => {}
        }
    }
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

fn amounts(
    DecisionSheet { decision, proposed, .. }: &DecisionSheet,
    parameters: &KeptParameters,
    language: Language,
) -> Section {
    let (requirement, decided) = match proposed {
        Some(_) => (proposal::REQUIREMENT, proposal::AMOUNT),
        None => (decision::REQUIREMENT, column::DECIDED),
    };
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
        label: language.text(requirement).to_owned(),
        value,
        notes: vec![note],
        tone: None,
    }]));

    let columns = [column::RISK, decision::ASSESSED, decided, column::SHARE_OF_REA];
    let mut table = Table::headed(language, &columns).in_kronor();
    let line = |name: &str, assessed: Option<f64>, shown: Cell| {
        let share = percent(share_of_rea(decision, shown.number()), 2);
        [text(name), amount(assessed), shown, share]
    };
    for key in decision.charges() {
        let shown = match decision.decided_amount(key) {
            None if decision.waived.contains(&key) => missing(language.text(review::WAIVED)),
            Some(kronor) if decision.replaced_amounts().any(|(set, _)| set == key) => amount_as_set(kronor),
            kronor => amount(kronor),
        };
        let row = table.row(line(key.name(language), decision.assessed_amount(key), shown));
        row.emphasis = if let ChargeKey::Part(_) = key { Emphasis::Detail } else { Emphasis::Plain };
    }
    for addition in &decision.additions {
        table.row(line(&addition.name, None, amount_as_set(addition.amount)));
    }
    table.total(line(
        language.text(phrase::word::TOTAL),
        decision.assessed.total(),
        amount(decision.total()),
    ));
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

fn grounds(DecisionSheet { decision, all, workbook, .. }: &DecisionSheet, language: Language) -> Section {
    let mut section = Section::new(language.text(decision::GROUNDS), "");
    section.say(printable(decision.reason.as_deref().unwrap_or(language.text(decision::AS_ASSESSED))));
    // A correction's own reason is seldom that of the amounts that it carries over.
    for old in all.replaced_by(decision) {
        if let Some(reason) = &old.reason.as_deref().map(printable) {
            section.say(language.fill(decision::EarlierReason { number: &old.number.to_string(), reason }));
        }
    }
    if !decision.without.is_empty() {
        let names: Vec<&str> = decision.without.iter().map(|relief| language.text(relief.name())).collect();
        let reliefs = &names.join(&format!(" {} ", language.text(review::AND)));
        section.say(language.fill(review::DecidedWithout { reliefs }));
    }
    if !decision.reliefs.is_empty() {
        let reliefs = &reliefs_in_words(decision.reliefs.iter().map(|it| (it.relief, it.saved)), language);
        section.say(language.fill(review::DecidedOnReliefs { reliefs }));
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
