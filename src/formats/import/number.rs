//! Numbers as people write them in cells.
//!
//! A cell is read twice, once with a point and once with a comma as the decimal mark. Most cells
//! make sense only one way, or mean the same both ways. `1,250` has two values, so both are kept
//! until the sheet's other cells or the user tell which is meant.

use std::str::FromStr;

use super::names::to_half_width;
use super::unit::{Rate, is_money};

/// A longer cell is prose, and is not searched for a number.
const MAX_CELL_BYTES: usize = 100;

/// The denominators that measurements are written with.
const USUAL_DENOMINATORS: [f64; 9] = [2.0, 3.0, 4.0, 5.0, 8.0, 10.0, 16.0, 32.0, 64.0];

/// The character between the whole part of a number and its decimal places.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DecimalMark {
    Point,
    Comma,
}

impl FromStr for DecimalMark {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<DecimalMark, Self::Err> {
        match text {
            "point" | "dot" | "." => Ok(DecimalMark::Point),
            "comma" | "," => Ok(DecimalMark::Comma),
            _ => Err("expected `point` or `comma`"),
        }
    }
}

/// A cell's number, with whatever unit stands beside it. It has a value under at least one mark.
#[derive(Clone, Debug, PartialEq)]
pub struct WrittenNumber {
    with_point: Option<f64>,
    with_comma: Option<f64>,
    /// The text beside the digits, which need not be a known unit. It may be empty.
    pub unit: String,
    /// Whether it was written as a fraction, whose decimal places may never end.
    pub is_fraction: bool,
}

impl WrittenNumber {
    /// A value that a workbook stores as a number, so that no decimal mark is involved.
    pub fn exact(value: f64) -> WrittenNumber {
        WrittenNumber {
            with_point: Some(value),
            with_comma: Some(value),
            unit: String::new(),
            is_fraction: false,
        }
    }

    /// Reads a cell that holds exactly one number, such as `€ 1,250.50`, `(0,5)` or `34½"`.
    pub fn parse(cell: &str) -> Option<WrittenNumber> {
        if cell.len() > MAX_CELL_BYTES {
            return None;
        }
        let text = simplify_characters(cell);

        // Accountants put a negative number in parentheses.
        let parenthesised = text
            .strip_prefix('(')
            .and_then(|text| text.strip_suffix(')'));
        let parts = NumberParts::split(parenthesised.unwrap_or(&text))?;
        let is_negative = match (parts.minus_signs(), parenthesised) {
            (0, None) => false,
            (1, None) | (0, Some(_)) => true,
            _ => return None,
        };
        let sign = if is_negative { -1.0 } else { 1.0 };
        let unit = parts.unit()?;

        let with_point = parse_unsigned(parts.digits, DecimalMark::Point);
        let with_comma = parse_unsigned(parts.digits, DecimalMark::Comma);
        if with_point.is_none() && with_comma.is_none() {
            return None;
        }
        Some(WrittenNumber {
            with_point: with_point.map(|value| value * sign),
            with_comma: with_comma.map(|value| value * sign),
            unit,
            is_fraction: parts.digits.contains('/'),
        })
    }

    /// The decimal mark that it must have been written with, if it reads with only one.
    pub fn implied_mark(&self) -> Option<DecimalMark> {
        match (self.with_point, self.with_comma) {
            (Some(_), None) => Some(DecimalMark::Point),
            (None, Some(_)) => Some(DecimalMark::Comma),
            _ => None,
        }
    }

    /// Its value, unless that depends on the decimal mark.
    pub fn unambiguous_value(&self) -> Option<f64> {
        match (self.with_point, self.with_comma) {
            (Some(one), Some(other)) => (one == other).then_some(one),
            (one, other) => one.or(other),
        }
    }

    /// Its value if `mark` is the decimal mark, or `None` if it cannot be read that way.
    pub fn value_with(&self, mark: DecimalMark) -> Option<f64> {
        match mark {
            DecimalMark::Point => self.with_point,
            DecimalMark::Comma => self.with_comma,
        }
    }
}

/// Whether `cell` holds exactly one number.
pub fn is_number(cell: &str) -> bool {
    WrittenNumber::parse(cell).is_some()
}

