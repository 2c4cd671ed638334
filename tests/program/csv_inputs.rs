//! CSV files give the same result in every form that spreadsheets save them in, or name the cause.

use crate::support::{Ran, Scratch, assess, bank, flat_market, sample};

fn with_market(bytes: impl AsRef<[u8]>) -> Ran {
    let scratch = Scratch::new();
    scratch.write("market.csv", bytes);
    scratch.run(&bank(), &[])
}

fn swedish(text: &str) -> String {
    text.replace(',', ";")
        .replace('.', ",")
        .replace("date;currency;fx", "DATUM;valuta;Växelkurs")
        .replace('Y', " år")
        .replace('\n', "\r\n")
}

#[test]
fn every_saved_form_gives_the_same_result() {
    let (plain, expected) = (flat_market(), assess(&bank()).figure("/total"));
    let utf16 = |text: String, to_bytes: fn(u16) -> [u8; 2]| {
        text.encode_utf16().flat_map(to_bytes).collect::<Vec<u8>>()
    };
    let forms = [
        format!("\u{feff}{plain}").into_bytes(),
        encoding_rs::WINDOWS_1252
            .encode(&format!("Swapräntor;;\r\n;;\r\n{}\r\nKälla: påhittad;;", swedish(&plain)))
            .0
            .into_owned(),
        format!("sep=;\n{}", swedish(&plain)).into_bytes(),
        utf16(format!("\u{feff}{}", plain.replace(',', "\t")), u16::to_le_bytes),
        utf16(swedish(&plain), u16::to_be_bytes),
        plain.replace('\n', "\r").into_bytes(),
        plain.replace(".0", ".000 %").replace('\n', ",,\n\n").into_bytes(),
        plain
            .replace("2.0", "\"2,0\"")
            .replace(',', ", ")
            .replace("2, 0", "2,0")
            .replace(", \"", ",\"")
            .into_bytes(),
        plain.replace("2014-12-31", "12/31/2014").into_bytes(),
        plain.replace("2014-12-31", "42004").into_bytes(),
        plain.replacen('\n', &format!("\n,,SEK{}\n", ",%".repeat(13)), 1).into_bytes(),
        plain.replacen('\n', &format!("\n,,{}\n", ",bp".repeat(13)), 1).replace(".0", "00").into_bytes(),
        plain.replace("2014-12-31", "31-Dec-14").replace("SEK", "sek").into_bytes(),
    ];
    for (index, form) in forms.iter().enumerate() {
        let ran = with_market(form);
        assert_eq!((ran.figure("/total"), ran.findings("warning")), (expected, vec![]), "form {index}");
    }
}

#[test]
fn a_faulty_market_file_names_its_line_and_cause() {
    let plain = flat_market();
    let cases = [
        (plain.replace("2.0", "2,0"), "line 2: The line has more values than there are headings"),
        (plain.replacen("1.0", "n/a", 1), "line 3, column \"1Y\": “n/a” stands where a number belongs"),
        (plain.replace('\n', "\n\n").replacen("1.0", "160", 1), "line 5, column \"1Y\""),
        (plain.replacen("SEK,1", "SEK,2", 1), "is not 1"),
        (plain.replace("2014-12-31", "03/04/2014"), "line 2, column \"date\": “03/04/2014” may"),
        (plain.replace("2015-12-31,SEK,1,2.0", "2014-12-31,SEK,1,2.5"), "already has other figures"),
        (plain.replacen("EUR", "\"EUR", 1), "line 3: A quote on this line is never closed"),
        (plain.replace("EUR", "\"EUR"), "line 3: A quote on this line is never closed"),
        (plain.replace("fx", "kurs"), "no column “Växelkurs / fx”"),
        (plain.replace("1Y", "6M"), "not a whole number of years"),
        (String::new(), "no line has the headings"),
    ];
    for (file, cause) in cases {
        with_market(file).failed_with(cause);
    }
    with_market(bank().bytes()).failed_with("exactly one sheet must have the headings");
}

#[test]
fn calibrate_prints_a_line_that_a_rules_file_takes() {
    let scratch = Scratch::new();
    scratch.write("history.csv", swedish(&std::fs::read_to_string(sample("history.csv")).unwrap()));
    let from_swedish =
        scratch.pelare2(["calibrate", "history.csv", "--date", "2014-04-30"]).succeeded().stdout;
    assert_eq!(
        from_swedish,
        scratch.pelare2(["calibrate", &sample("history.csv"), "--date", "2014-04-30"]).stdout
    );
    scratch.write("rules.toml", &from_swedish[from_swedish.find("[market_risk]").unwrap()..]);
    assert!(
        scratch.run(&bank(), &["--rules", "rules.toml"]).figure("/overrides/market_risk.stress_bp") >= 100.0
    );
    scratch.pelare2(["calibrate", "history.csv"]).failed_with("--date");
    scratch.pelare2(["calibrate", "history.csv", "--date", "2004-08-01"]).failed_with("the method needs 25");

    scratch.write("history.csv", scratch.read("history.csv").replace("USD", "NOK"));
    let early =
        scratch.pelare2(["calibrate", "history.csv", "--date", "2008-12-31", "--json"]).findings("warning");
    assert_eq!(early, ["few-changes", "few-changes", "few-changes", "other-currencies"]);
}
