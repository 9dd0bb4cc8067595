//! A chart of joined points, as a sketch, so that every writer of sketches can show it.

use kurbo::{BezPath, Circle, Line, Point, Rect, Shape};

use super::ink::{ACCENT, INK, SEAM, STITCH};
use super::output::text_width;
use super::picture::{Caveats, Fill, Label, Mark, Sketch, Stroke};
use crate::catalog::Rgb;
use crate::printable;

const PLOT: Rect = Rect::new(0.0, 0.0, 150.0, 52.0);
const TYPE: f64 = 2.6;
const GRID: Rgb = Rgb(0xd8, 0xdc, 0xe0);
/// About so many steps are marked along an axis.
const TICKS: f64 = 6.0;

/// An axis that runs from the multiple `first` of its step to the multiple `last`.
struct Axis {
    step: f64,
    first: i64,
    last: i64,
}

impl Axis {
    /// Its step is 1, 2 or 5 times a power of ten.
    fn over(values: impl Iterator<Item = f64> + Clone) -> Axis {
        let least = values.clone().reduce(f64::min).unwrap_or_default();
        let most = values.reduce(f64::max).unwrap_or_default();
        let rough = if most > least {
            (most - least) / TICKS
        } else {
            1.0
        };
        let power = 10_f64.powf(rough.log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|digit| digit * power);
        let step = steps
            .into_iter()
            .find(|&step| step >= rough)
            .unwrap_or(10.0 * power);
        let first = (least / step).floor() as i64;
        Axis {
            step,
            first,
            last: ((most / step).ceil() as i64).max(first + 1),
        }
    }

    /// How far along `value` lies, from 0 to 1.
    fn part(&self, value: f64) -> f64 {
        (value / self.step - self.first as f64) / (self.last - self.first) as f64
    }

    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let places = (-self.step.log10().floor()).max(0.0) as usize;
        let values = (self.first..=self.last).map(|multiple| multiple as f64 * self.step);
        values.map(move |value| (self.part(value), format!("{value:.places$}")))
    }
}

impl Sketch {
    /// `titles` are of what runs across and what runs up. A point's label may be empty.
    pub fn chart(titles: [&str; 2], points: &[([f64; 2], String)]) -> Sketch {
        let [across, up] = [0, 1].map(|axis| Axis::over(points.iter().map(|point| point.0[axis])));
        let place = |x: f64, y: f64| Point::new(x * PLOT.width(), (1.0 - y) * PLOT.height());
        let (mut marks, mut labels) = (Vec::new(), Vec::new());
        let mut line = |path: BezPath, colour, width| {
            marks.push(Mark::line(path, Some(Stroke::solid(colour, width))));
        };
        // `side` is -1 for a text that ends at `at`, 0 for one centred there, and 1 for one that starts.
        let mut write = |text: &str, at: Point, side: f64| {
            let text = printable::line(text).into_owned();
            let size = TYPE.min(PLOT.width() / text_width(&text));
            let at = at + (side * size * text_width(&text) / 2.0, 0.35 * size);
            labels.push(Label {
                text,
                at,
                size,
                colour: INK,
            });
        };
        for (x, text) in across.ticks() {
            line(
                Line::new(place(x, 0.0), place(x, 1.0)).to_path(0.1),
                GRID,
                STITCH,
            );
            write(&text, place(x, 0.0) + (0.0, TYPE), 0.0);
        }
        let mut margin: f64 = 0.0;
        for (y, text) in up.ticks() {
            line(
                Line::new(place(0.0, y), place(1.0, y)).to_path(0.1),
                GRID,
                STITCH,
            );
            write(&text, place(0.0, y) - (TYPE / 2.0, 0.0), -1.0);
            margin = margin.max(TYPE * (text_width(&text) + 2.0));
        }
        write(titles[0], place(1.0, 0.0) + (0.0, 2.6 * TYPE), -1.0);
        write(titles[1], place(0.0, 1.0) - (0.0, 2.0 * TYPE), 1.0);

        let spots = points
            .iter()
            .map(|([x, y], label)| (place(across.part(*x), up.part(*y)), label));
        let mut joined = BezPath::new();
        for (spot, _) in spots.clone() {
            if joined.elements().is_empty() {
                joined.move_to(spot)
            } else {
                joined.line_to(spot)
            }
        }
        line(joined, INK, SEAM);
        for (spot, label) in spots {
            let (colour, radius) = if label.is_empty() {
                (INK, 0.45)
            } else {
                (ACCENT, 0.8)
            };
            let fill = Some(Fill {
                colour,
                opacity: 1.0,
                weaves: Vec::new(),
            });
            marks.push(Mark {
                fill,
                ..Mark::line(Circle::new(spot, radius).to_path(0.02), None)
            });
            if !label.is_empty() {
                write(label, spot + (0.6, -0.8 * TYPE), 1.0);
            }
        }
        let frame = PLOT.inflate(margin, 3.6 * TYPE);
        Sketch {
            marks,
            labels,
            frame,
            caveats: Caveats::default(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_axis_has_round_steps_that_cover_its_values() {
        let ticks = |values: &[f64]| {
            let axis = Axis::over(values.iter().copied());
            assert!(
                values
                    .iter()
                    .all(|&value| (0.0..=1.0).contains(&axis.part(value)))
            );
            axis.ticks()
                .map(|(_, text)| text)
                .collect::<Vec<_>>()
                .join(" ")
        };
        assert_eq!(ticks(&[142.5, 211.65]), "140 160 180 200 220");
        assert_eq!(
            ticks(&[-0.11, 0.14]),
            "-0.15 -0.10 -0.05 0.00 0.05 0.10 0.15"
        );
        assert_eq!(ticks(&[3.0]), "3 4");
    }
}
