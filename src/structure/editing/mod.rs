//! Edits to a structure. An edit is made on the units themselves, and the text is then written to read back as those units.
//!
//! `reading` finds the units, `commands` changes them, `spelling` finds an outline that means them, and `text` writes it
//! over the old text. No command needs to know which spelling means which unit.

mod commands;
mod drawing;
mod edit;
mod marks;
mod partners;
mod reading;
mod spelling;
mod text;

pub use edit::{Edit, Edited, Joint, PartCount, PhaseEdit, Spares};
pub use marks::{Diagram, DiagramBlock, diagram};

use super::outline::{CommonCause, Outline, Term};
use super::parser::parse;
use crate::error::Result;
use commands::Editor;
use std::collections::HashSet;

/// `names` are the components', which a new block cannot take. The new text may still be no system, as when a unit would
/// have to wait and run at once.
pub fn apply(text: &str, names: &[&str], edit: &Edit) -> Result<Edited> {
    let old = parse(text)?;
    if let Edit::Rename { names } = edit {
        return Ok(Edited { system: text::renamed(text, &old, names)?, ..Edited::default() });
    }
    let mut editor = Editor::new(reading::read(&old, matches!(edit, Edit::Phases { .. }))?);
    let before = editor.drawing.components();
    editor.apply(edit)?;
    let (drawing, outline) = spelling::spelled(&editor.drawing, names, editor.phase)?;
    let mut gone: HashSet<String> = &before - &drawing.components();
    if let Edit::Remove { names } = edit {
        gone.extend(names.iter().cloned());
    }
    let system = text::rewritten(text, &old, &Outline { common: Some(common_causes(&old, edit, &gone)), ..outline })?;
    spelling::check(&drawing, &system)?;
    Ok(Edited {
        system,
        selected: editor.selected.and_then(|block| drawing.path_to(block, editor.phase)),
        mission_time: editor.mission_time,
        note: editor.note.map(Into::into),
    })
}

/// A group loses the components that have `gone`, and goes with the last.
fn common_causes(old: &Outline, edit: &Edit, gone: &HashSet<String>) -> Vec<CommonCause> {
    let mut groups = old.common.clone().unwrap_or_default();
    if let Edit::CommonCause { group, members, beta, alpha } = edit {
        let members = members.iter().map(|name| Term { name: name.clone(), ..Term::default() }).collect();
        let new = CommonCause { members, beta: *beta, alpha: alpha.clone(), ..CommonCause::default() };
        match group.and_then(|place| groups.get_mut(place)) {
            Some(old) => *old = CommonCause { start: old.start, end: old.end, ..new },
            None => groups.push(new),
        }
    }
    groups.retain_mut(|group| {
        group.members.retain(|member| !gone.contains(&member.name));
        !group.members.is_empty()
    });
    groups
}
