//! From one text to blocks and entries, going on past syntax errors.

use std::sync::Arc;

use pest::Parser;
use pest::iterators::Pair;

use super::syntax::{Block, Entry, Form, Used};
use crate::diagnostic::{Diagnostic, Fault, Source, Span, excerpt};
use crate::input::text::plain;
use crate::limits;
use grammar::{Grammar, Rule};

mod grammar {
    #[derive(pest_derive::Parser)]
    #[grammar = "grammar/fat.pest"]
    pub struct Grammar;
}

/// An `include` is kept as a block of this keyword, with the path as its name.
pub const INCLUDE: &str = "include";

/// The keyword of a block whose header could not be read. It only keeps the braces in step.
const BROKEN: &str = "";

/// A block that holds all of the source.
pub fn parse(source: &Arc<Source>, errors: &mut Vec<Diagnostic>) -> Block {
    let start = Span { source: Arc::clone(source), range: 0..0 };
    let mut tree =
        TreeBuilder { root: Block::new("file", None, start.clone()), open: Vec::new(), start, errors };
    match Grammar::parse(Rule::file, &source.text) {
        Ok(pairs) => {
            let complete = pairs.flat_map(Pair::into_inner).all(|statement| tree.add(statement));
            tree.finish(complete)
        }
        Err(error) => {
            tree.error(
                &tree.start.clone(),
                format!("cannot parse this file: {}", error.variant.message()),
                "check that it is a project file",
            );
            tree.finish(false)
        }
    }
}

struct TreeBuilder<'a> {
    root: Block,
    open: Vec<Block>,
    start: Span,
    errors: &'a mut Vec<Diagnostic>,
}

impl TreeBuilder<'_> {
    fn current(&mut self) -> &mut Block {
        self.open.last_mut().unwrap_or(&mut self.root)
    }

    fn error(&mut self, span: &Span, cause: impl Into<String>, hint: &str) {
        self.errors.push(Fault::new(cause, hint).at(span));
        self.current().damaged = true;
    }

    /// Says whether to go on.
    fn add(&mut self, statement: Pair<'_, Rule>) -> bool {
        let (rule, whole) = (statement.as_rule(), self.start.narrowed(statement.as_str()));
        let parts: Vec<_> =
            statement.into_inner().filter(|part| part.as_rule() != Rule::comment_text).collect();
        match (rule, &parts[..]) {
            (Rule::entry, [key, value, unit @ ..]) => {
                let entry = self.entry(key, value, unit.first(), &whole);
                self.current().entries.push(entry);
            }
            (Rule::open, [keyword, name @ ..]) => {
                let end = name.first().unwrap_or(keyword).as_span().end();
                let span = Span { range: whole.range.start..end, ..whole.clone() };
                self.open.push(Block::new(
                    keyword.as_str(),
                    name.first().map(|name| unquoted(name.as_str())),
                    span,
                ));
            }
            (Rule::include, [path]) => {
                let block =
                    Block::new(INCLUDE, Some(unquoted(path.as_str())), self.start.narrowed(path.as_str()));
                self.current().blocks.push(block);
            }
            (Rule::close, _) if self.open.is_empty() => {
                self.error(&whole, "this `}` closes nothing", "remove it, or add the `{` that it belongs to")
            }
            (Rule::close, _) => self.close(),
            (Rule::junk, _) => {
                let (cause, hint) = explain(whole.text().trim());
                self.error(&whole, cause, hint);
                if whole.text().ends_with(['{', '｛']) {
                    self.open.push(Block::new(BROKEN, None, whole.clone()));
                }
            }
            _ => {}
        }
        if self.open.len() > limits::NESTING {
            let cause = format!("blocks are nested more than the limit of {} deep", limits::NESTING);
            self.error(&whole, cause, "look above for blocks that lack their `}`");
        }
        self.open.len() <= limits::NESTING && self.errors.len() <= limits::ERRORS
    }

    fn entry(
        &self,
        key: &Pair<'_, Rule>,
        value: &Pair<'_, Rule>,
        unit: Option<&Pair<'_, Rule>>,
        whole: &Span,
    ) -> Entry {
        let text = whole.source.text[value.as_span().start()..whole.range.end].trim_end_matches(is_space);
        let form = match (value.as_rule(), unit) {
            (Rule::string, _) => Form::Text(unquoted(value.as_str())),
            (_, Some(unit)) => Form::List {
                items: self.start.narrowed(inside(value.as_str())),
                unit: self.start.narrowed(unit.as_str().trim_matches(is_space)),
            },
            _ => Form::Bare,
        };
        let (key_span, span) = (self.start.narrowed(key.as_str()), self.start.narrowed(text));
        Entry { key: plain(key.as_str()).into_owned(), key_span, form, span, used: Used::default() }
    }

    fn close(&mut self) {
        if let Some(block) = self.open.pop().filter(|block| block.keyword != BROKEN) {
            self.current().blocks.push(block);
        }
    }

    fn finish(mut self, complete: bool) -> Block {
        while let Some(block) = self.open.last() {
            if complete && block.keyword != BROKEN {
                let (span, cause) = (block.span.clone(), format!("{} is never closed", block.title()));
                self.error(&span, cause, "add the missing `}`; it may belong to a block inside this one");
            }
            self.root.damaged = true;
            self.current().damaged = true;
            self.close();
        }
        self.root
    }
}

fn is_space(c: char) -> bool {
    c.is_whitespace() || c == '\u{FEFF}'
}

/// Without its first and last character.
fn inside(text: &str) -> &str {
    let mut characters = text.chars();
    characters.next();
    characters.next_back();
    characters.as_str()
}

pub fn unquoted(text: &str) -> String {
    match text.chars().next() {
        Some('"') => inside(text).replace("\"\"", "\""),
        Some('“' | '＂') => inside(text).to_owned(),
        _ => text.to_owned(),
    }
}

/// The likely cause of a statement that fits no rule, and a hint.
fn explain(junk: &str) -> (String, &'static str) {
    let (shown, text) = (excerpt(junk), plain(junk));
    let count = |mark: char| text.matches(mark).count();
    let (cause, hint) = if count('"') % 2 == 1 {
        (
            "a quote is not closed in",
            "close the text with `\"` on the same line; write `\"\"` for a quote inside it",
        )
    } else if count('[') != count(']') {
        ("a list is not closed in", "write a list as `[1, 2, 3] MPa`")
    } else if text.ends_with('{') && count('=') > 0 {
        (
            "a block cannot follow on in",
            "write a block without `=`, and part it from an entry by a comma or a new line",
        )
    } else if text.ends_with('{') {
        ("cannot read the start of the block", "write `keyword name {`, and put a name with spaces in quotes")
    } else if count('=') > 1 {
        ("two entries run together in", "part them by a comma or a new line")
    } else if text.ends_with('=') {
        ("the value is missing in", "write it on the same line, after the `=`")
    } else if count('=') == 1 {
        (
            "cannot read the entry",
            "write `key = value`, with a key of one word and nothing after the value but its unit",
        )
    } else if text.starts_with(|c: char| c.is_ascii_digit()) {
        (
            "a stray number:",
            "a comma parts entries: write `1200` or `1_200`, a decimal point, and a list in brackets",
        )
    } else if text.starts_with(INCLUDE) {
        ("cannot read", "put the path in quotes: `include \"loads.fat\"`")
    } else {
        (
            "expected `key = value` or a block, but found",
            "check for a missing `=` or `{`; a comment starts with `#`",
        )
    };
    (format!("{cause} `{shown}`"), hint)
}
