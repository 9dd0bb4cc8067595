//! Renders sketches for the screen in the background, and caches them.
//!
//! A sketch becomes a real image where the terminal can show one, and braille everywhere else.
//! While a new sketch is being rendered, its area goes on showing the old one, so nothing flickers.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};
use std::sync::Arc;

use image::{Rgba, RgbaImage};
use ratatui::layout::{Rect, Size};
use ratatui_image::Resize;
use ratatui_image::picker::Picker;
use ratatui_image::protocol::Protocol;

use crate::sketch::{Braille, Sketch, picture_braille, picture_image};
use crate::tui::work::{Job, PollStatus, Work};

/// How many renderings stay cached besides those on the screen.
const MAX_OFF_SCREEN: usize = 24;
const WHITE: Rgba<u8> = Rgba([255; 4]);

/// Something to show as an image.
pub enum Art {
    /// A line drawing. Braille leaves out its light tints, which would glare as whole cells.
    Lines(Sketch),
    Coloured(Sketch),
    /// The bytes of a user's picture file.
    Picture(Arc<[u8]>),
}

/// [`Art`] at one size, ready to be drawn.
pub(super) struct Rendering {
    pub braille: Braille,
    /// Present if the terminal can show images.
    pub image: Option<Protocol>,
}

#[derive(Default)]
struct CacheEntry {
    work: Work<(), Arc<Rendering>>,
    /// The number of the last frame that asked for it.
    last_frame: u64,
}

/// The cache of renderings.
#[derive(Default)]
pub struct SketchCache {
    /// How the terminal shows images, if it can.
    pub graphics: Option<Picker>,
    /// Keyed by the hash of a request's key and size.
    cache: HashMap<u64, CacheEntry>,
    /// What each area showed in the previous frame.
    shown_before: HashMap<Rect, Arc<Rendering>>,
    /// What each area shows in the frame that is being drawn.
    shown_now: HashMap<Rect, Arc<Rendering>>,
    /// The number of the frame that is being drawn.
    frame: u64,
}

impl SketchCache {
    /// Returns what to show in `area`, and starts rendering what `make` gives unless `key` is
    /// cached. Until that is ready, the result is whatever the area showed before.
    pub(super) fn request(
        &mut self,
        area: Rect,
        key: impl Hash,
        make: impl FnOnce() -> Result<Art, String> + Send + 'static,
    ) -> Result<Option<Arc<Rendering>>, String> {
        let size = area.as_size();
        let hash = self.cache.hasher().hash_one((key, size));
        let entry = self.cache.entry(hash).or_default();
        entry.last_frame = self.frame;

        entry.work.want((), &PollStatus::default(), || {
            let graphics = self.graphics.clone();
            move |job: &Job<_>| {
                if job.stop.is_due() {
                    return Err("it is no longer wanted".to_owned());
                }
                make()?.render(size, graphics.as_ref()).map(Arc::new)
            }
        });
        if let Some(failure) = entry.work.failure() {
            return Err(failure.to_owned());
        }

        let Some(rendering) = entry.work.value().or(self.shown_before.get(&area)) else {
            return Ok(None);
        };
        self.shown_now.insert(area, Arc::clone(rendering));
        Ok(Some(Arc::clone(rendering)))
    }

    /// Takes in the renderings that have finished.
    pub fn poll(&mut self, poll_status: &PollStatus) {
        for entry in self.cache.values_mut() {
            entry.work.poll(poll_status);
        }
    }

    /// Whether any rendering is still being made.
    pub fn is_busy(&self) -> bool {
        self.cache.values().any(|entry| entry.work.is_running())
    }

    /// Must be called after each frame. It cancels the renderings that the frame did not ask for,
    /// and evicts the least recently used.
    pub fn end_frame(&mut self) {
        let newest_evicted = self.newest_frame_to_evict();
        self.cache.retain(|_, entry| {
            let is_on_screen = entry.last_frame == self.frame;
            let is_recent = newest_evicted.is_none_or(|frame| entry.last_frame > frame);
            is_on_screen || (is_recent && !entry.work.is_running())
        });

        self.shown_before = std::mem::take(&mut self.shown_now);
        self.frame += 1;
    }

    /// Entries last used in this frame or before it must go, to leave at most [`MAX_OFF_SCREEN`].
    fn newest_frame_to_evict(&self) -> Option<u64> {
        let last_frames = self.cache.values().map(|entry| entry.last_frame);
        let mut off_screen: Vec<_> = last_frames.filter(|&frame| frame < self.frame).collect();
        off_screen.sort_unstable();
        off_screen.into_iter().nth_back(MAX_OFF_SCREEN)
    }

    /// Empties the cache. A terminal may lose its images while another program has the screen.
    pub fn clear(&mut self) {
        self.cache.clear();
        self.shown_before.clear();
        self.shown_now.clear();
    }
}

impl Art {
    fn render(&self, size: Size, graphics: Option<&Picker>) -> Result<Rendering, String> {
        Ok(Rendering {
            braille: self.braille(size)?,
            image: graphics.and_then(|picker| self.image(size, picker)),
        })
    }

    fn braille(&self, Size { width, height }: Size) -> Result<Braille, String> {
        match self {
            Art::Lines(sketch) => {
                let mut braille = sketch.braille(width, height);
                for cell in braille.rows.iter_mut().flatten() {
                    cell.colour = None;
                }
                Ok(braille)
            }
            Art::Coloured(sketch) => Ok(sketch.braille(width, height)),
            Art::Picture(file) => {
                picture_braille(file, width, height).map_err(|error| error.to_string())
            }
        }
    }

    fn image(&self, size: Size, picker: &Picker) -> Option<Protocol> {
        let cell = picker.font_size();
        let cell_width = u32::from(cell.width.max(1));
        let cell_height = u32::from(cell.height.max(1));

        let max_width = u32::from(size.width) * cell_width;
        let max_height = u32::from(size.height) * cell_height;
        let pixels = match self {
            Art::Lines(sketch) | Art::Coloured(sketch) => sketch.image(max_width, max_height),
            Art::Picture(file) => picture_image(file, max_width, max_height).ok()?,
        };

        // Centre it on paper that fills whole cells, so that it is not scaled to fit them.
        let width = pixels.width().next_multiple_of(cell_width);
        let height = pixels.height().next_multiple_of(cell_height);
        let mut paper = RgbaImage::from_pixel(width, height, WHITE);
        let x = (width - pixels.width()) / 2;
        let y = (height - pixels.height()) / 2;
        image::imageops::overlay(&mut paper, &pixels, x.into(), y.into());

        picker
            .new_protocol(paper.into(), size, Resize::Fit(None))
            .ok()
    }
}
