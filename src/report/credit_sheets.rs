//! Which of the sheets for credit spread and concentration risk a filled workbook has, and what they account for.

use serde_json::{Map, Value, json};

use crate::language::{Language, phrase};
use crate::model::{Accounted, Column, Provided, SheetKind, Term};

/// A sentence each on those that are made, carried over and missing, if there are any.
pub(crate) fn sentences(sheets: &[(SheetKind, Provided)], language: Language) -> Vec<String> {
    use phrase::credit::*;
    let name = |&(kind, provided): &(SheetKind, Provided)| {
        let sheet = kind.label(language);
        match provided {
            Provided::Made | Provided::CarriedOver => sheet.to_owned(),
            Provided::NotMade => language.fill(SeeWarning { sheet }),
            Provided::Missing => language.fill(Needs { sheet, column: column_for(kind).label(language) }),
        }
    };
    let list = |wanted: &[Provided]| {
        let names: Vec<String> = sheets.iter().filter(|(_, own)| wanted.contains(own)).map(name).collect();
        (!names.is_empty()).then(|| names.join(", "))
    };
    let sentences = [
        list(&[Provided::Made]).map(|sheets| language.fill(Made { sheets: &sheets })),
        list(&[Provided::CarriedOver]).map(|sheets| language.fill(CarriedOver { sheets: &sheets })),
        list(&[Provided::NotMade, Provided::Missing])
            .map(|sheets| language.fill(StillMissing { sheets: &sheets })),
    ];
    sentences.into_iter().flatten().collect()
}

fn column_for(sheet: SheetKind) -> Column {
    match sheet {
        SheetKind::NameConcentration => Column::Counterparty,
        SheetKind::SectorConcentration => Column::Sector,
        SheetKind::GeographicConcentration => Column::Country,
        _ => Column::IssuerCategory,
    }
}

pub(crate) fn sheets_as_json(sheets: &[(SheetKind, Provided)]) -> Value {
    let entry =
        |(sheet, provided): &(SheetKind, Provided)| (sheet.key().to_owned(), <&str>::from(provided).into());
    sheets.iter().map(entry).collect::<Map<String, Value>>().into()
}

pub(crate) fn accounts_as_json(accounts: &[Accounted]) -> Value {
    let line = |account: &Accounted| {
        json!({
            "sheet": account.sheet.key(),
            "currency": account.currency.code(),
            "rows": account.rows,
            "listed": account.listed,
            "duplicates": account.duplicates,
            "negative": account.negative,
            "exempt": account.exempt,
            "other_names": account.other_names,
            "in_workbook": account.in_workbook,
        })
    };
    accounts.iter().map(line).collect()
}
