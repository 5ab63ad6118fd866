//! The rules of a community, its map and the account.

use super::super::{
    account::{BOONS, boon_key},
    base::{FACILITIES, facility_name},
    community::{DAYS, ENCLAVE_NAME, HARD_DAYS, NAME},
    names,
    plague::{DEAD_HEARTS, HEARTS},
    properties::{places, text},
    vehicles::{CLASS, VEHICLES, class_of},
    world,
};
use crate::{
    game::Findings,
    tree::{Edit, Place},
};

pub fn check(root: &Place, findings: &mut Findings) {
    check_community(root, findings);
    check_base(root, findings);
    for map in places(root, world::MAPS) {
        check_map(&map, findings);
    }
    let mut earned = Vec::new();
    for boon in places(root, BOONS) {
        let key = boon_key(&boon);
        if earned.contains(&key) {
            findings.add("boon-once", &boon, "A legacy boon is listed twice.");
        }
        earned.push(key);
    }
}

fn check_community(root: &Place, findings: &mut Findings) {
    if let (Some(listed), Some(own)) = (root.at(NAME), root.at(ENCLAVE_NAME))
        && names::shown(&listed) != names::shown(&own)
    {
        let (listed, name) = (names::shown(&listed), names::shown(&own));
        let message = format!("The community is {listed} in the menu, but {name} in play.");
        findings.add("community-name", &own, message);
    }
    let days = root.number(DAYS).unwrap_or_default();
    if let Some(hard_days) = root.at(HARD_DAYS)
        && root
            .number(HARD_DAYS)
            .is_some_and(|hard_days| hard_days > days)
    {
        let message = "More days were survived on a hard difficulty than in all.";
        let fix = vec![Edit::replace(hard_days.path(), days)];
        findings.add_with_fix("hard-days", &hard_days, message, fix);
    }
}

fn check_base(root: &Place, findings: &mut Findings) {
    let slots = places(root, FACILITIES);
    let sites = world::at_home(root, "SiteCollection/MapSiteSaves/*");
    let outposts: Vec<_> = sites
        .iter()
        .filter(|site| is_outpost(&text(site, "OutpostId")))
        .collect();
    for slot in &slots {
        let (id, name) = (text(slot, "ID"), facility_name(slot));
        if slot.each("ModItems").count() != slot.each("Mods").count() {
            let message =
                format!("{name} has a mod without its effect, or an effect without a mod.");
            findings.add("facility-mods", slot, message);
        }
        let is_its_site = |site: &&Place| {
            text(site, "OutpostId") == id && site.text("Guid") == slot.text("SiteGuid")
        };
        if is_outpost(&id) && has_site(slot) && !outposts.iter().any(is_its_site) {
            let message = format!("The outpost {name} is at a site that does not know of it.");
            findings.add("outpost-site", slot, message);
        }
    }
}

fn is_outpost(slot_id: &str) -> bool {
    slot_id.starts_with("Outpost")
}

/// A slot for an outpost that is not claimed has a GUID of zeros.
fn has_site(slot: &Place) -> bool {
    text(slot, "SiteGuid").contains(|digit| digit != '0' && digit != '-')
}

fn check_map(map: &Place, findings: &mut Findings) {
    for vehicle in places(map, VEHICLES) {
        let is_negative = vehicle.number(CLASS).is_some_and(|index| index < 0.0);
        if is_negative || class_of(&vehicle).is_none() {
            let message = "A vehicle is of a model that the save does not list.";
            findings.add("vehicle-model", &vehicle, message);
        }
    }
    let mut ids = Vec::new();
    for enclave in places(map, "EnclaveCollection/EnclaveSaves/*") {
        let id = enclave.number("ID");
        if id.is_some() && ids.contains(&id) {
            let name = names::shown_at(&enclave, "DisplayName");
            findings.add(
                "enclave-id",
                &enclave,
                format!("{name} has another enclave's id."),
            );
        }
        ids.push(id);
    }
    // Heartland's story adds a heart to those that it counts.
    let hearts = places(map, HEARTS).len() + places(map, DEAD_HEARTS).len();
    if let (Some(collection), Some(placed)) = (
        map.at("PlagueNodeCollection"),
        map.number("StoryMapSave/LongTermGoal/MaxPlagueNodes"),
    ) && (hearts as f64) < placed
    {
        let message = format!(
            "The map had {placed} plague hearts, but only {hearts} are alive or destroyed, so the \
             story may never count the last one."
        );
        findings.add("heart-count", &collection, message);
    }
}
