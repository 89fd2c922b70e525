//! How the blocks and keys of the language are listed.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Naming {
    /// It must have a name, which no neighbour of its kind shares.
    Named,
    /// It has no name and stands once.
    Single,
    /// It may have a name, and may stand many times.
    Many,
}

pub struct Schema {
    pub keyword: &'static str,
    pub naming: Naming,
    /// Each group is a list of keys parted by spaces.
    keys: &'static [&'static str],
    pub blocks: &'static [&'static Schema],
}

pub const fn block(
    keyword: &'static str,
    naming: Naming,
    keys: &'static [&'static str],
    blocks: &'static [&'static Schema],
) -> Schema {
    Schema { keyword, naming, keys, blocks }
}

pub const FILE_KEYS: &str = "file sheet range encoding delimiter decimal header_rows";
pub const COLUMN_KEYS: &str =
    "table column unit key_column key gaps missing header_unit scale time_column rate classes open_bound";

/// The block that may stand in place of any number or list, under that key's name.
pub static COLUMN: Schema = block("a table column", Naming::Single, &[FILE_KEYS, COLUMN_KEYS], &[]);

impl Schema {
    pub fn keys(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.keys.iter().flat_map(|group| group.split_ascii_whitespace())
    }

    pub fn has_key(&self, word: &str) -> bool {
        self.keys().any(|key| key == word)
    }

    pub fn words(&self) -> impl Iterator<Item = &'static str> + use<> {
        self.keys().chain(self.blocks.iter().map(|block| block.keyword))
    }

    pub fn child(&self, keyword: &str) -> Option<&'static Self> {
        let own = self.blocks.iter().copied().find(|block| block.keyword == keyword);
        own.or_else(|| (!std::ptr::eq(self, &COLUMN) && self.has_key(keyword)).then_some(&COLUMN))
    }

    /// This schema and all below it.
    pub fn family(&'static self) -> Vec<&'static Self> {
        std::iter::once(self).chain(self.blocks.iter().flat_map(|block| block.family())).collect()
    }
}
