//! How much a variable is worth branching on.

/// A smaller rise of the objective may be no more than its perturbation.
const MIN_RISE: f64 = 1e-4;

/// The product rule: scores a variable by how far each of its two values raises the objective. It
/// prefers one that raises the bound on both sides to one that raises it much on one side.
pub fn product_score(first_rise: f64, second_rise: f64) -> f64 {
    first_rise.max(MIN_RISE) * second_rise.max(MIN_RISE)
}
