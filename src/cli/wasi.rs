//! The command line as WASI, which `npx savelens` runs through `pkg/cli/savelens.mjs`.
//!
//! WASI has no working folder, and its paths are Unix's on every host. The launcher sets `PWD` and
//! `HOST_PLATFORM`, and on Windows mounts each drive as a folder, such as `/C:`.

use std::{env, path::PathBuf};

use clap::{
    Command, CommandFactory, FromArgMatches,
    builder::{PathBufValueParser, TypedValueParser, ValueParser},
};

use super::{Outcome, arguments::Call};

/// Enters the user's folder, and reads the arguments.
pub fn start() -> Outcome<Call> {
    if let Ok(folder) = env::var("PWD") {
        env::set_current_dir(from_host(folder.clone().into()))
            .map_err(|cause| format!("cannot work in {folder}: {cause}"))?;
    }
    let matches = with_host_paths(Call::command()).get_matches();
    Ok(Call::from_arg_matches(&matches)?)
}

/// Only the arguments that are files are translated, since a value may hold a backslash too.
fn with_host_paths(command: Command) -> Command {
    command.mut_subcommands(with_host_paths).mut_args(|arg| {
        if arg.get_value_parser().type_id() != ValueParser::path_buf().type_id() {
            return arg;
        }
        arg.value_parser(PathBufValueParser::new().map(from_host))
    })
}

fn is_host(platform: &str) -> bool {
    env::var("HOST_PLATFORM").is_ok_and(|host| host == platform)
}

fn from_host(path: PathBuf) -> PathBuf {
    if !is_host("win32") {
        return path;
    }
    let text = path.to_string_lossy().replace('\\', "/");
    match text.split_once(":/") {
        Some((drive, rest)) if drive.len() == 1 => format!("/{}:/{rest}", drive.to_uppercase()),
        _ => text,
    }
    .into()
}

/// For comparing canonical paths. Windows and macOS ignore the case of names, and WASI's
/// `canonicalize` keeps it as it was typed.
pub fn folded(path: PathBuf) -> PathBuf {
    if is_host("win32") || is_host("darwin") {
        return path.to_string_lossy().to_lowercase().into();
    }
    path
}
