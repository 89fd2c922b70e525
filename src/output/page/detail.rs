//! What the page shows of one joint on a click: each check's plots, its axles and its steps.

use serde_json::{Value, json};

use crate::assess::result::JointResult;
use crate::base::figures::{significant, utilisation};
use crate::base::wording::Wording;
use crate::codes::kit::check::Check;
use crate::model::Project;
use crate::model::joint::{Joint, State};
use crate::output::passage::{self, Working};
use crate::output::steps::{self, Notation, Part};
use crate::output::{describe, figures, numbers};

/// The script lowers what follows U+0001, and raises what follows U+0002, up to the matching U+0003.
const MARKED: Notation = Notation {
    number: str::to_owned,
    sign: |sign| sign.replace("_[", "\u{1}").replace(']', "\u{3}"),
    owned: |sign, owner| format!("{sign}\u{2}({})\u{3}", owner.replace(char::is_control, " ")),
    power: |base, exponent| format!("{base}\u{2}{exponent}\u{3}"),
    sum: "Σ",
    minus: "−",
    times: "×",
    beside: "·",
    over: "/",
    at_most: "≤",
    log: "log\u{1}10\u{3}",
};

pub fn of(project: &Project, joint: &Joint, result: &JointResult, wording: &Wording) -> Value {
    let checks = result.codes.iter().enumerate().flat_map(|(place, of_code)| {
        of_code.checks.iter().map(move |own| {
            let (check, state) = (&own.check, &joint.states[own.check.stage]);
            let (code, passages) = (wording.text(&format!("{}.name", of_code.code.name)), passage::of(project, state, check));
            json!({
                "code": place,
                "title": format!("{code} · {} · {}", describe::check_title(check, wording), check.category),
                "ratio": utilisation(check.standing.load_ratio),
                "plots": plots(project, state, check, passages.first(), wording),
                "steps": passages.iter().map(|own| axles(own, wording)).chain(step_rows(project, state, check, wording)).collect::<Value>(),
            })
        })
    });
    let cracks = result.cracks.iter().map(|crack| {
        let title = format!("{} {}", wording.text("column.crack"), crack.name);
        json!([
            title,
            wording.text("column.elapsed_years"),
            wording.text("figure.size"),
            figures::crack_growth(crack)
        ])
    });
    let kind = joint
        .as_built()
        .form
        .joint_type
        .map(|id| format!("{id} {}", wording.text(&format!("joint_type.{id}"))));
    let remarks = describe::remarks(result).into_iter().map(|note| wording.note(&note));
    json!({ "facts": kind.into_iter().chain(remarks).collect::<Value>(), "checks": checks.collect::<Value>(), "cracks": cracks.collect::<Value>() })
}

/// Each with its title and the names of its axes.
fn plots(
    project: &Project,
    state: &State,
    check: &Check,
    passage: Option<&Working>,
    wording: &Wording,
) -> Vec<Value> {
    if check.kind.parts().is_some() {
        return Vec::new();
    }
    let plot = |keys: [&str; 3], plot: &crate::output::plot::Plot| {
        let [title, x, y] = keys.map(|key| wording.text(key));
        json!([title, x, y, plot])
    };
    let mut plots = Vec::new();
    plots.extend(passage.map(|own| {
        plot(["page.axles", "column.position", &format!("passage.ordinate_{}", own.lines[0].of)], &own.plot)
    }));
    plots.extend(figures::history(project, state, check).map(|own| {
        let axis = serde_json::to_value(own.axis).unwrap_or_default();
        plot(
            [
                "figure.history",
                &format!("figure.axis_{}", axis.as_str().unwrap_or("sample")),
                "figure.stress",
            ],
            &own.plot,
        )
    }));
    if check.loading.parts.iter().any(|part| !part.per_year.is_empty()) {
        let (histogram, curve) = figures::spectrum(check);
        plots.push(plot(["figure.histogram", "figure.range", "figure.cycles"], &histogram));
        plots.push(plot(["figure.curve_with_spectrum", "figure.cycles", "figure.range"], &curve));
    }
    plots
}

/// The sum over the axles, as a row of the steps.
fn axles(own: &Working, wording: &Wording) -> Value {
    let number = |value: f64| numbers::typeset(&significant(value, 4));
    let signed = |value: f64| if value < 0.0 { format!("({})", number(value)) } else { number(value) };
    let mut lines = Vec::new();
    for (stand, key) in ["passage.at_greatest", "passage.at_least"]
        .into_iter()
        .enumerate()
        .filter(|(stand, _)| own.nominal[*stand].mpa() != 0.0)
    {
        for line in &own.lines {
            let terms = line.axles.iter().filter_map(|axle| {
                Some(format!("{} × {}", numbers::short(axle.load), signed(axle.stands[stand]?[1])))
            });
            let terms: Vec<String> = terms.chain(line.others.map(|others| signed(others[stand]))).collect();
            if !terms.is_empty() {
                let vehicle = if line.vehicle.is_empty() {
                    wording.text("passage.own_load")
                } else {
                    line.vehicle.clone()
                };
                lines.push(format!(
                    "{vehicle}: Σ P·η = {} = {}",
                    terms.join(" + "),
                    number(line.forces[stand])
                ));
            }
        }
        let (factor, unit) = (number(own.live_factor * own.period_factor), wording.unit("MPa"));
        lines.push(format!(
            "{}: {factor} × {} = {} {unit}",
            wording.text(key),
            signed(own.nominal[stand].mpa()),
            number(own.stresses[stand].mpa())
        ));
    }
    json!([own.load, lines, ""])
}

/// Each step's name, lines and clause.
fn step_rows(project: &Project, state: &State, check: &Check, wording: &Wording) -> Vec<Value> {
    let steps = check.working.steps(check, state, project);
    let part = |part: &Part<'_>| match part {
        Part::Math { math, unit } => format!("{math} {unit}"),
        Part::Text(note) | Part::Remark(note) => wording.note(note),
    };
    let written =
        steps::write(&steps, check.kind.is_shear(), wording, &MARKED).into_iter().map(|(step, lines)| {
            let lines: Vec<String> =
                lines.iter().map(|line| line.iter().map(part).collect::<Vec<_>>().join("\u{2003}")).collect();
            json!([wording.note(&step.title), lines, step.clause])
        });
    written.collect()
}
