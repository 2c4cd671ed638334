//! Works out which version each of an institution's arrivals is, or becomes. Nothing is written.

use super::Error;
use super::arrival::Arrival;
use super::earlier::AtHand;
use super::institution::Institution;
use super::version::{Record, Version};
use crate::assessment::Assessment;
use crate::language::Language;
use crate::model::{History, Severity};

#[derive(Clone, Copy)]
pub(crate) struct Policy {
    pub language: Language,
    /// Whether these may be only some of the files that were sent. A file that is unchanged since it was
    /// filed is then no resubmission, and does not displace one that came after it.
    pub may_lack_later_files: bool,
}

/// What is to become of one arrival.
pub(super) struct Planned {
    pub record: Record,
    pub history: History,
    pub is_new: bool,
}

/// An arrival, held against what was on file before any of them.
struct Candidate {
    record: Record,
    /// The version that the file became before, if it has only been left lying since.
    lying_as: Option<Record>,
    is_superseded: bool,
}

fn candidates(stored: &Institution, arrivals: &[&mut Arrival], policy: Policy) -> Vec<Candidate> {
    let is_among_them = |current: &Record| {
        arrivals.iter().any(|other| other.assessment.source.sha256 == current.input_sha256)
    };
    let candidate = |arrival: &&mut Arrival| {
        let mut record = arrival.record(policy.language);
        if !record.accepted && arrival.assessment.submission.cover.level.get().is_none() {
            // Its level may be what could not be read, and it must not pass for a second reporter.
            record.level = stored.versions.last().map_or(record.level, |last| last.record.level);
        }
        let lying_as = stored.filed_from(&record).filter(|_| !arrival.has_just_come);
        let superseding = lying_as.and_then(|old| stored.superseding(old));
        // A user who runs the earlier file alone means to go back to it.
        let is_superseded =
            superseding.is_some_and(|current| policy.may_lack_later_files || is_among_them(current));
        Candidate { lying_as: lying_as.cloned(), is_superseded, record }
    };
    arrivals.iter().map(candidate).collect()
}

/// Adds the new versions to `institution`. `arrivals` are in the order that they should count in, the last one most.
pub(super) fn plan(
    institution: &mut Institution,
    arrivals: &mut [&mut Arrival],
    policy: Policy,
) -> Result<Vec<Planned>, Error> {
    let stored = institution.clone();
    let candidates = candidates(&stored, arrivals, policy);
    let mut plans = Vec::new();
    let mut at_hand = AtHand::new();
    for (position, (candidate, arrival)) in candidates.iter().zip(arrivals).enumerate() {
        let (mut record, assessment) = (candidate.record.clone(), &mut arrival.assessment);
        institution.compare_with_previous_date(record.slot(), assessment, &at_hand)?;
        let known = known_number(institution, &stored, candidate, &candidates[position + 1..], assessment)?;
        record.version = known.unwrap_or_else(|| institution.next_number(record.date));
        let history = institution.history_of(&record, assessment);
        record.warnings = assessment.count(Severity::Warning);
        record.explained = assessment.findings.count_explained();
        let assessment = &*assessment;
        at_hand.insert((record.date, record.version), assessment);
        if known.is_none() {
            // A file that takes its place back from a later one has come anew.
            let lying_as = candidate.lying_as.as_ref().filter(|old| institution.superseding(old).is_none());
            let current = institution.latest_accepted(record.slot()).map(|current| current.record.arrival());
            record.first_filed_as = lying_as.map(Record::arrival).max(lying_as.and(current));
            institution.explain(&mut record, assessment)?;
            let folder = institution.archive_folder(record.date, record.version);
            institution.add(Version { record: record.clone(), folder });
        } else if let Some(current) = stored.latest_accepted(record.slot())
            && current.record.version == record.version
            && record.accepted
        {
            institution.later_warnings.update(current, assessment)?;
        }
        plans.push(Planned { record, history, is_new: known.is_none() });
    }

    let number_of = |version: &Version| (version.record.date, version.record.version);
    for version in stored.versions.iter().filter(|version| version.record.accepted) {
        let slot = version.record.slot();
        let has_new_previous_date =
            institution.before(slot).map(number_of) != stored.before(slot).map(number_of);
        if has_new_previous_date
            && institution.is_current(&version.record)
            && !at_hand.contains_key(&number_of(version))
        {
            institution.compare_again(version, &at_hand)?;
        }
    }
    Ok(plans)
}

/// The number of the version that the candidate is, if it is on file. `later` are filed with it.
fn known_number(
    institution: &Institution,
    stored: &Institution,
    candidate: &Candidate,
    later: &[Candidate],
    assessment: &Assessment,
) -> Result<Option<u32>, Error> {
    let record = &candidate.record;
    if candidate.is_superseded {
        return Ok(candidate.lying_as.as_ref().map(|old| old.version));
    }
    let takes_its_place = |other: &Candidate| {
        other.record.accepted
            && !other.is_superseded
            && other.record.slot() == record.slot()
            && !other.record.has_workbook_of(record)
    };
    let Some(old) = institution.repeated_by(record, assessment, later.iter().any(takes_its_place))? else {
        return Ok(None);
    };
    let must_be_made_again = stored.is_current(&old.record) && !old.has_whole_reports()?;
    Ok((!must_be_made_again).then_some(old.record.version))
}
