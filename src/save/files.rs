//! A world of several files: which belong with a save, attaching them, and writing those that
//! changed. `tree/mount.rs` puts them in the tree.

use serde::Serialize;

use super::{Attached, CompanionKind, Save, verify};
use crate::{
    bytes::{Result, bail, limits},
    game::FilePattern,
    tree::{Name, Node, Place, mount},
};

/// A file, with its path from the save's folder.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SavedFile {
    /// Such as `Players/1.sav`.
    pub name: String,
    /// The file.
    pub bytes: Vec<u8>,
}

/// One kind of file that belongs with a save.
#[derive(Clone, Debug, Serialize)]
#[cfg_attr(all(test, not(target_arch = "wasm32")), derive(ts_rs::TS))]
#[non_exhaustive]
pub struct RelatedFiles {
    /// Their path from the save's folder, in which one `*` stands for any part of a file's name.
    pub pattern: String,
    /// What a player would call them.
    pub label: String,
    /// What cannot be done without them.
    pub why: String,
    /// How many are attached.
    pub attached: usize,
    /// The id of the lens that asks for them, unless a built-in game does.
    pub lens: Option<String>,
}

pub(super) struct AttachedFile {
    /// The name that it came with.
    name: String,
    /// The file as it was opened. Its edits are in the tree of the save that it is attached to.
    save: Save,
}

impl Save {
    /// The other files that belong with this save, if it has the name `file_name`.
    pub fn related_files(&self, file_name: &str) -> Vec<RelatedFiles> {
        let mut related = Vec::new();
        if let Some(partner) = self.partner() {
            related.push(RelatedFiles {
                pattern: (partner.file_name)(file_name),
                label: format!("the {}", partner.title),
                why: partner.why.into(),
                attached: self.companions.partner.iter().count(),
                lens: None,
            });
        }
        for files in self.file_patterns() {
            let attached = self.companions.files.iter();
            related.push(RelatedFiles {
                attached: attached.filter(|file| files.matches(&file.name)).count(),
                pattern: files.pattern,
                label: files.label,
                why: files.why,
                lens: files.lens,
            });
        }
        related
    }

    /// Whether `other`, a path from the save's folder, is among [`Save::related_files`].
    pub fn wants_file(&self, file_name: &str, other: &str) -> bool {
        let partner = self.partner_name(file_name);
        partner.is_some_and(|partner| partner.eq_ignore_ascii_case(other))
            || (self.is_related(other) && !other.eq_ignore_ascii_case(file_name))
    }

    /// Adds one of [`Save::related_files`], by its path from the save's folder. Its content is then
    /// at `/$files/<name>/data`, edits and undo span it, and [`Save::save`] gives it back.
    pub fn attach_file(&mut self, name: &str, file: impl Into<Vec<u8>>) -> Result<Attached> {
        (self.attach_named(name, file.into())).map_err(|error| error.context(name))
    }

    /// The names under which [`Save::attach_file`] was given the files that are in the tree.
    pub fn attached_names(&self) -> Vec<String> {
        let files = self.companions.files.iter();
        files.map(|file| file.name.clone()).collect()
    }

    fn attach_named(&mut self, name: &str, file: Vec<u8>) -> Result<Attached> {
        let other = Self::open(file)?;
        let root = other.tree.root();
        // A lens's pattern may fit another slot's partner, which must not take this one's place.
        if let Some(partner) = self.partner().filter(|partner| (partner.recognises)(root))
            && !self.is_related(name)
        {
            let attached = self.attach_partner(partner, root, other.original());
            self.companions.partner_name = Some(name.into());
            return Ok(attached);
        }
        let message = format!("{name} is attached, and is saved together with this file.");
        let is_again = |file: &AttachedFile| file.name == name && file.save.file == other.file;
        if !self.companions.files.iter().any(is_again) {
            self.check_attachable(name, &other)?;
            self.map_roots(&|own| mount::add(own, name, root.node()))?;
            self.companions.files.push(AttachedFile {
                name: name.into(),
                save: other,
            });
        }
        Ok(Attached::new(CompanionKind::Member, message))
    }

