//! Filling in the workbook from lists of contracts, or from an IRRBB return.

mod cover;
mod from_folder;
mod from_lists;
mod from_return;
mod request;
mod writing;

pub(crate) use from_folder::{OfReturn, fill_each};
pub(crate) use from_return::is_return;
pub(crate) use request::{Filled, Request};

use super::starters::{ensure_is_xlsx, ensure_nothing_is_lost};
use super::{Error, Settings, lists};
use crate::model::{Message, message};
use crate::register::Observer;

pub(crate) fn fill(request: &Request, settings: &Settings, observer: &dyn Observer) -> Result<Filled, Error> {
    ensure_is_xlsx(&request.workbook)?;
    lists::ensure_each_is_given_once(request.lists.iter().chain(request.outputs()))?;
    lists::ensure_each_is_given_once(request.from.iter().chain(&request.flows))?;
    request.outputs().try_for_each(|path| ensure_nothing_is_lost(path, request.existing, |_| false))?;
    let returns: Vec<bool> =
        request.lists.iter().map(|path| from_return::is_return(path)).collect::<Result<_, _>>()?;
    match &request.lists[..] {
        _ if !returns.contains(&true) => from_lists::fill(request, settings, observer),
        [_] if request.flows.is_some() => Err(Error::NoFlowsInReturn),
        [path] => match from_return::read(path)? {
            Ok(read) => from_return::fill(read, request, &settings.assessor()?),
            Err(finding) => Ok(finding.into()),
        },
        _ => Ok(message::ReturnNotAlone.finding().into()),
    }
}
