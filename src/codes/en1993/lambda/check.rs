//! λ·Δσ against the design strength.
//!
//! λ grows as the fifth root of the years. It is thus one cycle on a curve of slope 5, which comes 2e6·λ⁵ times
//! in the design life, and λmax is that curve's fatigue limit. Lives and repairs follow from this.

use std::sync::Arc;

use serde::Serialize;

use super::factors::{Factors, LONGEST, Region, SHORTEST, Site, Wanting};
use super::{Lorries, Method, Railway, Road};
use crate::base::diagnostic::{Fault, suggest};
use crate::base::figures::short;
use crate::base::note::Note;
use crate::base::numeric::{exceeds, power, root, total};
use crate::base::quantity::{Force, Length, Quantity, Stress};
use crate::codes::en1993::strength::{Loaded, Strength};
use crate::codes::kit::case::Case;
use crate::codes::kit::check::{Check, RatioOf};
use crate::codes::kit::own_load;
use crate::cycles::gauging::Gauge;
use crate::cycles::lanes::Passage;
use crate::cycles::load_cycles::{LoadCycles, Origin};
use crate::fatigue::curve::{REFERENCE_CYCLES, SnCurve};
use crate::fatigue::miner::Criterion;
use crate::fatigue::reserve::Proportional;
use crate::mechanics::standard_vehicles::{axles_of, track_of};
use crate::model::load::{Direction, LoadUnit};

pub const SLOPE: f64 = 5.0;
pub const REFERENCE_LORRIES: f64 = 5e5;
pub const REFERENCE_WEIGHT: Force = Force::from_kn(480.0);
pub const REFERENCE_YEARS: f64 = 100.0;

/// What is declared is a warning where the joint's place on its beam would raise λ by more than this factor.
const NOTABLE_RISE: f64 = 1.01;

#[derive(Debug, Serialize)]
pub struct LambdaWorking {
    pub method: &'static str,
    #[serde(flatten)]
    pub strength: Strength,
    /// At most λmax. On a railway it includes Φ2.
    pub lambda: f64,
    pub region: Option<Region>,
    pub critical_length: Option<Length>,
    #[serde(skip)]
    pub traffic: Traffic,
    #[serde(skip)]
    pub is_welded: bool,
    #[serde(skip)]
    pub cautions: Vec<Note>,
}

#[derive(Debug)]
pub enum Traffic {
    /// The lorries are in the order of the check's loads.
    Road {
        road: Box<Road>,
        factors: Factors,
        lorries: Vec<Lorries>,
    },
    Railway(Railway),
}

/// One method's loads, each as one cycle, with λ and its cap.
struct Found {
    loads: Vec<LoadCycles>,
    lambda: f64,
    lambda_max: Option<f64>,
    traffic: Traffic,
}

pub fn check(case: &Case<'_>, strength: Strength, method: &Method, is_welded: bool) -> Result<Check, Fault> {
    let mut cautions = Vec::new();
    let Found { loads, lambda, lambda_max, traffic } = match method {
        Method::Road(road) => of_road(case, road, &mut cautions)?,
        Method::Railway(railway) => of_railway(case, railway, &mut cautions)?,
    };
    cautions.extend(own_load::periods_left_out(case, "en1993"));
    let curve = SnCurve::new(strength.design_strength, REFERENCE_CYCLES, SLOPE, &[]);
    let criterion =
        Criterion { limit: lambda_max.map(|cap| strength.design_strength / cap), ..Criterion::on(curve) };
    let loading = Arc::new(own_load::loading(case, &loads));
    let response = Arc::new(Proportional { loading: Arc::clone(&loading), criterion: criterion.clone() });
    let site = if let Traffic::Road { factors, .. } = &traffic { factors.site } else { None };
    let working = |strength| LambdaWorking {
        method: "lambda",
        strength,
        lambda,
        region: site.map(|site| site.region),
        critical_length: site.map(|site| site.critical_length),
        traffic,
        is_welded,
        cautions,
    };
    strength.check(case, Loaded { ratio_of: RatioOf::Ranges, loads, loading, criterion, response }, working)
}

