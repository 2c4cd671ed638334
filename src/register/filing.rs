//! Files a batch of workbooks as one entry, each as a new version unless it is on file already.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use rayon::prelude::*;

use super::arrival::{Arrival, outcome_of, write_version};
use super::comparing::{AtHand, OnFile, change_of_warnings, warnings_of};
use super::entering::deed;
use super::kept_version::KeptVersion;
use super::places::Places;
use super::repairing::put_back;
use super::staging::Staging;
use super::{Error, Observer, Register, names};
use crate::assessment::Assessment;
use crate::disk::Listing;
use crate::journal::{
    Act, Candidate, Coming, Delivery, Entry, Fate, Filing, Institution, Rival, Version, VersionKey,
};
use crate::model::{History, Level, Message, Severity, message};

/// What filing a workbook did to the record.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Outcome {
    NewVersion,
    OnFileAlready,
    /// Its versions have been taken back, so it was not filed.
    Withdrawn,
}

pub(crate) struct Filed {
    pub kept: KeptVersion,
    pub outcome: Outcome,
    pub is_current: bool,
    /// The arrival's [`Arrival::outcome`].
    pub digest: String,
}

/// What the institutions of a batch share.
struct Batch<'a> {
    register: &'a Register,
    root: Listing,
    staging: Staging,
    delivery: &'a Delivery,
    /// The versions that may have hidden their number, date or level, by their workbooks' checksums.
    unaccepted: HashMap<&'a str, &'a Version>,
}

/// One institution's part of a batch, as far as it has come.
struct Work<'a> {
    batch: &'a Batch<'a>,
    institution: Institution,
    places: Places,
    next_place: usize,
    acts: Vec<Act>,
}

/// The version that an arrival is or became, and the history for its reports if they are yet to be written.
struct Placed {
    key: VersionKey,
    outcome: Outcome,
    history: History,
}

/// One institution's acts, and where each of its workbooks was placed.
type ActsAndPlaces = (Vec<Act>, Vec<(Placed, String)>);

impl Register {
    /// Institutions are done in parallel. Of two files for one reporter and date, the one that is known to have
    /// come later counts, or else the one that was written later. The results are in the order of the arrivals.
    pub fn file(
        &mut self,
        arrivals: &mut [Arrival],
        delivery: &Delivery,
        observer: &dyn Observer,
    ) -> Result<Vec<Result<Filed, Arc<Error>>>, Error> {
        let own_findings: Vec<_> =
            arrivals.iter().map(|arrival| arrival.assessment.findings.clone()).collect();
        let filed = self.try_to_file(arrivals, delivery, observer);
        if filed.is_err() {
            // They may be tried again, and then against another record.
            for (arrival, findings) in arrivals.iter_mut().zip(own_findings) {
                arrival.assessment.findings = findings;
            }
        }
        filed
    }

    fn try_to_file(
        &mut self,
        arrivals: &mut [Arrival],
        delivery: &Delivery,
        observer: &dyn Observer,
    ) -> Result<Vec<Result<Filed, Arc<Error>>>, Error> {
        let mut by_folder: BTreeMap<String, Vec<(usize, &mut Arrival)>> = BTreeMap::new();
        for (index, arrival) in arrivals.iter_mut().enumerate() {
            by_folder.entry(arrival.folder_name()).or_default().push((index, arrival));
        }
        let versions = self.state.institutions.values().flat_map(|institution| &institution.versions);
        let unaccepted = versions.filter(|it| !it.record.accepted && !it.is_reread);
        let batch = Batch {
            register: self,
            root: self.listing()?,
            staging: self.staging(),
            delivery,
            unaccepted: unaccepted.map(|version| (version.record.input_sha256.as_str(), version)).collect(),
        };
        let file_folder = |(folder, mut numbered): (String, Vec<(usize, &mut Arrival)>)| {
            numbered.sort_by_key(|(index, it)| {
                (it.assessment.date(), it.coming == Coming::Sent, it.modified, *index)
            });
            let (indices, mut arrivals): (Vec<usize>, Vec<&mut Arrival>) = numbered.into_iter().unzip();
            let staged = batch.stage(&folder, &mut arrivals);
            indices.iter().for_each(|_| observer.step());
            (folder, indices, staged)
        };
        let staged: Vec<_> = by_folder.into_par_iter().map(file_folder).collect();

        let acts = staged.iter().flat_map(|(.., staged)| staged).flat_map(|(acts, _)| acts.iter().cloned());
        let (entry, staging) = (Entry { acts: acts.map(deed).collect(), ..Entry::default() }, batch.staging);
        if !entry.acts.is_empty() {
            self.enter_staged(&staging, entry)?;
        } else {
            staging.discard();
            // What looked like trouble may be another machine's work.
            if staged.iter().any(|(.., staged)| staged.is_err()) && self.is_overtaken() {
                return Err(Error::Overtaken);
            }
        }
        let root = self.listing().unwrap_or_default();
        let outcomes = staged.into_par_iter().flat_map(|(folder, indices, staged)| {
            let filed: Vec<Result<Filed, Arc<Error>>> = match staged.map_err(Arc::new) {
                Ok((_, placed)) => self.outcomes(&root, &folder, placed),
                Err(error) => indices.iter().map(|_| Err(error.clone())).collect(),
            };
            indices.into_iter().zip(filed).collect::<Vec<_>>()
        });
        let mut outcomes: Vec<_> = outcomes.collect();
        outcomes.sort_by_key(|(index, _)| *index);
        Ok(outcomes.into_iter().map(|(_, filed)| filed).collect())
    }

