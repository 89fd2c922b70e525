//! The files that a name with `*` in it stands for.

use crate::base::diagnostic::Fault;
use crate::input::loader::Loader;
use crate::input::path::InputPath;
use crate::input::text::folded;

/// In natural order. A file of that very name comes first, and a name without `*` stands for itself.
pub fn matching(loader: &Loader, path: &InputPath) -> Result<Vec<InputPath>, Fault> {
    if !path.as_str().contains('*') || loader.size(path).is_ok() {
        return Ok(vec![path.clone()]);
    }
    let (folder, pattern) = (InputPath::resolve(path.as_str(), "."), folded(path.file_name()));
    if folder.as_str().contains('*') {
        return Err(Fault::new(
            "`*` stands only in a file's own name",
            "list the folders: `[\"may/*.csv\", \"june/*.csv\"]`",
        ));
    }
    let mut found = loader.list(&folder);
    // Excel keeps a file `~$…` beside each that is open.
    found.retain(|file| matches(&pattern, &folded(file.file_name())) && !file.file_name().starts_with("~$"));
    found.sort_by_cached_key(|file| natural_key(&folded(file.file_name())));
    if found.is_empty() {
        return Err(Fault::new(
            format!("no file matches {}", loader.label(path)),
            "check the path; `*` stands for any part of a name",
        ));
    }
    Ok(found)
}

pub fn matches(pattern: &str, name: &str) -> bool {
    let parts: Vec<&str> = pattern.split('*').collect();
    let [first, middle @ .., last] = &parts[..] else { return pattern == name };
    let between = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
    between
        .and_then(|rest| middle.iter().try_fold(rest, |rest, part| Some(rest.split_once(part)?.1)))
        .is_some()
}

/// With each number padded, so that 2 comes before 10.
pub fn natural_key(name: &str) -> Vec<u8> {
    let runs = name.as_bytes().chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit());
    let padding = |run: &[u8]| if run[0].is_ascii_digit() { 40_usize.saturating_sub(run.len()) } else { 0 };
    runs.flat_map(|run| std::iter::repeat_n(b'0', padding(run)).chain(run.iter().copied())).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_star_is_wild_and_two_comes_before_ten() {
        assert!(matches("log_*.csv", "log_.csv") && matches("*a*b", "xaab") && matches("[1]?*", "[1]?x"));
        assert!(!matches("ab*ba", "aba") && !matches("log?*", "log1") && !matches("*.csv", "a.csv.bak"));
        let mut names = ["d10_1", "d2_10", "d2_9", "d02_11"];
        names.sort_by_key(|name| natural_key(name));
        assert_eq!(names, ["d2_9", "d2_10", "d02_11", "d10_1"]);
    }
}
