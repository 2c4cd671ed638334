//! The sheets for credit spread and concentration risk, made from a bank's lists.

use calamine::{Data, Reader, Xlsx};
use proptest::prelude::*;

use crate::support::book::sound_bank;
use crate::support::{Ran, Scratch, assert_close, sample, seeded};

const CONTRACTS: &str =
    "Id;Post;Valuta;Nominellt belopp;Ränta;Förfallodag;Motpart;Koncern;Exponeringsklass;SNI;Land;\
Exponering;Riskvägt belopp;Emittentkategori;Kreditbetyg;Marknadsvärde
B1;Bolån;SEK;400;3;2025-12-31;Anna Ek;;;;SE;;140
B1;Bolån;SEK;400;3;2025-12-31;Bo Ek;;;;SE;;140
F1;Övrig utlåning;SEK;100;4;2024-12-31;Eken AB;17;Företag;68201;Sverige;;100
F2;Övrig utlåning;EUR;10;4;2024-12-31;Asken AB;17;Företag;2101;EL;;10
F3;Övrig utlåning;SEK;50;4;2024-12-31;17;0;Företag;47110;NOR;;50
F4;Övrig utlåning;SEK;30;4;2024-12-31;121212-1212;Nej;Företag;47110;SE;;30
L1;Övrig utlåning;SEK;0;4;2024-12-31;Eken AB;17;Företag;68201;SE;20;20
V1;Räntebärande värdepapper;SEK;200;2;2024-12-31;Staten;;;;SE;;;Stater;AAA;210
V2;Räntebärande värdepapper;SEK;60;2;2024-12-31;Byn;;;;SE;;0;Kommuner och regioner;Aa1;60
T1;Övriga tillgångar;SEK;5;;2023-01-31
S1;Icke tidsbunden inlåning;SEK;900;;;Anna Ek;;;;Atlantis
";

fn fill(scratch: &Scratch, lists: &[&str], options: &[&str]) -> Ran {
    let names: Vec<String> = (1..=lists.len()).map(|number| format!("{number}.csv")).collect();
    names.iter().zip(lists).for_each(|(name, list)| scratch.write(name, list));
    let usual = ["fill", "--date", "2022-12-31", "--to", "bank.xlsx", "--force", "--json"];
    scratch.pelare2(usual.iter().chain(options).copied().chain(names.iter().map(String::as_str)))
}

fn codes(ran: &Ran) -> Vec<String> {
    ran.all_findings("warning").iter().filter_map(|it| Some(it.split(' ').next()?.to_owned())).collect()
}

fn rows_of(scratch: &Scratch, file: &str, sheet: &str) -> Vec<Vec<Data>> {
    let mut workbook: Xlsx<_> = calamine::open_workbook(scratch.path(file)).unwrap();
    workbook.worksheet_range(sheet).unwrap().rows().map(<[Data]>::to_vec).collect()
}

/// The first cells of each row below the headings.
fn lines(scratch: &Scratch, sheet: &str, cells: usize) -> Vec<String> {
    let rows = rows_of(scratch, "bank.xlsx", sheet).into_iter().skip(4).filter(|row| row[0] != Data::Empty);
    rows.map(|row| row[..cells].iter().map(Data::to_string).collect::<Vec<_>>().join("|")).collect()
}

