//! The command line. Results go to standard output, and messages to standard error.

mod arguments;
mod assess;
mod bridge_parts;
mod catalogue;
mod count;
mod diff;
mod dropped;
mod init;
mod package;
mod permit;
mod projects;
mod status;
mod terminal;
mod watch;

use std::process::ExitCode;

use arguments::{Arguments, Command};
use clap::{CommandFactory, Parser};
use status::Status;

use crate::base::diagnostic::Error;
use crate::output::pdf::apart;

/// Runs the `weldlife` command with this process's arguments.
pub fn run_command_line() -> ExitCode {
    if std::env::args_os().nth(1).is_some_and(|argument| argument == apart::ARGUMENT) {
        return apart::serve();
    }
    apart::enable();
    crate::base::progress::enable();
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !crate::base::guard::is_guarded() {
            usual_hook(panic);
        }
    }));
    let status =
        dropped::files().map_or_else(|| terminal::status_of(run(Arguments::parse().command)), dropped::run);
    ExitCode::from(if terminal::output_was_lost() { Status::BadInput } else { status } as u8)
}

fn run(command: Command) -> Result<Status, Error> {
    match command {
        Command::Check(arguments) => Ok(assess::check(&arguments)),
        Command::Build(arguments) => assess::build(&arguments),
        Command::Watch(arguments) => watch::run(&arguments),
        Command::Diff(arguments) => diff::run(&arguments),
        Command::Permit(arguments) => permit::run(&arguments),
        Command::Pack(arguments) => package::pack(&arguments),
        Command::Verify(arguments) => package::verify(&arguments),
        Command::Init(arguments) => init::project(&arguments),
        Command::Templates { folder } => init::templates(&folder),
        Command::Joints(arguments) => Ok(catalogue::run(&arguments)),
        Command::Count(arguments) => count::run(&arguments),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "weldlife", &mut script);
            terminal::print(String::from_utf8_lossy(&script).trim_end());
            Ok(Status::Success)
        }
    }
}
