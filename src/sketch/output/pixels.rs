//! A sketch as pixels, and the font that its text is set in.

use std::sync::{Arc, LazyLock};

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{DynamicImage, RgbaImage};
use resvg::tiny_skia::{Color, PixmapMut, Transform};
use resvg::usvg::{self, fontdb};

use crate::sketch::Sketch;

/// The family that sketches name for their text.
pub const FONT: &str = "DejaVu Sans";

const LONGEST_SIDE: u32 = 10_000;

/// The built-in fonts, for reading a sketch's SVG the same way on every machine.
pub fn fonts() -> Arc<fontdb::Database> {
    static FONTS: LazyLock<Arc<fontdb::Database>> = LazyLock::new(|| {
        let mut fonts = fontdb::Database::new();
        fonts.load_font_source(fontdb::Source::Binary(Arc::new(dejavu::sans::regular())));
        fonts.set_sans_serif_family(FONT);
        fonts.set_serif_family(FONT);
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
    text.chars().map(|letter| advance(letter).unwrap_or(1.0)).sum()
}

/// The largest size in pixels, of the shape of `size`, that fits `width` by `height`.
pub(super) fn fitted(size: (f64, f64), width: u32, height: u32) -> [u32; 2] {
    let room = |pixels: u32| f64::from(pixels.min(LONGEST_SIDE));
    let scale = (room(width) / size.0).min(room(height) / size.1);
    [size.0, size.1].map(|side| ((side * scale).round() as u32).clamp(1, LONGEST_SIDE))
}

/// Draws an SVG document on white. It cannot bring in other files.
pub(super) fn render(svg: &[u8], width: u32, height: u32) -> Result<RgbaImage, usvg::Error> {
    let mut options =
        usvg::Options { fontdb: fonts(), font_family: FONT.into(), ..usvg::Options::default() };
    options.image_href_resolver.resolve_string = Box::new(|_, _| None);
    let tree = usvg::Tree::from_data(svg, &options)?;
    let size = tree.size();
    let [width, height] = fitted((size.width().into(), size.height().into()), width, height);
    let mut image = RgbaImage::new(width, height);
    // On an opaque ground, premultiplied pixels are plain ones.
    if let Some(mut canvas) = PixmapMut::from_bytes(&mut image, width, height) {
        canvas.fill(Color::WHITE);
        let zoom =
            Transform::from_scale(width as f32 / size.width(), height as f32 / size.height());
        resvg::render(&tree, zoom, &mut canvas);
    }
    Ok(image)
}

impl Sketch {
    /// On white, as large as fits `width` by `height` pixels, and no larger than it needs.
    pub fn image(&self, width: u32, height: u32) -> RgbaImage {
        render(self.svg().as_bytes(), width, height).unwrap_or_else(|error| {
            tracing::error!(%error, "a sketch's own SVG does not read back");
            RgbaImage::new(1, 1)
        })
    }

    /// [`Sketch::image`] as a PNG file.
    pub fn png(&self, width: u32, height: u32) -> image::ImageResult<Vec<u8>> {
        let mut bytes = Vec::new();
        let encoder =
            PngEncoder::new_with_quality(&mut bytes, CompressionType::Default, FilterType::Up);
        DynamicImage::from(self.image(width, height)).into_rgb8().write_with_encoder(encoder)?;
        Ok(bytes)
    }
}
