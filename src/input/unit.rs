//! Units as people type them. A unit is a product of named units over another such product.

use super::text::plain;
use crate::base::quantity::Time;

/// The powers of force, of the square root of length, of time and of angle.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Dimension([i32; 4]);

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Unit {
    pub dimension: Dimension,
    /// Its size in N, mm, seconds and degrees.
    pub size: f64,
}

const fn unit(force: i32, length: i32, time: i32, size: f64) -> Unit {
    Unit { dimension: Dimension([force, 2 * length, time, 0]), size }
}

const KGF: f64 = 9.806_65;
const LBF: f64 = 4.448_221_615_260_5;
const PSI: f64 = LBF / (25.4 * 25.4);
const DAY: f64 = 86_400.0;

impl Unit {
    pub const ONE: Self = unit(0, 0, 0, 1.0);
    pub const MPA: Self = unit(1, -2, 0, 1.0);
    pub const KN: Self = unit(1, 0, 0, 1e3);
    pub const MM: Self = unit(0, 1, 0, 1.0);
    pub const METRE: Self = unit(0, 1, 0, 1e3);
    pub const MM2: Self = unit(0, 2, 0, 1.0);
    pub const MM3: Self = unit(0, 3, 0, 1.0);
    pub const MM4: Self = unit(0, 4, 0, 1.0);
    pub const MPA_PER_KN: Self = unit(0, -2, 0, 1e-3);
    pub const YEAR: Self = unit(0, 0, 1, Time::SECONDS_PER_YEAR);
    pub const KN_METRE: Self = unit(1, 1, 0, 1e6);
    pub const KN_PER_METRE: Self = unit(1, -1, 0, 1.0);
    pub const HERTZ: Self = unit(0, 0, -1, 1.0);
    pub const DEGREE: Self = Self { dimension: Dimension([0, 0, 0, 1]), size: 1.0 };
    pub const MPA_ROOT_METRE: Self =
        Self { dimension: Dimension([1, -3, 0, 0]), size: 31.622_776_601_683_793 };

    pub fn parse(text: &str) -> Option<Self> {
        // A milli-prefix is a slip for "mega" in MPa, but not where the writer has set the case on purpose.
        if text.len() > 64 || text.contains("mN") && !text.contains("mmN") {
            return None;
        }
        let text = plain(text)
            .to_lowercase()
            .replace(['\\', '∕', '⁄'], "/")
            .replace("sqrt", "√")
            .replace("^0.5", "½");
        let text =
            text.replace("^(1/2)", "½").replace("^1/2", "½").replace(['^', '(', ')'], "").replace('√', " √");
        let text = text.replace("√ ", "√");
        let mut whole = Self::ONE;
        for (index, product) in text.split('/').enumerate() {
            let mut factors = product
                .split([' ', '*', '·', '⋅', '・', '×', '.', '-'])
                .filter(|part| !part.is_empty())
                .peekable();
            factors.peek()?;
            for factor in factors {
                whole = whole.times(Self::factor(factor)?, index == 0);
            }
        }
        Some(whole)
    }

    fn factor(text: &str) -> Option<Self> {
        if let Some(name) = text.strip_prefix('√').or_else(|| text.strip_suffix('½')) {
            let length = named(name).filter(|unit| unit.dimension == Self::MM.dimension)?;
            return Some(Self { dimension: Dimension([0, 1, 0, 0]), size: length.size.sqrt() });
        }
        match text.as_bytes() {
            [_, .., power @ b'2'..=b'4'] => {
                let base = named(&text[..text.len() - 1])?;
                Some((b'0'..*power).fold(Self::ONE, |product, _| product.times(base, true)))
            }
            _ => named(text),
        }
    }

    fn times(self, other: Self, above: bool) -> Self {
        let sign = if above { 1 } else { -1 };
        Self {
            dimension: Dimension(std::array::from_fn(|k| self.dimension.0[k] + sign * other.dimension.0[k])),
            size: if above { self.size * other.size } else { self.size / other.size },
        }
    }

    /// How many of `target` this unit is, if they measure the same thing.
    pub fn in_terms_of(self, target: Self) -> Option<f64> {
        (self.dimension == target.dimension).then(|| self.size / target.size)
    }

    pub fn is_per_cent(self) -> bool {
        self.is_same_as(unit(0, 0, 0, 1e-2))
    }

    pub fn is_same_as(self, other: Self) -> bool {
        self.in_terms_of(other).is_some_and(|ratio| (ratio - 1.0).abs() < 1e-9)
    }
}

