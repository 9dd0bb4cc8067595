//! Runs the real binary in a pseudo-terminal, and reads its screen.
#![cfg(unix)]

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};

use crate::support::{SMALL, Studio};

/// Only a hang takes this long.
pub const HANG_TIMEOUT: Duration = Duration::from_secs(90);

pub fn cells(count: u16) -> NonZeroU16 {
    NonZeroU16::new(count).unwrap()
}

pub struct Terminal {
    pub master: Box<dyn MasterPty + Send>,
    pub child: Box<dyn Child + Send + Sync>,
    keys: Box<dyn Write + Send>,
    output: Receiver<Vec<u8>>,
    pub parser: vt100::Parser,
    pub bytes: Vec<u8>,
    /// Its line discipline before the program started.
    pub settings: String,
}

impl Terminal {
    pub fn open(studio: &Studio, arguments: &[&str], variables: &[(&str, &str)]) -> Terminal {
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
    pub fn small(studio: &Studio, variables: &[(&str, &str)]) -> Terminal {
        studio
            .write("small.toml", SMALL)
            .ok("import small.toml --empty");
        let mut terminal = Terminal::open(studio, &[], variables);
        terminal.see("✓ best");
        terminal
    }

    pub fn press(&mut self, keys: &str) -> &mut Terminal {
        self.keys.write_all(keys.as_bytes()).unwrap();
        self
    }

    /// Whether anything came within `time`.
    pub fn read(&mut self, time: Duration) -> bool {
        let Ok(bytes) = self.output.recv_timeout(time) else {
            return false;
        };
        self.parser.process(&bytes);
        self.bytes.extend(bytes);
        true
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, holds: impl Fn(&Terminal) -> bool) -> &mut Terminal {
        let deadline = Instant::now() + HANG_TIMEOUT;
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
    pub fn see(&mut self, text: &str) -> &mut Terminal {
        self.until(text, |terminal| {
            terminal.parser.screen().contents().contains(text)
        })
    }

    #[track_caller]
    pub fn see_bytes(&mut self, bytes: &[u8]) -> &mut Terminal {
        self.until("the sequence", |terminal| {
            terminal.bytes.windows(bytes.len()).any(|run| run == bytes)
        })
    }

    /// Waits for the program to end, and checks that it left the terminal as it found it.
    pub fn end(mut self) -> (portable_pty::ExitStatus, String) {
        while self.read(HANG_TIMEOUT) {}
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
