//! A crack through the thickness that runs a in from one edge.

use super::{Crack, Plate, Shape, Size, Tip, Tips};
use crate::fatigue::crack::factors::{FREE_SURFACE, Factors, finite_size_from_edge};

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
        let finite = finite_size_from_edge(size.a / plate.width.mm(), plate.is_restrained);
        let factors = Factors {
            gradient: plate.gradient_through(size.a),
            surface: FREE_SURFACE,
            finite,
            ..Factors::ONE
        };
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
