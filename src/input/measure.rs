//! What kind of quantity a key takes, and which values are believable.

use crate::base::diagnostic::{Fault, excerpt, nearest};
use crate::base::figures::declared;
use crate::input::unit::Unit;

#[derive(Debug, Clone, Copy)]
pub struct Measure {
    /// Such as "a stress".
    pub kind: &'static str,
    unit: Unit,
    /// The unit that values are held in. Empty for a plain number.
    pub symbol: &'static str,
    low: f64,
    high: f64,
    whole: bool,
}

/// In place of a lower bound of zero that is itself excluded.
const ABOVE_ZERO: f64 = 1e-30;

const fn measure(kind: &'static str, unit: Unit, symbol: &'static str, low: f64, high: f64) -> Measure {
    Measure { kind, unit, symbol, low, high, whole: false }
}

pub const NUMBER: Measure = measure("a plain number", Unit::ONE, "", -1e6, 1e6);
pub const FACTOR: Measure = NUMBER.within(1e-3, 100.0);
pub const SHARE: Measure = NUMBER.within(0.0, 1.0);
pub const COUNT: Measure = NUMBER.within(0.0, 1e15);
pub const CYCLES: Measure = NUMBER.within(1.0, 1e15);
pub const YEAR: Measure = NUMBER.within(1000.0, 9999.0);
pub const STRESS: Measure = measure("a stress", Unit::MPA, "MPa", -1e4, 1e4);
pub const RANGE: Measure = STRESS.within(0.0, 1e4);
pub const STRENGTH: Measure = STRESS.within(1e-3, 1e4);
pub const MODULUS: Measure = STRESS.within(1e4, 1e6);
pub const STRAIN: Measure = measure("a strain", Unit { size: 1e-6, ..Unit::ONE }, "microstrain", -1e5, 1e5);
pub const FORCE: Measure = measure("a force", Unit::KN, "kN", 0.0, 1e6);
pub const SECTION_FORCE: Measure = FORCE.within(-1e7, 1e7);
pub const MOMENT: Measure = measure("a moment", Unit::KN_METRE, "kN*m", -1e8, 1e8);
/// A place along a structure.
pub const POSITION: Measure = measure("a length", Unit::MM, "mm", -1e8, 1e8);
pub const DISTANCE: Measure = POSITION.within(0.0, 1e7);
pub const SPAN: Measure = POSITION.within(10.0, 1e7);
pub const SIZE: Measure = POSITION.within(1e-3, 1e5);
pub const THICKNESS: Measure = POSITION.within(0.1, 1e3);
/// Between the two wheel lines of a vehicle.
pub const TRACK: Measure = POSITION.within(0.0, 1e4);
pub const LINE_LOAD: Measure = measure("a load per length", Unit::KN_PER_METRE, "kN/m", 0.0, 1e4);
pub const AREA: Measure = measure("an area", Unit::MM2, "mm2", 1.0, 1e9);
pub const SECTION_MODULUS: Measure = measure("a section modulus", Unit::MM3, "mm3", 1.0, 1e13);
pub const SECOND_MOMENT: Measure = measure("a second moment of area", Unit::MM4, "mm4", 1.0, 1e17);
pub const STRESS_PER_LOAD: Measure = measure("a stress per load", Unit::MPA_PER_KN, "MPa/kN", -1e3, 1e3);
pub const MOMENT_PER_LOAD: Measure = measure("a moment per load", Unit::MM, "kN*mm/kN", -1e7, 1e7);
pub const FORCE_PER_LOAD: Measure = measure("a force per load", Unit::ONE, "kN/kN", -1e3, 1e3);
pub const TIME: Measure = measure("a time", Unit::YEAR, "years", 1e-12, 1e4);
pub const RATE: Measure = measure("a frequency", Unit::HERTZ, "Hz", 1e-6, 1e4);
pub const ANGLE: Measure = measure("an angle", Unit::DEGREE, "deg", 0.0, 90.0);
pub const INTENSITY: Measure = measure("a stress intensity", Unit::MPA_ROOT_METRE, "MPa√m", 0.0, 1e3);
pub const GROWTH_RATE: Measure = measure("a growth rate", Unit::METRE, "m/cycle", ABOVE_ZERO, 1e-5);

