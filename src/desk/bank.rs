//! A bank's own estimate of a workbook, with or without further contracts. Nothing is filed.

use std::path::PathBuf;

use super::exchange::{Answer, Done, Question, Reply, page};
use super::filling;
use super::meanings::Lists;
use super::refusal::{Refusal, words_for};
use super::visit::{Note, Visit};
use crate::assessment::Assessment;
use crate::language::file_name;
use crate::language::phrase::{bank as words, desk, remedy};
use crate::model::{Severity, Words};
use crate::register::Unobserved;
use crate::report::desk::bank::{self, Estimate, TriedContracts};
use crate::report::desk::{Notice, address};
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

/// With the market data as it is now, so that rates which are added count at the next look. The notice says why the
/// file for the previous date is left out, if it is.
fn assess(visit: &Visit, upload: &str, with: Vec<PathBuf>) -> Result<(Assessment, Option<Notice>), Refusal> {
    let (upload, settings) = (visit.uploads().get(upload)?, visit.settings()?);
    let workbook = upload.file("workbook")?.ok_or(Refusal::NotFound)?;
    let request = check::Request { previous: upload.file("previous")?, with, report: None };
    match check::one(&workbook, &request, &settings, &Unobserved) {
        Err(error @ (Error::PreviousIsReturn(_) | Error::NoPrevious(_))) => {
            let alone =
                check::one(&workbook, &check::Request { previous: None, ..request }, &settings, &Unobserved)?;
            Ok((alone, Some(Notice::Caution(words_for(&error)))))
        }
        checked => Ok((checked?, None)),
    }
}

fn try_on(visit: &Visit, assessment: &mut Assessment, lists: &[PathBuf]) -> Result<check::Tried, Refusal> {
    if lists.is_empty() {
        return Ok(check::Tried::default());
    }
    Ok(check::try_contracts(assessment, lists, &visit.settings()?)?)
}

pub(super) fn estimate(visit: &Visit) -> Answer {
    let (upload, tried, settings) = (visit.field("upload"), visit.field("tried"), visit.settings()?);
    let (files, mut frame) = (lists_in(visit, tried)?, visit.frame());
    let (mut assessment, notice) = assess(visit, upload, Vec::new())?;
    notice.into_iter().for_each(|notice| frame.tell(notice));
    let of_contracts = try_on(visit, &mut assessment, &files)?;
    let is_refused = of_contracts.findings.has_errors();
    let lists = assessment.date().map(|date| Lists { files: files.clone(), date });
    let lists = lists.filter(|_| is_refused || of_contracts.has_unknown_words);
    let contracts = TriedContracts {
        upload,
        id: tried,
        names: files.iter().map(|list| file_name(&list.with_extension(""))).collect(),
        has_lists: files.iter().any(|file| !Swap::is_kept_in(file)),
        meanings: lists.map(|lists| lists.meanings(visit)).transpose()?,
    };
    if is_refused {
        let faults: Vec<_> = of_contracts.bad_rows.by_fault().collect();
        return page(bank::not_tried(
            &frame,
            &contracts,
            (&of_contracts.findings, &faults),
            visit.refiling(),
        ));
    }
    let previous = visit.uploads().get(upload)?.file("previous")?;
    let without_rates =
        previous.map(|file| check::without_rates(&file, &assessment, &settings)).transpose()?;
    let bytes = assessment.source.bytes.as_deref().unwrap_or_default();
    let filled = filling::named(visit).ok();
    let estimate = Estimate {
        assessment: &assessment,
        excerpts: &read::excerpts(bytes, &settings.assessor()?.labels, &assessment.findings()),
        upload,
        reports: &format!("report/{upload}/{}/", if tried.is_empty() { NOTHING_TRIED } else { tried }),
        tried: contracts,
        floating_rates: &swap::USUAL,
        filled: filled.as_deref().map(|filled| filling::outcome(visit, filled)).transpose()?,
        previous_without_rates: without_rates.flatten().map(|previous| (previous.date, previous.total)),
        refiling: visit.refiling(),
    };
    page(bank::estimate(&frame, &estimate))
}

/// The lists that the address names, on its workbook's reporting date.
fn tried_lists(visit: &Visit) -> Result<Lists, Refusal> {
    let date = assess(visit, visit.field("upload"), Vec::new())?.0.date().ok_or(Refusal::NotFound)?;
    Ok(Lists { files: visit.uploads().get(visit.field("tried"))?.files("with")?, date })
}

pub(super) fn meanings(visit: &Visit) -> Answer {
    tried_lists(visit)?.show(visit)
}

pub(super) fn answer(visit: &Visit) -> Done {
    let note = tried_lists(visit)?.learn(visit)?;
    Ok(visit.with_note(&estimate_with(visit, visit.field("tried")), note))
}

fn estimate_with(visit: &Visit, tried: &str) -> String {
    address::of("estimate", &[("upload", visit.field("upload")), ("tried", tried)])
}

pub(super) fn bad_rows(visit: &Visit) -> Answer {
    let (mut assessment, _) = assess(visit, visit.field("upload"), Vec::new())?;
    let tried = try_on(visit, &mut assessment, &lists_in(visit, visit.field("tried"))?)?;
    let bytes = filling::rendered(&tried.bad_rows, visit.language)?;
    Ok(Reply::Download { name: visit.language.text(words::BAD_ROWS_FILE).to_owned(), bytes })
}

/// The address is `report/<upload>/<tried>/<file>`, so that the report's links to its other files hold.
pub(super) fn report(visit: &Visit) -> Answer {
    let [_, upload, tried, name] = visit.route.split('/').collect::<Vec<_>>()[..] else {
        return Err(Refusal::NotFound);
    };
    if ![SUMMARY, WORKBOOK, POSITIONS, RESULT].contains(&name) {
        return Err(Refusal::NotFound);
    }
    // The file for programs is the command's, which has all the findings in one list.
    let lists = lists_in(visit, tried)?;
    let (with, apart) = if name == RESULT { (lists, Vec::new()) } else { (Vec::new(), lists) };
    let (mut assessment, _) = assess(visit, upload, with)?;
    try_on(visit, &mut assessment, &apart)?;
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
    Ok(visit.path_to(&estimate_with(visit, &visit.receive(&["with"])?.id)))
}

pub(super) fn try_swap(visit: &Visit) -> Done {
    let fields = visit.fields();
    let (mut assessment, _) = assess(visit, visit.field("upload"), Vec::new())?;
    let date = assessment.date().ok_or(Refusal::NotFound)?;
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
    // What keeps it from being tried, such as a lack of rates, is told at its form.
    let mut errors = try_on(visit, &mut assessment, &upload.files("with")?)?.findings.sorted();
    errors.retain(|finding| finding.severity() == Severity::Error);
    if !errors.is_empty() {
        upload.discard();
        return Err(Refusal::because(Words::of(|language| {
            let errors: Vec<String> = errors.iter().map(|error| error.message(language)).collect();
            language.fill(words::NotTried { errors: &errors.join(" ") })
        })));
    }
    let note = Note { typed: Some(visit.typed(None)), ..Note::default() };
    Ok(visit.with_note(&estimate_with(visit, &upload.id), note))
}
