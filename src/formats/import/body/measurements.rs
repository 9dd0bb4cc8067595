//! What the readers of body files share.

use indexmap::IndexMap;

use super::super::input_file::Origin;
use super::super::measures::{self, Measures};
use super::super::names::listed;
use super::super::state::Import;
use crate::catalog::{Amount, Amounts, Body, Id, Mistake};

/// A body's measures as a file gives them, under whatever names.
#[derive(Default)]
pub struct Taken {
    /// Each with the rank of the name that it came from.
    mm: IndexMap<Id, (usize, Amount)>,
}

impl Taken {
    /// A figure of 0 means that the measure was not taken.
    pub fn add(&mut self, (id, rank): &(Id, usize), mm: f64) -> Result<(), Mistake> {
        if mm < 0.0 {
            return Err(Mistake::new(format!("the {id} comes to less than 0")));
        }
        let mm =
            Amount::from_f64(mm).map_err(|error| Mistake::new(format!("the {id}: {error}")))?;
        if !mm.is_zero() && self.mm.get(id).is_none_or(|(other, _)| rank < other) {
            self.mm.insert(id.clone(), (*rank, mm));
        }
        Ok(())
    }

    pub fn into_body(self, name: String, origin: &Origin, measures: &Measures) -> Body {
        let mut mm: Amounts = self.mm.into_iter().map(|(id, (_, mm))| (id, mm)).collect();
        measures.sort(&mut mm);
        Body {
            name,
            mm,
            source: origin.file_name(),
            ..Body::default()
        }
    }
}

/// Says what of a file was left out, and what its main `body` lacks.
pub fn remark(import: &mut Import<'_>, origin: &Origin, body: &Body, unknown: &[&str]) {
    if !unknown.is_empty() {
        let advice = "to take one, add its name to a measure's `aliases`";
        import.note(
            &origin.path,
            format_args!("left out {}; {advice}", listed(unknown)),
        );
    }
    let lacking: Vec<_> = Measures::CORE
        .into_iter()
        .filter(|id| !body.mm.contains_key(*id))
        .collect();
    if body.mm.is_empty() {
        import.note(
            &origin.path,
            "it gives none of the measures that Croquis knows, so its body is all estimates",
        );
    } else if !lacking.is_empty() {
        let lacking = lacking.join(", ");
        import.note(
            &origin.path,
            format_args!("not measured: {lacking}; sketches use estimates"),
        );
    }
    if let Some(doubt) = measures::doubt(&body.name, &body.mm) {
        import.note(&origin.path, doubt);
    }
}
