//! The `pelare2` program.

fn main() -> std::process::ExitCode {
    pelare2::run_command_line()
}
