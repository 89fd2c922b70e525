//! The influence lines of several joints, side by side over one set of positions.

use crate::mechanics::influence::{Cubic, InfluenceLine};

/// So many joints are carried along together, which the compiler turns into vector instructions.
pub const WIDTH: usize = 8;
/// Points closer than this, in mm, are one.
const SAME_POINT: f64 = 1e-6;

/// One value for each joint.
pub type Row = [f64; WIDTH];
/// The four terms of a cubic for each joint.
pub type Terms = [Row; 4];

/// A joint's line in each lane, in MPa/kN, as the lane's vehicles meet it on their way towards +x.
pub type JointLines = Vec<Option<InfluenceLine>>;

/// The positions at which any of some joints' lines has a point.
#[derive(Debug, PartialEq)]
pub struct Points {
    /// Those of each lane in turn.
    pub positions: Vec<f64>,
    pub of_lane: Vec<std::ops::Range<usize>>,
}

impl Points {
    pub fn of(joints: &[&JointLines]) -> Self {
        let (mut positions, mut of_lane) = (Vec::new(), Vec::new());
        for lane in 0..joints[0].len() {
            let lines = joints.iter().filter_map(|lines| lines[lane].as_ref());
            let mut own: Vec<f64> = lines.flat_map(InfluenceLine::pieces).map(|piece| piece.start).collect();
            own.sort_by(f64::total_cmp);
            own.dedup_by(|a, b| *a - *b < SAME_POINT);
            of_lane.push(positions.len()..positions.len() + own.len());
            positions.extend(own);
        }
        Self { positions, of_lane }
    }
}

/// Up to [`WIDTH`] joints.
pub struct Block {
    /// Each line from each point on.
    pub shapes: Vec<Terms>,
    /// What a load's effect changes by as it passes each point.
    pub steps: Vec<Terms>,
    /// Whether any line jumps at each point.
    pub jumps: Vec<bool>,
    pub is_curved: bool,
    /// A stress under this is round-off.
    pub noise: Row,
}

impl Block {
    pub fn new(joints: &[&JointLines], points: &Points) -> Self {
        let (empty, count) = (vec![[[0.0; WIDTH]; 4]; points.positions.len()], points.positions.len());
        let mut block = Self {
            shapes: empty.clone(),
            steps: empty,
            jumps: vec![false; count],
            is_curved: false,
            noise: [0.0; WIDTH],
        };
        for (joint, lines) in joints.iter().enumerate() {
            for (line, range) in lines.iter().zip(&points.of_lane) {
                line.iter().for_each(|line| block.add(joint, line, range.clone(), &points.positions));
            }
        }
        block
    }

    fn add(&mut self, joint: usize, line: &InfluenceLine, points: std::ops::Range<usize>, positions: &[f64]) {
        let (size, mut before) = (line.greatest_point(), (Cubic::default(), 0.0));
        self.is_curved |= !line.is_straight_between_points();
        // A ten-millionth of the effect of 1 kN.
        self.noise[joint] = self.noise[joint].max(1e-7 * size);
        for point in points {
            let at = positions[point];
            let passed = line.pieces().partition_point(|piece| piece.start < at + SAME_POINT);
            let piece = passed.checked_sub(1).map(|index| line.pieces()[index]);
            let shape = piece.map_or(Cubic::default(), |piece| piece.shape.shifted(at - piece.start));
            let mut step = shape.plus(-1.0, before.0.shifted(at - before.1));
            if step.0[0].abs() <= 1e-11 * size {
                step.0[0] = 0.0;
            }
            self.jumps[point] |= step.0[0] != 0.0;
            for term in 0..4 {
                (self.shapes[point][term][joint], self.steps[point][term][joint]) =
                    (shape.0[term], step.0[term]);
            }
            before = (shape, at);
        }
    }
}
