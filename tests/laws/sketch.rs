//! A whole project as plain data, which can be changed and then written in the language in several ways.

use std::fmt::Write;

use serde_json::Value as Json;

use crate::support::Folder;

#[derive(Debug, Clone, PartialEq)]
pub enum Value {
    Word(String),
    Number(f64, &'static str),
    List(Vec<f64>, &'static str),
}

impl Value {
    pub fn text(&self) -> String {
        match self {
            Self::Word(word) => word.clone(),
            Self::Number(number, unit) => format!("{number} {unit}"),
            Self::List(numbers, unit) => format!("{numbers:?} {unit}"),
        }
    }

    pub fn scale(&mut self, factor: f64) {
        match self {
            Self::Word(_) => {}
            Self::Number(number, _) => *number *= factor,
            Self::List(numbers, _) => numbers.iter_mut().for_each(|number| *number *= factor),
        }
    }
}

/// Entries by their path, as a schedule heads them: `stress t.history`.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Entries(pub Vec<(String, Value)>);

impl Entries {
    pub fn set(&mut self, path: &str, value: Value) -> &mut Self {
        self.0.retain(|(own, _)| own != path);
        self.0.push((path.into(), value));
        self
    }

    pub fn word(&mut self, path: &str, word: &str) -> &mut Self {
        self.set(path, Value::Word(word.into()))
    }

    pub fn number(&mut self, path: &str, number: f64, unit: &'static str) -> &mut Self {
        self.set(path, Value::Number(number, unit))
    }

    pub fn list(&mut self, path: &str, numbers: &[f64], unit: &'static str) -> &mut Self {
        self.set(path, Value::List(numbers.to_vec(), unit))
    }

    pub fn has(&self, start: &str) -> bool {
        self.0.iter().any(|(path, _)| path.starts_with(start))
    }

    /// Multiplies each value whose path is chosen.
    pub fn scale(&mut self, is_chosen: impl Fn(&str) -> bool, factor: f64) {
        self.0.iter_mut().filter(|(path, _)| is_chosen(path)).for_each(|(_, value)| value.scale(factor));
    }

    pub fn text(&self) -> String {
        let (mut text, mut blocks) = (String::new(), Vec::<(&str, Self)>::new());
        for (path, value) in &self.0 {
            match path.split_once('.') {
                None => writeln!(text, "{path} = {}", value.text()).unwrap(),
                Some((block, rest)) => {
                    if !blocks.iter().any(|(known, _)| *known == block) {
                        blocks.push((block, Self::default()));
                    }
                    blocks.iter_mut().find(|(known, _)| *known == block).unwrap().1.set(rest, value.clone());
                }
            }
        }
        for (block, entries) in blocks {
            writeln!(text, "{block} {{ {} }}", entries.text().trim_end().replace('\n', ", ")).unwrap();
        }
        text
    }
}

#[derive(Debug, Clone, Default)]
pub struct Sketch {
    /// Everything at the top level but the member.
    pub top: Entries,
    pub member: Entries,
    pub joints: Vec<Entries>,
}

impl Sketch {
    pub fn text(&self) -> String {
        let joints: String = self
            .joints
            .iter()
            .enumerate()
            .map(|(at, joint)| format!("joint J{at} {{\n{}}}\n", joint.text()))
            .collect();
        format!("{}member M {{\n{}{joints}}}\n", self.top.text(), self.member.text())
    }

    /// The project with its joints in a schedule, and that schedule.
    pub fn scheduled(&self) -> Folder {
        let mut headers: Vec<&str> = Vec::new();
        for (path, _) in self.joints.iter().flat_map(|joint| &joint.0) {
            if !headers.contains(&path.as_str()) {
                headers.push(path);
            }
        }
        let mut table = format!("joint;{}\n", headers.join(";"));
        for (at, joint) in self.joints.iter().enumerate() {
            let cell = |header: &&str| {
                joint
                    .0
                    .iter()
                    .find(|(path, _)| path == header)
                    .map_or(String::new(), |(_, value)| value.text())
            };
            writeln!(table, "J{at};{}", headers.iter().map(cell).collect::<Vec<_>>().join(";")).unwrap();
        }
        let schedule = "schedule { file = \"joints.csv\", delimiter = semicolon, decimal = point }";
        let folder = Folder::with(
            "p.fat",
            format!("{}member M {{\n{}{schedule}\n}}\n", self.top.text(), self.member.text()),
        );
        folder.write("joints.csv", table);
        folder
    }

    pub fn try_results(&self) -> Result<Json, String> {
        results_in(&Folder::with("p.fat", self.text()))
    }

    #[track_caller]
    pub fn results(&self) -> Json {
        self.try_results().unwrap_or_else(|error| panic!("{error}\n{}", self.text()))
    }

    /// With a change made to the member and to each joint.
    pub fn with_joints(&self, change: impl Fn(&mut Entries)) -> Self {
        let mut changed = self.clone();
        changed.joints.iter_mut().chain([&mut changed.member]).for_each(change);
        changed
    }

    pub fn with_top(&self, change: impl FnOnce(&mut Entries)) -> Self {
        let mut changed = self.clone();
        change(&mut changed.top);
        changed
    }
}

pub fn results_in(folder: &Folder) -> Result<Json, String> {
    let calculation =
        weldlife::Calculation::from_file(folder.path("p.fat")).map_err(|error| error.to_string())?;
    Ok(serde_json::from_str(&calculation.to_json()).unwrap())
}
