//! Linear rows, propagated as they stand and turned into a clause only when a conflict needs it.
//!
//! A row is a cap on a sum of *choices*. A choice is a list of literals of which exactly one
//! holds, cheapest first: the members of a group, or just a literal and its negation. The first
//! member that is not false is the least that the choice can add, so the row's slack is its cap
//! less those amounts. A negative slack is a conflict, and a member dearer than the slack allows
//! is false. Either follows from the false members at the head of each choice, which make the
//! explanation. Counting a group as one choice is what lets a limit bind before its parts are
//! chosen.

use std::ops::Range;

use super::clauses::Clauses;
use crate::solve::problem::{Lit, Var};

/// Literals of which exactly one holds, each with what it adds to a sum.
pub(super) type Choice = Vec<(i128, Lit)>;

struct Sum {
    choices: Range<usize>,
    /// The cap less the cheapest member of every choice.
    room: i128,
    slack: i128,
    /// The widest spread of a choice: nothing follows while the slack is as large.
    widest: i128,
    queued: bool,
}

struct Span {
    sum: u32,
    start: u32,
    /// The first member not known to be false.
    head: u32,
    last: u32,
}

#[derive(Default)]
pub(super) struct Sums {
    sums: Vec<Sum>,
    spans: Vec<Span>,
    /// Amounts above the choice's cheapest member.
    members: Vec<(i128, Lit)>,
    /// For each literal, the spans that hold it and its place among `members`.
    places: Vec<Vec<(u32, u32)>>,
    /// For each variable, its place on the trail, and the span and member that last implied it.
    position: Vec<u32>,
    implied: Vec<(u32, u32)>,
    /// Moves of heads, as trail position, span and former head.
    moves: Vec<(u32, u32, u32)>,
    queue: Vec<u32>,
    seen: usize,
    pub work: u64,
}

impl Sums {
    pub fn grow(&mut self, vars: usize) {
        self.places.resize_with(2 * vars, Vec::new);
        self.position.resize(vars, 0);
        self.implied.resize(vars, (0, 0));
    }

    /// Adds the row `choices <= cap` at the root. No member may have a value yet.
    pub fn add(&mut self, mut choices: Vec<Choice>, mut cap: i128) {
        for choice in &mut choices {
            choice.sort_unstable();
            let least = choice.first().map_or(0, |member| member.0);
            choice.iter_mut().for_each(|member| member.0 -= least);
            cap -= least;
        }
        let spread = |choice: &Choice| choice.last().map_or(0, |member| member.0);
        choices.retain(|choice| spread(choice) > 0);
        choices.sort_by_key(|choice| -spread(choice));
        let (sum, first) = (self.sums.len() as u32, self.spans.len());
        for choice in &choices {
            let start = self.members.len() as u32;
            let last = start + choice.len() as u32 - 1;
            for (place, member) in (start..last).zip(choice) {
                self.places[member.1.index()].push((self.spans.len() as u32, place));
            }
            self.members.extend(choice);
            self.spans.push(Span {
                sum,
                start,
                head: start,
                last,
            });
        }
        let widest = choices.first().map_or(0, spread);
        let choices = first..self.spans.len();
        self.sums.push(Sum {
            choices,
            room: cap,
            slack: cap,
            widest,
            queued: true,
        });
        self.queue.push(sum);
    }

    /// Takes in the new part of the trail and sets what follows from one row. On a conflict it
    /// returns false, with the false clause in `conflict`.
    pub fn propagate(&mut self, clauses: &mut Clauses, conflict: &mut Vec<Lit>) -> bool {
        self.read_trail(clauses);
        while let Some(index) = self.queue.pop() {
            let sum = &mut self.sums[index as usize];
            sum.queued = false;
            if sum.slack < 0 {
                conflict.clear();
                self.blame(clauses, index, None, u32::MAX, conflict);
                return false;
            }
            self.exclude_dear(clauses, index);
            if self.seen < clauses.assigned() {
                break;
            }
        }
        true
    }

    pub fn is_settled(&self, clauses: &Clauses) -> bool {
        self.queue.is_empty() && self.seen == clauses.assigned()
    }

