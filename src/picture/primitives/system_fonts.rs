//! Falls back on the system's fonts for characters that the built-in fonts lack. Fonts are loaded
//! on first use.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use fontdb::{Database, ID, Style, Weight};
use ttf_parser::Face;

/// A font file's bytes, the index of the face in that file, and the parsed face.
pub(crate) type Fallback = (&'static [u8], u32, &'static Face<'static>);

#[derive(Default)]
struct FontCache {
    fonts: Vec<Fallback>,
    by_character: HashMap<char, Option<&'static Face<'static>>>,
}

/// The installed fonts, with regular sans-serif faces first. The order does not depend on the file
/// system.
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

fn cache() -> MutexGuard<'static, FontCache> {
    static CACHE: LazyLock<Mutex<FontCache>> = LazyLock::new(Mutex::default);
    CACHE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Whether the face has an outline for the character. A bitmap font has none, so it cannot be used.
fn has_outline(face: &Face<'_>, character: char) -> bool {
    face.glyph_index(character)
        .is_some_and(|id| character.is_whitespace() || face.glyph_bounding_box(id).is_some())
}

/// Loads the first installed font that can draw the character. The font is never freed.
fn load(character: char) -> Option<Fallback> {
    let (database, order) = &*INSTALLED;
    let read = |data: &[u8], index: u32| {
        has_outline(&Face::parse(data, index).ok()?, character)
            .then(|| (&*data.to_vec().leak(), index))
    };
    let (data, index): (&'static [u8], u32) =
        order.iter().find_map(|&id| database.with_face_data(id, read)?)?;
    Some((data, index, Box::leak(Box::new(Face::parse(data, index).ok()?))))
}

pub(super) fn face_with(character: char) -> Option<&'static Face<'static>> {
    let FontCache { fonts, by_character } = &mut *cache();
    *by_character.entry(character).or_insert_with(|| {
        let known = fonts.iter().map(|font| font.2).find(|face| has_outline(face, character));
        known.or_else(|| load(character).inspect(|&font| fonts.push(font)).map(|font| font.2))
    })
}

/// The fallback fonts loaded so far, in the order of loading.
pub(crate) fn in_use() -> Vec<Fallback> {
    cache().fonts.clone()
}
