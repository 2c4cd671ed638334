//! The worked example, and what must hold for any contract.

use std::collections::BTreeMap;

use chrono::{Days, NaiveDate};
use proptest::prelude::*;

use super::{Calendar, DayFlow, Entries, enter, survey_entries};
use crate::model::{Amortisation, Contract, Currency, DayCount, Item, Reference, Repayment, Tenor, Term};

/// Nominal amount and coupon, by row and day.
type Entered = BTreeMap<(Item, usize), [f64; 2]>;

impl Entries for Entered {
    fn add(&mut self, item: Item, flows: impl Iterator<Item = DayFlow>) {
        for flow in flows {
            let [nominal, coupon] = self.entry((item, flow.day)).or_default();
            (*nominal, *coupon) = (*nominal + flow.nominal, *coupon + flow.coupon);
        }
    }
}

fn today() -> NaiveDate {
    "2025-12-31".parse().unwrap()
}

fn entered(contracts: &[Contract]) -> Entered {
    let mut entered = Entered::new();
    contracts.iter().for_each(|contract| enter(contract, 0.02066, &Calendar::new(today()), &mut entered));
    entered
}

fn note() -> Contract {
    Contract {
        rate: 0.03,
        reference: Some(Reference {
            name: "STIBOR 6M".into(),
            rate: crate::model::ReferenceRate::Unsecured { years: 0.5, is_stibor: true },
            tenor: Tenor::Months(6),
            currency: None,
        }),
        margin: 0.005,
        months_between_payments: Some(6),
        ..Contract::due_on("2027-12-31".parse().unwrap(), Item::DebtSecuritiesHeld, Currency::SEK, 1000.0)
    }
}

/// By day, whatever the row.
fn net(entered: &Entered) -> BTreeMap<usize, f64> {
    let mut net = BTreeMap::new();
    entered
        .iter()
        .for_each(|((_, day), [nominal, coupon])| *net.entry(*day).or_default() += nominal + coupon);
    net
}

fn are_close(one: &BTreeMap<usize, f64>, other: &BTreeMap<usize, f64>) -> bool {
    one.keys()
        .chain(other.keys())
        .all(|day| (one.get(day).unwrap_or(&0.0) - other.get(day).unwrap_or(&0.0)).abs() < 1e-8)
}

#[test]
fn a_set_annuity_pays_the_same_whatever_the_months_length() {
    let loan = Contract {
        rate: 0.05,
        months_between_payments: Some(1),
        day_count: DayCount::Actual360,
        repayment: Repayment {
            amortisation: Amortisation::Annuity,
            instalment: Some(9000.0),
            ..Repayment::AT_MATURITY
        },
        ..Contract::due_on("2027-12-28".parse().unwrap(), Item::OtherLoans, Currency::SEK, 1e6)
    };
    let flows: Vec<[f64; 2]> = entered(&[loan]).into_values().collect();
    // 31 days at 5 % on a million.
    assert!((flows[0][1] - 4305.56).abs() < 0.005);
    assert!(flows[..23].iter().all(|[instalment, interest]| (instalment + interest - 9000.0).abs() < 1e-6));
}

#[test]
fn a_floating_rate_note_is_a_bond_and_a_swap() {
    let rounded = |item| -> Vec<(usize, [f64; 2])> {
        let row = entered(&[note()]).into_iter().filter(|((own, _), _)| *own == item);
        row.map(|((_, day), amounts)| (day, amounts.map(|amount| (amount * 100.0).round() / 100.0))).collect()
    };
    assert_eq!(
        rounded(Item::DebtSecuritiesHeld),
        [(181, [0.0, 12.83]), (365, [0.0, 12.83]), (546, [0.0, 12.83]), (730, [1000.0, 12.83])]
    );
    assert_eq!(
        rounded(Item::InterestRateSwaps),
        [(181, [1000.0, 2.17]), (365, [0.0, -10.33]), (546, [0.0, -10.33]), (730, [-1000.0, -10.33])]
    );
}

fn in_survey(contract: &Contract) -> Vec<(String, f64)> {
    let (calendar, mut entries) = (Calendar::new(today()), Vec::new());
    survey_entries(contract, &calendar, |_, day, amount| {
        entries.push((calendar.date(day).to_string(), amount))
    });
    entries
}

