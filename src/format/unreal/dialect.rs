//! The ways in which property lists differ between engine versions.

use serde::{Deserialize, Serialize};

/// The version numbers of a header. A custom version that is absent counts as 0.
#[derive(Clone, Copy, Default)]
pub struct Versions {
    pub ue4: i64,
    pub ue5: i64,
    pub editor: i64,
    pub release: i64,
    pub fortnite: i64,
}

/// The tag options must be right. The value options are first guesses, which a value's size overrules.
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
    /// State of Decay 2's own histories 10 and 11.
    pub dayton: bool,
}

impl Dialect {
    pub fn of(
        Versions {
            ue4,
            ue5,
            editor,
            release,
            fortnite,
        }: Versions,
    ) -> Self {
        Self {
            complete_tags: ue5 >= 1012,
            tag_extensions: ue5 == 1011,
            typed_arrays: ue4 >= 282,
            typed_maps: ue4 >= 509,
            struct_guids: ue4 >= 441,
            property_guids: ue4 >= 503,
            wide_reals: ue5 >= 1004,
            soft_path_strings: 1 + u8::from(ue4 >= 514) + u8::from(ue5 >= 1007),
            utf8_sub_paths: fortnite >= 192,
            text: TextDialect {
                source_flag: editor >= 32,
                always_sign: editor >= 21,
                wide_arguments: release >= 12,
                time_zones: ue4 >= 422,
                notes: false,
                dayton: false,
            },
        }
    }

    pub fn ue4_27() -> Self {
        Self::of(Versions {
            ue4: 522,
            editor: 40,
            ..Versions::default()
        })
    }

    /// Whether an object has a control byte before its first tag.
    pub fn has_control_byte(self) -> bool {
        self.complete_tags || self.tag_extensions
    }

    /// This dialect, then the other tag layouts. Studios alter version numbers, so the file decides.
    pub fn with_alternatives(self) -> [Self; 7] {
        let tags_of = |ue4, ue5| Self {
            wide_reals: self.wide_reals,
            soft_path_strings: self.soft_path_strings,
            utf8_sub_paths: self.utf8_sub_paths,
            text: self.text,
            ..Self::of(Versions {
                ue4,
                ue5,
                ..Versions::default()
            })
        };
        [
            self,
            tags_of(522, 1012),
            tags_of(522, 0),
            tags_of(522, 1011),
            tags_of(503, 0),
            tags_of(441, 0),
            tags_of(282, 0),
        ]
    }
}
