//! What the project says about its report.

use serde::Serialize;

use crate::base::wording::Language;
use crate::input::loader::Bytes;

/// Which joints get a full sheet.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Sheets {
    #[default]
    All,
    /// The governing joint of each member and of each type, and every failing or flagged one.
    Governing,
    None,
}

#[derive(Debug, Clone, Serialize)]
pub struct Revision {
    pub name: String,
    pub date: String,
    pub description: String,
}

/// A file that the report uses.
#[derive(Debug, Clone)]
pub struct Resource {
    pub name: String,
    /// What messages call it.
    pub label: String,
    pub contents: Bytes,
}

#[derive(Debug, Clone, Default, Serialize)]
pub struct Document {
    pub description: String,
    pub client: String,
    pub contract: String,
    pub header_logo: bool,
    pub author: String,
    pub number: String,
    pub date: String,
    pub revisions: Vec<Revision>,
    pub language: Language,
    pub sheets: Sheets,
    #[serde(skip)]
    pub logo: Option<Resource>,
    #[serde(skip)]
    pub templates: Vec<Resource>,
    #[serde(skip)]
    pub fonts: Vec<Resource>,
}

/// A font as a package's manifest records it.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, serde::Deserialize)]
pub struct FontUse {
    pub name: String,
    pub sha256: String,
}
