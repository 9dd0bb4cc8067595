//! Users' pictures, decoded within limits. An SVG is only ever drawn: it runs no script and reads
//! no other file.

use std::collections::HashMap;
use std::io::Cursor;
use std::sync::Arc;

use image::{DynamicImage, ImageDecoder, ImageReader, RgbaImage};
use resvg::{tiny_skia, usvg};
use roxmltree::{Document, Node, NodeId};

use super::{decode, xml};
use crate::catalog::{Mistake, PictureFormat};

pub const MAX_PIXELS: u64 = 64_000_000;
/// What an SVG may come to once each reference is replaced by what it names.
const MAX_EXPANDED_BYTES: usize = 64 << 20;
/// What one element counts for, besides its attributes.
const ELEMENT_BYTES: usize = 250;
const MAX_EXPANDED_DEPTH: usize = 250;
const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";

/// The picture, in proportion, within `width` by `height` pixels. An SVG fills that space; a PNG
/// or JPEG is never enlarged.
pub fn render(bytes: &[u8], width: u32, height: u32) -> Result<RgbaImage, Mistake> {
    let side = MAX_PIXELS.isqrt() as u32;
    let (width, height) = (width.clamp(1, side), height.clamp(1, side));
    if format(bytes)? != PictureFormat::Svg {
        let image = raster(bytes)?;
        let fits = image.width() <= width && image.height() <= height;
        return Ok(if fits {
            image
        } else {
            image.thumbnail(width, height)
        }
        .into_rgba8());
    }
    let tree = tree(&xml::parse("the picture", &decode(bytes, None).text)?)?;
    let scale = (width as f32 / tree.size().width()).min(height as f32 / tree.size().height());
    let pixels = |length: f32, most| ((length * scale).round() as u32).clamp(1, most);
    let (width, height) = (
        pixels(tree.size().width(), width),
        pixels(tree.size().height(), height),
    );
    let drawn = tiny_skia::Pixmap::new(width, height).and_then(|mut pixmap| {
        resvg::render(
            &tree,
            tiny_skia::Transform::from_scale(scale, scale),
            &mut pixmap.as_mut(),
        );
        RgbaImage::from_raw(width, height, pixmap.take_demultiplied())
    });
    drawn.ok_or_else(|| Mistake::new("the picture cannot be drawn at that size"))
}

/// Checks that `bytes` can be drawn. For an SVG that a browser would run or follow links from, it
/// gives the same drawing without those parts.
pub fn vet(file: &str, bytes: &[u8]) -> Result<Option<Vec<u8>>, Mistake> {
    let named = |mistake: Mistake| match mistake.place {
        Some(_) => mistake,
        None => Mistake::new(format!("{file}: {}", mistake.message)),
    };
    if format(bytes).map_err(named)? != PictureFormat::Svg {
        return raster(bytes).map(|_| None).map_err(named);
    }
    let text = decode(bytes, None).text;
    let document = xml::parse(file, &text)?;
    let tree = tree(&document).map_err(named)?;
    let is_inert = !text.contains("<!ENTITY") && document.descendants().all(is_inert);
    Ok((!is_inert).then(|| tree.to_string(&usvg::WriteOptions::default()).into_bytes()))
}

fn format(bytes: &[u8]) -> Result<PictureFormat, Mistake> {
    PictureFormat::of(bytes).ok_or_else(|| Mistake::new("it is not an SVG, PNG or JPEG picture"))
}

fn unreadable(error: impl std::fmt::Display) -> Mistake {
    Mistake::new(format!("the picture cannot be read: {error}"))
}

fn decoder(bytes: &[u8]) -> Result<impl ImageDecoder, Mistake> {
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

fn raster(bytes: &[u8]) -> Result<DynamicImage, Mistake> {
    let mut decoder = decoder(bytes)?;
    let orientation = decoder.orientation().map_err(unreadable)?;
    let mut image = DynamicImage::from_decoder(decoder).map_err(unreadable)?;
    image.apply_orientation(orientation);
    Ok(image)
}

fn tree(document: &Document<'_>) -> Result<usvg::Tree, Mistake> {
    let ids = document
        .descendants()
        .filter_map(|node| Some((node.attribute("id")?, node)));
    let mut expansion = Expansion {
        ids: ids.collect(),
        sizes: HashMap::new(),
    };
    if expansion.size(document.root_element(), 0) > MAX_EXPANDED_BYTES {
        let most = MAX_EXPANDED_BYTES >> 20;
        return Err(Mistake::new(format!(
            "its references expand past the limit of {most} MB"
        )));
    }
    let embedded = |_: &str, data: Arc<Vec<u8>>, _: &usvg::Options<'_>| {
        decoder(&data).ok()?;
        match PictureFormat::of(&data)? {
            PictureFormat::Png => Some(usvg::ImageKind::PNG(data)),
            PictureFormat::Jpeg => Some(usvg::ImageKind::JPEG(data)),
            PictureFormat::Svg => None,
        }
    };
    let image_href_resolver = usvg::ImageHrefResolver {
        resolve_data: Box::new(embedded),
        resolve_string: Box::new(|_, _| None),
    };
    let mut options = usvg::Options {
        image_href_resolver,
        ..usvg::Options::default()
    };
    let fonts = options.fontdb_mut();
    fonts.load_font_source(usvg::fontdb::Source::Binary(Arc::new(
        dejavu::sans::regular(),
    )));
    // Text in a family that is missing falls back to the serif one.
    fonts.set_serif_family("DejaVu Sans");
    usvg::Tree::from_xmltree(document, &options).map_err(unreadable)
}