fn named(name: &str) -> Option<Unit> {
    let (force, length, moment) = (|n| unit(1, 0, 0, n), |mm| unit(0, 1, 0, mm), |size| unit(1, 1, 0, size));
    let (stress, time, ratio) = (|mpa| unit(1, -2, 0, mpa), |s| unit(0, 0, 1, s), |size| unit(0, 0, 0, size));
    Some(match name {
        "n" => force(1.0),
        "kn" => force(1e3),
        "mn" => force(1e6),
        "kgf" => force(KGF),
        "tf" | "tonf" => force(1e3 * KGF),
        "lbf" | "lb" | "lbs" => force(LBF),
        "kip" | "kips" => force(1e3 * LBF),
        "um" | "μm" => length(1e-3),
        "mm" => length(1.0),
        "cm" => length(10.0),
        "m" | "metre" | "metres" | "meter" | "meters" => length(1e3),
        "km" => length(1e6),
        "in" | "inch" | "inches" => length(25.4),
        "ft" | "foot" | "feet" => length(304.8),
        "nmm" => moment(1.0),
        "knm" => moment(1e6),
        "tfm" => moment(1e6 * KGF),
        "pa" => stress(1e-6),
        "kpa" => stress(1e-3),
        "mpa" => stress(1.0),
        "gpa" => stress(1e3),
        "psi" => stress(PSI),
        "ksi" => stress(1e3 * PSI),
        "s" | "sec" | "second" | "seconds" | "秒" => time(1.0),
        "ms" | "msec" => time(1e-3),
        "min" | "minute" | "minutes" | "分" => time(60.0),
        "h" | "hr" | "hrs" | "hour" | "hours" | "時間" => time(3600.0),
        "d" | "day" | "days" | "日" => time(DAY),
        "week" | "weeks" | "週" | "週間" => time(7.0 * DAY),
        "month" | "months" | "月" | "ヶ月" | "か月" => time(Time::SECONDS_PER_YEAR / 12.0),
        "y" | "yr" | "yrs" | "year" | "years" | "年" => Unit::YEAR,
        "hz" => Unit::HERTZ,
        "deg" | "degree" | "degrees" | "°" | "度" => Unit::DEGREE,
        "rad" => Unit { size: 180.0 / std::f64::consts::PI, ..Unit::DEGREE },
        "1" | "strain" | "ε" | "cycle" | "cycles" => Unit::ONE,
        "%" | "percent" => ratio(1e-2),
        "microstrain" | "microstrains" | "με" | "uε" | "ue" | "μe" | "μ" | "μst" | "ust" | "ustrain"
        | "μstrain" | "ustr" | "μstr" | "μɛ" | "uɛ" | "μeps" | "ueps" => ratio(1e-6),
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::testing::assert_close;

    #[test]
    fn units_convert_by_their_definitions() {
        let table = [
            ("N/mm²", Unit::MPA, 1.0),
            ("Ｎ／ｍｍ２", Unit::MPA, 1.0),
            ("N/mm^2", Unit::MPA, 1.0),
            ("mpa", Unit::MPA, 1.0),
            ("kgf/cm2", Unit::MPA, 0.098_066_5),
            ("tf/m2", Unit::MPA, 0.009_806_65),
            ("ksi", Unit::MPA, 6.894_757_293),
            ("ksi/kip", Unit::MPA_PER_KN, 1.550_003_1),
            ("kgf/cm2/tf", Unit::MPA_PER_KN, 0.01),
            ("kN·m/kN", Unit::MM, 1000.0),
            ("in3", Unit::MM3, 16_387.064),
            ("㎝", Unit::MM, 10.0),
            ("ksi√in", Unit::MPA_ROOT_METRE, 1.098_843_494),
            ("MPa*sqrt(m)", Unit::MPA_ROOT_METRE, 1.0),
            ("MPa m^0.5", Unit::MPA_ROOT_METRE, 1.0),
            ("µm/m", Unit::ONE, 1e-6),
            (r"um\m", Unit::ONE, 1e-6),
            ("month", Unit::YEAR, 1.0 / 12.0),
            ("mm/cycle", Unit::METRE, 1e-3),
        ];
        for (text, target, expected) in table {
            assert_close(
                Unit::parse(text).and_then(|unit| unit.in_terms_of(target)).expect(text),
                expected,
                1e-9,
            );
        }
        for text in ["", "kg/cm2", "ton", "MPa/", "mm5", "mN", "-"] {
            assert_eq!(Unit::parse(text), None, "{text}");
        }
    }
}
