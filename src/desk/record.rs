//! Checking the record, repairing it and adopting it.

use super::exchange::{Answer, Done, page};
use super::job::problems_in;
use super::visit::Visit;
use crate::language::phrase::verify as words;
use crate::model::Words;
use crate::register::Unobserved;
use crate::report::acts;
use crate::report::desk::Notice;
use crate::report::desk::record::{self, Checked};
use crate::workflow::record::browse;
use crate::workflow::verify::{self, Request};

pub(super) fn show(visit: &Visit) -> Answer {
    // A journal that cannot be read is the very reason to come here.
    let others = browse(&visit.settings()?, &Unobserved, |index| index.state.other_acts.clone());
    page(record::page(&visit.frame(), &others.unwrap_or_default()))
}

pub(super) fn check(visit: &Visit) -> Answer {
    let verified = verify::verify(&Request::default(), &visit.settings()?, &Unobserved)?;
    let checked = Checked {
        head: &verified.head,
        findings: &verified.findings,
        is_sound: verified.is_sound(),
        is_journal_at_fault: verified.is_journal_at_fault,
    };
    page(record::result(&visit.frame(), &checked))
}

pub(super) fn repair(visit: &Visit) -> Done {
    mend(visit, &Request { is_repair: true, adoption: None })
}

pub(super) fn adopt(visit: &Visit) -> Done {
    mend(visit, &Request { is_repair: false, adoption: Some(visit.field("reason").to_owned()) })
}

fn mend(visit: &Visit, request: &Request) -> Done {
    let verified = verify::verify(request, &visit.settings()?, &Unobserved)?;
    let mut notices = Vec::new();
    if !verified.adopted.is_empty() {
        notices.push(Notice::Done(Words::of(|language| {
            let done: Vec<String> =
                verified.adopted.iter().map(|deed| acts::in_full(&deed.act, language)).collect();
            format!("{}: {}", language.text(words::ADOPTED), done.join(" "))
        })));
    }
    if !verified.repaired.is_empty() {
        let paths = verified.repaired.join(", ");
        notices.push(Notice::Done(Words::of(|language| {
            format!("{}: {paths}.", language.text(words::REPAIRED))
        })));
    }
    notices.extend(verified.index.iter().flat_map(problems_in).map(Notice::Caution));
    Ok(visit.telling("verified", notices))
}
