//! Adds up each quantity in kronor.

use std::collections::BTreeMap;

use crate::language::{Language, shortened};
use crate::methods::numerics::sum;
use crate::model::{
    Currency, CurrencySheet, ExposureClass, Input, Item, Place, Position, Quantity, Sector, SheetKind, Side,
    Submission,
};
use crate::rules::Figures;
use crate::rules::context::Context;

#[derive(Clone, Debug)]
pub(crate) struct Measured {
    pub quantity: Quantity,
    /// The foundation, where there may be several.
    pub owner: Option<String>,
    pub kronor: f64,
    /// Its own cell, or that of its largest part.
    pub place: Place,
}

impl Measured {
    pub fn name(&self, language: Language) -> String {
        let name = self.quantity.name(language);
        self.owner
            .as_ref()
            .map_or_else(|| name.to_owned(), |owner| format!("{name} ({})", shortened(owner, 60)))
    }

    pub(super) fn name_within_sentence(&self, language: Language) -> String {
        let name = self.name(language);
        // As in "Tier 1" and "Pillar 2".
        if name.split(' ').nth(1).is_some_and(|word| word.parse::<u8>().is_ok()) {
            return name;
        }
        let mut letters = name.chars();
        letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect()
    }

    /// `None` if there are no parts.
    pub(super) fn sum_of<'p>(
        quantity: Quantity,
        parts: impl Iterator<Item = (f64, &'p Place)> + Clone,
    ) -> Option<Self> {
        Some(Self {
            kronor: sum(parts.clone().map(|(kronor, _)| kronor)),
            ..Self::largest_of(quantity, parts)?
        })
    }

    pub(super) fn largest_of<'p>(
        quantity: Quantity,
        parts: impl Iterator<Item = (f64, &'p Place)>,
    ) -> Option<Self> {
        let (kronor, place) = parts.max_by(|a, b| a.0.abs().total_cmp(&b.0.abs()))?;
        Some(Self { quantity, owner: None, kronor: kronor.abs(), place: place.clone() })
    }
}

/// A currency sheet, with the kronor that each of its amounts is worth.
#[derive(Clone, Copy)]
pub(super) struct Converted<'a> {
    pub sheet: &'a CurrencySheet,
    pub fx: f64,
}

impl<'a> Converted<'a> {
    /// One sheet for each currency, or none if any exchange rate is unknown.
    pub fn all(context: &Context<'a>) -> Vec<Self> {
        let convert =
            |sheet: &'a CurrencySheet| Some(Self { sheet, fx: context.rough_fx(sheet.amounts_in())? });
        context.submission.sheet_of_each_currency().map(convert).collect::<Option<_>>().unwrap_or_default()
    }

    /// A position as it is typed, with liabilities positive.
    pub fn kronor(self, position: &Position) -> f64 {
        self.fx * if position.item.side() == Side::Liabilities { -position.amount } else { position.amount }
    }

    pub fn total<'p>(self, positions: impl Iterator<Item = &'p Position>) -> f64 {
        sum(positions.map(|position| self.kronor(position)))
    }

    /// The nominal amounts of those of a side's items that `count`.
    pub fn nominal(self, side: Side, counts: impl Fn(Item) -> bool) -> Subtotal {
        let sums = self.sheet.nominal(side).filter(|sum| counts(sum.item));
        let size = |position: &&Position| (position.amount.abs().to_bits(), position.cell);
        let largest = sums.clone().map(|sum| &sum.largest).max_by_key(size);
        Subtotal {
            kronor: sum(sums.map(|sum| self.kronor(&Position { amount: sum.amount, ..sum.largest }))),
            largest: largest.map_or(0.0, |position| self.kronor(position)),
            place: self.place_of(largest.into_iter()),
        }
    }

    pub fn side(self, side: Side) -> Subtotal {
        self.nominal(side, |_| true)
    }

    /// The cell of the largest of the positions, or the sheet if there are none.
    pub fn place_of<'p>(self, positions: impl Iterator<Item = &'p Position>) -> Place {
        let largest = positions.max_by(|a, b| a.amount.abs().total_cmp(&b.amount.abs()));
        Place { cell: largest.map(|position| position.cell), ..self.sheet.place.clone() }
    }
}

