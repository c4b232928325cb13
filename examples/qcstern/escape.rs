//! Text from outside, made unable to steer a terminal.

use std::fmt::{self, Write};

/// Shows bytes as text on one line. Ordinary text in any script is shown as it is.
pub struct Escaped<'a>(pub &'a [u8]);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for chunk in self.0.utf8_chunks() {
            for character in chunk.valid().chars() {
                if steers(character) {
                    write!(f, "{}", character.escape_default())?;
                } else {
                    f.write_char(character)?;
                }
            }
            write!(f, "{}", chunk.invalid().escape_ascii())?;
        }
        Ok(())
    }
}

/// Whether `character` can end a line, move the cursor, or reorder or hide other characters.
///
/// The joiners are not among these: Persian, Indic scripts and emoji are written with them.
fn steers(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            // The line and paragraph separators.
            '\u{2028}' | '\u{2029}'
            // Marks, embeddings, overrides and isolates of direction, and the deprecated controls.
            | '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{206f}'
            // Annotations, whose text may be hidden.
            | '\u{fff9}'..='\u{fffb}'
        )
}
