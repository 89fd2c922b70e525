//! Small numerical helpers that give the same bits on every platform.

/// `base` to the power `exponent`. The whole exponents of S-N curves are multiplied out, which is faster.
#[inline]
pub fn power(base: f64, exponent: f64) -> f64 {
    let square = base * base;
    if exponent == 3.0 {
        square * base
    } else if exponent == 5.0 {
        square * square * base
    } else if exponent == 2.0 {
        square
    } else if exponent == 4.0 {
        square * square
    } else if exponent == 9.0 {
        (square * square) * (square * square) * base
    } else {
        libm::pow(base, exponent)
    }
}

/// The `degree`th root.
pub fn root(value: f64, degree: f64) -> f64 {
    if degree == 3.0 { libm::cbrt(value) } else { libm::pow(value, 1.0 / degree) }
}

/// Whether `value` is over `limit` by more than round-off: 2.5 cm is not "over 25 mm".
#[inline]
pub fn exceeds(value: f64, limit: f64) -> bool {
    value > limit + limit.abs() * 1e-12
}

/// The last point of `low..high` at which `holds` is true, given that it is true up to there and false after.
pub fn bisect(mut low: f64, mut high: f64, halvings: u32, mut holds: impl FnMut(f64) -> bool) -> f64 {
    for _ in 0..halvings {
        let middle = 0.5 * (low + high);
        if holds(middle) { low = middle } else { high = middle }
    }
    low
}

/// Five-point Gauss-Legendre quadrature over one panel.
pub fn gauss(from: f64, to: f64, integrand: impl Fn(f64) -> f64) -> f64 {
    const NODES: [(f64, f64); 5] = [
        (-0.906_179_845_938_664, 0.236_926_885_056_189_1),
        (-0.538_469_310_105_683_1, 0.478_628_670_499_366_5),
        (0.0, 0.568_888_888_888_888_9),
        (0.538_469_310_105_683_1, 0.478_628_670_499_366_5),
        (0.906_179_845_938_664, 0.236_926_885_056_189_1),
    ];
    let (middle, half) = (0.5 * (from + to), 0.5 * (to - from));
    half * NODES.iter().map(|(node, weight)| weight * integrand(middle + half * node)).sum::<f64>()
}

/// A sum from left to right that is +0 when empty, where `Iterator::sum` gives −0.
pub fn total(terms: impl IntoIterator<Item = f64>) -> f64 {
    terms.into_iter().fold(0.0, |sum, term| sum + term)
}