#[test]
fn one_list_gives_every_sheet_as_worked_out_by_hand() {
    let scratch = Scratch::new();
    let ran = fill(&scratch, &[CONTRACTS], &[]).succeeded();
    assert_eq!(codes(&ran), ["duplicate-rows"]);
    let names = [
        "Motpart 1|Hushåll|400",
        "Koncern 17|Företag|220",
        "Byn|Kommuner|60",
        "17|Företag|50",
        "Motpart 2|Företag|30",
    ];
    assert_eq!(lines(&scratch, "Namnkoncentration", 3), names);
    let sectors = [
        "Kommuner/landsting|60",
        "Bostadskrediter|400",
        "68 Fastighetsverksamhet|120",
        "47 Handel|80",
        "02 Skogs- och jordbruk|100",
        "Stater och centralbanker|210",
    ];
    assert_eq!(lines(&scratch, "Branschkoncentration", 2), sectors);
    assert_eq!(
        lines(&scratch, "Geografisk_Koncentration", 2),
        ["Sverige|820", "Norge|50", "Övriga Europa|100"]
    );
    assert_eq!(lines(&scratch, "Kreditspreadrisk", 3), ["V1|Stater|AAA", "V2|Kommuner och regioner|Aa1"]);
    let account = &ran.json()["credit_reconciliation"][1];
    let parts = ["listed", "duplicates", "exempt", "other_names", "in_workbook"];
    assert_eq!(parts.map(|key| account[key].as_f64().unwrap()), [1375.0, 400.0, 5.0, 210.0, 760.0]);

    let result = scratch.pelare2(["check", "bank.xlsx", "--json"]).succeeded();
    let index: f64 = [60.0, 400.0, 120.0, 80.0, 100.0].map(|part: f64| (part / 760.0).powi(2)).iter().sum();
    let rate = 0.08 * (1.0 - (-5.0 * index.powf(1.5)).exp());
    assert_close(result.figure("/concentration_risk/sector"), rate * 0.08 * 440.0);
    assert_eq!(result.json()["readings"]["industry_codes"], "ours");
    let workbook: Xlsx<_> = calamine::open_workbook(scratch.path("bank.xlsx")).unwrap();
    let has = |name: &str| workbook.sheet_names().iter().any(|own| own == name);
    assert_eq!(
        ["SEK", "EUR", "NOK", "XXX", "Detaljerade_Kassaflöden_USD"].map(has),
        [true, true, false, false, false]
    );
}

#[test]
fn trouble_costs_only_the_sheets_that_it_concerns() {
    let cases = [
        (";NOR;", ";Atlantis;", "geographic_concentration"),
        (";47110;NOR", ";G;NOR", "sector_concentration"),
        (";Aa1;", ";P-1;", "credit_spread"),
        ("17;0;Företag", "17;0;", "name_concentration sector_concentration geographic_concentration"),
        ("NOR;;50", "NOR;;femtio", "name_concentration sector_concentration geographic_concentration"),
    ];
    for (good, bad, expected) in cases {
        let ran = fill(&Scratch::new(), &[&CONTRACTS.replace(good, bad)], &[]).succeeded();
        let json = ran.json();
        let sheets = json["sheets"].as_object().unwrap().iter().filter(|(_, how)| *how == "not_made");
        assert_eq!(sheets.map(|(key, _)| key.as_str()).collect::<Vec<_>>().join(" "), expected, "{bad}");
        assert!(codes(&ran).contains(&"sheet-not-made".to_owned()), "{bad}");
    }
}

#[test]
fn the_columns_for_credit_risk_never_change_the_flows() {
    let scratch = Scratch::new();
    let flows_with = |headings: &str, cells: &str| {
        let list = format!(
            "Koncern;Belopp i tkr\nId;Post;Valuta;Nominellt belopp;Ränta;Förfallodag{headings}\n\
            B;Bolån;SEK;250.000;2,5;2025-12-31{cells}\n"
        );
        fill(&scratch, &[&list], &["--flows", "flows.csv"]).succeeded();
        scratch.read("flows.csv")
    };
    let plain = flows_with("", "");
    assert!(plain.contains("250000000"), "{plain}");
    assert_eq!(flows_with(";Land;Land;Exponering;LGD;Region", ";#N/A;7;12.5;hög;Norr"), plain);
}

const EXPOSURES: &str = "Motpart;Exponeringsklass;Bransch;Land;Exponering (tkr);Riskvägt belopp;LGD;\
Förväntad förlust;Oförväntad förlust;Valuta
Summa Equity AB;Företag;Handel;SE;0,3;100;40;1;20;SEK
Summa Equity AB;Företag;Handel;SE;0,1;100;20;1;10;SEK
Banken;Institut;;;0,2;40;;;;SEK
Summa;;;;0,6;240;;;;
";

#[test]
fn a_list_of_exposures_displaces_the_contracts() {
    let scratch = Scratch::new();
    let ran = fill(&scratch, &[CONTRACTS, EXPOSURES], &[]).succeeded();
    assert_eq!(lines(&scratch, "Namnkoncentration", 6), ["Summa Equity AB|Företag|400|0.35|2|30"]);
    assert_eq!(lines(&scratch, "Branschkoncentration", 2), ["Kreditinstitut|200", "Handel|400"]);
    for code in ["list-incomplete", "no-lgd", "no-country"] {
        assert!(codes(&ran).contains(&code.to_owned()), "{code}");
    }
}

