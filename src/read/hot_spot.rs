//! `hot_spot` blocks (JSSC chapter 7).

use crate::base::note::Note;
use crate::base::quantity::{Length, Quantity, Stress};
use crate::input::measure::{ANGLE, NUMBER, SIZE, SPAN, STRESS, THICKNESS};
use crate::language::fields::{Fields, all};
use crate::mechanics::hot_spot::{Extrapolation, Tubular, TubularForm, TubularSide};
use crate::model::joint::{HotSpot, Sizes};

const EXTRAPOLATIONS: [(&str, Extrapolation); 4] = [
    ("linear", Extrapolation::Linear),
    ("quadratic", Extrapolation::Quadratic),
    ("coarse", Extrapolation::Coarse),
    ("edge", Extrapolation::Edge),
];

/// A tubular joint also gives the thickness, where none is declared.
pub fn read(fields: &Fields<'_>, sizes: &mut Sizes) -> Option<HotSpot> {
    let hint = "add `load_carrying_fillet = yes` for a load-carrying fillet or partial-penetration weld, else `no` (JSSC 7.3)";
    let load_carrying_fillet =
        fields.require("load_carrying_fillet", hint).and_then(|()| fields.flag("load_carrying_fillet"));
    let mut spot = HotSpot {
        load_carrying_fillet: load_carrying_fillet.unwrap_or(true),
        finished: fields.choice("toe", &[("as_welded", false), ("finished", true)]).unwrap_or(false),
        factor: 1.0,
        extrapolation: None,
        readings: Vec::new(),
        nominal: None,
        tubular: None,
        tubular_factor: None,
    };
    match fields.one_of(&["factor", "extrapolation", "tubular"]) {
        Some("factor") => spot.factor = fields.get("factor", NUMBER.within(0.1, 100.0))?,
        Some("extrapolation") => {
            spot.extrapolation = Some(fields.choice("extrapolation", &EXTRAPOLATIONS)?);
            if fields.has("readings") || fields.has("nominal") {
                from_readings(fields, &mut spot)?;
            }
        }
        Some(_) => {
            let joint = tubular(&fields.child("tubular")?)?;
            let wall =
                if joint.side == TubularSide::Chord { joint.chord_thickness } else { joint.brace_thickness };
            // The wall at the toe sets C_t, whatever thinner default the member has.
            sizes.thickness = Some(sizes.thickness.map_or(wall, |declared| declared.max(wall)));
            let found = joint.factor();
            (spot.factor, spot.tubular, spot.tubular_factor) = (found.factor, Some(joint), Some(found));
        }
        None => {}
    }
    if spot.factor < 1.0 {
        fields.warn(
            &fields.block().span,
            Note::new("warning.low_concentration").with_number("factor", spot.factor),
        );
    }
    load_carrying_fillet.map(|_| spot)
}

pub fn check_point_count(
    fields: &Fields<'_>,
    key: &str,
    extrapolation: Extrapolation,
    found: usize,
) -> Option<()> {
    let needed = extrapolation.weights().len();
    if found == needed {
        return Some(());
    }
    fields.error(
        key,
        format!("this extrapolation takes {needed} points, but {found} are given"),
        "give them in order, from the toe outwards",
    )
}

fn from_readings(fields: &Fields<'_>, spot: &mut HotSpot) -> Option<()> {
    let (readings, nominal) =
        (fields.need_list("readings", STRESS), fields.need::<Stress>("nominal", STRESS));
    let (readings, extrapolation) = (readings?, spot.extrapolation?);
    check_point_count(fields, "readings", extrapolation, readings.values.len())?;
    spot.factor = extrapolation.at_toe(readings.values.iter().copied()) / nominal?.mpa();
    if !(0.1..=100.0).contains(&spot.factor) {
        return fields.error(
            "nominal",
            "the readings over the nominal stress give no believable concentration factor",
            "give both under the same load, with the same sign",
        );
    }
    (spot.readings, spot.nominal) = (readings.quantities(), nominal);
    Some(())
}

fn tubular(fields: &Fields<'_>) -> Option<Tubular> {
    use TubularForm::*;
    let form =
        fields.need_choice("form", &[("T", TY), ("Y", TY), ("X", X), ("K1", K1), ("K2", K2), ("K3", K3)]);
    let side = fields.need_choice("side", &[("chord", TubularSide::Chord), ("brace", TubularSide::Brace)]);
    let angle = fields.need("angle", ANGLE.within(1.0, 90.0));
    let keys = [
        ("chord_diameter", SIZE),
        ("chord_thickness", THICKNESS),
        ("brace_diameter", SIZE),
        ("brace_thickness", THICKNESS),
    ];
    let sizes: Vec<Length> = all(keys.map(|(key, measure)| fields.need(key, measure)))?;
    let (form, side) = (form?, side?);
    let is_k = matches!(form, K1 | K2 | K3);
    let length = |needed: bool, key, measure| {
        if needed { fields.need::<Length>(key, measure) } else { Some(Length::zero()) }
    };
    let joint = Tubular {
        form,
        side,
        chord_diameter: sizes[0],
        chord_thickness: sizes[1],
        brace_diameter: sizes[2],
        brace_thickness: sizes[3],
        chord_length: length(form == TY, "chord_length", SPAN)?,
        gap: length(is_k, "gap", SIZE)? + length(is_k && form != K1, "second_gap", SIZE)?,
        angle: angle?,
        reduced: is_k && side == TubularSide::Brace && fields.flag("reduce").unwrap_or(false),
    };
    if sizes[2] > sizes[0] || sizes[1] * 2.0 >= sizes[0] || sizes[3] * 2.0 >= sizes[2] {
        return fields.error(
            "brace_diameter",
            "these sizes do not make a tubular joint",
            "the brace is no wider than the chord, and each wall is thinner than its radius",
        );
    }
    for (symbol, value, low, high) in joint.outside_range() {
        let note = Note::new("warning.tubular_range").with("symbol", symbol).with_number("value", value);
        fields.warn(&fields.block().span, note.with_number("low", low).with_number("high", high));
    }
    Some(joint)
}
