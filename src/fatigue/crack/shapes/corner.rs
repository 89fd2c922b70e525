//! A quarter-elliptical corner crack of depth a and length b.

use super::surface::open_tips;
use super::{Crack, Edge, Plate, Shape, Size, Tips};

#[derive(Debug)]
pub struct Corner;

impl Shape for Corner {
    fn name(&self) -> &'static str {
        "corner"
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
        size.b
    }

    fn successor(&self, size: Size, _: &Plate) -> Option<Crack> {
        Some(Crack { shape: &Edge, size: Size { a: size.b, ..Size::ZERO } })
    }

    fn area(&self, size: Size, _: &Plate) -> f64 {
        std::f64::consts::FRAC_PI_4 * size.a * size.b
    }
}
