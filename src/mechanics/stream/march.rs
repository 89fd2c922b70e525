//! Carries the stress of a block of joints through a window's events, and finds its peaks exactly.
//!
//! Between two events the stress is one polynomial in time. An event changes its terms by the step of the line at
//! that point, so it costs the same however many axles are on the bridge.

use super::events::Window;
use super::lines::{Block, Row, Terms, WIDTH};
use crate::mechanics::influence::Cubic;
use crate::mechanics::rainflow::Tally;

/// One joint's history, as far as it has come.
#[derive(Debug, Clone, Default)]
pub struct Watch {
    pub tally: Tally,
    /// The least and the greatest stress, each with its time.
    pub extremes: [(f64, f64); 2],
}

impl Watch {
    #[inline]
    fn see(&mut self, value: f64, noise: f64, time: f64) {
        let value = if value.abs() < noise { 0.0 } else { value };
        self.tally.push(value);
        self.note(value, time);
    }

    #[inline]
    pub fn note(&mut self, value: f64, time: f64) {
        if value < self.extremes[0].0 {
            self.extremes[0] = (value, time);
        } else if value > self.extremes[1].0 {
            self.extremes[1] = (value, time);
        }
    }
}

/// With the widest vector instructions that the processor has. They round as the plain ones do.
pub fn march(block: &Block, window: &Window, watches: &mut [Watch]) {
    pulp::Arch::new().dispatch(March { block, window, watches });
}

struct March<'a> {
    block: &'a Block,
    window: &'a Window,
    watches: &'a mut [Watch],
}

impl pulp::WithSimd for March<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: pulp::Simd>(self, _: S) {
        let Self { block, window, watches } = self;
        if block.is_curved {
            through::<true>(block, window, watches)
        } else {
            through::<false>(block, window, watches)
        }
    }
}

/// The joints whose bit is set have come to a peak or a valley.
#[inline(never)]
fn see_turns(bits: u64, values: &Row, block: &Block, time: f64, watches: &mut [Watch]) {
    each_joint(bits, |joint| {
        watches
            .get_mut(joint)
            .into_iter()
            .for_each(|watch| watch.see(values[joint], block.noise[joint], time))
    });
}

/// The joints whose bit is set may peak within so many seconds from now.
#[inline(never)]
fn see_between(bits: u64, terms: &Terms, block: &Block, [now, seconds]: [f64; 2], watches: &mut [Watch]) {
    each_joint(bits, |joint| {
        let (shape, Some(watch)) = (Cubic(terms.each_ref().map(|row| row[joint])), watches.get_mut(joint))
        else {
            return;
        };
        for at in shape.stationary_points(seconds).chain([seconds]) {
            watch.see(shape.at(at), block.noise[joint], now + at);
        }
    });
}

#[inline(never)]
fn see_all(values: &Row, block: &Block, time: f64, watches: &mut [Watch]) {
    for ((watch, &value), &noise) in watches.iter_mut().zip(values).zip(&block.noise) {
        watch.see(value, noise, time);
    }
}

/// The terms of the stress in time, from the axles that are on the lines when the window opens.
fn at_opening(block: &Block, window: &Window) -> Terms {
    let mut terms = [[0.0; WIDTH]; 4];
    for axle in &window.present {
        for joint in 0..WIDTH {
            let (shape, mut factor) =
                (Cubic(block.shapes[axle.point].map(|row| row[joint])).shifted(axle.beyond), axle.load);
            for (row, term) in terms.iter_mut().zip(shape.0) {
                row[joint] += factor * term;
                factor *= axle.speed;
            }
        }
    }
    terms
}

#[inline(always)]
fn plus(row: Row, factor: f64, other: &Row) -> Row {
    std::array::from_fn(|joint| row[joint] + factor * other[joint])
}

/// Whether any joint's sign differs between two rows.
#[inline(always)]
fn any_turns(before: &Row, after: &Row) -> bool {
    (0..WIDTH).fold(0, |signs, joint| signs | (before[joint].to_bits() ^ after[joint].to_bits())) >> 63 != 0
}

/// A bit for each joint whose sign differs.
#[inline(always)]
fn turning(before: &Row, after: &Row) -> u64 {
    (0..WIDTH)
        .fold(0, |bits, joint| bits | ((before[joint].to_bits() ^ after[joint].to_bits()) >> 63) << joint)
}

/// Calls `visit` for each bit that is set.
#[inline(always)]
fn each_joint(mut bits: u64, mut visit: impl FnMut(usize)) {
    while bits != 0 {
        visit(bits.trailing_zeros() as usize % WIDTH);
        bits &= bits - 1;
    }
}

#[inline(always)]
fn through<const CURVED: bool>(block: &Block, window: &Window, watches: &mut [Watch]) {
    let [mut value, mut slope, mut second, mut third] = at_opening(block, window);
    // While axles jump at one instant, the values between their jumps are never reached.
    let (mut now, mut is_jumping) = (window.start, true);
    for event in &window.events {
        let time = event.after;
        if is_jumping && time > 0.0 {
            see_all(&{ value }, block, now, watches);
            is_jumping = false;
        }
        if CURVED {
            let bend = plus(second, 3.0 * time, &third);
            let later = plus(plus(slope, time, &second), time, &bend);
            if (any_turns(&slope, &later) | any_turns(&second, &bend)) && time > 0.0 {
                let bits = turning(&slope, &later) | turning(&second, &bend);
                see_between(bits, &[value, slope, second, third], block, [now, time], watches);
            }
            value = plus(value, time, &plus(slope, time, &plus(second, time, &third)));
            (slope, second) = (later, bend);
        } else {
            value = plus(value, time, &slope);
        }
        now += time;

        let (step, rate) = (&block.steps[event.point as usize], event.load * event.speed);
        if block.jumps[event.point as usize] {
            if !std::mem::replace(&mut is_jumping, true) {
                see_all(&{ value }, block, now, watches);
            }
            value = plus(value, event.load, &step[0]);
        }
        let before = slope;
        slope = plus(slope, rate, &step[1]);
        if CURVED {
            second = plus(second, rate * event.speed, &step[2]);
            third = plus(third, rate * event.speed * event.speed, &step[3]);
        }
        if any_turns(&before, &slope) && !is_jumping {
            see_turns(turning(&before, &slope), &{ value }, block, now, watches);
        }
        if event.empties {
            [value, slope, second, third] = [[0.0; WIDTH]; 4];
            is_jumping = true;
        }
    }
    see_all(&{ value }, block, now, watches);
}
