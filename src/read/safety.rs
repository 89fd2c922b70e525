//! The safety factors, which pass from project to member to joint.

use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::fatigue::safety::{REFERENCE_RANGES, Safety};
use crate::input::measure::{Measure, NUMBER};
use crate::language::context::Context;
use crate::language::fields::Fields;
use crate::model::SafetyReason;

const SAFETY_FACTOR: Measure = NUMBER.within(0.1, 10.0);

pub fn safety<'a>(joint: &Fields<'a>, project: Option<&Fields<'a>>) -> Option<Safety> {
    const HINT: &str =
        "declare `safety { redundancy = …, importance = …, inspection = … }` for the project (JSSC 6.2)";
    let fields = match (joint.child("safety"), project) {
        (Some(own), Some(project)) => own.backed_by(project),
        (Some(own), None) => own,
        (None, Some(project)) => project.clone(),
        (None, None) if joint.context.root.damaged || joint.may_have_lost(&[]) => return None,
        (None, None) => {
            return joint.context.blocks("project").next()?.error(
                "",
                "the project has no `safety` factors",
                HINT,
            );
        }
    };
    let [redundancy, importance, inspection] = REFERENCE_RANGES
        .map(|(key, ..)| fields.require(key, HINT).and_then(|()| fields.get(key, SAFETY_FACTOR)));
    Some(Safety { redundancy: redundancy?, importance: importance?, inspection: inspection? })
}

/// Visits each `safety` block once: warns of factors outside 6.2, and gathers the reasons.
pub fn safety_reasons<'a>(context: &'a Context<'a>) -> Vec<SafetyReason> {
    let mut owned: Vec<(String, Fields<'a>)> =
        context.blocks("safety").map(|fields| (String::new(), fields)).collect();
    for mut member in context.blocks("member") {
        member.member = member.name();
        owned.extend(member.child("safety").map(|safety| (member.name().to_owned(), safety)));
        for mut joint in member.repeated("joint") {
            joint.joint = joint.name();
            owned.extend(
                joint.child("safety").map(|safety| (format!("{} / {}", member.name(), joint.name()), safety)),
            );
        }
    }
    let reason = |(owner, fields): (String, Fields<'_>)| {
        for (key, low, high) in REFERENCE_RANGES {
            if let Some(value) =
                fields.get(key, SAFETY_FACTOR).filter(|&value| exceeds(low, value) || exceeds(value, high))
            {
                let note = Note::new("warning.safety_range").with("factor", key).with_number("value", value);
                fields.warn(fields.span(key), note.with_number("low", low).with_number("high", high));
            }
        }
        Some(SafetyReason { owner, reason: fields.text("reason")? })
    };
    owned.into_iter().filter_map(reason).collect()
}
