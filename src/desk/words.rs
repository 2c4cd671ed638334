//! Seeing the words that have been taught, and taking one back.

use super::exchange::{Answer, Done, page};
use super::filing;
use super::visit::Visit;
use crate::language::phrase::words as phrase;
use crate::language::printable;
use crate::model::{Taught, Words};
use crate::report::desk::{Notice, words};
use crate::workflow::refile::Cause;
use crate::workflow::{Error, teach};

pub(super) fn show(visit: &Visit) -> Answer {
    page(words::page(&visit.frame(), &teach::taught(&visit.labels_file())?))
}

/// `None` if it has been taken back already.
fn named(visit: &Visit) -> Result<Option<Taught>, Error> {
    let is_named = |word: &Taught| {
        [word.group.trim(), word.key.trim(), word.name.trim()]
            == ["group", "key", "name"].map(|name| visit.field(name))
    };
    Ok(teach::taught(&visit.labels_file())?.into_iter().find(is_named))
}

pub(super) fn ask(visit: &Visit) -> Answer {
    match named(visit)? {
        Some(word) => page(words::confirmation(&visit.frame(), &word)),
        None => show(visit),
    }
}

/// The workbooks whose figures or findings rested on the word are filed again, so that none keeps a wrong figure unseen.
pub(super) fn forget(visit: &Visit) -> Done {
    let Some(word) = named(visit)? else { return Ok(visit.path_to("words")) };
    teach::forget(&visit.labels_file(), &word, &visit.output())?;
    let notice = Notice::Done(Words::saying(phrase::Forgotten { name: &printable(&word.name) }));
    filing::file_again(visit, vec![notice], Cause::Forgotten(vec![word]))
}
