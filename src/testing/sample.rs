//! Random knowledge bases that carry their own answers.
//!
//! Each constraint is made twice: as text for the parser, and as a predicate on sets of components.
//! The predicates share no code with the product, so they check the parser, the task and the
//! evaluator at once.
//!
//! Tests depend on what particular seeds give, so the order of the random draws must not change.

use std::fmt::Write;
use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use fastrand::Rng;

use super::brute_force::count_chosen;
use super::catalogs::catalog;
use crate::model::Task;

/// The records that every sample starts with.
const PREAMBLE: &str = r#"resource.cost = { price_of = "cloth", rates = { cloth = 0.125 } }
resource.cloth = {}
indicator.warmth = {}
template.needs = { params = ["a", "b"], require = "$a -> $b" }
"#;
/// The rate of cloth in [`PREAMBLE`], in thousandths.
const CLOTH_RATE: i64 = 125;
/// The assortments, of which a sample has the first or both.
const GARMENTS: [&str; 2] = ["a0", "a1"];
/// The values of a group's `choose`, each with the sizes that it allows. The usual one is listed
/// twice, to be drawn twice as often.
const GROUP_SIZES: [(&str, RangeInclusive<usize>); 6] = [
    ("1", 1..=1),
    ("1", 1..=1),
    ("0..1", 0..=1),
    ("0..2", 0..=2),
    ("1..", 1..=9),
    ("0..", 0..=9),
];
/// How deep the operators of a rule may nest.
const MAX_FORMULA_DEPTH: usize = 3;

/// A random knowledge base of up to twelve components with the brief `main`: compound hard and
/// soft rules, tags, counts, templates, negative amounts, prices, limits, floors, pins and bans.
pub struct Sample {
    pub text: String,
    constraints: Vec<Constraint>,
}

impl Sample {
    pub fn new(seed: u64) -> Sample {
        let mut random = Rng::with_seed(seed);
        let garments = random.usize(1..=2);
        let mut generator = Generator {
            random,
            garments,
            components: Vec::new(),
            text: PREAMBLE.to_owned(),
            constraints: Vec::new(),
        };

        generator.add_assortments();
        for number in 0..generator.random.usize(0..8) {
            generator.add_rule(number);
        }
        generator.add_brief();

        Sample {
            text: generator.text,
            constraints: generator.constraints,
        }
    }

    /// The task of the brief `main`.
    pub fn task(&self) -> Task {
        Task::named(&catalog(&self.text), "main").unwrap()
    }

    /// The penalty of `chosen` in millionths, or `None` if it is no variant. It is worked out
    /// without the parser, the task or the evaluator.
    pub fn penalty(&self, chosen: &[bool]) -> Option<i64> {
        let mut penalty = 0;
        for constraint in &self.constraints {
            if !(constraint.holds)(chosen) {
                penalty += constraint.weight?;
            }
        }
        Some(penalty)
    }
}

/// Says whether something is true of a set of components.
type Predicate = Rc<dyn Fn(&[bool]) -> bool>;

struct Constraint {
    holds: Predicate,
    /// What breaking it costs, in millionths; `None` when it is hard.
    weight: Option<i64>,
}

/// A formula as a rule spells it, and what it means.
struct Formula {
    text: String,
    holds: Predicate,
}

impl Formula {
    fn new(text: String, holds: impl Fn(&[bool]) -> bool + 'static) -> Formula {
        Formula {
            text,
            holds: Rc::new(holds),
        }
    }

    /// The formula `text`, whose truth is `operator` applied to that of `left` and `right`.
    fn joining(
        text: String,
        left: Formula,
        right: Formula,
        operator: fn(bool, bool) -> bool,
    ) -> Formula {
        Formula::new(text, move |set| {
            operator((left.holds)(set), (right.holds)(set))
        })
    }
}

/// Whether the names in a rule's formula start with a garment.
#[derive(Clone, Copy)]
enum RuleScope {
    EachGarment,
    AcrossGarments,
}

/// A group, which every garment has.
struct Group {
    id: String,
    /// Its components, numbered within one garment.
    members: Range<usize>,
    sizes: RangeInclusive<usize>,
}

/// A component, which every garment is offered. Its amounts are in thousandths.
#[derive(Clone)]
struct Component {
    group: usize,
    id: String,
    is_tagged: bool,
    cost: i64,
    cloth: i64,
    price: i64,
    warmth: i64,
}

/// A sample in the making.
struct Generator {
    random: Rng,
    /// How many garments the brief has.
    garments: usize,
    components: Vec<Component>,
    text: String,
    constraints: Vec<Constraint>,
}

impl Generator {
    fn one_in(&mut self, odds: u8) -> bool {
        self.random.u8(..odds) == 0
    }

    fn write_line(&mut self, line: &str) {
        writeln!(self.text, "{line}").unwrap();
    }

    /// Adds a hard constraint.
    fn require(&mut self, holds: impl Fn(&[bool]) -> bool + 'static) {
        self.constraints.push(Constraint {
            holds: Rc::new(holds),
            weight: None,
        });
    }

