//! Collects the figures of a body file into a body, and says what the file lacked.

use indexmap::IndexMap;

use crate::catalog::{Amount, Amounts, Body, Id, Mistake};
use crate::formats::import::input_file::InputFile;
use crate::formats::import::measures::{
    CORE_MEASURES, MeasureIndex, MeasureMatch, implausibility_warning,
};
use crate::formats::import::state::Import;
use crate::formats::import::wording::quoted_list;

/// One body's figures. Where a file gives a measure under several names, the best name's is kept.
#[derive(Default)]
pub struct Measurements {
    by_measure: IndexMap<Id, Measurement>,
}

struct Measurement {
    mm: Amount,
    /// The [rank](MeasureMatch::rank) of the name that it was given under.
    rank: usize,
}

impl Measurements {
    /// Adds a figure in millimetres. A figure of 0 means that the measure was not taken.
    pub fn add(&mut self, measure: &MeasureMatch, mm: f64) -> Result<(), Mistake> {
        let MeasureMatch { id, rank } = measure;
        if mm < 0.0 {
            return Err(Mistake::new(format!("the {id} comes to less than 0")));
        }
        let mm =
            Amount::from_f64(mm).map_err(|error| Mistake::new(format!("the {id}: {error}")))?;

        let earlier = self.by_measure.get(id);
        let has_best_name = earlier.is_none_or(|earlier| *rank < earlier.rank);
        if has_best_name && !mm.is_zero() {
            let measurement = Measurement { mm, rank: *rank };
            self.by_measure.insert(id.clone(), measurement);
        }
        Ok(())
    }

    pub fn into_body(self, name: String, file: &InputFile, measures: &MeasureIndex) -> Body {
        let mut mm: Amounts = self
            .by_measure
            .into_iter()
            .map(|(id, measurement)| (id, measurement.mm))
            .collect();
        measures.sort(&mut mm);

        Body {
            name,
            mm,
            source: file.file_name(),
            ..Body::default()
        }
    }
}

/// Notes the names in `file` that are no known measure, and what is missing or odd in its `body`.
pub fn note_gaps(import: &mut Import<'_>, file: &InputFile, body: &Body, unknown: &[&str]) {
    if !unknown.is_empty() {
        let names = quoted_list(unknown);
        let advice = "to take one, add its name to a measure's `aliases`";
        import.note(file, format!("left out {names}; {advice}"));
    }

    let missing: Vec<_> = CORE_MEASURES
        .into_iter()
        .map(|(id, _)| id)
        .filter(|id| !body.mm.contains_key(*id))
        .collect();
    if body.mm.is_empty() {
        let message =
            "it gives none of the measures that Croquis knows, so its body is all estimates";
        import.note(file, message);
    } else if !missing.is_empty() {
        let missing = missing.join(", ");
        let message = format!("not measured: {missing}; sketches use estimates");
        import.note(file, message);
    }

    if let Some(warning) = implausibility_warning(&body.name, &body.mm) {
        import.note(file, warning);
    }
}
