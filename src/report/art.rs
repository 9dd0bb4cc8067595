//! The pictures in a document.

use std::io::Cursor;

use image::{DynamicImage, ImageFormat, RgbaImage};

use crate::catalog::{Mistake, Rgb};
use crate::sketch::Sketch;

/// A user's picture has no real size, so its longer side counts as so many centimetres.
const PICTURE_SIDE: f32 = 100.0;

#[derive(Clone, Debug)]
pub enum Art {
    Sketch(Sketch),
    /// A user's own picture.
    Picture(RgbaImage),
}

/// The grey that is as light as `colour`.
pub fn grey(Rgb(red, green, blue): Rgb) -> Rgb {
    let luma: palette::SrgbLuma =
        palette::FromColor::from_color(palette::Srgb::new(red, green, blue).into_format::<f32>());
    let level = luma.into_format::<u8>().luma;
    Rgb(level, level, level)
}

/// SVG or CSS of our own making with each `#rrggbb` turned grey.
pub fn greyed(markup: &str) -> String {
    let mut pieces = markup.split('#');
    let mut out = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        match piece
            .split_at_checked(6)
            .and_then(|(hex, rest)| Some((hex.parse().ok()?, rest)))
        {
            Some((colour, rest)) => out.extend([&grey(colour).to_string(), rest]),
            None => out.extend(["#", piece]),
        }
    }
    out
}

/// The sketch as SVG, in greys if `mono`.
pub fn svg(sketch: &Sketch, mono: bool) -> String {
    if mono {
        greyed(&sketch.svg())
    } else {
        sketch.svg()
    }
}

impl Art {
    /// Width and height in centimetres of the real thing.
    pub fn size(&self) -> (f32, f32) {
        match self {
            Art::Sketch(sketch) => (sketch.size().0 as f32, sketch.size().1 as f32),
            Art::Picture(image) => {
                let scale = PICTURE_SIDE / image.width().max(image.height()).max(1) as f32;
                (image.width() as f32 * scale, image.height() as f32 * scale)
            }
        }
    }

    /// As a PNG file, at `scale` pixels to the centimetre.
    pub fn png(&self, scale: f32, mono: bool) -> Result<Vec<u8>, Mistake> {
        let [width, height] = <[f32; 2]>::from(self.size()).map(|cm| ((cm * scale) as u32).max(1));
        let image = match self {
            Art::Sketch(sketch) => DynamicImage::from(sketch.image(width, height)),
            Art::Picture(image) => DynamicImage::from(image.clone()).thumbnail(width, height),
        };
        let image = if mono { image.grayscale() } else { image };
        let mut file = Cursor::new(Vec::new());
        image
            .write_to(&mut file, ImageFormat::Png)
            .map_err(|error| Mistake::new(format!("cannot write a picture: {error}")))?;
        Ok(file.into_inner())
    }
}
