//! Encodes "a sum of weights is at most a cap" as clauses.
//!
//! The usual encoding is the polynomial watchdog. For each binary digit, a unary counter (a
//! totalizer) adds up the weights that have that digit and half of the counter below it. Only the
//! top counter is capped. A constant, the tare, is added to both sides to make the cap one less
//! than a multiple of the top digit, so that the remainders lost in halving cannot matter.
//!
//! A very long sum goes through binary adders instead, which propagate less but stay in proportion
//! to it. In both encodings the clauses only force outputs up, which is all that a cap needs.

use std::collections::VecDeque;

use crate::solve::{Lit, Var};

/// The most pairs of outputs for which two counters are merged with a clause for each pair.
const MAX_DIRECT_PAIRS: usize = 1024;

/// The most addends of a weighted sum that is encoded as a watchdog.
const MAX_WATCHDOG_ADDENDS: usize = 500;

/// A weight that counts when its literal holds.
#[derive(Clone, Copy)]
pub struct Term {
    pub weight: i128,
    pub lit: Lit,
}

/// Terms with weights above 0, of which at most one counts.
pub type Addend = Vec<Term>;

/// A number in unary: the literal at index `n` must hold when the number is more than `n`.
type Counter = Vec<Lit>;

/// Clauses over a model's variables, and over the variables that their encoding added.
pub struct Cnf {
    pub vars: u32,
    pub clauses: Vec<Vec<Lit>>,
    /// A literal that holds in every solution.
    truth: Lit,
}

impl Cnf {
    pub fn new(model_vars: usize) -> Cnf {
        let truth = Var(model_vars as u32).lit();
        Cnf {
            vars: model_vars as u32 + 1,
            clauses: vec![vec![truth]],
            truth,
        }
    }

    /// The positive literal of a new variable.
    pub fn new_lit(&mut self) -> Lit {
        let var = Var(self.vars);
        self.vars += 1;
        var.lit()
    }

    /// Makes the clauses unsatisfiable. An empty clause would too, but not every reader takes one.
    pub fn add_contradiction(&mut self) {
        self.clauses.push(vec![!self.truth]);
    }

    /// Encodes that the sum of `addends` is at most `cap`.
    pub fn at_most(&mut self, mut addends: Vec<Addend>, cap: i128) {
        if cap < 0 {
            self.add_contradiction();
            return;
        }

        // A term that is over the cap by itself is simply forbidden.
        for addend in &mut addends {
            for term in addend.extract_if(.., |term| term.weight > cap) {
                self.clauses.push(vec![!term.lit]);
            }
        }
        addends.retain(|addend| !addend.is_empty());

        let excess = addends.iter().map(|addend| heaviest(addend)).sum::<i128>() - cap;
        if excess <= 0 {
            return;
        }

        // If leaving out any one term is enough, the cap is a single clause.
        let any_one_suffices = addends
            .iter()
            .all(|addend| matches!(addend[..], [term] if term.weight >= excess));
        if any_one_suffices {
            let clause = addends.iter().map(|addend| !addend[0].lit).collect();
            self.clauses.push(clause);
            return;
        }

        let weights = addends.iter().flatten().map(|term| term.weight);
        let top_digit = weights.max().map_or(0, i128::ilog2);
        if addends.len() > MAX_WATCHDOG_ADDENDS && top_digit > 0 {
            let sum = self.add_in_binary(&addends, top_digit.max(cap.max(1).ilog2()));
            self.cap_binary(&sum, cap);
        } else {
            self.cap_with_watchdog(&addends, top_digit, cap);
        }
    }

    /// The polynomial watchdog. `top_digit` is the highest binary digit that any weight has.
    fn cap_with_watchdog(&mut self, addends: &[Addend], top_digit: u32, cap: i128) {
        // With the tare added, the sum is over the cap exactly when the top counter reaches this.
        let too_many = (cap >> top_digit) + 1;
        let tare = (too_many << top_digit) - 1 - cap;

        let mut counter = Counter::new();
        for digit in 0..=top_digit {
            // Counting further at this digit could not change whether the top has too many.
            let max_length = usize::try_from(too_many << (top_digit - digit)).unwrap_or(usize::MAX);

            let inputs = self.digit_lits(addends, digit);
            let ones = self.count(&inputs, max_length);
            let carry = every_second(&counter, 1);
            counter = self.merge(&ones, &carry, max_length);
            if has_digit(tare, digit) {
                counter.insert(0, self.truth);
            }
        }

        if let Ok(index) = usize::try_from(too_many - 1)
            && let Some(&has_too_many) = counter.get(index)
        {
            self.clauses.push(vec![!has_too_many]);
        }
    }

    /// The binary digits of the sum of `addends`, from the lowest up to at least `top_digit`.
    fn add_in_binary(&mut self, addends: &[Addend], top_digit: u32) -> Vec<Lit> {
        let mut sum = Vec::new();
        // The literals that are still to be added at the current digit.
        let mut column = VecDeque::new();
        let mut digit = 0;
        while digit <= top_digit || !column.is_empty() {
            column.extend(self.digit_lits(addends, digit));

            let mut carries = VecDeque::new();
            while column.len() > 1 {
                let inputs = std::array::from_fn(|_| column.pop_front().unwrap_or(!self.truth));
                let (odd, carry) = self.full_adder(inputs);
                column.push_back(odd);
                carries.push_back(carry);
            }

            sum.push(column.pop_front().unwrap_or(!self.truth));
            column = carries;
            digit += 1;
        }
        sum
    }

