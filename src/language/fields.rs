//! Typed access to a block's entries, with the blocks it inherits from behind it.
//!
//! A getter that meets a bad value reports it and returns `None`, so reading goes on to the next error.

use std::collections::BTreeMap;

use super::context::Context;
use super::syntax::{Block, Entry, Form};
use super::value;
use crate::base::diagnostic::{Diagnostic, Fault, Span, excerpt, suggest};
use crate::base::note::{Note, Reach, Warning};
use crate::base::quantity::Quantity;
use crate::input::measure::Measure;
use crate::input::text::plain;

#[derive(Clone)]
pub struct Fields<'a> {
    pub context: &'a Context<'a>,
    /// The block itself, then those whose entries are its defaults.
    layers: Vec<&'a Block>,
    pub member: &'a str,
    pub joint: &'a str,
}

/// A value as written, or the block that names a table column in its place.
#[derive(Clone, Copy)]
pub(super) enum Item<'a> {
    Entry(&'a Entry),
    Block(&'a Block),
}

impl<'a> Item<'a> {
    fn span(self) -> &'a Span {
        match self {
            Self::Entry(entry) => &entry.span,
            Self::Block(block) => &block.span,
        }
    }

    /// Marks it and all within it as used: an overridden default has had its say.
    fn pass_over(self) {
        match self {
            Self::Entry(entry) => entry.used.mark(),
            Self::Block(block) => {
                block.used.mark();
                block.entries.iter().for_each(|entry| entry.used.mark());
                block.blocks.iter().for_each(|child| Self::Block(child).pass_over());
            }
        }
    }
}

fn holds(outer: &Block, inner: &Block) -> bool {
    // A joint may have thousands of blocks, so its own are known by their place in memory.
    std::ptr::eq(outer, inner)
        || outer.settings().as_ptr_range().contains(&std::ptr::from_ref(inner))
        || outer.settings().iter().any(|child| holds(child, inner))
}

fn item_in<'a>(layer: &'a Block, key: &str) -> Option<Item<'a>> {
    let entry = layer.entries.iter().find(|entry| entry.key == key).map(Item::Entry);
    entry.or_else(|| layer.setting(key).map(Item::Block))
}

impl<'a> Fields<'a> {
    pub fn new(context: &'a Context<'a>, block: &'a Block) -> Self {
        block.used.mark();
        Self { context, layers: vec![block], member: "", joint: "" }
    }

    /// Another block, read on behalf of the same joint.
    pub fn beside(&self, block: &'a Block) -> Self {
        Self { member: self.member, joint: self.joint, ..Self::new(self.context, block) }
    }

    /// Read on behalf of a joint of this name.
    pub fn for_joint(&self, joint: &'a str) -> Self {
        Self { joint, ..self.clone() }
    }

    /// With another block's entries as further defaults.
    pub fn backed_by(mut self, defaults: &Self) -> Self {
        self.layers.extend(&defaults.layers);
        self
    }

    /// With the keys around each of its blocks as that block's defaults, so that the nearest owner still decides.
    pub fn amid(mut self, around: &Self) -> Self {
        let inner = std::mem::take(&mut self.layers);
        for &outer in &around.layers {
            self.layers.extend(inner.iter().copied().filter(|block| holds(outer, block)).chain([outer]));
        }
        self
    }

    /// Which of an owner's blocks a key's value is written within, from 0 for the nearest.
    pub fn depth_of(&self, key: &str, owner: &Self) -> Option<usize> {
        let layer = self.layers.iter().find(|layer| item_in(layer, key).is_some())?;
        owner.layers.iter().position(|outer| holds(outer, layer))
    }

    /// The same for this block itself.
    pub fn depth_in(&self, owner: &Self) -> Option<usize> {
        owner.layers.iter().position(|outer| holds(outer, self.block()))
    }

    /// Whether a key's value comes from a block behind this one.
    pub fn inherits(&self, key: &str) -> bool {
        self.has(key) && item_in(self.block(), key).is_none()
    }

    /// The block itself, then those whose entries are its defaults.
    pub fn layers(&self) -> &[&'a Block] {
        &self.layers
    }

    /// With only the chosen ones of its layers. The others have been overridden whole.
    pub fn keeping(&self, is_kept: impl Fn(usize) -> bool) -> Self {
        let mut layers = Vec::new();
        for (depth, &layer) in self.layers.iter().enumerate() {
            if is_kept(depth) { layers.push(layer) } else { Item::Block(layer).pass_over() }
        }
        Self { layers, ..*self }
    }

