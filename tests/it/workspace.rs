//! The real binary in a pseudo-terminal.
#![cfg(unix)]

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::process::Command;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::support::{SMALL, Studio};

/// Only a hang takes this long.
const PATIENCE: Duration = Duration::from_secs(90);
const DOWN: &str = "\x1b[B";
const ESC: &str = "\x1b";

fn cells(count: u16) -> NonZeroU16 {
    NonZeroU16::new(count).unwrap()
}

struct Terminal {
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    parser: vt100::Parser,
    bytes: Vec<u8>,
    /// Its line discipline before the program started.
    settings: String,
}

impl Terminal {
    fn open(studio: &Studio, arguments: &[&str], variables: &[(&str, &str)]) -> Terminal {
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_croquis"));
        command.args(arguments);
        command.cwd(studio.path(""));
        command.env_clear();
        command.env("CROQUIS_STORE", studio.path("store"));
        command.env("TMPDIR", studio.path(""));
        variables
            .iter()
            .for_each(|(name, value)| command.env(name, value));
        let settings = format!("{:?}", pair.master.get_termios());
        let child = pair.slave.spawn_command(command).unwrap();
        let (mut reader, (sender, output)) = (pair.master.try_clone_reader().unwrap(), channel());
        std::thread::spawn(move || {
            let mut chunk = [0; 1 << 14];
            while let Ok(count @ 1..) = reader.read(&mut chunk) {
                let _ = sender.send(chunk[..count].to_vec());
            }
        });
        let (keys, parser) = (
            pair.master.take_writer().unwrap(),
            vt100::Parser::new(cells(24), cells(80), 0),
        );
        Terminal {
            master: pair.master,
            child,
            keys,
            output,
            parser,
            bytes: Vec::new(),
            settings,
        }
    }

    /// On a store that holds the small knowledge base, once that is solved.
    fn small(studio: &Studio, variables: &[(&str, &str)]) -> Terminal {
        studio
            .write("small.toml", SMALL)
            .ok("import small.toml --empty");
        let mut terminal = Terminal::open(studio, &[], variables);
        terminal.see("✓ best");
        terminal
    }

    fn press(&mut self, keys: &str) -> &mut Terminal {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Whether anything came within `time`.
    fn read(&mut self, time: Duration) -> bool {
        let Ok(bytes) = self.output.recv_timeout(time) else {
            return false;
        };
        self.parser.process(&bytes);
        self.bytes.extend(bytes);
        true
    }

    #[track_caller]
    fn until(&mut self, what: &str, holds: impl Fn(&Terminal) -> bool) -> &mut Terminal {
        let deadline = Instant::now() + PATIENCE;
        while !holds(self) {
            let has_more = self.read(deadline.saturating_duration_since(Instant::now()));
            assert!(
                has_more,
                "never saw {what} in\n{}",
                self.parser.screen().contents()
            );
        }
        self
    }

    #[track_caller]
    fn see(&mut self, text: &str) -> &mut Terminal {
        self.until(text, |terminal| {
            terminal.parser.screen().contents().contains(text)
        })
    }

    #[track_caller]
    fn see_bytes(&mut self, bytes: &[u8]) -> &mut Terminal {
        self.until("the sequence", |terminal| {
            terminal.bytes.windows(bytes.len()).any(|run| run == bytes)
        })
    }

    /// Waits for the program to end, and checks that it left the terminal as it found it.
    fn end(mut self) -> (portable_pty::ExitStatus, String) {
        while self.read(PATIENCE) {}
        let (status, screen) = (self.child.wait().unwrap(), self.parser.screen());
        assert!(!screen.alternate_screen() && !screen.hide_cursor() && !screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert_eq!(format!("{:?}", self.master.get_termios()), self.settings);
        (status, screen.contents())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if self.child.try_wait().is_ok_and(|status| status.is_none()) {
            let _ = self.child.kill();
        }
    }
}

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
    let deadline = Instant::now() + PATIENCE;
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
