//! Applies ordinary slips to the samples, and counts those that move the add-on and get no warning.
//!
//! `docs/checks.md` has the figures. `cargo test slips -- --nocapture` prints them, with each silent slip.

use calamine::{Data, Reader};
use pelare2::Assessor;
use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use rayon::prelude::*;

use crate::support::{Book, Outcome, Scratch, sample};

/// A mortgage institution, a universal bank, a consumer lender and a savings bank, under the old and new methods.
const SAMPLES: [&str; 7] = [
    "91005-pahittade-2014.xlsx",
    "91006-sagobanken-2014.xlsx",
    "91009-skissbanken-2014.xlsx",
    "91012-dockbanken-2014.xlsx",
    "91001-exempelbanken-2025.xlsx",
    "91008-latsaskredit-2025.xlsx",
    "91013-ingenstans-2025.xlsx",
];
const SLIPS_OF_EACH: usize = 130;
const MATERIAL: f64 = 0.05;

type Place = (u32, u16);

/// A sample's filled sheets as typed. Totals are left out, since Excel would have worked them out again.
/// So are the detailed sheets, which would give away every slip in the buckets.
fn typed(name: &str) -> Book {
    let mut workbook = calamine::open_workbook_auto(sample(name)).unwrap();
    let mut book = Book::default();
    for (name, range) in workbook.worksheets() {
        let (top, left) = range.start().unwrap();
        let is_total =
            |row: usize| ["Summa", "Netto"].iter().any(|word| range[(row, 0)].to_string().starts_with(word));
        let cells = range.used_cells().filter(|(row, column, _)| !is_total(*row) && *column < 14).map(
            |(row, column, value)| {
                let typed = match value {
                    Data::DateTime(date) => date.as_f64().to_string(),
                    Data::String(text) if text == "Stor" => "Medelstor".to_owned(),
                    Data::String(text) => format!("'{text}"),
                    other => other.to_string(),
                };
                ((top + row as u32, (left as usize + column) as u16), typed)
            },
        );
        let cells: std::collections::BTreeMap<Place, String> = cells.collect();
        if !name.starts_with("Detaljerade")
            && cells.iter().any(|((row, _), typed)| *row > 4 && typed.parse::<f64>().is_ok())
        {
            book.sheets.push((name, cells));
        }
    }
    book
}

fn numbers(book: &Book, sheet: usize) -> Vec<Place> {
    let cells = book.sheets[sheet].1.iter();
    // The cover's first numbers are the institution's and the date, and a currency sheet's is its conversion factor.
    let first_row = if sheet == 0 || book.sheets[sheet].0.len() == 3 { 7 } else { 0 };
    cells
        .filter(|((row, _), typed)| *row >= first_row && typed.parse::<f64>().is_ok())
        .map(|(place, _)| *place)
        .collect()
}

fn scale(book: &mut Book, sheet: usize, places: &[Place], mut factor: impl FnMut() -> f64) {
    for place in places {
        let typed = book.sheets[sheet].1.get_mut(place).unwrap();
        *typed = (typed.parse::<f64>().unwrap() * factor()).to_string();
    }
}

struct Dice(TestRng);

impl Dice {
    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.0.next_u32() as usize % choices.len()]
    }
}

/// The same bank after an ordinary year, counted backwards: each amount is 2 to 12 % smaller.
fn year_before(book: &Book, dice: &mut Dice) -> Book {
    let mut earlier = book.clone();
    for sheet in 0..book.sheets.len() {
        let is_amount = |place: &Place| book.sheets[sheet].1[place].parse::<f64>().unwrap().abs() > 50.0;
        let amounts: Vec<Place> = numbers(book, sheet).into_iter().filter(is_amount).collect();
        scale(&mut earlier, sheet, &amounts, || dice.pick(&[0.88, 0.92, 0.95, 0.98]));
    }
    let date =
        earlier.sheets[0].1.values_mut().find(|typed| ["42004", "46022"].contains(&typed.as_str())).unwrap();
    *date = (date.parse::<u32>().unwrap() - 365).to_string();
    earlier
}

