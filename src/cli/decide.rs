//! `decide`.

use anyhow::Result;

use super::arguments::{Decide, Options};
use super::outcome::{self, Outcome};
use super::progress::Progress;
use super::terminal::{self, finding_line, print, print_json, shown, tell};
use crate::language::phrase::column;
use crate::language::{Language, phrase};
use crate::model::{Decision, Risk, Severity, Term, Terms};
use crate::parameters::PERCENT;
use crate::report::{acts, decision_changes, json};
use crate::workflow::decide::{self, DecisionDraft, Request};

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
        terms: Terms {
            guidance: arguments.guidance,
            leverage_requirement: arguments.leverage_requirement,
            leverage_guidance: arguments.leverage_guidance,
            cet1_share: arguments.cet1_share,
            tier1_share: arguments.tier1_share,
        },
        reason: arguments.reason,
        made_by: arguments.by,
        language: options.lang,
        version_seen: None,
        is_whole: false,
        number_seen: None,
    };
    let decided = decide::decide(request, &options.settings(), &Progress::without_bar(language))?;
    let DecisionDraft { decision, in_force, findings, .. } = &decided.draft;
    let changes = match in_force {
        Some(old) => {
            let table = terminal::table(&decision_changes::rows(old, decision, language), 1);
            format!("{}\n{table}", language.text(phrase::decision::WHAT_CHANGES))
        }
        None => language.fill(phrase::terminal::NoneInForce { date: &decision.effective.to_string() }),
    };
    if options.json {
        print_json(&json::entered(
            json::with_findings(serde_json::json!(decision), findings, language),
            &decided.head,
        ))?;
        tell(&changes);
    } else {
        let open = language.fill(phrase::terminal::Open { path: &shown(&decided.sheet) });
        print(
            &[describe(decision, language), changes, acts::head(&decided.head, language), open].join("\n\n"),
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

fn describe(decision: &Decision, language: Language) -> String {
    let kronor =
        |amount: Option<f64>| amount.map_or_else(|| "–".to_owned(), |amount| language.number(amount, 0));
    let row = |name: &str, assessed, decided| vec![name.to_owned(), kronor(assessed), kronor(decided)];
    let mut rows = vec![
        [column::RISK, phrase::terminal::ASSESSED, phrase::terminal::DECIDED]
            .map(|key| language.text(key).to_owned())
            .into(),
    ];
    rows.extend(
        Risk::all()
            .map(|risk| row(risk.name(language), decision.assessed.get(risk), decision.decided.get(risk))),
    );
    rows.extend(decision.additions.iter().map(|addition| row(&addition.name, None, Some(addition.amount))));
    rows.push(row(language.text(phrase::word::TOTAL), decision.assessed.total(), Some(decision.total())));
    let heading = language.fill(phrase::terminal::Decision {
        number: &decision.number.to_string(),
        institution: decision.name.as_ref().unwrap_or(&decision.institution),
        level: &decision.level.label(language).to_lowercase(),
        version: &decision.version.to_string(),
        date: &decision.reporting_date.to_string(),
        effective: &decision.effective.to_string(),
    });
    let replaces =
        decision.replaces.map(|old| language.fill(phrase::index::Replaces { number: &old.to_string() }));
    let terms = decision.terms.named().into_iter().filter_map(|(name, percent)| {
        Some(format!("{}: {}", language.text(name), language.percent(percent? * PERCENT, 2)))
    });
    let lines = [heading].into_iter().chain(replaces).chain([terminal::table(&rows, 1)]).chain(terms);
    lines.collect::<Vec<_>>().join("\n")
}
