//! Game Pass stores and folders of saves.

mod backups;
mod commands;
mod exercise;
#[path = "../../generator/store.rs"]
mod made;
mod reading;
mod writing;

use std::{fs, path::Path};

use savelens::store::{Source, Store, is_listing};

use self::made::Files;
use crate::{mutate::mutate, support::*};

fn try_open(files: &Files) -> savelens::Result<Store> {
    let mut sources = Vec::new();
    for (path, content) in files {
        sources.push(Source {
            path: path.clone(),
            bytes: content.len() as u64,
            content: Some(content.clone()).filter(|_| is_listing(path)),
        });
    }
    Store::open(&sources)
}

fn open_store(files: &Files) -> Store {
    try_open(files).unwrap()
}

fn names(store: &Store) -> Vec<&str> {
    store.files.iter().map(|file| file.name.as_str()).collect()
}

fn read_folder(folder: &Path) -> Files {
    let mut files = Files::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let name = path.file_name().unwrap().to_str().unwrap();
        if !path.is_dir() {
            files.insert(name.into(), fs::read(&path).unwrap());
            continue;
        }
        for (inner, content) in read_folder(&path) {
            files.insert(format!("{name}/{inner}"), content);
        }
    }
    files
}

fn write_folder(folder: &Path, files: &Files) {
    for (path, content) in files {
        let path = folder.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }
}

#[test]
fn the_fixtures_are_what_the_generator_makes() {
    if std::env::var_os("UPDATE_FIXTURES").is_some() {
        write_folder(Path::new(&fixture_path("")), &made::fixtures());
    }
    for (name, bytes) in made::fixtures() {
        assert!(fixture(&name) == bytes, "{name} is out of date");
    }
}

#[test]
fn damaged_listings_cause_no_panic_and_no_unsafe_name() {
    let mut random = fastrand::Rng::with_seed(17);
    for (path, content) in made::palworld().files() {
        if is_listing(&path) {
            for _ in 0..300 {
                exercise::store(&mutate(&content, &mut random));
            }
        }
    }
}
