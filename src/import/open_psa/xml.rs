//! Parses the XML within limits, and checks that every element and attribute is one that we know.

use crate::error::{Error, Result, quote};
use crate::import::files::{encoding, refuse_galileo};
use crate::limits;
use quick_xml::events::Event;
use roxmltree::{Document, Node, ParsingOptions};
use std::borrow::Cow;

/// The attributes in which a tree that was written from a study keeps what the format has no place for.
pub const MISSION_TIME: &str = "relbound-mission-time";
pub const TIME_UNIT: &str = "relbound-time-unit";
pub const OWN_NAME: &str = "relbound-name";
pub const CAVEAT: &str = "relbound-caveat";
const FILE_MARK: &str = "relbound-file";
/// Elements that describe and change nothing.
const NOTES: [&str; 2] = ["label", "attributes"];
/// The declaration is looked for this far into the file.
const DECLARATION_BYTES: usize = 200;
/// A block takes several elements, and the white space between them counts too.
const MOST_NODES: u32 = 10 * limits::BLOCKS as u32;

pub fn error(code: &str, node: Node, message: String) -> Error {
    let line = node.document().text_pos_at(node.range().start).row;
    let marks = node.document().root().children().filter_map(|child| child.pi());
    let file = marks.filter(|mark| mark.target == FILE_MARK).find_map(|mark| mark.value);
    in_file(file, Error::new(code, format!("line {line}"), format!("Line {line}: {message}")))
}

pub fn in_file(file: Option<&str>, error: Error) -> Error {
    file.map_or(error.clone(), |file| Error { message: format!("In {}: {}", quote(file), error.message), ..error })
}

/// The text of one of several files, marked so that an error at any of its elements can name the file.
pub fn marked(text: &str, file: &str) -> String {
    format!("{text}<?{FILE_MARK} {}?>", file.replace(|letter: char| letter == '?' || letter.is_control(), "_"))
}

/// The value of one of the element's `<attributes>`.
pub fn attribute<'a>(node: Node<'a, 'a>, key: &str) -> Option<&'a str> {
    let mut all = node.children().filter(|child| child.has_tag_name("attributes")).flat_map(|list| list.children());
    all.find(|each| each.attribute("name") == Some(key))?.attribute("value")
}

pub fn tag<'a>(node: Node<'a, 'a>) -> &'a str {
    node.tag_name().name()
}

pub fn content<'a>(node: Node<'a, 'a>) -> impl Iterator<Item = Node<'a, 'a>> + Clone {
    node.children().filter(|child| child.is_element() && !NOTES.contains(&tag(*child)))
}

/// The one formula or expression inside a definition, if it has any.
pub fn body<'a>(node: Node<'a, 'a>) -> Result<Option<Node<'a, 'a>>> {
    match content(node).nth(1) {
        Some(second) => Err(error(
            "syntax",
            second,
            format!("<{}> holds <{}> as well as its first formula or value. Keep exactly one.", tag(node), tag(second)),
        )),
        None => Ok(content(node).next()),
    }
}

pub fn name<'a>(node: Node<'a, 'a>) -> Result<&'a str> {
    node.attribute("name")
        .map(str::trim)
        .ok_or_else(|| error("missing-value", node, format!("<{}> has no name. Give it one.", tag(node))))
}

/// Refuses any attribute but these. One from another namespace is another program's own.
pub fn allow(node: Node, known: &[&str]) -> Result<()> {
    match node.attributes().find(|attribute| attribute.namespace().is_none() && !known.contains(&attribute.name())) {
        Some(other) => {
            let message = format!(
                "the attribute {} of <{}> is not known, and may change the result. Remove it.",
                quote(other.name()),
                tag(node)
            );
            Err(error("unsupported-attribute", node, message))
        }
        None => Ok(()),
    }
}

/// For an element that has no content of its own, such as a reference or a number.
pub fn allow_leaf(node: Node, known: &[&str]) -> Result<()> {
    allow(node, known)?;
    content(node).next().map_or(Ok(()), |inner| {
        Err(error("syntax", inner, format!("<{}> cannot stand inside <{}>. Remove it.", tag(inner), tag(node))))
    })
}

/// In the encoding that it declares; or with a note, if that had to be guessed.
pub fn text(bytes: &[u8]) -> Result<(Cow<'_, str>, Option<String>)> {
    let opening = String::from_utf8_lossy(&bytes[..bytes.len().min(DECLARATION_BYTES)]);
    let declaration = opening.trim_start().strip_prefix("<?xml").and_then(|rest| rest.split("?>").next());
    let declared = declaration.and_then(|text| text.split_once("encoding")?.1.split(['"', '\'']).nth(1));
    // A file that says UTF-8 and is not has been saved again by an editor.
    let decoded = encoding::decode(bytes, declared.filter(|label| !label.to_lowercase().starts_with("utf")))?;
    refuse_galileo(&decoded.0)?;
    Ok(decoded)
}

/// The parser recurses, so nesting is checked first. A slip in the XML is left for it to report.
fn check_nesting(text: &str) -> Result<()> {
    const WRAPPERS: usize = 10;
    let (mut reader, mut depth) = (quick_xml::Reader::from_str(text), 0_usize);
    // Every event takes at least one byte.
    for _ in 0..=text.len() {
        match reader.read_event() {
            Ok(Event::Start(_)) => depth += 1,
            Ok(Event::End(_)) => depth = depth.saturating_sub(1),
            Ok(Event::Eof) | Err(_) => break,
            Ok(_) => {}
        }
        if depth > limits::NESTING + WRAPPERS {
            return Err(Error::new("limit", "", "The XML is nested more than 200 deep. Flatten the tree."));
        }
    }
    Ok(())
}

pub fn parse(text: &str) -> Result<Document<'_>> {
    if text.contains("<!ENTITY") {
        return Err(Error::new(
            "limit",
            "",
            "The file defines XML entities, which can expand without limit. Remove its DOCTYPE.",
        ));
    }
    check_nesting(text)?;
    let options = ParsingOptions { allow_dtd: true, nodes_limit: MOST_NODES, ..ParsingOptions::default() };
    Document::parse_with_options(text.trim_start(), options).map_err(|cause| {
        let message = format!("The file is not valid XML: {cause}. Export it again.");
        Error::new("unreadable-file", format!("line {}", cause.pos().row), message)
    })
}
