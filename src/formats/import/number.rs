//! Numbers and units as people write them in cells.
//!
//! A cell is read twice, with a point and with a comma as the decimal mark. Most cells make sense
//! only one way, or the same both ways. `1,250` makes sense both ways and differs, so it takes the
//! mark that the sheet's other cells show.

use std::str::FromStr;

use super::names::{self, narrow};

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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LengthUnit {
    Millimetre,
    Centimetre,
    Inch,
}

impl LengthUnit {
    pub const ALL: [LengthUnit; 3] = [Self::Millimetre, Self::Centimetre, Self::Inch];

    pub fn mm(self) -> f64 {
        [1.0, 10.0, 25.4][self as usize]
    }

    pub fn word(self) -> &'static str {
        ["mm", "cm", "in"][self as usize]
    }
}

impl FromStr for LengthUnit {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<LengthUnit, Self::Err> {
        let is_it = |unit: &LengthUnit| Unit::named(text) == Some(Unit::Length(unit.mm()));
        LengthUnit::ALL
            .into_iter()
            .find(is_it)
            .ok_or("expected `mm`, `cm` or `in`")
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unit {
    /// So many millimetres.
    Length(f64),
    /// So many seconds.
    Time(f64),
    Money(&'static str),
}

/// Each with its spellings.
const UNITS: [(Unit, &str); 9] = [
    (
        Unit::Length(1.0),
        "mm мм millimetre millimetres millimeter millimeters",
    ),
    (
        Unit::Length(10.0),
        "cm cms см centimetre centimetres centimeter centimeters",
    ),
    (
        Unit::Length(1000.0),
        "m м metre metres meter meters метр метры пог.м п.м",
    ),
    (
        Unit::Length(25.4),
        "in ins inch inches \" ″ ” '' дюйм дюймы",
    ),
    (Unit::Length(304.8), "ft feet ' ′ ’"),
    (Unit::Length(914.4), "yd yds yard yards"),
    (Unit::Time(1.0), "s sec secs second seconds с сек"),
    (Unit::Time(60.0), "min mins minute minutes мин"),
    (Unit::Time(3600.0), "h hr hrs hour hours ч час"),
];

/// Each currency's code, then its other spellings.
const CURRENCIES: &str = "eur € euro euros евро|usd $ us$|gbp £|rub ₽ руб р rur|cny ¥ ￥ rmb 元|\
    jpy 円|inr ₹ rs|uah ₴ грн|kzt ₸ тг|try ₺ tl|krw ₩|pln zł|czk kč|chf fr|sek kr|nok|dkk|huf|ron lei|\
    bgn лв|brl r$|cad c$ ca$|aud a$ au$|nzd nz$|hkd hk$|mxn|zar|byn|ils ₪|vnd ₫|thb ฿|bdt ৳|php ₱";

fn currency(text: &str) -> Option<Unit> {
    let word = text.trim_end_matches('.').to_lowercase();
    let all = CURRENCIES
        .split('|')
        .find(|all| all.split(' ').any(|one| one == word))?;
    Some(Unit::Money(&all[..3]))
}

impl Unit {
    pub fn named(text: &str) -> Option<Unit> {
        let word = text
            .trim()
            .trim_end_matches('.')
            .to_lowercase()
            .replace(". ", ".");
        if word.is_empty() {
            return None;
        }
        let has = |spellings: &str| spellings.split(' ').any(|spelling| spelling == word);
        let measure = UNITS
            .iter()
            .find(|(_, spellings)| has(spellings))
            .map(|(unit, _)| *unit);
        // A price is often written by the metre: `EUR/m`.
        measure.or_else(|| currency(per(&word).0))
    }
}

/// A cell's number, with whatever unit stands beside it.
#[derive(Clone, Debug, PartialEq)]
pub struct Written {
    with_point: Option<f64>,
    with_comma: Option<f64>,
    pub unit: String,
    /// It was written as a fraction, so its decimals need not end.
    pub is_fraction: bool,
}

impl Written {
    /// A number that a workbook holds as one.
    pub fn exact(value: f64) -> Written {
        let value = Some(value);
        Written {
            with_point: value,
            with_comma: value,
            unit: String::new(),
            is_fraction: false,
        }
    }

    pub fn read(cell: &str) -> Option<Written> {
        const LONGEST: usize = 100;
        let text = plain(Some(cell).filter(|cell| cell.len() <= LONGEST)?);
        let bracketed = text
            .strip_prefix('(')
            .and_then(|text| text.strip_suffix(')'));
        let text = bracketed.unwrap_or(&text);
        let first = text.find(|c: char| c.is_ascii_digit())?;
        let end = text.rfind(|c: char| c.is_ascii_digit())? + 1;
        let lone_mark = text[..first].strip_suffix(['.', ',']);
        let lone_mark = lone_mark.filter(|before| !before.ends_with(char::is_alphabetic));
        let start = lone_mark.map_or(first, str::len);
        let (before, digits, after) = (&text[..start], &text[start..end], &text[end..]);
        // `12,-` is a whole price, and `12.` a whole number.
        let after = [",-", ".-", "."]
            .iter()
            .find_map(|e| after.strip_prefix(e))
            .unwrap_or(after);
        let minuses =
            [before, after].concat().matches('-').count() + usize::from(bracketed.is_some());
        let [before, after] = [before, after].map(|side| side.trim_matches([' ', '-', '+']));
        let is_currency = matches!(Unit::named(before), Some(Unit::Money(_)));
        if minuses > 1
            || !(before.is_empty() || is_currency && (after.is_empty() || per(after).0.is_empty()))
        {
            return None;
        }
        let sign = if minuses == 1 { -1.0 } else { 1.0 };
        let read = |mark, other| fraction(digits).or_else(|| decimal(digits, mark, other));
        let [with_point, with_comma] = [read('.', ','), read(',', '.')].map(|n| Some(n? * sign));
        let (unit, is_fraction) = (
            [before, after].join(" ").trim().to_owned(),
            digits.contains('/'),
        );
        with_point.or(with_comma).map(|_| Written {
            with_point,
            with_comma,
            unit,
            is_fraction,
        })
    }

    /// The decimal mark that it must have been written with.
    pub fn shows(&self) -> Option<DecimalMark> {
        match (self.with_point, self.with_comma) {
            (Some(_), None) => Some(DecimalMark::Point),
            (None, Some(_)) => Some(DecimalMark::Comma),
            _ => None,
        }
    }

    /// Its value, unless that depends on the decimal mark.
    pub fn certain(&self) -> Option<f64> {
        match (self.with_point, self.with_comma) {
            (Some(one), Some(other)) => (one == other).then_some(one),
            (one, other) => one.or(other),
        }
    }

    pub fn with(&self, mark: DecimalMark) -> Option<f64> {
        if mark == DecimalMark::Point {
            self.with_point
        } else {
            self.with_comma
        }
    }
}

/// `cell` with one kind of space, minus and fraction.
fn plain(cell: &str) -> String {
    let fractions = "¼1/4 ½1/2 ¾3/4 ⅓1/3 ⅔2/3 ⅛1/8 ⅜3/8 ⅝5/8 ⅞7/8";
    let mut text = String::new();
    for c in cell.chars().map(narrow) {
        match c {
            '−' | '–' | '‑' => text.push('-'),
            '⁄' => text.push('/'),
            _ if c.is_whitespace() => text.push(' '),
            _ if c.is_ascii() => text.push(c),
            _ => match fractions
                .split(' ')
                .find_map(|fraction| fraction.strip_prefix(c))
            {
                Some(spelled) => text.extend([" ", spelled]),
                None => text.push(c),
            },
        }
    }
    text.trim().to_owned()
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `1/2`, `34 1/2` or `34-1/2`. Only a proper fraction of a likely size is one: `44/46` is not.
fn fraction(text: &str) -> Option<f64> {
    let (rest, below) = text.split_once('/')?;
    let (whole, above) = rest.rsplit_once([' ', '-']).unwrap_or(("0", rest));
    let number = |digits: &str| digits.parse::<f64>().ok().filter(|_| is_digits(digits));
    let (whole, above, below) = (number(whole.trim())?, number(above)?, number(below)?);
    let is_likely = [2.0, 3.0, 4.0, 5.0, 8.0, 10.0, 16.0, 32.0, 64.0].contains(&below);
    (above < below && is_likely).then(|| whole + above / below)
}

fn decimal(text: &str, mark: char, other: char) -> Option<f64> {
    let (text, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, places) = text.split_once(mark).unwrap_or((text, "0"));
    let separator = whole.chars().find(|c| [other, ' ', '\'', '’'].contains(c));
    let groups: Vec<_> = separator.map_or(vec![whole], |c| whole.split(c).collect());
    let is_grouped = match groups.as_slice() {
        [only] => only.is_empty() || is_digits(only),
        // India groups by two above the thousands: 12,50,000.
        [first, middle @ .., last] => {
            let all_of = |size| middle.iter().all(|group| group.len() == size);
            let leads = |most| (1..=most).contains(&first.len()) && !first.starts_with('0');
            let is_regular = leads(3) && all_of(3) || other == ',' && leads(2) && all_of(2);
            is_regular && last.len() == 3 && groups.iter().all(|group| is_digits(group))
        }
        [] => false,
    };
    let exponent: i16 = exponent.parse().ok()?;
    let number = format!("0{}.{places}e{exponent}", groups.concat())
        .parse()
        .ok();
    number.filter(|_| is_grouped && is_digits(places))
}

/// Splits `EUR/m` or `€ per yard` into what is paid and what for.
pub fn per(unit: &str) -> (&str, Option<&str>) {
    let starts_word = |at: usize| {
        unit[..at]
            .chars()
            .next_back()
            .is_none_or(|c| !c.is_alphabetic())
    };
    let at = |word: &'static str| {
        let (at, _) = unit
            .match_indices(word)
            .find(|&(at, _)| word == "/" || starts_word(at))?;
        Some((unit[..at].trim(), Some(unit[at + word.len()..].trim())))
    };
    // In `w/o VAT` the stroke means something else.
    let by_stroke = at("/").filter(|(paid, _)| paid.is_empty() || currency(paid).is_some());
    by_stroke
        .or_else(|| ["per ", "Per ", "за "].into_iter().find_map(at))
        .unwrap_or((unit, None))
}

/// Splits `Cost (EUR)`, `Cost, EUR` or `cost_eur` into the name and the unit.
pub fn name_and_unit(header: &str) -> Option<(&str, &str)> {
    let header = header.trim_end_matches([' ', '*', ':']);
    if let Some(rest) = header.strip_suffix([')', ']', '）']) {
        return rest
            .rsplit_once(['(', '[', '（'])
            .map(|(name, unit)| (name, unit.trim()));
    }
    let by_comma = header
        .rsplit_once(',')
        .map(|(name, unit)| (name, unit.trim()));
    let by_space = header.rsplit_once([' ', '_', '/', '-']);
    let (name, unit) = by_comma
        .into_iter()
        .chain(by_space)
        .find(|(_, u)| Unit::named(u).is_some())?;
    let name = [" in", " per", " за"]
        .iter()
        .find_map(|word| name.strip_suffix(word))
        .unwrap_or(name);
    (!names::key(name).is_empty()).then_some((name, unit))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(cell: &str) -> Option<f64> {
        Written::read(cell)?.certain()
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
        assert_eq!(
            [value("12,-"), value("12,50,000")],
            [Some(12.0), Some(1_250_000.0)]
        );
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
            assert_eq!(Written::read(cell), None, "{cell}");
        }
    }

    #[test]
    fn three_digits_after_one_mark_depend_on_the_mark() {
        let written = Written::read("1,250").unwrap();
        assert_eq!(written.certain(), None);
        assert_eq!(written.with(DecimalMark::Point), Some(1250.0));
        assert_eq!(written.with(DecimalMark::Comma), Some(1.25));
    }

    #[test]
    fn what_is_written_in_any_style_reads_back() {
        let mut random = fastrand::Rng::with_seed(3);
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
            let read = Written::read(&cell)
                .unwrap()
                .with(mark.to_string().parse().unwrap());
            assert_eq!(read, Some(thousandths as f64 / 1000.0), "{cell}");
        }
    }
}
