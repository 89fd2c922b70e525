//! An influence surface from an analysis program: ordinates on a grid, or at scattered points.

use super::influence::InfluenceLine;
use super::moving;
use crate::base::quantity::{Length, Quantity};

/// x along the road, y across it, both in mm, and the ordinate there.
pub type Ordinate = [f64; 3];

/// Straight edges between the points. A line along the road is straight from one edge that it crosses to the next,
/// which is bilinear on a grid, and plane over each Delaunay triangle of scattered points.
#[derive(Debug)]
pub struct Surface {
    /// Each from its lesser y to its greater.
    edges: Vec<[Ordinate; 2]>,
    /// The least and the greatest y.
    pub sides: [Length; 2],
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Unfit {
    /// A point has two different ordinates.
    Twice([Length; 2]),
    /// The points lie on one line.
    Flat,
}

impl Surface {
    pub fn new(mut points: Vec<Ordinate>) -> Result<Self, Unfit> {
        points.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        points.dedup();
        if let Some(pair) = points.windows(2).find(|pair| pair[0][..2] == pair[1][..2]) {
            return Err(Unfit::Twice([pair[0][0], pair[0][1]].map(Length::from_mm)));
        }
        let rows: Vec<&[Ordinate]> = points.chunk_by(|a, b| a[0] == b[0]).collect();
        let like_first =
            |row: &&[Ordinate]| row.iter().map(|point| point[1]).eq(rows[0].iter().map(|point| point[1]));
        let mut edges: Vec<[Ordinate; 2]> = if rows.len() > 1 && rows.iter().all(like_first) {
            rows.iter().flat_map(|row| row.windows(2)).map(|pair| [pair[0], pair[1]]).collect()
        } else {
            let corners: Vec<_> = points.iter().map(|&[x, y, _]| delaunator::Point { x, y }).collect();
            let mesh = delaunator::triangulate(&corners);
            let once = (0..mesh.triangles.len()).filter(|&edge| edge < mesh.halfedges[edge]);
            once.map(|edge| [edge, delaunator::next_halfedge(edge)].map(|end| points[mesh.triangles[end]]))
                .collect()
        };
        edges.retain(|[one, other]| one[1] != other[1]);
        edges.iter_mut().filter(|[one, other]| one[1] > other[1]).for_each(|edge| edge.swap(0, 1));
        let side = |end: usize, outer: fn(f64, f64) -> f64| {
            edges.iter().map(|edge| edge[end][1]).reduce(outer).map(Length::from_mm)
        };
        let (low, high) = side(0, f64::min).zip(side(1, f64::max)).ok_or(Unfit::Flat)?;
        Ok(Self { edges, sides: [low, high] })
    }

    pub fn covers(&self, wheel: Length) -> bool {
        (self.sides[0].mm() - 1e-3..=self.sides[1].mm() + 1e-3).contains(&wheel.mm())
    }

    /// The line under a wheel. Beyond a side it is that of the side.
    fn under(&self, wheel: Length) -> InfluenceLine {
        let y = wheel.max(self.sides[0]).min(self.sides[1]).mm();
        let crossing = |[low, high]: &[Ordinate; 2]| {
            let share = (y - low[1]) / (high[1] - low[1]);
            (0.0..=1.0)
                .contains(&share)
                .then(|| [0, 2].map(|part| low[part] + share * (high[part] - low[part])))
        };
        let mut points: Vec<[f64; 2]> = self.edges.iter().filter_map(crossing).collect();
        points.sort_by(|a, b| a[0].total_cmp(&b[0]));
        points.dedup_by(|a, b| a[0] - b[0] < 1e-4);
        let (positions, ordinates): (Vec<Length>, Vec<f64>) =
            points.into_iter().map(|[x, value]| (Length::from_mm(x), value)).unzip();
        InfluenceLine::through(&positions, &ordinates)
    }

    /// For an axle that is shared equally by some wheels. With `ends_at_sides`, a wheel beyond them does nothing.
    pub fn line(&self, wheels: &[Length], ends_at_sides: bool) -> InfluenceLine {
        let share = |wheel: Length| {
            if ends_at_sides && !self.covers(wheel) { 0.0 } else { 1.0 / wheels.len() as f64 }
        };
        let lines: Vec<(InfluenceLine, f64)> =
            wheels.iter().map(|&wheel| (self.under(wheel), share(wheel))).collect();
        moving::sum(lines.iter().map(|(line, share)| (line, *share, Length::zero())))
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::quantity::Force;
    use crate::base::testing::seeded;

    fn at(surface: &Surface, x: f64, wheels: [f64; 2]) -> f64 {
        surface.line(&wheels.map(Length::from_mm), false).effect(Force::from_kn(1.0), Length::from_mm(x))
    }

    proptest! {
        #![proptest_config(seeded(64))]

        #[test]
        fn scattered_points_of_a_plane_give_the_plane(inner in prop::collection::vec([0.0..900.0, 0.0..400.0], 1..60), x in 0.0..900.0, y in 0.0..300.0) {
            let plane = |x: f64, y: f64| 2.0 + 0.01 * x - 0.03 * y;
            let corners = [[0.0, 0.0], [900.0, 0.0], [0.0, 400.0], [900.0, 400.0]];
            let surface = Surface::new(inner.into_iter().chain(corners).map(|[x, y]| [x, y, plane(x, y)]).collect()).unwrap();
            prop_assert!((at(&surface, x, [y, y + 100.0]) - plane(x, y + 50.0)).abs() < 1e-6);
        }

        #[test]
        fn a_grid_is_bilinear(x in 0.0..900.0, y in 0.0..400.0) {
            let grid = [900.0, 0.0, 250.0].into_iter().flat_map(|x| [0.0, 130.0, 400.0].map(|y| [x, y, x * y]));
            prop_assert!((at(&Surface::new(grid.collect()).unwrap(), x, [y, y]) - x * y).abs() < 1e-6);
        }
    }

    #[test]
    fn points_that_span_no_area_or_contradict_each_other_are_refused() {
        assert_eq!(
            Surface::new(vec![[0.0, 1.0, 2.0], [5.0, 1.0, 3.0], [9.0, 1.0, 0.0]]).err(),
            Some(Unfit::Flat)
        );
        assert!(matches!(Surface::new(vec![[0.0, 1.0, 2.0], [0.0, 1.0, 3.0]]), Err(Unfit::Twice(_))));
    }
}
