//! What State of Decay 2's maps and sets are known to hold. Its engine is too old to say.

use super::{tag::Tag, type_name::TypeName};

pub fn type_of(tag: &Tag) -> Option<TypeName> {
    let text = match &*tag.ty.name {
        "MapProperty" => map_type(&tag.name)?,
        "SetProperty" => set_type(&tag.name)?,
        _ => return None,
    };
    TypeName::parse(text).ok()
}

fn map_type(name: &str) -> Option<&'static str> {
    Some(match name {
        "EnclaveRelationships" | "SavedKills" => "MapProperty(IntProperty, StructProperty(Struct))",
        "Entries" => "MapProperty(IntProperty, EnumProperty)",
        "BuildEscrowSaves"
        | "CollectionCastingSaves"
        | "ActorSceneVariantsHeard"
        | "SurveyData" => "MapProperty(NameProperty, StructProperty(Struct))",
        "Items" | "BuffOccurrences" => "MapProperty(NameProperty, IntProperty)",
        "TotalPlaytime" => "MapProperty(EnumProperty, StructProperty(Timespan))",
        _ => return None,
    })
}

fn set_type(name: &str) -> Option<&'static str> {
    Some(match name {
        "CommunityMetCharacterIds" => "SetProperty(IntProperty)",
        "SeenCommands"
        | "ExpendedOneOffEntitlements"
        | "CompletedArcs"
        | "FailedArcs"
        | "HistoricalBaseDifficultyPairs"
        | "ShownPlagueWarThreePanelTypes"
        | "HiddenUntilSeenThreePanelTypes"
        | "UnlockedOutfitItemIDs"
        | "RecentlyUnlockedOutfitItemIDs"
        | "SeenOutfitItemIDs"
        | "ClaimedLandmarkMapIDs" => "SetProperty(NameProperty)",
        _ => return None,
    })
}
