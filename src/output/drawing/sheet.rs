//! What a drawing is made of. Lengths are mm on paper, from its top left.

use std::collections::HashMap;

use serde::Serialize;

use crate::base::figures::declared;
use crate::base::quantity::Length;

#[derive(Serialize)]
pub struct Drawing {
    /// `plan`, `elevation` or `cross_section`.
    pub view: &'static str,
    /// The girders that it shows, where that is not all.
    pub girders: String,
    width: f64,
    height: f64,
    strokes: Vec<Stroke>,
    labels: Vec<Label>,
    pub marks: Vec<Mark>,
}

#[derive(Serialize)]
struct Stroke {
    /// `heavy`, `plain`, `thin`, `dashed`, or filled: `lane`, `web`, `steel`, `slab` or `support`.
    style: &'static str,
    /// x, y, x, y, …
    points: Vec<f64>,
}

#[derive(Serialize)]
struct Label {
    x: f64,
    y: f64,
    /// `center`, or `right` for one that ends there.
    align: &'static str,
    text: String,
}

#[derive(Clone, Copy, Serialize)]
pub struct Mark {
    pub x: f64,
    pub y: f64,
    /// Its place among all joints.
    pub joint: usize,
}

fn rounded(mm: f64) -> f64 {
    (mm * 20.0).round() / 20.0 + 0.0
}

impl Drawing {
    pub(super) fn new(view: &'static str, width: f64, height: f64) -> Self {
        let (girders, strokes, labels, marks) = Default::default();
        Self { view, girders, width, height: rounded(height), strokes, labels, marks }
    }

    pub(super) fn stroke(&mut self, style: &'static str, points: &[[f64; 2]]) {
        self.strokes.push(Stroke { style, points: points.iter().flatten().copied().map(rounded).collect() });
    }

    pub(super) fn rectangle(
        &mut self,
        style: &'static str,
        [left, right]: [f64; 2],
        [top, bottom]: [f64; 2],
    ) {
        self.stroke(style, &[[left, top], [right, top], [right, bottom], [left, bottom], [left, top]]);
    }

    /// It is left out where it needs more than its `room`.
    pub(super) fn label(&mut self, [x, y]: [f64; 2], text: &str, room: f64) {
        if 1.15 * unicode_width::UnicodeWidthStr::width(text) as f64 <= room {
            self.labels.push(Label { x: rounded(x), y: rounded(y), align: "center", text: text.into() });
        }
    }

    pub(super) fn label_before(&mut self, [x, y]: [f64; 2], text: &str) {
        self.labels.push(Label {
            x: rounded(x),
            y: rounded(y),
            align: "right",
            text: text.chars().take(8).collect(),
        });
    }

    /// A line with a tick at each stop, and over it each distance in m.
    pub(super) fn dimensions(&mut self, stops: &[Length], x: impl Fn(Length) -> f64, y: f64) {
        let ticks: Vec<[f64; 2]> =
            stops.iter().flat_map(|&at| [0.0, -0.8, 0.8, 0.0].map(|down| [x(at), y + down])).collect();
        self.stroke("thin", &ticks);
        for pair in stops.windows(2) {
            let (from, to) = (x(pair[0]), x(pair[1]));
            self.label([0.5 * (from + to), y - 1.5], &declared((pair[1] - pair[0]).metres()), to - from);
        }
    }

    pub(super) fn mark(&mut self, [x, y]: [f64; 2], joint: usize) {
        self.marks.push(Mark { x: rounded(x), y: rounded(y), joint });
    }

    /// Of the marks that would cover each other it keeps the worst, and it puts the worst last, to lie on top.
    pub fn thin_marks(&mut self, load_ratio: impl Fn(usize) -> f64) {
        self.marks.sort_by(|a, b| load_ratio(a.joint).total_cmp(&load_ratio(b.joint)));
        let cell = |mark: &Mark| [mark.x, mark.y].map(|mm| (mm / 0.8) as i64);
        let on_top: HashMap<[i64; 2], usize> =
            self.marks.iter().map(|mark| (cell(mark), mark.joint)).collect();
        self.marks.retain(|mark| on_top[&cell(mark)] == mark.joint);
    }
}
