//! The output folder's JSON files, each of which states its format.

use std::path::Path;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::Error;
use crate::{FORMAT, disk};

#[derive(Serialize, Deserialize)]
pub(super) struct Format {
    pub format: u32,
}

/// Refuses a file that a later release wrote.
pub(super) fn read_json<T: DeserializeOwned>(path: &Path) -> Result<T, Error> {
    read_json_up_to(FORMAT, path)
}

pub(super) fn read_json_up_to<T: DeserializeOwned>(newest: u32, path: &Path) -> Result<T, Error> {
    let bytes = disk::read(path)?;
    let damaged = |cause| Error::Damaged { path: path.to_owned(), cause };
    let Format { format } = serde_json::from_slice(&bytes).map_err(damaged)?;
    if format > newest {
        return Err(Error::NewerFormat { path: path.to_owned(), format, newest });
    }
    serde_json::from_slice(&bytes).map_err(damaged)
}

pub(super) fn to_json(value: &impl Serialize) -> Result<String, Error> {
    let json = serde_json::to_string_pretty(value).map_err(|error| Error::Output(error.into()))?;
    Ok(json + "\n")
}

pub(crate) fn timestamp() -> String {
    chrono::Utc::now().to_rfc3339_opts(chrono::SecondsFormat::Micros, true)
}