const COMMON_UNITS: &str = "MPa N/mm2 kgf/cm2 kgf/mm2 ksi psi GPa microstrain kN tf kip mm cm m in ft mm2 cm2 mm3 cm3 \
    mm4 cm4 MPa/kN years months weeks days hours minutes Hz deg";

impl Measure {
    pub const fn within(self, low: f64, high: f64) -> Self {
        Self { low, high, ..self }
    }

    pub const fn whole(self) -> Self {
        Self { whole: true, ..self }
    }

    /// What one of `unit` comes to, if it is of this kind. A plain number may be given in per cent.
    fn scale(&self, written: &str, unit: Option<Unit>) -> Option<f64> {
        match (self.symbol, written) {
            ("", "") => Some(1.0),
            ("", _) => {
                unit?.in_terms_of(self.unit).filter(|&scale| scale == 0.01 || written.starts_with("cycle"))
            }
            _ => unit?.in_terms_of(self.unit),
        }
    }

    pub fn check(&self, key: &str, value: f64) -> Result<f64, Fault> {
        if self.admits(value) {
            return Ok(value);
        }
        let amount = |value: f64| format!("{} {}", declared(value), self.symbol).trim_end().to_owned();
        let bounds = match self.low {
            ABOVE_ZERO => format!("above 0 and up to {}", amount(self.high)),
            low => format!("from {} to {}", declared(low), amount(self.high)),
        };
        let cause = if !value.is_finite() {
            format!("`{key}` must be finite")
        } else if value < 0.0 && self.low >= 0.0 {
            format!("`{key}` cannot be negative, but is {}", amount(value))
        } else if (self.low..=self.high).contains(&value) {
            format!("`{key}` must be a whole number, but is {}", amount(value))
        } else {
            format!("`{key}` is out of range at {}", amount(value))
        };
        let per_cent = self.symbol.is_empty() && self.high < 50.0 && self.admits(value / 100.0);
        let advice = if per_cent { "for a percentage, add `%`" } else { "check the number and its unit" };
        Err(Fault::new(cause, format!("it may be {bounds}; {advice}")))
    }

    #[inline]
    pub fn admits(&self, value: f64) -> bool {
        value >= self.low && value <= self.high && (!self.whole || value.fract() == 0.0)
    }
}

/// Which of the measures a written unit is of, and what one of it comes to.
pub fn convert(key: &str, written: &str, measures: &[Measure]) -> Result<(usize, f64), Fault> {
    let exact = measures.iter().position(|measure| measure.symbol == written);
    if let Some(index) = exact {
        return Ok((index, 1.0));
    }
    let unit = Unit::parse(written);
    let scaled = |(index, measure): (usize, &Measure)| Some((index, measure.scale(written, unit)?));
    measures.iter().enumerate().find_map(scaled).ok_or_else(|| unit_fault(key, written, unit, measures))
}

fn unit_fault(key: &str, written: &str, unit: Option<Unit>, measures: &[Measure]) -> Fault {
    let kinds = measures.iter().map(|measure| measure.kind).collect::<Vec<_>>().join(" or ");
    let (shown, symbol) = (excerpt(written), measures[0].symbol);
    let usual = match symbol {
        "" => "write the number alone".to_owned(),
        "years" => "write it with a unit such as `years`, `days` or `hours`".to_owned(),
        _ => format!("write it with a unit such as `{symbol}`"),
    };
    if written.is_empty() {
        return Fault::new(format!("`{key}` is {kinds} and needs a unit"), usual);
    }
    if unit.is_some() || symbol.is_empty() {
        return Fault::new(format!("`{key}` is {kinds}, so its unit cannot be `{shown}`"), usual);
    }
    let fits = |name: &&str| measures.iter().any(|measure| measure.scale(name, Unit::parse(name)).is_some());
    let hint = match nearest(written, COMMON_UNITS.split_whitespace().filter(fits)) {
        _ if written.starts_with("kg") || ["t", "ton", "tons", "tonne"].contains(&written) => {
            "a weight is a force: write `kgf` or `tf`".to_owned()
        }
        Some(found) => format!("did you mean `{found}`?"),
        None => usual,
    };
    Fault::new(format!("unknown unit `{shown}` for `{key}`"), hint)
}
