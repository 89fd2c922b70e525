//! Physical quantities as distinct types, each held in one fixed unit.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use serde::Serialize;

macro_rules! quantity {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd, Serialize)]
        #[serde(transparent)]
        pub struct $name(f64);

        impl Quantity for $name {
            fn from_base(value: f64) -> Self {
                Self(value)
            }
            fn base(self) -> f64 {
                self.0
            }
        }

        impl Add for $name {
            type Output = Self;
            fn add(self, other: Self) -> Self {
                Self(self.0 + other.0)
            }
        }

        impl AddAssign for $name {
            fn add_assign(&mut self, other: Self) {
                self.0 += other.0;
            }
        }

        impl Sub for $name {
            type Output = Self;
            fn sub(self, other: Self) -> Self {
                Self(self.0 - other.0)
            }
        }

        impl Neg for $name {
            type Output = Self;
            fn neg(self) -> Self {
                Self(-self.0)
            }
        }

        impl Mul<f64> for $name {
            type Output = Self;
            fn mul(self, factor: f64) -> Self {
                Self(self.0 * factor)
            }
        }

        impl Div<f64> for $name {
            type Output = Self;
            fn div(self, divisor: f64) -> Self {
                Self(self.0 / divisor)
            }
        }

        impl Div for $name {
            type Output = f64;
            fn div(self, other: Self) -> f64 {
                self.0 / other.0
            }
        }

        impl Sum for $name {
            fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
                terms.fold(Self(0.0), Add::add)
            }
        }
    };
}

/// What all quantities share. The base units are MPa, mm, years and kN.
pub trait Quantity: Copy + PartialOrd + Default {
    fn from_base(value: f64) -> Self;
    fn base(self) -> f64;

    fn zero() -> Self {
        Self::default()
    }
    fn is_positive(self) -> bool {
        self.base() > 0.0
    }
    fn abs(self) -> Self {
        Self::from_base(self.base().abs())
    }
    fn max(self, other: Self) -> Self {
        if other > self { other } else { self }
    }
    fn min(self, other: Self) -> Self {
        if other < self { other } else { self }
    }
}

/// The lesser of two values, of which `None` is unlimited.
pub fn least<Q: Quantity>(one: Option<Q>, other: Option<Q>) -> Option<Q> {
    one.into_iter().chain(other).reduce(Q::min)
}

/// A ratio or a count.
impl Quantity for f64 {
    fn from_base(value: f64) -> Self {
        value
    }
    fn base(self) -> f64 {
        self
    }
}

quantity!(
    /// A stress or a stress range, in MPa.
    Stress
);
quantity!(
    /// A length, in mm.
    Length
);
quantity!(
    /// A span of time, in years of 365 days.
    Time
);
quantity!(
    /// A force, in kN.
    Force
);

impl Stress {
    pub const MPA_PER_KSI: f64 = 6.894_757_293_168_361;

    pub const fn from_mpa(value: f64) -> Self {
        Self(value)
    }
    pub const fn mpa(self) -> f64 {
        self.0
    }
    pub const fn from_ksi(value: f64) -> Self {
        Self(value * Self::MPA_PER_KSI)
    }
    pub const fn ksi(self) -> f64 {
        self.0 / Self::MPA_PER_KSI
    }
}

impl Length {
    pub const fn from_mm(value: f64) -> Self {
        Self(value)
    }
    pub const fn mm(self) -> f64 {
        self.0
    }
    pub const fn from_metres(value: f64) -> Self {
        Self(value * 1e3)
    }
    pub const fn metres(self) -> f64 {
        self.0 / 1e3
    }
}

impl Time {
    pub const SECONDS_PER_YEAR: f64 = 365.0 * 86_400.0;

    pub const fn from_years(value: f64) -> Self {
        Self(value)
    }
    pub const fn years(self) -> f64 {
        self.0
    }
    pub const fn seconds(self) -> f64 {
        self.0 * Self::SECONDS_PER_YEAR
    }
}

impl Force {
    pub const fn from_kn(value: f64) -> Self {
        Self(value)
    }
    pub const fn kn(self) -> f64 {
        self.0
    }
}

/// The least and the greatest value that a stress reaches.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize)]
pub struct Extremes {
    pub least: Stress,
    pub greatest: Stress,
}

impl Extremes {
    /// The extremes of some samples, or `None` if there are none.
    pub fn of(samples: impl IntoIterator<Item = Stress>) -> Option<Self> {
        samples.into_iter().map(|at| Self { least: at, greatest: at }).reduce(Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), greatest: self.greatest.max(other.greatest) }
    }

    pub fn scaled(self, factor: f64) -> Self {
        let (one, other) = (self.least * factor, self.greatest * factor);
        Self { least: one.min(other), greatest: one.max(other) }
    }

    pub fn shifted(self, by: Stress) -> Self {
        Self { least: self.least + by, greatest: self.greatest + by }
    }

    pub fn span(self) -> Stress {
        self.greatest - self.least
    }
}
