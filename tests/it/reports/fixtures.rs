//! What the tests of reports start from.

use crate::support::Sandbox;

/// The extension of each format.
pub const FORMATS: [&str; 6] = ["txt", "md", "html", "pdf", "csv", "xlsx"];
/// The arguments for three variants of the small catalog's brief.
pub const HIKE: &str = "hike --kb kb.toml --variants 3";

/// A sandbox whose `kb.toml` holds `catalog`.
pub fn sandbox_with(catalog: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("kb.toml", catalog);
    sandbox
}

/// Runs `report` with `arguments` to write `out.FORMAT`, and returns that file.
pub fn write_report(sandbox: &Sandbox, arguments: &str, format: &str) -> Vec<u8> {
    sandbox.ok(&format!("report {arguments} -o out.{format}"));
    sandbox.read(&format!("out.{format}"))
}
