//! Stacks the marks of the figure and of the garments that are worn together.
//!
//! An outfit is stacked tier by tier, and not garment by garment, so that an arm can lie over a
//! skirt and under a sleeve.

use kurbo::BezPath;

use super::ink::LevelledMark;
use super::mark::Mark;
use crate::catalog::drawing::syntax::Pen;

const LEVELS_PER_TIER: f64 = 100.0;

/// A line reaches beyond the box around its path, though by less than so many centimetres.
const STROKE_ALLOWANCE: f64 = 1.0;

/// A range of levels. Tiers sort from the back to the front.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Tier {
    BehindBody,
    OnBody,
    OnArms,
    OverAll,
}

impl Tier {
    fn of_level(level: f64) -> Tier {
        match (level / LEVELS_PER_TIER).floor() as i32 {
            ..0 => Tier::BehindBody,
            0 => Tier::OnBody,
            1 => Tier::OnArms,
            2.. => Tier::OverAll,
        }
    }
}

/// Where a mark comes in the stack. Positions sort from the back to the front.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct StackPosition {
    tier: Tier,
    within_tier: i32,
}

impl StackPosition {
    /// For a garment that is worn under so many others.
    fn of_garment(tier: Tier, garments_over: i32) -> Self {
        // Behind the body, it is the outermost garment that lies furthest back.
        let within_tier = if tier == Tier::BehindBody {
            garments_over
        } else {
            -garments_over
        };
        Self { tier, within_tier }
    }

    /// The figure lies under the garments in each tier but the last, where it lies over them.
    fn of_figure(tier: Tier) -> Self {
        let within_tier = if tier == Tier::OverAll {
            i32::MAX
        } else {
            i32::MIN
        };
        Self { tier, within_tier }
    }
}

/// The area of a `hide` layer, in which the garments underneath do not show in that tier.
struct HiddenArea {
    tier: Tier,
    path: BezPath,
}

/// All the marks from the back to the front. The garments are given from the skin outwards.
pub(super) fn stack(figure: Vec<LevelledMark>, garments: Vec<Vec<LevelledMark>>) -> Vec<Mark> {
    let mut stacked = Vec::new();
    let mut hidden_areas = Vec::new();

    // Going inwards, each garment meets the hidden areas of all those over it.
    for (garments_over, marks) in (0..).zip(garments.into_iter().rev()) {
        let areas_from_over = hidden_areas.len();
        for LevelledMark { level, mut mark } in marks {
            let tier = Tier::of_level(level);
            if mark.pen == Some(Pen::Hide) {
                hidden_areas.push(HiddenArea {
                    tier,
                    path: mark.path,
                });
            } else {
                mark.hidden = areas_hiding(&mark, tier, &hidden_areas[..areas_from_over]);
                stacked.push((StackPosition::of_garment(tier, garments_over), mark));
            }
        }
    }

    for LevelledMark { level, mark } in figure {
        stacked.push((StackPosition::of_figure(Tier::of_level(level)), mark));
    }

    // The sort is stable, so the marks of one garment keep their order within a tier.
    stacked.sort_by_key(|(position, _)| *position);
    stacked.into_iter().map(|(_, mark)| mark).collect()
}

/// Those of `areas` that may hide some of a mark in `tier`.
fn areas_hiding(mark: &Mark, tier: Tier, areas: &[HiddenArea]) -> Vec<BezPath> {
    let bounds = mark.bounds().inflate(STROKE_ALLOWANCE, STROKE_ALLOWANCE);
    areas
        .iter()
        .filter(|area| area.tier == tier && area.path.control_box().overlaps(bounds))
        .map(|area| area.path.clone())
        .collect()
}
