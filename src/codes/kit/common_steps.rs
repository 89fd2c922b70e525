//! The steps that the codes have in common: Miner's sum, yield, the verdict and the life.

use super::check::Check;
use super::formula::{Formula, LevelSum, Named, min, pow, root, up_to};
use super::steps::{LevelRule, Steps, Symbol, symbol};
use crate::base::figures;
use crate::base::note::Note;
use crate::base::quantity::Time;
use crate::fatigue::calendar::Service;
use crate::fatigue::curve::SnCurve;
use crate::fatigue::miner::Simplified;
use crate::model::Project;
use crate::model::joint::State;

pub const THICKNESS: Symbol = symbol("column.thickness", "t", "mm");
pub const DEAD_STRESS: Symbol = symbol("column.dead_stress", "σ_[D]", "MPa");
pub const MAX_RANGE: Symbol = symbol("column.max_range", "Δσ_[max]", "MPa");
pub const SLOPE: Symbol = symbol("column.slope", "m", "");
pub const DAMAGE: Symbol = symbol("column.damage", "D", "");
pub const DESIGN_LIFE: Symbol = symbol("column.design_life", "L", "");
pub const UTILISATION: Symbol = symbol("column.utilisation", "", "");
pub const LIMIT_RATIO: Symbol = symbol("column.limit_ratio", "", "");
const SERVICE_YEARS: Symbol = symbol("column.service_years", "Y", "");
const CARRIED_SHARE: Symbol = symbol("column.carried_share", "D_[0]", "");
const CARRIED_DAMAGE: Symbol = symbol("column.carried_damage", "D_[0]", "");
const PEAK_STRESS: Symbol = symbol("column.peak_stress", "σ_[peak]", "MPa");
const YIELD_LIMIT: Symbol = symbol("column.yield_limit", "σ_[Y]", "MPa");
const LIFE: Symbol = symbol("column.life_years", "", "");

/// The clauses of a code that the common steps cite. Any may be empty.
#[derive(Debug, Clone, Copy, Default)]
pub struct Clauses {
    pub yielding: &'static str,
    pub life: &'static str,
    pub to_date: &'static str,
    pub verdict: &'static str,
}

/// One straight part of a curve, as named values: it runs through `range` at `cycles`.
pub struct Slope {
    pub range: Formula,
    pub cycles: Formula,
    pub slope: Named,
}

impl Slope {
    fn life(&self) -> Formula {
        self.cycles.clone() * pow(self.range.clone() / Formula::LevelRange, self.slope)
    }
}

impl Steps {
    /// Tells the workbook how each level damages. Each later slope starts at its knee.
    pub fn set_curve(&mut self, first: Slope, later: Vec<Slope>, cut_off: Option<Named>) {
        let below_knee =
            |above: Formula, knee: Slope| up_to(Formula::LevelRange, knee.range.clone(), knee.life(), above);
        let life = later.into_iter().fold(first.life(), below_knee);
        self.levels = Some(LevelRule {
            cut_off,
            life,
            first_slope_life: first.life(),
            slope: first.slope,
            scales: Vec::new(),
        });
    }

    /// The knees of a curve whose first slope is named, each from the slope before it.
    pub fn knees(&mut self, first: &Slope, curve: &SnCurve) -> Vec<Slope> {
        let mut knees: Vec<Slope> = Vec::new();
        for (number, segment) in (1..).zip(&curve.segments[1..]) {
            self.start_for("step.knee", &number.to_string(), "");
            let cycles = self.given(symbol("column.knee_cycles", "N_[k]", ""), segment.cycles);
            let slope = self.given(symbol("column.knee_slope", "m_[k]", ""), segment.slope);
            self.show(&[cycles, slope]);
            let before = knees.last().unwrap_or(first);
            let on_slope = before.range.clone() * root(before.cycles.clone() / cycles, before.slope);
            let range = self.derive(symbol("column.knee_range", "Δσ_[k]", "MPa"), on_slope);
            knees.push(Slope { range: range.into(), cycles: cycles.into(), slope });
        }
        knees
    }

    /// D = Σ n/N, with any damage that is kept from before a repair. It shows where it is tested.
    pub fn damage_sum(&mut self, check: &Check) -> Named {
        let outcome = &check.outcome;
        let own = Formula::Sum(LevelSum::Damage, outcome.damage - outcome.carried_damage);
        if outcome.carried_damage == 0.0 {
            return self.define(DAMAGE, own);
        }
        let carried = self.given(CARRIED_DAMAGE, outcome.carried_damage);
        self.show(&[carried]);
        self.remark(Note::new("step.carried"));
        self.define(DAMAGE, carried + own)
    }

    /// The years of the design life that the joint serves in this state, under a steady traffic.
    pub fn service_years(&mut self, check: &Check) -> Named {
        self.given(SERVICE_YEARS, check.loading.exposures()[0])
    }

    /// A ratio of ranges on a curve of one slope, with any damage that is kept from before a repair.
    pub fn with_carried(&mut self, check: &Check, ratio: Formula, slope: f64) -> Formula {
        if check.carried.used == 0.0 {
            return ratio;
        }
        let carried = self.state(CARRIED_SHARE, check.carried.used);
        self.remark(Note::new("step.carried"));
        root(carried + pow(ratio, slope), slope)
    }