    /// Whether a reader takes the block without an error. Nothing is reported.
    pub fn is_readable(&self, owner: &Self, read: impl for<'t> Fn(&Fields<'t>, &Fields<'t>) -> bool) -> bool {
        let trial = self.context.afresh();
        let [own, owner] =
            [self, owner].map(|fields| Fields { context: &trial, layers: fields.layers.clone(), ..*fields });
        let is_read = read(&own, &owner);
        is_read && !trial.has_errors()
    }

    /// Takes a key as known to have no effect here, and says whether it is there.
    pub fn pass_over(&self, key: &str) -> bool {
        self.items(key).for_each(Item::pass_over);
        self.has(key)
    }

    /// Without any defaults.
    pub fn alone(&self) -> Self {
        self.beside(self.block())
    }

    pub fn block(&self) -> &'a Block {
        self.layers[0]
    }

    pub fn name(&self) -> &'a str {
        self.block().name()
    }

    pub(super) fn items(&self, key: &str) -> impl Iterator<Item = Item<'a>> {
        self.layers.iter().filter_map(move |layer| item_in(layer, key))
    }

    pub(super) fn item(&self, key: &str) -> Option<Item<'a>> {
        let mut items = self.items(key);
        let nearest = items.next()?;
        items.for_each(Item::pass_over);
        match nearest {
            Item::Entry(entry) => entry.used.mark(),
            Item::Block(block) => block.used.mark(),
        }
        Some(nearest)
    }

    pub fn has(&self, key: &str) -> bool {
        self.items(key).next().is_some()
    }

    /// Where a key's value stands, or else the block's header.
    pub fn span(&self, key: &str) -> &'a Span {
        self.items(key).next().map_or(&self.block().span, Item::span)
    }

    pub fn report<T>(&self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.context.error(error)).ok()
    }

    /// Reports an error at a key, or at the block if it lacks that key.
    pub fn error<T>(&self, key: &str, cause: impl Into<String>, hint: impl Into<String>) -> Option<T> {
        self.report(Err(Fault::new(cause, hint).at(self.span(key))))
    }

    pub fn warn(&self, span: &Span, note: Note) {
        self.context.warn(Warning::new(note, span, self.member, self.joint));
    }

    /// Warns at a key, or at the block if it lacks that key, of something that bears on only some joints.
    pub fn warn_for(&self, reach: Reach, key: &str, note: Note) {
        self.context.warn(Warning { reach, ..Warning::new(note, self.span(key), self.member, self.joint) });
    }

    /// Whether an earlier error may be why none of these keys is here.
    pub fn may_have_lost(&self, keys: &[&str]) -> bool {
        let lost = |layer: &&Block| layer.damaged || layer.mistyped.iter().any(|key| keys.contains(key));
        self.layers.iter().any(lost)
    }

    /// Reports a key that is not there.
    pub fn require(&self, key: &str, hint: &str) -> Option<()> {
        if self.has(key) {
            Some(())
        } else if self.may_have_lost(&[key]) {
            None
        } else {
            self.error(key, format!("{} has no `{key}`", self.block().title()), hint)
        }
    }

    /// Which of some keys that exclude each other is given. The nearest block decides.
    pub fn one_of(&self, keys: &[&'static str]) -> Option<&'static str> {
        let given = |layer: &'a Block| keys.iter().filter_map(move |&key| Some((key, item_in(layer, key)?)));
        let depth = self.layers.iter().position(|layer| given(layer).next().is_some())?;
        let mut here = given(self.layers[depth]);
        let (chosen, _) = here.next()?;
        if let Some((other, item)) = here.next() {
            let fault =
                Fault::new(format!("`{chosen}` and `{other}` cannot both be given"), "remove one of them");
            self.context.error(fault.at(item.span()));
        }
        let behind = self.layers[depth + 1..].iter().flat_map(|layer| given(layer));
        behind.filter(|(key, _)| *key != chosen).for_each(|(_, item)| item.pass_over());
        Some(chosen)
    }

    /// The same, without taking any of them as read.
    pub fn nearest_of(&self, keys: &[&'static str]) -> Option<&'static str> {
        self.layers.iter().find_map(|layer| keys.iter().copied().find(|key| item_in(layer, key).is_some()))
    }

    /// Whether a key's value is a list in brackets.
    pub fn is_list(&self, key: &str) -> bool {
        matches!(self.items(key).next(), Some(Item::Entry(Entry { form: Form::List { .. }, .. })))
    }

    pub fn need_one_of(&self, keys: &[&'static str], hint: &str) -> Option<&'static str> {
        self.one_of(keys).or_else(|| {
            let listed = keys.iter().map(|key| format!("`{key}`")).collect::<Vec<_>>().join(", ");
            let cause = format!("{} needs one of {listed}", self.block().title());
            if self.may_have_lost(keys) { None } else { self.error("", cause, hint) }
        })
    }

    /// A number that must be written out, and cannot come from a table.
    pub fn written<Q: Quantity>(&self, key: &str, measure: Measure) -> Option<Q> {
        self.report(value::quantity(self.entry(key)?, measure)).map(Q::from_base)
    }

    pub fn entry(&self, key: &str) -> Option<&'a Entry> {
        match self.item(key)? {
            Item::Entry(entry) => Some(entry),
            Item::Block(_) => {
                self.error(key, format!("`{key}` cannot be a block"), format!("write `{key} = …`"))
            }
        }
    }

    pub fn text(&self, key: &str) -> Option<String> {
        self.report(value::text(self.entry(key)?))
    }

    /// A key's word in lower case, without taking it as used.
    pub fn written_as(&self, key: &str) -> Option<String> {
        let Item::Entry(entry) = self.items(key).next()? else { return None };
        Some(plain(value::text(entry).ok()?.trim()).to_lowercase())
    }

    pub fn names(&self, key: &str) -> Option<Vec<(String, Span)>> {
        self.report(value::names(self.entry(key)?))
    }

    pub fn choice<T: Copy>(&self, key: &str, choices: &[(&str, T)]) -> Option<T> {
        self.chosen(key, &self.text(key)?, self.span(key), choices)
    }

    pub fn need_choice<T: Copy>(&self, key: &str, choices: &[(&str, T)]) -> Option<T> {
        if !self.has(key) {
            self.require(
                key,
                &format!("add `{key} = …`; {}", suggest("", choices.iter().map(|choice| choice.0))),
            )?;
        }
        self.choice(key, choices)
    }

    pub fn chosen<T: Copy>(&self, key: &str, word: &str, span: &Span, choices: &[(&str, T)]) -> Option<T> {
        let word = plain(word.trim());
        let found = choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(&word)).map(|choice| choice.1);
        let unknown = || {
            Fault::new(
                format!("unknown `{key}`: `{}`", excerpt(&word)),
                suggest(&word, choices.iter().map(|choice| choice.0)),
            )
        };
        self.report(found.ok_or_else(|| unknown().at(span)))
    }

    pub fn flag(&self, key: &str) -> Option<bool> {
        self.choice(key, &[("yes", true), ("no", false), ("true", true), ("false", false)])
    }

    /// A block inside this one, with the same block inside each of the defaults behind it.
    pub fn child(&self, keyword: &str) -> Option<Self> {
        let layers: Vec<&Block> = self.layers.iter().filter_map(|layer| layer.setting(keyword)).collect();
        layers.iter().for_each(|block| block.used.mark());
        (!layers.is_empty()).then_some(Self {
            layers,
            context: self.context,
            member: self.member,
            joint: self.joint,
        })
    }

    /// The named blocks of one kind, inherited ones too, each backed by its namesakes.
    pub fn children(&self, keyword: &str) -> Vec<Self> {
        let mut found: Vec<Self> = Vec::new();
        // By name: its place in `found`, and the last layer that had it.
        let mut places = BTreeMap::new();
        for (depth, layer) in
            self.layers.iter().enumerate().filter(|(_, layer)| layer.setting(keyword).is_some())
        {
            for block in layer.settings().iter().filter(|block| block.keyword == keyword) {
                let (place, last_depth) = places.entry(plain(block.name())).or_insert_with(|| {
                    found.push(Self { layers: Vec::new(), ..*self });
                    (found.len() - 1, None)
                });
                if last_depth.replace(depth) != Some(depth) {
                    block.used.mark();
                    found[*place].layers.push(block);
                }
            }
        }
        found
    }

    /// The blocks of one kind, named or not, in the nearest block that has any.
    pub fn repeated(&self, keyword: &str) -> Vec<Self> {
        let mut found = Vec::new();
        for layer in &self.layers {
            let blocks = layer.blocks.iter().filter(|block| block.keyword == keyword);
            if found.is_empty() {
                found.extend(blocks.map(|block| self.beside(block)))
            } else {
                blocks.for_each(|block| Item::Block(block).pass_over())
            }
        }
        found
    }
}

impl<'a> Context<'a> {
    /// The top-level blocks of one kind, in order.
    pub fn blocks(&'a self, keyword: &'a str) -> impl Iterator<Item = Fields<'a>> {
        self.root
            .blocks
            .iter()
            .filter(move |block| block.keyword == keyword)
            .map(|block| Fields::new(self, block))
    }
}

/// Every item, if all were read. Unlike `collect`, it reads on past a bad one.
pub fn all<T>(items: impl IntoIterator<Item = Option<T>>) -> Option<Vec<T>> {
    items.into_iter().collect::<Vec<_>>().into_iter().collect()
}
