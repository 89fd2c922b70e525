//! The results of one joint: under each code, and over all of them.

use std::cmp::Ordering;

use serde::Serialize;

use super::crack::result::CrackResult;
use super::records::RecordResult;
use super::study::{Comparison, EquivalentRanges, RuleLives, SequenceResult};
use super::traffic::TrafficResult;
use crate::base::quantity::Length;
use crate::codes::is_jssc;
use crate::codes::kit::check::Check;
use crate::codes::kit::code::Code;
use crate::codes::kit::standing::Standing;

/// What stands beside a check and never changes its verdict.
#[derive(Debug, Clone, Serialize)]
pub struct Studies {
    pub rules: RuleLives,
    pub equivalent_ranges: EquivalentRanges,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub comparisons: Vec<Comparison>,
}

#[derive(Debug)]
pub struct CheckResult {
    pub check: Check,
    pub studies: Studies,
}

/// A joint under one code.
#[derive(Debug)]
pub struct CodeResult {
    pub code: &'static Code,
    pub checks: Vec<CheckResult>,
    /// The worst of its checks and its found cracks.
    pub standing: Standing,
}

impl CodeResult {
    pub fn new(code: &'static Code, mut checks: Vec<CheckResult>, cracks: &[CrackResult]) -> Self {
        checks.shrink_to_fit();
        let others = checks
            .iter()
            .map(|own| own.check.standing)
            .chain(cracks.iter().filter_map(|crack| crack.standing));
        let mut standing =
            others.fold(most_used(&checks).check.standing, |all, other| all.limited_by(&other));
        if cracks.iter().any(CrackResult::fails) {
            // No category mends a flaw.
            standing.reserve.lowest_category = standing.reserve.lowest_category.and(Some(None));
        }
        Self { code, checks, standing }
    }

    /// The check whose figures stand for the joint in the JSON.
    pub fn most_used(&self) -> &CheckResult {
        most_used(&self.checks)
    }

    /// The check with the least margin.
    pub fn governing(&self) -> &Check {
        let checks = self.checks.iter().map(|own| &own.check);
        checks.min_by(|a, b| a.standing.severity(&b.standing)).unwrap_or(&self.checks[0].check)
    }

    /// Those of the most used check, with the shortest life of any check under each rule.
    pub fn studies(&self) -> Studies {
        let mut studies = self.most_used().studies.clone();
        for other in &self.checks {
            studies.rules.shorten_to(&other.studies.rules);
            if studies.comparisons.is_empty() {
                studies.comparisons.clone_from(&other.studies.comparisons);
            }
        }
        studies
    }
}

/// A failing check before a passing one, and then the higher utilisation.
pub fn by_utilisation(one: (bool, f64), other: (bool, f64)) -> Ordering {
    one.0.cmp(&other.0).then(other.1.total_cmp(&one.1))
}

fn most_used(checks: &[CheckResult]) -> &CheckResult {
    let key = |own: &CheckResult| (own.check.standing.passes(), own.check.utilisation);
    checks.iter().min_by(|a, b| by_utilisation(key(a), key(b))).unwrap_or(&checks[0])
}

/// The codes of the warnings that bear on a joint.
#[derive(Debug, Clone, Default, Serialize)]
pub struct Doubts {
    #[serde(rename = "warnings")]
    pub open: Vec<&'static str>,
    #[serde(rename = "accepted_warnings")]
    pub accepted: Vec<&'static str>,
}

#[derive(Debug)]
pub struct JointResult {
    pub member: String,
    pub joint: String,
    pub position: Option<Length>,
    /// One for each chosen code.
    pub codes: Vec<CodeResult>,
    /// The worst of them all.
    pub standing: Standing,
    pub sequences: Vec<SequenceResult>,
    pub cracks: Vec<CrackResult>,
    pub records: Vec<RecordResult>,
    pub traffic: Vec<TrafficResult>,
    pub doubts: Doubts,
}

impl JointResult {
    /// The code with the least margin.
    pub fn governing(&self) -> &CodeResult {
        self.codes.iter().min_by(|a, b| a.standing.severity(&b.standing)).unwrap_or(&self.codes[0])
    }

    /// The code whose figures stand for the joint in the JSON: the JSSC where it is checked.
    pub fn primary(&self) -> &CodeResult {
        self.codes.iter().find(|own| is_jssc(own.code)).unwrap_or_else(|| self.governing())
    }

    /// The primary code's, with the verdict and the load ratio of all.
    pub fn primary_standing(&self) -> Standing {
        Standing {
            verdict: self.standing.verdict,
            load_ratio: self.standing.load_ratio,
            ..self.primary().standing
        }
    }

    /// Every check under every code.
    pub fn checks(&self) -> impl Iterator<Item = &CheckResult> {
        self.codes.iter().flat_map(|own| &own.checks)
    }

    pub fn passes(&self) -> bool {
        self.standing.passes()
    }

    /// It passes, but a warning that nobody has accepted bears on it.
    pub fn is_in_doubt(&self) -> bool {
        self.passes() && !self.doubts.open.is_empty()
    }

    pub fn yields(&self) -> bool {
        self.checks().any(|own| own.check.yields())
    }

    /// Whether some damage rule gives less than the design life.
    pub fn is_short_by_a_rule(&self) -> bool {
        self.checks().flat_map(|own| &own.studies.rules.0).any(|rule| rule.short)
    }

    pub fn has_short_crack(&self) -> bool {
        self.cracks.iter().any(|crack| crack.short)
    }

    /// Whether another result has the same margins, damages and crack lives.
    pub fn is_same_as(&self, other: &Self) -> bool {
        let figures = |own: &CheckResult| {
            let compared: Vec<f64> = own.studies.comparisons.iter().map(|other| other.damage).collect();
            (own.check.standing.load_ratio, own.check.outcome.damage, own.check.standing.life_years, compared)
        };
        let lives =
            |crack: &CrackResult| (crack.life_years, crack.inspection.earned_factor, crack.required_years);
        self.checks().map(figures).eq(other.checks().map(figures))
            && self.cracks.iter().map(lives).eq(other.cracks.iter().map(lives))
    }

    /// The highest load ratio first.
    pub fn severity(&self, other: &Self) -> Ordering {
        self.standing.severity(&other.standing)
    }
}
