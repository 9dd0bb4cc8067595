//! What the command refuses, and how it hands a report to the printer.

use super::fixtures::studio_with;
use crate::support::SMALL;

#[test]
fn a_wrong_request_is_refused_and_writes_nothing() {
    let studio = studio_with(SMALL);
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
        let run = studio.run(&format!("report --kb kb.toml {arguments}"));
        assert_eq!(run.code, exit_code, "{arguments}: {run:?}");
        assert!(run.err.contains(message), "{arguments}: {run:?}");
    }

    // The one file is the catalog.
    assert_eq!(std::fs::read_dir(studio.path("")).unwrap().count(), 1);
}

#[cfg(unix)]
mod printing {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::PermissionsExt;

    use crate::reports::fixtures::{HIKE, studio_with};
    use crate::support::{SMALL, Studio};

    /// A name that a shell would run, and that a print command would take for an option.
    const NAME: &str = "-a $(touch x); b.pdf";

    /// Prints a report with only the studio's `bin` to find commands in. Returns the exit code and
    /// the error output.
    fn print(studio: &Studio) -> (Option<i32>, String) {
        let mut command = studio.command(&format!("report {HIKE} --print '--output={NAME}'"));
        let output = command.env("PATH", studio.path("bin")).output().unwrap();
        let message = String::from_utf8(output.stderr).unwrap();
        (output.status.code(), message)
    }

    fn install_lpr(studio: &Studio, script: &str) {
        studio.write("bin/lpr", format!("#!/bin/sh\n{script}\n"));
        fs::set_permissions(studio.path("bin/lpr"), Permissions::from_mode(0o755)).unwrap();
    }

    #[test]
    fn printing_passes_the_name_as_one_argument_or_says_what_is_missing() {
        let studio = studio_with(SMALL);

        // Without a print command, the file is saved all the same.
        let (code, message) = print(&studio);
        assert_eq!(code, Some(1), "{message}");
        assert!(message.contains("no command to print"), "{message}");
        assert!(studio.read(NAME).starts_with(b"%PDF"));

        // A command gets the absolute path, and nothing else.
        install_lpr(&studio, r#"printf '%s\n' "$@" > arguments"#);
        let (code, _) = print(&studio);
        assert_eq!(code, Some(0));
        let absolute = studio.path(NAME).canonicalize().unwrap();
        let expected = format!("{}\n", absolute.display());
        assert_eq!(studio.read("arguments"), expected.as_bytes());

        // The reason why a command failed is passed on.
        install_lpr(&studio, "echo 'no default destination' >&2; exit 1");
        let (_, message) = print(&studio);
        assert!(message.contains("`lpr` failed: no default destination"));
    }
}
