//! The `jra` block.

use super::category::{self, Category};
use super::check::JraDetail;
use super::f_load::Traffic;
use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::codes::jssc::category::Category as Jssc;
use crate::codes::jssc::joint_type::JointType;
use crate::codes::kit::categories::{self, Categories, Found};
use crate::codes::kit::code::{Detail, Inputs};
use crate::codes::kit::own_load::Lanes;
use crate::fatigue::curve::Family;
use crate::input::measure::{NUMBER, SPAN};
use crate::language::fields::Fields;

/// γa for the main girders of a bridge that has a concrete deck and at least so many of them.
const REDUCED_ANALYSIS_FACTOR: f64 = 0.8;
const LEAST_MAIN_GIRDERS: f64 = 4.0;

pub fn detail(inputs: &Inputs<'_, '_>) -> Option<Box<dyn Detail>> {
    let block = inputs.block;
    let edition = inputs.edition(&["2017"], "; the fatigue clauses of the 2025 edition are not known here");
    let (lanes, categories) = (Lanes::read(block, traffic), categories(inputs));
    let (span, analysis_factor) = (block.get("span", SPAN.within(200.0, 1e7)), analysis_factor(inputs));
    let has_size_effect = block.flag("size_effect").unwrap_or(true);
    let categories = edition.and(categories)?;
    if has_size_effect && categories.main.category.family() == Family::Normal {
        categories::thickness(inputs);
    }
    Some(Box::new(JraDetail { categories, lanes: lanes?, span, analysis_factor, has_size_effect }))
}

fn traffic(fields: &Fields<'_>) -> Option<Traffic> {
    let hint = "give the heavy vehicles a day in each lane: `lane north { heavy_vehicles = 2000 }`";
    let (base_length, simultaneous_factor) = (
        fields.get("base_length", SPAN.within(200.0, 1e7)),
        fields.get("simultaneous_factor", NUMBER.within(1.0, 3.0)),
    );
    fields.require("heavy_vehicles", hint)?;
    Some(Traffic {
        heavy_vehicles: fields.get("heavy_vehicles", NUMBER.within(0.0, 1e5))?,
        base_length,
        simultaneous_factor,
    })
}

fn categories(inputs: &Inputs<'_, '_>) -> Option<Categories<Category>> {
    let (Inputs { joint, block, form, .. }, choices) = (inputs, Category::choices());
    let in_tension: Vec<_> =
        choices.iter().copied().filter(|choice| choice.1.family() == Family::Normal).collect();
    let root = block.choice("root_category", &in_tension);
    let paired = form.joint_type.and_then(category::of_type);
    let pairing = paired.map_or(Err(None), |category| Found::paired(category, form, None));
    // Its table is in places lower than the JSSC's, and is not known to be higher anywhere.
    let of_type = form.joint_type.and_then(JointType::find).map(|own| own.category.name().to_owned());
    let best = of_type.or_else(|| joint.written_as("category")).unwrap_or_default();
    let main =
        categories::main(inputs, "category", &choices, pairing, &best, |own| own.curve().strength.mpa())?;
    if (main.category.family() == Family::Shear) != (form.family == Family::Shear) {
        return block.error(
            "category",
            "category S is for shear stress, and the others are for normal stress",
            "a joint in shear has `category = S` both among its own keys and in `jra`",
        );
    }
    let shear = Some(Category::Jssc(Jssc::S));
    Some(Categories { main, root, shear, root_shear: shear })
}

/// γa. The project's own block reaches cross beams too, so only a member can say that it is a main girder.
fn analysis_factor(Inputs { joint, block, .. }: &Inputs<'_, '_>) -> f64 {
    let factor = block.get("analysis_factor", NUMBER.within(0.3, 3.0)).unwrap_or(1.0);
    let girders = block.get("main_girders", NUMBER.within(1.0, 100.0).whole()).unwrap_or(0.0);
    let has_concrete_deck = block.flag("concrete_deck").unwrap_or(false);
    let is_main_girder = block.depth_of("main_girders", joint).is_some();
    let is_earned = is_main_girder && has_concrete_deck && girders >= LEAST_MAIN_GIRDERS;
    if exceeds(if is_earned { REDUCED_ANALYSIS_FACTOR } else { 1.0 }, factor) {
        joint.warn(
            block.span("analysis_factor"),
            Note::new("warning.analysis_factor").with_number("value", factor),
        );
    }
    factor
}
