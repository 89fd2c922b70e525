//! What tells whether this program should give a package's very bytes.

use crate::base::diagnostic::Error;
use crate::input::loader::sha256;
use crate::output::{pdf, workbook};

/// This program's source, and a sample of what the libraries it was built with write.
pub fn fingerprint() -> Result<String, Error> {
    let samples = [pdf::sample()?, workbook::sample()?].concat();
    Ok(format!("{}-{}", env!("WELDLIFE_SOURCE"), &sha256(&samples)[..16]))
}