/// A cell's text, cut before its first digit and after its last.
struct NumberParts<'a> {
    before: &'a str,
    digits: &'a str,
    after: &'a str,
}

impl<'a> NumberParts<'a> {
    fn split(text: &'a str) -> Option<NumberParts<'a>> {
        let first_digit = text.find(|c: char| c.is_ascii_digit())?;
        let end = text.rfind(|c: char| c.is_ascii_digit())? + 1;

        // The point of `.5` belongs to the number, but that of `Rs.5` ends an abbreviation.
        let start = match text[..first_digit].strip_suffix(['.', ',']) {
            Some(before) if !before.ends_with(char::is_alphabetic) => before.len(),
            _ => first_digit,
        };

        // `12,-` is a whole price, and `12.` is a whole number.
        let after = &text[end..];
        let after = [",-", ".-", "."]
            .iter()
            .find_map(|ending| after.strip_prefix(ending))
            .unwrap_or(after);

        Some(NumberParts {
            before: &text[..start],
            digits: &text[start..end],
            after,
        })
    }

    fn minus_signs(&self) -> usize {
        self.before.matches('-').count() + self.after.matches('-').count()
    }

    /// The text around the digits as one unit, or `None` if it cannot be one.
    ///
    /// Only a currency may stand before the digits, and then only a rate may follow: `€9/m`.
    fn unit(&self) -> Option<String> {
        const PADDING: [char; 3] = [' ', '-', '+'];
        let before = self.before.trim_matches(PADDING);
        let after = self.after.trim_matches(PADDING);

        let is_unit =
            before.is_empty() || (is_money(before) && Rate::parse(after).paid_in.is_empty());
        is_unit.then(|| format!("{before} {after}").trim().to_owned())
    }
}

/// `cell` with ASCII in place of typographic spaces, minus signs and fractions.
fn simplify_characters(cell: &str) -> String {
    let mut text = String::new();
    for c in cell.chars().map(to_half_width) {
        match c {
            '−' | '–' | '‑' => text.push('-'),
            '⁄' => text.push('/'),
            // The space parts the fraction from a whole number before it.
            '¼' => text.push_str(" 1/4"),
            '½' => text.push_str(" 1/2"),
            '¾' => text.push_str(" 3/4"),
            '⅓' => text.push_str(" 1/3"),
            '⅔' => text.push_str(" 2/3"),
            '⅛' => text.push_str(" 1/8"),
            '⅜' => text.push_str(" 3/8"),
            '⅝' => text.push_str(" 5/8"),
            '⅞' => text.push_str(" 7/8"),
            _ if c.is_whitespace() => text.push(' '),
            _ => text.push(c),
        }
    }
    text.trim().to_owned()
}

fn parse_unsigned(text: &str, mark: DecimalMark) -> Option<f64> {
    parse_fraction(text).or_else(|| parse_decimal(text, mark))
}

/// Reads `1/2`, `34 1/2` or `34-1/2`.
///
/// Only a proper fraction with a usual denominator counts, so the double size `44/46` does not.
fn parse_fraction(text: &str) -> Option<f64> {
    let (rest, denominator) = text.split_once('/')?;
    let (whole, numerator) = rest.rsplit_once([' ', '-']).unwrap_or(("0", rest));
    let whole = parse_digits(whole.trim())?;
    let numerator = parse_digits(numerator)?;
    let denominator = parse_digits(denominator)?;

    let is_usual = numerator < denominator && USUAL_DENOMINATORS.contains(&denominator);
    is_usual.then(|| whole + numerator / denominator)
}

/// Reads a number with `mark` as its decimal mark, and perhaps grouped thousands and an exponent.
fn parse_decimal(text: &str, mark: DecimalMark) -> Option<f64> {
    let (decimal_char, grouping_char) = match mark {
        DecimalMark::Point => ('.', ','),
        DecimalMark::Comma => (',', '.'),
    };
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, places) = mantissa.split_once(decimal_char).unwrap_or((mantissa, "0"));
    let exponent: i16 = exponent.parse().ok()?;

    // The first separator must be used throughout.
    let separators = [grouping_char, ' ', '\'', '’'];
    let groups: Vec<_> = match whole.chars().find(|c| separators.contains(c)) {
        Some(separator) => whole.split(separator).collect(),
        None => vec![whole],
    };
    if !is_well_grouped(&groups, mark) || !is_digits(places) {
        return None;
    }

