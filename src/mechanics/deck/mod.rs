//! Girders and cross beams as a grillage, in two stages: the steel alone, and composite with its slab.
//!
//! x runs along the girders and offsets run across them. A place on a girder is measured from that girder's start.

use std::sync::Arc;

use serde::Serialize;

use super::beam::{Beam, Side};
use super::grillage::{Cut, Grillage, Mechanism, Member, Node, SAME_PLACE, Shape, Stop, Stretch};
use super::influence::InfluenceLine;
use super::moving;
use super::section::Section;
use crate::base::quantity::{Force, Length, Quantity};

/// G/E, with Poisson's ratio 0.3.
const SHEAR_MODULUS: f64 = 1.0 / 2.6;
/// 77 kN/m³, in kN/mm³.
pub const STEEL_WEIGHT: f64 = 77e-9;
/// A cross beam or a hinge this near to a node is put on it: a shorter element would only lose digits.
const SNAP: f64 = 20.0;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Support {
    Pinned,
    Fixed,
    /// The tip of a cantilever.
    Free,
}

#[derive(Debug, Clone)]
pub struct Girder {
    pub name: String,
    pub offset: Length,
    /// One more than the changes between them.
    pub sections: Vec<Arc<Section>>,
    pub changes: Vec<Length>,
    /// In kN/mm, on the steel and on the composite section.
    pub dead_load: Option<f64>,
    pub superimposed_load: Option<f64>,
}

#[derive(Debug, Clone)]
pub struct CrossBeam {
    /// Its x at an offset of 0.
    pub at: Length,
    /// It runs beside the lines of supports, and not square to the girders.
    pub is_skew: bool,
    pub section: Arc<Section>,
}

#[derive(Debug, Clone)]
pub struct Layout {
    pub spans: Arc<Beam>,
    /// At each end of each span.
    pub supports: Vec<Support>,
    pub hinges: Vec<Length>,
    /// The tangent of the skew: how far along a girder starts for a unit of offset.
    pub skew: f64,
    /// Whether the supports keep a girder from twisting.
    pub holds_twist: bool,
    /// In order of offset.
    pub girders: Vec<Girder>,
    pub cross_beams: Vec<CrossBeam>,
    /// On the weight of the sections, where that is added to the dead load.
    pub weight_factor: Option<f64>,
}

/// A girder or a cross beam, by its place in the layout.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Part {
    Girder(usize),
    CrossBeam(usize),
}

/// A section of a part: along a girder, or at an offset in a cross beam.
#[derive(Debug, Clone, Copy)]
pub struct Place {
    pub part: Part,
    pub at: Length,
    pub side: Side,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum SectionForce {
    Moment,
    /// V + `per_torque`·T: the shear that would stress all webs as the two together stress one.
    Shear {
        per_torque: f64,
    },
}

impl Layout {
    pub fn start_of(&self, girder: usize) -> Length {
        self.girders[girder].offset * self.skew
    }

    /// Where along a girder a cross beam meets it, if it does.
    pub fn meeting(&self, beam: &CrossBeam, girder: usize) -> Option<Length> {
        let (at, length) =
            (if beam.is_skew { beam.at } else { beam.at - self.start_of(girder) }, self.spans.length());
        (-SNAP..=length.mm() + SNAP).contains(&at.mm()).then(|| at.max(Length::zero()).min(length))
    }

    /// The offsets of the girders that a cross beam joins.
    pub fn joined_by(&self, beam: &CrossBeam) -> Vec<Length> {
        let met = (0..self.girders.len()).filter(|&girder| self.meeting(beam, girder).is_some());
        met.map(|girder| self.girders[girder].offset).collect()
    }

    pub fn section_at(&self, Place { part, at, side }: Place) -> &Arc<Section> {
        match part {
            Part::CrossBeam(index) => &self.cross_beams[index].section,
            Part::Girder(index) => {
                let reach = at.mm() + if side == Side::Left { -SAME_PLACE } else { SAME_PLACE };
                let girder = &self.girders[index];
                &girder.sections[girder.changes.partition_point(|change| change.mm() < reach)]
            }
        }
    }

