//! A task's 0-1 model with the catalog's names on its variables and rows, ready for export.

use std::collections::HashMap;

use crate::formats::export::model::{NamedModel, NamedRow};
use crate::model::{Model, Origin, RuleInstance, Task};
use crate::solve::{Lit, Row};

/// The model of `task`. Each soft rule gets a variable of its own that is 1 when it is broken.
pub fn named_model(task: &Task) -> NamedModel {
    let Model {
        mut problem,
        product,
    } = Model::new(task);

    // The components come first. The other variables have no name yet.
    let components = task.components.iter();
    let mut vars: Vec<String> = components.map(|slot| slot.name.to_string()).collect();
    vars.resize(problem.vars, String::new());

    let mut costs = Vec::new();
    let mut soft_row_names = HashMap::new();
    for (&(weight, is_broken), &rule) in product.penalty.terms.iter().zip(&product.penalty_rules) {
        // The encoding may charge a component or a negation directly. That cannot carry the
        // rule's name, so a new variable follows it.
        let mut var = is_broken.var();
        if !is_broken.is_positive() || !vars[var.index()].is_empty() {
            var = problem.new_var();
            vars.push(String::new());
            problem.rows.push(Row::Clause(vec![!is_broken, var.lit()]));
        }

        let name = instance_name(task, &task.rules[rule]);
        vars[var.index()] = format!("broken.{name}");
        soft_row_names.insert(var.lit(), format!("soft.{name}"));
        costs.push((weight, var));
    }

    let unnamed = vars.iter_mut().filter(|name| name.is_empty());
    for (number, name) in (1..).zip(unnamed) {
        *name = format!("aux.{number}");
    }

    let origins: HashMap<usize, Origin> = product.origins.into_iter().collect();
    let rows = problem
        .rows
        .into_iter()
        .enumerate()
        .map(|(number, row)| named_row(row, origins.get(&number), &soft_row_names))
        .collect();

    NamedModel {
        title: format!("The brief {}", task.brief_id.as_deref().unwrap_or_default()),
        vars,
        rows,
        costs,
    }
}

/// A rule's id followed by the garments that this instance of it is on: `snug.vest`.
fn instance_name(task: &Task, rule: &RuleInstance) -> String {
    let mut name = rule.id.to_string();
    for &garment in &rule.garments {
        name.push('.');
        name.push_str(&task.garments[garment].id);
    }
    name
}

/// A hard row is named after its origin. A soft rule's clause ends in the variable that says that
/// the rule is broken, and is found by that in `soft_row_names`.
fn named_row(row: Row, origin: Option<&Origin>, soft_row_names: &HashMap<Lit, String>) -> NamedRow {
    let soft_name = match &row {
        Row::Clause(lits) => lits.last().and_then(|last| soft_row_names.get(last)),
        _ => None,
    };
    let name = match (origin, soft_name) {
        (Some(origin), _) => origin.to_string(),
        (None, Some(name)) => name.clone(),
        (None, None) => "define.aux".to_owned(),
    };
    NamedRow {
        name,
        row,
        is_decimal: matches!(origin, Some(Origin::Limit { .. } | Origin::Floor { .. })),
    }
}
