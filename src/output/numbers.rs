//! Numbers as a page shows them.

use crate::base::figures;

pub const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";

/// A formatted number with a true minus sign, and `×10⁶` for `e6`.
pub fn typeset(number: &str) -> String {
    let (mantissa, exponent) = number.split_once('e').unwrap_or((number, ""));
    let raised = |c: char| c.to_digit(10).and_then(|digit| RAISED.chars().nth(digit as usize)).unwrap_or('⁻');
    let power: String = exponent.chars().map(raised).collect();
    match mantissa.replace('-', "−") {
        mantissa if power.is_empty() => mantissa,
        mantissa if mantissa == "1" => format!("10{power}"),
        mantissa => format!("{mantissa}×10{power}"),
    }
}

pub fn short(number: f64) -> String {
    typeset(&figures::short(number))
}

/// To so many decimals, for a column. A value that rounds to nothing has no sign.
pub fn decimals(number: f64, decimals: usize) -> String {
    let text = format!("{number:.decimals$}");
    match number.abs() < 1e5 {
        true if text.parse() == Ok(0.0) => text.replace('-', ""),
        true => typeset(&text),
        false => short(number),
    }
}
