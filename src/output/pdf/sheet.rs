//! What the templates are given for one joint's sheet.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use minijinja::value::Serde;
use minijinja::{Value, context};

use super::filters::{MOST_BLOCKS, sentence};
use super::steps;
use crate::assess::brief::Brief;
use crate::assess::crack::result::CrackResult;
use crate::assess::records::{ChannelResult, RecordResult};
use crate::assess::result::{CheckResult, CodeResult, JointResult};
use crate::assess::study::Comparison;
use crate::base::numeric::total;
use crate::base::quantity::Time;
use crate::base::wording::Wording;
use crate::codes::jssc::joint_type::JointType;
use crate::codes::kit::case::CheckKind;
use crate::codes::kit::check::{Check, Table};
use crate::cycles::load_cycles::LoadCycles;
use crate::model::joint::{Form, Joint, State};
use crate::model::load::Kind;
use crate::model::stress::LaneLine;
use crate::model::structure::Site;
use crate::model::{Member, Project};
use crate::output::details::{CheckEntry, SiteEntry};
use crate::output::drawing::Framing;
use crate::output::{describe, figures, levels, numbers, passage};

/// Of the drawing that shows where a joint is, in mm.
const KEY_WIDTH: f64 = 108.0;

/// Of a joint's cracks, so many with the shortest lives get a page each. The workbook has all.
const WORKED_CRACKS: usize = 60;

/// So many with the shortest lives are shown, as their bars must fit on one page.
const COMPARED_CURVES: usize = 40;

/// A joint that gets a sheet, by its place among all joints.
#[derive(Clone, Copy)]
pub struct Chosen<'a> {
    pub index: usize,
    pub member: &'a Member,
    pub joint: &'a Joint,
    pub result: &'a JointResult,
}

impl Chosen<'_> {
    /// What typesetting its sheet takes, counted in plain sheets.
    pub fn weight(&self) -> usize {
        let JointResult { cracks, sequences, records, .. } = self.result;
        let load_rows: usize = self.result.checks().map(|own| own.check.loads.len().min(MOST_BLOCKS)).sum();
        let blocks = sequences.len().min(MOST_BLOCKS) + records.len().min(MOST_BLOCKS);
        1 + cracks.len().min(WORKED_CRACKS) / 4
            + blocks / 10
            + load_rows / 100
            + self.result.checks().count() / 16
    }
}

pub fn view(
    project: &Project,
    &Chosen { index, member, joint, result }: &Chosen<'_>,
    wording: &Wording,
) -> Value {
    let form = &joint.as_built().form;
    let sketch = match (&form.hot_spot, form.joint_type) {
        (_, Some(id)) => id,
        (Some(spot), _) if spot.tubular.is_some() => "tubular",
        (Some(_), _) => "hot-spot",
        _ if result.codes[0].checks[0].check.kind == CheckKind::Shear => "shear",
        _ => "category",
    };
    let checks = result.codes.iter().flat_map(|of_code| {
        of_code.checks.iter().map(move |own| check_view(project, joint, of_code, own, wording))
    });
    let repair = |state: &State| {
        let repair = state.repair.as_ref()?;
        Some(context! { ..form_view(&state.form), ..Value::from(Serde(repair)) })
    };
    let governing = result.governing();
    context! {
        index,
        member => &result.member,
        joint => &result.joint,
        description => &joint.description,
        position => Serde(joint.position),
        site => joint.as_built().stress.site().map(|site| site_view(site)),
        search => Serde(joint.search),
        key => Serde(Framing::of(project, member, (index, joint)).filter(|_| joint.position.is_some()).map(|own| own.key(KEY_WIDTH))),
        overall => Serde(Brief::from(result)),
        governing => context! { code => governing.code.name, category => &governing.governing().category, utilisation => governing.most_used().check.utilisation },
        yields => result.yields(),
        has_open_warnings => !result.doubts.open.is_empty(),
        has_several_codes => result.codes.len() > 1,
        doubts => describe::doubts(result).map(|note| wording.note(&note)).collect::<Value>(),
        unused => joint.unused.join(", "),
        design_life => Serde(project.design_life),
        sketch,
        is_own_curve => form.curve.is_some(),
        repairs => joint.states.iter().filter_map(repair).collect::<Value>(),
        checks => checks.collect::<Value>(),
        records => result.records.iter().map(|record| record_view(record, wording)).collect::<Value>(),
        traffic => Serde(&result.traffic),
        sequences => Serde(&result.sequences),
        cracks => worked(&result.cracks).into_iter().map(crack_view).collect::<Value>(),
        other_cracks => result.cracks.len().saturating_sub(WORKED_CRACKS),
        ..form_view(form)
    }
}

