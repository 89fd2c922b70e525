//! What the templates are given for one joint's sheet.

use minijinja::value::Serde;
use minijinja::{Value, context};

use super::overview::said;
use super::{Chosen, figures};
use crate::assess::check::{CheckKind, CheckResult};
use crate::assess::crack::CrackResult;
use crate::base::numeric::total;
use crate::calculation::Calculation;
use crate::cycles::{Component, LoadCycles};
use crate::fatigue::corrections::bending_share;
use crate::fatigue::joint_type::JointType;
use crate::model::Project;
use crate::model::joint::{Action, Declared, Joint, LaneLine, StressSource};
use crate::output::{Setting, describe, levels};

/// The rows of levels that fit on a sheet.
const LEVEL_ROWS: usize = 12;

pub fn view(
    calculation: &Calculation,
    &Chosen { index, joint, result }: &Chosen<'_>,
    setting: &Setting<'_>,
) -> Value {
    let project = &calculation.project;
    let sketch = match (&joint.hot_spot, joint.detail.joint_type) {
        (_, Some(joint_type)) => joint_type.id,
        (Some(spot), _) => {
            if spot.tubular.is_some() {
                "tubular"
            } else {
                "hot-spot"
            }
        }
        _ if result.checks()[0].check == CheckKind::Shear => "shear",
        _ => "category",
    };
    let has_bending = |(_, action): &(usize, Action)| {
        matches!(
            action,
            Action::Declared(Declared { source: StressSource::History { bending: Some(_), .. }, .. })
        )
    };
    context! {
        index,
        member => &result.member,
        joint => &result.joint,
        description => &joint.description,
        position => Serde(joint.position),
        overall => Serde(crate::compare::joints::Standing::from(result)),
        yields => result.yields(),
        design_life => Serde(project.design_life),
        is_steady => project.periods.len() == 1 && project.periods[0].growth == 0.0,
        assessment_year => project.assessment_year,
        sketch,
        is_own_curve => joint.detail.category.is_none(),
        quality => joint.detail.joint_type.map(describe::quality).unwrap_or_default(),
        sizes => Serde(joint.sizes),
        safety => Serde(joint.safety),
        safety_product => joint.safety.product(),
        correction => joint.correction,
        declared_ratio => joint.stress_ratio,
        bending_share => joint.sizes.thickness.filter(|_| joint.stress.actions.iter().any(has_bending)).map(bending_share),
        hot_spot => Serde(&joint.hot_spot),
        hot_spot_method => joint.hot_spot.as_ref().map(describe::hot_spot),
        weights => Serde(joint.hot_spot.as_ref().and_then(|spot| spot.extrapolation).map(|extrapolation| extrapolation.weights())),
        root => Serde(&joint.root),
        checks => result.checks().iter().map(|check| check_view(project, joint, check, setting)).collect::<Value>(),
        sequences => Serde(&result.sequences),
        cracks => result.cracks.iter().map(crack_view).collect::<Value>(),
    }
}

fn check_view(project: &Project, joint: &Joint, check: &CheckResult, setting: &Setting<'_>) -> Value {
    let channel = check.component.channel(joint);
    let is_root = check.check == CheckKind::Root;
    let shear_lines =
        joint.shear.iter().filter(|_| check.component == Component::Principal).flat_map(|shear| &shear.lines);
    let lines: Vec<&LaneLine> = channel.lines.iter().chain(shear_lines).filter(|_| !is_root).collect();
    let exposures = check.loading.calendar.exposures(project.design_life);
    let load = |(load, result): (&LoadCycles, _)| {
        let unit = &project.load_units[load.unit];
        let per_term = total(
            project
                .periods
                .iter()
                .zip(&exposures)
                .map(|(period, exposure)| period.frequencies[load.unit] * exposure),
        );
        let mut source = describe::action(channel, load.unit);
        source.extend(
            unit.spectrum
                .iter()
                .filter(|spectrum| spectrum.reference.is_none())
                .map(|_| crate::base::note::Note::new("source.scaled")),
        );
        context! {
            kind => Serde(unit.kind),
            source => said(&setting.wording, &source),
            occurrences => per_term * load.term_factor / project.unit_term.years(),
            ..Value::from(Serde(result))
        }
    };
    let periods = project
        .periods
        .iter()
        .zip(&check.period_damage)
        .map(|(period, &damage)| context! { name => &period.name, damage });
    let (histogram, curve_plot) = figures::spectrum(check);
    let lives =
        std::iter::once(check.outcome.life_years).chain(check.rules.0.iter().map(|rule| rule.life_years));
    let lives: Vec<_> = lives.chain(check.comparisons.iter().map(|other| other.life_years)).collect();
    context! {
        loads => check.loads.iter().zip(&check.load_units).map(load).collect::<Value>(),
        lines => Serde(lines),
        periods => periods.collect::<Value>(),
        period_names => project.periods.iter().map(|period| period.name.as_str()).collect::<Value>(),
        levels => Serde(levels::of(check, LEVEL_ROWS, 4)),
        moment => check.outcome.moment,
        constant => check.curve.constant(),
        root_quality => check.joint_type.and_then(JointType::find).filter(|_| is_root).map(describe::quality).unwrap_or_default(),
        rule_list => check.rules.0.iter().map(|rule| context! { name => rule.name, ..Value::from(Serde(rule)) }).collect::<Value>(),
        comparisons => Serde(&check.comparisons),
        life_bars => Serde(figures::life_bars(&lives, project.design_life)),
        influence => Serde(figures::influence(&channel.lines).filter(|_| !is_root)),
        history => Serde(if is_root { None } else { figures::history(project, joint, check) }),
        histogram => Serde(histogram),
        curve_plot => Serde(curve_plot),
        ..Value::from(Serde(check))
    }
}

fn crack_view(crack: &CrackResult) -> Value {
    let doubled = |is_doubled: bool, mm: f64| super::literal::short(if is_doubled { 2.0 * mm } else { mm });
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
