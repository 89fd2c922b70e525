//! `pack` and `verify`.

use std::collections::BTreeMap;
use std::io::{Cursor, Read, Write};

use sha2::{Digest, Sha256};
use zip::write::SimpleFileOptions;

use crate::support::{Folder, HEAD, files_in, repository, run};

type Entries = BTreeMap<String, Vec<u8>>;

pub fn unzipped(bytes: &[u8]) -> Entries {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).unwrap();
    let read = |index| {
        let (mut entry, mut contents) = (archive.by_index(index).unwrap(), Vec::new());
        entry.read_to_end(&mut contents).unwrap();
        (entry.name().unwrap().into_owned(), contents)
    };
    let count = zip::ZipArchive::new(Cursor::new(bytes)).unwrap().len();
    (0..count).map(read).collect()
}

pub fn zipped(entries: &Entries, finish: impl FnOnce(&mut zip::ZipWriter<Cursor<Vec<u8>>>)) -> Vec<u8> {
    let mut writer = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in entries {
        writer.start_file(name, SimpleFileOptions::default()).unwrap();
        writer.write_all(contents).unwrap();
    }
    finish(&mut writer);
    writer.finish().unwrap().into_inner()
}

pub fn hash(bytes: &[u8]) -> String {
    Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect()
}

fn replace(entries: &mut Entries, name: &str, from: &str, to: &str) {
    let text = String::from_utf8(entries[name].clone()).unwrap();
    assert!(text.contains(from), "{name} has no `{from}`");
    entries.insert(name.into(), text.replace(from, to).into());
}

/// Changes an entry and redoes every hash.
fn forge(entries: &mut Entries, name: &str, change: impl FnOnce(&mut Entries)) {
    let before = [name, "manifest.json"].map(|name| hash(&entries[name]));
    change(entries);
    let after = hash(&entries[name]);
    if name != "manifest.json" {
        replace(entries, "manifest.json", &before[0], &after);
        replace(entries, "SHA256SUMS", &before[0], &after);
    }
    let manifest = hash(&entries["manifest.json"]);
    replace(entries, "SHA256SUMS", &before[1], &manifest);
}

/// A project in `<top>/bridge` that reaches outside its folder, and its package.
fn packed(folder: &Folder, top: &str, threads: &str) -> Vec<u8> {
    let joint = "member M { joint J { category = E, stress u { file = \"data\\g.csv\", unit = MPa } } }";
    folder.write(&format!("{top}/bridge/p.fat"), format!("{HEAD}include \"../loads.fat\"\n{joint}"));
    folder
        .write(&format!("{top}/loads.fat"), "load_unit u { frequency = 4e4 }\r\n")
        .write(&format!("{top}/bridge/data/g.csv"), "0\n80\n0\n");
    run(folder
        .command(&format!("pack {top}/bridge/p.fat --out {top}.zip"))
        .env("RAYON_NUM_THREADS", threads))
    .expect(0);
    folder.read(&format!("{top}.zip"))
}

#[test]
fn a_package_is_the_same_from_anywhere_and_builds_as_it_stands() {
    let folder = Folder::new();
    let bytes = packed(&folder, "here", "1");
    assert!(bytes == packed(&folder, "some/where/else", "3"));
    let entries = unzipped(&bytes);
    assert_eq!(entries["inputs/loads.fat"], folder.read("here/loads.fat"));
    let listed: String = entries
        .iter()
        .filter(|(name, _)| *name != "SHA256SUMS")
        .map(|(name, bytes)| format!("{}  {name}\n", hash(bytes)))
        .collect();
    let sorted = |text: &str| text.lines().map(str::to_owned).collect::<std::collections::BTreeSet<_>>();
    assert_eq!(sorted(&listed), sorted(std::str::from_utf8(&entries["SHA256SUMS"]).unwrap()));

    let elsewhere = Folder::with("p.zip", &bytes);
    elsewhere.run("verify p.zip").expect(0).says("byte for byte");
    for (name, contents) in &entries {
        elsewhere.write(name, contents);
    }
    elsewhere.run("build inputs").expect(1);
    assert!(elsewhere.read("out/project/p/report.pdf") == entries["outputs/report.pdf"]);
}

#[test]
fn a_file_named_by_an_absolute_path_travels_too() {
    let (folder, far) = (Folder::new(), Folder::with("g.csv", "0\n50\n0\n"));
    let joint = format!(
        "member M {{ joint J {{ category = E, stress u {{ file = \"{}\", unit = MPa }} }} }}",
        far.path("g.csv").display()
    );
    folder
        .write("p.fat", format!("{HEAD}load_unit u {{ frequency = 1 }}\n{joint}"))
        .run("pack p.fat --out p.zip")
        .expect(0);
    let mut entries = unzipped(&folder.read("p.zip"));
    for (name, contents) in &entries {
        folder.write(name, contents);
    }
    far.write("g.csv", "0\n70\n0\n");
    assert_eq!(folder.run("check inputs --json").json()["details"][0]["max_range"], 50.0);
    folder.run("verify p.zip").expect(0);
    // Without its own copy, a package does not fall back on the disk.
    entries.retain(|name, _| !name.ends_with("g.csv"));
    folder
        .write("p.zip", zipped(&entries, |_| {}))
        .run("verify p.zip")
        .expect(1)
        .says("cannot find inputs/_absolute");
}

