//! The formulas of Seamly2D and Valentina measurements.
//!
//! A standard measurement of 0 was not taken, and neither was whatever is worked out from it. So a
//! value carries that fact along, except through a comparison, which may be testing for it.

use std::collections::HashMap;

use crate::catalog::formula::MAX_DEPTH;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Figure {
    pub value: f64,
    pub is_measured: bool,
}

type Worked = Result<Figure, String>;

fn plain(value: f64) -> Figure {
    Figure {
        value,
        is_measured: true,
    }
}

/// Loosest first. Within a level, an operator stands before any that it starts with.
const LEVELS: [&[&str]; 5] = [
    &["||"],
    &["&&"],
    &["<=", ">=", "==", "!=", "<", ">"],
    &["+", "-"],
    &["*", "/"],
];

/// A file's formulas by name, each worked out at most once.
pub struct Formulas<'a> {
    texts: HashMap<&'a str, &'a str>,
    /// `None` while it is being worked out.
    figures: HashMap<&'a str, Option<Figure>>,
    depth: usize,
}

impl<'a> Formulas<'a> {
    pub fn new(texts: HashMap<&'a str, &'a str>) -> Formulas<'a> {
        Formulas {
            texts,
            figures: HashMap::new(),
            depth: 0,
        }
    }

    pub fn figure(&mut self, name: &str) -> Worked {
        let Some((&name, &text)) = self.texts.get_key_value(name) else {
            return Err(
                crate::catalog::Mistake::unknown("measurement", name, self.texts.keys()).cause(),
            );
        };
        if let Some(known) = self.figures.get(name) {
            return known.ok_or_else(|| format!("`{name}` is worked out from itself"));
        }
        self.figures.insert(name, None);
        let mut figure = match literal(text) {
            Some(value) => plain(value),
            None => {
                let mut parser = Parser {
                    formulas: self,
                    rest: text,
                };
                let figure = parser.choice()?;
                parser
                    .rest
                    .trim()
                    .is_empty()
                    .then_some(figure)
                    .ok_or_else(|| parser.unexpected())?
            }
        };
        figure.is_measured &= figure.value != 0.0 || name.starts_with('@');
        self.figures.insert(name, Some(figure));
        Ok(figure)
    }
}

/// A value that is just a number, with either decimal mark; an empty one is 0.
pub fn literal(text: &str) -> Option<f64> {
    let text = Some(text.trim())
        .filter(|text| !text.is_empty())
        .unwrap_or("0");
    text.replace(',', ".")
        .parse()
        .ok()
        .filter(|value: &f64| value.is_finite())
}

struct Parser<'f, 'a> {
    formulas: &'f mut Formulas<'a>,
    rest: &'a str,
}

impl Parser<'_, '_> {
    fn eat(&mut self, token: &str) -> bool {
        let after = self.rest.trim_start().strip_prefix(token);
        self.rest = after.unwrap_or(self.rest);
        after.is_some()
    }

    fn expect(&mut self, token: &str) -> Result<(), String> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.unexpected())
        }
    }

    fn unexpected(&self) -> String {
        match self.rest.trim() {
            "" => "a formula ends too soon".to_owned(),
            rest => format!(
                "a formula cannot be read from `{}`",
                crate::formats::import::names::brief(rest)
            ),
        }
    }

    fn deeper(&mut self, parse: fn(&mut Self) -> Worked) -> Worked {
        self.formulas.depth += 1;
        if self.formulas.depth > MAX_DEPTH {
            return Err(format!("formulas nest at most {MAX_DEPTH} deep"));
        }
        let figure = parse(self)?;
        self.formulas.depth -= 1;
        Ok(figure)
    }

    fn choice(&mut self) -> Worked {
        let test = self.level(0)?;
        if !self.eat("?") {
            return Ok(test);
        }
        let yes = self.deeper(Self::choice)?;
        self.expect(":")?;
        let no = self.deeper(Self::choice)?;
        Ok(if test.value != 0.0 { yes } else { no })
    }

    fn level(&mut self, level: usize) -> Worked {
        let Some(operators) = LEVELS.get(level) else {
            return self.deeper(Self::signed);
        };
        let mut left = self.level(level + 1)?;
        while let Some(operator) = operators.iter().find(|operator| self.eat(operator)) {
            left = operate(operator, left, self.level(level + 1)?);
        }
        Ok(left)
    }

    fn signed(&mut self) -> Worked {
        if let Some(sign) = ["-", "+"].into_iter().find(|sign| self.eat(sign)) {
            return Ok(operate(sign, plain(0.0), self.deeper(Self::signed)?));
        }
        let base = self.atom()?;
        Ok(if self.eat("^") {
            operate("^", base, self.deeper(Self::signed)?)
        } else {
            base
        })
    }

    fn atom(&mut self) -> Worked {
        if self.eat("(") {
            let inner = self.choice()?;
            return self.expect(")").map(|()| inner);
        }
        let text = self.rest.trim_start();
        let is_number = text.starts_with(|c: char| c.is_ascii_digit() || c == '.');
        let ends = |&(at, c): &(usize, char)| {
            let in_exponent = is_number && text[..at].ends_with(['e', 'E']) && "+-".contains(c);
            !in_exponent && (c.is_whitespace() || "+-*/^()?:;,<>=!&|".contains(c))
        };
        let (word, rest) =
            text.split_at(text.char_indices().find(ends).map_or(text.len(), |e| e.0));
        let number = word.parse().ok().filter(|_| is_number);
        if word.is_empty() || is_number && number.is_none() {
            return Err(self.unexpected());
        }
        self.rest = rest;
        match (number, word) {
            (Some(value), _) => Ok(plain(value)),
            (_, "_pi") => Ok(plain(std::f64::consts::PI)),
            (_, "_e") => Ok(plain(std::f64::consts::E)),
            _ if self.eat("(") => {
                let mut arguments = vec![self.choice()?];
                while self.eat(";") || self.eat(",") {
                    arguments.push(self.choice()?);
                }
                self.expect(")")?;
                call(word, &arguments)
                    .ok_or_else(|| format!("the function `{word}` is not supported"))
            }
            _ => self.formulas.figure(word),
        }
    }
}