#[test]
fn slips_among_holdings_get_a_warning() {
    let sound = "Id;Emittentkategori;Valuta;Nominellt belopp;Marknadsvärde;Kupong;Förfallodag
A;Stater;SEK;100000;101200;2,5;2026-06-15\nB;Övriga;SEK;50000;20000;0;2022-12-15\n";
    let warnings = |lists: &[&str]| {
        let mut codes = codes(&fill(&Scratch::new(), &[&[CONTRACTS], lists].concat(), &[]).succeeded());
        codes.retain(|code| code != "duplicate-rows");
        codes.join(" ")
    };
    for (good, bad, expected) in [
        (";2,5;", ";0,125;", ""),
        ("101200", "101,2", "tiny-market-value"),
        ("101200", "0", "tiny-market-value"),
        ("2026-06-15", "2019-06-15", "holding-matured"),
        (";2,5;", ";0,025;", "tiny-coupons"),
    ] {
        assert_eq!(warnings(&[&sound.replace(good, bad)]), expected, "{bad}");
    }
    let revalued = sound.replace("101200", "101300").replace("20000", "21000");
    assert_eq!(warnings(&[sound, &revalued]), "holdings-overlap");
    assert_eq!(warnings(&[sound, &revalued.replace("2026", "2027")]), "");
    let without_ids = sound.replace("Id;", "").replace("A;", "").replace("B;", "");
    assert_eq!(warnings(&[&without_ids, &format!("{without_ids}\n")]), "holdings-overlap");
}

#[test]
fn slips_among_exposures_get_a_warning() {
    let sound = "Motpart;Koncern;Exponeringsklass;Valuta;Exponering;Riskvägt belopp
Eken AB;G1;Företag;SEK;3000;2900\nEken AB;G1;Företag;SEK;1000;900\nAsken AB;;Företag;SEK;-5;0\n";
    let scratch = Scratch::new();
    fill(&scratch, &[CONTRACTS], &[]).succeeded();
    scratch.write("own.xlsx", std::fs::read(scratch.path("bank.xlsx")).unwrap());
    for (good, bad, expected) in [
        (";900", ";0", ""),
        (";900", ";", "requirement-carried"),
        (";900", ";mycket", "requirement-carried"),
        (";2900", ";0", "zero-risk-weights"),
        (";-5;", ";-50;", "negative-exposures"),
        ("G1;Företag;SEK;3000", ";Företag;SEK;3000", "counterparty-split"),
        ("G1;Företag;SEK;1000", ";Företag;SEK;1000", "counterparty-split"),
        ("G1;Företag;SEK;1000", "G2;Företag;SEK;1000", "counterparty-split"),
    ] {
        let mut codes =
            codes(&fill(&scratch, &[&sound.replace(good, bad)], &["--from", "own.xlsx"]).succeeded());
        codes.retain(|code| !["duplicate-rows", "sheets-dropped"].contains(&code.as_str()));
        assert_eq!(codes.join(" "), expected, "{bad}");
    }
}

#[test]
fn a_heading_in_kronor_over_a_row_in_euros_gets_a_warning() {
    let scratch = Scratch::new();
    let holdings = "Emittentkategori;Valuta;Marknadsvärde (mkr);Spreadduration\nStater;EUR;2;3\n";
    let ran = fill(&scratch, &[CONTRACTS, holdings], &[]).succeeded();
    assert!(ran.all_findings("warning").contains(&"amount-in-other-currency 2.csv!C2".to_owned()), "{ran:?}");
    assert_eq!(lines(&scratch, "Kreditspreadrisk", 7), ["2.csv:2|Stater||||EUR|2000000"]);
}

#[test]
fn lists_with_no_flows_keep_those_of_a_workbook_or_a_return() {
    let holdings =
        "Emittentkategori;Valuta;Marknadsvärde;Spreadduration\nStater;SEK;1000;2\nUndantagen;SEK;500;\n";
    let scratch = Scratch::new();
    assert!(fill(&scratch, &[holdings], &[]).all_findings("error")[0].starts_with("no-flows"));
    scratch.write("own.xlsx", sound_bank().bytes());
    fill(&scratch, &[holdings], &["--from", "own.xlsx"]).succeeded();
    assert_eq!(lines(&scratch, "Kreditspreadrisk", 2), ["1.csv:2|Stater"]);

    let market = sample("market.csv");
    let fill_from = |arguments: &[&str]| {
        let usual = ["fill", "1.csv", "--date", "2025-12-31", "--to", "bank.xlsx", "--force"];
        scratch.pelare2([&usual, arguments].concat()).succeeded();
    };
    let check = |file: &str| scratch.pelare2(["check", file, "--market", &market, "--json"]).succeeded();
    let own = sample("91001-exempelbanken-2025.xlsx");
    fill_from(&["--from", &own]);
    let (before, after) = (check(&own), check("bank.xlsx"));
    for figure in ["/market_risk/gap", "/market_risk/basis_risk", "/concentration_risk/total"] {
        assert_close(after.figure(figure), before.figure(figure));
    }
    fill_from(&[&sample("91007-ovningsbanken-irrbb-2025.zip")]);
    let beside_return = check("bank.xlsx");
    assert!(beside_return.figure("/market_risk/gap") > 0.0);
    assert_eq!(lines(&scratch, "Kreditspreadrisk", 2), ["1.csv:2|Stater"]);
}

