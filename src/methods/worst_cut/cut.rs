//! The system's unreliability with one more failure in each member of one cut set.

use super::bias::Side;
use super::correction::{Correction, Limit, centring, moved};
use super::input::Inputs;
use crate::error::Result;
use crate::numeric::order::OrderStatistics;
use crate::numeric::random::{self, Draws};

/// So many of a cut set's chunks are kept in order, which spares its correction running the program again.
const ORDERED_CHUNKS: usize = 10;

pub struct Cut {
    pub members: Vec<usize>,
    side: Side,
    /// The unbiased estimate, if all the evidence is counts. Every cut set is then centred on it, from its own draws.
    /// With smooth parts that takes a second run, which is left to the worst cut set's correction.
    centre: Option<f64>,
    distribution: Distribution,
}

enum Distribution {
    /// At most one component varies, so the system's quantile follows from that component's.
    Exact { values: Vec<f64>, varying: Option<usize> },
    Drawn {
        sample: OrderStatistics,
        first_chunks: Vec<Draws>,
        /// Made when first needed: only the worst cut set is corrected.
        correction: Option<Option<Box<Correction>>>,
    },
}

impl Cut {
    /// Each cut set, from the same draws.
    pub fn each(
        inputs: &Inputs,
        cuts: Vec<Vec<usize>>,
        draws: usize,
        side: Side,
        progress: &dyn Fn(usize) -> Result<()>,
    ) -> Result<Vec<Self>> {
        let empty = |members: Vec<usize>| Self {
            distribution: Distribution::empty(inputs, &members),
            centre: None,
            side,
            members,
        };
        let mut cuts: Vec<Self> = cuts.into_iter().map(empty).collect();
        if !cuts.iter().any(Self::is_drawn) {
            return Ok(cuts);
        }
        if side == Side::Cautious && !inputs.spreads(&[])?.iter().any(|spread| spread.is_smooth()) {
            let centre = inputs.centre()?;
            cuts.iter_mut().for_each(|cut| cut.centre = Some(centre));
        }
        Self::extend(inputs, &mut cuts, 0, draws, progress)?;
        Ok(cuts)
    }

    /// Takes each sample from `drawn` draws, a whole number of chunks, to `draws`. `progress` is told the draws so far.
    pub fn extend(
        inputs: &Inputs,
        cuts: &mut [Self],
        drawn: usize,
        draws: usize,
        progress: &dyn Fn(usize) -> Result<()>,
    ) -> Result<()> {
        let Some(first) = cuts.iter().find(|cut| cut.is_drawn()).map(|cut| cut.members.clone()) else { return Ok(()) };
        for Self { members, distribution, .. } in cuts.iter_mut() {
            let Distribution::Drawn { sample, correction, .. } = distribution else { continue };
            sample.reserve(draws - drawn);
            // Only the first has all its slots worked out, for its correction to follow.
            correction.take_if(|correction| correction.is_some() && *members != first);
        }
        for (chunk, stream) in random::chunks(inputs.seed, draws).enumerate().skip(drawn / random::CHUNK) {
            progress(chunk * random::CHUNK)?;
            let program = inputs.program_for(stream, &first)?;
            let slots = program.run(inputs.values(stream, &first)?);
            for Self { members, distribution, .. } in cuts.iter_mut() {
                let Distribution::Drawn { sample, first_chunks, correction } = distribution else { continue };
                if let Some(Some(correction)) = correction {
                    correction.follow(&program, &slots, stream, sample.len() + stream.len)?;
                }
                let differing =
                    first.iter().chain(&*members).filter(|part| first.contains(part) != members.contains(part));
                let changed = |&part: &usize| Ok((part, inputs.value(stream, part, members.contains(&part))?));
                let changes: Vec<_> = differing.map(changed).collect::<Result<_>>()?;
                let system = inputs.program_for(stream, members)?.rerun(&slots, changes).spread_over(stream.len);
                sample.extend(&system);
                first_chunks.extend((chunk < ORDERED_CHUNKS).then_some(system));
            }
        }
        Ok(())
    }

    pub fn is_drawn(&self) -> bool {
        matches!(self.distribution, Distribution::Drawn { .. })
    }

    /// The limit before its correction, by which cut sets are compared.
    pub fn uncorrected(&mut self, inputs: &Inputs, confidence: f64) -> Result<Limit> {
        let p = self.side.share_under(confidence);
        match &mut self.distribution {
            Distribution::Drawn { sample, .. } => {
                let quantile = sample.quantile(p).min(1.0);
                let centring = self.centre.map_or(0.0, |centre| centring(sample.quantile(0.5), centre));
                Ok(Limit {
                    value: moved(quantile, 1.0, centring),
                    error: sample.quantile_error(p),
                    quantile,
                    factor: 1.0,
                    centring,
                })
            }
            Distribution::Exact { values, varying } => {
                if let Some(component) = *varying {
                    values[component] =
                        inputs.each[component].confidence.quantile(p, self.members.contains(&component))?;
                }
                let value = inputs.program.unreliability(values);
                Ok(Limit { value, quantile: value, factor: 1.0, ..Limit::default() })
            }
        }
    }

    pub fn limit(&mut self, inputs: &Inputs, confidence: f64) -> Result<Limit> {
        if let Distribution::Drawn { sample, first_chunks, correction } = &mut self.distribution {
            if correction.is_none() {
                *correction =
                    Some(Correction::new(inputs, &self.members, self.side, first_chunks.clone())?.map(Box::new));
            }
            if let Some(Some(correction)) = correction {
                return correction.limit(inputs, &self.members, sample, confidence);
            }
        }
        self.uncorrected(inputs, confidence)
    }
}

impl Distribution {
    fn empty(inputs: &Inputs, members: &[usize]) -> Self {
        let certain = inputs.certain(members);
        let mut varying = (0..certain.len()).filter(|&component| certain[component].is_none());
        let exact =
            |varying| Self::Exact { values: certain.iter().map(|value| value.unwrap_or(0.0)).collect(), varying };
        let drawn =
            |correction| Self::Drawn { sample: OrderStatistics::default(), first_chunks: Vec::new(), correction };
        match (varying.next(), varying.next()) {
            (None, _) => exact(None),
            (Some(only), None) if inputs.each[only].confidence.has_quantile() && !inputs.has_drawn_shape(only) => {
                exact(Some(only))
            }
            // One component's draws need no correction.
            (Some(_), None) => drawn(Some(None)),
            _ => drawn(None),
        }
    }
}
