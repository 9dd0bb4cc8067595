//! The names that records and components go by.

use std::borrow::Borrow;
use std::fmt;
use std::ops::Deref;
use std::str::FromStr;
use std::sync::Arc;

/// The identifier of a record: one word, or `group.word` for a component and its drawing.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
pub struct Id(Arc<str>);

/// Whether `c` may stand in a word of an id: letters, digits and marks of any script, `-` and `_`.
pub fn is_word_char(c: char) -> bool {
    c == '-' || c.is_alphanumeric() || unicode_ident::is_xid_continue(c)
}

impl Id {
    /// Reads `text` as an id of exactly `words` words joined by dots.
    pub fn parse(text: &str, words: usize) -> Result<Id, String> {
        let allows_dots = words != 1;
        let forbidden = text
            .chars()
            .find(|&c| !(is_word_char(c) || (allows_dots && c == '.')));
        if let Some(c) = forbidden {
            let what = match c {
                ' ' => "a space".to_owned(),
                _ => format!("`{c}`"),
            };
            return Err(format!(
                "`{text}` holds {what}; an id is letters, digits, `-` and `_`"
            ));
        }

        let has_empty_word = text.split('.').any(str::is_empty);
        if has_empty_word || text.split('.').count() != words {
            return Err(match words {
                1 => "an id cannot be empty".to_owned(),
                2 => format!("`{text}` is not of the form `group.component`"),
                _ => format!("`{text}` is not of the form `assortment.group.component`"),
            });
        }

        Ok(Id::from(text))
    }

    /// A one-word id made from free text: `Navy suit, 2` gives `navy-suit-2`.
    pub fn slug(text: &str) -> Option<Id> {
        let words: Vec<&str> = text
            .split(|c| !is_word_char(c) || c == '-')
            .filter(|word| !word.is_empty())
            .collect();
        let slug = words.join("-").to_lowercase();
        Id::parse(&slug, 1).ok()
    }

    /// The id of the component `word` of `group`.
    pub fn within(group: &str, word: &str) -> Id {
        Id::from(format!("{group}.{word}").as_str())
    }

    /// The group of a component's id; empty for a one-word id.
    pub fn group(&self) -> &str {
        self.0.split_once('.').map_or("", |(group, _)| group)
    }

    /// The id without its group: `stand` for `collar.stand`.
    pub fn word(&self) -> &str {
        self.0.split_once('.').map_or(&self.0, |(_, word)| word)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

/// This checks nothing. Text from users must go through [`Id::parse`] or [`Id::slug`].
impl From<&str> for Id {
    fn from(text: &str) -> Id {
        Id(text.into())
    }
}

impl Deref for Id {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

impl Borrow<str> for Id {
    fn borrow(&self) -> &str {
        &self.0
    }
}

impl fmt::Display for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl fmt::Debug for Id {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&*self.0, f)
    }
}

/// A component on one garment: `blouse.collar.stand`.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ComponentName {
    /// The assortment.
    pub garment: Id,
    /// The component's record, `collar.stand`.
    pub component: Id,
}

impl ComponentName {
    pub fn group(&self) -> &str {
        self.component.group()
    }
}

impl FromStr for ComponentName {
    type Err = String;

    fn from_str(text: &str) -> Result<ComponentName, String> {
        // An id splits at its first dot, which here follows the garment.
        let whole = Id::parse(text, 3)?;
        Ok(ComponentName {
            garment: whole.group().into(),
            component: whole.word().into(),
        })
    }
}

impl fmt::Display for ComponentName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}.{}", self.garment, self.component)
    }
}

impl fmt::Debug for ComponentName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl serde::Serialize for ComponentName {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ids_may_be_in_any_script() {
        for text in ["воротник-стойка", "襟", "कुर्ता", "e\u{301}paule", "set_in2"]
        {
            assert_eq!(Id::parse(text, 1).as_deref(), Ok(text));
        }
        for text in ["", "a b", "a.b", "a>b", "a\u{1b}"] {
            assert!(Id::parse(text, 1).is_err(), "{text}");
        }
    }

    #[test]
    fn a_component_name_has_three_words() {
        let name: ComponentName = "blouse.collar.stand".parse().unwrap();
        assert_eq!(
            (&*name.garment, name.group(), name.component.word()),
            ("blouse", "collar", "stand")
        );
        assert!("collar.stand".parse::<ComponentName>().is_err());
        assert!("a..b".parse::<ComponentName>().is_err());
    }

    #[test]
    fn free_text_becomes_an_id() {
        assert_eq!(
            Id::slug(" Синий костюм, 2 "),
            Some(Id::from("синий-костюм-2"))
        );
        assert_eq!(Id::slug("?!"), None);
    }
}