    /// Adds three bits. It gives a literal that must hold when an odd number of them do, and one
    /// that must hold when two or more do.
    fn full_adder(&mut self, [a, b, c]: [Lit; 3]) -> (Lit, Lit) {
        let odd = self.new_lit();
        let carry = self.new_lit();
        for [x, y, z] in [[a, b, c], [b, c, a], [c, a, b]] {
            self.clauses.push(vec![!x, y, z, odd]);
            self.clauses.push(vec![!y, !z, carry]);
        }
        self.clauses.push(vec![!a, !b, !c, odd]);
        (odd, carry)
    }

    /// Forbids the binary number `sum` to be above `cap`. It would be if it had a 1 where the cap
    /// has a 0, and also all of the cap's higher 1s.
    fn cap_binary(&mut self, sum: &[Lit], cap: i128) {
        let mut lacks_higher_one = Vec::new();
        for (digit, &lit) in sum.iter().enumerate().rev() {
            if has_digit(cap, digit as u32) {
                lacks_higher_one.push(!lit);
            } else {
                let mut clause = lacks_higher_one.clone();
                clause.push(!lit);
                self.clauses.push(clause);
            }
        }
    }

    /// For each addend that can have a 1 at `digit`, a literal that must hold when it does.
    fn digit_lits(&mut self, addends: &[Addend], digit: u32) -> Vec<Lit> {
        let mut outputs = Vec::new();
        for addend in addends {
            let lits: Vec<Lit> = addend
                .iter()
                .filter(|term| has_digit(term.weight, digit))
                .map(|term| term.lit)
                .collect();
            outputs.extend(self.any_of(&lits));
        }
        outputs
    }

    /// A literal that must hold when any of `lits` does, or `None` if there are none.
    fn any_of(&mut self, lits: &[Lit]) -> Option<Lit> {
        if lits.len() < 2 {
            return lits.first().copied();
        }
        let any = self.new_lit();
        for &lit in lits {
            self.clauses.push(vec![!lit, any]);
        }
        Some(any)
    }

    /// A totalizer: counts how many of `inputs` hold, up to `max_length`.
    fn count(&mut self, inputs: &[Lit], max_length: usize) -> Counter {
        if inputs.len() < 2 {
            return inputs.to_vec();
        }
        let (left, right) = inputs.split_at(inputs.len() / 2);
        let left = self.count(left, max_length);
        let right = self.count(right, max_length);
        self.merge(&left, &right, max_length)
    }

    /// The sum of two counters, which need not count past `max_length`.
    fn merge(&mut self, left: &[Lit], right: &[Lit], max_length: usize) -> Counter {
        if left.is_empty() || right.is_empty() {
            [left, right].concat()
        } else if left.len() * right.len() > MAX_DIRECT_PAIRS {
            self.merge_odd_even(left, right, max_length)
        } else {
            self.merge_directly(left, right, max_length)
        }
    }

    /// Merges with one clause for each pair of counts: at least `i` on the left and at least `j` on
    /// the right make at least `i + j`.
    fn merge_directly(&mut self, left: &[Lit], right: &[Lit], max_length: usize) -> Counter {
        let length = max_length.min(left.len() + right.len());
        let sum: Counter = (0..length).map(|_| self.new_lit()).collect();

        for i in 0..=left.len() {
            for j in 0..=right.len() {
                if !(1..=length).contains(&(i + j)) {
                    continue;
                }
                let mut clause = Vec::new();
                if i > 0 {
                    clause.push(!left[i - 1]);
                }
                if j > 0 {
                    clause.push(!right[j - 1]);
                }
                clause.push(sum[i + j - 1]);
                self.clauses.push(clause);
            }
        }
        sum
    }

    /// Batcher's odd-even merge, whose size grows as n log n.
    fn merge_odd_even(&mut self, left: &[Lit], right: &[Lit], max_length: usize) -> Counter {
        let evens = self.merge(&every_second(left, 0), &every_second(right, 0), usize::MAX);
        let odds = self.merge(&every_second(left, 1), &every_second(right, 1), usize::MAX);

        // Interleaved, the two are in order but for neighbouring pairs, which are merged in turn.
        let mut sum = vec![evens[0]];
        for index in 0..evens.len().max(odds.len()) {
            let even = evens.get(index + 1).copied();
            let odd = odds.get(index).copied();
            sum.extend(self.merge(even.as_slice(), odd.as_slice(), 2));
        }
        sum.truncate(max_length);
        sum
    }
}

/// The most that `addend` can add.
fn heaviest(addend: &[Term]) -> i128 {
    addend.iter().map(|term| term.weight).max().unwrap_or(0)
}

/// Whether the binary form of `number` has a 1 at `digit`.
fn has_digit(number: i128, digit: u32) -> bool {
    (number >> digit) & 1 == 1
}

/// Every second literal of `counter`, from the one at `first`. From 1, that is half of its number.
fn every_second(counter: &[Lit], first: usize) -> Counter {
    counter.iter().copied().skip(first).step_by(2).collect()
}
