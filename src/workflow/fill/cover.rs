//! The fields of the cover that the user sets.

use std::collections::BTreeMap;

use chrono::NaiveDate;

use super::request::Request;
use crate::model::{Field, FieldValue, Labels, Term, Unit};
use crate::read;
use crate::workflow::CoverRefusal;

/// With the date and the unit.
pub(super) fn typed(
    request: &Request,
    date: NaiveDate,
    labels: &Labels,
) -> Result<BTreeMap<Field, FieldValue>, CoverRefusal> {
    let mut cover = BTreeMap::from([
        (Field::ReportingDate, FieldValue::Date(date)),
        (Field::Unit, FieldValue::Text(Unit::Units.label(request.workbook_language).to_owned())),
    ]);
    for (label, typed) in &request.cover {
        let field = labels
            .find(label)
            .filter(|field: &Field| field.is_on_cover() && !field.is_set_by_fill())
            .ok_or_else(|| CoverRefusal::Unknown(label.clone()))?;
        let number = read::typed_amount(typed)
            .or_else(|| read::typed_kronor(typed))
            .filter(|_| field.kind().is_amount());
        if cover
            .insert(field, number.map_or_else(|| FieldValue::Text(typed.clone()), FieldValue::Number))
            .is_some()
        {
            return Err(match field {
                Field::Unit => CoverRefusal::Unit,
                _ => CoverRefusal::Twice(label.clone()),
            });
        }
    }
    Ok(cover)
}
