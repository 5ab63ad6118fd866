//! The command line. Built for `wasm32-unknown-unknown`, this is instead the module that the
//! package and the page load.

#[cfg(not(target_os = "unknown"))]
mod cli;

#[cfg(not(target_os = "unknown"))]
fn main() -> std::process::ExitCode {
    cli::main()
}

// A program and not a cdylib, because Cargo gives up link-time optimisation for a library of two
// kinds.
#[cfg(target_os = "unknown")]
fn main() {
    savelens::wasm::start();
}