fn site_view(site: &Site) -> Value {
    context! { properties => Serde(&*site.section), is_skew => site.structure.layout().skew != 0.0, ..Value::from(Serde(SiteEntry::new(site))) }
}

fn form_view(form: &Form) -> Value {
    let spot = form.hot_spot.as_ref();
    context! {
        type => form.joint_type,
        quality => form.joint_type.and_then(JointType::find).map(describe::quality).unwrap_or_default(),
        sizes => Serde(form.sizes),
        hot_spot => Serde(spot),
        hot_spot_method => spot.map(describe::hot_spot),
        weights => Serde(spot.and_then(|spot| spot.extrapolation).map(|extrapolation| extrapolation.weights())),
        root => Serde(form.root),
    }
}

fn check_view(
    project: &Project,
    joint: &Joint,
    of_code: &CodeResult,
    own: &CheckResult,
    wording: &Wording,
) -> Value {
    let (check, studies) = (&own.check, &own.studies);
    let (state, is_root) = (&joint.states[check.stage], check.kind.is_root());
    let lines: Vec<&LaneLine> =
        check.gauging.gauges(state).flat_map(|gauge| &gauge.channel.lines).filter(|_| !is_root).collect();
    let own_lines = check.gauging.gauges(state).next().filter(|_| !is_root && check.plane.is_none());
    let periods = project
        .periods
        .iter()
        .zip(&check.period_damage)
        .map(|(period, &damage)| context! { name => &period.name, damage });
    let (histogram, curve_plot) = figures::spectrum(check);
    let lives =
        std::iter::once(check.standing.life_years).chain(studies.rules.0.iter().map(|rule| rule.life_years));
    let life = |other: &Comparison| other.life_years.map_or(f64::INFINITY, Time::years);
    let comparisons = foremost(&studies.comparisons, COMPARED_CURVES, |a, b| life(a).total_cmp(&life(b)));
    let lives: Vec<_> = lives.chain(comparisons.iter().map(|other| other.life_years)).collect();
    let root_type = state
        .form
        .root
        .and_then(|root| JointType::root_of(root.welds))
        .filter(|_| check.kind == CheckKind::Root);
    let steps = check.working.steps(check, state, project);
    let table = |table: Table| {
        let headers: Value = table.headers.iter().map(|header| sentence(wording, header)).collect();
        context! { title => sentence(wording, &table.title), headers, rows => Serde(table.rows) }
    };
    let is_interaction = check.kind.parts().is_some();
    context! {
        code => of_code.code.name,
        is_interaction,
        tables => check.working.tables(check, state, project).into_iter().map(table).collect::<Value>(),
        title => describe::check_title(check, wording),
        is_shear => check.kind.is_shear(),
        is_root,
        form => form_view(&state.form),
        bending_share => state.has_bending().then_some(check.gauging.bending),
        stress_factor => state.repair.as_ref().map_or(1.0, |repair| repair.stress_factor),
        uses_load_units => check.uses_load_units(),
        has_life => check.standing.has_life,
        steps => steps::view(&steps, check.kind.is_shear(), wording),
        has_levels => steps.levels.is_some(),
        cut_off => Serde(check.criterion.curve.cut_off),
        fatigue_limit => Serde(check.criterion.curve.fatigue_limit),
        loads => loads(project, state, check, wording),
        lines => Serde(lines),
        periods => periods.collect::<Value>(),
        period_names => project.periods.iter().map(|period| period.name.as_str()).collect::<Value>(),
        levels => Serde(levels::named(project, state, check)),
        passages => Serde(passage::of(project, state, check)),
        site => state.stress.site().filter(|_| check.gauging.normal != 0.0).map(|site| site_view(site)),
        added_dead_stress => state.stress.site().and_then(|site| Some((state.dead_stress? - site.dead?.stress()).mpa())),
        root_quality => root_type.map(describe::quality).unwrap_or_default(),
        rule_list => studies.rules.0.iter().map(|rule| context! { name => rule.name, ..Value::from(Serde(rule)) }).collect::<Value>(),
        comparisons => Serde(comparisons),
        comparison_count => studies.comparisons.len(),
        life_bars => Serde(figures::life_bars(&lives, project.design_life)),
        influence => Serde(own_lines.and_then(|gauge| figures::influence(&gauge.channel.lines))),
        history => Serde(if is_root { None } else { figures::history(project, state, check) }),
        histogram => Serde(histogram),
        curve_plot => Serde(curve_plot),
        ..Value::from(Serde(CheckEntry::from(own)))
    }
}

