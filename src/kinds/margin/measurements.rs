//! A sample of measurements, as its values or as their summary.

use crate::error::{Error, Result};
use crate::evidence::report::EvidenceFigure;
use crate::numeric::order::mean_and_sd;
use crate::numeric::random::{self, Generator};
use crate::record::{record, word};
use crate::{check, limits};
use macro_rules_attribute::apply;

/// Values that differ by less than this share of their size differ only by rounding.
const LEAST_SPREAD: f64 = 1e-13;

#[apply(word)]
#[non_exhaustive]
pub enum MeasurementModel {
    #[default]
    Normal,
    Lognormal,
}

/// The `values`; or their `count`, `mean` and `sd`. The `sd` has the divisor n − 1.
#[apply(record)]
#[non_exhaustive]
pub struct Measurements {
    pub values: Option<Vec<f64>>,
    pub count: Option<f64>,
    pub mean: Option<f64>,
    pub sd: Option<f64>,
    /// For a lognormal, in place of `mean` and `sd`: those of the natural logarithms.
    pub log_mean: Option<f64>,
    pub log_sd: Option<f64>,
}

/// On the scale on which the values are normal.
#[derive(Clone, Copy, Debug)]
pub struct NormalSample {
    pub count: f64,
    pub mean: f64,
    pub sd: f64,
}

impl MeasurementModel {
    /// A value on the scale on which the model is normal.
    pub(in crate::kinds) fn position(self, value: f64, field: &str) -> Result<f64> {
        match self {
            Self::Normal => check::signed(value, field),
            Self::Lognormal => check::positive(value, field).map(libm::log),
        }
    }
}

impl Measurements {
    pub(in crate::kinds) fn checked(&self, model: MeasurementModel) -> Result<NormalSample> {
        let [plain, logs] =
            [[(self.mean, "mean"), (self.sd, "sd")], [(self.log_mean, "logMean"), (self.log_sd, "logSd")]];
        let given = |keys: &[(Option<f64>, &'static str)]| keys.iter().find(|key| key.0.is_some()).map(|key| key.1);
        if let Some(values) = &self.values {
            return match given(&[plain, logs].concat()).or(self.count.map(|_| "count")) {
                Some(key) => {
                    Err(Error::new("conflict", key, format!("Both `values` and `{key}` are given. Remove one.")))
                }
                None => of_values(values, model),
            };
        }
        let (own, other, remedy) = match model {
            MeasurementModel::Normal => {
                (plain, logs, "It is for a lognormal. Choose that model, or give `mean` and `sd`.")
            }
            MeasurementModel::Lognormal => (
                logs,
                plain,
                "A lognormal cannot be fitted from that. Give the `values`, or the `logMean` and `logSd` of their natural logarithms.",
            ),
        };
        if let Some(key) = given(&other) {
            return Err(Error::new("conflict", key, format!("`{key}` is given. {remedy}")));
        }
        let required = |(value, key)| check::required(value, key, "Enter the measured `values`, or their summary.");
        Ok(NormalSample {
            count: check::count(required((self.count, "count"))?, "count", 2.0)?,
            mean: check::signed(required(own[0])?, own[0].1)?,
            sd: check::positive(required(own[1])?, own[1].1)?,
        })
    }
}

fn of_values(values: &[f64], model: MeasurementModel) -> Result<NormalSample> {
    let count = check::whole(values.len() as f64, "values", 0.0, limits::ROWS as f64)?;
    if count < 2.0 {
        return Err(Error::new("missing-value", "values", "A spread needs at least two measurements. Enter more."));
    }
    let position = |(index, &value): (usize, &f64)| {
        model.position(value, "values").map_err(|error| Error { path: format!("values[{index}]"), ..error })
    };
    let (mean, sd) = mean_and_sd(&values.iter().enumerate().map(position).collect::<Result<Vec<_>>>()?);
    if sd <= LEAST_SPREAD * mean.abs() {
        let message = "The measurements are all the same, so they show no spread. Measure more finely, or count them as pass/fail trials.";
        return Err(Error::new("no-fit", "values", message));
    }
    Ok(NormalSample { count, mean, sd })
}

impl NormalSample {
    pub fn degrees(self) -> f64 {
        self.count - 1.0
    }

    /// Each name ends with `of`.
    pub fn figures(self, of: &str, model: MeasurementModel) -> Vec<EvidenceFigure> {
        let scale = if model == MeasurementModel::Lognormal { " of the logarithms" } else { "" };
        vec![
            EvidenceFigure::new(format!("Measurements{of}"), self.count),
            EvidenceFigure::new(format!("Mean{scale}{of}"), self.mean),
            EvidenceFigure::new(format!("Standard deviation{scale}{of}"), self.sd),
        ]
    }

    /// Another sample of the same size, with this mean and sd as the truth.
    pub fn simulated(self, generator: &mut Generator) -> Self {
        let (mean, half) = (self.mean + self.sd * random::normal(generator) / self.count.sqrt(), 0.5 * self.degrees());
        Self { mean, sd: self.sd * (random::gamma(generator, half) / half).sqrt().max(LEAST_SPREAD), ..self }
    }
}
