//! The exit status.

/// From best to worst.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success = 0,
    /// A joint fails, a package does not verify, or `--strict` meets a warning.
    Failure = 1,
    BadInput = 2,
}

impl Status {
    pub fn from_pass(passes: bool) -> Self {
        if passes { Self::Success } else { Self::Failure }
    }
}
