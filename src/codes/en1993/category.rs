//! The detail categories, their curves, and the joint types that give one.

use crate::base::numeric::exceeds;
use crate::base::quantity::{Length, Stress};
use crate::codes::kit::categories::{Found, Pairing};
use crate::fatigue::curve::{REFERENCE_CYCLES, SnCurve};
use crate::model::joint::Form;

/// A category is its strength in MPa at 2e6 cycles.
pub type Category = u16;

pub const NORMAL: [(&str, Category); 14] = [
    ("160", 160),
    ("140", 140),
    ("125", 125),
    ("112", 112),
    ("100", 100),
    ("90", 90),
    ("80", 80),
    ("71", 71),
    ("63", 63),
    ("56", 56),
    ("50", 50),
    ("45", 45),
    ("40", 40),
    ("36", 36),
];
pub const SHEAR: [(&str, Category); 2] = [("100", 100), ("80", 80)];

pub const LIMIT_CYCLES: f64 = 5e6;
pub const CUT_OFF_CYCLES: f64 = 1e8;

/// The only paired type that takes the size effect.
pub const BUTT_WELD: &str = "b.3(1)";

pub fn curve(category: Category, is_shear: bool) -> SnCurve {
    let strength = Stress::from_mpa(f64::from(category));
    let (line, limit_at) = match is_shear {
        true => (SnCurve::new(strength, REFERENCE_CYCLES, 5.0, &[]), CUT_OFF_CYCLES),
        false => (SnCurve::new(strength, REFERENCE_CYCLES, 3.0, &[(LIMIT_CYCLES, 5.0)]), LIMIT_CYCLES),
    };
    SnCurve { fatigue_limit: line.range_at(limit_at), cut_off: line.range_at(CUT_OFF_CYCLES), ..line }
}

/// Such as `en1993_71` and `en1993_shear_80`.
pub fn curves() -> Vec<(String, SnCurve)> {
    let normal = NORMAL.map(|(name, category)| (format!("en1993_{name}"), curve(category, false)));
    let shear = SHEAR.map(|(name, category)| (format!("en1993_shear_{name}"), curve(category, true)));
    normal.into_iter().chain(shear).collect()
}

/// `is_proven` says that a butt weld is tested and has a low cap.
pub fn of_type(form: &Form, is_proven: bool) -> Pairing<Category> {
    let sizes = form.sizes;
    let by_size = |sign, size: Length, bands: &[(f64, Category)]| {
        let band = bands.iter().find(|(up_to, _)| !exceeds(size.mm(), *up_to)).ok_or(None)?;
        Found::paired(band.1, form, Some((sign, size)))
    };
    match form.joint_type.ok_or(None)? {
        BUTT_WELD if is_proven => Found::paired(80, form, None),
        BUTT_WELD => Err(Some(
            "`en1993 { tested = yes, low_cap = yes }` for a tested weld whose cap is within 20 % of its width",
        )),
        "c.3" => Found::paired(100, form, None),
        "d.3" | "d.4" => {
            let (attachment, leg) = sizes.attachment.zip(sizes.leg).ok_or(Some("`attachment` and `leg`"))?;
            by_size("l", attachment + leg * 2.0, &[(50.0, 80), (80.0, 71)])
        }
        // These types are over 100 mm long.
        "e.3" | "e.4(1)" | "e.4(2)" => Found::paired(56, form, None),
        "e.1(1)" | "e.1(2)" => {
            let length = sizes.attachment_length.ok_or(Some("`attachment_length`"))?;
            by_size("L", length, &[(50.0, 80), (80.0, 71), (100.0, 63)])
        }
        "f.2(2)" => by_size(
            "t",
            sizes.thickness.ok_or(Some("`thickness`"))?,
            &[(20.0, 50), (30.0, 45), (50.0, 40), (f64::MAX, 36)],
        ),
        "f.3(1)" => Found::paired(80, form, None),
        _ => Err(None),
    }
}

pub fn of_type_in_words(id: &str) -> &'static str {
    match id {
        BUTT_WELD | "f.3(1)" => "80",
        "c.3" => "100",
        "d.3" | "d.4" => "80/71",
        "e.1(1)" | "e.1(2)" => "80/71/63",
        "e.3" | "e.4(1)" | "e.4(2)" => "56",
        "f.2(2)" => "50/45/40/36",
        _ => "",
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::testing::assert_close;

    #[test]
    fn the_limits_are_the_known_shares_of_the_category() {
        assert_close(curve(100, false).fatigue_limit.mpa(), 73.68, 1e-4);
        assert_close(curve(100, false).cut_off.mpa(), 40.47, 1e-4);
        assert_close(curve(100, true).cut_off.mpa(), 45.73, 1e-4);
    }
}
