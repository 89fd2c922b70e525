//! `member` blocks.

use std::collections::{HashMap, HashSet};
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::declarations::Declarations;
use super::rule::{self, MARK, Made};
use super::site::Spot;
use super::{joint, study};
use crate::base::diagnostic::suggest;
use crate::base::limits;
use crate::base::note::Note;
use crate::codes::jssc::joint_type::JointType;
use crate::codes::kit::code::Classed;
use crate::input::text::plain;
use crate::language::context::Context;
use crate::language::fields::{Fields, all};
use crate::mechanics::beam::Side;
use crate::mechanics::deck::SectionForce;
use crate::model::Member;
use crate::model::joint::Joint;
use crate::model::stress::Channel;

const STUD_IN_SHEAR: &str = "f.3(2)";

type Read = (Joint, Vec<Classed>);

/// The places that the rules have made so far.
#[derive(Default)]
struct Places {
    count: AtomicUsize,
    work: AtomicUsize,
}

impl Places {
    fn add(&self, count: usize, size_of_structure: usize) {
        self.count.fetch_add(count, Ordering::Relaxed);
        self.work.fetch_add(count * size_of_structure, Ordering::Relaxed);
    }

    fn excess(&self) -> Option<String> {
        if self.count.load(Ordering::Relaxed) > limits::RULE_PLACES {
            Some(format!("the joints' rules make more places than the limit of {}", limits::RULE_PLACES))
        } else if self.work.load(Ordering::Relaxed) > limits::RULE_WORK {
            Some(format!(
                "the places of the joints' rules times the nodes of their decks are over the limit of {}",
                limits::RULE_WORK
            ))
        } else {
            None
        }
    }
}

/// The members, and for each of their joints in turn its details under the chosen codes. A joint that stands for the
/// worst of several places is there once for each, until `assess::places` has found the worst.
pub fn read_all<'a>(
    context: &'a Context<'a>,
    declarations: &Declarations<'a>,
) -> Option<(Vec<Member>, Vec<Vec<Classed>>)> {
    let (blocks, places): (Vec<Fields<'a>>, _) = (context.blocks("member").collect(), Places::default());
    let members =
        all(blocks.into_par_iter().map(|fields| read(fields, declarations, &places)).collect::<Vec<_>>());
    if let Some(cause) = places.excess() {
        let hint = "check the unit of `every`, model only the spans near the joints, or split the project";
        return context.blocks("project").next()?.error("", cause, hint);
    }
    let (members, classed): (Vec<_>, Vec<_>) = members?.into_iter().unzip();
    Some((members, classed.into_iter().flatten().collect()))
}

/// A joint at one spot: on both sides of a step there, and in both webs of a box.
fn at_spot(fields: &Fields<'_>, declarations: &Declarations<'_>, spot: &Spot) -> Option<Vec<Read>> {
    let first = joint::read(fields, declarations, spot)?;
    check_throat_stress(fields, &first.0);
    let state = first.0.as_built();
    if state.form.joint_type == Some(STUD_IN_SHEAR)
        && state.stress.site().is_some_and(|site| site.studs.is_none())
    {
        return fields.error(
            "type",
            format!("type {STUD_IN_SHEAR} takes the stress in the studs, and the joint has none"),
            "in its `influence` write `effect = shear, studs { diameter = … mm, per_row = …, pitch = … mm }`",
        );
    }
    let sites = || first.0.channels().filter_map(Channel::site);
    let has_side = || spot.side.is_some() || fields.child("influence").is_some_and(|line| line.has("side"));
    let has_step = sites().any(|site| site.structure.deck.has_step(site.place, site.force)) && !has_side();
    let is_twisted = |force| matches!(force, SectionForce::Shear { per_torque } if per_torque != 0.0);
    let has_two_webs =
        sites().any(|site| site.structure.is_deck() && is_twisted(site.force)) && !spot.is_other_web;
    let mut found = vec![first];
    if has_step {
        found.extend(at_spot(fields, declarations, &Spot { side: Some(Side::Left), ..spot.clone() })?);
    }
    if has_two_webs {
        found.push(joint::read(fields, declarations, &Spot { is_other_web: true, ..spot.clone() })?);
    }
    Some(found)
}

/// The joints of one rule, each with the block that overrides it, if any.
fn by_rule<'a>(
    rule: &Fields<'a>,
    made: &[Made],
    overrides: &HashMap<String, Fields<'a>>,
    declarations: &Declarations<'a>,
) -> Option<Vec<Read>> {
    let read = |Made { name, spots }: &Made| {
        let mut fields = rule.clone();
        if let Some(own) = overrides.get(&*plain(name)) {
            if let Some(key) = ["at", "every", "from", "to"].into_iter().find(|key| own.has(key)) {
                return own.error(
                    key,
                    format!("the name of {} fixes its place", own.block().title()),
                    "to move it, give it `omit = yes` and add a joint of your own",
                );
            }
            if own.flag("omit") == Some(true) {
                return Some(Vec::new());
            }
            fields = own.clone().backed_by(rule);
        }
        let fields = fields.for_joint(name);
        let at_spots =
            all(spots.par_iter().map(|spot| at_spot(&fields, declarations, spot)).collect::<Vec<_>>())?;
        let of_rule = |(joint, classed): Read| (Joint { rule: Some(rule.name().into()), ..joint }, classed);
        Some(at_spots.into_iter().flatten().map(of_rule).collect::<Vec<_>>())
    };
    // One fault in a rule is in all its joints, and is told once.
    let found: Option<Vec<Vec<Read>>> = made[..1].iter().map(read).collect();
    let others: Vec<_> = found.as_ref().map(|_| made[1..].par_iter().map(read).collect())?;
    let joints: Vec<Read> = found?.into_iter().chain(all(others)?).flatten().collect();
    if joints.is_empty() {
        return rule.error(
            "",
            format!("every joint of {} is omitted", rule.block().title()),
            "remove the rule",
        );
    }
    Some(joints)
}

