//! One component, as the engine draws it.

use crate::evidence::ConfidenceDistribution;
use crate::numeric::random::Stream;
use crate::structure::Batch;

pub struct Input {
    /// Names the component's random streams.
    pub key: u64,
    pub confidence: Box<dyn ConfidenceDistribution>,
}

impl Input {
    pub fn value(&self, stream: Stream, extra: bool) -> Batch {
        self.confidence
            .certain(extra)
            .map_or_else(|| Batch::Each(self.confidence.draw(stream.named(self.key), extra)), Batch::Same)
    }
}
