//! Checking the journal and every file, and the two ways to mend what that finds.

use rayon::prelude::*;

use super::{Error, Settings};
use crate::journal::{Deed, Head, Version};
use crate::model::{Finding, Findings, Message, Severity, Words, message};
use crate::register::{self, Depth, IndexUpdate, KeptVersion, Observer, OddFile, Register};
use crate::{PROGRAM, report};

#[derive(Clone, Debug, Default)]
pub(crate) struct Request {
    pub is_repair: bool,
    /// Why the folder is to be adopted as it stands.
    pub adoption: Option<String>,
}

pub(crate) struct Verified {
    pub head: Head,
    /// What adoption entered, and what a repair wrote anew.
    pub adopted: Vec<Deed>,
    pub repaired: Vec<String>,
    pub findings: Findings,
    /// The journal lacks something, so that only a backup or adoption helps.
    pub is_journal_at_fault: bool,
    /// If anything was entered.
    pub index: Option<IndexUpdate>,
}

impl Verified {
    pub fn is_sound(&self) -> bool {
        !self.findings.has_errors() && self.findings.count(Severity::Warning) == 0
    }
}

pub(crate) fn verify(
    request: &Request,
    settings: &Settings,
    observer: &dyn Observer,
) -> Result<Verified, Error> {
    let open = || Register::open_as_it_is(&settings.output, observer);
    let adopted = match request.adoption.as_deref().map(str::trim) {
        Some("") => return Err(Error::AdoptionNeedsReason),
        Some(reason) => open()?.adopt_as_it_stands(&crate::language::printable(reason))?,
        None => Vec::new(),
    };
    let mut register = open()?;
    let lost: Vec<register::Error> = register.lost_entries().collect();
    // What a journal with gaps says may be out of date, so no file is made to agree with it.
    let repaired = if request.is_repair && lost.is_empty() { register.repair()? } else { Vec::new() };
    let has_changed = !adopted.is_empty() || !repaired.is_empty();
    let index = has_changed.then(|| register.update_index(settings.language));

    let mut verified = Verified {
        head: register.head().clone(),
        adopted,
        repaired,
        findings: Findings::default(),
        is_journal_at_fault: false,
        index,
    };
    if lost.is_empty() {
        check_files(&register, &mut verified)?;
    }
    lost.iter().for_each(|error| add_fault(error, &mut verified));
    Ok(verified)
}

fn add_fault(error: &register::Error, verified: &mut Verified) {
    verified.is_journal_at_fault |= error.is_about_the_journal();
    let fault = Words::of(|language| report::acts::sentence(&error.worded(language)));
    verified.findings.push(if error.is_about_the_journal() {
        message::JournalDamaged::of(fault)
    } else {
        message::RecordUnreadable::of(fault)
    });
}

fn check_files(register: &Register, verified: &mut Verified) -> Result<(), Error> {
    let mut odd: Vec<OddFile> = Vec::new();
    let mut decided: Vec<&Version> = Vec::new();
    for (folder, files) in register.inspect_all(|_, _| Depth::EveryFile)? {
        match (files, register.state().institutions.get(&folder)) {
            (Err(error), _) => add_fault(&error, verified),
            (Ok(files), Some(institution)) => {
                odd.extend(files);
                let has_decision = |version: &&Version| {
                    institution
                        .decisions
                        .iter()
                        .any(|it| institution.decided_in(it).is_some_and(|it| it.is(version)))
                };
                decided.extend(institution.versions.iter().filter(has_decision));
                for &number in &institution.lost_decisions {
                    verified.findings.push(message::DecisionLost { number, group: &folder }.finding());
                }
            }
            (Ok(_), None) => {}
        }
    }
    odd.extend(register.odd_publications()?);
    odd.iter().for_each(|odd| verified.findings.push(odd.finding()));
    let assessed: Result<Vec<_>, _> =
        register.all_kept(&decided)?.into_par_iter().map(|kept| if_other_figures(&kept?)).collect();
    assessed?.into_iter().flatten().for_each(|finding| verified.findings.push(finding));
    Ok(())
}

/// A version whose kept inputs are gone or changed has a finding already.
fn if_other_figures(kept: &KeptVersion) -> Result<Option<Finding>, register::Error> {
    let Some(again) = kept.assess_again()? else { return Ok(None) };
    if kept.has_result_of(&again)? {
        return Ok(None);
    }
    let record = &kept.version.record;
    let total = |total: Option<f64>| {
        Words::of(|language| total.map_or("–".to_owned(), |total| language.number(total, 0)))
    };
    let (filed, now) = (total(record.figures.amounts.total()), total(again.total()));
    let version = Words::of(|language| report::acts::version_of(&kept.version.key(), language));
    Ok(Some(if record.program == PROGRAM {
        message::FiguresDiffer { version, filed, now }.finding()
    } else {
        message::FiguresUpgraded { version, filed, now, release: &record.program }.finding()
    }))
}
