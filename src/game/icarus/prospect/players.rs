//! The characters in a prospect, and their graves.

use super::{Roster, Who, base, moving, roster};
use crate::{
    bytes::{Result, counted},
    game::{
        Action, Cell, Column, Description, TableOf,
        icarus::{
            actor::{self, Actor},
            items::{self, Holder},
            lists::{self, whole},
            mounts,
        },
        tidy,
    },
    tree::{Draft, Place, Plain},
};

/// What a real player had just after respawning.
const HEALTH_ON_RESPAWN: f64 = 100.0;
/// Real players have up to 653.
const HIGH_HEALTH: f64 = 1000.0;
const FULL_NEED: f64 = 300.0;
const NEEDS: [&str; 3] = ["FoodLevel", "WaterLevel", "OxygenLevel"];

#[derive(Clone)]
pub struct Player {
    root: Place,
    who: Who,
    pub name: String,
    pub has_left: bool,
    /// `None` for a member who has no body in the world.
    pub state: Option<Actor>,
}

/// In the order of the list of members.
pub fn all(root: &Place) -> Vec<Player> {
    let roster = Roster::of(root);
    let player = |who: &Who| Player {
        root: root.clone(),
        who: who.clone(),
        name: roster.name(who),
        has_left: roster.has_left(who),
        state: None,
    };
    let mut players: Vec<_> = roster
        .members
        .iter()
        .map(|member| player(&member.who))
        .collect();
    for state in actor::of_kind(root, "PlayerState") {
        let Some(who) = Who::at(&state.record, "PlayerCharacterID") else {
            continue;
        };
        match players
            .iter_mut()
            .find(|listed| listed.who == who && listed.state.is_none())
        {
            Some(listed) => listed.state = Some(state),
            None => players.push(Player {
                state: Some(state),
                ..player(&who)
            }),
        }
    }
    players
}

impl Player {
    fn cell(&self, path: &str) -> Cell {
        Cell::of(self.state.as_ref().and_then(|state| state.record.at(path)))
    }

    pub fn is_dead(&self) -> bool {
        self.cell("bIsAlive").value == Plain::Bool(false)
    }

    fn is_alive(&self) -> bool {
        self.cell("bIsAlive").value == Plain::Bool(true)
    }

    fn history_entries(&self) -> Vec<Place> {
        let is_theirs = |entry: &Place| Who::listed(entry).as_ref() == Some(&self.who);
        roster::history(&self.root).filter(is_theirs).collect()
    }

    fn name_cell(&self) -> Cell {
        let (listed, history) = (self.who.memberships(&self.root), self.history_entries());
        let listed = listed.iter().map(|entry| Cell::at(entry, "CharacterName"));
        let cached = history
            .iter()
            .map(|entry| Cell::at(entry, "CachedCharacterName"));
        let mut copies = listed.chain(cached);
        let Some(cell) = copies.next() else {
            return Cell::fixed(self.name.as_str());
        };
        let (old, copies): (_, Vec<_>) = (cell.value.clone(), copies.collect());
        cell.also(move |draft, name| {
            if *name == old {
                return Ok(());
            }
            copies
                .iter()
                .try_for_each(|copy| copy.set_if_there(draft, name))
        })
    }

    /// The dead have no health. A death also leaves a grave, so only the game can kill.
    fn alive_cell(&self) -> Cell {
        let (alive, health) = (self.cell("bIsAlive"), self.cell("Health"));
        if !self.is_dead() {
            return alive.read_only();
        }
        alive.also(move |draft, is_alive| match is_alive {
            Plain::Bool(true) => health.set_if_there(draft, &HEALTH_ON_RESPAWN.into()),
            _ => Ok(()),
        })
    }

    fn health_cell(&self) -> Cell {
        let (cell, alive) = (self.cell("Health"), self.cell("bIsAlive"));
        let old = cell.value.clone();
        cell.also(move |draft, health| {
            if *health == old {
                return Ok(());
            }
            alive.set_if_there(draft, &true.into())
        })
    }

