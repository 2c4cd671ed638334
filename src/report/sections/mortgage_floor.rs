//! The mortgages' IRB risk weight against the floor.

use super::subject::{PAGE_ROWS, Subject, WORKBOOK_ROWS};
use crate::language::phrase;
use crate::language::phrase::column;
use crate::report::document::formula::{at, at_least_zero};
use crate::report::document::{Section, Shown, Table, amount, percent, text};

pub(super) fn section(subject: Subject) -> Option<Section> {
    let language = subject.language;
    let floor = subject.figures.mortgage_floor.as_ref()?;
    let mut table = Table::headed(language, &[column::ITEM, column::VALUE]).in_kronor();
    table.row([text(language.text(column::EXPOSURE)), amount(floor.exposure)]);
    table.row([text(language.text(phrase::mortgages::RISK_WEIGHT)), percent(floor.risk_weight, 2)]);
    table.row([text(language.text(phrase::mortgages::FLOOR)), percent(floor.floor, 2)]);
    let [exposure, weight, least] = [0, 1, 2].map(|row| at(row, 1));
    table.total([
        text(language.text(phrase::mortgages::EXTRA_REA)),
        amount(floor.extra_rea).formula(exposure * at_least_zero(least - weight)),
    ]);

    let mut grades = Table::titled(
        language,
        phrase::mortgages::GRADES,
        &[column::SOURCE, column::EXPOSURE, column::PD, column::LGD, column::RISK_WEIGHT],
    )
    .in_kronor();
    for (grade, weight) in floor.grades.iter().take(WORKBOOK_ROWS) {
        grades.row([
            text(&grade.place),
            amount(grade.exposure),
            percent(grade.pd, 3),
            percent(grade.lgd, 1),
            percent(*weight, 2),
        ]);
    }
    if floor.grades.len() > 2 * PAGE_ROWS {
        grades.shown = Shown::InWorkbook;
    }
    grades.note = super::subject::note_if_cut(floor.grades.len(), language);

    let mut section =
        Section::titled(subject.language, phrase::section::MORTGAGE_FLOOR, phrase::sheet::MORTGAGE_FLOOR);
    section.say(language.text(if floor.floor > 0.0 {
        phrase::mortgages::ABOUT
    } else {
        phrase::mortgages::IN_PILLAR_ONE
    }));
    section.add(table);
    section.add(grades);
    Some(section)
}
