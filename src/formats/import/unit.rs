//! Units of length, time and money, as people write them in cells and headings.

use std::str::FromStr;

use super::names::normalise;

pub const MM_PER_CM: f64 = 10.0;
const MM_PER_INCH: f64 = 25.4;
pub const MM_PER_FOOT: f64 = 304.8;

/// A unit in which a size chart or a body file may give all its figures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LengthUnit {
    Millimetre,
    Centimetre,
    Inch,
}

impl LengthUnit {
    pub const ALL: [LengthUnit; 3] = [Self::Millimetre, Self::Centimetre, Self::Inch];

    /// The millimetres in one of this unit.
    pub fn mm(self) -> f64 {
        match self {
            LengthUnit::Millimetre => 1.0,
            LengthUnit::Centimetre => MM_PER_CM,
            LengthUnit::Inch => MM_PER_INCH,
        }
    }

    /// The unit's abbreviation.
    pub fn word(self) -> &'static str {
        match self {
            LengthUnit::Millimetre => "mm",
            LengthUnit::Centimetre => "cm",
            LengthUnit::Inch => "in",
        }
    }
}

impl FromStr for LengthUnit {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<LengthUnit, Self::Err> {
        let mm = millimetres_in(text);
        LengthUnit::ALL
            .into_iter()
            .find(|unit| Some(unit.mm()) == mm)
            .ok_or("expected `mm`, `cm` or `in`")
    }
}

/// Any unit that the importers recognise.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    /// A length of so many millimetres.
    Length(f64),
    /// A time of so many seconds.
    Time(f64),
    /// A currency, by its code in small letters.
    Money(&'static str),
}

/// Each unit of length or time, with its spellings between spaces.
const UNITS: [(Unit, &str); 9] = [
    (
        Unit::Length(1.0),
        "mm мм millimetre millimetres millimeter millimeters",
    ),
    (
        Unit::Length(MM_PER_CM),
        "cm cms см centimetre centimetres centimeter centimeters",
    ),
    (
        Unit::Length(1000.0),
        "m м metre metres meter meters метр метры пог.м п.м",
    ),
    (
        Unit::Length(MM_PER_INCH),
        "in ins inch inches \" ″ ” '' дюйм дюймы",
    ),
    (Unit::Length(MM_PER_FOOT), "ft feet ' ′ ’"),
    (Unit::Length(914.4), "yd yds yard yards"),
    (Unit::Time(1.0), "s sec secs second seconds с сек"),
    (Unit::Time(60.0), "min mins minute minutes мин"),
    (Unit::Time(3600.0), "h hr hrs hour hours ч час"),
];

/// Each currency's code, with its signs and other spellings.
const CURRENCIES: &[(&str, &[&str])] = &[
    ("eur", &["€", "euro", "euros", "евро"]),
    ("usd", &["$", "us$"]),
    ("gbp", &["£"]),
    ("rub", &["₽", "руб", "р", "rur"]),
    ("cny", &["¥", "￥", "rmb", "元"]),
    ("jpy", &["円"]),
    ("inr", &["₹", "rs"]),
    ("uah", &["₴", "грн"]),
    ("kzt", &["₸", "тг"]),
    ("try", &["₺", "tl"]),
    ("krw", &["₩"]),
    ("pln", &["zł"]),
    ("czk", &["kč"]),
    ("chf", &["fr"]),
    ("sek", &["kr"]),
    ("nok", &[]),
    ("dkk", &[]),
    ("huf", &[]),
    ("ron", &["lei"]),
    ("bgn", &["лв"]),
    ("brl", &["r$"]),
    ("cad", &["c$", "ca$"]),
    ("aud", &["a$", "au$"]),
    ("nzd", &["nz$"]),
    ("hkd", &["hk$"]),
    ("mxn", &[]),
    ("zar", &[]),
    ("byn", &[]),
    ("ils", &["₪"]),
    ("vnd", &["₫"]),
    ("thb", &["฿"]),
    ("bdt", &["৳"]),
    ("php", &["₱"]),
];

