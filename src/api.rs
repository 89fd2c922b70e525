//! What other programs may call. Whatever is public here stays supported.

use std::path::Path;

use crate::base::diagnostic::{Error, Fault};
use crate::calculation::Calculation;
use crate::input::loader::{Keep, Loader};
use crate::mechanics::rainflow::{Residue, Tally};
use crate::output::{self, Style};

impl Calculation {
    /// Reads a project file and assesses every joint.
    ///
    /// # Errors
    /// Everything that is wrong with the project's files.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::run(&Loader::on_disk(path.as_ref(), Keep::Hashes), None)
    }

    /// Whether every joint passes.
    pub fn passes(&self) -> bool {
        self.assessment.failing() == 0
    }

    /// The results as one line of JSON, as `weldlife check --json` prints them.
    pub fn to_json(&self) -> String {
        output::json::results(self)
    }

    /// Writes `report.pdf`, `summary.xlsx` and `results.json` into a folder.
    ///
    /// # Errors
    /// If a font is missing, a template is wrong, or a file cannot be written or is not this program's own.
    pub fn write_reports(&self, folder: impl AsRef<Path>) -> Result<(), Error> {
        Ok(output::documents(self, &Style::default())?.write(folder.as_ref())?)
    }
}

/// The ranges that rainflow counting finds, exact and in no particular order.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct CountedCycles {
    /// The range of each whole cycle.
    pub whole: Vec<f64>,
    /// The range of each half cycle. Only [`Residue::Half`] makes any.
    pub half: Vec<f64>,
}

/// Counts a history by the four-point rainflow rule.
///
/// ```
/// let cycles = weldlife::count_cycles(&[0.0, 100.0, 0.0, 100.0], weldlife::Residue::Half)?;
/// assert_eq!((cycles.whole, cycles.half), (vec![100.0], vec![100.0]));
/// # Ok::<(), weldlife::Error>(())
/// ```
///
/// # Errors
/// If a sample is not finite.
pub fn count_cycles(samples: &[f64], residue: Residue) -> Result<CountedCycles, Error> {
    use rayon::prelude::*;
    let all_finite = |piece: &[f64]| piece.iter().fold(true, |finite, sample| finite & sample.is_finite());
    if !samples.par_chunks(1 << 16).all(all_finite) {
        return Err(
            Fault::new("a sample is NaN or infinite", "remove the gaps from the history first").into()
        );
    }
    let (whole, half) = Tally::of(samples).into_ranges(residue);
    Ok(CountedCycles { whole, half })
}
