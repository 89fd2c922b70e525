//! Checks a tree against the schema: nothing unknown, nothing twice, and nothing without effect.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rayon::prelude::*;

use super::schema::{
    Naming::{self, Many, Named, Single},
    Schema,
};
use super::syntax::Block;
use crate::base::diagnostic::{Diagnostic, Fault, Span, excerpt, nearest, suggest};
use crate::input::text::plain;

/// Reports and removes every unknown key and block, and every duplicate.
pub fn check(tree: &mut Block, file: &'static Schema, errors: &mut Vec<Diagnostic>) {
    errors.extend(check_block(tree, file, file));
}

fn check_block(block: &mut Block, schema: &'static Schema, file: &'static Schema) -> Vec<Diagnostic> {
    let mut seen = Seen::default();
    let entry_problems: Vec<Option<Diagnostic>> = (block.entries.iter())
        .map(|entry| {
            if schema.has_key(&entry.key) {
                return seen.add(&entry.key, "", &entry.key_span);
            }
            block.mistyped.extend(nearest(&entry.key, schema.words()));
            Some(schema.unknown(&entry.key, "key", &entry.key_span, file))
        })
        .collect();
    let block_problems: Vec<Option<Diagnostic>> = (block.blocks.iter())
        .map(|child| match schema.child(&child.keyword) {
            None => Some(schema.unknown(&child.keyword, "block", &child.span, file)),
            Some(own) => check_name(child, own.naming, &mut seen),
        })
        .collect();
    let check_within = |child: &mut Block| {
        schema.child(&child.keyword).map(|own| check_block(child, own, file)).unwrap_or_default()
    };
    let mut errors: Vec<Diagnostic> = block.blocks.par_iter_mut().flat_map_iter(check_within).collect();

    // A duplicate leaves its namesake, so nothing that refers to it is lost.
    let is_lost = |(child, problem): (&Block, &Option<Diagnostic>)| {
        problem.is_some()
            && (child.name.is_none() || schema.child(&child.keyword).is_none_or(|own| own.naming != Named))
    };
    let loses_a_block = block.blocks.iter().zip(&block_problems).any(is_lost);
    let (mut entries, mut blocks) = (entry_problems.iter(), block_problems.iter());
    block.entries.retain(|_| matches!(entries.next(), Some(None)));
    block.blocks.retain(|_| matches!(blocks.next(), Some(None)));
    block.damaged |= loses_a_block;
    block.arrange();
    errors.extend(entry_problems.into_iter().chain(block_problems).flatten());
    errors
}

fn check_name<'a>(block: &'a Block, naming: Naming, seen: &mut Seen<'a>) -> Option<Diagnostic> {
    let keyword = &block.keyword;
    match (naming, block.name.as_deref().filter(|name| !name.trim().is_empty())) {
        (Named, None) => Some(
            Fault::new(format!("this `{keyword}` has no name"), format!("write `{keyword} name {{ … }}`"))
                .at(&block.span),
        ),
        (Single, Some(_)) => Some(
            Fault::new(format!("`{keyword}` takes no name"), format!("write `{keyword} {{ … }}`"))
                .at(&block.span),
        ),
        (Many, _) if keyword == "project" => seen.add(keyword, "", &block.span),
        (Many, _) => None,
        (_, name) => seen.add(keyword, name.unwrap_or_default(), &block.span),
    }
}

#[derive(Default)]
struct Seen<'a>(BTreeMap<(&'a str, Cow<'a, str>), &'a Span>);

impl<'a> Seen<'a> {
    fn add(&mut self, word: &'a str, name: &'a str, span: &'a Span) -> Option<Diagnostic> {
        let first = self.0.insert((word, plain(name)), span)?;
        let (what, mend) = match name {
            "" => (format!("`{word}`"), "remove one of them"),
            _ => (format!("{word} `{}`", excerpt(name)), "rename or remove one of them"),
        };
        Some(Fault::new(format!("duplicate {what}: it is already declared at {first}"), mend).at(span))
    }
}

/// What a scenario holds is checked once it is laid over the project. Here only its own name and keys are.
pub fn check_scenarios(scenarios: &[Block], file: &'static Schema, errors: &mut Vec<Diagnostic>) {
    let Some(first) = scenarios.first() else { return };
    let mut shell = Block::new("file", None, first.span.clone());
    shell.blocks =
        scenarios.iter().map(|scenario| Block { blocks: Vec::new(), ..scenario.clone() }).collect();
    check(&mut shell, file, errors);
}

/// Reports whatever no reader took: it is known to the language, but means nothing where it stands.
pub fn check_all_used(block: &Block, errors: &mut Vec<Diagnostic>) {
    let unused = |word: &str, span: &Span| {
        let hint = "it does not go with the other settings here; remove it, or add the setting that it needs";
        Fault::new(format!("`{word}` has no effect in {}", block.title()), hint).at(span)
    };
    let entries = block.entries.iter().filter(|entry| !entry.used.is_marked());
    errors.extend(entries.map(|entry| unused(&entry.key, &entry.key_span)));
    for child in &block.blocks {
        if child.used.is_marked() {
            check_all_used(child, errors)
        } else {
            errors.push(unused(&child.keyword, &child.span))
        }
    }
}

impl Schema {
    fn unknown(&self, word: &str, what: &str, span: &Span, file: &'static Self) -> Diagnostic {
        let is_block = self.blocks.iter().any(|block| block.keyword == word);
        let home = file.family().into_iter().find(|schema| schema.words().any(|known| known == word));
        let hint = match home {
            _ if is_block => format!("`{word}` is a block: write `{word} {{ … }}`"),
            Some(home) if std::ptr::eq(home, file) => {
                format!("`{word}` stands at the top level; look for a missing `}}` above")
            }
            Some(home)
                if nearest(word, self.words()).is_none_or(|near| strsim::osa_distance(word, near) > 1) =>
            {
                format!("`{word}` belongs in a `{}` block", home.keyword)
            }
            _ => suggest(word, self.words()),
        };
        // A schedule's header cell is a source of its own.
        let hint = match span.text() == span.source.text {
            true => format!(
                "{hint}; to leave the column unread, add `ignore = [\"{}\"]` to the schedule",
                excerpt(span.text())
            ),
            false => hint,
        };
        let owner =
            if self.keyword.contains(' ') { self.keyword.into() } else { format!("`{}`", self.keyword) };
        Fault::new(format!("unknown {what} `{}` in {owner}", excerpt(word)), hint).at(span)
    }
}
