use proptest::prelude::*;

use super::parser::parse;
use super::syntax::Block;
use crate::base::diagnostic::Source;
use crate::base::testing::seeded;

fn parsed(text: &str) -> (Block, usize) {
    let mut errors = Vec::new();
    let tree = parse(&Source::new("p.fat".into(), "p.fat".into(), text.into(), 1), &mut errors);
    (tree, errors.len())
}

#[test]
fn a_text_long_enough_to_be_parsed_in_stretches_loses_nothing() {
    let joint = "  joint J {\n    history = [0, # }\n 1] MPa, note = \"}\"\n  }\n";
    let (tree, errors) = parsed(&format!("member M {{\n{}}}\n", joint.repeat(6000)));
    assert_eq!((errors, tree.blocks.len(), tree.blocks[0].blocks.len()), (0, 1, 6000));
    assert!(tree.blocks[0].blocks.iter().all(|joint| joint.entries.len() == 2));
}

proptest! {
    #![proptest_config(seeded(512))]

    #[test]
    fn any_name_survives_its_quotes(name in "[^\n\r]{0,12}") {
        let (tree, errors) = parsed(&format!("joint \"{}\" {{ }}", name.replace('"', "\"\"")));
        prop_assert_eq!((errors, tree.blocks[0].name()), (0, name.as_str()));
    }

    #[test]
    fn any_text_is_parsed_or_has_an_error(text in "[a-c{}\\[\\]=,#\" \n1“”＂｛＝［]{0,40}") {
        let (tree, errors) = parsed(&text);
        let is_blank = text.lines().all(|line| line.split('#').next().unwrap().chars().all(|c| " ,".contains(c)));
        prop_assert_eq!(is_blank, errors + tree.blocks.len() + tree.entries.len() == 0);
    }
}
