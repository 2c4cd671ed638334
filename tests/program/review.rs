//! The review of all the banks: FI's list, the cases, notes, deciding by part, proposals and the impact of new rules.

use serde_json::{Value, json};

use crate::record::with_mortgages;
use crate::support::{Ran, Scratch, assert_close, flat_market, sample};

const DATE: &str = "2025-12-31";

/// With these sample banks filed.
fn filed(banks: &[&str]) -> Scratch {
    let (scratch, market) = (Scratch::new(), sample("market.csv"));
    let files = banks.iter().map(|name| sample(&format!("{name}-2025.xlsx")));
    scratch.pelare2(["run", "--market", &market].map(String::from).into_iter().chain(files)).succeeded();
    scratch
}

/// `|` stands between the arguments.
fn command(scratch: &Scratch, arguments: &str) -> Ran {
    scratch.pelare2(arguments.split('|').chain(["--json"]))
}

fn decide(scratch: &Scratch, number: &str, options: &str) -> Ran {
    command(scratch, &format!("decide|{number}|{DATE}|{options}"))
}

fn list(scratch: &Scratch, rows: &str) -> Ran {
    scratch.write("list.csv", rows);
    command(scratch, "institutions|list.csv")
}

fn case(scratch: &Scratch, number: &str) -> Value {
    let all = command(scratch, "status").succeeded().json();
    all["institutions"].as_array().unwrap().iter().find(|case| case["id"] == number).unwrap().clone()
}

fn has(ran: &Ran, severity: &str, code: &str) -> bool {
    ran.findings(severity).iter().any(|found| found == code)
}

#[test]
fn the_list_says_who_is_late_and_what_is_waived_and_granted() {
    let scratch =
        filed(&["91007-ovningsbanken", "91008-latsaskredit", "91009-skissbanken", "91011-utkastbanken"]);
    assert_eq!(case(&scratch, "91008")["flags"], json!(["incomplete", "relief_not_granted"]));
    command(&scratch, &format!("institutions|{}", sample("institutions.csv"))).succeeded();
    let [claims, late, lacks] = ["91008", "91015", "91011"].map(|number| case(&scratch, number));
    assert_eq!(claims["flags"], json!(["relief_not_granted"]));
    assert_eq!((&late["status"], &late["flags"]), (&json!("not_filed"), &json!(["overdue"])));
    assert_eq!(lacks["flags"], json!(["incomplete"]));

    let mut complete =
        ["91007", "91008", "91009"].map(|number| case(&scratch, number)["share_of_rea"].as_f64().unwrap());
    complete.sort_by(f64::total_cmp);
    assert_eq!(lacks["peer_median"], complete[1]);
    assert_eq!(decide(&scratch, "91007", "--by|A").json()["waived"], json!(["pension_risk"]));
    decide(&scratch, "91011", "--by|A").failed_with("does not report pension_risk");

    command(&scratch, &format!("note|91015|{DATE}|Reminded them")).succeeded();
    command(&scratch, &format!("note|91015|{DATE}|Seen|--reviewed")).failed_with("no accepted version");
    command(&scratch, &format!("note|99999|{DATE}|Whose?")).failed_with("has filed nothing");
    assert!(!scratch.read("output/index.html").contains("Reminded them"));
    command(&scratch, "verify").succeeded();
}

#[test]
fn a_faulty_list_names_its_cell_and_changes_nothing() {
    let scratch = Scratch::new();
    let first = list(&scratch, "Institutnummer;Namn;Ingår i\n1;En Bank;7\n").succeeded();
    assert!(has(&first, "warning", "group-not-listed"));
    for (rows, words) in [
        ("institution,name,category\n1,A,5\n", "from 1 to 4"),
        ("institution,name,margins\n1,A,maybe\n", "yes, no or"),
        ("institution,name,waived\n1,A,pensoin\n", "no risk or part"),
        ("institution,name\n1,A\n1,B\n", "has a row at this level already"),
    ] {
        list(&scratch, rows).failed_with(words);
    }
    let changed = list(&scratch, "institution,name,group\n1,En Bank AB,7\n7,Gruppen,\n").succeeded();
    assert!(
        changed.stderr.contains("Name from En Bank to En Bank AB")
            && changed.stderr.contains("Added: 7 Gruppen")
    );
}

