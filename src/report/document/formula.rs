//! A spreadsheet formula whose references are rows and columns of a table, or named cells.
//!
//! The workbook turns them into addresses, and refuses one that leads nowhere.

use std::ops::{Add, Div, Mul, Neg, Range, Sub};

use crate::methods::pension::combination::RiskFactor;
use crate::methods::scenario::Scenario;
use crate::model::{ChargeKey, Currency, Part};

#[derive(Clone, Debug)]
pub(crate) enum Formula {
    Number(f64),
    Words(&'static str),
    Cells(CellReference),
    Call(&'static str, Vec<Formula>),
    Negated(Box<Formula>),
    Operation(Box<Formula>, Operator, Box<Formula>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Operator {
    Below,
    Plus,
    Minus,
    Times,
    Over,
    Power,
}

#[derive(Clone, Debug)]
pub(crate) enum CellReference {
    Named(Name),
    /// Columns of the formula's own row.
    Along(Range<usize>),
    /// Rows of one column. With no table, it is the formula's own.
    Down {
        table: Option<TableName>,
        rows: Range<usize>,
        column: usize,
    },
}

/// A cell that formulas in other tables refer to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Name {
    Rea,
    Charge(ChargeKey),
    /// What the standard method gives, whether or not a VaR replaces it.
    StandardFigure(Part),
    /// In kronor.
    Outcome(Currency, Scenario),
    Combined(Stressed, RiskFactor),
    CapitalBuffer,
}

/// Whose stresses a table combines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Stressed {
    AllFoundations,
    Foundation(usize),
    PensionFirm,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TableName {
    Scenarios,
}

pub(crate) fn named(name: Name) -> Formula {
    Formula::Cells(CellReference::Named(name))
}

/// A cell in the formula's own row.
pub(crate) fn beside(column: usize) -> Formula {
    along(column..column + 1)
}

pub(crate) fn along(columns: Range<usize>) -> Formula {
    Formula::Cells(CellReference::Along(columns))
}

/// A cell in the formula's own table.
pub(crate) fn at(row: usize, column: usize) -> Formula {
    down(row..row + 1, column)
}

pub(crate) fn down(rows: Range<usize>, column: usize) -> Formula {
    Formula::Cells(CellReference::Down { table: None, rows, column })
}

pub(crate) fn down_in(table: TableName, rows: Range<usize>, column: usize) -> Formula {
    Formula::Cells(CellReference::Down { table: Some(table), rows, column })
}

pub(crate) fn call(function: &'static str, arguments: impl IntoIterator<Item = Formula>) -> Formula {
    Formula::Call(function, arguments.into_iter().collect())
}

pub(crate) fn sum(cells: Formula) -> Formula {
    call("SUM", [cells])
}

/// The sum of a column's rows in the formula's own table, which may be none.
pub(crate) fn sum_down(rows: Range<usize>, column: usize) -> Formula {
    if rows.is_empty() { Formula::Number(0.0) } else { sum(down(rows, column)) }
}

pub(crate) fn at_least_zero(value: Formula) -> Formula {
    call("MAX", [Formula::Number(0.0), value])
}

impl Formula {
    fn with(self, operator: Operator, other: Self) -> Self {
        Self::Operation(Box::new(self), operator, Box::new(other))
    }

    pub fn squared(self) -> Self {
        self.with(Operator::Power, Self::Number(2.0))
    }

    pub fn below(self, limit: f64) -> Self {
        self.with(Operator::Below, Self::Number(limit))
    }

    /// Adds it to `text` as a spreadsheet spells it. The error is the first reference that has no address.
    pub fn spell<'a>(
        &'a self,
        text: &mut String,
        push_address: &impl Fn(&CellReference, &mut String) -> Option<()>,
    ) -> Result<(), &'a CellReference> {
        let operand = |formula: &'a Self, least_rank: u8, text: &mut String| {
            let binds_less =
                matches!(formula, Self::Operation(_, operator, _) if operator.sign_and_rank().1 < least_rank);
            text.extend(binds_less.then_some('('));
            formula.spell(text, push_address)?;
            text.extend(binds_less.then_some(')'));
            Ok(())
        };
        match self {
            Self::Number(number) => text.push_str(&number.to_string()),
            Self::Words(words) => text.extend(["\"", &words.replace('"', "\"\""), "\""]),
            Self::Cells(reference) => push_address(reference, text).ok_or(reference)?,
            Self::Call(function, arguments) => {
                text.extend([function, "("]);
                for (index, argument) in arguments.iter().enumerate() {
                    text.extend((index > 0).then_some(','));
                    argument.spell(text, push_address)?;
                }
                text.push(')');
            }
            Self::Negated(value) => {
                text.push('-');
                operand(value, u8::MAX, text)?;
            }
            Self::Operation(left, operator, right) => {
                let (sign, rank) = operator.sign_and_rank();
                operand(left, rank, text)?;
                text.push(sign);
                operand(right, rank + 1, text)?;
            }
        }
        Ok(())
    }
}

impl Operator {
    /// A higher rank binds harder.
    fn sign_and_rank(self) -> (char, u8) {
        match self {
            Self::Below => ('<', 0),
            Self::Plus => ('+', 1),
            Self::Minus => ('-', 1),
            Self::Times => ('*', 2),
            Self::Over => ('/', 2),
            Self::Power => ('^', 3),
        }
    }
}

impl Add for Formula {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        self.with(Operator::Plus, other)
    }
}

impl Sub for Formula {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.with(Operator::Minus, other)
    }
}

impl Mul for Formula {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        self.with(Operator::Times, other)
    }
}

impl Div for Formula {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        self.with(Operator::Over, other)
    }
}

impl Neg for Formula {
    type Output = Self;

    fn neg(self) -> Self {
        Self::Negated(Box::new(self))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn brackets_stand_where_the_order_needs_them() {
        let number = Formula::Number;
        let formula = (number(1.0) + number(2.0)) * number(3.0) - (number(4.0) - -number(5.0).squared());
        let mut text = String::new();
        formula.spell(&mut text, &|_, _| None).unwrap();
        assert_eq!(text, "(1+2)*3-(4--(5^2))");
    }
}