/// Some of a sheet's amounts, in kronor: their sum, and the largest of them with its cell.
pub(super) struct Subtotal {
    pub kronor: f64,
    pub largest: f64,
    pub place: Place,
}

/// What was not reported is absent.
#[derive(Clone, Debug, Default)]
pub(super) struct Sums(BTreeMap<Quantity, Measured>);

impl Sums {
    pub fn of(context: &Context, figures: Option<&Figures>) -> Self {
        let add_on = figures.and_then(|figures| figures.add_on.total()).map(|kronor| Measured {
            quantity: Quantity::AddOn,
            owner: None,
            kronor,
            place: Place::default(),
        });
        let all = on_cover(context.submission)
            .into_iter()
            .chain(on_currency_sheets(context))
            .chain(for_market_risk(context))
            .chain(for_other_risks(context.submission))
            .chain([add_on]);
        Self(all.flatten().map(|measured| (measured.quantity, measured)).collect())
    }

    pub fn add(&mut self, measured: Option<Measured>) {
        self.0.extend(measured.map(|measured| (measured.quantity, measured)));
    }

    pub fn get(&self, quantity: Quantity) -> Option<&Measured> {
        self.0.get(&quantity)
    }

    pub fn kronor(&self, quantity: Quantity) -> Option<f64> {
        self.get(quantity).map(|measured| measured.kronor)
    }

    /// What materiality is judged by: total assets, or else the assets on the sheets.
    pub fn size(&self) -> f64 {
        let stated = self.kronor(Quantity::TotalAssets).filter(|kronor| *kronor > 0.0);
        stated.or(self.kronor(Quantity::NominalAssets)).unwrap_or(0.0)
    }
}

fn stated(quantity: Quantity, input: &Input<f64>) -> Option<Measured> {
    Some(Measured { quantity, owner: None, kronor: input.get()?, place: input.place.clone() })
}

fn on_cover(submission: &Submission) -> [Option<Measured>; 7] {
    let cover = &submission.cover;
    [
        stated(Quantity::TotalAssets, &cover.total_assets),
        stated(Quantity::Rea, &cover.risk_exposure_amount),
        stated(Quantity::TierOne, &cover.tier_one_capital),
        stated(Quantity::CreditRequirement, &cover.credit_risk_capital),
        stated(Quantity::CreditExposure, &cover.total_credit_exposure),
        stated(Quantity::NonPerforming, &cover.non_performing_exposures),
        stated(Quantity::SpreadVar, &cover.joint_var)
            .or(stated(Quantity::SpreadVar, &cover.credit_spread_var)),
    ]
}

fn on_currency_sheets(context: &Context) -> [Option<Measured>; 6] {
    let sheets = Converted::all(context);
    let nominal = |quantity, side: Side, counts: fn(Currency, Item) -> bool| {
        let of_sheet = |sheet: &Converted| sheet.nominal(side, |item| counts(sheet.sheet.currency, item));
        let parts: Vec<Subtotal> = sheets.iter().map(of_sheet).collect();
        Measured::sum_of(quantity, parts.iter().map(|part| (part.kronor, &part.place)))
    };
    let core = sheets.iter().filter_map(|sheet| {
        let core = &sheet.sheet.core_deposits;
        Some((core.get()? * sheet.fx, &core.place))
    });
    let if_any = |measured: Option<Measured>| measured.filter(|measured| measured.kronor != 0.0);
    // A side that does not fit is most likely at fault on the sheet that balances worst.
    let imbalance =
        |sheet: &&Converted| (sheet.side(Side::Assets).kronor - sheet.side(Side::Liabilities).kronor).abs();
    let worst = sheets.iter().max_by(|a, b| imbalance(a).total_cmp(&imbalance(b)));
    let whole_side = |quantity, side| {
        Some(Measured { place: worst?.side(side).place, ..nominal(quantity, side, |_, _| true)? })
    };
    [
        whole_side(Quantity::NominalAssets, Side::Assets),
        whole_side(Quantity::Funding, Side::Liabilities),
        if_any(nominal(Quantity::PooledFunding, Side::Liabilities, |currency, _| {
            currency == Currency::POOLED
        })),
        if_any(nominal(Quantity::Securities, Side::Assets, |_, item| item == Item::DebtSecuritiesHeld)),
        if_any(nominal(Quantity::Deposits, Side::Liabilities, |_, item| item == Item::NonMaturityDeposits)),
        if_any(Measured::sum_of(Quantity::CoreDeposits, core)),
    ]
}

