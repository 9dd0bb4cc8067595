//! Takes over the terminal, and restores it however the program ends.

use std::io::{self, stdout};
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::event::{DisableBracketedPaste, DisableMouseCapture};
use crossterm::event::{EnableBracketedPaste, EnableMouseCapture};
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, terminal};
use ratatui_image::picker::cap_parser::QueryStdioOptions;
use ratatui_image::picker::{Picker, ProtocolType};

/// How long a terminal may take to say what graphics it has.
const GRAPHICS_QUERY_TIMEOUT_MS: i32 = 500;

/// Environment variables that are set by terminals with graphics.
const GRAPHICS_VARIABLES: [&str; 5] = [
    "KITTY_WINDOW_ID",
    "ITERM_SESSION_ID",
    "WEZTERM_EXECUTABLE",
    "GHOSTTY_RESOURCES_DIR",
    "WT_SESSION",
];
/// Words in `$TERM` that point to a terminal with graphics.
const GRAPHICS_TERM_NAMES: [&str; 5] = ["kitty", "ghostty", "foot", "mlterm", "sixel"];

/// Whether the workspace has the terminal. It is global so that the panic hook and the signal
/// thread can restore the terminal too.
static IS_TAKEN_OVER: AtomicBool = AtomicBool::new(false);

/// Holds the terminal in raw mode on the alternate screen, and restores it when dropped.
pub struct TerminalGuard(());

impl TerminalGuard {
    pub fn new() -> io::Result<TerminalGuard> {
        restore_on_panic();
        #[cfg(unix)]
        restore_on_signals()?;

        // The guard exists first, so that a failure halfway through is undone as well.
        let guard = TerminalGuard(());
        take_over()?;
        Ok(guard)
    }

    /// Runs `run` with the terminal as the user had it, and then takes it over again.
    pub fn while_restored<T>(&self, run: impl FnOnce() -> T) -> io::Result<T> {
        restore();
        let result = run();
        take_over()?;
        Ok(result)
    }
}

impl Drop for TerminalGuard {
    fn drop(&mut self) {
        restore();
    }
}

fn take_over() -> io::Result<()> {
    IS_TAKEN_OVER.store(true, Ordering::SeqCst);
    terminal::enable_raw_mode()?;
    execute!(stdout(), EnterAlternateScreen, EnableMouseCapture)?;

    // An old Windows console has no bracketed paste, and sends pasted text as keys.
    let _ = execute!(stdout(), EnableBracketedPaste);
    Ok(())
}

fn restore() {
    let was_taken_over = IS_TAKEN_OVER.swap(false, Ordering::SeqCst);
    if !was_taken_over {
        return;
    }

    // Every step is tried, since the terminal may be gone or may lack one of the modes.
    let _ = execute!(stdout(), DisableBracketedPaste);
    let _ = execute!(
        stdout(),
        DisableMouseCapture,
        LeaveAlternateScreen,
        cursor::Show
    );
    let _ = terminal::disable_raw_mode();
}

/// Restores the terminal before a panic of this thread is printed, so that it can be read.
fn restore_on_panic() {
    let drawing_thread = std::thread::current().id();
    let previous_hook = std::panic::take_hook();

    std::panic::set_hook(Box::new(move |panic| {
        tracing::error!(%panic);
        // A worker's panic reaches the user as a message, and must leave the screen alone.
        if std::thread::current().id() == drawing_thread {
            restore();
            previous_hook(panic);
        }
    }));
}

/// Restores the terminal before a signal ends the program.
///
/// The event loop cannot do this, because reading from a terminal that has hung up never returns.
#[cfg(unix)]
fn restore_on_signals() -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGQUIT, SIGTERM};

    let mut signals = signal_hook::iterator::Signals::new([SIGTERM, SIGHUP, SIGINT, SIGQUIT])?;
    std::thread::Builder::new().spawn(move || {
        for signal in signals.forever() {
            // While the user's editor has the terminal, a key such as Ctrl-C is meant for it.
            let is_from_keyboard = matches!(signal, SIGINT | SIGQUIT);
            if is_from_keyboard && !IS_TAKEN_OVER.load(Ordering::SeqCst) {
                continue;
            }

            // The lock keeps a frame from being drawn after the terminal is restored.
            let _output = stdout().lock();
            restore();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    })?;
    Ok(())
}

