//! The checksums of what is adopted.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rayon::prelude::*;

use super::versions;
use crate::disk;
use crate::journal::{Act, Deed, Entry};
use crate::register::arrival::checksums_of;
use crate::register::copies::copies;
use crate::register::{Error, Register};

impl Register {
    /// The entry for adopted acts. Their files are read only now, since a mere look at an older folder must be quick.
    pub(in crate::register) fn with_checksums(&self, mut deeds: Vec<Deed>) -> Result<Entry, Error> {
        let root = self.listing()?;
        let folders: BTreeSet<&str> = deeds.iter().filter_map(|deed| deed.act.institution()).collect();
        let lying = folders
            .into_par_iter()
            .map(|folder| Ok((folder.to_owned(), versions::folders(&self.root, &root, folder)?)));
        let lying: BTreeMap<String, _> = lying.collect::<Result<_, Error>>()?;
        deeds.par_iter_mut().try_for_each(|deed| {
            if let Act::Filed(filing) = &mut deed.act
                && let Some(folder) =
                    lying.get(&filing.institution).and_then(|it| it.get(&filing.record.received))
            {
                Arc::make_mut(filing).files = checksums_of(folder, &filing.record)?;
            }
            Ok::<_, Error>(())
        })?;
        let mut entry = Entry { acts: deeds, ..Entry::default() };
        for path in copies(&self.state).into_keys().filter(|path| !self.checksums.contains_key(path)) {
            entry.files.extend(disk::checksum(&self.root.join(&path))?.map(|checksum| (path, checksum)));
        }
        Ok(entry)
    }
}
