//! Translates a feature model into groups, components and rules.
//!
//! Every feature is one component. A feature's mandatory and optional children make one group, and
//! each of its UVL groups with a cardinality makes another, so the groups follow the tree. A group
//! whose parent may be absent has to allow no component at all. A rule then ties it to that parent.

use std::collections::HashMap;
use std::ops::Range;

use super::constraint;
use super::error::UvlError;
use super::merge::Destination;
use super::tree::{Feature, FeatureGroup, FeatureModel, GroupKind, ROOT};
use crate::catalog::{Amount, Catalog, Choose, Component, Group, Id, Kind, Mistake, Rule};
use crate::formats::import::names::{NameIndex, UniqueIds};
use crate::formats::import::wording::shorten;

/// The most ancestors that a group's `about` names.
const MAX_NAMED_ANCESTORS: usize = 4;

/// The groups, components and rules for `model`, which was parsed from `text`.
///
/// Their ids clash with no record of `catalog`, except those of an earlier import of the same file.
pub fn to_records(
    model: &FeatureModel<'_>,
    text: &str,
    destination: &Destination,
    catalog: &Catalog,
) -> Result<Catalog, UvlError> {
    let mut translator = Translator {
        model,
        destination,
        catalog,
        resources: NameIndex::new(catalog, Kind::Resource),
        indicators: NameIndex::new(catalog, Kind::Indicator),
        records: Catalog::default(),
        components: vec![Id::default(); model.features.len()],
        ids: UniqueIds::default(),
    };

    translator.add_tree()?;
    translator.add_constraints(text)?;
    Ok(translator.records)
}

struct Translator<'a> {
    model: &'a FeatureModel<'a>,
    destination: &'a Destination,
    /// The catalog as it is before the import.
    catalog: &'a Catalog,
    resources: NameIndex,
    indicators: NameIndex,
    /// The records made so far.
    records: Catalog,
    /// The component of each feature, once the feature's group has been added.
    components: Vec<Id>,
    /// The ids of the groups and the rules.
    ids: UniqueIds,
}

/// The features that make one group of the catalog.
struct Siblings {
    features: Vec<usize>,
    /// How many of them go with their parent.
    choose: Choose,
}

/// A rule that is still text.
struct RuleDraft {
    /// The end of its id, after the assortment's.
    word: String,
    require: String,
    why: String,
    /// The bytes of the file that an error in the rule points at.
    range: Range<usize>,
}

