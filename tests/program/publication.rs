//! `publish`.

use crate::support::{Book, Ran, Scratch, assert_close, bank, unzipped};

const HEADINGS: &str = "quarter,institution,total_assets,rea,own_funds,cet1,major_bank,countercyclical_buffer,systemic_buffer,\
    systemic_pillar2,mortgage_exposure,mortgage_risk_weight";

fn decide(scratch: &Scratch, number: &str, effective: &str, kronor: &str) {
    let set = format!("market_risk={kronor}");
    scratch
        .pelare2(["decide", number, "2014-12-31", "--effective", effective, "--set", &set, "--reason", "r"])
        .succeeded();
}

fn decided(books: &[Book]) -> Scratch {
    let scratch = Scratch::new();
    for (number, book) in (1..).zip(books) {
        scratch.run(&book.clone().field("Institutnummer", &format!("{number}")), &[]).succeeded();
        decide(&scratch, &format!("{number}"), "2015-06-30", "10000000");
    }
    scratch
}

fn publish(scratch: &Scratch, quarter: &str, rows: &str) -> Ran {
    scratch.write("figures.csv", format!("{HEADINGS}\n{rows}"));
    scratch.pelare2(["publish", quarter, "--figures", "figures.csv", "--json"])
}

#[test]
fn the_requirement_adds_up_as_the_method_says() {
    let scratch = decided(&[bank()]);
    let ran = publish(
        &scratch,
        "2015Q4",
        "2015Q3,1,900,1000,200,150,yes,0,3,2,400,5\n2015Q4,1,900,500,200,150,yes,1,3,2,400,5",
    );
    let (buffers, extra, pillar_two) = (2.5 + 1.0 + 3.0 + 2.0, 400.0 * 0.2 / 500.0, 2.0);
    assert_close(ran.figure("/groups/0/total_requirement"), (1.0 + extra) * (8.0 + buffers) + pillar_two);
    assert_close(
        ran.figure("/groups/0/cet1_requirement"),
        (1.0 + extra) * (4.5 + buffers) + 0.75 * pillar_two,
    );
    assert_eq!(ran.figure("/groups/0/pension_risk"), 0.0);
    // 21.14 now, against 1.08 × 15.5 + 1 in the quarter before.
    let table = scratch.read("output/publications/2015Q4/capital-requirements-2015Q4.csv");
    assert!(
        table.contains("Total capital,\"Change, pp\",3.4000,\n")
            && table.contains("Total capital,Pension risk,,\n"),
        "{table}"
    );
    assert!(
        scratch
            .read("output/publications/2015Q4/kapitalkrav-2015Q4.csv")
            .contains("Totalt kapital;Marknadsrisk;2,0000;10,0\n")
    );
}

#[test]
fn the_decision_in_force_at_the_quarters_end_is_used() {
    let scratch = decided(&[bank()]);
    for (effective, kronor) in [
        ("2015-12-31", "20000000"),
        ("2015-12-31", "30000000"),
        ("2016-01-01", "40000000"),
        ("2015-10-01", "50000000"),
    ] {
        decide(&scratch, "1", effective, kronor);
    }
    assert_close(
        publish(&scratch, "2015Q4", "2015Q4,1,900,1000,200,150,no,0,0,0,0,").figure("/groups/0/market_risk"),
        3.0,
    );
}

#[test]
fn a_row_of_units_governs_the_figures_and_a_total_row_is_no_group() {
    let scratch = decided(&[bank()]);
    let with_unit = |unit: &str, zeros: &str| {
        let amounts = ["900", "1000", "200", "150"].map(|amount| format!("{amount}{zeros}")).join(",");
        let rows = format!(
            ",,{unit},{unit},{unit},{unit},,%,%,%,{unit},%\n2015Q4,1,{amounts},no,0,0,0,0,\n,Totalt,{amounts}"
        );
        publish(&scratch, "2015Q4", &rows)
    };
    let (millions, thousands) = (with_unit("mkr", ""), with_unit("tkr", "000"));
    assert_close(millions.figure("/groups/0/market_risk"), 1.0);
    assert_eq!(millions.json()["groups"], thousands.json()["groups"]);
    assert_eq!(millions.findings("warning"), ["few-groups"]);
    assert!(thousands.findings("warning").contains(&"other-unit-in-file".to_owned()));
}

