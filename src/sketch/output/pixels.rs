//! A sketch as pixels, and the font that its text is set in.

use std::sync::{Arc, LazyLock};

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{DynamicImage, RgbaImage};
use resvg::tiny_skia::{Color, PixmapMut, Transform};
use resvg::usvg::{self, fontdb};

use crate::sketch::Sketch;

/// The family that sketches name for their text.
pub(super) const FONT: &str = "DejaVu Sans";

const LONGEST_SIDE: u32 = 10_000;

/// The built-in fonts, for reading a sketch's SVG the same way on every machine.
pub fn fonts() -> Arc<fontdb::Database> {
    static FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
        let mut fonts = fontdb::Database::new();
        fonts.load_font_source(fontdb::Source::Binary(Arc::new(dejavu::sans::regular())));
        fonts.set_sans_serif_family(FONT);
        Arc::new(fonts)
    });
    Arc::clone(&FONTS)
}

/// In multiples of the font size.
pub fn text_width(text: &str) -> f64 {
    static FACE: LazyLock<Option<ttf_parser::Face>> =
        LazyLock::new(|| ttf_parser::Face::parse(dejavu::sans::regular(), 0).ok());
    let advance = |letter: char| {
        let face = FACE.as_ref()?;
        let units = face.glyph_hor_advance(face.glyph_index(letter)?)?;
        Some(f64::from(units) / f64::from(face.units_per_em()))
    };
    text.chars()
        .map(|letter| advance(letter).unwrap_or(1.0))
        .sum()
}

impl Sketch {
    /// On white, as large as fits `width` by `height` pixels, and no larger than it needs.
    pub fn image(&self, width: u32, height: u32) -> RgbaImage {
        let (wide, high) = self.size();
        let room = |pixels: u32| f64::from(pixels.min(LONGEST_SIDE));
        let scale = (room(width) / wide).min(room(height) / high);
        let [width, height] = [wide, high].map(|cm| ((cm * scale).round() as u32).max(1));
        let mut image = RgbaImage::new(width, height);
        let options = usvg::Options {
            fontdb: fonts(),
            ..usvg::Options::default()
        };
        // On an opaque ground, premultiplied pixels are plain ones.
        if let Some(mut canvas) = PixmapMut::from_bytes(&mut image, width, height) {
            canvas.fill(Color::WHITE);
            match usvg::Tree::from_str(&self.svg(), &options) {
                Ok(tree) => {
                    let zoom = width as f32 / tree.size().width();
                    resvg::render(&tree, Transform::from_scale(zoom, zoom), &mut canvas);
                }
                Err(error) => tracing::error!(%error, "a sketch's own SVG does not read back"),
            }
        }
        image
    }

    /// [`Sketch::image`] as a PNG file.
    pub fn png(&self, width: u32, height: u32) -> image::ImageResult<Vec<u8>> {
        let mut bytes = Vec::new();
        let encoder =
            PngEncoder::new_with_quality(&mut bytes, CompressionType::Default, FilterType::Up);
        DynamicImage::from(self.image(width, height))
            .into_rgb8()
            .write_with_encoder(encoder)?;
        Ok(bytes)
    }
}
