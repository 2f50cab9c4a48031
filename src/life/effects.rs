//! Draws of what a regression says of other stresses than those of use, and of its coefficients.

use super::censoring::Stopped;
use super::distribution::LifeDistribution;
use super::draws::LifeConfidence;
use super::fitted::FittedLife;
use super::grid::GridConfidence;
use super::regression::Regression;
use crate::error::Result;
use crate::numeric::random::Stream;
use std::rc::Rc;

/// Each call gives one set of draws as seen, and one with the next failure if there is one.
pub struct Effects(Vec<Rc<FittedLife>>);

impl Effects {
    pub fn new(fitted: &Rc<FittedLife>) -> Result<Self> {
        let next = (fitted.stopped == Stopped::Time).then(|| fitted.with_next_failure()).flatten().transpose()?;
        let fits = [fitted.clone()].into_iter().chain(next.map(Rc::new));
        fits.map(|fit| fit.to_draw_from()).collect::<Result<_>>().map(Self)
    }

    fn draws<T>(
        &self,
        streams: &[Stream],
        recast: impl Fn(&Regression) -> Regression,
        value: impl Fn(&Regression, LifeDistribution) -> T,
    ) -> Result<Vec<Vec<T>>> {
        let set = |(fit, regression): (&Rc<FittedLife>, &Regression)| {
            let grid = GridConfidence::new(&Rc::new(fit.recast(recast(regression))))?;
            let drawn = streams.iter().flat_map(|&stream| grid.draw(stream).distributions());
            Ok(drawn.map(|life| value(regression, life)).collect())
        };
        self.0.iter().filter_map(|fit| Some((fit, fit.regression.as_ref()?))).map(set).collect()
    }

    pub fn lives_at(&self, covariates: [f64; 2], streams: &[Stream]) -> Result<Vec<Vec<LifeDistribution>>> {
        self.draws(
            streams,
            |regression| regression.about(covariates),
            |regression, life| life.lengthened(regression.effect(covariates)),
        )
    }

    pub fn coefficients(&self, slope: usize, streams: &[Stream]) -> Result<Vec<Vec<f64>>> {
        self.draws(
            streams,
            |regression| regression.about_slope(slope),
            |regression, life| regression.coefficient_at(slope, life.mu),
        )
    }
}
