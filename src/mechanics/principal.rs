//! The principal stress of a normal and a shear stress that act together (JSSC 6.8).

/// Samples under this share of the largest principal stress say nothing about its direction.
const SIGNIFICANT: f64 = 0.2;

/// The principal stress of larger magnitude, with its sign, sample by sample.
pub fn principal_history(normal: &[f64], shear: &[f64]) -> Vec<f64> {
    let largest = normal.iter().chain(shear).fold(0.0, |largest: f64, value| largest.max(value.abs()));
    let mut sign = None;
    let principal = normal.iter().zip(shear).map(|(&sigma, &tau)| {
        // With no normal stress the two are equal in size. The sign then stays as it was, or in pure
        // shear follows the shear, so that a reversal still counts.
        if sigma.abs() > 1e-12 * largest {
            sign = Some(sigma);
        }
        (0.5 * sigma.abs() + libm::hypot(0.5 * sigma, tau)).copysign(sign.unwrap_or(tau))
    });
    principal.collect()
}

/// The greatest value of either principal stress.
pub fn greatest_tension(normal: &[f64], shear: &[f64]) -> f64 {
    normal
        .iter()
        .zip(shear)
        .map(|(&sigma, &tau)| 0.5 * sigma + libm::hypot(0.5 * sigma, tau))
        .fold(0.0, f64::max)
}

/// The angle in degrees through which the direction of that principal stress swings.
pub fn direction_swing(normal: &[f64], shear: &[f64]) -> f64 {
    let principal = principal_history(normal, shear);
    let floor = SIGNIFICANT * principal.iter().fold(0.0, |largest: f64, value| largest.max(value.abs()));
    let angles = (0..principal.len())
        .filter(|&index| principal[index].abs() > floor)
        .map(|index| libm::atan(shear[index] / principal[index]).to_degrees());
    let (least, greatest) =
        angles.fold((90.0, -90.0), |(low, high): (f64, f64), at| (low.min(at), high.max(at)));
    (greatest - least).max(0.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::testing::assert_close;

    #[test]
    fn the_sign_of_the_larger_principal_stress_is_kept() {
        assert_eq!(principal_history(&[0.0, 60.0, -60.0], &[0.0, 40.0, 40.0]), [0.0, 80.0, -80.0]);
        assert_eq!(principal_history(&[0.0, 0.0], &[30.0, -30.0]), [30.0, -30.0]);
    }

    #[test]
    fn only_shear_out_of_proportion_swings_the_direction() {
        assert!(direction_swing(&[60.0, -30.0], &[40.0, -20.0]) < 1e-9);
        // tan 2θ = 2τ/σ = ±1.
        assert_close(direction_swing(&[60.0, 60.0], &[30.0, -30.0]), 45.0, 1e-12);
    }
}
