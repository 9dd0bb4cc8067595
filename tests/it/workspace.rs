//! The workspace as a whole program, in a pseudo-terminal.
#![cfg(unix)]

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use crate::support::{Sandbox, items, send_signal};
use crate::terminal::{HANG_TIMEOUT, Terminal};

const DOWN: &str = "\x1b[B";
const ESC: &str = "\x1b";
const PASTE_START: &str = "\x1b[200~";
const PASTE_END: &str = "\x1b[201~";

/// The workspace counts as idle once it has drawn nothing for this long.
const IDLE_TIME: Duration = Duration::from_millis(700);

/// Makes the brief Monday on the bundled data, and saves its best variant.
fn compose_monday(terminal: &mut Terminal) {
    terminal.press("N").see("which garments?");
    terminal
        .press("blouse skirt \r")
        .see("Name of the new brief");
    terminal.press("Monday\r").see("Started the brief Monday");

    terminal.press("/skirt pencil\rp").see("Pinned");
    terminal.press("/blouse raglan\rx").see("Banned");

    // Set a limit that no variant meets, take the repair, and then set a limit with more room.
    let open_cost_limit = format!("\t{DOWN}{DOWN}{DOWN}\r");
    terminal.press(&open_cost_limit).see("Cost: at most");
    terminal.press("1,5\r").see("To repair it");
    terminal.press("f").see("Repaired");
    terminal.press("\r70\r").see("to 70");
    terminal.see("Variant 1 of 3").see("✓ best");

    terminal.press("sFirst\r").see("Saved First");
}

/// The last record that `croquis list` gives of a kind.
fn last_record(sandbox: &Sandbox, kind: &str) -> Value {
    let records = sandbox.json(&format!("list {kind}"));
    items(&records).last().unwrap().clone()
}

#[test]
fn an_outfit_is_composed_compared_and_written_to_a_file() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox, &[], &[]);
    terminal.see("BLOUSE").see("Variant 1 of 3").see("✓ best");
    compose_monday(&mut terminal);

    // Compare the variants, save the comparison and quit.
    terminal.press("2").see("Variant 3").see("#1");
    terminal.press("r").see("Save the comparison as");
    terminal.press("three.txt\r");
    terminal.see("Saved the comparison as three.txt");
    terminal.press("q");
    let (status, screen) = terminal.end();
    assert!(status.success());
    assert_eq!(screen.trim(), "");

    let report = sandbox.read_text("three.txt");
    for text in ["Monday", "Variant 1", "Variant 3"] {
        assert!(report.contains(text), "{report}");
    }

    // The command line finds the brief and the variant in the store.
    let brief = last_record(&sandbox, "briefs");
    let saved = last_record(&sandbox, "variants");
    assert_eq!(brief["garments"], json!(["blouse", "skirt"]));
    assert!(items(&saved["components"]).contains(&brief["pin"][0]));
    let least_penalty = sandbox.json("solve monday")["penalty"].as_f64().unwrap();
    assert_eq!(saved["penalty"].as_f64().unwrap_or(0.0), least_penalty);
    assert!(sandbox.read_text("store/croquis.log").contains("solved"));

    // The next start opens the same brief.
    let mut reopened = Terminal::open(&sandbox, &[], &[]);
    reopened.see("Monday").see("≤ 70").press("q");
    let (status, _) = reopened.end();
    assert!(status.success());
}

#[test]
fn a_signal_restores_the_terminal_and_loses_nothing() {
    for signal in ["TERM", "HUP", "INT"] {
        let sandbox = Sandbox::new();
        let mut terminal = Terminal::small(&sandbox, &[]);
        terminal.press("/boxy vest\rp").see("Pinned");

        send_signal(signal, terminal.process_id());
        let (status, _) = terminal.end();
        assert!(!status.success());
        assert_eq!(sandbox.json("list briefs")[0]["pin"][0], "vest.cut.boxy");
    }
}

#[test]
fn an_error_leaves_a_message_on_a_usable_terminal() {
    let sandbox = Sandbox::new();
    sandbox.write("bad.toml", "[brief");

    let (status, screen) = Terminal::open(&sandbox, &["--kb", "bad.toml"], &[]).end();
    assert_eq!(status.exit_code(), 1, "{screen}");
    assert!(screen.contains("bad.toml:1"), "{screen}");
}

