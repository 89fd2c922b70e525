//! The `weldlife` command.

/// Typesetting and reading make many small objects, on which the systems' own allocators are slow.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    weldlife::run_command_line()
}
