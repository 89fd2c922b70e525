//! The merged cells of an ods file, which the workbook library does not give.

use std::collections::HashMap;

use calamine::Dimensions;
use quick_xml::events::{BytesStart, Event};

/// By the place of each sheet in the file.
pub fn merged_cells(content: &str) -> Result<HashMap<usize, Vec<Dimensions>>, quick_xml::Error> {
    let mut reader = quick_xml::Reader::from_str(content);
    let mut merged: HashMap<usize, Vec<Dimensions>> = HashMap::new();
    let (mut sheets, mut row, mut next_row, mut column) = (0usize, 0u32, 0u32, 0u32);
    loop {
        let element = match reader.read_event()? {
            Event::Start(element) | Event::Empty(element) => element,
            Event::Eof => return Ok(merged),
            _ => continue,
        };
        match element.name().0 {
            "table:table" => (sheets, next_row) = (sheets + 1, 0),
            "table:table-row" => {
                (row, column) = (next_row, 0);
                next_row = row.saturating_add(count(&element, "table:number-rows-repeated"));
            }
            "table:table-cell" | "table:covered-table-cell" => {
                let last = |from: u32, key| from.saturating_add(count(&element, key) - 1);
                let end =
                    (last(row, "table:number-rows-spanned"), last(column, "table:number-columns-spanned"));
                if end != (row, column) {
                    merged
                        .entry(sheets.saturating_sub(1))
                        .or_default()
                        .push(Dimensions { start: (row, column), end });
                }
                column = column.saturating_add(count(&element, "table:number-columns-repeated"));
            }
            _ => {}
        }
    }
}

fn count(element: &BytesStart<'_>, key: &str) -> u32 {
    let written = element.try_get_attribute(key).ok().flatten();
    written.and_then(|attribute| attribute.value.parse().ok()).unwrap_or(1).max(1)
}
