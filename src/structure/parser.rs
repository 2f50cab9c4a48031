//! Reads structure text into an outline. docs/structure.md has the grammar.

use super::lexer::{Kind, Token, error_at, tokens};
use super::outline::{CommonCause, Definition, Form, Link, Outline, StandbyOptions, Term};
use crate::error::{Error, Result, quote, show};
use crate::limits;

/// About the longest that one block takes to write.
const BYTES_A_BLOCK: usize = 40;
/// A fleet's shares may miss 1 by this much, as when thirds are typed to six decimals.
const SHARES_ROUNDING: f64 = 1e-6;
/// Alpha factors are published to two or three digits, and only their ratios matter.
const ALPHA_ROUNDING: f64 = 0.011;
const FORMS: &str = "series, parallel, kofn, standby, mix, network or phases";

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
    let (mut root, mut blocks, mut common) = (None, Vec::new(), None);
    while parser.peek(0).kind != Kind::End {
        let start = parser.peek(0).start;
        if parser.peek(1).kind == Kind::Symbol("=") {
            let name = parser.name("a block's name")?;
            parser.next += 1;
            blocks.push(Definition { name, start, term: parser.term(0)? });
        } else if parser.is_at_common() {
            common.get_or_insert_with(Vec::new).push(parser.common()?);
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
    Ok(Outline { root: root.ok_or_else(|| error_at("syntax", parser.peek(0).start, missing))?, blocks, common })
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
            self.unit()?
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
        let keyword = self.name(FORMS)?;
        let form = match keyword.to_lowercase().as_str() {
            "series" => Form::Series,
            "parallel" => Form::Parallel,
            "kofn" => Form::Kofn,
            "mix" => Form::Mix,
            "network" => Form::Network,
            "standby" => Form::Standby,
            "phases" => Form::Phases,
            "common" => {
                let message =
                    "common(…) is a statement, not a block. Write it on a line of its own, before the system.";
                return Err(error_at("syntax", start, message));
            }
            _ => {
                let message = format!("{} is not a kind of block. Use {FORMS}.", quote(&keyword));
                return Err(error_at("syntax", start, message));
            }
        };
        let opened_at = self.peek(0).start;
        self.next += 1;
        let mut term = Term { form, start, ..Term::default() };
        if form == Form::Kofn {
            term.numbers.push(self.count("how many must work, as in kofn(2, a, b, c)")?);
            self.expect(",", "a comma")?;
        }
        if form == Form::Standby && self.is_at_option() {
            return Err(self.unexpected("the units first, as in standby(3*a, need: 2)"));
        }
        for _ in 0..self.tokens.len() {
            if form == Form::Mix {
                term.numbers.push(self.share("a weight from 0 to 1, as in mix(0.7: a, 0.3: b)")?);
                self.expect(":", "a colon after the weight")?;
            } else if form == Form::Phases {
                let wanted = "a duration above 0, as in phases(20: a, 5: b)";
                term.numbers.push(self.number(wanted, |duration| duration.is_normal() && duration > 0.0)?);
                self.expect(":", "a colon after the duration")?;
            } else if form == Form::Network {
                term.links.push(self.link()?);
            } else if form == Form::Standby && self.is_at_option() {
                term.standby = Some(Box::new(self.standby_options()?));
                break;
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

    fn is_at_option(&self) -> bool {
        self.peek(1).kind == Kind::Symbol(":")
    }

    fn is_at_common(&self) -> bool {
        matches!(&self.peek(0).kind, Kind::Word(word) if word.eq_ignore_ascii_case("common"))
            && self.peek(1).kind == Kind::Symbol("(")
    }

    /// The name of an option, which is taken out of `allowed`, and its colon.
    fn option(&mut self, allowed: &mut Vec<&'static str>, wanted: &str) -> Result<&'static str> {
        let is_next = |name: &&str| matches!(&self.peek(0).kind, Kind::Word(word) if word.eq_ignore_ascii_case(name));
        let place = allowed.iter().position(is_next).filter(|_| self.is_at_option());
        let name = allowed.remove(place.ok_or_else(|| self.unexpected(wanted))?);
        self.next += 2;
        Ok(name)
    }

    fn share(&mut self, wanted: &str) -> Result<f64> {
        self.number(wanted, |share| (0.0..=1.0).contains(&share))
    }

    /// One share, or several in square brackets.
    fn shares(&mut self, wanted: &str) -> Result<Vec<f64>> {
        if !self.take("[") {
            return Ok(vec![self.share(wanted)?]);
        }
        let mut shares = vec![self.share(wanted)?];
        while self.take(",") {
            shares.push(self.share(wanted)?);
        }
        self.expect("]", "a comma or \"]\"")?;
        Ok(shares)
    }

    fn component(&mut self, wanted: &str) -> Result<Term> {
        let (start, name) = (self.peek(0).start, self.name(wanted)?);
        Ok(self.finished(Term { start, name, ..Term::default() }))
    }

    fn unit(&mut self) -> Result<Term> {
        let term = self.component("a component, or series(…), parallel(…) or kofn(…)")?;
        if !self.take("[") {
            return Ok(term);
        }
        let number = self.count("which unit it is, as in pump[2]")? as u32;
        self.expect("]", "\"]\"")?;
        Ok(self.finished(Term { unit: (number > 1).then_some(number), ..term }))
    }

    fn standby_options(&mut self) -> Result<StandbyOptions> {
        let (mut options, mut allowed) = (StandbyOptions::default(), vec!["need", "switch", "dormancy"]);
        // Each round uses up an option.
        loop {
            let name = self.option(&mut allowed, "need, switch or dormancy, each at most once and after the units")?;
            let is_number = matches!(&self.peek(0).kind, Kind::Word(word) if word.parse().is_ok_and(f64::is_finite));
            match name {
                "need" => options.need = Some(self.count("how many units must run, as in need: 2")?),
                "switch" if is_number => {
                    options.switch = Some(self.share("the chance from 0 to 1 that a switchover works")?)
                }
                "switch" => options.switch_component = Some(self.component("a chance or a component")?),
                _ => options.dormancy = Some(self.shares("a dormancy from 0, which is cold, to 1, which is hot")?),
            }
            if !self.take(",") {
                return Ok(options);
            }
        }
    }

    fn common(&mut self) -> Result<CommonCause> {
        let (start, opened_at) = (self.peek(0).start, self.peek(1).start);
        let (mut group, factors) =
            (CommonCause { start, ..CommonCause::default() }, "beta: 0.1 or alpha: [0.95, 0.05]");
        self.next += 2;
        while group.members.is_empty() || !self.is_at_option() {
            group.members.push(self.component("a component, as in common(pump, beta: 0.1)")?);
            self.expect(",", &format!("a comma, and then another component's name, or {factors}"))?;
        }
        if self.option(&mut vec!["beta", "alpha"], factors)? == "beta" {
            group.beta = Some(self.share("a beta factor from 0 to 1")?);
        } else {
            let (position, alpha) = (self.peek(0).start, self.shares("alpha factors from 0 to 1, in square brackets")?);
            let total: f64 = alpha.iter().sum();
            if (total - 1.0).abs() > ALPHA_ROUNDING {
                let message = format!("The alpha factors sum to {}. Make them sum to 1.", show(total));
                return Err(error_at("weights", position, message));
            }
            group.alpha = Some(alpha);
        }
        if self.peek(0).kind == Kind::Symbol(",") {
            return Err(self.unexpected("\")\". A group has one beta or one list of alphas, after its components"));
        }
        self.close(opened_at)?;
        Ok(CommonCause { end: self.tokens[self.next - 1].end, ..group })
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
