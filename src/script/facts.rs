//! What a script can ask about the garment, the outfit and the body.

use crate::catalog::Body;
use crate::catalog::drawing::syntax::Question;

const MM_PER_CM: f64 = 10.0;

/// The design that a program is run for.
#[derive(Debug, Clone, Default)]
pub struct Facts<'a> {
    pub assortment: &'a str,
    pub chosen: Vec<ChosenComponent<'a>>,
    /// The assortments that this garment is worn under.
    pub under: Vec<&'a str>,
    /// The assortments that this garment is worn over.
    pub over: Vec<&'a str>,
    /// The body's measures in centimetres, by id.
    measures: Vec<(&'a str, f64)>,
}

#[derive(Debug, Clone)]
pub struct ChosenComponent<'a> {
    /// As `GROUP.ID`.
    pub id: &'a str,
    pub tags: Vec<&'a str>,
}

impl<'a> Facts<'a> {
    /// Facts that hold only the measures of a body. With no body, scripts estimate every measure.
    pub fn of_body(body: Option<&'a Body>) -> Self {
        let mut facts = Self::default();
        let Some(body) = body else {
            return facts;
        };

        for id in body.mm.keys() {
            if let Some(mm) = body.measure(id) {
                facts.measures.push((id.as_str(), mm.to_f64() / MM_PER_CM));
            }
        }
        facts
    }

    /// A measure of the body, in centimetres.
    pub(super) fn measure(&self, id: &str) -> Option<f64> {
        let &(_, centimetres) = self.measures.iter().find(|(known, _)| *known == id)?;
        Some(centimetres)
    }

    /// The first chosen component that `GROUP.ID`, `GROUP.*`, `GROUP`, `#TAG` or `GROUP.#TAG`
    /// selects.
    pub fn first_selected(&self, selector: &str) -> Option<&'a str> {
        let (group, member) = match selector.split_once('.') {
            Some(both) => both,
            None if selector.starts_with('#') => ("", selector),
            None => (selector, "*"),
        };
        let selected = self
            .chosen
            .iter()
            .find(|chosen| chosen.matches(group, member))?;
        Some(selected.id)
    }

    pub(super) fn answer(&self, question: Question, id: &str) -> bool {
        match question {
            Question::Has => self.first_selected(id).is_some(),
            Question::On => self.assortment == id,
            Question::Under => self.under.contains(&id),
            Question::Over => self.over.contains(&id),
            Question::Known => self.measure(id).is_some(),
        }
    }
}

impl ChosenComponent<'_> {
    /// Whether the two parts of a selector match it. An empty `group` stands for any group.
    fn matches(&self, group: &str, member: &str) -> bool {
        let Some((its_group, its_word)) = self.id.split_once('.') else {
            return false;
        };

        let member_matches = match member.strip_prefix('#') {
            Some(tag) => self.tags.contains(&tag),
            None => member == "*" || member == its_word,
        };
        member_matches && (group.is_empty() || group == its_group)
    }
}
