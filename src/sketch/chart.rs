//! A chart of joined points, as a sketch, so that every writer of sketches can show it.

use kurbo::{BezPath, Circle, Line, Point, Rect, Shape};

use super::canvas::Sketch;
use super::mark::{ACCENT, INK, Label, Mark, SEAM_WIDTH, STITCH_WIDTH, Stroke};
use super::output::text_width;
use crate::catalog::Rgb;
use crate::printable;

/// The area inside the axes.
const PLOT: Rect = Rect::new(0.0, 0.0, 150.0, 52.0);
const FONT_SIZE: f64 = 2.6;
const GRID_COLOUR: Rgb = Rgb(0xd8, 0xdc, 0xe0);
/// About so many steps are marked along an axis.
const STEPS_PER_AXIS: f64 = 6.0;

const PLAIN_POINT_RADIUS: f64 = 0.45;
const LABELLED_POINT_RADIUS: f64 = 0.8;
/// How far the path of a circle may stray from the true shape.
const PATH_TOLERANCE: f64 = 0.02;

/// An axis that runs from the multiple `first` of its step to the multiple `last`.
struct Axis {
    step: f64,
    first: i64,
    last: i64,
}

/// A marked value of an axis.
struct Tick {
    /// How far along the axis it lies, from 0 to 1.
    fraction: f64,
    text: String,
}

impl Axis {
    /// An axis that covers all the values, in round steps.
    fn covering(values: impl Iterator<Item = f64> + Clone) -> Axis {
        let least = values.clone().reduce(f64::min).unwrap_or_default();
        let most = values.reduce(f64::max).unwrap_or_default();
        let rough_step = if most > least {
            (most - least) / STEPS_PER_AXIS
        } else {
            1.0
        };

        let step = round_step(rough_step);
        let first = (least / step).floor() as i64;
        let last = ((most / step).ceil() as i64).max(first + 1);
        Axis { step, first, last }
    }

    /// How far along `value` lies, from 0 to 1.
    fn fraction(&self, value: f64) -> f64 {
        (value / self.step - self.first as f64) / (self.last - self.first) as f64
    }

    fn ticks(&self) -> impl Iterator<Item = Tick> {
        let decimals = (-self.step.log10().floor()).max(0.0) as usize;
        (self.first..=self.last).map(move |multiple| {
            let value = multiple as f64 * self.step;
            Tick {
                fraction: self.fraction(value),
                text: format!("{value:.decimals$}"),
            }
        })
    }
}

/// The least step of 1, 2 or 5 times a power of ten that is no less than `rough`.
fn round_step(rough: f64) -> f64 {
    let power = 10_f64.powf(rough.log10().floor());
    let steps = [1.0, 2.0, 5.0].map(|digit| digit * power);
    steps
        .into_iter()
        .find(|&step| step >= rough)
        .unwrap_or(10.0 * power)
}

/// The point of the plot at these fractions of its width and height, from the bottom left.
fn plot_point(across: f64, up: f64) -> Point {
    Point::new(across * PLOT.width(), (1.0 - up) * PLOT.height())
}

/// Which part of a text lies at the point that it is given.
#[derive(Clone, Copy)]
enum TextAnchor {
    Start,
    Middle,
    End,
}

impl Sketch {
    /// `titles` are of what runs across and what runs up. A point's label may be empty.
    pub fn chart(titles: [&str; 2], points: &[([f64; 2], String)]) -> Sketch {
        let across = Axis::covering(points.iter().map(|([x, _], _)| *x));
        let up = Axis::covering(points.iter().map(|([_, y], _)| *y));

        // The side margins must hold the widest figure of the upright axis.
        let side_margin = up
            .ticks()
            .map(|tick| FONT_SIZE * (text_width(&tick.text) + 2.0))
            .fold(0.0, f64::max);
        let mut chart = Sketch::blank(PLOT.inflate(side_margin, 3.6 * FONT_SIZE));
        chart.add_axes(&across, &up, titles);

        let mut plotted = Vec::new();
        for ([x, y], label) in points {
            plotted.push((
                plot_point(across.fraction(*x), up.fraction(*y)),
                label.as_str(),
            ));
        }
        chart.add_joined_points(&plotted);
        chart
    }

