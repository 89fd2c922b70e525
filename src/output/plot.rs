//! Axes and series, reduced to the unit square that the templates draw.

use serde::Serialize;

use super::numbers;
use crate::mechanics::outline::Point;

#[derive(Debug, Clone, Serialize)]
pub struct Axis {
    #[serde(skip)]
    ends: (f64, f64),
    #[serde(skip)]
    logarithmic: bool,
    /// Each tick's place from 0 to 1, and its label.
    ticks: Vec<(f64, String)>,
}

fn span_of(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    values
        .into_iter()
        .filter(|value| value.is_finite())
        .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), at| (low.min(at), high.max(at)))
}

impl Axis {
    /// From one round number to another, around zero and all the values.
    pub fn linear(values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = span_of(values.into_iter().chain([0.0]));
        let high = if high - low > 1e-12 { high } else { low + 1.0 };
        let rough = (high - low) / 5.0;
        let decade = libm::exp10(libm::log10(rough).floor());
        let step = decade
            * [1.0, 2.0, 5.0].into_iter().find(|multiple| multiple * decade >= rough * 0.999).unwrap_or(10.0);
        let (first, last) = ((low / step + 1e-6).floor() as i64, (high / step - 1e-6).ceil() as i64);
        Self::with_ticks(
            (first as f64 * step, last as f64 * step),
            false,
            (first..=last).map(|index| index as f64 * step),
            numbers::short,
        )
    }

    /// Whole decades around the positive values; over a short span, 1, 2 and 5 times a decade.
    pub fn logarithmic(values: impl IntoIterator<Item = f64>) -> Self {
        let (low, high) = span_of(values.into_iter().filter(|&value| value > 0.0).map(libm::log10));
        let (low, high) = if low <= high { (low + 1e-9, (high - 1e-9).max(low + 0.5)) } else { (0.1, 0.9) };
        let multiples: &[f64] = if high - low <= 1.7 { &[1.0, 2.0, 5.0] } else { &[1.0] };
        let stride = ((high - low) / 6.0).ceil() as usize;
        let decades = (low.floor() as i32..=high.ceil() as i32 + stride as i32).step_by(stride);
        let mut ticks: Vec<f64> = decades
            .flat_map(|exponent| {
                multiples.iter().map(move |multiple| multiple * libm::exp10(f64::from(exponent)))
            })
            .collect();
        ticks.truncate(ticks.partition_point(|&tick| libm::log10(tick) < high) + 1);
        ticks.drain(..ticks.partition_point(|&tick| libm::log10(tick) <= low).saturating_sub(1));
        let ends = (libm::log10(ticks[0]), libm::log10(ticks[ticks.len() - 1]));
        let label = |value: f64| {
            if ends.0 >= -2.0 && ends.1 <= 4.0 {
                numbers::short(value)
            } else {
                numbers::typeset(&format!("{value:.0e}"))
            }
        };
        Self::with_ticks(ends, true, ticks.into_iter(), label)
    }

    fn with_ticks(
        ends: (f64, f64),
        logarithmic: bool,
        values: impl Iterator<Item = f64>,
        label: impl Fn(f64) -> String,
    ) -> Self {
        let axis = Self { ends, logarithmic, ticks: Vec::new() };
        let ticks = values.map(|value| (axis.place(value), label(value))).collect();
        Self { ticks, ..axis }
    }

    pub fn low(&self) -> f64 {
        if self.logarithmic { libm::exp10(self.ends.0) } else { self.ends.0 }
    }

    pub fn high(&self) -> f64 {
        if self.logarithmic { libm::exp10(self.ends.1) } else { self.ends.1 }
    }

    /// A value's place from 0 to 1, to as many figures as a page can show.
    pub fn place(&self, value: f64) -> f64 {
        let scaled = if self.logarithmic { libm::log10(value.max(f64::MIN_POSITIVE)) } else { value };
        (((scaled - self.ends.0) / (self.ends.1 - self.ends.0)).clamp(0.0, 1.0) * 2000.0).round() / 2000.0
            + 0.0
    }
}

#[derive(Debug, Serialize)]
pub struct Series {
    /// One of the styles of `plots.typ`.
    style: &'static str,
    /// x, y, x, y, …
    points: Vec<f64>,
}

#[derive(Debug, Serialize)]
pub struct Plot {
    pub x: Axis,
    pub y: Axis,
    series: Vec<Series>,
}

/// Line styles that stay apart in black and white.
pub const LINES: [&str; 4] = ["solid", "dashed", "dotted", "dash-dotted"];

impl Plot {
    pub fn new(x: Axis, y: Axis) -> Self {
        Self { x, y, series: Vec::new() }
    }

    /// Lines on linear axes that fit them, one style each, over a line at zero.
    pub fn of_lines(lines: &[Vec<Point>]) -> Self {
        let all = || lines.iter().flatten();
        let mut plot =
            Self::new(Axis::linear(all().map(|point| point.0)), Axis::linear(all().map(|point| point.1)));
        plot.add_level("zero", 0.0, plot.x.low());
        LINES.into_iter().zip(lines).for_each(|(style, line)| plot.add(style, line.iter().copied()));
        plot
    }

    pub fn add(&mut self, style: &'static str, points: impl IntoIterator<Item = Point>) {
        let mut placed: Vec<[f64; 2]> =
            points.into_iter().map(|(x, y)| [self.x.place(x), self.y.place(y)]).collect();
        placed.dedup();
        if !["dots", "rings"].contains(&style) {
            placed = without_needless_points(&placed);
        }
        if !placed.is_empty() {
            self.series.push(Series { style, points: placed.concat() });
        }
    }

    /// A horizontal line from `from` to the right edge.
    pub fn add_level(&mut self, style: &'static str, y: f64, from: f64) {
        self.add(style, [(from, y), (self.x.high(), y)]);
    }
}

/// Douglas and Peucker's thinning, to a thousandth of the plot.
fn without_needless_points(points: &[[f64; 2]]) -> Vec<[f64; 2]> {
    let [first, inner @ .., last] = points else { return points.to_vec() };
    let [across, up] = [0, 1].map(|axis| last[axis] - first[axis]);
    let squared_distance = |[x, y]: [f64; 2]| {
        let (x, y) = (x - first[0], y - first[1]);
        let along = ((x * across + y * up) / (across * across + up * up).max(1e-12)).clamp(0.0, 1.0);
        (x - along * across) * (x - along * across) + (y - along * up) * (y - along * up)
    };
    let farthest = (1..).zip(inner.iter().copied().map(squared_distance)).max_by(|a, b| a.1.total_cmp(&b.1));
    let Some((at, _)) = farthest.filter(|(_, squared)| *squared > 1e-6) else { return vec![*first, *last] };
    let mut kept = without_needless_points(&points[..=at]);
    kept.pop();
    kept.extend(without_needless_points(&points[at..]));
    kept
}
