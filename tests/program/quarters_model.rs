//! Publishes quarters in any order, among corrected rows, corrected decisions and withdrawals.
//!
//! Each report must have the figures that a plain model gives, and no two public figures may disagree without a warning.

use std::collections::{BTreeMap, BTreeSet};

use proptest::prelude::*;

use crate::support::book::sound_bank;
use crate::support::{Ran, Scratch, seeded};

const BANKS: [&str; 2] = ["70001", "70002"];
const HEADINGS: &str =
    "quarter,institution,total_assets,rea,own_funds,cet1,major_bank,countercyclical_buffer,systemic_buffer";
const WARNINGS: [&str; 3] = ["history-restated", "later-quarter-differs", "publications-differ"];

/// A bank's place in `BANKS`, and a quarter of 2023.
type Subject = (usize, u32);
/// Each one's countercyclical buffer, in percent.
type Rows = BTreeMap<Subject, u32>;
/// Each one's total requirement, in percent.
type Report = BTreeMap<Subject, String>;

#[derive(Clone, Debug)]
enum Step {
    Publish { quarter: u32, file: Option<Rows> },
    Correct { bank: usize, pillar_two: u32 },
    Withdraw(u32),
    Restore(u32),
}

fn step() -> impl Strategy<Value = Step> {
    let other_rows = prop::collection::btree_map((0..2_usize, 1..=4_u32), 0..3_u32, 0..4);
    prop_oneof![
        6 => (1..=4_u32, 0..3_u32, other_rows).prop_map(|(quarter, buffer, mut rows)| {
            rows.insert((0, quarter), buffer);
            Step::Publish { quarter, file: Some(rows) }
        }),
        2 => (1..=4_u32).prop_map(|quarter| Step::Publish { quarter, file: None }),
        2 => (0..2_usize, 1..4_u32).prop_map(|(bank, pillar_two)| Step::Correct { bank, pillar_two }),
        2 => (1..=4_u32).prop_map(Step::Withdraw),
        2 => (1..=4_u32).prop_map(Step::Restore),
    ]
}

struct Edition {
    quarter: u32,
    rows: Rows,
    /// The number of the step that withdrew it.
    withdrawn_by: Option<usize>,
}

struct Office {
    scratch: Scratch,
    editions: Vec<Edition>,
    /// Each bank's Pillar 2 requirement, and its number of decisions. The first is in tenths of a percent, so
    /// that no change of a buffer cancels it in the total.
    decided: [(u32, u32); 2],
}

impl Office {
    fn new() -> Self {
        let mut office = Self { scratch: Scratch::new(), editions: Vec::new(), decided: [(0, 0); 2] };
        for (bank, number) in BANKS.into_iter().enumerate() {
            let book =
                sound_bank().field("Institutnummer", number).field("Institut", &format!("Bank {number}"));
            office.scratch.run(&book, &[]).succeeded();
            office.decide(bank, 1);
        }
        office
    }

    fn command(&self, line: &str) -> Ran {
        self.scratch.pelare2(line.split_whitespace().chain(["--json"]))
    }

    /// The decided REA is 4,000 million.
    fn decide(&mut self, bank: usize, pillar_two: u32) {
        let count = self.decided[bank].1;
        let replaces = if count > 0 { format!("--replaces {count}") } else { String::new() };
        let amounts = format!(
            "--set market_risk={}000000 --set concentration_risk=0 --set pension_risk=0",
            4 * pillar_two
        );
        self.command(&format!(
            "decide {} 2022-12-31 --effective 2023-01-01 --reason r {amounts} {replaces}",
            BANKS[bank]
        ))
        .succeeded();
        self.decided[bank] = (pillar_two, count + 1);
    }

    fn kept_rows(&self) -> Rows {
        let mut rows = Rows::new();
        for edition in self.editions.iter().filter(|edition| edition.withdrawn_by.is_none()) {
            rows.retain(|(_, quarter), _| *quarter != edition.quarter);
            rows.extend(&edition.rows);
        }
        rows
    }

