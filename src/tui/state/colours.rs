//! The state of the colours screen: the colourways on offer for the design in Compose.

use super::cards::Cards;
use super::colouring;
use crate::catalog::ComponentName;
use crate::catalog::colourway::ColourTerms;
use crate::design::colour::Offer;
use crate::studio::Design;
use crate::studio::colourways::{self, Colouring};
use crate::tui::open_brief::OpenBrief;
use crate::tui::work::{PollStatus, Work};

const MAX_OFFERS: usize = 12;

/// What the search for colourways depends on.
#[derive(PartialEq)]
pub struct ColoursKey {
    task_version: u64,
    components: Vec<ComponentName>,
    terms: ColourTerms,
    count: usize,
}

pub struct Colours {
    pub cards: Cards,
    /// How many colourways to search for.
    count: usize,
    pub work: Work<ColoursKey, Colouring>,
}

impl Default for Colours {
    fn default() -> Colours {
        Colours {
            cards: Cards::default(),
            count: colourways::USUAL_COUNT,
            work: Work::default(),
        }
    }
}

impl Colours {
    /// The colourways on screen. While a search runs, they are still those of the one before.
    pub fn offers(&self) -> &[Offer] {
        self.work
            .latest()
            .map_or(&[], |colouring| &colouring.offers)
    }

    pub fn current(&self) -> Option<&Offer> {
        self.offers().get(self.cards.cursor.at)
    }

    /// Why there is no colourway, if the search failed or the rules conflict.
    pub fn why_none(&self) -> Option<String> {
        colouring::why_none(&self.work)
    }

    pub fn offer_more(&mut self) {
        self.count = (self.count + 1).min(MAX_OFFERS);
    }

    pub fn offer_fewer(&mut self) {
        self.count = (self.count - 1).max(1);
    }

    /// The design in the colourways that are in use, or else in the one under the cursor.
    pub fn selected_design(&self, open_brief: &OpenBrief) -> Option<Design> {
        let mut design = open_brief.shown_design()?;
        if design.colourways.is_empty()
            && let Some(offer) = self.current()
        {
            design.colourways.push(offer.colourway.clone());
        }
        Some(design)
    }

    pub fn refresh(&mut self, open_brief: &OpenBrief, poll_status: &PollStatus) {
        let Some(design) = open_brief.shown_design() else {
            self.work = Work::default();
            return;
        };

        let key = ColoursKey {
            task_version: open_brief.version,
            components: design.variant.components.clone(),
            terms: design.task.brief.colourway.clone(),
            count: self.count,
        };
        self.work.want(key, poll_status, || {
            colouring::job(vec![design], self.count)
        });

        let count = self.offers().len();
        self.cards.cursor.keep_within(count);
    }
}
