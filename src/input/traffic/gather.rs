//! Vehicles as they are read: each is checked, and then all are put in order of time.

use serde::Serialize;

use super::request::Request;
use crate::base::diagnostic::Fault;
use crate::base::figures::short;
use crate::base::limits;
use crate::base::quantity::{Force, Length};
use crate::input::table::clock::{DAY, Epoch};
use crate::input::table::stamp::date_text;
use crate::input::text::plain;
use crate::mechanics::fleet::{Fleet, Passing};
use crate::mechanics::vehicle::Axle;

/// In mm/s: from 1 to 450 km/h.
const SPEEDS: std::ops::RangeInclusive<f64> = 1e3 / 3.6 - 1e-9..=125e3;
/// In mm.
const SPACINGS: std::ops::RangeInclusive<f64> = 200.0..=50e3;
/// Without a column of classes, vehicles are classed by their axles, and all with this many or more are one class.
const MOST_AXLES_CLASSED: usize = 9;

/// The Julian day of 1 January 2020, from which dated times are counted.
pub const RECENT_DAY: f64 = 2_458_850.0;

/// Why a row cannot be a vehicle.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Impossible {
    Unreadable,
    Time,
    Speed,
    Lane,
    Axle,
    Spacing,
    Overlap,
}

/// The rows that were left out for one reason.
#[derive(Debug, Clone, Serialize)]
pub struct Skipped {
    pub reason: Impossible,
    pub count: usize,
    /// The file and line of the first.
    pub first: String,
}

/// One row, in seconds, mm/s, kN and mm. A value that is missing is NaN.
#[derive(Default)]
pub struct Row {
    pub time: f64,
    pub speed: f64,
    pub lane: String,
    pub class: String,
    pub loads: Vec<f64>,
    pub spacings: Vec<f64>,
}

#[derive(Debug, Default)]
pub struct Vehicles {
    pub fleet: Fleet,
    /// One empty name where the record has no lanes.
    pub lanes: Vec<String>,
    /// As the file names them, or else the numbers of axles.
    pub classes: Vec<String>,
    pub has_own_classes: bool,
    /// What the times count from, and the time of the first vehicle, from which the fleet's are counted.
    pub epoch: Option<(Epoch, f64)>,
    pub files: Vec<String>,
    pub skipped: Vec<Skipped>,
    /// Rows that hold an axle or a spacing after the end of their vehicle, and the first of them.
    pub cut_short: Option<(usize, String)>,
}

impl Vehicles {
    /// A time of the fleet as its file would show it. Without times, the file and line of that vehicle.
    pub fn moment(&self, time: f64) -> String {
        let Some((epoch, start)) = self.epoch else {
            return self.place(self.fleet.passings[time as usize].origin);
        };
        let tenths = (10.0 * (start + time)).round();
        let (day, of_day) = (tenths.div_euclid(10.0 * DAY), tenths.rem_euclid(10.0 * DAY) as u32);
        let clock = format!(
            "{:02}:{:02}:{:02}.{}",
            of_day / 36_000,
            of_day / 600 % 60,
            of_day / 10 % 60,
            of_day % 10
        );
        match epoch {
            Epoch::Start => format!("{} s", tenths / 10.0),
            Epoch::Midnight => format!("{clock} (+{day} d)"),
            Epoch::Calendar => format!("{} {clock}", date_text(RECENT_DAY + day).unwrap_or_default()),
        }
    }

    pub fn place(&self, (file, line): (u32, u32)) -> String {
        format!("{}:{line}", self.files[file as usize])
    }
}

pub struct Gatherer<'a> {
    request: &'a Request,
    /// What messages call each file.
    labels: Vec<String>,
    pub epoch: Option<Epoch>,
    pub found: Vehicles,
}

fn index_of(names: &mut Vec<String>, name: &str, what: &str) -> Result<u8, Fault> {
    if let Some(index) = names.iter().position(|known| known == name) {
        return Ok(index as u8);
    }
    if names.len() == limits::RECORDED_NAMES {
        let cause = format!("the record has more {what} than the limit of {}", limits::RECORDED_NAMES);
        return Err(Fault::new(cause, "check that the right column is named"));
    }
    names.push(name.to_owned());
    Ok(names.len() as u8 - 1)
}

