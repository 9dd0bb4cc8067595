//! Cut selection: prefers the cuts that lie furthest from the point, and that differ in direction.

use crate::solve::constraint::Constraint;

/// A cut that is nearer to the point is not worth a row.
const MIN_EFFICACY: f64 = 0.01;
/// A cut is left out if its angle with a better one has this cosine or more.
const MAX_COSINE: f64 = 0.8;

/// The Euclidean distance by which `cut` separates `point`.
pub fn efficacy(cut: &Constraint, point: &[f64]) -> f64 {
    cut.violation(point) / norm(cut)
}

fn norm(cut: &Constraint) -> f64 {
    let squares = cut
        .terms
        .iter()
        .map(|&(_, coefficient)| coefficient as f64 * coefficient as f64);
    squares.sum::<f64>().sqrt()
}

/// Chooses up to `max_cuts` by efficacy, leaving out those nearly parallel to a chosen one.
pub fn select(cuts: Vec<Constraint>, point: &[f64], max_cuts: usize) -> Vec<Constraint> {
    let mut ranked: Vec<(f64, Constraint)> = cuts
        .into_iter()
        .map(|cut| (efficacy(&cut, point), cut))
        .collect();
    ranked.sort_by(|(a, _), (b, _)| b.total_cmp(a));
    let effective = ranked
        .into_iter()
        .take_while(|&(efficacy, _)| efficacy > MIN_EFFICACY);

    // For each variable, the chosen cuts that have it, with its component in their unit normals.
    let mut normals: Vec<Vec<(usize, f64)>> = vec![Vec::new(); point.len()];
    let mut chosen = Vec::new();
    for (_, cut) in effective {
        let scale = 1.0 / norm(&cut);
        let mut cosines = vec![0.0; chosen.len()];
        for &(var, coefficient) in &cut.terms {
            for &(other, component) in &normals[var.index()] {
                cosines[other] += component * coefficient as f64 * scale;
            }
        }

        let has_new_direction = cosines.iter().all(|cosine| cosine.abs() < MAX_COSINE);
        if has_new_direction {
            for &(var, coefficient) in &cut.terms {
                normals[var.index()].push((chosen.len(), coefficient as f64 * scale));
            }
            chosen.push(cut);
        }
        if chosen.len() == max_cuts {
            break;
        }
    }
    chosen
}
