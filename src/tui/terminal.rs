//! Takes the terminal over, and gives it back as it was however the program ends.

use std::io::{self, stdout};
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::event::{DisableBracketedPaste, DisableMouseCapture};
use crossterm::event::{EnableBracketedPaste, EnableMouseCapture};
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, terminal};
use ratatui_image::picker::cap_parser::QueryStdioOptions;
use ratatui_image::picker::{Picker, ProtocolType};

/// How long a terminal may take to say what graphics it has.
const ANSWER_MS: i32 = 500;

static IS_TAKEN: AtomicBool = AtomicBool::new(false);

/// Gives the terminal back when it is dropped.
pub struct Taken(());

impl Taken {
    pub fn new() -> io::Result<Taken> {
        let (owner, usual) = (std::thread::current().id(), std::panic::take_hook());
        std::panic::set_hook(Box::new(move |panic| {
            tracing::error!(%panic);
            // A worker's panic reaches the user as a message, and must leave the screen alone.
            if std::thread::current().id() == owner {
                give_back();
                usual(panic);
            }
        }));
        #[cfg(unix)]
        give_back_on_signals()?;
        let taken = Taken(());
        take()?;
        Ok(taken)
    }

    /// Runs `other` with the terminal as the user had it.
    pub fn lend<T>(&self, other: impl FnOnce() -> T) -> io::Result<T> {
        give_back();
        let result = other();
        take()?;
        Ok(result)
    }
}

impl Drop for Taken {
    fn drop(&mut self) {
        give_back();
    }
}

fn take() -> io::Result<()> {
    IS_TAKEN.store(true, Ordering::SeqCst);
    terminal::enable_raw_mode()?;
    execute!(stdout(), EnterAlternateScreen, EnableMouseCapture)?;
    // An old Windows console has no bracketed paste, and sends pasted text as keys.
    let _ = execute!(stdout(), EnableBracketedPaste);
    Ok(())
}

/// Every step is tried, since the terminal may be gone or may lack one of the modes.
fn give_back() {
    if IS_TAKEN.swap(false, Ordering::SeqCst) {
        let _ = execute!(stdout(), DisableBracketedPaste);
        let _ = execute!(
            stdout(),
            DisableMouseCapture,
            LeaveAlternateScreen,
            cursor::Show
        );
        let _ = terminal::disable_raw_mode();
    }
}

/// This has its own thread because reading from a terminal that has hung up never returns.
#[cfg(unix)]
fn give_back_on_signals() -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT])?;
    std::thread::Builder::new().spawn(move || {
        for signal in signals.forever() {
            let is_for_the_editor =
                matches!(signal, SIGINT | SIGQUIT) && !IS_TAKEN.load(Ordering::SeqCst);
            if !is_for_the_editor {
                // The lock keeps a frame from being drawn after the screen is given back.
                let _output = stdout().lock();
                give_back();
                let _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        }
    })?;
    Ok(())
}

/// Stops the process until the shell resumes it.
pub fn suspend() -> io::Result<()> {
    #[cfg(unix)]
    return signal_hook::low_level::raise(signal_hook::consts::SIGTSTP);
    #[cfg(not(unix))]
    Err(io::Error::other("this system cannot suspend a program"))
}

/// The value of an environment variable, unless it is unset or empty.
pub fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

/// How this terminal shows real images, if it can.
pub fn graphics() -> Option<Picker> {
    let stated = match variable("CROQUIS_IMAGES").as_deref() {
        Some("off") => return None,
        Some("kitty") => Some(ProtocolType::Kitty),
        Some("sixel") => Some(ProtocolType::Sixel),
        Some("iterm2") => Some(ProtocolType::Iterm2),
        _ if may_have_graphics() => None,
        _ => return None,
    };
    let options = QueryStdioOptions {
        timeout_ms: ANSWER_MS,
        ..QueryStdioOptions::default()
    };
    let mut picker = Picker::from_query_stdio_with_options(options).ok()?;
    if let Some(protocol) = stated {
        picker.set_protocol_type(protocol);
    }
    (picker.protocol_type() != ProtocolType::Halfblocks).then_some(picker)
}

/// Keys that are pressed while a terminal fails to answer are lost, so only a likely one is asked.
fn may_have_graphics() -> bool {
    const SIGNS: [&str; 5] = [
        "KITTY_WINDOW_ID",
        "ITERM_SESSION_ID",
        "WEZTERM_EXECUTABLE",
        "GHOSTTY_RESOURCES_DIR",
        "WT_SESSION",
    ];
    let term = variable("TERM").unwrap_or_default();
    let is_multiplexed = variable("TMUX").is_some() || term.starts_with("screen");
    let is_named = variable("TERM_PROGRAM").is_some()
        || ["kitty", "ghostty", "foot", "mlterm", "sixel"]
            .iter()
            .any(|name| term.contains(name));
    let has_pixels = terminal::window_size().is_ok_and(|size| size.width > 0);
    SIGNS.iter().any(|name| variable(name).is_some()) || !is_multiplexed && (is_named || has_pixels)
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    /// Runs itself again in a pseudo-terminal, to panic there.
    #[test]
    fn a_panic_is_printed_on_a_restored_terminal() {
        if super::variable("PANIC_HERE").is_some() {
            // Forgotten, so that only the hook can give the terminal back.
            std::mem::forget(super::Taken::new().unwrap());
            assert!(std::thread::spawn(|| panic!("in a worker")).join().is_err());
            panic!("in the loop");
        }
        let pair = native_pty_system().openpty(PtySize::default()).unwrap();
        let settings = pair.master.get_termios();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_is_printed_on_a_restored_terminal", "--nocapture"]);
        command.env("PANIC_HERE", "1");
        command.env("RUST_BACKTRACE", "0");
        let mut child = pair.slave.spawn_command(command).unwrap();
        drop(pair.slave);
        let [rows, columns] = [60, 200].map(|cells: u16| cells.try_into().unwrap());
        let (mut output, mut parser) = (Vec::new(), vt100::Parser::new(rows, columns, 0));
        let _ = pair
            .master
            .try_clone_reader()
            .unwrap()
            .read_to_end(&mut output);
        parser.process(&output);
        let screen = parser.screen();
        assert!(!child.wait().unwrap().success());
        assert!(screen.contents().contains("in the loop") && !screen.alternate_screen());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert!(!String::from_utf8_lossy(&output).contains("in a worker"));
        assert_eq!(pair.master.get_termios(), settings);
    }
}