impl<'a> Gatherer<'a> {
    pub fn new(request: &'a Request, labels: Vec<String>, is_timed: bool, has_own_classes: bool) -> Self {
        let files = request.files.iter().map(ToString::to_string).collect();
        let found = Vehicles {
            fleet: Fleet { is_timed, ..Fleet::default() },
            has_own_classes,
            files,
            ..Vehicles::default()
        };
        Self { request, labels, epoch: None, found }
    }

    /// An error, or a row that is skipped on request.
    pub fn refuse(&mut self, origin: (u32, u32), reason: Impossible, cause: String) -> Result<(), Fault> {
        if !self.request.skips_impossible {
            let mend = match reason {
                Impossible::Axle => "check the unit, or raise `heaviest_axle`",
                Impossible::Speed | Impossible::Spacing => "check the column and its unit",
                Impossible::Overlap => {
                    "check that no file is there twice, and that times are fine enough and lanes differ by direction"
                }
                _ => "mend the row",
            };
            let hint =
                format!("{mend}; `impossible = skip` leaves such rows out, and counts them in the report");
            return Err(Fault::new(
                format!("{}:{}: {cause}", self.labels[origin.0 as usize], origin.1),
                hint,
            ));
        }
        match self.found.skipped.iter_mut().find(|own| own.reason == reason) {
            Some(own) => own.count += 1,
            None => self.found.skipped.push(Skipped { reason, count: 1, first: self.found.place(origin) }),
        }
        Ok(())
    }

    fn fault_of(&self, row: &Row) -> Option<(Impossible, String)> {
        let (is_timed, heaviest) = (self.found.fleet.is_timed, self.request.heaviest_axle.kn());
        let amount = |what: &str, value: f64, unit: &str| {
            if value.is_nan() {
                format!("{what} is missing")
            } else {
                format!("{what} is {} {unit}", short(value))
            }
        };
        let spacing = |index: usize| row.spacings.get(index).copied().unwrap_or(f64::NAN);
        if is_timed && !(-1e13..1e13).contains(&row.time) {
            Some((Impossible::Time, "the vehicle has no time".into()))
        } else if is_timed && !SPEEDS.contains(&row.speed) {
            Some((Impossible::Speed, amount("the speed", row.speed * 3.6e-3, "km/h")))
        } else if row.loads.is_empty() || row.loads.len() > limits::AXLES {
            Some((Impossible::Axle, format!("the vehicle has {} axles", row.loads.len())))
        } else if let Some(index) = row.loads.iter().position(|load| !(0.0..=heaviest).contains(load)) {
            Some((Impossible::Axle, amount(&format!("axle {}", index + 1), row.loads[index], "kN")))
        } else {
            let index = (0..row.loads.len() - 1).find(|&index| !SPACINGS.contains(&spacing(index)))?;
            Some((Impossible::Spacing, amount(&format!("spacing {}", index + 1), spacing(index) / 1e3, "m")))
        }
    }

