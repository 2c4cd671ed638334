//! Adds up exposures, row by row, by name, by sector and by region. All amounts here are kronor.

use std::collections::BTreeMap;

use super::names::{Losses, Names};
use super::troubles::{DoubtfulRows, Trouble, Troubles, all_read};
use crate::model::{
    Accounted, Column, Credit, Currency, ExposureClass, IssuerCategory, Item, Money, Region, RowPlace,
    Sector, SheetKind,
};
use crate::rules::contracts::terms::MarketTerms;

/// What only one of the three sheets needs.
#[derive(Default)]
pub(super) struct OfSheet<T> {
    pub sums: T,
    /// Some row's list has the column for it.
    pub has_column: bool,
    pub troubles: Troubles,
}

pub(super) struct Exposures {
    /// What the three sheets have in common.
    pub account: Accounted,
    pub governments: f64,
    pub others: f64,
    /// Some row has more than empty cells for these sheets.
    pub says_something: bool,
    pub troubles: Troubles,
    pub names: OfSheet<Names>,
    /// With the first two digits of the industry codes that gave the sector, if any did.
    pub sectors: OfSheet<BTreeMap<(Sector, Option<u8>), f64>>,
    pub regions: OfSheet<BTreeMap<Region, f64>>,
    pub risk_weighted: f64,
    pub without_weight: DoubtfulRows,
    pub weight_troubles: Troubles,
    pub irb: Irb,
    pub without_industry: DoubtfulRows,
    pub without_country: DoubtfulRows,
    /// Those that have no item to show a mortgage by.
    pub households: DoubtfulRows,
    /// Those whose counterparty counts under another name on an earlier row.
    pub split_names: DoubtfulRows,
    /// But for contracts' negative balances, which are judged with their flows.
    pub negatives: DoubtfulRows,
    pub corporates: f64,
    pub weightless_corporates: DoubtfulRows,
}

/// What matters only if the bank turns out to use the IRB approach.
#[derive(Default)]
pub(super) struct Irb {
    pub has_unexpected_losses: bool,
    pub troubles: Troubles,
    pub without_lgd: DoubtfulRows,
    /// By list: its highest LGD, and the rows that have one.
    pub lgds: BTreeMap<usize, (f64, DoubtfulRows)>,
}

impl Default for Exposures {
    fn default() -> Self {
        Self {
            account: Accounted::new(SheetKind::NameConcentration, Currency::SEK),
            governments: 0.0,
            others: 0.0,
            says_something: false,
            troubles: Troubles::default(),
            names: OfSheet::default(),
            sectors: OfSheet::default(),
            regions: OfSheet::default(),
            risk_weighted: 0.0,
            without_weight: DoubtfulRows::default(),
            weight_troubles: Troubles::default(),
            irb: Irb::default(),
            without_industry: DoubtfulRows::default(),
            without_country: DoubtfulRows::default(),
            households: DoubtfulRows::default(),
            split_names: DoubtfulRows::default(),
            negatives: DoubtfulRows::default(),
            corporates: 0.0,
            weightless_corporates: DoubtfulRows::default(),
        }
    }
}

/// One row that counts.
struct Counted<'a> {
    at: &'a RowPlace<'a>,
    credit: &'a Credit,
    class: ExposureClass,
    kronor: f64,
    terms: &'a MarketTerms<'a>,
}

impl Exposures {
    /// Of all rows that count, with a class or not.
    pub fn kronor(&self) -> f64 {
        let Accounted { listed, duplicates, negative, exempt, .. } = self.account;
        listed - duplicates - negative - exempt
    }

    pub fn add(&mut self, at: &RowPlace, credit: &Credit, is_repeat: bool, terms: &MarketTerms) {
        let exposure = exposure_of(credit, terms);
        if let Ok(kronor) = exposure
            && kronor < 0.0
            && !is_repeat
            && (credit.exposure.is_some() || !credit.shape.gives_flows())
        {
            self.negatives.add(at, Column::Exposure, -kronor);
        }
        if self.is_left_out(credit, exposure.ok(), is_repeat) {
            return;
        }
        let shape = credit.shape;
        self.names.has_column |= shape.has_names;
        self.sectors.has_column |= shape.has_sectors;
        self.regions.has_column |= shape.has_countries;
        self.says_something = self.says_something || !shape.gives_flows() || says_something(credit);
        let (kronor, class) = (self.troubles.check(at, exposure), self.troubles.check(at, class_of(credit)));
        let Some((kronor, class)) = kronor.zip(class) else { return };
        let row = Counted { at, credit, class, kronor, terms };
        if class == ExposureClass::Sovereigns {
            self.governments += kronor;
        } else {
            self.others += kronor;
            self.add_name(&row);
        }
        self.add_sector(&row);
        self.add_region(&row);
        self.add_weight(&row);
    }

