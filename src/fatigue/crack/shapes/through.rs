//! A crack through the thickness, 2a long, at or off the middle of the width.

use super::{Crack, Edge, Plate, Shape, Size, Tip, Tips};
use crate::fatigue::crack::factors::{Factors, eccentric};

#[derive(Debug)]
pub struct Through;

impl Shape for Through {
    fn name(&self) -> &'static str {
        "through"
    }

    fn is_elliptical(&self) -> bool {
        false
    }

    fn tips(&self, size: Size, plate: &Plate) -> Tips {
        let (finite, near) = eccentric(size.a, size.across, plate.width.mm());
        let gradient = plate.gradient_through(size.a);
        let tip = |side: f64| {
            let eccentricity = if side * size.across > 0.0 { near } else { 1.0 };
            let moves = Size { a: 0.5, across: 0.5 * side, ..Size::ZERO };
            Some(Tip { factors: Factors { gradient, finite, eccentricity, ..Factors::ONE }, moves })
        };
        [tip(1.0), tip(-1.0), None]
    }

    fn room(&self, size: Size, plate: &Plate) -> f64 {
        0.5 * plate.width.mm() - size.across.abs()
    }

    fn extent(&self, size: Size) -> f64 {
        2.0 * size.a
    }

    fn successor(&self, size: Size, plate: &Plate) -> Option<Crack> {
        let a = size.a + self.room(size, plate);
        (size.across != 0.0).then_some(Crack { shape: &Edge, size: Size { a, ..Size::ZERO } })
    }

    fn area(&self, size: Size, plate: &Plate) -> f64 {
        2.0 * size.a * plate.thickness.mm()
    }
}