#[test]
fn a_floating_rate_loan_is_explained_by_its_next_fixing_and_its_margin() {
    let book = "Id;Post;Valuta;Nominellt belopp;Ränta;Förfallodag;Nästa ränteändring;Referensränta;Marginal;\
        Betalningar per år\nB;Bolån;SEK;9000000000;3;2030-12-31\nS;Icke tidsbunden inlåning;SEK;9000000000\n";
    let loan = "F;Övrig utlåning;SEK;1000000000;3;2027-12-31;2023-03-31;STIBOR 3M;1;1\n";
    let scratch = Scratch::new();
    for (date, list) in [("2021-12-31", book.to_owned()), ("2022-12-31", format!("{book}{loan}"))] {
        scratch.write("list.csv", list);
        let cover =
            ["Institut=Banken", "Institutnummer=70001", "Storleksklass=Stor"].map(|it| ["--cover", it]);
        let usual = ["fill", "list.csv", "--date", date, "--to", "bank.xlsx", "--force"];
        scratch.pelare2([&usual, cover.as_flattened()].concat()).succeeded();
        scratch.pelare2(["run", "bank.xlsx"]).succeeded();
    }
    // The loan and a quarter's STIBOR after 90 days, and the margin for five years, when a flat 2 % rises by 2 points.
    let loss = |years: f64, flow: f64| flow * 1.02_f64.powf(-years) * (1.0 - (-0.02 * years).exp());
    let by_hand = loss(90.0 / 365.0, 1_005e6) + (1..=5).map(|year| loss(f64::from(year), 10e6)).sum::<f64>();
    let mut results: Xlsx<_> =
        calamine::open_workbook(scratch.path("output/70001/2022-12-31/results.xlsx")).unwrap();
    let rows: Vec<Vec<Data>> =
        results.worksheets().iter().flat_map(|(_, cells)| cells.rows().map(<[Data]>::to_vec)).collect();
    let sum_at = |label: &str, column: usize| {
        let rows = rows.iter().filter(|row| row[0] == label && (column == 1 || row[1] == "SEK"));
        rows.filter_map(|row| calamine::DataType::get_float(row.get(column)?)).sum::<f64>()
    };
    // A detailed sheet has only its sides, and the mortgage has come a year closer.
    let mortgage = |years: u32| {
        loss(f64::from(years), 9e9) + (1..=years).map(|year| loss(f64::from(year), 270e6)).sum::<f64>()
    };
    assert_close(sum_at("Assets, SEK", 1), by_hand + mortgage(8) - mortgage(9));
    assert_close(-sum_at("Assets", 3), by_hand + mortgage(8));
    assert_eq!([sum_at("Derivatives, SEK", 1), sum_at("Derivatives", 3)], [0.0; 2]);
}

#[test]
fn the_samples_give_the_same_charges_from_one_list_or_three() {
    let scratch = Scratch::new();
    let [contracts, exposures, holdings] = ["avtal", "exponeringar", "innehav"]
        .map(|kind| sample(&format!("91009-skissbanken-{kind}-2025.csv")));
    let charges = |lists: &[&str]| {
        let usual = ["fill", "--date", "2025-12-31", "--to", "bank.xlsx", "--force", "--json"];
        assert_eq!(codes(&scratch.pelare2([&usual, lists].concat()).succeeded()), [""; 0]);
        let ran = scratch.pelare2(["check", "bank.xlsx", "--market", &sample("market.csv"), "--json"]);
        ["/market_risk/credit_spread", "/concentration_risk/total"].map(|figure| ran.figure(figure))
    };
    let (of_one, of_three) = (charges(&[&contracts]), charges(&[&contracts, &exposures, &holdings]));
    of_one.into_iter().zip(of_three).for_each(|(one, three)| assert_close(one, three));
}

