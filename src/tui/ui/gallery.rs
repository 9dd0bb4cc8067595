//! Sketches on the screen: real images where the terminal has them, braille everywhere else.
//!
//! A sketch is made once for its key, off the thread that reads keys, and kept while it is in use.
//! For the moment that this takes, its place goes on showing what it showed before.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use ratatui::layout::{Rect, Size};
use ratatui::style::Style;
use ratatui::widgets::Widget;
use ratatui_image::picker::Picker;
use ratatui_image::protocol::Protocol;
use ratatui_image::{Image, Resize};

use super::{Ui, capitalised, theme};
use crate::sketch::{Braille, Sketch, picture_braille, picture_image};
use crate::tui::work::{Job, Pulse, Work};

/// How many sketches are kept beyond those on the screen.
const SPARE: usize = 24;

pub enum Art {
    /// Its light tints are left out of braille, where they would glare as whole cells.
    Lines(Sketch),
    Coloured(Sketch),
    /// A user's file.
    Picture(Arc<[u8]>),
}

/// Art at one size.
struct Print {
    braille: Braille,
    image: Option<Protocol>,
}

#[derive(Default)]
pub struct Gallery {
    pub graphics: Option<Picker>,
    /// Each with the last frame that showed it.
    prints: HashMap<u64, (Work<(), Arc<Print>>, u64)>,
    /// What each place showed in the last frame, and shows in this one.
    hung: [HashMap<Rect, Arc<Print>>; 2],
    frame: u64,
}

impl Gallery {
    pub fn poll(&mut self, pulse: &Pulse) {
        self.prints
            .values_mut()
            .for_each(|(work, _)| _ = work.poll(pulse));
    }

    /// Whether the last frame lacked a sketch that is being made.
    pub fn is_busy(&self) -> bool {
        self.prints.values().any(|(work, _)| work.is_running())
    }

    pub fn end_frame(&mut self) {
        let frames = self.prints.values().map(|(_, frame)| *frame);
        let mut past: Vec<_> = frames.filter(|&frame| frame < self.frame).collect();
        past.sort_unstable();
        let oldest = past.into_iter().nth_back(SPARE);
        self.prints.retain(|_, (work, frame)| {
            *frame == self.frame || !work.is_running() && Some(*frame) > oldest
        });
        self.hung = [std::mem::take(&mut self.hung[1]), HashMap::new()];
        self.frame += 1;
    }

    /// A terminal may forget its images when the screen is handed to another program.
    pub fn forget(&mut self) {
        (self.prints, self.hung) = Default::default();
    }
}

impl Ui<'_> {
    /// Draws what `make` gives. `key` must stand for all that it depends on.
    pub fn art(
        &mut self,
        area: Rect,
        key: impl Hash,
        make: impl FnOnce() -> Result<Art, String> + Send + 'static,
    ) {
        if area.is_empty() {
            return;
        }
        let Gallery {
            graphics,
            prints,
            hung: [before, now],
            frame,
        } = &mut *self.gallery;
        let size = area.as_size();
        let (work, last_frame) = prints
            .entry(prints.hasher().hash_one((key, size)))
            .or_default();
        *last_frame = *frame;
        work.want((), &Pulse::default(), || {
            let graphics = graphics.clone();
            move |job: &Job<_>| match job.stop.is_due() {
                true => Err("it is no longer wanted".to_owned()),
                false => make()?.print(size, graphics.as_ref()).map(Arc::new),
            }
        });
        if let Some(failure) = work.failure().map(capitalised) {
            return self.notice(area, &failure, theme::MUTED);
        }
        let Some(print) = work.value().or(before.get(&area)) else {
            return;
        };
        now.insert(area, Arc::clone(print));
        // Text cannot be drawn over an image on every terminal.
        if let Some(image) = print.image.as_ref().filter(|_| !self.is_covered) {
            let Size { width, height } = image.size();
            let x = area.x + area.width.saturating_sub(width) / 2;
            let y = area.y + area.height.saturating_sub(height) / 2;
            let place = Rect {
                x,
                y,
                width,
                height,
            }
            .intersection(area);
            return Image::new(image).render(place, self.buffer);
        }
        for (spot, cell) in area.positions().zip(print.braille.rows.iter().flatten()) {
            let style = cell.colour.map_or(Style::new(), theme::on_cloth);
            let style = if cell.highlighted {
                style.patch(theme::HEADING)
            } else {
                style
            };
            if let Some(spot) = self.buffer.cell_mut(spot) {
                spot.set_char(cell.symbol).set_style(style);
            }
        }
    }
}

impl Art {
    fn print(&self, size: Size, graphics: Option<&Picker>) -> Result<Print, String> {
        let mut braille = match self {
            Art::Lines(sketch) | Art::Coloured(sketch) => sketch.braille(size.width, size.height),
            Art::Picture(file) => {
                picture_braille(file, size.width, size.height).map_err(|e| e.to_string())?
            }
        };
        if let Art::Lines(_) = self {
            braille
                .rows
                .iter_mut()
                .flatten()
                .for_each(|cell| cell.colour = None);
        }
        Ok(Print {
            braille,
            image: graphics.and_then(|picker| self.image(size, picker)),
        })
    }

    fn image(&self, size: Size, picker: &Picker) -> Option<Protocol> {
        let cell = picker.font_size();
        let (across, down) = (u32::from(cell.width.max(1)), u32::from(cell.height.max(1)));
        let (width, height) = (
            u32::from(size.width) * across,
            u32::from(size.height) * down,
        );
        let pixels = match self {
            Art::Lines(sketch) | Art::Coloured(sketch) => sketch.image(width, height),
            Art::Picture(file) => picture_image(file, width, height).ok()?,
        };
        // The paper fills whole cells, so that the image is not scaled to fit them.
        let width = pixels.width().next_multiple_of(across);
        let height = pixels.height().next_multiple_of(down);
        let mut paper = image::RgbaImage::from_pixel(width, height, image::Rgba([255; 4]));
        let (x, y) = ((width - pixels.width()) / 2, (height - pixels.height()) / 2);
        image::imageops::overlay(&mut paper, &pixels, x.into(), y.into());
        picker
            .new_protocol(paper.into(), size, Resize::Fit(None))
            .ok()
    }
}
