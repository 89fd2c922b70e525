//! A joint's result, and a whole assessment's, in a few figures.

use serde::Serialize;

use super::result::JointResult;
use crate::base::quantity::Time;
use crate::codes::kit::standing::Verdict;

/// A joint's result in a few figures. The first three are those of its entry in the results.
#[derive(Debug, Clone, Serialize)]
pub struct Brief {
    pub category: String,
    pub utilisation: f64,
    pub life_years: Option<Time>,
    pub verdict: Verdict,
    pub load_ratio: f64,
    /// The shortest under any code.
    pub governing_life_years: Option<Time>,
    /// False where it fails for a reason that gives no life.
    pub has_life: bool,
    /// It passes, but a warning that is not accepted bears on it.
    pub in_doubt: bool,
    /// Where the project has a start year: what is left of the shortest life, and the year in which it ends.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub remaining: Option<Remaining>,
}

/// `None` is unlimited.
#[derive(Debug, Clone, Copy, Serialize)]
pub struct Remaining {
    pub years: Option<Time>,
    pub end_year: Option<f64>,
}

impl Remaining {
    pub fn of(result: &JointResult) -> Option<Self> {
        let to_date = result.standing.to_date.filter(|_| result.standing.has_life)?;
        Some(Self { years: to_date.remaining_years, end_year: to_date.end_year })
    }

    /// The least of any joint.
    pub fn least(results: &[JointResult]) -> Option<Self> {
        let years = |own: &Self| own.years.map_or(f64::INFINITY, Time::years);
        results.iter().filter_map(Self::of).min_by(|a, b| {
            years(a)
                .total_cmp(&years(b))
                .then(a.end_year.partial_cmp(&b.end_year).unwrap_or(std::cmp::Ordering::Equal))
        })
    }
}

impl From<&JointResult> for Brief {
    fn from(result: &JointResult) -> Self {
        let (primary, standing) = (result.primary(), result.standing);
        let check = &primary.most_used().check;
        Self {
            category: check.category.clone(),
            utilisation: check.utilisation,
            life_years: primary.standing.life_years,
            verdict: standing.verdict,
            load_ratio: standing.load_ratio,
            governing_life_years: standing.life_years,
            has_life: standing.has_life,
            in_doubt: result.is_in_doubt(),
            remaining: Remaining::of(result),
        }
    }
}

#[derive(Debug, Clone, Serialize)]
pub struct NamedBrief {
    pub member: String,
    pub joint: String,
    #[serde(flatten)]
    pub brief: Brief,
}

impl From<&JointResult> for NamedBrief {
    fn from(result: &JointResult) -> Self {
        Self { member: result.member.clone(), joint: result.joint.clone(), brief: result.into() }
    }
}

/// What a conclusion is drawn from.
#[derive(Debug, Clone)]
pub struct Headline {
    pub joints: usize,
    pub failing: usize,
    /// The joints that pass with a warning on them that is not accepted.
    pub in_doubt: usize,
    pub short_cracks: usize,
    /// `None` without any joint.
    pub governing: Option<NamedBrief>,
    pub least_remaining: Option<Remaining>,
}
