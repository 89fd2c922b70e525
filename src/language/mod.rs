//! The project language as such: its text, includes, schedules and scenarios become one syntax tree, and
//! `fields` gives typed access to that tree. What the blocks mean is the business of `read`.

pub mod changes;
mod column_unit;
pub mod context;
pub mod fields;
pub mod include;
pub mod keywords;
mod numbers;
mod parser;
pub mod scenario;
pub mod schedule;
pub mod schema;
pub mod syntax;
pub mod table_source;
#[cfg(test)]
mod tests;
pub mod value;
