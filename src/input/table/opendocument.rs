//! The sheets of an ods file. The workbook library fills every sheet as a dense block, so that one far cell or a
//! repeated row exhausts it, and it gives no merges, per-cent formats or empty results of formulas.

use calamine::Dimensions;
use quick_xml::Reader;
use quick_xml::events::{BytesStart, Event};

use super::grid::{CellKind, Grid};
use super::sheet::{Failure, Sheet};
use crate::base::limits;
use crate::input::number;

/// A cell that holds something, and how many columns it is repeated over.
struct Filled {
    column: u32,
    repeats: u32,
    text: String,
    kind: CellKind,
}

pub fn read(content: &str) -> Result<Vec<(String, Grid)>, Failure> {
    let mut reader = Reader::from_str(content);
    reader.config_mut().expand_empty_elements = true;
    let (mut sheets, mut hidden_styles, mut style) = (Vec::new(), Vec::new(), None);
    loop {
        match reader.read_event()? {
            Event::Start(element) => match element.local_name().as_ref() {
                "style" => style = attribute(&element, "name"),
                "table-properties" if attribute(&element, "display").as_deref() == Some("false") => {
                    hidden_styles.push(style.clone())
                }
                "table" => {
                    let is_hidden = hidden_styles.contains(&attribute(&element, "style-name"));
                    sheets.push((
                        attribute(&element, "name").unwrap_or_default(),
                        sheet(&mut reader)?.into_grid(is_hidden)?,
                    ));
                }
                _ => {}
            },
            Event::Eof => return Ok(sheets),
            _ => {}
        }
    }
}

fn attribute(element: &BytesStart<'_>, name: &str) -> Option<String> {
    let found = element.attributes().flatten().find(|own| own.key.local_name().as_ref() == name)?;
    quick_xml::escape::unescape(&found.value).ok().map(Into::into)
}

fn count(element: &BytesStart<'_>, name: &str) -> u32 {
    attribute(element, name).and_then(|text| text.parse().ok()).unwrap_or(1).max(1)
}

fn unfinished() -> Failure {
    Failure::Unreadable("it ends too soon".into())
}

fn sheet(reader: &mut Reader<&[u8]>) -> Result<Sheet, Failure> {
    let (mut sheet, mut merged, mut filled) = (Sheet::default(), Vec::new(), Vec::new());
    let (mut row, mut row_repeats, mut column) = (0u32, 1, 0u32);
    loop {
        match reader.read_event()? {
            Event::Start(element) => match element.local_name().as_ref() {
                "table-row" => (row_repeats, column) = (count(&element, "number-rows-repeated"), 0),
                "table-cell" | "covered-table-cell" => {
                    let last = |from: u32, name| from.saturating_add(count(&element, name) - 1);
                    let end = (last(row, "number-rows-spanned"), last(column, "number-columns-spanned"));
                    merged.extend((end != (row, column)).then_some(Dimensions { start: (row, column), end }));
                    let repeats = count(&element, "number-columns-repeated");
                    filled.extend(cell(&element, shown_text(reader)?).map(|(text, kind)| Filled {
                        column,
                        repeats,
                        text,
                        kind,
                    }));
                    column = column.saturating_add(repeats);
                }
                _ => {}
            },
            Event::End(element) if element.local_name().as_ref() == "table-row" => {
                put_rows(&mut sheet, row..row.saturating_add(row_repeats), &std::mem::take(&mut filled))?;
                row = row.saturating_add(row_repeats);
            }
            Event::End(element) if element.local_name().as_ref() == "table" => break,
            Event::Eof => return Err(unfinished()),
            _ => {}
        }
    }
    merged.into_iter().for_each(|area| sheet.merge(area));
    Ok(sheet)
}

fn put_rows(sheet: &mut Sheet, rows: std::ops::Range<u32>, filled: &[Filled]) -> Result<(), Failure> {
    let Some(last) = filled.last() else { return Ok(()) };
    if (u64::from(last.column) + u64::from(last.repeats)).saturating_mul(rows.len() as u64)
        > limits::TABLE_CELLS as u64
    {
        return Err(Failure::TooManyCells);
    }
    for row in rows {
        for own in filled {
            (own.column..own.column + own.repeats)
                .try_for_each(|column| sheet.put((row, column), &own.text, own.kind))?;
        }
    }
    Ok(())
}

/// The paragraphs of the cell that has just started, without its comment. `None` if it has none.
fn shown_text(reader: &mut Reader<&[u8]>) -> Result<Option<String>, Failure> {
    let (mut paragraphs, mut depth, mut in_paragraph) = (Vec::<String>::new(), 0, false);
    loop {
        let addition: String = match reader.read_event()? {
            Event::Start(element) if depth == 0 && element.local_name().as_ref() != "p" => {
                reader.read_to_end(element.name())?;
                continue;
            }
            Event::Start(element) => {
                depth += 1;
                paragraphs.extend((depth == 1).then(String::new));
                in_paragraph = true;
                match element.local_name().as_ref() {
                    "s" | "tab" => " ".repeat(count(&element, "c").min(1000) as usize),
                    "line-break" => "\n".into(),
                    _ => continue,
                }
            }
            Event::End(_) if depth == 0 => return Ok((!paragraphs.is_empty()).then(|| paragraphs.join("\n"))),
            Event::End(_) => {
                depth -= 1;
                in_paragraph = depth > 0;
                continue;
            }
            Event::Text(text) => (*text).into(),
            Event::GeneralRef(name) => quick_xml::escape::unescape(&format!("&{};", &*name))?.into_owned(),
            Event::Eof => return Err(unfinished()),
            _ => continue,
        };
        if let Some(paragraph) = paragraphs.last_mut().filter(|_| in_paragraph) {
            paragraph.push_str(&addition);
        }
    }
}

fn cell(element: &BytesStart<'_>, shown: Option<String>) -> Option<(String, CellKind)> {
    let value = |name| attribute(element, name);
    let text = |text: Option<String>| text.filter(|text| !text.is_empty()).map(|text| (text, CellKind::Text));
    let number = |kind| Some((number::ordinary(&value("value")?)?.to_string(), kind));
    // A formula's error may come with a value of 0.
    let is_error = value("formula").is_some()
        && shown.as_ref().is_some_and(|text| {
            text.starts_with("Err:") || (text.starts_with('#') && !text.starts_with("##"))
        });
    let stored = match value("value-type").as_deref() {
        _ if is_error => None,
        Some("float" | "currency") => number(CellKind::Number),
        Some("percentage") => number(CellKind::PerCent),
        Some("date") => text(value("date-value")),
        Some("time") => text(
            value("time-value")
                .map(|time| time.trim_start_matches("PT").replace(['H', 'M'], ":").replace('S', "")),
        ),
        Some("boolean") => text(value("boolean-value")),
        Some(_) if shown.is_none() => return text(value("string-value")),
        _ => None,
    };
    match (stored, shown) {
        (None, None) => value("formula").map(|formula| {
            (formula.trim_start_matches("of:").trim_start_matches('=').into(), CellKind::Uncalculated)
        }),
        (stored, shown) => stored.or_else(|| text(shown)),
    }
}