#[test]
fn absurd_quarterly_figures_stop_the_publication_and_odd_ones_get_a_warning() {
    let scratch = decided(&[bank().field("Riskvägt exponeringsbelopp", "500")]);
    let with = |quarter: &str, figures: &str| publish(&scratch, quarter, &format!("{quarter},1,{figures}"));
    with("2015Q4", "9000,1600,200,150,no,0,0,0,0,")
        .failed_with("for Testbanken AB (1) in 2015Q4, the column \"rea\" is SEK 1,600.0 million");
    with("2015Q4", "900000,500,200,150,no,0,0,0,0,").failed_with("\"total_assets\"");
    with("2015Q4", "900,500,200,250,no,0,0,0,0,").failed_with("own funds of institution 1");
    assert!(!scratch.path("output/publications").exists());

    let doubts = |quarter, figures| {
        with(quarter, figures).all_findings("warning").join(", ").replace("few-groups", "")
    };
    assert_eq!(doubts("2015Q4", "900,500,200,150,no,1,3,2,100,7"), "");
    assert_eq!(doubts("2015Q4", "900,500,200,150,no,1,0.03,2,100,7"), "unlikely-fraction, ");
    assert_eq!(
        doubts("2015Q4", "900,500,0.2,0.15,no,1,3,2,100,7"),
        "unlikely-own-funds, unlikely-shortfall, "
    );
    assert_eq!(doubts("2018Q1", "900,500,200,150,no,1,3,2,100,7"), "unlikely-age, ");
    decide(&scratch, "1", "2015-09-30", "60000000");
    assert_eq!(doubts("2015Q4", "900,500,200,150,no,1,3,2,100,7"), "unlikely-decision, ");
}

#[test]
fn solo_firms_are_left_out_and_a_group_without_a_decision_stops_everything() {
    let scratch = decided(&[bank().field("Nivå", "Solo"), bank().field("Institut", ""), bank()]);
    let row = |quarter: &str, number| format!("{quarter},{number},900,1000,200,150,no,0,0,0,0,0\n");
    publish(&scratch, "2015Q4", &(row("2015Q4", 2) + &row("2015Q4", 9))).failed_with("institution 9");
    publish(&scratch, "2015Q1", &row("2015Q1", 2)).failed_with("no decision was in force");
    publish(&scratch, "2015Q4", &row("2015Q3", 2)).failed_with("no group's row for 2015Q4");
    publish(&scratch, "2015Q4", &row("2015Q4", 2).replace("1000", "\"1,000\""))
        .failed_with("thousands separator");
    assert!(!scratch.path("output/publications").exists());

    let ran = publish(&scratch, "2021Q1", &(row("2021Q1", 1) + &row("2021Q1", 2)));
    assert_eq!(ran.findings("warning"), ["few-groups", "no-quarterly-figures"]);
    assert_eq!(ran.json()["groups"].as_array().unwrap().len(), 1);
    assert_eq!(ran.json()["groups"][0]["name"], "Institution 2");
}

#[test]
fn the_publication_stands_alone_and_holds_nothing_else_from_the_submissions() {
    let scratch = Scratch::new();
    assert_eq!(scratch.publish_samples("en").json()["groups"].as_array().unwrap().len(), 10);
    let files = scratch.files("output/publications/2015Q4");
    assert_eq!(files.len(), 6);
    for (name, content) in files {
        let parts = if name.ends_with(".xlsx") { unzipped(&content) } else { vec![(name.clone(), content)] };
        assert!(!name.ends_with(".xlsx") || parts.iter().any(|(part, _)| part.starts_with("xl/charts/")));
        for (_, text) in parts {
            for secret in ["SECRET", "-2014.", "Motpart", "Utkastbanken", "summary.html", "href=\".."] {
                assert!(!String::from_utf8_lossy(&text).contains(secret), "{name} holds {secret}");
            }
        }
    }
}

#[test]
fn every_earlier_publication_is_kept_outside_the_public_folder() {
    let scratch = decided(&[bank()]);
    let mut editions = Vec::new();
    for rea in [500, 600, 700] {
        publish(&scratch, "2015Q4", &format!("2015Q4,1,900,{rea},200,150,no,0,0,0,0,0")).succeeded();
        editions.push(scratch.files("output/publications/2015Q4"));
    }
    assert!(scratch.files("output/earlier-publications/2015Q4-v1") == editions[0]);
    assert!(scratch.files("output/earlier-publications/2015Q4-v2") == editions[1]);
    assert_eq!(scratch.files("output/publications").len(), 6);
    assert_eq!(scratch.pelare2(["check", ".", "--json"]).stdout.lines().count(), 1);
}

#[cfg(unix)]
#[test]
fn a_publication_takes_the_permissions_of_the_public_folder() {
    use std::fs;
    use std::os::unix::fs::PermissionsExt;
    let scratch = decided(&[bank()]);
    fs::create_dir(scratch.path("output/publications")).unwrap();
    let mode = |path| fs::metadata(scratch.path(path)).unwrap().permissions().mode() & 0o7777;
    for (folder, set, expected) in [
        ("output/publications", 0o2750, [0o2750, 0o640]),
        ("output/publications/2015Q4", 0o2775, [0o2775, 0o664]),
    ] {
        fs::set_permissions(scratch.path(folder), fs::Permissions::from_mode(set)).unwrap();
        publish(&scratch, "2015Q4", "2015Q4,1,900,500,200,150,no,0,0,0,0,0").succeeded();
        assert_eq!(
            ["output/publications/2015Q4", "output/publications/2015Q4/kapitalkrav-2015Q4.csv"].map(mode),
            expected
        );
    }
}
