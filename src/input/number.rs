//! Numbers as people and programs write them.

use std::borrow::Cow;

/// Full-width signs and digits, and typographic minus signs, as ASCII. Superscripts stay: 10⁶ is not 106.
fn narrow(text: &str) -> Cow<'_, str> {
    if text.is_ascii() {
        return Cow::Borrowed(text);
    }
    let narrowed = text.chars().map(|c| match c {
        '−' | '–' | '‐' | '‑' | '﹣' => '-',
        '！'..='～' => char::from_u32(u32::from(c) - 0xFEE0).unwrap_or(c),
        _ if c.is_whitespace() => ' ',
        _ => c,
    });
    Cow::Owned(narrowed.collect())
}

/// A finite number with a decimal point, in the forms that need no second look.
#[inline]
pub fn ordinary(text: &str) -> Option<f64> {
    fast_float2::parse(text).ok().filter(|value: &f64| value.is_finite())
}

/// The same for the commonest cell of a record, such as `-12.345`: the first `length` of eight bytes, with a point.
/// All eight are worked on at once, since a signal's digits and signs come in no order that a processor can foresee.
#[inline]
pub fn short_decimal(bytes: [u8; 8], length: usize) -> Option<f64> {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    const SCALES: [f64; 8] = [1e7, 1e6, 1e5, 1e4, 1e3, 1e2, 1e1, 1.0];
    let is_negative = bytes[0] == b'-';
    let unsigned_length =
        length.checked_sub(usize::from(is_negative)).filter(|own| (2..=8).contains(own) && length <= 8)?;
    // Each digit becomes its value, and the text is moved up to the last byte behind zeros.
    let values = (u64::from_le_bytes(bytes) ^ (EACH * u64::from(b'0'))) >> (8 * u32::from(is_negative))
        << (64 - 8 * unsigned_length);
    let others = (values | values.wrapping_add(EACH * 0x76)) & (EACH * 0x80);
    let place = others.trailing_zeros() / 8 % 8;
    if !others.is_power_of_two() || (values >> (8 * place)) as u8 != b'.' ^ b'0' {
        return None;
    }
    // The digits before the point move up over it, and are then joined in twos, fours and eights.
    let before = (1u64 << (8 * place)) - 1;
    let digits = (values & before) << 8 | (values & !before << 8);
    let twos = (digits.wrapping_mul(10) + (digits >> 8)) & 0x00FF_00FF_00FF_00FF;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_FFFF_0000_FFFF;
    let whole = (fours * 10_000 + (fours >> 32)) as u32;
    // Both are exact, so the quotient is the nearest number, as from any other reader.
    let size = f64::from(whole) / SCALES[place as usize];
    Some(f64::from_bits(size.to_bits() | u64::from(is_negative) << 63))
}

/// The number that `text` starts with, and the rest. Takes `1_000`, `+5`, `−5`, `1.0D+03` and `１２`.
/// The number is infinite if it overflows.
pub fn leading(text: &str) -> Option<(f64, String)> {
    let text = narrow(text);
    let bytes = text.trim().as_bytes();
    let digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    let signed = |at: usize| at + usize::from(matches!(bytes.get(at), Some(b'+' | b'-')));
    let digits = |mut at: usize| {
        while digit(at) || (bytes.get(at) == Some(&b'_') && at > 0 && digit(at - 1) && digit(at + 1)) {
            at += 1;
        }
        at
    };
    let mut end = digits(signed(0));
    if bytes.get(end) == Some(&b'.') {
        end = digits(end + 1);
    }
    if matches!(bytes.get(end), Some(b'e' | b'E' | b'd' | b'D')) && digit(signed(end + 1)) {
        end = digits(signed(end + 1));
    }
    let (number, rest) = text.trim().split_at(end);
    let value = fast_float2::parse(number.replace('_', "").replace(['d', 'D'], "e")).ok()?;
    Some((value, rest.trim().to_owned()))
}

/// A whole text as one finite number with a decimal point.
pub fn whole(text: &str) -> Option<f64> {
    ordinary(text).or_else(|| {
        leading(text).filter(|(value, rest)| rest.is_empty() && value.is_finite()).map(|found| found.0)
    })
}

/// What a table's cell comes to under each decimal mark, the other mark grouping thousands.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Readings {
    pub with_point: Option<f64>,
    pub with_comma: Option<f64>,
    /// Whether it holds a point, and whether a comma.
    pub marks: (bool, bool),
}

