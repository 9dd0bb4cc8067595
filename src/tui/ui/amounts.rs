//! Amounts as the screens show them: rounded, or as a bar.

use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::theme::MUTED;
use crate::catalog::{Amount, Quantity};

/// An amount without a unit, rounded to the nearest hundredth.
pub fn rounded(amount: Amount) -> String {
    Quantity::new(amount, "").at_a_glance()
}

/// A bar of `width` cells, filled to `fraction` of its length to the nearest half cell.
pub fn bar(fraction: f64, width: u16, style: Style) -> Line<'static> {
    let width = usize::from(width);
    let halves = (fraction.clamp(0.0, 1.0) * 2.0 * width as f64).round() as usize;

    let filled = format!("{}{}", "━".repeat(halves / 2), "╸".repeat(halves % 2));
    let rest = "┈".repeat(width - halves.div_ceil(2));
    Line::from(vec![Span::styled(filled, style), Span::styled(rest, MUTED)])
}
