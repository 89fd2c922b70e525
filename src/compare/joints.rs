//! Each joint before and after a change.

use std::borrow::Cow;
use std::collections::HashMap;

use serde::Serialize;

use crate::assess::check::Verdict;
use crate::assess::joint::JointResult;
use crate::base::quantity::Time;
use crate::input::text::plain;

/// A joint's result in a few figures.
#[derive(Debug, Clone, Serialize)]
pub struct Standing {
    pub category: String,
    pub utilisation: f64,
    pub life_years: Option<Time>,
    pub verdict: Verdict,
}

impl From<&JointResult> for Standing {
    fn from(result: &JointResult) -> Self {
        let check = &result.overall;
        Self {
            category: check.category.clone(),
            utilisation: check.outcome.utilisation,
            life_years: check.outcome.life_years,
            verdict: check.verdict,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Change {
    NewlyFailing,
    NewlyPassing,
    Changed,
    Unchanged,
    Added,
    Removed,
}

#[derive(Debug, Serialize)]
pub struct JointChange {
    pub member: String,
    pub joint: String,
    pub change: Change,
    pub old: Option<Standing>,
    pub new: Option<Standing>,
    pub utilisation_change: Option<f64>,
}

/// Newly failing joints first, then the largest changes, then joints added and removed.
pub fn changes(old: &[JointResult], new: &[JointResult]) -> Vec<JointChange> {
    let mut unmatched: HashMap<_, &JointResult> = old.iter().map(|result| (name(result), result)).collect();
    let mut changes: Vec<JointChange> =
        new.iter().map(|result| change(result, unmatched.remove(&name(result)), Some(result))).collect();
    changes.extend(
        old.iter()
            .filter(|result| unmatched.contains_key(&name(result)))
            .map(|result| change(result, Some(result), None)),
    );
    let group = |change: &JointChange| match change.change {
        Change::NewlyFailing => 0,
        Change::NewlyPassing | Change::Changed => 1,
        Change::Unchanged => 2,
        Change::Added => 3,
        Change::Removed => 4,
    };
    let size = |change: &JointChange| change.utilisation_change.map_or(0.0, f64::abs);
    changes.sort_by(|a, b| group(a).cmp(&group(b)).then(size(b).total_cmp(&size(a))));
    changes
}

fn name(result: &JointResult) -> (Cow<'_, str>, Cow<'_, str>) {
    (plain(&result.member), plain(&result.joint))
}

fn change(named: &JointResult, old: Option<&JointResult>, new: Option<&JointResult>) -> JointChange {
    let (old, new) = (old.map(Standing::from), new.map(Standing::from));
    let is_close =
        |one: f64, other: f64| one == other || (one - other).abs() <= 1e-9 * one.abs().min(other.abs());
    let life = |standing: &Standing| standing.life_years.map_or(f64::INFINITY, Time::years);
    let change = match (&old, &new) {
        (None, _) => Change::Added,
        (_, None) => Change::Removed,
        (Some(old), Some(new)) if old.verdict != new.verdict => {
            if new.verdict == Verdict::Fail {
                Change::NewlyFailing
            } else {
                Change::NewlyPassing
            }
        }
        (Some(old), Some(new))
            if is_close(old.utilisation, new.utilisation)
                && is_close(life(old), life(new))
                && old.category == new.category =>
        {
            Change::Unchanged
        }
        _ => Change::Changed,
    };
    let difference = |(old, new): (&Standing, &Standing)| {
        if change == Change::Unchanged { 0.0 } else { new.utilisation - old.utilisation }
    };
    let utilisation_change = old.as_ref().zip(new.as_ref()).map(difference);
    JointChange {
        member: named.member.clone(),
        joint: named.joint.clone(),
        change,
        old,
        new,
        utilisation_change,
    }
}
