//! Checks that records agree with each other: every name is known, and means what its place needs.

use std::collections::{BTreeSet, HashSet};

use super::formula::{Node, Pick, Selector, Word};
use super::mention::{Reach, parent};
use super::mistake::MAX_SUGGESTIONS;
use super::records::{
    Amounts, Brief, Kernel, Picture, PictureFormat, Resource, Role, Rule, Template,
};
use super::{Amount, Catalog, ComponentName, Focus, Id, Key, Kind, Mistake, Record, Step};

impl Catalog {
    /// Everything that keeps this catalog from being used.
    pub fn mistakes(&self) -> Vec<Mistake> {
        let mut validator = Validator::new(self);
        for (key, record) in self.all() {
            validator.check_record(&key, &record);
        }
        validator.mistakes
    }

    /// What would be wrong with `record` if it stood in this catalog as `key`.
    pub fn mistakes_of(&self, key: &Key, record: &Record) -> Vec<Mistake> {
        let mut validator = Validator::new(self);
        validator.check_record(key, record);
        validator.mistakes
    }

    /// Why no garment can have the component `name`, if that is so.
    pub fn mistake_in_name(&self, name: &ComponentName) -> Option<Mistake> {
        Validator::new(self).check_component_name(name).err()
    }
}

/// Checks records against one catalog, and collects their mistakes.
struct Validator<'a> {
    catalog: &'a Catalog,
    /// Every tag that some component has.
    tags: HashSet<&'a str>,
    /// Each assortment paired with each of its groups.
    assortment_groups: HashSet<(&'a str, &'a str)>,
    mistakes: Vec<Mistake>,
}

