//! The command line. Built for WebAssembly, this is the module that the package and the page load.

#[cfg(not(target_arch = "wasm32"))]
mod cli;

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    cli::main()
}

// A program and not a cdylib, because Cargo gives up link-time optimisation for a library of two
// kinds.
#[cfg(target_arch = "wasm32")]
fn main() {
    savelens::wasm::start();
}
