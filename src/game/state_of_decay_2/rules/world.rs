//! The rules of a community, its map and the account.

use super::super::community::{DAYS, ENCLAVE_NAME, HARD_DAYS, NAME};
use super::super::{account, base, names, plague, vehicles, world};
use crate::game::prelude::*;

pub fn check(root: &Place, findings: &mut Findings) {
    check_community(root, findings);
    check_base(root, findings);
    for map in root.all(world::MAPS) {
        check_map(&map, findings);
    }
    let boons = root.all(account::BOONS).into_iter();
    let boons = boons.map(|boon| (account::boon_key(&boon), boon));
    let twice = |_: &str| "A legacy boon is listed twice.".into();
    findings.add_repeats("boon-once", boons, twice);
}

fn check_community(root: &Place, findings: &mut Findings) {
    let [listed, name] = [NAME, ENCLAVE_NAME].map(|path| names::shown(root, path));
    if let (Some(_), Some(own)) = (root.at(NAME), root.at(ENCLAVE_NAME))
        && listed != name
    {
        let message = format!("The community is {listed} in the menu, but {name} in play.");
        findings.add("community-name", &own, message);
    }
    let days = kit::number(root, DAYS);
    if let Some(hard) = root.at(HARD_DAYS)
        && kit::number(root, HARD_DAYS) > days
    {
        let message = "More days were survived on a hard difficulty than in all.";
        findings.add_with_value("hard-days", &hard, message, days);
    }
}

fn check_base(root: &Place, findings: &mut Findings) {
    let sites = world::at_home(root, "SiteCollection/MapSiteSaves/*");
    for slot in root.all(base::FACILITIES) {
        let name = base::facility_name(&slot);
        if slot.each("ModItems").count() != slot.each("Mods").count() {
            let fault = "has a mod without its effect, or an effect without a mod";
            findings.add("facility-mods", &slot, format!("{name} {fault}."));
        }
        let [id, guid] = ["ID", "SiteGuid"].map(|path| kit::text(&slot, path));
        // A slot for an outpost that is not claimed has a GUID of zeros.
        let is_claimed = id.starts_with("Outpost") && guid.contains(|digit| !"0-".contains(digit));
        let is_its_site =
            |site: &Place| kit::text(site, "OutpostId") == id && kit::text(site, "Guid") == guid;
        if is_claimed && !sites.iter().any(is_its_site) {
            let message = format!("The outpost {name} is at a site that does not know of it.");
            findings.add("outpost-site", &slot, message);
        }
    }
}

fn check_map(map: &Place, findings: &mut Findings) {
    for vehicle in map.all(vehicles::VEHICLES) {
        if kit::number(&vehicle, vehicles::CLASS) < 0.0 || vehicles::class_of(&vehicle).is_none() {
            let message = "A vehicle is of a model that the save does not list.";
            findings.add("vehicle-model", &vehicle, message);
        }
    }
    let mut ids = Vec::new();
    for enclave in map.all("EnclaveCollection/EnclaveSaves/*") {
        let id = enclave.number("ID");
        if id.is_some() && ids.contains(&id) {
            let name = names::shown(&enclave, "DisplayName");
            let message = format!("{name} has another enclave's id.");
            findings.add("enclave-id", &enclave, message);
        }
        ids.push(id);
    }
    // Heartland's story adds a heart to those that it counts.
    let hearts = map.all(plague::HEARTS).len() + map.all(plague::DEAD_HEARTS).len();
    let placed = kit::number(map, "StoryMapSave/LongTermGoal/MaxPlagueNodes");
    if let Some(collection) = map.at("PlagueNodeCollection")
        && (hearts as f64) < placed
    {
        let message = format!(
            "The map had {placed} plague hearts, but only {hearts} are alive or destroyed, so the \
             story may never count the last one."
        );
        findings.add("heart-count", &collection, message);
    }
}
