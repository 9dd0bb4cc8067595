//! Propagates linear rows as they stand, and turns one into a clause only when a conflict needs
//! it. The literature calls this lazy clause generation.
//!
//! A row is a cap on a sum of *choices*. A choice is a list of literals of which exactly one holds:
//! the members of a group, or just a literal and its negation. Counting a group as one choice is
//! what lets a limit bind before the group's component is chosen.
//!
//! The members of a choice are sorted cheapest first. Its *head* is the first member that is not
//! false, which is the least that the choice can still add. The row's *slack* is its cap less the
//! amounts of all heads. Two things can follow from it:
//!
//! - a negative slack is a conflict;
//! - a member that is dearer than its head by more than the slack must be false.
//!
//! Either one follows from the false members before the heads, so those are its explanation.

use std::cmp::Reverse;
use std::ops::Range;

use super::clauses::{Clauses, Conflict};
use crate::solve::problem::{Lit, Var};

/// How many choices or members can be looked at in one step of work.
const VISITS_PER_STEP: u64 = 8;

/// A literal of a choice, with what it adds to the sum when it holds.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Member {
    pub amount: i128,
    pub lit: Lit,
}

/// Members of which exactly one holds.
pub(super) type Choice = Vec<Member>;

/// The choice that adds `if_true` when `lit` holds, and `if_false` when it does not.
pub(super) fn two_way_choice(lit: Lit, if_false: i128, if_true: i128) -> Choice {
    vec![
        Member {
            amount: if_false,
            lit: !lit,
        },
        Member {
            amount: if_true,
            lit,
        },
    ]
}

/// The state of one row.
struct RowState {
    /// Its part of [`Sums::choices`], in falling order of spread.
    choices: Range<usize>,
    /// The slack while no member is false.
    initial_slack: i128,
    slack: i128,
    /// The greatest spread of its choices. Nothing follows while the slack is at least as large.
    widest_spread: i128,
    is_queued: bool,
}

/// The state of one choice. `first`, `head` and `last` are indices into [`Sums::members`].
struct ChoiceState {
    row: u32,
    first: u32,
    /// The first member that is not known to be false.
    head: u32,
    last: u32,
}

/// Where a member is: indices into [`Sums::choices`] and [`Sums::members`].
#[derive(Clone, Copy, Default)]
struct Occurrence {
    choice: u32,
    member: u32,
}

/// What is needed to move a head back on a backjump.
struct HeadMove {
    /// The position on the trail of the literal that caused the move.
    position: u32,
    choice: u32,
    old_head: u32,
}

/// All linear rows, and how far the trail has taken each.
#[derive(Default)]
pub(super) struct Sums {
    rows: Vec<RowState>,
    /// The choices of all rows, row by row.
    choices: Vec<ChoiceState>,
    /// The members of all choices. Their amounts count from the cheapest member of the choice.
    members: Vec<Member>,
    /// For each literal, where it is a member that can be a head and then move on.
    occurrences: Vec<Vec<Occurrence>>,
    /// For each variable that has a value, its position on the trail.
    positions: Vec<u32>,
    /// For each variable that a row has set, the member that was too dear.
    excluded_members: Vec<Occurrence>,
    head_moves: Vec<HeadMove>,
    /// The rows from which something may follow.
    queue: Vec<u32>,
    /// How much of the trail the heads take into account.
    trail_read: usize,
    /// The steps taken so far.
    pub work: u64,
}

impl Sums {
    /// Makes room for `vars` variables.
    pub fn grow(&mut self, vars: usize) {
        self.occurrences.resize_with(2 * vars, Vec::new);
        self.positions.resize(vars, 0);
        self.excluded_members.resize(vars, Occurrence::default());
    }

