//! What a package says about itself.

use serde::{Deserialize, Serialize};

use crate::model::document::FontUse;

#[derive(Debug, Serialize, Deserialize)]
pub struct Manifest {
    pub format: u32,
    pub program: String,
    pub version: String,
    /// Programs with the same fingerprint make the same bytes from the same inputs and fonts.
    pub fingerprint: String,
    /// How many of the listed corrections its program had.
    #[serde(default)]
    pub corrections: usize,
    /// The entry of the project file.
    pub project: String,
    pub scenario: Option<String>,
    pub fonts: Vec<FontUse>,
    /// Every entry but the manifest and the list of checksums.
    pub files: Vec<ListedFile>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct ListedFile {
    pub path: String,
    pub bytes: u64,
    pub sha256: String,
}
