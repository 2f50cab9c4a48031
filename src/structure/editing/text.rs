//! Writes a changed outline over its old text. What has not changed stays to the letter, and no comment is lost.

use crate::error::Result;
use crate::structure::lexer::{Kind, Token, tokens, written};
use crate::structure::outline::{CommonCause, Form, Outline, Term};
use std::collections::{BTreeMap, HashMap};
use std::ops::Range;

struct Source<'a> {
    /// In UTF-16, as positions are counted.
    text: Vec<u16>,
    tokens: Vec<Token>,
    terms: HashMap<(usize, usize), &'a Term>,
    /// Where each line break between two tokens starts and ends, with any comment, until it has been written.
    breaks: BTreeMap<usize, usize>,
}

/// As a switch, a name that looks like a number would be taken for one.
fn name_text(name: &str) -> String {
    if name.parse::<f64>().is_ok() { format!("\"{name}\"") } else { written(name) }
}

fn unit_text(name: &str, unit: Option<u32>) -> String {
    name_text(name) + &unit.map_or(String::new(), |number| format!("[{number}]"))
}

fn list_text(numbers: &[f64]) -> String {
    format!("[{}]", numbers.iter().map(f64::to_string).collect::<Vec<_>>().join(", "))
}

fn common_text(CommonCause { members, beta, alpha, .. }: &CommonCause) -> String {
    let members: String = members.iter().map(|member| name_text(&member.name) + ", ").collect();
    match alpha {
        Some(alpha) => format!("common({members}alpha: {})", list_text(alpha)),
        None => format!("common({members}beta: {})", beta.unwrap_or(f64::NAN)),
    }
}

/// What stands before a group's item.
fn label(group: &Term, place: usize) -> String {
    match (group.form, group.links.get(place)) {
        (Form::Mix | Form::Phases, _) => format!("{}: ", group.numbers[place]),
        (_, Some(link)) => {
            format!("{} {} {}: ", written(&link.from), if link.two_way { "--" } else { "->" }, written(&link.to))
        }
        _ => String::new(),
    }
}

/// What follows a standby group's units.
fn options(group: &Term) -> String {
    let Some(options) = &group.standby else { return String::new() };
    let dormancy = |each: &Vec<f64>| if let [all] = each[..] { all.to_string() } else { list_text(each) };
    let switch = options.switch_component.as_ref().map(|switch| name_text(&switch.name));
    let given = [
        ("need", options.need.map(|need| need.to_string())),
        ("switch", switch.or(options.switch.map(|chance| chance.to_string()))),
        ("dormancy", options.dormancy.as_ref().map(dormancy)),
    ];
    given.into_iter().filter_map(|(key, value)| Some(format!(", {key}: {}", value?))).collect()
}

impl<'a> Source<'a> {
    fn new(text: &str, outline: &'a Outline) -> Result<Self> {
        let (tokens, text): (_, Vec<u16>) = (tokens(text)?, text.encode_utf16().collect());
        let gaps = tokens.windows(2).map(|pair| (pair[0].end, pair[1].start));
        let breaks = gaps.filter(|&(start, end)| text[start..end].contains(&u16::from(b'\n'))).collect();
        Ok(Self { terms: outline.terms().map(|term| ((term.start, term.end), term)).collect(), text, tokens, breaks })
    }

    fn slice(&self, range: Range<usize>) -> String {
        String::from_utf16_lossy(&self.text[range])
    }

    fn take_breaks(&mut self, within: Range<usize>) -> Vec<String> {
        let taken: Vec<(usize, usize)> = self.breaks.range(within).map(|(&start, &end)| (start, end)).collect();
        taken.iter().for_each(|(start, _)| _ = self.breaks.remove(start));
        taken.into_iter().map(|(start, end)| self.slice(start..end)).collect()
    }

    fn take_comments(&mut self, within: Range<usize>) -> String {
        self.take_breaks(within).into_iter().filter(|text| text.contains('#')).collect()
    }

    fn term(&mut self, term: &Term) -> String {
        let old = self.terms.get(&(term.start, term.end)).copied();
        if old == Some(term) {
            self.take_breaks(term.start..term.end);
            return self.slice(term.start..term.end);
        }
        match (term.form, term.items.first()) {
            (Form::Copies, Some(item)) => format!("{}*{}", term.numbers[0], self.term(item)),
            (Form::Usage, Some(item)) if matches!(item.form, Form::Copies | Form::Usage) => {
                format!("({})^{}", self.term(item), term.numbers[0])
            }
            (Form::Usage, Some(item)) => format!("{}^{}", self.term(item), term.numbers[0]),
            (_, Some(_)) => self.group(term, old.map_or(&[], |old| &old.items)),
            (_, None) => unit_text(&term.name, term.unit),
        }
    }