/// Stops the process until the shell resumes it.
#[cfg(unix)]
pub fn suspend() -> io::Result<()> {
    signal_hook::low_level::raise(signal_hook::consts::SIGTSTP)
}

#[cfg(not(unix))]
pub fn suspend() -> io::Result<()> {
    Err(io::Error::other("this system cannot suspend a program"))
}

/// The value of an environment variable, unless it is unset or empty.
pub fn env_var(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}

/// Finds out how this terminal shows real images, if it can.
pub fn detect_graphics() -> Option<Picker> {
    let forced_protocol = match env_var("CROQUIS_IMAGES").as_deref() {
        Some("off") => return None,
        Some("kitty") => Some(ProtocolType::Kitty),
        Some("sixel") => Some(ProtocolType::Sixel),
        Some("iterm2") => Some(ProtocolType::Iterm2),
        _ => None,
    };

    // Keys that are pressed while a terminal fails to answer are lost, so only one that is likely
    // to answer is asked.
    if forced_protocol.is_none() && !may_have_graphics() {
        return None;
    }
    let options = QueryStdioOptions {
        timeout_ms: GRAPHICS_QUERY_TIMEOUT_MS,
        ..QueryStdioOptions::default()
    };
    let mut picker = Picker::from_query_stdio_with_options(options).ok()?;
    if let Some(protocol) = forced_protocol {
        picker.set_protocol_type(protocol);
    }

    // Half blocks are the picker's fallback, and braille is finer.
    let has_images = picker.protocol_type() != ProtocolType::Halfblocks;
    has_images.then_some(picker)
}

/// Guesses whether the terminal has graphics, without asking it.
fn may_have_graphics() -> bool {
    let is_known = GRAPHICS_VARIABLES
        .iter()
        .any(|name| env_var(name).is_some());

    // Weaker signs count only outside tmux and screen.
    let term = env_var("TERM").unwrap_or_default();
    let is_multiplexed = env_var("TMUX").is_some() || term.starts_with("screen");
    let has_likely_name = env_var("TERM_PROGRAM").is_some()
        || GRAPHICS_TERM_NAMES.iter().any(|name| term.contains(name));
    let reports_pixels = terminal::window_size().is_ok_and(|size| size.width > 0);

    is_known || (!is_multiplexed && (has_likely_name || reports_pixels))
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    use super::{TerminalGuard, env_var};

    /// The test runs itself again in a pseudo-terminal, and that copy panics.
    #[test]
    fn a_panic_is_printed_on_a_restored_terminal() {
        if env_var("PANIC_HERE").is_some() {
            // The guard is leaked, so that only the hook can restore the terminal.
            std::mem::forget(TerminalGuard::new().unwrap());
            assert!(std::thread::spawn(|| panic!("in a worker")).join().is_err());
            panic!("in the loop");
        }

        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let settings = pty.master.get_termios();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_is_printed_on_a_restored_terminal", "--nocapture"]);
        command.env("PANIC_HERE", "1");
        command.env("RUST_BACKTRACE", "0");
        let mut child = pty.slave.spawn_command(command).unwrap();
        drop(pty.slave);

        // On some systems the read ends in an error once the child has gone.
        let mut output = Vec::new();
        let mut reader = pty.master.try_clone_reader().unwrap();
        let _ = reader.read_to_end(&mut output);

        let rows = 60_u16.try_into().unwrap();
        let columns = 200_u16.try_into().unwrap();
        let mut parser = vt100::Parser::new(rows, columns, 0);
        parser.process(&output);
        let screen = parser.screen();

        assert!(!child.wait().unwrap().success());
        assert!(screen.contents().contains("in the loop"));
        assert!(!screen.alternate_screen());
        assert_eq!(screen.mouse_protocol_mode(), vt100::MouseProtocolMode::None);
        assert!(!String::from_utf8_lossy(&output).contains("in a worker"));
        assert_eq!(pty.master.get_termios(), settings);
    }
}
