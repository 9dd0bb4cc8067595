//! Sets of literals of which at most one holds, and what they do for clauses.
//!
//! Clauses that forbid `R and b` for several `b` of one group say together that `R` cannot hold
//! with any of them: one row in which those `b` are summed. It has the same 0-1 solutions, and cuts
//! off fractional points that spread over the group.

use std::cmp::Reverse;
use std::collections::HashMap;

use crate::solve::problem::{Lit, Var};
use crate::solve::program::{Constraint, Infeasible, Program};

/// Each pass merges along one more group of a clause.
const PASSES: usize = 3;
const LONGEST_CLAUSE: usize = 40;

/// For each literal, the largest row that makes it one of several exclusive ones.
pub struct Groups(Vec<Option<u32>>);

impl Groups {
    pub fn of(program: &Program) -> Groups {
        let mut best: Vec<Option<(usize, u32)>> = vec![None; 2 * program.vars()];
        let units = program
            .rows
            .iter()
            .filter(|row| row.largest == 1 && row.terms.len() > 2);
        let groups = units
            .flat_map(Constraint::knapsacks)
            .filter(|knapsack| knapsack.capacity == 1);
        for (group, id) in groups.zip(0..) {
            for (_, lit) in &group.items {
                best[lit.index()] = best[lit.index()].max(Some((group.items.len(), id)));
            }
        }
        Groups(
            best.into_iter()
                .map(|found| found.map(|(_, id)| id))
                .collect(),
        )
    }

    fn group(&self, lit: Lit) -> Option<u32> {
        self.0[lit.index()]
    }

    /// Whether at most one of `lits` can hold.
    pub fn are_exclusive(&self, lits: &[Lit]) -> bool {
        lits.windows(2)
            .all(|pair| self.group(pair[0]).is_some() && self.group(pair[0]) == self.group(pair[1]))
    }
}

/// Forbids that a literal of every part holds. The literals of one part share a group.
struct Nogood {
    /// Sorted, as is each part.
    parts: Vec<Vec<Lit>>,
    /// The row that it came from, as long as that still says the same.
    row: Option<Constraint>,
}

/// Merges clauses along groups, and drops those that a group implies.
pub fn merge_clauses(program: &mut Program) -> Result<(), Infeasible> {
    let groups = Groups::of(program);
    let mut nogoods = Vec::new();
    for row in std::mem::take(&mut program.rows) {
        let lits: Option<Vec<Lit>> = row
            .as_nogood()
            .filter(|_| row.terms.len() <= LONGEST_CLAUSE)
            .map(Iterator::collect);
        let Some(lits) = lits else {
            program.rows.push(row);
            continue;
        };
        let clash = |at: usize| {
            lits[..at]
                .iter()
                .any(|&other| groups.are_exclusive(&[other, lits[at]]))
        };
        if !(1..lits.len()).any(clash) {
            nogoods.push(Nogood {
                parts: lits.iter().map(|&lit| vec![lit]).collect(),
                row: Some(row),
            });
        }
    }
    for _ in 0..PASSES {
        if !merge_once(&mut nogoods, &groups) {
            break;
        }
    }
    for Nogood { parts, row } in nogoods {
        program.rows.extend(match row {
            Some(row) => Some(row),
            None => Constraint::at_most(
                parts.iter().flatten().map(|&lit| (1, lit)),
                parts.len() as i128 - 1,
            )?,
        });
    }
    Ok(())
}

fn fingerprint(part: &[Lit]) -> u64 {
    part.iter().fold(0, |hash, lit| {
        fastrand::Rng::with_seed(hash ^ lit.index() as u64).u64(..)
    })
}

/// Merges nogoods that differ in one part only, the largest families first.
fn merge_once(nogoods: &mut Vec<Nogood>, groups: &Groups) -> bool {
    let mut keyed = Vec::new();
    for (index, nogood) in nogoods.iter().enumerate() {
        let whole = nogood
            .parts
            .iter()
            .fold(0, |hash, part| hash ^ fingerprint(part));
        for (place, part) in nogood.parts.iter().enumerate() {
            keyed.extend(
                groups
                    .group(part[0])
                    .map(|group| ((whole ^ fingerprint(part), group), index, place)),
            );
        }
    }
    keyed.sort_unstable();
    let mut families: Vec<_> = keyed
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|family| family.len() > 1)
        .collect();
    families.sort_by_key(|family| Reverse(family.len()));
    let (mut used, mut merged) = (vec![false; nogoods.len()], Vec::new());
    for family in families {
        let rest = |&(_, index, place): &(_, usize, usize)| {
            let parts = &nogoods[index].parts;
            parts[..place].iter().chain(&parts[place + 1..])
        };
        let members: Vec<_> = family
            .iter()
            .filter(|member| !used[member.1] && rest(member).eq(rest(&family[0])))
            .collect();
        if members.len() < 2 {
            continue;
        }
        let mut joined: Vec<Lit> = members
            .iter()
            .flat_map(|member| &nogoods[member.1].parts[member.2])
            .copied()
            .collect();
        joined.sort_unstable();
        joined.dedup();
        let mut parts: Vec<Vec<Lit>> = rest(&family[0]).cloned().chain([joined]).collect();
        parts.sort_unstable();
        merged.push(Nogood { parts, row: None });
        members.iter().for_each(|member| used[member.1] = true);
    }
    let mut used = used.into_iter();
    nogoods.retain(|_| used.next() == Some(false));
    let any = !merged.is_empty();
    nogoods.append(&mut merged);
    any
}

/// Joins rows with the same terms into one.
pub fn join_parallel_rows(program: &mut Program) -> Result<(), Infeasible> {
    let mut first_with: HashMap<u64, usize> = HashMap::with_capacity(program.rows.len());
    for row in std::mem::take(&mut program.rows) {
        let sign = row.terms[0].1.signum();
        let signed = || row.terms.iter().map(|&(var, a)| (var, a * sign));
        let mix = |hash: u64, (var, a): (Var, i64)| {
            (hash.rotate_left(23) ^ u64::from(var.0) ^ (a as u64) << 32)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        };
        let first = *first_with
            .entry(signed().fold(1, mix))
            .or_insert(program.rows.len());
        let parallel = |other: &&mut Constraint| {
            let sign = other.terms[0].1.signum();
            other
                .terms
                .iter()
                .map(|&(var, a)| (var, a * sign))
                .eq(signed())
        };
        let Some(other) = program.rows.get_mut(first).filter(parallel) else {
            program.rows.push(row);
            continue;
        };
        let (least, most) = if other.terms[0].1.signum() == sign {
            (row.least, row.most)
        } else {
            (-row.most, -row.least)
        };
        (other.least, other.most) = (other.least.max(least), other.most.min(most));
        if other.least > other.most {
            return Err(Infeasible);
        }
    }
    Ok(())
}
