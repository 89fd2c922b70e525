//! The life of a crack (JSSC A.2, A.4, A.7), and the questions that run it backwards.

use serde::Serialize;

use super::law::{INTENSITY_LIMIT, Law, YearlyGrowth};
use super::shapes::{Crack, Plate, Size, Tip};
use super::stepper::{State, Stepper};
use crate::base::numeric::{Trial, bisect_guided, exceeds};
use crate::base::quantity::{Length, Quantity, Stress, Time};
use crate::fatigue::calendar::Calendar;

/// A crack breaks through when it has taken this share of its room, just short of the pole of F_t.
const BREAK_THROUGH: f64 = 0.95;

/// Why the analysis stopped.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum End {
    FinalSize,
    BreakThrough,
    /// The crack has crossed the whole width.
    Severed,
    Toughness,
    NetSectionYield,
    /// ΔK has reached the limit of the law.
    IntensityLimit,
    NoGrowth,
    /// It grew, and then came to rest.
    Arrested,
    /// It grows under a maximum load unit, which has no frequency, so no life can be given.
    Unknown,
}

/// The conditions of A.4 that end a crack's life.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Limits {
    /// Without it, the life ends at break-through.
    pub final_size: Option<Length>,
    /// K_c, in MPa√m.
    pub toughness: Option<f64>,
    pub yield_stress: Option<Stress>,
    /// The greatest tensile stress, for the last two.
    pub peak_stress: Stress,
    /// The range of a maximum load unit, which grows no crack but may take ΔK past the law's limit.
    pub rare_range: Stress,
}

#[derive(Debug, Clone, Copy)]
pub struct Station {
    pub time: Time,
    pub cycles: f64,
    pub crack: Crack,
    pub period: usize,
}

#[derive(Debug, Clone)]
pub struct Course {
    pub end: End,
    /// `None` is unlimited.
    pub life: Option<Time>,
    /// From the initial crack to the last.
    pub stations: Vec<Station>,
}

/// A plate under its loads, ready for any initial crack.
#[derive(Debug, Clone)]
pub struct Growth<'a> {
    pub plate: &'a Plate,
    pub calendar: Calendar,
    /// One for each period.
    pub yearly: Vec<YearlyGrowth>,
    pub limits: Limits,
    pub fixed_aspect: bool,
}