#[test]
fn verify_names_whatever_was_tampered_with() {
    let folder = Folder::new();
    let original = unzipped(&packed(&folder, "top", "2"));
    let verified = |tamper: &dyn Fn(&mut Entries)| {
        let mut entries = original.clone();
        tamper(&mut entries);
        folder.write("t.zip", zipped(&entries, |_| {})).run("verify t.zip")
    };
    let results = "outputs/results.json";
    let pass_it = |entries: &mut Entries| {
        forge(entries, results, |entries| {
            replace(entries, results, "\"verdict\":\"fail\"", "\"verdict\":\"pass\"")
        })
    };
    let as_other_version = |entries: &mut Entries| {
        forge(entries, "manifest.json", |entries| {
            replace(entries, "manifest.json", "\"version\": \"", "\"version\": \"0.0.")
        })
    };
    verified(&|_| {}).expect(0);
    verified(&|entries| replace(entries, "inputs/loads.fat", "\r", ""))
        .expect(1)
        .says("changed: inputs/loads.fat");
    verified(&|entries| drop(entries.remove("outputs/report.pdf")))
        .expect(1)
        .says("missing: outputs/report.pdf");
    verified(&|entries| drop(entries.insert("inputs/note.txt".into(), Vec::new())))
        .expect(1)
        .says("extra: inputs/note.txt");
    verified(&pass_it).expect(1).says("M / J: verdict: stored \"pass\", recomputed \"fail\"");
    verified(&|entries| {
        forge(entries, "inputs/loads.fat", |entries| replace(entries, "inputs/loads.fat", "4e4", "1e4"))
    })
    .expect(1)
    .says("M / J: damage: stored");
    let report = "outputs/report.pdf";
    verified(&|entries| forge(entries, report, |entries| entries.get_mut(report).unwrap()[900] ^= 1))
        .expect(1)
        .says("changed: outputs/report.pdf");
    let volume = "outputs/report-02.pdf";
    let add_volume = |entries: &mut Entries| {
        let copy = entries[report].clone();
        let listed = format!(
            "\"files\": [{{\"path\": \"{volume}\", \"bytes\": {}, \"sha256\": \"{}\"}},",
            copy.len(),
            hash(&copy)
        );
        forge(entries, "manifest.json", |entries| replace(entries, "manifest.json", "\"files\": [", &listed));
        entries.get_mut("SHA256SUMS").unwrap().extend(format!("{}  {volume}\n", hash(&copy)).bytes());
        entries.insert(volume.into(), copy);
    };
    verified(&add_volume).expect(1).says("extra: outputs/report-02.pdf").says("1 problem");
    verified(&|entries| forge(entries, "README.txt", |entries| replace(entries, "README.txt", "e", "o")))
        .expect(1)
        .says("changed: README.txt");
    verified(&as_other_version)
        .expect(0)
        .says("the PDF was not made again")
        .says("hashes only")
        .says("tolerance of 1e-6");
    verified(&|entries| {
        [&pass_it as &dyn Fn(&mut Entries), &as_other_version].iter().for_each(|step| step(entries))
    })
    .expect(1)
    .says("verdict");
}

#[test]
fn an_unsafe_archive_is_refused() {
    let folder = Folder::new();
    let refused = |bytes: Vec<u8>, why: &str| {
        folder.write("t.zip", bytes).run("verify t.zip").expect(1).says(why);
        assert_eq!(files_in(&folder.path(""), "").len(), 1);
    };
    for name in ["../up.txt", "/absolute.txt", "C:/drive.txt", "a\\..\\b.txt"] {
        refused(zipped(&Entries::from([(name.to_owned(), Vec::new())]), |_| {}), "unsafe path");
    }
    refused(
        zipped(&Entries::new(), |writer| {
            writer.add_symlink("link", "target", SimpleFileOptions::default()).unwrap()
        }),
        "is a link",
    );
    refused(zipped(&Entries::from([("zeros".to_owned(), vec![0; 20 << 20])]), |_| {}), "too large");
    let mut twice =
        zipped(&Entries::from([("one.a".to_owned(), Vec::new()), ("one.b".to_owned(), Vec::new())]), |_| {});
    (0..twice.len() - 5).for_each(|at| {
        if &twice[at..at + 5] == b"one.b" {
            twice[at + 4] = b'a'
        }
    });
    refused(twice, "duplicate entry");
    refused(b"not a zip".to_vec(), "not a whole zip");
}

#[test]
fn the_packages_of_every_released_format_still_verify() {
    let packages = files_in(&repository("tests/packages"), ".zip");
    assert_eq!(packages.len(), 1);
    // Its measured flaw lasts 92 of the 100 years.
    let found = run(Folder::new().command("verify").arg(&packages[0])).expect(1);
    found.says("intact, but later corrections change 2 results; 2 verdicts turn").says("by found_flaw");
}
