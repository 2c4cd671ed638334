//! Splits CSV of any length into lines of fields. The csv crate finds where each ends.

use std::io::{self, Read, Take};

use csv::ByteRecord;

use crate::read::text::CodePage;

/// A longer record is a quote that was never closed, or no CSV at all.
const LONGEST_RECORD: u64 = 1 << 20;

/// The one that a first line such as `sep=;` names, and the usual ones.
pub(in crate::read) fn separators(text: &str) -> impl Iterator<Item = u8> + use<> {
    let named = text.trim_start_matches('"').strip_prefix("sep=").and_then(|rest| rest.bytes().next());
    named.filter(u8::is_ascii_punctuation).into_iter().chain(*b",;\t|")
}

/// One record, which is one line unless a quoted text has line breaks.
pub(in crate::read) struct CsvRecord<'a> {
    /// The line that it begins on.
    pub number: u64,
    pub has_line_end: bool,
    /// All fields without their separators, and where each lies in that.
    text: &'a str,
    fields: &'a ByteRecord,
    separator: u8,
    has_line_breaks: bool,
    is_too_long: bool,
}

impl<'a> CsvRecord<'a> {
    pub fn width(&self) -> usize {
        self.fields.len()
    }

    pub fn fields(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        self.as_written().map(unwrapped)
    }

    fn as_written(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let (text, fields) = (self.text, self.fields);
        (0..fields.len())
            .map(move |index| fields.range(index).and_then(|range| text.get(range)).unwrap_or("\u{fffd}"))
    }

    /// Whether a stray quote has made one field of what follows it, in a file whose lines have `width` fields.
    pub fn has_open_quote(&self, width: usize) -> bool {
        let holds_fields = |field: &str| {
            let separators = field.bytes().filter(|byte| *byte == self.separator).count();
            field.contains('\n') && separators > 0 && (separators + 1 >= width || self.width() < width)
        };
        self.is_too_long || self.has_line_breaks && self.as_written().any(holds_fields)
    }
}

/// Without spaces, loose quotes, the `="…"` that keeps Excel from changing a text, and the marks that joined files leave.
#[inline]
fn unwrapped(field: &str) -> &str {
    let is_plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_alphanumeric);
    if is_plain(field.as_bytes().first()) && is_plain(field.as_bytes().last()) {
        field
    } else {
        trimmed(field)
    }
}

fn trimmed(field: &str) -> &str {
    let field = field.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}' || c == '\u{1a}');
    field.strip_prefix("=\"").unwrap_or(field).trim_matches('"').trim()
}

pub(in crate::read) struct Records<R> {
    reader: csv::Reader<Take<LineEnds<R>>>,
    separator: u8,
    /// For the records that are not UTF-8.
    code_page: CodePage,
    fields: ByteRecord,
    decoded: ByteRecord,
}

impl<R: Read> Records<R> {
    pub fn new(source: R, separator: u8, code_page: CodePage) -> Self {
        let source = LineEnds { source, bytes_given: 0, last_byte: b'\n' }.take(LONGEST_RECORD);
        let mut builder = csv::ReaderBuilder::new();
        builder.delimiter(separator).has_headers(false).flexible(true).buffer_capacity(1 << 16);
        Self {
            reader: builder.from_reader(source),
            separator,
            code_page,
            fields: ByteRecord::new(),
            decoded: ByteRecord::new(),
        }
    }

    pub fn bytes_read(&self) -> u64 {
        self.reader.position().byte()
    }

    pub fn next(&mut self) -> io::Result<Option<CsvRecord<'_>>> {
        let earliest_line = self.reader.position().line();
        self.reader.get_mut().set_limit(LONGEST_RECORD);
        if !self.reader.read_byte_record(&mut self.fields)? {
            return Ok(None);
        }
        let source = self.reader.get_ref().get_ref();
        let has_line_end =
            self.bytes_read() < source.bytes_given || matches!(source.last_byte, b'\n' | b'\r');
        // Empty lines before the record have been passed over, so its line is counted from its end.
        let is_one_line = has_line_end && self.reader.position().line() == earliest_line + 1;
        let line_breaks =
            if is_one_line { 0 } else { memchr::memchr_iter(b'\n', self.fields.as_slice()).count() as u64 };
        let number = self.reader.position().line().saturating_sub(line_breaks + u64::from(has_line_end));
        let (text, fields) = match std::str::from_utf8(self.fields.as_slice()) {
            Ok(text) => (text, &self.fields),
            Err(_) => {
                self.decoded.clear();
                self.fields
                    .iter()
                    .for_each(|field| self.decoded.push_field(self.code_page.decode(field).as_bytes()));
                (std::str::from_utf8(self.decoded.as_slice()).unwrap_or_default(), &self.decoded)
            }
        };
        Ok(Some(CsvRecord {
            number: number.max(earliest_line),
            has_line_end,
            text,
            fields,
            separator: self.separator,
            has_line_breaks: line_breaks > 0,
            is_too_long: self.reader.get_ref().limit() == 0,
        }))
    }
}

/// Ends every line with `\n`, which is what the csv crate counts lines by.
struct LineEnds<R> {
    source: R,
    bytes_given: u64,
    /// As the source had it.
    last_byte: u8,
}

impl<R: Read> Read for LineEnds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.source.read(buffer)?;
            let mut rest = usize::from(count > 0 && self.last_byte == b'\r' && buffer[0] == b'\n')..count;
            self.last_byte = buffer[..count].last().copied().unwrap_or(self.last_byte);
            let mut kept = 0;
            while let Some(length) = memchr::memchr(b'\r', &buffer[rest.clone()]) {
                let end = rest.start + length;
                let is_pair = buffer[end..count].starts_with(b"\r\n");
                buffer.copy_within(rest.start..end, kept);
                buffer[kept + length] = b'\n';
                kept += length + 1;
                rest.start = end + 1 + usize::from(is_pair);
            }
            buffer.copy_within(rest.clone(), kept);
            kept += rest.len();
            self.bytes_given += kept as u64;
            // Giving nothing would say that the file has ended.
            if kept > 0 || count == 0 {
                return Ok(kept);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_end_may_be_split_between_two_reads() {
        let source = b"a\r".chain(&b"\n"[..]).chain(&b"b\r\rc\r\n"[..]);
        let text = io::read_to_string(LineEnds { source, bytes_given: 0, last_byte: b'\n' }).unwrap();
        assert_eq!(text, "a\nb\n\nc\n");
    }

    #[test]
    fn lines_are_counted_whatever_ends_them() {
        for end in ["\n", "\r\n", "\r"] {
            let text = ["a;b;c", "", "=\"01\";\"x", "y\";24\" skärm", "", "", "NULL;e;f"].join(end);
            let (mut records, mut lines) =
                (Records::new(text.as_bytes(), b';', CodePage::Windows), Vec::new());
            while let Some(record) = records.next().unwrap() {
                assert!(!record.has_open_quote(3));
                lines.push((record.number, record.fields().collect::<Vec<_>>().join("|")));
            }
            assert_eq!(
                lines,
                [(1, "a|b|c".into()), (3, "01|x\ny|24\" skärm".into()), (7, "NULL|e|f".into())]
            );
        }
    }
}
