//! The little numerical work that several rules share.

/// Where `function` crosses zero between `low` and `high`, by bisection.
pub(super) fn root(function: impl Fn(f64) -> f64, mut low: f64, mut high: f64) -> Option<f64> {
    let (at_low, at_high) = (function(low), function(high));
    if at_low.is_nan() || at_high.is_nan() || (at_low > 0.0) == (at_high > 0.0) {
        return None;
    }
    for _ in 0..64 {
        let middle = low.midpoint(high);
        if (function(middle) > 0.0) == (at_low > 0.0) { low = middle } else { high = middle }
    }
    Some(low.midpoint(high))
}

/// Linear between the points, and flat outside them. `xs` rise.
pub(super) fn interpolate(xs: &[f64], ys: &[f64], x: f64) -> f64 {
    let mut points = xs.iter().copied().zip(ys.iter().copied());
    let before = points.clone().take_while(|(known, _)| *known <= x).last();
    match (before, points.find(|(known, _)| *known > x)) {
        (Some((x0, y0)), Some((x1, y1))) => y0 + (y1 - y0) * (x - x0) / (x1 - x0),
        (before, after) => before.or(after).map_or(f64::NAN, |(_, y)| y),
    }
}

/// The times and amounts of a bond of 1 with annual coupons, counted back from maturity.
pub(super) fn bond_flows(coupon: f64, maturity: f64) -> impl Iterator<Item = (f64, f64)> {
    let coupon_times =
        (0..).map(move |earlier| maturity - f64::from(earlier)).take_while(|years| *years > 1e-9);
    coupon_times.map(move |years| (years, coupon)).chain([(maturity, 1.0)])
}

/// A sum that is zero, not negative zero, when there is nothing to add.
pub(super) fn sum(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().fold(0.0, |sum, value| sum + value)
}

/// The value or zero, whichever is larger. Unlike `max`, it lets a failed calculation show.
pub(super) fn at_least_zero(value: f64) -> f64 {
    if value <= 0.0 { 0.0 } else { value }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn interpolation_is_linear_inside_and_flat_outside() {
        let at = |x| interpolate(&[2.0, 5.0, 7.0], &[-60.0, -75.0, -80.0], x);
        assert_eq!([1.0, 2.0, 3.0, 6.0, 30.0].map(at), [-60.0, -60.0, -65.0, -77.5, -80.0]);
    }

    #[test]
    fn a_root_needs_a_change_of_sign() {
        assert!((root(|x| x * x - 2.0, 0.0, 2.0).unwrap() - std::f64::consts::SQRT_2).abs() < 1e-15);
        assert_eq!(root(|x| x * x + 1.0, 0.0, 2.0), None);
    }
}
