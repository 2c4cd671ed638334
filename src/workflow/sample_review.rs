//! A review that is under way among the invented banks, for a newcomer to look at.

use std::path::Path;

use chrono::{Days, NaiveDate};

use super::decide::{self, Request, Step};
use super::{Error, Settings, institutions, note};
use crate::disk;
use crate::language::phrase::sample_review as words;
use crate::model::today;
use crate::register::Unobserved;
use crate::report::plain_workbook;

const LIST: &str = "institutions.csv";
const DATE: NaiveDate = NaiveDate::from_ymd_opt(2025, 12, 31).expect("a date");
const PROPOSED: &str = "91013";
const APPROVED: &str = "91010";
const LATE: &str = "91015";

/// The samples are all accepted, so this adds a workbook that is rejected and one that waits for rates.
pub(crate) fn add_unaccepted(samples: &Path) -> Result<(), Error> {
    for (number, name, date, mortgages) in [
        ("91016", "Felande Banken AB", "2025-12-31", "ca 800"),
        ("91017", "Tidiga Banken AB", "2026-06-30", "800"),
    ] {
        let workbook = plain_workbook::render(&[
            &format!("Institut|{name}"),
            &format!("Institutnummer|{number}"),
            &format!("Rapportdatum|{date}"),
            "Enhet|Miljoner",
            "Nominella belopp|0-1 år|>1 år",
            "Tillgångar",
            &format!("Bolån|200|{mortgages}"),
            "Skulder",
            "Emitterade värdepapper|700|200",
        ]);
        disk::replace(&samples.join(format!("{number}.xlsx")), workbook.map_err(Error::Internal)?)?;
    }
    Ok(())
}

/// `samples` is the folder of samples, which have been filed. The list waives what these banks do not report.
pub(crate) fn begin(samples: &Path, settings: &Settings) -> Result<(), Error> {
    let [first, second] = [words::FIRST, words::SECOND].map(|name| settings.language.text(name).to_owned());
    institutions::enter(&samples.join(LIST), Some(&first), settings, &Unobserved)?;
    let by = |name: &String, step, number| Request {
        step,
        made_by: Some(name.clone()),
        ..Request::new(number, DATE)
    };
    let requests = [
        Request { reply_by: today().checked_add_days(Days::new(21)), ..by(&first, Step::Propose, PROPOSED) },
        by(&first, Step::Propose, APPROVED),
        by(&second, Step::Approve(1), APPROVED),
    ];
    for request in requests {
        decide::decide(request, settings, &Unobserved)?;
    }
    let reminder = note::Request {
        institution: LATE.to_owned(),
        date: DATE,
        text: settings.language.text(words::REMINDED).to_owned(),
        is_review: false,
        level: None,
        version_seen: None,
        by: Some(second),
    };
    note::note(&reminder, settings, &Unobserved).map(drop)
}
