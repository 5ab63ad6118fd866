//! The ways in which property lists differ between engine versions.

use serde::{Deserialize, Serialize};

/// The UE4 package versions from which each holds.
const TYPED_ARRAYS: i64 = 282;
const TIME_ZONES: i64 = 422;
const STRUCT_GUIDS: i64 = 441;
const PROPERTY_GUIDS: i64 = 503;
const TYPED_MAPS: i64 = 509;
const SUB_PATHS: i64 = 514;
const UE4_24: i64 = 518;
const LAST_UE4: i64 = 522;

/// The UE5 package versions.
const WIDE_REALS: i64 = 1004;
const PACKAGE_PATHS: i64 = 1007;
const TAG_EXTENSIONS: i64 = 1011;
const COMPLETE_TAGS: i64 = 1012;

/// The custom versions: three of the editor's, then UE5Release's and FortniteMain's.
const ALWAYS_SIGN: i64 = 21;
const SOURCE_FLAG: i64 = 32;
const LAST_EDITOR: i64 = 40;
const WIDE_ARGUMENTS: i64 = 12;
const UTF8_SUB_PATHS: i64 = 192;

/// The version numbers of a header. A custom version that is absent counts as 0.
#[derive(Clone, Copy, Default)]
pub struct Versions {
    pub ue4: i64,
    pub ue5: i64,
    pub editor: i64,
    pub release: i64,
    pub fortnite: i64,
}

impl Versions {
    /// The editor's version, for a header with no custom versions.
    pub fn likely_editor(ue4: i64) -> i64 {
        if ue4 >= UE4_24 { LAST_EDITOR } else { 0 }
    }
}

/// The tag options must be right. The value options are first guesses, which a value's size
/// overrules.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct Dialect {
    /// Tags hold a whole type tree (5.4 and later).
    pub complete_tags: bool,
    pub tag_extensions: bool,
    pub typed_arrays: bool,
    pub typed_maps: bool,
    pub struct_guids: bool,
    pub property_guids: bool,
    pub wide_reals: bool,
    pub soft_path_strings: u8,
    pub utf8_sub_paths: bool,
    pub text: TextDialect,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase", deny_unknown_fields)]
pub struct TextDialect {
    pub source_flag: bool,
    pub always_sign: bool,
    pub wide_arguments: bool,
    pub time_zones: bool,
    pub notes: bool,
    /// Whether this is State of Decay 2, which has histories 10 and 11 of its own. Documents say so
    /// by the game's code name.
    #[serde(rename = "dayton")]
    pub is_state_of_decay_2: bool,
}

impl Dialect {
    pub fn of(versions: Versions) -> Self {
        let Versions { ue4, ue5, .. } = versions;
        Self {
            complete_tags: ue5 >= COMPLETE_TAGS,
            tag_extensions: ue5 == TAG_EXTENSIONS,
            typed_arrays: ue4 >= TYPED_ARRAYS,
            typed_maps: ue4 >= TYPED_MAPS,
            struct_guids: ue4 >= STRUCT_GUIDS,
            property_guids: ue4 >= PROPERTY_GUIDS,
            wide_reals: ue5 >= WIDE_REALS,
            soft_path_strings: 1 + u8::from(ue4 >= SUB_PATHS) + u8::from(ue5 >= PACKAGE_PATHS),
            utf8_sub_paths: versions.fortnite >= UTF8_SUB_PATHS,
            text: TextDialect {
                source_flag: versions.editor >= SOURCE_FLAG,
                always_sign: versions.editor >= ALWAYS_SIGN,
                wide_arguments: versions.release >= WIDE_ARGUMENTS,
                time_zones: ue4 >= TIME_ZONES,
                notes: false,
                is_state_of_decay_2: false,
            },
        }
    }

    pub fn ue4_27() -> Self {
        Self::of(Versions {
            ue4: LAST_UE4,
            editor: LAST_EDITOR,
            ..Versions::default()
        })
    }

    pub fn ue5_4() -> Self {
        Self::of(Versions {
            ue4: LAST_UE4,
            ue5: COMPLETE_TAGS,
            editor: LAST_EDITOR,
            release: WIDE_ARGUMENTS,
            fortnite: 0,
        })
    }

    /// Whether an object has a control byte before its first tag.
    pub fn has_control_byte(self) -> bool {
        self.complete_tags || self.tag_extensions
    }

    /// This dialect's values, in the tags of `other`.
    pub fn with_tags_of(self, other: Self) -> Self {
        Self {
            wide_reals: self.wide_reals,
            soft_path_strings: self.soft_path_strings,
            utf8_sub_paths: self.utf8_sub_paths,
            text: self.text,
            ..other
        }
    }

    /// This dialect, then the other tag layouts. Studios alter version numbers, so the file
    /// decides.
    pub fn with_alternatives(self) -> [Self; 7] {
        let tags_of = |ue4, ue5| {
            self.with_tags_of(Self::of(Versions {
                ue4,
                ue5,
                ..Versions::default()
            }))
        };
        [
            self,
            tags_of(LAST_UE4, COMPLETE_TAGS),
            tags_of(LAST_UE4, 0),
            tags_of(LAST_UE4, TAG_EXTENSIONS),
            tags_of(PROPERTY_GUIDS, 0),
            tags_of(STRUCT_GUIDS, 0),
            tags_of(TYPED_ARRAYS, 0),
        ]
    }
}
