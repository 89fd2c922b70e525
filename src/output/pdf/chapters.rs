//! What the templates are given for each code's chapter: its flow, conditions, unconfirmed figures and results.

use minijinja::value::Serde;
use minijinja::{Value, context};

use super::{basis, steps};
use crate::base::wording::Wording;
use crate::calculation::Calculation;
use crate::codes::kit::case::CheckKind;
use crate::codes::kit::check::Check;
use crate::codes::kit::code::Code;
use crate::codes::kit::steps::{self as data, Content, Steps};
use crate::output::describe;

/// Each chapter lists at most `most` joints, the worst among them.
pub fn view(calculation: &Calculation, wording: &Wording, most: usize) -> Value {
    let codes = calculation.assessment.codes().into_iter().enumerate();
    codes
        .filter(|(_, code)| !code.flow.is_empty())
        .map(|(place, code)| chapter(calculation, place, code, wording, most))
        .collect()
}

fn chapter(calculation: &Calculation, place: usize, code: &Code, wording: &Wording, most: usize) -> Value {
    let Calculation { project, assessment, .. } = calculation;
    let mut joints: Vec<_> = project.joints().zip(&assessment.joints).enumerate().collect();
    joints.sort_by(|(_, (_, a)), (_, (_, b))| a.codes[place].standing.severity(&b.codes[place].standing));
    joints.truncate(most);
    joints.sort_by_key(|(index, _)| *index);

    let (mut rows, mut all_steps) = (Vec::new(), Vec::new());
    for (_, ((_, joint), result)) in joints {
        for check in result.codes[place].checks.iter().map(|own| &own.check) {
            let state = &joint.states[check.stage];
            all_steps.push(check.working.steps(check, state, project));
            rows.push(context! {
                member => &result.member,
                joint => &result.joint,
                position => Serde(result.position),
                type => state.form.joint_type,
                thickness => Serde(state.form.sizes.thickness),
                in_doubt => check.standing.passes() && !result.doubts.open.is_empty(),
                ..row(check, wording)
            });
        }
    }
    let columns: Vec<&data::Value> = code
        .summary
        .iter()
        .filter_map(|title| all_steps.iter().find_map(|steps| steps.find(title)))
        .collect();
    let with_cells = |(row, steps): (Value, &Steps)| {
        context! { cells => columns.iter().map(|column| cell(steps, column, wording)).collect::<Value>(), ..row }
    };
    let prefix = format!("{}.", code.name);
    context! {
        code => code.name,
        flow => Serde(code.flow),
        conditions => basis::conditions(assessment, place, wording),
        figures => assessment.assumptions.iter().map(|note| note.key).filter(|key| key.starts_with(&prefix)).collect::<Value>(),
        columns => columns.iter().map(|column| header(column, wording)).collect::<Value>(),
        rows => rows.into_iter().zip(&all_steps).map(with_cells).collect::<Value>(),
        left_out => assessment.joints.len().saturating_sub(most),
    }
}

fn row(check: &Check, wording: &Wording) -> Value {
    let is_plain = check.kind == CheckKind::Normal && check.after.is_none();
    context! {
        check => (!is_plain).then(|| describe::check_title(check, wording)),
        category => &check.category,
        verdict => Serde(check.standing.verdict),
        load_ratio => check.standing.load_ratio,
    }
}

fn header(column: &data::Value, wording: &Wording) -> Value {
    let sign = Some(column.symbol.sign).filter(|sign| !sign.is_empty());
    context! {
        title => column.symbol.title,
        sign => sign.map(|sign| Value::from_safe_string(format!("${}$", steps::math(sign)))),
        unit => wording.unit(column.symbol.unit),
    }
}

/// A number, the outcome of a test, or nothing.
fn cell(steps: &Steps, column: &data::Value, wording: &Wording) -> Value {
    match steps.find(column.symbol.title) {
        Some(data::Value { content: Content::Test(..), value, .. }) => context! { is_met => *value == 1.0 },
        Some(own) => {
            context! { number => own.value, is_ratio => own.symbol.unit.is_empty() && own.value < 100.0, unit => wording.unit(own.symbol.unit) }
        }
        None => context! {},
    }
}