    /// Where the components of `garment` start in a set.
    fn offset_of(&self, garment: usize) -> usize {
        garment * self.components.len()
    }

    /// Adds some groups, and for each garment an assortment that has them all.
    fn add_assortments(&mut self) {
        let max_groups = if self.garments == 1 { 4 } else { 3 };
        let count = self.random.usize(1..=max_groups);
        let groups: Vec<Group> = (0..count).map(|number| self.add_group(number)).collect();

        let ids: Vec<_> = groups.iter().map(|group| &group.id).collect();
        for garment in 0..self.garments {
            self.write_line(&format!("assortment.a{garment}.groups = {ids:?}"));
            let offset = self.offset_of(garment);
            for group in &groups {
                let members = offset + group.members.start..offset + group.members.end;
                let sizes = group.sizes.clone();
                self.require(move |set| sizes.contains(&count_chosen(&set[members.clone()])));
            }
        }
    }

    fn add_group(&mut self, number: usize) -> Group {
        let id = format!("g{number}");
        let (choose, sizes) = self.random.choice(GROUP_SIZES).unwrap();
        let role = if self.one_in(3) { "shape" } else { "detail" };
        self.write_line(&format!(
            "group.{id} = {{ choose = \"{choose}\", role = \"{role}\" }}"
        ));

        // The first group is never empty, so a rule always has a component to name.
        let is_empty = number > 0 && self.one_in(25);
        let count = if is_empty {
            0
        } else {
            self.random.usize(1..=4 - self.garments).max(2)
        };
        let first = self.components.len();
        for member in 0..count {
            self.add_component(number, member);
        }

        Group {
            id,
            members: first..self.components.len(),
            sizes,
        }
    }

    fn add_component(&mut self, group: usize, member: usize) {
        let id = format!("g{group}.c{member}");
        // The first component is always tagged, so the tag that rules use exists.
        let is_tagged = self.components.is_empty() || self.random.bool();
        let cost = self.random.i64(-1000..4000);
        let cloth = self.random.i64(-1..4) * 251;
        let has_price = group == 0 || self.one_in(8);
        let price = if has_price {
            self.random.i64(-1..4) * 995
        } else {
            0
        };
        let warmth = self.random.i64(-2..5) * 1000;

        let tags = if is_tagged { "\"t\"" } else { "" };
        let uses = format!("{{ cost = {}, cloth = {} }}", decimal(cost), decimal(cloth));
        self.write_line(&format!(
            "component.{id} = {{ tags = [{tags}], price = {}, uses = {uses}, scores.warmth = {} }}",
            decimal(price),
            decimal(warmth),
        ));

        self.components.push(Component {
            group,
            id,
            is_tagged,
            cost,
            cloth,
            price,
            warmth,
        });
    }

    fn add_rule(&mut self, number: usize) {
        let scope = if self.random.bool() {
            RuleScope::EachGarment
        } else {
            RuleScope::AcrossGarments
        };
        let formula = self.draw_formula(MAX_FORMULA_DEPTH, scope);
        let is_soft = !self.one_in(4);
        let weight = is_soft.then(|| self.random.i64(0..12) * 500);

        let mut fields = Vec::new();
        if let RuleScope::EachGarment = scope {
            fields.push(format!("assortments = {:?}", &GARMENTS[..self.garments]));
        }
        fields.push(format!("require = \"{}\"", formula.text));
        if let Some(weight) = weight {
            fields.push(format!("weight = {}", decimal(weight)));
        }
        self.write_line(&format!("rule.r{number} = {{ {} }}", fields.join(", ")));

        // A rule for each garment is the same predicate on each garment's part of the set.
        let instances = match scope {
            RuleScope::EachGarment => self.garments,
            RuleScope::AcrossGarments => 1,
        };
        for garment in 0..instances {
            let holds = Rc::clone(&formula.holds);
            let offset = self.offset_of(garment);
            self.constraints.push(Constraint {
                holds: Rc::new(move |set| holds(&set[offset..])),
                weight: weight.map(|thousandths| thousandths * 1000),
            });
        }
    }

    /// A name for a formula, and the numbers of the components that it selects.
    fn draw_selector(&mut self, scope: RuleScope) -> (String, Vec<usize>) {
        let garment = match scope {
            RuleScope::EachGarment => None,
            RuleScope::AcrossGarments => Some(self.random.usize(..self.garments)),
        };
        let drawn = self.random.choice(&self.components).unwrap().clone();
        let group = drawn.group;

        let (name, selected) = match self.random.u8(..8) {
            0 => self.select(&format!("g{group}.*"), |c| c.group == group),
            1 => self.select("#t", |c| c.is_tagged),
            2 => self.select(&format!("g{group}.#t"), |c| c.group == group && c.is_tagged),
            _ => self.select(&drawn.id, |c| c.id == drawn.id),
        };
        let Some(garment) = garment else {
            return (name, selected);
        };

        let offset = self.offset_of(garment);
        let on_garment = selected.iter().map(|number| offset + number).collect();
        (format!("a{garment}.{name}"), on_garment)
    }

