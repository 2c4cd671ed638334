//! The worked example, and what must hold for any contract.

use std::collections::BTreeMap;

use chrono::{Days, NaiveDate};
use proptest::prelude::*;

use super::{Calendar, Entries, Flow, enter};
use crate::model::{Amortisation, Contract, Currency, DayCount, Item, Reference, Tenor, Term};

/// Nominal amount and coupon, by row and day.
type Entered = BTreeMap<(Item, usize), [f64; 2]>;

impl Entries for Entered {
    fn add(&mut self, item: Item, flows: impl Iterator<Item = Flow>) {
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
        item: Item::DebtSecuritiesHeld,
        currency: Currency::SEK,
        nominal: 1000.0,
        rate: 0.03,
        maturity: "2027-12-31".parse().unwrap(),
        next_reset: None,
        reference: Some(Reference {
            name: "STIBOR 6M".into(),
            rate: crate::model::ReferenceRate::Unsecured { years: 0.5, is_stibor: true },
            tenor: Tenor::Months(6),
            currency: None,
        }),
        margin: 0.005,
        months_between_payments: 6,
        amortisation: Amortisation::AtMaturity,
        start: None,
        day_count: DayCount::Thirty360,
        commercial_margin: 0.0,
        is_non_performing: false,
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

prop_compose! {
    fn any_note()(
        days in 1..15_000_u64,
        reset in prop::option::of(0.0..1.0),
        rate in prop::sample::select(&[-0.004, 0.0, 0.031, 0.2]),
        months_between_payments in prop::sample::select(&[1, 3, 6, 12]),
        amortisation in prop::sample::select(Amortisation::all().collect::<Vec<_>>()),
        day_count in prop::sample::select(DayCount::all().collect::<Vec<_>>()),
    ) -> Contract {
        let next_reset = reset.map(|part: f64| today() + Days::new(1 + (part * (days - 1) as f64) as u64));
        Contract { maturity: today() + Days::new(days), next_reset, rate, months_between_payments, amortisation, day_count, ..note() }
    }
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn instalments_add_up_to_the_nominal_amount(note in any_note(), is_fixed: bool) {
        let contract = Contract { reference: note.reference.clone().filter(|_| !is_fixed), ..note };
        let instalments: Vec<f64> = entered(&[contract]).into_iter().filter(|((item, _), _)| *item == Item::DebtSecuritiesHeld).map(|(_, [nominal, _])| nominal).collect();
        prop_assert!(instalments.iter().all(|instalment| *instalment >= 0.0));
        prop_assert!((instalments.iter().sum::<f64>() - 1000.0).abs() < 1e-8);
    }

    #[test]
    fn a_notes_bond_and_swap_net_to_its_known_part_and_its_spread(note in any_note()) {
        prop_assume!(note.next_reset.is_some() && note.amortisation != Amortisation::Annuity);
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