#[test]
fn a_relief_is_named_and_can_be_left_out() {
    let scratch = filed(&["91008-latsaskredit"]);
    let relief =
        &scratch.json("output/91008/2025-12-31/result.json")["market_risk"]["reliefs"]["credit_spread_var"];
    let saved = relief["without"].as_f64().unwrap() - relief["with"].as_f64().unwrap();
    assert!(has(&decide(&scratch, "91008", "--reason|r"), "warning", "relief-not-granted"));
    assert!(scratch.read("output/91008/decisions/0001.html").contains("rest on these reliefs"));

    let saving = |ran: &Ran| ran.figure("/decided/market_risk") - ran.figure("/assessed/market_risk");
    let without = decide(&scratch, "91008", "--replaces|1|--without|var|--reason|r");
    assert_close(saving(&without), saved);
    assert!(!has(&without, "warning", "relief-not-granted"));
    assert_close(saving(&decide(&scratch, "91008", "--replaces|2|--guidance|1|--reason|r")), saved);
    assert_eq!(saving(&decide(&scratch, "91008", "--replaces|3|--without|none|--reason|r")), 0.0);
    assert!(has(&decide(&scratch, "91008", "--without|margins|--reason|r"), "warning", "relief-not-claimed"));
}

#[test]
fn a_risk_is_the_sum_of_its_parts_and_a_correction_swaps_one_for_the_other() {
    let scratch = filed(&["91004-fiktiva"]);
    let by_part = decide(&scratch, "91004", "--set|geographic=15.25 mnkr|--reason|A\u{202e}B");
    let others = by_part.figure("/assessed_parts/name") + by_part.figure("/assessed_parts/sector");
    assert_close(by_part.figure("/decided/concentration_risk"), others + 15.25e6);
    let sheet = scratch.read("output/91004/decisions/0001.html");
    assert!(sheet.contains("15.25") && !sheet.contains('\u{202e}'));

    let whole = decide(&scratch, "91004", "--replaces|1|--set|concentration_risk=9 mnkr|--reason|r").json();
    assert_eq!(
        (&whole["decided"]["concentration_risk"], &whole["decided_parts"]["geographic"]),
        (&json!(9e6), &Value::Null)
    );
    let part = decide(&scratch, "91004", "--replaces|2|--set|geographic=1 mnkr|--reason|r");
    assert_close(part.figure("/decided/concentration_risk"), others + 1e6);
    decide(&scratch, "91004", "--set|gap=1|--set|market_risk=1|--reason|r").failed_with("both market risk");
    decide(&scratch, "91004", "--set|joint_var=1|--reason|r").failed_with("no amount for");
}

#[test]
fn a_proposal_needs_a_second_person_and_the_figures_that_it_was_made_on() {
    let scratch = Scratch::new();
    let step = |options: &str| command(&scratch, &format!("decide|70001|2014-12-31|{options}"));
    let propose = || step("--propose|--reply-by|2099-01-31|--reason|r|--by|First");
    scratch.run(&with_mortgages(600), &[]).succeeded();
    assert_eq!(propose().figure("/proposal"), 1.0);
    assert!(scratch.read("output/70001/proposals/0001.html").contains("This is preliminary"));
    assert_eq!(case(&scratch, "70001")["status"], "proposed");
    step("--approve|1|--by| FIRST ").failed_with("First made the proposal");
    step("--approve|1|--by|Second|--guidance|1").failed_with("approved as it stands");

    scratch.run(&with_mortgages(700), &[]).succeeded();
    step("--approve|1|--by|Second").failed_with("version 2 has come since");
    assert!(has(&propose(), "note", "closes-proposal"));
    step("--approve|1|--by|Second").failed_with("Proposal 2 has taken its place");
    command(&scratch, "withdraw|70001|--proposal|2|--reason|r").succeeded();
    step("--approve|2|--by|Second").failed_with("withdrawn");
    command(&scratch, "withdraw|70001|--proposal|2|--reason|r|--undo").succeeded();

    let approved = step("--approve|2|--by|Second");
    assert!(has(&approved, "warning", "reply-time-not-over"));
    let made = approved.json();
    assert_eq!(
        [&made["proposed_by"], &made["made_by"], &made["version"]],
        [&json!("First"), &json!("Second"), &json!(2)]
    );
    assert_eq!(made["effective"], chrono::Local::now().date_naive().to_string());
    command(&scratch, "verify").succeeded();
}