proptest! {
    #![proptest_config(seeded(6))]

    #[test]
    fn every_krona_is_accounted_for(
        rows in prop::collection::vec((0..150, -20..1000, 0..5_usize, 0..140), 1..300),
    ) {
        let classes = ["Företag", "Institut", "Hushåll", "Kommuner", "Stater och centralbanker"];
        let mut list = "Id;Exponering;Exponeringsklass;Motpart;Land;Valuta\nA;1;Företag;A;SE;SEK\n".to_owned();
        for (id, amount, class, name) in &rows {
            list += &format!("K{id};{amount};{};{name};SE;SEK\n", classes[*class]);
        }
        let ran = fill(&Scratch::new(), &[CONTRACTS, &list], &["--cover", "Kapitalkrav för kreditrisk=1"]).succeeded();
        let whole = f64::from(1 + rows.iter().map(|(_, amount, ..)| amount).sum::<i32>());
        for account in &ran.json()["credit_reconciliation"].as_array().unwrap()[1..] {
            let parts = ["duplicates", "negative", "exempt", "other_names", "in_workbook"];
            prop_assert_eq!(parts.iter().map(|key| account[key].as_f64().unwrap()).sum::<f64>(), whole);
        }
    }
}

#[test]
fn what_a_list_leaves_unsaid_is_told() {
    let contracts = "Id;Post;Valuta;Nominellt belopp;Ränta;Förfallodag;Motpart;Exponeringsklass;SNI;Emittentkategori;Kreditbetyg;Marknadsvärde
F2;Övrig utlåning;SEK;110;4;2027-12-31;C;Företag;4711;;;
F3;Övrig utlåning;SEK;120;4;2027-12-31;D;Företag;6820;;;
F4;Övrig utlåning;SEK;130;4;2027-12-31;E;Företag;68201;;;
V1;Räntebärande värdepapper;SEK;200;2;2027-12-31;S;;;Stater;AAA;
";
    let exposures = "Id;Valuta;Exponering;Motpart;Exponeringsklass;SNI;Land;Riskvägt belopp;LGD;Oförväntad förlust;Ränta;Förfallodag;Emittentkategori;Kreditbetyg;Marknadsvärde
1;SEK;400;A;Hushåll;;SE;300;0,2;9
2;SEK;100;B;Företag;;SE;100;0,45;5;2;2027-12-31;;;100
3;SEK;110;C;Företag;47110;SE;110;0,45;5;2;2027-12-31;Företag;A;110
";
    let fractions = "Id;Valuta;Exponering;Motpart;Exponeringsklass;LGD;Oförväntad förlust;Förväntad förlust\n1;SEK;100;B;Företag;0,45;5;1\n";
    let without_items =
        "Id;Valuta;Exponering;Nominellt belopp;Motpart;Exponeringsklass\n1;SEK;100;100;A;Företag\n";
    let scratch = Scratch::new();
    scratch.write("earlier.xlsx", sound_bank().dated("2022-12-31").bytes());
    for (list, expected) in [
        (contracts, &["industry-codes-mixed", "no-market-value"][..]),
        (exposures, &["no-industry", "no-housing-loans", "no-issuer-category"]),
        (fractions, &["tiny-lgd"]),
        (without_items, &["list-without-flows"]),
    ] {
        let found = codes(&fill(&scratch, &[list], &["--from", "earlier.xlsx"]));
        assert!(expected.iter().all(|code| found.iter().any(|it| it == code)), "{found:?}");
    }
}

#[test]
fn a_sheet_whose_buckets_overlap_is_not_carried_over() {
    let mut earlier = rust_xlsxwriter::Workbook::new();
    let sheet = earlier.add_worksheet().set_name("SEK").unwrap();
    let rows = "Rapportdatum|2022-12-31\nEnhet|Miljoner\nNominella belopp|0-1 år|>1 år\nTillgångar\nBolån|200|800\n\n\
        Nominella belopp|0-2 år|>2 år\nSkulder\nEmitterade värdepapper|700|200";
    (0..).zip(rows.lines()).for_each(|(row, cells)| _ = sheet.write_row(row, 0, cells.split('|')).unwrap());
    let scratch = Scratch::new();
    scratch.write("earlier.xlsx", earlier.save_to_buffer().unwrap());
    let list = "Id;Valuta;Exponering;Motpart;Exponeringsklass\n1;SEK;100;A;Företag\n";
    assert!(fill(&scratch, &[list], &["--from", "earlier.xlsx"]).stdout.contains("buckets-overlap"));
}
