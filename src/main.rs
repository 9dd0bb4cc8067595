//! The `croquis` program.

fn main() -> std::process::ExitCode {
    croquis::main()
}
