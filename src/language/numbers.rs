//! A block's numbers and lists, written out or taken from a table.

use super::fields::{Fields, Item};
use super::table_source;
use super::value::{self, List};
use crate::base::diagnostic::{Fault, Span};
use crate::base::note::Note;
use crate::base::quantity::Quantity;
use crate::input::measure::{Measure, NUMBER};

impl Fields<'_> {
    pub fn get<Q: Quantity>(&self, key: &str, measure: Measure) -> Option<Q> {
        let value = match self.item(key)? {
            Item::Entry(entry) => self.report(value::quantity(entry, measure)),
            Item::Block(block) => table_source::single(&self.beside(block), key, measure),
        };
        // A bad default is an error even where it is overridden.
        for item in self.items(key).skip(1) {
            if let Item::Entry(entry) = item {
                self.report(value::quantity(entry, measure));
            }
        }
        value.map(Q::from_base)
    }

    pub fn need<Q: Quantity>(&self, key: &str, measure: Measure) -> Option<Q> {
        if !self.has(key) {
            self.require(
                key,
                format!("add `{key} = …`, {} {}", measure.kind, with_unit(measure)).trim_end(),
            )?;
        }
        self.get(key, measure)
    }

    /// R, the least stress over the greatest.
    pub fn stress_ratio(&self) -> Option<f64> {
        match self.get("stress_ratio", NUMBER)? {
            1.0 => self.error(
                "stress_ratio",
                "a stress ratio of 1 is a stress that never changes",
                "R is the least stress over the greatest",
            ),
            ratio => Some(ratio),
        }
    }

    /// A list of any one of the measures. A `record` from a table must have no gaps even at its end.
    pub fn list_of(&self, key: &str, measures: &[Measure], record: bool) -> Option<List> {
        match self.item(key)? {
            Item::Entry(entry) => {
                if let Some(comma) = value::doubtful_comma(entry) {
                    self.warn(&comma, Note::new("warning.doubtful_comma").with("key", key));
                }
                self.report(value::list(entry, measures))
            }
            Item::Block(block) => table_source::list(&self.beside(block), key, measures, record),
        }
    }

    /// The block that names a table's column in place of a key's value, if there is one.
    pub fn column_block(&self, key: &str) -> Option<Self> {
        if let Item::Block(block) = self.item(key)? { Some(self.beside(block)) } else { None }
    }

    /// Names that are written out, or that a table's column lists.
    pub fn names_or_column(&self, key: &str) -> Option<Vec<(String, Span)>> {
        let Some(block) = self.column_block(key) else { return self.names(key) };
        Some(
            table_source::names(&block)?.into_iter().map(|name| (name, block.block().span.clone())).collect(),
        )
    }

    /// A list that is there and is not empty.
    pub fn need_list_of(&self, key: &str, measures: &[Measure], record: bool) -> Option<List> {
        if !self.has(key) {
            self.require(key, format!("add `{key} = […]`, a list {}", with_unit(measures[0])).trim_end())?;
        }
        let list = self.list_of(key, measures, record)?;
        if list.values.is_empty() {
            self.error(key, format!("`{key}` is empty"), "give at least one value")
        } else {
            Some(list)
        }
    }

    pub fn need_list(&self, key: &str, measure: Measure) -> Option<List> {
        self.need_list_of(key, &[measure], false)
    }

    /// Two lists that go together item by item.
    pub fn need_pairs(&self, keys: [&str; 2], measures: [Measure; 2]) -> Option<Vec<(f64, f64)>> {
        let (first, second) = (self.need_list(keys[0], measures[0]), self.need_list(keys[1], measures[1]));
        let (first, second) = (first?, second?);
        self.check_paired(keys, &first, &second)?;
        Some(first.values.into_iter().zip(second.values).collect())
    }

    pub fn check_paired(&self, [one, other]: [&str; 2], first: &List, second: &List) -> Option<()> {
        let fault = if first.values.len() != second.values.len() {
            let cause = format!(
                "`{one}` has {} values but `{other}` has {}",
                first.values.len(),
                second.values.len()
            );
            Fault::new(cause, "the two lists must be of the same length")
        } else if first.skipped_lines != second.skipped_lines {
            let cause = format!(
                "`{one}` and `{other}` have gaps in different rows, so their values would not match up"
            );
            Fault::new(cause, "fill or remove those rows")
        } else {
            return Some(());
        };
        self.report(Err(fault.at(&second.span)))
    }
}

fn with_unit(measure: Measure) -> String {
    if measure.symbol.is_empty() {
        String::new()
    } else {
        format!("with a unit such as `{}`", measure.symbol)
    }
}

impl List {
    pub fn quantities<Q: Quantity>(self) -> Vec<Q> {
        self.values.into_iter().map(Q::from_base).collect()
    }
}
