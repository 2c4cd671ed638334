//! `withdraw`.

use anyhow::Result;

use super::arguments::{Options, Withdraw};
use super::outcome::{self, Outcome};
use super::progress::Progress;
use super::terminal::{finding_line, print, print_json, tell};
use crate::model::Localised;
use crate::report::{acts, json};
use crate::workflow::withdraw::{self, Done, Request, Target};

pub(super) fn withdraw(arguments: Withdraw, options: &Options) -> Result<Outcome> {
    let language = options.language();
    let Withdraw { number, reporting_date, version, level, decision, proposal, quarter, reason, undo, by } =
        arguments;
    let institution = number.unwrap_or_default();
    let target = match (quarter, decision, proposal) {
        (Some(quarter), ..) => Target::Quarter(quarter),
        (None, Some(number), _) => Target::Decision { institution, number },
        (None, None, Some(number)) => Target::Proposal { institution, number },
        (None, None, None) => {
            Target::Versions { institution, date: reporting_date.and_then(|date| date.0), version, level }
        }
    };
    let request = Request { target, is_undo: undo, reason, by };
    let Done { consequences, head, index } =
        withdraw::withdraw(&request, &options.settings(), &Progress::without_bar(language))?;

    let mut lines = vec![consequences.done().text(language)];
    lines.extend(consequences.now.iter().map(|sentence| sentence.text(language)));
    lines.extend(consequences.findings.sorted().iter().map(|finding| finding_line(finding, language)));
    lines.push(acts::head(&head, language));
    if options.json {
        let fields = serde_json::json!({
            if undo { "restored" } else { "withdrawn" }: consequences.subject,
            "current_version": consequences.current_version,
            "decision_in_force": consequences.decision_in_force,
        });
        print_json(&json::entered(json::with_findings(fields, &consequences.findings, language), &head))?;
        tell(&lines.join("\n"));
    } else {
        print(&lines.join("\n"))?;
    }
    Ok(outcome::of_index(&index, "it is entered, but the index is not up to date: ", language))
}