#[test]
fn it_does_not_start_without_a_terminal() {
    Sandbox::new().run("").assert_failed(1, "needs a terminal");
}

#[test]
fn it_rests_when_idle_and_wakes_for_a_resize_or_another_terminal() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::small(&sandbox, &[]);
    terminal.press("6").see("Studs");

    let deadline = Instant::now() + HANG_TIMEOUT;
    while terminal.read(IDLE_TIME) {
        assert!(Instant::now() < deadline, "it keeps drawing");
    }

    sandbox.write("more.toml", "[component.edge.fringe]\nname = \"Fringe\"");
    sandbox.ok("import more.toml");
    terminal.see("Changed in another terminal").see("Fringe");

    terminal.resize(48, 160);
    terminal.see("Kinds");
    terminal.press(&format!("/{PASTE_START}fri{PASTE_END}"));
    terminal.see("1 of 10 match");
}

#[test]
fn the_editor_gets_the_terminal_and_gives_it_back() {
    let sandbox = Sandbox::new();
    let editor = "printf 'New name: '; read name; echo \"about = '$name'\" >> \"$1\"";
    sandbox.write("edit.sh", editor);
    let variables = [("VISUAL", "/bin/sh edit.sh"), ("EDITOR", "false")];
    let mut terminal = Terminal::small(&sandbox, &variables);

    terminal.press("6e").see("New name:");
    assert!(!terminal.screen().alternate_screen());

    terminal.press("Close to the body\r");
    terminal.see("Changed the component Slim cut");
    terminal.see("Close to the body");

    terminal.press("q");
    let (status, _) = terminal.end();
    assert!(status.success());
}

#[test]
fn with_a_text_knowledge_base_no_store_is_touched() {
    let sandbox = Sandbox::with_small_file();
    let no_printer = [("PATH", "nowhere")];
    let mut terminal = Terminal::open(&sandbox, &["--kb", "small.toml"], &no_printer);
    terminal.see("edits are not kept").see("✓ best");
    terminal.press("p").see("Pinned").see("✓ best");

    // Printing fails, and the workspace advises saving instead.
    let advice = "Press r to save";
    terminal.press("P").see("Print the");
    terminal.press("\r").see(advice);
    terminal.press(ESC);
    terminal.until("the advice go", |terminal| !terminal.shows(advice));

    terminal.press("q");
    let (status, _) = terminal.end();
    assert!(status.success());
    assert!(!sandbox.path("store").exists());
}

/// A terminal that can show images.
struct GraphicsTerminal {
    /// The environment variable that it sets, with its value.
    variable: (&'static str, &'static str),
    /// Its reply when the program asks what it can do.
    capabilities: &'static str,
    /// Bytes that mark an image in its protocol.
    image_marker: &'static [u8],
}

const KITTY: GraphicsTerminal = GraphicsTerminal {
    variable: ("TERM", "xterm-kitty"),
    capabilities: "\x1b_Gi=31;OK\x1b\\",
    image_marker: b"a=T",
};

const SIXEL: GraphicsTerminal = GraphicsTerminal {
    variable: ("TERM", "foot"),
    capabilities: "\x1b[?62;4c",
    image_marker: b"\x1bP",
};

const ITERM: GraphicsTerminal = GraphicsTerminal {
    variable: ("TERM_PROGRAM", "iTerm.app"),
    capabilities: "",
    image_marker: b"\x1b]1337;File=",
};

#[test]
fn a_terminal_with_graphics_gets_real_images() {
    const STATUS_QUERY: &[u8] = b"\x1b[5n";
    const CELL_SIZE_REPLY: &str = "\x1b[6;20;10t";
    const STATUS_REPLY: &str = "\x1b[0n";

    let sandbox = Sandbox::new();
    for kind in [KITTY, SIXEL, ITERM] {
        let mut terminal = Terminal::open(&sandbox, &[], &[kind.variable]);

        // The status query is the program's last, so all replies can follow it.
        terminal.see_bytes(STATUS_QUERY);
        terminal.press(&[kind.capabilities, CELL_SIZE_REPLY, STATUS_REPLY].concat());

        terminal.press("6").see_bytes(kind.image_marker);
    }
}
