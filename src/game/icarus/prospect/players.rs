//! The characters in a prospect, and their graves. A character's body is a `PlayerState` record,
//! and it also has a `Player` record, a dropship, and entries in the lists of `roster`.

use super::{base, moving};
use crate::game::icarus::prelude::*;

/// What a real player had just after respawning.
const HEALTH_ON_RESPAWN: f64 = 100.0;
/// Real players have up to 653.
const HIGH_HEALTH: f64 = 1000.0;
const FULL_NEED: f64 = 300.0;
/// As (id, label, property).
const NEEDS: [(&str, &str, &str); 3] = [
    ("food", "Food", "FoodLevel"),
    ("water", "Water", "WaterLevel"),
    ("oxygen", "Oxygen", "OxygenLevel"),
];

pub struct Player {
    root: Place,
    id: CharacterId,
    name: String,
    pub has_left: bool,
    /// `None` for a member who has no body in the world.
    state: Option<Actor>,
}

/// In the order of the list of members.
pub fn all(root: &Place) -> Vec<Player> {
    let roster = Roster::of(root);
    let player = |id: &CharacterId, state| Player {
        root: root.clone(),
        id: id.clone(),
        name: roster.name(id),
        has_left: roster.has_left(id),
        state,
    };
    let mut players = Vec::from_iter(roster.members.iter().map(|one| player(&one.id, None)));
    for state in actor::of_kind(root, PLAYER) {
        if let Some(id) = CharacterId::of_owner(&state) {
            let lacks_it = |listed: &&mut Player| listed.id == id && listed.state.is_none();
            match players.iter_mut().find(lacks_it) {
                Some(listed) => listed.state = Some(state),
                None => players.push(player(&id, Some(state))),
            }
        }
    }
    players
}

impl Player {
    fn at(&self, path: &str) -> Option<Place> {
        self.state.as_ref()?.record.at(path)
    }

    fn cell(&self, path: &str) -> Cell {
        Cell::of(self.at(path))
    }

    pub fn holder(&self) -> Option<Holder> {
        let (actor, name) = (self.state.clone()?, self.name.clone());
        Some(Holder { actor, name })
    }

    pub fn is_dead(&self) -> bool {
        self.cell("bIsAlive").value == false.into()
    }

    fn name_cell(&self) -> Cell {
        let entries = self.id.entries(&self.root);
        let mut copies = entries.iter().filter_map(roster::name_in_entry);
        let Some(first) = copies.next() else {
            return Cell::fixed(self.name.as_str());
        };
        let copies: Vec<_> = copies.collect();
        Cell::of(first).on_change(move |draft, name| {
            copies
                .iter()
                .try_for_each(|copy| kit::replace(draft, copy, name))
        })
    }

    /// The dead have no health. A death also leaves a grave, so only the game can kill.
    fn alive_cell(&self) -> Cell {
        let (alive, health) = (self.cell("bIsAlive"), self.cell("Health"));
        if !self.is_dead() {
            return alive.read_only();
        }
        alive.on_change(move |draft, _| health.set_if_there(draft, &HEALTH_ON_RESPAWN.into()))
    }

    fn health_cell(&self) -> Cell {
        let (alive, health) = (self.cell("bIsAlive"), self.cell("Health"));
        health.on_change(move |draft, _| alive.set_if_there(draft, &true.into()))
    }

    /// The character's records, but for a dropship or a spawn that another one uses too.
    fn own_records(&self, actors: &[Actor]) -> Vec<Actor> {
        let is_own = |actor: &Actor| {
            [PLAYER, "Player", "Rocket", "DynamicRocketSpawn"].contains(&&*actor.kind)
                && CharacterId::of_owner(actor).as_ref() == Some(&self.id)
        };
        let (mut own, others): (Vec<_>, Vec<_>) = actors.iter().cloned().partition(is_own);
        let mut shared = Vec::new();
        for other in others.iter().filter(|other| other.kind == "Player") {
            shared.extend(kit::whole(&other.record, "AssignedDropshipUID"));
            shared.extend(kit::whole(&other.record, "AssignedDropshipSpawnUID"));
        }
        own.retain(|one| one.kind == PLAYER || !one.id().is_some_and(|id| shared.contains(&id)));
        own
    }

