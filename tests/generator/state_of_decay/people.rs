//! Survivors, with what the game keeps in step.

use super::{
    E,
    items::{BACKPACK, BANDAGES, BLADE, EMPTY, Item, KNIFE, Library, PISTOL, slot},
};
use crate::{
    generator::{
        unreal::{base_text, counted, list, string},
        word,
    },
    join,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Fate {
    Well,
    Ill,
    Dead,
    Departed,
}

#[derive(Clone, Copy)]
pub struct Person {
    pub id: i32,
    pub name: &'static str,
    pub nickname: Option<&'static str>,
    pub standing: &'static str,
    pub fate: Fate,
    /// A fifth skill, the trait that gave it, and its specialisation.
    pub trade: Option<[&'static str; 3]>,
    pub is_armed: bool,
}

pub const fn person(id: i32, name: &'static str, standing: &'static str) -> Person {
    Person {
        id,
        name,
        nickname: None,
        standing,
        fate: Fate::Well,
        trade: None,
        is_armed: false,
    }
}

/// Each as `BuffResourceID:StatType`.
fn buffs_of(id: &str) -> &'static str {
    match id {
        "Default" => {
            "default_health:HealthMax default_stamina:StaminaMax \
             default_bloodplague:BloodPlagueMax default_infection_rate:BloodPlagueRate \
             default_sickness:SicknessMax Sickness:SicknessRecoveryRate \
             default_food_consumed_per_day_percentage:FoodConsumedPerDayPercentage \
             default_survey_range:SurveyRange \
             default_aggressive_detection_range:AggressiveEnemyDetectionRange \
             boltrecovery_head_base:CrossbowBoltRecoverModifierHead \
             boltrecovery_body_base:CrossbowBoltRecoverModifierBody \
             boltrecovery_env_base:CrossbowBoltRecoverModifierEnv"
        }
        "Cardio_Hobby_Yoga" => "morale_facility_text_fitness:NA",
        "bruising" => "injury_tiny:Trauma",
        "BloodPlague" => "morale_penalty_horrendous:CharacterMorale",
        _ => "",
    }
}

impl Person {
    fn is_male(&self) -> bool {
        self.id % 2 == 0
    }

    fn by_sex<T>(&self, male: T, female: T) -> T {
        if self.is_male() { male } else { female }
    }

    fn nickname(&self) -> Vec<u8> {
        let plain = base_text(self.nickname.unwrap_or(self.name));
        let gender = base_text(self.by_sex("{!<m}", "{!<f}"));
        let arguments = counted(&[join![string("Character.Gender"), [4], gender]]);
        let styled = join![
            word(1),
            [11, 160],
            plain,
            arguments,
            [0, 0, 1, 0, 0xFF, 0, 0, 0, 0]
        ];
        E.tag(
            "NickName",
            "Text",
            join![word(1), [10], string("en"), styled, plain],
        )
    }

    fn skills(&self) -> Vec<u8> {
        let skill = |id, level, experience, granter| {
            list(&[
                E.name("SkillResourceID", id),
                E.int("CurrentLevel", level),
                E.float("CurrentXP", experience),
                E.name("GrantingTraitID", granter),
            ])
        };
        let mut rows = vec![
            skill("Cardio", 4, 120.0, "Default"),
            skill("Wits", 7, 0.0, "Default"),
            skill("Wits_Stealth", 2, 35.0, "None"),
            skill("Fighting", 3, 60.0, "Default"),
            skill("Shooting", 5, 210.0, "Default"),
        ];
        match self.trade {
            Some([quirk, granter, ""]) => rows.push(skill(quirk, 1, 0.0, granter)),
            Some([base, granter, special]) => {
                rows.extend([
                    skill(base, 7, 0.0, granter),
                    skill(special, 3, 80.0, "None"),
                ]);
            }
            None => {}
        }
        if self.fate == Fate::Dead {
            rows.clear();
        }
        E.array("Skills", "Struct:SurvivorSkillSave", rows)
    }

    fn traits(&self) -> Vec<u8> {
        let mut ids = vec![
            "Default",
            "Descriptor_Age_Young",
            self.by_sex("Descriptor_Pronoun_He", "Descriptor_Pronoun_She"),
            "Descriptor_Philosophy_Prudent",
            "Descriptor_Philosophy_Daring",
            "Cardio_Hobby_Yoga",
            "Beds_Attribute_SleepsAnywhere",
        ];
        ids.extend(self.trade.map(|[_, granter, _]| granter));
        if matches!(self.fate, Fate::Ill | Fate::Dead) {
            ids.extend(["bruising", "BloodPlague"]);
        }
        let buff = |buff: &str| {
            let (id, stat) = buff.split_once(':').unwrap();
            let strength = if stat == "Trauma" { 2.5 } else { f32::MAX };
            list(&[
                E.name("BuffResourceID", id),
                E.member("StatType", &format!("ECharacterStatType::{stat}")),
                E.float("BuffDeltaOverride", strength),
            ])
        };
        let row = |id| {
            let buffs = if self.fate == Fate::Dead {
                ""
            } else {
                buffs_of(id)
            };
            let buffs = buffs.split_whitespace().map(buff);
            let buffs = E.array(
                "CharacterBuffRecords",
                "Struct:TraitCharacterBuffSave",
                buffs,
            );
            list(&[E.name("TraitResourceID", id), buffs])
        };
        E.array(
            "Traits",
            "Struct:SurvivorTraitSave",
            ids.into_iter().map(row),
        )
    }

    fn belongings(&self, library: &mut Library) -> Vec<u8> {
        let mut worn =
            |name, item: Item, has_it| slot(name, if has_it { library.add(item) } else { EMPTY });
        let equipment = [
            worn("BackpackItem", BACKPACK, self.is_armed),
            worn("MeleeItem", BLADE, self.is_armed),
            worn("CloseCombatItem", KNIFE, self.fate != Fate::Dead),
            slot("RangedItem", EMPTY),
            worn("SidearmItem", PISTOL, self.is_armed),
            slot("RucksackItem", EMPTY),
        ];
        let bag = match self.fate {
            Fate::Dead => library.inventory("Inventory", &[], 0),
            _ if self.is_armed => library.inventory("Inventory", &[BANDAGES], 8),
            _ => library.inventory("Inventory", &[], 2),
        };
        join![E.object("Equipment", "EquipmentSave", &equipment), bag]
    }

    fn health(&self) -> Vec<u8> {
        let plague = if matches!(self.fate, Fate::Ill | Fate::Dead) {
            80.0
        } else {
            0.0
        };
        let is_dead = self.fate == Fate::Dead;
        join![
            E.bool("bIsDead", is_dead),
            E.bool("bIsDeparted", self.fate == Fate::Departed),
            E.bool("bIsTaggedForDimiss", self.fate == Fate::Departed),
            E.float("CurrentHealth", if is_dead { 0.0 } else { 120.0 }),
            E.float("CurrentStamina", 110.0),
            E.float("FatigueCounter", plague / 4.0),
            E.float("PlagueTimer", plague),
            E.float("PlagueRate", if is_dead { -1.0 } else { 35.0 }),
        ]
    }

    pub fn properties(&self, library: &mut Library) -> Vec<Vec<u8>> {
        let variant = self.id as usize / 2 % 2;
        let voices = self.by_sex(["Ada_Normal", "Eli_High"], ["Dia_Low", "Fio_Normal"]);
        let body = self.by_sex("HumanMaleVest_01_v_0", "HumanFemaleFlannel_01_v_1");
        let outfit = [
            E.name("HatOutfitItemID", ["None", "Yellow_Cap"][variant]),
            E.name("BodyOutfitItemID", "None"),
        ];
        vec![
            E.int("ID", self.id),
            E.text("FirstName", self.name),
            E.text("LastName", "Sample"),
            self.nickname(),
            E.name("VoiceID", voices[variant]),
            E.array("FamilyRelationships", "Struct:FullRelationship", []),
            E.name("HumanDefinition", &format!("{body}{}", variant + 1)),
            E.object("outfit", "DaytonCharacterOutfit", &outfit),
            E.bool("IsMale", self.is_male()),
            E.member("AgeRange", "ECharacterAge::Young"),
            E.member("Pronoun", self.by_sex("EPronoun::He", "EPronoun::She")),
            E.member("Philosophy1", "ECharacterPhilosophy::Prudent"),
            E.member("Philosophy2", "ECharacterPhilosophy::Daring"),
            E.member(
                "StandingLevel",
                &format!("ECharacterStanding::{}", self.standing),
            ),
            E.name(
                "HeroBonusID",
                ["Morale_Storytelling", "Health_Mending"][variant],
            ),
            E.name(
                "LeaderTypeID",
                ["Builder", "Sheriff", "Trader"][self.id as usize % 3],
            ),
            self.health(),
            E.int("ZombiesKilled", self.id * 7),
            self.skills(),
            self.traits(),
            self.belongings(library),
        ]
    }
}

pub fn survivors(name: &str, people: &[Person], library: &mut Library) -> Vec<u8> {
    let rows = people
        .iter()
        .map(|person| list(&person.properties(library)));
    E.array(name, "Struct:SurvivorSave", rows)
}
