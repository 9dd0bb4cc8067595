//! Exact decimal numbers, kept as whole millionths.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Neg, Sub};
use std::str::FromStr;

/// How many decimal places are kept.
const PLACES: u32 = 6;
/// The millionths in one.
const UNIT: i64 = 10_i64.pow(PLACES);
/// The millionths in a thousandth, which is the finest step that a user can write.
const THOUSANDTH: i64 = UNIT / 1000;

/// An exact decimal: a cost, a length of cloth, a score or a weight.
///
/// Users write up to three places. Six are kept, so that a price times a length is exact too.
/// Sums saturate instead of overflowing; a brief whose totals could reach that far is refused
/// before anything is added up.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Amount(i64);

/// Why some text is not an [`Amount`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum AmountError {
    /// It is not a decimal number.
    #[error("it is not a number")]
    NotANumber,
    /// It would have to be rounded.
    #[error("an amount has at most three decimal places")]
    TooPrecise,
    /// It is outside the range of amounts.
    #[error("an amount lies within ±1,000,000,000")]
    TooLarge,
}

impl Amount {
    /// Nothing.
    pub const ZERO: Amount = Amount(0);
    pub(crate) const ONE: Amount = Amount(UNIT);
    /// The smallest step that a user can write.
    pub(crate) const STEP: Amount = Amount(THOUSANDTH);
    /// The greatest size, in millionths, of an amount that a user can write.
    const MAX_WRITABLE: i64 = 1_000_000_000 * UNIT;

    /// The amount of so many millionths.
    pub const fn from_millionths(millionths: i64) -> Amount {
        Amount(millionths)
    }

    /// The amount as a whole number of millionths.
    pub const fn millionths(self) -> i64 {
        self.0
    }

    /// The nearest floating-point number, for charts and the like.
    pub fn to_f64(self) -> f64 {
        self.0 as f64 / UNIT as f64
    }

    /// The nearest amount that a user could write.
    pub(crate) fn from_f64(value: f64) -> Result<Amount, AmountError> {
        if !value.is_finite() {
            return Err(AmountError::NotANumber);
        }
        let thousandths = (value * 1000.0).round() as i64;
        Amount(thousandths.saturating_mul(THOUSANDTH)).writable()
    }

    pub(crate) fn is_zero(self) -> bool {
        self.0 == 0
    }

    /// The amount as a whole number, if it is one.
    pub(crate) fn whole(self) -> Option<i64> {
        (self.0 % UNIT == 0).then_some(self.0 / UNIT)
    }

    /// The product, which is exact when neither side has more than three places.
    pub(crate) fn times(self, other: Amount) -> Amount {
        let product = i128::from(self.0) * i128::from(other.0) / i128::from(UNIT);
        let largest = i128::from(i64::MAX);
        Amount(product.clamp(-largest, largest) as i64)
    }

    /// The least multiple of the positive `step` that is not below this amount.
    pub(crate) fn ceil_to(self, step: Amount) -> Amount {
        -(-self).floor_to(step)
    }

    /// The greatest multiple of the positive `step` that is not above this amount.
    pub(crate) fn floor_to(self, step: Amount) -> Amount {
        let excess = self.0.rem_euclid(step.0.max(1));
        Amount(self.0.saturating_sub(excess))
    }

    /// How many decimal places it takes to write this amount.
    pub(crate) fn places(self) -> usize {
        (0..PLACES)
            .find(|&places| self.0 % 10_i64.pow(PLACES - places) == 0)
            .unwrap_or(PLACES) as usize
    }

    /// This amount, if it is one that a user may write.
    pub(crate) fn writable(self) -> Result<Amount, AmountError> {
        if self.0.unsigned_abs() > Amount::MAX_WRITABLE.unsigned_abs() {
            Err(AmountError::TooLarge)
        } else if self.0 % THOUSANDTH != 0 {
            Err(AmountError::TooPrecise)
        } else {
            Ok(self)
        }
    }

    /// Reads what a person typed, with a comma or a point.
    pub(crate) fn parse_typed(text: &str) -> Result<Amount, AmountError> {
        text.trim().replace(',', ".").replace('−', "-").parse()
    }

    /// Reads a decimal, with an optional exponent, to the full six places and range.
    pub(crate) fn parse_figure(text: &str) -> Result<Amount, AmountError> {
        let (number, exponent) = split_exponent(text)?;
        let unsigned = number.strip_prefix(['-', '+']).unwrap_or(number);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = whole.bytes().chain(fraction.bytes());

        let has_digits = !whole.is_empty() || !fraction.is_empty();
        if !has_digits || !digits.clone().all(|digit| digit.is_ascii_digit()) {
            return Err(AmountError::NotANumber);
        }

        // Each digit counts 10 to the `power` millionths. Zeros are skipped, so that any number
        // of them may lead or trail.
        let mut power = whole.len() as i64 + i64::from(exponent) + i64::from(PLACES);
        let mut millionths: i64 = 0;
        for digit in digits {
            power -= 1;
            if digit == b'0' {
                continue;
            }
            let power = u32::try_from(power).map_err(|_| AmountError::TooPrecise)?;
            millionths = 10_i64
                .checked_pow(power)
                .and_then(|place| place.checked_mul(i64::from(digit - b'0')))
                .and_then(|part| part.checked_add(millionths))
                .ok_or(AmountError::TooLarge)?;
        }

        let sign = if number.starts_with('-') { -1 } else { 1 };
        Ok(Amount(sign * millionths))
    }
}

