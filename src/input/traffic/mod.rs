//! Weigh-in-motion records: one vehicle a row, from tables or fixed-width files. Text files are never held whole.

mod fixed;
pub mod gather;
mod header;
pub mod request;
mod rows;

use std::sync::{Arc, Mutex, PoisonError};

use gather::{Gatherer, Vehicles};
use request::{Format, Request};
use rows::Rows;

use crate::base::diagnostic::Fault;
use crate::input::table::shelf::Shelf;
use crate::input::table::stream;

/// The records that have been read, which a project shares with its scenarios.
#[derive(Default)]
pub struct Garage(Mutex<Vec<(Request, Outcome)>>);

type Outcome = Result<Arc<Vehicles>, Fault>;

impl Garage {
    pub fn vehicles(&self, shelf: &Shelf<'_>, request: Request) -> Result<Arc<Vehicles>, Fault> {
        let mut known = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, vehicles)) = known.iter().find(|(other, _)| *other == request) {
            return vehicles.clone();
        }
        let vehicles = read(shelf, &request).map(Arc::new);
        known.push((request, vehicles.clone()));
        vehicles
    }
}

fn read(shelf: &Shelf<'_>, request: &Request) -> Result<Vehicles, Fault> {
    let (loader, layout) =
        (shelf.loader, if let Format::Table(layout) = &request.format { Some(layout) } else { None });
    let labels = request.files.iter().map(|path| loader.label(path)).collect();
    let is_timed = layout.is_none_or(|layout| !layout.time.choices.is_empty());
    let mut gatherer = Gatherer::new(
        request,
        labels,
        is_timed,
        layout.is_some_and(|layout| !layout.class.choices.is_empty()),
    );
    for (file, path) in (0..).zip(&request.files) {
        match &request.format {
            &Format::Fixed { kind, has_real_calendar } => loader.stream(path, |reader| {
                fixed::read(reader, (file, &loader.label(path)), kind, has_real_calendar, &mut gatherer)
            })?,
            Format::Table(layout) if stream::is_plain_text(path, &layout.options) => {
                let mut rows = Rows::new(layout, file);
                stream::each_grid(loader, path, &layout.options, |table, grid, before| {
                    rows.take(table, grid, before, &mut gatherer)
                })?
            }
            Format::Table(layout) => {
                let table = shelf
                    .table(path, &layout.options, &|table| header::Header::find(table, layout).is_ok())?;
                Rows::new(layout, file).take(&table, &table.grid, 0, &mut gatherer)?
            }
        }
    }
    gatherer.finish()
}
