//! `member` blocks.

use rayon::prelude::*;

use super::declarations::Declarations;
use super::{joint, study};
use crate::base::note::Note;
use crate::codes::jssc::joint_type::JointType;
use crate::codes::kit::code::Classed;
use crate::language::context::Context;
use crate::language::fields::{Fields, all};
use crate::model::Member;
use crate::model::joint::Joint;

/// The members, and for each of their joints in turn its details under the chosen codes.
pub fn read_all<'a>(
    context: &'a Context<'a>,
    declarations: &Declarations<'a>,
) -> Option<(Vec<Member>, Vec<Vec<Classed>>)> {
    let blocks: Vec<Fields<'a>> = context.blocks("member").collect();
    let members = all(blocks.into_par_iter().map(|fields| read(fields, declarations)).collect::<Vec<_>>())?;
    let (members, classed): (Vec<_>, Vec<_>) = members.into_iter().unzip();
    Some((members, classed.into_iter().flatten().collect()))
}

fn read<'a>(mut fields: Fields<'a>, declarations: &Declarations<'a>) -> Option<(Member, Vec<Vec<Classed>>)> {
    fields.member = fields.name();
    let read_joint = |mut own: Fields<'a>| {
        own.joint = own.name();
        let own = own.backed_by(&fields);
        joint::read(&own, declarations).inspect(|(joint, _)| check_throat_stress(&own, joint))
    };
    let joints = all(fields.repeated("joint").into_par_iter().map(read_joint).collect::<Vec<_>>());
    let low_cycle = all(fields.repeated("low_cycle").iter().map(study::low_cycle));
    let (joints, classed) = joints?.into_iter().unzip();
    let member = Member {
        name: fields.name().into(),
        description: fields.text("description").unwrap_or_default(),
        joints,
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
    report_idle_stress_defaults(&fields);
    Some((member, classed))
}

/// The types for a root take the throat's stress. A member's stress, or a beam's, is most likely the plate's.
fn check_throat_stress(fields: &Fields<'_>, joint: &Joint) {
    let state = joint.as_built();
    let Some(root_type) = state.form.joint_type.and_then(JointType::find).filter(|own| own.is_root()) else {
        return;
    };
    let line = fields.child("influence");
    let takes_members = !["stress", "influence"].iter().any(|key| fields.alone().has(key));
    let takes_sections =
        line.is_some_and(|line| line.has("section") && line.depth_of("share", fields) != Some(0));
    if takes_members || takes_sections {
        fields.warn(&joint.span, Note::new("warning.plate_stress_on_throat").with("type", root_type.id));
    }
}

/// A key of a member's `stress` block that none of its joints has taken.
fn report_idle_stress_defaults(member: &Fields<'_>) {
    let blocks = member.children("stress").into_iter().chain(member.children("shear"));
    for own in blocks.filter(|own| !own.block().holds_stress()) {
        let block = own.block();
        let entries = block.entries.iter().filter(|entry| !entry.used.is_marked()).map(|entry| &entry.key);
        let columns = block.blocks.iter().filter(|child| !child.used.is_marked()).map(|child| &child.keyword);
        for key in entries.chain(columns) {
            own.pass_over(key);
            own.warn(
                own.span(key),
                Note::new("warning.default_dropped").with("key", key).with("unit", own.name()),
            );
        }
    }
}
