//! The `weldlife` command.

fn main() -> std::process::ExitCode {
    weldlife::run_command_line()
}
