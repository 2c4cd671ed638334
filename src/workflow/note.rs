//! A case handler's note on a case.

use chrono::NaiveDate;

use super::record::folder_named;
use super::{Error, ReviewRefusal, Settings};
use crate::journal::{Act, Head, Note, Slot, State};
use crate::language::shortened;
use crate::model::{Level, Term};
use crate::register::{IndexUpdate, Observer, Register, deed_by};

const MOST_CHARACTERS: usize = 2000;

pub(crate) struct Request {
    /// Its number or, if it has none, its folder.
    pub institution: String,
    pub date: NaiveDate,
    pub text: String,
    /// The warnings of the version that counts have been looked at.
    pub is_review: bool,
    /// Needed only for a review, if both levels have an accepted version.
    pub level: Option<Level>,
    /// The version that the user has seen. The review is refused if another one counts.
    pub version_seen: Option<u32>,
    pub by: Option<String>,
}

pub(crate) struct Noted {
    pub note: Note,
    pub head: Head,
    pub index: IndexUpdate,
}

pub(crate) fn note(request: &Request, settings: &Settings, observer: &dyn Observer) -> Result<Noted, Error> {
    Register::change(&settings.output, observer, |register| {
        let note = draft(request, register.state())?;
        register.ensure_not_stopped(&register.institution(&note.institution))?;
        register.enter(vec![deed_by(request.by.as_deref(), Act::Noted(note.clone()))])?;
        Ok(Noted { note, head: register.head().clone(), index: register.update_index(settings.language) })
    })
}

fn draft(request: &Request, state: &State) -> Result<Note, Error> {
    let Request { institution: named, date, .. } = request;
    let folder = folder_named(named, state);
    let institution = state.institutions.get(&folder);
    let has_filed = institution.is_some_and(|it| !it.on(Some(*date)).is_empty());
    let text = shortened(request.text.trim(), MOST_CHARACTERS);
    if text.trim().is_empty() {
        return Err(ReviewRefusal::EmptyNote.into());
    } else if !has_filed && state.roster.nearest_row(&folder, Level::Group).is_none() {
        return Err(ReviewRefusal::NoCase { number: named.clone(), date: *date }.into());
    }
    let levels = Level::all().filter(|level| request.level.is_none_or(|wanted| wanted == *level));
    let counted = levels.filter_map(|level| institution?.counted(Slot { date: Some(*date), level }));
    let reviewed = match counted.map(|version| version.record.version).collect::<Vec<_>>()[..] {
        _ if !request.is_review => None,
        [] => return Err(ReviewRefusal::NothingToReview(*date).into()),
        [only] if request.version_seen.is_some_and(|seen| seen != only) => {
            return Err(super::DecisionRefusal::NewerVersion(only).into());
        }
        [only] => Some(only),
        _ => return Err(ReviewRefusal::TwoLevels.into()),
    };
    Ok(Note { institution: folder, date: *date, text, reviewed })
}
