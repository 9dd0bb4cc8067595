//! Reads a formula by recursive descent, with one function for each level of precedence.
//!
//! From the loosest to the tightest, the operators are `<->`, `->`, `or`, `and` and `not`.

use std::ops::Range;

use super::tree::{MAX_DEPTH, Node, Pick, Relation, Selector, Word};
use crate::catalog::{Focus, Mistake, is_word_char, nearest};

type Parsed<T> = Result<T, Mistake>;

const ARROWS: [&str; 2] = ["<->", "->"];

pub fn parse(text: &str) -> Parsed<Node> {
    let mut parser = Parser {
        text,
        position: 0,
        depth: 0,
    };
    let node = parser.equivalence()?;
    match parser.peek() {
        "" => Ok(node),
        ")" => Err(parser.mistake("this `)` closes nothing")),
        _ => Err(parser.expected_operator("")),
    }
}

/// The length in bytes of the token that `text` starts with: an arrow, a whole dotted name, or
/// one other character.
fn token_length(text: &str) -> usize {
    if let Some(arrow) = ARROWS.iter().find(|&&arrow| text.starts_with(arrow)) {
        return arrow.len();
    }

    for (index, c) in text.char_indices() {
        // A name may hold a `-`, but not the one that starts an arrow.
        let starts_arrow = text[index..].starts_with("->");
        let is_in_name = (c == '.' || starts_name(c)) && !starts_arrow;
        if !is_in_name {
            return if index == 0 { c.len_utf8() } else { index };
        }
    }
    text.len()
}

/// Whether `c` can start a word, a tag, a `*` or a parameter.
fn starts_name(c: char) -> bool {
    is_word_char(c) || matches!(c, '#' | '*' | '$')
}

struct Parser<'a> {
    text: &'a str,
    /// The first byte that has not been read.
    position: usize,
    /// How many operators and brackets enclose what is being read.
    depth: usize,
}

