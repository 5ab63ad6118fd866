//! `cargo run --example generate` writes `fixtures/` again.
//! `cargo run --example generate -- MEGABYTES FILE` writes a Manor Lords world of about that
//! size unpacked.

#[cfg(not(target_arch = "wasm32"))]
#[path = "../tests/generator/mod.rs"]
pub mod generator;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    #[cfg(not(target_arch = "wasm32"))]
    match &std::env::args().skip(1).collect::<Vec<_>>()[..] {
        [megabytes, file] => std::fs::write(
            file,
            savelens::oodle::compress(&generator::manor_lords::world(megabytes.parse()?)),
        )?,
        _ => {
            let cartridges = generator::samples::layouts::cartridges();
            for (name, bytes) in [generator::all(), cartridges].concat() {
                let path = std::path::Path::new(env!("CARGO_MANIFEST_DIR"))
                    .join("fixtures")
                    .join(name);
                std::fs::create_dir_all(path.parent().ok_or("a fixture has no folder")?)?;
                std::fs::write(path, bytes)?;
            }
        }
    }
    Ok(())
}