impl<'a> Validator<'a> {
    fn new(catalog: &'a Catalog) -> Validator<'a> {
        let mut tags = HashSet::new();
        for component in catalog.components.values() {
            tags.extend(component.tags.iter().map(Id::as_str));
        }

        let mut assortment_groups = HashSet::new();
        for (id, assortment) in &catalog.assortments {
            for group in &assortment.groups {
                assortment_groups.insert((id.as_str(), group.as_str()));
            }
        }

        Validator {
            catalog,
            tags,
            assortment_groups,
            mistakes: Vec::new(),
        }
    }

    fn check_record(&mut self, key: &Key, record: &Record) {
        let first_new = self.mistakes.len();

        self.check_references(key, record);
        match record {
            Record::Assortment(assortment) => self.check_no_repeats("groups", &assortment.groups),
            Record::Resource(resource) => self.check_resource(resource),
            Record::Rule(rule) => self.check_rule(rule),
            Record::Template(template) => self.check_template(template),
            Record::Brief(brief) => self.check_brief(brief),
            Record::Kernel(kernel) => self.check_kernel(kernel),
            Record::Body(body) => self.check_not_negative("mm", &body.mm, "a measure"),
            Record::Picture(picture) => self.check_picture(picture),
            _ => {}
        }

        for mistake in &mut self.mistakes[first_new..] {
            mistake.record = Some(key.clone());
        }
    }

    /// Checks that the record's parent exists, and each record that it names by a plain id.
    fn check_references(&mut self, key: &Key, record: &Record) {
        let catalog = self.catalog;
        if let Some(parent) = parent(key)
            && !catalog.contains(parent.kind, &parent.id)
        {
            let mistake = self.unknown(parent.kind, &parent.id);
            self.mistakes.push(mistake.at(Vec::new(), Focus::Key));
        }

        catalog.mentions(record, Reach::PlainIds, &mut |mention| {
            if !mention.is_loose && !catalog.contains(mention.kind, mention.id) {
                let mistake = self.unknown(mention.kind, mention.id);
                let mistake = mistake.at(mention.path.to_vec(), mention.focus.clone());
                self.mistakes.push(mistake);
            }
        });
    }

    fn check_no_repeats(&mut self, field: &str, ids: &[Id]) {
        let mut seen = HashSet::new();
        for (index, id) in ids.iter().enumerate() {
            if !seen.insert(id) {
                let mistake = Mistake::new(format!("`{id}` is listed twice"));
                self.refuse_item(field, index, mistake);
            }
        }
    }

    fn check_not_negative(&mut self, field: &str, amounts: &Amounts, what: &str) {
        for (id, &amount) in amounts {
            if amount < Amount::ZERO {
                self.refuse(&[field, id], format!("{what} cannot be negative"));
            }
        }
    }

    fn check_picture(&mut self, picture: &Picture) {
        if !picture.file.is_empty() && PictureFormat::of(&picture.file).is_none() {
            self.refuse(&["file"], "the file is not an SVG, PNG or JPEG picture");
        }
    }

    fn check_resource(&mut self, resource: &Resource) {
        for id in resource.rates.keys() {
            self.check_not_derived("rates", id);
        }
        if let Some(id) = &resource.price_of {
            self.check_not_derived("price_of", id);
        }

        for (id, &mm) in &resource.graded {
            if mm <= Amount::ZERO {
                self.refuse(&["graded", id], "a measure must be above 0");
            }
        }
        if resource.step.is_some_and(|step| step <= Amount::ZERO) {
            self.refuse(&["step"], "a step must be above 0");
        }
    }

    /// A resource is worked out only from plain resources, which rules out circles.
    fn check_not_derived(&mut self, field: &str, id: &Id) {
        let source = self.catalog.resources.get(id);
        if source.is_some_and(|source| source.is_derived()) {
            let message = format!("`{id}` is itself worked out from other resources");
            self.refuse(&[field], message);
        }
    }

    fn check_template(&mut self, template: &Template) {
        self.check_no_repeats("params", &template.params);

        template.require.tree().visit(&mut |node| match node {
            Node::Call(name, _) => {
                let mistake = Mistake::new("a template cannot use another template");
                self.refuse_in_formula(name.focus(), mistake);
            }
            Node::Param(word) if !template.params.contains(&word.id) => {
                let known = template.params.iter().map(Id::as_str);
                let mistake = Mistake::unknown("parameter", &word.id, known);
                self.refuse_in_formula(word.focus(), mistake);
            }
            _ => {}
        });
    }

    fn check_rule(&mut self, rule: &Rule) {
        if rule.weight.is_some_and(|weight| weight < Amount::ZERO) {
            self.refuse(&["weight"], "a weight cannot be negative");
        }
        if let Some(assortments) = &rule.assortments {
            self.check_no_repeats("assortments", assortments);
            if !rule.between.is_empty() {
                let message = "a rule has `assortments` or `between`, not both";
                self.refuse(&["between"], message);
            }
        }

        let tree = match rule.require.expand(self.catalog) {
            Ok(tree) => tree,
            Err(mistake) => {
                self.refuse_in_formula(mistake.focus.clone(), mistake);
                return;
            }
        };

        // All the selectors from one use of a template have the same range. Only the first
        // mistake among them is reported.
        let mut reported = HashSet::new();
        for selector in tree.selectors() {
            if let Err(mistake) = self.check_selector(rule, selector)
                && reported.insert(&selector.range)
            {
                self.refuse_in_formula(Focus::Bytes(selector.range.clone()), mistake);
            }
        }
    }

    /// Gives the first thing that is wrong with `selector`.
    fn check_selector(&self, rule: &Rule, selector: &Selector) -> Result<(), Mistake> {
        let Some((garment, group)) = selector.scope(rule.assortments.is_some()) else {
            return Err(self.wrong_word_count(rule, selector));
        };
        let assortments = self.assortments_meant(rule, garment)?;

        if let Some(group) = group {
            // The component is looked up before its group, so that a slip in either word gets a
            // whole name as its suggestion.
            if let Pick::Component(word) = &selector.pick {
                let id = Id::within(&group.id, &word.id);
                if !self.catalog.contains(Kind::Component, &id) {
                    return Err(self.unknown_component(garment.map(|word| &word.id), &id));
                }
            }
            if !self.catalog.contains(Kind::Group, &group.id) {
                return Err(self.unknown(Kind::Group, &group.id));
            }
            for assortment in assortments {
                self.check_has_group(assortment, &group.id)?;
            }
        }

        if let Pick::Tag(tag) = &selector.pick
            && !self.tags.contains(tag.id.as_str())
        {
            // The tags are sorted so that the suggestion is the same on every run.
            let known: BTreeSet<_> = self.tags.iter().collect();
            return Err(Mistake::unknown("tag", &tag.id, known));
        }
        Ok(())
    }

    /// The assortments that a selector's `garment` word stands for. A selector without one is
    /// about all of the rule's assortments.
    fn assortments_meant<'r>(
        &self,
        rule: &'r Rule,
        garment: Option<&'r Word>,
    ) -> Result<&'r [Id], Mistake> {
        let Some(Word { id, .. }) = garment else {
            return Ok(rule.assortments.as_deref().unwrap_or_default());
        };

