//! Decodes users' pictures, within limits on their size.
//!
//! An SVG is only ever drawn: it runs no script and reads no other file.

use std::collections::HashMap;
use std::io::Cursor;
use std::sync::Arc;

use image::{DynamicImage, ImageDecoder, ImageReader, RgbaImage};
use resvg::{tiny_skia, usvg};
use roxmltree::{Attribute, Document, Node, NodeId};

use super::{decode, xml};
use crate::catalog::{Mistake, PictureFormat};

const MAX_PIXELS: u64 = 64_000_000;

/// How large and how deep an SVG may be once each reference is replaced by what it names.
const MAX_EXPANDED_BYTES: usize = 64 << 20;
const MAX_EXPANDED_DEPTH: usize = 250;

/// What one element counts for in that size, besides its attributes and text.
const ELEMENT_BYTES: usize = 250;

const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";

/// The elements with which a browser runs code, shows a web page, or changes a link.
const ACTIVE_ELEMENTS: [&str; 5] = ["script", "foreignObject", "handler", "set", "animate"];

/// How a link starts that stays inside the file.
const LOCAL_LINKS: [&str; 3] = ["#", "data:image/png;", "data:image/jpeg;"];

/// What CSS can fetch a file with, besides `url(`. A backslash can disguise any of these.
const FETCHING_CSS: [&str; 3] = ["@import", "\\", "image-set("];

/// The picture, in proportion, within `width` by `height` pixels. An SVG fills that space; a PNG
/// or JPEG is never enlarged.
pub fn render(bytes: &[u8], width: u32, height: u32) -> Result<RgbaImage, Mistake> {
    let longest_side = MAX_PIXELS.isqrt() as u32;
    let width = width.clamp(1, longest_side);
    let height = height.clamp(1, longest_side);

    if format_of(bytes)? == PictureFormat::Svg {
        let text = decode(bytes, None).text;
        let tree = svg_tree(&xml::parse("the picture", &text)?)?;
        return draw_svg(&tree, width, height)
            .ok_or_else(|| Mistake::new("the picture cannot be drawn at that size"));
    }

    let mut image = decode_raster(bytes)?;
    if image.width() > width || image.height() > height {
        image = image.thumbnail(width, height);
    }
    Ok(image.into_rgba8())
}

/// Checks that `bytes` can be drawn. If they are an SVG with parts that a browser would run or
/// fetch, it gives the same drawing without those parts.
pub fn check_and_clean(file: &str, bytes: &[u8]) -> Result<Option<Vec<u8>>, Mistake> {
    let format = format_of(bytes).map_err(|mistake| in_file(file, &mistake))?;
    if format != PictureFormat::Svg {
        decode_raster(bytes).map_err(|mistake| in_file(file, &mistake))?;
        return Ok(None);
    }

    let text = decode(bytes, None).text;
    let document = xml::parse(file, &text)?;
    let tree = svg_tree(&document).map_err(|mistake| in_file(file, &mistake))?;
    if !text.contains("<!ENTITY") && document.descendants().all(is_inert) {
        return Ok(None);
    }

    // The tree holds only what is drawn, so writing it out leaves the rest behind.
    let cleaned = tree.to_string(&usvg::WriteOptions::default());
    Ok(Some(cleaned.into_bytes()))
}

/// Names `file` in a mistake that has no place to name it.
fn in_file(file: &str, mistake: &Mistake) -> Mistake {
    Mistake::new(format!("{file}: {}", mistake.message))
}

fn format_of(bytes: &[u8]) -> Result<PictureFormat, Mistake> {
    PictureFormat::of(bytes).ok_or_else(|| Mistake::new("it is not an SVG, PNG or JPEG picture"))
}

fn unreadable(error: impl std::fmt::Display) -> Mistake {
    Mistake::new(format!("the picture cannot be read: {error}"))
}

/// A decoder for a PNG or JPEG, if its header gives a size within the limit. No pixel is read yet.
fn raster_decoder(bytes: &[u8]) -> Result<impl ImageDecoder, Mistake> {
    let reader = ImageReader::new(Cursor::new(bytes))
        .with_guessed_format()
        .map_err(unreadable)?;
    let decoder = reader.into_decoder().map_err(unreadable)?;

    let (width, height) = decoder.dimensions();
    if u64::from(width) * u64::from(height) > MAX_PIXELS {
        let most = MAX_PIXELS / 1_000_000;
        let message = format!("{width} by {height} pixels is over the limit of {most} megapixels");
        return Err(Mistake::new(message));
    }
    Ok(decoder)
}

/// Decodes a PNG or JPEG, and turns it the way up that its metadata says.
fn decode_raster(bytes: &[u8]) -> Result<DynamicImage, Mistake> {
    let mut decoder = raster_decoder(bytes)?;
    let orientation = decoder.orientation().map_err(unreadable)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(unreadable)?;
    image.apply_orientation(orientation);
    Ok(image)
}

