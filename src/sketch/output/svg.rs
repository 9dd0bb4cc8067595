//! A sketch as a self-contained SVG document.

use std::fmt::{self, Display};
use std::hash::{DefaultHasher, Hasher};

use indexmap::IndexMap;
use kurbo::{BezPath, PathEl, Point, Rect, Shape};

use crate::sketch::canvas::Sketch;
use crate::sketch::mark::{Label, Mark, Stroke, Weave};

/// The family of the built-in font in which labels are measured.
const FONT: &str = "DejaVu Sans";

/// The natural size of a sketch, about one seventh of life, at which line weights are the trade's.
const POINTS_PER_CM: f64 = 4.0;

impl Sketch {
    /// An SVG document with no background, which is also fit to stand inside HTML.
    pub fn svg(&self) -> String {
        let mut writer = MarkWriter {
            frame: self.frame,
            definitions: IndexMap::new(),
        };
        let marks = writer.write_marks(&self.marks);
        let definitions: String = writer.definitions.into_values().collect();
        let labels: String = self.labels.iter().map(text_element).collect();

        let x = rounded(self.frame.x0);
        let y = rounded(self.frame.y0);
        let width = rounded(self.frame.width());
        let height = rounded(self.frame.height());
        let width_pt = rounded(width * POINTS_PER_CM);
        let height_pt = rounded(height * POINTS_PER_CM);

        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width_pt}pt" height="{height_pt}pt" viewBox="{x} {y} {width} {height}">
<defs>
{definitions}</defs>
<g fill="none" stroke-linecap="round" stroke-linejoin="round">
{marks}</g>
<g font-family="{FONT}, Verdana, sans-serif" text-anchor="middle">
{labels}</g>
</svg>
"#
        )
    }
}

/// Writes marks, and collects the clips and patterns that they refer to.
struct MarkWriter {
    frame: Rect,
    /// The elements for `<defs>`, by id.
    definitions: IndexMap<String, String>,
}