    fn remove(&self, _: &str, draft: &mut Draft) -> Result<()> {
        let (actors, name) = (actor::require_read(actor::all(&self.root))?, &self.name);
        let mut freed = 0;
        for animal in actors.iter().filter(|actor| actor.kind == MOUNT) {
            if CharacterId::of_owner(animal).as_ref() == Some(&self.id) {
                kit::set(draft, &animal.record, "OwnerCharacterID/PlayerID", "")?;
                kit::set(draft, &animal.record, "OwnerName", "")?;
                freed += 1;
            }
        }
        let own = self.own_records(&actors);
        kit::remove_all(draft, self.id.entries(&self.root))?;
        items::remove_actors(draft, &own)?;

        let mut report = format!("Removed {name}");
        if self.state.is_some() {
            let has_dropship = own.iter().any(|actor| actor.kind == "Rocket");
            report += ", with their items";
            report += if has_dropship { " and dropship" } else { "" };
        }
        if freed > 0 {
            report += &format!(", and left {} unclaimed", counted(freed, "animal"));
        }
        draft.reports.push(report);
        if CharacterId::of_host(&self.root).as_ref() == Some(&self.id) {
            let warning = format!("{name} still owns the prospect. Give it another owner.");
            draft.warn(warning);
        }
        Ok(())
    }
}

pub fn describe(cache: &ActorCache, game: &mut Description) {
    moving::add_catalogue(game);
    let shows = |actor: &Actor| actor.kind.starts_with("Player") || actor.kind == "Gravestone";
    let mut section = game.section("players", "Players");
    actor::note_unread(&mut section, cache, shows);
    section.table(player_table());
    let mut graves = base::holder_table("graves", "Graves", graves);
    graves.row_action(moving::action(), moving::move_to);
    section.table(graves);
}

fn player_table() -> TableOf<Place, Player> {
    let mut table = TableOf::new("players", "Players", |root| Some(all(root)));
    table.title(|player| player.name.clone());
    table.key(|player| player.name.clone());
    table.path(|player| match &player.state {
        Some(state) => state.record.path(),
        None => player.name_cell().path.unwrap_or_default(),
    });
    let at = |path| move |player: &Player| player.at(path);
    table.group("Vitals");
    let name = Column::text("name", "Name")
        .note("The prospect only repeats the name that the player's Characters.json has.");
    table.column(name, Player::name_cell);
    table.column(Column::toggle("alive", "Alive"), Player::alive_cell);
    let health = Column::count("health", "Health").usual(1.0, HIGH_HEALTH);
    table.column(health.at_least(1.0), Player::health_cell);
    for (id, label, path) in NEEDS {
        table.column(Column::number(id, label).usual(0.0, FULL_NEED), at(path));
    }
    let amount = |id, label| Column::count(id, label).usual(0.0, 1e4);
    table.detail(amount("radiation", "Radiation"), at("RadiationLevel"));
    table.group("Character");
    table.detail(amount("respawns", "Respawns"), at("RespawnCount"));
    table.detail(moving::column(), |player| {
        moving::whereabouts(player.state.as_ref()?)
    });
    let steam_id = Column::text("steam-id", "Steam id");
    table.detail(steam_id, |player| player.id.steam_id.clone());
    let slot = Column::number("slot", "Character slot");
    table.detail(slot, |player| player.id.slot as f64);
    table.column(Column::toggle("left", "Has left"), |player| player.has_left);
    table.table(items::table_of(Player::holder));
    table.table(effect_table());
    add_player_actions(&mut table);
    table
}

fn add_player_actions(table: &mut TableOf<Place, Player>) {
    let revive = Action::new("revive", "Revive")
        .note("If the character is dead in its owner's Characters.json too, revive it there also.")
        .reports("Revived");
    table.row_action_if(revive, Player::is_dead, |player, _, draft| {
        player.alive_cell().set(draft, &true.into())
    });
    let refresh = Action::new("refresh", "Refresh")
        .note("Fills food, water and oxygen.")
        .reports("Filled the food, water and oxygen of");
    let is_alive = |player: &Player| player.cell("bIsAlive").value == true.into();
    table.row_action_if(refresh, is_alive, |player, _, draft| {
        for (_, _, path) in NEEDS {
            player.cell(path).raise_to(draft, FULL_NEED)?;
        }
        Ok(())
    });
    let has_body = |player: &Player| player.state.is_some();
    table.row_action_if(moving::action(), has_body, |player, place, draft| {
        let body = player.holder();
        body.map_or(Ok(()), |body| moving::move_to(&body, place, draft))
    });
    let remove = Action::new("remove", "Remove")
        .note("Their items and dropship go too, and their animals are left unclaimed.");
    table.row_action(remove, Player::remove);
}

/// Wounds, illnesses and meals.
fn effect_table() -> TableOf<Player, Place> {
    let mut table = TableOf::of_list("effects", "Effects", |one: &Player| one.at("Modifiers"));
    table.column(Column::text("effect", "Effect").read_only(), |effect| {
        Cell::at(effect, "RowName").named(tidy(&kit::text(effect, "RowName")))
    });
    let time_left = Column::number("time-left", "Time left").unit("s");
    table.column_at(time_left.read_only(), "TimeRemaining");
    table.removable();
    table
}

pub fn graves(root: &Place) -> Vec<Holder> {
    let (roster, graves) = (Roster::of(root), actor::all(root).filter(Actor::is_grave));
    graves.map(|grave| Holder::new(grave, &roster)).collect()
}
