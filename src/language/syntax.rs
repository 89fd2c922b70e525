//! The syntax tree.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::base::diagnostic::Span;
use crate::input::text::plain;

/// The keys that give a `stress` or `shear` block its stress.
pub const STRESS_FORMS: [&str; 7] = ["history", "file", "table", "ranges", "weibull", "rayleigh", "point"];

/// So many are searched one by one.
const FEW_SETTINGS: usize = 16;

/// Whether a reader has taken an entry or a block.
#[derive(Debug, Default)]
pub struct Used(AtomicBool);

impl Used {
    pub fn mark(&self) {
        // Joints read in parallel share their member's entries, and a needless store would stall them.
        if !self.is_marked() {
            self.0.store(true, Ordering::Relaxed);
        }
    }

    pub fn is_marked(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

impl Clone for Used {
    fn clone(&self) -> Self {
        Self(AtomicBool::new(self.is_marked()))
    }
}

#[derive(Debug, Clone)]
pub enum Form {
    /// A number with its unit, or a word.
    Bare,
    Text(String),
    /// What stands between the brackets, and the unit after them.
    List {
        items: Span,
        unit: Span,
    },
}

#[derive(Debug, Clone)]
pub struct Entry {
    pub key: String,
    pub key_span: Span,
    pub form: Form,
    pub span: Span,
    pub used: Used,
}

#[derive(Debug, Clone)]
pub struct Block {
    pub keyword: String,
    pub name: Option<String>,
    /// Its keyword and name.
    pub span: Span,
    pub entries: Vec<Entry>,
    /// Once the tree is checked, joints come last.
    pub blocks: Vec<Block>,
    pub used: Used,
    /// A syntax error has eaten part of it, so what seems missing may not be.
    pub damaged: bool,
    /// The keys that its mistyped keys were probably meant to be.
    pub mistyped: Vec<&'static str>,
    /// The keys of the block that it replaces in a scenario.
    pub replaced_keys: Vec<String>,
    /// In a checked block of many settings, the place of the first of each keyword.
    pub firsts: Box<[usize]>,
}

impl Block {
    pub fn new(keyword: &str, name: Option<String>, span: Span) -> Self {
        Self {
            keyword: plain(keyword).into_owned(),
            name,
            span,
            entries: Vec::new(),
            blocks: Vec::new(),
            used: Used::default(),
            damaged: false,
            mistyped: Vec::new(),
            replaced_keys: Vec::new(),
            firsts: Box::default(),
        }
    }

    pub fn name(&self) -> &str {
        self.name.as_deref().unwrap_or_default()
    }

    /// Names are the same in full and half width.
    pub fn is_named(&self, name: &str) -> bool {
        plain(self.name()) == plain(name)
    }

    /// Such as ``joint `J1` `` or `` `safety` ``.
    pub fn title(&self) -> String {
        match &self.name {
            Some(name) => format!("{} `{}`", self.keyword, crate::base::diagnostic::excerpt(name)),
            None => format!("`{}`", self.keyword),
        }
    }

    /// The key of each entry and the keyword of each block in it.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        let keys = self.entries.iter().map(|entry| entry.key.as_str());
        keys.chain(self.blocks.iter().map(|block| block.keyword.as_str()))
    }

    /// Whether a `stress` or `shear` block holds a stress, and not only settings for one.
    pub fn holds_stress(&self) -> bool {
        self.words().any(|word| STRESS_FORMS.contains(&word))
    }

    /// Its blocks other than joints, of which there may be thousands.
    pub fn settings(&self) -> &[Self] {
        &self.blocks[..self.blocks.partition_point(|block| block.keyword != "joint")]
    }

    /// The first of them with this keyword.
    pub fn setting(&self, keyword: &str) -> Option<&Self> {
        if self.firsts.is_empty() {
            self.settings().iter().find(|block| block.keyword == keyword)
        } else {
            self.firsts.iter().map(|&place| &self.blocks[place]).find(|block| block.keyword == keyword)
        }
    }

    /// Puts its blocks in the order that `settings` and `setting` need.
    pub fn arrange(&mut self) {
        if !self.blocks.is_sorted_by_key(|child| child.keyword == "joint") {
            self.blocks.sort_by_key(|child| child.keyword == "joint");
        }
        let (settings, mut seen) = (self.settings(), BTreeSet::new());
        let indexed = if settings.len() > FEW_SETTINGS { settings.len() } else { 0 };
        self.firsts = (0..indexed).filter(|&place| seen.insert(&settings[place].keyword)).collect();
    }

    pub fn take_blocks(&mut self, keyword: &str) -> Vec<Self> {
        self.blocks.extract_if(.., |block| block.keyword == keyword).collect()
    }
}
