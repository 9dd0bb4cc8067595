//! Draws sketches side by side, in as many rows as makes them largest.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use crate::tui::app::App;
use crate::tui::preview::Subject;
use crate::tui::settings::View;
use crate::tui::state::cards::Cards;
use crate::tui::ui::theme::{ACCENT, STRONG};
use crate::tui::ui::{Hit, Ui, cells, cut_bottom, cut_right, cut_top};

const MIN_WIDTH: u16 = 12;
const MIN_HEIGHT: u16 = 9;
/// From this width, a card's title keeps a cell clear at each end.
const MIN_WIDTH_FOR_MARGIN: u16 = 15;
/// The rows of a card that its title and caption take.
const TEXT_ROWS: f64 = 2.0;
/// About how many cells wide one view of a garment is, for each cell of its height.
const VIEW_ASPECT: f64 = 1.2;

/// A sketch between a title and a caption.
pub struct Card<'a> {
    pub title: String,
    /// Whether the title has the mark of something that the user has chosen.
    pub is_marked: bool,
    pub subject: Subject<'a>,
    pub caption: Line<'a>,
}

/// How one page of cards is laid out.
struct Grid {
    page_size: usize,
    rows: usize,
    columns: usize,
}

impl Grid {
    /// The grid in which as many of `count` cards as fit have the largest sketches.
    fn fitting(area: Rect, count: usize, view: View) -> Grid {
        let max_columns = usize::from(area.width / MIN_WIDTH).max(1);
        let max_rows = usize::from(area.height / MIN_HEIGHT).max(1);
        let page_size = count.clamp(1, max_columns * max_rows);

        let min_rows = page_size.div_ceil(max_columns);
        let grids = (min_rows..=max_rows).map(|rows| Grid::with_rows(page_size, rows));
        grids
            .max_by(|a, b| {
                a.sketch_height(area, view)
                    .total_cmp(&b.sketch_height(area, view))
            })
            .unwrap_or(Grid::with_rows(page_size, 1))
    }

    fn with_rows(page_size: usize, rows: usize) -> Grid {
        Grid {
            page_size,
            rows,
            columns: page_size.div_ceil(rows),
        }
    }

    /// How high a sketch can be, as the width or the height of its card allows.
    fn sketch_height(&self, area: Rect, view: View) -> f64 {
        let views = if view == View::Flats { 2.0 } else { 1.0 };
        let card_width = f64::from(area.width) / self.columns as f64;
        let card_height = f64::from(area.height) / self.rows as f64;
        (card_width / (views * VIEW_ASPECT)).min(card_height - TEXT_ROWS)
    }

    /// The area of the card in `slot`, counted along the rows. The grid is centred across `area`.
    fn card_area(&self, area: Rect, slot: usize) -> Rect {
        let width = area.width / cells(self.columns);
        let height = area.height / cells(self.rows);
        let margin = (area.width - width * cells(self.columns)) / 2;
        Rect {
            x: area.x + margin + cells(slot % self.columns) * width,
            y: area.y + cells(slot / self.columns) * height,
            width,
            height,
        }
    }
}

/// Draws the page of `cards` that the cursor of `state` is on.
pub fn draw(ui: &mut Ui<'_>, area: Rect, app: &App, state: &Cards, cards: Vec<Card<'_>>) {
    let count = cards.len();
    let grid = Grid::fitting(area, count, app.settings.view);
    state.columns.set(grid.columns);

    let first = state.cursor.at / grid.page_size * grid.page_size;
    let page = first.min(count)..count.min(first + grid.page_size);
    ui.scrollbar(area, page.clone(), count);

    for (index, card) in page.zip(cards.into_iter().skip(first)) {
        let card_area = grid.card_area(area, index - first);
        ui.hits.push((card_area, Hit::Item(index)));
        card.draw(ui, card_area, app, index == state.cursor.at);
    }
}

impl Card<'_> {
    fn draw(self, ui: &mut Ui<'_>, mut area: Rect, app: &App, is_selected: bool) {
        let margin = if area.width >= MIN_WIDTH_FOR_MARGIN {
            1
        } else {
            0
        };
        let title_row = cut_top(&mut area, 1).inner(Margin::new(margin, 0));
        let mark = Span::styled(if self.is_marked { "◆ " } else { "" }, ACCENT);
        ui.put_centred(title_row, vec![mark, Span::styled(self.title, STRONG)]);
        if is_selected {
            ui.select(title_row);
        }
        ui.put_centred(cut_bottom(&mut area, 1), self.caption);

        // A blank column keeps each sketch apart from the next.
        cut_right(&mut area, 1);
        self.subject.draw(ui, area, app);
    }
}
