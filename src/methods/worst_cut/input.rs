//! One component, as the engine draws it.

use crate::error::Result;
use crate::evidence::ConfidenceDistribution;
use crate::numeric::batch::Batch;
use crate::numeric::random::Stream;

pub struct Input {
    /// Names the component's random streams.
    pub key: u64,
    pub confidence: Box<dyn ConfidenceDistribution>,
}

impl Input {
    pub fn value(&self, stream: Stream, extra: bool) -> Result<Batch> {
        match self.confidence.certain(extra) {
            Some(value) => Ok(Batch::Same(value)),
            None => self.confidence.draw(stream.named(self.key), extra).map(Batch::Each),
        }
    }
}