impl MarkWriter {
    /// Each clip is a group around its mark. Renderers are slow to open such groups, so neighbours
    /// with the same clips share them.
    fn write_marks(&mut self, marks: &[Mark]) -> String {
        let mut svg = String::new();
        let mut open_clips: Vec<String> = Vec::new();

        for mark in marks.iter().filter(|mark| mark.is_drawn()) {
            let clips = self.define_clips(mark);
            let shared = open_clips
                .iter()
                .zip(&clips)
                .take_while(|(a, b)| a == b)
                .count();

            svg.push_str(&"</g>".repeat(open_clips.len() - shared));
            for clip in &clips[shared..] {
                svg.push_str(&format!(r#"<g clip-path="{clip}">"#));
            }
            open_clips = clips;
            self.write_mark(mark, &mut svg);
        }

        svg.push_str(&"</g>".repeat(open_clips.len()));
        svg
    }

    /// A path can have only one fill, so it is written once for its colour and once for each weave.
    /// The topmost copy has the stroke.
    fn write_mark(&mut self, mark: &Mark, svg: &mut String) {
        let mut copies = Vec::new();
        if let Some(fill) = &mark.fill {
            let opacity = opacity_attribute("fill", fill.opacity);
            copies.push(format!(r#" fill="{}"{opacity}"#, fill.colour));
            for weave in &fill.weaves {
                copies.push(format!(r#" fill="{}""#, self.define_weave(weave)));
            }
        }

        let mut topmost = copies.pop().unwrap_or_default();
        if let Some(stroke) = &mark.stroke {
            topmost.push_str(&stroke_attributes(stroke));
        }
        copies.push(topmost);

        let data = PathData(&mark.path).to_string();
        for attributes in &copies {
            svg.extend([r#"<path d=""#, &data, r#"""#, attributes, "/>\n"]);
        }
    }

    /// References to the clips that a mark needs, from the outermost in.
    fn define_clips(&mut self, mark: &Mark) -> Vec<String> {
        let mut references = Vec::new();
        for area in &mark.hidden {
            // By the even-odd rule, this is the whole frame with the area cut out of it.
            let frame = self.frame.to_path(1.0);
            let data = format!("{}{}", PathData(&frame), PathData(area));
            references.push(self.define_clip(data, "evenodd"));
        }
        if let Some(clip) = &mark.clip {
            references.push(self.define_clip(PathData(clip), "nonzero"));
        }
        references
    }

    fn define_clip(&mut self, data: impl Display, rule: &str) -> String {
        let path = format!(r#"<path d="{data}" clip-rule="{rule}"/>"#);
        self.define("clipPath", "", &path)
    }

    fn define_weave(&mut self, weave: &Weave) -> String {
        let width = rounded(weave.size.x);
        let height = rounded(weave.size.y);
        let size = format!(r#" patternUnits="userSpaceOnUse" width="{width}" height="{height}""#);

        let marks = self.write_marks(&weave.marks);
        let tile = format!(r#"<g fill="none" stroke-linecap="round">{marks}</g>"#);
        self.define("pattern", &size, &tile)
    }

    /// Adds an element to the definitions unless it is there, and returns a reference to it.
    ///
    /// The id is a hash of what it defines, so several sketches can stand in one web page.
    fn define(&mut self, element: &str, attributes: &str, content: &str) -> String {
        let mut hasher = DefaultHasher::new();
        hasher.write(attributes.as_bytes());
        hasher.write(content.as_bytes());
        let id = format!("s{:x}", hasher.finish() >> 16);

        let reference = format!("url(#{id})");
        self.definitions.entry(id).or_insert_with_key(|id| {
            format!("<{element} id=\"{id}\"{attributes}>{content}</{element}>\n")
        });
        reference
    }
}

/// Shows a path as the value of a `d` attribute.
struct PathData<'a>(&'a BezPath);

impl Display for PathData<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for element in self.0.iter() {
            match element {
                PathEl::MoveTo(end) => write_command(f, "M", &[end])?,
                PathEl::LineTo(end) => write_command(f, "L", &[end])?,
                PathEl::QuadTo(handle, end) => write_command(f, "Q", &[handle, end])?,
                PathEl::CurveTo(first, second, end) => {
                    write_command(f, "C", &[first, second, end])?
                }
                PathEl::ClosePath => write_command(f, "Z", &[])?,
            }
        }
        Ok(())
    }
}

fn write_command(f: &mut fmt::Formatter<'_>, letter: &str, points: &[Point]) -> fmt::Result {
    f.write_str(letter)?;
    for (index, point) in points.iter().enumerate() {
        let separator = if index == 0 { "" } else { " " };
        write!(f, "{separator}{} {}", rounded(point.x), rounded(point.y))?;
    }
    Ok(())
}

/// To two decimal places, which for a length is a tenth of a millimetre.
fn rounded(number: f64) -> f64 {
    // Adding zero turns a negative zero into a plain one.
    (number * 100.0).round() / 100.0 + 0.0
}

/// The opacity of the `fill` or the `stroke`, after a space. It is left out when it is full.
fn opacity_attribute(paint: &str, opacity: f64) -> String {
    if opacity < 1.0 {
        format!(r#" {paint}-opacity="{}""#, rounded(opacity))
    } else {
        String::new()
    }
}

fn stroke_attributes(stroke: &Stroke) -> String {
    let colour = stroke.colour;
    // Line widths are small enough to need a third decimal place.
    let width = (stroke.width * 1e3).round() / 1e3;
    let dashes = if stroke.dashed {
        r#" stroke-dasharray=".6 .45""#
    } else {
        ""
    };
    let opacity = opacity_attribute("stroke", stroke.opacity);
    format!(r#" stroke="{colour}" stroke-width="{width}"{dashes}{opacity}"#)
}

fn text_element(label: &Label) -> String {
    let x = rounded(label.at.x);
    let y = rounded(label.at.y);
    let size = rounded(label.size);
    let colour = label.colour;
    let text = escaped(&label.text);
    format!("<text x=\"{x}\" y=\"{y}\" font-size=\"{size}\" fill=\"{colour}\">{text}</text>\n")
}

/// Text as XML content. XML cannot hold U+FFFE or U+FFFF at all, so they are replaced.
fn escaped(text: &str) -> String {
    text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
