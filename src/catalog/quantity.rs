//! Amounts with their units, as people read them.
//!
//! Every screen, message and document puts a unit beside an amount through this file, so the way
//! that units are shown is decided here alone.

use std::fmt;

use super::Amount;

/// An amount and its unit. It shows as "12.5 m", or as "12.5" when the unit is empty.
///
/// A precision, as in `{:.2}`, is the least number of decimal places: digits are never dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Quantity<'a> {
    pub amount: Amount,
    pub unit: &'a str,
}

impl<'a> Quantity<'a> {
    pub fn new(amount: Amount, unit: &'a str) -> Quantity<'a> {
        Quantity { amount, unit }
    }

    /// A length of the body or of a garment, in the unit that such lengths are shown in.
    pub fn length(millimetres: i64) -> Quantity<'static> {
        const MILLIONTHS_OF_CM_PER_MM: i64 = 100_000;
        let centimetres = millimetres.saturating_mul(MILLIONTHS_OF_CM_PER_MM);
        Quantity::new(Amount::from_millionths(centimetres), LENGTH_UNIT)
    }

    /// Written as a price is: a whole amount has no decimal places, and any other at least two.
    pub fn like_a_price(self) -> String {
        if self.amount.whole().is_some() {
            self.to_string()
        } else {
            format!("{self:.2}")
        }
    }

    /// Rounded to the nearest hundredth, which is as much as a glance can use.
    pub fn at_a_glance(self) -> String {
        let hundredth = Amount::from_millionths(10_000);
        let half = Amount::from_millionths(5_000);
        let rounded = (self.amount + half).floor_to(hundredth);
        Quantity::new(rounded, self.unit).like_a_price()
    }
}

impl fmt::Display for Quantity<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = f.precision().unwrap_or(0);
        let figure = format!("{:.places$}", self.amount);
        f.write_str(&with_unit(&figure, self.unit))
    }
}

/// The unit of [`Quantity::length`].
pub const LENGTH_UNIT: &str = "cm";

/// A figure that is already written out, such as "3 against 4", followed by its unit.
pub fn with_unit(figure: &str, unit: &str) -> String {
    format!("{figure} {unit}").trim_end().to_owned()
}

/// The heading of a row or column of bare amounts, such as "Cost, EUR".
pub fn heading_with_unit(title: &str, unit: &str) -> String {
    if unit.is_empty() {
        title.to_owned()
    } else {
        format!("{title}, {unit}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn metres(amount: &str) -> Quantity<'static> {
        Quantity::new(amount.parse().unwrap(), "m")
    }

    #[test]
    fn a_unit_follows_its_amount_and_an_empty_one_leaves_no_space() {
        assert_eq!(metres("1.5").to_string(), "1.5 m");
        assert_eq!(Quantity::new(Amount::from(3), "").to_string(), "3");
        assert_eq!(Quantity::length(1139).to_string(), "113.9 cm");
        assert_eq!(heading_with_unit("Cost", "EUR"), "Cost, EUR");
        assert_eq!(heading_with_unit("Warmth", ""), "Warmth");
    }

    #[test]
    fn only_a_glance_drops_digits() {
        assert_eq!(format!("{:.2}", metres("1.125")), "1.125 m");
        assert_eq!(metres("1.5").like_a_price(), "1.50 m");
        assert_eq!(metres("2").like_a_price(), "2 m");
        assert_eq!(metres("1.125").at_a_glance(), "1.13 m");
        assert_eq!(metres("1.996").at_a_glance(), "2 m");
    }
}
