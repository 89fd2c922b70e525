//! A semi-elliptical surface crack of depth a and length 2b.

use super::{Crack, Plate, Shape, Size, Through, Tip, Tips};
use crate::fatigue::crack::factors::{FREE_SURFACE, Factors, ellipse, finite_size, finite_size_from_edge};

/// The depth at which F_g is taken for the point on the surface, where the formula has no finite value.
const SURFACE_POINT_DEPTH_MM: f64 = 0.15;

#[derive(Debug)]
pub struct Surface;

/// The deepest point and the point on the surface. A crack that spans the width has a straight front, and is
/// an edge crack in the thickness.
pub(super) fn open_tips(size: Size, plate: &Plate, spans: bool) -> Tips {
    let lambda = size.a / plate.thickness.mm();
    let finite = finite_size(lambda);
    let straight =
        Factors { gradient: plate.gradient_at(size.a), surface: FREE_SURFACE, finite, ..Factors::ONE };
    if spans {
        let factors = Factors { finite: finite_size_from_edge(lambda, plate.is_restrained), ..straight };
        return [Some(Tip { factors, moves: Size::DEEPER }), None, None];
    }
    let (deep_shape, side_shape) = ellipse(size.a, size.b);
    // Eq. A.9.
    let deep = Factors { shape: deep_shape, surface: 1.12 - 0.12 * (size.a / size.b).min(1.0), ..straight };
    let side = Factors {
        gradient: plate.gradient_at(SURFACE_POINT_DEPTH_MM),
        shape: side_shape,
        finite,
        ..Factors::ONE
    };
    [Some(Tip { factors: deep, moves: Size::DEEPER }), Some(Tip { factors: side, moves: Size::LONGER }), None]
}

impl Shape for Surface {
    fn name(&self) -> &'static str {
        "surface"
    }

    fn is_elliptical(&self) -> bool {
        true
    }

    fn tips(&self, size: Size, plate: &Plate) -> Tips {
        open_tips(size, plate, Crack { shape: &Self, size }.spans(plate))
    }

    fn room(&self, _: Size, plate: &Plate) -> f64 {
        plate.thickness.mm()
    }

    fn extent(&self, size: Size) -> f64 {
        2.0 * size.b
    }

    fn successor(&self, size: Size, _: &Plate) -> Option<Crack> {
        Some(Crack { shape: &Through, size: Size { a: size.b, across: size.across, ..Size::ZERO } })
    }

    fn area(&self, size: Size, _: &Plate) -> f64 {
        std::f64::consts::FRAC_PI_2 * size.a * size.b
    }
}