fn of_road(case: &Case<'_>, road: &Road, cautions: &mut Vec<Note>) -> Result<Found, Fault> {
    let lanes = road.lanes.at(case, "en1993")?;
    cautions.extend(road.lanes.missed(case, "en1993"));
    let model_3 = |lane| Passage {
        axles: axles_of("en_flm3"),
        track: track_of("en_flm3"),
        lane,
        direction: Direction::Forward,
        factor: 1.0,
        per_year: 0.0,
    };
    let passages: Vec<LoadCycles> =
        lanes.iter().map(|&(lane, _)| case.counter().of_passage(model_3(lane))).collect();
    let range = passages.iter().map(LoadCycles::span).fold(Stress::zero(), Quantity::max);

    let term = |(passage, (_, lorries)): (&LoadCycles, &(_, &Lorries))| {
        let share = if range.is_positive() { passage.span() / range } else { 0.0 };
        lorries.per_year / REFERENCE_LORRIES * power(lorries.mean_weight / REFERENCE_WEIGHT * share, SLOPE)
    };
    let terms = passages.iter().zip(&lanes).map(term);
    let lambda_2_4 = match road.lambda_4 {
        Some(lambda_4) => root(terms.fold(0.0, f64::max), SLOPE) * lambda_4,
        None => root(total(terms), SLOPE),
    };
    let years = own_load::loading(case, &[]).exposures()[0];
    let others = lambda_2_4 * root(years / REFERENCE_YEARS, SLOPE);

    // On an inclined plane two lines act, and the less favourable decides.
    let mut of_lines = Vec::new();
    for gauge in case.gauging.gauges(case.state) {
        of_lines.push(factors(case, road, gauge, others, cautions)?);
    }
    let factors = of_lines
        .iter()
        .fold(of_lines[0], |worst, &own| if own.held(others) > worst.held(others) { own } else { worst });

    let per_year = REFERENCE_CYCLES * power(factors.lambda_1 * lambda_2_4, SLOPE) / REFERENCE_YEARS;
    let governing = passages.iter().position(|passage| passage.span() == range);
    let as_cycle = |(at, passage): (usize, &LoadCycles)| {
        passage.as_one_cycle(if Some(at) == governing { per_year } else { 0.0 })
    };
    Ok(Found {
        loads: passages.iter().enumerate().map(as_cycle).collect(),
        lambda: factors.held(others),
        lambda_max: Some(factors.lambda_max),
        traffic: Traffic::Road {
            road: Box::new(road.clone()),
            factors,
            lorries: lanes.iter().map(|lane| *lane.1).collect(),
        },
    })
}

fn factors(
    case: &Case<'_>,
    road: &Road,
    gauge: Gauge<'_>,
    others: f64,
    cautions: &mut Vec<Note>,
) -> Result<Factors, Fault> {
    let is_main = std::ptr::eq(gauge.channel, &case.state.stress);
    let sites: Vec<Site> = own_load::places([gauge]).into_iter().flatten().map(Site::on_beam).collect();
    let on_beam = sites.first().copied().filter(|first| sites.iter().all(|site| site == first));
    let (name, opening, closing) =
        (&case.joint.name, if is_main { "" } else { "shear { " }, if is_main { "" } else { " }" });
    let factors = Factors::new(road.region, if is_main { road.main } else { road.shear }, on_beam).map_err(|wanting| match wanting {
        Wanting::Site => Fault::new(
            format!("λ1 needs the region and the critical length of `{name}`, which no beam gives"),
            format!("add `en1993 {{ lambda {{ region = midspan, {opening}critical_length = … m{closing} }} }}`, or `region = support`"),
        ),
        Wanting::Factors(length) => Fault::new(
            format!("the critical length of `{name}` is {} m, and λ1 is known only from {SHORTEST} to {LONGEST} m", short(length.metres())),
            format!("declare both: `en1993 {{ lambda {{ {opening}lambda_1 = …, lambda_max = …{closing} }} }}`"),
        ),
    })?;
    if let Some(own) = on_beam.filter(|own| own.is_covered()) {
        let [lambda_1, lambda_max] = own.values();
        if (Factors { lambda_1, lambda_max, ..factors }).held(others) > NOTABLE_RISE * factors.held(others) {
            cautions
                .push(Note::new("warning.lambda_site").with_number("length", own.critical_length.metres()));
        }
    }
    Ok(factors)
}

fn of_railway(case: &Case<'_>, railway: &Railway, cautions: &mut Vec<Note>) -> Result<Found, Fault> {
    let all = case.counter().by_unit();
    let name_of = |load: &LoadCycles| load.origin.unit(case.project).name.clone();
    let Some(load) = all.iter().find(|load| name_of(load) == railway.load_unit) else {
        let cause = format!(
            "load unit `{}`, which `lambda` names, does not reach `{}`",
            railway.load_unit, case.joint.name
        );
        let names: Vec<String> = all.iter().map(name_of).collect();
        return Err(Fault::new(cause, suggest(&railway.load_unit, names.iter().map(String::as_str))));
    };
    let heavier = all.iter().filter(|other| exceeds(other.peak_range().mpa(), load.peak_range().mpa()));
    cautions
        .extend(heavier.map(|other| Note::new("warning.heavier_than_lambda").with("unit", name_of(other))));
    let lambda = railway.lambda * railway.dynamic_factor;
    let heaviest = LoadCycles {
        origin: Origin::Code(Arc::new(LoadUnit::named(&railway.load_unit))),
        cycles: load.cycles.scaled(load.peak_factor(), 1.0),
        extremes: load.extremes.map(|extremes| extremes.scaled(load.peak_factor())),
        ..load.clone()
    };
    let per_year = REFERENCE_CYCLES * power(lambda, SLOPE) / case.project.design_life.years();
    Ok(Found {
        loads: vec![heaviest.as_one_cycle(per_year)],
        lambda,
        lambda_max: None,
        traffic: Traffic::Railway(railway.clone()),
    })
}
