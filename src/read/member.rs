//! `member` blocks, and the safety factors that pass from project to member to joint.

use rayon::prelude::*;

use super::declarations::Declarations;
use super::{joint, study};
use crate::language::context::Context;
use crate::language::fields::{Fields, all};
use crate::model::Member;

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
