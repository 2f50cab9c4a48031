//! `compare_groups`: whether samples such as suppliers' or designs' differ, and by how much.

use super::input::{SamplesOptions, in_sample, rows_of};
use crate::analysis::other_tools::Parameter;
use crate::check;
use crate::error::{Error, Result, Warning, quote};
use crate::evidence::paper::LifePaper;
use crate::evidence::report::EvidencePlot;
use crate::evidence::{Evidence, drawn};
use crate::life::{
    Fit, FittedLife, LifeDistribution, RatioTest, Sample, Stopped, common_shape_test, one_distribution_test,
};
use crate::numeric::random::Stream;
use crate::record::record;
use crate::study::Component;
use macro_rules_attribute::apply;
use std::rc::Rc;

/// A ratio outside this comes of a life that is 0 or without end.
const BOUNDED: std::ops::Range<f64> = 1e-100..1e100;

type Fits = Vec<Rc<dyn Evidence>>;

#[apply(record)]
#[non_exhaustive]
pub struct GroupComparison {
    pub confidence: f64,
    pub groups: Vec<GroupFit>,
    /// Of a fit for each group, against one for them all; with Bartlett's correction, which is simulated.
    pub test: RatioTest,
    /// Of a shape for each, against a common one; with Bartlett's correction. Absent if the shape is known.
    pub shape_test: Option<RatioTest>,
    /// Each later group's lives over the first's.
    pub ratios: Vec<LifeRatio>,
    pub plot: EvidencePlot,
    pub warnings: Vec<Warning>,
}

#[apply(record)]
#[non_exhaustive]
pub struct GroupFit {
    pub name: String,
    pub failures: f64,
    pub suspensions: f64,
    pub fit: Fit,
}

#[apply(record)]
#[non_exhaustive]
pub struct LifeRatio {
    pub name: String,
    /// For the B10 life and the median. There is none for a life that is not positive and finite.
    pub lives: Vec<Parameter>,
}

struct Group<'a> {
    name: &'a str,
    evidence: Rc<dyn Evidence>,
    life: LifeDistribution,
    drawn: Vec<Vec<LifeDistribution>>,
}

impl<'a> Group<'a> {
    fn new(name: &'a str, evidence: Rc<dyn Evidence>, streams: &[Stream]) -> Result<Self> {
        let lifetime = evidence.lifetime().ok_or_else(no_fit)?;
        Ok(Self { name, life: lifetime.distribution(), drawn: drawn::distributions(&*lifetime, streams)?, evidence })
    }

    fn sample(&self) -> Result<&Sample> {
        self.evidence.sample().ok_or_else(no_fit)
    }

    /// The groups are independent, so their draws are paired as they come. Each end takes whichever sets reach furthest.
    fn ratio_to(&self, first: &Self, confidence: f64) -> LifeRatio {
        let ratio = |(name, share): (&str, f64)| {
            let lives = |group: &Self| -> Vec<Vec<f64>> {
                let lives = |set: &Vec<LifeDistribution>| {
                    set.iter().map(|life| life.life_at(share).clamp(f64::MIN_POSITIVE, f64::MAX)).collect()
                };
                group.drawn.iter().map(lives).collect()
            };
            let (own, others) = (lives(self), lives(first));
            let over = |own: &[f64], other: &Vec<f64>| {
                own.iter().zip(other).map(|(own, other)| own / other).collect::<Vec<f64>>()
            };
            let sets: Vec<Vec<f64>> = own.iter().flat_map(|own| others.iter().map(|other| over(own, other))).collect();
            let ends = drawn::interval(&sets, confidence, &|&ratio| ratio)?;
            let [lower, upper] = ends.map(|end| (BOUNDED.contains(&end)).then_some(end));
            let (own, other) = (self.life.life_at(share), first.life.life_at(share));
            (own > 0.0 && BOUNDED.contains(&(own / other))).then(|| Parameter {
                name: name.into(),
                estimate: own / other,
                lower,
                upper,
            })
        };
        LifeRatio {
            name: self.name.into(),
            lives: [("B10 life", 0.1), ("Median life", 0.5)].into_iter().filter_map(ratio).collect(),
        }
    }
}