/// Draws `tree` as large as fits in the given pixels.
fn draw_svg(tree: &usvg::Tree, max_width: u32, max_height: u32) -> Option<RgbaImage> {
    let size = tree.size();
    let scale = (max_width as f32 / size.width()).min(max_height as f32 / size.height());
    let width = ((size.width() * scale).round() as u32).clamp(1, max_width);
    let height = ((size.height() * scale).round() as u32).clamp(1, max_height);

    let mut pixmap = tiny_skia::Pixmap::new(width, height)?;
    let transform = tiny_skia::Transform::from_scale(scale, scale);
    resvg::render(tree, transform, &mut pixmap.as_mut());
    RgbaImage::from_raw(width, height, pixmap.take_demultiplied())
}

/// The drawing in `document`, unless its references would make it too large.
fn svg_tree(document: &Document<'_>) -> Result<usvg::Tree, Mistake> {
    if ExpandedSizes::new(document).size_of(document.root_element(), 0) > MAX_EXPANDED_BYTES {
        let megabytes = MAX_EXPANDED_BYTES >> 20;
        let message = format!("its references expand past the limit of {megabytes} MB");
        return Err(Mistake::new(message));
    }
    usvg::Tree::from_xmltree(document, &svg_options()).map_err(unreadable)
}

/// Options under which an SVG can use nothing but its own content and one built-in font.
fn svg_options() -> usvg::Options<'static> {
    let image_href_resolver = usvg::ImageHrefResolver {
        resolve_data: Box::new(|_, data, _| embedded_image(data)),
        resolve_string: Box::new(|_, _| None),
    };
    let mut options = usvg::Options {
        image_href_resolver,
        ..usvg::Options::default()
    };

    // Text in a family that is missing falls back to the serif one, so this font is made that.
    let font = Arc::new(dejavu::sans::regular());
    let fonts = options.fontdb_mut();
    fonts.load_font_source(usvg::fontdb::Source::Binary(font));
    fonts.set_serif_family("DejaVu Sans");
    options
}

/// A picture inside an SVG, if it is a PNG or JPEG within the limit.
fn embedded_image(data: Arc<Vec<u8>>) -> Option<usvg::ImageKind> {
    raster_decoder(&data).ok()?;
    match PictureFormat::of(&data)? {
        PictureFormat::Png => Some(usvg::ImageKind::PNG(data)),
        PictureFormat::Jpeg => Some(usvg::ImageKind::JPEG(data)),
        PictureFormat::Svg => None,
    }
}

/// Measures an SVG as if each reference were a copy, which is how it is drawn. A small file can
/// double in this size at each level, as in the "billion laughs" attack.
struct ExpandedSizes<'a, 'text> {
    by_id: HashMap<&'a str, Node<'a, 'text>>,
    /// The sizes that are known, so that each element is measured once.
    sizes: HashMap<NodeId, usize>,
}

impl<'a, 'text> ExpandedSizes<'a, 'text> {
    fn new(document: &'a Document<'text>) -> Self {
        let by_id = document
            .descendants()
            .filter_map(|node| Some((node.attribute("id")?, node)))
            .collect();
        ExpandedSizes {
            by_id,
            sizes: HashMap::new(),
        }
    }

    fn size_of(&mut self, node: Node<'a, 'text>, depth: usize) -> usize {
        if depth > MAX_EXPANDED_DEPTH {
            return usize::MAX;
        }
        if let Some(&size) = self.sizes.get(&node.id()) {
            return size;
        }

        // A reference back to this element is not drawn, so it counts as nothing.
        self.sizes.insert(node.id(), 0);

        let attribute_bytes: usize = node.attributes().map(|a| a.value().len()).sum();
        let mut size = ELEMENT_BYTES + attribute_bytes + node.text().map_or(0, str::len);
        for part in self.parts_of(node) {
            size = size.saturating_add(self.size_of(part, depth + 1));
        }

        self.sizes.insert(node.id(), size);
        size
    }

    /// The elements that `node` refers to as `#id` in any attribute, and then its children.
    fn parts_of(&self, node: Node<'a, 'text>) -> Vec<Node<'a, 'text>> {
        let mut parts = Vec::new();
        for attribute in node.attributes() {
            for after_hash in attribute.value().split('#').skip(1) {
                let id = after_hash
                    .split([')', '"', '\''])
                    .next()
                    .unwrap_or_default();
                parts.extend(self.by_id.get(id).copied());
            }
        }
        parts.extend(node.children().filter(Node::is_element));
        parts
    }
}

/// Whether a browser would neither run nor fetch anything for `node` itself.
fn is_inert(node: Node<'_, '_>) -> bool {
    let name = node.tag_name().name();
    let namespace = node.tag_name().namespace();
    let is_html = namespace.is_some_and(|uri| uri != SVG_NAMESPACE && uri.ends_with("xhtml"));
    if node.is_pi() || is_html || ACTIVE_ELEMENTS.contains(&name) {
        return false;
    }

    if name == "style" {
        let css: String = node.children().filter_map(|child| child.text()).collect();
        if !is_local_css(&css) {
            return false;
        }
    }
    node.attributes().all(is_inert_attribute)
}

