//! The S-N curves of the IIW, for comparison only. The figures were not read in its recommendations themselves.

use super::curve::{REFERENCE_CYCLES, SnCurve};
use crate::base::quantity::Stress;

const CLASSES: [u16; 14] = [160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36];

/// Such as `iiw_90`.
pub fn curves() -> Vec<(String, SnCurve)> {
    let curve =
        |class: u16| SnCurve::new(Stress::from_mpa(f64::from(class)), REFERENCE_CYCLES, 3.0, &[(1e7, 5.0)]);
    CLASSES.map(|class| (format!("iiw_{class}"), curve(class))).into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::testing::assert_close;

    #[test]
    fn the_knee_is_at_the_known_share_of_the_class() {
        assert_close(curves()[4].1.life(Stress::from_mpa(58.48 / 2.0)), 32e7, 1e-4);
    }
}
