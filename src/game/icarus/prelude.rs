//! The names that most of Icarus's files use, with those that every game does.

pub(super) use std::rc::Rc;

pub(super) use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use super::{
    WORLD,
    actor::{self, Actor, INVENTORIES, MOUNT, PLAYER},
    cache::ActorCache,
    content,
    facts::{
        self, ANIMAL_TALENTS, ITEM_CATALOGUE, ITEMS, MISSIONS, SPECIES, TALENTS, TERRAINS,
        full_durability, full_stack, item_name,
    },
    is_prospect,
    items::{self, Holder, Item, SlotLister},
    mounts::{self, Mount},
    position::{Position, TRANSLATION},
    prospect::roster::{self, CharacterId, Roster},
    talents::{Talent, TalentList, UNKNOWN_KIND},
};
pub(super) use crate::game::prelude::*;
