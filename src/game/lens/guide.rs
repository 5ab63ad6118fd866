//! A lens's `guides`: steps that lead a player through a task. They are only checked here. The page
//! reads them from the lens's text.

use super::{
    limits,
    object::{self, Object},
};
use crate::{bytes::Result, codec::json::Json};

pub fn check(json: Json) -> Result<()> {
    let guide = Object::new(json, &["label", "when", "note", "steps"])?;
    guide.required("label", object::text)?;
    guide.optional("when", object::path)?;
    guide.optional("note", object::text)?;
    json.require("steps")?;
    guide.list("steps", limits::ALTERNATIVES, check_step)?;
    Ok(())
}

fn check_step(json: Json) -> Result<()> {
    const TEXTS: [&str; 5] = ["text", "copy", "guess", "run", "otherwise"];
    let step = Object::new(json, &[&TEXTS[..], &["download"]].concat())?;
    json.require("text")?;
    for key in TEXTS {
        step.optional(key, object::text)?;
    }
    step.flag("download").map(drop)
}
