//! The containers: every format, damage of every kind, and the limits.

use std::fs;
use std::io::{Cursor, Read, Write};

use pelare2::Assessor;
use proptest::prelude::*;

use crate::support::book::large_bank;
use crate::support::xlsb::xlsb;
use crate::support::{Scratch, assess, bank, in_project, sample, seeded, unzipped, with_replaced, zipped};

#[track_caller]
fn assert_refused(bytes: &[u8], expected: &str, words: &str) {
    let ran = Scratch::new().run_bytes(bytes, &[]);
    assert_eq!((ran.status, ran.findings("error")), (Some(1), vec![expected.to_owned()]), "{ran:?}");
    assert!(ran.json().to_string().contains(words), "{ran:?}");
}

fn utf16(text: &str) -> Vec<u8> {
    text.encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn xlsb_and_xlsm_give_the_same_as_xlsx() {
    let (scratch, expected) = (Scratch::new(), assess(&large_bank()).figure("/total"));
    let with_macros = with_replaced(
        &large_bank().bytes(),
        "[Content_Types].xml",
        "spreadsheetml.sheet.main",
        "ms-excel.sheet.macroEnabled.main",
    );
    for (name, bytes) in [("bank.xlsb", xlsb(&large_bank())), ("bank.xlsm", with_macros)] {
        scratch.write(name, bytes);
        assert_eq!(scratch.pelare2(["run", name, "--json"]).figure("/total"), expected, "{name}");
    }
}

#[test]
fn what_is_no_workbook_is_named() {
    assert_refused(b"", "file-empty", "empty");
    assert_refused(b"%PDF-1.7\n", "not-a-workbook", "PDF");
    assert_refused("Valuta;SEK\nBolån;1\n".as_bytes(), "not-a-workbook", "CSV");
    assert_refused(&utf16("\u{feff}<HTML><table>"), "not-a-workbook", "HTML");
    assert_refused(&zipped([("bank.xlsx", bank().bytes())]), "not-a-workbook", "zip archive");
    assert_refused(
        &fs::read(in_project("tests/reference/refused/locked.xlsx")).unwrap(),
        "file-protected",
        "password",
    );
    let missing = Assessor::new().assess("no such file.xlsx");
    assert_eq!(missing.findings()[0].code(), "file-unreadable");
}

#[test]
fn a_file_that_is_cut_short_is_called_so_in_every_format() {
    for name in ["91012-dockbanken-2014.xlsx", "91013-ingenstans-2014.xls", "91010-tankta-2014.ods"] {
        let whole = fs::read(sample(name)).unwrap();
        for length in [2, 600, 4096, whole.len() / 1024 * 512, whole.len() - 600] {
            assert_refused(&whole[..length], "file-cut-short", "cut short");
        }
    }
}

#[test]
fn a_missing_sheet_or_a_cell_stored_twice_is_damage() {
    let without_sheet =
        zipped(unzipped(&bank().bytes()).into_iter().filter(|(name, _)| !name.ends_with("sheet2.xml")));
    assert_refused(&without_sheet, "file-damaged", "damaged");
    assert_refused(
        &with_replaced(&bank().bytes(), "sheet2.xml", r#"<c r="C6">"#, r#"<c r="F6">"#),
        "file-damaged SEK!F6",
        "twice",
    );
}

/// An xls file with its records changed.
fn altered_xls(alter: impl FnOnce(&mut Vec<u8>)) -> Vec<u8> {
    let mut container = cfb::CompoundFile::open(Cursor::new(
        fs::read(in_project("tests/reference/core/simplified.xls")).unwrap(),
    ))
    .unwrap();
    let mut records = Vec::new();
    container.open_stream("Workbook").unwrap().read_to_end(&mut records).unwrap();
    alter(&mut records);
    container.create_stream("Workbook").unwrap().write_all(&records).unwrap();
    container.into_inner().into_inner()
}

#[test]
fn a_far_cell_in_xls_or_ods_is_named_before_anything_is_allocated() {
    let far_xls = altered_xls(|records| {
        let first_text_cell = records.windows(4).position(|header| header == [0xfd, 0, 10, 0]).unwrap();
        records[first_text_cell + 4..][..4].copy_from_slice(&[0xff, 0xff, 0xff, 0]);
    });
    assert_refused(&far_xls, "far-cell Uppgifter!IV65536", ".xlsx");

    let ods = fs::read(in_project("tests/reference/files/libreoffice-ods.ods")).unwrap();
    let with_row = |rows: u32, cells: &str| {
        let added = format!(
            r#"<table:table table:name="Rest"><table:table-row table:number-rows-repeated="{rows}">{cells}</table:table-row></table:table></office:spreadsheet>"#
        );
        with_replaced(&ods, "content.xml", "</office:spreadsheet>", &added)
    };
    let far = r#"<table:table-cell table:number-columns-repeated="99"/><table:table-cell office:value-type="float" office:value="1"/>"#;
    assert_refused(&with_row(1_000_000, far), "far-cell Rest!CV1000000", ".xlsx");
    assert_refused(&with_row(2_000_000, far), "over-limit", "1,048,576 rows");
    let wordy = format!(
        r#"<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>"#,
        "x".repeat(30_000)
    );
    assert_refused(&with_row(500_000, &wordy), "over-limit", "MB of text");
}

/// The archive with one part's stated size changed, in the directory at its end.
fn with_stated_size(mut archive: Vec<u8>, part: &str, size: u32) -> Vec<u8> {
    let name = archive.windows(part.len()).rposition(|name| name == part.as_bytes()).unwrap();
    archive[name - 22..][..4].copy_from_slice(&size.to_le_bytes());
    archive
}

#[test]
fn past_a_limit_the_file_is_refused() {
    const SHEET: &str = "xl/worksheets/sheet2.xml";
    assert_refused(
        &with_stated_size(bank().bytes(), SHEET, 4_000_000_000),
        "over-limit",
        "512 MB when unpacked",
    );
    assert_refused(
        &with_stated_size(bank().bytes(), SHEET, 400_000_000),
        "over-limit",
        "200 times its own size",
    );
    assert_refused(&with_stated_size(bank().bytes(), SHEET, 100), "file-damaged", "damaged");
    let with_text = |length: usize| {
        let cell = format!(r#"<c r="Z6" t="inlineStr"><is><t>{}</t></is></c><c r="C6">"#, "x".repeat(length));
        with_replaced(&bank().bytes(), SHEET, r#"<c r="C6">"#, &cell)
    };
    assert_refused(&with_text(32_768), "over-limit SEK!Z6", "32,767 characters");
    assert_refused(&with_text(8_000_000), "over-limit", "32,767 characters");
    assert_refused(
        &(0..200).fold(bank(), |book, index| book.sheet(&format!("Blad {index}"), "x")).bytes(),
        "over-limit",
        "200 sheets",
    );

    let scratch = Scratch::new();
    scratch.write("good.xlsx", bank().bytes());
    fs::File::create(scratch.path("huge.xlsx")).unwrap().set_len(200 << 20).unwrap();
    let ran = scratch.pelare2(["run", ".", "--json"]);
    assert!(
        ran.status == Some(1)
            && ran.stdout.contains("128 MB for a file")
            && ran.stdout.contains("\"accepted\""),
        "{ran:?}"
    );
}

/// The total if the bytes are accepted. A panic that was caught fails the test too.
fn total_of(bytes: &[u8]) -> Option<f64> {
    let scratch = Scratch::new();
    scratch.write("bank", bytes);
    let assessment = Assessor::new()
        .with_market(in_project("tests/reference/market.csv"))
        .unwrap()
        .assess(scratch.path("bank"));
    assert!(assessment.findings().iter().all(|finding| finding.code() != "internal-error"));
    assert_eq!(assessment.is_accepted(), assessment.total().is_some());
    assessment.total()
}

fn originals() -> [Vec<u8>; 4] {
    let reference = |name| fs::read(in_project("tests/reference").join(name)).unwrap();
    [
        large_bank().bytes(),
        xlsb(&large_bank()),
        reference("files/libreoffice-ods.ods"),
        reference("core/simplified.xls"),
    ]
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_cut_workbook_is_never_accepted_with_other_figures(format in 0..4_usize, length in any::<prop::sample::Index>()) {
        let whole = &originals()[format];
        let total = total_of(&whole[..length.index(whole.len())]);
        prop_assert!(total.is_none() || total == total_of(whole));
    }

    /// An xls file has no checksum, so of that format only "no panic" can be asked.
    #[test]
    fn an_altered_archive_is_never_accepted_with_other_figures(
        format in 0..4_usize, flips in prop::collection::vec((any::<prop::sample::Index>(), 0..8_u8), 1..3),
    ) {
        let whole = &originals()[format];
        let mut altered = whole.clone();
        flips.iter().for_each(|(at, bit)| altered[at.index(whole.len())] ^= 1 << bit);
        let total = total_of(&altered);
        prop_assert!(format == 3 || total.is_none() || total == total_of(whole));
    }
}