// The grammar.
impl Parser<'_> {
    fn equivalence(&mut self) -> Parsed<Node> {
        let left = self.implication()?;
        if !self.eat("<->") {
            return Ok(left);
        }
        // `<->` is associative, so the side that it groups to makes no difference.
        let right = self.nested(Self::equivalence)?;
        Ok(Node::Iff(left.into(), right.into()))
    }

    fn implication(&mut self) -> Parsed<Node> {
        let left = self.disjunction()?;
        if !self.eat("->") {
            return Ok(left);
        }
        let right = self.nested(Self::implication)?;
        Ok(Node::Implies(left.into(), right.into()))
    }

    fn disjunction(&mut self) -> Parsed<Node> {
        self.chain("or", Node::Or, Self::conjunction)
    }

    fn conjunction(&mut self) -> Parsed<Node> {
        self.chain("and", Node::And, Self::term)
    }

    /// Reads operands with `operator` between them, and makes one node of them with `join`.
    /// A single operand is returned as it is.
    fn chain(
        &mut self,
        operator: &str,
        join: fn(Vec<Node>) -> Node,
        operand: fn(&mut Self) -> Parsed<Node>,
    ) -> Parsed<Node> {
        let first = operand(self)?;
        if self.peek() != operator {
            return Ok(first);
        }

        let mut operands = vec![first];
        while self.eat(operator) {
            operands.push(operand(self)?);
        }
        Ok(join(operands))
    }

    /// Reads a negation, a formula in brackets, a count or a name.
    fn term(&mut self) -> Parsed<Node> {
        if self.eat("not") {
            let inner = self.nested(Self::term)?;
            return Ok(Node::Not(inner.into()));
        }

        if self.eat("(") {
            let inner = self.nested(Self::equivalence)?;
            if !self.eat(")") {
                return Err(self.expected_operator("`)`, "));
            }
            return Ok(inner);
        }

        match self.peek() {
            "at" | "exactly" => self.count(),
            "!" | "~" | "¬" => Err(self.expected("a name").with_suggestion(Some("not".into()))),
            "and" | "or" | "->" | "<->" => Err(self.expected("a name")),
            token if token.starts_with(starts_name) => self.name(),
            _ => Err(self.expected("a name")),
        }
    }

    /// Reads a parameter, a use of a template, or a selector.
    fn name(&mut self) -> Parsed<Node> {
        let range = self.advance();
        let token = &self.text[range.clone()];
        if token.starts_with('$') {
            Ok(Node::Param(self.word(range.start + 1..range.end)?))
        } else if self.peek() == "(" && !token.contains('.') {
            Ok(Node::Call(self.word(range)?, self.list()?))
        } else {
            Ok(Node::Name(self.selector(range)?))
        }
    }

    /// Reads `at most 2 of (…)` and its like.
    fn count(&mut self) -> Parsed<Node> {
        let relation = self.relation()?;

        let Ok(number) = self.peek().parse::<u32>() else {
            return Err(self.expected("a whole number"));
        };
        self.advance();

        if !self.eat("of") {
            return Err(self.expected("`of`"));
        }
        Ok(Node::Count(relation, number as usize, self.list()?))
    }

    fn relation(&mut self) -> Parsed<Relation> {
        if self.eat("exactly") {
            return Ok(Relation::Exactly);
        }

        // A count that does not start with `exactly` starts with `at`.
        self.advance();
        if self.eat("most") {
            Ok(Relation::AtMost)
        } else if self.eat("least") {
            Ok(Relation::AtLeast)
        } else {
            Err(self.expected("`most` or `least`"))
        }
    }

    /// Reads formulas between brackets, with commas between them.
    fn list(&mut self) -> Parsed<Vec<Node>> {
        if !self.eat("(") {
            return Err(self.expected("a list in `( )`"));
        }

        let mut items = Vec::new();
        while !self.eat(")") {
            items.push(self.nested(Self::equivalence)?);
            if !self.eat(",") && self.peek() != ")" {
                return Err(self.expected_operator("`,`, `)`, "));
            }
        }
        Ok(items)
    }

    /// Splits the token at `range` into the words of a selector.
    fn selector(&self, range: Range<usize>) -> Parsed<Selector> {
        let mut path = Vec::new();
        let mut start = range.start;
        while let Some(length) = self.text[start..range.end].find('.') {
            path.push(self.word(start..start + length)?);
            start += length + 1;
        }

        let pick = match &self.text[start..range.end] {
            "*" => Pick::Any,
            last if last.starts_with('#') => Pick::Tag(self.word(start + 1..range.end)?),
            _ => Pick::Component(self.word(start..range.end)?),
        };
        Ok(Selector { path, pick, range })
    }

    /// Checks that the bytes `range` are one word of an id.
    fn word(&self, range: Range<usize>) -> Parsed<Word> {
        let text = &self.text[range.clone()];
        if text.is_empty() {
            return Err(mistake_at(range, "a word is missing here"));
        }
        if !text.chars().all(is_word_char) {
            return Err(mistake_at(range, format!("`{text}` is not an id")));
        }
        Ok(Word {
            id: text.into(),
            range,
        })
    }

    /// Runs `parse` one level deeper. All recursion goes through here, which bounds the stack.
    fn nested(&mut self, parse: fn(&mut Self) -> Parsed<Node>) -> Parsed<Node> {
        if self.depth >= MAX_DEPTH {
            return Err(self.mistake(format!("a formula nests at most {MAX_DEPTH} deep")));
        }
        self.depth += 1;
        let node = parse(self)?;
        self.depth -= 1;
        Ok(node)
    }
}

// Tokens and mistakes.
impl<'a> Parser<'a> {
    /// The bytes of the next token. The range is empty at the end of the text.
    fn next_range(&self) -> Range<usize> {
        let rest = self.text[self.position..].trim_start();
        let start = self.text.len() - rest.len();
        start..start + token_length(rest)
    }

    fn peek(&self) -> &'a str {
        &self.text[self.next_range()]
    }

    /// Moves past the next token, and returns its bytes.
    fn advance(&mut self) -> Range<usize> {
        let range = self.next_range();
        self.position = range.end;
        range
    }

    /// Moves past the next token if it is `token`, and says whether it was.
    fn eat(&mut self, token: &str) -> bool {
        let range = self.next_range();
        let is_next = self.text[range.clone()] == *token;
        if is_next {
            self.position = range.end;
        }
        is_next
    }

    /// A mistake at the next token.
    fn mistake(&self, message: impl Into<String>) -> Mistake {
        mistake_at(self.next_range(), message)
    }

    fn expected(&self, wanted: &str) -> Mistake {
        match self.peek() {
            "" => self.mistake(format!("the formula ends where {wanted} should follow")),
            found => self.mistake(format!("expected {wanted}, found `{found}`")),
        }
    }

    /// The mistake of a token that is neither an operator nor one of the `others` that may stand
    /// here. An operator from another notation gets its counterpart as the suggestion.
    fn expected_operator(&self, others: &str) -> Mistake {
        let suggestion = match self.peek() {
            "&" | "," => Some("and".to_owned()),
            "|" => Some("or".to_owned()),
            "=" | ">" | "-" | "→" => Some("->".to_owned()),
            "<" | "↔" => Some("<->".to_owned()),
            found => nearest(found, ["and", "or"]),
        };
        self.expected(&format!("{others}`and`, `or`, `->` or `<->`"))
            .with_suggestion(suggestion)
    }
}

