//! From measured flaws to idealised cracks (JSSC A.3).

use super::shapes::{Corner, Crack, Edge, Embedded, Plate, Shape, Size, Surface, Through};
use crate::base::quantity::Length;

/// Flaws closer to a surface or an edge than this, in mm, touch it.
const TOUCHING: f64 = 1e-6;

/// The rectangle that encloses a flaw, in the plane at right angles to the stress. In mm.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Flaw {
    /// From one edge of the plate.
    pub along: (f64, f64),
    /// From the surface.
    pub depth: (f64, f64),
}

impl Flaw {
    /// `skew` turns the flaw's length out of that plane and `tilt` its height, both in degrees.
    pub fn projected(
        position: Length,
        length: Length,
        cover: Length,
        height: Length,
        skew: f64,
        tilt: f64,
    ) -> Self {
        let half = 0.5 * length.mm() * libm::cos(skew.to_radians());
        let height = height.mm() * libm::cos(tilt.to_radians());
        Self { along: (position.mm() - half, position.mm() + half), depth: (cover.mm(), cover.mm() + height) }
    }

    fn length(&self) -> f64 {
        self.along.1 - self.along.0
    }

    /// Two flaws act as one when their clear gap is no more than the shorter one's length.
    fn joins(&self, other: &Self) -> bool {
        let gap = |one: (f64, f64), two: (f64, f64)| (one.0 - two.1).max(two.0 - one.1).max(0.0);
        let clear = libm::hypot(gap(self.along, other.along), gap(self.depth, other.depth));
        clear <= self.length().min(other.length()) + TOUCHING
    }

    fn enclosing(&self, other: &Self) -> Self {
        let cover = |one: (f64, f64), two: (f64, f64)| (one.0.min(two.0), one.1.max(two.1));
        Self { along: cover(self.along, other.along), depth: cover(self.depth, other.depth) }
    }

    pub fn lies_in(&self, plate: &Plate) -> bool {
        self.along.0 >= -TOUCHING
            && self.along.1 <= plate.width.mm() + TOUCHING
            && self.depth.1 <= plate.thickness.mm() + TOUCHING
    }

    fn idealised(&self, plate: &Plate) -> Crack {
        let (thickness, width) = (plate.thickness.mm(), plate.width.mm());
        let (length, height) = (self.length(), self.depth.1 - self.depth.0);
        let at_edge = self.along.0 <= TOUCHING || self.along.1 >= width - TOUCHING;
        let surfaces =
            usize::from(self.depth.0 <= TOUCHING) + usize::from(self.depth.1 >= thickness - TOUCHING);
        let across = if at_edge { 0.0 } else { 0.5 * (self.along.0 + self.along.1 - width) };
        let (shape, a, b): (&'static dyn Shape, f64, f64) = match (surfaces, at_edge) {
            (2, true) => (&Edge, length, 0.0),
            (2, false) => (&Through, 0.5 * length, 0.0),
            (1, true) => (&Corner, height, length),
            (1, false) => (&Surface, height, 0.5 * length),
            // A buried flaw that opens on an edge is taken as an edge crack, which encloses it.
            (_, true) => (&Edge, length, 0.0),
            (_, false) => (&Embedded, 0.5 * height, 0.5 * length),
        };
        let outward =
            if surfaces == 0 && !at_edge { 0.5 * (thickness - self.depth.0 - self.depth.1) } else { 0.0 };
        Crack { shape, size: Size { a, b, across, outward } }
    }
}

/// The cracks that stand for some coplanar flaws, in order along the plate.
pub fn idealise(flaws: &[Flaw], plate: &Plate) -> Vec<Crack> {
    let mut merged: Vec<Flaw> = Vec::new();
    for mut flaw in flaws.iter().copied() {
        while let Some(near) = merged.iter().position(|other| other.joins(&flaw)) {
            flaw = flaw.enclosing(&merged.remove(near));
        }
        merged.push(flaw);
    }
    merged.sort_by(|a, b| a.along.0.total_cmp(&b.along.0));
    merged.iter().map(|flaw| flaw.idealised(plate)).collect()
}
