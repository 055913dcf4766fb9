//! The system's fonts, for scripts that the built-in ones lack. They are read on first need.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use fontdb::{Database, ID, Style, Weight};
use ttf_parser::Face;

/// A font's file, its number in that file, and the font.
pub(crate) type Fallback = (&'static [u8], u32, &'static Face<'static>);

#[derive(Default)]
struct Found {
    fonts: Vec<Fallback>,
    by_character: HashMap<char, Option<&'static Face<'static>>>,
}

/// The plainest fonts come first, in an order that does not depend on the file system's.
static INSTALLED: LazyLock<(Database, Vec<ID>)> = LazyLock::new(|| {
    let mut database = Database::new();
    database.load_system_fonts();
    let mut faces = Vec::from_iter(database.faces());
    faces.sort_by_key(|&face| {
        let name = &face.post_script_name;
        let boldness = face.weight.0.abs_diff(Weight::MEDIUM.0 - 1);
        (face.style != Style::Normal, boldness, face.monospaced, name.contains("Serif"), name)
    });
    let order = faces.iter().map(|face| face.id).collect();
    (database, order)
});

fn found() -> MutexGuard<'static, Found> {
    static FOUND: LazyLock<Mutex<Found>> = LazyLock::new(Mutex::default);
    FOUND.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A font of bitmaps has the character but no outline, and is of no use.
fn draws(face: &Face<'_>, character: char) -> bool {
    face.glyph_index(character)
        .is_some_and(|id| character.is_whitespace() || face.glyph_bounding_box(id).is_some())
}

/// The font stays in memory for good.
fn load(character: char) -> Option<Fallback> {
    let (database, order) = &*INSTALLED;
    let read = |data: &[u8], index: u32| {
        draws(&Face::parse(data, index).ok()?, character).then(|| (&*data.to_vec().leak(), index))
    };
    let (data, index): (&'static [u8], u32) =
        order.iter().find_map(|&id| database.with_face_data(id, read)?)?;
    Some((data, index, Box::leak(Box::new(Face::parse(data, index).ok()?))))
}

pub(super) fn face_with(character: char) -> Option<&'static Face<'static>> {
    let Found { fonts, by_character } = &mut *found();
    *by_character.entry(character).or_insert_with(|| {
        let known = fonts.iter().map(|font| font.2).find(|face| draws(face, character));
        known.or_else(|| load(character).inspect(|&font| fonts.push(font)).map(|font| font.2))
    })
}

/// Those that have been needed so far, in the order of need.
pub(crate) fn in_use() -> Vec<Fallback> {
    found().fonts.clone()
}
