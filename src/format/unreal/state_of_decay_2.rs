//! What State of Decay 2 alone needs. Its header has a build number and stands before the
//! compressed data, and its engine is too old to say what maps and sets hold. "Dayton" in its class
//! names is the game's code name.

use memchr::memmem;

use super::{
    KnownSave,
    detect::Detected,
    header,
    outline::{Content, Plan},
    tag::Tag,
    type_name::TypeName,
};

/// The save whose header starts `file`, if that is this game's.
pub fn detect(file: &[u8]) -> Option<KnownSave> {
    let mut found = header::find_with_build_number(file)?;
    // The class name is the header's last string, and no other one can hold this text.
    memmem::find(&file[..found.end], b"\0DaytonSave")?;
    found.dialect.text.is_state_of_decay_2 = true;
    let plan = Plan::new(found.form, found.dialect).with_header_outside();
    Some(KnownSave {
        detected: Detected {
            content: Content::One(plan),
            doubts: Vec::new(),
            undecoded_bytes: 0,
        },
        outer_header: file[..found.end].into(),
    })
}

/// The full type of a map or a set, where it is known.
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
