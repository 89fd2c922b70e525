//! From one text to blocks and entries, going on past syntax errors.

use std::sync::Arc;

use pest::Parser;
use pest::iterators::Pair;
use rayon::prelude::*;

use super::syntax::{Block, Entry, Form, Used};
use crate::base::diagnostic::{Diagnostic, Fault, Source, Span, excerpt};
use crate::base::limits;
use crate::input::number;
use crate::input::text::plain;
use grammar::{Grammar, Rule};

mod grammar {
    #[derive(pest_derive::Parser)]
    // By this path, the fuzz targets find it too.
    #[grammar = "../grammar/fat.pest"]
    pub struct Grammar;
}

/// An `include` is kept as a block of this keyword, with the path as its name.
pub const INCLUDE: &str = "include";

/// The keyword of a block whose header could not be read. It only keeps the braces in step.
const BROKEN: &str = "";

/// A long text is parsed in stretches of about this many bytes, side by side.
const STRETCH: usize = 1 << 17;

enum Statement {
    Entry(Entry),
    Open(Block),
    Include(Block),
    Close(Span),
    Junk(Span),
}

/// A block that holds all of the source.
pub fn parse(source: &Arc<Source>, errors: &mut Vec<Diagnostic>) -> Block {
    let start = Span { source: Arc::clone(source), range: 0..0 };
    let mut tree = TreeBuilder {
        root: Block::new("file", None, start.clone()),
        open: Vec::new(),
        in_open_list: false,
        errors,
    };
    // A few stretches at a time, so that a file of nonsense is given up early.
    let mut parsed: Vec<Vec<Statement>> = Vec::new();
    let complete = stretches(&source.text).chunks(32).chain([&[][..]]).all(|batch| {
        let earlier = std::mem::take(&mut parsed);
        let goes_on;
        (goes_on, parsed) = rayon::join(
            || earlier.into_iter().flatten().all(|statement| tree.add(statement)),
            || batch.par_iter().map(|text| statements(text, &start)).collect(),
        );
        goes_on
    });
    tree.finish(complete)
}

/// Cuts before a line that starts with `}`, which no list, string or comment can span.
fn stretches(mut text: &str) -> Vec<&str> {
    let mut found = Vec::new();
    while let Some(rest) = text.as_bytes().get(STRETCH..) {
        let closes = |at: &usize| rest[at + 1..].iter().find(|byte| !b" \t".contains(byte)) == Some(&b'}');
        let Some(cut) = memchr::memchr_iter(b'\n', rest).find(closes) else { break };
        let (stretch, after) = text.split_at(STRETCH + cut + 1);
        found.push(stretch);
        text = after;
    }
    found.push(text);
    found
}

fn statements(text: &str, start: &Span) -> Vec<Statement> {
    // The grammar accepts any text; should that ever not hold, the whole stretch is junk.
    let Ok(pairs) = Grammar::parse(Rule::file, text) else {
        return vec![Statement::Junk(start.narrowed(text))];
    };
    pairs.flat_map(Pair::into_inner).filter_map(|pair| statement(pair, start)).collect()
}

fn statement(pair: Pair<'_, Rule>, start: &Span) -> Option<Statement> {
    let (rule, whole) = (pair.as_rule(), pair.as_str());
    let mut parts = pair.into_inner().filter(|part| part.as_rule() != Rule::comment_text);
    let (first, second, third) = (parts.next().map(|part| part.as_str()), parts.next(), parts.next());
    let offset = |part: &str| part.as_ptr() as usize - whole.as_ptr() as usize;
    Some(match rule {
        Rule::entry => {
            let (key, value) = (first?, second?);
            let form = match third {
                Some(unit) => Form::List {
                    items: start.narrowed(inside(value.as_str())),
                    unit: start.narrowed(unit.as_str().trim_matches(is_space)),
                },
                None if value.as_rule() == Rule::string => Form::Text(unquoted(value.as_str())),
                None => Form::Bare,
            };
            let span = start.narrowed(whole[offset(value.as_str())..].trim_end_matches(is_space));
            let key_span = start.narrowed(key);
            Statement::Entry(Entry {
                key: plain(key).into_owned(),
                key_span,
                form,
                span,
                used: Used::default(),
            })
        }
        Rule::open => {
            let (keyword, name) = (first?, second.map(|name| name.as_str()));
            let last = name.unwrap_or(keyword);
            Statement::Open(Block::new(
                keyword,
                name.map(unquoted),
                start.narrowed(&whole[..offset(last) + last.len()]),
            ))
        }
        Rule::include => Statement::Include(Block::new(INCLUDE, first.map(unquoted), start.narrowed(first?))),
        Rule::close => Statement::Close(start.narrowed(whole)),
        Rule::junk => Statement::Junk(start.narrowed(whole)),
        _ => return None,
    })
}

struct TreeBuilder<'a> {
    root: Block,
    open: Vec<Block>,
    in_open_list: bool,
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
    fn add(&mut self, statement: Statement) -> bool {
        let in_open_list = std::mem::take(&mut self.in_open_list);
        match statement {
            Statement::Entry(entry) => self.current().entries.push(entry),
            Statement::Open(block) => self.open.push(block),
            Statement::Include(block) => self.current().blocks.push(block),
            Statement::Close(span) if self.open.is_empty() => {
                self.error(&span, "this `}` closes nothing", "remove it, or add the `{` that it belongs to");
            }
            Statement::Close(_) => self.close(),
            Statement::Junk(span) => {
                // The items of a list that is not closed come as statements of their own.
                let text = span.text().trim();
                if !(in_open_list && number::leading(text).is_some()) {
                    let (cause, hint) = explain(text);
                    self.error(&span, cause, hint);
                }
                self.in_open_list = text.contains('[') || in_open_list;
                if span.text().ends_with(['{', '｛']) {
                    self.open.push(Block::new(BROKEN, None, span));
                }
            }
        }
        if let Some(deepest) = self.open.get(limits::NESTING) {
            let cause = format!("blocks are nested more than the limit of {} deep", limits::NESTING);
            self.error(&deepest.span.clone(), cause, "look above for blocks that lack their `}`");
        }
        self.open.len() <= limits::NESTING && self.errors.len() <= limits::ERRORS
    }

    fn close(&mut self) {
        if let Some(mut block) = self.open.pop().filter(|block| block.keyword != BROKEN) {
            block.entries.shrink_to_fit();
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
