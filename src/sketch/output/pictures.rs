//! Users' own pictures, as pixels and as braille.

use image::{GrayImage, Rgba, RgbaImage, imageops};

use super::braille::{Braille, CELL_HEIGHT, CELL_WIDTH};
use crate::catalog::Mistake;
use crate::formats::picture;

const WHITE: u8 = u8::MAX;

/// A dot is on an edge if it is darker than a neighbour by more than this, of 255.
const EDGE_CONTRAST: u8 = 36;

/// An SVG, PNG or JPEG file on white, within `width` by `height` pixels.
pub fn picture_image(file: &[u8], width: u32, height: u32) -> Result<RgbaImage, Mistake> {
    let picture = picture::render(file, width, height)?;
    let mut image = RgbaImage::from_pixel(picture.width(), picture.height(), Rgba([WHITE; 4]));
    imageops::overlay(&mut image, &picture, 0, 0);
    Ok(image)
}

/// The dark edges of a picture, centred in so many cells.
pub fn picture_braille(file: &[u8], columns: u16, rows: u16) -> Result<Braille, Mistake> {
    let width = u32::from(columns) * CELL_WIDTH as u32;
    let height = u32::from(rows) * CELL_HEIGHT as u32;
    let grey = imageops::grayscale(&picture_image(file, width, height)?);

    let left = i64::from(width.saturating_sub(grey.width()) / 2);
    let top = i64::from(height.saturating_sub(grey.height()) / 2);
    Ok(Braille::from_dots(columns.into(), rows.into(), |x, y| {
        is_on_dark_edge(&grey, x as i64 - left, y as i64 - top)
    }))
}

fn is_on_dark_edge(grey: &GrayImage, x: i64, y: i64) -> bool {
    let here = lightness(grey, x, y);
    let neighbours = [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)];
    neighbours
        .into_iter()
        .any(|(x, y)| lightness(grey, x, y).saturating_sub(here) > EDGE_CONTRAST)
}

/// All around the picture is white.
fn lightness(grey: &GrayImage, x: i64, y: i64) -> u8 {
    let (Ok(x), Ok(y)) = (u32::try_from(x), u32::try_from(y)) else {
        return WHITE;
    };
    grey.get_pixel_checked(x, y).map_or(WHITE, |pixel| pixel[0])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_picture_keeps_its_shape_and_shows_its_edges() {
        let svg = br#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 4"><rect width="8" height="4"/></svg>"#;

        let image = picture_image(svg, 100, 100).unwrap();
        assert_eq!(image.dimensions(), (100, 50));

        let braille = picture_braille(svg, 4, 1).unwrap();
        assert_eq!(braille.to_string(), "⣏⣉⣉⣹\n");
    }
}
