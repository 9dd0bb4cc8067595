//! Product catalogs in the Universal Variability Language.
//!
//! Every feature is one component. A feature's mandatory and optional children make one group,
//! and each of its other blocks makes another, so groups follow the tree. A group whose parent may
//! be absent may be empty; rules then tie it to that parent. The variants of the assortment are
//! exactly the configurations of the model.

mod constraint;
mod lexer;
mod tree;

use std::collections::{HashMap, HashSet};

use self::lexer::Slip;
use self::tree::{Demand, Feature, Model};
use super::input_file::Origin;
use super::names::{Names, Numbering, brief};
use super::state::Import;
use crate::catalog::{
    Amount, Assortment, Brief, Catalog, Choose, Component, Group, Id, Kind, Mistake, Mistakes, Rule,
};
use crate::formats::xml::place;

/// How many ancestors a group's `about` names.
const TRAIL: usize = 4;

pub fn import(import: &mut Import<'_>, origin: &Origin, text: &str) -> Result<(), Mistakes> {
    let placed =
        |Slip(range, message)| Mistake::new(message).placed(place(&origin.path, text, range));
    let statements = lexer::statements(text).map_err(placed)?;
    let model = tree::parse(text, &statements).map_err(placed)?;
    let id = origin.id()?;
    let old = import.catalog.clone();
    let is_ours = |group: &Id| {
        group
            .strip_prefix(&*id)
            .is_some_and(|rest| rest.starts_with('-'))
    };
    let old_groups: HashSet<&Id> = old
        .assortments
        .get(&id)
        .iter()
        .flat_map(|a| &a.groups)
        .collect();
    let is_other_brief = old_groups.is_empty() && old.briefs.contains_key(&id);
    if is_other_brief || !old_groups.iter().all(|group| is_ours(group)) {
        let message = format!("there is already an assortment or brief `{id}`; rename the file");
        return Err(origin.wrong(message).into());
    }
    let mut builder = Builder {
        model: &model,
        id: &id,
        old: &old,
        old_groups,
        made: Catalog::default(),
        components: vec![Id::default(); model.features.len()],
        numbering: Numbering::default(),
    };
    builder
        .tree()
        .and_then(|()| builder.constraints(text))
        .map_err(placed)?;
    builder.replace(&mut import.catalog, origin);
    Ok(())
}

struct Builder<'a> {
    model: &'a Model<'a, 'a>,
    /// Of the assortment and the brief, and the start of all other ids.
    id: &'a Id,
    old: &'a Catalog,
    /// Those of an earlier import of this file.
    old_groups: HashSet<&'a Id>,
    made: Catalog,
    /// Each feature's.
    components: Vec<Id>,
    numbering: Numbering,
}

fn word(feature: &Feature) -> Id {
    Id::slug(&feature.name).unwrap_or_else(|| "feature".into())
}