    /// Enters the row in the account. `kronor` is `None` if it is unknown.
    fn is_left_out(&mut self, credit: &Credit, kronor: Option<f64>, is_repeat: bool) -> bool {
        let account = &mut self.account;
        let known = kronor.unwrap_or(0.0);
        account.rows += 1;
        account.listed += known;
        let is_negative =
            credit.exposure.is_none() && credit.balance.is_some_and(|balance| balance.amount < 0.0);
        let is_on_no_one = credit.item == Some(Item::OtherAssets)
            && credit.class.is_none()
            && credit.counterparty.is_empty()
            && credit.group.is_empty()
            && credit.unread_among(&[Column::ExposureClass, Column::Counterparty]).is_none();
        if is_repeat {
            account.duplicates += known;
        } else if is_negative || kronor.is_some_and(|kronor| kronor <= 0.0) {
            account.negative += known;
        } else if is_on_no_one {
            account.exempt += known;
        } else {
            return false;
        }
        true
    }

    fn add_name(&mut self, row: &Counted) {
        let Counted { at, credit, class, kronor, .. } = *row;
        self.irb.has_unexpected_losses |= credit.unexpected_loss.is_some_and(|loss| loss.amount > 0.0)
            || credit.unread_among(&[Column::UnexpectedLoss]).is_some();
        if self.names.troubles.check(at, name_is_known(credit)).is_none() {
            return;
        }
        let mut losses = None;
        if matches!(class, ExposureClass::Corporates | ExposureClass::Institutions) {
            match self.irb.troubles.check(at, losses_of(row)) {
                Some(None) => self.irb.without_lgd.add(at, Column::Lgd, kronor),
                found => losses = found.flatten(),
            }
        }
        if let Some(lgd) = credit.lgd {
            let (highest, rows) = self.irb.lgds.entry(at.list.number).or_default();
            *highest = highest.max(lgd);
            rows.add(at, Column::Lgd, kronor);
        }
        if self.names.sums.add(credit, class, kronor, losses) {
            self.split_names.add(at, Column::CounterpartyGroup, kronor);
        }
    }

    /// The first rule that fits.
    fn add_sector(&mut self, &Counted { at, credit, class, kronor, .. }: &Counted) {
        let is_mortgage = credit.item == Some(Item::Mortgages);
        let without_code = credit.sector.or(match class {
            ExposureClass::Sovereigns => Some(Sector::Sovereigns),
            ExposureClass::Institutions => Some(Sector::CreditInstitutions),
            ExposureClass::Municipalities => Some(Sector::Municipalities),
            ExposureClass::Retail => is_mortgage.then_some(Sector::HousingLoans),
            ExposureClass::Corporates => None,
        });
        let key = match (without_code, credit.industry) {
            (Some(sector), _) => (sector, None),
            (None, Some(industry)) => (industry.sector, industry.division),
            (None, None) => {
                let is_read = all_read(credit, &[Column::Sector, Column::IndustryCode]);
                if self.sectors.troubles.check(at, is_read).is_none() {
                    return;
                } else if class == ExposureClass::Retail {
                    (Sector::OtherHouseholdLoans, None)
                } else {
                    let has_own = at.list.positions.iter().any(|(column, _)| *column == Column::Sector);
                    self.without_industry.add(
                        at,
                        if has_own { Column::Sector } else { Column::IndustryCode },
                        kronor,
                    );
                    (Sector::OtherCorporateLoans, None)
                }
            }
        };
        if class == ExposureClass::Retail && credit.shape.is_of_exposures {
            self.households.add(at, Column::ExposureClass, kronor);
        }
        *self.sectors.sums.entry(key).or_default() += kronor;
    }

    fn add_region(&mut self, &Counted { at, credit, kronor, .. }: &Counted) {
        let is_read = if credit.shape.has_countries {
            all_read(credit, &[Column::Country])
        } else {
            Err(Trouble::NoColumn(Column::Country))
        };
        if self.regions.troubles.check(at, is_read).is_some() {
            if credit.region.is_none() {
                self.without_country.add(at, Column::Country, kronor);
            }
            *self.regions.sums.entry(credit.region.unwrap_or(Region::Sweden)).or_default() += kronor;
        }
    }

