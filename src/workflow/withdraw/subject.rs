//! From what a user names to what is taken back or restored.

use chrono::NaiveDate;

use crate::journal::{Act, Institution, State, Subject, Version};
use crate::model::{Level, Quarter, Term};
use crate::workflow::record::folder_named;
use crate::workflow::{Error, ReviewRefusal, WithdrawalRefusal as Refusal};

/// An institution is named by its number or, if it has none, by its folder.
#[derive(Clone, Debug)]
pub(crate) enum Target {
    /// Without `version`, all of that date.
    Versions {
        institution: String,
        date: Option<NaiveDate>,
        version: Option<u32>,
        level: Option<Level>,
    },
    Decision {
        institution: String,
        number: u32,
    },
    Proposal {
        institution: String,
        number: u32,
    },
    Quarter(Quarter),
}

impl Target {
    pub(super) fn folder(&self, state: &State) -> Option<String> {
        match self {
            Self::Versions { institution, .. }
            | Self::Decision { institution, .. }
            | Self::Proposal { institution, .. } => Some(folder_named(institution, state)),
            Self::Quarter(_) => None,
        }
    }

    pub(super) fn subject(&self, state: &State, is_undo: bool) -> Result<Subject, Error> {
        let on_file = |named: &String| {
            let found = self.folder(state).and_then(|folder| state.institutions.get(&folder));
            found.ok_or_else(|| Refusal::NothingOnFile { institution: named.clone() })
        };
        match self {
            Self::Versions { institution, date, version, level } => {
                let institution = on_file(institution)?;
                let is_named = |it: &&Version| {
                    version.is_none_or(|number| number == it.record.version)
                        && level.is_none_or(|level| level == it.record.level)
                };
                let named: Vec<&Version> = institution.on(*date).iter().filter(is_named).collect();
                if named.is_empty() {
                    return Err(Refusal::NoSuchVersion { on_file: versions_on_file(institution) }.into());
                }
                let chosen =
                    if is_undo { to_restore(institution, named) } else { to_withdraw(institution, named) }?;
                let numbers = chosen.iter().map(|version| version.record.version).collect();
                Ok(Subject::Versions { institution: institution.folder.clone(), date: *date, numbers })
            }
            Self::Decision { institution, number } => Ok(decision(on_file(institution)?, *number, is_undo)?),
            Self::Proposal { institution, number } => proposal(on_file(institution)?, *number, is_undo),
            Self::Quarter(quarter) => Ok(editions(state, *quarter, is_undo)?),
        }
    }
}

fn versions_on_file(institution: &Institution) -> String {
    let on_date = |versions: &[Version]| {
        let numbers: Vec<String> = versions.iter().map(|it| it.record.version.to_string()).collect();
        format!(
            "{} ({})",
            versions[0].record.date.map_or("undated".to_owned(), |date| date.to_string()),
            numbers.join(", ")
        )
    };
    let dates = institution.versions.chunk_by(|one, other| one.record.date == other.record.date);
    dates.map(on_date).collect::<Vec<_>>().join(", ")
}

fn to_withdraw<'a>(
    institution: &Institution,
    mut versions: Vec<&'a Version>,
) -> Result<Vec<&'a Version>, Refusal> {
    versions.retain(|version| version.withdrawn.is_none());
    if versions.is_empty() {
        return Err(Refusal::WithdrawnAlready);
    } else if Level::all()
        .all(|level| versions.iter().any(|it| it.record.accepted && it.record.level == level))
    {
        return Err(Refusal::TwoLevels);
    }
    for version in &versions {
        if let Some(decision) = institution.decisions_on(version).next() {
            return Err(Refusal::Decided { version: version.record.version, decision: decision.number });
        }
    }
    Ok(versions)
}

/// Those of them that the latest withdrawal took. An earlier one is undone by the same command again.
fn to_restore<'a>(
    institution: &Institution,
    mut versions: Vec<&'a Version>,
) -> Result<Vec<&'a Version>, Refusal> {
    let was_taken_at = |version: &Version, at: &str| version.withdrawn.as_ref().is_some_and(|it| it.at == at);
    let mut withdrawals = institution.acts.iter().filter(|deed| matches!(deed.act, Act::Withdrawn(_)));
    let latest = withdrawals
        .rfind(|deed| versions.iter().any(|it| was_taken_at(it, &deed.at)))
        .ok_or(Refusal::NotWithdrawn)?;
    versions.retain(|version| was_taken_at(version, &latest.at));
    Ok(versions)
}

fn decision(institution: &Institution, number: u32, is_undo: bool) -> Result<Subject, Refusal> {
    let all = &institution.decisions;
    let decision = all.numbered(number).ok_or(Refusal::NoSuchDecision(number))?;
    let would_stand = is_undo && all.replacement_of(decision).is_none();
    match (is_undo, all.withdrawal_of(decision)) {
        (true, None) => Err(Refusal::NotWithdrawn),
        (false, Some(_)) => Err(Refusal::WithdrawnAlready),
        _ if would_stand
            && institution.decided_in(decision).is_some_and(|version| version.withdrawn.is_some()) =>
        {
            Err(Refusal::VersionIsWithdrawn { version: decision.version, decision: number })
        }
        _ => Ok(Subject::Decision { institution: institution.folder.clone(), number }),
    }
}

fn proposal(institution: &Institution, number: u32, is_undo: bool) -> Result<Subject, Error> {
    let proposal = institution.proposal(number).ok_or(ReviewRefusal::NoSuchProposal(number))?;
    match (is_undo, &proposal.withdrawn, proposal.followed_by) {
        (true, None, _) => Err(Refusal::NotWithdrawn.into()),
        (false, Some(_), _) => Err(Refusal::WithdrawnAlready.into()),
        (_, _, Some(why)) => Err(ReviewRefusal::Closed { number, why }.into()),
        _ => Ok(Subject::Proposal { institution: institution.folder.clone(), number }),
    }
}

fn editions(state: &State, quarter: Quarter, is_undo: bool) -> Result<Subject, Refusal> {
    let all = state.editions_of(quarter);
    let standing: Vec<u32> = all.clone().filter(|it| it.withdrawn.is_none()).map(|it| it.number).collect();
    let last_withdrawal = all.clone().filter_map(|edition| edition.withdrawn.as_ref()).next_back();
    let editions = match (is_undo, last_withdrawal) {
        (_, None) if standing.is_empty() => return Err(Refusal::NotPublished(quarter)),
        (false, _) if standing.is_empty() => return Err(Refusal::WithdrawnAlready),
        (false, _) => standing,
        (true, None) => return Err(Refusal::NotWithdrawn),
        (true, Some(_)) if !standing.is_empty() => return Err(Refusal::PublishedSince(quarter)),
        (true, Some(last)) => {
            all.filter(|it| it.withdrawn.as_ref() == Some(last)).map(|it| it.number).collect()
        }
    };
    Ok(Subject::Quarter { quarter, editions })
}
