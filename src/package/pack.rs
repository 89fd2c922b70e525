//! Makes a package. The same inputs give the same bytes, wherever and whenever they are packed.

use std::sync::Arc;

use super::archive::{self, Entries};
use super::corrections::CORRECTIONS;
use super::fingerprint::fingerprint;
use super::manifest::{ListedFile, Manifest};
use super::{CHECKSUMS, EXPLANATION, INPUTS, MANIFEST, OUTPUTS};
use crate::base::diagnostic::Error;
use crate::calculation::Calculation;
use crate::input::loader::sha256;
use crate::output::{Documents, stamp};

/// The calculation must have kept the contents of its inputs.
pub fn pack(calculation: &Calculation, documents: Documents) -> Result<Vec<u8>, Error> {
    let project = project_entry(calculation);
    let inputs = calculation
        .inputs
        .iter()
        .filter_map(|file| Some((file.path.entry(&project), file.contents.clone()?)));
    let mut entries: Entries = inputs.collect();
    entries.extend(
        documents.files.into_iter().map(|file| (format!("{OUTPUTS}/{}", file.name), Arc::new(file.bytes))),
    );
    entries.insert(EXPLANATION.into(), Arc::new(explanation(&project)));

    let listed = |(path, bytes): (&String, &Arc<Vec<u8>>)| ListedFile {
        path: path.clone(),
        bytes: bytes.len() as u64,
        sha256: sha256(bytes),
    };
    let manifest = Manifest {
        format: crate::FORMAT,
        program: "weldlife".into(),
        version: crate::VERSION.into(),
        fingerprint: fingerprint()?,
        corrections: CORRECTIONS.len(),
        project,
        scenario: calculation.scenario.clone(),
        fonts: documents.fonts,
        files: entries.iter().map(listed).collect(),
    };
    let manifest_text = serde_json::to_string_pretty(&manifest).expect("every key is a string") + "\n";
    let own_line = (sha256(manifest_text.as_bytes()), MANIFEST);
    let lines = manifest.files.iter().map(|file| (file.sha256.clone(), file.path.as_str())).chain([own_line]);
    let checksums: String = lines.map(|(hash, path)| format!("{hash}  {path}\n")).collect();
    entries.extend(
        [(MANIFEST, manifest_text), (CHECKSUMS, checksums)]
            .map(|(name, text)| (name.to_owned(), Arc::new(text.into_bytes()))),
    );
    Ok(stamp::zip(archive::write(&entries)?))
}

pub fn explanation(project: &str) -> Vec<u8> {
    let text = include_str!("../../templates/package-readme.txt");
    text.replace("{version}", crate::VERSION).replace("{project}", project).into_bytes()
}

/// The project file sits as many folders deep as its paths climb with `..`, so that they work unchanged.
/// Those folders get a neutral name: the real ones would differ from place to place.
fn project_entry(calculation: &Calculation) -> String {
    let paths: Vec<String> = calculation.inputs.iter().map(|file| file.path.packed()).collect();
    let depth =
        paths.iter().map(|path| path.split('/').take_while(|part| *part == "..").count()).max().unwrap_or(0);
    let mut folder = String::from("project");
    while paths.iter().any(|path| path.split('/').any(|part| part.eq_ignore_ascii_case(&folder))) {
        folder.push('_');
    }
    format!("{INPUTS}/{}{}", format!("{folder}/").repeat(depth), calculation.file)
}
