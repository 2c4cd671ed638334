//! The zip container of xlsx, xlsb and ods files.

use std::collections::HashSet;
use std::io::{BufRead, BufReader, Cursor, Read};

use memchr::memmem::Finder;
use zip::ZipArchive;

use super::damaged;
use crate::model::{Code, Finding};
use crate::read::limits::Limit;

const END_OF_DIRECTORY: &[u8] = b"PK\x05\x06";
const CHUNK: usize = 1 << 16;

/// XML spends at most ten bytes on a character, so a longer stretch without a tag is no valid cell.
const MOST_CHUNKS_WITHOUT_A_TAG: usize = 8;

pub(super) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Finding> {
        let tail = &bytes[bytes.len().saturating_sub(CHUNK + 22)..];
        let is_whole = memchr::memmem::rfind(tail, END_OF_DIRECTORY).is_some_and(|at| at + 22 <= tail.len());
        if !is_whole {
            return Err(Code::FileCutShort.finding());
        }
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let (mut names, mut unpacked) = (Vec::new(), 0_u64);
        for index in 0..zip.len() {
            let part = zip.by_index_raw(index).map_err(damaged)?;
            if part.encrypted() {
                return Err(Code::FileProtected.finding());
            }
            let name = String::from_utf8_lossy(part.name_raw()).replace('\\', "/");
            unpacked = unpacked.saturating_add(part.size());
            Limit::UnpackedSize.check(unpacked)?;
            // calamine keeps these two in memory.
            if ["sharedstrings.", "styles."].iter().any(|kept| name.to_ascii_lowercase().contains(kept)) {
                Limit::TextSize.check(part.size())?;
            }
            names.push(name);
        }
        Ok(Self { zip, names })
    }

    /// The name of the part whose path is, or ends in, these whole segments.
    pub fn part_ending_in(&self, ending: &str) -> Option<String> {
        let ending = format!("/{}", ending.trim_start_matches('/').to_ascii_lowercase());
        self.names.iter().find(|name| format!("/{}", name.to_ascii_lowercase()).ends_with(&ending)).cloned()
    }

    pub fn part(&mut self, name: &str) -> Result<impl BufRead, Finding> {
        let index = self.names.iter().position(|known| known == name).ok_or_else(|| damaged(name))?;
        Ok(BufReader::new(self.zip.by_index(index).map_err(damaged)?))
    }

    /// Reads every part to its end, which calamine does not, so that each checksum and stated size is
    /// checked. Returns the parts that may hide rows or columns.
    pub fn verify(&mut self) -> Result<HashSet<String>, Finding> {
        let (hidden_mark, cell_mark) = (Finder::new(b"hidden"), Finder::new(b"</c>"));
        let (mut hiding, mut cells) = (HashSet::new(), 0);
        let mut chunk = Vec::with_capacity(CHUNK + 8);
        for (index, name) in self.names.iter().enumerate() {
            let mut part = self.zip.by_index(index).map_err(damaged)?;
            let is_xml = name.to_ascii_lowercase().ends_with(".xml");
            let (mut unread, mut chunks_without_a_tag) = (part.size(), 0);
            chunk.clear();
            loop {
                // The last bytes stay, so that a mark is found across two chunks.
                chunk.drain(..chunk.len().saturating_sub(hidden_mark.needle().len()));
                let kept = chunk.len();
                let read = part.by_ref().take(CHUNK as u64).read_to_end(&mut chunk).map_err(damaged)?;
                if read == 0 {
                    break;
                }
                let wrong_size = || Code::FileDamaged.finding().with_phrase("cause", "damage.wrong_size");
                unread = unread.checked_sub(read as u64).ok_or_else(wrong_size)?;
                if !is_xml {
                    continue;
                }
                chunks_without_a_tag = if chunk.contains(&b'<') { 0 } else { chunks_without_a_tag + 1 };
                if chunks_without_a_tag > MOST_CHUNKS_WITHOUT_A_TAG {
                    return Err(Limit::CellText.exceeded());
                }
                cells += cell_mark.find_iter(&chunk[kept..]).count() as u64;
                Limit::Cells.check(cells)?;
                if hidden_mark.find(&chunk).is_some() {
                    hiding.insert(name.clone());
                }
            }
        }
        Ok(hiding)
    }
}
