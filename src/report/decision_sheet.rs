//! One page for the bank: what was decided, the capital that must meet it, why, and what it rests on.

use anyhow::Result;

use super::document::{Block, Document, Figure, Layout, Section, Table, amount, percent, text};
use super::page;
use crate::language::phrase::{column, decision};
use crate::language::{Language, Phrase, phrase};
use crate::methods::capital_stack::capital_shares_percent;
use crate::model::{Decision, Field, Localised, Percent, Risk, Term};
use crate::parameters::{self, PERCENT};

/// The workbook that was decided.
pub(crate) struct Basis<'a> {
    pub file: &'a str,
    pub sha256: &'a str,
}

/// `parameters` are those of the day that it takes effect.
pub(crate) fn render(
    decision: &Decision,
    basis: Option<Basis>,
    parameters: &parameters::Publication,
    language: Language,
) -> Result<String> {
    let mut facts = vec![
        (Field::InstitutionNumber.label(language), decision.institution.clone()),
        (language.text(column::EFFECTIVE), decision.effective.to_string()),
        (language.text(decision::MADE_AT), decision.made_at.chars().take(10).collect()),
    ];
    facts.extend(decision.made_by.clone().map(|name| (language.text(decision::MADE_BY), name)));
    page::render(&Document {
        language,
        kind: language.fill(decision::Kind { number: &decision.number.to_string() }),
        title: decision.name.clone().unwrap_or_else(|| decision.institution.clone()),
        facts,
        sections: sections(decision, basis, parameters, language),
        layout: Layout::OnePage,
        footer: crate::PROGRAM.to_owned(),
    })
}

pub(super) fn sections(
    decision: &Decision,
    basis: Option<Basis>,
    parameters: &parameters::Publication,
    language: Language,
) -> Vec<Section> {
    vec![
        amounts(decision, parameters, language),
        capital(decision, parameters, language),
        grounds(decision, basis, language),
    ]
}

fn share_of_rea(decision: &Decision, kronor: Option<f64>) -> Option<f64> {
    Some(kronor? / decision.risk_exposure_amount?)
}

fn amounts(decision: &Decision, parameters: &parameters::Publication, language: Language) -> Section {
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

fn capital(decision: &Decision, parameters: &parameters::Publication, language: Language) -> Section {
    let mut section = Section::new(language.text(decision::CAPITAL), "");
    let mut table =
        Table::headed(language, &[column::CAPITAL, column::SHARE, column::AMOUNT, column::SHARE_OF_REA])
            .in_kronor();
    let (cet1, tier1) = capital_shares_percent(&decision.terms, parameters);
    let shares: [(Phrase, f64); 3] = if parameters.is_decided_in_percent {
        [(decision::OWN_FUNDS, 100.0), (decision::TIER1, tier1), (decision::CET1, cet1)]
    } else {
        [
            (decision::OWN_FUNDS, 100.0),
            (decision::CET1_MAJOR, parameters.major_bank_cet1_share_percent),
            (decision::CET1_OTHER, parameters.other_cet1_share_percent),
        ]
    };
    for (name, share_percent) in shares {
        let kronor = share_percent * PERCENT * decision.total();
        table.row([
            text(language.text(name)),
            percent(share_percent * PERCENT, 2),
            amount(kronor),
            percent(share_of_rea(decision, Some(kronor)), 2),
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

fn grounds(decision: &Decision, basis: Option<Basis>, language: Language) -> Section {
    let mut section = Section::new(language.text(decision::GROUNDS), "");
    section.say(decision.reason.as_deref().unwrap_or(language.text(decision::AS_ASSESSED)));
    let mut rests_on = language.fill(decision::RestsOn {
        version: &decision.version.to_string(),
        date: &decision.reporting_date.to_string(),
    });
    if let Some(Basis { file, sha256 }) = basis {
        rests_on += &format!(
            " {}",
            language.fill(decision::File { file, sha256: sha256.get(..16).unwrap_or(sha256) })
        );
    }
    section.say(rests_on);
    if !decision.warnings.is_empty() {
        let mut codes: Vec<&str> = decision.warnings.iter().map(|warning| warning.code.as_str()).collect();
        codes.sort_unstable();
        codes.dedup();
        section.warn(language.fill(decision::Warnings { codes: &codes.join(", ") }));
    }
    section
}
