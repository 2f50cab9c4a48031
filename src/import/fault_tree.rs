//! What the readers of fault trees share.

use crate::error::{FULL_DIGITS, significant};
use crate::kinds::{Data, KnownData};
use crate::study::FORMAT_VERSION;
use crate::study::{Source, Study};

/// A smaller chance would lose too many digits as a reliability.
const LEAST_CHANCE: f64 = 1e-6;

/// A reliability is what users expect to see, where it keeps the digits.
pub fn known_chance(chance: f64) -> Data {
    let reliability = (chance >= LEAST_CHANCE).then(|| significant(1.0 - chance, FULL_DIGITS));
    Data::Known(KnownData { reliability, unreliability: reliability.is_none().then_some(chance), rate: None })
}

/// Records what was left out or assumed, and sets the version.
pub fn with_caveats(study: Study, caveats: Vec<String>) -> Study {
    let has_caveats = !caveats.is_empty();
    Study {
        version: Some(FORMAT_VERSION),
        notes: has_caveats.then(|| caveats.join(" ")),
        sources: has_caveats
            .then(|| vec![Source { name: "the fault tree".into(), caveats: Some(caveats), ..Source::default() }]),
        ..study
    }
}
