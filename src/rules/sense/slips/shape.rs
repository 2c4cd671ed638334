//! How a row's amounts are spread over its buckets, whatever their size.

use crate::methods::numerics::sum;
use crate::model::Bucket;

/// Each bucket's share of the row's gross amount, with its sign.
#[derive(Clone)]
pub(super) struct Shape(Vec<f64>);

impl Shape {
    /// `None` for an empty row.
    pub fn of(amounts: &[f64]) -> Option<Self> {
        let gross = sum(amounts.iter().map(|amount| amount.abs()));
        (gross > 0.0).then(|| Self(amounts.iter().map(|amount| amount / gross).collect()))
    }

    pub fn shares(&self) -> &[f64] {
        &self.0
    }

    /// From 0 for the same shape to 2 for two with no bucket in common.
    pub fn distance(&self, other: &Self) -> f64 {
        sum(self.0.iter().zip(&other.0).map(|(one, other)| (one - other).abs()))
    }

    pub fn filled_buckets(&self) -> usize {
        self.0.iter().filter(|share| **share != 0.0).count()
    }

    pub fn turned(&self) -> Self {
        Self(self.0.iter().map(|share| -share).collect())
    }

    pub fn reversed(&self) -> Self {
        Self(self.0.iter().rev().copied().collect())
    }

    /// To the right if `steps` is positive. What would fall off an end stays in the bucket there.
    pub fn moved(&self, steps: isize) -> Self {
        let mut shares = vec![0.0; self.0.len()];
        for (index, share) in self.0.iter().enumerate() {
            shares[index.saturating_add_signed(steps).min(self.0.len() - 1)] += share;
        }
        Self(shares)
    }

    /// Whether the buckets that a move by `steps` leaves behind are empty.
    pub fn is_empty_behind(&self, steps: isize) -> bool {
        let count = steps.unsigned_abs().min(self.0.len());
        let behind = if steps > 0 { &self.0[..count] } else { &self.0[self.0.len() - count..] };
        behind.iter().all(|share| *share == 0.0)
    }

    /// After `years` with no new business, except that what falls due is renewed in its own bucket.
    pub fn aged(&self, years: f64, buckets: &[Bucket], open_end: f64) -> Self {
        let mut shares = self.0.clone();
        for (from, (bucket, share)) in buckets.iter().zip(&self.0).enumerate() {
            let (start, end) = (bucket.lower() - years, bucket.end(open_end) - years);
            for (to, earlier) in buckets[..from].iter().enumerate() {
                let overlap = end.min(earlier.end(open_end)) - start.max(earlier.lower());
                if overlap > 0.0 {
                    let moved = share * overlap / (end - start);
                    shares[to] += moved;
                    shares[from] -= moved;
                }
            }
        }
        Self(shares)
    }
}
