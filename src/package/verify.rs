//! Opens a package, checks its hashes, and recomputes it from its own inputs.

use std::collections::{BTreeMap, BTreeSet};
use std::io::Read;
use std::path::Path;

use serde_json::Value;

use super::archive::{self, Entries};
use super::explain::{Corrected, Older};
use super::fingerprint::fingerprint;
use super::manifest::{ListedFile, Manifest};
use super::results::{self, TOLERANCE};
use super::{CHECKSUMS, EXPLANATION, MANIFEST, OUTPUTS, unpacked};
use crate::base::diagnostic::{Error, Fault, FaultKind};
use crate::calculation::Calculation;
use crate::input::loader::{Loader, sha256};
use crate::output::{self, RESULTS, Style, stamp};

/// By its first bytes.
pub fn is_package(path: &Path) -> bool {
    let mut start = [0; 2];
    path.is_file()
        && std::fs::File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == *b"PK"
}

pub struct Package {
    pub manifest: Manifest,
    entries: Entries,
    /// How it differs from the archive that was made, in ways that change no file.
    remarks: Vec<String>,
}

/// What `verify` found. The package is good if there are no problems.
#[derive(Debug, Default)]
pub struct Verification {
    pub problems: Vec<String>,
    /// What was checked, and what could not be.
    pub remarks: Vec<String>,
    /// The reports were made again and compared, and not just hashed.
    pub reports_compared: bool,
    /// What corrections made since the package change in its figures.
    pub corrected: Corrected,
}

impl Package {
    pub fn open(bytes: &[u8]) -> Result<Self, Fault> {
        Self::of(archive::read(bytes)?)
    }

    pub fn in_folder(folder: &Path) -> Result<Self, Fault> {
        Self::of(unpacked::read(folder)?)
    }

    fn of(mut entries: Entries) -> Result<Self, Fault> {
        let folder = unpacked::lift(&mut entries);
        let hint = "a package is made by `weldlife pack`, and must not be edited";
        let text = entries.get(MANIFEST).ok_or_else(|| Fault::new(format!("missing: {MANIFEST}"), hint))?;
        let format = serde_json::from_slice::<serde_json::Value>(text)
            .ok()
            .and_then(|manifest| manifest.get("format")?.as_u64());
        if let Some(format) = format.filter(|&format| format != u64::from(crate::FORMAT)) {
            return Err(Fault::new(
                format!("the package has format {format}, which this version cannot read"),
                "install a later weldlife",
            ));
        }
        let manifest = serde_json::from_slice(text)
            .map_err(|error| Fault::new(format!("changed: {MANIFEST} cannot be read: {error}"), hint))?;
        let strays = unpacked::restore_names(&mut entries, &manifest);
        let remarks = [
            folder.map(|folder| format!("Its files are in the folder `{folder}`, so it has been unpacked since it was made.")),
            (strays > 0).then(|| format!("Files such as Thumbs.db, which Windows and macOS leave in folders, were passed over: {strays}.")),
        ];
        Ok(Self { manifest, entries, remarks: remarks.into_iter().flatten().collect() })
    }

