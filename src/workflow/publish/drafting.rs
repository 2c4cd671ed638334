//! A quarter's publication as it would be now, from the journal and the publisher's files.

use std::collections::{BTreeMap, BTreeSet};

use super::request::Inputs;
use crate::digest::sha256;
use crate::journal::{Institution, Version};
use crate::language::Language;
use crate::model::{Decision, Dossier, Finding, QuarterlyFigures};
use crate::register::{Depth, OddFile, Register, folder_for_number};
use crate::report;
use crate::report::desk::publisher::SincePublished;
use crate::rules::publication::{self, KeptRows, Publication, PublicationRefusal, Sources};
use crate::workflow::{Error, starters};

pub(crate) struct Draft {
    pub publication: Publication,
    /// Of its files and its warnings: all that the publisher has seen.
    pub digest: String,
    pub comparison: SincePublished,
    /// Those that it enters in the journal.
    pub(super) rows: Vec<QuarterlyFigures>,
    pub(super) files: Vec<(String, Vec<u8>)>,
}

/// All that a publication is made from, with the output folder locked.
pub(super) struct Material<'a> {
    inputs: &'a Inputs<'a>,
    register: &'a Register,
    dossiers: BTreeMap<String, Dossier>,
    within_groups: BTreeSet<String>,
    entered: Vec<QuarterlyFigures>,
    /// The kept rows without those that are entered, and with them.
    rows_before: KeptRows,
    rows_after: KeptRows,
}

impl<'a> Material<'a> {
    pub fn gather(inputs: &'a Inputs, register: &'a Register) -> Result<Self, Error> {
        let (quarter, rows_before) = (inputs.request.quarter, register.state().kept_rows());
        // Kept rows are entered anew, so that they stay if the publication that brought them is withdrawn.
        let entered: Vec<QuarterlyFigures> = match &inputs.file {
            Some(file) => file.rows.iter().filter(|row| row.quarter <= quarter).cloned().collect(),
            None => rows_before.of(quarter).into_iter().cloned().collect(),
        };
        let mut rows_after = rows_before.clone();
        rows_after.enter(quarter, &entered);
        Ok(Self {
            inputs,
            register,
            dossiers: register.dossiers()?,
            within_groups: register.state().within_groups(quarter),
            entered,
            rows_before,
            rows_after,
        })
    }

    pub fn sources(&self) -> Sources<'_> {
        Sources {
            rows: &self.rows_after,
            dossiers: &self.dossiers,
            within_groups: &self.within_groups,
            parameters: &self.inputs.parameters,
        }
    }

    pub fn draft(&self) -> Result<Draft, Error> {
        let (Inputs { request, file, choices, .. }, sources) = (self.inputs, self.sources());
        let quarter = request.quarter;
        let in_force: Vec<&Decision> =
            self.rows_after.of(quarter).into_iter().filter_map(|row| sources.decision_for(row)).collect();
        let odd_files = self.odd_files(&in_force)?;
        if self.entered.iter().all(|row| row.quarter != quarter) {
            let lack =
                if file.is_some() { PublicationRefusal::NoRows } else { PublicationRefusal::NoKeptRows };
            return Err(lack(quarter).into());
        }
        let mut publication =
            publication::publish(&sources, quarter, &self.register.state().published(), choices)?;
        publication.is_invented = request.is_among_samples || in_force.iter().any(|it| self.is_on_sample(it));
        let earlier = self.entered.iter().filter(|row| row.quarter < quarter);
        let changed_rows = earlier.filter_map(|row| self.rows_before.about_change(row, &sources.called(row)));
        let about_file = file.iter().flat_map(|file| file.warnings.clone());
        changed_rows
            .chain(about_file)
            .chain(odd_files)
            .for_each(|warning| publication.findings.push(warning));

        let files = report::publication::files(&publication).map_err(Error::Internal)?;
        let warnings =
            publication.findings.sorted().into_iter().map(|finding| finding.one_line(Language::English));
        let seen: String = files.iter().map(|(_, content)| sha256(content)).chain(warnings).collect();
        Ok(Draft {
            digest: sha256(seen.as_bytes()),
            comparison: self.compare(&publication, &files),
            rows: self.entered.clone(),
            publication,
            files,
        })
    }

    fn compare(&self, publication: &Publication, files: &[(String, Vec<u8>)]) -> SincePublished {
        let Some(old) = self.register.state().public_edition(publication.quarter) else {
            return SincePublished::Unpublished;
        };
        let differences = old.shown.differences(&publication.shown(), publication.quarter);
        let has_same_files = files.iter().all(|(name, new)| old.files.get(name) == Some(&sha256(new)));
        if !differences.is_empty() {
            SincePublished::Differs(differences)
        } else if has_same_files && self.rows_before == self.rows_after {
            SincePublished::Same
        } else {
            SincePublished::SameFigures
        }
    }

    fn is_on_sample(&self, decision: &Decision) -> bool {
        let institution = self.register.institution(&folder_for_number(&decision.institution));
        let version = institution.version(Some(decision.reporting_date), decision.version);
        version.is_some_and(|version| starters::is_sample(&version.record.input_sha256))
    }

    /// A warning for each file that differs from the journal. It is an error if the journal may have lost an act.
    fn odd_files(&self, in_force: &[&Decision]) -> Result<Vec<Finding>, Error> {
        let depth = |institution: &Institution, version: &Version| {
            let is_published = institution.decisions_on(version).any(|decision| in_force.contains(&decision));
            if is_published { Depth::EveryFile } else { Depth::Record }
        };
        let mut warnings = Vec::new();
        for (folder, odd) in self.register.inspect_all(depth)? {
            let has_decisions = self.register.institution(&folder).decisions.iter().next().is_some();
            match odd {
                Ok(odd) if has_decisions => warnings.extend(odd.iter().map(OddFile::finding)),
                // One that is yet to be adopted has its own warning, if it has a decision.
                Err(error) if !self.register.state().unadopted.contains(&folder) => return Err(error.into()),
                Ok(_) | Err(_) => {}
            }
        }
        Ok(warnings)
    }
}
