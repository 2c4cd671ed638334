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
    let (mut returns, mut others) = (Vec::new(), Vec::new());
    for path in &request.lists {
        if from_return::is_return(path)? { &mut returns } else { &mut others }.push(path.clone());
    }
    match &returns[..] {
        [] => from_lists::fill(request, settings, observer),
        [_] if request.flows.is_some() => Err(Error::NoFlowsInReturn),
        [path] => match from_return::read(path)? {
            Ok(read) if others.is_empty() => from_return::fill(read, None, request, &settings.assessor()?),
            Ok(read) => {
                let request = Request { lists: others, ..request.clone() };
                let assessor = from_lists::assessor(&request, settings)?;
                let lists = from_lists::beside_return(&request, read.0.date, &assessor, settings, observer)?;
                from_return::fill(read, Some(lists), &request, &assessor)
            }
            Err(finding) => Ok(finding.into()),
        },
        _ => Ok(message::ReturnNotAlone.finding().into()),
    }
}