    fn outcomes(
        &self,
        root: &Listing,
        folder: &str,
        placed: Vec<(Placed, String)>,
    ) -> Vec<Result<Filed, Arc<Error>>> {
        let institution = self.institution(folder);
        // A version is filed wherever it lies. The update of the index tries again, and reports a failure.
        let mut places = self
            .places(root, &institution)
            .unwrap_or_else(|_| Places::as_they_should_be(&self.root, &institution));
        if self.unentered.is_empty() && self.unfinished.is_empty() {
            places.settle(&institution);
        }
        let filed = |(Placed { key, outcome, .. }, digest)| {
            let version = self.state.version(&key).ok_or_else(|| Arc::new(Error::Overtaken))?;
            let is_current = self.institution(&key.institution).is_current(version);
            Ok(Filed { kept: places.kept(version), outcome, is_current, digest })
        };
        placed.into_iter().map(filed).collect()
    }
}

impl Batch<'_> {
    /// `arrivals` are in the order that they should count in, the last one most.
    fn stage(&self, folder: &str, arrivals: &mut [&mut Arrival]) -> Result<ActsAndPlaces, Error> {
        let before = self.register.institution(folder);
        let mut work = Work {
            batch: self,
            places: self.register.places(&self.root, &before)?,
            institution: before.clone().into_owned(),
            next_place: self.register.state.next_place,
            acts: Vec::new(),
        };
        let filings: Vec<(Filing, Coming)> =
            arrivals.iter().map(|it| (with_likely_level(it, &before), it.coming)).collect();
        let candidates: Vec<Candidate> = filings
            .iter()
            .map(|(filing, coming)| Candidate { record: &filing.record, coming: *coming })
            .collect();
        let (mut all_placed, mut at_hand, mut assessments) = (Vec::new(), AtHand::new(), Vec::new());
        for (position, arrival) in arrivals.iter_mut().enumerate() {
            let (filing, assessment) = (filings[position].0.clone(), &mut arrival.assessment);
            let (placed, is_as_filed) = work.take(filing, &candidates[position..], assessment, &at_hand)?;
            let assessment = &*assessment;
            if is_as_filed {
                at_hand.insert((placed.key.date, placed.key.number), assessment);
            }
            assessments.push((assessment, is_as_filed));
            all_placed.push(placed);
        }
        let on_file = OnFile { institution: &work.institution, places: &work.places, at_hand: &at_hand };
        let changed_warnings = on_file.compare_again_since(&before)?;
        work.acts.extend(changed_warnings);
        // Files are staged last, so that none of an institution's is moved in unless all are written.
        let staging = self.staging.part();
        for (placed, (assessment, is_as_filed)) in all_placed.iter().zip(assessments) {
            work.stage_files(&staging, &before, placed, assessment, is_as_filed)?;
        }
        self.staging.take_in(staging);
        let digests = filings.iter().map(|(filing, _)| outcome_of(filing));
        Ok((work.acts, all_placed.into_iter().zip(digests).collect()))
    }
}

