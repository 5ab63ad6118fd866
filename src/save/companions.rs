//! Files that go with a save. They are recognised by their content.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::Save;
use crate::{
    bytes::{Code, Result, bail},
    format::{self, byml, gamedata::catalog::Catalog, name_list},
    game::Partner,
    tree::{Name, Tree},
};

#[derive(Default)]
pub(super) struct Companions {
    pub catalog: Option<Catalog>,
    /// A compressed GameDataList whose dictionary has not come yet.
    waiting: Option<Vec<u8>>,
    partner: Option<Vec<u8>>,
}

/// What a companion turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum CompanionKind {
    /// A file that describes the save and is written with it, such as a Manor Lords descriptor.
    Partner,
    /// Names for hashed flags.
    NameList,
    /// The game's description of every flag.
    GameDataList,
    /// The dictionaries that a compressed GameDataList needs.
    Dictionaries,
}

/// The outcome of [`Save::attach`].
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[non_exhaustive]
pub struct Attached {
    /// What the file was.
    pub kind: CompanionKind,
    /// What came of it.
    pub message: String,
    /// Why it may be the wrong file.
    pub warning: Option<String>,
}

impl Attached {
    fn new(kind: CompanionKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            warning: None,
        }
    }
}

impl Save {
    /// Adds a file that goes with the save: a Manor Lords descriptor, a name list, a GameDataList, or
    /// the dictionary pack for one. A GameDataList that lacks its dictionary is an error, but is kept
    /// and read once the pack comes.
    pub fn attach(&mut self, file: &[u8]) -> Result<Attached> {
        crate::limits::check_file(file.len() as u64)?;
        let dictionaries = byml::dictionaries(file)?;
        if !dictionaries.is_empty() {
            self.needs.dictionaries.extend(dictionaries);
            let waiting = self.companions.waiting.take();
            return waiting.map_or(
                Ok(Attached::new(
                    CompanionKind::Dictionaries,
                    "The zstd dictionaries are ready.",
                )),
                |list| self.attach(&list),
            );
        }
        if byml::recognises(file) {
            return self.attach_catalog(file);
        }
        if format::is_text(file) && self.names.hash_of("").is_some() {
            return self.attach_names(file);
        }
        match (self.partner(), Self::open(file)) {
            (Some(partner), Ok(other)) if (partner.recognises)(other.tree.root()) => {
                let is_ours = (partner.payload_bytes)(other.tree.root())
                    .is_none_or(|size| size == self.payload.len());
                let warning = (!is_ours).then(|| {
                    format!(
                        "the {} gives another size than this save has, so it may belong to another slot",
                        partner.title
                    )
                });
                self.companions.partner = Some(file.into());
                Ok(Attached {
                    warning,
                    ..Attached::new(
                        CompanionKind::Partner,
                        format!(
                            "The {} is attached, and is saved together with this file.",
                            partner.title
                        ),
                    )
                })
            }
            _ if file.is_empty() => bail!(InvalidValue, "the file to go with this save is empty"),
            _ => bail!(
                InvalidValue,
                "this file does not go with this save; companions are a Manor Lords descriptor, a name list, a GameDataList and ZsDic.pack.zs"
            ),
        }
    }

    /// What the file that goes with this save is called, if the save has the name `file_name`.
    pub fn partner_name(&self, file_name: &str) -> Option<String> {
        self.partner().map(|partner| (partner.file_name)(file_name))
    }

    /// Why a partner file should be attached, if the save has one and it is not.
    pub fn missing_partner(&self) -> Option<&'static str> {
        self.partner()
            .filter(|_| self.companions.partner.is_none())
            .map(|partner| partner.why)
    }

    pub(super) fn partner(&self) -> Option<&'static Partner> {
        self.game?
            .partner
            .as_ref()
            .filter(|partner| (partner.is_needed)(self.tree.root()))
    }

    pub(super) fn updated_partner(&self, payload_bytes: usize) -> Result<Option<Vec<u8>>> {
        let (Some(partner), Some(file)) = (self.partner(), &self.companions.partner) else {
            return Ok(None);
        };
        let mut other = Self::open(&file[..])?;
        other.edit(String::new(), |other, draft| {
            (partner.update)(other.tree.root(), payload_bytes, draft)
        })?;
        other.to_bytes().map(Some)
    }

    fn attach_catalog(&mut self, file: &[u8]) -> Result<Attached> {
        if self.format.id() != "gamedata" {
            bail!(
                InvalidValue,
                "a GameDataList only goes with a GameData save, such as progress.sav"
            );
        }
        let loaded = format::load(&file.to_vec().into(), &self.needs);
        if loaded
            .as_ref()
            .is_err_and(|error| error.code() == Code::NeedsCompanion)
        {
            self.companions.waiting = Some(file.into());
        }
        let catalog = Catalog::read(Tree::new(loaded?.parsed.root, Rc::default()).root())?;
        catalog.teach(Rc::make_mut(&mut self.names));
        let message = format!("The GameDataList describes {} flags.", catalog.len());
        self.companions.catalog = Some(catalog);
        self.refresh();
        Ok(Attached::new(CompanionKind::GameDataList, message))
    }

    fn attach_names(&mut self, file: &[u8]) -> Result<Attached> {
        let mut wanted = FxHashSet::default();
        // Flags are all at the top, and the names of nested objects are near it.
        let mut level = vec![self.tree.root().clone()];
        for _ in 0..3 {
            level = level
                .iter()
                .flat_map(|place| place.iter())
                .filter(|child| matches!(child.node().name, Name::Hash(_)))
                .collect();
            wanted.extend(level.iter().filter_map(|child| {
                if let Name::Hash(hash) = child.node().name {
                    Some(hash)
                } else {
                    None
                }
            }));
        }
        let list = name_list::read(
            file,
            |name| self.names.hash_of(name).unwrap_or_default(),
            &wanted,
        )?;
        let names = Rc::make_mut(&mut self.names);
        list.iter().for_each(|name| names.learn(name));
        self.refresh();
        let (named, total) = self.info().named.unwrap_or_default();
        Ok(Attached::new(
            CompanionKind::NameList,
            format!("{named} of {total} flags are named."),
        ))
    }
}
