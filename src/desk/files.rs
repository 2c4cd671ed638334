//! The files of the output folder, and no others.

use percent_encoding::percent_decode_str;

use super::exchange::{Answer, Refusal, Reply};
use super::state::Desk;
use crate::disk::{self, Kind};
use crate::language::file_name;

pub(super) fn serve(desk: &Desk, encoded: &str) -> Answer {
    let relative = percent_decode_str(encoded).decode_utf8().map_err(|_| Refusal::NotFound)?;
    let is_plain =
        |part: &str| !part.is_empty() && !part.starts_with('.') && !part.contains(['\\', ':', '\0']);
    if !relative.split('/').all(is_plain) {
        return Err(Refusal::NotFound);
    }
    // A link in the folder may lead out of it.
    let real = |path| disk::real_path(path).map_err(|_| Refusal::NotFound);
    let named = desk.given.output.join(&*relative);
    let path = real(&named)?;
    if !path.starts_with(real(&desk.given.output)?)
        || disk::inspect(&path)?.is_none_or(|facts| facts.kind != Kind::File)
    {
        return Err(Refusal::NotFound);
    }
    let bytes = disk::read(&path)?;
    Ok(if relative.ends_with(".html") {
        Reply::Page(String::from_utf8_lossy(&bytes).into_owned())
    } else {
        Reply::Download { name: file_name(&path), bytes }
    })
}
