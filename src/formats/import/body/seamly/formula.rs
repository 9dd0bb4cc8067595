//! Evaluates the formulas of Seamly2D and Valentina measurements, by recursive descent.
//!
//! A standard measurement of 0 was not taken, so nothing that is worked out from it was measured
//! either. Each value carries that fact along. A comparison does not pass it on, because a formula
//! such as `hip > 0 ? hip : bust + 5` is testing for exactly that.

use std::collections::HashMap;
use std::f64::consts::{E, PI};

use crate::catalog::Mistake;
use crate::catalog::formula::MAX_DEPTH;
use crate::formats::import::wording::shorten;

/// The binary operators by precedence, loosest first. `<=` stands before `<`, so that it is tried
/// first.
const PRECEDENCE_LEVELS: [&[&str]; 5] = [
    &["||"],
    &["&&"],
    &["<=", ">=", "==", "!=", "<", ">"],
    &["+", "-"],
    &["*", "/"],
];

/// The characters that end a name or a number, as white space does.
const PUNCTUATION: &str = "+-*/^()?:;,<>=!&|";

/// The value of a formula, in the file's unit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Evaluated {
    pub value: f64,
    /// False if it rests on a measurement that was not taken.
    pub is_measured: bool,
}

impl Evaluated {
    fn constant(value: f64) -> Evaluated {
        Evaluated {
            value,
            is_measured: true,
        }
    }

    fn boolean(holds: bool) -> Evaluated {
        Evaluated::constant(if holds { 1.0 } else { 0.0 })
    }
}

/// Whether the user has defined this measurement, rather than the program.
pub fn is_custom(name: &str) -> bool {
    name.starts_with('@')
}

/// Reads a value that is just a number, with either decimal mark. An empty one is 0.
pub fn parse_literal(text: &str) -> Option<f64> {
    let text = text.trim();
    if text.is_empty() {
        return Some(0.0);
    }
    let value: f64 = text.replace(',', ".").parse().ok()?;
    value.is_finite().then_some(value)
}

/// A file's formulas by name. Each is evaluated at most once.
pub struct Formulas<'a> {
    texts: HashMap<&'a str, &'a str>,
    /// A result is `None` while it is being worked out, which is how a circle is noticed.
    results: HashMap<&'a str, Option<Evaluated>>,
    /// How deep the evaluation is, counted across all the formulas that it has entered.
    depth: usize,
}

impl<'a> Formulas<'a> {
    pub fn new(texts: HashMap<&'a str, &'a str>) -> Formulas<'a> {
        Formulas {
            texts,
            results: HashMap::new(),
            depth: 0,
        }
    }

    /// The value of the measurement `name`, or why it has none.
    pub fn evaluate(&mut self, name: &str) -> Result<Evaluated, String> {
        let Some((&name, &text)) = self.texts.get_key_value(name) else {
            return Err(Mistake::unknown("measurement", name, self.texts.keys()).cause());
        };
        if let Some(result) = self.results.get(name) {
            return result.ok_or_else(|| format!("`{name}` is worked out from itself"));
        }

        self.results.insert(name, None);
        let mut result = match parse_literal(text) {
            Some(value) => Evaluated::constant(value),
            None => Evaluator::evaluate(self, text)?,
        };

        // A custom measurement, such as an ease, may really be 0.
        if result.value == 0.0 && !is_custom(name) {
            result.is_measured = false;
        }
        self.results.insert(name, Some(result));
        Ok(result)
    }
}

/// Evaluates one formula as it parses it. Each rule of the grammar is a method.
struct Evaluator<'f, 'a> {
    formulas: &'f mut Formulas<'a>,
    /// The text that has not been read yet.
    rest: &'a str,
}

impl<'f, 'a> Evaluator<'f, 'a> {
    fn evaluate(formulas: &'f mut Formulas<'a>, text: &'a str) -> Result<Evaluated, String> {
        let mut evaluator = Evaluator {
            formulas,
            rest: text,
        };
        let result = evaluator.conditional()?;
        if !evaluator.rest.trim().is_empty() {
            return Err(evaluator.unexpected());
        }
        Ok(result)
    }

