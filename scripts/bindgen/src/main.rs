//! `savelens-bindgen MODULE FOLDER` does what `wasm-bindgen --target web` does.
//!
//! The official program also holds a test runner, with a web server and a TLS stack, which take
//! most of the time to build it.

use std::{env, error::Error};

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [module, folder] = &arguments[..] else {
        return Err("a module and a folder are needed".into());
    };
    Bindgen::new()
        .input_path(module)
        .web(true)?
        .typescript(true)
        .omit_default_module_path(false)
        .generate(folder)?;
    Ok(())
}
