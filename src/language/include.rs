//! Reads a project file and puts each included file in the place of its `include`.

use std::sync::Arc;

use std::collections::HashSet;

use super::parser::{self, INCLUDE};
use super::syntax::Block;
use crate::base::diagnostic::{Diagnostic, Fault, Source};
use crate::base::limits;
use crate::input::loader::Loader;
use crate::input::path::InputPath;
use crate::input::text;

pub fn read_tree(loader: &Loader, errors: &mut Vec<Diagnostic>) -> Result<Block, Fault> {
    let mut includer =
        Includer { loader, errors, chain: Vec::new(), at_top_level: HashSet::new(), files: 0, bytes: 0 };
    includer.file(loader.project(), 0)
}

/// Whether a file is a project of its own, rather than something that projects include.
/// A file that cannot be read counts as one, so that its fault is reported.
pub fn is_project(loader: &Loader) -> bool {
    let path = loader.project();
    let Ok(text) = loader.read(path, limits::PROJECT_TEXT).and_then(|bytes| text::decode(&bytes, None, ""))
    else {
        return true;
    };
    // No key or other keyword is `project`, and a file whose first line is broken is still a project.
    let starts_project = |statement: &str| {
        let rest = statement.trim_start().strip_prefix("project");
        rest.is_some_and(|rest| !rest.starts_with(|c: char| c.is_alphanumeric() || c == '_'))
    };
    text.lines().any(|line| {
        let code = text::plain(line.split(['#', '＃']).next().unwrap_or_default());
        code.split('"').step_by(2).flat_map(|unquoted| unquoted.split(['}', ','])).any(starts_project)
    })
}

struct Includer<'a> {
    loader: &'a Loader,
    errors: &'a mut Vec<Diagnostic>,
    chain: Vec<InputPath>,
    at_top_level: HashSet<InputPath>,
    files: usize,
    bytes: u64,
}

impl Includer<'_> {
    fn file(&mut self, path: &InputPath, depth: usize) -> Result<Block, Fault> {
        let label = self.loader.label(path);
        let text = {
            let bytes = self.loader.read(path, limits::PROJECT_TEXT - self.bytes)?;
            self.bytes += bytes.len() as u64;
            if crate::input::table::is_workbook(&bytes) {
                let hint = format!(
                    "name it in a project file, as `schedule {{ file = \"{}\" }}`; `weldlife init NAME.fat --schedule` writes one to start from, and `weldlife count` reads a record",
                    path.file_name()
                );
                return Err(Fault::new(format!("{label} is a workbook, not a project file"), hint));
            }
            text::decode_owned(Arc::unwrap_or_clone(bytes), &label)?
        };
        let mut tree = parser::parse(&Source::new(label, path.to_string(), text, 1), self.errors);
        self.chain.push(path.clone());
        self.splice(&mut tree, depth);
        self.chain.pop();
        Ok(tree)
    }

    fn splice(&mut self, block: &mut Block, depth: usize) {
        let room = Vec::with_capacity(block.blocks.len());
        for mut child in std::mem::replace(&mut block.blocks, room) {
            if child.keyword != INCLUDE {
                self.splice(&mut child, depth + 1);
                block.blocks.push(child);
                continue;
            }
            match self.included(&child, depth) {
                Ok(Some(included)) => {
                    block.damaged |= included.damaged;
                    block.entries.extend(included.entries);
                    block.blocks.extend(included.blocks);
                }
                Ok(None) => {}
                Err(fault) => {
                    block.damaged = true;
                    self.errors.push(fault.at(&child.span));
                }
            }
        }
    }

    /// `None` for a file that the top level already has, as when two includes share a third.
    fn included(&mut self, include: &Block, depth: usize) -> Result<Option<Block>, Fault> {
        let path = InputPath::resolve(&include.span.source.path, include.name());
        self.files += 1;
        if !include.entries.is_empty() || !include.blocks.is_empty() || include.name.is_none() {
            return Err(Fault::new("`include` is not a block", "write `include \"loads.fat\"`"));
        }
        if let Some(start) = self.chain.iter().position(|open| *open == path) {
            let cycle: Vec<&str> = self.chain[start..].iter().chain([&path]).map(InputPath::as_str).collect();
            return Err(Fault::new(
                format!("include cycle: {}", cycle.join(" → ")),
                "remove one of these includes",
            ));
        }
        if self.chain.len() > limits::INCLUDE_DEPTH || depth > limits::NESTING {
            let cause = format!("includes are nested more than the limit of {} deep", limits::INCLUDE_DEPTH);
            return Err(Fault::new(
                cause,
                "include the files side by side; look for a file that includes itself",
            ));
        }
        if self.files > limits::INCLUDES || self.errors.len() > limits::ERRORS {
            let cause = format!("there are more includes than the limit of {}", limits::INCLUDES);
            return if self.files == limits::INCLUDES + 1 {
                Err(Fault::new(cause, "use a joint schedule"))
            } else {
                Ok(None)
            };
        }
        if depth == 0 && !self.at_top_level.insert(path.clone()) {
            return Ok(None);
        }
        self.file(&path, depth).map(Some)
    }
}
