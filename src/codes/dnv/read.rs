//! The `dnv` block.

use super::check::DnvDetail;
use super::curve::{CURVES, Curve, Environment, TUBULAR};
use crate::base::note::Note;
use crate::codes::kit::categories::{self, Categories, Found};
use crate::codes::kit::code::{Detail, Inputs};
use crate::fatigue::curve::REFERENCE_CYCLES;
use crate::input::measure::NUMBER;

const ENVIRONMENTS: [(&str, Environment); 3] = [
    ("air", Environment::Air),
    ("cathodic", Environment::Cathodic),
    ("free_corrosion", Environment::FreeCorrosion),
];

pub fn detail(inputs: &Inputs<'_, '_>) -> Option<Box<dyn Detail>> {
    let (Inputs { joint, block, form, .. }, choices) = (inputs, CURVES.map(|curve| (curve.name, curve)));
    let edition = inputs.edition(&["2016"], "; that of 2024 changed the curves B1 to C2");
    let (environment, factor) = (
        block.need_choice("environment", &ENVIRONMENTS),
        block.need("design_fatigue_factor", NUMBER.within(1.0, 100.0)),
    );
    let is_tubular = form.hot_spot.as_ref().is_some_and(|spot| spot.tubular.is_some());
    let tubular = Found { category: TUBULAR, how: Note::new("dnv.tubular"), is_declared: false };
    let root = block.choice("root_curve", &choices);
    let strength = |curve: Curve| curve.line(Environment::Air).curve().range_at(REFERENCE_CYCLES).mpa();
    let main = categories::main(
        inputs,
        "curve",
        &choices,
        if is_tubular { Ok(tubular) } else { Err(None) },
        "",
        strength,
    )?;
    if is_tubular && main.category != TUBULAR {
        joint.warn(block.span("curve"), Note::new("warning.not_curve_t").with("curve", main.category.name));
    }
    if main.category.line(environment?).thickness_exponent > 0.0 {
        categories::thickness(inputs);
    }
    categories::warn_of_cables(inputs);
    edition?;
    let categories = Categories { main, shear: None, root, root_shear: None };
    Some(Box::new(DnvDetail { categories, environment: environment?, design_fatigue_factor: factor? }))
}
