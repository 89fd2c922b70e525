//! Faulty projects. In `tests/bad`, a comment `#> cause | hint` marks each line that must give an error.

use proptest::prelude::*;

use crate::support::{Folder, HEAD, files_in, repository, seeded};

#[test]
fn each_fault_is_reported_once_at_its_line() {
    let files = files_in(&repository("tests/bad"), ".fat");
    assert!(files.len() >= 6);
    for path in files {
        let text = std::fs::read_to_string(&path).unwrap();
        let folder = Folder::with("bad.fat", &text);
        let run = folder.run("build bad.fat").expect(2);
        assert!(run.out.is_empty() && !folder.path("out").exists());
        let errors: Vec<&str> =
            run.messages.split("\n\n").filter(|error| error.starts_with("error")).collect();
        let expected: Vec<_> = text
            .lines()
            .zip(1..)
            .filter_map(|(line, number)| Some((number, line.split_once("#> ")?.1)))
            .collect();
        for (number, wanted) in &expected {
            let (cause, hint) = wanted.split_once(" | ").unwrap_or((wanted, ""));
            let is_it = |error: &&str| {
                let (first, last) = (error.lines().next().unwrap(), error.lines().last().unwrap());
                error.contains(&format!("bad.fat:{number}:"))
                    && first.contains(cause)
                    && last.contains("hint: ")
                    && last.contains(hint)
            };
            assert!(
                errors.iter().any(is_it),
                "{}:{number}: no `{wanted}` in\n{}",
                path.display(),
                run.messages
            );
        }
        assert_eq!(errors.len(), expected.len(), "{}\n{}", path.display(), run.messages);
    }
}

#[test]
fn an_include_cycle_names_its_files() {
    let folder = Folder::with("a.fat", format!("{HEAD}include \"parts/b.fat\""));
    folder.write("parts/b.fat", "include \"..\\a.fat\"");
    folder.run("check a.fat").expect(2).says("include cycle: a.fat → parts/b.fat → a.fat").says("b.fat:1:");
}

#[test]
fn input_past_a_limit_is_refused() {
    let folder = Folder::with("deep.fat", "member M {".repeat(200_000));
    folder.run("check deep.fat").expect(2).says("nested more than the limit of 16");

    for level in 0..40 {
        folder.write(&format!("{level}.fat"), format!("include \"{}.fat\"", level + 1));
    }
    folder.run("check 0.fat").expect(2).says("nested more than the limit of 32");

    // Each file includes the next ten times over.
    folder.write("wide.fat", "member M { include \"w0.fat\" }").write("w9.fat", "");
    for level in 0..9 {
        folder.write(&format!("w{level}.fat"), format!("include \"w{}.fat\"\n", level + 1).repeat(10));
    }
    folder.run("check wide.fat").expect(2).says("more includes than the limit of 10000");

    folder.write(
        "train.fat",
        format!(
            "{HEAD}vehicle v {{ car {{ axles = [9, 9] kN, spacing = [1] m, gap = 1 m, repeat = 9000 }} }}"
        ),
    );
    folder.run("check train.fat").expect(2).says("18000 axles are more than the limit");

    std::fs::File::create(folder.path("huge.fat")).unwrap().set_len(600 << 20).unwrap();
    folder.run("check huge.fat").expect(2).says("too large");
}

const PIECES: [&str; 24] = [
    "{", "}", "[", "]", ",", "=", "\"", "#", "\n", " ", "-", "0", "1e308", "1e-300", "9", "mm", "joint",
    "member", "yes", "応", "［", "%", "years", ".",
];

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_mutated_project_gives_results_or_a_placed_error(
        example in 0..5usize,
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..PIECES.len(), 0..6usize), 1..4),
    ) {
        let name = ["railway", "ladle-crane", "offshore-node", "stay-cable", "heins-murad"][example];
        let text = std::fs::read_to_string(repository(&format!("projects/{name}.fat"))).unwrap();
        let mut text: Vec<char> = text.lines().filter(|line| !line.starts_with('#')).flat_map(|line| line.chars().chain(['\n'])).collect();
        for (at, piece, removed) in edits {
            let at = at.index(text.len());
            text.splice(at..(at + removed).min(text.len()), PIECES[piece].chars());
        }
        let folder = Folder::with("p.fat", text.iter().collect::<String>());
        match weldlife::Calculation::from_file(folder.path("p.fat")) {
            Ok(calculation) => prop_assert!(!calculation.to_json().contains("\"utilisation\":null")),
            Err(error) => {
                let message = error.to_string();
                prop_assert!(message.contains("p.fat:") && message.contains("hint: ") && !message.contains("please report"), "{message}");
            }
        }
    }
}