    /// `name`, with the numbers within one garment of the components that `takes` accepts.
    fn select(&self, name: &str, takes: impl Fn(&Component) -> bool) -> (String, Vec<usize>) {
        let numbers = 0..self.components.len();
        let selected = numbers.filter(|&number| takes(&self.components[number]));
        (name.to_owned(), selected.collect())
    }

    /// A formula whose operators nest at most `depth` deep.
    fn draw_formula(&mut self, depth: usize, scope: RuleScope) -> Formula {
        let operator = if depth == 0 { 0 } else { self.random.u8(..10) };
        if operator < 3 {
            let (name, selected) = self.draw_selector(scope);
            return Formula::new(name, move |set| selected.iter().any(|&n| set[n]));
        }

        let left = self.draw_formula(depth - 1, scope);
        let right = self.draw_formula(depth - 1, scope);
        let a = &left.text;
        let b = &right.text;
        match operator {
            3 => Formula::joining(format!("not {a}"), left, right, |a, _| !a),
            4 => Formula::joining(format!("({a} and {b})"), left, right, |a, b| a && b),
            5 => Formula::joining(format!("({a} or {b})"), left, right, |a, b| a || b),
            6 => Formula::joining(format!("({a} -> {b})"), left, right, |a, b| !a || b),
            7 => Formula::joining(format!("needs({a}, {b})"), left, right, |a, b| !a || b),
            8 => Formula::joining(format!("({a} <-> {b})"), left, right, |a, b| a == b),
            _ => self.draw_count(left, right, scope),
        }
    }

    /// A count over a new selector and the negations of `left` and `right`.
    fn draw_count(&mut self, left: Formula, right: Formula, scope: RuleScope) -> Formula {
        let (name, selected) = self.draw_selector(scope);
        let number = self.random.usize(0..4);
        let relations = [
            ("at most", 0..=number),
            ("at least", number..=99),
            ("exactly", number..=number),
        ];
        let (relation, allowed) = self.random.choice(relations).unwrap();

        let items = format!("{name}, not {}, not {}", left.text, right.text);
        Formula::new(format!("{relation} {number} of ({items})"), move |set| {
            let components = selected.iter().filter(|&&n| set[n]).count();
            let negations = count_chosen(&[!(left.holds)(set), !(right.holds)(set)]);
            allowed.contains(&(components + negations))
        })
    }

    fn add_brief(&mut self) {
        self.write_line("[brief.main]");
        self.write_line(&format!("garments = {:?}", &GARMENTS[..self.garments]));

        // Bounds on all garments together.
        if self.one_in(2) {
            self.add_cost_limit("", self.garments);
        }
        if self.one_in(2) {
            self.add_warmth_floor("", self.garments);
        }

        // Bounds on the first garment alone.
        if self.one_in(6) {
            self.add_cost_limit("per.a0.", 1);
        }
        if self.one_in(6) {
            self.add_warmth_floor("per.a0.", 1);
        }

        for (field, is_chosen) in [("pin", true), ("ban", false)] {
            if self.one_in(4) {
                let number = self.random.usize(..self.components.len());
                self.write_line(&format!(
                    "{field} = [\"a0.{}\"]",
                    self.components[number].id
                ));
                self.require(move |set| set[number] == is_chosen);
            }
        }
    }

    /// Limits the cost of the first `garments` garments, by a field that starts with `prefix`.
    fn add_cost_limit(&mut self, prefix: &str, garments: usize) {
        let limit = self.random.i64(0..12_000) * garments as i64;
        self.write_line(&format!("{prefix}limit.cost = {}", decimal(limit)));

        let components = self.components.clone();
        self.require(move |set| {
            let parts = set.chunks(components.len()).take(garments);
            let cost: i64 = parts.map(|part| garment_cost(&components, part)).sum();
            cost <= limit * 1000
        });
    }

    /// As [`Generator::add_cost_limit`], for a floor under warmth.
    fn add_warmth_floor(&mut self, prefix: &str, garments: usize) {
        let floor = self.random.i64(-1..5) * 1000 * garments as i64;
        self.write_line(&format!("{prefix}floor.warmth = {}", decimal(floor)));

        let components = self.components.clone();
        self.require(move |set| {
            let parts = set.chunks(components.len()).take(garments);
            let warmth: i64 = parts
                .map(|part| total(&components, part, |c| c.warmth))
                .sum();
            warmth >= floor
        });
    }
}

/// The cost of one garment, in millionths. `chosen` is that garment's part of a set.
fn garment_cost(components: &[Component], chosen: &[bool]) -> i64 {
    let direct = total(components, chosen, |c| c.cost);
    let price = total(components, chosen, |c| c.price);
    let cloth = total(components, chosen, |c| c.cloth);
    direct * 1000 + (price + CLOTH_RATE) * cloth
}

/// The sum of `amount_of` over the chosen components of one garment.
fn total(components: &[Component], chosen: &[bool], amount_of: fn(&Component) -> i64) -> i64 {
    (0..components.len())
        .filter(|&number| chosen[number])
        .map(|number| amount_of(&components[number]))
        .sum()
}

fn decimal(thousandths: i64) -> String {
    format!("{:.3}", thousandths as f64 / 1000.0)
}