    fn revive(&self, draft: &mut Draft) -> Result<()> {
        self.alive_cell().set(draft, &true.into())?;
        draft.reports.push(format!("Revived {}", self.name));
        Ok(())
    }

    fn refresh(&self, draft: &mut Draft) -> Result<()> {
        for need in NEEDS.map(|path| self.cell(path)) {
            if need.value.number().is_some_and(|level| level < FULL_NEED) {
                need.set(draft, &FULL_NEED.into())?;
            }
        }
        let report = format!("Filled the food, water and oxygen of {}", self.name);
        draft.reports.push(report);
        Ok(())
    }

    /// A dropship's spawn is found by its owner: the id that points at it can be another actor's.
    fn owns(&self, actor: &Actor) -> bool {
        let owner = match actor.kind.as_str() {
            "PlayerState" | "Player" => Who::at(&actor.record, "PlayerCharacterID"),
            "Rocket" => Who::at(&actor.record, "AssignedPlayerCharacterID"),
            "DynamicRocketSpawn" => Who::landing_at(actor),
            _ => None,
        };
        owner.as_ref() == Some(&self.who)
    }

    fn remove(&self, draft: &mut Draft) -> Result<()> {
        actor::require_read(&actor::all(&self.root))?;
        let freed = self.free_animals(draft)?;
        let entries = [self.who.memberships(&self.root), self.history_entries()];
        lists::remove_all(entries.concat(), draft)?;

        let actors = actor::all(&self.root).into_iter();
        let (mut own, others): (Vec<_>, Vec<_>) = actors.partition(|actor| self.owns(actor));
        let mut shared = Vec::new();
        for other in others.iter().filter(|other| other.kind == "Player") {
            shared.extend(whole(&other.record, "AssignedDropshipUID"));
            shared.extend(whole(&other.record, "AssignedDropshipSpawnUID"));
        }
        own.retain(|actor| {
            actor.kind == "PlayerState" || !actor.id().is_some_and(|id| shared.contains(&id))
        });
        items::remove_actors(&own, draft)?;

        let mut report = format!("Removed {}, with their items and dropship", self.name);
        if freed > 0 {
            report += &format!(", and left {} unclaimed", counted(freed, "animal"));
        }
        draft.reports.push(report);
        if Who::owning(&self.root).as_ref() == Some(&self.who) {
            let warning = format!(
                "{} still owns the prospect. Give it another owner.",
                self.name
            );
            draft.warnings.push(warning);
        }
        Ok(())
    }

    /// Returns how many there were.
    fn free_animals(&self, draft: &mut Draft) -> Result<usize> {
        let mut animals = actor::of_kind(&self.root, mounts::KIND);
        animals.retain(|animal| {
            Who::at(&animal.record, "OwnerCharacterID").as_ref() == Some(&self.who)
        });
        for animal in &animals {
            lists::set_at(&animal.record, "OwnerCharacterID/PlayerID", "", draft)?;
            lists::set_at(&animal.record, "OwnerName", "", draft)?;
        }
        Ok(animals.len())
    }
}

pub fn describe(game: &mut Description) {
    moving::add_catalogue(game);
    let mut section = actor::section(game, "players", "Players", |actor| {
        actor.kind.starts_with("Player") || actor.kind == "Gravestone"
    });
    section.table(player_table());
    section.table(grave_table());
}

