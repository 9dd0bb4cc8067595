//! The command line, the workspace and the library do the same jobs, so they write the same files.
#![cfg(unix)]

use croquis::{Catalog, Flats, Look, Report, ReportOptions, Search, Sheet};

use crate::support::Sandbox;
use crate::terminal::Terminal;

/// A body that lacks most measures, and a brief for it that has no name of its own.
const CLIENT: &str = r#"
[body.client]
mm = { height = 1680, bust = 960 }

[brief.fitting]
garments = ["blouse"]
body = "client"
limit = { cost = 24 }
"#;

/// A store with the bundled catalog and the client's brief, and the workspace open on that brief.
fn open_on_the_brief(sandbox: &Sandbox) -> Terminal {
    sandbox
        .write("client.toml", CLIENT)
        .ok("import client.toml");
    let mut terminal = Terminal::open(sandbox, &[], &[]);
    terminal.see("✓ best").press("b").see("Briefs");
    terminal.press("fitting\r").see("≤ 24");
    terminal.see("Variant 1 of 3").see("✓ best");
    terminal
}

/// Saves the report of the screen as `file`.
fn save_from_workspace(terminal: &mut Terminal, file: &str) {
    terminal.press("r").see("The extension picks");
    terminal.press(&format!("{file}\r"));
    terminal.see(&format!(" as {file}"));
}

#[track_caller]
fn assert_same_from_each_front(sandbox: &Sandbox, file: &str) -> String {
    let read = |front: &str| String::from_utf8(sandbox.read(&format!("{front}-{file}"))).unwrap();
    let expected = read("cli");
    assert!(read("tui") == expected, "the workspace's {file} differs");
    assert!(read("api") == expected, "the library's {file} differs");
    expected
}

#[test]
fn each_front_writes_the_same_comparison_spec_sheet_and_line_sheet() {
    let sandbox = Sandbox::new();

    // An HTML report holds every figure, and its drawings in their colours.
    let mut terminal = open_on_the_brief(&sandbox);
    save_from_workspace(&mut terminal, "tui-spec.html");
    terminal.press("2").see("Variant 3").see("#1");
    save_from_workspace(&mut terminal, "tui-comparison.html");
    terminal.press("3").see("Model 4").see("✓ best");
    save_from_workspace(&mut terminal, "tui-line.html");
    terminal.press("q");
    assert!(terminal.end().0.success());

    sandbox.ok("report fitting --spec -o cli-spec.html");
    sandbox.ok("report fitting --distance 3 --differences -o cli-comparison.html");
    sandbox.ok("report fitting --models 4 -o cli-line.html");
    sandbox.ok("series fitting -o series-line.html");

    let catalog = Catalog::stored(Some(&sandbox.path("store"))).unwrap();
    let brief = catalog.brief("fitting").unwrap();
    let answer = brief.solve(3, &Search::new().distance(3)).unwrap();
    let series = brief.series(4, &Search::new()).unwrap();
    let usual = ReportOptions::new();
    let reports = [
        ("spec", Report::spec_sheet(&answer.variants()[0], &usual)),
        (
            "comparison",
            Report::comparison(answer.variants(), &usual.differences_only()),
        ),
        ("line", series.line_sheet()),
    ];
    for (name, report) in reports {
        let path = sandbox.path(&format!("api-{name}.html"));
        report.unwrap().save(path).unwrap();
    }

    let spec = assert_same_from_each_front(&sandbox, "spec.html");
    let comparison = assert_same_from_each_front(&sandbox, "comparison.html");
    let line = assert_same_from_each_front(&sandbox, "line.html");
    assert!(sandbox.read("series-line.html") == line.as_bytes());

    assert!(spec.contains("Spec sheet") && spec.contains("Colourways"));
    assert!(comparison.contains("Variant 3") && comparison.contains("Colour harmony"));
    assert!(line.contains("Model 4") && line.contains("Colourways"));
}

#[test]
fn each_front_draws_the_same_sheet_with_its_warning_about_estimates() {
    let sandbox = Sandbox::new();

    let mut terminal = open_on_the_brief(&sandbox);
    terminal.press("v").see("v front and back");
    save_from_workspace(&mut terminal, "tui-flats.svg");
    terminal.see("estimates").press("q");
    assert!(terminal.end().0.success());

    let run = sandbox.run("sketch fitting -o cli-flats.svg");
    assert!(run.err.contains("Drawn from estimates of"), "{run:?}");

    let catalog = Catalog::stored(Some(&sandbox.path("store"))).unwrap();
    let brief = catalog.brief("fitting").unwrap();
    let answer = brief.solve(1, &Search::new()).unwrap();
    let sheet = Sheet::of(answer.variants(), &Look::new().flats(Flats::FrontAndBack)).unwrap();
    sheet.write(sandbox.path("api-flats.svg")).unwrap();

    let svg = assert_same_from_each_front(&sandbox, "flats.svg");
    assert!(svg.contains("Drawn from estimates of"));
}
