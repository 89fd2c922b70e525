//! Drawings of the decks and beams, as strokes, labels and marks that the report and the page both draw.

mod across;
mod along;
mod sheet;

use std::sync::Arc;

pub use sheet::Drawing;

use crate::mechanics::deck::{Layout, Support};
use crate::model::Project;
use crate::model::joint::Joint;
use crate::model::stress::LaneLine;
use crate::model::structure::Lane;

/// A deck or a beam that joints lie on.
pub struct Framing<'a> {
    pub name: &'a str,
    /// That of a beam without sections has no girder.
    pub layout: Layout,
    pub lanes: &'a [Arc<Lane>],
    /// By their places among all joints.
    joints: Vec<(usize, &'a LaneLine)>,
}

impl<'a> Framing<'a> {
    pub fn all(project: &'a Project) -> Vec<Self> {
        let mut all: Vec<Self> = Vec::new();
        for (index, (_, joint)) in project.joints().enumerate() {
            let Some(line) = joint.as_built().stress.lines.first() else { continue };
            let is_deck = line.site.as_ref().is_some_and(|site| site.structure.is_deck());
            match all
                .iter_mut()
                .find(|own| line.beam.as_deref() == Some(own.name) && own.is_deck() == is_deck)
            {
                Some(known) => known.joints.push((index, line)),
                None => all.extend(Self::of(project, index, joint)),
            }
        }
        all
    }

    /// With this one joint on it.
    pub fn of(project: &'a Project, index: usize, joint: &'a Joint) -> Option<Self> {
        let line = joint.as_built().stress.lines.first()?;
        let name = line.beam.as_deref()?;
        let of_that_name = || project.structures.iter().find(|own| own.name == name && !own.is_deck());
        let (layout, lanes) = match line.site.as_ref().map(|site| &site.structure).or_else(of_that_name) {
            Some(own) if own.has_sections => (own.layout().clone(), &own.lanes[..]),
            Some(own) => (Layout { girders: Vec::new(), ..own.layout().clone() }, &own.lanes[..]),
            None => {
                let spans = Arc::clone(line.supports.as_ref()?);
                let supports = vec![Support::Pinned; spans.spans.len() + 1];
                let (hinges, girders, cross_beams) = Default::default();
                (
                    Layout {
                        spans,
                        supports,
                        hinges,
                        skew: 0.0,
                        holds_twist: false,
                        girders,
                        cross_beams,
                        weight_factor: None,
                    },
                    &[][..],
                )
            }
        };
        Some(Self { name, layout, lanes, joints: vec![(index, line)] })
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
