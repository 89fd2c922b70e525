//! The corrections for mean stress (JSSC 4.4), plate thickness (4.5) and out-of-plane bending (5.2.2).

use serde::Serialize;

use super::joint_type::SizeEffect;
use crate::base::numeric::exceeds;
use crate::base::quantity::{Extremes, Length, Quantity};
use crate::fatigue::curve::Family;
use crate::model::joint::Sizes;

const REFERENCE_THICKNESS_MM: f64 = 25.0;

/// Which rule gave C_R.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum MeanStressRule {
    /// Bolts and shear take no correction.
    Exempt,
    /// R is not known, so nothing is gained.
    Unknown,
    /// R > −1.
    Tensile,
    /// R ≤ −1: Eq. 4.4.
    MostlyCompressive,
    /// The greatest stress is not tensile.
    Compressive,
    /// A record does not rest near zero, so it earns nothing.
    UnknownZero,
    /// Eq. 4.3.
    Cable,
}

/// What is known of the stress ratio.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum MeanStress {
    Unknown,
    Declared(f64),
    /// The extremes of dead plus live stress.
    Total(Extremes),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CableFault {
    RatioUnknown,
    Slack,
}

impl MeanStress {
    /// R, unless it is unknown or the greatest stress is zero.
    pub fn ratio(self) -> Option<f64> {
        match self {
            Self::Unknown => None,
            Self::Declared(ratio) => Some(ratio),
            Self::Total(total) => Some(total.least / total.greatest + 0.0).filter(|ratio| ratio.is_finite()),
        }
    }

    /// C_R and the rule that gave it.
    pub fn correction(self, family: Family) -> Result<(f64, MeanStressRule), CableFault> {
        let compressive = match self {
            Self::Unknown => false,
            Self::Declared(ratio) => ratio > 1.0,
            Self::Total(total) => !total.greatest.is_positive(),
        };
        Ok(match (family, self.ratio()) {
            (Family::Bolt | Family::Shear, _) => (1.0, MeanStressRule::Exempt),
            (Family::Normal, _) if compressive => (1.3, MeanStressRule::Compressive),
            (Family::Normal, None) => (1.0, MeanStressRule::Unknown),
            (Family::Normal, Some(r)) if r <= -1.0 => {
                (1.3 * (1.0 - r) / (1.6 - r), MeanStressRule::MostlyCompressive)
            }
            (Family::Normal, Some(_)) => (1.0, MeanStressRule::Tensile),
            (Family::Cable, ratio) if compressive || ratio.is_some_and(|r| r < 0.0) => {
                return Err(CableFault::Slack);
            }
            (Family::Cable, None) => return Err(CableFault::RatioUnknown),
            // A stress that never changes has no cycles to correct.
            (Family::Cable, Some(1.0)) => (1.0, MeanStressRule::Exempt),
            (Family::Cable, Some(r)) => ((1.0 - r) / (1.0 - 0.9 * r), MeanStressRule::Cable),
        })
    }
}

/// Which rule gave C_t.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum ThicknessRule {
    NotListed,
    Undeclared,
    Thin,
    ThinAttachment,
    /// Eq. 4.5.
    Thick,
}

/// C_t and the rule that gave it.
pub fn thickness_correction(sizes: Sizes, effect: SizeEffect) -> (f64, ThicknessRule) {
    // Commentary 4.5: a large leg undoes the benefit of a thin attachment.
    let waived = sizes.attachment.is_some_and(|attachment| exceeds(12.0, attachment.mm()))
        && !sizes.leg.is_some_and(|leg| exceeds(leg.mm(), 8.0));
    match (effect, sizes.thickness.map(Length::mm)) {
        (SizeEffect::None, _) => (1.0, ThicknessRule::NotListed),
        (_, None) => (1.0, ThicknessRule::Undeclared),
        (_, Some(t)) if !exceeds(t, REFERENCE_THICKNESS_MM) => (1.0, ThicknessRule::Thin),
        (SizeEffect::Toe, _) if waived => (1.0, ThicknessRule::ThinAttachment),
        (_, Some(t)) => ((REFERENCE_THICKNESS_MM / t).sqrt().sqrt(), ThicknessRule::Thick),
    }
}

/// The share of an out-of-plane bending stress that adds to the membrane stress (Eq. 5.1).
pub fn bending_share(thickness: Length) -> f64 {
    if exceeds(REFERENCE_THICKNESS_MM, thickness.mm()) { 0.8 } else { 1.0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::quantity::Stress;
    use crate::base::testing::assert_close;

    fn factor(family: Family, least: f64, greatest: f64) -> Result<f64, CableFault> {
        let total = Extremes { least: Stress::from_mpa(least), greatest: Stress::from_mpa(greatest) };
        MeanStress::Total(total).correction(family).map(|(factor, _)| factor)
    }

    #[test]
    fn mean_stress_follows_equations_4_3_and_4_4() {
        assert_eq!(factor(Family::Normal, -50.0, 50.0), Ok(1.0));
        assert_close(factor(Family::Normal, -100.0, 50.0).unwrap(), 3.9 / 3.6, 1e-12);
        assert_eq!(factor(Family::Normal, -100.0, 0.0), Ok(1.3));
        assert_close(factor(Family::Cable, 250.0, 500.0).unwrap(), 0.5 / 0.55, 1e-12);
        assert_eq!(factor(Family::Cable, -1.0, 500.0), Err(CableFault::Slack));
        assert_eq!(factor(Family::Cable, -90.0, -10.0), Err(CableFault::Slack));
        assert_eq!(factor(Family::Bolt, -100.0, 0.0), Ok(1.0));
    }

    #[test]
    fn a_thin_attachment_waives_the_thickness_effect_at_a_toe_only() {
        let factor = |attachment: f64, leg: f64, effect| {
            let [thickness, attachment, leg] = [400.0, attachment, leg].map(|mm| Some(Length::from_mm(mm)));
            thickness_correction(Sizes { thickness, attachment, leg, attachment_length: None }, effect).0
        };
        assert_eq!(factor(11.0, 8.0, SizeEffect::Toe), 1.0);
        assert_eq!(factor(12.0, 8.0, SizeEffect::Toe), 0.5);
        assert_eq!(factor(11.0, 9.0, SizeEffect::Toe), 0.5);
        assert_eq!(factor(11.0, 8.0, SizeEffect::Always), 0.5);
    }
}
