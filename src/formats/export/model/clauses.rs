//! Turns a model's rows into clauses, for WCNF.
//!
//! Each bound of a linear row is rewritten as "a sum of positive weights is at most a cap", which
//! [`Cnf::at_most`] encodes. Where another row lets at most one of some variables be 1, they count
//! as a single addend. That makes the sum shorter and its encoding smaller.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::cnf::{Addend, Cnf, Term};
use super::constraint::{Constraint, Relation};
use super::named::NamedModel;
use crate::solve::{Row, Var};

/// Clauses that can be satisfied exactly where the model's rows are.
pub fn encode(model: &NamedModel) -> Cnf {
    let mut cnf = Cnf::new(model.vars.len());

    let mut constraints = Vec::new();
    for named in &model.rows {
        match &named.row {
            Row::Clause(lits) if lits.is_empty() => cnf.add_contradiction(),
            Row::Clause(lits) => cnf.clauses.push(lits.clone()),
            Row::Linear { .. } => constraints.extend(Constraint::of(named)),
        }
    }

    let groups = ExclusiveGroups::among(&constraints);
    for constraint in &constraints {
        if constraint.relation != Relation::AtLeast {
            encode_cap(&mut cnf, constraint, 1, &groups);
        }
        // A lower bound on a sum is a cap on its negative.
        if constraint.relation != Relation::AtMost {
            encode_cap(&mut cnf, constraint, -1, &groups);
        }
    }
    cnf
}

/// Encodes that `sign` times the constraint's sum is at most `sign` times its bound.
fn encode_cap(cnf: &mut Cnf, constraint: &Constraint<'_>, sign: i128, groups: &ExclusiveGroups) {
    // A plain count gains nothing from the groups. The rows that define the groups are counts, so
    // this also keeps their encoding from assuming what it has to enforce.
    let is_count = constraint.terms.iter().all(|(weight, _)| weight.abs() == 1);

    let mut cap = sign * constraint.bound;
    let mut addends = Vec::new();
    let mut weights_by_group = IndexMap::<usize, HashMap<Var, i128>>::new();
    for &(weight, var) in &constraint.terms {
        let weight = sign * weight;
        if !is_count && let Some(&group) = groups.index_of.get(&var) {
            weights_by_group
                .entry(group)
                .or_default()
                .insert(var, weight);
        } else {
            // A negative weight on `x` is a positive one on `not x`, and a constant.
            cap -= weight.min(0);
            addends.push(vec![Term {
                weight: weight.abs(),
                lit: var.is(weight > 0),
            }]);
        }
    }

    for (group, weights) in weights_by_group {
        let (addend, constant) = groups.groups[group].addend(&weights, cnf);
        addends.push(addend);
        cap -= constant;
    }
    cnf.at_most(addends, cap);
}

/// Variables of which at most one is 1.
struct ExclusiveGroup {
    members: Vec<Var>,
    /// Whether exactly one is 1.
    is_required: bool,
}

impl ExclusiveGroup {
    /// What the group adds to a sum that gives its members `weights`: an addend, and a constant.
    /// The constant is the least that the group can add, which leaves the other weights positive.
    fn addend(&self, weights: &HashMap<Var, i128>, cnf: &mut Cnf) -> (Addend, i128) {
        let mut terms: Addend = self
            .members
            .iter()
            .map(|var| Term {
                weight: weights.get(var).copied().unwrap_or(0),
                lit: var.lit(),
            })
            .collect();

        // An optional group can also add 0, by having no member set. If that is not the least, it
        // needs a term of its own, with a literal that must hold when no member does.
        let mut least = terms.iter().map(|term| term.weight).min().unwrap_or(0);
        if !self.is_required {
            least = least.min(0);
            if least < 0 {
                let none = cnf.new_lit();
                terms.push(Term {
                    weight: 0,
                    lit: none,
                });
                cnf.clauses
                    .push(terms.iter().map(|term| term.lit).collect());
            }
        }

        for term in &mut terms {
            term.weight -= least;
        }
        terms.retain(|term| term.weight > 0);
        (terms, least)
    }
}

/// Groups that have no variable in common.
#[derive(Default)]
struct ExclusiveGroups {
    groups: Vec<ExclusiveGroup>,
    /// The group of each variable that is in one.
    index_of: HashMap<Var, usize>,
}

impl ExclusiveGroups {
    /// Takes each at-most-one constraint as a group, unless it overlaps an earlier one.
    fn among(constraints: &[Constraint<'_>]) -> ExclusiveGroups {
        let mut found = ExclusiveGroups::default();
        for constraint in constraints.iter().filter(|&row| is_at_most_one(row)) {
            let members: Vec<Var> = constraint.terms.iter().map(|&(_, var)| var).collect();
            if members.iter().any(|var| found.index_of.contains_key(var)) {
                continue;
            }

            let index = found.groups.len();
            found
                .index_of
                .extend(members.iter().map(|&var| (var, index)));
            found.groups.push(ExclusiveGroup {
                members,
                is_required: constraint.relation == Relation::Equal,
            });
        }
        found
    }
}

fn is_at_most_one(constraint: &Constraint<'_>) -> bool {
    let is_capped_at_one = constraint.relation != Relation::AtLeast && constraint.bound == 1;
    is_capped_at_one && constraint.terms.iter().all(|&(weight, _)| weight == 1)
}
