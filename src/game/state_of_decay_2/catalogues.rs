//! What the pickers offer: the data files, and whatever else the open save shows to exist.

use super::facts::{self, NONE, SKILLS, TRAITS, skill_name, trait_name};
use super::item::{self, CATEGORIES, Category, ITEMS, class_of, name_of};
use super::{library::Library, names::full_name, people, skills, traits, vehicles};
use crate::game::prelude::*;

const ITEM_FACTS: [&str; 3] = ["Category", "Durability", "Ammunition"];

/// A name property of survivors. No list of its values is known, so those in the save are offered.
pub struct Seen {
    id: &'static str,
    label: &'static str,
    plural: &'static str,
    property: &'static str,
    /// The part of an id that is worth showing.
    own_part: fn(&str) -> &str,
    may_be_none: bool,
}

pub const VOICES: Seen = Seen {
    id: "voice",
    label: "Voice",
    plural: "Voices",
    property: "VoiceID",
    own_part: |id| id,
    may_be_none: false,
};
pub const HERO_BONUSES: Seen = Seen {
    id: "hero-bonus",
    label: "Hero bonus",
    plural: "Hero bonuses",
    property: "HeroBonusID",
    own_part: |id| id.rsplit('_').next().unwrap_or(id),
    may_be_none: false,
};
pub const BODIES: Seen = Seen {
    id: "body",
    label: "Body",
    plural: "Bodies",
    property: "HumanDefinition",
    own_part: |id| id.trim_start_matches("Human"),
    may_be_none: false,
};
pub const HATS: Seen = Seen {
    id: "hat",
    label: "Hat",
    plural: "Hats",
    property: "outfit/HatOutfitItemID",
    own_part: |id| id,
    may_be_none: true,
};
pub const OUTFITS: Seen = Seen {
    id: "outfit",
    label: "Outfit",
    plural: "Outfits",
    property: "outfit/BodyOutfitItemID",
    ..HATS
};

impl Seen {
    pub fn column(&self) -> Column {
        Column::text(self.id, self.label).catalogue(self.id)
    }

    pub fn cell(&'static self, survivor: &Place) -> Cell {
        let Some(id) = survivor.text(self.property) else {
            return Cell::default();
        };
        let cell = Cell::at(survivor, self.property).named(tidy((self.own_part)(&id)));
        cell.on_change(|_, id| {
            if facts::is_none(&id.to_string()) && !self.may_be_none {
                bail!(InvalidValue, "{} cannot be {NONE}", self.label);
            }
            Ok(())
        })
    }

    fn entries(&self, root: &Place) -> Vec<CatalogueEntry> {
        let mut entries = Vec::new();
        for survivor in people::everyone(root) {
            if let Some(id) = survivor.text(self.property).filter(|id| id != NONE) {
                let entry = CatalogueEntry::new(id.as_str(), &tidy((self.own_part)(&id)));
                entries.push(entry.fact(full_name(&survivor)));
            }
        }
        entries.order_by(|one, other| one.name.cmp(&other.name));
        if self.may_be_none {
            entries.insert(0, CatalogueEntry::new(NONE, NONE).fact(""));
        }
        entries
    }
}

pub fn describe(game: &mut Description) {
    game.catalogue_of_save("items", "Items", &ITEM_FACTS, |root| {
        items(root, &CATEGORIES)
    });
    let worn = [
        (item::BACKPACK, "Backpacks"),
        (item::MELEE, "Melee weapons"),
        (item::CLOSE_COMBAT, "Close combat weapons"),
        (item::GUN, "Ranged weapons"),
        (item::RUCKSACK, "Rucksacks"),
    ];
    for (category, label) in worn {
        game.catalogue_of_save(category.id, label, &ITEM_FACTS, move |root| {
            let mut nothing = CatalogueEntry::new("", "Nothing");
            nothing.facts = vec![String::new(); ITEM_FACTS.len()];
            [vec![nothing], items(root, &[category])].concat()
        });
    }
    game.catalogue_of_save("skills", "Skills", &["Kind"], skills);
    game.catalogue_of_save("traits", "Traits", &["Gives the skill", "Effects"], traits);
    game.catalogue_of_save("models", "Vehicles", &["Trunk"], vehicles::models);
    for seen in [&VOICES, &HERO_BONUSES, &BODIES, &HATS, &OUTFITS] {
        game.catalogue_of_save(seen.id, seen.plural, &["As on"], |root| seen.entries(root));
    }
}