    /// Draws the grid, the figures along both axes, and their titles.
    fn add_axes(&mut self, across: &Axis, up: &Axis, [across_title, up_title]: [&str; 2]) {
        for tick in across.ticks() {
            let foot = plot_point(tick.fraction, 0.0);
            self.add_grid_line(foot, plot_point(tick.fraction, 1.0));
            self.add_chart_text(&tick.text, foot + (0.0, FONT_SIZE), TextAnchor::Middle);
        }
        for tick in up.ticks() {
            let left = plot_point(0.0, tick.fraction);
            self.add_grid_line(left, plot_point(1.0, tick.fraction));
            self.add_chart_text(&tick.text, left - (FONT_SIZE / 2.0, 0.0), TextAnchor::End);
        }

        let below_right = plot_point(1.0, 0.0) + (0.0, 2.6 * FONT_SIZE);
        self.add_chart_text(across_title, below_right, TextAnchor::End);
        let above_left = plot_point(0.0, 1.0) - (0.0, 2.0 * FONT_SIZE);
        self.add_chart_text(up_title, above_left, TextAnchor::Start);
    }

    fn add_grid_line(&mut self, from: Point, to: Point) {
        let path = Line::new(from, to).to_path(PATH_TOLERANCE);
        let stroke = Stroke::solid(GRID_COLOUR, STITCH_WIDTH);
        self.marks.push(Mark::line(path, Some(stroke)));
    }

    /// Draws a line through the points, and a dot on each. One with a label stands out.
    fn add_joined_points(&mut self, points: &[(Point, &str)]) {
        let mut line = BezPath::new();
        for (index, &(point, _)) in points.iter().enumerate() {
            if index == 0 {
                line.move_to(point);
            } else {
                line.line_to(point);
            }
        }
        self.marks
            .push(Mark::line(line, Some(Stroke::solid(INK, SEAM_WIDTH))));

        for &(point, label) in points {
            if label.is_empty() {
                self.add_dot(point, PLAIN_POINT_RADIUS, INK);
            } else {
                self.add_dot(point, LABELLED_POINT_RADIUS, ACCENT);
                let above_right = point + (0.6, -0.8 * FONT_SIZE);
                self.add_chart_text(label, above_right, TextAnchor::Start);
            }
        }
    }

    fn add_dot(&mut self, centre: Point, radius: f64, colour: Rgb) {
        let path = Circle::new(centre, radius).to_path(PATH_TOLERANCE);
        self.marks.push(Mark::filled(path, colour, None));
    }

    /// Writes a text that is level with `at`. It is set smaller if it is wider than the plot.
    fn add_chart_text(&mut self, text: &str, at: Point, anchor: TextAnchor) {
        let text = printable::line(text).into_owned();
        let size = FONT_SIZE.min(PLOT.width() / text_width(&text));

        // A label is placed by the middle of its baseline.
        let half_width = size * text_width(&text) / 2.0;
        let to_middle = match anchor {
            TextAnchor::Start => half_width,
            TextAnchor::Middle => 0.0,
            TextAnchor::End => -half_width,
        };
        let to_baseline = 0.35 * size;

        self.labels.push(Label {
            text,
            at: at + (to_middle, to_baseline),
            size,
            colour: INK,
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The figures along an axis, which is first checked to cover the values.
    fn ticks(values: &[f64]) -> String {
        let axis = Axis::covering(values.iter().copied());
        for &value in values {
            assert!((0.0..=1.0).contains(&axis.fraction(value)));
        }
        let texts: Vec<_> = axis.ticks().map(|tick| tick.text).collect();
        texts.join(" ")
    }

    #[test]
    fn an_axis_has_round_steps_that_cover_its_values() {
        assert_eq!(ticks(&[142.5, 211.65]), "140 160 180 200 220");
        assert_eq!(
            ticks(&[-0.11, 0.14]),
            "-0.15 -0.10 -0.05 0.00 0.05 0.10 0.15"
        );
        assert_eq!(ticks(&[3.0]), "3 4");
    }
}
