//! `decide`.

use anyhow::Result;
use chrono::NaiveDate;

use super::arguments::{Decide, Options};
use super::outcome::{self, Outcome};
use super::progress::Progress;
use super::terminal::{self, finding_line, print, print_json, shown, tell};
use crate::language::phrase::column;
use crate::language::{Language, phrase};
use crate::model::{ChargeKey, Decision, Headline, Proposal, Severity, Snapshot, Term};
use crate::parameters::PERCENT;
use crate::report::{acts, decision_changes, json};
use crate::workflow::decide::{self, DecisionDraft, Request, Step};

pub(super) fn decide(arguments: Decide, options: &Options) -> Result<Outcome> {
    let language = options.language();
    let request = Request {
        number: arguments.number,
        reporting_date: arguments.reporting_date,
        level: arguments.level,
        version: arguments.version,
        replaces: arguments.replaces,
        effective: arguments.effective,
        reference: arguments.reference,
        replacements: arguments.set,
        additions: arguments.add,
        terms: arguments.terms.0,
        without: (!arguments.without.is_empty()).then(|| arguments.without.into_iter().flatten().collect()),
        step: arguments
            .approve
            .map_or(if arguments.propose { Step::Propose } else { Step::Decide }, Step::Approve),
        reply_by: arguments.reply_by,
        reason: arguments.reason,
        made_by: arguments.by,
        language: options.lang,
        version_seen: None,
        is_whole: false,
        number_seen: None,
    };
    let decided = decide::decide(request, &options.settings(), &Progress::without_bar(language))?;
    let DecisionDraft { decision, proposal, in_force, later, findings, .. } = &decided.draft;
    let changes = match in_force {
        Some(old) => {
            let table = terminal::table(&decision_changes::rows(old, decision, language), 1);
            format!("{}\n{table}", language.text(phrase::decision::WHAT_CHANGES))
        }
        None => language.fill(phrase::terminal::NoneInForce { date: &decision.effective.to_string() }),
    };
    let changes = at_later_dates(decision, later, language)
        .into_iter()
        .chain([changes])
        .collect::<Vec<_>>()
        .join("\n\n");
    if options.json {
        let mut fields = proposal.as_ref().map_or_else(|| serde_json::json!(decision), json::proposal);
        fields["later_dates"] = json::later_dates(later);
        print_json(&json::entered(json::with_findings(fields, findings, language), &decided.head))?;
        tell(&changes);
    } else {
        let open = language.fill(phrase::terminal::Open { path: &shown(&decided.sheet) });
        print(
            &[
                describe(decision, proposal.as_ref(), language),
                changes,
                acts::head(&decided.head, language),
                open,
            ]
            .join("\n\n"),
        )?;
    }
    for warning in &decision.warnings {
        tell(&format!(
            "  {}  {} [{}]",
            Severity::Warning.name(language),
            warning.one_line(language),
            warning.code
        ));
    }
    for finding in findings.sorted() {
        tell(&finding_line(&finding, language));
    }
    Ok(outcome::of_index(
        &decided.index,
        "the decision is stored, but the index is not up to date: ",
        language,
    ))
}

fn kronor(amount: Option<f64>, language: Language) -> String {
    amount.map_or_else(|| "–".to_owned(), |amount| language.number(amount, 0))
}

/// A part stands in under its risk.
fn name_of(key: ChargeKey, language: Language) -> String {
    format!("{}{}", if let ChargeKey::Part(_) = key { "  " } else { "" }, key.name(language))
}

fn describe(decision: &Decision, proposal: Option<&Proposal>, language: Language) -> String {
    let row =
        |name: String, assessed, decided| vec![name, kronor(assessed, language), kronor(decided, language)];
    let headings = [
        column::RISK,
        phrase::terminal::ASSESSED,
        if proposal.is_some() { phrase::proposal::AMOUNT } else { phrase::terminal::DECIDED },
    ];
    let mut rows = vec![headings.map(|key| language.text(key).to_owned()).into()];
    for key in decision.charges() {
        let mut cells =
            row(name_of(key, language), decision.assessed_amount(key), decision.decided_amount(key));
        if decision.waived.contains(&key) {
            cells[2] = language.text(phrase::review::WAIVED).to_owned();
        }
        rows.push(cells);
    }
    rows.extend(
        decision.additions.iter().map(|addition| row(addition.name.clone(), None, Some(addition.amount))),
    );
    rows.push(row(
        language.text(phrase::word::TOTAL).to_owned(),
        decision.assessed.total(),
        Some(decision.total()),
    ));
    let replaces =
        decision.replaces.map(|old| language.fill(phrase::index::Replaces { number: &old.to_string() }));
    let terms = decision.terms.named().map(|(name, percent)| {
        format!("{}: {}", language.text(name), language.percent(percent * PERCENT, 2))
    });
    let lines = [heading(decision, proposal, language)]
        .into_iter()
        .chain(replaces)
        .chain([terminal::table(&rows, 1)])
        .chain(terms);
    lines.collect::<Vec<_>>().join("\n")
}

fn heading(decision: &Decision, proposal: Option<&Proposal>, language: Language) -> String {
    let institution = decision.name.as_ref().unwrap_or(&decision.institution);
    let level = &decision.level.label(language).to_lowercase();
    let (version, date) = (&decision.version.to_string(), &decision.reporting_date.to_string());
    match proposal {
        Some(it) => language.fill(phrase::proposal::Heading {
            number: &it.number.to_string(),
            institution,
            level,
            version,
            date,
        }),
        None => language.fill(phrase::terminal::Decision {
            number: &decision.number.to_string(),
            institution,
            level,
            version,
            date,
            effective: &decision.effective.to_string(),
        }),
    }
}

fn at_later_dates(
    decision: &Decision,
    later: &[(NaiveDate, Snapshot)],
    language: Language,
) -> Option<String> {
    later.first()?;
    let dates = later.iter().map(|(date, _)| date.to_string());
    let mut rows = vec![[language.text(column::RISK).to_owned()].into_iter().chain(dates).collect()];
    for key in decision.charges() {
        let amounts = later.iter().map(|(_, figures)| kronor(figures.get(Headline::Charge(key)), language));
        rows.push([name_of(key, language)].into_iter().chain(amounts).collect());
    }
    Some(format!("{}\n{}", language.text(phrase::review::LATER_DATES), terminal::table(&rows, 1)))
}
