//! Which design codes a project is checked to, and how each classes a joint.

use super::declarations::Declarations;
use crate::base::note::Note;
use crate::base::numeric::exceeds;
use crate::codes::kit::code::{Code, Detail, Inputs};
use crate::codes::{CODES, is_jssc, jssc};
use crate::input::measure::NUMBER;
use crate::language::context::Context;
use crate::language::fields::Fields;
use crate::language::syntax::Block;
use crate::model::joint::{Form, State};

pub type Chosen<'a> = (&'static Code, Option<Fields<'a>>);

/// Each code whose block the project has. The JSSC's may also stand in the members or joints alone, and the
/// JSSC holds where no code is named.
pub fn chosen<'a>(context: &'a Context<'a>) -> Vec<Chosen<'a>> {
    let all: Vec<Chosen<'a>> =
        CODES.iter().map(|&code| (code, context.blocks(code.block.keyword).next())).collect();
    let is_safety = |block: &Block| block.keyword == jssc::CODE.block.keyword;
    let in_members = || {
        let members = context.root.blocks.iter().filter(|block| block.keyword == "member");
        members
            .flat_map(|member| &member.blocks)
            .any(|block| is_safety(block) || block.blocks.iter().any(is_safety))
    };
    let names_none = all.iter().all(|(_, block)| block.is_none());
    all.into_iter()
        .filter(|(code, block)| block.is_some() || (is_jssc(code) && (names_none || in_members())))
        .collect()
}

/// The joint's detail under one code, whose block a member or a joint overrides key by key.
pub fn detail<'a>(
    joint: &Fields<'a>,
    (code, of_project): &Chosen<'a>,
    form: &Form,
    declarations: &Declarations<'a>,
) -> Option<Box<dyn Detail>> {
    let mut block = match (joint.child(code.block.keyword), of_project) {
        (Some(own), Some(project)) => own.backed_by(project),
        (Some(own), None) => own,
        (None, Some(project)) => project.clone(),
        (None, None) if joint.context.root.damaged || joint.may_have_lost(&[]) => return None,
        (None, None) => {
            return joint.context.blocks("project").next()?.error(
                "",
                "the project has no `safety` factors",
                jssc::safety::HINT,
            );
        }
    };
    (block.member, block.joint) = (joint.member, joint.joint);
    let mix = |fields: &Fields<'a>, key: &str| declarations.vehicles.referred(fields, key).cloned();
    (code.read)(&Inputs { joint, block: &block, form, mix: &mix })
}

/// Warns of what a joint says to a code that is not chosen, and lists the JSSC's keys that then have no effect.
pub fn unchosen(joint: &Fields<'_>, chosen: &[Chosen<'_>]) -> Vec<&'static str> {
    let is_chosen = |code: &Code| chosen.iter().any(|(other, _)| std::ptr::eq(*other, code));
    for code in CODES.iter().filter(|code| !is_chosen(code) && joint.pass_over(code.block.keyword)) {
        joint.warn(
            joint.span(code.block.keyword),
            Note::new("warning.code_not_chosen").with("code", code.block.keyword),
        );
    }
    if chosen.iter().any(|(code, _)| !is_jssc(code))
        && let Some(correction) =
            joint.get("correction", NUMBER.within(0.05, 10.0)).filter(|&correction| exceeds(correction, 1.0))
    {
        joint.warn(
            joint.span("correction"),
            Note::new("warning.correction_left_out").with_number("value", correction),
        );
    }
    if is_chosen(&jssc::CODE) {
        return Vec::new();
    }
    if joint.has("curve") {
        joint.warn(joint.span("curve"), Note::new("warning.needs_jssc").with("key", "curve"));
    }
    let keys = ["correction", "stress_ratio", "curve", "holes", "defects_proven", "welding"];
    keys.into_iter().filter(|key| joint.pass_over(key)).collect()
}

/// Lists the categories that a joint inherits for a root or a shear stress that it lacks, and warns of its own.
pub fn idle_categories(joint: &Fields<'_>, chosen: &[Chosen<'_>], states: &[State]) -> Vec<&'static str> {
    let (has_root, has_shear) = (
        states.iter().any(|state| state.form.root.is_some()),
        states.iter().any(|state| state.shear.is_some()),
    );
    let is_idle =
        |key: &&str| (key.starts_with("root_") && !has_root) || (key.contains("shear_") && !has_shear);
    let mut inherited = Vec::new();
    for (code, _) in chosen {
        let Some(block) = joint.child(code.block.keyword) else { continue };
        for key in code.block.keys().filter(is_idle) {
            match block.depth_of(key, joint) {
                Some(0) => joint.warn(block.span(key), Note::new("warning.category_idle").with("key", key)),
                Some(_) if !inherited.contains(&key) => inherited.push(key),
                _ => {}
            }
        }
    }
    inherited
}
