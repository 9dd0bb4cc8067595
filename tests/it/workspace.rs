//! The workspace as a whole program, in a pseudo-terminal.
#![cfg(unix)]

use std::process::Command;
use std::time::{Duration, Instant};

use portable_pty::PtySize;

use crate::support::{SMALL, Studio};
use crate::terminal::{HANG_TIMEOUT, Terminal, cells};

const DOWN: &str = "\x1b[B";
const ESC: &str = "\x1b";

#[test]
fn an_outfit_is_composed_compared_and_written_to_a_file() {
    let studio = Studio::new();
    let mut terminal = Terminal::open(&studio, &[], &[]);
    terminal.see("BLOUSE").see("Variant 1 of 3").see("✓ best");
    terminal
        .press("N")
        .see("which garments?")
        .press("blouse skirt \r")
        .see("Name of the new brief");
    terminal.press("Monday\r").see("Started the brief Monday");
    terminal
        .press("/skirt pencil\rp")
        .see("Pinned")
        .press("/blouse raglan\rx")
        .see("Banned");
    terminal
        .press(&format!("\t{DOWN}{DOWN}{DOWN}\r"))
        .see("Cost: at most")
        .press("1,5\r")
        .see("To repair it");
    terminal
        .press("f")
        .see("Repaired")
        .press("\r70\r")
        .see("to 70")
        .see("Variant 1 of 3")
        .see("✓ best");
    terminal.press("sFirst\r").see("Saved First");
    terminal
        .press("2")
        .see("Variant 3")
        .see("#1")
        .press("r")
        .see("Save the comparison as");
    terminal
        .press("three.txt\r")
        .see("Saved the comparison as three.txt")
        .press("q");
    let (status, left) = terminal.end();
    assert_eq!((status.success(), left.trim()), (true, ""));

    let report = String::from_utf8(studio.read("three.txt")).unwrap();
    assert!(
        ["Monday", "Variant 1", "Variant 3"]
            .iter()
            .all(|text| report.contains(text)),
        "{report}"
    );
    let last = |kind: &str| {
        studio
            .json(&format!("list {kind}"))
            .as_array()
            .unwrap()
            .last()
            .unwrap()
            .clone()
    };
    let (brief, saved) = (last("briefs"), last("variants"));
    assert_eq!(brief["garments"], serde_json::json!(["blouse", "skirt"]));
    assert!(
        saved["components"]
            .as_array()
            .unwrap()
            .contains(&brief["pin"][0])
    );
    assert_eq!(
        saved["penalty"].as_f64().unwrap_or(0.0),
        studio.json("solve monday")["penalty"].as_f64().unwrap()
    );
    assert!(
        String::from_utf8(studio.read("store/croquis.log"))
            .unwrap()
            .contains("solved")
    );

    let mut again = Terminal::open(&studio, &[], &[]);
    again.see("Monday").see("≤ 70").press("q");
    assert!(again.end().0.success());
}

#[test]
fn a_signal_restores_the_terminal_and_loses_nothing() {
    for signal in ["-TERM", "-HUP", "-INT"] {
        let studio = Studio::new();
        let mut terminal = Terminal::small(&studio, &[]);
        terminal.press("/boxy vest\rp").see("Pinned");
        let id = terminal.child.process_id().unwrap().to_string();
        assert!(
            Command::new("sh")
                .args(["-c", &format!("kill {signal} {id}")])
                .status()
                .unwrap()
                .success()
        );
        assert!(!terminal.end().0.success());
        assert_eq!(studio.json("list briefs")[0]["pin"][0], "vest.cut.boxy");
    }
}

#[test]
fn an_error_leaves_a_message_on_a_usable_terminal() {
    let studio = Studio::new();
    let (status, left) = Terminal::open(
        studio.write("bad.toml", "[brief"),
        &["--kb", "bad.toml"],
        &[],
    )
    .end();
    assert_eq!(
        (status.exit_code(), left.contains("bad.toml:1")),
        (1, true),
        "{left}"
    );
    let piped = studio.run("");
    assert_eq!(
        (piped.code, piped.err.contains("needs a terminal")),
        (1, true)
    );
}

#[test]
fn it_rests_when_idle_and_wakes_for_a_resize_or_another_terminal() {
    let studio = Studio::new();
    let mut terminal = Terminal::small(&studio, &[]);
    terminal.press("6").see("Studs");
    let deadline = Instant::now() + HANG_TIMEOUT;
    while terminal.read(Duration::from_millis(700)) {
        assert!(Instant::now() < deadline, "it keeps drawing");
    }
    studio
        .write("more.toml", "[component.edge.fringe]\nname = \"Fringe\"")
        .ok("import more.toml");
    terminal.see("Changed in another terminal").see("Fringe");
    terminal.parser.screen_mut().set_size(cells(48), cells(160));
    terminal
        .master
        .resize(PtySize {
            rows: 48,
            cols: 160,
            ..PtySize::default()
        })
        .unwrap();
    terminal
        .see("Kinds")
        .press("/\x1b[200~fri\x1b[201~")
        .see("1 of 10 match");
}

#[test]
fn the_editor_gets_the_terminal_and_gives_it_back() {
    let studio = Studio::new();
    studio.write(
        "edit.sh",
        "printf 'New name: '; read name; echo \"about = '$name'\" >> \"$1\"",
    );
    let mut terminal = Terminal::small(
        &studio,
        &[("VISUAL", "/bin/sh edit.sh"), ("EDITOR", "false")],
    );
    assert!(
        !terminal
            .press("6e")
            .see("New name:")
            .parser
            .screen()
            .alternate_screen()
    );
    terminal
        .press("Close to the body\r")
        .see("Changed the component Slim cut")
        .see("Close to the body");
    terminal.press("q");
    assert!(terminal.end().0.success());
}

#[test]
fn with_a_text_knowledge_base_no_store_is_touched() {
    let studio = Studio::new();
    let no_printer = [("PATH", "nowhere")];
    let mut terminal = Terminal::open(
        studio.write("small.toml", SMALL),
        &["--kb", "small.toml"],
        &no_printer,
    );
    terminal
        .see("edits are not kept")
        .see("✓ best")
        .press("p")
        .see("Pinned")
        .see("✓ best");
    terminal
        .press("P")
        .see("Print the")
        .press("\r")
        .see("Press r to save")
        .press(ESC)
        .until("it go", |t| {
            !t.parser.screen().contents().contains("Press r to save")
        });
    terminal.press("q");
    assert!(terminal.end().0.success() && !studio.path("store").exists());
}

#[test]
fn a_terminal_with_graphics_gets_real_images() {
    let terminals: [(_, &str, &[u8]); 3] = [
        (("TERM", "xterm-kitty"), "\x1b_Gi=31;OK\x1b\\", b"a=T"),
        (("TERM", "foot"), "\x1b[?62;4c", b"\x1bP"),
        (("TERM_PROGRAM", "iTerm.app"), "", b"\x1b]1337;File="),
    ];
    let studio = Studio::new();
    for (variable, answer, image) in terminals {
        let mut terminal = Terminal::open(&studio, &[], &[variable]);
        terminal
            .see_bytes(b"\x1b[5n")
            .press(&format!("{answer}\x1b[6;20;10t\x1b[0n"));
        terminal.press("6").see_bytes(image);
    }
}
