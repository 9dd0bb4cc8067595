//! Checks that records agree with each other: every name is known, and means what its place needs.

use std::collections::HashSet;

use super::formula::{Node, Pick, Selector};
use super::mention::{Reach, parent};
use super::mistake::SUGGESTED_MISTAKES;
use super::records::{PictureFormat, Template};
use super::{
    Amount, Brief, Catalog, ComponentName, Focus, Id, Key, Kind, Mistake, Record, Resource, Role,
    Rule, Step,
};

impl Catalog {
    /// Everything that keeps this catalog from being used.
    pub fn mistakes(&self) -> Vec<Mistake> {
        let mut check = Check::new(self);
        self.all()
            .for_each(|(key, record)| check.record(&key, &record));
        check.mistakes
    }

    /// What would be wrong with `record` if it stood in this catalog as `key`.
    pub fn mistakes_of(&self, key: &Key, record: &Record) -> Vec<Mistake> {
        let mut check = Check::new(self);
        check.record(key, record);
        check.mistakes
    }

    /// Why no garment can have the component `name`, if that is so.
    pub fn fault_of(&self, name: &ComponentName) -> Option<Mistake> {
        Check::new(self).component_fault(name)
    }
}

struct Check<'a> {
    catalog: &'a Catalog,
    tags: HashSet<&'a str>,
    /// Each assortment with each of its groups.
    groups: HashSet<(&'a str, &'a str)>,
    mistakes: Vec<Mistake>,
}