    pub fn take(&mut self, origin: (u32, u32), row: &Row) -> Result<(), Fault> {
        if let Some((reason, cause)) = self.fault_of(row) {
            return self.refuse(origin, reason, cause);
        }
        let Vehicles { fleet, lanes, classes, has_own_classes, .. } = &mut self.found;
        if fleet.axles.len() + row.loads.len() > limits::RECORDED_AXLES {
            return Err(Fault::new(
                format!("the record has more axles than the limit of {}", limits::RECORDED_AXLES),
                "take a shorter time",
            ));
        }
        let class = if *has_own_classes {
            index_of(classes, &row.class, "classes")?
        } else {
            row.loads.len().min(MOST_AXLES_CLASSED) as u8 - 1
        };
        // A vehicle that crosses alone may do so at any speed.
        let (time, speed) =
            if fleet.is_timed { (row.time, row.speed) } else { (fleet.passings.len() as f64, 2e4) };
        let (axle_count, first_axle) = (row.loads.len() as u16, fleet.axles.len() as u32);
        fleet.passings.push(Passing {
            time,
            speed,
            lane: index_of(lanes, &plain(&row.lane), "lanes")?,
            class,
            axle_count,
            first_axle,
            origin,
        });
        let mut behind = 0.0;
        for (index, &load) in row.loads.iter().enumerate() {
            fleet.axles.push(Axle { load: Force::from_kn(load), behind: Length::from_mm(behind) });
            behind += row.spacings.get(index).copied().unwrap_or(0.0);
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Vehicles, Fault> {
        if self.found.fleet.is_timed {
            self.put_in_order()?;
        }
        let mut found = self.found;
        if found.fleet.passings.is_empty() {
            return Err(Fault::new(
                format!("{} holds no vehicle that can be counted", self.labels[0]),
                "check the file, its columns and their units",
            ));
        }
        if !found.has_own_classes {
            found.classes = (1..=MOST_AXLES_CLASSED)
                .map(|axles| format!("{axles}{}", if axles == MOST_AXLES_CLASSED { "+" } else { "" }))
                .collect();
        }
        found.fleet.classes = found.classes.len();
        found.skipped.sort_by_key(|own| own.reason);
        Ok(found)
    }

    /// A clock without a date starts again at midnight, which can be told only from rows that are in order of time.
    fn count_days(&self, passings: &mut [Passing]) -> Result<(), Fault> {
        let (mut days, mut last, mut leaps_ahead) = (0.0, None, false);
        let mut in_lane = vec![(f64::INFINITY, f64::NEG_INFINITY); self.found.lanes.len()];
        for passing in passings {
            let step = last.replace(passing.time).map_or(0.0, |before| passing.time - before);
            days += f64::from(step < -DAY / 2.0);
            leaps_ahead |= step > DAY / 2.0;
            passing.time += days * DAY;
            let (first, last) = &mut in_lane[usize::from(passing.lane)];
            (*first, *last) = (first.min(passing.time), last.max(passing.time));
        }
        let one_follows_another = in_lane
            .iter()
            .any(|one| in_lane.iter().any(|other| one.0 > other.1 && one.1 > one.0 && other.1 > other.0));
        if leaps_ahead || (days > 0.0 && one_follows_another) {
            let cause = format!(
                "{} has times of day without dates, and its rows do not show on which day each is",
                self.labels[0]
            );
            return Err(Fault::new(
                cause,
                "add the dates, or put all the rows in order of time, whatever their lane",
            ));
        }
        Ok(())
    }

    fn put_in_order(&mut self) -> Result<(), Fault> {
        let mut passings = std::mem::take(&mut self.found.fleet.passings);
        if self.epoch == Some(Epoch::Midnight) {
            self.count_days(&mut passings)?;
        }
        passings.sort_unstable_by(|a, b| a.time.total_cmp(&b.time).then(a.first_axle.cmp(&b.first_axle)));
        let start = passings.first().map_or(0.0, |first| first.time);
        self.found.epoch = Some((self.epoch.unwrap_or(Epoch::Start), start));

        // In each lane: when the last vehicle's last axle entered, and where that vehicle stands.
        let (mut ahead, mut kept) = (vec![(f64::NEG_INFINITY, (0, 0)); self.found.lanes.len()], 0);
        for index in 0..passings.len() {
            let passing = Passing { time: passings[index].time - start, ..passings[index] };
            let (clears, other) = ahead[usize::from(passing.lane)];
            if passing.time <= clears {
                let cause = format!(
                    "two vehicles are in one place: this one comes before that of {} has passed",
                    self.found.place(other)
                );
                self.refuse(passing.origin, Impossible::Overlap, cause)?;
                continue;
            }
            ahead[usize::from(passing.lane)] =
                (passing.time + self.found.fleet.length_of(&passing).mm() / passing.speed, passing.origin);
            (passings[kept], kept) = (passing, kept + 1);
        }
        passings.truncate(kept);
        self.found.fleet.passings = passings;
        Ok(())
    }
}
