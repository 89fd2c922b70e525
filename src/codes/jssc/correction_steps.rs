//! C_R and C_t as steps.

use super::corrections::{MeanStressRule, ThicknessRule};
use super::mean_stress::Correction;
use crate::base::note::Note;
use crate::base::quantity::{Length, Stress};
use crate::codes::kit::common_steps::{DEAD_STRESS, THICKNESS};
use crate::codes::kit::formula::{Formula, Named, root, up_to};
use crate::codes::kit::steps::{Steps, Symbol, symbol};

pub const LEAST_LIVE: Symbol = symbol("column.least_live", "σ_[L,min]", "MPa");
pub const GREATEST_LIVE: Symbol = symbol("column.greatest_live", "σ_[L,max]", "MPa");
pub const STRESS_RATIO: Symbol = symbol("column.stress_ratio", "R", "");
pub const C_R: Symbol = symbol("column.c_r", "C_[R]", "");
pub const C_T: Symbol = symbol("column.c_t", "C_[t]", "");

/// The dead stress, and the least and the greatest live stress.
pub fn stresses(steps: &mut Steps, correction: Correction, dead: Option<Stress>) -> Option<[Named; 3]> {
    let (dead, live) = dead
        .zip(correction.live)
        .filter(|_| correction.ratio.is_some() && correction.rule != MeanStressRule::Exempt)?;
    Some(
        [(DEAD_STRESS, dead), (LEAST_LIVE, live.least), (GREATEST_LIVE, live.greatest)]
            .map(|(symbol, stress)| steps.given(symbol, stress)),
    )
}

/// R and C_R, within a step that the caller has started. A declared R comes without `stresses`.
pub fn mean_stress(steps: &mut Steps, correction: Correction, stresses: Option<[Named; 3]>) -> Named {
    let rule = correction.rule;
    let (ratio, greatest_total) = match (correction.ratio, stresses) {
        (None, _) => (None, None),
        _ if rule == MeanStressRule::Exempt => (None, None),
        (Some(_), Some([dead, least, greatest])) => {
            (Some(steps.derive(STRESS_RATIO, (dead + least) / (dead + greatest))), Some(dead + greatest))
        }
        (Some(declared), None) => {
            let ratio = steps.given(STRESS_RATIO, declared);
            steps.show(&[ratio]);
            steps.remark(Note::new("step.as_declared"));
            (Some(ratio), None)
        }
    };
    let formula = match (rule, ratio) {
        (MeanStressRule::Cable, Some(r)) => (1.0 - r) / (1.0 - 0.9 * r),
        (MeanStressRule::UnknownZero, _) | (_, None) => Formula::from(correction.c_r),
        (_, Some(r)) => {
            let with_tension = up_to(r, -1.0, 1.3 * (1.0 - r) / (1.6 - r), 1.0);
            match greatest_total {
                Some(greatest) => up_to(greatest, 0.0, 1.3, with_tension),
                None => up_to(r, 1.0, with_tension, 1.3),
            }
        }
    };
    let c_r = steps.derive(C_R, formula);
    match rule {
        MeanStressRule::Exempt => steps.remark(Note::new("mean_stress.exempt")),
        MeanStressRule::Unknown => steps.remark(Note::new("mean_stress.unknown")),
        MeanStressRule::UnknownZero => steps.remark(Note::new("mean_stress.unknown_zero")),
        MeanStressRule::Tensile => steps.remark(Note::new("mean_stress.tensile")),
        MeanStressRule::Compressive => steps.remark(Note::new("mean_stress.compressive")),
        MeanStressRule::MostlyCompressive | MeanStressRule::Cable => {}
    }
    c_r
}

/// C_t, within a step that the caller has started.
pub fn thickness(steps: &mut Steps, rule: ThicknessRule, thickness: Option<Length>) -> Named {
    let thickness = thickness.map(|thickness| steps.given(THICKNESS, thickness));
    let formula = match (rule, thickness) {
        (ThicknessRule::Thin | ThicknessRule::Thick, Some(t)) => up_to(t, 25.0, 1.0, root(25.0 / t, 4.0)),
        _ => Formula::from(1.0),
    };
    let c_t = steps.derive(C_T, formula);
    match rule {
        ThicknessRule::NotListed => steps.remark(Note::new("thickness.not_listed")),
        ThicknessRule::Undeclared => steps.remark(Note::new("thickness.undeclared")),
        ThicknessRule::Thin => steps.remark(Note::new("thickness.thin")),
        ThicknessRule::ThinAttachment => steps.remark(Note::new("thickness.thin_attachment")),
        ThicknessRule::Thick => {}
    }
    c_t
}