fn no_fit() -> Error {
    Error::new("no-failures", "", "No unit of any group failed, so there is nothing to compare. Test for longer.")
}

/// Each group's evidence under one model, and a warning if that is not its own.
fn under_one_model(samples: &[Component]) -> Result<(Fits, Option<Warning>)> {
    let each = |fit: &dyn Fn(&Component) -> Result<Rc<dyn Evidence>>| {
        samples
            .iter()
            .enumerate()
            .map(|(index, sample)| fit(sample).map_err(in_sample(index, sample)))
            .collect::<Result<Vec<_>>>()
    };
    let own = each(&|sample| sample.data.of_kind().evidence(None))?;
    let form = |evidence: &Rc<dyn Evidence>| {
        let Fit { model, shape, .. } = evidence.fit();
        (model.unwrap_or_default(), shape.filter(|_| !evidence.has_free_shape()))
    };
    if own.iter().all(|evidence| form(evidence) == form(&own[0])) {
        return Ok((own, None));
    }
    let model = form(&own[0]).0;
    let message = format!(
        "The groups have different models or known shapes. All are compared as {}, as {} is, with no known shape.",
        model.name(),
        quote(&samples[0].name)
    );
    Ok((
        each(&|sample| sample.data.of_kind().under_model(model).ok_or_else(no_fit)?)?,
        Some(Warning::new("models-differ", message)),
    ))
}

/// Compares two or more components' life data, under the model of the first.
pub fn compare_groups(components: &[Component], options: &SamplesOptions) -> Result<GroupComparison> {
    let (confidence, seed) = (check::confidence(options.confidence, "confidence")?, check::seed(options.seed)?);
    let streams = drawn::streams(seed);
    let (evidence, other_model) = rows_of(components).and_then(|_| under_one_model(components))?;
    let group = |(index, evidence): (usize, Rc<dyn Evidence>)| {
        let own: Vec<Stream> = streams.iter().map(|stream| stream.named(index as u64)).collect();
        Group::new(&components[index].name, evidence, &own).map_err(in_sample(index, &components[index]))
    };
    let groups: Vec<Group> = evidence.into_iter().enumerate().map(group).collect::<Result<_>>()?;
    let samples: Vec<&Sample> = groups.iter().map(Group::sample).collect::<Result<_>>()?;
    let (mut paper, mut fits) = (LifePaper::new(groups[0].life), Vec::new());
    for (index, (group, sample)) in groups.iter().zip(&samples).enumerate() {
        paper.add_sample(group.name, index + 1, sample, group.life);
        let (failures, suspensions) = (sample.failures, sample.units - sample.failures);
        fits.push(GroupFit { name: group.name.into(), failures, suspensions, fit: group.evidence.fit() });
    }
    if samples.iter().all(|sample| sample.failures == 0.0) {
        return Err(no_fit());
    }
    let stopped = |group: &Group| group.evidence.fitted_life().map_or(Stopped::Time, |life| life.stopped);
    let tests: Vec<(&Sample, Stopped)> = samples.iter().copied().zip(groups.iter().map(stopped)).collect();
    let lives: Vec<Rc<FittedLife>> = groups
        .iter()
        .filter(|group| group.evidence.has_free_shape())
        .filter_map(|group| group.evidence.fitted_life())
        .collect();
    Ok(GroupComparison {
        confidence,
        test: one_distribution_test(
            &tests,
            (!groups[0].evidence.has_free_shape()).then(|| 1.0 / groups[0].life.sigma),
            seed,
        )?,
        shape_test: common_shape_test(&lives.iter().map(|life| &life.sample).collect::<Vec<_>>()),
        ratios: groups[1..].iter().map(|group| group.ratio_to(&groups[0], confidence)).collect(),
        groups: fits,
        plot: paper.finish("of each group"),
        warnings: other_model.into_iter().collect(),
    })
}
