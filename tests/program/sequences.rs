//! Random days at the office, held against a simple model of which decision counts.

use std::collections::BTreeMap;

use proptest::prelude::*;

use crate::support::book::later_bank;
use crate::support::{Scratch, assert_close, seeded};

const LEVELS: [&str; 2] = ["group", "solo"];
const DATES: [&str; 2] = ["2021-12-31", "2022-12-31"];
/// The last days of the quarters of 2023.
const DAYS: [&str; 4] = ["2023-03-31", "2023-06-30", "2023-09-30", "2023-12-31"];
const REA_MILLIONS: f64 = 500.0;

#[derive(Clone, Debug)]
enum Step {
    File { level: usize, date: usize, millions: u32 },
    Decide { level: usize, date: usize, day: usize, added: u32 },
    Correct { which: usize, day: Option<usize>, added: Option<u32> },
    Publish { quarter: usize },
}

fn step() -> impl Strategy<Value = Step> {
    let (two, four, added) = (|| 0..2_usize, || 0..4_usize, || 1..20_u32);
    prop_oneof![
        2 => (two(), two(), 6..8_u32).prop_map(|(level, date, hundreds)| Step::File { level, date, millions: 100 * hundreds }),
        4 => (two(), two(), four(), added()).prop_map(|(level, date, day, added)| Step::Decide { level, date, day, added }),
        3 => (0..9_usize, prop::option::of(four()), prop::option::of(added()))
            .prop_map(|(which, day, added)| Step::Correct { which, day, added }),
        3 => four().prop_map(|quarter| Step::Publish { quarter }),
    ]
}

#[derive(Clone)]
struct Decided {
    level: usize,
    date: usize,
    day: usize,
    assessed: f64,
    added: u32,
    replaced_by: Option<usize>,
}

struct Office {
    scratch: Scratch,
    /// The current add-on, by level and date.
    filed: BTreeMap<(usize, usize), f64>,
    /// Decision 1 comes first.
    decisions: Vec<Decided>,
}

impl Office {
    /// Goes through the days, and on each through the decisions in the order that they were made.
    fn in_force(&self, level: usize, by_day: usize) -> Option<usize> {
        let mut found = None;
        for day in 0..=by_day {
            for (index, it) in self.decisions.iter().enumerate() {
                if it.level == level && it.day == day && it.replaced_by.is_none() {
                    found = Some(index);
                }
            }
        }
        found
    }

    fn take(&mut self, step: Step) {
        let decide = |date: usize, options: String| {
            self.scratch.pelare2(
                ["decide", "70001", DATES[date], "--reason", "r"]
                    .into_iter()
                    .chain(options.split_whitespace()),
            )
        };
        match step {
            Step::File { level, date, millions } => {
                let book = later_bank()
                    .dated(DATES[date])
                    .field("Nivå", LEVELS[level])
                    .set("SEK!F6", &millions.to_string());
                let book = book.field("Riskvägt exponeringsbelopp", &REA_MILLIONS.to_string());
                self.filed.insert((level, date), self.scratch.run(&book, &[]).figure("/total"));
            }
            Step::Decide { level, date, day, added } => {
                let ran = decide(
                    date,
                    format!("--level {} --effective {} --add A={added}mnkr", LEVELS[level], DAYS[day]),
                );
                let Some(&assessed) = self.filed.get(&(level, date)) else {
                    return ran.failed_with("no accepted submission");
                };
                ran.succeeded();
                self.decisions.push(Decided { level, date, day, assessed, added, replaced_by: None });
            }
            Step::Correct { .. } if self.decisions.is_empty() => {}
            Step::Correct { which, day, added } => {
                let index = which % self.decisions.len();
                let old = self.decisions[index].clone();
                let effective = day.map(|day| format!("--effective {}", DAYS[day])).unwrap_or_default();
                let addition = added.map(|added| format!("--add A={added}mnkr")).unwrap_or_default();
                let ran = decide(old.date, format!("--replaces {} {effective} {addition}", index + 1));
                if let Some(number) = old.replaced_by {
                    return ran.failed_with(&format!("replaced by decision {number}"));
                }
                ran.succeeded();
                self.decisions.push(Decided {
                    day: day.unwrap_or(old.day),
                    added: added.unwrap_or(old.added),
                    ..old
                });
                self.decisions[index].replaced_by = Some(self.decisions.len());
            }
            Step::Publish { quarter } => self.check_publication(quarter),
        }
    }

    fn check_publication(&self, quarter: usize) {
        let name = format!("2023Q{}", quarter + 1);
        let headings = "quarter,institution,total_assets,rea,own_funds,cet1,major_bank,countercyclical_buffer,systemic_buffer,published";
        self.scratch
            .write("figures.csv", format!("{headings}\n{name},70001,1000,{REA_MILLIONS},150,100,no,0,0,yes"));
        let ran = self.scratch.pelare2(["publish", &name, "--figures", "figures.csv", "--json"]);
        let Some(index) = self.in_force(0, quarter).or(self.in_force(1, quarter)) else {
            return ran.failed_with("no decision was in force");
        };
        let decision = &self.decisions[index];
        let millions = decision.assessed / 1e6 + f64::from(decision.added);
        assert_close(ran.figure("/groups/0/total_requirement"), 8.0 + 2.5 + 100.0 * millions / REA_MILLIONS);
        let is_outdated = self.filed[&(decision.level, decision.date)] != decision.assessed;
        assert_eq!(ran.stdout.contains("decision-outdated"), is_outdated);
    }

    fn check_index_and_sheets(&self) {
        let page = self.scratch.read("output/index.html");
        for (index, decision) in self.decisions.iter().enumerate() {
            let name = format!("decisions/{:04}.html", index + 1);
            let row = page.split("<tr").find(|row| row.contains(&name)).unwrap();
            let days: Vec<usize> =
                (0..4).filter(|day| self.in_force(decision.level, *day) == Some(index)).collect();
            let expected = match (decision.replaced_by, days.last()) {
                (Some(number), _) => format!("Replaced by {number}<"),
                (None, None) => "Never".to_owned(),
                (None, Some(3)) => "Until further notice".to_owned(),
                (None, Some(last)) => format!(
                    "Through {}",
                    DAYS[last + 1].parse::<chrono::NaiveDate>().unwrap().pred_opt().unwrap()
                ),
            };
            let total = format!("{:.1}", decision.assessed / 1e6 + f64::from(decision.added));
            assert!(
                row.contains(&expected) && row.contains(&format!(">{total}<")),
                "{expected} and {total} in {row}"
            );

            let sheet = self.scratch.read(&format!("output/70001/{name}"));
            assert!(sheet.contains(&format!("SEK {total} million")) && sheet.contains(DAYS[decision.day]));
            assert_eq!(sheet.contains("This decision is void"), decision.replaced_by.is_some());
        }
    }
}

proptest! {
    #![proptest_config(seeded(8))]

    #[test]
    fn the_index_the_sheets_and_the_publication_agree_with_the_model(steps in prop::collection::vec(step(), 20..30)) {
        let mut office = Office { scratch: Scratch::new(), filed: BTreeMap::new(), decisions: Vec::new() };
        let first = (0..2).map(|level| Step::File { level, date: 1, millions: 600 });
        for step in first.chain(steps) {
            office.take(step);
            office.check_index_and_sheets();
        }
        (0..4).for_each(|quarter| office.check_publication(quarter));
    }
}