    pub fn sections(&self) -> impl Iterator<Item = &Arc<Section>> {
        let of_girders = self.girders.iter().flat_map(|girder| &girder.sections);
        of_girders.chain(self.cross_beams.iter().map(|beam| &beam.section))
    }

    pub fn has_torsion(&self) -> bool {
        self.sections().any(|section| section.torsion_constant > 0.0)
    }

    pub fn has_dead_load(&self) -> bool {
        self.weight_factor.is_some()
            || self.girders.iter().any(|own| own.dead_load.or(own.superimposed_load).is_some())
    }

    /// Whether it is a beam that is continuous over pinned supports, which the codes' rules for spans presume.
    pub fn is_continuous(&self) -> bool {
        self.hinges.is_empty() && self.supports.iter().all(|&support| support == Support::Pinned)
    }

    /// The length of a cross beam for a unit of offset.
    fn stretch_of(&self, beam: &CrossBeam) -> f64 {
        if beam.is_skew { (1.0 + self.skew * self.skew).sqrt() } else { 1.0 }
    }

    /// The lever rule, carried on straight beyond the outer girders.
    fn shares(&self, wheel: Length) -> [(usize, f64); 2] {
        let girders = &self.girders;
        let right = girders.partition_point(|girder| girder.offset < wheel).clamp(1, girders.len() - 1);
        let share = (wheel - girders[right - 1].offset) / (girders[right].offset - girders[right - 1].offset);
        [(right - 1, 1.0 - share), (right, share)]
    }

    /// The nodes of one girder, which are added to `nodes`.
    fn stops(&self, girder: usize, nodes: &mut Vec<Node>) -> Vec<Stop> {
        let mut stops: Vec<Stop> = Vec::new();
        let mut add = |at: Length, support: Support, is_hinge: bool| {
            let place = stops.partition_point(|stop| stop.at < at.mm() - SNAP);
            if let Some(near) = stops.get_mut(place).filter(|stop| stop.at <= at.mm() + SNAP) {
                near.is_hinge |= is_hinge;
                return;
            }
            let is_held = support != Support::Free;
            nodes.push(Node {
                holds_deflection: is_held,
                holds_slopes: [support == Support::Fixed, is_held && self.holds_twist],
            });
            stops.insert(place, Stop { at: at.mm(), node: nodes.len() - 1, is_hinge });
        };
        self.spans
            .supports()
            .into_iter()
            .zip(&self.supports)
            .for_each(|(at, &support)| add(at, support, false));
        self.hinges.iter().for_each(|&at| add(at, Support::Free, true));
        self.cross_beams
            .iter()
            .filter_map(|beam| self.meeting(beam, girder))
            .for_each(|at| add(at, Support::Free, false));
        stops
    }

