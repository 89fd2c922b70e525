//! One stress at one joint under the F load.

use std::sync::Arc;

use serde::Serialize;

use super::category::Category;
use super::f_load::{self, F_LOAD, Lane, Traffic};
use crate::base::diagnostic::Fault;
use crate::base::note::Note;
use crate::base::quantity::{Extremes, Length, Quantity, Time};
use crate::codes::jssc::corrections::{ThicknessRule, thickness_correction};
use crate::codes::jssc::joint_type::SizeEffect;
use crate::codes::jssc::mean_stress::{Corrected, Correction, StressRatio};
use crate::codes::kit::case::Case;
use crate::codes::kit::categories::{Categories, Found};
use crate::codes::kit::check::{Basis, Check, RatioOf};
use crate::codes::kit::code::Detail;
use crate::codes::kit::own_load::{self, Lanes};
use crate::cycles::count::Count;
use crate::cycles::lanes::{Passage, lane_name};
use crate::cycles::load_cycles::{LoadCycles, Origin};
use crate::fatigue::curve::{Family, SnCurve};
use crate::fatigue::miner::Criterion;
use crate::mechanics::beam::Side;
use crate::mechanics::vehicle::axles;
use crate::model::load::{Direction, Kind, LoadUnit};

#[derive(Debug, Clone)]
pub struct JraDetail {
    pub categories: Categories<Category>,
    pub lanes: Lanes<Traffic>,
    /// Of the member itself. Without it, that of the beam.
    pub span: Option<Length>,
    /// γa.
    pub analysis_factor: f64,
    pub has_size_effect: bool,
}

#[derive(Debug, Serialize)]
pub struct JraWorking {
    pub span: Length,
    pub impact: f64,
    pub analysis_factor: f64,
    /// In the order of the check's first loads.
    pub lanes: Vec<Lane>,
    /// Over all lanes, after the factors.
    pub live_stress: Extremes,
    pub stress_ratio: Option<f64>,
    /// The places of a lane with a positive line and of one with a negative line, in the order of the later loads.
    #[serde(skip)]
    pub pairs: Vec<[usize; 2]>,
    #[serde(skip)]
    pub design_life: Time,
    #[serde(skip)]
    pub found: Found<Category>,
    #[serde(skip)]
    pub correction: Correction,
    #[serde(skip)]
    pub thickness_rule: ThicknessRule,
    #[serde(skip)]
    pub detail: JraDetail,
    #[serde(skip)]
    pub cautions: Vec<Note>,
}

/// A span that is declared is a warning where the beam's own would raise the stress by more than this factor.
const NOTABLE_IMPACT: f64 = 1.02;

impl Detail for JraDetail {
    fn uses_load_units(&self) -> bool {
        false
    }