    /// The ratio to a fatigue limit with its test, where the limit can still pass the joint.
    pub fn limit_test(&mut self, check: &Check, ratio: Formula) -> Option<Named> {
        if check.outcome.simplified_ratio.is_none() {
            self.say(Note::new("step.broken_before"));
            return None;
        }
        let ratio = self.define(LIMIT_RATIO, ratio);
        self.test("column.within_limit", ratio, 1.0);
        Some(ratio)
    }

    /// Says how the damage falls on the periods, and that it decides nothing where the limit is kept.
    pub fn describe_damage(&mut self, check: &Check, project: &Project) {
        if check.outcome.simplified == Simplified::Pass {
            self.remark(Note::new("step.limit_decides"));
        }
        let periods = project.periods.iter().zip(&check.period_damage).filter(|(_, damage)| **damage > 0.0);
        let shares: Vec<String> =
            periods.map(|(period, &damage)| format!("{}: {}", period.name, figures::short(damage))).collect();
        if !shares.is_empty() {
            self.say(Note::new("common.text").with("text", shares.join("; ")));
        }
    }

    /// Yield, the verdict, the life and the reserves. `share` is the share of the allowed damage that is spent.
    pub fn conclude(
        &mut self,
        subject: Subject<'_>,
        by_limit: Option<Named>,
        by_damage: Named,
        share: Formula,
        clauses: Clauses,
    ) {
        let check = subject.check;
        if let Some(found) = check.yield_check {
            self.start("step.yield", clauses.yielding);
            let (peak, limit) = (self.given(PEAK_STRESS, found.peak), self.given(YIELD_LIMIT, found.limit));
            self.require("column.within_yield", peak, limit);
            if found.exceeded {
                self.say(Note::new("step.past_yield"));
            }
        }
        self.life(subject, Some((by_limit, share)), clauses);
        let formula = match by_limit {
            Some(by_limit) if check.outcome.wear.limit_alone => by_limit.into(),
            Some(by_limit) => min(by_limit, by_damage),
            None => by_damage.into(),
        };
        self.verdict(check, formula, clauses);
    }

    /// The same for an interaction, whose life has no formula.
    pub fn conclude_sum(&mut self, subject: Subject<'_>, sum: Formula, clauses: Clauses) {
        self.verdict(subject.check, sum, clauses);
        self.life(subject, None, clauses);
    }

    fn verdict(&mut self, check: &Check, formula: Formula, clauses: Clauses) {
        self.start("column.utilisation", clauses.verdict);
        let utilisation = self.define(UTILISATION, formula);
        self.require("column.within_fatigue", utilisation, 1.0);
        debug_assert!(
            (utilisation.value - check.utilisation).abs() <= 1e-9 * check.utilisation,
            "the steps give {}, the check {}",
            utilisation.value,
            check.utilisation
        );
    }

    /// `ratios` are that of the limit and the share of the allowed damage.
    fn life(&mut self, subject: Subject<'_>, ratios: Option<(Option<Named>, Formula)>, clauses: Clauses) {
        let Subject { check, state, project } = subject;
        let Some(life) = Some(check.standing.life_years).filter(|_| check.standing.has_life) else { return };
        self.start("step.life", clauses.life);
        let is_steady = matches!(check.loading.calendar.0[..], [only] if only.growth == 0.0)
            && state.service == Service::WHOLE
            && ratios.is_some();
        let years = life.map_or(f64::INFINITY, Time::years);
        let named = if let Some((by_limit, share)) = ratios.filter(|_| is_steady) {
            let design_life = self.given(DESIGN_LIFE, project.design_life);
            let by_damage = up_to(share.clone(), 0.0, Formula::UNLIMITED, design_life / share);
            self.define(
                LIFE,
                by_limit.map_or(by_damage.clone(), |ratio| up_to(ratio, 1.0, Formula::UNLIMITED, by_damage)),
            )
        } else {
            self.given(LIFE, years)
        };
        match life {
            None if state.service.to.years().is_finite() => self.say(Note::new("step.lasts_to_repair")),
            None => self.say(Note::new("common.unlimited")),
            Some(_) if is_steady && named.value > years * (1.0 + 1e-9) => {
                self.say(Note::new("step.life_on_other_plane").with_number("years", years))
            }
            Some(_) if is_steady => {
                self.show(&[named]);
                self.remark(Note::new("step.years"));
            }
            Some(_) => self.say(
                Note::new("step.life_by_periods")
                    .with("years", figures::beside(years, project.design_life.years())),
            ),
        }
        self.standing_today(check, project, clauses);
    }

    fn standing_today(&mut self, check: &Check, project: &Project, clauses: Clauses) {
        let Some((to_date, year)) = check.standing.to_date.zip(project.assessment_year) else { return };
        let Some(damage) = to_date.damage_to_date else { return };
        self.start("step.to_date", clauses.to_date);
        let note = match to_date.remaining_years.zip(to_date.end_year) {
            Some((years, end)) => {
                Note::new("step.remaining").with_number("years", years.years()).with("end", end)
            }
            None if check.loading.calendar.0.iter().any(|period| period.counted.to < period.duration) => {
                Note::new("step.remaining_to_repair")
            }
            None => Note::new("step.remaining_unlimited"),
        };
        self.say(note.with("year", year).with_number("damage", damage));
    }
}

/// A check with what it was made of.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub check: &'a Check,
    pub state: &'a State,
    pub project: &'a Project,
}