/// A workbook whose level cannot be read is rejected, and should not make a second reporter of a solo bank.
/// An empty level is the group's.
fn with_likely_level(arrival: &Arrival, institution: &Institution) -> Filing {
    let (mut filing, stated) = (arrival.filing(), &arrival.assessment.submission.cover.level);
    let is_unreadable = !stated.is_blank() && stated.get().is_none();
    let mut levels = institution.standing().map(|version| version.record.level).peekable();
    if is_unreadable && levels.peek().is_some() && levels.all(|level| level == Level::Solo) {
        filing.record.level = Level::Solo;
    }
    filing
}

impl Work<'_> {
    /// The first of `candidates` is the arrival itself. Also returns whether the assessment is the version's own.
    fn take(
        &mut self,
        mut new: Filing,
        candidates: &[Candidate],
        assessment: &mut Assessment,
        at_hand: &AtHand,
    ) -> Result<(Placed, bool), Error> {
        let (candidate, later) = (candidates[0], &candidates[1..]);
        let elsewhere = self.hidden_twin(candidate).cloned();
        let old = match self.institution.fate_of(candidate, later, self.batch.delivery) {
            Fate::Withdrawn(old) => return Ok((withdrawn(old, assessment), false)),
            Fate::Superseded(old) => {
                let is_as_filed = self.places.kept(old).is_repeated_by(&new, assessment)?;
                return Ok((self.repeat(old.key(), assessment, at_hand, is_as_filed)?, is_as_filed));
            }
            Fate::Known { old, is_sent_again } => {
                let old = if is_sent_again { self.send_again(old.clone()) } else { old.clone() };
                if self.places.kept(&old).is_repeated_by(&new, assessment)? {
                    return Ok((self.repeat(old.key(), assessment, at_hand, true)?, true));
                } else if candidate.coming == Coming::Lying && self.was_read_so(&new, assessment)? {
                    return Ok((self.repeat(old.key(), assessment, at_hand, false)?, false));
                }
                new.record.first_filed_as = old.record.first_filed_as.or(Some(old.record.version));
                new.rival = old.rival.clone();
                Some(old)
            }
            Fate::Arrives => match elsewhere {
                Some(old) if old.withdrawn.is_some() => return Ok((withdrawn(&old, assessment), false)),
                Some(old) => Some(old),
                None => {
                    new.rival = self.rival_of(candidate, later);
                    None
                }
            },
        };
        Ok((self.add(new, old.as_ref(), assessment, at_hand)?, true))
    }

    /// The version that the same file became when it could not be read well enough to tell whose it is.
    fn hidden_twin(&self, Candidate { record, coming }: Candidate) -> Option<&Version> {
        let old = *self.batch.unaccepted.get(record.input_sha256.as_str())?;
        let is_elsewhere = (&old.institution, old.record.slot()) != (&self.institution.folder, record.slot());
        let is_same_file = old.record.source == record.source && old.record.has_file_of(record);
        (is_elsewhere && is_same_file && coming != Coming::Sent).then_some(old)
    }

    /// A file that has only been left lying must not undo a reading that has since been corrected or withdrawn.
    fn was_read_so(&self, new: &Filing, assessment: &Assessment) -> Result<bool, Error> {
        for old in
            self.institution.on(new.record.date).iter().filter(|it| it.record.has_workbook_of(&new.record))
        {
            if self.places.kept(old).is_repeated_by(new, assessment)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn rival_of(&self, new: Candidate, later: &[Candidate]) -> Option<Rival> {
        let delivery = self.batch.delivery;
        let follower = self.institution.follower(new, later, delivery).map(|other| (other.record, true));
        let displaced = self.institution.counted(new.record.slot()).filter(|old| delivery.has_brought(old));
        let mut others = follower.into_iter().chain(displaced.map(|old| (&old.record, false)));
        let (other, counts) = others.next().filter(|_| new.record.accepted)?;
        let rival = Rival { file: other.file.clone(), sha256: other.input_sha256.clone(), counts };
        (!other.figures.agrees_with(&new.record.figures)).then_some(rival)
    }

    fn take_place(&mut self) -> usize {
        self.next_place += 1;
        self.next_place - 1
    }

    fn send_again(&mut self, mut version: Version) -> Version {
        version.place = self.take_place();
        self.acts.push(Act::SentAgain(version.key()));
        self.institution.add(version.clone());
        version
    }

    fn repeat(
        &mut self,
        key: VersionKey,
        assessment: &mut Assessment,
        at_hand: &AtHand,
        is_as_filed: bool,
    ) -> Result<Placed, Error> {
        let mut history = History::default();
        if let Some(version) = self.institution.version(key.date, key.number) {
            history = OnFile { institution: &self.institution, places: &self.places, at_hand }
                .compare(version, assessment)?;
            let is_new_too =
                self.acts.iter().any(|act| matches!(act, Act::Filed(filing) if filing.key() == key));
            if is_as_filed && !is_new_too && version.record.accepted && self.institution.is_current(version) {
                self.acts.extend(change_of_warnings(version, assessment));
            }
        }
        Ok(Placed { key, outcome: Outcome::OnFileAlready, history })
    }

    /// `old` is the version that it is another reading of.
    fn add(
        &mut self,
        mut new: Filing,
        old: Option<&Version>,
        assessment: &mut Assessment,
        at_hand: &AtHand,
    ) -> Result<Placed, Error> {
        let slot = new.record.slot();
        (new.record.version, new.rereads) =
            (self.institution.next_version(slot.date), old.map(|old| old.key()));
        let follows = old.filter(|old| old.institution == new.institution && old.record.slot() == slot);
        if let Some(follows) = follows.or(self.institution.last(slot)) {
            self.places.kept(follows).explain(&mut new, assessment)?;
        }
        let twin = self.institution.on(slot.date).iter().rfind(|it| it.record.has_workbook_of(&new.record));
        if let Some(twin) = twin.filter(|twin| old.is_none() && twin.withdrawn.is_some()) {
            assessment.add_finding(
                message::WithdrawnBefore { version: twin.record.version }.finding().citing_earlier_filing(),
            );
        }
        let own_place = self.take_place();
        let mut version = Version::new(Arc::new(new), old.map_or(own_place, |old| old.place));
        let history = OnFile { institution: &self.institution, places: &self.places, at_hand }
            .compare(&version, assessment)?;
        let filing = Arc::make_mut(&mut version.filing);
        filing.warnings = warnings_of(assessment, filing.record.language);
        filing.record.warnings = assessment.count(Severity::Warning);
        filing.record.explained = assessment.findings.count_explained();
        let key = version.key();
        self.acts.push(Act::Filed(version.filing.clone()));
        self.institution.add(version);
        Ok(Placed { key, outcome: Outcome::NewVersion, history })
    }

    /// Writes a new version's files, and puts back what is gone from the versions that have this workbook.
    fn stage_files(
        &mut self,
        staging: &Staging,
        before: &Institution,
        placed: &Placed,
        assessment: &Assessment,
        is_as_filed: bool,
    ) -> Result<(), Error> {
        for act in &mut self.acts {
            if let Act::Filed(filing) = act
                && placed.outcome == Outcome::NewVersion
                && filing.key() == placed.key
            {
                let write = |folder: &_| write_version(folder, assessment, &placed.history, &filing.record);
                let files = staging.put_folder(&names::archived_version(&placed.key), write)?;
                Arc::make_mut(filing).files = files;
            }
        }
        for version in before
            .on(assessment.date())
            .iter()
            .filter(|it| it.record.input_sha256 == assessment.source.sha256)
        {
            let is_done = self
                .acts
                .iter()
                .any(|act| matches!(act, Act::PutBack { version: key, .. } if *key == version.key()));
            let history = (is_as_filed && version.key() == placed.key).then_some(&placed.history);
            if !is_done {
                self.acts.extend(put_back(staging, &self.places, version, assessment, history)?);
            }
        }
        Ok(())
    }
}

fn withdrawn(old: &Version, assessment: &mut Assessment) -> Placed {
    let day = old.withdrawn.as_ref().map_or("", |withdrawn| withdrawn.day());
    assessment.add_finding(message::Withdrawn { version: old.record.version, day }.finding());
    Placed { key: old.key(), outcome: Outcome::Withdrawn, history: History::default() }
}