    fn check_attachable(&self, name: &str, other: &Save) -> Result<()> {
        if !self.is_related(name) {
            bail!(InvalidValue, "no file of this name goes with this save");
        }
        // Hashed names are spelt by one table, which is this save's.
        if other.format.row() != self.format.row() || other.names.hash_of("").is_some() {
            let id = other.format.id();
            bail!(InvalidValue, "a {id} file cannot be edited with this save");
        }
        if other.damage().is_some() {
            bail!(Corrupt, "the file is damaged; open it by itself to see how");
        }
        other.check_writable()?;
        let takes_it = |files: &FilePattern| files.takes(name, other.tree.root());
        if !self.file_patterns().iter().any(takes_it) {
            bail!(InvalidValue, "this is not the kind of file that goes there");
        }
        let files = &self.companions.files;
        let mut taken = self.file_names();
        taken.extend(self.attached_names());
        if taken.iter().any(|taken| taken.eq_ignore_ascii_case(name)) {
            bail!(InvalidValue, "another file of this name is attached");
        }
        if files.len() == limits::ATTACHED_FILES {
            bail!(
                Limit,
                "{} files are attached, which is the limit",
                files.len()
            );
        }
        let attached: usize = files.iter().map(|file| file.save.payload.len()).sum();
        let more = self.payload.len() as u64 + other.payload.len() as u64;
        limits::check_payload(attached as u64 + more).map(drop)
    }

    fn file_patterns(&self) -> Vec<FilePattern> {
        let original = self.original_tree();
        let mut patterns = Vec::new();
        if let Some(game) = self.game {
            patterns.extend((game.files)(original.root()));
        }
        for lens in &self.companions.lenses {
            patterns.extend(lens.files(original.root()));
        }
        patterns
    }

    fn is_related(&self, name: &str) -> bool {
        self.file_patterns().iter().any(|files| files.matches(name))
    }

    /// The names that the attached files have now.
    fn file_names(&self) -> Vec<String> {
        let files = mount::files(self.tree.root());
        files.into_iter().map(|(name, _)| name).collect()
    }

    /// Refuses a state in which a file is lost, has a name that it may not have, or does not fit.
    pub(super) fn guard_files(&self, root: &Place) -> Result<()> {
        let files = mount::files(root);
        if files.len() != self.companions.files.len() {
            bail!(InvalidValue, "this would drop the attached files");
        }
        for (file, (name, data)) in self.companions.files.iter().zip(&files) {
            if *name != file.name {
                if !self.is_related(name) {
                    bail!(InvalidValue, "no file of this save can be called {name}");
                }
                let namesakes = files.iter().filter(|it| it.0.eq_ignore_ascii_case(name));
                if namesakes.count() > 1 {
                    bail!(InvalidValue, "two files would be called {name}");
                }
            }
            file.save.format.check_fits(data.node())?;
        }
        Ok(())
    }

    /// Whether an edit reached this file, and not only attached ones.
    pub(super) fn is_own_file_edited(&self) -> bool {
        if self.companions.files.is_empty() || !self.history.is_edited() {
            return self.history.is_edited();
        }
        let (original, _) = mount::split(self.history.original());
        !is_untouched(&original, self.own_tree.root().node())
    }

    /// The attached files that were edited or renamed.
    pub(super) fn written_files(&self, warnings: &mut Vec<String>) -> Result<Vec<SavedFile>> {
        self.guard_files(self.tree.root())?;
        let mut written = Vec::new();
        let files = self.companions.files.iter();
        for (file, (name, data)) in files.zip(mount::files(self.tree.root())) {
            let save = &file.save;
            let bytes = if !is_untouched(data.node(), save.history.original()) {
                let cautions = save.format.cautions().into_iter();
                warnings.extend(cautions.map(|caution| format!("{name}: {caution}")));
                write_with_root(save, data.node()).map_err(|error| error.context(&name))?
            } else if name != file.name {
                save.file.to_vec()
            } else {
                continue;
            };
            written.push(SavedFile { name, bytes });
        }
        Ok(written)
    }

    pub(super) fn removed_names(&self) -> Vec<String> {
        let names = self.file_names();
        let mut removed = Vec::new();
        for file in &self.companions.files {
            if !names
                .iter()
                .any(|name| name.eq_ignore_ascii_case(&file.name))
            {
                removed.push(file.name.clone());
            }
        }
        removed
    }
}

/// A root is made anew when files or a lens's layouts are attached, so its children tell.
fn is_untouched(one: &Node, other: &Node) -> bool {
    if one.is_shared_with(other) {
        return true;
    }
    let (Ok(one), Ok(other)) = (one.open(), other.open()) else {
        return false;
    };
    let (Some(one), Some(other)) = (one.value.children(), other.value.children()) else {
        return false;
    };
    let is_same = |(one, other): (Node, Node)| one.name == other.name && one.is_shared_with(&other);
    one.len() == other.len() && one.iter().zip(other.iter()).all(is_same)
}

fn write_with_root(save: &Save, root: &Node) -> Result<Vec<u8>> {
    let mut root = root.clone();
    root.name = Name::None;
    let tree = save.tree.with_root(root);
    let (file, _) = verify::encode(&*save.format, &tree, save.payload.len())?;
    Ok(file.into_vec())
}
