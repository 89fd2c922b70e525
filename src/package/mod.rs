//! Calculation packages: one ordinary zip with every input, the results and the reports.

mod archive;
mod corrections;
mod explain;
mod fingerprint;
pub mod manifest;
mod pack;
mod results;
mod unpacked;
mod verify;

pub use pack::pack;
pub use verify::{Package, Verification, is_package};

pub const MANIFEST: &str = "manifest.json";
const CHECKSUMS: &str = "SHA256SUMS";
const EXPLANATION: &str = "README.txt";
const INPUTS: &str = "inputs";
const OUTPUTS: &str = "outputs";