    fn check(&self, case: &Case<'_>) -> Result<Check, Fault> {
        let (found, counter) = (self.categories.of(case, "jra", "category")?, case.counter());
        let on_line = |(name, traffic): (Option<&str>, &Traffic)| {
            Lane::new(name, *traffic, &counter.line_in(name, f_load::TRACK)?)
        };
        let lanes: Vec<Lane> = self.lanes.at(case, "jra")?.into_iter().filter_map(on_line).collect();
        let mut cautions = self.lanes.missed(case, "jra");
        cautions.extend(own_load::periods_left_out(case, "jra"));
        let is_lightened = |lane: &Lane| {
            counter.line_in(lane.lane.as_deref(), f_load::TRACK).is_some_and(|line| lane.is_lightened(&line))
        };
        let has_declared =
            |lane: &&Lane| lane.declared.base_length.is_some() || lane.declared.simultaneous_factor.is_some();
        if lanes.iter().filter(has_declared).any(is_lightened) {
            cautions.push(Note::new("warning.lighter_f_load"));
        }
        let span = self.span(case, &mut cautions)?;
        let impact = f_load::impact(span);

        let passage = |lane: &Lane| {
            counter.of_passage(Passage {
                axles: axles(&[F_LOAD], &[]),
                track: f_load::TRACK,
                lane: lane.lane.as_deref(),
                direction: Direction::Forward,
                factor: lane.factor() * self.analysis_factor * (1.0 + impact),
                per_year: lane.per_year(),
            })
        };
        let mut loads: Vec<LoadCycles> = lanes.iter().map(passage).collect();
        let live_stress =
            loads.iter().filter_map(|load| load.extremes).fold(Extremes::default(), Extremes::union);
        let pairs = opposite_pairs(&lanes);
        for &pair in &pairs {
            loads.push(alternation(&lanes, &loads, pair));
        }
        let mut loading = own_load::loading(case, &loads);
        loading.max_range = live_stress.span();

        let family = found.category.family();
        let size_effect = if self.has_size_effect && family == Family::Normal {
            SizeEffect::Always
        } else {
            SizeEffect::None
        };
        let (c_t, thickness_rule) = thickness_correction(case.state.form.sizes, size_effect);
        let curve = SnCurve::from(found.category.curve().corrected(c_t));
        let response = Arc::new(Corrected {
            loading: Arc::new(loading),
            uncorrected: Criterion { limit: Some(curve.fatigue_limit), ..Criterion::on(curve) },
            ratio: StressRatio::of_extremes(family, case.dead_stress(), live_stress),
            with_maximum: None,
            on_own_ratios: None,
        });
        let corrections =
            response.corrections(1.0).map_err(|fault| response.ratio.fault(fault, &case.joint.name))?;
        let correction = corrections[0];
        let basis = Basis {
            ratio_of: RatioOf::Damage,
            category: found.category.name().into(),
            safety_factor: 1.0,
            c_r: correction.c_r,
            c_t,
            loads,
            loading: Arc::clone(&response.loading),
            criterion: response.criterion(corrections),
            response,
            working: Arc::new(JraWorking {
                span,
                impact,
                analysis_factor: self.analysis_factor,
                lanes,
                live_stress,
                stress_ratio: correction.ratio,
                pairs,
                design_life: case.project.design_life,
                found,
                correction,
                thickness_rule,
                detail: self.clone(),
                cautions,
            }),
        };
        Check::new(case, basis)
    }
}

impl JraDetail {
    fn span(&self, case: &Case<'_>, cautions: &mut Vec<Note>) -> Result<Length, Fault> {
        let places = own_load::places(case.gauging.gauges(case.state)).unwrap_or_default();
        // On a support, the shorter span has the greater impact.
        let spans = places
            .iter()
            .flat_map(|place| [Side::Left, Side::Right].map(|side| place.beam.span_of(place.at, side)));
        let between_girders = || Some(case.state.stress.site()?.cross_beam_spacings()?.0);
        let of_beam = spans.reduce(Quantity::min).or_else(between_girders);
        if let Some((declared, own)) = self.span.zip(of_beam)
            && 1.0 + f_load::impact(own) > NOTABLE_IMPACT * (1.0 + f_load::impact(declared))
        {
            cautions.push(
                Note::new("warning.span_of_member")
                    .with_number("declared", declared.metres())
                    .with_number("own", own.metres()),
            );
        }
        self.span.or(of_beam).ok_or_else(|| {
            let cause = format!("`{}` has no span for the impact factor of `jra`", case.joint.name);
            Fault::new(cause, "add `jra { span = … m }`, the span of its own member")
        })
    }
}

fn opposite_pairs(lanes: &[Lane]) -> Vec<[usize; 2]> {
    let of_sign = |is_positive: bool| {
        (0..lanes.len())
            .filter(move |&at| lanes[at].is_positive == is_positive && lanes[at].heavy_vehicles > 0.0)
    };
    of_sign(true).flat_map(|positive| of_sign(false).map(move |negative| [positive, negative])).collect()
}

/// From one lane's peak to the other's valley, as often as their vehicles alternate in random order.
fn alternation(lanes: &[Lane], loads: &[LoadCycles], pair: [usize; 2]) -> LoadCycles {
    let [positive, negative] = pair.map(|at| loads[at].extremes.unwrap_or_default());
    let [one, other] = pair.map(|at| lanes[at].per_year());
    let name = pair.map(|at| lane_name(lanes[at].lane.as_deref())).join(" – ");
    let swing = Count {
        extremes: Some(Extremes { least: negative.least, greatest: positive.greatest }),
        ..Count::default()
    };
    LoadCycles::new(Origin::Code(Arc::new(LoadUnit::named(&name))), Kind::Ordinary, &swing, 1.0, Vec::new())
        .as_one_cycle(one * other / (one + other))
}