    /// Each file that is changed, missing or extra by the manifest or by the list of checksums.
    pub fn broken_hashes(&self) -> Vec<String> {
        let by_manifest: BTreeMap<&str, &str> =
            self.manifest.files.iter().map(|file| (file.path.as_str(), file.sha256.as_str())).collect();
        let checksums = self.entries.get(CHECKSUMS).map(|bytes| String::from_utf8_lossy(bytes));
        let lines = checksums.iter().flat_map(|text| text.lines());
        let by_checksums: BTreeMap<&str, &str> =
            lines.map(|line| line.split_once("  ").map_or((line, ""), |(hash, path)| (path, hash))).collect();

        let listed = by_manifest.keys().chain(by_checksums.keys()).copied().chain([CHECKSUMS]);
        let mut problems: BTreeSet<String> = listed
            .filter(|path| !self.entries.contains_key(*path))
            .map(|path| format!("missing: {path}"))
            .collect();
        for (path, bytes) in self.entries.iter().filter(|(path, _)| *path != CHECKSUMS) {
            let hash = sha256(bytes);
            let (first, second) = (by_manifest.get(path.as_str()), by_checksums.get(path.as_str()));
            if first.is_none() && path != MANIFEST {
                problems.insert(format!("extra: {path}"));
            } else if first.into_iter().chain(second).any(|listed| *listed != hash) {
                problems.insert(format!("changed: {path}"));
            } else if second.is_none() && checksums.is_some() {
                problems.insert(format!("changed: {CHECKSUMS} does not list {path}"));
            }
        }
        let resized = |file: &&ListedFile| {
            self.entries.get(&file.path).is_some_and(|bytes| bytes.len() as u64 != file.bytes)
        };
        problems
            .extend(self.manifest.files.iter().filter(resized).map(|file| format!("changed: {}", file.path)));
        problems.into_iter().collect()
    }

    /// From the packed inputs alone.
    pub fn recompute(&self, scenario: Option<&str>) -> Result<Calculation, Error> {
        Calculation::run(
            &Loader::in_package(self.entries.clone(), &self.manifest.project),
            scenario.or(self.manifest.scenario.as_deref()),
        )
    }

    /// The stored results and the recomputed ones.
    fn results(&self, calculation: &Calculation) -> [Value; 2] {
        let stored = self
            .entries
            .get(&format!("{OUTPUTS}/{RESULTS}"))
            .and_then(|bytes| serde_json::from_slice(bytes).ok());
        [
            stored.unwrap_or_default(),
            serde_json::from_str(&output::json::results(calculation)).unwrap_or_default(),
        ]
    }

    pub fn has_same_results(&self, calculation: &Calculation) -> bool {
        let [stored, recomputed] = self.results(calculation);
        results::differences(&stored, &recomputed, false).is_empty()
    }

    fn compare_results(&self, calculation: &Calculation, same_program: bool, found: &mut Verification) {
        let [stored, recomputed] = &self.results(calculation);
        let older = Older { known: self.manifest.corrections, stored, recomputed, calculation };
        let differences = results::differences(stored, recomputed, same_program);
        let (corrected, unexplained) = older.explain(differences, |name| self.recompute(Some(name)).ok());
        if unexplained.is_empty() && corrected.joints == 0 {
            found.remarks.push(format!(
                "The results reproduce from the packed inputs, to a relative tolerance of {TOLERANCE:e}."
            ));
        }
        found.problems.extend(
            unexplained.iter().map(|difference| format!("differs: {OUTPUTS}/{RESULTS}: {difference}")),
        );
        found.corrected = corrected;
    }

    pub fn verify(&self, style: &Style) -> Verification {
        let mut found = Verification {
            problems: self.broken_hashes(),
            remarks: self.remarks.clone(),
            ..Verification::default()
        };
        if found.problems.is_empty() {
            found.remarks.push(format!("All {} hashes match.", self.manifest.files.len() + 1));
        }
        match self.recompute(None) {
            Ok(calculation) => self.compare(&calculation, style, &mut found),
            Err(error) => found.problems.push(format!("the packed inputs cannot be recomputed:\n{error}")),
        }
        let mut seen = BTreeSet::new();
        found.problems.retain(|problem| seen.insert(problem.clone()));
        found
    }

