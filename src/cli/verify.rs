//! `verify`.

use anyhow::Result;

use super::arguments::Options;
use super::outcome::{self, Outcome};
use super::progress::Progress;
use super::terminal::{finding_line, print, print_json, tell};
use crate::language::Language;
use crate::language::phrase::verify as words;
use crate::model::{Code, Severity};
use crate::report::{acts, json};
use crate::workflow::verify::{self, Request, Verified};

pub(super) fn verify(request: &Request, options: &Options) -> Result<Outcome> {
    let language = options.language();
    let verified = verify::verify(request, &options.settings(), &Progress::without_bar(language))?;
    let account = account(&verified, request, language);
    if options.json {
        let adopted: Vec<String> =
            verified.adopted.iter().map(|deed| acts::in_full(&deed.act, language)).collect();
        let fields = serde_json::json!({"entries": verified.head.number, "adopted": adopted, "repaired": verified.repaired});
        print_json(&json::entered(
            json::with_findings(fields, &verified.findings, language),
            &verified.head,
        ))?;
        tell(&account);
    } else {
        print(&account)?;
    }
    // An institution that is stopped is among the findings.
    let unwritten = verified.index.as_ref().filter(|_| verified.is_sound());
    let outcome = unwritten.map_or(Outcome::Done, |index| outcome::of_index(index, "", language));
    Ok(outcome.max(if verified.is_sound() { Outcome::Done } else { Outcome::Rejected }))
}

fn account(verified: &Verified, request: &Request, language: Language) -> String {
    let mut lines = Vec::new();
    if !verified.adopted.is_empty() {
        lines.push(format!("{}:", language.text(words::ADOPTED)));
        lines.extend(
            verified
                .adopted
                .iter()
                .map(|it| format!("  {}  {}", acts::clock(&it.at), acts::in_full(&it.act, language))),
        );
    }
    if !verified.repaired.is_empty() {
        lines.push(format!("{}:", language.text(words::REPAIRED)));
        lines.extend(verified.repaired.iter().map(|path| format!("  {path}")));
    }
    let findings = &verified.findings;
    lines.extend(findings.sorted().iter().map(|finding| finding_line(finding, language)));
    lines.push(match findings.error_count() + findings.count(Severity::Warning) {
        0 => language.text(words::SOUND).to_owned(),
        count => language.fill(words::Unsound { count: &count.to_string() }),
    });
    if verified.is_journal_at_fault {
        lines.push(language.text(words::HINT_ADOPT).to_owned());
    } else if findings.has(Code::RecordDiffers) && !request.is_repair {
        lines.push(language.text(words::HINT_REPAIR).to_owned());
    }
    lines.push(acts::head(&verified.head, language));
    lines.join("\n")
}
