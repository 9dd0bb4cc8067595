//! A sketch as pixels, and as a PNG file.

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{DynamicImage, RgbaImage};
use kurbo::{Affine, BezPath, PathEl};
use resvg::tiny_skia::{Color, FillRule, Paint, Path, PathBuilder, PixmapMut, Transform};
use resvg::usvg;

use super::labels::ShapedLabel;
use crate::catalog::Rgb;
use crate::sketch::canvas::Sketch;

/// The most pixels along either side of an image.
const MAX_SIDE: u32 = 10_000;

impl Sketch {
    /// The sketch on white, as large as fits `max_width` by `max_height` pixels, with no padding.
    pub fn image(&self, max_width: u32, max_height: u32) -> RgbaImage {
        let (width_cm, height_cm) = self.size();
        let scale_across = f64::from(max_width.min(MAX_SIDE)) / width_cm;
        let scale_down = f64::from(max_height.min(MAX_SIDE)) / height_cm;
        let scale = scale_across.min(scale_down);
        let width = ((width_cm * scale).round() as u32).max(1);
        let height = ((height_cm * scale).round() as u32).max(1);

        // The canvas premultiplies colours by their alpha, which changes nothing on an opaque ground.
        let mut image = RgbaImage::new(width, height);
        if let Some(mut canvas) = PixmapMut::from_bytes(&mut image, width, height) {
            canvas.fill(Color::WHITE);
            self.paint_marks(&mut canvas);
            for label in self.shaped_labels() {
                paint_label(&mut canvas, &label, f64::from(width) / width_cm);
            }
        }
        image
    }

    /// [`Sketch::image`] as a PNG file.
    pub fn png(&self, max_width: u32, max_height: u32) -> image::ImageResult<Vec<u8>> {
        let image = DynamicImage::from(self.image(max_width, max_height)).into_rgb8();
        let mut file = Vec::new();
        let encoder =
            PngEncoder::new_with_quality(&mut file, CompressionType::Default, FilterType::Up);
        image.write_with_encoder(encoder)?;
        Ok(file)
    }

    /// Paints all but the labels, across the whole width of `canvas`.
    fn paint_marks(&self, canvas: &mut PixmapMut) {
        // usvg is given no fonts, so it leaves the labels out. It would shape a label that mixes
        // scripts as if it were in one.
        match usvg::Tree::from_str(&self.svg(), &usvg::Options::default()) {
            Ok(tree) => {
                let zoom = canvas.width() as f32 / tree.size().width();
                resvg::render(&tree, Transform::from_scale(zoom, zoom), canvas);
            }
            Err(error) => tracing::error!(%error, "a sketch's own SVG does not read back"),
        }
    }
}

fn paint_label(canvas: &mut PixmapMut, label: &ShapedLabel, pixels_per_cm: f64) {
    // A font's y axis points up, and the canvas's points down.
    let to_pixels = Affine::scale(pixels_per_cm)
        * Affine::translate(label.start.to_vec2())
        * Affine::scale_non_uniform(label.size, -label.size);
    let Some(path) = canvas_path(&(to_pixels * label.line.outline())) else {
        return;
    };

    let Rgb(red, green, blue) = label.colour;
    let mut paint = Paint::default();
    paint.set_color_rgba8(red, green, blue, u8::MAX);
    canvas.fill_path(
        &path,
        &paint,
        FillRule::Winding,
        Transform::identity(),
        None,
    );
}

/// `path` as the canvas takes it, or `None` if it is empty.
fn canvas_path(path: &BezPath) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for element in path {
        match element {
            PathEl::MoveTo(end) => builder.move_to(end.x as f32, end.y as f32),
            PathEl::LineTo(end) => builder.line_to(end.x as f32, end.y as f32),
            PathEl::QuadTo(a, end) => {
                builder.quad_to(a.x as f32, a.y as f32, end.x as f32, end.y as f32);
            }
            PathEl::CurveTo(a, b, end) => builder.cubic_to(
                a.x as f32,
                a.y as f32,
                b.x as f32,
                b.y as f32,
                end.x as f32,
                end.y as f32,
            ),
            PathEl::ClosePath => builder.close(),
        }
    }
    builder.finish()
}

#[cfg(test)]
mod tests {
    use kurbo::Rect;

    use super::*;
    use crate::sketch::output::labels::text_width;

    /// A sheet with nothing on it but `note`.
    fn with_note(note: &str) -> Sketch {
        Sketch::blank(Rect::new(0.0, 0.0, 60.0, 1.0)).with_note(note)
    }

    /// The first and the last column of pixels with ink in them.
    fn inked_columns(image: &RgbaImage) -> (u32, u32) {
        let inked = image
            .enumerate_pixels()
            .filter(|(_, _, pixel)| pixel[0] < 128);
        let columns: Vec<u32> = inked.map(|(x, _, _)| x).collect();
        (
            *columns.iter().min().unwrap(),
            *columns.iter().max().unwrap(),
        )
    }

    #[test]
    fn a_label_is_drawn_centred_and_as_wide_as_it_was_measured() {
        for note in ["Wrap dress", "فستان سهرة (12)", "Model 1 · שמלה"] {
            let sketch = with_note(note);
            let (first, last) = inked_columns(&sketch.image(600, 600));
            let measured = 10.0 * sketch.labels[0].size * text_width(note);
            assert!((first + last).abs_diff(600) < 6, "{note}");
            assert!((f64::from(last - first) - measured).abs() < 6.0, "{note}");
        }
    }

    #[test]
    fn two_spaces_are_drawn_as_one() {
        let doubled = with_note("1 Collar,  2 Cuff").image(600, 600);
        assert!(doubled == with_note("1 Collar, 2 Cuff").image(600, 600));
    }

    #[test]
    fn chinese_and_hindi_are_drawn_unless_they_are_reported_missing() {
        for (one, other) in [("Model 裙", "Model 衫"), ("Model क", "Model म")] {
            let looks_the_same = with_note(one).image(600, 600) == with_note(other).image(600, 600);
            let is_missing = !with_note(one).missing_characters().is_empty();
            assert_eq!(looks_the_same, is_missing, "{one}");
        }
    }

    #[test]
    fn a_character_that_no_font_has_is_reported_once() {
        let unassigned = '\u{2fe0}';
        let sketch = with_note(&format!("Юбка {unassigned} {unassigned}"));
        assert_eq!(sketch.missing_characters(), [unassigned]);
    }
}
