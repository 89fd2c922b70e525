//! Limits on input, far above real use. Past them the program refuses at once; the manual lists them.

const MIB: u64 = 1 << 20;

/// All the text of a project and its includes.
pub const PROJECT_TEXT: u64 = 512 * MIB;
/// Any other file that is read whole.
pub const FILE_SIZE: u64 = 256 * MIB;
/// A text record that is larger than this is counted as it is read.
pub const STREAM_FROM: u64 = 4 * MIB;
pub const STREAMED_RECORD: u64 = 64 * 1024 * MIB;
pub const STREAMED_LINE: usize = 16 << 20;
/// Of all the records of a project that must be held whole.
pub const HELD_SAMPLES: usize = 350_000_000;
/// In the window of a record's running median.
pub const BASELINE_SAMPLES: f64 = 1e7;
pub const WORKBOOK_UNPACKED: u64 = 512 * MIB;
pub const TABLE_CELLS: usize = 30_000_000;
pub const PACKAGE_UNPACKED: u64 = 2048 * MIB;
pub const PACKAGE_ENTRIES: usize = 20_000;
/// Deflate cannot do better than about 1030; real inputs stay far below this.
pub const PACKAGE_RATIO: u64 = 500;
pub const NESTING: usize = 16;
pub const INCLUDE_DEPTH: usize = 32;
pub const INCLUDES: usize = 10_000;
/// Of one train, with its repeated cars.
pub const AXLES: usize = 10_000;
pub const SPANS: usize = 200;
pub const GIRDERS: usize = 100;
/// Girders times the supports, hinges, cross beams and changes of section along one.
pub const DECK_NODES: usize = 20_000;
/// Of one lane.
pub const WANDER_OFFSETS: usize = 50;
/// The places that the rules of one project make.
pub const RULE_PLACES: usize = 100_000;
/// Those places times the `Structure::size` of what each lies on.
pub const RULE_WORK: usize = 100_000_000;
/// Of one traffic record: its axles, and its lanes or classes.
pub const RECORDED_AXLES: usize = 100_000_000;
pub const RECORDED_NAMES: usize = 32;
/// The levels of one load sequence, and the flaws of one crack.
pub const LEVELS: usize = 2_000;
/// Of one joint.
pub const REPAIRS: usize = 200;
/// The periods, with those that dates begin, times the load units; and times the stresses of all joints.
pub const PERIOD_WORK: usize = 50_000_000;
pub const SCENARIOS: usize = 100;
/// What the templates of one document may yield, and what a house style may take to typeset it.
pub const TEMPLATE_OUTPUT: u64 = 64 * MIB;
pub const HOUSE_STYLE_MEMORY: u64 = 3072 * MIB;
pub const HOUSE_STYLE_SECONDS: u64 = 15;
/// It gets a second more for each so many bytes that the templates yield, which is about a sheet.
pub const HOUSE_STYLE_BYTES_A_SECOND: u64 = 25_000;
/// Reading stops after this many errors.
pub const ERRORS: usize = 200;

pub fn mebibytes(bytes: u64) -> String {
    format!("{} MiB", bytes.div_ceil(MIB))
}