impl Unit {
    /// The unit that `text` spells, in any case. A rate such as `EUR/m` counts as its currency.
    pub fn named(text: &str) -> Option<Unit> {
        // Abbreviations come with and without their points and spaces: `пог. м.` is `пог.м`.
        let word = text.trim().trim_end_matches('.').to_lowercase();
        let word = word.replace(". ", ".");
        if word.is_empty() {
            return None;
        }

        for (unit, spellings) in UNITS {
            if spellings.split(' ').any(|spelling| spelling == word) {
                return Some(unit);
            }
        }
        currency(Rate::parse(&word).paid_in)
    }
}

fn currency(text: &str) -> Option<Unit> {
    let word = text.trim_end_matches('.').to_lowercase();
    CURRENCIES
        .iter()
        .find(|(code, spellings)| *code == word || spellings.contains(&word.as_str()))
        .map(|(code, _)| Unit::Money(code))
}

/// The millimetres in the unit that `text` spells, if that is a length.
pub fn millimetres_in(text: &str) -> Option<f64> {
    match Unit::named(text)? {
        Unit::Length(mm) => Some(mm),
        Unit::Time(_) | Unit::Money(_) => None,
    }
}

pub fn is_length(text: &str) -> bool {
    millimetres_in(text).is_some()
}

pub fn is_money(text: &str) -> bool {
    matches!(Unit::named(text), Some(Unit::Money(_)))
}

/// The unit of a price, such as `EUR/m` or `€ per yard`, in its two parts.
pub struct Rate<'a> {
    /// What stands before the stroke or the "per". It is the whole text if there is neither.
    pub paid_in: &'a str,
    /// What the price is for.
    pub per: Option<&'a str>,
}

impl<'a> Rate<'a> {
    pub fn parse(text: &'a str) -> Rate<'a> {
        if let Some((before, after)) = text.split_once('/') {
            let rate = Rate::of(before, after);
            // After anything but a currency, as in `w/o VAT`, the stroke does not mean "per".
            if rate.paid_in.is_empty() || currency(rate.paid_in).is_some() {
                return rate;
            }
        }

        for word in ["per ", "Per ", "за "] {
            for (start, _) in text.match_indices(word) {
                let before = &text[..start];
                let is_whole_word = !before.ends_with(char::is_alphabetic);
                if is_whole_word {
                    return Rate::of(before, &text[start + word.len()..]);
                }
            }
        }

        Rate {
            paid_in: text,
            per: None,
        }
    }

    fn of(paid_in: &'a str, per: &'a str) -> Rate<'a> {
        Rate {
            paid_in: paid_in.trim(),
            per: Some(per.trim()),
        }
    }
}

/// Splits a heading such as `Cost (EUR)`, `Cost, EUR` or `cost_eur` into its name and its unit.
pub fn split_name_and_unit(heading: &str) -> Option<(&str, &str)> {
    let heading = heading.trim_end_matches([' ', '*', ':']);

    // Whatever stands in closing brackets is the unit, known or not.
    if let Some(rest) = heading.strip_suffix([')', ']', '）']) {
        let (name, unit) = rest.rsplit_once(['(', '[', '（'])?;
        return Some((name, unit.trim()));
    }

    // Without brackets, only a known unit is split off.
    let at_comma = heading
        .rsplit_once(',')
        .map(|(name, unit)| (name, unit.trim()));
    let at_last_word = heading.rsplit_once([' ', '_', '/', '-']);
    let (name, unit) = [at_comma, at_last_word]
        .into_iter()
        .flatten()
        .find(|(_, unit)| Unit::named(unit).is_some())?;

    // The preposition of `Height in cm` belongs to neither part.
    let name = [" in", " per", " за"]
        .iter()
        .find_map(|preposition| name.strip_suffix(preposition))
        .unwrap_or(name);
    let has_name = !normalise(name).is_empty();
    has_name.then_some((name, unit))
}
