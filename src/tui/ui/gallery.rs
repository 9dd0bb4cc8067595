//! Sketches on the screen: real images where the terminal has them, braille everywhere else.
//!
//! A sketch is made once for its key and kept while it is in use. Its image is encoded off the
//! thread that reads keys. Until then the image before it stands in, or else the braille.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use ratatui::layout::{Rect, Size};
use ratatui::style::Style;
use ratatui::widgets::Widget;
use ratatui_image::picker::Picker;
use ratatui_image::protocol::Protocol;
use ratatui_image::{Image, Resize};

use super::{Ui, theme};
use crate::sketch::{Braille, Sketch, picture_braille, picture_image};
use crate::tui::work::{Job, Pulse, Work};

/// How many sketches are kept beyond those on the screen.
const SPARE: usize = 24;

#[derive(Default)]
pub struct Gallery {
    pub graphics: Option<Picker>,
    exhibits: HashMap<u64, Exhibit>,
    /// The image that each place showed in the last frame, and shows in this one.
    hung: [HashMap<Rect, Arc<Protocol>>; 2],
    frame: u64,
}

#[derive(Clone)]
enum Art {
    Sketch(Arc<Sketch>),
    Picture(Arc<[u8]>),
}

/// A sketch or a picture at one size.
struct Exhibit {
    art: Result<Art, String>,
    lines: Option<Braille>,
    /// A picture may take long to decode.
    traced: Work<(), Braille>,
    image: Work<(), Arc<Protocol>>,
    last_frame: u64,
}

impl Gallery {
    pub fn poll(&mut self, pulse: &Pulse) {
        for exhibit in self.exhibits.values_mut() {
            exhibit.image.poll(pulse);
            exhibit.traced.poll(pulse);
        }
    }

    pub fn is_busy(&self) -> bool {
        self.exhibits
            .values()
            .any(|exhibit| exhibit.image.is_running() || exhibit.traced.is_running())
    }

    pub fn end_frame(&mut self) {
        let frames = self.exhibits.values().map(|exhibit| exhibit.last_frame);
        let mut past: Vec<_> = frames.filter(|&frame| frame < self.frame).collect();
        past.sort_unstable();
        if let Some(&oldest) = past.iter().nth_back(SPARE) {
            self.exhibits.retain(|_, exhibit| exhibit.last_frame > oldest);
        }
        self.hung = [std::mem::take(&mut self.hung[1]), HashMap::new()];
        self.frame += 1;
    }

    /// A terminal may forget its images when the screen is handed to another program.
    pub fn forget(&mut self) {
        (self.exhibits, self.hung) = Default::default();
    }
}

impl Ui<'_> {
    /// Draws the sketch that `make` gives. `key` must stand for all that the sketch depends on.
    /// The tints of one that is not coloured are left out of braille, where they would glare.
    pub fn sketch(
        &mut self,
        area: Rect,
        key: impl Hash,
        is_coloured: bool,
        make: impl FnOnce() -> Result<Sketch, String>,
    ) {
        self.exhibit(area, key, is_coloured, || make().map(|sketch| Art::Sketch(Arc::new(sketch))));
    }

    /// Draws a user's picture, which `key` stands for.
    pub fn picture(&mut self, area: Rect, key: impl Hash, file: &Arc<[u8]>) {
        self.exhibit(area, key, true, || Ok(Art::Picture(Arc::clone(file))));
    }

    fn exhibit(
        &mut self,
        area: Rect,
        key: impl Hash,
        is_coloured: bool,
        make: impl FnOnce() -> Result<Art, String>,
    ) {
        if area.is_empty() {
            return;
        }
        let Gallery { graphics, exhibits, hung: [before, now], frame } = &mut *self.gallery;
        let (size @ Size { width, height }, pulse) = (area.as_size(), Pulse::default());
        let exhibit =
            exhibits.entry(exhibits.hasher().hash_one((key, size))).or_insert_with(|| {
                let (lines, traced, image) = Default::default();
                Exhibit { art: make(), lines, traced, image, last_frame: 0 }
            });
        exhibit.last_frame = *frame;
        // Text cannot be drawn over an image on every terminal.
        if let (Some(picker), Ok(art), false) = (graphics, &exhibit.art, self.is_covered) {
            exhibit.image.want((), &pulse, || encode(picker, art, size));
            let standing = before.get(&area).filter(|_| exhibit.image.is_running());
            if let Some(image) = exhibit.image.value().or(standing) {
                now.insert(area, Arc::clone(image));
                let Size { width, height } = image.size();
                let x = area.x + area.width.saturating_sub(width) / 2;
                let y = area.y + area.height.saturating_sub(height) / 2;
                let place = Rect { x, y, width, height }.intersection(area);
                return Image::new(image).render(place, self.buffer);
            }
        }
        let braille = match &exhibit.art {
            Ok(Art::Sketch(sketch)) => {
                Ok(&*exhibit.lines.get_or_insert_with(|| sketch.braille(width, height)))
            }
            Ok(Art::Picture(file)) => {
                let file = Arc::clone(file);
                let trace = move |_: &Job<_>| {
                    picture_braille(&file, width, height).map_err(|e| e.to_string())
                };
                exhibit.traced.want((), &pulse, || trace);
                exhibit.traced.value().ok_or(exhibit.traced.failure().unwrap_or("…"))
            }
            Err(cause) => Err(cause.as_str()),
        };
        let braille = match braille.map_err(super::capitalised) {
            Ok(braille) => braille,
            Err(cause) => return self.notice(area, &cause, theme::MUTED),
        };
        for (spot, cell) in area.positions().zip(braille.rows.iter().flatten()) {
            let style = cell.colour.filter(|_| is_coloured).map_or(Style::new(), theme::on_cloth);
            let style = if cell.highlighted { style.patch(theme::HEADING) } else { style };
            if let Some(spot) = self.buffer.cell_mut(spot) {
                spot.set_char(cell.symbol).set_style(style);
            }
        }
    }
}

fn encode(
    picker: &Picker,
    art: &Art,
    size: Size,
) -> impl FnOnce(&Job<Arc<Protocol>>) -> Result<Arc<Protocol>, String> + use<> {
    let (picker, art) = (picker.clone(), art.clone());
    move |_| {
        let cell = picker.font_size();
        let width = u32::from(size.width) * u32::from(cell.width);
        let height = u32::from(size.height) * u32::from(cell.height);
        let pixels = match art {
            Art::Sketch(sketch) => sketch.image(width, height),
            Art::Picture(file) => picture_image(&file, width, height).map_err(|e| e.to_string())?,
        };
        // The paper fills whole cells, so that the image is not scaled to fit them.
        let whole = |length: u32, step: u16| length.next_multiple_of(u32::from(step.max(1)));
        let (width, height) =
            (whole(pixels.width(), cell.width), whole(pixels.height(), cell.height));
        let mut paper = image::RgbaImage::from_pixel(width, height, image::Rgba([255; 4]));
        let (x, y) = ((width - pixels.width()) / 2, (height - pixels.height()) / 2);
        image::imageops::overlay(&mut paper, &pixels, x.into(), y.into());
        let image = picker.new_protocol(paper.into(), size, Resize::Fit(None));
        image.map(Arc::new).map_err(|error| error.to_string())
    }
}