impl Growth<'_> {
    /// The tips whose growth is computed, each with its K per MPa.
    fn driving_tips(&self, crack: Crack) -> impl Iterator<Item = (Tip, f64)> {
        let tips = crack.tips(self.plate).filter(|tip| !self.fixed_aspect || tip.moves.a > 0.0);
        tips.map(move |tip| (tip, tip.factors.intensity(crack.size.a)))
    }

    fn greatest_intensity(&self, crack: Crack) -> f64 {
        crack.tips(self.plate).map(|tip| tip.factors.intensity(crack.size.a)).fold(0.0, f64::max)
    }

    /// The constant range above which this crack starts to grow (Yamada Eq. 9).
    pub fn threshold_range(&self, crack: Crack) -> Stress {
        self.yearly[0]
            .threshold_range(self.driving_tips(crack).map(|(_, intensity)| intensity).fold(0.0, f64::max))
    }

    fn velocity(&self, crack: Crack, yearly: &YearlyGrowth) -> Size {
        let advance =
            |sum: Size, (tip, intensity): (Tip, f64)| sum.plus(yearly.advance(intensity), tip.moves);
        let mut velocity = self.driving_tips(crack).fold(Size::default(), advance);
        if self.fixed_aspect && !crack.spans(self.plate) {
            velocity.b = velocity.a * crack.size.b / crack.size.a;
        }
        velocity
    }

    /// The first condition that ends a crack's life, if any, and the greatest share that it has of any of them.
    fn end(&self, crack: Crack, yearly: &YearlyGrowth) -> (Option<End>, f64) {
        let Limits { final_size, toughness, yield_stress, peak_stress, rare_range } = self.limits;
        let (room, intensity) = (crack.room(self.plate), self.greatest_intensity(crack));
        let final_size = final_size.map_or(f64::INFINITY, Length::mm);
        let net_share = || {
            1.0 - crack.shape.area(crack.size, self.plate)
                / (self.plate.width.mm() * self.plate.thickness.mm())
        };
        // Each with what the crack has reached, and its limit.
        let conditions = [
            Some((End::FinalSize, crack.size.a, final_size)),
            (!exceeds(room, final_size)).then_some((End::BreakThrough, crack.size.a, BREAK_THROUGH * room)),
            toughness.map(|limit| (End::Toughness, intensity * peak_stress.mpa(), limit)),
            yield_stress.map(|limit| (End::NetSectionYield, peak_stress.mpa(), limit.mpa() * net_share())),
            Some((
                End::IntensityLimit,
                intensity * yearly.largest_range().max(rare_range).mpa(),
                INTENSITY_LIMIT,
            )),
        ];
        let conditions = conditions.into_iter().flatten();
        let end = conditions.clone().find(|(_, reached, limit)| reached >= limit).map(|(end, ..)| end);
        (end, conditions.map(|(_, reached, limit)| reached / limit).fold(0.0, f64::max))
    }

    /// How much longer a life is than is required, as a guide for a search.
    pub fn margin(&self, life: Option<Time>, required: Time) -> f64 {
        // Under the cut-off law a life is too rough for that.
        let is_smooth = self.yearly.iter().all(|yearly| yearly.law() != Law::Cutoff);
        life.filter(|_| is_smooth).map_or(f64::NAN, |life| libm::log(life / required))
    }

    /// What a crack that breaks through goes on as, or why it does not.
    fn after_break_through(&self, crack: Crack) -> Result<Crack, End> {
        let room = crack.room(self.plate);
        let next = crack.shape.successor(crack.size, self.plate);
        let next =
            next.filter(|next| next.shape.is_elliptical() || !next.spans(self.plate)).ok_or(End::Severed)?;
        let allowed = self.limits.final_size.is_some_and(|last| exceeds(last.mm(), room.max(next.size.a)));
        let has_plate = next.room(self.plate).is_finite();
        if allowed && has_plate { Ok(next) } else { Err(End::BreakThrough) }
    }

    /// The course of a crack in more than a hundred steps, as A.7.3 asks.
    pub fn course(&self, initial: Crack) -> Course {
        let last = self.limits.final_size.map_or(f64::INFINITY, Length::mm).min(initial.room(self.plate));
        self.follow(initial, (libm::log(last / initial.size.a) / 110.0).clamp(1e-3, 0.05))
    }

    pub fn life(&self, initial: Crack) -> Option<Time> {
        self.follow(initial, 0.25).life
    }

    fn follow(&self, initial: Crack, longest_step: f64) -> Course {
        let mut stations = vec![Station { time: Time::zero(), cycles: 0.0, crack: initial, period: 0 }];
        let (mut start, mut earlier_cycles, mut ended) = (Time::zero(), 0.0, None);
        let life = self.calendar.life(|period, available| {
            let (span, yearly) = (self.calendar.0[period], &self.yearly[period]);
            let from = stations[stations.len() - 1].crack;
            let outcome = self.through_period(from, yearly, available, longest_step, |crack, exposure| {
                let (time, cycles) =
                    (start + span.elapsed(exposure), earlier_cycles + exposure * yearly.cycles());
                stations.push(Station { time, cycles, crack, period });
            });
            start += span.duration;
            earlier_cycles += available * yearly.cycles();
            ended = outcome.map(|(end, _)| end);
            outcome.map(|(_, exposure)| exposure)
        });
        stations.retain(|station| station.time.years().is_finite());
        let moved = stations[stations.len() - 1].crack.size != initial.size;
        Course { end: ended.unwrap_or(if moved { End::Arrested } else { End::NoGrowth }), life, stations }
    }

    /// Grows a crack until it ends, comes to rest, or the period's exposure is used up.
    fn through_period(
        &self,
        mut crack: Crack,
        yearly: &YearlyGrowth,
        available: f64,
        longest_step: f64,
        mut record: impl FnMut(Crack, f64),
    ) -> Option<(End, f64)> {
        let (mut exposure, mut step, mut travelled): (f64, f64, f64) = (0.0, longest_step, 0.0);
        record(crack, exposure);
        loop {
            match self.end(crack, yearly).0 {
                Some(End::BreakThrough) => match self.after_break_through(crack) {
                    Ok(next) => {
                        crack = next;
                        record(crack, exposure);
                        continue;
                    }
                    Err(end) => return Some((end, exposure)),
                },
                Some(end) => return Some((end, exposure)),
                None if exposure >= available => return None,
                None => {}
            }
            let shape = crack.shape;
            let stepper = Stepper { velocity: |size| self.velocity(Crack { shape, size }, yearly) };
            let from = State { size: crack.size, exposure };
            // Under the cut-off law a tip can hover on its threshold, where no step is smooth.
            let shortest =
                if yearly.law() == Law::Cutoff { (2e-4 * travelled).clamp(1e-7, 5e-4) } else { 1e-9 };
            let (mut to, taken) = stepper.controlled(from, step, shortest)?;
            let trial = |state: State| {
                let (end, share) = self.end(Crack { shape, size: state.size }, yearly);
                Trial {
                    holds: state.exposure < available && end.is_none(),
                    margin: 1.0 - share.max(state.exposure / available),
                }
            };
            if !trial(to).holds {
                const HALVINGS: u32 = 34;
                let at_rest = Trial { holds: false, margin: f64::NAN };
                let short = bisect_guided(0.0, taken, HALVINGS, |part| {
                    stepper.advance(from, part).map_or(at_rest, trial)
                });
                let just_past = stepper.advance(from, short + taken / (1u64 << (HALVINGS - 1)) as f64);
                to = just_past.filter(|&state| !trial(state).holds).unwrap_or(to);
            }
            (crack.size, exposure) = (to.size, to.exposure.min(available));
            travelled += taken;
            step = (2.0 * taken).min(longest_step);
            record(crack, exposure);
        }
    }

    /// The largest a, at this crack's proportions, that lasts `required`. `None` if not even 1 µm does.
    pub fn tolerable_size(
        &self,
        crack: Crack,
        required: Time,
        life_of: impl Fn(Crack) -> Option<Time>,
    ) -> Option<Length> {
        let lasts = |log_a: f64| {
            let size = crack.size.scaled_to(libm::exp(log_a));
            let life = life_of(Crack { size, ..crack });
            Trial {
                holds: life.is_none_or(|life| life > Time::zero() && life >= required),
                margin: self.margin(life, required),
            }
        };
        let largest = self.limits.final_size.map_or(f64::INFINITY, Length::mm).min(crack.room(self.plate));
        let (low, high) = (libm::log(1e-3), libm::log(largest));
        lasts(low).holds.then(|| Length::from_mm(libm::exp(bisect_guided(low, high, 18, lasts))))
    }
}

/// The constant range under which a crack lasts one year, given its growth under any constant range.
pub fn range_lasting_a_year<'a>(crack: Crack, under: impl Fn(Stress) -> Growth<'a>) -> Stress {
    let range = |log_range: f64| Stress::from_mpa(libm::exp(log_range));
    let lasts = |log_range| {
        let (growth, year) = (under(range(log_range)), Time::from_years(1.0));
        let life = growth.life(crack);
        Trial { holds: life.is_none_or(|life| life >= year), margin: growth.margin(life, year) }
    };
    range(bisect_guided(libm::log(0.1), libm::log(5000.0), 20, lasts))
}
