//! Correlation matrices, checked when they are read.

use serde::Deserialize;

/// A matrix that is known to be a valid correlation matrix.
#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "Vec<Vec<f64>>")]
pub(crate) struct Correlations(Vec<Vec<f64>>);

impl TryFrom<Vec<Vec<f64>>> for Correlations {
    type Error = &'static str;

    fn try_from(rows: Vec<Vec<f64>>) -> Result<Self, Self::Error> {
        let size = rows.len();
        if rows.iter().any(|row| row.len() != size) {
            Err("a correlation matrix must be square")
        } else if (0..size).any(|i| rows[i][i] != 1.0 || (0..i).any(|j| rows[i][j] != rows[j][i])) {
            Err("a correlation matrix must be symmetric, with 1 on its diagonal")
        } else if !is_positive_semi_definite(&rows) {
            Err("a correlation matrix must be positive semi-definite, with every entry from -1 to 1")
        } else {
            Ok(Self(rows))
        }
    }
}

/// Cholesky's method, with a margin on the diagonal so that a correlation of exactly 1 passes.
fn is_positive_semi_definite(rows: &[Vec<f64>]) -> bool {
    let product = |one: &[f64], other: &[f64]| one.iter().zip(other).map(|(a, b)| a * b).sum::<f64>();
    let mut factor_rows: Vec<Vec<f64>> = Vec::new();
    for (i, row) in rows.iter().enumerate() {
        let mut factor_row: Vec<f64> = Vec::new();
        for (j, earlier) in factor_rows.iter().enumerate() {
            factor_row.push((row[j] - product(&factor_row, earlier)) / earlier[j]);
        }
        let rest = row[i] + 1e-9 - product(&factor_row, &factor_row);
        if rest.is_nan() || rest <= 0.0 {
            return false;
        }
        factor_row.push(rest.sqrt());
        factor_rows.push(factor_row);
    }
    true
}

impl Correlations {
    /// No two charges are correlated, however many they are.
    pub const NONE: Self = Self(Vec::new());

    pub fn between(&self, i: usize, j: usize) -> f64 {
        let uncorrelated = if i == j { 1.0 } else { 0.0 };
        self.0.get(i).and_then(|row| row.get(j)).copied().unwrap_or(uncorrelated)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_correlation_above_one_is_refused() {
        assert!(Correlations::try_from(vec![vec![1.0, 1.01], vec![1.01, 1.0]]).is_err());
    }
}
