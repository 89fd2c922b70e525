//! A crack through the thickness that runs a in from one edge.

use super::{Crack, Plate, Shape, Size, Tip, Tips};
use crate::fatigue::crack::factors::{Factors, finite_size};

#[derive(Debug)]
pub struct Edge;

impl Shape for Edge {
    fn name(&self) -> &'static str {
        "edge"
    }

    fn is_elliptical(&self) -> bool {
        false
    }

    fn tips(&self, size: Size, plate: &Plate) -> Tips {
        let (gradient, finite) = (plate.gradient_at(size.a), finite_size(size.a / plate.width.mm()));
        // Eq. A.10.
        let factors = Factors { gradient, surface: 1.12, finite, ..Factors::ONE };
        [Some(Tip { factors, moves: Size::DEEPER }), None, None]
    }

    fn room(&self, _: Size, plate: &Plate) -> f64 {
        plate.width.mm()
    }

    fn extent(&self, size: Size) -> f64 {
        size.a
    }

    fn successor(&self, _: Size, _: &Plate) -> Option<Crack> {
        None
    }

    fn area(&self, size: Size, plate: &Plate) -> f64 {
        size.a * plate.thickness.mm()
    }
}