    /// An item in the place of an `old` one starts its line as that did.
    fn group(&mut self, group: &Term, old: &[Term]) -> String {
        let mut text = format!("{:?}(", group.form).to_lowercase();
        if group.form == Form::Kofn {
            text += &format!("{},", group.numbers[0]);
        }
        for (place, item) in group.items.iter().enumerate() {
            let after = old.partition_point(|old| old.start <= item.start).checked_sub(1);
            let gap = after.filter(|&at| item.start < old[at].end).map(|at| {
                self.take_breaks(at.checked_sub(1).map_or(group.start, |before| old[before].end)..old[at].start)
            });
            let usual = match group.form {
                Form::Phases if old.is_empty() => "\n  ",
                _ if text.ends_with('(') => "",
                _ => " ",
            };
            text += &gap.filter(|breaks| !breaks.is_empty()).map_or(usual.into(), |breaks| breaks.concat());
            text += &(label(group, place) + &self.term(item) + if place + 1 < group.items.len() { "," } else { "" });
        }
        text + &options(group) + ")"
    }

    /// Takes a statement out, with its semicolon and the space after it. Its comments stay.
    fn without(&mut self, start: usize, end: usize) -> (Range<usize>, String) {
        let next = &self.tokens[self.tokens.partition_point(|token| token.start < end)];
        let end = if next.kind == Kind::Symbol(";") { next.end } else { end };
        let space = self.text[end..].iter().take_while(|&&unit| b" \t\r\n".map(u16::from).contains(&unit)).count();
        (start..end + space, self.take_comments(start..end).trim_start().into())
    }

    /// `changes` do not overlap.
    fn changed(&self, mut changes: Vec<(Range<usize>, String)>) -> String {
        changes.sort_by_key(|(range, _)| (range.start, range.end));
        let (mut text, mut done) = (String::new(), 0);
        for (range, new) in changes {
            text += &(self.slice(done..range.start) + &new);
            done = range.end;
        }
        text + &self.slice(done..self.text.len())
    }
}

pub fn rewritten(text: &str, old: &Outline, new: &Outline) -> Result<String> {
    let mut source = Source::new(text, old)?;
    let (mut changes, mut added) = (Vec::new(), String::new());
    let mut bodies = vec![(&old.root, source.term(&new.root))];
    let mut unwritten: HashMap<&str, _> = old.blocks.iter().map(|block| (&*block.name, block)).collect();
    for block in &new.blocks {
        let body = source.term(&block.term);
        match unwritten.remove(&*block.name) {
            Some(old) => bodies.push((&old.term, body)),
            None => added += &format!("{} = {body};\n", name_text(&block.name)),
        }
    }
    changes.extend(unwritten.values().map(|block| source.without(block.start, block.term.end)));
    let groups = new.common.as_deref().unwrap_or_default();
    for group in old.common.iter().flatten() {
        match groups.iter().find(|new| new.end == group.end) {
            Some(new) if new == group => {}
            Some(new) => changes.push((group.start..group.end, common_text(new))),
            None => changes.push(source.without(group.start, group.end)),
        }
    }
    added.extend(groups.iter().filter(|group| group.end == 0).map(|group| common_text(group) + ";\n"));
    changes.push((old.root.start..old.root.start, added));
    for (Term { start, end, .. }, body) in bodies {
        changes.push((*start..*end, body + &source.take_comments(*start..*end)));
    }
    Ok(source.changed(changes))
}

/// `names` are each an old name and a new one.
pub fn renamed(text: &str, outline: &Outline, names: &[(String, String)]) -> Result<String> {
    let names: HashMap<&str, &str> = names.iter().map(|(old, new)| (&**old, &**new)).collect();
    let switches = outline.terms().filter_map(|term| term.standby.as_ref()?.switch_component.as_ref());
    let members = outline.common.iter().flatten().flat_map(|group| &group.members);
    let terms = outline.terms().filter(|term| term.form == Form::Name).chain(switches).chain(members);
    let uses = terms.filter_map(|term| Some((term.start..term.end, unit_text(names.get(&*term.name)?, term.unit))));
    let definitions = outline.blocks.iter().filter_map(|block| {
        Some((block.start..block.term.start, format!("{} = ", name_text(names.get(&*block.name)?))))
    });
    Ok(Source::new(text, outline)?.changed(uses.chain(definitions).collect()))
}
