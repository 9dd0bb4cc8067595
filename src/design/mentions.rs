//! Which components the formula of a rule mentions.

use std::collections::BTreeSet;

use crate::model::Expr;

/// The components that `formula` mentions.
pub(super) fn mentioned_components(formula: &Expr) -> BTreeSet<usize> {
    let mut components = BTreeSet::new();
    visit_components(formula, &mut |component| {
        components.insert(component);
    });
    components
}

/// Calls `visit` once for each mention of a component in `formula`.
pub(super) fn visit_components(formula: &Expr, visit: &mut dyn FnMut(usize)) {
    match formula {
        Expr::Has(component) => visit(*component),
        Expr::Not(inner) => visit_components(inner, visit),
        Expr::Iff(left, right) => {
            visit_components(left, visit);
            visit_components(right, visit);
        }
        Expr::And(items) | Expr::Or(items) | Expr::Count { items, .. } => {
            for item in items {
                visit_components(item, visit);
            }
        }
    }
}
