//! Reads a formula by recursive descent, one function a level of precedence.

use std::ops::Range;

use super::tree::{MAX_DEPTH, Node, Pick, Relation, Selector, Word};
use crate::catalog::id::is_word_char;
use crate::catalog::{Focus, Mistake, nearest};

type Parsed<T> = Result<T, Mistake>;

pub fn parse(text: &str) -> Parsed<Node> {
    let mut parser = Parser {
        text,
        at: 0,
        depth: 0,
    };
    let node = parser.iff()?;
    match parser.peek() {
        "" => Ok(node),
        ")" => Err(parser.wrong("this `)` closes nothing")),
        _ => Err(parser.expected_operator("")),
    }
}

struct Parser<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
}

impl<'a> Parser<'a> {
    /// The bytes of the next token: an arrow, a whole dotted name, or one other character.
    fn next_range(&self) -> Range<usize> {
        let rest = self.text[self.at..].trim_start();
        let start = self.text.len() - rest.len();
        let ends_name = |&(at, c): &(usize, char)| {
            !(is_word_char(c) || ".#*$".contains(c)) || rest[at..].starts_with("->")
        };
        let length = match ["<->", "->"].iter().find(|arrow| rest.starts_with(**arrow)) {
            Some(arrow) => arrow.len(),
            None => match rest.char_indices().find(ends_name) {
                Some((0, c)) => c.len_utf8(),
                Some((at, _)) => at,
                None => rest.len(),
            },
        };
        start..start + length
    }