        if let Some(assortments) = rule.between.get(id) {
            Ok(assortments)
        } else if self.catalog.contains(Kind::Assortment, id) {
            Ok(std::slice::from_ref(id))
        } else {
            let known = rule.between.keys().chain(self.catalog.assortments.keys());
            Err(Mistake::unknown("assortment", id, known.map(Id::as_str)))
        }
    }

    /// An unknown assortment passes, since that is reported where the assortment is named.
    fn check_has_group(&self, assortment: &str, group: &str) -> Result<(), Mistake> {
        let is_known = self.catalog.contains(Kind::Assortment, assortment);
        if is_known && !self.assortment_groups.contains(&(assortment, group)) {
            let message = format!("the assortment `{assortment}` has no group `{group}`");
            return Err(Mistake::new(message));
        }
        Ok(())
    }

    /// Checks that the garment and the component exist, and that the one offers the other.
    fn check_component_name(&self, name: &ComponentName) -> Result<(), Mistake> {
        let garment = &name.garment;
        let id = &name.component;
        if !self.catalog.contains(Kind::Assortment, garment) {
            return Err(self.unknown(Kind::Assortment, garment));
        }
        let Some(component) = self.catalog.components.get(id) else {
            return Err(self.unknown_component(Some(garment), id));
        };

        self.check_has_group(garment, name.group())?;
        if !component.is_offered_on(garment) {
            let message = format!("the assortment `{garment}` does not offer `{id}`");
            return Err(Mistake::new(message));
        }
        Ok(())
    }

    /// Checks each of `names` with [`Self::check_component_name`], and then with `also`.
    fn check_component_names(
        &mut self,
        field: &str,
        names: &[ComponentName],
        also: impl Fn(&ComponentName) -> Result<(), Mistake>,
    ) {
        for (index, name) in names.iter().enumerate() {
            if let Err(mistake) = self.check_component_name(name).and_then(|()| also(name)) {
                self.refuse_item(field, index, mistake);
            }
        }
    }

    fn check_kernel(&mut self, kernel: &Kernel) {
        let groups = &self.catalog.groups;
        self.check_component_names("components", &kernel.components, |name| {
            let id = name.group();
            match groups.get(id) {
                Some(group) if group.role != Role::Shape => {
                    Err(Mistake::new(format!("`{id}` is not a shape group")))
                }
                _ => Ok(()),
            }
        });
    }

    fn check_brief(&mut self, brief: &Brief) {
        let catalog = self.catalog;

        self.check_no_repeats("garments", &brief.garments);
        for (field, names) in [("pin", &brief.pin), ("ban", &brief.ban)] {
            self.check_component_names(field, names, |name| {
                check_garment_in_brief(catalog, brief, &name.garment)
            });
        }

        self.check_not_negative("sets", &brief.sets, "a factor");
        self.check_not_negative("weights", &brief.weights, "a weight");
        self.check_not_negative("ranking", &brief.ranking, "a weight");

        let per = brief.per.keys().map(|garment| ("per", garment));
        let hold = brief.hold.keys().map(|garment| ("hold", garment));
        for (field, garment) in per.chain(hold) {
            if let Err(mistake) = check_garment_in_brief(catalog, brief, garment) {
                self.refuse(&[field, garment], mistake.message);
            }
        }

        for (garment, id) in &brief.hold {
            if let Some(variant) = catalog.variants.get(id)
                && !variant.garments().contains(garment)
            {
                let message = format!("the variant `{id}` has no `{garment}`");
                self.refuse(&["hold", garment], message);
            }
        }
    }

    /// The mistake of naming a record that does not exist. Only the first few get a suggestion.
    fn unknown(&self, kind: Kind, id: &str) -> Mistake {
        if self.mistakes.len() < MAX_SUGGESTIONS {
            self.catalog.unknown(kind, id)
        } else {
            Mistake::unknown::<&str>(kind.word(), id, [])
        }
    }

    /// The mistake of naming a component that does not exist. If the user wrote a `garment`
    /// before the name, the message and the suggestion have it too.
    fn unknown_component(&self, garment: Option<&Id>, id: &str) -> Mistake {
        let prefix = garment.map_or_else(String::new, |garment| format!("{garment}."));
        let nearest = self.unknown(Kind::Component, id).suggestion;
        Mistake::new(format!("unknown component `{prefix}{id}`"))
            .with_suggestion(nearest.map(|nearest| format!("{prefix}{nearest}")))
    }

    /// The mistake of a selector with too many or too few words.
    fn wrong_word_count(&self, rule: &Rule, selector: &Selector) -> Mistake {
        let form = match rule.assortments {
            Some(_) => "with `assortments` names `group.component`",
            None => "without `assortments` names `assortment.group.component`",
        };
        let mut mistake = Mistake::new(format!("`{selector}` does not fit: a rule {form}"));
        if rule.assortments.is_some() {
            let unknown = self.unknown(Kind::Component, &selector.to_string());
            mistake.suggestion = unknown.suggestion;
        }
        mistake
    }

    /// Adds a mistake at the value that the keys `path` lead to.
    fn refuse(&mut self, path: &[&str], message: impl Into<String>) {
        let path = path.iter().map(|key| Step::key(key)).collect();
        let mistake = Mistake::new(message).at(path, Focus::Value);
        self.mistakes.push(mistake);
    }

    /// Adds `mistake` at one item of the list `field`.
    fn refuse_item(&mut self, field: &str, index: usize, mistake: Mistake) {
        let path = vec![Step::key(field), Step::Index(index)];
        self.mistakes.push(mistake.at(path, Focus::Value));
    }

    /// Adds `mistake` in the formula of a rule or a template.
    fn refuse_in_formula(&mut self, focus: Focus, mistake: Mistake) {
        let path = vec![Step::key("require")];
        self.mistakes.push(mistake.at(path, focus));
    }
}

/// Checks that `garment` is one of the brief's. While the brief lists an unknown assortment, any
/// garment passes, since the list is then the likelier place of the slip.
fn check_garment_in_brief(catalog: &Catalog, brief: &Brief, garment: &Id) -> Result<(), Mistake> {
    if brief.garments.contains(garment) {
        return Ok(());
    }
    let mut listed = brief.garments.iter();
    if listed.any(|id| !catalog.contains(Kind::Assortment, id)) {
        return Ok(());
    }
    let message = format!("`{garment}` is not one of the brief's garments");
    Err(Mistake::new(message))
}