fn loads(project: &Project, state: &State, check: &Check, wording: &Wording) -> Value {
    let exposures = check.loading.exposures();
    let listed = listed_loads(check);
    let load = |(place, (load, result)): (usize, (&LoadCycles, _))| {
        context! {
            is_listed => listed.contains(&place),
            period_factor => load.peak_factor(),
            extremes => Serde(load.extremes.map(|own| own.scaled(load.peak_factor()))),
            kind => Serde(load.origin.unit(project).kind),
            source => wording.list(&describe::action(project, state, check, &load.origin)),
            occurrences => total(load.periods.iter().zip(&exposures).map(|(period, exposure)| period.per_year * exposure)),
            ..Value::from(Serde(result))
        }
    };
    check.loads.iter().zip(&check.load_units).enumerate().map(load).collect()
}

/// The places of the loads that decide the fatigue limit, the mean stress and yield, and of those that do the most damage.
fn listed_loads(check: &Check) -> BTreeSet<usize> {
    if check.loads.len() <= MOST_BLOCKS {
        return (0..check.loads.len()).collect();
    }
    let measures: [fn(&LoadCycles) -> f64; 4] = [
        |load| load.peak_range().mpa(),
        |load| if load.kind == Kind::Maximum { load.peak_range().mpa() } else { 0.0 },
        |load| load.bounds().greatest.mpa(),
        |load| -load.bounds().least.mpa(),
    ];
    let mut places: Vec<usize> = (0..check.loads.len()).collect();
    places.sort_by(|&a, &b| check.load_units[b].damage.total_cmp(&check.load_units[a].damage));
    // Of equals, the one that does more damage.
    let foremost_by = |measure: fn(&LoadCycles) -> f64| {
        places.iter().copied().min_by(|&a, &b| measure(&check.loads[b]).total_cmp(&measure(&check.loads[a])))
    };
    let mut listed: BTreeSet<usize> = measures.into_iter().filter_map(foremost_by).collect();
    for place in places {
        if listed.len() < MOST_BLOCKS {
            listed.insert(place);
        }
    }
    listed
}

fn record_view(record: &RecordResult, wording: &Wording) -> Value {
    let channel = |own: &ChannelResult| {
        context! {
            facts => describe::channel(own).iter().map(|note| wording.note(note)).collect::<Value>(),
            baseline_plot => Serde(figures::baseline(&own.survey)),
            ..Value::from(Serde(own))
        }
    };
    context! {
        channels => record.channels.iter().map(channel).collect::<Value>(),
        days_plot => Serde(figures::days(&record.days)),
        load_unit => &record.load_unit,
        after => &record.after,
        largest => Serde(&record.largest),
        days => Serde(&record.days),
    }
}

/// So many that come first by some measure, in the order in which they were declared.
fn foremost<T>(items: &[T], count: usize, order: impl Fn(&T, &T) -> Ordering) -> Vec<&T> {
    let mut places: Vec<usize> = (0..items.len()).collect();
    places.sort_by(|&a, &b| order(&items[a], &items[b]));
    places.truncate(count);
    places.sort_unstable();
    places.into_iter().map(|place| &items[place]).collect()
}

fn worked(cracks: &[CrackResult]) -> Vec<&CrackResult> {
    foremost(cracks, WORKED_CRACKS, |a, b| b.fails().cmp(&a.fails()).then(a.urgency(b)))
}

fn crack_view(crack: &CrackResult) -> Value {
    let doubled = |is_doubled: bool, mm: f64| numbers::short(if is_doubled { 2.0 * mm } else { mm });
    let label = |length: Option<crate::base::quantity::Length>, is_doubled| {
        length.map_or(String::new(), |length| doubled(is_doubled, length.mm()))
    };
    let labels = context! {
        a => label(Some(crack.size), matches!(crack.shape, "embedded" | "through")),
        b => label(crack.half_length, crack.shape != "corner"),
        t => label(crack.thickness, false),
        w => label(crack.width, false),
    };
    context! { labels, plot => Serde(figures::crack_growth(crack)), ..Value::from(Serde(crack)) }
}
