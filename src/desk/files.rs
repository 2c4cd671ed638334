//! The files of the output folder, and no others.

use percent_encoding::percent_decode_str;

use super::exchange::{Answer, Reply};
use super::refusal::Refusal;
use super::visit::Visit;
use crate::disk::{self, Kind};
use crate::language::phrase::desk;
use crate::language::{Phrase, file_name};
use crate::report::desk::address;

pub(super) fn serve(visit: &Visit) -> Answer {
    let encoded = visit.route.strip_prefix("files/").ok_or(Refusal::NotFound)?;
    let relative = percent_decode_str(encoded).decode_utf8().map_err(|_| Refusal::NotFound)?;
    let is_plain =
        |part: &str| !part.is_empty() && !part.starts_with('.') && !part.contains(['\\', ':', '\0']);
    // A kept workbook has an address of its own, which makes sure that it is the one that was filed.
    if !relative.split('/').all(is_plain) || relative.to_lowercase().contains("/inputs/workbook") {
        return Err(Refusal::NotFound);
    }
    // A link in the folder may lead out of it.
    let real = |path| disk::real_path(path).map_err(|_| Refusal::NotFound);
    let (output, named) = (visit.output(), visit.output().join(&*relative));
    let path = real(&named)?;
    if !path.starts_with(real(&output)?) || disk::inspect(&path)?.is_none_or(|facts| facts.kind != Kind::File)
    {
        return Err(Refusal::NotFound);
    }
    let bytes = disk::read(&path)?;
    Ok(if relative.ends_with(".html") {
        Reply::Page(visit.frame().around(&String::from_utf8_lossy(&bytes), &ways_back(&relative), false))
    } else {
        Reply::Download { name: file_name(&path), bytes }
    })
}

fn ways_back(report: &str) -> Vec<(Phrase, String)> {
    match report.split_once('/') {
        Some((folder, _)) if folder.ends_with("publications") => {
            vec![(desk::TO_DESK, "publisher".to_owned())]
        }
        Some((folder, _)) => {
            vec![(desk::TO_DESK, "handler".to_owned()), (desk::TO_INSTITUTION, address::institution(folder))]
        }
        None => vec![(desk::TO_DESK, "handler".to_owned())],
    }
}
