//! Reads structure text into an outline. docs/structure.md has the grammar.

use super::lexer::{Kind, Token, error_at, tokens};
use crate::error::{Error, Result, quote, show};
use crate::limits;
use crate::record::{record, word};
use macro_rules_attribute::apply;

/// About the longest that one block takes to write.
const BYTES_A_BLOCK: usize = 40;
/// A fleet's shares may miss 1 by this much, as when thirds are typed to six decimals.
const SHARES_ROUNDING: f64 = 1e-6;

/// A structure as it was written.
#[apply(record)]
pub struct Outline {
    pub root: Term,
    pub blocks: Vec<Definition>,
}

/// A named sub-block.
#[apply(record)]
pub struct Definition {
    pub name: String,
    pub start: usize,
    pub term: Term,
}

#[apply(word)]
pub enum Form {
    #[default]
    Name,
    Series,
    Parallel,
    Kofn,
    Copies,
    Usage,
    Mix,
    Network,
}

/// One expression, with its place in the text.
#[apply(record)]
pub struct Term {
    pub form: Form,
    pub start: usize,
    pub end: usize,
    /// The component or block, for a name.
    pub name: String,
    /// k, the number of copies, the exponent, or a fleet's weights.
    pub numbers: Vec<f64>,
    /// The edge that each item lies on, for a network.
    pub links: Vec<Link>,
    pub items: Vec<Term>,
}

/// An edge of a network.
#[apply(record)]
pub struct Link {
    pub from: String,
    pub to: String,
    pub two_way: bool,
}

pub fn too_deep(position: usize) -> Error {
    let message = format!("Blocks are nested more than {} deep. Flatten the structure.", limits::NESTING);
    error_at("limit", position, message)
}

pub fn too_many_blocks(position: usize) -> Error {
    let message = format!("The structure has more than {} blocks. Use copies, such as 100*a.", limits::BLOCKS);
    error_at("limit", position, message)
}

/// Parses structure text without looking its names up.
pub fn parse(text: &str) -> Result<Outline> {
    if text.len() > BYTES_A_BLOCK * limits::BLOCKS {
        return Err(too_many_blocks(0));
    }
    let mut parser = Parser { tokens: tokens(text)?, next: 0, terms: 0 };
    let (mut root, mut blocks) = (None, Vec::new());
    while parser.peek(0).kind != Kind::End {
        let start = parser.peek(0).start;
        if parser.peek(1).kind == Kind::Symbol("=") {
            let name = parser.name("a block's name")?;
            parser.next += 1;
            blocks.push(Definition { name, start, term: parser.term(0)? });
        } else if root.is_none() {
            root = Some(parser.term(0)?);
        } else if parser.take(")") {
            return Err(error_at("syntax", start, "This \")\" closes nothing. Remove it, or add its \"(\"."));
        } else {
            return Err(parser.unexpected("the end. Put several parts inside series(…) or parallel(…)"));
        }
        parser.take(";");
    }
    let missing = "No system is given. After any named blocks, write the system itself, such as series(a, b).";
    Ok(Outline { root: root.ok_or_else(|| error_at("syntax", parser.peek(0).start, missing))?, blocks })
}

struct Parser {
    tokens: Vec<Token>,
    next: usize,
    terms: usize,
}

impl Parser {
    fn peek(&self, ahead: usize) -> &Token {
        &self.tokens[(self.next + ahead).min(self.tokens.len() - 1)]
    }

    fn take(&mut self, symbol: &'static str) -> bool {
        let found = self.peek(0).kind == Kind::Symbol(symbol);
        self.next += usize::from(found);
        found
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let found = match &self.peek(0).kind {
            Kind::Word(text) | Kind::Quoted(text) => quote(text),
            Kind::Symbol(symbol) => quote(symbol),
            Kind::End => "the end".into(),
        };
        error_at("syntax", self.peek(0).start, format!("Found {found}, but expected {wanted}."))
    }

    fn expect(&mut self, symbol: &'static str, wanted: &str) -> Result<()> {
        if self.take(symbol) { Ok(()) } else { Err(self.unexpected(wanted)) }
    }

    fn name(&mut self, wanted: &str) -> Result<String> {
        let (Kind::Word(name) | Kind::Quoted(name)) = self.peek(0).kind.clone() else {
            return Err(self.unexpected(wanted));
        };
        self.next += 1;
        Ok(name)
    }

