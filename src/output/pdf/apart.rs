//! Typesets a house style in a process of its own. Typst cannot be interrupted, so nothing else could stop a
//! loop that does not end, or outlive one that fills the memory.

use std::io::{Read, Write};
use std::path::PathBuf;
use std::process::{Command, ExitCode, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use typst::foundations::Bytes;
use typst::text::Font;

use super::typesetter::{self, Job, Outcome};
use crate::base::limits;

/// The only argument of that process.
pub const ARGUMENT: &str = "--typeset-for-parent";

const OUT_OF_TIME: i32 = 75;
const WATCHING_STEP: Duration = Duration::from_millis(20);

pub enum Overrun {
    Time,
    Memory,
}

/// A job as it goes through the pipe.
#[derive(Serialize, Deserialize)]
struct Order<'a> {
    main: &'a str,
    #[serde(borrow)]
    files: Vec<(&'a str, &'a [u8])>,
    #[serde(borrow)]
    fonts: Vec<(&'a [u8], u32)>,
    time: Duration,
}

static IS_COMMAND_LINE: AtomicBool = AtomicBool::new(false);

/// Says that this program answers to `ARGUMENT`.
pub fn enable() {
    IS_COMMAND_LINE.store(true, Ordering::Relaxed);
}

/// Another program that uses this library is not started again, as it may do other things first.
fn own_program() -> Option<PathBuf> {
    let path = std::env::current_exe().ok().filter(|_| IS_COMMAND_LINE.load(Ordering::Relaxed))?;
    path.file_stem()?.to_string_lossy().to_lowercase().starts_with("weldlife").then_some(path)
}

/// Where no process can be started, it runs in this one, without limits.
pub fn run(job: Job, time: Duration) -> Result<Outcome, Overrun> {
    let order = Order {
        main: &job.main,
        files: job.files.iter().map(|(name, bytes)| (name.as_str(), bytes.as_slice())).collect(),
        fonts: job.fonts.iter().map(|font| (font.data().as_slice(), font.index())).collect(),
        time,
    };
    let ask = || {
        let mut command = Command::new(own_program()?);
        let order = postcard::to_extend(&order, Vec::new()).ok()?;
        command.arg(ARGUMENT).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().ok()?;
        // If it has ended early, its status says why.
        let _ = child.stdin.take()?.write_all(&order);
        child.wait_with_output().ok()
    };
    let Some(answer) = ask() else { return Ok(typesetter::run(job)) };
    // A process that is refused memory aborts.
    let overrun = if answer.status.code() == Some(OUT_OF_TIME) { Overrun::Time } else { Overrun::Memory };
    postcard::from_bytes(&answer.stdout).map_err(|_| overrun)
}

/// The other side of `run`.
pub fn serve() -> ExitCode {
    let answer = || {
        let mut input = Vec::new();
        std::io::stdin().read_to_end(&mut input).ok()?;
        let Order { main, files, fonts, time } = postcard::from_bytes(&input).ok()?;
        std::thread::spawn(move || watch(time));
        let font = |(data, index): (&[u8], u32)| Font::new(Bytes::new(data.to_vec()), index);
        let job = Job {
            main: main.to_owned(),
            files: files
                .into_iter()
                .map(|(name, data)| (name.to_owned(), Bytes::new(data.to_vec())))
                .collect(),
            fonts: fonts.into_iter().filter_map(font).collect(),
            is_house_style: true,
        };
        std::io::stdout().write_all(&postcard::to_extend(&typesetter::run(job), Vec::new()).ok()?).ok()
    };
    answer().map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

fn watch(time: Duration) {
    let started = Instant::now();
    while memory_stats::memory_stats().is_none_or(|own| own.physical_mem as u64 <= limits::HOUSE_STYLE_MEMORY)
    {
        if started.elapsed() > time {
            std::process::exit(OUT_OF_TIME);
        }
        std::thread::sleep(WATCHING_STEP);
    }
    std::process::exit(1);
}
