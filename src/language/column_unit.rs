//! The unit that a table's column is declared in.

use super::fields::Fields;
use crate::base::diagnostic::{Fault, excerpt};
use crate::input::measure::{self, Measure};
use crate::input::number;
use crate::input::table::header_unit::is_voltage;
use crate::input::text::folded;

/// The column's unit, which of the measures it is of, and what one of it comes to.
pub fn plain(fields: &Fields<'_>, key: &str, measures: &[Measure]) -> Option<(String, usize, f64)> {
    let unit = if measures[0].symbol.is_empty() {
        fields.text("unit").unwrap_or_default()
    } else {
        fields.require(
            "unit",
            &format!("give the unit of the column, such as `unit = {}`", measures[0].symbol),
        )?;
        fields.text("unit")?
    };
    let hint = |fault: Fault| match is_voltage(&unit) {
        true => {
            Fault::new("a voltage needs its `scale`", format!("add such as `scale = 200 microstrain/{unit}`"))
        }
        false => fault,
    };
    let (measure, scale) = fields.report(
        measure::convert(key, &unit, measures).map_err(|fault| hint(fault).at(fields.span("unit"))),
    )?;
    Some((unit, measure, scale))
}

/// The same from a `scale` such as `200 microstrain/V`, where the column is in the logger's own unit.
pub fn calibrated(fields: &Fields<'_>, key: &str, measures: &[Measure]) -> Option<(String, usize, f64)> {
    let written =
        number::leading(&fields.text("scale")?).filter(|(factor, _)| *factor != 0.0 && factor.is_finite());
    let parts = written.iter().flat_map(|(factor, units)| {
        units.match_indices('/').map(move |(at, _)| (*factor, units[..at].trim(), units[at + 1..].trim()))
    });
    let mut read = parts.filter_map(|(factor, gives, per)| {
        Some((factor, per.trim_matches(['(', ')']), measure::convert(key, gives, measures).ok()?))
    });
    let Some((factor, per, (measure, scale))) = read.next() else {
        return fields.error(
            "scale",
            "`scale` must say what one unit of the column comes to",
            "write it as `scale = 200 microstrain/V`",
        );
    };
    if let Some(unit) = fields.text("unit").filter(|unit| folded(per) != folded(unit)) {
        return fields.error(
            "unit",
            format!("the column is in `{}`, but its `scale` is per `{}`", excerpt(&unit), excerpt(per)),
            "`unit` is that of the column itself; correct it, or leave it out",
        );
    }
    Some((per.to_owned(), measure, factor * scale))
}

/// Whether a `scale` applies. One from further away does not, where the column has a unit that needs none.
pub fn is_calibrated(fields: &Fields<'_>, key: &str, measures: &[Measure]) -> bool {
    let depth = |key: &str| fields.layers().iter().position(|layer| layer.words().any(|word| word == key));
    let Some(of_scale) = depth("scale") else { return false };
    let needs_none = || {
        fields
            .text("unit")
            .is_some_and(|unit| !is_voltage(&unit) && measure::convert(key, &unit, measures).is_ok())
    };
    let is_overridden = depth("unit").is_some_and(|of_unit| of_unit < of_scale) && needs_none();
    !(is_overridden && fields.pass_over("scale"))
}