    fn compare(&self, calculation: &Calculation, style: &Style, found: &mut Verification) {
        let manifest = &self.manifest;
        let same_program = manifest.version == crate::VERSION
            && fingerprint().is_ok_and(|ours| ours == manifest.fingerprint);
        let read: BTreeSet<String> =
            calculation.inputs.iter().map(|file| file.path.entry(&manifest.project)).collect();
        let is_output = |name: &str| {
            [RESULTS, output::WORKBOOK, output::pdf::REPORT, output::page::PAGE].contains(&name)
                || output::pdf::is_volume(name)
        };
        let is_expected = |path: &str| {
            read.contains(path)
                || [MANIFEST, CHECKSUMS, EXPLANATION].contains(&path)
                || output_name(path).is_some_and(is_output)
        };
        found.problems.extend(
            self.entries.keys().filter(|path| !is_expected(path)).map(|path| format!("extra: {path}")),
        );
        let required =
            [RESULTS, output::WORKBOOK, output::pdf::REPORT].map(|name| format!("{OUTPUTS}/{name}"));
        found.problems.extend(
            required
                .iter()
                .filter(|path| !self.entries.contains_key(*path))
                .map(|path| format!("missing: {path}")),
        );

        if self.entries.contains_key(&required[0]) {
            self.compare_results(calculation, same_program, found);
        }
        let reports = || {
            self.entries
                .iter()
                .filter(|(path, _)| output_name(path).is_some_and(|name| name != RESULTS && is_output(name)))
        };
        found.problems.extend(
            reports().filter(|(_, bytes)| !stamp::is_ours(bytes)).map(|(path, _)| format!("changed: {path}")),
        );
        if same_program {
            if self
                .entries
                .get(EXPLANATION)
                .is_some_and(|stored| **stored != super::pack::explanation(&manifest.project))
            {
                found.problems.push(format!("changed: {EXPLANATION}"));
            }
            self.compare_reports(calculation, style, found);
        } else {
            let made_by = crate::base::diagnostic::excerpt(&manifest.version);
            found.remarks.push(format!("It was made by another build (version {made_by}), so the reports were checked by their hashes only."));
        }
    }

    fn compare_reports(&self, calculation: &Calculation, style: &Style, found: &mut Verification) {
        let documents = match output::documents(calculation, style) {
            Ok(documents) => documents,
            Err(error) if error.is_all(&FaultKind::NoRoom) => {
                return found.remarks.push(
                    "The temporary folder here has no room for the workbook, so the reports were checked by their hashes only.".into(),
                );
            }
            Err(error) if !error.is_all(&FaultKind::MissingFont) => {
                return found.problems.push(format!("the packed inputs give no report:\n{error}"));
            }
            Err(_) => return found.remarks.push(
                "The reports cannot be made with the fonts here, so they were checked by their hashes only."
                    .into(),
            ),
        };
        let same_fonts = documents.fonts == self.manifest.fonts;
        let comparable = documents.files.iter().filter(|file| {
            [output::WORKBOOK, output::page::PAGE].contains(&file.name.as_str())
                || (same_fonts && file.name != RESULTS)
        });
        let problems_before = found.problems.len();
        for file in comparable {
            let path = format!("{OUTPUTS}/{}", file.name);
            match self.entries.get(&path) {
                Some(stored) if **stored == file.bytes => {}
                Some(_) => found.problems.push(format!("differs: {path} is not what the packed inputs give")),
                None => found.problems.push(format!("missing: {path}")),
            }
        }
        if self.manifest.fonts.is_empty() {
            found.problems.push(format!("changed: {MANIFEST} lists no fonts"));
        }
        let is_made = |name: &str| documents.files.iter().any(|file| file.name == name);
        let unmade = self
            .entries
            .keys()
            .filter(|path| same_fonts && output_name(path).is_some_and(|name| !is_made(name)));
        found.problems.extend(unmade.map(|path| format!("extra: {path}")));
        found.reports_compared = same_fonts;
        if !same_fonts {
            found.remarks.push(
                "The fonts here are not those in the manifest, so the PDF was checked by its hash only."
                    .into(),
            );
        } else if found.problems.len() == problems_before {
            found.remarks.push("The report and the workbook reproduce byte for byte.".into());
        }
    }
}

fn output_name(path: &str) -> Option<&str> {
    path.strip_prefix(OUTPUTS)?.strip_prefix('/')
}
