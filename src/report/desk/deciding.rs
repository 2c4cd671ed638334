//! A decision as it would be made, and the confirmation that it has been.

use anyhow::Result;

use super::address;
use super::frame::Frame;
use crate::language::phrase::{self, column, deciding, decision, desk};
use crate::model::{Decision, Findings, KnownWarning, Period, Severity};
use crate::report::decision_changes;
use crate::report::decision_sheet::{self, DecisionSheet};
use crate::report::document::{Block, Figure, Form, Section, Table, Tone, status, text};
use crate::report::index::{self, ListedDecision};
use crate::report::sections::findings;

pub(crate) struct DraftPage<'a> {
    pub sheet: DecisionSheet<'a>,
    pub in_force: Option<&'a Decision>,
    /// About the decision, and about the submission.
    pub findings: &'a Findings,
    pub warnings: &'a [KnownWarning],
    /// What the answers are kept under, and the form with them filled in.
    pub answers: &'a str,
    pub form: String,
}

pub(super) fn name_of(frame: &Frame, decision: &Decision) -> String {
    index::name_at_level(
        decision.name.as_ref().unwrap_or(&decision.institution),
        decision.level,
        frame.language,
    )
}

/// Nothing on it can be edited, so what it shows is what is decided.
pub(crate) fn draft(frame: &Frame, draft: &DraftPage) -> Result<String> {
    let (language, new) = (frame.language, draft.sheet.decision);
    let mut opening = Section::new("", "");
    opening.warn(frame.text(deciding::DRAFT_HELP));
    let mut doubts = frame.section(deciding::DOUBTS);
    doubts.add(findings::table(draft.findings.sorted(), language));

    // The sheet has room for only the first of the submission's warnings, and this page lists them all.
    let unwarned = Decision { warnings: Vec::new(), ..new.clone() };
    let sheet = DecisionSheet {
        decision: &unwarned,
        all: draft.sheet.all,
        workbook: None,
        proposed: draft.sheet.proposed,
    };
    let mut decided = decision_sheet::sections(&sheet, language)?;
    if let Some(amounts) = decided.get_mut(1) {
        amounts.title = frame.text(phrase::decision_form::THE_DECISION).to_owned();
    }
    let mut commit = frame.section(deciding::CONFIRM);
    let button = if sheet.proposed.is_some() { phrase::proposal::COMMIT } else { deciding::COMMIT };
    commit.ask(Form::new("decide", frame.text(button)).hidden("answers", draft.answers));
    commit.link([(frame.text(deciding::CHANGE), draft.form.clone())]);

    let mut sections = vec![opening, doubts, changes(frame, draft.in_force, new)];
    sections.extend(decided);
    sections.extend([known_warnings(frame, draft.warnings), commit]);
    let title = language.fill(deciding::DraftTitle { name: &name_of(frame, new) });
    frame.render_with_facts(&title, decision_sheet::facts(new, sheet.proposed, language), sections)
}

pub(super) fn changes(frame: &Frame, old: Option<&Decision>, new: &Decision) -> Section {
    let mut section = frame.section(deciding::WHAT_CHANGES);
    let Some(old) = old else {
        section.say(frame.language.fill(phrase::terminal::NoneInForce { date: &new.effective.to_string() }));
        return section;
    };
    let mut rows = decision_changes::rows_in_millions(old, new, frame.language).into_iter();
    let mut table = Table::new("", rows.next().unwrap_or_default()).in_kronor();
    let mut has_changes = false;
    for row in rows {
        let is_changed = row.last().is_some_and(|mark| !mark.is_empty());
        has_changes |= is_changed;
        table.row(row.into_iter().map(text)).mark_if(is_changed);
    }
    if !has_changes {
        section.warn(frame.language.fill(deciding::NoChange { number: &old.number.to_string() }));
    }
    section.add(table);
    section
}

pub(super) fn known_warnings(frame: &Frame, warnings: &[KnownWarning]) -> Section {
    let (language, mut section) = (frame.language, frame.section(deciding::SUBMISSION_WARNINGS));
    let columns = [column::SEVERITY, column::PLACE, column::MESSAGE, column::CODE, column::EXPLANATION];
    let mut table = Table { is_prose: true, ..Table::headed(language, &columns) };
    for warning in warnings {
        table.row([
            status(Severity::Warning.name(language), Tone::Caution),
            text(warning.place()),
            text(warning.message_in(language)),
            text(&warning.code),
            text(warning.explanation.as_deref().unwrap_or_default()),
        ]);
    }
    section.add(table);
    if warnings.is_empty() {
        section.say(frame.text(phrase::finding::NO_WARNINGS));
    }
    section
}

/// It is read from the record, so it also tells if the decision has been corrected since.
pub(crate) fn confirmation(frame: &Frame, listed: &ListedDecision, folder: &str) -> Result<String> {
    let (language, ListedDecision { decision, period, sheet, .. }) = (frame.language, listed);
    let is_replaced = matches!(period, Period::Replaced(_) | Period::Withdrawn);
    let share = decision.share_of_rea(decision.total()).map(|share| language.percent(share, 2));
    let mut notes =
        vec![format!("{}: {}", frame.text(decision::REQUIREMENT), language.kronor(decision.total()))];
    notes.extend(share.map(|share| language.fill(phrase::summary::ShareShort { share: &share })));
    let until = index::in_force(*period, language).shown(language);
    notes.push(match period {
        Period::Until(_) => format!(
            "{}, {}",
            language.fill(deciding::From { date: &decision.effective.to_string() }),
            until.to_lowercase()
        ),
        _ => format!("{}: {until}", frame.text(phrase::index::IN_FORCE)),
    });
    let mut panel = Section::new("", "");
    panel.blocks.push(Block::Figures(vec![Figure {
        label: String::new(),
        value: language.fill(deciding::Made { number: &decision.number.to_string() }),
        notes,
        tone: Some(if is_replaced { Tone::Muted } else { Tone::Good }),
    }]));

    let mut next = frame.section(desk::WHAT_NEXT);
    let mut links = vec![
        (frame.text(deciding::OPEN_SHEET), address::file(sheet)),
        (frame.text(desk::TO_INSTITUTION), address::institution(folder)),
    ];
    if !is_replaced {
        next.say(frame.text(deciding::NEXT));
        links.push((frame.text(desk::CORRECT), address::correction(decision)));
    }
    next.link(links);
    next.show(frame.next(desk::TO_QUEUE, "handler".to_owned()));
    frame.render_with_facts(
        &name_of(frame, decision),
        decision_sheet::facts(decision, None, language),
        vec![panel, next],
    )
}