    /// Adds the row `choices <= cap` at the root. No member may have a value yet.
    pub fn add(&mut self, mut choices: Vec<Choice>, cap: i128) {
        // Every choice adds at least its cheapest amount, so take that out of the cap at once.
        let mut slack = cap;
        for choice in &mut choices {
            choice.sort_unstable();
            let cheapest = choice.first().map_or(0, |member| member.amount);
            for member in choice {
                member.amount -= cheapest;
            }
            slack -= cheapest;
        }

        // With the widest choices first, propagation can stop at the first that is too narrow.
        choices.retain(|choice| spread(choice) > 0);
        choices.sort_by_key(|choice| Reverse(spread(choice)));

        let row = self.rows.len() as u32;
        let first_choice = self.choices.len();
        for choice in &choices {
            self.add_choice(row, choice);
        }
        self.rows.push(RowState {
            choices: first_choice..self.choices.len(),
            initial_slack: slack,
            slack,
            widest_spread: choices.first().map_or(0, |choice| spread(choice)),
            is_queued: true,
        });
        self.queue.push(row);
    }

    fn add_choice(&mut self, row: u32, members: &[Member]) {
        let choice = self.choices.len() as u32;
        let first = self.members.len() as u32;
        let last = first + members.len() as u32 - 1;

        // A head never moves past the last member, so that one is not watched.
        for (member, &Member { lit, .. }) in (first..last).zip(members) {
            self.occurrences[lit.index()].push(Occurrence { choice, member });
        }
        self.members.extend(members);
        self.choices.push(ChoiceState {
            row,
            first,
            head: first,
            last,
        });
    }

    /// Reads the new part of the trail, and works through the queue until a row sets something.
    /// On a conflict, `false_clause` is replaced by a clause that explains it.
    pub fn propagate(
        &mut self,
        clauses: &mut Clauses,
        false_clause: &mut Vec<Lit>,
    ) -> Result<(), Conflict> {
        self.read_trail(clauses);
        while let Some(index) = self.queue.pop() {
            let row = &mut self.rows[index as usize];
            row.is_queued = false;
            if row.slack < 0 {
                false_clause.clear();
                self.explain_excess(clauses, index, None, u32::MAX, false_clause);
                return Err(Conflict);
            }

            // Clauses are cheaper to propagate, so they get any new literal before the next row.
            self.exclude_dear_members(clauses, index);
            if self.trail_read < clauses.trail_len() {
                break;
            }
        }
        Ok(())
    }

    /// Whether nothing more follows from the rows.
    pub fn is_at_fixpoint(&self, clauses: &Clauses) -> bool {
        self.queue.is_empty() && self.trail_read == clauses.trail_len()
    }

    /// Moves the heads past the members that have become false, and queues the rows whose slack
    /// has become small enough to matter.
    pub fn read_trail(&mut self, clauses: &Clauses) {
        let end = clauses.trail_len();
        self.work += (end - self.trail_read) as u64;

        for position in self.trail_read..end {
            let lit = clauses.trail(position);
            self.positions[lit.var().index()] = position as u32;
            let falsified = &self.occurrences[(!lit).index()];
            self.work += falsified.len() as u64 / 2;

            for occurrence in falsified {
                let choice = &mut self.choices[occurrence.choice as usize];
                let old_head = choice.head;
                if old_head != occurrence.member {
                    continue;
                }

                while choice.head < choice.last
                    && clauses.is_false(self.members[choice.head as usize].lit)
                {
                    choice.head += 1;
                }
                self.head_moves.push(HeadMove {
                    position: position as u32,
                    choice: occurrence.choice,
                    old_head,
                });

                let row = &mut self.rows[choice.row as usize];
                row.slack -= rise(&self.members, old_head, choice.head);
                if row.slack < row.widest_spread && !row.is_queued {
                    row.is_queued = true;
                    self.queue.push(choice.row);
                }
            }
        }
        self.trail_read = end;
    }

