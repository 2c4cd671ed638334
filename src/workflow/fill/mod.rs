//! Filling in the workbook from lists of contracts.

mod cover;
mod from_lists;
mod request;
mod writing;

pub(crate) use request::{Filled, Request};

use super::starters::{ensure_is_xlsx, ensure_nothing_is_lost};
use super::{Error, Settings, lists};
use crate::register::Observer;

pub(crate) fn fill(request: &Request, settings: &Settings, observer: &dyn Observer) -> Result<Filled, Error> {
    ensure_is_xlsx(&request.workbook)?;
    lists::ensure_each_is_given_once(request.lists.iter().chain(request.outputs()))?;
    lists::ensure_each_is_given_once(request.from.iter().chain(&request.flows))?;
    request.outputs().try_for_each(|path| ensure_nothing_is_lost(path, request.existing, |_| false))?;
    from_lists::fill(request, settings, observer)
}