impl Readings {
    pub fn of(cell: &str) -> Self {
        let text = narrow(cell);
        // Excel's mark for a number kept as text, and its accounting form of a negative one.
        let text = text.trim().trim_start_matches('\'');
        let bracketed = text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')'));
        let negative =
            bracketed.or_else(|| text.strip_prefix(['▲', '△'])).map(|inner| format!("-{}", inner.trim()));
        let mended = negative.or_else(|| without_padding(text)).or_else(|| with_exponent_mark(text));
        let text = mended.as_deref().unwrap_or(text);
        Self {
            with_point: read_with(text, '.', ','),
            with_comma: read_with(text, ',', '.'),
            marks: (text.contains('.'), text.contains(',')),
        }
    }

    pub fn is_number(self) -> bool {
        self.with_point.or(self.with_comma).is_some()
    }
}

/// Loggers pad between the sign and the digits: `+ 60.0`.
fn without_padding(text: &str) -> Option<String> {
    let digits = text.strip_prefix(['+', '-'])?.strip_prefix(' ')?.trim_start();
    digits.starts_with(|c: char| c.is_ascii_digit()).then(|| format!("{}{digits}", &text[..1]))
}

/// Fortran leaves the E out of an exponent of three digits: `0.3125-120`.
fn with_exponent_mark(text: &str) -> Option<String> {
    let (mantissa, exponent) = text.split_at_checked(text.len().checked_sub(4)?)?;
    let (whole, fraction) = mantissa.trim_start_matches(['+', '-']).split_once('.')?;
    let are_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
    let is_normalised = whole.len() <= 1 && fraction.len() >= 3 && are_digits(whole) && are_digits(fraction);
    (is_normalised && exponent.strip_prefix(['+', '-']).is_some_and(are_digits))
        .then(|| format!("{mantissa}e{exponent}"))
}

fn read_with(text: &str, decimal: char, grouping: char) -> Option<f64> {
    let (integer, fraction) = text.split_at(text.find(decimal).unwrap_or(text.len()));
    let separators = [grouping, ' ', '\''];
    let mut groups = integer.trim_start_matches(['+', '-']).split(separators);
    let all_digits = |group: &str| group.bytes().all(|byte| byte.is_ascii_digit());
    let well_grouped = !integer.contains(separators)
        || (groups.next().is_some_and(|first| {
            (1..=3).contains(&first.len()) && !first.starts_with('0') && all_digits(first)
        }) && groups.all(|group| group.len() == 3 && all_digits(group)));
    if !well_grouped || fraction.contains(grouping) {
        return None;
    }
    whole(&format!("{}{}", integer.replace(separators, ""), fraction.replacen(decimal, ".", 1)))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::base::testing::seeded;

    #[test]
    fn numbers_as_people_type_them() {
        let forms =
            [("+5", 5.0), ("−5", -5.0), ("1.0D+03", 1e3), ("１２．５", 12.5), ("1_000", 1e3), (".5", 0.5)];
        for (text, value) in forms {
            assert_eq!(whole(text), Some(value), "{text}");
        }
        for text in ["", "-", "1__0", "_1", "1.2.3", "nan", "inf", "1e999", "10⁶", "0x10", "1 000", "5-"] {
            assert_eq!(whole(text), None, "{text}");
        }
        assert_eq!(leading("1day"), Some((1.0, "day".into())));
    }

    #[test]
    fn only_a_group_of_three_can_be_thousands() {
        let both = |text| (Readings::of(text).with_point, Readings::of(text).with_comma);
        assert_eq!(both("1,234"), (Some(1234.0), Some(1.234)));
        assert_eq!(both("0,234"), (None, Some(0.234)));
        assert_eq!(both("-1.234,5"), (None, Some(-1234.5)));
        assert_eq!(both("1 234.5"), (Some(1234.5), None));
        assert_eq!(both("1,5E+02"), (None, Some(150.0)));
        assert_eq!(both("12.03.2024"), (None, None));
    }

    proptest! {
        #![proptest_config(seeded(256))]

        #[test]
        fn a_printed_number_reads_back_exactly(value in -1e12..1e12f64) {
            prop_assert_eq!(leading(&format!("{value:e} MPa")), Some((value, "MPa".into())));
            prop_assert_eq!(Readings::of(&value.to_string().replace('.', ",")).with_comma, Some(value));
        }
    }

    proptest! {
        #![proptest_config(seeded(4000))]

        #[test]
        fn a_short_decimal_has_the_bits_of_the_standard_reader(text in "-?[0-9]{0,5}[.]?[0-9]{0,5}|[-+.0-9e,/: é]{0,8}", after in any::<u8>()) {
            let bytes = std::array::from_fn(|at| text.as_bytes().get(at).copied().unwrap_or(after));
            let is_simple = text.len() <= 8 && text.contains('.') && !text.contains(['e', '+']);
            let expected = text.parse::<f64>().ok().filter(|_| is_simple);
            prop_assert_eq!(short_decimal(bytes, text.len()).map(f64::to_bits), expected.map(f64::to_bits));
        }
    }
}
