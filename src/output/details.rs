//! One joint's entry in the JSON results.

use serde::{Serialize, Serializer};

use crate::assess::crack::result::CrackResult;
use crate::assess::records::RecordResult;
use crate::assess::result::{CheckResult, CodeResult, Doubts, JointResult, Studies};
use crate::assess::study::SequenceResult;
use crate::assess::traffic::TrafficResult;
use crate::base::quantity::{Length, Time};
use crate::codes::is_jssc;
use crate::codes::kit::check::Check;
use crate::codes::kit::standing::Standing;
use crate::mechanics::beam::Side;
use crate::mechanics::deck::{Part, SectionForce};
use crate::model::joint::{HotSpot, Joint, Repair, Root, Search, Sizes};
use crate::model::structure::{DeadStages, Site, Studs};

#[derive(Serialize)]
pub struct CheckEntry<'a> {
    #[serde(flatten)]
    check: &'a Check,
    #[serde(flatten)]
    standing: Standing,
    #[serde(flatten)]
    studies: Studies,
}

impl<'a> From<&'a CheckResult> for CheckEntry<'a> {
    fn from(own: &'a CheckResult) -> Self {
        Self { check: &own.check, standing: own.check.standing, studies: own.studies.clone() }
    }
}

/// The most used check, with the shortest life and least reserve of any; then each check, if there are several.
#[derive(Serialize)]
struct CodeEntry<'a> {
    #[serde(flatten)]
    overall: CheckEntry<'a>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    checks: Vec<CheckEntry<'a>>,
}

impl<'a> CodeEntry<'a> {
    fn new(own: &'a CodeResult, standing: Standing) -> Self {
        Self {
            overall: CheckEntry { check: &own.most_used().check, standing, studies: own.studies() },
            checks: own.checks.iter().filter(|_| own.checks.len() > 1).map(CheckEntry::from).collect(),
        }
    }
}

#[derive(Serialize)]
pub struct JointEntry<'a> {
    member: &'a str,
    joint: &'a str,
    #[serde(flatten)]
    primary: CodeEntry<'a>,
    /// The JSSC's check gives the type itself.
    #[serde(rename = "type", skip_serializing_if = "Option::is_none")]
    joint_type: Option<Option<&'static str>>,
    /// The code that the keys above come from, and the one with the least margin.
    code: &'static str,
    governing_code: &'static str,
    /// The shortest under any code.
    governing_life_years: Option<Time>,
    #[serde(serialize_with = "other_codes")]
    codes: &'a [CodeResult],
    #[serde(flatten)]
    doubts: &'a Doubts,
    #[serde(skip_serializing_if = "Option::is_none")]
    position: Option<Length>,
    #[serde(skip_serializing_if = "Option::is_none")]
    site: Option<SiteEntry<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rule: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    search: Option<Search>,
    sizes: Sizes,
    #[serde(skip_serializing_if = "Option::is_none")]
    inspection_interval_years: Option<Time>,
    #[serde(skip_serializing_if = "Option::is_none")]
    hot_spot: Option<&'a HotSpot>,
    #[serde(skip_serializing_if = "Option::is_none")]
    root: Option<Root>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    repairs: Vec<&'a Repair>,
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    unused: &'a [&'static str],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    sequences: &'a [SequenceResult],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    cracks: &'a [CrackResult],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    records: &'a [RecordResult],
    #[serde(skip_serializing_if = "<[_]>::is_empty")]
    traffic: &'a [TrafficResult],
}

/// Where a joint lies on a deck or on a beam with sections.
#[derive(Serialize)]
pub struct SiteEntry<'a> {
    structure: &'a str,
    girder: Option<&'a str>,
    /// In a cross beam.
    offset: Option<Length>,
    /// Where the two sides differ.
    side: Option<Side>,
    section: &'a str,
    /// Below the neutral axis of the steel.
    depth: Option<Length>,
    /// What a box's torque in kN·mm adds to its shear in kN.
    per_torque: Option<f64>,
    studs: Option<Studs>,
    dead: Option<DeadStages>,
}

impl<'a> SiteEntry<'a> {
    pub fn new(site: &'a Site) -> Self {
        Self {
            structure: &site.structure.name,
            girder: site.girder_name(),
            offset: matches!(site.place.part, Part::CrossBeam(_)).then_some(site.place.at),
            side: site.structure.deck.has_step(site.place, site.force).then_some(site.place.side),
            section: &site.section.name,
            depth: site.depth,
            per_torque: match site.force {
                SectionForce::Shear { per_torque } if per_torque != 0.0 && site.structure.is_deck() => {
                    Some(per_torque)
                }
                _ => None,
            },
            studs: site.studs,
            dead: site.dead,
        }
    }
}

fn other_codes<S: Serializer>(codes: &&[CodeResult], serializer: S) -> Result<S::Ok, S::Error> {
    let others = codes.iter().filter(|own| !is_jssc(own.code));
    serializer.collect_map(others.map(|own| (own.code.name, CodeEntry::new(own, own.standing))))
}

impl<'a> JointEntry<'a> {
    pub fn new(joint: &'a Joint, result: &'a JointResult) -> Self {
        let form = &joint.as_built().form;
        Self {
            member: &result.member,
            joint: &result.joint,
            primary: CodeEntry::new(result.primary(), result.primary_standing()),
            joint_type: (!is_jssc(result.primary().code)).then_some(form.joint_type),
            code: result.primary().code.name,
            governing_code: result.governing().code.name,
            governing_life_years: result.standing.life_years,
            codes: &result.codes,
            doubts: &result.doubts,
            position: result.position,
            site: joint.as_built().stress.site().map(|site| SiteEntry::new(site)),
            rule: joint.rule.as_deref(),
            search: joint.search,
            sizes: form.sizes,
            inspection_interval_years: joint.inspection_interval,
            hot_spot: form.hot_spot.as_ref(),
            root: form.root,
            repairs: joint.states.iter().filter_map(|state| state.repair.as_ref()).collect(),
            unused: &joint.unused,
            sequences: &result.sequences,
            cracks: &result.cracks,
            records: &result.records,
            traffic: &result.traffic,
        }
    }
}