    /// The girders, and then the cross beams.
    fn members(&self, stops: &[Vec<Stop>], bending: fn(&Section) -> Option<f64>) -> Vec<Member> {
        let stretch = |section: &Section, end: f64| Stretch {
            end,
            bending: bending(section).unwrap_or(1.0),
            torsion: section.torsion_constant * SHEAR_MODULUS,
        };
        let girder = |(girder, stops): (&Girder, &Vec<Stop>)| {
            let ends = girder.changes.iter().copied().chain([self.spans.length()]);
            let stretches = girder.sections.iter().zip(ends).map(|(section, end)| stretch(section, end.mm()));
            Member { direction: [1.0, 0.0], stops: stops.clone(), stretches: stretches.collect() }
        };
        let cross_beam = |beam: &CrossBeam| {
            let length = self.stretch_of(beam);
            let stop = |girder: usize| {
                let at = self.meeting(beam, girder)?.mm();
                let node = stops[girder][stops[girder].partition_point(|stop| stop.at < at - SNAP)].node;
                Some(Stop { at: self.girders[girder].offset.mm() * length, node, is_hinge: false })
            };
            Member {
                direction: [if beam.is_skew { self.skew / length } else { 0.0 }, 1.0 / length],
                stops: (0..self.girders.len()).filter_map(stop).collect(),
                stretches: vec![stretch(&beam.section, f64::INFINITY)],
            }
        };
        self.girders.iter().zip(stops).map(girder).chain(self.cross_beams.iter().map(cross_beam)).collect()
    }
}

/// A girder that can move near some place with nothing to resist it.
#[derive(Debug, Clone, Copy)]
pub struct Unstable {
    pub girder: usize,
    pub at: Length,
}

#[derive(Debug)]
pub struct Deck {
    pub layout: Layout,
    /// Of each girder.
    stops: Vec<Vec<Stop>>,
    steel: Grillage,
    composite: Grillage,
}

impl Deck {
    /// Every section has its second moment, and every cross beam joins two girders or more.
    pub fn new(layout: Layout) -> Result<Self, Unstable> {
        let mut nodes = Vec::new();
        let stops: Vec<Vec<Stop>> =
            (0..layout.girders.len()).map(|girder| layout.stops(girder, &mut nodes)).collect();
        let placed = |Mechanism(node)| {
            let on = |(girder, stops): (usize, &Vec<Stop>)| {
                stops
                    .iter()
                    .find(|stop| stop.node == node)
                    .map(|stop| Unstable { girder, at: Length::from_mm(stop.at) })
            };
            stops.iter().enumerate().find_map(on).unwrap_or(Unstable { girder: 0, at: Length::zero() })
        };
        let stage = |bending| Grillage::new(&nodes, &layout.members(&stops, bending)).map_err(placed);
        let (steel, composite) =
            (stage(|section| section.second_moment)?, stage(Section::live_second_moment)?);
        Ok(Self { layout, stops, steel, composite })
    }

    /// Where a girder meets a support, a hinge or a cross beam.
    pub fn nodes(&self, girder: usize) -> impl Iterator<Item = Length> {
        self.stops[girder].iter().map(|stop| Length::from_mm(stop.at))
    }

    /// Whether the section or the force is another on the two sides of a place.
    pub fn has_step(&self, place: Place, force: SectionForce) -> bool {
        let layout = &self.layout;
        let nodes: Vec<Length> = match place.part {
            Part::Girder(girder) => self.nodes(girder).collect(),
            Part::CrossBeam(beam) => layout.joined_by(&layout.cross_beams[beam]),
        };
        let is_on_node =
            nodes[1..nodes.len() - 1].iter().any(|&node| (node - place.at).abs().mm() <= SAME_PLACE);
        let [left, right] = [Side::Left, Side::Right].map(|side| layout.section_at(Place { side, ..place }));
        let moment_steps =
            || layout.skew != 0.0 || layout.has_torsion() || layout.supports.contains(&Support::Fixed);
        !Arc::ptr_eq(left, right) || (is_on_node && (force != SectionForce::Moment || moment_steps()))
    }

    fn cut(&self, Place { part, at, side }: Place, force: SectionForce) -> Cut {
        let (member, at) = match part {
            Part::Girder(girder) => (girder, at.mm()),
            Part::CrossBeam(beam) => (
                self.layout.girders.len() + beam,
                at.mm() * self.layout.stretch_of(&self.layout.cross_beams[beam]),
            ),
        };
        match force {
            SectionForce::Moment => Cut { member, at, side, kink: 1.0, slip: 0.0, twist: 0.0 },
            SectionForce::Shear { per_torque } => {
                Cut { member, at, side, kink: 0.0, slip: 1.0, twist: per_torque }
            }
        }
    }

