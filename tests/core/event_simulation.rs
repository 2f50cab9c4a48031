//! Standby groups, common causes and phases on random structures, against a simulation of each unit's failure.
//!
//! The simulation shares no code with the crate. It steps from one failure to the next, and knows no formula for a system.

use crate::support::*;
use rand::{RngExt, SeedableRng};
use rand_distr::{Distribution, Gamma, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus as Dice;

const STRUCTURES: u64 = 120;
const MISSIONS: usize = 60_000;

/// A component's evidence, and a way to draw a life from its fit.
struct Part {
    data: Value,
    life: Box<dyn Fn(&mut Dice) -> f64>,
}

fn random_part(dice: &mut Dice, has_any_model: bool) -> Part {
    let (scale, shape) = (dice.random_range(0.4..2.5), dice.random_range(0.6..3.0));
    let exponential = |dice: &mut Dice| -(1.0 - dice.random::<f64>()).ln();
    let kind = dice.random_range(0..if has_any_model { 9 } else { 4 });
    if kind < 2 {
        return Part {
            data: json!({ "kind": "known", "rate": 1.0 / scale }),
            life: Box::new(move |dice| scale * exponential(dice)),
        };
    } else if kind < 5 {
        let location = if kind == 4 { dice.random_range(0.05..0.4) } else { 0.0 };
        let data = with(life("weibull", &[location + scale], &[]), json!({ "shape": shape, "location": location }));
        return Part { data, life: Box::new(move |dice| location + scale * exponential(dice).powf(1.0 / shape)) };
    }
    let model = ["lognormal", "normal", "loglogistic", "gamma"][kind - 5];
    let data = life(model, &[0.3, 0.6, 0.9, 1.2, 2.0].map(|time| time * scale), &[]);
    let fit = call("fitLife", &data, json!({}))["fit"].clone();
    let [mu, sigma, shape, scale] = ["mu", "sigma", "shape", "scale"].map(|key| fit[key].as_f64().unwrap_or(1.0));
    let life = move |dice: &mut Dice| match model {
        "lognormal" => (mu + sigma * dice.sample::<f64, _>(StandardNormal)).exp(),
        "normal" => (mu + sigma * dice.sample::<f64, _>(StandardNormal)).max(0.0),
        "loglogistic" => scale * (exponential(dice).exp_m1()).powf(1.0 / shape),
        _ => Gamma::new(shape, scale).unwrap().sample(dice),
    };
    Part { data, life: Box::new(life) }
}

#[derive(Clone)]
enum Block {
    /// A physical unit, by its number.
    Unit(usize),
    AtLeast(usize, Vec<Block>),
    Standby {
        units: Vec<Block>,
        need: usize,
        switch: f64,
        dormancies: Vec<f64>,
    },
}

impl Block {
    /// Its life, from the age at which each unit fails.
    fn life(&self, lives: &[f64], dice: &mut Dice) -> f64 {
        match self {
            Self::Unit(unit) => lives[*unit],
            Self::AtLeast(need, blocks) => {
                let mut each: Vec<f64> = blocks.iter().map(|block| block.life(lives, dice)).collect();
                each.sort_by(|a, b| b.total_cmp(a));
                each[need - 1]
            }
            Self::Standby { units, need, switch, dormancies } => {
                let each: Vec<f64> = units.iter().map(|block| block.life(lives, dice)).collect();
                let (mut ends, mut spares) = (each[..*need].to_vec(), each[*need..].iter().zip(dormancies));
                loop {
                    ends.sort_by(f64::total_cmp);
                    let now = ends[0];
                    match spares.find(|&(life, dormancy)| *life > dormancy * now) {
                        Some((life, dormancy)) if dice.random::<f64>() < *switch => {
                            ends[0] = now + life - dormancy * now
                        }
                        _ => return now,
                    }
                }
            }
        }
    }
}

/// A group's events: each is a share of the failure probability, and the units that it fails.
struct Group {
    part: usize,
    events: Vec<(f64, Vec<usize>)>,
}

struct System {
    dice: Dice,
    parts: Vec<Part>,
    /// Each unit's part.
    units: Vec<usize>,
    groups: Vec<Group>,
    text: String,
}

impl System {
    fn part(&mut self, has_any_model: bool) -> usize {
        self.parts.push(random_part(&mut self.dice, has_any_model));
        self.parts.len() - 1
    }

    fn unit(&mut self, part: usize) -> Block {
        self.units.push(part);
        Block::Unit(self.units.len() - 1)
    }

    /// One item of a standby group, with its text: a unit, copies, a block or another group.
    fn standby_item(&mut self, is_outermost: bool) -> (Vec<Block>, String) {
        let part = self.part(is_outermost);
        match self.dice.random_range(0..if is_outermost { 7 } else { 1 }) {
            0..3 => (vec![self.unit(part)], format!("c{}", part + 1)),
            3 | 4 => (vec![self.unit(part), self.unit(part)], format!("2*c{}", part + 1)),
            5 => {
                let (other, need) = (self.part(false), self.dice.random_range(1..=2));
                (
                    vec![Block::AtLeast(need, vec![self.unit(part), self.unit(other)])],
                    format!("kofn({need}, c{}, c{})", part + 1, other + 1),
                )
            }
            _ => {
                let (block, text) = self.standby(false);
                (vec![block], text)
            }
        }
    }

    fn standby(&mut self, is_outermost: bool) -> (Block, String) {
        let count = if is_outermost { self.dice.random_range(2..=3) } else { 2 };
        let (units, texts): (Vec<_>, Vec<_>) = (0..count).map(|_| self.standby_item(is_outermost)).unzip();
        let units = units.concat();
        let need = self.dice.random_range(1..units.len());
        let need = if need > 1 { need.max(units.len() - 2) } else { need };
        let switch = [1.0, 0.9, 0.6][self.dice.random_range(0..3)];
        let shared = [Some(0.0), Some(0.3), Some(1.0), None][self.dice.random_range(0..4)];
        let dormancies: Vec<f64> = (need..units.len()).map(|_| shared.unwrap_or(self.dice.random())).collect();
        let text = format!("standby({}, need: {need}, switch: {switch}, dormancy: {dormancies:?})", texts.join(", "));
        (Block::Standby { units, need, switch, dormancies }, text)
    }

    /// Units of one part that share a common cause.
    fn group(&mut self, count: usize, has_alpha: bool) -> Vec<Block> {
        let (part, first) = (self.part(true), self.units.len());
        let blocks: Vec<Block> = (0..count).map(|_| self.unit(part)).collect();
        let (beta, alpha) =
            (self.dice.random_range(0.05..0.5), if count == 2 { vec![0.8, 0.2] } else { vec![0.7, 0.2, 0.1] });
        let weighted: f64 = alpha.iter().zip(1..).map(|(alpha, size)| f64::from(size) * alpha).sum();
        // From extensions.md: j·aⱼ/(C(n − 1, j − 1)·Σ i·aᵢ).
        let share = |size: usize| match has_alpha {
            true => size as f64 * alpha[size - 1] / weighted / if (count, size) == (3, 2) { 2.0 } else { 1.0 },
            false => f64::from(size == 1) * (1.0 - beta) + f64::from(size == count) * beta,
        };
        let sets = (1..1_usize << count)
            .map(|set| (0..count).filter(|unit| set >> unit & 1 == 1).map(|unit| first + unit).collect::<Vec<_>>());
        self.groups.push(Group { part, events: sets.map(|set| (share(set.len()), set)).collect() });
        let factors = if has_alpha { format!("alpha: {alpha:?}") } else { format!("beta: {beta}") };
        self.text += &format!("common(c{}, {factors});\n", part + 1);
        blocks
    }

    /// Named blocks for the phases to share, each with its name.
    fn named_blocks(&mut self) -> Vec<(Block, String)> {
        let mut named = Vec::new();
        for _ in 0..self.dice.random_range(2..=4) {
            let count = self.dice.random_range(2..=3);
            let defined = match self.dice.random_range(0..6) {
                0 | 1 => vec![self.standby(true)],
                2 => {
                    let has_alpha = self.dice.random();
                    self.group(count, has_alpha)
                        .into_iter()
                        .map(|unit| (unit, format!("1*c{}", self.parts.len())))
                        .collect()
                }
                3 => {
                    // Hot, since a common event runs on the mission's clock and this simulation knows only ages.
                    let units = self.group(count, false);
                    let text = format!("standby({count}*c{}, dormancy: 1)", self.parts.len());
                    vec![(Block::Standby { units, need: 1, switch: 1.0, dormancies: vec![1.0; count - 1] }, text)]
                }
                _ => {
                    let part = self.part(true);
                    vec![(self.unit(part), format!("c{}", part + 1))]
                }
            };
            for (block, text) in defined {
                self.text += &format!("b{} = {text};\n", named.len());
                named.push((block, format!("b{}", named.len())));
            }
        }
        named
    }

    fn lives(&mut self) -> Vec<f64> {
        let mut lives: Vec<f64> = self.units.iter().map(|&part| (self.parts[part].life)(&mut self.dice)).collect();
        for Group { part, events } in &self.groups {
            events.iter().flat_map(|(_, units)| units).for_each(|&unit| lives[unit] = f64::INFINITY);
            for (share, units) in events {
                // An event with a share of the distribution happens that often, and then at a life drawn from it.
                let time = if self.dice.random::<f64>() < *share {
                    (self.parts[*part].life)(&mut self.dice)
                } else {
                    f64::INFINITY
                };
                units.iter().for_each(|&unit| lives[unit] = lives[unit].min(time));
            }
        }
        lives
    }
}

/// A k-of-n over some of the named blocks, which may repeat at different depths. It is a function of their lives.
fn random_logic(dice: &mut Dice, names: &[&str], depth: usize) -> (Block, String) {
    if depth == 0 {
        let named = dice.random_range(0..names.len());
        return (Block::Unit(named), names[named].into());
    }
    let item = |_| {
        let depth = dice.random_range(0..depth);
        random_logic(dice, names, depth)
    };
    let (blocks, texts): (Vec<_>, Vec<_>) = (0..3).map(item).unzip();
    let need = dice.random_range(1..=3);
    (Block::AtLeast(need, blocks), format!("kofn({need}, {})", texts.join(", ")))
}

#[test]
fn random_architectures_match_an_event_simulation() {
    let mut squares = Vec::new();
    for seed in 0..STRUCTURES {
        let mut system = System {
            dice: Dice::seed_from_u64(seed),
            parts: vec![],
            units: vec![],
            groups: vec![],
            text: String::new(),
        };
        let named = system.named_blocks();
        let names: Vec<&str> = named.iter().map(|(_, name)| name.as_str()).collect();
        let ends =
            [vec![1.0], vec![1.0], vec![0.25, 1.0], vec![0.25, 0.5, 1.0]][system.dice.random_range(0..4)].clone();
        let mut phases: Vec<(Block, String)> = ends.iter().map(|_| random_logic(&mut system.dice, &names, 2)).collect();
        // Every block is used, so that each group has all its units.
        let (last, all) = (phases.pop().unwrap(), (0..names.len()).map(Block::Unit).collect());
        phases.push((
            Block::AtLeast(2, vec![last.0, Block::AtLeast(1, all)]),
            format!("series({}, parallel({}))", last.1, names.join(", ")),
        ));
        let timed = |(index, (_, text)): (usize, &(Block, String))| {
            format!("{}: {text}", ends[index] - if index > 0 { ends[index - 1] } else { 0.0 })
        };
        let root = if ends.len() == 1 {
            phases[0].1.clone()
        } else {
            format!("phases({})", phases.iter().enumerate().map(timed).collect::<Vec<_>>().join(", "))
        };
        let text = format!("{}{root}", system.text);
        let study = study(&text, 1.0, system.parts.iter().map(|part| part.data.clone()));
        let result =
            try_call("analyze", &study, json!({ "draws": 9 })).unwrap_or_else(|error| panic!("{error}\n{study}"));

        let mut survived = vec![0.0; ends.len()];
        for _ in 0..MISSIONS {
            let lives = system.lives();
            let of_named: Vec<f64> = named.iter().map(|(block, _)| block.life(&lives, &mut system.dice)).collect();
            let passed = phases
                .iter()
                .zip(&ends)
                .take_while(|((block, _), end)| block.life(&of_named, &mut system.dice) > **end)
                .count();
            survived[..passed].iter_mut().for_each(|share| *share += 1.0 / MISSIONS as f64);
        }
        for (phase, simulated) in survived.into_iter().enumerate() {
            let exact =
                number(if ends.len() == 1 { &result["estimate"] } else { &result["phases"][phase]["estimate"] });
            let error = ((exact * (1.0 - exact) + 1.0 / MISSIONS as f64) / MISSIONS as f64).sqrt();
            assert!(
                (exact - simulated).abs() < 4.5 * error,
                "{exact} against {simulated} in phase {phase} of\n{study}"
            );
            squares.push(((exact - simulated) / error).powi(2));
        }
    }
    // A small bias in many structures would show here.
    assert!(squares.iter().sum::<f64>() / (squares.len() as f64) < 1.35);
}
