//! The search for colourways, which the colours and series screens share.

use crate::studio::Design;
use crate::studio::colourways::{self, Colouring};
use crate::tui::advice;
use crate::tui::open_brief::SEARCH_TIMEOUT;
use crate::tui::work::{Job, Work};

/// The job of finding `count` colourways, each of which serves all of `designs`.
pub fn job(
    designs: Vec<Design>,
    count: usize,
) -> impl FnOnce(&Job<Colouring>) -> Result<Colouring, String> {
    move |job| {
        let stop = job.stop.within(SEARCH_TIMEOUT);
        colourways::find(&designs, count, &stop).map_err(advice::error_text)
    }
}

/// Why `work` gave no colourway, if it failed or if its rules conflict.
pub fn why_none<K>(work: &Work<K, Colouring>) -> Option<String> {
    let Some(colouring) = work.value() else {
        return work.failure().map(str::to_owned);
    };
    if colouring.conflict.is_empty() {
        return None;
    }

    let reasons: Vec<_> = colouring.conflict.iter().map(|rule| rule.why()).collect();
    Some(format!(
        "No colourway keeps all of these:\n{}",
        reasons.join("\n")
    ))
}
