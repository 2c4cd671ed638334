//! The zip container of xlsx, xlsb and ods files.

use std::io::{self, BufRead, BufReader, Cursor, Read, Seek, SeekFrom, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use memchr::memmem::Finder;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::faults::through_calamine;
use super::faults::{damaged, protected};
use crate::language::phrase;
use crate::model::{Finding, Message, message};
use crate::read::limits::Limit;

pub(super) const ZIP: &[u8] = b"PK\x03\x04";
const END_OF_DIRECTORY: &[u8] = b"PK\x05\x06";
const CELL_END: &[u8] = b"</c>";
const CHUNK: usize = 1 << 16;

/// XML spends at most ten bytes on a character, so a longer stretch without a tag is no valid cell.
const MOST_CHUNKS_WITHOUT_A_TAG: usize = 8;

/// A smaller part is cheap to read, however well it is packed.
const LARGE_PART: u64 = 32 << 20;

/// Checking a sheet of this size takes long enough to be worth another thread.
const LARGE_SHEET: u64 = 4 << 20;

/// Parts with no cells, such as pictures and Power Query's, have their checksums checked up to this size in all.
/// Past it they are left packed, since nothing is read from them.
const MOST_CHECKED_BESIDE_CELLS: u64 = 256 << 20;

#[derive(Clone)]
pub(super) struct Archive<'a> {
    bytes: &'a [u8],
    zip: ZipArchive<Cursor<&'a [u8]>>,
    parts: Vec<ZipPart>,
}

#[derive(Clone)]
struct ZipPart {
    name: String,
    size: u64,
    packed_size: u64,
}

