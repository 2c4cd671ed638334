//! From an industry code, or a section's name, to one of FI's sectors. The table is `data/industries.toml`.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use serde::Deserialize;

use super::{Sector, normalised};
use crate::language::built_in;

#[derive(Deserialize)]
struct OfSector {
    divisions: Vec<[u8; 2]>,
    sections: Vec<String>,
}

static TABLE: LazyLock<BTreeMap<Sector, OfSector>> = LazyLock::new(|| {
    let mut table: BTreeMap<Sector, OfSector> = built_in(include_str!("../data/industries.toml"));
    table.values_mut().flat_map(|own| &mut own.sections).for_each(|name| *name = normalised(name));
    table
});

/// A sector that our table has given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Industry {
    pub sector: Sector,
    /// The code's first two digits. `None` for a section's name.
    pub division: Option<u8>,
}

impl Industry {
    pub fn of_division(division: u8) -> Option<Self> {
        let has_it =
            |own: &OfSector| own.divisions.iter().any(|[first, last]| (*first..=*last).contains(&division));
        let (sector, _) = TABLE.iter().find(|(_, own)| has_it(own))?;
        Some(Self { sector: *sector, division: Some(division) })
    }

    pub fn of_section(name: &str) -> Option<Self> {
        let name = normalised(name);
        let (sector, _) = TABLE.iter().find(|(_, own)| own.sections.contains(&name))?;
        Some(Self { sector: *sector, division: None })
    }
}
