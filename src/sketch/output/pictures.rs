//! Users' own pictures, as pixels and as braille.

use image::{Rgba, RgbaImage, imageops};

use super::Braille;
use crate::catalog::Mistake;
use crate::formats::picture;

/// An SVG, PNG or JPEG file on white, within `width` by `height` pixels.
pub fn picture_image(file: &[u8], width: u32, height: u32) -> Result<RgbaImage, Mistake> {
    let picture = picture::render(file, width, height)?;
    let mut image = RgbaImage::from_pixel(picture.width(), picture.height(), Rgba([u8::MAX; 4]));
    imageops::overlay(&mut image, &picture, 0, 0);
    Ok(image)
}

/// The dark edges of a picture, centred in so many cells.
pub fn picture_braille(file: &[u8], columns: u16, rows: u16) -> Result<Braille, Mistake> {
    /// How much darker than a neighbour a dot must be, of 255.
    const CONTRAST: u8 = 36;
    let (width, height) = (u32::from(columns) * 2, u32::from(rows) * 4);
    let grey = imageops::grayscale(&picture_image(file, width, height)?);
    let left = width.saturating_sub(grey.width()) / 2;
    let top = height.saturating_sub(grey.height()) / 2;
    let light = |x: u32, y: u32| {
        grey.get_pixel_checked(x.wrapping_sub(left), y.wrapping_sub(top))
            .map_or(u8::MAX, |p| p[0])
    };
    Ok(Braille::of_dots(columns.into(), rows.into(), |x, y| {
        let (x, y) = (x as u32, y as u32);
        let around = [
            (x.wrapping_sub(1), y),
            (x + 1, y),
            (x, y.wrapping_sub(1)),
            (x, y + 1),
        ];
        around
            .iter()
            .any(|&(u, v)| light(u, v).saturating_sub(light(x, y)) > CONTRAST)
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_picture_keeps_its_shape_and_shows_its_edges() {
        let svg = br#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 4"><rect width="8" height="4"/></svg>"#;
        assert_eq!(
            picture_image(svg, 100, 100).unwrap().dimensions(),
            (100, 50)
        );
        assert_eq!(picture_braille(svg, 4, 1).unwrap().to_string(), "⣏⣉⣉⣹\n");
    }
}
