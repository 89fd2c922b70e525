//! What the readers of one project share: its tables, and the errors and warnings found so far.

use std::sync::{Mutex, PoisonError};

use super::fields::Fields;
use super::records::Records;
use super::syntax::Block;
use crate::diagnostic::Diagnostic;
use crate::input::table::shelf::Shelf;
use crate::model::TableUse;
use crate::note::Warning;

pub struct Context<'a> {
    pub root: &'a Block,
    pub shelf: &'a Shelf<'a>,
    pub records: &'a Records,
    pub named_tables: Vec<&'a Block>,
    found: Mutex<Found>,
}

#[derive(Default)]
struct Found {
    errors: Vec<Diagnostic>,
    warnings: Vec<Warning>,
    tables: Vec<TableUse>,
}

impl<'a> Context<'a> {
    pub fn new(root: &'a Block, shelf: &'a Shelf<'a>, records: &'a Records) -> Self {
        let named_tables = root.blocks.iter().filter(|block| block.keyword == "table").collect();
        Self { root, shelf, records, named_tables, found: Mutex::default() }
    }

    /// The top-level blocks of one kind, in order.
    pub fn blocks(&'a self, keyword: &'a str) -> impl Iterator<Item = Fields<'a>> {
        self.root
            .blocks
            .iter()
            .filter(move |block| block.keyword == keyword)
            .map(|block| Fields::new(self, block))
    }

    fn found(&self) -> std::sync::MutexGuard<'_, Found> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn error(&self, error: Diagnostic) {
        self.found().errors.push(error);
    }

    pub fn warn(&self, warning: Warning) {
        self.found().warnings.push(warning);
    }

    pub fn note_table(&self, table: TableUse) {
        self.found().tables.push(table);
    }

    /// Everything found, in an order that does not depend on which thread found it.
    pub fn finish(self, schedules: &[TableUse]) -> (Vec<Diagnostic>, Vec<Warning>, Vec<TableUse>) {
        let Found { errors, mut warnings, mut tables } =
            self.found.into_inner().unwrap_or_else(PoisonError::into_inner);
        warnings.sort_by(|a, b| a.order().cmp(&b.order()));
        warnings.dedup_by(|a, b| a.order() == b.order());
        tables.extend_from_slice(schedules);
        tables.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
        tables.dedup();
        (errors, warnings, tables)
    }
}
