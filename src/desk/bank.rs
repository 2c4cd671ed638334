//! A bank's own estimate of a workbook, with or without further contracts. Nothing is filed.

use std::path::PathBuf;

use super::exchange::{Answer, Done, Question, Reply, page};
use super::filling;
use super::refusal::Refusal;
use super::uploads::Upload;
use super::visit::{Note, Visit};
use crate::assessment::Assessment;
use crate::language::file_name;
use crate::language::phrase::{bank as words, desk, remedy};
use crate::model::{Severity, Words};
use crate::register::Unobserved;
use crate::report::desk::address;
use crate::report::desk::bank::{self, Estimate};
use crate::report::{POSITIONS, RESULT, SUMMARY, WORKBOOK};
use crate::workflow::swap::{self, Swap};
use crate::workflow::{Error, check};
use crate::{disk, read};

/// In the address of a report, in the place of the contracts that are tried.
const NOTHING_TRIED: &str = "-";

pub(super) fn show(visit: &Visit) -> Answer {
    page(bank::page(&visit.frame()))
}

pub(super) fn check(visit: &Visit) -> Done {
    Ok(visit.path_to(&address::of("estimate", &[("upload", &visit.receive(&["workbook"])?.id)])))
}

fn lists_in(visit: &Visit, tried: &str) -> Result<Vec<PathBuf>, Refusal> {
    if ["", NOTHING_TRIED].contains(&tried) {
        Ok(Vec::new())
    } else {
        Ok(visit.uploads().get(tried)?.files("with")?)
    }
}

/// With the market data as it is now, so that rates which are added count at the next look.
fn assess(visit: &Visit, upload: &str, with: Vec<PathBuf>) -> Result<Assessment, Refusal> {
    let upload = visit.uploads().get(upload)?;
    let workbook = upload.file("workbook")?.ok_or(Refusal::NotFound)?;
    let request = check::Request { previous: upload.file("previous")?, with, report: None };
    Ok(check::one(&workbook, &request, &visit.settings()?, &Unobserved)?)
}

pub(super) fn estimate(visit: &Visit) -> Answer {
    let (upload, tried) = (visit.field("upload"), visit.field("tried"));
    let lists = lists_in(visit, tried)?;
    let names: Vec<String> = lists.iter().map(|list| file_name(&list.with_extension(""))).collect();
    let assessment = assess(visit, upload, lists)?;
    let bytes = assessment.source.bytes.as_deref().unwrap_or_default();
    let filled = filling::named(visit).ok();
    let estimate = Estimate {
        assessment: &assessment,
        excerpts: &read::excerpts(bytes, &visit.settings()?.assessor()?.labels, &assessment.findings()),
        upload,
        reports: &format!("report/{upload}/{}/", if tried.is_empty() { NOTHING_TRIED } else { tried }),
        tried: &names,
        floating_rates: &swap::USUAL,
        filled: filled.as_deref().map(filling::outcome),
    };
    page(bank::estimate(&visit.frame(), &estimate))
}

/// The address is `report/<upload>/<tried>/<file>`, so that the report's links to its other files hold.
pub(super) fn report(visit: &Visit) -> Answer {
    let [_, upload, tried, name] = visit.route.split('/').collect::<Vec<_>>()[..] else {
        return Err(Refusal::NotFound);
    };
    if ![SUMMARY, WORKBOOK, POSITIONS, RESULT].contains(&name) {
        return Err(Refusal::NotFound);
    }
    let assessment = assess(visit, upload, lists_in(visit, tried)?)?;
    let folder =
        tempfile::tempdir_in(visit.working_folder()).map_err(|error| Error::Internal(error.into()))?;
    assessment.write_reports(folder.path(), visit.language).map_err(Error::Internal)?;
    disk::inspect(&folder.path().join(name))?.ok_or(Refusal::NotFound)?;
    let bytes = disk::read(&folder.path().join(name))?;
    if name != SUMMARY {
        return Ok(Reply::Download { name: name.to_owned(), bytes });
    }
    let back =
        address::of("estimate", &[("upload", upload), ("tried", tried.trim_start_matches(NOTHING_TRIED))]);
    Ok(Reply::Page(visit.frame().around(&String::from_utf8_lossy(&bytes), &[(desk::TO_DESK, back)], true)))
}

pub(super) fn try_list(visit: &Visit) -> Done {
    tried(visit, visit.receive(&["with"])?)
}

pub(super) fn try_swap(visit: &Visit) -> Done {
    let fields = visit.fields();
    let date = assess(visit, visit.field("upload"), Vec::new())?.date().ok_or(Refusal::NotFound)?;
    let percent = |name, label| Question::new(name, label, remedy::RATE);
    let fixed_percent = fields.required(percent("fixed", words::FIXED), read::typed_rate_percent)?;
    let swap = Swap {
        floating: fields.required(Question::new("index", words::INDEX, remedy::CHOOSE), |chosen| {
            swap::USUAL.into_iter().find(|(_, rate)| *rate == chosen)
        })?,
        pays_fixed: fields.required(Question::new("side", words::SIDE, remedy::CHOOSE), |chosen| {
            ["pay", "receive"].contains(&chosen).then_some(chosen == "pay")
        })?,
        nominal: fields.required(Question::new("nominal", words::NOMINAL, remedy::NOMINAL), |typed| {
            read::typed_amount(typed).and(read::typed_millions(typed)).filter(|nominal| *nominal > 0.0)
        })?,
        maturity: fields.required(Question::new("maturity", words::MATURITY, remedy::MATURITY), |typed| {
            read::typed_date(typed).ok().filter(|maturity| *maturity > date)
        })?,
        fixed_percent,
        floating_percent: fields
            .optional(percent("floating", words::FLOATING), read::typed_rate_percent)?
            .unwrap_or(fixed_percent),
    };
    let upload = visit.uploads().add([])?;
    disk::write(&upload.place_for("with", 0, &swap.file_name(visit.language))?, swap.kept())?;
    tried(visit, upload)
}

/// An error in the contracts is told at their form, since it is no fault of the workbook.
fn tried(visit: &Visit, lists: Upload) -> Done {
    let upload = visit.field("upload");
    let mut errors = assess(visit, upload, lists.files("with")?)?.findings();
    errors.retain(|finding| finding.severity() == Severity::Error);
    if !errors.is_empty() {
        lists.discard();
        return Err(Refusal::because(Words::of(|language| {
            let errors: Vec<String> = errors.iter().map(|error| error.one_line(language)).collect();
            language.fill(words::NotTried { errors: &errors.join(" ") })
        })));
    }
    let note = Note { typed: Some(visit.typed(None)), ..Note::default() };
    Ok(visit.with_note(&address::of("estimate", &[("upload", upload), ("tried", &lists.id)]), note))
}
