//! Files that go with a save. They are recognised by their content.

use std::rc::Rc;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::{Save, files::AttachedFile};
use crate::{
    bytes::{Code, Result, bail},
    format::{self, byml, gamedata::catalog::Catalog, name_list},
    game::{
        Partner,
        lens::{self, Lens},
    },
    tree::{Name, Place, Tree},
};

/// Flags are all at the top, and the names of nested objects are near it.
const NAMED_LEVELS: usize = 3;

#[derive(Default)]
pub(super) struct Companions {
    pub catalog: Option<Rc<Catalog>>,
    /// A compressed GameDataList whose dictionary has not come yet.
    waiting: Option<Vec<u8>>,
    pub partner: Option<Vec<u8>>,
    /// The name that it was attached under, if it had one.
    pub partner_name: Option<String>,
    /// Why that file may belong to another save.
    pub partner_mismatch: Option<String>,
    /// The roots of saves that only add to this one's view, the latest first.
    pub beside: Vec<Place>,
    pub lenses: Vec<Lens>,
    /// The files that are edited with the save, in the order of `/$files`.
    pub files: Vec<AttachedFile>,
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
    /// Another of the game's saves, which is only read, such as the path that the player walked.
    Related,
    /// A description of the game, as JSON.
    Lens,
    /// Another file of the same world, which is edited with this one. See [`Save::attach_file`].
    Member,
}

/// The outcome of [`Save::attach`].
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Attached {
    /// What the file was.
    pub kind: CompanionKind,
    /// What came of it.
    pub message: String,
    /// Why it may be the wrong file.
    pub warning: Option<String>,
    /// Whether the file held the dictionaries that an earlier one was waiting for. That one has
    /// now been read, and `kind` and `message` are its.
    pub took_waiting: bool,
}

impl Attached {
    pub(super) fn new(kind: CompanionKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            warning: None,
            took_waiting: false,
        }
    }
}

impl Save {
    /// Adds a file that goes with the save: a lens, a Manor Lords descriptor, a name list, a
    /// GameDataList, or the dictionary pack for one. A GameDataList that lacks its dictionary is an
    /// error, but is kept and read once the pack comes.
    pub fn attach(&mut self, file: &[u8]) -> Result<Attached> {
        crate::limits::check_file(file.len() as u64)?;
        if file.is_empty() {
            bail!(InvalidValue, "the file to go with this save is empty");
        }
        let dictionaries = byml::dictionaries(file)?;
        if !dictionaries.is_empty() {
            self.needs.dictionaries.extend(dictionaries);
            return match self.companions.waiting.take() {
                Some(list) => Ok(Attached {
                    took_waiting: true,
                    ..self.attach(&list)?
                }),
                None => Ok(Attached::new(
                    CompanionKind::Dictionaries,
                    "The zstd dictionaries are ready.",
                )),
            };
        }
        if lens::is_lens(file) {
            return self.attach_lens(file);
        }
        if byml::recognises(file) {
            return self.attach_catalog(file);
        }
        if format::is_text(file) && self.names.hash_of("").is_some() {
            return self.attach_names(file);
        }
        if let (Some(game), Ok(other)) = (self.game, Self::open(file)) {
            let other = other.tree.root();
            if let Some(partner) = self.partner().filter(|partner| (partner.recognises)(other)) {
                return Ok(self.attach_partner(partner, other, file));
            }
            if let Some(message) = (game.reads_beside)(self.tree.root(), other) {
                self.companions.beside.insert(0, other.clone());
                self.describe_again();
                return Ok(Attached::new(CompanionKind::Related, message));
            }
        }
        bail!(
            InvalidValue,
            "this file does not go with this save; companions are a lens, a Manor Lords \
             descriptor, a name list, a GameDataList and ZsDic.pack.zs"
        )
    }

    pub(super) fn attach_partner(
        &mut self,
        partner: &Partner,
        root: &Place,
        file: &[u8],
    ) -> Attached {
        self.companions.partner = Some(file.into());
        self.companions.partner_name = None;
        let title = partner.title;
        let message = format!("The {title} is attached, and is saved together with this file.");
        let mut attached = Attached::new(CompanionKind::Partner, message);
        if (partner.payload_bytes)(root).is_some_and(|size| size != self.payload.len()) {
            attached.warning = Some(format!(
                "the {title} gives another size than this save has, so it may belong to \
                 another slot"
            ));
        }
        self.companions.partner_mismatch = attached.warning.clone();
        attached
    }

    fn attach_catalog(&mut self, file: &[u8]) -> Result<Attached> {
        if !self.format.row().takes_game_data_list {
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
        self.companions.catalog = Some(Rc::new(catalog));
        self.describe_again();
        Ok(Attached::new(CompanionKind::GameDataList, message))
    }

    fn attach_names(&mut self, file: &[u8]) -> Result<Attached> {
        let wanted = hashes_near(self.tree.root());
        let list = name_list::read(
            file,
            |name| self.names.hash_of(name).unwrap_or_default(),
            &wanted,
        )?;
        let names = Rc::make_mut(&mut self.names);
        for name in &list {
            names.learn(name);
        }
        self.describe_again();
        let (named, total) = self.info().named.unwrap_or_default();
        Ok(Attached::new(
            CompanionKind::NameList,
            format!("{named} of {total} flags are named."),
        ))
    }
}

/// The hashed names that a name list could explain.
fn hashes_near(root: &Place) -> FxHashSet<u32> {
    let mut hashes = FxHashSet::default();
    let mut level = vec![root.clone()];
    for _ in 0..NAMED_LEVELS {
        let mut next_level = Vec::new();
        for child in level.iter().flat_map(Place::iter) {
            if let Name::Hash(hash) = child.node().name {
                hashes.insert(hash);
                next_level.push(child);
            }
        }
        level = next_level;
    }
    hashes
}