fn items(root: &Place, categories: &[Category]) -> Vec<CatalogueEntry> {
    let libraries = Library::all(root);
    let mut entries = Vec::new();
    for &category in categories {
        let is_of_it = |item: &Record| item.text("category") == category.id;
        let listed = ITEMS.records().filter(is_of_it);
        let mut classes: Vec<_> = listed.map(|item| class_of(item.id())).collect();
        for library in &libraries {
            if category.is_weapon() {
                // A weapon that the table lacks can only be copied from one that is there.
                let weapons = library.items().filter(|item| item.category == category);
                classes.extend(weapons.map(|weapon| weapon.class.clone()));
            } else {
                classes.extend(library.classes(category));
            }
        }
        classes.retain(|class| !class.is_empty());
        classes.order();
        classes.dedup();
        let mut of_category: Vec<_> = classes.iter().map(|class| item(class, category)).collect();
        of_category.order_by_key(|entry| entry.name.to_lowercase());
        entries.extend(of_category);
    }
    entries
}

fn item(class: &str, category: Category) -> CatalogueEntry {
    let fact = |heading| item::facts_of(class).map_or("", |facts| facts.text(heading));
    let ammo = match fact("ammo") {
        "" => String::new(),
        asset => name_of(&class_of(asset)),
    };
    let entry = CatalogueEntry::new(class, &name_of(class)).fact(category.label);
    entry.fact(fact("durability")).fact(ammo)
}

/// The ids in a table and in every survivor's list `list`, sorted.
fn ids(
    root: &Place,
    table: &'static DataTable,
    list: &str,
    id: fn(&Place) -> String,
) -> Vec<String> {
    let mut ids: Vec<_> = table.records().map(|known| known.id().into()).collect();
    for survivor in people::everyone(root) {
        ids.extend(survivor.each(list).map(|row| id(&row)));
    }
    ids.order();
    ids.dedup();
    ids
}

fn skills(root: &Place) -> Vec<CatalogueEntry> {
    let entry = |id: &String| {
        let kind = match facts::base_of(id) {
            Some(base) => format!("Specialises {base}"),
            None if facts::is_core(id) => "Core skill".into(),
            None if facts::is_quirk(id) => "Quirk".into(),
            None => "Community skill".into(),
        };
        CatalogueEntry::new(id.as_str(), &skill_name(id)).fact(kind)
    };
    let ids = ids(root, &SKILLS, "Skills", skills::id);
    ids.iter().map(entry).collect()
}

/// Those that a survivor can be given, the ones with in-game names first.
fn traits(root: &Place) -> Vec<CatalogueEntry> {
    let mut ids = ids(root, &TRAITS, "Traits", traits::id);
    ids.retain(|id| !facts::is_hidden(id) && !facts::is_injury(id));
    let is_unnamed = |id: &str| facts::trait_fact(id, "name").is_empty();
    ids.order_by_key(|id| (is_unnamed(id), trait_name(id), id.clone()));
    let entry = |id: &String| {
        let skills: Vec<_> = facts::skills_granted_by(id).map(skill_name).collect();
        CatalogueEntry::new(id.as_str(), &trait_name(id))
            .fact(skills.join(", "))
            .fact(facts::effects(&facts::listed_buffs(id).unwrap_or_default()))
    };
    ids.iter().map(entry).collect()
}
