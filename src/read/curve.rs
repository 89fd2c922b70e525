//! `curve` blocks: the user's own S-N curves, and curves fitted to tests.

use std::sync::Arc;

use super::library::Library;
use super::slips;
use crate::base::note::{Note, Reach};
use crate::base::numeric::exceeds;
use crate::base::quantity::{Quantity, Stress};
use crate::codes::CODES;
use crate::fatigue::curve::Family;
use crate::fatigue::curve::{REFERENCE_CYCLES, SnCurve};
use crate::fatigue::fit::{Fit, FitFault, Specimen};
use crate::fatigue::iiw;
use crate::input::measure::{self, CYCLES, Measure, NUMBER, RANGE, SHARE, STRENGTH};
use crate::language::context::Context;
use crate::language::fields::Fields;
use crate::model::study::{CurveOrigin, NamedCurve};

const SLOPE: Measure = NUMBER.within(1.0, 30.0);

/// With fewer failures than this, two standard deviations do not make a dependable 97.7 % line.
const FEW_TESTS: usize = 10;

pub fn read_all<'a>(context: &'a Context<'a>) -> Library<Arc<NamedCurve>> {
    let mut library = Library::read(context, "curve", |fields| read(fields).map(Arc::new));
    for (name, curve) in CODES.iter().flat_map(|code| (code.curves)()).chain(iiw::curves()) {
        let (origin, family) = (CurveOrigin::OtherCode, Family::Normal);
        let named =
            NamedCurve { name: name.clone(), description: String::new(), origin, family, curve, fit: None };
        library.add(&name, Some(Arc::new(named)));
    }
    library
}

/// The unit of stress in a logarithmic formula.
pub fn formula_unit(fields: &Fields<'_>) -> Option<Stress> {
    fields.require("unit", "give the unit of stress that the formula takes, such as `unit = ksi`")?;
    let converted = measure::convert("unit", &fields.text("unit")?, &[STRENGTH]);
    fields
        .report(converted.map_err(|fault| fault.at(fields.span("unit"))))
        .map(|(_, scale)| Stress::from_mpa(scale))
}

fn read(fields: &Fields<'_>) -> Option<NamedCurve> {
    let families = [
        ("normal", Family::Normal),
        ("cable", Family::Cable),
        ("bolt", Family::Bolt),
        ("shear", Family::Shear),
    ];
    let family = fields.choice("family", &families).unwrap_or(Family::Normal);
    let description = fields.text("description").unwrap_or_default();
    let (fatigue_limit, cut_off) =
        (fields.get::<Stress>("fatigue_limit", RANGE), fields.get("cut_off", RANGE));
    let hint = "give `strength` and `slope`, or test results as `ranges` and `lives`";
    let (mut curve, fit) = match fields.need_one_of(&["strength", "intercept", "ranges"], hint)? {
        "ranges" => {
            let fit = fitted(fields)?;
            let line = fit.design_line();
            let has_limits = line.slope == 3.0 && family == Family::Normal && fatigue_limit.is_none();
            (SnCurve::from(if has_limits { fit.limited_line() } else { line }), Some(fit))
        }
        form => (declared(fields, form)?, None),
    };
    curve.cut_off = cut_off.unwrap_or(curve.cut_off);
    curve.fatigue_limit = fatigue_limit.unwrap_or(curve.fatigue_limit.max(curve.cut_off));
    if curve.cut_off > curve.fatigue_limit {
        return fields.error(
            "cut_off",
            "the cut-off is above the fatigue limit",
            "the variable-amplitude cut-off is the lower of the two",
        );
    }
    let strength = STRENGTH.check("the strength at 2e6 cycles", curve.range_at(REFERENCE_CYCLES).mpa());
    fields.report(strength.map_err(|fault| fault.at(&fields.block().span)))?;
    slips::in_curve(fields, curve.range_at(REFERENCE_CYCLES));
    if let Some(fit) =
        fit.as_ref().filter(|fit| exceeds(curve.fatigue_limit.mpa(), fit.highest_limit().mpa()))
    {
        let note = Note::new("warning.limit_over_failures")
            .with("curve", fields.name())
            .with_number("limit", curve.fatigue_limit.mpa());
        fields.warn_for(
            Reach::Curve(fields.name().into()),
            "fatigue_limit",
            note.with_number("highest", fit.highest_limit().mpa()),
        );
    }
    let origin = if fit.is_some() { CurveOrigin::Fitted } else { CurveOrigin::Own };
    Some(NamedCurve { name: fields.name().into(), description, origin, family, curve, fit })
}

fn declared(fields: &Fields<'_>, form: &str) -> Option<SnCurve> {
    let slope = fields.need("slope", SLOPE);
    let bends = if fields.has("knees") || fields.has("slopes") {
        fields.need_pairs(["knees", "slopes"], [CYCLES, SLOPE])?
    } else {
        Vec::new()
    };
    if !bends.is_sorted_by(|a, b| a.0 < b.0) {
        return fields.error(
            "knees",
            "`knees` are out of order",
            "give the numbers of cycles from the lowest up",
        );
    }
    if form == "intercept" {
        let (intercept, unit) = (fields.need("intercept", NUMBER.within(0.0, 100.0)), formula_unit(fields));
        return Some(SnCurve::new(unit?, libm::exp10(intercept?), slope?, &bends));
    }
    let cycles = fields.get("cycles", CYCLES).unwrap_or(REFERENCE_CYCLES);
    if bends.first().is_some_and(|&(knee, _)| knee < cycles) {
        return fields.error(
            "knees",
            "the first knee comes before the point that `strength` gives",
            "give `strength` and `cycles` on the first slope",
        );
    }
    Some(SnCurve::new(fields.need("strength", STRENGTH)?, cycles, slope?, &bends))
}

fn fitted(fields: &Fields<'_>) -> Option<Fit> {
    let (slope, stopped_at) = (fields.get("slope", SLOPE), fields.get::<f64>("run_out_at", CYCLES));
    let (ranges, lives) = (fields.need_list("ranges", STRENGTH), fields.need_list("lives", CYCLES));
    let (ranges, lives) = (ranges?, lives?);
    fields.check_paired(["ranges", "lives"], &ranges, &lives)?;
    let marks = fields.list_of("run_outs", &[SHARE.whole()], false);
    marks.iter().try_for_each(|marks| fields.check_paired(["ranges", "run_outs"], &ranges, marks))?;
    let specimen = |(index, (&range, &cycles)): (usize, (&f64, &f64))| Specimen {
        range: Stress::from_mpa(range),
        cycles,
        run_out: marks.as_ref().is_some_and(|marks| marks.values[index] == 1.0)
            || stopped_at.is_some_and(|limit| cycles >= limit),
    };
    let (cause, hint) =
        match Fit::new(ranges.values.iter().zip(&lives.values).enumerate().map(specimen).collect(), slope) {
            Ok(fit) if fit.slope <= 30.0 => {
                if fit.failures < FEW_TESTS {
                    let note = Note::new("warning.few_tests")
                        .with("curve", fields.name())
                        .with("count", fit.failures);
                    fields.warn_for(Reach::Curve(fields.name().into()), "", note);
                }
                return Some(fit);
            }
            Err(FitFault::TooFewFailures) => {
                ("a fit needs at least three specimens that failed", "add test results")
            }
            Err(FitFault::OneLevel) => {
                ("all the failures are at one stress range, so they give no slope", "fix it: `slope = 3`")
            }
            _ => (
                "the lives do not fall with the stress range as an S-N curve does",
                "check the columns, or fix the slope: `slope = 3`",
            ),
        };
    fields.error("lives", cause, hint)
}
