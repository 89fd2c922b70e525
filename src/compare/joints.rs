//! Each joint before and after a change.

use std::borrow::Cow;
use std::collections::HashMap;

use serde::Serialize;

use crate::assess::brief::Brief;
use crate::assess::result::JointResult;
use crate::base::quantity::Time;
use crate::codes::kit::standing::Verdict;
use crate::input::text::plain;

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

#[derive(Debug, Clone, Serialize)]
pub struct JointChange {
    pub member: String,
    pub joint: String,
    pub change: Change,
    pub old: Option<Brief>,
    pub new: Option<Brief>,
    pub utilisation_change: Option<f64>,
    pub load_ratio_change: Option<f64>,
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
    sort(&mut changes, |change| change.utilisation_change);
    changes
}

/// The same for a reader, by load ratio, which also moves where a utilisation of 0 does not.
pub fn by_load_ratio(changes: &[JointChange]) -> Vec<JointChange> {
    let has_moved =
        |joint: &JointChange| joint.change == Change::Unchanged && joint.load_ratio_change != Some(0.0);
    let judged = |joint: &JointChange| JointChange {
        change: if has_moved(joint) { Change::Changed } else { joint.change },
        ..joint.clone()
    };
    let mut changes: Vec<JointChange> = changes.iter().map(judged).collect();
    sort(&mut changes, |change| change.load_ratio_change);
    changes
}

fn sort(changes: &mut [JointChange], difference: fn(&JointChange) -> Option<f64>) {
    let group = |change: &JointChange| match change.change {
        Change::NewlyFailing => 0,
        Change::NewlyPassing | Change::Changed => 1,
        Change::Unchanged => 2,
        Change::Added => 3,
        Change::Removed => 4,
    };
    let size = |change: &JointChange| difference(change).map_or(0.0, f64::abs);
    changes.sort_by(|a, b| group(a).cmp(&group(b)).then(size(b).total_cmp(&size(a))));
}

fn name(result: &JointResult) -> (Cow<'_, str>, Cow<'_, str>) {
    (plain(&result.member), plain(&result.joint))
}

fn change(named: &JointResult, old: Option<&JointResult>, new: Option<&JointResult>) -> JointChange {
    let (old, new) = (old.map(Brief::from), new.map(Brief::from));
    let is_close =
        |one: f64, other: f64| one == other || (one - other).abs() <= 1e-9 * one.abs().min(other.abs());
    let life = |brief: &Brief| brief.life_years.map_or(f64::INFINITY, Time::years);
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
    let difference = |(old, new): (&Brief, &Brief)| {
        if change == Change::Unchanged { 0.0 } else { new.utilisation - old.utilisation }
    };
    let utilisation_change = old.as_ref().zip(new.as_ref()).map(difference);
    let moved = |(old, new): (&Brief, &Brief)| {
        if is_close(old.load_ratio, new.load_ratio) { 0.0 } else { new.load_ratio - old.load_ratio }
    };
    let load_ratio_change = old.as_ref().zip(new.as_ref()).map(moved);
    JointChange {
        member: named.member.clone(),
        joint: named.joint.clone(),
        change,
        old,
        new,
        utilisation_change,
        load_ratio_change,
    }
}