fn joints<'a>(member: &Fields<'a>, declarations: &Declarations<'a>, places: &Places) -> Option<Vec<Read>> {
    let with_defaults = |own: &Fields<'a>| own.for_joint(own.name()).backed_by(member);
    let rule_of = |own: &Fields<'a>| plain(own.name()).rsplit_once(MARK).map(|(rule, _)| rule.to_owned());
    let mut blocks = member.repeated("joint");
    let marked: HashSet<String> = blocks.iter().filter_map(rule_of).collect();
    let is_overridden_rule = |own: &&Fields<'a>| {
        marked.contains(&*plain(own.name()))
            && rule::expand(&with_defaults(own), declarations).is_none_or(|made| made.is_some())
    };
    let rules: HashSet<String> =
        blocks.iter().filter(is_overridden_rule).map(|own| plain(own.name()).into_owned()).collect();
    let overriding = blocks.extract_if(.., |own| rule_of(own).is_some_and(|rule| rules.contains(&rule)));
    let overrides: HashMap<String, Fields<'a>> =
        overriding.map(|own| (plain(own.name()).into_owned(), own)).collect();

    let read_block = |own: &Fields<'a>| {
        let fields = with_defaults(own);
        let Some(made) = rule::expand(&fields, declarations)? else {
            return at_spot(&fields, declarations, &Spot::default());
        };
        let count: usize = made.iter().map(|one| one.spots.len()).sum();
        places.add(count, rule::size_of_structure(&fields, declarations));
        if places.excess().is_some() {
            return None;
        }
        let mut names = HashSet::new();
        if let Some(twice) = made.iter().find(|one| !names.insert(plain(&one.name))) {
            return fields.error(
                "at",
                format!("the rule makes `{}` twice", twice.name),
                "list each place and each girder once",
            );
        }
        let is_stray = |(name, other): &(&String, &Fields<'a>)| {
            rule_of(other).is_some_and(|rule| rule == plain(own.name())) && !names.contains(name.as_str())
        };
        let strays = overrides.iter().filter(is_stray).map(|(name, stray)| {
            let cause = format!("the rule of {} makes no joint `{name}`", own.block().title());
            stray.error::<()>("", cause, suggest(name, made.iter().map(|one| one.name.as_str())))
        });
        all(strays)?;
        by_rule(&fields, &made, &overrides, declarations)
    };
    Some(all(blocks.par_iter().map(read_block).collect::<Vec<_>>())?.into_iter().flatten().collect())
}

fn read<'a>(
    mut fields: Fields<'a>,
    declarations: &Declarations<'a>,
    places: &Places,
) -> Option<(Member, Vec<Vec<Classed>>)> {
    fields.member = fields.name();
    let joints = joints(&fields, declarations, places);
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
    let takes_sections = line.is_some_and(|line| {
        (line.has("section") || state.stress.site().is_some()) && line.depth_of("share", fields) != Some(0)
    });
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
