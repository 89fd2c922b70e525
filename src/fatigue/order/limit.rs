//! A short block repeated very many times: d(depth)/d(pass) = −Σ (n/N)·speed, integrated over depth.

use super::Block;
use crate::base::numeric::{bisect, gauss, total};

const MOST_PANELS: usize = 4000;

pub struct Limit<'a> {
    block: &'a Block<'a>,
    width: f64,
    /// The passes left at each panel's edge, from failure (depth 0) back to new.
    passes: Vec<f64>,
}

impl<'a> Limit<'a> {
    /// `None` if the block does no damage.
    pub fn of(block: &'a Block<'a>) -> Option<Self> {
        let scales = block.steps.iter().filter_map(|step| Some(block.rule.depth_scale(step.parameter?)));
        let mut limit = Self { block, width: 0.5 * scales.reduce(f64::min)?, passes: vec![0.0] };
        let mut sum = 0.0;
        for panel in 0..MOST_PANELS {
            let added = limit.within(panel, limit.width * (panel + 1) as f64);
            sum += added;
            limit.passes.push(sum);
            if added < 1e-13 * sum {
                break;
            }
        }
        Some(limit)
    }

    /// The passes from `depth` to the shallow edge of its panel.
    fn within(&self, panel: usize, depth: f64) -> f64 {
        let Block { rule, steps } = self.block;
        gauss(self.width * panel as f64, depth, |at| {
            1.0 / total(
                steps
                    .iter()
                    .filter_map(|step| Some(step.count / step.life * rule.speed(step.parameter?, at))),
            )
        })
    }

    pub fn passes_left(&self, depth: f64) -> f64 {
        let (panel, last) = ((depth / self.width) as usize, self.passes.len() - 1);
        if panel >= last { self.passes[last] } else { self.passes[panel] + self.within(panel, depth) }
    }

    /// The depth from which this many passes are left.
    pub fn depth_with(&self, passes: f64) -> f64 {
        let panel = self.passes.partition_point(|&edge| edge <= passes).saturating_sub(1) as f64;
        bisect(self.width * panel, self.width * (panel + 1.0), 40, |depth| self.passes_left(depth) <= passes)
    }
}