fn is_inert_attribute(attribute: Attribute<'_, '_>) -> bool {
    let value = attribute.value();
    if attribute.name() == "href" {
        return LOCAL_LINKS.iter().any(|start| value.starts_with(start));
    }

    // Editors keep file names in attributes of their own namespaces, which browsers ignore.
    if attribute.namespace().is_some() {
        return true;
    }

    let is_event_handler = attribute.name().to_ascii_lowercase().starts_with("on");
    !is_event_handler && is_local_css(value)
}

/// Whether `css` refers to nothing outside its file.
fn is_local_css(css: &str) -> bool {
    let css = css.to_ascii_lowercase();
    if FETCHING_CSS.iter().any(|word| css.contains(word)) {
        return false;
    }
    let mut urls = css.split("url(").skip(1);
    urls.all(|url| url.trim_start_matches(['"', '\'', ' ']).starts_with('#'))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn svg(inside: &str) -> Vec<u8> {
        format!(r#"<svg xmlns="{SVG_NAMESPACE}" viewBox="0 0 20 10">{inside}</svg>"#).into_bytes()
    }

    fn png(width: u32, height: u32) -> Vec<u8> {
        let mut bytes = Cursor::new(Vec::new());
        let image = RgbaImage::from_pixel(width, height, [0, 0, 255, 255].into());
        image.write_to(&mut bytes, image::ImageFormat::Png).unwrap();
        bytes.into_inner()
    }

    const RED: &str = r#"<rect width="20" height="10" fill="red"/>"#;

    #[test]
    fn pictures_fit_their_space_in_proportion() {
        let drawn = render(&svg(RED), 100, 100).unwrap();
        assert_eq!(drawn.dimensions(), (100, 50));
        assert_eq!(drawn[(50, 25)].0, [255, 0, 0, 255]);

        assert_eq!(render(&png(40, 80), 20, 20).unwrap().dimensions(), (10, 20));
        assert_eq!(render(&png(4, 8), 20, 20).unwrap().dimensions(), (4, 8));

        let lettered = svg(r#"<text y="9" font-family="Nonesuch">Ж</text>"#);
        let drawn = render(&lettered, 40, 40).unwrap();
        assert!(drawn.pixels().any(|pixel| pixel.0[3] > 0));
    }

    #[test]
    fn an_svg_keeps_no_script_and_reads_no_file() {
        let folder = tempfile::tempdir().unwrap();
        let other = folder.path().join("other.png");
        std::fs::write(&other, png(20, 10)).unwrap();
        assert_eq!(check_and_clean("plain.svg", &svg(RED)), Ok(None));

        for part in [
            &format!(
                r#"<image width="20" height="10" href="{}"/>"#,
                other.display()
            ),
            "<script>marker()</script>",
            r#"<g onload="marker()"/>"#,
            r#"<a href="javascript:marker()"/>"#,
            "<style>@import 'marker.css';</style>",
        ] {
            let original = svg(&format!("{RED}{part}"));
            assert_eq!(
                render(&original, 20, 10).unwrap()[(5, 5)].0,
                [255, 0, 0, 255]
            );

            let cleaned = check_and_clean("a.svg", &original).unwrap().unwrap();
            let text = String::from_utf8_lossy(&cleaned);
            assert!(
                !text.contains("marker") && !text.contains("<image"),
                "{text}"
            );
            assert_eq!(check_and_clean("a.svg", &cleaned), Ok(None));
        }
    }

    /// Groups of which each uses the next one twice.
    fn doubling_groups(count: usize) -> String {
        let mut groups = String::new();
        for level in 0..count {
            let next = format!(r##"<use href="#g{}"/>"##, level + 1);
            groups += &format!(r#"<g id="g{level}">{next}{next}</g>"#);
        }
        groups
    }

    /// A small JPEG whose header claims 12,288 pixels on each side.
    fn jpeg_claiming_to_be_huge() -> Vec<u8> {
        const START_OF_FRAME: [u8; 2] = [0xff, 0xc0];

        let mut jpeg = Cursor::new(Vec::new());
        let image = image::RgbImage::new(8, 8);
        image.write_to(&mut jpeg, image::ImageFormat::Jpeg).unwrap();

        let mut jpeg = jpeg.into_inner();
        let frame = jpeg
            .windows(2)
            .position(|marker| marker == START_OF_FRAME)
            .unwrap();
        jpeg[frame + 5..frame + 9].copy_from_slice(&[0x30, 0, 0x30, 0]);
        jpeg
    }

    #[test]
    fn oversized_pictures_are_refused_before_they_are_decoded() {
        for (bytes, cause) in [
            (svg(&doubling_groups(40)), "expand"),
            (svg(&"<g>".repeat(100_000)), "nest"),
            (jpeg_claiming_to_be_huge(), "megapixels"),
        ] {
            let message = check_and_clean("big", &bytes).unwrap_err().message;
            assert!(message.contains(cause), "{message}");
        }
    }
}