    /// Skips `token` if it comes next, and tells whether it did.
    fn eat(&mut self, token: &str) -> bool {
        let Some(after) = self.rest.trim_start().strip_prefix(token) else {
            return false;
        };
        self.rest = after;
        true
    }

    fn require(&mut self, token: &str) -> Result<(), String> {
        if self.eat(token) {
            Ok(())
        } else {
            Err(self.unexpected())
        }
    }

    /// The message for text that no rule can read.
    fn unexpected(&self) -> String {
        match self.rest.trim() {
            "" => "a formula ends too soon".to_owned(),
            rest => format!("a formula cannot be read from `{}`", shorten(rest)),
        }
    }

    /// Applies `rule` one level deeper. All recursion passes through here, so the stack is bounded.
    fn nested(
        &mut self,
        rule: fn(&mut Self) -> Result<Evaluated, String>,
    ) -> Result<Evaluated, String> {
        self.formulas.depth += 1;
        if self.formulas.depth > MAX_DEPTH {
            return Err(format!("formulas nest at most {MAX_DEPTH} deep"));
        }
        let result = rule(self)?;
        self.formulas.depth -= 1;
        Ok(result)
    }

    /// A whole expression, which may be of the form `test ? a : b`.
    fn conditional(&mut self) -> Result<Evaluated, String> {
        let test = self.binary(0)?;
        if !self.eat("?") {
            return Ok(test);
        }

        let if_true = self.nested(Self::conditional)?;
        self.require(":")?;
        let if_false = self.nested(Self::conditional)?;
        Ok(if test.value != 0.0 { if_true } else { if_false })
    }

    /// Operands joined from the left by the operators of one of the [`PRECEDENCE_LEVELS`].
    fn binary(&mut self, level: usize) -> Result<Evaluated, String> {
        let Some(operators) = PRECEDENCE_LEVELS.get(level) else {
            return self.nested(Self::signed_power);
        };
        let mut left = self.binary(level + 1)?;
        while let Some(operator) = operators.iter().find(|operator| self.eat(operator)) {
            let right = self.binary(level + 1)?;
            left = apply_operator(operator, left, right);
        }
        Ok(left)
    }

    /// An atom with any signs and exponent. The exponent binds tighter, so `-2^2` is -4.
    fn signed_power(&mut self) -> Result<Evaluated, String> {
        if let Some(sign) = ["-", "+"].into_iter().find(|sign| self.eat(sign)) {
            let operand = self.nested(Self::signed_power)?;
            return Ok(apply_operator(sign, Evaluated::constant(0.0), operand));
        }

        let base = self.atom()?;
        if !self.eat("^") {
            return Ok(base);
        }
        let exponent = self.nested(Self::signed_power)?;
        Ok(apply_operator("^", base, exponent))
    }

    /// An expression in parentheses, a number, a constant, a call, or another measurement.
    fn atom(&mut self) -> Result<Evaluated, String> {
        if self.eat("(") {
            let inner = self.conditional()?;
            self.require(")")?;
            return Ok(inner);
        }

        let (word, after) = split_word(self.rest.trim_start());
        if word.is_empty() {
            return Err(self.unexpected());
        }
        if starts_number(word) {
            let value = word.parse().map_err(|_| self.unexpected())?;
            self.rest = after;
            return Ok(Evaluated::constant(value));
        }

        self.rest = after;
        match word {
            "_pi" => Ok(Evaluated::constant(PI)),
            "_e" => Ok(Evaluated::constant(E)),
            function if self.eat("(") => self.call(function),
            measurement => self.formulas.evaluate(measurement),
        }
    }

    /// The rest of a call, after its opening parenthesis.
    fn call(&mut self, function: &str) -> Result<Evaluated, String> {
        let mut arguments = vec![self.conditional()?];
        while self.eat(";") || self.eat(",") {
            arguments.push(self.conditional()?);
        }
        self.require(")")?;
        apply_function(function, &arguments)
            .ok_or_else(|| format!("the function `{function}` is not supported"))
    }
}

fn starts_number(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit() || c == '.')
}

