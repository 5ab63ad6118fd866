//! From a file's bytes to an open save.

use std::{cell::OnceCell, rc::Rc};

use super::{
    CompanionKind, Companions, Described, Save,
    info::{loss_warning, unreadable_ends},
    verify,
};
use crate::{
    bytes::{Code, Result, Span, error, limits},
    format::{self, Needs, Parsed},
    game::{self, lens},
    tree::{History, Tree, Warning},
};

/// What some files need in order to open.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// Files that go with the save. See [`Save::attach`].
    pub companions: Vec<Vec<u8>>,
    /// The unpacked size of a bare Oodle stream that ends in a fill block, and so cannot tell it.
    pub size: Option<usize>,
    /// Whether to open the file as bytes, whatever it is. Known compression is undone first.
    pub as_bytes: bool,
}

impl Options {
    fn has_lens(&self) -> bool {
        self.companions.iter().any(|file| lens::is_lens(file))
    }

    /// The file, if a lens goes with it and it opens so. That may be as bytes.
    fn opened_with_lens(&self, file: &Span) -> Option<Save> {
        self.has_lens()
            .then(|| Save::open_span(file.clone(), self))?
            .ok()
    }

    fn needs(&self) -> Result<Needs> {
        let mut dictionaries = Vec::new();
        for file in &self.companions {
            dictionaries.extend(format::byml::dictionaries(file)?);
        }
        Ok(Needs {
            size: self.size,
            dictionaries,
            as_bytes: self.as_bytes,
        })
    }
}

impl Save {
    /// Recognises a file by its content, unpacks it and reads its top level.
    pub fn open(file: impl Into<Vec<u8>>) -> Result<Self> {
        Self::open_with(file, &Options::default())
    }

    /// Opens a file with its companions. If they have a lens, and the file opens with it only as
    /// bytes, it is opened so.
    pub fn open_with(file: impl Into<Vec<u8>>, options: &Options) -> Result<Self> {
        Self::open_span(file_span(file.into())?, options)
    }

    fn open_span(file: Span, options: &Options) -> Result<Self> {
        let needs = options.needs()?;
        let refusal = match Self::open_as(file.clone(), needs.clone(), options) {
            Ok(save) => return Ok(save),
            Err(refusal) => refusal,
        };
        if needs.as_bytes || !options.has_lens() {
            return Err(refusal);
        }
        let needs = Needs {
            as_bytes: true,
            ..needs
        };
        Self::open_as(file, needs, options).map_err(|unfit| match refusal.code() {
            Code::Unrecognised => error!(Unrecognised, "{unfit}. With no lens, {refusal}"),
            _ => refusal,
        })
    }

    fn open_as(file: Span, needs: Needs, options: &Options) -> Result<Self> {
        let loaded = format::load(&file, &needs)?;
        let Parsed {
            format,
            root,
            mut names,
        } = loaded.parsed;
        let bare = Tree::new(root.clone(), Rc::new(names.clone()));
        let game = game::recognise(format.row(), bare.root())?;
        if let Some(game) = game {
            (game.teach_names)(bare.root(), &mut names);
        }
        let names = Rc::new(names);
        let tree = Tree::new(root.clone(), names.clone());
        let mut warnings = loaded.warnings;
        match &loaded.loss {
            Some(loss) => warnings.push(loss_warning(loss)),
            None => warnings.extend(unreadable_ends(&*format, &tree)),
        }
        let mut save = Self {
            file,
            payload: loaded.payload,
            format,
            game,
            needs,
            names,
            described: Described::new(root.clone()),
            history: History::new(root),
            own_tree: tree.clone(),
            tree,
            warnings,
            loss: loaded.loss,
            read_only: loaded.read_only,
            companions: Companions::default(),
            sheet: OnceCell::new(),
            written: OnceCell::new(),
        };
        for companion in &options.companions {
            let attached = save.attach(companion)?;
            // A partner's warning goes when another takes its place.
            if attached.kind != CompanionKind::Partner {
                save.warnings.extend(attached.warning.map(Warning::new));
            }
        }
        Ok(save)
    }
}

pub(super) fn file_span(file: Vec<u8>) -> Result<Span> {
    limits::check_file(file.len() as u64)?;
    Ok(Span::payload(file))
}

/// A file's payload: the file itself if it is plain, and otherwise its decompressed data.
pub fn unpack(file: impl Into<Vec<u8>>) -> Result<Vec<u8>> {
    unpack_with(file, &Options::default())
}

/// [`unpack`], for a file that needs a size or a dictionary.
pub fn unpack_with(file: impl Into<Vec<u8>>, options: &Options) -> Result<Vec<u8>> {
    Ok(Payload::of(file, options)?.bytes)
}

/// A file's payload, and what its user should know of it.
#[non_exhaustive]
pub struct Payload {
    /// What [`unpack`] gives.
    pub bytes: Vec<u8>,
    /// That it is several parts end to end, or that the file has data which it leaves out.
    pub warnings: Vec<String>,
}

impl Payload {
    /// [`unpack_with`], with its warnings.
    pub fn of(file: impl Into<Vec<u8>>, options: &Options) -> Result<Self> {
        let file = file_span(file.into())?;
        let (payload, warnings) = match format::unpack(&file, &options.needs()?) {
            Ok(unpacked) => unpacked,
            Err(error) => {
                format::unpack(&file, &options.opened_with_lens(&file).ok_or(error)?.needs)?
            }
        };
        Ok(Self {
            bytes: payload.into_vec(),
            warnings,
        })
    }
}

/// The reverse of [`unpack`]: a file like `original` that holds `payload`, with its sizes and
/// checksums brought up to date. It is opened again before it is returned.
pub fn pack(original: impl Into<Vec<u8>>, payload: impl Into<Vec<u8>>) -> Result<Vec<u8>> {
    pack_with(original, payload, &Options::default())
}

/// [`pack`], for an original that needs a size, a dictionary or a lens. A lens's checksums are
/// brought up to date too.
pub fn pack_with(
    original: impl Into<Vec<u8>>,
    payload: impl Into<Vec<u8>>,
    options: &Options,
) -> Result<Vec<u8>> {
    let (original, mut payload) = (file_span(original.into())?, payload.into());
    limits::check_payload(payload.len() as u64)?;
    let mut needs = options.needs()?;
    if let Some(save) = options.opened_with_lens(&original) {
        save.sums().update(&save.payload, &mut payload)?;
        needs = save.needs;
    }
    let packed = verify::pack(&original, &Span::payload(payload), &needs)?;
    Ok(packed.into_vec())
}
