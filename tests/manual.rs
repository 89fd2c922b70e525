//! The manual's examples run, and its links lead somewhere.

use std::path::PathBuf;

use crate::support::{Folder, HEAD, files_in, repository, run};

/// The pages that go step by step.
fn guides() -> Vec<PathBuf> {
    [files_in(&repository("docs/guides"), ".md"), vec![repository("docs/tutorial.md")]].concat()
}

fn pages() -> Vec<(PathBuf, String)> {
    let in_docs = ["docs", "docs/guides", "docs/reference"]
        .into_iter()
        .flat_map(|folder| files_in(&repository(folder), ".md"));
    let paths = in_docs.chain(["README.md", "README.ja.md"].map(repository));
    paths.map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

/// Each fenced block's first line and its contents.
fn fenced(page: &str) -> impl Iterator<Item = (&str, &str)> {
    page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'))
}

/// A page's examples make one project, with a `project` and a `safety` block added if it lacks them.
#[test]
fn every_example_runs() {
    let mut pages_run = 0;
    for (_, page) in pages().into_iter().filter(|(path, _)| !guides().contains(path)) {
        let (folder, mut project) = (Folder::new(), String::new());
        for (kind, contents) in fenced(&page) {
            match kind.split_once(" name=") {
                Some((_, name)) => _ = folder.write(name, contents),
                None if kind == "fat" => project.push_str(contents),
                None => {}
            }
        }
        if !project.is_empty() {
            let has = |line: &str| project.lines().any(|own| own.split(' ').next() == line.split(' ').next());
            let head: Vec<&str> = HEAD.lines().filter(|line| !has(line)).collect();
            let run =
                folder.write("page.fat", format!("{}\n{project}", head.join("\n"))).run("check page.fat");
            assert!(run.status < 2 && run.out.contains("governs"), "{}", run.messages);
            // The reference has one of everything, so its report tries every template.
            if project.contains("\"Reference\"") {
                folder.run("build page.fat").expect(run.status);
            }
            pages_run += 1;
        }
    }
    assert_eq!(pages_run, 7);
}

/// Runs a line as a shell would, and gives all that it prints.
fn run_line(folder: &Folder, line: &str) -> String {
    let mut command = folder.command("");
    for (index, part) in line.strip_prefix("weldlife").unwrap().split('"').enumerate() {
        if index % 2 == 1 {
            command.arg(part)
        } else {
            command.args(part.split_whitespace())
        };
    }
    let done = run(&mut command);
    assert!(done.status == 0 || done.status == 1, "{line}: {}", done.messages);
    done.messages + &done.out
}

/// A `fat` block adds to the file that it names, a `diff` block edits it, and a `text` block has lines that the
/// commands before it print.
#[test]
fn every_guide_goes_as_it_says() {
    assert_eq!(guides().len(), 6);
    for path in guides() {
        let (folder, page) = (Folder::new(), std::fs::read_to_string(&path).unwrap());
        for inner in ["projects", "projects/monitored-bridge"] {
            for file in files_in(&repository(inner), "").into_iter().filter(|file| file.is_file()) {
                folder.write(
                    &format!("{inner}/{}", file.file_name().unwrap().display()),
                    std::fs::read(&file).unwrap(),
                );
            }
        }
        let (mut printed, mut lines_checked) = (String::new(), 0);
        for (kind, contents) in fenced(&page) {
            let marked = |mark| {
                contents.lines().filter_map(|line| line.strip_prefix(mark)).collect::<Vec<_>>().join("\n")
            };
            match kind.split_once(" name=").unwrap_or((kind, "")) {
                ("fat", name) => {
                    _ = folder.write(
                        name,
                        std::fs::read_to_string(folder.path(name)).unwrap_or_default() + contents,
                    )
                }
                ("diff", name) => _ = folder.edit(name, &marked('-'), &marked('+')),
                ("sh", _) => printed = contents.lines().map(|line| run_line(&folder, line)).collect(),
                ("text", _) => {
                    for line in contents.lines() {
                        assert!(
                            printed.lines().any(|own| own.trim_end() == line),
                            "{}: no `{line}` in\n{printed}",
                            path.display()
                        );
                        lines_checked += 1;
                    }
                }
                _ => {}
            }
        }
        assert!(lines_checked >= 3, "{}", path.display());
    }
}

#[test]
fn every_link_has_its_target() {
    let anchor = |heading: &str| {
        heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-").replace(['\'', '.'], "")
    };
    for (path, page) in pages() {
        for target in page
            .split("](")
            .skip(1)
            .filter_map(|rest| rest.split(')').next())
            .filter(|target| !target.starts_with("https:"))
        {
            let (file, fragment) = target.split_once('#').unwrap_or((target, ""));
            let linked = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_heading = || {
                std::fs::read_to_string(&linked)
                    .unwrap()
                    .lines()
                    .any(|line| line.starts_with('#') && anchor(line) == fragment)
            };
            assert!(
                linked.exists() && (fragment.is_empty() || has_heading()),
                "{}: {target}",
                path.display()
            );
        }
    }
}
