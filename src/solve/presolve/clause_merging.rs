//! Merges clauses that differ only in one member of a group.
//!
//! If `b1` and `b2` are in one group, `not (a and b1)` and `not (a and b2)` become the one row
//! `a + b1 + b2 <= 1`. It has the same 0-1 solutions, and it cuts off the fractional points that
//! spread over the group. The same works with any set of literals in the place of `a`.

use std::cmp::Reverse;

use super::groups::Groups;
use crate::solve::constraint::{Constraint, Infeasible};
use crate::solve::problem::Lit;
use crate::solve::program::Program;

/// Each pass merges along one more group of a clause.
const MAX_PASSES: usize = 3;
/// Longer clauses are left as they are.
const MAX_CLAUSE_LEN: usize = 40;

/// Forbids that every part has a true literal. The literals of one part share a group.
struct Nogood {
    /// Sorted, as is each part.
    parts: Vec<Vec<Lit>>,
    /// The row that it came from, unless it is the result of a merge.
    row: Option<Constraint>,
}

impl Nogood {
    /// The row that says the same, or `None` if that always holds.
    fn into_row(self) -> Result<Option<Constraint>, Infeasible> {
        if self.row.is_some() {
            return Ok(self.row);
        }
        let sum = self.parts.iter().flatten().map(|&lit| (1, lit));
        Constraint::at_most(sum, self.parts.len() as i128 - 1)
    }
}

/// One part of one nogood, along which that might merge. Sorting brings together the candidates
/// that have the same other parts and the same group, which are called a family.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    other_parts_hash: u64,
    group: u32,
    nogood: usize,
    part: usize,
}

impl Candidate {
    fn is_same_family(&self, other: &Candidate) -> bool {
        self.other_parts_hash == other.other_parts_hash && self.group == other.group
    }

    fn other_parts<'a>(
        &self,
        nogoods: &'a [Nogood],
    ) -> impl Iterator<Item = &'a Vec<Lit>> + use<'a> {
        let parts = &nogoods[self.nogood].parts;
        parts[..self.part].iter().chain(&parts[self.part + 1..])
    }
}

/// Merges clauses along groups, and drops those that a group implies.
pub fn merge_clauses(program: &mut Program) -> Result<(), Infeasible> {
    let groups = Groups::of(program);
    let mut nogoods = take_nogoods(program, &groups);

    for _ in 0..MAX_PASSES {
        let merged = merge_families(&mut nogoods, &groups);
        if merged == 0 {
            break;
        }
    }

    for nogood in nogoods {
        program.rows.extend(nogood.into_row()?);
    }
    Ok(())
}

/// Takes the short clauses out of `program`, and returns those that no group implies.
fn take_nogoods(program: &mut Program, groups: &Groups) -> Vec<Nogood> {
    let mut nogoods = Vec::new();
    for row in std::mem::take(&mut program.rows) {
        let Some(lits) = short_nogood(&row) else {
            program.rows.push(row);
            continue;
        };
        if !has_exclusive_pair(&lits, groups) {
            let parts = lits.iter().map(|&lit| vec![lit]).collect();
            nogoods.push(Nogood {
                parts,
                row: Some(row),
            });
        }
    }
    nogoods
}

fn short_nogood(row: &Constraint) -> Option<Vec<Lit>> {
    if row.terms.len() > MAX_CLAUSE_LEN {
        return None;
    }
    Some(row.as_nogood()?.collect())
}

/// Whether two of `lits` share a group, so that they can never all be true.
fn has_exclusive_pair(lits: &[Lit], groups: &Groups) -> bool {
    lits.iter().enumerate().any(|(index, &lit)| {
        lits[..index]
            .iter()
            .any(|&earlier| groups.share_group(earlier, lit))
    })
}

/// Merges nogoods that differ in one part only, the largest families first. Returns how many new
/// nogoods that made.
fn merge_families(nogoods: &mut Vec<Nogood>, groups: &Groups) -> usize {
    let candidates = sorted_candidates(nogoods, groups);
    let mut families: Vec<&[Candidate]> = candidates
        .chunk_by(Candidate::is_same_family)
        .filter(|family| family.len() > 1)
        .collect();
    families.sort_by_key(|family| Reverse(family.len()));

    let mut is_merged = vec![false; nogoods.len()];
    let mut new_nogoods = Vec::new();
    for family in families {
        // Equal hashes do not prove that the other parts are equal.
        let first = &family[0];
        let members: Vec<&Candidate> = family
            .iter()
            .filter(|member| !is_merged[member.nogood])
            .filter(|member| member.other_parts(nogoods).eq(first.other_parts(nogoods)))
            .collect();
        if members.len() < 2 {
            continue;
        }

        new_nogoods.push(merge(&members, nogoods));
        for member in members {
            is_merged[member.nogood] = true;
        }
    }

    let mut is_merged = is_merged.into_iter();
    nogoods.retain(|_| is_merged.next() == Some(false));
    let count = new_nogoods.len();
    nogoods.append(&mut new_nogoods);
    count
}

/// A candidate for each part that lies in a group, sorted into families.
fn sorted_candidates(nogoods: &[Nogood], groups: &Groups) -> Vec<Candidate> {
    let mut candidates = Vec::new();
    for (index, nogood) in nogoods.iter().enumerate() {
        // Hashes are combined by exclusive or, so that one part can be taken out again.
        let all_parts_hash = nogood
            .parts
            .iter()
            .fold(0, |hash, lits| hash ^ hash_part(lits));
        for (part, lits) in nogood.parts.iter().enumerate() {
            if let Some(group) = groups.group(lits[0]) {
                let other_parts_hash = all_parts_hash ^ hash_part(lits);
                candidates.push(Candidate {
                    other_parts_hash,
                    group,
                    nogood: index,
                    part,
                });
            }
        }
    }
    candidates.sort_unstable();
    candidates
}

/// A hash that is the same in every run, since it decides the order of merging.
fn hash_part(lits: &[Lit]) -> u64 {
    lits.iter().fold(0, |hash, lit| {
        fastrand::Rng::with_seed(hash ^ lit.index() as u64).u64(..)
    })
}

/// The nogood with the parts that `members` share, and the union of those in which they differ.
fn merge(members: &[&Candidate], nogoods: &[Nogood]) -> Nogood {
    let mut union = Vec::new();
    for member in members {
        union.extend_from_slice(&nogoods[member.nogood].parts[member.part]);
    }
    union.sort_unstable();
    union.dedup();

    let shared_parts = members[0].other_parts(nogoods).cloned();
    let mut parts: Vec<Vec<Lit>> = shared_parts.chain([union]).collect();
    parts.sort_unstable();
    Nogood { parts, row: None }
}
