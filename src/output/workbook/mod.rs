//! The Excel workbooks.

mod book;
mod checks;
mod comparison;
mod cracks;
mod formulas;
mod inputs;
mod loads;
mod overview;
mod permit;
mod records;
mod schedule;
mod studies;
mod summary;
mod traffic;

use book::Book;
pub use comparison::{changes, ranking};
pub use permit::permit;
pub use schedule::starter_schedule;

use super::Setting;
use crate::base::diagnostic::Fault;
use crate::calculation::Calculation;

pub fn summary(calculation: &Calculation, setting: &Setting<'_>) -> Result<Vec<u8>, Fault> {
    Book::write(&calculation.project.name, setting, |book| {
        summary::add(book, calculation)?;
        overview::add(book, calculation)?;
        let histograms = checks::add(book, calculation)?;
        loads::add(book, calculation)?;
        checks::add_histograms(book, histograms)?;
        studies::add_rules(book, calculation)?;
        cracks::add(book, calculation)?;
        studies::add_others(book, calculation)?;
        records::add(book, calculation)?;
        traffic::add(book, calculation)?;
        summary::add_scenarios(book, calculation)?;
        inputs::add(book, calculation)
    })
}

/// A small workbook that shows how this build's libraries write one.
pub fn sample() -> Result<Vec<u8>, Fault> {
    ranking(&Default::default(), &Setting::new(&Default::default(), &Default::default())?)
}
