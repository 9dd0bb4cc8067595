//! Shares a width among a table's columns, for the writers that do their own wrapping.

use crate::report::document::Table;

/// The widths that a column can do with.
#[derive(Clone, Copy, Debug, Default)]
pub struct Need {
    /// Any narrower and a number or an ordinary word would break.
    pub least: f32,
    /// Nothing wraps.
    pub most: f32,
}

impl Need {
    /// The need of a cell in `column` whose words need this, with letters about `letter` wide. A
    /// short text stays on one line, and a long one is not squeezed into a ribbon.
    pub fn at_ease(self, table: &Table, column: usize, letter: f32) -> Need {
        let (short, ribbon) = match table.alike && column >= table.keys {
            true => (13.0, 0.0),
            false => (17.0, (self.most / 2.5).min(27.0 * letter)),
        };
        Need {
            least: self.least.max(self.most.min(short * letter)).max(ribbon),
            ..self
        }
    }

    pub fn covering(self, other: Need) -> Need {
        Need {
            least: self.least.max(other.least),
            most: self.most.max(other.most),
        }
    }
}

/// The need of each column of `table`. Columns that are alike need the same.
pub fn needs(table: &Table, need: impl Fn(usize) -> Need) -> Vec<Need> {
    let mut needs: Vec<_> = (0..table.columns.len()).map(need).collect();
    if table.alike {
        let alike = &mut needs[table.keys..];
        alike.fill(alike.iter().copied().fold(Need::default(), Need::covering));
    }
    needs
}

pub fn fit(needs: &[Need], room: f32) -> bool {
    needs.iter().map(|need| need.least).sum::<f32>() <= room
}

/// Widths that add up to no more than `room`. Columns that must wrap share it by the square roots
/// of their lengths, which makes rows about as low as they can be.
pub fn widths(needs: &[Need], room: f32) -> Vec<f32> {
    let under = |factor: f32| {
        needs
            .iter()
            .map(move |need| need.most.min(factor * need.most.sqrt()).max(need.least))
    };
    let least: f32 = under(0.0).sum();
    if least > room {
        return under(0.0).map(|width| width * room / least).collect();
    }
    let (mut low, mut high) = (0.0, room);
    for _ in 0..24 {
        let middle = (low + high) / 2.0;
        if under(middle).sum::<f32>() <= room {
            low = middle
        } else {
            high = middle
        }
    }
    under(low).collect()
}