/// Splits `text` after the name or number that it starts with.
fn split_word(text: &str) -> (&str, &str) {
    let is_number = starts_number(text);
    for (offset, c) in text.char_indices() {
        let is_exponent_sign =
            is_number && matches!(c, '+' | '-') && text[..offset].ends_with(['e', 'E']);
        let is_delimiter = c.is_whitespace() || PUNCTUATION.contains(c);
        if is_delimiter && !is_exponent_sign {
            return text.split_at(offset);
        }
    }
    (text, "")
}

/// Applies `^` or one of the operators in [`PRECEDENCE_LEVELS`].
fn apply_operator(operator: &str, left: Evaluated, right: Evaluated) -> Evaluated {
    let a = left.value;
    let b = right.value;
    let value = match operator {
        "+" => a + b,
        "-" => a - b,
        "*" => a * b,
        "/" => a / b,
        "^" => a.powf(b),
        test => return Evaluated::boolean(test_holds(test, a, b)),
    };
    Evaluated {
        value,
        is_measured: left.is_measured && right.is_measured,
    }
}

/// Applies a logical operator or a comparison.
fn test_holds(operator: &str, a: f64, b: f64) -> bool {
    match operator {
        "||" => a != 0.0 || b != 0.0,
        "&&" => a != 0.0 && b != 0.0,
        "<=" => a <= b,
        ">=" => a >= b,
        "==" => a == b,
        "!=" => a != b,
        "<" => a < b,
        _ => a > b,
    }
}

/// The result of a call, or `None` if there is no such function of so many arguments.
fn apply_function(function: &str, arguments: &[Evaluated]) -> Option<Evaluated> {
    let values: Vec<f64> = arguments.iter().map(|argument| argument.value).collect();
    let candidates = arguments.iter().copied();
    let value = match (function, values.as_slice()) {
        // These pick one argument, so it does not matter whether the others were measured.
        ("max", _) => return candidates.max_by(|a, b| a.value.total_cmp(&b.value)),
        ("min", _) => return candidates.min_by(|a, b| a.value.total_cmp(&b.value)),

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

    Some(Evaluated {
        value,
        is_measured: arguments.iter().all(|argument| argument.is_measured),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Evaluates `formula` as the measurement `it` of a small file.
    fn evaluate(formula: &str) -> Result<Evaluated, String> {
        let texts = [
            ("it", formula),
            ("bust", "90"),
            ("hip", "0"),
            ("@ease", "0"),
            ("@лишек", "2,5"),
        ];
        Formulas::new(texts.into()).evaluate("it")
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
            assert_eq!(
                evaluate(formula),
                Ok(Evaluated::constant(value)),
                "{formula}"
            );
        }
    }

    #[test]
    fn what_rests_on_an_untaken_measurement_is_untaken() {
        assert!(!evaluate("hip + 4").unwrap().is_measured);
        assert_eq!(evaluate("bust + @ease"), Ok(Evaluated::constant(90.0)));
        assert_eq!(
            evaluate("hip > 0 ? hip : bust + 5"),
            Ok(Evaluated::constant(95.0))
        );
    }

    #[test]
    fn circles_and_depth_are_refused() {
        assert!(evaluate("it + 1").unwrap_err().contains("from itself"));
        assert!(evaluate(&"(".repeat(100_000)).unwrap_err().contains("nest"));
        assert!(
            evaluate("bsut")
                .unwrap_err()
                .contains("did you mean `bust`")
        );
    }

    /// A random formula and its value.
    fn random_formula(random: &mut fastrand::Rng, depth: u32) -> (String, f64) {
        if depth == 0 {
            let number = random.u8(1..);
            return (number.to_string(), number.into());
        }

        let (left, a) = random_formula(random, depth - 1);
        let (right, b) = random_formula(random, depth / 2);
        match random.u8(..3) {
            0 => (format!("({left}+{right})"), a + b),
            1 => (format!("( {left} - {right} )"), a - b),
            _ => (format!("(-{left}*{right})"), -a * b),
        }
    }

    #[test]
    fn a_random_formula_has_the_value_that_it_was_built_with() {
        let mut random = fastrand::Rng::with_seed(4);
        for _ in 0..300 {
            let (formula, value) = random_formula(&mut random, 5);
            assert_eq!(evaluate(&formula).unwrap().value, value, "{formula}");
        }
    }
}
