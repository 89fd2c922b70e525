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

/// `base` to any power, faster than `power` and less exact in the last two of its sixteen digits.
#[inline]
pub fn quick_power(base: f64, exponent: f64) -> f64 {
    libm::exp(exponent * libm::log(base))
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

/// What a trial of a search finds. The margin only guides the search, which is quick where it passes smoothly
/// through zero at the answer.
#[derive(Debug, Clone, Copy)]
pub struct Trial {
    pub holds: bool,
    pub margin: f64,
}

/// The same answer as that of `bisect`, in fewer trials: most are made where the last two margins point to.
pub fn bisect_guided(low: f64, high: f64, halvings: u32, mut trial: impl FnMut(f64) -> Trial) -> f64 {
    // The points that `bisect` can reach are numbered from 0.
    let steps = (1u64 << halvings) as f64;
    let point = |number: f64| low + (high - low) * (number / steps);
    let (mut holds_at, mut fails_at, mut guesses_left) = (0.0, steps, halvings / 2);
    let mut margins: [Option<(f64, f64)>; 2] = [None; 2];
    while fails_at - holds_at > 1.0 {
        let guess = margins[0].zip(margins[1]).map(|((x0, y0), (x1, y1))| x1 - y1 * (x1 - x0) / (y1 - y0));
        let guess =
            guess.filter(|guess| guesses_left > 0 && (holds_at - 1.0..=fails_at + 1.0).contains(guess));
        guesses_left -= u32::from(guess.is_some());
        let number =
            guess.unwrap_or(0.5 * (holds_at + fails_at)).floor().clamp(holds_at + 1.0, fails_at - 1.0);
        let Trial { holds, margin } = trial(point(number));
        if holds {
            holds_at = number
        } else {
            fails_at = number
        }
        margins = if margin.is_finite() { [margins[1], Some((number, margin))] } else { [None, margins[1]] };
    }
    point(holds_at)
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

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;

    proptest! {
        #![proptest_config(seeded(512))]

        #[test]
        fn a_guided_search_ends_where_bisection_does_whatever_the_margin(turn in -1.0..9.0f64, kind in 0..5usize) {
            let margin = |x: f64| [turn - x, turn.exp() - x.exp(), (9.0 * x).sin(), f64::NAN, 1.0][kind];
            let mut trials = 0;
            let found = bisect_guided(0.0, 8.0, 30, |x| {
                trials += 1;
                Trial { holds: x <= turn, margin: margin(x) }
            });
            prop_assert_eq!(found, bisect(0.0, 8.0, 30, |x| x <= turn));
            prop_assert!(trials <= if kind == 0 && (0.0..8.0).contains(&turn) { 4 } else { 45 }, "{trials}");
        }
    }
}
