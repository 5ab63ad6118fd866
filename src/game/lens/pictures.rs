//! A lens's links, its map's axes, and its pictures: the icon sheet and the map images. Pictures
//! are only checked here. The page fetches them, in `www/lenses/lens-pictures.ts`.

use super::{
    limits,
    object::{self, Object},
};
use crate::{
    bytes::{Result, bail},
    codec::json::Json,
    game::Axes,
};

pub fn link(json: Json) -> Result<String> {
    let link = object::text(json)?;
    let has_host = |rest: &str| rest.starts_with(char::is_alphanumeric);
    if !link.strip_prefix("https://").is_some_and(has_host) {
        bail!(InvalidValue, "a link starts with https:// and a host");
    }
    Ok(link)
}

/// An `https` address, one relative to the lens, or a `data:` address that holds the picture.
fn check_address(json: Json) -> Result<()> {
    if json.string()?.starts_with("data:image/") {
        return Ok(());
    }
    let address = object::text(json)?;
    let before_path = address.split(['/', '?', '#']).next().unwrap_or_default();
    let is_relative = !address.is_empty() && !before_path.contains(':');
    if !is_relative && !address.starts_with("https://") {
        bail!(
            InvalidValue,
            "a picture's address starts with https:// or data:image/, or is relative to the lens"
        );
    }
    Ok(())
}

pub fn read_axes(json: Json) -> Result<Axes> {
    let axes = Object::new(json, &["up", "metres", "levels"])?;
    let read_metres = |json| match object::number(json)? {
        metres if metres > 0.0 => Ok(metres),
        _ => bail!(
            InvalidValue,
            "expected how many metres one unit is, which is above 0"
        ),
    };
    Ok(Axes {
        // On the map y grows downwards.
        scale: [1.0, if axes.flag("up")? { -1.0 } else { 1.0 }],
        metres: axes.optional("metres", read_metres)?,
        levels: axes.list("levels", limits::ALTERNATIVES, object::text)?,
    })
}

pub fn check_icons(json: Json) -> Result<()> {
    let icons = Object::new(json, &["image", "size"])?;
    icons.required("image", check_address)?;
    icons.required("size", |json| {
        if !(1..=limits::ICON_PIXELS).contains(&object::size(json)?) {
            bail!(
                InvalidValue,
                "an icon's side is from 1 to {} pixels",
                limits::ICON_PIXELS
            );
        }
        Ok(())
    })
}

pub fn check_map_image(json: Json) -> Result<()> {
    let image = Object::new(json, &["image", "level", "points"])?;
    image.required("image", check_address)?;
    image.optional("level", object::text)?;
    image.required("points", |json| match json.map_items(read_point)?[..] {
        [one, other] if one.iter().zip(other).all(|(one, other)| *one != other) => Ok(()),
        _ => bail!(
            InvalidValue,
            "expected two points that differ in x and in y, both in the game and in the picture"
        ),
    })
}

/// A point in the game, and then in the picture.
fn read_point(json: Json) -> Result<[f64; 4]> {
    let point = Object::new(json, &["x", "y", "pixel"])?;
    let x = point.required("x", object::number)?;
    let y = point.required("y", object::number)?;
    point.required("pixel", |json| match json.map_items(object::number)?[..] {
        [left, top] => Ok([x, y, left, top]),
        _ => bail!(InvalidValue, "expected the pixel as [left, top]"),
    })
}