    fn peek(&self) -> &'a str {
        &self.text[self.next_range()]
    }

    fn advance(&mut self) -> Range<usize> {
        let range = self.next_range();
        self.at = range.end;
        range
    }

    fn eat(&mut self, token: &str) -> bool {
        let range = self.next_range();
        let found = self.text[range.clone()] == *token;
        if found {
            self.at = range.end;
        }
        found
    }

    fn wrong(&self, message: impl Into<String>) -> Mistake {
        Mistake::new(message).at(Vec::new(), Focus::Bytes(self.next_range()))
    }

    fn expected(&self, wanted: &str) -> Mistake {
        match self.peek() {
            "" => self.wrong(format!("the formula ends where {wanted} should follow")),
            found => self.wrong(format!("expected {wanted}, found `{found}`")),
        }
    }

    fn expected_operator(&self, closing: &str) -> Mistake {
        let suggestion = match self.peek() {
            "&" | "," => Some("and".to_owned()),
            "|" => Some("or".to_owned()),
            "=" | ">" | "-" | "→" => Some("->".to_owned()),
            "<" | "↔" => Some("<->".to_owned()),
            found => nearest(found, ["and", "or"]),
        };
        Mistake {
            suggestion,
            ..self.expected(&format!("{closing}`and`, `or`, `->` or `<->`"))
        }
    }

    fn deepen(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(self.wrong(format!("a formula nests at most {MAX_DEPTH} deep")));
        }
        Ok(())
    }

    fn nested(&mut self, parse: fn(&mut Self) -> Parsed<Node>) -> Parsed<Node> {
        let depth = self.depth;
        self.deepen()?;
        let node = parse(self)?;
        self.depth = depth;
        Ok(node)
    }

    fn iff(&mut self) -> Parsed<Node> {
        let left = self.implication()?;
        if !self.eat("<->") {
            return Ok(left);
        }
        // `<->` is associative, so the side that it groups to makes no difference.
        Ok(Node::Iff(left.into(), self.nested(Self::iff)?.into()))
    }

    fn implication(&mut self) -> Parsed<Node> {
        let left = self.chain("or", Node::Or, |parser| {
            parser.chain("and", Node::And, Self::term)
        })?;
        if !self.eat("->") {
            return Ok(left);
        }
        Ok(Node::Implies(
            left.into(),
            self.nested(Self::implication)?.into(),
        ))
    }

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

    fn term(&mut self) -> Parsed<Node> {
        if self.eat("not") {
            return Ok(Node::Not(self.nested(Self::term)?.into()));
        }
        if self.eat("(") {
            let inner = self.nested(Self::iff)?;
            return if self.eat(")") {
                Ok(inner)
            } else {
                Err(self.expected_operator("`)`, "))
            };
        }
        let token = self.peek();
        match token {
            "at" | "exactly" => return self.count(),
            "!" | "~" | "¬" => {
                return Err(Mistake {
                    suggestion: Some("not".into()),
                    ..self.expected("a name")
                });
            }
            "and" | "or" | "->" | "<->" => return Err(self.expected("a name")),
            _ if !token.starts_with(|c| is_word_char(c) || "#*$".contains(c)) => {
                return Err(self.expected("a name"));
            }
            _ => {}
        }
        let range = self.advance();
        if token.starts_with('$') {
            Ok(Node::Param(self.word(range.start + 1..range.end)?))
        } else if self.peek() == "(" && !token.contains('.') {
            Ok(Node::Call(self.word(range)?, self.list()?))
        } else {
            self.selector(range).map(Node::Name)
        }
    }

    fn count(&mut self) -> Parsed<Node> {
        let relation = if self.eat("exactly") {
            Relation::Exactly
        } else if self.eat("at") && self.eat("most") {
            Relation::AtMost
        } else if self.eat("least") {
            Relation::AtLeast
        } else {
            return Err(self.expected("`most` or `least`"));
        };
        let number: u32 = self
            .peek()
            .parse()
            .map_err(|_| self.expected("a whole number"))?;
        self.advance();
        if !self.eat("of") {
            return Err(self.expected("`of`"));
        }
        Ok(Node::Count(relation, number as usize, self.list()?))
    }

    fn list(&mut self) -> Parsed<Vec<Node>> {
        if !self.eat("(") {
            return Err(self.expected("a list in `( )`"));
        }
        let mut items = Vec::new();
        while !self.eat(")") {
            items.push(self.nested(Self::iff)?);
            if !self.eat(",") && self.peek() != ")" {
                return Err(self.expected_operator("`,`, `)`, "));
            }
        }
        Ok(items)
    }

    fn selector(&self, range: Range<usize>) -> Parsed<Selector> {
        let (mut path, mut start) = (Vec::new(), range.start);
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

    fn word(&self, range: Range<usize>) -> Parsed<Word> {
        let text = &self.text[range.clone()];
        if !text.is_empty() && text.chars().all(is_word_char) {
            return Ok(Word {
                id: text.into(),
                range,
            });
        }
        let message = match text {
            "" => "a word is missing here".to_owned(),
            _ => format!("`{text}` is not an id"),
        };
        Err(Mistake::new(message).at(Vec::new(), Focus::Bytes(range)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The tree in prefix notation.
    fn shape(node: &Node) -> String {
        let list = |head: &str, all: &[&Node]| {
            format!(
                "{head}({})",
                all.iter().map(|n| shape(n)).collect::<Vec<_>>().join(" ")
            )
        };
        match node {
            Node::Name(selector) => selector.to_string(),
            Node::Param(word) => format!("${}", word.id),
            Node::Not(inner) => list("not", &[inner]),
            Node::Implies(a, b) => list("if", &[a, b]),
            Node::Iff(a, b) => list("iff", &[a, b]),
            Node::And(all) => list("and", &Vec::from_iter(all)),
            Node::Or(all) => list("or", &Vec::from_iter(all)),
            Node::Count(how, n, all) => list(&format!("{how:?}{n}"), &Vec::from_iter(all)),
            Node::Call(name, all) => list(&name.id, &Vec::from_iter(all)),
        }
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
            assert_eq!(shape(&parse(text).unwrap()), tree);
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
        for piece in ["(", "not ", "g.a -> ", "g.a <-> ", "f("] {
            let message = parse(&piece.repeat(100_000)).unwrap_err().message;
            assert!(message.contains("nests at most"), "{piece}: {message}");
        }
        assert!(parse(&vec!["g.a"; 100_000].join(" or ")).is_ok());
    }

    #[test]
    fn any_text_gives_a_tree_or_a_mistake_inside_the_text() {
        let pieces = [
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
                .map(|_| random.choice(pieces).unwrap())
                .collect();
            if let Err(mistake) = parse(&text) {
                assert!(
                    matches!(mistake.focus, Focus::Bytes(r) if text.get(r.clone()).is_some()),
                    "{text}"
                );
            }
        }
    }
}