/// Measures an SVG as if each reference were a copy, which is how it is drawn.
struct Expansion<'a, 'text> {
    ids: HashMap<&'a str, Node<'a, 'text>>,
    sizes: HashMap<NodeId, usize>,
}

impl<'a, 'text> Expansion<'a, 'text> {
    fn size(&mut self, node: Node<'a, 'text>, depth: usize) -> usize {
        if depth > MAX_EXPANDED_DEPTH {
            return usize::MAX;
        } else if let Some(&size) = self.sizes.get(&node.id()) {
            return size;
        }
        // A reference back to this element is not drawn.
        self.sizes.insert(node.id(), 0);
        let values = || node.attributes().map(|attribute| attribute.value());
        let own = ELEMENT_BYTES + values().chain(node.text()).map(str::len).sum::<usize>();
        let names = values().flat_map(|value| value.split('#').skip(1));
        let named = names.filter_map(|rest| self.ids.get(rest.split([')', '"', '\'']).next()?));
        let parts: Vec<_> = named
            .copied()
            .chain(node.children().filter(Node::is_element))
            .collect();
        let size = parts
            .iter()
            .fold(own, |sum, &p| sum.saturating_add(self.size(p, depth + 1)));
        self.sizes.insert(node.id(), size);
        size
    }
}

fn is_inert(node: Node<'_, '_>) -> bool {
    let (name, namespace) = (node.tag_name().name(), node.tag_name().namespace());
    let is_active = node.is_pi()
        || ["script", "foreignObject", "handler", "set", "animate"].contains(&name)
        || namespace.is_some_and(|uri| uri != SVG_NAMESPACE && uri.ends_with("xhtml"));
    let is_local = |style: &str| {
        let style = style.to_ascii_lowercase();
        let mut targets = style.split("url(").skip(1);
        !["@import", "\\", "image-set("]
            .iter()
            .any(|word| style.contains(word))
            && targets.all(|rest| rest.trim_start_matches(['"', '\'', ' ']).starts_with('#'))
    };
    let is_harmless = |attribute: roxmltree::Attribute<'_, '_>| match attribute.name() {
        "href" => ["#", "data:image/png;", "data:image/jpeg;"]
            .iter()
            .any(|start| attribute.value().starts_with(start)),
        // Editors keep file names in attributes of their own.
        _ if attribute.namespace().is_some() => true,
        name => !name.to_ascii_lowercase().starts_with("on") && is_local(attribute.value()),
    };
    let style = || {
        node.children()
            .filter_map(|child| child.text())
            .collect::<String>()
    };
    !is_active && node.attributes().all(is_harmless) && (name != "style" || is_local(&style()))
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
        assert_eq!(
            (drawn.dimensions(), drawn[(50, 25)].0),
            ((100, 50), [255, 0, 0, 255])
        );
        assert_eq!(render(&png(40, 80), 20, 20).unwrap().dimensions(), (10, 20));
        assert_eq!(render(&png(4, 8), 20, 20).unwrap().dimensions(), (4, 8));
        let lettered = svg(r#"<text y="9" font-family="Nonesuch">Ж</text>"#);
        assert!(
            render(&lettered, 40, 40)
                .unwrap()
                .pixels()
                .any(|pixel| pixel.0[3] > 0)
        );
    }

    #[test]
    fn an_svg_keeps_no_script_and_reads_no_file() {
        let folder = tempfile::tempdir().unwrap();
        let other = folder.path().join("other.png");
        std::fs::write(&other, png(20, 10)).unwrap();
        assert_eq!(vet("plain.svg", &svg(RED)), Ok(None));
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
            let cleaned = vet("a.svg", &original).unwrap().unwrap();
            let text = String::from_utf8_lossy(&cleaned);
            assert!(
                !text.contains("marker") && !text.contains("<image"),
                "{text}"
            );
            assert_eq!(vet("a.svg", &cleaned), Ok(None));
        }
    }

    #[test]
    fn oversized_pictures_are_refused_before_they_are_decoded() {
        let doubling = |n| {
            format!(
                r##"<g id="g{n}"><use href="#g{0}"/><use href="#g{0}"/></g>"##,
                n + 1
            )
        };
        let refusal = |bytes: &[u8]| vet("big", bytes).unwrap_err().message;
        assert!(refusal(&svg(&(0..40).map(doubling).collect::<String>())).contains("expand"));
        assert!(refusal(&svg(&"<g>".repeat(100_000))).contains("nest"));

        let mut jpeg = Cursor::new(Vec::new());
        image::RgbImage::new(8, 8)
            .write_to(&mut jpeg, image::ImageFormat::Jpeg)
            .unwrap();
        let mut jpeg = jpeg.into_inner();
        let frame = jpeg
            .windows(2)
            .position(|marker| marker == [0xff, 0xc0])
            .unwrap();
        jpeg[frame + 5..frame + 9].copy_from_slice(&[0x30, 0, 0x30, 0]);
        assert!(refusal(&jpeg).contains("megapixels"), "{}", refusal(&jpeg));
    }
}
