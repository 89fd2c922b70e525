//! The idealised crack shapes (JSSC A.6.1). To add one, write its file and list it in [`SHAPES`].

mod corner;
mod edge;
mod embedded;
mod surface;
mod through;

use std::fmt::Debug;

use super::factors::{Factors, Gradient};
use crate::base::quantity::Length;

pub use {corner::Corner, edge::Edge, embedded::Embedded, surface::Surface, through::Through};

pub static SHAPES: [&dyn Shape; 5] = [&Surface, &Corner, &Embedded, &Through, &Edge];

/// The plate that a crack lies in.
#[derive(Debug, Clone, PartialEq)]
pub struct Plate {
    pub thickness: Length,
    /// Infinite where it is not declared.
    pub width: Length,
    pub gradient: Gradient,
    /// A constant F that takes the place of all the factors.
    pub constant_factor: Option<f64>,
    /// It cannot bend as a crack runs in from one side.
    pub is_restrained: bool,
}

impl Plate {
    fn gradient_at(&self, depth: f64) -> f64 {
        self.gradient.at(depth, self.thickness.mm())
    }

    /// F_g of a crack through the thickness, of which a table against depth says nothing.
    fn gradient_through(&self, size: f64) -> f64 {
        if matches!(self.gradient, Gradient::Table(_)) { 1.0 } else { self.gradient_at(size) }
    }
}

/// The size and place of a crack, in mm; also used for their rates of change.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Size {
    pub a: f64,
    /// Zero for a crack through the thickness.
    pub b: f64,
    /// The offset of its centre from the middle of the width.
    pub across: f64,
    /// The offset of its centre from the middle of the thickness, towards the surface that F_g starts at.
    pub outward: f64,
}

impl Size {
    const ZERO: Self = Self { a: 0.0, b: 0.0, across: 0.0, outward: 0.0 };
    const DEEPER: Self = Self { a: 1.0, ..Self::ZERO };
    const LONGER: Self = Self { b: 1.0, ..Self::ZERO };

    /// This plus `factor` times another.
    pub fn plus(self, factor: f64, other: Self) -> Self {
        Self {
            a: self.a + factor * other.a,
            b: self.b + factor * other.b,
            across: self.across + factor * other.across,
            outward: self.outward + factor * other.outward,
        }
    }

    /// The same crack scaled about its centre to another a.
    pub fn scaled_to(self, a: f64) -> Self {
        Self { a, b: self.b * a / self.a, ..self }
    }
}

/// A point of the crack's front, and what its advance by 1 mm does to the size.
#[derive(Debug, Clone, Copy)]
pub struct Tip {
    pub factors: Factors,
    pub moves: Size,
}

/// The tips that lengthen a come first. Tips that mirror each other are listed once.
pub type Tips = [Option<Tip>; 3];

#[derive(Debug, Clone, Copy)]
pub struct Crack {
    pub shape: &'static dyn Shape,
    pub size: Size,
}

pub trait Shape: Debug + Sync {
    fn name(&self) -> &'static str;
    /// Whether it lies within the thickness, and so has a half-length b.
    fn is_elliptical(&self) -> bool;
    fn tips(&self, size: Size, plate: &Plate) -> Tips;
    /// The a at which it meets a free surface or edge.
    fn room(&self, size: Size, plate: &Plate) -> f64;
    /// Its extent along the width.
    fn extent(&self, size: Size) -> f64;
    /// What it becomes when it has met that surface, if anything of the plate is left.
    fn successor(&self, size: Size, plate: &Plate) -> Option<Crack>;
    /// The area that it takes from the section, in mm².
    fn area(&self, size: Size, plate: &Plate) -> f64;
}

impl Crack {
    pub fn tips(&self, plate: &Plate) -> impl Iterator<Item = Tip> + use<> {
        let constant = plate.constant_factor.map(|shape| Factors { shape, ..Factors::ONE });
        let tips = self.shape.tips(self.size, plate).into_iter().flatten();
        tips.map(move |tip| Tip { factors: constant.unwrap_or(tip.factors), ..tip })
    }

    pub fn room(&self, plate: &Plate) -> f64 {
        self.shape.room(self.size, plate)
    }

    /// Whether an elliptical crack off the middle of the width has reached the nearer edge, which its factors ignore.
    pub fn overruns_one_edge(&self, plate: &Plate) -> bool {
        let reach = self.size.across.abs() + 0.5 * self.shape.extent(self.size);
        self.shape.is_elliptical() && self.size.across != 0.0 && reach >= 0.5 * plate.width.mm()
    }

    /// Whether it has spread over the whole width of the plate.
    pub fn spans(&self, plate: &Plate) -> bool {
        self.shape.extent(self.size) >= plate.width.mm()
    }
}
