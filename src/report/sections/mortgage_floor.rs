//! The mortgages' IRB risk weight against the floor.

use super::{PAGE_ROWS, Subject, WORKBOOK_ROWS};
use crate::report::document::refer::{self, OWN};
use crate::report::document::{Section, Shown, Table, amount, percent, text};
use crate::rules::Topic;

pub(super) fn section(subject: Subject) -> Option<Section> {
    let (language, floor) = (subject.language, subject.figures.mortgage_floor.as_ref()?);
    let mut table = Table::titled(language, "", &["item", "value"]).in_kronor();
    table.row([text(language.text("column.exposure")), amount(floor.exposure)]);
    table.row([text(language.text("mortgages.risk_weight")), percent(floor.risk_weight, 2)]);
    table.row([text(language.text("mortgages.floor")), percent(floor.floor, 2)]);
    let [exposure, weight, least] = [0, 1, 2].map(|row| refer::at(OWN, row, 1));
    table.total([
        text(language.text("mortgages.extra_rea")),
        amount(floor.extra_rea).formula(format!("{exposure}*MAX(0,{least}-{weight})")),
    ]);

    let mut grades =
        Table::titled(language, "mortgages.grades", &["source", "exposure", "pd", "lgd", "risk_weight"])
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
    grades.note = super::note_if_cut(floor.grades.len(), language);

    let mut section = subject.section("mortgage_floor", "mortgage_floor");
    section.say(language.text(if floor.floor > 0.0 { "mortgages.about" } else { "mortgages.in_pillar_one" }));
    section.add(table);
    subject.flag_unconfirmed(&mut section, Topic::MortgageFloor);
    section.add(grades);
    Some(section)
}
