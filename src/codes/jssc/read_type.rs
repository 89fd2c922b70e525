//! A joint's `type`, checked against its declared dimensions. Every code knows a joint by this type.

use super::joint_type::{
    Band, CATALOGUE, COVER_LEG_RATIO, Dimension, JointType, PLAIN_COVER_PLATE, PROFILED_COVER_PLATE,
};
use crate::base::diagnostic::{excerpt, nearest};
use crate::base::figures::short;
use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::base::quantity::Length;
use crate::input::measure::{NUMBER, SIZE, THICKNESS};
use crate::input::text::folded;
use crate::language::fields::Fields;
use crate::model::joint::Sizes;

/// The declared type, or the one that the joint's legs lower it to.
pub fn read(fields: &Fields<'_>, sizes: Sizes) -> Option<&'static JointType> {
    let declared = named(fields)?;
    declared.band.map_or(Some(()), |band| check_band(fields, declared.id, band))?;
    if declared.id == PROFILED_COVER_PLATE && !has_profiled_weld(fields, sizes) {
        return JointType::find(PLAIN_COVER_PLATE);
    }
    Some(declared)
}

/// False, with a warning, where a declared leg is too small for the cover plate.
fn has_profiled_weld(fields: &Fields<'_>, sizes: Sizes) -> bool {
    let legs = [
        ("leg", sizes.leg, COVER_LEG_RATIO),
        ("main_leg", fields.get("main_leg", THICKNESS), 2.0 * COVER_LEG_RATIO),
    ];
    let mut declared = legs.into_iter().filter_map(|(key, leg, ratio)| Some((key, leg?, ratio)));
    let Some(cover) = sizes.attachment else {
        if let Some((key, ..)) = declared.next() {
            fields.warn(fields.span(key), Note::new("warning.cover_plate_unchecked"));
        }
        return true;
    };
    let Some((key, leg, ratio)) = declared.find(|&(_, leg, ratio)| exceeds(ratio, leg / cover)) else {
        return true;
    };
    let note = Note::new("warning.cover_plate_leg").with("key", key).with_number("leg", leg.mm());
    fields.warn(fields.span(key), note.with_number("needed", ratio * cover.mm()));
    false
}

pub fn named(fields: &Fields<'_>) -> Option<&'static JointType> {
    let written = fields.text("type")?;
    // A schedule's drop-down gives the id and then a description.
    let id = folded(written.split_once([':', '：']).map_or(written.as_str(), |(id, _)| id)).replace(' ', "");
    JointType::find(&id).or_else(|| {
        let ids = || CATALOGUE.iter().map(|entry| entry.id);
        let variants: Vec<&str> = ids().filter(|known| known.starts_with(&format!("{id}("))).collect();
        let hint = match nearest(&id, ids()) {
            _ if !variants.is_empty() => format!("choose from {}", variants.join(", ")),
            Some(found) => format!("did you mean `{found}`? `weldlife joints` lists the types"),
            None => "`weldlife joints` lists the types, and `weldlife joints gusset` searches them".into(),
        };
        fields.error("type", format!("unknown joint type `{}`", excerpt(&written)), hint)
    })
}

fn check_band(fields: &Fields<'_>, id: &str, band: Band) -> Option<()> {
    let length = |key| fields.get(key, SIZE).map(Length::mm);
    let (key, symbol, value) = match band.dimension {
        Dimension::Bolts => ("bolts", "n", fields.get("bolts", NUMBER.within(1.0, 1000.0).whole())),
        Dimension::Length => ("attachment_length", "l", length("attachment_length")),
        Dimension::Diameter => ("diameter", "d₀", length("diameter")),
        Dimension::Radius => ("radius", "r", length("radius")),
        Dimension::RadiusRatio if fields.has("radius") || fields.has("plate_width") => {
            let (radius, width) =
                (fields.need::<Length>("radius", SIZE), fields.need::<Length>("plate_width", SIZE));
            ("radius", "r/d", Some(radius? / width?))
        }
        Dimension::RadiusRatio => return Some(()),
    };
    let Some(value) = value.filter(|&value| !band.contains(value)) else { return Some(()) };
    let hint = match &band.types_for(value)[..] {
        [] => "Table 4.4 has no type for this; change the detail, or give a `curve` from tests".into(),
        types => format!("for this value the type is {}", types.join(" or ")),
    };
    fields.error(key, format!("type {id} does not hold for {symbol} = {}", short(value)), hint)
}