impl Translator<'_> {
    /// Adds all the groups and components, and the rules that the shape of the tree implies.
    fn add_tree(&mut self) -> Result<(), UvlError> {
        let model = self.model;
        let root = Group {
            name: model.features[ROOT].name.clone(),
            about: "The root of the model.".into(),
            ..Group::default()
        };
        self.add_group("root", root, &[ROOT]);

        let mut groups_by_parent = vec![Vec::new(); model.features.len()];
        for group in &model.groups {
            groups_by_parent[group.parent].push(group);
        }

        // A parent comes before its children, so its own component exists by its turn.
        let always_chosen = always_chosen(model);
        for (parent, groups) in groups_by_parent.iter().enumerate() {
            for (index, siblings) in regroup(groups).iter().enumerate() {
                let mut group = self.group_record(parent, index, siblings.choose);
                let needs_rule = !always_chosen[parent];
                if needs_rule {
                    group.choose.least = 0;
                }
                let word = id_word(&model.features[parent]);
                let id = self.add_group(&word, group, &siblings.features);
                if needs_rule {
                    self.tie_to_parent(parent, &id, siblings.choose.least)?;
                }
            }

            for child in children_of_kind(groups, GroupKind::Mandatory) {
                self.require_child(parent, child)?;
            }
        }
        Ok(())
    }

    /// The record of one group under `parent`. `index` counts the parent's groups from 0.
    fn group_record(&self, parent: usize, index: usize, choose: Choose) -> Group {
        let parent_name = &self.model.features[parent].name;
        let name = match index {
            0 => parent_name.clone(),
            _ => format!("{parent_name} ({})", index + 1),
        };
        Group {
            name,
            about: format!("Under {}.", self.path_to(parent)),
            choose,
            ..Group::default()
        }
    }

    /// The names of `feature` and its nearest ancestors, from the top down.
    fn path_to(&self, feature: usize) -> String {
        let model = self.model;
        let upwards =
            std::iter::successors(Some(feature), |&child| Some(model.group_of(child)?.parent));
        let mut names: Vec<_> = upwards
            .take(MAX_NAMED_ANCESTORS)
            .map(|ancestor| shorten(&model.features[ancestor].name))
            .collect();
        names.reverse();
        names.join(" › ")
    }

    /// Adds `group` with a component for each of `members`, and gives its id, which ends in `word`.
    fn add_group(&mut self, word: &str, group: Group, members: &[usize]) -> Id {
        let wanted = format!("{}-{word}", self.destination.id);
        let group_id = self.ids.allocate(&wanted, |id| {
            self.catalog.groups.contains_key(id) && !self.destination.owns_group(id)
        });

        let mut words = UniqueIds::default();
        for &member in members {
            let feature = &self.model.features[member];
            let id = Id::within(&group_id, &words.allocate(&id_word(feature), |_| false));
            let component = self.component_record(&id, feature);
            self.records.insert(id.clone(), component);
            self.components[member] = id;
        }

        self.records.insert(group_id.clone(), group);
        group_id
    }

    /// The component for `feature`. It keeps what the user has added since an earlier import.
    ///
    /// An attribute that is a number, and is named like a resource or an indicator, becomes that
    /// amount. `abstract` becomes a tag, and the other attributes are kept as text.
    fn component_record(&self, id: &Id, feature: &Feature) -> Component {
        let old = self.catalog.components.get(id);
        let mut component = old.map(|old| Component::clone(old)).unwrap_or_default();
        component.name = feature.name.clone();

        let mut about = Vec::new();
        for (name, value) in &feature.attributes {
            let amount = value.parse::<Amount>().ok();
            if let Some(amount) = amount
                && let Some(resource) = self.resources.find(self.catalog, name)
            {
                component.uses.insert(resource, amount);
            } else if let Some(amount) = amount
                && let Some(indicator) = self.indicators.find(self.catalog, name)
            {
                component.scores.insert(indicator, amount);
            } else if name == "abstract" {
                component.tags.retain(|tag| tag.as_str() != name);
                if value != "false" {
                    component.tags.push(Id::from(name.as_str()));
                }
            } else {
                about.push(describe_attribute(name, value));
            }
        }

        if !about.is_empty() {
            component.about = about.join("; ");
        }
        component
    }

    /// Adds the rule that `group` is empty without `parent`, and has `least` or more with it.
    fn tie_to_parent(&mut self, parent: usize, group: &Id, least: usize) -> Result<(), UvlError> {
        let Feature { name, range, .. } = &self.model.features[parent];
        let parent = &self.components[parent];
        let require = match least {
            0 => format!("{group}.* -> {parent}"),
            1 => format!("{parent} <-> {group}.*"),
            _ => {
                format!("({group}.* -> {parent}) and ({parent} -> at least {least} of ({group}.*))")
            }
        };
        let why = match least {
            0 => format!("The parts of {name} need it."),
            1 => format!("{name} needs one of its options, and they need it."),
            _ => format!("{name} needs {least} of its options, and they need it."),
        };

        // The group `kit-case` gets the rule `kit_under-case`.
        let group_suffix = &group[self.destination.id.len()..];
        self.add_rule(RuleDraft {
            word: format!("under{group_suffix}"),
            require,
            why,
            range: range.clone(),
        })
    }

    /// Adds the rule that `parent` is never chosen without its mandatory `child`.
    fn require_child(&mut self, parent: usize, child: usize) -> Result<(), UvlError> {
        let parent_name = &self.model.features[parent].name;
        let Feature { name, range, .. } = &self.model.features[child];
        self.add_rule(RuleDraft {
            word: format!("has-{}", self.components[child].word()),
            require: format!("{} -> {}", self.components[parent], self.components[child]),
            why: format!("{parent_name} always comes with {name}."),
            range: range.clone(),
        })
    }

    /// Adds a rule for each of the model's constraints, which quotes it as its reason.
    fn add_constraints(&mut self, text: &str) -> Result<(), UvlError> {
        let model = self.model;
        let features = features_by_name(model)?;
        for (tokens, number) in model.constraints.iter().zip(1..) {
            let require =
                constraint::to_formula(tokens, |name| self.component_named(name, &features))?;

            let range = tokens[0].range.start..tokens[tokens.len() - 1].range.end;
            let words: Vec<_> = text[range.clone()].split_whitespace().collect();
            self.add_rule(RuleDraft {
                word: format!("constraint-{number}"),
                require,
                why: format!("The model says: {}", words.join(" ")),
                range,
            })?;
        }
        Ok(())
    }

    /// The component of the feature `name`, which may have the model's namespace before it.
    fn component_named(
        &self,
        name: &str,
        features: &HashMap<&str, usize>,
    ) -> Result<String, String> {
        let unqualified = name
            .strip_prefix(self.model.namespace.as_str())
            .and_then(|rest| rest.strip_prefix('.'));
        let found = features.get(name).or_else(|| features.get(unqualified?));
        let Some(&feature) = found else {
            let known = self.model.features.iter().map(|feature| &feature.name);
            return Err(Mistake::unknown("feature", &shorten(name), known).cause());
        };
        Ok(self.components[feature].to_string())
    }

    fn add_rule(&mut self, draft: RuleDraft) -> Result<(), UvlError> {
        let require = draft
            .require
            .parse()
            .map_err(|mistake: Mistake| UvlError::new(draft.range, mistake.message))?;
        let rule = Rule {
            assortments: Some(vec![self.destination.id.clone()]),
            require,
            why: draft.why,
            ..Rule::default()
        };

        let wanted = format!("{}_{}", self.destination.id, draft.word);
        let id = self.ids.allocate(&wanted, |id| {
            let existing = self.catalog.rules.get(id);
            existing.is_some_and(|rule| !self.destination.owns_rule(id, rule))
        });
        self.records.insert(id, rule);
        Ok(())
    }
}

