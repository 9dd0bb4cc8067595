//! Finding, printing and drawing colourways, for every command that offers them.

use std::fmt::Write;
use std::path::Path;

use super::common::{Failure, interruptible, note, positive};
use super::layout::labelled;
use super::sketch::write_sheet;
use crate::catalog::colourway::{Colourway, Zone};
use crate::catalog::{Id, Kind};
use crate::design::colour::{self, Answer, MAX_COLOURWAYS};
use crate::model::{Task, Variant};
use crate::printable::counted;
use crate::sketch::{self, Design, View};
use crate::solve::Status;

/// Reads a number of colourways.
pub fn count(text: &str) -> Result<usize, String> {
    let fits = |&count: &usize| count <= MAX_COLOURWAYS;
    Some(positive(text)?)
        .filter(fits)
        .ok_or(format!("at most {MAX_COLOURWAYS} can be asked for"))
}

/// Finds colourways for the zones that the models' sketches show.
pub fn search(task: &Task, models: &[Variant], count: usize) -> Result<Answer, Failure> {
    let zones = sketch::zones_of(task, models);
    for (garment, pins) in &task.brief.colourway.pin {
        let is_shown = |zone: &Zone| {
            *zone == Zone::Body || zones.get(garment).is_some_and(|shown| shown.contains(zone))
        };
        for zone in pins
            .keys()
            .filter_map(|word| word.parse().ok())
            .filter(|z| !is_shown(z))
        {
            note(&format!(
                "the {garment} shows no {}, so that pin is not used",
                zone.word()
            ));
        }
    }
    // The search for the models may have used up the time limit, and this one is short.
    let answer = colour::colourways(task, models, &zones, count, &interruptible(None))?;
    if answer.status == Status::Optimal && answer.offers.len() < count {
        note(&format!(
            "the colours and rules allow only {} of {count}",
            answer.offers.len()
        ));
    }
    Ok(answer)
}

pub fn offers_text(task: &Task, answer: &Answer) -> String {
    if answer.status == Status::Infeasible {
        let rules: Vec<_> = answer
            .conflict
            .iter()
            .map(|r| (r.word(), r.why().to_owned()))
            .collect();
        return format!(
            "no colourway of these colours and zones keeps {}:\n{}",
            if rules.len() == 1 {
                "this rule"
            } else {
                "all of these rules"
            },
            labelled(&rules, "  ")
        );
    }
    let catalog = &task.catalog;
    let mut text = format!("{}\n", counted(answer.offers.len(), "colourway"));
    for (offer, number) in answer.offers.iter().zip(1..) {
        let Colourway { name, colours, hex } = &offer.colourway;
        let zone = |(zone, colour): (&Id, &Id)| {
            let look = hex.get(colour).map(ToString::to_string).unwrap_or_default();
            format!("{zone} {} {look}", catalog.title(Kind::Colour, colour))
        };
        let garments = colours.iter().map(|(garment, zones)| {
            let zones: Vec<_> = zones.iter().map(zone).collect();
            (catalog.title(Kind::Assortment, garment), zones.join(" · "))
        });
        let broken = offer.broken.iter().enumerate().map(|(index, broken)| {
            let (weight, why) = (broken.weight.unwrap_or_default(), broken.rule.why());
            (
                if index == 0 { "Breaks" } else { "" },
                format!("{broken} ({weight}): {why}"),
            )
        });
        let rows = labelled(&garments.chain(broken).collect::<Vec<_>>(), "  ");
        let (harmony, penalty) = (offer.harmony, offer.penalty);
        let _ = write!(
            text,
            "\nColourway {number}, {name}: harmony {harmony:.2}, penalty {penalty}\n{rows}"
        );
    }
    text
}

/// Draws each model in each colourway, a colourway to a row; without any, in black and white.
pub fn write_sketches(
    task: &Task,
    models: &[Variant],
    colourways: &[Colourway],
    on_figure: bool,
    path: &Path,
) -> Result<(), Failure> {
    let mut cells = Vec::new();
    let plain = colourways.is_empty().then_some(None);
    for colourway in colourways.iter().map(Some).chain(plain) {
        let looks = colourway.map(|colourway| colourway.looks(&task.catalog));
        for (model, number) in models.iter().zip(1..) {
            let design = Design::of(task, model).colours(looks.as_ref());
            let sketch = match (on_figure, models.len() > 1 && colourways.len() > 1) {
                (true, _) => design.figure(),
                (false, true) => design.together(View::Front),
                (false, false) => design.flats(),
            };
            let caption = match colourway {
                Some(colourway) if models.len() == 1 => colourway.name.clone(),
                _ => format!("Model {number}"),
            };
            cells.push((caption, sketch?));
        }
    }
    let columns = (models.len() > 1 && colourways.len() > 1).then_some(models.len());
    write_sheet(&task.catalog, cells, columns, path)
}