    fn add_weight(&mut self, &Counted { at, credit, class, kronor, terms }: &Counted) {
        let weighted =
            in_kronor(credit, (Column::RiskWeighted, credit.risk_weighted), terms).and_then(|weighted| {
                let is_negative = weighted.is_some_and(|weighted| weighted < 0.0);
                if is_negative { Err(Trouble::Impossible(Column::RiskWeighted)) } else { Ok(weighted) }
            });
        if class == ExposureClass::Corporates {
            self.corporates += kronor;
            if weighted.is_ok_and(|weighted| weighted == Some(0.0)) {
                self.weightless_corporates.add(at, Column::RiskWeighted, kronor);
            }
        }
        match self.weight_troubles.check(at, weighted) {
            Some(Some(weighted)) => self.risk_weighted += weighted,
            Some(None) if class != ExposureClass::Sovereigns => {
                self.without_weight.add(at, Column::RiskWeighted, kronor);
            }
            _ => {}
        }
    }
}

/// The blank list has all the columns, and a bank that leaves them empty has not asked for the sheets.
fn says_something(credit: &Credit) -> bool {
    use Column::*;
    !credit.counterparty.is_empty()
        || !credit.group.is_empty()
        || credit.sector.is_some()
        || credit.industry.is_some()
        || credit.region.is_some()
        || credit.class.is_some()
        || credit
            .unread_among(&[Counterparty, CounterpartyGroup, Sector, IndustryCode, Country, ExposureClass])
            .is_some()
}

/// `None` if the column's cell is empty.
fn in_kronor<'a>(
    credit: &'a Credit,
    (column, money): (Column, Option<Money>),
    terms: &MarketTerms,
) -> Result<Option<f64>, Trouble<'a>> {
    all_read(credit, &[column])?;
    let Some(Money { amount, currency }) = money else { return Ok(None) };
    Ok(Some(amount * terms.fx(currency).ok_or(Trouble::NoRate(currency))?))
}

fn exposure_of<'a>(credit: &'a Credit, terms: &MarketTerms) -> Result<f64, Trouble<'a>> {
    all_read(credit, &[Column::Currency])?;
    // An export may have a market value of zero on every loan.
    let market_value = credit.market_value.filter(|value| value.amount != 0.0 || credit.security.is_some());
    let amounts = [
        (Column::Exposure, credit.exposure),
        (Column::MarketValue, market_value),
        (Column::Nominal, credit.balance),
    ];
    let first = amounts.into_iter().find_map(|amount| in_kronor(credit, amount, terms).transpose());
    first.unwrap_or(Err(Trouble::Missing(Column::Exposure)))
}

fn class_of(credit: &Credit) -> Result<ExposureClass, Trouble<'_>> {
    all_read(credit, &[Column::ExposureClass])?;
    Ok(match (credit.class, credit.item, credit.category) {
        (Some(class), ..) => class,
        (_, Some(Item::Mortgages), _) => ExposureClass::Retail,
        (_, Some(Item::LoansToCreditInstitutions), _) => ExposureClass::Institutions,
        (.., Some(IssuerCategory::Sovereigns)) => ExposureClass::Sovereigns,
        (.., Some(IssuerCategory::Municipalities)) => ExposureClass::Municipalities,
        (.., Some(IssuerCategory::CoveredBonds | IssuerCategory::CreditInstitutions)) => {
            ExposureClass::Institutions
        }
        (.., Some(_)) => ExposureClass::Corporates,
        (.., None) => {
            return all_read(credit, &[Column::IssuerCategory])
                .and(Err(Trouble::Missing(Column::ExposureClass)));
        }
    })
}

fn name_is_known(credit: &Credit) -> Result<(), Trouble<'_>> {
    if !credit.shape.has_names {
        return Err(Trouble::NoColumn(Column::Counterparty));
    }
    all_read(credit, &[Column::CounterpartyGroup])?;
    if credit.group.is_empty() { all_read(credit, &[Column::Counterparty]) } else { Ok(()) }
}

/// `None` if it has no LGD.
fn losses_of<'a>(
    &Counted { credit, kronor, terms, .. }: &Counted<'a>,
) -> Result<Option<Losses>, Trouble<'a>> {
    all_read(credit, &[Column::Lgd])?;
    let Some(lgd) = credit.lgd else { return Ok(None) };
    let loss = |column, money| match in_kronor(credit, (column, money), terms)? {
        Some(loss) if (0.0..=kronor).contains(&loss) => Ok(loss),
        Some(_) => Err(Trouble::Impossible(column)),
        None => Err(Trouble::Missing(column)),
    };
    if lgd < 0.0 {
        return Err(Trouble::Impossible(Column::Lgd));
    }
    Ok(Some(Losses {
        exposure: kronor,
        exposure_times_lgd: kronor * lgd,
        expected: loss(Column::ExpectedLoss, credit.expected_loss)?,
        unexpected: loss(Column::UnexpectedLoss, credit.unexpected_loss)?,
    }))
}