    let standard_form = format!("0{}.{places}e{exponent}", groups.concat());
    standard_form.parse().ok()
}

/// Whether `groups` are the digits of a whole number, cut where thousands separators belong.
fn is_well_grouped(groups: &[&str], mark: DecimalMark) -> bool {
    match groups {
        [] => false,
        [only] => only.is_empty() || is_digits(only),
        [above_thousands @ .., last] => {
            let is_western = has_group_size(above_thousands, 3);
            // India groups by two above the thousands: 12,50,000.
            let is_indian = mark == DecimalMark::Point && has_group_size(above_thousands, 2);
            let all_digits = groups.iter().all(|group| is_digits(group));
            (is_western || is_indian) && last.len() == 3 && all_digits
        }
    }
}

/// Whether each group has `size` characters. The first may have fewer, but no leading zero.
fn has_group_size(groups: &[&str], size: usize) -> bool {
    let Some((first, rest)) = groups.split_first() else {
        return false;
    };
    let starts_well = (1..=size).contains(&first.len()) && !first.starts_with('0');
    starts_well && rest.iter().all(|group| group.len() == size)
}

fn parse_digits(text: &str) -> Option<f64> {
    text.parse().ok().filter(|_| is_digits(text))
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(cell: &str) -> Option<f64> {
        WrittenNumber::parse(cell)?.unambiguous_value()
    }

    #[test]
    fn every_way_of_writing_a_number_reads() {
        for cell in [
            "1250.5",
            "1250,5",
            "1,250.50",
            "1.250,5",
            "1\u{a0}250,5",
            "1'250.50",
            "€ 1,250.50",
            "1 250,50 руб.",
            "1.2505E+3",
            "１２５０.５",
            "1250 1/2",
            "1250½",
            "1250-1/2\"",
            "1 250,500",
        ] {
            assert_eq!(value(cell), Some(1250.5), "{cell}");
        }

        for cell in [
            "-0.5",
            "−0,5",
            "(0.50)",
            "0.5-",
            "-$0.50",
            "$-.5",
            "-½",
            "(€0,500)",
        ] {
            assert_eq!(value(cell), Some(-0.5), "{cell}");
        }

        assert_eq!(value("12,-"), Some(12.0));
        assert_eq!(value("12,50,000"), Some(1_250_000.0));
    }

    #[test]
    fn what_is_not_one_number_is_refused() {
        for cell in [
            "",
            "ask",
            "about 3",
            "1,2,3",
            "12 34",
            "44/46",
            "3-4",
            "--1",
            "1/0",
            "2024-02-01",
        ] {
            assert_eq!(WrittenNumber::parse(cell), None, "{cell}");
        }
    }

    #[test]
    fn three_digits_after_one_mark_depend_on_the_mark() {
        let written = WrittenNumber::parse("1,250").unwrap();
        assert_eq!(written.unambiguous_value(), None);
        assert_eq!(written.value_with(DecimalMark::Point), Some(1250.0));
        assert_eq!(written.value_with(DecimalMark::Comma), Some(1.25));
    }

    #[test]
    fn what_is_written_in_any_style_reads_back() {
        let mut random = fastrand::Rng::with_seed(3);
        // Each style is a thousands separator and a decimal mark.
        let styles = [
            (",", '.'),
            (" ", '.'),
            ("", '.'),
            (".", ','),
            ("\u{202f}", ','),
            ("", ','),
        ];

        for (separator, mark) in styles.into_iter().cycle().take(3000) {
            let thousandths = random.u64(..1_000_000_000_000) >> random.u32(..36);
            let digits = (thousandths / 1000).to_string().into_bytes();
            let groups: Vec<_> = digits
                .rchunks(3)
                .rev()
                .map(String::from_utf8_lossy)
                .collect();
            let cell = format!("{}{mark}{:03}", groups.join(separator), thousandths % 1000);

            let mark = mark.to_string().parse().unwrap();
            let read = WrittenNumber::parse(&cell).unwrap().value_with(mark);
            assert_eq!(read, Some(thousandths as f64 / 1000.0), "{cell}");
        }
    }
}