fn operate(operator: &str, left: Figure, right: Figure) -> Figure {
    let (a, b) = (left.value, right.value);
    let test = |holds: bool| plain(f64::from(u8::from(holds)));
    let value = match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "^" => a.powf(b),
        "||" => return test(a != 0.0 || b != 0.0),
        "&&" => return test(a != 0.0 && b != 0.0),
        "<=" => return test(a <= b),
        ">=" => return test(a >= b),
        "==" => return test(a == b),
        "!=" => return test(a != b),
        "<" => return test(a < b),
        _ => return test(a > b),
    };
    Figure {
        value,
        is_measured: left.is_measured && right.is_measured,
    }
}

fn call(function: &str, arguments: &[Figure]) -> Option<Figure> {
    let values: Vec<f64> = arguments.iter().map(|figure| figure.value).collect();
    let by_value = |a: &Figure, b: &Figure| a.value.total_cmp(&b.value);
    let value = match (function, values.as_slice()) {
        ("max", _) => return arguments.iter().copied().max_by(by_value),
        ("min", _) => return arguments.iter().copied().min_by(by_value),
        ("sum", all) => all.iter().sum(),
        ("avg", all) => all.iter().sum::<f64>() / all.len() as f64,
        ("fmod", [a, b]) => a % b,
        ("abs", [x]) => x.abs(),
        ("sqrt", [x]) => x.sqrt(),
        ("rint", [x]) => (x + 0.5).floor(),
        ("r2cm", [x]) => (x * 10.0 + 0.5).floor() / 10.0,
        ("exp", [x]) => x.exp(),
        ("ln", [x]) => x.ln(),
        ("log2", [x]) => x.log2(),
        ("log10", [x]) => x.log10(),
        ("sin", [x]) => x.sin(),
        ("cos", [x]) => x.cos(),
        ("tan", [x]) => x.tan(),
        ("asin", [x]) => x.asin(),
        ("acos", [x]) => x.acos(),
        ("atan", [x]) => x.atan(),
        ("sinD", [x]) => x.to_radians().sin(),
        ("cosD", [x]) => x.to_radians().cos(),
        ("tanD", [x]) => x.to_radians().tan(),
        ("asinD", [x]) => x.asin().to_degrees(),
        ("acosD", [x]) => x.acos().to_degrees(),
        ("atanD", [x]) => x.atan().to_degrees(),
        ("degTorad", [x]) => x.to_radians(),
        ("radTodeg", [x]) => x.to_degrees(),
        _ => return None,
    };
    Some(Figure {
        value,
        is_measured: arguments.iter().all(|figure| figure.is_measured),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn work(formula: &str) -> Worked {
        let texts = [
            ("it", formula),
            ("bust", "90"),
            ("hip", "0"),
            ("@ease", "0"),
            ("@лишек", "2,5"),
        ];
        Formulas::new(texts.into()).figure("it")
    }

    #[test]
    fn operators_bind_as_usual() {
        for (formula, value) in [
            ("bust - @лишек * 2 ^ 2 / 5", 88.0),
            ("-2^2 + 10 - 3 - 2", 1.0),
            ("max(1; bust; 3) + sqrt(16) + 1e-1", 94.1),
            ("r2cm(bust / 7)", 12.9),
            ("bust >= 90 && 1 < 2 ? 7 : 8", 7.0),
        ] {
            assert_eq!(work(formula), Ok(plain(value)), "{formula}");
        }
    }

    #[test]
    fn what_rests_on_an_untaken_measurement_is_untaken() {
        assert!(!work("hip + 4").unwrap().is_measured);
        assert_eq!(work("bust + @ease"), Ok(plain(90.0)));
        assert_eq!(work("hip > 0 ? hip : bust + 5"), Ok(plain(95.0)));
    }

    #[test]
    fn circles_and_depth_are_refused() {
        assert!(work("it + 1").unwrap_err().contains("from itself"));
        assert!(work(&"(".repeat(100_000)).unwrap_err().contains("nest"));
        assert!(work("bsut").unwrap_err().contains("did you mean `bust`"));
    }

    #[test]
    fn a_random_formula_has_the_value_that_it_was_built_with() {
        fn build(random: &mut fastrand::Rng, depth: u32) -> (String, f64) {
            if depth == 0 {
                let number = random.u8(1..);
                return (number.to_string(), number.into());
            }
            let ((left, a), (right, b)) = (build(random, depth - 1), build(random, depth / 2));
            match random.u8(..3) {
                0 => (format!("({left}+{right})"), a + b),
                1 => (format!("( {left} - {right} )"), a - b),
                _ => (format!("(-{left}*{right})"), -a * b),
            }
        }
        let mut random = fastrand::Rng::with_seed(4);
        for _ in 0..300 {
            let (formula, value) = build(&mut random, 5);
            assert_eq!(work(&formula).unwrap().value, value, "{formula}");
        }
    }
}
