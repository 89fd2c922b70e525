//! Files, text, numbers, units and tables: everything that is read before it has a meaning.

pub mod column_source;
pub mod loader;
pub mod measure;
pub mod number;
pub mod often;
pub mod path;
pub mod record;
pub mod table;
pub mod text;
pub mod traffic;
pub mod unit;
