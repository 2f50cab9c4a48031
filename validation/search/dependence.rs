//! How a searched system's units depend on each other: by standby, common cause or phases.

use super::dice::{Dice, Range};
use super::part::Part;

const BETAS: Range = (0.005, 0.4);
/// The chance that a switchover fails.
const SWITCHES: Range = (0.002, 0.3);
const DORMANCIES: [f64; 5] = [0.0, 0.0, 0.1, 0.5, 1.0];
/// A phase's length beside the others'.
const DURATIONS: Range = (0.03, 1.0);

/// Which forms a search is over.
#[derive(Clone, Copy, PartialEq)]
pub enum Forms {
    Independent,
    Standby,
    CommonCause,
    Phases,
    /// Any of the three, or several at once.
    Mixed,
}

#[derive(Clone)]
pub enum Switch {
    Perfect,
    Fails(f64),
    Tested(Part),
}

/// What the redundant blocks become.
#[derive(Clone)]
pub struct Standby {
    pub dormancy: f64,
    pub switch: Switch,
}

#[derive(Clone, Copy)]
pub struct CommonCause {
    pub beta: f64,
    pub has_alpha: bool,
    /// Whether all the parts of a redundant block are one group, however unlike. Otherwise only like parts are.
    pub joins_unlike: bool,
}

/// What a phase needs of the system.
#[derive(Clone, Copy, PartialEq)]
pub enum Need {
    Whole,
    /// Redundant blocks may lose one branch at most, or none if they have only two.
    More,
    FirstBlock,
}

#[derive(Clone, Default)]
pub struct Dependence {
    pub standby: Option<Standby>,
    pub common_cause: Option<CommonCause>,
    /// Each with its relative length.
    pub phases: Vec<(f64, Need)>,
}

impl Dependence {
    pub fn random(dice: &mut Dice, forms: Forms) -> Self {
        let mut has = |form: Forms| forms == form || forms == Forms::Mixed && dice.one_in(2);
        let [standby, common_cause, phases] = [Forms::Standby, Forms::CommonCause, Forms::Phases].map(&mut has);
        let switch = |dice: &mut Dice| match (dice.below(3), dice.within(SWITCHES)) {
            (0, _) => Switch::Perfect,
            (1, chance) => Switch::Fails(chance),
            (_, chance) => Switch::Tested(Part::on_demand(dice, chance)),
        };
        let phase = |dice: &mut Dice| {
            (dice.within(DURATIONS), dice.pick(&[Need::Whole, Need::Whole, Need::More, Need::FirstBlock]))
        };
        Self {
            standby: standby.then(|| Standby { dormancy: dice.pick(&DORMANCIES), switch: switch(dice) }),
            common_cause: common_cause.then(|| CommonCause {
                beta: dice.within(BETAS),
                has_alpha: dice.one_in(3),
                joins_unlike: dice.one_in(3),
            }),
            phases: if phases { (0..dice.pick(&[2, 2, 3])).map(|_| phase(dice)).collect() } else { Vec::new() },
        }
    }
}

impl CommonCause {
    /// Alpha factors that fall by `beta` at each step, where the group is small enough for them.
    pub fn statement(self, members: &[String], units: usize) -> String {
        const MOST_FOR_ALPHA: usize = 4;
        let falling: Vec<f64> = (0..units as i32).map(|step| self.beta.powi(step)).collect();
        let alpha: Vec<String> =
            falling.iter().map(|each| format!("{:.6}", each / falling.iter().sum::<f64>())).collect();
        let factors = if self.has_alpha && units <= MOST_FOR_ALPHA {
            format!("alpha: [{}]", alpha.join(", "))
        } else {
            format!("beta: {:.3}", self.beta)
        };
        format!("common({}, {factors}); ", members.join(", "))
    }
}
