//! What the targets in `fuzz/` run: each of our own parsers on any bytes. None may panic, hang or swell.
//!
//! A checksum would stop nearly every changed byte, so the input is what a container holds, and is wrapped here.

use std::io::{Cursor, Write};
use std::sync::LazyLock;

use chrono::NaiveDate;
use zip::write::SimpleFileOptions;
use zip::{CompressionMethod, ZipWriter};

use crate::model::{ContractRow, Credit, Labels, Market, Remarks, RowBatch, RowPlace};
use crate::parameters::{DatedParameters, Parameters};
use crate::read;
use crate::read::contracts::{ListReader, Recipient};
use crate::rules::contracts::{Ledger, MarketTerms, Screening};
use crate::rules::irrbb;

const DATE: NaiveDate = NaiveDate::from_ymd_opt(2025, 12, 31).unwrap();

/// What the last binary digits of the largest amounts can come to.
const ROUNDING: f64 = 1000.0;

static LABELS: LazyLock<Labels> = LazyLock::new(Labels::default);
static PARAMETERS: LazyLock<Option<Parameters>> = LazyLock::new(|| DatedParameters::default().on(DATE).ok());
static MARKET: LazyLock<Option<Market>> =
    LazyLock::new(|| read::csv::market(b"date,currency,fx,1Y,10Y\n2025-12-31,SEK,1,2,3", &LABELS).ok());

/// Each part of the archive begins with a line such as `=== xl/styles.bin`.
fn zipped(parts: &[u8]) -> Option<Vec<u8>> {
    const MARK: &[u8] = b"\n=== ";
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let starts: Vec<usize> = memchr::memmem::find_iter(parts, MARK).chain([parts.len()]).collect();
    for bounds in starts.windows(2) {
        let part = &parts[bounds[0] + MARK.len()..bounds[1]];
        let (name, content) = part.split_at(memchr::memchr(b'\n', part)?);
        archive
            .start_file(
                String::from_utf8_lossy(name),
                SimpleFileOptions::default().compression_method(CompressionMethod::Stored),
            )
            .ok()?;
        archive.write_all(&content[1..]).ok()?;
    }
    Some(archive.finish().ok()?.into_inner())
}

fn in_compound_file(records: &[u8]) -> Option<Vec<u8>> {
    let mut file = cfb::CompoundFile::create_with_version(cfb::Version::V3, Cursor::new(Vec::new())).ok()?;
    file.create_stream("Workbook").ok()?.write_all(records).ok()?;
    file.flush().ok()?;
    Some(file.into_inner().into_inner())
}

/// The records of an Excel 97-2003 workbook.
pub fn xls(records: &[u8]) {
    _ = in_compound_file(records).map(|file| read::submission(&file, &LABELS, None));
}

/// The parts of a binary workbook.
pub fn xlsb(parts: &[u8]) {
    _ = zipped(parts).map(|file| read::submission(&file, &LABELS, None));
}

/// The parts of an .xlsx file, which must read the same with the shortcut for long sheets as without it.
pub fn long_sheet(parts: &[u8]) {
    let Some(file) = zipped(parts) else { return };
    if let Ok(whole) = read::cells_seen(&file, u64::MAX, &LABELS) {
        assert_eq!(read::cells_seen(&file, 0, &LABELS), Ok(whole));
    }
}

/// A list of contracts in CSV, all the way to its flows. It is also tried as the other CSV files.
pub fn list(file: &[u8]) {
    struct Entering<'a>(Screening, Ledger, Remarks, &'a MarketTerms<'a>);

    impl Entering<'_> {
        fn enter(&mut self, batch: RowBatch) {
            let Self(screening, ledger, remarks, terms) = self;
            screening.screen_all(batch, terms, remarks, |_, contract| ledger.add(&contract, terms));
        }
    }

    impl Recipient for Entering<'_> {
        fn take(&mut self, row: ContractRow) {
            let mut batch = RowBatch::new(row.at.list);
            batch.push(row);
            self.enter(batch);
        }

        fn take_without_flows(&mut self, at: RowPlace, fingerprint: Option<u64>, credit: Credit) {
            let mut batch = RowBatch::new(at.list);
            batch.push_without_flows(at, fingerprint, credit);
            self.enter(batch);
        }

        fn step(&mut self) {}
    }

    let (terms, mut reader) = (MarketTerms::new(DATE, MARKET.as_ref(), 0), ListReader::new(&LABELS, DATE));
    for _ in 0..2 {
        let (mut entering, mut remarks) = (
            Entering(Screening::new(DATE), Ledger::default(), Remarks::default(), &terms),
            Remarks::default(),
        );
        _ = read::contracts::read(
            &mut reader,
            ("list.csv", file.len() as u64),
            file,
            &mut remarks,
            &mut entering,
        );
        let Entering(screening, mut ledger, of_screening, _) = entering;
        remarks.append(of_screening);
        (ledger.listed, _) = screening.finish(&mut remarks);
        let reconciliation = ledger.into_filling(&terms).reconciliation;
        // Every krona is accounted for.
        assert!(
            !remarks.bad_rows.is_empty()
                || reconciliation.iter().all(|line| line.difference().abs() <= ROUNDING)
        );
        if !reader.start_again() {
            break;
        }
    }
    _ = read::csv::quarterly_figures(file, &LABELS);
    _ = (read::csv::market(file, &LABELS), read::csv::history(file, &LABELS));
}

/// The parts of an IRRBB return's package.
pub fn irrbb_return(parts: &[u8]) {
    if let Some(Ok((filed, _))) = zipped(parts).map(|package| read::irrbb::read(&package)) {
        _ = (PARAMETERS.as_ref().map(|parameters| irrbb::check(&filed, parameters)), irrbb::filling(&filed));
    }
}

/// A date, a number, a unit or another short text.
pub fn text(bytes: &[u8]) {
    read::decode(bytes).lines().for_each(|line| read::parse_in_every_way(line, &LABELS));
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_input_that_is_kept_fails() {
        type Target = fn(&[u8]);
        let targets: [(&str, Target); 6] = [
            ("xls", xls),
            ("xlsb", xlsb),
            ("long_sheet", long_sheet),
            ("list", list),
            ("irrbb_return", irrbb_return),
            ("text", text),
        ];
        for (name, target) in targets {
            let inputs =
                std::fs::read_dir(format!("{}/fuzz/inputs/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap();
            assert!(inputs.map(|input| target(&std::fs::read(input.unwrap().path()).unwrap())).count() > 0);
        }
    }
}
