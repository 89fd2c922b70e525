//! The numbers and names in an entry's value.

use super::parser::unquoted;
use super::syntax::{Entry, Form};
use crate::base::diagnostic::{Diagnostic, Fault, Span, excerpt};
use crate::input::measure::{self, Measure};
use crate::input::number;

/// Numbers in the unit of the measure that they were read as.
#[derive(Debug, Clone)]
pub struct List {
    pub values: Vec<f64>,
    /// Which of the offered measures it is.
    pub measure: usize,
    pub span: Span,
    /// The lines of a table whose gaps were skipped.
    pub skipped_lines: Vec<usize>,
    /// Its cells end above its table's last row.
    pub ends_early: bool,
    /// The cells in each row, where it is a block of a table. Else 0.
    pub width: usize,
}

pub fn quantity(entry: &Entry, measure: Measure) -> Result<f64, Diagnostic> {
    quantity_of(entry, &[measure]).map(|(value, _)| value)
}

/// A number of any one of the measures, and which it is.
pub fn quantity_of(entry: &Entry, measures: &[Measure]) -> Result<(f64, usize), Diagnostic> {
    let measure = measures[0];
    let (key, text) = (entry.key.as_str(), entry.span.text());
    let example = || format!("write it as `{key} = {}`", format!("1 {}", measure.symbol).trim_end());
    let found = matches!(entry.form, Form::Bare).then(|| number::leading(text)).flatten();
    let not_a_number =
        || Fault::new(format!("`{key}` must be {}, but is `{}`", measure.kind, excerpt(text)), example());
    let read = found.ok_or_else(not_a_number).and_then(|(value, unit)| {
        if unit.starts_with(|c: char| c.is_ascii_digit() || ".,_".contains(c)) {
            return Err(Fault {
                hint: "write a number with a decimal point, and no commas or spaces".into(),
                ..not_a_number()
            });
        }
        let (index, scale) = measure::convert(key, &unit, measures)?;
        Ok((measures[index].check(key, value * scale)?, index))
    });
    read.map_err(|fault| fault.at(&entry.span))
}

pub fn list(entry: &Entry, measures: &[Measure]) -> Result<List, Diagnostic> {
    let key = entry.key.as_str();
    let Form::List { items, unit } = &entry.form else {
        let hint = format!(
            "write it in brackets: `{key} = {}`",
            format!("[1, 2] {}", measures[0].symbol).trim_end()
        );
        return Err(Fault::new(format!("`{key}` must be a list"), hint).at(&entry.span));
    };
    let mut values = numbers(items)?;
    let (index, scale) = match measure::convert(key, unit.text(), measures) {
        _ if values.is_empty() && unit.text().is_empty() => (0, 1.0),
        converted => {
            converted.map_err(|fault| fault.at(if unit.text().is_empty() { &entry.span } else { unit }))?
        }
    };
    values.iter_mut().for_each(|value| *value *= scale);
    if let Some(bad) = values.iter().position(|&value| !measures[index].admits(value)) {
        let item = items_of(items)?
            .into_iter()
            .nth(bad)
            .map_or_else(|| entry.span.clone(), |item| items.narrowed(item));
        measures[index].check(key, values[bad]).map_err(|fault| fault.at(&item))?;
    }
    Ok(List {
        values,
        measure: index,
        span: entry.span.clone(),
        skipped_lines: Vec::new(),
        ends_early: false,
        width: 0,
    })
}

/// The numbers between a list's brackets, as written.
pub fn numbers(items: &Span) -> Result<Vec<f64>, Diagnostic> {
    if let Some(values) = ordinary_numbers(items.text().as_bytes()) {
        return Ok(values);
    }
    let number = |item: &str| match number::leading(item) {
        Some((value, rest)) if rest.is_empty() => Ok(value),
        found => {
            let hint = match found {
                Some((_, rest)) if number::leading(&rest).is_some() => "part the numbers by commas",
                Some(_) => "a list has one unit, after its closing bracket",
                None => "a list of quantities holds finite numbers only",
            };
            Err(Fault::new(format!("`{}` is not a number", excerpt(item)), hint).at(&items.narrowed(item)))
        }
    };
    items_of(items)?.into_iter().map(number).collect()
}

/// The quick way through a list of plain numbers parted by commas. `None` if it needs a closer look.
fn ordinary_numbers(bytes: &[u8]) -> Option<Vec<f64>> {
    let mut values = Vec::with_capacity(bytes.len() / 7);
    let mut rest = bytes.trim_ascii();
    while !rest.is_empty() {
        let (value, length): (f64, usize) = fast_float2::parse_partial(rest).ok()?;
        values.push(Some(value).filter(|value| value.is_finite())?);
        rest = match &rest[length..] {
            [b',', after @ ..] => after.trim_ascii_start(),
            [] => break,
            _ => return None,
        };
    }
    Some(values)
}

/// The items of a list, which commas or new lines part.
fn items_of(items: &Span) -> Result<Vec<&str>, Diagnostic> {
    let mut found = Vec::new();
    let mut awaits_item = true;
    for line in items.text().split('\n') {
        let (mut start, mut quoted) = (0, false);
        for (at, c) in line.char_indices().chain([(line.len(), '\n')]) {
            quoted ^= matches!(c, '"' | '“' | '”' | '＂');
            if c != '\n' && (quoted || !matches!(c, ',' | '，' | '、' | '#' | '＃')) {
                continue;
            }
            let item = line[start..at].trim();
            if !item.is_empty() {
                found.push(item);
                awaits_item = false;
            }
            if matches!(c, '\n' | '#' | '＃') {
                break;
            }
            start = at + c.len_utf8();
            if std::mem::replace(&mut awaits_item, true) {
                let fault = Fault::new("an item is missing before this comma", "add it, or remove the comma");
                return Err(fault.at(&items.narrowed(&line[at..start])));
            }
        }
    }
    Ok(found)
}

/// A list in which a comma may be a decimal or thousands mark, such as `[0, 1,200, 0]`: the place of that comma.
pub fn doubtful_comma(entry: &Entry) -> Option<Span> {
    let Form::List { items, .. } = &entry.form else { return None };
    let bytes = &items.text().as_bytes()[..items.text().len().min(400)];
    let tight = |three: &[u8]| (three[1] == b',') & three[0].is_ascii_digit() & three[2].is_ascii_digit();
    let at = bytes.windows(3).position(tight)? + 1;
    items.text().contains(", ").then(|| items.narrowed(&items.text()[at..=at]))
}

/// A word or a string.
pub fn text(entry: &Entry) -> Result<String, Diagnostic> {
    match &entry.form {
        Form::Bare => Ok(entry.span.text().to_owned()),
        Form::Text(text) => Ok(text.clone()),
        Form::List { .. } => {
            Err(Fault::new(format!("`{}` cannot be a list", entry.key), "give one word, or a text in quotes")
                .at(&entry.span))
        }
    }
}

/// The words or strings of a list, or one alone.
pub fn names(entry: &Entry) -> Result<Vec<(String, Span)>, Diagnostic> {
    match &entry.form {
        Form::List { unit, .. } if !unit.text().is_empty() => {
            Err(Fault::new("a list of names has no unit", "remove it").at(unit))
        }
        Form::List { items, .. } => {
            Ok(items_of(items)?.into_iter().map(|item| (unquoted(item), items.narrowed(item))).collect())
        }
        _ => Ok(vec![(text(entry)?, entry.span.clone())]),
    }
}
