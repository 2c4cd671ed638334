//! One firm's row of the quarterly figures, and the columns that it has.

use serde::{Deserialize, Serialize};

use super::{CsvColumn, Level, Quarter};

/// Amounts are kronor and shares are fractions. The journal stores it, so a field may be added but never renamed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct QuarterlyFigures {
    pub quarter: Quarter,
    pub institution: String,
    pub total_assets: f64,
    pub rea: f64,
    pub own_funds: f64,
    pub cet1: f64,
    pub tier1: Option<f64>,
    pub leverage_exposure: Option<f64>,
    pub major_bank: bool,
    pub countercyclical_buffer: f64,
    pub systemic_buffer: f64,
    pub osii_buffer: Option<f64>,
    /// The overall capital requirement that the group reports itself, in row EU 11a of its table KM1.
    pub filed_requirement: Option<f64>,
    /// These three count only before 2021.
    pub systemic_pillar2: Option<f64>,
    pub mortgage_exposure: Option<f64>,
    pub mortgage_risk_weight: Option<f64>,
    /// Whether it is to be shown, if the file says.
    pub is_published: Option<bool>,
    /// Whose decision counts, if the file says.
    pub level: Option<Level>,
}

/// What a column holds, and how to take that from a row.
#[derive(Clone, Copy)]
pub(crate) enum Holds {
    Kronor(fn(&QuarterlyFigures) -> Option<f64>),
    Share(fn(&QuarterlyFigures) -> Option<f64>),
    YesOrNo(fn(&QuarterlyFigures) -> Option<bool>),
    Level,
}

pub(crate) type FigureColumn = (CsvColumn, Holds);

impl QuarterlyFigures {
    /// All but the quarter and the institution, in the order of the workbook to fill in.
    pub const COLUMNS: [FigureColumn; 13] = [
        (CsvColumn::TotalAssets, Holds::Kronor(|row| Some(row.total_assets))),
        (CsvColumn::Rea, Holds::Kronor(|row| Some(row.rea))),
        (CsvColumn::OwnFunds, Holds::Kronor(|row| Some(row.own_funds))),
        (CsvColumn::Tier1, Holds::Kronor(|row| row.tier1)),
        (CsvColumn::Cet1, Holds::Kronor(|row| Some(row.cet1))),
        (CsvColumn::LeverageExposure, Holds::Kronor(|row| row.leverage_exposure)),
        (CsvColumn::CountercyclicalBuffer, Holds::Share(|row| Some(row.countercyclical_buffer))),
        (CsvColumn::SystemicBuffer, Holds::Share(|row| Some(row.systemic_buffer))),
        (CsvColumn::OsiiBuffer, Holds::Share(|row| row.osii_buffer)),
        (CsvColumn::FiledRequirement, Holds::Share(|row| row.filed_requirement)),
        (CsvColumn::MajorBank, Holds::YesOrNo(|row| Some(row.major_bank))),
        (CsvColumn::Published, Holds::YesOrNo(|row| row.is_published)),
        (CsvColumn::Level, Holds::Level),
    ];

    pub const COLUMNS_BEFORE_2021: [FigureColumn; 3] = [
        (CsvColumn::SystemicPillar2, Holds::Share(|row| row.systemic_pillar2)),
        (CsvColumn::MortgageExposure, Holds::Kronor(|row| row.mortgage_exposure)),
        (CsvColumn::MortgageRiskWeight, Holds::Share(|row| row.mortgage_risk_weight)),
    ];
}
