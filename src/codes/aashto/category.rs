//! The detail categories (Tables 6.6.1.2.5-1 and -3), and the joint types that give one.

use crate::base::numeric::exceeds;
use crate::base::quantity::Stress;
use crate::codes::kit::categories::{Found, Pairing};
use crate::fatigue::curve::SnCurve;
use crate::model::joint::Form;

pub const SLOPE: f64 = 3.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Category {
    pub name: &'static str,
    /// As it is written in a project.
    word: &'static str,
    /// A, in ksi³.
    pub constant: f64,
    pub threshold: Stress,
}

const fn category(name: &'static str, word: &'static str, constant: f64, threshold: f64) -> Category {
    Category { name, word, constant, threshold: Stress::from_ksi(threshold) }
}

const B: Category = category("B", "b", 120e8, 16.0);
const C: Category = category("C", "c", 44e8, 10.0);
const D: Category = category("D", "d", 22e8, 7.0);
const E: Category = category("E", "e", 11e8, 4.5);
const E_PRIME: Category = category("E′", "e_prime", 3.9e8, 2.6);
const ALL: [Category; 8] = [
    category("A", "a", 250e8, 24.0),
    B,
    category("B′", "b_prime", 61e8, 12.0),
    C,
    category("C′", "c_prime", 44e8, 12.0),
    D,
    E,
    E_PRIME,
];

impl Category {
    pub fn choices() -> Vec<(&'static str, Self)> {
        let primed = ALL.into_iter().filter(|own| !own.name.is_ascii()).map(|own| (own.name, own));
        ALL.into_iter().map(|own| (own.word, own)).chain(primed).collect()
    }

    /// N = A/Δf³.
    pub fn curve(self) -> SnCurve {
        SnCurve {
            fatigue_limit: self.threshold,
            ..SnCurve::new(Stress::from_ksi(1.0), self.constant, SLOPE, &[])
        }
    }
}

/// Such as `aashto_c_prime`.
pub fn curves() -> Vec<(String, SnCurve)> {
    ALL.map(|own| (format!("aashto_{}", own.word), own.curve())).into()
}

/// Sizes are in mm: 50.8 is two inches.
pub fn of_type(form: &Form, is_tested: bool) -> Pairing<Category> {
    let sizes = form.sizes;
    match form.joint_type.ok_or(None)? {
        "b.3(1)" if is_tested => Found::paired(C, form, None),
        "b.3(1)" => Err(Some("`aashto { tested = yes }` for a weld that is tested non-destructively")),
        "c.3" => Found::paired(B, form, None),
        "d.3" | "d.4" => {
            let (attachment, leg) = sizes.attachment.zip(sizes.leg).ok_or(Some("`attachment` and `leg`"))?;
            let length = attachment + leg * 2.0;
            if exceeds(length.mm(), 50.8) { Err(None) } else { Found::paired(C, form, Some(("l", length))) }
        }
        "e.1(1)" | "e.1(2)" | "e.3" | "e.4(1)" | "e.4(2)" => of_gusset(form),
        "f.2(2)" => {
            let flange = sizes.thickness.ok_or(Some("`thickness`"))?;
            Found::paired(if exceeds(flange.mm(), 20.3) { E_PRIME } else { E }, form, Some(("t", flange)))
        }
        "f.3(1)" => Found::paired(C, form, None),
        _ => Err(None),
    }
}

fn of_gusset(form: &Form) -> Pairing<Category> {
    let wanting = Some("`attachment_length`, and the gusset's thickness as `attachment`");
    let length = form.sizes.attachment_length.ok_or(wanting)?;
    let category = if exceeds(50.8, length.mm()) {
        C
    } else {
        let thickness = form.sizes.attachment.ok_or(wanting)?.mm();
        match exceeds(length.mm(), (12.0 * thickness).min(101.6)) {
            false => D,
            true if exceeds(25.4, thickness) => E,
            true => E_PRIME,
        }
    };
    Found::paired(category, form, Some(("L", length)))
}

pub fn of_type_in_words(id: &str) -> &'static str {
    match id {
        "c.3" => "B",
        "b.3(1)" | "d.3" | "d.4" | "f.3(1)" => "C",
        "e.1(1)" | "e.1(2)" => "C/D/E",
        "e.3" | "e.4(1)" | "e.4(2)" => "D/E/E′",
        "f.2(2)" => "E/E′",
        _ => "",
    }
}
