//! The unit in a header cell.

use crate::input::text::{folded, plain};
use crate::input::unit::Unit;

const VOLTAGES: [&str; 9] = ["v", "mv", "uv", "μv", "volt", "volts", "mv/v", "uv/v", "v/v"];

#[derive(Debug, Clone, PartialEq)]
pub struct HeaderUnit {
    pub written: String,
    /// `None` for volts, and for whatever else is not known.
    pub unit: Option<Unit>,
}

/// A header's name, and the text in the brackets that end it: `stress [MPa]`, `応力（MPa）`.
pub fn split_unit(header: &str) -> (String, Option<String>) {
    let header = plain(header);
    let header = header.trim();
    let opening = match header.chars().last() {
        Some(']') => header.rfind('['),
        Some(')') => header.rfind('('),
        _ => None,
    };
    match opening {
        Some(at) => {
            (header[..at].trim().to_owned(), Some(header[at + 1..header.len() - 1].trim().to_owned()))
        }
        None => (header.to_owned(), None),
    }
}

pub fn is_voltage(text: &str) -> bool {
    VOLTAGES.contains(&folded(text).as_str())
}

impl HeaderUnit {
    /// A bare `N`, `t` or `strain` among the names is a name, so there only a stress or a microstrain counts without
    /// brackets.
    pub fn known(text: &str, is_units_row: bool) -> Option<Self> {
        let known = |text: &str| {
            let is_strain = ["strain", "ε", "m/m", "mm/mm", "in/in"].contains(&folded(text).as_str());
            let unit =
                loosely(text).filter(|unit| *unit != Unit::ONE || is_strain).filter(|_| !is_voltage(text))?;
            Some(Self { written: text.to_owned(), unit: Some(unit) })
        };
        let unmistakable = |found: &Self| {
            let is_telling = |unit: Unit| {
                unit.dimension == Unit::MPA.dimension || unit.is_same_as(Unit { size: 1e-6, ..Unit::ONE })
            };
            found.written.chars().count() > 1 && found.unit.is_some_and(is_telling)
        };
        let last_word = text.rsplit([' ', '_', ',']).next().unwrap_or_default();
        let bracketed = split_unit(text).1.and_then(|inner| known(&inner));
        bracketed
            .or_else(|| known(text).filter(|found| is_units_row || unmistakable(found)))
            .or_else(|| known(last_word).filter(unmistakable))
            .or_else(|| known(text.split_once('/')?.1.trim()).filter(unmistakable))
    }

    /// Whatever stands where a unit would.
    pub fn unknown(text: &str, is_units_row: bool) -> Option<Self> {
        let last_word = text
            .rsplit_once([' ', '_'])
            .map(|(_, word)| word)
            .filter(|word| word.len() > 1 && is_voltage(word));
        let written = split_unit(text)
            .1
            .or_else(|| is_units_row.then(|| text.to_owned()))
            .or(last_word.map(str::to_owned))?;
        let says_something = written.contains(char::is_alphabetic) && !written.eq_ignore_ascii_case("text");
        says_something.then_some(Self { written, unit: None })
    }

    /// Whether a cell is a unit and nothing more.
    pub fn is_all_of(text: &str) -> bool {
        let (name, bracketed) = split_unit(text);
        let inner = bracketed.filter(|_| name.is_empty()).unwrap_or_else(|| text.to_owned());
        is_voltage(&inner)
            || inner == "TS"
            || Self::known(&inner, true).is_some_and(|found| found.written == inner)
    }

    /// Such as `strain`, which people also write over microstrain.
    pub fn is_plain_strain(&self) -> bool {
        self.unit == Some(Unit::ONE)
    }
}

/// Headers also write kg and t for forces, and a strain as its power of ten.
fn loosely(text: &str) -> Option<Unit> {
    let loose = || {
        let text = folded(text).replace([' ', '^'], "").replace('−', "-");
        let microstrain = [
            "10-6",
            "1e-6",
            "e-6",
            "10-6strain",
            "10-6ε",
            "micro-strain",
            "microstrain",
            "μ-strain",
            "u-strain",
        ];
        match text.split_once('/') {
            Some((force @ ("kg" | "t"), area)) if area.ends_with('2') => {
                Unit::parse(&format!("{force}f/{area}"))
            }
            _ if microstrain.contains(&text.trim_start_matches(['×', 'x', '*'])) => {
                Unit::parse("microstrain")
            }
            _ => None,
        }
    };
    loose().or_else(|| Unit::parse(text))
}