fn player_table() -> TableOf<Place, Player> {
    let mut table = TableOf::new("players", "Players", |root| Some(all(root)));
    table.title(|player| player.name.clone());
    table.key(|player| player.name.clone());
    table.path(|player| match &player.state {
        Some(state) => state.record.path(),
        None => player.name_cell().path.unwrap_or_default(),
    });
    table.group("Vitals");
    let name = Column::text("name", "Name")
        .note("The prospect only repeats the name that the player's Characters.json has.");
    table.column(name, Player::name_cell);
    table.column(Column::toggle("alive", "Alive"), Player::alive_cell);
    table.column(
        Column::count("health", "Health")
            .usual(1.0, HIGH_HEALTH)
            .at_least(1.0),
        Player::health_cell,
    );
    let need = |id, label| Column::number(id, label).usual(0.0, FULL_NEED);
    table.column(need("food", "Food"), |player| player.cell("FoodLevel"));
    table.column(need("water", "Water"), |player| player.cell("WaterLevel"));
    table.column(need("oxygen", "Oxygen"), |player| {
        player.cell("OxygenLevel")
    });
    table.detail(
        Column::number("radiation", "Radiation").usual(0.0, 1e4),
        |player| player.cell("RadiationLevel"),
    );
    table.group("Character");
    table.column(Column::toggle("left", "Has left"), |player| {
        Cell::fixed(player.has_left)
    });
    table.detail(
        Column::count("respawns", "Respawns").usual(0.0, 1e4),
        |player| player.cell("RespawnCount"),
    );
    table.detail(Column::text("position", "Position"), |player| {
        moving::position_cell(player.state.as_ref())
    });
    table.detail(Column::text("steam-id", "Steam id"), |player| {
        Cell::fixed(player.who.steam_id.as_str())
    });
    table.detail(Column::number("slot", "Character slot"), |player| {
        Cell::fixed(player.who.slot as f64)
    });
    table.table(items::table_of(|player: &Player| {
        Some(Holder::new(player.state.clone()?, player.name.clone()))
    }));
    table.table(effect_table());
    add_player_actions(&mut table);
    table
}

fn add_player_actions(table: &mut TableOf<Place, Player>) {
    let revive = Action::new("revive", "Revive")
        .note("If the character is dead in its owner's Characters.json too, revive it there also.");
    table.row_action_if(revive, Player::is_dead, |player, _, draft| {
        player.revive(draft)
    });
    let refresh = Action::new("refresh", "Refresh").note("Fills food, water and oxygen.");
    table.row_action_if(refresh, Player::is_alive, |player, _, draft| {
        player.refresh(draft)
    });
    let has_body = |player: &Player| player.state.is_some();
    table.row_action_if(
        moving::action(),
        has_body,
        |player, place, draft| match &player.state {
            Some(state) => moving::move_to(state, &player.name, place, draft),
            None => Ok(()),
        },
    );
    let remove = Action::new("remove", "Remove")
        .note("Their items and dropship go too, and their animals are left unclaimed.");
    table.row_action(remove, |player, _, draft| player.remove(draft));
}

/// Wounds, illnesses and meals.
fn effect_table() -> TableOf<Player, Place> {
    let mut table = TableOf::of_places("effects", "Effects", |player: &Player| {
        Some(
            player
                .state
                .as_ref()?
                .record
                .at("Modifiers")?
                .iter()
                .collect(),
        )
    });
    let name_of = |effect: &Place| tidy(&effect.text("RowName").unwrap_or_default());
    table.column(Column::text("effect", "Effect"), move |effect| {
        Cell::at(effect, "RowName")
            .read_only()
            .named(name_of(effect))
    });
    let time_left = Column::number("time-left", "Time left").unit("s");
    table.column(time_left, |effect| {
        Cell::at(effect, "TimeRemaining").read_only()
    });
    table.row_action(Action::new("remove", "Remove"), move |effect, _, draft| {
        draft.reports.push(format!("Removed {}", name_of(effect)));
        draft.remove(&effect.path())
    });
    table
}

pub fn graves(root: &Place) -> Vec<Holder> {
    let roster = Roster::of(root);
    let mut graves = Vec::new();
    for actor in actor::all(root).into_iter().filter(Actor::is_grave) {
        let name = roster.grave_name(&actor);
        graves.push(Holder::new(actor, name));
    }
    graves
}

fn grave_table() -> TableOf<Place, Holder> {
    let mut table = TableOf::new("graves", "Graves", |root| Some(graves(root)));
    base::add_holder_columns(&mut table);
    table.row_action(moving::action(), |grave, place, draft| {
        moving::move_to(&grave.actor, &grave.name, place, draft)
    });
    table
}
