//! The lobes of an influence line: its stretches of one sign, from zero to zero.

use super::influence::InfluenceLine;
use crate::base::numeric::bisect;
use crate::base::quantity::Length;

/// An ordinate under this share of the largest is zero.
const ROUND_OFF: f64 = 1e-9;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Lobe {
    pub length: Length,
    /// Its ordinate of the greatest magnitude, and where that is.
    pub peak: f64,
    pub at: Length,
}

/// A place in mm and the ordinate there.
type End = (f64, f64);

pub fn lobes(line: &InfluenceLine) -> Vec<Lobe> {
    let stretches = monotonic_stretches(line);
    let zero = ROUND_OFF * stretches.iter().flatten().map(|end| end.1.abs()).fold(0.0, f64::max);
    let (mut lobes, mut last_ordinate) = (Vec::<Lobe>::new(), 0.0);
    for [from, to] in stretches {
        let (at, peak) = if from.1.abs() > to.1.abs() { from } else { to };
        let own = Lobe { length: Length::from_mm(to.0 - from.0), peak, at: Length::from_mm(at) };
        let goes_on = last_ordinate * from.1 > 0.0 && last_ordinate.abs() > zero && from.1.abs() > zero;
        match lobes.last_mut().filter(|_| goes_on) {
            Some(lobe) if peak.abs() > lobe.peak.abs() => {
                *lobe = Lobe { length: lobe.length + own.length, ..own }
            }
            Some(lobe) => lobe.length += own.length,
            None if peak.abs() > zero => lobes.push(own),
            None => {}
        }
        last_ordinate = to.1;
    }
    lobes
}

/// The line cut at its points, its peaks and its zeros.
fn monotonic_stretches(line: &InfluenceLine) -> Vec<[End; 2]> {
    let mut stretches = Vec::new();
    for pair in line.pieces().windows(2) {
        let (start, shape, length) = (pair[0].start, pair[0].shape, pair[1].start - pair[0].start);
        let cuts: Vec<f64> =
            std::iter::once(0.0).chain(shape.stationary_points(length)).chain([length]).collect();
        for cut in cuts.windows(2) {
            let [from, to] = [cut[0], cut[1]].map(|u| (start + u, shape.at(u)));
            if from.1 * to.1 < 0.0 {
                let crossing = (start + bisect(cut[0], cut[1], 52, |u| shape.at(u) * from.1 > 0.0), 0.0);
                stretches.extend([[from, crossing], [crossing, to]]);
            } else {
                stretches.push([from, to]);
            }
        }
    }
    stretches
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::testing::assert_close;
    use crate::mechanics::beam::{Beam, Side};

    fn assert_lengths(line: &InfluenceLine, metres: &[f64]) {
        let found = lobes(line);
        assert_eq!(found.len(), metres.len(), "{found:?}");
        found.iter().zip(metres).for_each(|(lobe, &length)| assert_close(lobe.length.metres(), length, 1e-9));
    }

    #[test]
    fn a_line_is_cut_where_it_crosses_touches_or_jumps_over_zero() {
        let positions = [0.0, 2.0, 6.0, 7.0, 9.0, 10.0, 12.0].map(Length::from_metres);
        let line = InfluenceLine::through(&positions, &[0.0, 3.0, -1.0, 0.0, 0.0, 2.0, 2.0]);
        assert_lengths(&line, &[5.0, 2.0, 3.0]);
        assert_eq!(lobes(&line).iter().map(|lobe| lobe.peak).collect::<Vec<_>>(), [3.0, -1.0, 2.0]);

        let beam = Beam { spans: [20.0, 30.0].map(Length::from_metres).into(), stiffness: vec![1.0; 2] };
        assert_lengths(&beam.moment_line(Length::from_metres(20.0)), &[20.0, 30.0]);
        assert_lengths(&beam.shear_line(Length::from_metres(8.0), Side::Right), &[8.0, 12.0, 30.0]);
    }
}