impl Builder<'_> {
    fn tree(&mut self) -> Result<(), Slip> {
        let Model {
            features, blocks, ..
        } = self.model;
        let figures = [Kind::Resource, Kind::Indicator].map(|kind| Names::new(self.old, kind));
        let root = Group {
            name: features[0].name.clone(),
            about: "The root of the model.".into(),
            ..Group::default()
        };
        self.group("root", root, &[0], &figures);

        let mut of_parent = vec![Vec::new(); features.len()];
        blocks
            .iter()
            .for_each(|block| of_parent[block.parent].push(block));
        let mut is_certain = vec![true; features.len()];
        for (parent, blocks) in of_parent.iter().enumerate() {
            if let Some(above) = features[parent]
                .block
                .map(|block| &self.model.blocks[block])
            {
                is_certain[parent] = is_certain[above.parent] && above.demand == Demand::Mandatory;
            }
            let (mut plain, mut needed, mut counted) = (Vec::new(), Vec::new(), Vec::new());
            for block in blocks.iter().filter(|block| !block.children.is_empty()) {
                match block.demand {
                    Demand::Between(least, most) => counted.push((&block.children, least, most)),
                    Demand::Mandatory => needed.extend(&block.children),
                    Demand::Optional => plain.extend(&block.children),
                }
            }
            plain.extend(&needed);
            plain.sort_unstable();
            let plain = Some((&plain, 0, None)).filter(|_| !plain.is_empty());
            let parts: Vec<_> = plain.into_iter().chain(counted).collect();
            for (number, &(children, least, most)) in parts.iter().enumerate() {
                let certain_least = if is_certain[parent] { least } else { 0 };
                let name = match number {
                    0 => features[parent].name.clone(),
                    _ => format!("{} ({})", features[parent].name, number + 1),
                };
                let choose = Choose {
                    least: certain_least,
                    most,
                };
                let group = Group {
                    name,
                    about: self.trail(parent),
                    choose,
                    ..Group::default()
                };
                let group = self.group(&word(&features[parent]), group, children, &figures);
                if !is_certain[parent] {
                    self.tie(parent, &group, least)?;
                }
            }
            for child in needed {
                let (above, own) = (&self.components[parent], &self.components[child]);
                let why = format!(
                    "{} always comes with {}.",
                    features[parent].name, features[child].name
                );
                let id = format!("has-{}", own.word());
                self.rule(&id, &format!("{above} -> {own}"), why)
                    .map_err(|e| Slip(features[child].at.clone(), e))?;
            }
        }
        Ok(())
    }

    /// Where the children of `parent` stand in the tree.
    fn trail(&self, parent: usize) -> String {
        let Model {
            features, blocks, ..
        } = self.model;
        let above = |&feature: &usize| features[feature].block.map(|block| blocks[block].parent);
        let line = std::iter::successors(Some(parent), above).take(TRAIL);
        let mut names: Vec<_> = line.map(|feature| brief(&features[feature].name)).collect();
        names.reverse();
        format!("Under {}.", names.join(" › "))
    }

    fn group(&mut self, word: &str, group: Group, members: &[usize], figures: &[Names; 2]) -> Id {
        let is_foreign = |id: &str| {
            self.old
                .groups
                .get_key_value(id)
                .is_some_and(|(id, _)| !self.old_groups.contains(id))
        };
        let id = self
            .numbering
            .next(&format!("{}-{word}", self.id), is_foreign);
        let mut words = Numbering::default();
        for &member in members {
            let feature = &self.model.features[member];
            let component = Id::within(&id, &words.next(&self::word(feature), |_| false));
            self.made.insert(
                component.clone(),
                self.component(&component, feature, figures),
            );
            self.components[member] = component;
        }
        self.made.insert(id.clone(), group);
        id
    }

    /// A number named like a resource or an indicator becomes that amount; other attributes are
    /// kept as text. Amounts given to the component since an earlier import stay.
    fn component(
        &self,
        id: &Id,
        feature: &Feature,
        [resources, indicators]: &[Names; 2],
    ) -> Component {
        let mut component = self
            .old
            .components
            .get(id)
            .map(|old| Component::clone(old))
            .unwrap_or_default();
        let mut about = Vec::new();
        for (key, value) in &feature.attributes {
            let amount = value.parse::<Amount>().ok();
            if let Some((resource, amount)) = resources.find(self.old, key).zip(amount) {
                component.uses.insert(resource, amount);
            } else if let Some((indicator, amount)) = indicators.find(self.old, key).zip(amount) {
                component.scores.insert(indicator, amount);
            } else if key == "abstract" {
                component.tags.retain(|tag| tag.as_str() != key);
                component
                    .tags
                    .extend((value != "false").then(|| key.as_str().into()));
            } else if key.to_lowercase().contains("description") {
                about.push(value.clone());
            } else {
                about.push(if value.is_empty() {
                    key.clone()
                } else {
                    format!("{key}: {value}")
                });
            }
        }
        let about = if about.is_empty() {
            component.about
        } else {
            about.join("; ")
        };
        Component {
            name: feature.name.clone(),
            about,
            ..component
        }
    }

    /// Says that `group` is empty without `parent`, and has at least `least` components with it.
    fn tie(&mut self, parent: usize, group: &Id, least: usize) -> Result<(), Slip> {
        let (Feature { name, at, .. }, above) =
            (&self.model.features[parent], &self.components[parent]);
        let needs = |count: &str| format!("{name} needs {count} of its options, and they need it.");
        let (require, why) = match least {
            0 => (
                format!("{group}.* -> {above}"),
                format!("The parts of {name} need it."),
            ),
            1 => (format!("{above} <-> {group}.*"), needs("one")),
            _ => (
                format!("({group}.* -> {above}) and ({above} -> at least {least} of ({group}.*))"),
                needs(&least.to_string()),
            ),
        };
        let id = format!("under{}", &group[self.id.len()..]);
        self.rule(&id, &require, why)
            .map_err(|message| Slip(at.clone(), message))
    }

    fn constraints(&mut self, text: &str) -> Result<(), Slip> {
        let Model {
            features,
            constraints,
            namespace,
            ..
        } = self.model;
        let mut numbers = HashMap::new();
        for (number, Feature { name, at, .. }) in features.iter().enumerate() {
            if numbers.insert(name.as_str(), number).is_some() {
                return Err(Slip(
                    at.clone(),
                    format!("there is already a feature `{}`", brief(name)),
                ));
            }
        }
        for (tokens, number) in constraints.iter().zip(1..) {
            let formula = constraint::formula(tokens, |name| {
                let local = || name.strip_prefix(namespace.as_str())?.strip_prefix('.');
                match numbers.get(name).or_else(|| numbers.get(local()?)) {
                    Some(&feature) => Ok(self.components[feature].to_string()),
                    None => Err(Mistake::unknown(
                        "feature",
                        &brief(name),
                        features.iter().map(|f| &f.name),
                    )
                    .cause()),
                }
            })?;
            let range = tokens[0].range.start..tokens[tokens.len() - 1].range.end;
            let why = format!(
                "The model says: {}",
                text[range.clone()]
                    .split_whitespace()
                    .collect::<Vec<_>>()
                    .join(" ")
            );
            self.rule(&format!("constraint-{number}"), &formula, why)
                .map_err(|message| Slip(range, message))?;
        }
        Ok(())
    }

    fn rule(&mut self, word: &str, require: &str, why: String) -> Result<(), String> {
        let require = require
            .parse()
            .map_err(|mistake: Mistake| mistake.message)?;
        let is_foreign = |id: &str| {
            self.old
                .rules
                .get(id)
                .is_some_and(|rule| !is_generated(self.id, id, rule))
        };
        let id = self
            .numbering
            .next(&format!("{}_{word}", self.id), is_foreign);
        self.made.insert(
            id,
            Rule {
                assortments: Some(vec![self.id.clone()]),
                require,
                why,
                ..Rule::default()
            },
        );
        Ok(())
    }

    /// Puts the new records in `catalog`, and drops those that an earlier import made and this one
    /// has not. The brief and the user's own rules stay.
    fn replace(self, catalog: &mut Catalog, origin: &Origin) {
        let Builder {
            id,
            made,
            old_groups,
            ..
        } = self;
        catalog
            .groups
            .retain(|group, _| !old_groups.contains(group) || made.groups.contains_key(group));
        catalog.components.retain(|component, _| {
            !old_groups.contains(&Id::from(component.group()))
                || made.components.contains_key(component)
        });
        catalog.rules.retain(|rule, record| {
            !is_generated(id, rule, record) || made.rules.contains_key(rule)
        });
        made.all()
            .for_each(|(key, record)| catalog.insert(key.id, record));
        let name = origin.stem.clone();
        let about = format!("The feature model of {}.", origin.file_name());
        let groups = made.groups.keys().cloned().collect();
        catalog.insert(
            id.clone(),
            Assortment {
                name: name.clone(),
                about,
                groups,
                ..Assortment::default()
            },
        );
        if !catalog.briefs.contains_key(id) {
            catalog.insert(
                id.clone(),
                Brief {
                    name,
                    garments: vec![id.clone()],
                    ..Brief::default()
                },
            );
        }
    }
}

fn is_generated(assortment: &Id, id: &str, rule: &Rule) -> bool {
    let word = id.strip_prefix(assortment.as_str()).unwrap_or_default();
    ["_has-", "_under-", "_constraint-"]
        .iter()
        .any(|start| word.starts_with(start))
        && rule.assortments.as_deref() == Some(std::slice::from_ref(assortment))
}

#[cfg(test)]
mod tests;
