//! `market`, on small invented files with the layout of EIOPA's and the ECB's.

use crate::support::book::*;
use crate::support::{Ran, Scratch, assert_close, zipped};

pub const ECB: &str =
    "Date,USD,CYP,SEK,PLN,\n2023-01-02,1.1,N/A,12,4,\n2022-12-30,1.25,N/A,11,4,\n2022-12-29,1.2,N/A,10,4,\n";

/// Flat curves, whose par rates are their zero rates.
pub fn eiopa(menu: &str, names: &str, ids: &str) -> Book {
    let years: String = (1..=30).map(|year| format!("\n|{year}|0.01|0.01|0.02|0.03|0.05")).collect();
    let rows = format!(
        "\n|Main menu|{names}\n||{ids}\n|Coupon_freq|1|1|1|2|0\n|LLP|20|20|10|30|10\n|UFR|4.2|4.2|4.2|4.2|4.2\n|CRA|10|10|10|0|10{years}"
    );
    Book::default().sheet("Main_Menu", menu).sheet("RFR_spot_no_VA", &rows)
}

pub fn of_2022() -> Book {
    eiopa("2022-12-31", "Euro|Austria|Sweden|United States|Poland", "EU_SWP|AT_SWP|SE_SWP|US_OIS|PL_GOV")
}

fn market(scratch: &Scratch, files: &[Vec<u8>], options: &[&str]) -> Ran {
    let names: Vec<String> = (0..files.len()).map(|index| format!("download {index}")).collect();
    names.iter().zip(files).for_each(|(name, bytes)| scratch.write(name, bytes));
    scratch.pelare2(
        ["market", "--json"]
            .into_iter()
            .chain(names.iter().map(String::as_str))
            .chain(options.iter().copied()),
    )
}

#[test]
fn the_files_are_known_by_content_and_read_by_label() {
    let older = eiopa(
        "",
        "Euro area|Austria|Sverige|United States of America|Poland",
        "EUR_31_12_2022_SWP|AT_31_12_2022|SEK_31_12_2022|USD_31_12_2022|PLN_31_12_2022",
    );
    let wrapped = zipped([
        ("PD_Cod.xlsx", bank().bytes()),
        ("Term_Structures.xlsx", of_2022().bytes()),
        ("notes.pdf", vec![1]),
    ]);
    let forms = [
        [of_2022().bytes(), ECB.into()],
        [zipped([("hist.csv", ECB.into())]), wrapped],
        [ECB.into(), older.bytes()],
        [ECB.replace(',', "\t").replace('.', ",").replace('\n', "\r").into(), of_2022().bytes()],
    ];
    for files in forms {
        let ran = market(&Scratch::new(), &files, &["--to", "new/market.csv"]).succeeded();
        let rows = &ran.json()["rows"]["2022-12-31"];
        assert_eq!(rows.as_object().unwrap().keys().collect::<Vec<_>>(), ["EUR", "SEK", "USD"]);
        for (figure, expected) in
            [("SEK/10Y", 2.1), ("EUR/20Y", 1.1), ("USD/1Y", 3.0), ("EUR/fx", 11.0), ("USD/fx", 8.8)]
        {
            assert_close(ran.figure(&format!("/rows/2022-12-31/{figure}")), expected);
        }
        assert!(rows["SEK"]["12Y"].is_null());
    }
}

#[test]
fn a_row_is_replaced_only_by_force_and_the_old_file_is_kept() {
    let (scratch, files) = (Scratch::new(), [of_2022().bytes(), ECB.into()]);
    let before = scratch.read("market.csv");
    let kept = market(&scratch, &files, &[]).succeeded();
    assert!(kept.stderr.contains("Rows added: 1") && kept.stderr.contains("EUR 2022-12-31, SEK 2022-12-31"));
    assert_close(kept.figure("/rows/2022-12-31/SEK/1Y"), 2.0);
    assert!(
        scratch
            .files("")
            .iter()
            .any(|(name, content)| name.ends_with(".old") && *content == before.as_bytes())
    );

    assert_close(market(&scratch, &files, &["--force"]).figure("/rows/2022-12-31/SEK/1Y"), 2.1);
    let again = market(&scratch, &files, &[]).stderr;
    assert!(again.contains("Rows added: 0. Rows replaced: 0.") && !again.contains("other figures"));
    assert!(again.contains("no exchange rates for 2022-12-31, so those of 2022-12-30 are used"), "{again}");
    let ran = scratch.run(&sound_bank(), &[]);
    assert!(
        ran.findings("note").contains(&"derived-curve".to_owned()) && ran.all_findings("warning").is_empty()
    );
    assert!(scratch.read("output/70001/2022-12-31/inputs/market.csv").contains("EIOPA/ECB"));
    scratch.run(&bank(), &[]).succeeded();
}

#[test]
fn a_wrong_or_damaged_file_is_named_and_changes_nothing() {
    let whole = of_2022().bytes();
    let with =
        |cell: &str, typed| vec![of_2022().set(&format!("RFR_spot_no_VA!{cell}"), typed).bytes(), ECB.into()];
    let cases = [
        (vec![bank().bytes(), ECB.into()], "download 0 cannot be used: it is neither"),
        (vec![whole[..900].to_vec(), ECB.into()], "cut short"),
        (vec![whole.clone()], "rates for 2022-12-31 are missing"),
        (vec![whole.clone(), ECB.replace("2022-12", "2022-11").into()], "rates for 2022-12-31 are missing"),
        (vec![whole.clone(), ECB[..ECB.len() - 6].into()], "line 4: it is cut short"),
        (vec![ECB.into()], "none of the files is EIOPA's"),
        (with("E9", "x"), "RFR_spot_no_VA!E9 is no number"),
        (with("B7", ""), "has no row CRA"),
        (with("C3", "EUR_30_11_2022_SWP"), "but the curves have 2022-11-30"),
    ];
    let scratch = Scratch::new();
    let before = scratch.read("market.csv");
    for (files, words) in cases {
        market(&scratch, &files, &["--force"]).failed_with(words);
        assert_eq!(scratch.read("market.csv"), before);
    }
}
