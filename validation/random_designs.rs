//! Seeded random designs, meant to break the default method.

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use relbound::current::Design;
use serde_json::{Value, json};

struct Dice(Xoshiro256PlusPlus);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0.random_range(0..count as u32) as usize
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    /// Even on a log scale, to three digits.
    fn spread(&mut self, low: f64, high: f64) -> f64 {
        let value = low * libm::pow(high / low, self.0.random::<f64>());
        format!("{value:.2e}").parse().expect("a number")
    }

    /// A structure over `names`, noting for each name how many failures it takes with it to fail the system.
    fn structure(&mut self, names: &[String], redundancy: usize, redundancies: &mut Vec<usize>) -> String {
        if let [name] = names {
            let (text, copies) = match self.below(12) {
                0 => (format!("parallel(2*{name})"), 2),
                1 => (format!("{name}^{}", self.pick(&[0.5, 2.0, 4.0])), 1),
                _ => (name.clone(), 1),
            };
            redundancies.push(redundancy * copies);
            return text;
        }
        if names.len() == 5 && self.below(3) == 0 {
            redundancies.extend([2 * redundancy; 5]);
            let edges = ["in -> x", "in -> y", "x -- y", "x -> out", "y -> out"]
                .iter()
                .zip(names)
                .map(|(edge, name)| format!("{edge}: {name}"));
            return format!("network({})", edges.collect::<Vec<_>>().join(", "));
        }
        let size = names.len().div_ceil(2 + self.below(names.len().min(5) - 1));
        let groups = names.len().div_ceil(size);
        let (opening, needed) = match self.below(5) {
            0 | 1 => ("parallel(".into(), groups),
            2 if groups > 2 => (format!("kofn({}, ", groups - 1), 2),
            _ => ("series(".into(), 1),
        };
        let parts: Vec<String> =
            names.chunks(size).map(|group| self.structure(group, redundancy * needed, redundancies)).collect();
        format!("{opening}{})", parts.join(", "))
    }

    fn test(&mut self, kind: usize, unreliability: f64) -> Value {
        let (units, shape) = (self.pick(&[5_u32, 8, 10, 15, 20, 40]), self.pick(&[0.7, 1.0, 1.5, 2.0, 3.5]));
        match kind {
            0 => json!({ "kind": "pass-fail", "trials": self.spread(5.0, 500.0).round() }),
            1 => json!({ "kind": "exposure", "time": self.spread(5.0, 500.0) }),
            2 => json!({ "kind": "exposure", "stopped": "failure", "failures": self.spread(1.0, 30.0).round() }),
            3 => json!({ "kind": "life", "units": units, "shape": shape }),
            4 => json!({ "kind": "life", "units": 2 * units, "shape": shape, "stopAtFailure": (units / 2).max(3) }),
            _ => {
                // Stopped when about this share has failed, which may be long before the mission's end.
                let share = self.spread(0.1, 0.7);
                let stop = libm::pow(libm::log1p(-share) / libm::log1p(-unreliability), 1.0 / shape);
                json!({ "kind": "life", "units": 3 * units, "shape": shape, "stopAtTime": format!("{stop:.2e}").parse::<f64>().expect("a number") })
            }
        }
    }
}

pub fn random_design(number: u64) -> Design {
    let mut dice = Dice(Xoshiro256PlusPlus::seed_from_u64(number));
    let names: Vec<String> =
        (1..=dice.pick(&[1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 8, 10, 12])).map(|index| format!("c{index}")).collect();
    let mut redundancies = Vec::new();
    let system = dice.structure(&names, 1, &mut redundancies);
    let kinds: &[usize] = dice.pick(&[
        &[0][..],
        &[0, 1],
        &[2],
        &[3],
        &[3, 4],
        &[2, 3, 4],
        &[5],
        &[0, 1, 2, 3, 4, 5],
        &[0, 1, 2, 3, 4, 5],
    ]);
    let target = dice.spread(0.003, 0.5) / (names.len() as f64).sqrt();
    let component = |(name, redundancy): (&String, usize)| {
        let unreliability = (libm::pow(target, 1.0 / redundancy as f64) * dice.spread(0.3, 1.5)).min(0.8);
        let unreliability: f64 = format!("{unreliability:.1e}").parse().expect("a number");
        let kind = dice.pick(kinds);
        let mut component = dice.test(kind, unreliability);
        component["name"] = json!(name);
        component["unreliability"] = json!(unreliability);
        component
    };
    let components: Vec<Value> = names.iter().zip(redundancies).map(component).collect();
    serde_json::from_value(json!({ "name": format!("random {number}"), "system": system, "components": components }))
        .expect("a design")
}
