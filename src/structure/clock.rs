//! What a program needs besides each component's unreliability at one time, once units wait or a mission has phases.
//!
//! A component that is needed at several ages is still one input: its unreliability at a reference age. Its model and σ
//! then give the rest of its life distribution. So slopes, cut sets and corrections work on it as on any other.

use crate::life::LifeDistribution;
use crate::numeric::batch::Batch;
use crate::numeric::random;
use std::cell::Cell;
use std::rc::Rc;

/// An unreliability nearer to 1 would give no life distribution.
pub const LIKELIEST: f64 = 1.0 - f64::EPSILON;

/// One component's chance of having failed, by its age.
#[derive(Clone, Copy, Debug)]
pub enum Life {
    Timed(LifeDistribution),
    /// The same at every age.
    Fixed(f64),
}

impl Life {
    pub fn unreliability(&self, age: f64) -> f64 {
        match self {
            Self::Timed(life) => life.unreliability(age),
            Self::Fixed(chance) => *chance,
        }
    }

    pub fn distribution(self) -> Option<LifeDistribution> {
        if let Self::Timed(life) = self { Some(life) } else { None }
    }
}

/// How a structure uses one component.
#[derive(Clone, Copy, Debug, Default)]
pub struct Demand {
    /// The end of the last phase that needs it, unless that is the last of all.
    pub until: Option<f64>,
    /// At how many phases' ends it is needed. It is 1 without phases, and 0 if it is not used.
    pub times: usize,
    pub is_in_standby: bool,
    pub is_switch: bool,
}

/// The age at which a component's input is taken.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    pub age: f64,
    /// Its fit, if it is needed at other ages too.
    pub life: Option<LifeDistribution>,
}

impl Reference {
    /// An unreliability near 1 has lost its digits, so a component that is needed at several ages is taken at its median
    /// life if that comes first.
    pub fn new(demand: Demand, time: f64, life: Option<LifeDistribution>) -> Self {
        let last = demand.until.unwrap_or(time);
        let median = life.map(|life| life.axis.time(life.position_at_hazard(std::f64::consts::LN_2)));
        let is_usable = |&median: &f64| median < last && life.is_some_and(|life| median > life.axis.location);
        Self { age: median.filter(is_usable).unwrap_or(last), life }
    }
}

/// What a common-cause group's factors divide among its events.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Split {
    #[default]
    Probability,
    /// For a mean life. With its probability split, a unit has some chance of never failing.
    Hazard,
    /// The probability, with the common events left out.
    WithoutCommon,
}

#[derive(Clone, Debug, Default)]
pub struct Clock {
    pub time: f64,
    /// For each component; empty if none is needed at any age but `time`.
    pub references: Rc<[Reference]>,
    pub split: Split,
    /// Present where the inputs are draws, which need fewer digits. It has the σ drawn for each component that needs one.
    pub drawn: Option<Vec<(usize, Batch)>>,
    /// For each component, whether its input is scattered by the uncertainty of a test. Empty for none.
    pub is_scattered: Rc<[bool]>,
    /// Whether only the ratios of nearby values matter, so that one coarse rule can serve for them all.
    pub is_rough: bool,
    /// A standby group whose drawn unreliability is under this hardly matters to the system, and needs fewer digits still.
    pub slight: f64,
    /// Set when a standby group's integral does not converge.
    pub is_unsettled: Rc<Cell<bool>>,
}

impl Clock {
    pub fn sigmas(&self, component: usize) -> Option<&Batch> {
        let drawn = self.drawn.as_deref()?;
        drawn.binary_search_by_key(&component, |(component, _)| *component).ok().map(|place| &drawn[place].1)
    }

    /// For the correction of one of the draws that it was made for.
    pub fn of_draw(&self, draw: usize) -> Self {
        let sigmas = self.drawn.iter().flatten().map(|(component, sigmas)| (*component, Batch::Same(sigmas.at(draw))));
        Self { drawn: Some(sigmas.collect()), is_rough: true, ..self.clone() }
    }

    /// The life of a component whose input is `chance` in this draw.
    pub fn life(&self, component: usize, chance: f64, draw: usize) -> Life {
        match self.references[component] {
            Reference { age, life: Some(fit) } if chance > 0.0 => {
                let sigma = self.sigmas(component).map_or(fit.sigma, |sigmas| sigmas.at(draw));
                Life::Timed(LifeDistribution::through(fit.model, fit.axis, sigma, age, chance.min(LIKELIEST)))
            }
            _ => Life::Fixed(chance),
        }
    }

    /// Differs whenever these components' lives at these inputs do.
    pub fn digest(&self, components: &[usize], inputs: &[Batch]) -> u64 {
        let fold = |key, values: &[f64]| values.iter().fold(key, |key, value| random::mix(key, value.to_bits()));
        let of_batch = |key, batch: &Batch| match batch {
            Batch::Same(value) => fold(key, &[*value]),
            Batch::Each(values) => fold(key, values),
        };
        components.iter().zip(inputs).fold(
            fold(
                self.split as u64,
                &[self.time, self.slight, f64::from(self.drawn.is_some()), f64::from(self.is_rough)],
            ),
            |key, (&component, input)| {
                let Reference { age, life } = self.references[component];
                let shape = life.map_or([0.0; 3], |life| [f64::from(life.model as u8), life.axis.location, life.sigma]);
                // A common cause inside a unit takes another mean of scattered inputs.
                let key = fold(key, &[age, f64::from(self.is_scattered.get(component) == Some(&true))]);
                self.sigmas(component).into_iter().chain([input]).fold(fold(key, &shape), of_batch)
            },
        )
    }
}
