//! An embedded elliptical crack, 2a through the thickness and 2b along the width.

use super::{Crack, Plate, Shape, Size, Surface, Tip, Tips};
use crate::fatigue::crack::factors::{Factors, eccentric, ellipse};

#[derive(Debug)]
pub struct Embedded;

impl Shape for Embedded {
    fn name(&self) -> &'static str {
        "embedded"
    }

    fn is_elliptical(&self) -> bool {
        true
    }

    fn tips(&self, size: Size, plate: &Plate) -> Tips {
        let thickness = plate.thickness.mm();
        let spans = Crack { shape: &Self, size }.spans(plate);
        let (shape, side_shape) = if spans { (1.0, 0.0) } else { ellipse(size.a, size.b) };
        let (finite, near) = eccentric(size.a, size.outward, thickness);
        let centre = 0.5 * thickness - size.outward;
        let gradient = |depth: f64| plate.gradient_at(depth.max(1e-3));
        let tip = |side: f64| Tip {
            factors: Factors {
                gradient: gradient(centre - side * size.a),
                shape,
                finite,
                eccentricity: if side * size.outward > 0.0 { near } else { 1.0 },
                ..Factors::ONE
            },
            moves: Size { a: 0.5, outward: 0.5 * side, ..Size::ZERO },
        };
        let side = Factors { gradient: gradient(centre), shape: side_shape, finite, ..Factors::ONE };
        [Some(tip(1.0)), Some(tip(-1.0)), (!spans).then_some(Tip { factors: side, moves: Size::LONGER })]
    }

    fn room(&self, size: Size, plate: &Plate) -> f64 {
        0.5 * plate.thickness.mm() - size.outward.abs()
    }

    fn extent(&self, size: Size) -> f64 {
        2.0 * size.b
    }

    /// The surface crack that encloses it and the broken ligament (A.3).
    fn successor(&self, size: Size, plate: &Plate) -> Option<Crack> {
        let a = size.a + self.room(size, plate);
        Some(Crack { shape: &Surface, size: Size { a, outward: 0.0, ..size } })
    }

    fn area(&self, size: Size, _: &Plate) -> f64 {
        std::f64::consts::PI * size.a * size.b
    }
}
