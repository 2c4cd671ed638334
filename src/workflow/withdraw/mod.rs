//! Taking back versions, a decision, a proposal or a quarter, and undoing that.

mod consequences;
mod subject;

pub(crate) use consequences::Consequences;
pub(crate) use subject::Target;

use super::outdated::if_stale;
use super::{Error, Settings, WithdrawalRefusal};
use crate::journal::{Act, Deed, Head, Subject, VersionKey, Withdrawal};
use crate::language::printable;
use crate::register::{IndexUpdate, Observer, Register, deed_by};

#[derive(Clone, Debug)]
pub(crate) struct Request {
    pub target: Target,
    pub is_undo: bool,
    pub reason: String,
    /// Without it, the user's login name.
    pub by: Option<String>,
}

pub(crate) struct Done {
    pub consequences: Consequences,
    pub head: Head,
    /// The withdrawal stands even if the index has problems.
    pub index: IndexUpdate,
}

pub(crate) fn withdraw(
    request: &Request,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Done, Error> {
    if request.reason.trim().is_empty() {
        return Err(WithdrawalRefusal::NeedsReason.into());
    }
    Register::change(&settings.output, observer, |register| {
        let (deed, consequences) = draft(request, settings, register)?;
        register.enter_withdrawal(&consequences.subject, deed)?;
        Ok(Done {
            consequences,
            head: register.head().clone(),
            index: register.update_index(settings.language),
        })
    })
}

/// What it would lead to now. Nothing is written.
pub(crate) fn preview(
    request: &Request,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Consequences, Error> {
    Ok(draft(request, settings, &Register::open(&settings.output, observer)?)?.1)
}

fn draft(request: &Request, settings: &Settings, register: &Register) -> Result<(Deed, Consequences), Error> {
    if let Some(folder) = request.target.folder(register.state()) {
        register.ensure_not_stopped(&register.institution(&folder))?;
    }
    let subject = request.target.subject(register.state(), request.is_undo)?;
    let withdrawal = Withdrawal { subject: subject.clone(), reason: printable(request.reason.trim()) };
    let act = if request.is_undo { Act::Restored(withdrawal) } else { Act::Withdrawn(withdrawal) };
    let deed = deed_by(request.by.as_deref(), act);
    let mut after = register.state().clone();
    after.apply(deed.clone());
    let mut consequences = Consequences::of(subject, request.is_undo, register.state(), &after);
    // A version that did not count when the rates were corrected was not assessed anew.
    if let Subject::Versions { institution, date, .. } = &consequences.subject
        && let Some(number) = consequences.current_version
        && let Some(version) =
            after.version(&VersionKey { institution: institution.clone(), date: *date, number })
        && let Ok(kept) = register.kept(version)
    {
        if_stale(&kept, settings)?.into_iter().for_each(|warning| consequences.findings.push(warning));
    }
    Ok((deed, consequences))
}