impl ZipPart {
    fn is_named(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    /// calamine keeps these in memory, whether or not the workbook refers to them.
    fn is_kept_in_memory(&self) -> bool {
        ["sharedstrings.", "styles.", "theme"]
            .iter()
            .any(|kept| self.name.to_ascii_lowercase().contains(kept))
    }

    fn is_large_sheet(&self) -> bool {
        self.size > LARGE_SHEET && !self.is_kept_in_memory()
    }

    fn is_read(&self, with_cells: &[&str]) -> bool {
        self.is_kept_in_memory() || with_cells.iter().any(|name| self.is_named(name))
    }

    fn check_size(&self) -> Result<(), Finding> {
        Limit::UnpackedSize.check(self.size)?;
        if self.size > LARGE_PART {
            Limit::Growth.check(self.size / self.packed_size.max(1))?;
        }
        if self.is_kept_in_memory() {
            Limit::TextSize.check(self.size)?;
        }
        Ok(())
    }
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

pub(super) struct WholePart<R> {
    part: R,
    unread: u64,
}

impl<R: Read> WholePart<R> {
    /// Adds at most so many bytes to `buffer`, and returns whether there were any.
    pub fn read_piece(&mut self, most: usize, buffer: &mut Vec<u8>) -> Result<bool, Finding> {
        let size = self.part.by_ref().take(most as u64).read_to_end(buffer).map_err(damaged)?;
        self.unread = self.unread.checked_sub(size as u64).ok_or_else(wrong_size)?;
        Ok(size > 0)
    }
}

impl<'a> Archive<'a> {
    pub fn open(bytes: &'a [u8]) -> Result<Self, Finding> {
        let tail = &bytes[bytes.len().saturating_sub(CHUNK + 22)..];
        let is_whole = memchr::memmem::rfind(tail, END_OF_DIRECTORY).is_some_and(|at| at + 22 <= tail.len());
        if !is_whole {
            return Err(message::FileCutShort.finding());
        }
        let zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        let mut parts = Vec::new();
        for index in 0..zip.len() {
            let part = zip.by_index_data(index).map_err(damaged)?;
            if part.encrypted() {
                return Err(protected(phrase::protection::PASSWORD));
            }
            let name = String::from_utf8_lossy(part.name_raw())
                .replace('\\', "/")
                .trim_start_matches('/')
                .to_owned();
            parts.push(ZipPart { name, size: part.size(), packed_size: part.compressed_size() });
        }
        Ok(Self { bytes, zip, parts })
    }

    /// The wanted parts with their names, for an archive that is only a wrapping.
    pub fn files(&mut self, is_wanted: impl Fn(&str) -> bool) -> Result<Vec<(String, Vec<u8>)>, Finding> {
        let wanted: Vec<_> =
            self.parts.iter().enumerate().filter(|(_, part)| is_wanted(&part.name)).collect();
        Limit::FileSize
            .check(wanted.iter().fold(0, |size: u64, (_, part)| size.saturating_add(part.size)))?;
        let mut files = Vec::new();
        for (index, part) in wanted {
            let mut content = Vec::new();
            // Reading past the end is what checks the checksum.
            self.zip
                .by_index(index)
                .map_err(damaged)?
                .take(part.size + 1)
                .read_to_end(&mut content)
                .map_err(damaged)?;
            if content.len() as u64 != part.size {
                return Err(damaged(&part.name));
            }
            files.push((part.name.clone(), content));
        }
        Ok(files)
    }

    /// Part names match in any letter case.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.parts.iter().map(|part| part.name.as_str())
    }

    pub fn has(&self, name: &str) -> bool {
        self.parts.iter().any(|part| part.is_named(name))
    }

    fn index_of(&self, name: &str) -> Result<usize, Finding> {
        let index = self.parts.iter().position(|part| part.is_named(name)).ok_or_else(|| damaged(name))?;
        self.parts[index].check_size()?;
        Ok(index)
    }

    pub fn part(&mut self, name: &str) -> Result<impl BufRead, Finding> {
        let index = self.index_of(name)?;
        let part = self.zip.by_index(index).map_err(damaged)?;
        Ok(BufReader::with_capacity(CHUNK, part.take(self.parts[index].size)))
    }

    /// As [`Self::part`], but reading it fails unless its checksum and its stated size are right.
    pub fn whole_part(&mut self, name: &str) -> Result<WholePart<impl Read + Send>, Finding> {
        self.whole_part_at(self.index_of(name)?)
    }

    fn whole_part_at(&mut self, index: usize) -> Result<WholePart<impl Read + Send>, Finding> {
        Ok(WholePart { unread: self.parts[index].size, part: self.zip.by_index(index).map_err(damaged)? })
    }

    pub fn size_of(&self, name: &str) -> u64 {
        self.parts.iter().find(|part| part.is_named(name)).map_or(0, |part| part.size)
    }

    /// The archive with other content in some parts.
    pub fn with_replaced(&mut self, replaced: &[(&str, &[u8])]) -> Result<Vec<u8>, Finding> {
        let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
        let unpacked = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        for (index, part) in self.parts.iter().enumerate() {
            if let Some((_, content)) = replaced.iter().find(|(name, _)| part.is_named(name)) {
                copy.start_file(&part.name, unpacked).map_err(damaged)?;
                copy.write_all(content).map_err(damaged)?;
            } else {
                let packed = self.zip.by_index_raw(index).map_err(damaged)?;
                copy.raw_copy_file_rename(packed, &part.name).map_err(damaged)?;
            }
        }
        Ok(copy.finish().map_err(damaged)?.into_inner())
    }

    /// The archive with some parts under other names, given as pairs of the old and the new.
    pub fn with_renamed(&mut self, renamed: &[(String, String)]) -> Result<Vec<u8>, Finding> {
        let mut copy = ZipWriter::new(Cursor::new(Vec::new()));
        for (index, part) in self.parts.iter().enumerate() {
            let new_name = renamed.iter().find(|(old, _)| part.is_named(old)).map(|(_, new)| new);
            if new_name.is_some() || !renamed.iter().any(|(_, new)| part.is_named(new)) {
                copy.raw_copy_file_rename(
                    self.zip.by_index_raw(index).map_err(damaged)?,
                    new_name.unwrap_or(&part.name),
                )
                .map_err(damaged)?;
            }
        }
        Ok(copy.finish().map_err(damaged)?.into_inner())
    }

    /// `with_cells` names the parts that are read, which the limits apply to.
    pub fn check_sizes(&self, with_cells: &[&str]) -> Result<(), Finding> {
        let mut read = self.parts.iter().filter(|part| part.is_read(with_cells));
        Limit::UnpackedSize.check(read.clone().fold(0, |size: u64, part| size.saturating_add(part.size)))?;
        read.try_for_each(ZipPart::check_size)
    }

    /// Runs `read_values` on the archive's bytes and `read_looks` on its parts, and gives their results only if
    /// the parts are sound.
    ///
    /// Large sheets are checked, and their looks read, on another thread. The check is several times faster
    /// than any reader, so it cuts the reader off before that gets far into a sheet that is past a limit.
    pub fn verified<V, L: Send>(
        &mut self,
        with_cells: &[&str],
        read_values: impl FnOnce(Guarded) -> Result<V, Finding>,
        read_looks: impl FnOnce(&mut Self) -> Result<L, Finding> + Send,
    ) -> Result<(V, L), Finding> {
        self.check_sizes(with_cells)?;
        let (read, others): (Vec<usize>, Vec<usize>) =
            (0..self.parts.len()).partition(|&index| self.parts[index].is_read(with_cells));
        let (large, small): (Vec<usize>, Vec<usize>) =
            read.into_iter().partition(|&index| self.parts[index].is_large_sheet());
        self.verify(&small)?;
        self.verify_checksums(&others)?;

        let has_failed = AtomicBool::new(false);
        let guarded = Guarded { bytes: Cursor::new(self.bytes), has_failed: &has_failed };
        if large.is_empty() {
            let looks = read_looks(self)?;
            return Ok((through_calamine(|| read_values(guarded))?, looks));
        }
        std::thread::scope(|scope| {
            let looks = scope.spawn(|| {
                let looks = self.verify(&large).and_then(|()| read_looks(self));
                has_failed.store(looks.is_err(), Ordering::Relaxed);
                looks
            });
            let values = through_calamine(|| read_values(guarded));
            let looks = looks.join().map_err(|_| message::InternalError.finding())??;
            Ok((values?, looks))
        })
    }

    fn verify_checksums(&mut self, parts: &[usize]) -> Result<(), Finding> {
        let mut room = MOST_CHECKED_BESIDE_CELLS;
        for &index in parts {
            let size = self.parts[index].size;
            let Some(rest) = room.checked_sub(size) else { continue };
            room = rest;
            let part = self.zip.by_index(index).map_err(damaged)?;
            if io::copy(&mut part.take(size + 1), &mut io::sink()).map_err(damaged)? > size {
                return Err(wrong_size());
            }
        }
        Ok(())
    }

    /// Reads each part to its end, which calamine does not, so that its checksum and stated size are checked.
    pub fn verify_parts(&mut self, names: &[&str]) -> Result<(), Finding> {
        let named: Vec<usize> = (0..self.parts.len())
            .filter(|&index| names.iter().any(|name| self.parts[index].is_named(name)))
            .collect();
        named.iter().try_for_each(|&index| self.parts[index].check_size())?;
        self.verify(&named)
    }

    fn verify(&mut self, parts: &[usize]) -> Result<(), Finding> {
        let cell_end = Finder::new(CELL_END);
        let mut cells = 0;
        let mut chunk = Vec::with_capacity(CHUNK);
        for &index in parts {
            let is_xml = !self.parts[index].name.to_ascii_lowercase().ends_with(".bin");
            let mut part = self.whole_part_at(index)?;
            let mut chunks_without_a_tag = 0;
            while part.read_piece(CHUNK, &mut chunk)? {
                chunks_without_a_tag =
                    if !is_xml || chunk.contains(&b'<') { 0 } else { chunks_without_a_tag + 1 };
                if chunks_without_a_tag > MOST_CHUNKS_WITHOUT_A_TAG {
                    return Err(Limit::CellText.exceeded());
                }
                cells += cell_end.find_iter(&chunk).count() as u64;
                Limit::Cells.check(cells)?;
                chunk.clear();
            }
        }
        Ok(())
    }
}

fn wrong_size() -> Finding {
    message::FileDamaged { cause: phrase::damage::WRONG_SIZE }.finding()
}
