//! Writes a test workbook in Excel's binary format, after [MS-XLSB]. No library writes it.

use super::typed::Typed;
use super::{Book, zipped};

const PLAIN_FONT: usize = 0;
const STRUCK_FONT: usize = 1;
const RAISED_FONT: usize = 2;

fn record(kind: usize, data: &[u8]) -> Vec<u8> {
    let varint = |number: usize| {
        if number < 128 { vec![number as u8] } else { vec![number as u8 | 128, (number >> 7) as u8] }
    };
    [varint(kind), varint(data.len()), data.to_vec()].concat()
}

fn word(number: usize) -> Vec<u8> {
    (number as u32).to_le_bytes().to_vec()
}

fn short(number: usize) -> Vec<u8> {
    (number as u16).to_le_bytes().to_vec()
}

fn text(text: &str) -> Vec<u8> {
    [word(text.encode_utf16().count()), text.encode_utf16().flat_map(u16::to_le_bytes).collect()].concat()
}

/// A list's records between those that begin and end it.
fn list(begin: usize, items: &[Vec<u8>]) -> Vec<u8> {
    [record(begin, &word(items.len())), items.concat(), record(begin + 1, &[])].concat()
}

#[derive(Default)]
struct Shared {
    formats: Vec<Vec<u8>>,
    styles: Vec<Vec<u8>>,
    texts: Vec<Vec<u8>>,
}

impl Shared {
    fn add_style(&mut self, cell: &Typed) -> usize {
        let format = cell.number_format.map_or(0, |code| {
            let id = 164 + self.formats.len();
            self.formats.push(record(44, &[short(id), text(code)].concat()));
            id
        });
        let font = if cell.is_struck { STRUCK_FONT } else { PLAIN_FONT };
        self.styles.push(record(47, &[short(0), short(format), short(font), vec![0; 10]].concat()));
        self.styles.len() - 1
    }

    fn cell(&mut self, column: u16, cell: &Typed) -> Vec<u8> {
        let value = cell.value.split_once('→').map_or(cell.value, |(_, result)| result);
        let (kind, value) = match (cell.superscript, value.parse::<f64>()) {
            (Some(mark), _) => {
                let runs = [word(1), short(value.encode_utf16().count()), short(RAISED_FONT)].concat();
                self.texts.push(record(19, &[vec![1], text(&format!("{value}{mark}")), runs].concat()));
                (7, word(self.texts.len() - 1))
            }
            (None, Ok(number)) => (5, number.to_le_bytes().into()),
            (None, Err(_)) => (6, text(value.trim_start_matches(['@', '\'']))),
        };
        record(kind, &[word(column.into()), word(self.add_style(cell)), value].concat())
    }

    fn parts(&self) -> [(String, Vec<u8>); 2] {
        let font = |flags, script| {
            record(
                43,
                &[short(220), short(flags), short(400), short(script), vec![0; 13], text("Arial")].concat(),
            )
        };
        let styles = [
            list(615, &self.formats),
            list(611, &[font(0, 0), font(8, 0), font(0, 1)]),
            list(617, &self.styles),
        ];
        let texts = [record(159, &word(self.texts.len()).repeat(2)), self.texts.concat(), record(160, &[])];
        [("xl/styles.bin".to_owned(), styles.concat()), ("xl/sharedStrings.bin".to_owned(), texts.concat())]
    }
}

pub fn xlsb(book: &Book) -> Vec<u8> {
    let (mut parts, mut workbook, mut relations) = (Vec::new(), record(0x83, &[]), String::new());
    let mut shared = Shared::default();
    for (index, (name, cells)) in book.sheets.iter().enumerate() {
        workbook.extend(record(
            0x9c,
            &[word(0), word(index + 1), text(&format!("rId{index}")), text(name)].concat(),
        ));
        relations += &format!(
            r#"<Relationship Id="rId{index}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet" Target="worksheets/sheet{index}.bin"/>"#
        );
        let mut sheet = [record(0x81, &[]), record(0x94, &[0; 16]), record(0x91, &[])].concat();
        let mut merges = Vec::new();
        for (&(row, column), typed) in cells {
            let cell = Typed::parse(typed);
            let flags = vec![if cell.hides_row { 0x10 } else { 0 }];
            sheet.extend(record(0x00, &[word(row as usize), vec![0; 7], flags, vec![0; 5]].concat()));
            sheet.extend(shared.cell(column, &cell));
            merges.extend(cell.merge_end(row, column).map(|(last_row, last_column)| {
                record(
                    176,
                    &[row as usize, last_row as usize, column.into(), last_column.into()].map(word).concat(),
                )
            }));
        }
        parts.push((
            format!("xl/worksheets/sheet{index}.bin"),
            [sheet, record(0x92, &[]), list(177, &merges), record(0x82, &[])].concat(),
        ));
    }
    parts.extend(shared.parts());
    parts.push(("xl/workbook.bin".to_owned(), [workbook, record(0x90, &[]), record(0x84, &[])].concat()));
    parts.push((
        "xl/_rels/workbook.bin.rels".to_owned(),
        format!("<Relationships>{relations}</Relationships>").into_bytes(),
    ));
    zipped(parts)
}
