//! Runs the real binary in a pseudo-terminal, and reads its screen.
#![cfg(unix)]

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, ExitStatus, MasterPty, PtySize, native_pty_system};

use crate::support::{PROGRAM, SMALL, Sandbox};

/// How long to wait for the program. Only a hang takes this long.
pub const HANG_TIMEOUT: Duration = Duration::from_secs(90);

/// The program in a pseudo-terminal. Dropping it kills the program, if that still runs.
pub struct Terminal {
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    /// Turns the output into the screen that a user would see.
    parser: vt100::Parser,
    /// All the output that has been read, with its escape sequences.
    bytes: Vec<u8>,
    /// The terminal's settings before the program started.
    original_termios: String,
}

impl Terminal {
    /// Starts the program in the folder of `sandbox`. It gets the environment `variables`, and
    /// inherits none.
    pub fn open(sandbox: &Sandbox, arguments: &[&str], variables: &[(&str, &str)]) -> Terminal {
        let mut command = CommandBuilder::new(PROGRAM);
        command.args(arguments);
        command.cwd(sandbox.path(""));
        command.env_clear();
        command.env("CROQUIS_STORE", sandbox.path("store"));
        command.env("TMPDIR", sandbox.path(""));
        for (name, value) in variables {
            command.env(name, value);
        }

        let size = PtySize::default();
        let pair = native_pty_system().openpty(size).unwrap();
        let original_termios = format!("{:?}", pair.master.get_termios());
        let child = pair.slave.spawn_command(command).unwrap();

        Terminal {
            output: read_in_background(pair.master.try_clone_reader().unwrap()),
            keys: pair.master.take_writer().unwrap(),
            master: pair.master,
            child,
            parser: vt100::Parser::new(cells(size.rows), cells(size.cols), 0),
            bytes: Vec::new(),
            original_termios,
        }
    }

    /// Starts the program on a store of the small knowledge base, and waits until its first brief
    /// is solved.
    pub fn small(sandbox: &Sandbox, variables: &[(&str, &str)]) -> Terminal {
        sandbox.write("small.toml", SMALL);
        sandbox.ok("import small.toml --empty");

        let mut terminal = Terminal::open(sandbox, &[], variables);
        terminal.see("✓ best");
        terminal
    }

    pub fn process_id(&self) -> u32 {
        self.child.process_id().unwrap()
    }

    /// The screen, as far as the output has been read.
    pub fn screen(&self) -> &vt100::Screen {
        self.parser.screen()
    }

    /// Whether `text` is on the screen now. It does not wait.
    pub fn shows(&self, text: &str) -> bool {
        self.screen().contents().contains(text)
    }

    pub fn press(&mut self, keys: &str) -> &mut Terminal {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    pub fn resize(&mut self, rows: u16, cols: u16) {
        self.parser.screen_mut().set_size(cells(rows), cells(cols));
        let size = PtySize {
            rows,
            cols,
            ..PtySize::default()
        };
        self.master.resize(size).unwrap();
    }

    /// Reads the next chunk of output. It returns false if none came within `timeout`.
    pub fn read(&mut self, timeout: Duration) -> bool {
        let Ok(bytes) = self.output.recv_timeout(timeout) else {
            return false;
        };
        self.parser.process(&bytes);
        self.bytes.extend(bytes);
        true
    }

    /// Reads output until `holds` is true. `what` names the condition, should the test fail.
    #[track_caller]
    pub fn until(&mut self, what: &str, holds: impl Fn(&Terminal) -> bool) -> &mut Terminal {
        let deadline = Instant::now() + HANG_TIMEOUT;
        while !holds(self) {
            let has_more = self.read(deadline.saturating_duration_since(Instant::now()));
            assert!(
                has_more,
                "never saw {what} in\n{}",
                self.screen().contents()
            );
        }
        self
    }

    /// Waits until `text` is on the screen.
    #[track_caller]
    pub fn see(&mut self, text: &str) -> &mut Terminal {
        self.until(text, |terminal| terminal.shows(text))
    }

    /// Waits until the program has written `bytes`, such as an escape sequence.
    #[track_caller]
    pub fn see_bytes(&mut self, bytes: &[u8]) -> &mut Terminal {
        self.until("the sequence", |terminal| {
            terminal.bytes.windows(bytes.len()).any(|run| run == bytes)
        })
    }

    /// Waits for the program to end, and checks that it left the terminal as it found it. It
    /// returns the exit status, and the text that is left on the screen.
    pub fn end(mut self) -> (ExitStatus, String) {
        while self.read(HANG_TIMEOUT) {}
        let status = self.child.wait().unwrap();

        let screen = self.screen();
        assert!(!screen.alternate_screen());
        assert!(!screen.hide_cursor());
        assert!(!screen.bracketed_paste());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        let termios = format!("{:?}", self.master.get_termios());
        assert_eq!(termios, self.original_termios);

        (status, screen.contents())
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let is_running = self.child.try_wait().is_ok_and(|status| status.is_none());
        if is_running {
            // The program may end by itself at this moment, so a failure means nothing.
            let _ = self.child.kill();
        }
    }
}

/// A count of rows or columns, as the parser takes it.
fn cells(count: u16) -> NonZeroU16 {
    NonZeroU16::new(count).unwrap()
}

/// Passes on what `reader` gives from another thread, so that a test can wait with a timeout.
fn read_in_background(mut reader: Box<dyn Read + Send>) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    std::thread::spawn(move || {
        let mut chunk = [0; 16 * 1024];
        while let Ok(count @ 1..) = reader.read(&mut chunk) {
            // Keep reading even if the test has stopped listening, so the program never blocks.
            let _ = sender.send(chunk[..count].to_vec());
        }
    });
    receiver
}
