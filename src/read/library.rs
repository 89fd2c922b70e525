//! Named declarations, and references to them.

use std::collections::BTreeMap;

use crate::base::diagnostic::{Fault, Span, excerpt, suggest};
use crate::input::text::plain;
use crate::language::context::Context;
use crate::language::fields::Fields;

pub struct Library<T> {
    kind: &'static str,
    /// A declaration that could not be read keeps its name, so that references to it raise no second error.
    entries: Vec<(String, Option<T>)>,
    /// The first place of each name.
    places: BTreeMap<String, usize>,
    is_complete: bool,
}

impl<T> Library<T> {
    pub fn new(kind: &'static str) -> Self {
        Self { kind, entries: Vec::new(), places: BTreeMap::new(), is_complete: true }
    }

    pub fn read<'a>(
        context: &'a Context<'a>,
        keyword: &'static str,
        reader: impl Fn(&Fields<'a>) -> Option<T>,
    ) -> Self {
        let mut library = Self::new(keyword);
        context.blocks(keyword).for_each(|fields| library.add(fields.name(), reader(&fields)));
        library
    }

    pub fn add(&mut self, name: &str, value: Option<T>) {
        self.places.entry(plain(name).into_owned()).or_insert(self.entries.len());
        self.is_complete &= value.is_some();
        self.entries.push((plain(name).into_owned(), value));
    }

    pub fn contains(&self, name: &str) -> bool {
        self.position(name).is_some()
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.places.get(&*plain(name)).copied()
    }

    /// The place of a name in the order of declaration.
    pub fn index(&self, fields: &Fields<'_>, name: &str, span: &Span) -> Option<usize> {
        let found = self.position(name);
        // A declaration may have been lost to an error in its own header or file.
        if found.is_none() && !fields.context.root.damaged {
            let hint = suggest(name, self.entries.iter().map(|(known, _)| known.as_str()));
            fields
                .context
                .error(Fault::new(format!("unknown {} `{}`", self.kind, excerpt(name)), hint).at(span));
        }
        found
    }

    pub fn named(&self, fields: &Fields<'_>, name: &str, span: &Span) -> Option<&T> {
        self.get(self.index(fields, name, span)?)
    }

    /// What the value of `key` names.
    pub fn referred(&self, fields: &Fields<'_>, key: &str) -> Option<&T> {
        self.named(fields, &fields.text(key)?, fields.span(key))
    }

    pub fn get(&self, index: usize) -> Option<&T> {
        self.entries[index].1.as_ref()
    }

    /// Those that were read, with their places.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &T)> {
        self.entries.iter().enumerate().filter_map(|(index, (_, value))| Some((index, value.as_ref()?)))
    }

    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    pub fn into_values(self) -> Option<Vec<T>> {
        self.entries.into_iter().map(|(_, value)| value).collect()
    }
}
