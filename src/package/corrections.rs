//! The corrections that have changed results since format 1, and the joints that each can reach.
//!
//! A package's manifest counts those that its program had, so the list is only ever added to at its end.

use serde_json::Value;

use crate::fatigue::crack::factors::Gradient;
use crate::model::Project;
use crate::model::joint::{Joint, State};
use crate::model::load::Kind;
use crate::model::stress::{Action, Zero};

pub struct Correction {
    /// As the manual's table has it.
    pub name: &'static str,
    pub summary: &'static str,
    /// It changes only what is said of cracks.
    pub is_of_cracks: bool,
    pub reaches: fn(&Recomputed<'_>) -> bool,
}

/// A joint, with its entry in today's results.
pub struct Recomputed<'a> {
    pub project: &'a Project,
    pub joint: &'a Joint,
    pub entry: &'a Value,
    /// No correction plainly reaches it, so those that might are asked too.
    pub is_unexplained: bool,
    /// Other numbers are read from some table than were.
    pub tables_differ: bool,
}

impl Recomputed<'_> {
    fn state(&self) -> &State {
        self.joint.as_built()
    }

    fn has_unit(&self, kind: Kind) -> bool {
        self.joint
            .channels()
            .flat_map(|channel| &channel.actions)
            .any(|(unit, _)| self.project.load_units[*unit].kind == kind)
    }

    fn any_check(&self, holds: impl Fn(&Value) -> bool) -> bool {
        holds(self.entry) || list(&self.entry["checks"]).iter().any(holds)
    }

    fn any_crack(&self, holds: impl Fn(&Value) -> bool) -> bool {
        list(&self.entry["cracks"]).iter().any(holds)
    }

    fn warns(&self, code: &str) -> bool {
        ["warnings", "accepted_warnings"]
            .iter()
            .any(|key| list(&self.entry[key]).iter().any(|own| own == code))
    }
}

fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

