//! Fatigue design checks for steel structures, to the JSSC Recommendations and to the codes of the Japan Road
//! Association, EN 1993, AASHTO and DNV.
//!
//! Data flows one way through the modules:
//!
//! ```text
//! input, language → read → model → records → cycles → codes → assess → compare, output → package
//! ```
//!
//! `mechanics` and `fatigue` hold the mathematics that those stages call.
//!
//! ```no_run
//! let calculation = weldlife::Calculation::from_file("bridge.fat")?;
//! println!("{}", calculation.to_json());
//! calculation.write_reports("out/bridge")?;
//! # Ok::<(), weldlife::Error>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

// Only the Windows build depends on it, and its traits make some inferred types ambiguous. This shows that on any system.
#[cfg(test)]
extern crate encode_unicode;

mod api;
mod assess;
mod base;
mod calculation;
mod cli;
mod codes;
mod compare;
mod cycles;
mod fatigue;
mod input;
mod language;
mod mechanics;
mod model;
mod output;
mod package;
mod read;
mod records;

pub use api::{CountedCycles, count_cycles};
pub use base::diagnostic::Error;
pub use calculation::Calculation;
pub use cli::run_command_line;
pub use mechanics::rainflow::Residue;

/// The version of this program.
const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The version of the results and of packages.
const FORMAT: u32 = 1;
