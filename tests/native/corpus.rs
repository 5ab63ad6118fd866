//! Every real file against the manifest, whose hashes come from independent decoders.

use savelens::{Options, Save};

use crate::support::*;

/// The only values that are known to be a game's own native structs.
const UNDECODED: [&str; 2] = ["VoxelCompressedWorldSave", "AnyValue"];
/// The only properties that are named like a checksum. No sum is known to match them.
const CHECKSUMS: [&str; 2] = ["Crc32", "CRCHash"];

fn check_all(prefix: &str) {
    assert!(has_corpus(), "there is no corpus");
    for Listed {
        name,
        format,
        game,
        payload_bytes,
        payload_sha256,
        whole_file,
    } in manifest(prefix)
    {
        let (file, mut options) = (corpus(&name), Options::default());
        let told = Save::open(&file[..]).is_err_and(|error| error.cause().contains("fill block"));
        if told {
            options.size = Some(payload_bytes);
        }
        assert_eq!(
            sha256(&savelens::unpack_with(&file[..], &options).unwrap()),
            payload_sha256,
            "{name}"
        );

        let save = Save::open_with(&file[..], &options).unwrap();
        let (info, check) = (save.info(), save.check().unwrap());
        assert_eq!(
            (info.format, info.game.unwrap_or(""), info.payload_bytes),
            (&*format, &*game, payload_bytes),
            "{name}"
        );
        // `check` encodes every value afresh, so this is the test of the writer.
        assert_eq!(
            (check.identical, &info.warnings),
            (Some(true), &vec![]),
            "{name}"
        );
        let is_of_checksum = |caution: &String| CHECKSUMS.iter().any(|own| caution.contains(own));
        assert!(info.cautions.iter().all(is_of_checksum), "{name}");
        let unexpected = check
            .warnings
            .iter()
            .find(|warning| !UNDECODED.iter().any(|own| warning.message.contains(own)));
        assert_eq!(unexpected, None, "{name}");

        let written = savelens::write(save.to_json().unwrap().as_bytes()).unwrap();
        assert!(!whole_file || written == file, "{name}");
        if name.starts_with("manor-lords/")
            || (name.contains("palworld-level-") && name.contains("_plm"))
        {
            assert!(
                2 * written.len() <= 5 * file.len(),
                "{name} grew from {} to {}",
                file.len(),
                written.len()
            );
        }
        let again = Save::open(written).unwrap();
        assert_eq!(
            (sha256(again.payload().unwrap()), again.info().container),
            (payload_sha256, info.container),
            "{name}"
        );
    }
}

macro_rules! folders {
    ($($test:ident: $prefix:literal,)+) => {$(
        #[test]
        #[ignore = "needs the corpus"]
        fn $test() {
            check_all($prefix);
        }
    )+};
}

folders! {
    unreal: "unreal/",
    oodle: "oodle/",
    manor_lords: "manor-lords/",
    state_of_decay: "state-of-decay-2/",
    icarus: "icarus/",
    brotherhood: "brotherhood/",
    tears_of_the_kingdom: "totk/",
}

#[test]
#[ignore = "needs the corpus"]
fn an_archive_without_a_header_opens_as_far_as_it_has_lists() {
    for Listed { name, .. } in manifest("unreal-other/") {
        let save = Save::open(corpus(&name)).unwrap();
        let check = save.check().unwrap();
        assert!(
            check.identical == Some(true) && check.understood_bytes > 2000,
            "{name}"
        );
        let written = savelens::write(save.to_json().unwrap().as_bytes()).unwrap();
        assert!(savelens::unpack(written).unwrap() == savelens::unpack(corpus(&name)).unwrap());
    }
}
