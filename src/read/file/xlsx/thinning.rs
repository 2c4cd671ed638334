//! Takes the repeated rows out of a large sheet's XML, so that only the rest needs parsing.
//!
//! A long list of cash flows is written as the same row over and over, with other numbers. The first such row
//! is left in the sheet as a model, and is read like any other: calamine tells its dates from its numbers, and
//! its styles give its looks. The later ones are kept as their numbers alone. A row with anything else in it,
//! such as a text or a formula, is left where it is.

use std::collections::HashMap;
use std::io::{Read, Write};

use memchr::memmem;

use crate::model::Finding;
use crate::read::file::archive::WholePart;
use crate::read::grid::Repeats;
use crate::read::limits::Limit;

const ROW_END: &[u8] = b"</row>";

const PIECE: usize = 1 << 20;

/// The rest is held in memory, so a sheet with more than this is read as it is.
const MOST_LEFT: usize = 8 << 20;

pub(super) struct Thinned {
    pub repeats: Repeats,
    /// The sheet's XML without the repeats.
    pub rest: Vec<u8>,
}

/// `None` if the sheet is not of the kind. `cell_count` counts the cells that are taken out of all sheets.
pub(super) fn thin(
    mut part: WholePart<impl Read + Send>,
    cell_count: &mut u64,
) -> Result<Option<Thinned>, Finding> {
    let mut thinner = Thinner::default();
    let (mut unread, mut next) = (Vec::new(), Vec::new());
    let mut has_more = true;
    while has_more {
        unread.append(&mut next);
        // One piece is thinned while the next is unpacked.
        let ((), unpacked) =
            rayon::join(|| thinner.take_rows(&mut unread), || part.read_piece(PIECE, &mut next));
        has_more = unpacked?;
        Limit::Cells.check(*cell_count + thinner.repeats.cell_count())?;
        if thinner.rest.len() + unread.len() > MOST_LEFT {
            return Ok(None);
        }
    }
    thinner.leave(&unread);
    // What looks like a row in a comment or an instruction is none.
    let has = |mark: &[u8]| memmem::find(thinner.rest.get(4..).unwrap_or_default(), mark).is_some();
    if thinner.repeats.cell_count() == 0 || has(b"<!") || has(b"<?") {
        return Ok(None);
    }
    *cell_count += thinner.repeats.cell_count();
    Ok(Some(Thinned { repeats: thinner.repeats, rest: thinner.rest }))
}

#[derive(Default)]
struct Thinner {
    repeats: Repeats,
    rest: Vec<u8>,
    /// The first row of each pattern.
    models: HashMap<Vec<u8>, u32>,
    /// The pattern and the model of the latest row of numbers, which the next one mostly shares.
    latest: (Vec<u8>, u32),
    row: NumberRow,
    /// Repeats must come in order.
    rows_passed: u32,
    is_in_data: bool,
    has_just_taken: bool,
}

impl Thinner {
    /// Leaves what follows the last whole row in `xml`.
    fn take_rows(&mut self, xml: &mut Vec<u8>) {
        let mut start = 0;
        for end in memmem::find_iter(xml, ROW_END).map(|at| at + ROW_END.len()) {
            self.read_row(&xml[start..end]);
            start = end;
        }
        xml.drain(..start);
    }

    /// `xml` runs from the end of one row to the end of the next.
    fn read_row(&mut self, xml: &[u8]) {
        let index = self.row.parse(xml).filter(|index| self.is_in_data && *index >= self.rows_passed);
        let Some(index) = index else { return self.leave(xml) };
        if self.row.pattern != self.latest.0 {
            self.latest.0.clone_from(&self.row.pattern);
            self.latest.1 = *self.models.entry(self.row.pattern.clone()).or_insert(index);
        }
        if self.latest.1 == index {
            self.leave(xml);
        } else {
            self.repeats.add(index, self.latest.1, &self.row.numbers);
            self.has_just_taken = true;
        }
        self.rows_passed = index + 1;
    }

    fn leave(&mut self, xml: &[u8]) {
        // A row that states no number follows the one before it, so that one stays, empty.
        if std::mem::take(&mut self.has_just_taken) {
            _ = write!(self.rest, r#"<row r="{}"/>"#, self.rows_passed);
        }
        if let Some(at) = memmem::rfind(xml, b"sheetData>") {
            self.is_in_data = xml[..at].ends_with(b"<");
        }
        self.rest.extend_from_slice(xml);
    }
}

/// A row such as `<row r="7"><c r="A7" s="1"><v>0.25</v></c><c r="B7"/></row>`.
#[derive(Default)]
struct NumberRow {
    /// Its attributes and those of its cells, without the row's number.
    pattern: Vec<u8>,
    numbers: Vec<f64>,
}

impl NumberRow {
    /// Returns the row's index, or `None` if it is written in any other way.
    fn parse(&mut self, xml: &[u8]) -> Option<u32> {
        self.pattern.clear();
        self.numbers.clear();
        let mut xml = Scanner(xml.trim_ascii_start());
        xml.skip(b"<row r=\"")?;
        let digits = xml.take_while(|byte| byte.is_ascii_digit());
        let number = str::from_utf8(digits).ok()?.parse::<u32>().ok()?;
        xml.skip(b"\"")?;
        self.pattern.extend_from_slice(xml.take_while(|byte| byte != b'>'));
        xml.skip(b">")?;
        let mut last_column: &[u8] = &[];
        while xml.skip(b"<c r=\"").is_some() {
            let column = xml.take_while(|byte| byte.is_ascii_uppercase());
            if (column.len(), column) <= (last_column.len(), last_column) {
                return None;
            }
            last_column = column;
            self.pattern.extend_from_slice(column);
            xml.skip(digits)?;
            self.parse_rest_of_cell(&mut xml)?;
        }
        let is_whole = xml.0 == ROW_END && !self.numbers.is_empty();
        number.checked_sub(1).filter(|index| is_whole && u64::from(*index) < Limit::Rows.most())
    }

    fn parse_rest_of_cell(&mut self, xml: &mut Scanner) -> Option<()> {
        xml.skip(b"\"")?;
        if xml.skip(b" s=\"").is_some() {
            self.pattern.extend_from_slice(xml.take_while(|byte| byte.is_ascii_digit()));
            xml.skip(b"\"")?;
        }
        _ = xml.skip(b" t=\"n\"");
        if xml.skip(b"/>").is_some() {
            self.pattern.push(b'/');
            return Some(());
        }
        self.pattern.push(b'>');
        xml.skip(b"><v>")?;
        // calamine reads its numbers with the same crate.
        let (number, length) = fast_float2::parse_partial::<f64, _>(xml.0).ok()?;
        xml.0 = &xml.0[length..];
        self.numbers.push(Some(number).filter(|number| number.is_finite())?);
        xml.skip(b"</v></c>")
    }
}

struct Scanner<'a>(&'a [u8]);

impl<'a> Scanner<'a> {
    #[inline]
    fn skip(&mut self, expected: &[u8]) -> Option<()> {
        self.0 = self.0.strip_prefix(expected)?;
        Some(())
    }

    fn take_while(&mut self, is_wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let taken;
        (taken, self.0) = self.0.split_at(self.0.iter().take_while(|byte| is_wanted(**byte)).count());
        taken
    }
}
