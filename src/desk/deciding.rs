//! A decision in three steps: the form, the decision as it would be, and making it.

use std::collections::BTreeMap;

use super::exchange::{Answer, Refusal, Request, page};
use super::handler;
use super::state::{Desk, Unobserved};
use crate::language::phrase::{column, desk, terminal};
use crate::language::{Language, file_name, printable};
use crate::model::{Addition, Findings, Level, Risk, Term, Terms};
use crate::read::{typed_addition_percent, typed_date, typed_kronor, typed_share_percent};
use crate::report::decision_sheet::Sheet;
use crate::report::desk::Notice;
use crate::report::desk::deciding::{self, ADDITIONS, TERMS};
use crate::workflow::decide::{self, Draft, Replacement};

/// It rests on the version that is current now, and keeps what was typed.
pub(super) fn form(desk: &mut Desk, request: &Request) -> Answer {
    let date = typed_date(request.field("date")).map_err(|_| Refusal::NotFound)?;
    let (record, warnings) =
        decide::to_be_decided(request.field("number"), date, level(request), &desk.settings()?, &Unobserved)?;
    let mut typed: BTreeMap<String, String> = request.fields.clone();
    typed.insert("version".to_owned(), record.version.to_string());
    typed.entry("effective".to_owned()).or_insert_with(|| decide::today().to_string());
    page(deciding::form(&desk.frame(), &record.name, &record.figures.amounts, &warnings, &typed))
}

pub(super) fn draft(desk: &mut Desk, request: &Request) -> Answer {
    let settings = desk.settings()?;
    let Draft { decision, all, in_force, findings } =
        decide::preview(read(request, desk.language())?, &settings, &Unobserved)?;
    desk.notices.push(Notice::Caution(desk.language().text(desk::DRAFT_HELP).to_owned()));
    tell_of(desk, &findings);
    let sheet = Sheet { decision: &decision, all: &all, workbook: None };
    page(deciding::draft(&desk.frame(), &sheet, in_force.as_ref(), &request.fields))
}

pub(super) fn decide(desk: &mut Desk, request: &Request) -> Answer {
    let (language, settings) = (desk.language(), desk.settings()?);
    let number = request.field("decision").parse().map_err(|_| Refusal::NotFound)?;
    let asked = decide::Request { number_seen: Some(number), ..read(request, language)? };
    let decided = decide::decide(asked, &settings, &Unobserved)?;
    desk.notices.push(Notice::Done(
        language.fill(desk::Decided { number: &decided.draft.decision.number.to_string() }),
    ));
    tell_of(desk, &decided.draft.findings);
    if let Some(error) = &decided.unflushed {
        desk.notices.push(Notice::Caution(language.fill(terminal::Unflushed { error: &error.to_string() })));
    }
    desk.tell_of(&decided.index);
    let institution_folder = decided.sheet.ancestors().nth(2).map(file_name).unwrap_or_default();
    handler::institution(desk, &institution_folder)
}

fn tell_of(desk: &mut Desk, findings: &Findings) {
    let language = desk.language();
    desk.notices.extend(findings.sorted().iter().map(|finding| Notice::Caution(finding.message(language))));
}

fn level(request: &Request) -> Option<Level> {
    Level::all().find(|level| level.key() == request.field("level"))
}

fn read(request: &Request, language: Language) -> Result<decide::Request, Refusal> {
    let date = |name, label| request.required(name, language.text(label), |typed| typed_date(typed).ok());
    let percent = |(name, label), parse: fn(&str) -> Result<f64, String>| {
        request.optional(name, language.text(label), |typed| parse(typed).ok())
    };
    let mut replacements = Vec::new();
    for risk in Risk::all() {
        replacements.extend(
            request
                .optional(risk.key(), risk.name(language), typed_kronor)?
                .map(|kronor| (risk, Replacement::Kronor(kronor))),
        );
    }
    let mut additions = Vec::new();
    for [name, amount] in
        ADDITIONS.into_iter().filter(|fields| fields.iter().any(|name| !request.field(name).is_empty()))
    {
        let named = |typed: &str| (!typed.is_empty()).then(|| printable(typed));
        additions.push(Addition {
            name: request.required(name, language.text(desk::ADDED_NAME), named)?,
            amount: request.required(amount, language.text(desk::ADDED_AMOUNT), typed_kronor)?,
        });
    }
    let [guidance, leverage_requirement, leverage_guidance, cet1_share, tier1_share] = TERMS;
    Ok(decide::Request {
        number: request.field("number").to_owned(),
        reporting_date: date("date", column::DATE)?,
        level: level(request),
        version: None,
        replaces: None,
        reference: Some(request.field("reference").to_owned()),
        effective: Some(date("effective", column::EFFECTIVE)?),
        replacements,
        additions,
        terms: Terms {
            guidance: percent(guidance, typed_addition_percent)?,
            leverage_requirement: percent(leverage_requirement, typed_addition_percent)?,
            leverage_guidance: percent(leverage_guidance, typed_addition_percent)?,
            cet1_share: percent(cet1_share, typed_share_percent)?,
            tier1_share: percent(tier1_share, typed_share_percent)?,
        },
        reason: Some(request.field("reason").to_owned()),
        made_by: Some(request.field("by").to_owned()),
        language: Some(language),
        number_seen: None,
        version_seen: Some(
            request.required("version", language.text(column::VERSION), |typed| typed.parse().ok())?,
        ),
    })
}
