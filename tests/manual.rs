//! The manual's examples run, and its links lead somewhere.

use std::path::PathBuf;

use crate::support::{Folder, HEAD, files_in, repository};

fn pages() -> Vec<(PathBuf, String)> {
    let paths =
        files_in(&repository("docs"), ".md").into_iter().chain(["README.md", "README.ja.md"].map(repository));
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
    for (_, page) in pages() {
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
    assert_eq!(pages_run, 9);
}

#[test]
fn the_tutorials_recheck_goes_as_it_says() {
    let page = std::fs::read_to_string(repository("docs/tutorial.md")).unwrap();
    let texts: Vec<&str> =
        fenced(&page).filter(|(kind, _)| *kind == "text").map(|(_, text)| text.trim_end()).collect();
    let folder = Folder::new();
    for name in ["highway.fat", "highway.xlsx", "road-traffic.fat"] {
        folder.write(name, std::fs::read(repository(&format!("projects/{name}"))).unwrap());
    }
    folder.run("pack highway.fat --out submitted.zip").expect(0);
    folder.run("verify submitted.zip").expect(0);
    folder.edit("road-traffic.fat", texts[0], texts[1]);
    folder.run("diff submitted.zip highway.fat --out changes").expect(1).says(texts[2]).says("newly failing");
    assert!(folder.read("changes/changes.pdf").starts_with(b"%PDF"));
}

#[test]
fn the_tutorials_permit_goes_as_it_says() {
    let page = std::fs::read_to_string(repository("docs/tutorial.md")).unwrap();
    let (_, shown) = fenced(&page).filter(|(kind, _)| *kind == "text").nth(3).unwrap();
    let files = ["permit/transporter.fat", "composite-deck.fat", "weighed-traffic.fat"];
    let folder = Folder::new();
    let mut command = folder.command("permit --out permit");
    command.args(files.map(|name| repository(&format!("projects/{name}"))));
    crate::support::run(command.args(["--frequency", "2 per week", "--for", "2 years"]))
        .says(shown.trim_end());
    assert!(folder.read("permit/permit.pdf").starts_with(b"%PDF"));
}

#[test]
fn every_link_has_its_target() {
    let anchor = |heading: &str| {
        heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-").replace('\'', "")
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
