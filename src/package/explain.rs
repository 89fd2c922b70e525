//! Which of an older package's differences the corrections since then account for.

use std::collections::BTreeMap;

use serde_json::Value;

use super::corrections::{CORRECTIONS, Correction, FITTED_LIMIT, Recomputed, TABLE_READING};
use super::results::{Difference, Turn};
use crate::base::figures;
use crate::calculation::Calculation;
use crate::output::json;

#[derive(Debug, Default)]
pub struct Corrected {
    pub lines: Vec<String>,
    /// The joints and curves whose figures change. One whose reserves alone change is listed, but not counted.
    pub joints: usize,
    pub turned: usize,
}

/// A joint in the project as it stands, or in a scenario.
type Place = (Option<usize>, usize);

fn place(difference: &Difference) -> Option<Place> {
    match &difference.path[..] {
        [Turn::Key(details), Turn::Item(joint, _), _, ..] if details == "details" => Some((None, *joint)),
        [Turn::Key(list), Turn::Item(scenario, _), Turn::Key(details), Turn::Item(joint, _), _, ..]
            if list == "scenarios" && details == "details" =>
        {
            Some((Some(*scenario), *joint))
        }
        _ => None,
    }
}

pub struct Older<'a> {
    /// How many corrections its program had.
    pub known: usize,
    pub stored: &'a Value,
    pub recomputed: &'a Value,
    pub calculation: &'a Calculation,
}

impl Older<'_> {
    /// What the corrections change, and the differences that none of them explains. `scenario` recomputes one.
    pub fn explain(
        &self,
        differences: Vec<Difference>,
        scenario: impl Fn(&str) -> Option<Calculation>,
    ) -> (Corrected, Vec<Difference>) {
        let later = CORRECTIONS.get(self.known..).unwrap_or_default();
        let (mut by_joint, mut others) = (BTreeMap::<Place, Vec<Difference>>::new(), Vec::new());
        for difference in differences {
            match place(&difference) {
                Some(place) => by_joint.entry(place).or_default().push(difference),
                None => others.push(difference),
            }
        }
        let (mut corrected, mut unexplained) = (Corrected::default(), Vec::new());
        let reads_anew = later.iter().any(|correction| correction.name == TABLE_READING);
        let is_label = |difference: &Difference| difference.is_under("header");
        let tables_differ =
            others.iter().any(|difference| difference.is_under("tables") && !is_label(difference));
        let groups: Vec<_> = by_joint.into_iter().collect();
        for group in groups.chunk_by(|a, b| a.0.0 == b.0.0) {
            let variant = group[0].0.0.and_then(|index| scenario(&self.calculation.scenarios[index].name));
            let entries: Option<Value> =
                variant.as_ref().and_then(|own| serde_json::from_str(&json::results(own)).ok());
            let project = &variant.as_ref().unwrap_or(self.calculation).project;
            let joints: Vec<_> = project.joints().collect();
            for (place, own) in group {
                let entry = &entries.as_ref().unwrap_or(self.recomputed)["details"][place.1];
                let joint = |is_unexplained| Recomputed {
                    project,
                    joint: joints[place.1].1,
                    entry,
                    is_unexplained,
                    tables_differ,
                };
                let plain = causes(later, &joint(false), own);
                let causes = if plain.is_empty() { causes(later, &joint(true), own) } else { plain };
                if causes.is_empty() {
                    unexplained.extend(own.iter().cloned())
                } else {
                    self.describe(*place, &causes, own, &mut corrected)
                }
            }
        }

        let has_fits = later.iter().any(|correction| correction.name == FITTED_LIMIT);
        for difference in others {
            let follows = !corrected.lines.is_empty()
                && (difference.is_under("failing") || difference.is_under("crack_ratios"));
            if has_fits
                && difference.is_under("curves")
                && (difference.is_under("fatigue_limit") || difference.is_under("cut_off"))
            {
                corrected.lines.push(format!("corrected: {difference}, by {FITTED_LIMIT}"));
                corrected.joints += usize::from(difference.is_under("fatigue_limit"));
            } else if reads_anew && difference.is_under("tables") {
                corrected.lines.push(format!("corrected: {difference}, by {TABLE_READING}"));
            } else if !follows {
                unexplained.push(difference);
            }
        }
        (corrected, unexplained)
    }

    fn describe(
        &self,
        (scenario, joint): Place,
        causes: &[&Correction],
        differences: &[Difference],
        corrected: &mut Corrected,
    ) {
        let [old, new] = [self.stored, self.recomputed]
            .map(|all| &scenario.map_or(all, |index| &all["scenarios"][index])["details"][joint]);
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let within = scenario
            .map_or(String::new(), |index| format!("scenario {}: ", self.calculation.scenarios[index].name));
        let only_reserves = differences.iter().all(|difference| difference.is_under("reserve"));
        let verdict = match old["verdict"] == new["verdict"] {
            true => format!("the verdict stays {}", text(&new["verdict"])),
            false => format!("the verdict TURNS from {} to {}", text(&old["verdict"]), text(&new["verdict"])),
        };
        let what = if only_reserves { "its reserves only; " } else { "" };
        corrected.lines.push(format!(
            "corrected: {within}{} / {}: {what}{verdict}",
            text(&new["member"]),
            text(&new["joint"])
        ));
        corrected.lines.extend(causes.iter().map(|cause| format!("  by {}: {}", cause.name, cause.summary)));
        corrected.lines.extend(headline_figures(old, new));
        corrected.joints += usize::from(!only_reserves);
        corrected.turned += usize::from(old["verdict"] != new["verdict"]);
    }
}

/// The corrections that reach a joint and could give these differences. None, if some cannot be explained.
fn causes<'a>(
    later: &'a [Correction],
    joint: &Recomputed<'_>,
    differences: &[Difference],
) -> Vec<&'a Correction> {
    let in_cracks = |difference: &Difference| difference.is_under("cracks");
    let (some_in_cracks, all_in_cracks) =
        (differences.iter().any(in_cracks), differences.iter().all(in_cracks));
    let causes: Vec<&Correction> =
        later.iter().filter(|own| (some_in_cracks || !own.is_of_cracks) && (own.reaches)(joint)).collect();
    if all_in_cracks || causes.iter().any(|cause| !cause.is_of_cracks) { causes } else { Vec::new() }
}

fn headline_figures(old: &Value, new: &Value) -> Vec<String> {
    let shown = |value: &Value| value.as_f64().map_or("unlimited".into(), figures::short);
    let line = |name: String, old: &Value, new: &Value| {
        (shown(old) != shown(new)).then(|| format!("  {name}: {} → {}", shown(old), shown(new)))
    };
    let mut lines: Vec<String> = ["utilisation", "life_years"]
        .iter()
        .filter_map(|key| line((*key).into(), &old[key], &new[key]))
        .collect();
    if old.get("reserve").is_some() {
        lines.extend(line(
            "factor on live load".into(),
            &old["reserve"]["load_factor"],
            &new["reserve"]["load_factor"],
        ));
    }
    let cracks =
        old["cracks"].as_array().into_iter().flatten().zip(new["cracks"].as_array().into_iter().flatten());
    for (old, new) in cracks {
        lines.extend(line(
            format!("life of crack {}", new["name"].as_str().unwrap_or_default()),
            &old["life_years"],
            &new["life_years"],
        ));
    }
    lines
}
