//! What the engineer gives reasons for, in the project, a member or a joint: safety factors and accepted warnings.

use crate::base::diagnostic::{excerpt, suggest};
use crate::base::wording::Language;
use crate::codes::jssc::safety;
use crate::input::text::plain;
use crate::language::context::Context;
use crate::language::fields::{Fields, all};
use crate::model::{Acceptance, SafetyReason};

/// Every block of one kind, with the names of its member and joint.
fn everywhere<'a>(context: &'a Context<'a>, keyword: &'a str) -> Vec<Fields<'a>> {
    let mut found: Vec<Fields<'a>> = context.blocks(keyword).collect();
    for mut member in context.blocks("member") {
        member.member = member.name();
        found.extend(member.repeated(keyword));
        for mut joint in member.repeated("joint") {
            joint.joint = joint.name();
            found.extend(joint.repeated(keyword));
            found.extend(joint.repeated("repair").iter().flat_map(|repair| repair.repeated(keyword)));
        }
    }
    found
}

/// Visits each `safety` block once: warns of factors outside 6.2, and gathers the reasons.
pub fn of_safety<'a>(context: &'a Context<'a>) -> Vec<SafetyReason> {
    let reason = |fields: Fields<'_>| {
        safety::check_ranges(&fields);
        let owner = if fields.joint.is_empty() {
            fields.member.to_owned()
        } else {
            format!("{} / {}", fields.member, fields.joint)
        };
        Some(SafetyReason { owner, reason: fields.text("reason")? })
    };
    everywhere(context, "safety").into_iter().filter_map(reason).collect()
}

pub fn acceptances<'a>(context: &'a Context<'a>) -> Option<Vec<Acceptance>> {
    all(everywhere(context, "accept").iter().map(acceptance))
}

fn acceptance(fields: &Fields<'_>) -> Option<Acceptance> {
    let codes = || Language::English.wording().names_in("warning");
    let code = plain(fields.name()).to_lowercase();
    if code.is_empty() {
        return fields.error("", "this `accept` names no warning", "give the code that stands in brackets after the warning: `accept unit_misses { reason = \"…\" }`");
    }
    if !codes().any(|known| known == code) {
        return fields.error(
            "",
            format!("there is no warning `{}`", excerpt(&code)),
            suggest(&code, codes()),
        );
    }
    const HINT: &str = "say why the result stands, for the report: `reason = \"…\"`";
    fields.require("reason", HINT)?;
    let reason = fields.text("reason")?;
    if reason.trim().is_empty() {
        return fields.error("reason", "the reason is empty", HINT);
    }
    Some(Acceptance {
        code,
        member: fields.member.into(),
        joint: fields.joint.into(),
        about: fields.text("about"),
        reason,
    })
}