    /// The force in kN·mm or kN for an axle of 1 kN that is shared equally by wheels at some offsets, against x.
    pub fn line(&self, place: Place, force: SectionForce, wheels: &[Length]) -> InfluenceLine {
        let (layout, shape) = (&self.layout, self.composite.dislocated(self.cut(place, force)));
        let along = |girder: usize, beside: Length| {
            InfluenceLine::new(shape.deflection(girder, beside.mm()), layout.spans.length())
        };
        let line = if let [only] = &layout.girders[..] {
            // A lone girder takes the whole axle, and is twisted by it.
            let middle = wheels.iter().copied().sum::<Length>() / wheels.len() as f64;
            moving::sum([(&along(0, middle - only.offset), 1.0, layout.start_of(0))])
        } else {
            let mut shares = vec![0.0; layout.girders.len()];
            for (girder, share) in wheels.iter().flat_map(|&wheel| layout.shares(wheel)) {
                shares[girder] += share / wheels.len() as f64;
            }
            let loaded = (0..shares.len()).filter(|&girder| shares[girder] != 0.0);
            let lines: Vec<(usize, InfluenceLine)> =
                loaded.map(|girder| (girder, along(girder, Length::zero()))).collect();
            moving::sum(lines.iter().map(|(girder, line)| (line, shares[*girder], layout.start_of(*girder))))
        };
        if self.is_round_off(&line, force) {
            InfluenceLine::through(&[line.start(), line.end()], &[0.0; 2])
        } else {
            line
        }
    }

    /// As the moment at a hinge is, which must not be counted as cycles.
    fn is_round_off(&self, line: &InfluenceLine, force: SectionForce) -> bool {
        let noise = 1e-10 * if force == SectionForce::Moment { self.layout.spans.length().mm() } else { 1.0 };
        let is_noise = |at: f64| line.effect(Force::from_kn(1.0), Length::from_mm(at)).abs() < noise;
        line.pieces().windows(2).all(|pair| {
            [0.0, 0.3, 0.7]
                .iter()
                .all(|share| is_noise(pair[0].start + share * (pair[1].start - pair[0].start)))
        })
    }

    /// The force from the dead load on the steel, and from the superimposed load on the composite sections.
    pub fn dead_forces(&self, place: Place, force: SectionForce) -> [f64; 2] {
        let layout = &self.layout;
        let weight = |section: &Section| {
            STEEL_WEIGHT * layout.weight_factor.unwrap_or(0.0) * section.area.unwrap_or(0.0)
        };
        let shape = self.steel.dislocated(self.cut(place, force));
        let mut first =
            self.on_girders(&shape, |girder, section| girder.dead_load.unwrap_or(0.0) + weight(section));
        for (index, beam) in layout.cross_beams.iter().enumerate().filter(|_| layout.weight_factor.is_some())
        {
            let end =
                layout.joined_by(beam).last().map_or(0.0, |offset| offset.mm() * layout.stretch_of(beam));
            first += under_load(&shape, layout.girders.len() + index, end, |_| weight(&beam.section));
        }
        [first, self.composite_force(place, force, |girder| girder.superimposed_load.unwrap_or(0.0))]
    }

    /// The force from a load in kN/mm along each composite girder.
    pub fn composite_force(&self, place: Place, force: SectionForce, load: impl Fn(&Girder) -> f64) -> f64 {
        self.on_girders(&self.composite.dislocated(self.cut(place, force)), |girder, _| load(girder))
    }

    fn on_girders(&self, shape: &Shape<'_>, load: impl Fn(&Girder, &Section) -> f64) -> f64 {
        let layout = &self.layout;
        let of_girder = |(index, girder): (usize, &Girder)| {
            let section = |at: f64| {
                layout.section_at(Place {
                    part: Part::Girder(index),
                    at: Length::from_mm(at),
                    side: Side::Right,
                })
            };
            under_load(shape, index, layout.spans.length().mm(), |at| load(girder, section(at)))
        };
        layout.girders.iter().enumerate().map(of_girder).sum()
    }
}

/// ∫ q·η along a member, where q is constant over each piece.
fn under_load(shape: &Shape<'_>, member: usize, end: f64, load: impl Fn(f64) -> f64) -> f64 {
    let pieces = shape.deflection(member, 0.0);
    let ends = pieces[1..].iter().map(|next| next.start).chain([end]);
    pieces
        .iter()
        .zip(ends)
        .map(|(piece, end)| load(0.5 * (piece.start + end)) * piece.shape.area(end - piece.start))
        .sum()
}

#[cfg(test)]
mod tests;