#[test]
fn a_late_start_bears_no_basis_risk_before_it() {
    let late =
        Contract { start: "2034-12-15".parse().ok(), maturity: "2035-12-15".parse().unwrap(), ..note() };
    assert_eq!(in_survey(&late), [("2034-06-15".to_owned(), -1000.0), ("2035-06-15".to_owned(), 1000.0)]);
}

#[test]
fn a_loan_with_no_maturity_enters_the_survey_by_its_instalments() {
    let repayment =
        Repayment { amortisation: Amortisation::Straight, instalment: Some(400.0), ..Repayment::AT_MATURITY };
    let open = Contract { maturity: "2026-03-15".parse().unwrap(), is_open_ended: true, repayment, ..note() };
    assert_eq!(in_survey(&open), [("2026-03-15".to_owned(), 400.0), ("2026-09-15".to_owned(), 200.0)]);
}

#[test]
fn act_act_gives_a_part_period_its_share_of_the_days() {
    // The period from 2025-12-31 to 2026-06-30 has 181 days, and 91 of them lie after the start.
    let bond = Contract {
        reference: None,
        day_count: DayCount::ActualActual,
        start: "2026-03-31".parse().ok(),
        ..note()
    };
    let coupons: Vec<f64> = entered(&[bond]).into_values().map(|[_, coupon]| coupon).collect();
    let expected = [0.0, 15.0 * 91.0 / 181.0, 15.0, 15.0, 15.0];
    assert!(
        coupons.len() == 5
            && coupons.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-9)
    );
}

prop_compose! {
    fn any_note()(
        days in 1..15_000_u64,
        reset in prop::option::of(0.0..1.0),
        rate in prop::sample::select(&[-0.004, 0.0, 0.031, 0.2]),
        months_between_payments in prop::option::of(prop::sample::select(&[1, 2, 3, 4, 6, 12])),
        interest_only_days in prop::option::of(0..4000_u64),
        amortisation in prop::sample::select(Amortisation::all().collect::<Vec<_>>()),
        day_count in prop::sample::select(DayCount::all().collect::<Vec<_>>()),
    ) -> Contract {
        let next_reset = reset.map(|part: f64| today() + Days::new(1 + (part * (days - 1) as f64) as u64));
        let interest_only_until = interest_only_days.map(|days| today() + Days::new(days));
        let repayment = Repayment { amortisation, interest_only_until, ..Repayment::AT_MATURITY };
        Contract { maturity: today() + Days::new(days), next_reset, rate, months_between_payments, repayment, day_count, ..note() }
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn instalments_add_up_to_the_nominal_amount(note in any_note(), is_fixed: bool, instalment in prop::option::of(0.0..1500.0), residual in 0.0..=1000.0) {
        let repayment = Repayment { instalment, residual, ..note.repayment };
        let contract = Contract { reference: note.reference.clone().filter(|_| !is_fixed), repayment, ..note };
        let instalments: Vec<f64> = entered(&[contract]).into_iter().filter(|((item, _), _)| *item == Item::DebtSecuritiesHeld).map(|(_, [nominal, _])| nominal).collect();
        prop_assert!(instalments.iter().all(|instalment| *instalment >= -1e-9));
        prop_assert!((instalments.iter().sum::<f64>() - 1000.0).abs() < 1e-8);
    }

    #[test]
    fn a_notes_bond_and_swap_net_to_its_known_part_and_its_spread(note in any_note()) {
        prop_assume!(note.next_reset.is_some() && note.repayment.amortisation != Amortisation::Annuity);
        let fixed = |nominal, rate, next_reset| Contract { nominal, rate, next_reset, reference: None, ..note.clone() };
        let known = fixed(1000.0, note.rate - note.margin, note.next_reset);
        let spread = [fixed(1000.0, note.margin, None), fixed(-1000.0, 0.0, None)];
        prop_assert!(are_close(&net(&entered(std::slice::from_ref(&note))), &net(&entered(&[&[known][..], &spread].concat()))));
    }

    #[test]
    fn splitting_a_contract_in_two_changes_nothing(note in any_note(), part in 1.0..999.0) {
        let parts = [part, 1000.0 - part].map(|nominal| Contract { nominal, ..note.clone() });
        prop_assert!(are_close(&net(&entered(&parts)), &net(&entered(&[note]))));
    }
}