fn mistake_at(range: Range<usize>, message: impl Into<String>) -> Mistake {
    Mistake::new(message).at(Vec::new(), Focus::Bytes(range))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The tree in prefix notation.
    fn prefix_form(node: &Node) -> String {
        match node {
            Node::Name(selector) => selector.to_string(),
            Node::Param(word) => format!("${}", word.id),
            Node::Not(inner) => applied("not", [inner.as_ref()]),
            Node::Implies(left, right) => applied("if", [left.as_ref(), right.as_ref()]),
            Node::Iff(left, right) => applied("iff", [left.as_ref(), right.as_ref()]),
            Node::And(items) => applied("and", items),
            Node::Or(items) => applied("or", items),
            Node::Count(relation, number, items) => {
                applied(&format!("{relation:?}{number}"), items)
            }
            Node::Call(name, arguments) => applied(&name.id, arguments),
        }
    }

    /// `operator(a b c)`.
    fn applied<'a>(operator: &str, operands: impl IntoIterator<Item = &'a Node>) -> String {
        let operands: Vec<String> = operands.into_iter().map(prefix_form).collect();
        format!("{operator}({})", operands.join(" "))
    }

    #[test]
    fn precedence_follows_the_format() {
        for (text, tree) in [
            ("not g.a and g.b or g.c", "or(and(not(g.a) g.b) g.c)"),
            ("g.a -> g.b -> g.c <-> g.d", "iff(if(g.a if(g.b g.c)) g.d)"),
            ("g.set-in->not(g.b)", "if(g.set-in not(g.b))"),
            ("not.and\n or\tворот.стойка", "or(not.and ворот.стойка)"),
            (
                "at most 2 of (g.*, #t, a.g.#t or *)",
                "AtMost2(g.* #t or(a.g.#t *))",
            ),
            ("needs(g.a, not $b)", "needs(g.a not($b))"),
        ] {
            assert_eq!(prefix_form(&parse(text).unwrap()), tree);
        }
    }

    #[test]
    fn a_mistake_points_at_its_token() {
        for (text, token, suggestion) in [
            ("g.a adn g.b", "adn", Some("and")),
            ("g.a && g.b", "&", Some("and")),
            ("g.a => g.b", "=", Some("->")),
            ("(g.a or g.b", "", None),
            ("g.a or or g.b", "or", None),
            ("at most two of (g.a)", "two", None),
            ("g.a)", ")", None),
        ] {
            let mistake = parse(text).unwrap_err();
            let Focus::Bytes(range) = mistake.focus else {
                panic!("{text}")
            };
            assert_eq!(
                (&text[range], mistake.suggestion.as_deref()),
                (token, suggestion),
                "{text}"
            );
        }
    }

    #[test]
    fn depth_is_capped_and_length_is_not() {
        for opening in ["(", "not ", "g.a -> ", "g.a <-> ", "f("] {
            let message = parse(&opening.repeat(100_000)).unwrap_err().message;
            assert!(message.contains("nests at most"), "{opening}: {message}");
        }
        assert!(parse(&vec!["g.a"; 100_000].join(" or ")).is_ok());
    }

    #[test]
    fn any_text_gives_a_tree_or_a_mistake_inside_the_text() {
        let fragments = [
            "g.a",
            "я",
            " ",
            "(",
            ")",
            ",",
            "->",
            "<",
            "-",
            ".",
            "#",
            "$",
            "*",
            "not ",
            "at most 1 of ",
        ];
        let mut random = fastrand::Rng::with_seed(7);
        for _ in 0..20_000 {
            let text: String = (0..random.usize(0..9))
                .map(|_| random.choice(fragments).unwrap())
                .collect();
            if let Err(mistake) = parse(&text) {
                let Focus::Bytes(range) = mistake.focus else {
                    panic!("{text}")
                };
                assert!(text.get(range).is_some(), "{text}");
            }
        }
    }
}
