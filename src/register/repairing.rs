//! Writes anew the files that are gone or changed. What lay there is kept as `NAME.odd`.

use super::arrival::write_version;
use super::comparing::{AtHand, OnFile};
use super::copies::{copies_of, markers_of_publications};
use super::entering::deed;
use super::inspection::{Depth, Oddness};
use super::json_file::to_json;
use super::kept_version::workbook_name;
use super::names::{ODD_ENDING, RECORD_FILE};
use super::places::Places;
use super::staging::Staging;
use super::{Error, Register};
use crate::assessment::Assessment;
use crate::digest::sha256;
use crate::disk;
use crate::journal::{Act, Checksums, Entry, Institution, Version};
use crate::model::History;

/// Stages what a version lacks. `assessment` is of its workbook, and with a `history` also gives its reports.
pub(super) fn put_back(
    staging: &Staging,
    places: &Places,
    version: &Version,
    assessment: &Assessment,
    history: Option<&History>,
) -> Result<Option<Act>, Error> {
    let mut odd: Vec<String> =
        places.odd_files_of(version, Depth::EveryFile)?.into_iter().map(|(name, _)| name).collect();
    let workbook = workbook_name(&version.record.file);
    // An older folder has no checksums until it is adopted, but its records name their workbooks.
    if version.files.is_empty() && matches!(places.kept(version).workbook(), Err(Error::InputDiffers(_))) {
        odd.push(workbook.clone());
    }
    let mut files = Vec::new();
    if let Some(history) = history.filter(|_| odd.iter().any(|name| *name != workbook && name != RECORD_FILE))
    {
        let remade = staging.scratch_folder(&places.link_to(version))?;
        let checksums = write_version(&remade, assessment, history, &version.record)?;
        for name in odd.iter().filter(|name| checksums.contains_key(*name)) {
            files.push((name.clone(), disk::read(&remade.join(name))?));
        }
    } else {
        if odd.iter().any(|name| name == RECORD_FILE) {
            files.push((RECORD_FILE.to_owned(), to_json(&version.record)?.into_bytes()));
        }
        files.extend(
            assessment
                .source
                .bytes
                .clone()
                .filter(|_| odd.contains(&workbook))
                .map(|bytes| (workbook, bytes)),
        );
    }
    stage_files(staging, places, version, files)
}

fn stage_files(
    staging: &Staging,
    places: &Places,
    version: &Version,
    files: Vec<(String, Vec<u8>)>,
) -> Result<Option<Act>, Error> {
    let mut checksums = Checksums::new();
    for (name, content) in files {
        staging.put_file(&format!("{}/{name}", places.link_to(version)), &content)?;
        checksums.insert(name, sha256(&content));
    }
    Ok((!checksums.is_empty()).then(|| Act::PutBack { version: version.key(), files: checksums }))
}

impl Register {
    /// Returns the paths that were written anew or set aside. An institution that is stopped is left alone.
    pub fn repair(&mut self) -> Result<Vec<String>, Error> {
        self.ensure_finished()?;
        let (staging, mut entry, mut paths) = (self.staging(), Entry::default(), Vec::new());
        let mut copies = markers_of_publications(&self.state);
        for (folder, places) in self.all_places()? {
            let (Ok(places), Some(institution)) = (places, self.state.institutions.get(&folder)) else {
                continue;
            };
            for version in &institution.versions {
                if let Some(act) = repair_version(&staging, &places, institution, version)? {
                    if let Act::PutBack { files, .. } = &act {
                        paths.extend(files.keys().map(|name| format!("{}/{name}", places.link_to(version))));
                    }
                    entry.acts.push(deed(act));
                }
            }
            copies.extend(copies_of(institution));
            for marker in places.markers.iter().filter(|path| !copies.contains_key(*path)) {
                staging.relocate(marker.clone(), format!("{marker}.{}.{ODD_ENDING}", self.head.number))?;
                paths.push(marker.clone());
            }
        }
        for odd in self.odd_copies(&copies)?.into_iter().filter(|odd| odd.oddness != Oddness::Unexpected) {
            let Some(copy) = copies.get(&odd.path) else { continue };
            let content = copy.render()?;
            staging.put_file(&odd.path, content.as_bytes())?;
            entry.files.insert(odd.path.clone(), sha256(content.as_bytes()));
            paths.push(odd.path);
        }
        if !paths.is_empty() {
            entry.acts.push(deed(Act::Repaired { paths: paths.clone() }));
            self.enter_staged(&staging, entry)?;
        }
        Ok(paths)
    }
}

/// Its reports are made again only if its kept inputs are whole, and still give its figures.
fn repair_version(
    staging: &Staging,
    places: &Places,
    institution: &Institution,
    version: &Version,
) -> Result<Option<Act>, Error> {
    let odd = places.odd_files_of(version, Depth::EveryFile)?;
    if odd.is_empty() {
        return Ok(None);
    }
    if let Some((assessment, history)) =
        (OnFile { institution, places, at_hand: &AtHand::new() }).as_filed(version)?
        && places.kept(version).has_result_of(&assessment)?
    {
        return put_back(staging, places, version, &assessment, Some(&history));
    }
    let record =
        odd.iter().any(|(name, _)| name == RECORD_FILE).then(|| to_json(&version.record)).transpose()?;
    stage_files(
        staging,
        places,
        version,
        Vec::from_iter(record.map(|json| (RECORD_FILE.to_owned(), json.into_bytes()))),
    )
}