#[test]
fn a_decision_is_held_against_the_list_and_published_under_its_name() {
    let scratch = filed(&["91004-fiktiva", "91006-sagobanken"]);
    list(&scratch, "institution,name,until\n91004,Nya Banken,2026-01-31\n").succeeded();
    let ran = decide(&scratch, "91004", "--effective|2026-03-31");
    assert!(has(&ran, "warning", "other-name") && has(&ran, "warning", "firm-has-ended"));
    assert!(has(&decide(&scratch, "91006", "--effective|2026-03-31"), "warning", "not-listed"));

    let figures = "quarter,institution,total_assets,rea,own_funds,tier1,cet1,leverage_exposure,major_bank,\
        countercyclical_buffer,systemic_buffer,osii_buffer\n2026Q2,91004,9e5,2e5,5e4,45e3,4e4,9e5,no,2,0,0\n\
        2026Q2,91006,8e5,2e5,5e4,45e3,4e4,9e5,no,2,0,0\n";
    scratch.write("figures.csv", figures.replace("e5", "00000").replace("e4", "0000").replace("e3", "000"));
    let publish = || command(&scratch, "publish|2026Q2|--figures|figures.csv").succeeded();
    let names = |ran: &Ran| {
        ran.json()["groups"].as_array().unwrap().iter().map(|it| it["name"].clone()).collect::<Vec<_>>()
    };
    list(&scratch, "institution,name,group\n91004,Nya Banken,91006\n91006,Sagogruppen,\n").succeeded();
    let first = publish();
    assert!(has(&first, "note", "published-as-listed"));
    assert_eq!(names(&first), ["Sagogruppen"]);
    // The quarter keeps the groups that it was made with.
    list(&scratch, "institution,name\n91004,Nya Banken\n91006,Sagogruppen\n").succeeded();
    assert_eq!(names(&publish()), ["Sagogruppen"]);

    let corrected = decide(&scratch, "91006", "--replaces|1|--guidance|1|--reason|r");
    assert!(has(&corrected, "note", "quarter-to-publish-again"));
    list(&scratch, "institution,name,until\n91004,Nya Banken,2026-03-31\n91006,Sagogruppen,\n").succeeded();
    assert!(has(&publish(), "warning", "figures-after-last-day"));
    assert!(has(
        &command(&scratch, "withdraw|91006|--decision|2|--reason|r"),
        "warning",
        "publication-outdated"
    ));
}

#[test]
fn the_impact_of_rules_is_what_check_gives_with_them_and_nothing_is_filed() {
    let scratch = filed(&["91004-fiktiva", "91006-sagobanken"]);
    list(&scratch, "institution,name,category,group\n91004,Fiktiva Banken,2,\n91006,Sagobanken,2,91004\n")
        .succeeded();
    let (rules, before) = (sample("basel-2024-shocks.toml"), scratch.files("output"));
    let impact = command(&scratch, &format!("impact|{DATE}|--rules|{rules}|--report|report"));
    let checked = command(
        &scratch,
        &format!(
            "check|{}|--rules|{rules}|--market|{}",
            sample("91004-fiktiva-2025.xlsx"),
            sample("market.csv")
        ),
    );
    for pointer in ["/institutions/0/after", "/total/after", "/categories/2/after"] {
        assert_close(impact.figure(pointer), checked.figure("/total"));
    }
    assert!(impact.figure("/total/difference") > 0.0 && scratch.files("output") == before);
    assert!(scratch.read("report/impact.html").contains("Sagobanken"));

    command(&scratch, &format!("impact|{DATE}")).failed_with("nothing to compare with");
    scratch.write("old.csv", "date,currency,fx,1Y,2Y\n2014-12-31,SEK,1,2.0,2.0\n");
    assert!(has(
        &command(&scratch, &format!("impact|{DATE}|--market|old.csv")),
        "warning",
        "impact-left-out"
    ));
}

#[test]
fn a_group_and_its_unlisted_solo_bank_are_not_summed_in_silence() {
    let scratch = Scratch::new();
    scratch.run(&with_mortgages(600), &[]).succeeded();
    scratch.run(&with_mortgages(500).field("Nivå", "Solo"), &[]).succeeded();
    assert!(has(&command(&scratch, "impact|2014-12-31|--method|2014"), "warning", "impact-counts-twice"));
}

#[test]
fn corrected_rates_drop_nothing_and_revive_nothing_in_silence() {
    let scratch = Scratch::new();
    let with_rates = |rate: &str, book| {
        scratch.write("output/market.csv", flat_market().replace("2.0", rate));
        scratch.run(&book, &["--market", "output/market.csv"]).succeeded()
    };
    let decide = |options: &str| command(&scratch, &format!("decide|70001|2014-12-31|--reason|r{options}"));
    with_rates("2.0", with_mortgages(600));
    decide("|--set|gap=25 mnkr").succeeded();
    with_rates("3.0", with_mortgages(600));
    assert!(has(&decide(""), "warning", "decision-drops-terms"));

    with_rates("4.0", with_mortgages(700));
    let withdrawn = command(&scratch, "withdraw|70001|2014-12-31|--version|3|--reason|A draft");
    assert!(has(&withdrawn, "warning", "version-stale"));
    assert!(has(&with_rates("5.0", with_mortgages(700)), "warning", "withdrawn-before"));
}

#[test]
fn a_relief_that_was_decided_away_is_no_longer_flagged_and_does_not_slip_back() {
    let scratch = filed(&["91008-latsaskredit"]);
    decide(&scratch, "91008", "--without|var|--reason|r").succeeded();
    assert_eq!(case(&scratch, "91008")["flags"], json!(["incomplete"]));
    assert!(has(&decide(&scratch, "91008", "--reason|r"), "warning", "decision-drops-terms"));
}
