//! Numbers as text.

/// To `digits` significant figures, keeping trailing zeros; very large and very small values as `1.23e7`.
pub fn significant(value: f64, digits: usize) -> String {
    if value == 0.0 || !value.is_finite() {
        return if value == 0.0 { "0".into() } else { "∞".into() };
    }
    let scientific = format!("{value:.*e}", digits - 1);
    let exponent: i32 = scientific.rsplit('e').next().and_then(|exponent| exponent.parse().ok()).unwrap_or(0);
    if (-3..6).contains(&exponent) {
        format!("{value:.*}", (digits as i32 - 1 - exponent).max(0) as usize)
    } else {
        scientific
    }
}

/// The same without trailing zeros.
pub fn trimmed(value: f64, digits: usize) -> String {
    let text = significant(value, digits);
    let (mantissa, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    let mantissa =
        if mantissa.contains('.') { mantissa.trim_end_matches('0').trim_end_matches('.') } else { mantissa };
    format!("{mantissa}{exponent}")
}

pub fn short(value: f64) -> String {
    trimmed(value, 4)
}

/// A value as the user declared it, less the round-off of a change of units.
pub fn declared(value: f64) -> String {
    trimmed(value, 6)
}

/// A safety or correction factor, with at least the two decimals that engineers write.
pub fn factor(value: f64) -> String {
    let two = format!("{value:.2}");
    Some(trimmed(value, 5)).filter(|text| text.len() > two.len()).unwrap_or(two)
}

/// A utilisation to three decimals, or as many more as it takes to show that it is over 1.
pub fn utilisation(value: f64) -> String {
    if value >= 1e4 {
        return significant(value, 4);
    }
    let texts = (3..17).map(|decimals| format!("{value:.decimals$}"));
    texts
        .into_iter()
        .find(|text| value <= 1.0 || text.parse() != Ok(1.0))
        .unwrap_or_else(|| value.to_string())
}

/// A value that is compared with `limit`, to four figures or as many more as keep the two apart.
/// Print the limit by the same call with the arguments exchanged.
pub fn beside(value: f64, limit: f64) -> String {
    let apart = |digits: &usize| significant(value, *digits) != significant(limit, *digits);
    significant(value, (4..13).find(apart).unwrap_or(4))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_never_hides_a_failure() {
        assert_eq!(
            [1.0004, 1.000_000_2, 0.99996, 0.5].map(utilisation),
            ["1.0004", "1.0000002", "1.000", "0.500"]
        );
        assert_eq!([beside(62.001, 62.0), beside(62.0, 62.001)], ["62.001", "62.000"]);
        assert_eq!(beside(99.999, 100.0), "99.999");
    }

    #[test]
    fn significant_figures() {
        let texts =
            [0.001_234_56, 9.9996, 123_456.0, 3_640_875.0, -2.5e-7].map(|value| significant(value, 4));
        assert_eq!(texts, ["0.001235", "10.00", "123456", "3.641e6", "-2.500e-7"]);
        assert_eq!([short(100.0), short(0.25), short(2e6)], ["100", "0.25", "2e6"]);
    }
}
