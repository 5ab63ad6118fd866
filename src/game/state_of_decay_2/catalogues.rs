//! What the pickers offer: the data files, and whatever else the open save shows to exist.

use super::{
    facts::{self, NONE, SKILLS, TRAITS, skill_id, trait_id},
    item::{Category, ITEMS, class_of, facts_of, name_of},
    library::Library,
    people, vehicles,
};
use crate::{
    bytes::Order,
    game::{CatalogueEntry, Cell, Column, Description, tidy},
    tree::Place,
};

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

const fn seen(
    id: &'static str,
    label: &'static str,
    plural: &'static str,
    property: &'static str,
) -> Seen {
    Seen {
        id,
        label,
        plural,
        property,
        own_part: |id| id,
        may_be_none: false,
    }
}

pub static VOICES: Seen = seen("voice", "Voice", "Voices", "VoiceID");
pub static HERO_BONUSES: Seen = Seen {
    own_part: |id| id.rsplit('_').next().unwrap_or(id),
    ..seen("hero-bonus", "Hero bonus", "Hero bonuses", "HeroBonusID")
};
pub static BODIES: Seen = Seen {
    own_part: |id| id.trim_start_matches("Human"),
    ..seen("body", "Body", "Bodies", "HumanDefinition")
};
pub static HATS: Seen = Seen {
    may_be_none: true,
    ..seen("hat", "Hat", "Hats", "outfit/HatOutfitItemID")
};
pub static OUTFITS: Seen = Seen {
    may_be_none: true,
    ..seen("outfit", "Outfit", "Outfits", "outfit/BodyOutfitItemID")
};

impl Seen {
    pub fn column(&self) -> Column {
        Column::text(self.id, self.label).catalogue(self.id)
    }

    pub fn cell(&self, survivor: &Place) -> Cell {
        let cell = Cell::at(survivor, self.property);
        if !cell.exists() {
            return cell;
        }
        let name = self.name_of(&cell.value.to_string());
        cell.named(name)
    }

    fn name_of(&self, id: &str) -> String {
        tidy((self.own_part)(id))
    }

    fn entries(&self, root: &Place) -> Vec<CatalogueEntry> {
        let mut entries = Vec::new();
        for survivor in people::everyone(root) {
            if let Some(id) = survivor.text(self.property).filter(|id| id != NONE) {
                let entry = CatalogueEntry::new(id.as_str(), &self.name_of(&id));
                entries.push(entry.fact(super::names::full_name(&survivor)));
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
        items(root, &Category::ALL)
    });
    let worn = [
        (Category::Backpack, "Backpacks"),
        (Category::MeleeWeapon, "Melee weapons"),
        (Category::CloseCombat, "Close combat weapons"),
        (Category::RangedWeapon, "Ranged weapons"),
        (Category::Resource, "Rucksacks"),
    ];
    for (category, label) in worn {
        game.catalogue_of_save(category.id(), label, &ITEM_FACTS, move |root| {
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

const ITEM_FACTS: [&str; 3] = ["Category", "Durability", "Ammunition"];

fn items(root: &Place, categories: &[Category]) -> Vec<CatalogueEntry> {
    let libraries = Library::all(root);
    let mut entries = Vec::new();
    for &category in categories {
        let listed = ITEMS
            .records()
            .filter(|item| item.text("category") == category.id());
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
    let fact = |heading| {
        facts_of(class)
            .map(|facts| facts.text(heading))
            .unwrap_or_default()
    };
    let ammo = match fact("ammo") {
        "" => String::new(),
        asset => name_of(&class_of(asset)),
    };
    let entry = CatalogueEntry::new(class, &name_of(class));
    entry
        .fact(category.label())
        .fact(fact("durability"))
        .fact(ammo)
}

/// The ids in every survivor's list `list`.
fn ids_in_save(root: &Place, list: &str, id_of: fn(&Place) -> String) -> Vec<String> {
    let everyone = people::everyone(root);
    let rows = everyone.iter().flat_map(|survivor| survivor.each(list));
    rows.map(|row| id_of(&row)).collect()
}

fn skills(root: &Place) -> Vec<CatalogueEntry> {
    let mut ids = ids_in_save(root, "Skills", skill_id);
    ids.extend(SKILLS.records().map(|skill| skill.id().to_owned()));
    ids.order();
    ids.dedup();
    let entry = |id: &String| {
        let kind = match facts::base_of(id) {
            Some(base) => format!("Specialises {base}"),
            None if facts::is_core(id) => "Core skill".into(),
            None if facts::top_level(id) == Some(1.0) => "Quirk".into(),
            None => "Community skill".into(),
        };
        CatalogueEntry::new(id.as_str(), &facts::skill_name(id)).fact(kind)
    };
    ids.iter().map(entry).collect()
}

/// Those that a survivor can be given, the ones with in-game names first.
fn traits(root: &Place) -> Vec<CatalogueEntry> {
    let mut ids = ids_in_save(root, "Traits", trait_id);
    ids.extend(TRAITS.records().map(|known| known.id().to_owned()));
    ids.retain(|id| !facts::is_hidden(id) && !facts::is_injury(id));
    let is_unnamed = |id: &str| {
        TRAITS
            .find(id)
            .is_none_or(|known| known.text("name").is_empty())
    };
    ids.order_by_key(|id| (is_unnamed(id), facts::trait_name(id), id.clone()));
    ids.dedup();
    let entry = |id: &String| {
        let skills: Vec<_> = facts::skills_granted_by(id)
            .into_iter()
            .map(facts::skill_name)
            .collect();
        CatalogueEntry::new(id.as_str(), &facts::trait_name(id))
            .fact(skills.join(", "))
            .fact(facts::effects(&facts::listed_buffs(id).unwrap_or_default()))
    };
    ids.iter().map(entry).collect()
}
