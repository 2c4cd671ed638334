//! The zip container of xlsx, xlsb and ods files.

use std::collections::HashSet;
use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom};
use std::sync::atomic::{AtomicBool, Ordering};

use memchr::memmem::Finder;
use zip::ZipArchive;

use super::faults::damaged;
use crate::language::phrase;
use crate::model::{Code, Finding};
use crate::read::limits::Limit;

const END_OF_DIRECTORY: &[u8] = b"PK\x05\x06";
const NOT_HIDDEN: &[u8] = b"hidden=\"f";
const CHUNK: usize = 1 << 16;

/// XML spends at most ten bytes on a character, so a longer stretch without a tag is no valid cell.
const MOST_CHUNKS_WITHOUT_A_TAG: usize = 8;

/// A smaller part is cheap to read, however well it is packed.
const LARGE_PART: u64 = 32 << 20;

/// Checking a sheet of this size takes long enough to be worth another thread.
const LARGE_SHEET: u64 = 4 << 20;

#[derive(Clone)]
pub(super) struct Archive<'a> {
    bytes: &'a [u8],
    zip: ZipArchive<Cursor<&'a [u8]>>,
    names: Vec<String>,
    /// By index.
    large_sheets: Vec<usize>,
}

/// The archive's bytes, which can no longer be read once a check of them has failed.
pub(super) struct Guarded<'a> {
    bytes: Cursor<&'a [u8]>,
    has_failed: &'a AtomicBool,
}

impl Read for Guarded<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.has_failed.load(Ordering::Relaxed) {
            Err(io::ErrorKind::InvalidData.into())
        } else {
            self.bytes.read(buffer)
        }
    }
}

impl Seek for Guarded<'_> {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(position)
    }
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Finding> {
        let tail = &bytes[bytes.len().saturating_sub(CHUNK + 22)..];
        let is_whole = memchr::memmem::rfind(tail, END_OF_DIRECTORY).is_some_and(|at| at + 22 <= tail.len());
        if !is_whole {
            return Err(Code::FileCutShort.finding());
        }
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut names = Vec::new();
        let mut large_sheets = Vec::new();
        let mut unpacked = 0_u64;
        for index in 0..zip.len() {
            let part = zip.by_index_raw(index).map_err(damaged)?;
            if part.encrypted() {
                return Err(Code::FileProtected.finding());
            }
            let name = String::from_utf8_lossy(part.name_raw()).replace('\\', "/");
            unpacked = unpacked.saturating_add(part.size());
            Limit::UnpackedSize.check(unpacked)?;
            if part.size() > LARGE_PART {
                Limit::Growth.check(part.size() / part.compressed_size().max(1))?;
            }
            // calamine keeps these two in memory.
            if ["sharedstrings.", "styles."].iter().any(|kept| name.to_ascii_lowercase().contains(kept)) {
                Limit::TextSize.check(part.size())?;
            }
            large_sheets
                .extend((part.size() > LARGE_SHEET && name.starts_with("xl/worksheets/")).then_some(index));
            names.push(name);
        }
        Ok(Self { bytes, zip, names, large_sheets })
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

    /// Runs `read` on the archive's bytes, and gives its result only if every part is sound. Also returns
    /// the parts that may hide rows or columns.
    ///
    /// Large sheets are checked meanwhile. The check is several times faster than any reader, so it
    /// cuts the reader off before that gets far into a sheet that is past a limit.
    pub fn verified<T>(
        &mut self,
        read: impl FnOnce(&mut Self, Guarded) -> Result<T, Finding>,
    ) -> Result<(T, HashSet<String>), Finding> {
        let (large, small): (Vec<usize>, Vec<usize>) =
            (0..self.names.len()).partition(|index| self.large_sheets.contains(index));
        let mut hiding = self.verify(&small)?;
        let has_failed = AtomicBool::new(false);
        let guarded = Guarded { bytes: Cursor::new(self.bytes), has_failed: &has_failed };
        if large.is_empty() {
            return Ok((read(self, guarded)?, hiding));
        }
        let mut checked_copy = self.clone();
        std::thread::scope(|scope| {
            let check = scope.spawn(|| {
                checked_copy.verify(&large).inspect_err(|_| has_failed.store(true, Ordering::Relaxed))
            });
            let result = read(self, guarded);
            hiding.extend(check.join().map_err(|_| Code::InternalError.finding())??);
            Ok((result?, hiding))
        })
    }

    /// Reads each part to its end, which calamine does not, so that its checksum and stated size are checked.
    fn verify(&mut self, parts: &[usize]) -> Result<HashSet<String>, Finding> {
        let hidden_mark = Finder::new(b"hidden");
        let cell_mark = Finder::new(b"</c>");
        let mut hiding = HashSet::new();
        let mut cells = 0;
        let mut chunk = Vec::with_capacity(CHUNK + NOT_HIDDEN.len());
        for &index in parts {
            let name = &self.names[index];
            let mut part = self.zip.by_index(index).map_err(damaged)?;
            let is_xml = name.to_ascii_lowercase().ends_with(".xml");
            let mut unread = part.size();
            let mut chunks_without_a_tag = 0;
            chunk.clear();
            loop {
                // The last bytes stay, so that a mark is found across two chunks.
                chunk.drain(..chunk.len().saturating_sub(NOT_HIDDEN.len()));
                let kept = chunk.len();
                let read = part.by_ref().take(CHUNK as u64).read_to_end(&mut chunk).map_err(damaged)?;
                if read == 0 {
                    break;
                }
                let wrong_size = || Code::FileDamaged.finding().with("cause", phrase::damage::WRONG_SIZE);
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
                // LibreOffice writes hidden="false" on every row.
                let may_hide = |at: usize| {
                    !chunk[at..].starts_with(NOT_HIDDEN)
                        && (at + NOT_HIDDEN.len() <= chunk.len() || read < CHUNK)
                };
                if hidden_mark.find_iter(&chunk).any(may_hide) {
                    hiding.insert(name.clone());
                }
            }
        }
        Ok(hiding)
    }
}
