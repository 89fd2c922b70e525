//! Drawings of the decks and beams, as strokes, labels and marks that the report and the page both draw.

mod across;
mod along;
mod sheet;

use std::collections::HashMap;
use std::sync::Arc;

pub use sheet::Drawing;

use crate::base::quantity::{Length, Quantity};
use crate::mechanics::beam::Beam;
use crate::mechanics::deck::{Layout, Support};
use crate::model::joint::Joint;
use crate::model::structure::Lane;
use crate::model::{Member, Project};

/// The most decks and beams that a report or a page shows.
pub const DRAWN_STRUCTURES: usize = 40;

/// A deck or a beam that joints lie on, or else a member along which they have positions.
pub struct Framing<'a> {
    pub name: &'a str,
    pub is_member: bool,
    /// That of a member, or of a beam without sections, has no girder.
    pub layout: Layout,
    pub lanes: &'a [Arc<Lane>],
    /// By their places among all joints.
    joints: Vec<(usize, &'a Joint)>,
}

fn beam_of(joint: &Joint) -> Option<&str> {
    joint.as_built().stress.lines.first()?.beam.as_deref()
}

fn bare(spans: Arc<Beam>, support: Support) -> Layout {
    let (supports, (hinges, girders, cross_beams)) =
        (vec![support; spans.spans.len() + 1], Default::default());
    Layout {
        spans,
        supports,
        hinges,
        skew: 0.0,
        holds_twist: false,
        girders,
        cross_beams,
        weight_factor: None,
    }
}

impl<'a> Framing<'a> {
    pub fn all(project: &'a Project) -> Vec<Self> {
        let (mut all, mut places) = (Vec::<Self>::new(), HashMap::<_, Option<usize>>::new());
        for (index, (member, joint)) in project.joints().enumerate() {
            let is_deck = joint.as_built().stress.site().is_some_and(|site| site.structure.is_deck());
            let identity = beam_of(joint).map(|name| (name, is_deck)).ok_or(&member.name);
            match places.get(&identity) {
                Some(&Some(place)) => all[place].joints.push((index, joint)),
                Some(None) => {}
                None => {
                    let framing = Self::of(project, member, (index, joint));
                    places.insert(identity, framing.as_ref().map(|_| all.len()));
                    all.extend(framing);
                }
            }
        }
        all
    }

    /// With this one joint on it.
    pub fn of(project: &'a Project, member: &'a Member, (index, joint): (usize, &'a Joint)) -> Option<Self> {
        let joints = vec![(index, joint)];
        let Some(name) = beam_of(joint) else {
            let positions = || member.joints.iter().filter_map(|own| own.position);
            let length = positions().reduce(Quantity::max).filter(|&far| {
                positions().any(|at| at < far) && positions().all(|at| at >= Length::zero())
            })?;
            let layout = bare(Arc::new(Beam { spans: vec![length], stiffness: vec![1.0] }), Support::Free);
            return Some(Self { name: &member.name, is_member: true, layout, lanes: &[], joints });
        };
        let line = joint.as_built().stress.lines.first()?;
        let of_that_name = || project.structures.iter().find(|own| own.name == name && !own.is_deck());
        let (layout, lanes) = match line.site.as_ref().map(|site| &site.structure).or_else(of_that_name) {
            Some(own) if own.has_sections => (own.layout().clone(), &own.lanes[..]),
            Some(own) => (Layout { girders: Vec::new(), ..own.layout().clone() }, &own.lanes[..]),
            None => (bare(Arc::clone(line.supports.as_ref()?), Support::Pinned), &[][..]),
        };
        Some(Self { name, is_member: false, layout, lanes, joints })
    }

    pub fn is_deck(&self) -> bool {
        !self.lanes.is_empty()
    }

    /// The plan, an elevation of each kind of girder, and the cross-section.
    pub fn drawings(&self, width: f64) -> Vec<Drawing> {
        let plan = self.is_deck().then(|| along::plan(self, width, true));
        let elevations = along::kinds_of_girder(&self.layout)
            .into_iter()
            .map(|girders| along::elevation(self, &girders, width, true));
        plan.into_iter()
            .chain(elevations)
            .chain(self.is_deck().then(|| across::cross_section(self, width)))
            .collect()
    }

    /// A small drawing without dimensions, to show where a joint is.
    pub fn key(&self, width: f64) -> Drawing {
        let girders: Vec<usize> = (0..self.layout.girders.len()).collect();
        if self.is_deck() {
            along::plan(self, width, false)
        } else {
            along::elevation(self, &girders, width, false)
        }
    }
}