    pub fn read_trail(&mut self, clauses: &Clauses) {
        let end = clauses.assigned();
        self.work += (end - self.seen) as u64;
        for position in self.seen..end {
            let lit = clauses.trail(position);
            self.position[lit.var().index()] = position as u32;
            let places = &self.places[(!lit).index()];
            self.work += places.len() as u64 / 2;
            for &(index, place) in places {
                let span = &mut self.spans[index as usize];
                if span.head != place {
                    continue;
                }
                while span.head < span.last && clauses.is_false(self.members[span.head as usize].1)
                {
                    span.head += 1;
                }
                self.moves.push((position as u32, index, place));
                let sum = &mut self.sums[span.sum as usize];
                sum.slack -= self.members[span.head as usize].0 - self.members[place as usize].0;
                if sum.slack < sum.widest && !sum.queued {
                    sum.queued = true;
                    self.queue.push(span.sum);
                }
            }
        }
        self.seen = end;
    }

    fn exclude_dear(&mut self, clauses: &mut Clauses, sum: u32) {
        let Sum { choices, slack, .. } = &self.sums[sum as usize];
        let mut steps = 0;
        for index in choices.clone() {
            let span = &self.spans[index];
            if self.members[span.last as usize].0 <= *slack {
                break;
            }
            let most = self.members[span.head as usize].0 + slack;
            steps += 1;
            for place in (span.head + 1..=span.last).rev() {
                let (amount, lit) = self.members[place as usize];
                if amount <= most {
                    break;
                }
                steps += 1;
                if clauses.value(lit).is_none() {
                    self.implied[lit.var().index()] = (index as u32, place);
                    clauses.imply(!lit);
                }
            }
        }
        self.work += steps / 8;
    }

    /// Forgets the trail from `position` on, which starts a level.
    pub fn undo(&mut self, position: usize) {
        while let Some((_, index, head)) = self.moves.pop_if(|step| step.0 as usize >= position) {
            let span = &mut self.spans[index as usize];
            let freed = self.members[span.head as usize].0 - self.members[head as usize].0;
            self.sums[span.sum as usize].slack += freed;
            span.head = head;
        }
        for sum in self.queue.drain(..) {
            self.sums[sum as usize].queued = false;
        }
        self.seen = self.seen.min(position);
    }

    /// Appends the false literals that made a row set `var`.
    pub fn explain(&mut self, clauses: &Clauses, var: Var, others: &mut Vec<Lit>) {
        let (span, place) = self.implied[var.index()];
        let before = self.position[var.index()];
        self.blame(
            clauses,
            self.spans[span as usize].sum,
            Some((span, place)),
            before,
            others,
        );
    }

    /// Appends literals, false before that trail position, which break the cap if `taken` holds.
    fn blame(
        &mut self,
        clauses: &Clauses,
        sum: u32,
        taken: Option<(u32, u32)>,
        before: u32,
        lits: &mut Vec<Lit>,
    ) {
        let sum = &self.sums[sum as usize];
        let mut excess = taken.map_or(0, |(_, place)| self.members[place as usize].0) - sum.room;
        let mut heads = Vec::new();
        for index in sum.choices.clone() {
            let span = &self.spans[index];
            if span.head == span.start || taken.is_some_and(|taken| taken.0 as usize == index) {
                continue;
            }
            let is_later = |&place: &u32| {
                self.position[self.members[place as usize].1.var().index()] >= before
            };
            let head = (span.start..span.head).find(is_later).unwrap_or(span.head);
            excess += self.members[head as usize].0;
            heads.push((span.start as usize, head as usize));
        }
        self.work += (sum.choices.len() / 8 + heads.len()) as u64;
        // What the excess can spare is left out, narrow choices first, to shorten the clause.
        for &(start, mut head) in heads.iter().rev() {
            while head > start {
                let (amount, lit) = self.members[head - 1];
                let step = self.members[head].0 - amount;
                if step >= excess || (step > 0 && clauses.level_of(lit.var()) == 0) {
                    break;
                }
                excess -= step;
                head -= 1;
            }
            lits.extend(self.members[start..head].iter().map(|member| member.1));
        }
    }
}
