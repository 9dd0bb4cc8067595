//! The workspace's colours.
//!
//! Plain text, red and green are the terminal's own. The rest are mid-tones that can be read on
//! both black and white, so the background need not be known. No state is shown by colour alone.

use std::collections::HashMap;

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Modifier, Style};
use ratatui::text::Span;

use crate::catalog::Rgb;
use crate::tui::terminal::env_var;

const GREY: Color = Color::Indexed(244);
const SLATE: Color = Color::Indexed(60);
const PINK: Color = Color::Indexed(168);
const BLUE: Color = Color::Indexed(32);
const ORANGE: Color = Color::Indexed(166);
const WHITE: Color = Color::Indexed(231);
const NEAR_WHITE: Color = Color::Indexed(253);
const NEAR_BLACK: Color = Color::Indexed(235);

pub const PLAIN: Style = Style::new();
pub const STRONG: Style = Style::new().add_modifier(Modifier::BOLD);
pub const MUTED: Style = Style::new().fg(GREY);
pub const ACCENT: Style = Style::new().fg(PINK);
pub const HEADING: Style = ACCENT.add_modifier(Modifier::BOLD);
pub const INFO: Style = Style::new().fg(BLUE);
pub const GOOD: Style = Style::new().fg(Color::Green);
pub const WARN: Style = Style::new().fg(ORANGE);
pub const BAD: Style = Style::new().fg(Color::Red);
pub const SELECTED: Style = Style::new().fg(WHITE).bg(SLATE);
/// Dims whatever is behind a dialog.
pub const BEHIND_DIALOG: Style = MUTED.bg(Color::Reset).remove_modifier(Modifier::BOLD);
/// Text that typing will replace.
pub const REPLACEABLE: Style = Style::new().add_modifier(Modifier::UNDERLINED);
/// The part of a typed text that has a mistake.
pub const MISTAKEN: Style = BAD.add_modifier(Modifier::UNDERLINED);

/// In a 256-colour terminal, the colours from this index on are the same in every theme. They are
/// a cube with six levels of each channel, and then a ramp of greys.
const FIRST_FIXED_COLOUR: u8 = 16;
const CUBE_SIZE: u8 = 6 * 6 * 6;

/// Cloth with a luma below this, out of 255, is drawn on with light lines.
const DARK_CLOTH_LUMA: u32 = 120;

pub fn colour(Rgb(red, green, blue): Rgb) -> Color {
    Color::Rgb(red, green, blue)
}

/// A small block of one colour.
pub fn swatch(rgb: Rgb) -> Span<'static> {
    Span::styled("████", colour(rgb))
}

/// The style of lines that can be seen on cloth of this colour.
pub fn on_cloth(cloth: Rgb) -> Style {
    let Rgb(red, green, blue) = cloth;
    let luma = (3 * u32::from(red) + 6 * u32::from(green) + u32::from(blue)) / 10;
    let lines = if luma < DARK_CLOTH_LUMA {
        NEAR_WHITE
    } else {
        NEAR_BLACK
    };
    Style::new().bg(colour(cloth)).fg(lines)
}

/// How many colours the terminal is sent.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColourDepth {
    None,
    /// The 256 colours that have an index.
    Indexed,
    /// Any colour of 24 bits.
    Full,
}

impl ColourDepth {
    /// The depth that the environment asks for.
    pub fn of_terminal() -> ColourDepth {
        let has_true_colour =
            matches!(env_var("COLORTERM").as_deref(), Some("truecolor" | "24bit"));
        if env_var("NO_COLOR").is_some() {
            ColourDepth::None
        } else if has_true_colour || cfg!(windows) {
            ColourDepth::Full
        } else {
            ColourDepth::Indexed
        }
    }

    /// Reduces the colours of a finished frame to this depth.
    pub fn apply(self, buffer: &mut Buffer) {
        match self {
            ColourDepth::None => remove_colours(buffer),
            ColourDepth::Indexed => index_colours(buffer),
            ColourDepth::Full => {}
        }
    }
}

/// Selected text becomes reversed and muted text dim, so that both still stand out.
fn remove_colours(buffer: &mut Buffer) {
    for cell in &mut buffer.content {
        cell.modifier.set(Modifier::REVERSED, cell.bg == SLATE);
        cell.modifier.set(Modifier::DIM, cell.fg == GREY);
        cell.fg = Color::Reset;
        cell.bg = Color::Reset;
    }
}

fn index_colours(buffer: &mut Buffer) {
    // A frame has few distinct colours, so each is looked up only once.
    let mut nearest = HashMap::new();
    for cell in &mut buffer.content {
        for colour in [&mut cell.fg, &mut cell.bg] {
            if let Color::Rgb(red, green, blue) = *colour {
                *colour = *nearest
                    .entry(*colour)
                    .or_insert_with(|| nearest_fixed_colour([red, green, blue]));
            }
        }
    }
}

fn nearest_fixed_colour(rgb: [u8; 3]) -> Color {
    (FIRST_FIXED_COLOUR..=u8::MAX)
        .min_by_key(|&index| distance(channels(index), rgb))
        .map_or(Color::Reset, Color::Indexed)
}

/// The squared distance between two colours, with extra weight on a change of hue. Without that
/// weight, every dark colour would be nearest to a grey.
fn distance(first: [u8; 3], second: [u8; 3]) -> i32 {
    let [r, g, b] = std::array::from_fn(|i| i32::from(first[i]) - i32::from(second[i]));
    let hue_change = (r - g).pow(2) + (g - b).pow(2) + (b - r).pow(2);
    r * r + g * g + b * b + 2 * hue_change
}

/// The red, green and blue of the fixed colour `index`, as xterm defines them.
fn channels(index: u8) -> [u8; 3] {
    let offset = index.saturating_sub(FIRST_FIXED_COLOUR);
    if offset >= CUBE_SIZE {
        let grey = 8 + 10 * (offset - CUBE_SIZE);
        return [grey; 3];
    }

    let levels = [offset / 36, offset / 6 % 6, offset % 6];
    levels.map(|level| if level == 0 { 0 } else { 55 + 40 * level })
}

#[cfg(test)]
mod tests {
    use palette::Srgb;
    use palette::color_difference::Wcag21RelativeContrast;

    use super::*;

    fn srgb(index: u8) -> Srgb {
        Srgb::from(channels(index)).into_format()
    }

    #[test]
    fn every_colour_reads_on_black_and_on_white() {
        const BLACK_AND_WHITE: [u8; 2] = [16, 231];

        for style in [MUTED, ACCENT, INFO, WARN] {
            let Some(Color::Indexed(index)) = style.fg else {
                panic!("{style:?}")
            };
            for background in BLACK_AND_WHITE {
                let contrast = srgb(index).relative_contrast(srgb(background));
                assert!(contrast > 3.5, "{index}");
            }
        }
    }

    #[test]
    fn a_fixed_colour_is_its_own_nearest() {
        for index in [17, 60, 168, 240] {
            assert_eq!(nearest_fixed_colour(channels(index)), Color::Indexed(index));
        }
    }
}
