//! One of a package's CSV files, whose columns are found by their headings.

use crate::language::{Phrase, phrase};
use crate::model::{CellRef, Finding, Localised, Message, Place, Words, message};
use crate::read::list::records::{Records, separators};
use crate::read::text::{CodePage, decode};

pub(super) fn lacks(file: &str, what: &str) -> Finding {
    let problem = Words::of(|language| language.fill(phrase::irrbb::Lacks { file, what }));
    message::ReturnDamaged { problem }.finding()
}

/// A field, which knows where it stands.
pub(super) struct ReturnField<'a> {
    pub text: &'a str,
    file: &'a str,
    at: CellRef,
}

impl ReturnField<'_> {
    pub fn place(&self) -> Place {
        Place::sheet(&self.file.into()).at(self.at)
    }

    pub fn is_not(&self, expected: Phrase) -> Finding {
        let problem = Words::of(|language| {
            language.fill(phrase::irrbb::IsNot {
                value: &self.text.text(language),
                expected: language.text(expected),
            })
        });
        message::ReturnDamaged { problem }.at(&self.place())
    }
}

/// Calls `visit` with each line's fields under `headings`. The first two must be there, and the others are empty if not.
pub(super) fn read<const N: usize>(
    file: &str,
    bytes: &[u8],
    headings: [&str; N],
    mut visit: impl FnMut([ReturnField; N]) -> Result<(), Finding>,
) -> Result<(), Finding> {
    let text = decode(bytes);
    let first_line = text.lines().find(|line| !line.trim().is_empty()).unwrap_or_default();
    let separator = separators("").find(|it| first_line.contains(char::from(*it))).unwrap_or(b',');
    let mut records = Records::new(text.as_bytes(), separator, CodePage::Windows);
    let Ok(Some(first)) = records.next() else { return Ok(()) };
    let positions =
        headings.map(|heading| first.fields().position(|field| field.eq_ignore_ascii_case(heading)));
    if let Some((heading, _)) =
        headings.iter().zip(positions).take(2).find(|(_, position)| position.is_none())
    {
        return Err(lacks(file, heading));
    }
    let width = first.width();
    while let Ok(Some(record)) = records.next() {
        let fields: Vec<&str> = record.fields().collect();
        let field = |position: Option<usize>| ReturnField {
            text: position.and_then(|position| fields.get(position)).unwrap_or(&""),
            file,
            at: CellRef { row: (record.number - 1) as u32, column: position.unwrap_or(0) as u16 },
        };
        if record.has_open_quote(width) || fields.iter().skip(width).any(|field| !field.is_empty()) {
            return Err(
                message::ReturnDamaged { problem: phrase::irrbb::BROKEN_LINE }.at(&field(None).place())
            );
        }
        visit(positions.map(field))?;
    }
    Ok(())
}