/// Splits `1.25e3` into `1.25` and 3. A missing exponent is 0.
fn split_exponent(text: &str) -> Result<(&str, i32), AmountError> {
    let Some((number, exponent)) = text.split_once(['e', 'E']) else {
        return Ok((text, 0));
    };
    let exponent = exponent.parse().map_err(|_| AmountError::NotANumber)?;
    Ok((number, exponent))
}

impl FromStr for Amount {
    type Err = AmountError;

    fn from_str(text: &str) -> Result<Amount, AmountError> {
        Amount::parse_figure(text)?.writable()
    }
}

impl From<i32> for Amount {
    fn from(whole: i32) -> Amount {
        Amount(i64::from(whole) * UNIT)
    }
}

/// Never rounds: a precision, as in `{:.2}`, is the least number of places.
impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let least_places = f.precision().unwrap_or(0);
        let places = self.places().max(least_places).min(PLACES as usize);

        let size = self.0.unsigned_abs();
        let whole = size / UNIT.unsigned_abs();
        let fraction = size % UNIT.unsigned_abs();

        // Write all six places, then drop the zeros that are not wanted.
        let mut digits = format!("{whole}.{fraction:06}");
        let spare_zeros = PLACES as usize - places;
        digits.truncate(digits.len() - spare_zeros);
        let digits = digits.trim_end_matches('.');

        f.pad_integral(self.0 >= 0, "", digits)
    }
}

impl fmt::Debug for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A JSON number with exactly the amount's digits.
impl From<Amount> for serde_json::Value {
    fn from(amount: Amount) -> serde_json::Value {
        match amount.to_string().parse() {
            Ok(number) => serde_json::Value::Number(number),
            Err(_) => serde_json::Value::Null,
        }
    }
}

impl serde::Serialize for Amount {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serde_json::Value::from(*self).serialize(serializer)
    }
}

impl Add for Amount {
    type Output = Amount;

    fn add(self, other: Amount) -> Amount {
        Amount(self.0.saturating_add(other.0))
    }
}

impl AddAssign for Amount {
    fn add_assign(&mut self, other: Amount) {
        *self = *self + other;
    }
}

impl Sub for Amount {
    type Output = Amount;

    fn sub(self, other: Amount) -> Amount {
        Amount(self.0.saturating_sub(other.0))
    }
}

impl Neg for Amount {
    type Output = Amount;

    fn neg(self) -> Amount {
        Amount(self.0.saturating_neg())
    }
}

impl Sum for Amount {
    fn sum<I: Iterator<Item = Amount>>(amounts: I) -> Amount {
        amounts.fold(Amount::ZERO, Add::add)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn amount(text: &str) -> Amount {
        text.parse().unwrap()
    }

    #[test]
    fn sums_and_products_are_exact() {
        assert_eq!(amount("0.1") + amount("0.2"), amount("0.3"));
        assert_eq!(
            amount("12.955").times(amount("-0.351")).to_string(),
            "-4.547205"
        );
    }

    #[test]
    fn every_spelling_of_a_number_reads() {
        for text in [
            "1250.5",
            "+1250.500000000",
            "1.2505e3",
            "125050E-2",
            "01250.50",
        ] {
            assert_eq!(amount(text).millionths(), 1_250_500_000, "{text}");
        }
        assert_eq!(Amount::parse_typed(" −14,1 "), Ok(amount("-14.1")));
    }

    #[test]
    fn nothing_is_rounded_or_wrapped() {
        for text in ["0.0001", "1e-4", "1e-2000000000"] {
            assert_eq!(
                text.parse::<Amount>(),
                Err(AmountError::TooPrecise),
                "{text}"
            );
        }
        for text in ["1000000000.001", "1e2000000000", "-99999999999999999999999"] {
            assert_eq!(text.parse::<Amount>(), Err(AmountError::TooLarge), "{text}");
        }
        for text in ["", "-", ".", "inf", "nan", "1.2.3", "1e", "--1", "٣"] {
            assert_eq!(
                text.parse::<Amount>(),
                Err(AmountError::NotANumber),
                "{text}"
            );
        }
    }

    #[test]
    fn precision_pads_and_never_rounds() {
        assert_eq!(
            format!("{:.2}|{:.2}", amount("14.1"), amount("-0.125")),
            "14.10|-0.125"
        );
        assert_eq!(
            format!("{:>5}|{:+}", amount("3"), amount("0.5")),
            "    3|+0.5"
        );
    }

    #[test]
    fn what_is_written_reads_back() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let written = Amount(random.i64(-i64::MAX..) >> random.u32(0..60));
            assert_eq!(Amount::parse_figure(&written.to_string()), Ok(written));
        }
    }

    #[test]
    fn steps_round_towards_the_named_side() {
        let cent = amount("0.01");
        assert_eq!(amount("-1.234").ceil_to(cent), amount("-1.23"));
        assert_eq!(amount("-1.234").floor_to(cent), amount("-1.24"));
        assert_eq!(amount("1.23").ceil_to(cent), amount("1.23"));
    }
}
