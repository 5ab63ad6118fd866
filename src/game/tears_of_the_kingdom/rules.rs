//! What holds in every real progress.sav. Each part of the game keeps its rules beside its edits.

use super::{PROGRESS, abilities, autobuild, completion, markers, pouches, status};
use crate::{game::Findings, tree::Place};

pub fn check(root: &Place, findings: &mut Findings) {
    if !PROGRESS.is(root) {
        return;
    }
    status::check(root, findings);
    pouches::check(root, findings);
    abilities::check(root, findings);
    completion::check(root, findings);
    markers::check(root, findings);
    autobuild::check(root, findings);
}

/// One of several arrays that describe the same things.
pub struct Parallel {
    pub flag: String,
    /// How many of its elements belong to one thing.
    pub each: usize,
}

/// Reports the arrays that have another number of slots than most of their fellows.
pub fn check_lengths(root: &Place, label: &str, arrays: &[Parallel], findings: &mut Findings) {
    let mut found = Vec::new();
    for array in arrays {
        if let Some(place) = root.at(&array.flag) {
            found.push((place.len() as f64 / array.each as f64, place));
        }
    }
    let votes = |slots: f64| found.iter().filter(|(other, _)| *other == slots).count();
    let lengths = found.iter().map(|(slots, _)| *slots);
    let Some(usual) = lengths.max_by_key(|slots| (votes(*slots), *slots as usize)) else {
        return;
    };
    for (slots, place) in found.iter().filter(|(slots, _)| *slots != usual) {
        let message = format!(
            "{label}: this array has {slots} slots and the others {usual}, so values may belong to \
             the wrong things."
        );
        findings.add("array-lengths", place, message);
    }
}

/// As `check_lengths`, for arrays under one prefix that have one element a thing.
pub fn check_family(
    root: &Place,
    label: &str,
    prefix: &str,
    names: &[&str],
    findings: &mut Findings,
) {
    let array = |name: &&str| Parallel {
        flag: format!("{prefix}.{name}"),
        each: 1,
    };
    let arrays: Vec<_> = names.iter().map(array).collect();
    check_lengths(root, label, &arrays, findings);
}
