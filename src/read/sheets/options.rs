//! The option survey.

use crate::model::{Answer, Column, Message, Named, OptionAnswer, layout, message};
use crate::read::cells::Reader;
use crate::read::grid::Sheet;
use crate::read::table::{Record, read_rows};

pub(super) fn read(reader: &mut Reader, sheet: &Sheet) -> Vec<OptionAnswer> {
    let mut answers = Vec::new();
    read_rows(reader, sheet, &layout::OPTIONS, |record| {
        if !record.holds_any(&[Column::HasExposure, Column::GrossNominal, Column::NetNominal]) {
            return;
        }
        let option_type = record.required(Column::OptionType, Record::term);
        let has_exposure = record.term::<Answer>(Column::HasExposure).get();
        let gross = record.number(Column::GrossNominal);
        let net = record.number(Column::NetNominal);
        if let Some(amount) = net.get().filter(|amount| *amount > 0.0)
            && let Some(limit) = record.reader.findings.require(&gross, Column::GrossNominal)
            && amount > limit
        {
            let finding = message::ExceedsWhole {
                part: Named(Column::NetNominal),
                amount,
                whole: Named(Column::GrossNominal),
                limit,
            }
            .at(&net.place);
            record.reader.report(finding);
        }
        let place = record.place(Column::OptionType);
        answers.extend(option_type.map(|option_type| OptionAnswer {
            option_type,
            has_exposure,
            gross: gross.get(),
            net: net.get(),
            place,
        }));
    });
    answers
}
