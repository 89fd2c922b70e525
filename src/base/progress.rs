//! A progress bar for long work: on a terminal only, and only once the command line has asked for it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// Work that ends sooner than this shows nothing.
const PATIENCE: Duration = Duration::from_millis(400);

static ENABLED: AtomicBool = AtomicBool::new(false);

pub fn enable() {
    ENABLED.store(true, Ordering::Relaxed);
}

pub struct Progress {
    bar: ProgressBar,
    started: Instant,
    waiting: AtomicBool,
}

impl Progress {
    pub fn start(label: &'static str, total: u64) -> Self {
        let bar =
            ProgressBar::with_draw_target(Some(total), ProgressDrawTarget::hidden()).with_message(label);
        Self { bar, started: Instant::now(), waiting: AtomicBool::new(ENABLED.load(Ordering::Relaxed)) }
    }

    pub fn advance(&self, amount: u64) {
        if self.waiting.load(Ordering::Relaxed) && self.started.elapsed() > PATIENCE {
            self.waiting.store(false, Ordering::Relaxed);
            if let Ok(style) = ProgressStyle::with_template("{msg} {bar:40} {percent}%") {
                self.bar.set_style(style);
            }
            // This target draws nothing into a pipe or a file.
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.inc(amount);
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
