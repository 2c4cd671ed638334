//! Cuts a text file into pieces of whole lines, which can be read on their own.

use std::io::{self, Read};

use encoding_rs::{Decoder, Encoding, UTF_8, WINDOWS_1252};

use crate::read::text::encoding_of;

/// The cuts do not depend on the machine, so neither do the sums' last digits.
pub(crate) const PIECE_BYTES: u64 = 2 << 20;

pub(crate) struct Piece {
    pub(super) first_line: u64,
    /// UTF-8 or Windows-1252. A file may show which only far from its start.
    bytes: Vec<u8>,
}

impl Piece {
    /// With `\n` between the lines.
    pub(super) fn text(&self) -> String {
        let encoding = if std::str::from_utf8(&self.bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
        let text = encoding.decode(&self.bytes).0;
        if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.into_owned() }
    }
}

pub(crate) struct Pieces<R> {
    source: R,
    /// For a file in UTF-16.
    decoder: Option<Decoder>,
    /// What has been read of the next piece.
    rest: Vec<u8>,
    next_line: u64,
    has_ended: bool,
}

impl<R: Read> Pieces<R> {
    /// `start` is what has been read from `source` already.
    pub(super) fn new(start: Vec<u8>, source: R) -> Self {
        let encoding =
            Encoding::for_bom(&start).map_or_else(|| encoding_of(&start), |(encoding, _)| encoding);
        let decoder = (!encoding.is_ascii_compatible()).then(|| encoding.new_decoder());
        let mut pieces = Self { source, decoder, rest: Vec::new(), next_line: 1, has_ended: false };
        pieces.take_in(&start);
        pieces
    }

    fn take_in(&mut self, bytes: &[u8]) {
        match &mut self.decoder {
            Some(decoder) => {
                let mut text = String::with_capacity(2 * bytes.len() + 16);
                _ = decoder.decode_to_string(bytes, &mut text, false);
                self.rest.extend(text.into_bytes());
            }
            None => self.rest.extend(bytes),
        }
    }

    pub fn next_piece(&mut self) -> io::Result<Option<Piece>> {
        let mut bytes = Vec::with_capacity(PIECE_BYTES as usize);
        if !self.has_ended {
            self.has_ended =
                (self.source.by_ref().take(PIECE_BYTES).read_to_end(&mut bytes)? as u64) < PIECE_BYTES;
            self.take_in(&bytes);
        }
        let line_end = if memchr::memchr(b'\n', &self.rest).is_some() { b'\n' } else { b'\r' };
        let length = if self.has_ended { self.rest.len() } else { last_cut(&self.rest, line_end) };
        let rest = self.rest.split_off(length);
        let piece = Piece { first_line: self.next_line, bytes: std::mem::replace(&mut self.rest, rest) };
        self.next_line += memchr::memchr_iter(line_end, &piece.bytes).count() as u64;
        Ok((length > 0).then_some(piece))
    }
}

/// After the last line that ends outside quotes. If a stray quote hides that, any line will do.
fn last_cut(bytes: &[u8], line_end: u8) -> usize {
    const MOST_TRIED: usize = 100;
    let quotes = |part: &[u8]| memchr::memchr_iter(b'"', part).count();
    let all = quotes(bytes);
    let mut ends = memchr::memrchr_iter(line_end, bytes).take(MOST_TRIED).map(|end| end + 1).peekable();
    let last = ends.peek().copied().unwrap_or(bytes.len());
    ends.find(|end| (all - quotes(&bytes[*end..])).is_multiple_of(2)).unwrap_or(last)
}
