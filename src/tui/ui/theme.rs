//! The workspace's colours.
//!
//! Text, red and green are the terminal's own. The rest are mid-tones that can be read on black
//! and on white, so nothing has to know which the user has. No state is told by colour alone.

use std::collections::HashMap;

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};
use ratatui::text::Span;

use crate::catalog::Rgb;
use crate::tui::terminal::variable;

const GREY: Color = Color::Indexed(244);
const SLATE: Color = Color::Indexed(60);

pub const PLAIN: Style = Style::new();
pub const STRONG: Style = Style::new().add_modifier(Modifier::BOLD);
pub const MUTED: Style = Style::new().fg(GREY);
pub const ACCENT: Style = Style::new().fg(Color::Indexed(168));
pub const HEADING: Style = ACCENT.add_modifier(Modifier::BOLD);
pub const INFO: Style = Style::new().fg(Color::Indexed(32));
pub const GOOD: Style = Style::new().fg(Color::Green);
pub const WARN: Style = Style::new().fg(Color::Indexed(166));
pub const BAD: Style = Style::new().fg(Color::Red);
pub const SELECTED: Style = Style::new().fg(Color::Indexed(231)).bg(SLATE);
/// Laid over a screen that is behind a dialog.
pub const BEHIND: Style = MUTED.bg(Color::Reset).remove_modifier(Modifier::BOLD);
/// Text that typing will replace.
pub const OFFERED: Style = Style::new().add_modifier(Modifier::UNDERLINED);
pub const MISTAKEN: Style = BAD.add_modifier(Modifier::UNDERLINED);

pub fn colour(Rgb(red, green, blue): Rgb) -> Color {
    Color::Rgb(red, green, blue)
}

pub fn swatch(shown: Rgb) -> Span<'static> {
    Span::styled("████", colour(shown))
}

/// Lines that show on cloth of this colour.
pub fn on_cloth(cloth: Rgb) -> Style {
    let Rgb(red, green, blue) = cloth;
    let is_dark = 3 * u32::from(red) + 6 * u32::from(green) + u32::from(blue) < 1200;
    Style::new()
        .bg(colour(cloth))
        .fg(Color::Indexed(if is_dark { 253 } else { 235 }))
}

/// How many colours the terminal is to be sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Depth {
    None,
    Indexed,
    Full,
}

impl Depth {
    pub fn of_terminal() -> Depth {
        let is_full = variable("COLORTERM").is_some_and(|v| v == "truecolor" || v == "24bit");
        match variable("NO_COLOR") {
            Some(_) => Depth::None,
            None if is_full || cfg!(windows) => Depth::Full,
            None => Depth::Indexed,
        }
    }

    /// Brings a finished frame down to this depth.
    pub fn apply(self, buffer: &mut Buffer) {
        let mut known = HashMap::new();
        let mut nearest = |colour| match colour {
            Color::Rgb(..) => *known.entry(colour).or_insert_with(|| indexed(colour)),
            _ => colour,
        };
        for cell in &mut buffer.content {
            match self {
                Depth::Full => return,
                Depth::Indexed => (cell.fg, cell.bg) = (nearest(cell.fg), nearest(cell.bg)),
                Depth::None => {
                    cell.modifier.set(Modifier::REVERSED, cell.bg == SLATE);
                    cell.modifier.set(Modifier::DIM, cell.fg == GREY);
                    (cell.fg, cell.bg) = (Color::Reset, Color::Reset);
                }
            }
        }
    }
}

/// The channels of one of the 240 fixed colours of a 256-colour terminal.
fn channels(index: u8) -> [u8; 3] {
    let level = |step: u8| if step == 0 { 0 } else { 55 + 40 * step };
    match index.saturating_sub(16) {
        grey @ 216.. => [8 + 10 * (grey - 216); 3],
        cube => [cube / 36, cube / 6 % 6, cube % 6].map(level),
    }
}

fn indexed(colour: Color) -> Color {
    let Color::Rgb(red, green, blue) = colour else {
        return colour;
    };
    // Differences between channels count as well, or every dark colour would become a grey.
    let distance = |&index: &u8| {
        let [r, g, b] = channels(index).map(i32::from);
        let (r, g, b) = (
            r - i32::from(red),
            g - i32::from(green),
            b - i32::from(blue),
        );
        r * r + g * g + b * b + 2 * ((r - g).pow(2) + (g - b).pow(2) + (b - r).pow(2))
    };
    (16..=255)
        .min_by_key(distance)
        .map_or(colour, Color::Indexed)
}

#[cfg(test)]
mod tests {
    use palette::color_difference::Wcag21RelativeContrast;

    use super::*;

    #[test]
    fn every_colour_reads_on_black_and_on_white() {
        let srgb = |index| palette::Srgb::from(channels(index)).into_format::<f32>();
        for style in [MUTED, ACCENT, INFO, WARN] {
            let Some(Color::Indexed(index)) = style.fg else {
                panic!("{style:?}")
            };
            for background in [16, 231] {
                assert!(
                    srgb(index).relative_contrast(srgb(background)) > 3.5,
                    "{index}"
                );
            }
        }
    }

    #[test]
    fn a_fixed_colour_is_its_own_nearest() {
        for index in [17, 60, 168, 240] {
            let [red, green, blue] = channels(index);
            assert_eq!(indexed(Color::Rgb(red, green, blue)), Color::Indexed(index));
        }
    }
}
