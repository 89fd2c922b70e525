//! `member` blocks, and the safety factors that pass from project to member to joint.

use rayon::prelude::*;

use super::{Declarations, all, joint, study};
use crate::fatigue::safety::{REFERENCE_RANGES, Safety};
use crate::language::context::Context;
use crate::language::fields::Fields;
use crate::language::measure::{Measure, NUMBER};
use crate::model::{Member, SafetyReason};
use crate::note::Note;
use crate::numeric::exceeds;

const SAFETY_FACTOR: Measure = NUMBER.within(0.1, 10.0);

pub fn read_all<'a>(context: &'a Context<'a>, declarations: &Declarations<'a>) -> Option<Vec<Member>> {
    let members: Vec<Fields<'a>> = context.blocks("member").collect();
    all(members.into_par_iter().map(|fields| read(fields, declarations)).collect::<Vec<_>>())
}

fn read<'a>(mut fields: Fields<'a>, declarations: &Declarations<'a>) -> Option<Member> {
    fields.member = fields.name();
    let read_joint = |mut own: Fields<'a>| {
        own.joint = own.name();
        joint::read(&own.backed_by(&fields), declarations)
    };
    let joints = all(fields.repeated("joint").into_par_iter().map(read_joint).collect::<Vec<_>>());
    let low_cycle = all(fields.repeated("low_cycle").iter().map(study::low_cycle));
    let member = Member {
        name: fields.name().into(),
        description: fields.text("description").unwrap_or_default(),
        joints: joints?,
        low_cycle: low_cycle?,
    };
    if member.joints.is_empty()
        && member.low_cycle.is_empty()
        && !fields.may_have_lost(&[])
        && !fields.context.root.damaged
    {
        return fields.error(
            "",
            format!("{} has no joints", fields.block().title()),
            "add a `joint`, or remove the member; a schedule must spell its name the same way",
        );
    }
    Some(member)
}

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
