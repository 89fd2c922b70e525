//! The `lambda` block.

use super::factors::Region;
use super::{Declared, Lorries, Method, Railway, Road};
use crate::base::note::Note;
use crate::base::numeric::{power, root, total};
use crate::base::quantity::Force;
use crate::codes::kit::code::Inputs;
use crate::codes::kit::own_load::Lanes;
use crate::input::measure::{FORCE, Measure, NUMBER, SPAN};
use crate::input::text::plain;
use crate::language::fields::Fields;
use crate::mechanics::vehicle::gross_weight;
use crate::model::load::VehicleShare;

const LAMBDA: Measure = NUMBER.within(0.1, 10.0);
/// The bounds catch tonnes typed as kN, and lorries a day typed for those of a year.
const MEAN_WEIGHT: Measure = FORCE.within(100.0, 2000.0);
const FEW_LORRIES: f64 = 2e4;

pub fn method<'a>(fields: &Fields<'a>, inputs: &Inputs<'_, 'a>) -> Option<Method> {
    if fields.has("value") {
        return railway(fields).map(Method::Railway);
    }
    let region = fields.choice("region", &[("midspan", Region::Midspan), ("support", Region::Support)]);
    let (main, shear) =
        (declared(fields), fields.child("shear").map(|own| declared(&own)).unwrap_or_default());
    let lambda_4 = fields.get("lambda_4", NUMBER.within(1.0, 3.0));
    let lanes = Lanes::read(fields, |lane| lorries(lane, inputs))?;
    let most = lanes.declared().iter().map(|(_, lorries)| lorries.per_year).fold(0.0, f64::max);
    if most < FEW_LORRIES {
        inputs.joint.warn(&fields.block().span, Note::new("warning.slip_lorries").with_number("value", most));
    }
    Some(Method::Road(Road { lanes, region, main, shear, lambda_4 }))
}

fn declared(fields: &Fields<'_>) -> Declared {
    Declared {
        critical_length: fields.get("critical_length", SPAN.within(200.0, 1e7)),
        lambda_1: fields.get("lambda_1", NUMBER.within(1.0, 10.0)),
        lambda_max: fields.get("lambda_max", NUMBER.within(1.0, 10.0)),
    }
}

fn lorries<'a>(lane: &Fields<'a>, inputs: &Inputs<'_, 'a>) -> Option<Lorries> {
    lane.require(
        "lorries",
        "give the lorries a year in each lane: `lane slow { lorries = 5e5, mix = en_flm4_long }`",
    )?;
    let per_year = lane.get("lorries", NUMBER.within(0.0, 1e8));
    let mean_weight = match lane
        .need_one_of(&["mean_weight", "mix"], "add `mix = en_flm4_long`, or `mean_weight = 445 kN`")?
    {
        "mix" => {
            let weight =
                MEAN_WEIGHT.check("the mix's mean weight", mean_weight(&(inputs.mix)(lane, "mix")?).kn());
            Force::from_kn(lane.report(weight.map_err(|fault| fault.at(lane.span("mix"))))?)
        }
        _ => lane.get("mean_weight", MEAN_WEIGHT)?,
    };
    Some(Lorries { per_year: per_year?, mean_weight })
}

fn mean_weight(mix: &[VehicleShare]) -> Force {
    let terms = mix.iter().flat_map(|part| {
        let weight = gross_weight(&part.vehicle.axles).kn();
        part.vehicle
            .weights
            .iter()
            .map(move |class| part.share * class.share * power(weight * class.factor, 5.0))
    });
    Force::from_kn(root(total(terms), 5.0))
}

fn railway(fields: &Fields<'_>) -> Option<Railway> {
    let (lambda, dynamic_factor) =
        (fields.get("value", LAMBDA), fields.need("dynamic_factor", NUMBER.within(1.0, 3.0)));
    fields.require("load_unit", "name the load unit that gives the range, such as one for load model 71")?;
    let load_unit = plain(&fields.text("load_unit")?).into_owned();
    Some(Railway { lambda: lambda?, dynamic_factor: dynamic_factor?, load_unit })
}