const fn of_check(
    name: &'static str,
    summary: &'static str,
    reaches: fn(&Recomputed<'_>) -> bool,
) -> Correction {
    Correction { name, summary, is_of_cracks: false, reaches }
}

const fn of_cracks(
    name: &'static str,
    summary: &'static str,
    reaches: fn(&Recomputed<'_>) -> bool,
) -> Correction {
    Correction { name, summary, is_of_cracks: true, reaches }
}

pub const FITTED_LIMIT: &str = "fitted_limit";

pub const TABLE_READING: &str = "table_reading";

pub static CORRECTIONS: [Correction; 20] = [
    of_check("period_factor", "a period's load factor acts once on a relative spectrum", |own| {
        let is_relative = |(_, action): &(usize, _)| matches!(action, Action::Relative);
        own.project.periods.iter().any(|period| period.load_factor != 1.0)
            && own.joint.channels().flat_map(|channel| &channel.actions).any(is_relative)
    }),
    of_check("throat_shear", "shear acts on the throat of a root check", |own| {
        own.state().form.root.is_some() && own.state().shear.is_some()
    }),
    of_check("hot_spot_root", "a hot spot's load-carrying fillet takes its member's root check", |own| {
        own.state().form.root.is_some() && own.state().form.hot_spot.is_some()
    }),
    of_check(
        "maximum_mean_stress",
        "the simplified check takes the lesser C_R with and without the maximum load unit",
        |own| {
            own.any_check(|check| check["simplified_c_r"] != check["c_r"])
                || (own.has_unit(Kind::Maximum) && own.state().dead_stress.is_some())
        },
    ),
    of_check(
        "small_maximum",
        "a maximum load unit under the representative one does not open the simplified check",
        |own| own.warns("small_maximum"),
    ),
    of_check(
        "maximum_alone",
        "under a maximum load unit alone, the simplified check gives the utilisation",
        |own| {
            own.has_unit(Kind::Maximum)
                && own.any_check(|check| check["damage"] == 0.0 && check["utilisation"] != 0.0)
        },
    ),
    of_check(
        "principal_planes",
        "the principal check is made on fixed planes, on top of the separate checks",
        |own| own.state().principal,
    ),
    of_check("stress_defaults", "a member's stress block without data gives its keys to the joints", |own| {
        own.joint.declared().any(|(_, declared)| declared.has_defaults)
    }),
    of_check(FITTED_LIMIT, "a fitted fatigue limit lies under every specimen that failed", |own| {
        own.state()
            .form
            .curve
            .iter()
            .chain(&own.joint.compare)
            .chain(own.joint.sequences.iter().filter_map(|sequence| sequence.curve.as_ref()))
            .any(|curve| curve.fit.is_some())
    }),
    of_check("cover_plate_leg", "a cover plate with too small a leg is f.2(2)", |own| {
        own.warns("cover_plate_leg")
    }),
    of_check(
        "yield_nominal",
        "yield takes bending in full, and a record without a zero in both directions",
        |own| {
            let from_file = own.joint.declared().any(|(_, declared)| declared.zero == Zero::Undeclared);
            (own.state().has_bending() || from_file)
                && (own.state().yield_stress.is_some() || !own.joint.cracks.is_empty())
        },
    ),
    of_check("record_zero", "a record that does not rest near zero earns no C_R", |own| {
        own.warns("unknown_zero")
    }),
    of_check(
        "reserve_by_period",
        "the factor on live load takes the period with the lowest C_R at that factor",
        |own| {
            own.project.periods.len() > 1
                && own.state().dead_stress.is_some()
                && (own.is_unexplained || own.any_check(|check| check["mean_stress_rule"] != "tensile"))
        },
    ),
    of_check("found_flaw", "a measured flaw limits its joint", |own| {
        own.joint.cracks.iter().any(|crack| crack.is_found)
    }),
    of_cracks("crack_representative", "a representative load unit's cycles take no threshold", |own| {
        own.has_unit(Kind::Representative)
    }),
    of_cracks("crack_maximum_alone", "a maximum load unit alone gives a growing crack no life", |own| {
        own.has_unit(Kind::Maximum) && own.any_check(|check| check["damage"] == 0.0)
    }),
    of_cracks("edge_crack", "an edge crack's plate is free to bend", |own| {
        own.any_crack(|crack| {
            // Its strength and tolerable size come from growths that the results do not list.
            (own.is_unexplained && crack["width"].is_number())
                || list(&crack["growth"]).iter().any(|step| {
                    step["shape"] == "edge"
                        || step["b"]
                            .as_f64()
                            .zip(crack["width"].as_f64())
                            .is_some_and(|(b, width)| 2.0 * b >= width)
                })
        })
    }),
    of_cracks("gradient_table", "a table of F_g does not apply to a crack through the thickness", |own| {
        own.joint.cracks.iter().any(|crack| matches!(crack.plate.gradient, Gradient::Table(_)))
    }),
    of_cracks("worst_interval", "the inspection factor is that of the worst interval", |own| {
        own.any_crack(|crack| crack["inspection"]["worst_from_years"] != 0.0)
    }),
    of_check(
        TABLE_READING,
        "a table's data is found by its own shape, and a cell's format and merging are read",
        |own| {
            // The results do not list a schedule's cells.
            let schedule = own
                .project
                .tables
                .iter()
                .find(|table| table.column.is_none() && table.file == own.joint.span.source.path);
            own.tables_differ
                || (own.is_unexplained
                    && schedule.is_some_and(|table| {
                        table.has_per_cent || table.file.to_lowercase().ends_with(".xlsb")
                    }))
        },
    ),
];

#[cfg(test)]
mod tests {
    use super::CORRECTIONS;

    #[test]
    fn the_manual_lists_each_in_order() {
        let rows = include_str!("../../docs/corrections.md")
            .lines()
            .filter_map(|line| line.strip_prefix("| `")?.split('`').next());
        assert!(rows.eq(CORRECTIONS.iter().map(|correction| correction.name)));
    }
}