    fn number(&mut self, wanted: &str, is_valid: impl Fn(f64) -> bool) -> Result<f64> {
        let number = if let Kind::Word(text) = &self.peek(0).kind { text.parse().ok() } else { None };
        let number = number.filter(|&number| is_valid(number)).ok_or_else(|| self.unexpected(wanted))?;
        self.next += 1;
        Ok(number)
    }

    fn count(&mut self, wanted: &str) -> Result<f64> {
        self.number(wanted, |count| (1.0..=limits::COUNT).contains(&count) && count.fract() == 0.0)
    }

    fn finished(&self, term: Term) -> Term {
        Term { end: self.tokens[self.next - 1].end, ..term }
    }

    fn term(&mut self, depth: usize) -> Result<Term> {
        let start = self.peek(0).start;
        self.terms += 1;
        if depth > limits::NESTING {
            return Err(too_deep(start));
        } else if self.terms > limits::BLOCKS {
            return Err(too_many_blocks(start));
        }
        let wrapped =
            |form, number, item| Term { form, start, numbers: vec![number], items: vec![item], ..Term::default() };
        if self.peek(1).kind == Kind::Symbol("*") {
            let copies = self.count("a whole number of copies from 1 to 1e9, as in 3*pump")?;
            self.next += 1;
            let item = self.term(depth + 1)?;
            return Ok(self.finished(wrapped(Form::Copies, copies, item)));
        }
        let item = if self.take("(") {
            let inner = self.term(depth + 1)?;
            self.close(start)?;
            self.finished(Term { start, ..inner })
        } else if self.peek(1).kind == Kind::Symbol("(") {
            self.call(depth)?
        } else {
            let name = self.name("a component, or series(…), parallel(…) or kofn(…)")?;
            self.finished(Term { start, name, ..Term::default() })
        };
        if !self.take("^") {
            return Ok(item);
        }
        let exponent =
            self.number("an exponent above 0, as in a^4.1", |exponent| limits::EXPONENTS.contains(&exponent))?;
        Ok(self.finished(wrapped(Form::Usage, exponent, item)))
    }

    fn close(&mut self, opened_at: usize) -> Result<()> {
        if self.peek(0).kind == Kind::End {
            return Err(error_at("syntax", opened_at, "The bracket opened here is never closed. Add \")\"."));
        }
        self.expect(")", "a comma or \")\". A name with spaces needs quotes")
    }

    fn call(&mut self, depth: usize) -> Result<Term> {
        let start = self.peek(0).start;
        let keyword = self.name("series, parallel, kofn, mix or network")?;
        let form = match keyword.to_lowercase().as_str() {
            "series" => Form::Series,
            "parallel" => Form::Parallel,
            "kofn" => Form::Kofn,
            "mix" => Form::Mix,
            "network" => Form::Network,
            _ => {
                let remedy = "Use series, parallel, kofn, mix or network.";
                return Err(error_at("syntax", start, format!("{} is not a kind of block. {remedy}", quote(&keyword))));
            }
        };
        let opened_at = self.peek(0).start;
        self.next += 1;
        let mut term = Term { form, start, ..Term::default() };
        if form == Form::Kofn {
            term.numbers.push(self.count("how many must work, as in kofn(2, a, b, c)")?);
            self.expect(",", "a comma")?;
        }
        for _ in 0..self.tokens.len() {
            if form == Form::Mix {
                term.numbers.push(self.number("a weight from 0 to 1, as in mix(0.7: a, 0.3: b)", |weight| {
                    (0.0..=1.0).contains(&weight)
                })?);
                self.expect(":", "a colon after the weight")?;
            } else if form == Form::Network {
                term.links.push(self.link()?);
            }
            term.items.push(self.term(depth + 1)?);
            if !self.take(",") {
                break;
            }
        }
        self.close(opened_at)?;
        let total: f64 = term.numbers.iter().sum();
        if form == Form::Mix && (total - 1.0).abs() > SHARES_ROUNDING {
            let message = format!("The weights sum to {}. Make them sum to 1.", show(total));
            return Err(error_at("weights", start, message));
        }
        Ok(self.finished(term))
    }

    fn link(&mut self) -> Result<Link> {
        let from = self.name("an edge, as in network(in -> x: a, x -> out: b)")?;
        let two_way = self.take("--");
        if !two_way {
            self.expect("->", "\"->\" for a one-way edge or \"--\" for a two-way edge")?;
        }
        let to = self.name("the junction that the edge leads to")?;
        self.expect(":", "a colon and the component on this edge")?;
        Ok(Link { from, to, two_way })
    }
}
