//! The checked model: a project as its files describe it, in base units, with every name resolved.

pub mod crack;
pub mod document;
pub mod joint;
pub mod load;
pub mod period;
pub mod record;
pub mod stress;
pub mod structure;
pub mod study;
pub mod traffic;

use std::collections::BTreeSet;
use std::sync::Arc;

pub use period::Period;
use serde::Serialize;

use crate::base::note::Warning;
use crate::base::quantity::Time;
use crate::fatigue::calendar::{self, Calendar};
use crate::fatigue::order::HeinsMurad;
use crate::input::column_source::TableUse;
use crate::mechanics::rainflow::Residue;

#[derive(Debug)]
pub struct Project {
    pub name: String,
    pub design_life: Time,
    pub unit_term: Time,
    pub residue: Residue,
    pub rules: Vec<study::Rule>,
    pub heins_murad: HeinsMurad,
    pub document: document::Document,
    /// The calendar year in which the design life starts.
    pub start_year: Option<f64>,
    pub assessment_year: Option<f64>,
    /// At least one, in order.
    pub periods: Vec<Period>,
    pub load_units: Vec<load::LoadUnit>,
    /// Every lane that a load unit or an influence line names.
    pub lanes: BTreeSet<String>,
    pub structures: Vec<Arc<structure::Structure>>,
    /// The user's own and fitted curves.
    pub curves: Vec<Arc<study::NamedCurve>>,
    pub members: Vec<Member>,
    pub safety_reasons: Vec<SafetyReason>,
    pub acceptances: Vec<Acceptance>,
    pub tables: Vec<TableUse>,
    pub warnings: Vec<Warning>,
}

#[derive(Debug)]
pub struct Member {
    pub name: String,
    pub description: String,
    pub joints: Vec<joint::Joint>,
    pub low_cycle: Vec<study::LowCycle>,
}

/// The engineer's word that a warning has been looked into.
#[derive(Debug, Clone, Serialize)]
pub struct Acceptance {
    /// The warning's code.
    pub code: String,
    /// Empty for all.
    pub member: String,
    pub joint: String,
    /// The load unit, crack or other name that the warning must mention.
    pub about: Option<String>,
    pub reason: String,
}

/// Why the safety factors of the project, a member or a joint were chosen.
#[derive(Debug, Clone, Serialize)]
pub struct SafetyReason {
    /// Empty for the project.
    pub owner: String,
    pub reason: String,
}

impl Project {
    pub fn joints(&self) -> impl Iterator<Item = (&Member, &joint::Joint)> {
        self.members.iter().flat_map(|member| member.joints.iter().map(move |joint| (member, joint)))
    }

    /// Keeps warnings and tables once each, in an order that does not depend on which thread found them.
    pub fn add_findings(&mut self, warnings: Vec<Warning>, tables: Vec<TableUse>) {
        self.warnings.extend(warnings);
        self.warnings.sort_by(|a, b| a.order().cmp(&b.order()));
        self.warnings.dedup_by(|a, b| a.order() == b.order());
        self.tables.extend(tables);
        self.tables.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        self.tables.dedup();
    }

    /// The vehicles that its load units use, each once.
    pub fn vehicles(&self) -> Vec<&load::Vehicle> {
        distinct(self.load_units.iter().flat_map(load::LoadUnit::vehicles))
    }

    pub fn traffic_records(&self) -> Vec<&traffic::TrafficRecord> {
        distinct(self.load_units.iter().filter_map(|unit| unit.recorded.as_deref()))
    }

    pub fn cranes(&self) -> Vec<&load::Crane> {
        distinct(self.load_units.iter().filter_map(|unit| Some(&*unit.route.as_ref()?.crane)))
    }

    /// Each period lasts until the next one starts.
    pub fn calendar(&self) -> Calendar {
        let period = |(index, period): (usize, &Period)| {
            let next = self.periods.get(index + 1).and_then(|next| next.from);
            let years = next.zip(period.from).map_or(f64::INFINITY, |(to, from)| to - from);
            calendar::Period {
                duration: Time::from_years(years),
                growth: period.growth,
                ..calendar::Period::STEADY
            }
        };
        Calendar(self.periods.iter().enumerate().map(period).collect())
    }

    /// The structure's age in the year of assessment, if that is declared.
    pub fn age(&self) -> Option<Time> {
        Some(Time::from_years(self.assessment_year? - self.start_year?))
    }

    /// What is left of the design life, which is all of it for a new structure.
    pub fn remaining_design_life(&self) -> Time {
        Time::from_years((self.design_life - self.age().unwrap_or_default()).years().max(0.0))
    }
}

fn distinct<'a, T>(shared: impl Iterator<Item = &'a T>) -> Vec<&'a T> {
    let mut seen = std::collections::HashSet::new();
    shared.filter(|item| seen.insert(std::ptr::from_ref(*item))).collect()
}
