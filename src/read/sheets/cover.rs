//! The cover's fields, wherever in the workbook they stand.

use chrono::NaiveDate;

use crate::language::shortened;
use crate::model::{Cover, Entry, Field, Input, Message, Scale, Unit, folded, message};
use crate::read::cells::Reader;
use crate::read::fields::Fields;

const LONGEST_NAME: usize = 200;

/// Also sets the reader's unit.
pub(in crate::read) fn read(reader: &mut Reader, fields: &Fields, default_date: Option<NaiveDate>) -> Cover {
    let unit: Input<Unit> = fields.term(reader, Field::Unit);
    reader.unit = unit.get().map_or(Scale::Units, Unit::scale);

    let mut date =
        fields.read(reader, Field::ReportingDate, |reader, sheet, cell| reader.date(sheet, cell, None));
    if date.is_blank() {
        reader.report(match default_date {
            Some(default) => message::DateFromCommand { date: default }.at(&date.place),
            None => message::NoReportingDate.at(&date.place),
        });
        date.entry = default_date.map_or(Entry::Unreadable, Entry::Given);
    }

    reader.reporting_date = date.get();

    Cover {
        unit,
        name: name(reader, fields),
        number: fields.read(reader, Field::InstitutionNumber, |reader, sheet, cell| {
            reader.text(sheet, cell).map(|number| crate::model::institution_number(&number))
        }),
        date,
        level: fields.term(reader, Field::Level),
        size_class: fields.term(reader, Field::SizeClass),
        total_assets: fields.number(reader, Field::TotalAssets),
        risk_exposure_amount: fields.number(reader, Field::RiskExposureAmount),
        tier_one_capital: fields.number(reader, Field::TierOneCapital),
        deposit_model: fields.term(reader, Field::DepositModel),
        exclude_margins: fields.term(reader, Field::ExcludeMargins),
        non_performing_exposures: fields.number(reader, Field::NonPerformingExposures),
        credit_spread_var: fields.number(reader, Field::CreditSpreadVar),
        basis_var: fields.number(reader, Field::BasisVar),
        joint_var: fields.number(reader, Field::JointVar),
        credit_risk_method: fields.term(reader, Field::CreditRiskMethod),
        credit_risk_capital: fields.number(reader, Field::CreditRiskCapital),
        total_credit_exposure: fields.number(reader, Field::TotalCreditExposure),
        // Banks have long written their own sources under this label, and those say nothing to us.
        source: fields.read(reader, Field::Source, |reader, _, cell| {
            reader.labels.find(&cell.shown()).map_or(Entry::Empty, Entry::Given)
        }),
        other_sheets_from: fields
            .read(reader, Field::OtherSheetsFrom, |reader, sheet, cell| reader.date(sheet, cell, None)),
    }
}

/// Two spellings that differ only in letter case or spacing are one name.
fn name(reader: &mut Reader, fields: &Fields) -> Input<String> {
    let mut first: Option<String> = None;
    fields.read(reader, Field::Institution, |reader, sheet, cell| {
        reader.text(sheet, cell).map(|name| {
            let name = shortened(&name, LONGEST_NAME);
            let first = first.get_or_insert_with(|| name.clone());
            if folded(first) == folded(&name) { first.clone() } else { name }
        })
    })
}
