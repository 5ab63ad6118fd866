//! What must hold for any input at all. The fuzz targets and the mutation pass both run these.

use savelens::{Options, Save, lzss, oodle};

/// Larger payloads are opened, but walking them would slow the search for faults.
const WALKED_BYTES: usize = 1 << 20;

/// Whatever opens can be looked at, and writes back the same payload by both routes.
pub fn save(file: &[u8]) {
    let Ok(save) = Save::open(file) else { return };
    let info = save.info();
    // This is the promise that an unedited file is handed back. `check` below proves the writer.
    assert_eq!(save.to_bytes().unwrap(), file);
    if info.payload_bytes > WALKED_BYTES {
        return;
    }
    drop((
        save.fields(),
        save.layers(),
        save.summary(),
        save.children("", 0, 50),
        save.locate(info.payload_bytes / 2),
    ));
    drop(save.search("1").advance(10));
    let check = match save.check() {
        Ok(check) => check,
        Err(error) => return assert_eq!(error.code(), savelens::Code::Limit, "{error}"),
    };
    match info.read_only {
        None => assert_eq!(check.identical, Some(true)),
        Some(_) => assert_eq!(check.identical, None),
    }
    if let (Ok(document), None) = (save.to_json(), info.read_only) {
        let written = savelens::write(document.as_bytes()).unwrap();
        assert!(
            savelens::unpack(written).unwrap() == save.payload().unwrap(),
            "the JSON route changed the payload"
        );
    }
}

/// A document gives an error, or a save that is sound.
pub fn document(text: &[u8]) {
    if let Ok(file) = savelens::write(text) {
        Save::open(&file[..]).unwrap();
        save(&file);
    }
}

pub fn companion(progress: &[u8], pack: &[u8], file: &[u8]) {
    let mut options = Options::default();
    options.companions.push(pack.into());
    let mut save = Save::open_with(progress, &options).unwrap();
    drop(save.attach(file));
    for row in save.children("", 0, 200).unwrap().into_iter().step_by(7) {
        save.details(&row.path).unwrap();
    }
}

/// Whatever a lens's layouts read is written back the same, and whatever edits they accept can be
/// saved. Gives the number of those edits.
pub fn laid_out(file: &[u8], lens: &[u8]) -> usize {
    let mut options = Options::default();
    options.companions.push(lens.into());
    let Ok(mut save) = Save::open_with(file, &options) else {
        return 0;
    };
    if save.info().read_only.is_some() {
        return 0;
    }
    match save.check() {
        Ok(check) => assert_eq!(check.identical, Some(true)),
        Err(error) => assert_eq!(error.code(), savelens::Code::Limit, "{error}"),
    }
    let values = save.decoded_values(0, usize::MAX).unwrap_or_default();
    let mut accepted = 0;
    for value in values.iter().step_by(1 + values.len() / 12) {
        let (list, _) = value.path.rsplit_once('/').unwrap();
        let outcomes = [
            save.set(&value.path, "7"),
            save.set(&value.path, "\"Abc\""),
            save.insert(&format!("{list}/-"), None),
        ];
        accepted += outcomes.iter().flatten().count();
    }
    // A file that grows may leave its checksums no room, or take too long to sum.
    if let Err(error) = save.save() {
        assert!(
            error.to_string().contains("checksum") || error.to_string().contains("mirror"),
            "{error}"
        );
    }
    while save.undo() {}
    assert!(save.to_bytes().unwrap() == file);
    accepted
}

pub fn oodle_stream(stream: &[u8]) {
    if let Ok(data) = oodle::decompress(stream, None) {
        assert!(oodle::decompress(stream, Some(data.len())).unwrap() == data);
    }
}

pub fn oodle_round_trip(data: &[u8]) {
    assert!(oodle::decompress(&oodle::compress(data), None).unwrap() == data);
}

pub fn lzss(bytes: &[u8]) {
    drop(lzss::decompress(bytes, 4096));
    assert!(lzss::decompress(&lzss::compress(bytes), bytes.len()).unwrap() == bytes);
}
