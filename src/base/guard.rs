//! Calls into a library that panics where it should give an error.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};

thread_local! {
    static IS_GUARDED: Cell<bool> = const { Cell::new(false) };
}

/// The call's result, or the message of its panic.
pub fn guarded<T>(call: impl FnOnce() -> T) -> Result<T, String> {
    let before = IS_GUARDED.replace(true);
    let result = catch_unwind(AssertUnwindSafe(call));
    IS_GUARDED.set(before);
    result.map_err(|panic| {
        let fixed = || panic.downcast_ref::<&str>().map(|text| (*text).to_owned());
        panic.downcast_ref::<String>().cloned().or_else(fixed).unwrap_or_default()
    })
}

/// Whether a panic of this thread will be reported as an error, and so need not be printed.
pub fn is_guarded() -> bool {
    IS_GUARDED.get()
}