    fn publish(&mut self, quarter: u32, file: Option<Rows>) -> Ran {
        let line = |((bank, quarter), buffer): (&Subject, &u32)| {
            format!("\n2023Q{quarter},{},10000,5000,1500,1200,no,{buffer},0", BANKS[*bank])
        };
        self.scratch
            .write("figures.csv", HEADINGS.to_owned() + &file.iter().flatten().map(line).collect::<String>());
        let ran = self.command(&format!(
            "publish 2023Q{quarter} {}",
            if file.is_some() { "--figures figures.csv" } else { "" }
        ));
        let mut rows = file.unwrap_or_else(|| {
            self.kept_rows().into_iter().filter(|((_, its), _)| *its == quarter).collect()
        });
        rows.retain(|(_, its), _| *its <= quarter);
        assert_eq!(ran.status, Some(if rows.is_empty() { 2 } else { 0 }), "{ran:?}");
        if !rows.is_empty() {
            self.editions.push(Edition { quarter, rows, withdrawn_by: None });
            assert_eq!(self.public_report(quarter), self.expected_report(quarter));
        }
        ran
    }

    /// 8 % in Pillar 1 and a conservation buffer of 2.5 %.
    fn expected_report(&self, quarter: u32) -> Report {
        let kept = self.kept_rows();
        let shown =
            kept.iter().filter(|((bank, its), _)| *its <= quarter && kept.contains_key(&(*bank, quarter)));
        shown
            .map(|(key, buffer)| {
                (*key, format!("{:.4}", 10.5 + f64::from(*buffer) + 0.1 * f64::from(self.decided[key.0].0)))
            })
            .collect()
    }

    fn public_report(&self, quarter: u32) -> Report {
        let path = format!("output/publications/2023Q{quarter}/capital-requirements-2023Q{quarter}.csv");
        let file = std::fs::read_to_string(self.scratch.path(&path)).unwrap_or_default();
        let figure = |line: &str| match line.split(',').collect::<Vec<_>>()[..] {
            [quarter, bank, _, _, "Total requirement", percent, _] => Some((
                (BANKS.iter().position(|it| *it == bank)?, quarter[5..].parse().ok()?),
                percent.to_owned(),
            )),
            _ => None,
        };
        file.lines().filter_map(figure).collect()
    }

    /// `None` if it was refused, or gives no warnings about publications.
    fn take(&mut self, number: usize, step: Step) -> Option<Ran> {
        let (quarter, undo) = match step {
            Step::Publish { quarter, file } => {
                return Some(self.publish(quarter, file)).filter(|ran| ran.status == Some(0));
            }
            Step::Correct { bank, pillar_two } => {
                self.decide(bank, pillar_two);
                return None;
            }
            Step::Withdraw(quarter) => (quarter, ""),
            Step::Restore(quarter) => (quarter, "--undo"),
        };
        let ran = self.command(&format!("withdraw --quarter 2023Q{quarter} --reason r {undo}"));
        if ran.status != Some(0) {
            return None;
        }
        let last =
            self.editions.iter().filter(|it| it.quarter == quarter).filter_map(|it| it.withdrawn_by).max();
        let (from, to) = if undo.is_empty() { (None, Some(number)) } else { (last, None) };
        for edition in self.editions.iter_mut().filter(|it| it.quarter == quarter && it.withdrawn_by == from)
        {
            edition.withdrawn_by = to;
        }
        Some(ran)
    }

    fn disagreements(&self) -> BTreeSet<(Subject, String, String)> {
        let figures: Vec<(Subject, String)> =
            (1..=4).flat_map(|quarter| self.public_report(quarter)).collect();
        let pairs = figures.iter().flat_map(|one| figures.iter().map(move |other| (one, other)));
        let differing = pairs.filter(|(one, other)| one.0 == other.0 && one.1 < other.1);
        differing.map(|(one, other)| (one.0, one.1.clone(), other.1.clone())).collect()
    }
}

proptest! {
    #![proptest_config(proptest::test_runner::Config { max_shrink_iters: 0, ..seeded(6) })]

    #[test]
    fn no_two_public_figures_disagree_without_a_warning(steps in prop::collection::vec(step(), 18)) {
        let (mut office, mut told) = (Office::new(), BTreeSet::new());
        for (number, step) in steps.into_iter().enumerate() {
            let warnings = office.take(number, step).map(|ran| ran.all_findings("warning")).unwrap_or_default();
            let disagreements = office.disagreements();
            if warnings.iter().any(|code| WARNINGS.contains(&code.as_str())) {
                told.extend(disagreements.clone());
            }
            prop_assert!(disagreements.is_subset(&told), "step {number}: {disagreements:?}");
            let tells_of_other_report = warnings.iter().any(|code| WARNINGS[1..].contains(&code.as_str()));
            prop_assert!(!tells_of_other_report || !disagreements.is_empty(), "step {number}: {warnings:?}");
        }
    }
}