impl<'a> Check<'a> {
    fn new(catalog: &'a Catalog) -> Check<'a> {
        let tags = catalog
            .components
            .values()
            .flat_map(|c| &c.tags)
            .map(Id::as_str)
            .collect();
        let groups = catalog.assortments.iter().flat_map(|(id, assortment)| {
            assortment
                .groups
                .iter()
                .map(|group| (id.as_str(), group.as_str()))
        });
        Check {
            catalog,
            tags,
            groups: groups.collect(),
            mistakes: Vec::new(),
        }
    }

    fn record(&mut self, key: &Key, record: &Record) {
        let (catalog, first) = (self.catalog, self.mistakes.len());
        if let Some(parent) = parent(key).filter(|p| !catalog.contains(p.kind, &p.id)) {
            self.mistakes.push(
                self.unknown(parent.kind, &parent.id)
                    .at(Vec::new(), Focus::Key),
            );
        }
        catalog.mentions(record, Reach::PlainIds, &mut |mention| {
            if !mention.is_loose && !catalog.contains(mention.kind, mention.id) {
                let mistake = self.unknown(mention.kind, mention.id);
                self.mistakes
                    .push(mistake.at(mention.path.to_vec(), mention.focus.clone()));
            }
        });
        match record {
            Record::Assortment(assortment) => self.no_repeats("groups", &assortment.groups),
            Record::Resource(resource) => self.resource(resource),
            Record::Rule(rule) => self.rule(rule),
            Record::Template(template) => self.template(template),
            Record::Brief(brief) => self.brief(brief),
            Record::Kernel(kernel) => self.names("components", &kernel.components, |name| {
                let is_shape = catalog.groups.get(name.group())?.role == Role::Shape;
                (!is_shape).then(|| format!("`{}` is not a shape group", name.group()))
            }),
            Record::Body(body) => self.not_negative("mm", &body.mm, "a measure"),
            Record::Picture(p) if !p.file.is_empty() && PictureFormat::of(&p.file).is_none() => {
                self.refuse(&["file"], "the file is not an SVG, PNG or JPEG picture");
            }
            _ => {}
        }
        self.mistakes[first..]
            .iter_mut()
            .for_each(|mistake| mistake.record = Some(key.clone()));
    }

    fn unknown(&self, kind: Kind, id: &str) -> Mistake {
        match self.mistakes.len() < SUGGESTED_MISTAKES {
            true => self.catalog.unknown(kind, id),
            false => Mistake::unknown::<&str>(kind.word(), id, []),
        }
    }

    fn refuse(&mut self, path: &[&str], message: impl Into<String>) {
        let path = path.iter().map(|key| Step::key(key)).collect();
        self.mistakes
            .push(Mistake::new(message).at(path, Focus::Value));
    }

    fn refuse_item(&mut self, field: &str, index: usize, mistake: Mistake) {
        self.mistakes
            .push(mistake.at(vec![Step::key(field), Step::Index(index)], Focus::Value));
    }

    fn no_repeats(&mut self, field: &str, ids: &[Id]) {
        let mut seen = HashSet::new();
        for (index, id) in ids.iter().enumerate().filter(|(_, id)| !seen.insert(*id)) {
            self.refuse_item(
                field,
                index,
                Mistake::new(format!("`{id}` is listed twice")),
            );
        }
    }

    fn not_negative(&mut self, field: &str, amounts: &super::Amounts, what: &str) {
        for (id, _) in amounts.iter().filter(|(_, amount)| **amount < Amount::ZERO) {
            self.refuse(&[field, id], format!("{what} cannot be negative"));
        }
    }

    fn resource(&mut self, resource: &Resource) {
        let rated = resource.rates.keys().map(|id| ("rates", id));
        for (field, id) in rated.chain(resource.price_of.iter().map(|id| ("price_of", id))) {
            if self
                .catalog
                .resources
                .get(id)
                .is_some_and(|other| other.is_derived())
            {
                self.refuse(
                    &[field],
                    format!("`{id}` is itself worked out from other resources"),
                );
            }
        }
        for (id, _) in resource
            .graded
            .iter()
            .filter(|(_, mm)| **mm <= Amount::ZERO)
        {
            self.refuse(&["graded", id], "a measure must be above 0");
        }
        if resource.step.is_some_and(|step| step <= Amount::ZERO) {
            self.refuse(&["step"], "a step must be above 0");
        }
    }

    fn template(&mut self, template: &Template) {
        self.no_repeats("params", &template.params);
        template.require.tree().visit(&mut |node| {
            let (word, mistake) = match node {
                Node::Call(name, _) => {
                    (name, Mistake::new("a template cannot use another template"))
                }
                Node::Param(word) if !template.params.contains(&word.id) => {
                    let params = template.params.iter().map(Id::as_str);
                    (word, Mistake::unknown("parameter", &word.id, params))
                }
                _ => return,
            };
            let focus = Focus::Bytes(word.range.clone());
            self.mistakes
                .push(mistake.at(vec![Step::key("require")], focus));
        });
    }

    fn rule(&mut self, rule: &Rule) {
        if rule.weight.is_some_and(|weight| weight < Amount::ZERO) {
            self.refuse(&["weight"], "a weight cannot be negative");
        }
        if let Some(assortments) = &rule.assortments {
            self.no_repeats("assortments", assortments);
            if !rule.between.is_empty() {
                self.refuse(
                    &["between"],
                    "a rule has `assortments` or `between`, not both",
                );
            }
        }
        let path = || vec![Step::key("require")];
        match rule.require.expand(self.catalog) {
            Err(mistake) => self.mistakes.push(Mistake {
                path: path().into(),
                ..mistake
            }),
            Ok(tree) => {
                let mut blamed = HashSet::new();
                for selector in tree.selectors() {
                    let fault = self.selector_fault(rule, selector);
                    if let Some(fault) = fault.filter(|_| blamed.insert(&selector.range)) {
                        self.mistakes
                            .push(fault.at(path(), Focus::Bytes(selector.range.clone())));
                    }
                }
            }
        }
    }

    fn selector_fault(&self, rule: &Rule, selector: &Selector) -> Option<Mistake> {
        let Some((garment, group)) = selector.scope(rule.assortments.is_some()) else {
            return Some(self.misshapen(rule, selector));
        };
        let garments = match garment.map(|word| (&word.id, rule.between.get(&word.id))) {
            None => rule.assortments.as_deref().unwrap_or_default(),
            Some((_, Some(role))) => role,
            Some((id, None)) if self.catalog.contains(Kind::Assortment, id) => {
                std::slice::from_ref(id)
            }
            Some((id, None)) => {
                let known = rule.between.keys().chain(self.catalog.assortments.keys());
                return Some(Mistake::unknown("assortment", id, known.map(Id::as_str)));
            }
        };
        let id = match (group, &selector.pick) {
            (Some(group), Pick::Component(word)) => Some(Id::within(&group.id, &word.id)),
            _ => None,
        };
        if let Some(id) = id.filter(|id| !self.catalog.contains(Kind::Component, id)) {
            let prefix = garment
                .map(|word| format!("{}.", word.id))
                .unwrap_or_default();
            return Some(self.unknown_component(&prefix, &id));
        }
        if let Some(group) = group {
            if !self.catalog.contains(Kind::Group, &group.id) {
                return Some(self.unknown(Kind::Group, &group.id));
            }
            if let Some(fault) = garments.iter().find_map(|id| self.lacks(id, &group.id)) {
                return Some(fault);
            }
        }
        match &selector.pick {
            Pick::Tag(tag) if !self.tags.contains(&*tag.id) => {
                let known: std::collections::BTreeSet<_> = self.tags.iter().collect();
                Some(Mistake::unknown("tag", &tag.id, known))
            }
            _ => None,
        }
    }

    /// The mistake of a selector with too many or too few words.
    fn misshapen(&self, rule: &Rule, selector: &Selector) -> Mistake {
        let form = match rule.assortments {
            Some(_) => "with `assortments` names `group.component`",
            None => "without `assortments` names `assortment.group.component`",
        };
        let mut mistake = Mistake::new(format!("`{selector}` does not fit: a rule {form}"));
        if rule.assortments.is_some() {
            mistake.suggestion = self
                .unknown(Kind::Component, &selector.to_string())
                .suggestion;
        }
        mistake
    }

    fn unknown_component(&self, prefix: &str, id: &str) -> Mistake {
        let suggestion = self.unknown(Kind::Component, id).suggestion;
        Mistake {
            suggestion: suggestion.map(|id| format!("{prefix}{id}")),
            ..Mistake::new(format!("unknown component `{prefix}{id}`"))
        }
    }

    fn lacks(&self, assortment: &str, group: &str) -> Option<Mistake> {
        let is_known = self.catalog.contains(Kind::Assortment, assortment);
        (is_known && !self.groups.contains(&(assortment, group))).then(|| {
            Mistake::new(format!(
                "the assortment `{assortment}` has no group `{group}`"
            ))
        })
    }

    fn component_fault(&self, name: &ComponentName) -> Option<Mistake> {
        let ComponentName {
            garment,
            component: id,
        } = name;
        if !self.catalog.contains(Kind::Assortment, garment) {
            return Some(self.unknown(Kind::Assortment, garment));
        }
        let Some(component) = self.catalog.components.get(id) else {
            return Some(self.unknown_component(&format!("{garment}."), id));
        };
        self.lacks(garment, name.group()).or_else(|| {
            (!component.is_offered_on(garment))
                .then(|| Mistake::new(format!("the assortment `{garment}` does not offer `{id}`")))
        })
    }

    /// Checks that each of `names` exists and that `also` has nothing against it.
    fn names(
        &mut self,
        field: &str,
        names: &[ComponentName],
        also: impl Fn(&ComponentName) -> Option<String>,
    ) {
        for (index, name) in names.iter().enumerate() {
            if let Some(fault) = self
                .component_fault(name)
                .or_else(|| also(name).map(Mistake::new))
            {
                self.refuse_item(field, index, fault);
            }
        }
    }

    fn brief(&mut self, brief: &Brief) {
        let catalog = self.catalog;
        let all_known = brief
            .garments
            .iter()
            .all(|id| catalog.contains(Kind::Assortment, id));
        let outside = |garment: &Id| {
            let is_outside = all_known && !brief.garments.contains(garment);
            is_outside.then(|| format!("`{garment}` is not one of the brief's garments"))
        };
        self.no_repeats("garments", &brief.garments);
        self.names("pin", &brief.pin, |name| outside(&name.garment));
        self.names("ban", &brief.ban, |name| outside(&name.garment));
        self.not_negative("sets", &brief.sets, "a factor");
        self.not_negative("weights", &brief.weights, "a weight");
        self.not_negative("ranking", &brief.ranking, "a weight");
        let per = brief.per.keys().map(|garment| ("per", garment));
        for (field, garment) in per.chain(brief.hold.keys().map(|garment| ("hold", garment))) {
            if let Some(message) = outside(garment) {
                self.refuse(&[field, garment], message);
            }
        }
        for (garment, id) in &brief.hold {
            if catalog
                .variants
                .get(id)
                .is_some_and(|saved| !saved.garments().contains(garment))
            {
                self.refuse(
                    &["hold", garment],
                    format!("the variant `{id}` has no `{garment}`"),
                );
            }
        }
    }
}
