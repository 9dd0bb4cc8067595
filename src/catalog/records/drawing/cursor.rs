//! Reads the tokens of one logical line: keywords, marks, names, ids, numbers and quoted text.

use crate::catalog::is_word_char;

const MAX_EXPRESSION_DEPTH: usize = 24;
const MAX_NUMBER: f64 = 1e6;
/// A message quotes so many characters of what it did not expect.
const MAX_QUOTED_CHARS: usize = 20;

/// What was read, or else what is wrong with the line.
pub(super) type Parsed<T> = Result<T, String>;

/// Whether `c` may stand in a name. Unlike an id, a name cannot hold `-`, which subtracts.
fn is_name_char(c: char) -> bool {
    c != '-' && is_word_char(c)
}

/// Whether `c` may stand in an id, or in a selector such as `collar.*` or `#sheer`.
pub(super) fn is_selector_char(c: char) -> bool {
    is_word_char(c) || ".*#".contains(c)
}

fn leading_digits(text: &str) -> usize {
    text.bytes().take_while(u8::is_ascii_digit).count()
}

/// A position in a line. The spaces after each token are skipped with it.
#[derive(Clone)]
pub(super) struct Cursor<'a> {
    /// The text that is not yet read.
    rest: &'a str,
    /// How many expressions are open around this position.
    depth: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(line: &'a str) -> Self {
        Self {
            rest: line.trim_start(),
            depth: 0,
        }
    }

    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    /// The next character, which is left unread.
    pub fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    /// The error that `what` should have come next.
    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        if self.is_at_end() {
            return Err(format!("expected {what} before the end of the line"));
        }
        let found: String = self.rest.chars().take(MAX_QUOTED_CHARS).collect();
        Err(format!("expected {what} at `{found}`"))
    }

    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest.trim_start();
        taken
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|c| !keep(c)).unwrap_or(self.rest.len());
        self.take(end)
    }

    /// Reads `token` if it comes next and is not the start of a longer token. Says whether it did.
    pub fn eat(&mut self, token: &str) -> bool {
        let Some(after) = self.rest.strip_prefix(token) else {
            return false;
        };

        let starts_longer_name = token.ends_with(is_name_char) && after.starts_with(is_name_char);
        let is_doubled_mark = matches!(token, "-" | "=") && after.starts_with(token);
        if starts_longer_name || is_doubled_mark {
            return false;
        }

        self.take(token.len());
        true
    }

    /// Reads `token`, which must come next.
    pub fn require(&mut self, token: &str) -> Parsed<()> {
        if self.eat(token) {
            Ok(())
        } else {
            self.expected(&format!("`{token}`"))
        }
    }

    pub fn name(&mut self) -> Parsed<String> {
        let starts_name = self
            .peek()
            .is_some_and(|c| is_name_char(c) && !c.is_numeric());
        if !starts_name {
            return self.expected("a name");
        }
        Ok(self.take_while(is_name_char).to_owned())
    }

    /// An id of the catalog, or a selector such as `collar.*`.
    pub fn id(&mut self) -> Parsed<String> {
        match self.take_while(is_selector_char) {
            "" => self.expected("an id"),
            id => Ok(id.to_owned()),
        }
    }

    /// Text in double quotes, without the quotes. There are no escapes.
    pub fn quoted(&mut self) -> Parsed<&'a str> {
        let after_opening = self.rest.strip_prefix('"');
        let Some((text, _)) = after_opening.and_then(|rest| rest.split_once('"')) else {
            return self.expected("text in double quotes");
        };
        self.take(text.len() + "\"\"".len());
        Ok(text)
    }

    /// A number, whose first digit must come next. A dot that no digit follows is left unread, as
    /// it may be the start of `..`.
    pub fn number(&mut self) -> Parsed<f64> {
        let whole = leading_digits(self.rest);
        let after_dot = self.rest[whole..].strip_prefix('.');
        let length = match after_dot.map_or(0, leading_digits) {
            0 => whole,
            decimals => whole + 1 + decimals,
        };

        let text = self.take(length);
        match text.parse() {
            Ok(number) if number <= MAX_NUMBER => Ok(number),
            _ => Err(format!(
                "{text} is too large: numbers go up to {MAX_NUMBER}"
            )),
        }
    }

    /// Items parted by commas, up to and including a closing parenthesis.
    pub fn list<T>(&mut self, read_item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(")") {
            if !items.is_empty() && !self.eat(",") {
                return self.expected("`,` or `)`");
            }
            items.push(read_item(self)?);
        }
        Ok(items)
    }

    /// Calls `read` one level deeper, so that endless nesting ends before the stack does.
    pub fn nested<T>(&mut self, read: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_EXPRESSION_DEPTH {
            return Err("the expression is nested too deeply: give a part of it a name".into());
        }

        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }
}