/// One slip, and words for it.
fn slipped(clean: &Book, dice: &mut Dice) -> (Book, String) {
    let mut book = clean.clone();
    let sheet = dice.pick(&(0..book.sheets.len()).collect::<Vec<_>>());
    let all = numbers(&book, sheet);
    let (row, column) = dice.pick(&all);
    let name = book.sheets[sheet].0.clone();
    let has_buckets = name.len() == 3 || name == "Basisriskenkät";
    let those =
        |is_wanted: &dyn Fn(&Place) -> bool| all.iter().copied().filter(is_wanted).collect::<Vec<_>>();
    // A line of like figures is a row of buckets, a column of a list or one field.
    let line = those(&|place| if has_buckets || sheet == 0 { place.0 == row } else { place.1 == column });
    let amounts = if has_buckets || sheet == 0 { all.clone() } else { line.clone() };
    let unit = dice.pick(&[1e3, 1e-3, 1e6]);
    let kind = dice.pick(&[
        "line in another unit",
        "sheet in another unit",
        "one zero more",
        "sign turned",
        "line left out",
        "half left out",
        "line moved",
        "in kronor",
        "sheet left out",
        "line twice",
    ]);
    // Times and rates are small, and are not typed in thousands.
    let holds_amounts =
        line.iter().any(|place| book.sheets[sheet].1[place].parse::<f64>().unwrap().abs() > 50.0);
    match kind {
        "line in another unit" if holds_amounts => scale(&mut book, sheet, &line, || unit),
        "sheet in another unit" if holds_amounts => scale(&mut book, sheet, &amounts, || unit),
        "one zero more" => scale(&mut book, sheet, &[(row, column)], || 10.0),
        "sign turned" => scale(&mut book, sheet, &line, || -1.0),
        "line twice" if has_buckets => scale(&mut book, sheet, &line, || 2.0),
        "in kronor" if name == "EUR" || name == "USD" => scale(&mut book, sheet, &all, || 10.0),
        "line left out" => book.sheets[sheet].1.retain(|place, _| !line.contains(place)),
        "half left out" if has_buckets => {
            book.sheets[sheet].1.retain(|place, typed| !(line.contains(place) && typed.starts_with('-')))
        }
        "half left out" if sheet > 0 => {
            book.sheets[sheet].1.retain(|place, _| place.0 <= all[all.len() / 2].0)
        }
        "sheet left out" if sheet > 0 => drop(book.sheets.remove(sheet)),
        "line moved" if has_buckets => {
            let cells = &mut book.sheets[sheet].1;
            let moved: Vec<(Place, String)> = line
                .iter()
                .map(|place| ((row, (place.1 + 2).min(13)), cells.remove(place).unwrap()))
                .collect();
            cells.extend(moved);
        }
        _ => return slipped(clean, dice),
    }
    let label = clean.sheets[sheet].1.get(&(row, 0)).cloned().unwrap_or_default();
    (book, format!("{kind} ({unit}) at {name}, row {} {label}, column {}", row + 1, column + 1))
}

struct Slip {
    words: String,
    is_silent_alone: bool,
    is_silent_with_previous: bool,
}

/// Those of its slips that are accepted and move the add-on materially.
fn material_slips(name: &str, seed: u8, assessor: &Assessor) -> Vec<Slip> {
    let (scratch, mut dice) = (Scratch::new(), Dice(TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32])));
    let assess = |book: &Book| {
        scratch.write("bank.xlsx", book.bytes());
        assessor.assess(scratch.path("bank.xlsx"))
    };
    let clean = typed(name);
    let previous = assess(&year_before(&clean, &mut dice));
    let outcomes = |book: &Book| {
        let mut assessment = assess(book);
        let alone = Outcome::of(&assessment);
        assessment.compare_with(&previous);
        (alone, Outcome::of(&assessment))
    };
    let (_, sound) = outcomes(&clean);
    assert!(sound.flags.is_empty(), "{name}: {sound:?}");
    let slip = |_| {
        let (book, words) = slipped(&clean, &mut dice);
        let (alone, with_previous) = outcomes(&book);
        let moves = alone.total? / sound.total? - 1.0;
        (moves.abs() > MATERIAL).then(|| Slip {
            words: format!("{name}: {words} moves it by {:.0} %", 100.0 * moves),
            is_silent_alone: alone.flags.is_empty(),
            is_silent_with_previous: with_previous.flags.is_empty(),
        })
    };
    (0..SLIPS_OF_EACH).filter_map(slip).collect()
}

#[test]
fn few_slips_pass_unremarked() {
    let scratch = Scratch::new();
    let market = std::fs::read_to_string(sample("market.csv")).unwrap();
    let of_2013 = market
        .lines()
        .filter(|line| line.starts_with("2014"))
        .map(|line| line.replacen("2014", "2013", 1) + "\n");
    scratch.write("market.csv", market.clone() + &of_2013.collect::<String>());
    let assessor = scratch.assessor();
    let slips: Vec<Slip> = SAMPLES
        .par_iter()
        .enumerate()
        .flat_map(|(seed, name)| material_slips(name, 100 + seed as u8, &assessor))
        .collect();

    let silent_alone = slips.iter().filter(|slip| slip.is_silent_alone).count();
    let silent: Vec<&str> =
        slips.iter().filter(|slip| slip.is_silent_with_previous).map(|slip| slip.words.as_str()).collect();
    println!(
        "{}\nOf {} slips, {} are silent, and {silent_alone} with no previous date.",
        silent.join("\n"),
        slips.len(),
        silent.len()
    );
    assert!(slips.len() > 200 && silent.len() * 100 <= slips.len() * 3);
}