    /// Makes false each member of `row` that would use up more than the slack.
    fn exclude_dear_members(&mut self, clauses: &mut Clauses, row: u32) {
        let row = &self.rows[row as usize];
        let mut visited = 0;

        for index in row.choices.clone() {
            let choice = &self.choices[index];
            let spread = self.members[choice.last as usize].amount;
            if spread <= row.slack {
                break;
            }
            visited += 1;

            let most = self.members[choice.head as usize].amount + row.slack;
            for member in (choice.head + 1..=choice.last).rev() {
                let Member { amount, lit } = self.members[member as usize];
                if amount <= most {
                    break;
                }
                visited += 1;
                if clauses.value(lit).is_none() {
                    self.excluded_members[lit.var().index()] = Occurrence {
                        choice: index as u32,
                        member,
                    };
                    clauses.imply(!lit);
                }
            }
        }
        self.work += visited / VISITS_PER_STEP;
    }

    /// Forgets the trail from `position` on, which must be the start of a level.
    pub fn undo(&mut self, position: usize) {
        while let Some(undone) = self
            .head_moves
            .pop_if(|last| last.position as usize >= position)
        {
            let choice = &mut self.choices[undone.choice as usize];
            self.rows[choice.row as usize].slack +=
                rise(&self.members, undone.old_head, choice.head);
            choice.head = undone.old_head;
        }

        for row in self.queue.drain(..) {
            self.rows[row as usize].is_queued = false;
        }
        self.trail_read = self.trail_read.min(position);
    }

    /// Appends to `antecedents` the false literals that made a row set `var`.
    pub fn explain(&mut self, clauses: &Clauses, var: Var, antecedents: &mut Vec<Lit>) {
        let excluded = self.excluded_members[var.index()];
        let row = self.choices[excluded.choice as usize].row;
        let position = self.positions[var.index()];
        self.explain_excess(clauses, row, Some(excluded), position, antecedents);
    }

    /// Appends to `lits` members that were false before the trail position `before`, and that take
    /// `row` over its cap. If there is a `supposed` member, they do so once that member holds.
    fn explain_excess(
        &mut self,
        clauses: &Clauses,
        row: u32,
        supposed: Option<Occurrence>,
        before: u32,
        lits: &mut Vec<Lit>,
    ) {
        let row = &self.rows[row as usize];
        let mut excess = -row.initial_slack;
        if let Some(supposed) = supposed {
            excess += self.members[supposed.member as usize].amount;
        }

        // Find the false members of each other choice, as they were at that position.
        let mut false_runs = Vec::new();
        for index in row.choices.clone() {
            let choice = &self.choices[index];
            let is_supposed = supposed.is_some_and(|supposed| supposed.choice as usize == index);
            if choice.head == choice.first || is_supposed {
                continue;
            }
            let head = self.head_before(choice, before);
            excess += self.members[head].amount;
            false_runs.push(choice.first as usize..head);
        }
        self.work += row.choices.len() as u64 / VISITS_PER_STEP + false_runs.len() as u64;

        // Shorten the clause by leaving out what the excess can spare, narrow choices first.
        for run in false_runs.iter().rev() {
            let mut head = run.end;
            while head > run.start {
                let dearest_false = self.members[head - 1];
                let saving = self.members[head].amount - dearest_false.amount;
                if saving >= excess {
                    break;
                }
                // A literal of the root is never learnt, so leaving it out would gain nothing.
                if saving > 0 && clauses.level_of(dearest_false.lit.var()) == 0 {
                    break;
                }
                excess -= saving;
                head -= 1;
            }
            lits.extend(
                self.members[run.start..head]
                    .iter()
                    .map(|member| member.lit),
            );
        }
    }

    /// The head that `choice` had when the trail was `length` literals long.
    fn head_before(&self, choice: &ChoiceState, length: u32) -> usize {
        for member in choice.first as usize..choice.head as usize {
            let var = self.members[member].lit.var();
            if self.positions[var.index()] >= length {
                return member;
            }
        }
        choice.head as usize
    }
}

/// How much dearer the last member of a choice is than the first, whose amount must be 0.
fn spread(choice: &[Member]) -> i128 {
    choice.last().map_or(0, |member| member.amount)
}

/// How much more a choice adds once its head has moved from `old_head` to `new_head`.
fn rise(members: &[Member], old_head: u32, new_head: u32) -> i128 {
    members[new_head as usize].amount - members[old_head as usize].amount
}