/// For each feature, whether it is the root or only mandatory features lead down to it.
fn always_chosen(model: &FeatureModel<'_>) -> Vec<bool> {
    let mut always_chosen = vec![true; model.features.len()];
    for feature in 0..model.features.len() {
        if let Some(group) = model.group_of(feature) {
            always_chosen[feature] =
                always_chosen[group.parent] && group.kind == GroupKind::Mandatory;
        }
    }
    always_chosen
}

/// The catalog's groups for one feature's UVL groups. None of them is empty.
fn regroup(groups: &[&FeatureGroup]) -> Vec<Siblings> {
    // Any number of these may be chosen. Rules demand the mandatory ones.
    let mut features: Vec<_> = children_of_kind(groups, GroupKind::Optional)
        .chain(children_of_kind(groups, GroupKind::Mandatory))
        .collect();
    features.sort_unstable();
    let choose = Choose {
        least: 0,
        most: None,
    };
    let mut all = vec![Siblings { features, choose }];

    for group in groups {
        if let GroupKind::Cardinality(choose) = group.kind {
            let features = group.children.clone();
            all.push(Siblings { features, choose });
        }
    }
    all.retain(|siblings| !siblings.features.is_empty());
    all
}

fn children_of_kind(groups: &[&FeatureGroup], kind: GroupKind) -> impl Iterator<Item = usize> {
    groups
        .iter()
        .filter(move |group| group.kind == kind)
        .flat_map(|group| group.children.iter().copied())
}

/// The index of each feature by its name. Two features of one name are an error.
fn features_by_name<'a>(model: &'a FeatureModel<'_>) -> Result<HashMap<&'a str, usize>, UvlError> {
    let mut by_name = HashMap::new();
    for (index, Feature { name, range, .. }) in model.features.iter().enumerate() {
        if by_name.insert(name.as_str(), index).is_some() {
            let message = format!("there is already a feature `{}`", shorten(name));
            return Err(UvlError::new(range.clone(), message));
        }
    }
    Ok(by_name)
}

/// The word that stands for `feature` in ids.
fn id_word(feature: &Feature) -> Id {
    Id::slug(&feature.name).unwrap_or_else(|| Id::from("feature"))
}

/// An attribute as a part of its component's `about`.
fn describe_attribute(name: &str, value: &str) -> String {
    if name.to_lowercase().contains("description") {
        value.to_owned()
    } else if value.is_empty() {
        name.to_owned()
    } else {
        format!("{name}: {value}")
    }
}
