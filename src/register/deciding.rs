//! Decisions. Each is a new file, and none is ever changed.

use anyhow::{Result, anyhow, ensure};
use chrono::NaiveDate;

use super::institution::{self, DECISIONS, Institution};
use super::{Register, now, to_json};
use crate::language::{Phrase, phrase};
use crate::model::{Addition, Decision, Risk, folded};
use crate::{FORMAT, files};

pub(crate) struct Request {
    pub number: String,
    pub reporting_date: NaiveDate,
    pub effective: NaiveDate,
    pub replacements: Vec<(Risk, f64)>,
    pub additions: Vec<Addition>,
    pub reason: Option<String>,
}

impl Register {
    /// Fixes the amounts of the latest accepted submission. Also returns the phrases for what the
    /// case handler should know about it.
    pub fn decide(&self, request: Request) -> Result<(Decision, Vec<Phrase>)> {
        let Request { number, reporting_date, effective, replacements, additions, reason } = request;
        let own = Institution::load(&self.root.join(institution::folder_for_number(&number)))?;
        let record = &own
            .latest_accepted(Some(reporting_date))
            .ok_or_else(|| nothing_to_decide(&own, &number, reporting_date))?
            .record;

        let (assessed, mut decided) = (record.figures.amounts.clone(), record.figures.amounts.clone());
        for (index, &(part, amount)) in replacements.iter().enumerate() {
            ensure!(
                replacements[..index].iter().all(|(earlier, _)| *earlier != part),
                "--set has {} twice. Give it once",
                part.key()
            );
            decided.set(part, amount);
        }
        for (index, Addition { name, .. }) in additions.iter().enumerate() {
            ensure!(
                additions[..index].iter().all(|earlier| folded(&earlier.name) != folded(name)),
                "--add has \"{name}\" twice. Give it once"
            );
        }
        ensure!(
            decided.total().is_some() || !additions.is_empty(),
            "nothing to decide: the submission reports none of the three risks. Give amounts with --set or --add"
        );
        let reason = reason.filter(|reason| !reason.trim().is_empty());
        if reason.is_none() {
            ensure!(replacements.is_empty() && additions.is_empty(), "--add and --set need --reason TEXT");
            let lacking: Vec<&str> = assessed.not_reported().into_iter().map(Risk::key).collect();
            ensure!(
                lacking.is_empty(),
                "the submission does not report {}. Say why that is acceptable with --reason TEXT",
                lacking.join(" or ")
            );
        }

        let decision = Decision {
            format: FORMAT,
            number: institution::decisions_in(&own.folder)?
                .last()
                .map_or(1, |last| last.number.saturating_add(1)),
            institution: record.number.clone().unwrap_or(number),
            name: record.name_is_stated.then(|| record.name.clone()),
            level: record.level,
            reporting_date,
            version: record.version,
            effective,
            made_at: now(),
            assessed,
            decided,
            additions,
            reason,
        };
        let folder = own.folder.join(DECISIONS);
        let path = folder.join(format!("{:04}.json", decision.number));
        ensure!(
            !path.exists(),
            "{} is in the way of the next decision. Restore the decisions folder from a backup",
            path.display()
        );
        files::create_folder(&folder)?;
        files::replace(&path, to_json(&decision)?)?;
        let cautions = [
            (
                own.on(Some(reporting_date)).any(|later| later.record.version > record.version),
                phrase::terminal::LATER_REJECTION,
            ),
            (record.figures.is_overridden, phrase::terminal::WAS_OVERRIDDEN),
            (!record.figures.lacking.is_empty(), phrase::terminal::WAS_INCOMPLETE),
            (effective < reporting_date, phrase::terminal::EFFECTIVE_EARLY),
        ];
        Ok((
            decision,
            cautions.into_iter().filter_map(|(applies, phrase)| applies.then_some(phrase)).collect(),
        ))
    }
}

fn nothing_to_decide(own: &Institution, number: &str, date: NaiveDate) -> anyhow::Error {
    let accepted = own.dates().into_iter().filter(|date| own.latest_accepted(*date).is_some());
    let dates: Vec<String> = accepted.flatten().map(|date| date.to_string()).collect();
    let hint = if dates.is_empty() {
        "Check the number and --out".to_owned()
    } else {
        format!("It has one for {}", dates.join(", "))
    };
    anyhow!("nothing to decide: institution {number} has no accepted submission for {date}. {hint}")
}
