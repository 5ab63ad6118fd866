//! Files that are cut off, or overwritten with zeros.

use savelens::{Code, Save};

use super::*;
use crate::generator::gamedata;

fn word_at(file: &[u8], at: usize) -> usize {
    u32::from_le_bytes(file[at..at + 4].try_into().unwrap()) as usize
}

/// Where the values begin, and where the key list does.
fn offsets(file: &[u8]) -> (usize, usize) {
    let data = word_at(file, 8);
    (data, word_at(file, data - 4))
}

/// A generated progress.sav of the real size, and two real ones if there is a corpus.
fn whole_files() -> Vec<Vec<u8>> {
    let real = ["v100-early", "v110-late"].into_iter().filter_map(real);
    let mut files: Vec<Vec<u8>> = real.map(|save| save.original().into()).collect();
    files.push(gamedata::slot::full_size_progress());
    files
}

fn zeroed_from(file: &[u8], at: usize) -> Save {
    let mut file = file.to_vec();
    file[at..].fill(0);
    Save::open(file).unwrap()
}

#[test]
fn a_file_cut_in_its_spare_room_says_so_and_gets_its_size_back() {
    for file in whole_files() {
        let kept = file.len() - 300_000;
        let cut = Save::open(&file[..kept]).unwrap();
        assert!(cut.info().damaged && cut.info().warnings[0].message.contains("cut off"));
        let mended = cut.save().unwrap().bytes;
        assert!(mended.len() == file.len() && mended[..kept] == file[..kept]);
        assert!(Save::open(mended).unwrap().info().warnings.is_empty());
    }
}

#[test]
fn a_file_whose_values_end_in_zeros_is_damaged_and_takes_no_edit() {
    for file in whole_files() {
        let (data, keys) = offsets(&file);
        for at in [data / 2, data, (data + keys) / 2] {
            let mut save = zeroed_from(&file, at);
            assert!(save.info().damaged, "{at}");
            refused(save.set("/$header/version", "1"), Code::ReadOnly, "zeros");
        }
    }
}

#[test]
fn zeros_in_the_key_list_warn_and_zeros_after_it_do_not() {
    for file in whole_files() {
        let (_, keys) = offsets(&file);
        let count = Save::open(&file[..]).unwrap().row("/Game").unwrap().count;
        for kept in [0, count / 3] {
            let warnings = zeroed_from(&file, keys + 8 * kept).info().warnings;
            assert!(warnings[0].message.contains("ends too early"), "{kept}");
        }
        assert!(
            zeroed_from(&file, keys + 8 * count)
                .info()
                .warnings
                .is_empty()
        );
    }
}

#[test]
#[ignore = "needs the corpus"]
fn no_real_file_is_taken_for_a_damaged_one() {
    for (save, _) in expectations("totk") {
        assert!(save.info().warnings.is_empty() && !save.info().damaged);
    }
}
