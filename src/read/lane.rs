//! A `lane` of a deck or of an influence surface: where its wheels run.

use std::sync::Arc;

use super::vehicle::check_whole;
use crate::base::limits;
use crate::base::note::Note;
use crate::base::quantity::{Length, Quantity};
use crate::input::measure::{POSITION, SHARE, TRACK};
use crate::input::text::plain;
use crate::language::fields::Fields;
use crate::model::stress::NO_WANDER;
use crate::model::structure::Lane;

const USUAL_TRACK: Length = Length::from_mm(1750.0);

pub fn read(fields: &Fields<'_>) -> Option<Arc<Lane>> {
    let (offset, track) =
        (fields.need("offset", POSITION), fields.get("track", TRACK).unwrap_or(USUAL_TRACK));
    if track.is_positive() && track.mm() < 100.0 {
        fields.warn(
            fields.span("track"),
            Note::new("warning.slip_length").with("key", "track").with_number("value", track.mm()),
        );
    }
    let mut wander = NO_WANDER.to_vec();
    if fields.has("wander") || fields.has("wander_shares") {
        let classes = fields.need_pairs(["wander", "wander_shares"], [POSITION.within(-5e3, 5e3), SHARE])?;
        check_whole(fields, "wander_shares", classes.iter().map(|(_, share)| share).sum())?;
        if classes.len() > limits::WANDER_OFFSETS {
            return fields.error(
                "wander",
                format!("`wander` has more values than the limit of {}", limits::WANDER_OFFSETS),
                "take wider classes",
            );
        }
        wander = classes
            .into_iter()
            .filter(|(_, share)| *share > 0.0)
            .map(|(beside, share)| (Length::from_mm(beside), share))
            .collect();
    }
    Some(Arc::new(Lane { name: plain(fields.name()).into_owned(), offset: offset?, track, wander }))
}
