//! What stands beside the recommended check and never changes its verdict.

mod curves;
mod low_cycle;
mod rules;
mod sequence;

pub use curves::{Comparison, CurveResult, comparisons, curve};
pub use low_cycle::{LowCycleResult, cautions as low_cycle_cautions, low_cycle};
pub use rules::{EquivalentRanges, RuleLife, RuleLives, rules};
pub use sequence::{SequenceResult, sequence};
