//! A sketch as a self-contained SVG document.

use std::fmt::Write;
use std::hash::{DefaultHasher, Hasher};

use indexmap::IndexMap;
use kurbo::{BezPath, PathEl, Point, Rect, Shape};

use super::pixels::FONT;
use crate::sketch::Sketch;
use crate::sketch::picture::{Label, Mark, Stroke, Weave};

/// The natural size of a sketch, about one seventh of life, at which line weights are the trade's.
const POINTS_PER_CM: f64 = 4.0;

fn rounded(number: f64) -> f64 {
    // Adding zero turns a negative zero into a plain one.
    (number * 100.0).round() / 100.0 + 0.0
}

fn path_data(path: &BezPath) -> String {
    let mut data = String::new();
    for element in path.iter() {
        let (command, points): (char, &[Point]) = match element {
            PathEl::MoveTo(a) => ('M', &[a]),
            PathEl::LineTo(a) => ('L', &[a]),
            PathEl::QuadTo(a, b) => ('Q', &[a, b]),
            PathEl::CurveTo(a, b, c) => ('C', &[a, b, c]),
            PathEl::ClosePath => ('Z', &[]),
        };
        data.push(command);
        for (index, point) in points.iter().enumerate() {
            let space = if index == 0 { "" } else { " " };
            let _ = write!(data, "{space}{} {}", rounded(point.x), rounded(point.y));
        }
    }
    data
}

fn opacity(attribute: &str, opacity: f64) -> String {
    if opacity < 1.0 {
        format!(r#" {attribute}-opacity="{}""#, rounded(opacity))
    } else {
        String::new()
    }
}

fn stroking(stroke: &Stroke) -> String {
    let dashes = if stroke.dashed {
        r#" stroke-dasharray=".6 .45""#
    } else {
        ""
    };
    let (width, faint) = (
        (stroke.width * 1e3).round() / 1e3,
        opacity("stroke", stroke.opacity),
    );
    format!(
        r#" stroke="{}" stroke-width="{width}"{dashes}{faint}"#,
        stroke.colour
    )
}

fn text(
    Label {
        text,
        at,
        size,
        colour,
    }: &Label,
) -> String {
    let allowed = text.replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    let escaped = allowed
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;");
    let (x, y, size) = (rounded(at.x), rounded(at.y), rounded(*size));
    format!("<text x=\"{x}\" y=\"{y}\" font-size=\"{size}\" fill=\"{colour}\">{escaped}</text>\n")
}

/// Collects the clips and patterns that marks refer to.
struct Writer {
    frame: Rect,
    definitions: IndexMap<String, String>,
}

impl Writer {
    /// An id comes from what it defines, so several sketches can stand in one web page.
    fn define(&mut self, element: &str, attributes: &str, content: &str) -> String {
        let mut hasher = DefaultHasher::new();
        [attributes, content]
            .iter()
            .for_each(|part| hasher.write(part.as_bytes()));
        let id = format!("s{:x}", hasher.finish() >> 16);
        let reference = format!("url(#{id})");
        self.definitions.entry(id).or_insert_with_key(|id| {
            format!("<{element} id=\"{id}\"{attributes}>{content}</{element}>\n")
        });
        reference
    }

    fn clips(&mut self, mark: &Mark) -> Vec<String> {
        let around = || path_data(&self.frame.to_path(1.0));
        let outside = mark
            .hidden
            .iter()
            .map(|area| (around() + &path_data(area), "evenodd"));
        let inside = mark.clip.iter().map(|clip| (path_data(clip), "nonzero"));
        let all: Vec<_> = outside.chain(inside).collect();
        let shape = |(data, rule)| format!(r#"<path d="{data}" clip-rule="{rule}"/>"#);
        all.into_iter()
            .map(|clip| self.define("clipPath", "", &shape(clip)))
            .collect()
    }

    fn weave(&mut self, weave: &Weave) -> String {
        let (width, height) = (rounded(weave.size.x), rounded(weave.size.y));
        let size = format!(r#" patternUnits="userSpaceOnUse" width="{width}" height="{height}""#);
        let tile = self.marks(&weave.marks);
        self.define(
            "pattern",
            &size,
            &format!(r#"<g fill="none" stroke-linecap="round">{tile}</g>"#),
        )
    }

    fn mark(&mut self, mark: &Mark, out: &mut String) {
        let mut coats = Vec::new();
        if let Some(fill) = &mark.fill {
            coats.push(format!(
                r#" fill="{}"{}"#,
                fill.colour,
                opacity("fill", fill.opacity)
            ));
            coats.extend(
                fill.weaves
                    .iter()
                    .map(|weave| format!(r#" fill="{}""#, self.weave(weave))),
            );
        }
        let last = coats.pop().unwrap_or_default()
            + &mark.stroke.as_ref().map(stroking).unwrap_or_default();
        let data = path_data(&mark.path);
        for coat in coats.iter().chain([&last]) {
            let _ = writeln!(out, r#"<path d="{data}"{coat}/>"#);
        }
    }

    /// Neighbours with the same clips share their groups, which renderers are slow to open.
    fn marks(&mut self, marks: &[Mark]) -> String {
        let mut out = String::new();
        let mut open: Vec<String> = Vec::new();
        for mark in marks.iter().filter(|mark| mark.is_drawn()) {
            let clips = self.clips(mark);
            let shared = open.iter().zip(&clips).take_while(|(a, b)| a == b).count();
            out.push_str(&"</g>".repeat(open.len() - shared));
            out.extend(
                clips[shared..]
                    .iter()
                    .map(|clip| format!(r#"<g clip-path="{clip}">"#)),
            );
            open = clips;
            self.mark(mark, &mut out);
        }
        out + &"</g>".repeat(open.len())
    }
}

impl Sketch {
    /// An SVG document with no background, which is also fit to stand inside HTML.
    pub fn svg(&self) -> String {
        let mut writer = Writer {
            frame: self.frame,
            definitions: IndexMap::new(),
        };
        let marks = writer.marks(&self.marks);
        let definitions: String = writer.definitions.into_values().collect();
        let labels: String = self.labels.iter().map(text).collect();
        let frame = self.frame;
        let [x, y, width, height] =
            [frame.x0, frame.y0, frame.width(), frame.height()].map(rounded);
        let [wide, high] = [width, height].map(|cm| rounded(cm * POINTS_PER_CM));
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{wide}pt" height="{high}pt" viewBox="{x} {y} {width} {height}">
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
