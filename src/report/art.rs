//! The pictures in a document, in colour or in greys.

use std::io::Cursor;

use image::{DynamicImage, ImageFormat, RgbaImage};
use palette::{FromColor, Srgb, SrgbLuma};

use crate::catalog::{Mistake, Rgb};
use crate::sketch::Sketch;

/// A user's picture has no real size, so its longer side counts as this many centimetres.
const PICTURE_SIDE_CM: f32 = 100.0;

/// A picture in a document.
#[derive(Clone, Debug)]
pub enum Art {
    Sketch(Sketch),
    /// A user's own picture.
    Picture(RgbaImage),
}

impl Art {
    /// The width and height of what it shows, in centimetres.
    pub fn size(&self) -> (f32, f32) {
        match self {
            Art::Sketch(sketch) => {
                let (width, height) = sketch.size();
                (width as f32, height as f32)
            }
            Art::Picture(image) => {
                let (width, height) = image.dimensions();
                let cm_per_pixel = PICTURE_SIDE_CM / width.max(height).max(1) as f32;
                (width as f32 * cm_per_pixel, height as f32 * cm_per_pixel)
            }
        }
    }

    /// The picture as a PNG file, in greys if `mono`.
    pub fn png(&self, pixels_per_cm: f32, mono: bool) -> Result<Vec<u8>, Mistake> {
        let (width_cm, height_cm) = self.size();
        let width = ((width_cm * pixels_per_cm) as u32).max(1);
        let height = ((height_cm * pixels_per_cm) as u32).max(1);

        let mut image = match self {
            Art::Sketch(sketch) => DynamicImage::from(sketch.image(width, height)),
            Art::Picture(image) => DynamicImage::from(image.clone()).thumbnail(width, height),
        };
        if mono {
            image = image.grayscale();
        }

        let mut file = Cursor::new(Vec::new());
        image
            .write_to(&mut file, ImageFormat::Png)
            .map_err(|error| Mistake::new(format!("cannot write a picture: {error}")))?;
        Ok(file.into_inner())
    }
}

/// The sketch as SVG, in greys if `mono`.
pub fn svg(sketch: &Sketch, mono: bool) -> String {
    let svg = sketch.svg();
    if mono { greyed(&svg) } else { svg }
}

/// The grey that is as light as the given colour.
pub fn grey(Rgb(red, green, blue): Rgb) -> Rgb {
    let colour = Srgb::new(red, green, blue).into_format::<f32>();
    let luma: SrgbLuma = SrgbLuma::from_color(colour);
    let level = luma.into_format::<u8>().luma;
    Rgb(level, level, level)
}

/// SVG or CSS of our own making, with each `#rrggbb` turned grey.
pub fn greyed(markup: &str) -> String {
    let mut parts = markup.split('#');
    let mut greyed = parts.next().unwrap_or_default().to_owned();
    for after_hash in parts {
        if let Some((colour, rest)) = split_colour(after_hash) {
            greyed.push_str(&grey(colour).to_string());
            greyed.push_str(rest);
        } else {
            greyed.push('#');
            greyed.push_str(after_hash);
        }
    }
    greyed
}

/// The colour whose six hex digits start `text`, and the text after them.
fn split_colour(text: &str) -> Option<(Rgb, &str)> {
    let (digits, rest) = text.split_at_checked("rrggbb".len())?;
    Some((digits.parse().ok()?, rest))
}
