//! What the command refuses, and how it hands a report to the printer.

use super::fixtures::sandbox_with;
use crate::support::SMALL;

#[test]
fn a_wrong_request_is_refused_and_writes_nothing() {
    let sandbox = sandbox_with(SMALL);
    for (arguments, exit_code, message) in [
        ("hike -o out.docx", 2, ".pdf, .html"),
        ("hike --variants 13 -o out.pdf", 2, "up to 12"),
        ("hike --print -o out.html", 2, "only a .pdf or .txt"),
        ("hike --rank cots=1 -o out.pdf", 1, "cost"),
        ("hike --spec --size tall -o out.pdf", 1, "tall"),
        ("--saved gone -o out.pdf", 1, "gone"),
        ("hike -o nowhere/out.pdf", 1, "cannot write nowhere"),
        ("too-cheap -o out.pdf", 3, ""),
    ] {
        let run = sandbox.run(&format!("report --kb kb.toml {arguments}"));
        assert_eq!(run.code, exit_code, "{arguments}: {run:?}");
        assert!(run.err.contains(message), "{arguments}: {run:?}");
    }

    // The one file is the catalog.
    assert_eq!(std::fs::read_dir(sandbox.path("")).unwrap().count(), 1);
}

#[cfg(unix)]
mod printing {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::PermissionsExt;

    use crate::reports::fixtures::{HIKE, sandbox_with};
    use crate::support::{SMALL, Sandbox};

    /// A name that a shell would run, and that a print command would take for an option.
    const NAME: &str = "-a $(touch x); b.pdf";

    /// Prints a report with only the sandbox's `bin` to find commands in. Returns the exit code and
    /// the error output.
    fn print(sandbox: &Sandbox) -> (Option<i32>, String) {
        let mut command = sandbox.command(&format!("report {HIKE} --print '--output={NAME}'"));
        let output = command.env("PATH", sandbox.path("bin")).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        (output.status.code(), message)
    }

    fn install_lpr(sandbox: &Sandbox, script: &str) {
        sandbox.write("bin/lpr", format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(sandbox.path("bin/lpr"), Permissions::from_mode(0o755)).unwrap();
    }

    #[test]
    fn printing_passes_the_name_as_one_argument_or_says_what_is_missing() {
        let sandbox = sandbox_with(SMALL);

        // Without a print command, the file is saved all the same.
        let (code, message) = print(&sandbox);
        assert_eq!(code, Some(1), "{message}");
        assert!(message.contains("no command to print"), "{message}");
        assert!(sandbox.read(NAME).starts_with(b"%PDF"));

        // A command gets the absolute path, and nothing else.
        install_lpr(&sandbox, r#"printf '%s\n' "$@" > arguments"#);
        let (code, _) = print(&sandbox);
        assert_eq!(code, Some(0));
        let absolute = sandbox.path(NAME).canonicalize().unwrap();
        let expected = format!("{}\n", absolute.display());
        assert_eq!(sandbox.read("arguments"), expected.as_bytes());

        // The reason why a command failed is passed on.
        install_lpr(&sandbox, "echo 'no default destination' >&2; exit 1");
        let (_, message) = print(&sandbox);
        assert!(message.contains("`lpr` failed: no default destination"));
    }
}
