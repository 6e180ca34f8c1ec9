//! Turns the names in a design, which may be any text, into identifiers.

use crate::designer::names::free_name;
use crate::scene::design::Design;
use std::collections::HashSet;

/// Three words of this length stay within the 64 characters that cc65 allows an identifier.
const LONGEST_WORD: usize = 16;

/// The names of one page's routines.
pub struct Names {
    /// The routine that shows the page.
    pub show: String,
    /// The routine that sets each of its fields.
    pub fields: Vec<String>,
}

/// Names the routines of every page. The names are all distinct, and none is a keyword or belongs
/// to the library.
pub fn names(design: &Design) -> Vec<Names> {
    let mut prefix = word(&design.name);
    if !prefix.starts_with(char::is_alphabetic) {
        prefix = "design".to_owned();
    }
    let mut taken = HashSet::new();
    let mut claim = |stem: String| {
        let name = free_name(&stem, '_', |name| taken.contains(name));
        taken.insert(name.clone());
        name
    };

    let mut names = Vec::new();
    for page in &design.pages {
        let page_word = word(&page.name);
        let show = claim(format!("{prefix}_show_{page_word}"));
        let mut fields = Vec::new();
        for field in &page.fields {
            let field_word = word(&field.name);
            fields.push(claim(format!("{prefix}_set_{page_word}_{field_word}")));
        }
        names.push(Names { show, fields });
    }
    names
}

/// Keeps a name's ASCII letters and digits, with one `_` for whatever lay between them.
pub fn word(name: &str) -> String {
    let pieces: Vec<&str> = name
        .split(|character: char| !character.is_ascii_alphanumeric())
        .filter(|piece| !piece.is_empty())
        .collect();
    let mut word = pieces.join("_").to_lowercase();
    word.truncate(LONGEST_WORD);
    word
}
