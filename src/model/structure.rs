//! Decks and beams that the program analyses, and where a joint lies on one.

use std::sync::Arc;

use serde::Serialize;

use crate::base::quantity::{Length, Quantity, Stress};
use crate::mechanics::deck::{Deck, Layout, Part, Place, SectionForce};
use crate::mechanics::influence::InfluenceLine;
use crate::mechanics::section::Section;
use crate::mechanics::surface::Surface;

/// A `deck`, or a `beam` that is more than spans on pinned supports.
#[derive(Debug)]
pub struct Structure {
    pub name: String,
    pub deck: Deck,
    /// A beam has none.
    pub lanes: Vec<Arc<Lane>>,
    /// False for a beam that knows only the relative stiffness of its spans.
    pub has_sections: bool,
}

impl Structure {
    pub fn layout(&self) -> &Layout {
        &self.deck.layout
    }

    /// What one place on it costs, in nodes: it is solved whole, and keeps a line along a girder for each lane.
    pub fn size(&self) -> usize {
        let girders = self.layout().girders.iter().enumerate();
        let along: Vec<usize> =
            girders.map(|(index, own)| self.deck.nodes(index).count() + own.changes.len()).collect();
        let of_lines = 2 * self.lanes.len().max(1) * along.iter().max().unwrap_or(&0);
        of_lines.max(along.iter().sum())
    }

    pub fn is_deck(&self) -> bool {
        !self.lanes.is_empty()
    }
}

/// Where the wheels of a lane run across a deck or an influence surface.
#[derive(Debug, Serialize)]
pub struct Lane {
    pub name: String,
    pub offset: Length,
    /// For a vehicle that has none of its own.
    pub track: Length,
    /// Each distance from the lane's offset, with its share of the crossings.
    pub wander: Vec<(Length, f64)>,
}

impl Lane {
    pub fn wheels(&self, track: Option<Length>, wander: Length) -> [Length; 2] {
        [-0.5, 0.5].map(|half| self.offset + wander + track.unwrap_or(self.track) * half)
    }
}

/// What gives an influence line for wheels at any offsets.
#[derive(Debug, Clone)]
pub enum Roadway {
    Deck(Arc<Site>),
    Surface { surface: Arc<Surface>, ends_at_sides: bool },
}

impl Roadway {
    pub fn line(&self, wheels: &[Length]) -> InfluenceLine {
        match self {
            Self::Deck(site) => site.structure.deck.line(site.place, site.force, wheels),
            Self::Surface { surface, ends_at_sides } => surface.line(wheels, *ends_at_sides),
        }
    }
}

/// A joint's place on a structure, and what follows from it.
#[derive(Debug)]
pub struct Site {
    pub structure: Arc<Structure>,
    pub place: Place,
    pub force: SectionForce,
    pub section: Arc<Section>,
    /// Below the neutral axis of the steel, for a moment.
    pub depth: Option<Length>,
    /// The thinner and the thicker of the plates that meet there.
    pub plates: Option<[Length; 2]>,
    pub studs: Option<Studs>,
    pub dead: Option<DeadStages>,
}

impl Site {
    /// Along its girder, or that of its cross beam.
    pub fn position(&self) -> Length {
        match self.place.part {
            Part::Girder(_) => self.place.at,
            Part::CrossBeam(beam) => self.structure.layout().cross_beams[beam].at,
        }
    }

    /// Its x and its offset.
    pub fn in_plan(&self) -> [Length; 2] {
        let (layout, at) = (self.structure.layout(), self.place.at);
        match self.place.part {
            Part::Girder(girder) => [layout.start_of(girder) + at, layout.girders[girder].offset],
            Part::CrossBeam(beam) => {
                let beam = &layout.cross_beams[beam];
                [beam.at + at * if beam.is_skew { layout.skew } else { 0.0 }, at]
            }
        }
    }

    pub fn girder_name(&self) -> Option<&str> {
        let Part::Girder(girder) = self.place.part else { return None };
        self.structure.is_deck().then(|| self.structure.layout().girders[girder].name.as_str())
    }

    /// Of a cross beam: the shortest distance between the girders that it joins, and that to the next cross beam.
    pub fn cross_beam_spacings(&self) -> Option<(Length, Option<Length>)> {
        let (layout, Part::CrossBeam(own)) = (self.structure.layout(), self.place.part) else { return None };
        let bay = layout
            .joined_by(&layout.cross_beams[own])
            .windows(2)
            .map(|pair| pair[1] - pair[0])
            .reduce(Quantity::min)?;
        let others = layout.cross_beams.iter().map(|other| (other.at - self.position()).abs());
        Some((bay, others.filter(|apart| apart.is_positive()).reduce(Quantity::min)))
    }
}

#[derive(Debug, Clone, Copy, Serialize)]
pub struct Studs {
    pub diameter: Length,
    pub per_row: f64,
    pub pitch: Length,
}

impl Studs {
    /// Of one row, in mm².
    pub fn area(&self) -> f64 {
        self.per_row * std::f64::consts::FRAC_PI_4 * self.diameter.mm() * self.diameter.mm()
    }
}

/// The permanent load on the steel, and that on the composite section.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct DeadStages {
    /// In kN·mm or kN.
    pub forces: [f64; 2],
    pub stresses: [Stress; 2],
}

impl DeadStages {
    pub fn stress(&self) -> Stress {
        self.stresses[0] + self.stresses[1]
    }
}
