//! Runge-Kutta steps with error control for a growing crack.
//!
//! The independent variable is relative growth, ds = da/a + db/b, and time is integrated beside the size.
//! The cost therefore does not depend on the number of cycles.

use super::shapes::Size;

/// The relative error allowed in one step; a whole life comes out well within 0.1 %.
const TOLERANCE: f64 = 1e-6;

#[derive(Debug, Clone, Copy)]
pub struct State {
    pub size: Size,
    pub exposure: f64,
}

pub struct Stepper<F> {
    /// The change of size in a year.
    pub velocity: F,
}

impl<F: Fn(Size) -> Size> Stepper<F> {
    /// d(state)/ds, or `None` where the crack stands still.
    fn slope(&self, size: Size) -> Option<State> {
        let velocity = (self.velocity)(size);
        let speed = velocity.a / size.a + if size.b > 0.0 { velocity.b / size.b } else { 0.0 };
        let per_growth = 1.0 / speed;
        (speed > 0.0 && per_growth.is_finite())
            .then(|| State { size: Size::default().plus(per_growth, velocity), exposure: per_growth })
    }

    /// `first` is the slope at its start.
    fn runge_kutta(&self, from: State, first: State, step: f64) -> Option<State> {
        let second = self.slope(from.size.plus(0.5 * step, first.size))?;
        let third = self.slope(from.size.plus(0.5 * step, second.size))?;
        let fourth = self.slope(from.size.plus(step, third.size))?;
        let weighted = [(1.0, first), (2.0, second), (2.0, third), (1.0, fourth)];
        Some(weighted.into_iter().fold(from, |sum, (weight, slope)| State {
            size: sum.size.plus(step * weight / 6.0, slope.size),
            exposure: sum.exposure + step * weight / 6.0 * slope.exposure,
        }))
    }

    pub fn advance(&self, from: State, step: f64) -> Option<State> {
        self.in_two_halves(from, self.slope(from.size)?, step)
    }

    fn in_two_halves(&self, from: State, first: State, step: f64) -> Option<State> {
        let middle = self.runge_kutta(from, first, 0.5 * step)?;
        self.runge_kutta(middle, self.slope(middle.size)?, 0.5 * step)
    }

    /// A step of at most `longest` that meets the tolerance or is as short as `shortest`, and its length.
    /// `None` if the crack comes to rest.
    pub fn controlled(&self, from: State, longest: f64, shortest: f64) -> Option<(State, f64)> {
        let (first, mut step) = (self.slope(from.size)?, longest);
        while step > 1e-10 {
            if let (Some(fine), Some(coarse)) =
                (self.in_two_halves(from, first, step), self.runge_kutta(from, first, step))
            {
                let difference =
                    |fine: f64, coarse: f64| if fine > 0.0 { (1.0 - coarse / fine).abs() } else { 0.0 };
                let error = difference(fine.size.a, coarse.size.a)
                    + difference(fine.size.b, coarse.size.b)
                    + difference(fine.exposure, coarse.exposure);
                if error <= TOLERANCE || step <= shortest {
                    return Some((fine, step));
                }
            }
            step *= 0.5;
        }
        None
    }
}