/// The sheets that only the methods from 2020 use.
fn for_market_risk(context: &Context) -> Vec<Option<Measured>> {
    let submission = context.submission;
    if !context.parameters.market_risk.method.charges_spread_and_basis() {
        return Vec::new();
    }
    // An unknown rate makes the sum unknown.
    let fx = |currency: Currency| context.rough_fx(currency.denomination()).unwrap_or(f64::NAN);
    let holdings = submission
        .holdings
        .iter()
        .map(|holding| (holding.market_value * fx(holding.currency), &holding.place));
    let basis_rows = submission.basis_rows.iter().map(|row| {
        (fx(row.currency) * sum(row.nominals.iter().map(|(_, nominal)| nominal.abs())), &row.place)
    });
    let portfolios = submission.portfolios.iter().map(|portfolio| {
        let expected = portfolio.flows.iter().filter(|(years, _)| *years > 0.0).map(|(_, amount)| *amount);
        (fx(portfolio.currency) * sum(expected), &portfolio.place)
    });
    let prices = submission.portfolios.iter().filter_map(|portfolio| {
        let purchase = portfolio.purchase.as_ref()?;
        Some((fx(portfolio.currency) * purchase.price, &purchase.place))
    });
    let all = [
        Measured::sum_of(Quantity::Holdings, holdings),
        Measured::largest_of(Quantity::LargestBasisRow, basis_rows),
        Measured::sum_of(Quantity::PortfolioFlows, portfolios),
        Measured::sum_of(Quantity::PurchasePrices, prices),
    ];
    all.map(|measured| measured.filter(|measured| measured.kronor.is_finite())).into()
}

/// Governments are left out, as they are from total credit exposure.
fn for_other_risks(submission: &Submission) -> [Option<Measured>; 8] {
    let sectors = submission.sectors.iter().filter(|row| row.to != Sector::Sovereigns);
    let names = submission.names.iter().filter(|row| row.class != ExposureClass::Sovereigns);
    let largest_name = names.clone().max_by(|a, b| a.exposure.total_cmp(&b.exposure)).map(|row| Measured {
        quantity: Quantity::LargestName,
        owner: None,
        kronor: row.exposure,
        place: Place { cell: row.cell, ..submission.place_of(SheetKind::NameConcentration) },
    });
    let listed = largest_name.clone().map(|largest| Measured {
        quantity: Quantity::ListedNames,
        kronor: sum(names.clone().map(|row| row.exposure)),
        ..largest
    });
    let regions =
        Measured::sum_of(Quantity::Regions, submission.regions.iter().map(|row| (row.amount, &row.place)));
    let governments =
        sum(submission.sectors.iter().filter(|row| row.to == Sector::Sovereigns).map(|row| row.amount));
    let less_governments = regions.clone().filter(|_| governments > 0.0).map(|regions| Measured {
        quantity: Quantity::RegionsLessGovernments,
        kronor: regions.kronor - governments,
        ..regions
    });
    let losses = names.filter_map(|row| Some((row.unexpected_loss.get()?, &row.unexpected_loss.place)));
    [
        Measured::sum_of(Quantity::Sectors, sectors.map(|row| (row.amount, &row.place))),
        regions,
        less_governments,
        listed,
        largest_name,
        Measured::sum_of(Quantity::UnexpectedLosses, losses),
        Measured::sum_of(
            Quantity::Mortgages,
            submission.mortgages.iter().map(|grade| (grade.exposure, &grade.place)),
        ),
        Measured::largest_of(
            Quantity::LargestTrafficLightItem,
            submission.traffic_light_rows.iter().map(|row| (row.amount, &row.place)),
        ),
    ]
}
