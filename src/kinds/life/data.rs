//! Life data as a study stores it.

use super::evidence::fitted;
use crate::error::{Error, Result};
use crate::evidence::kind::KindData;
use crate::evidence::{Evidence, Outcomes};
use crate::life::{LifeModel, Row, Sample, State, Stopped};
use crate::record::record;
use crate::{check, limits};
use macro_rules_attribute::apply;
use std::rc::Rc;

/// Individual lives. `shape` and `location` are taken as known.
#[apply(record)]
#[non_exhaustive]
pub struct LifeData {
    pub model: Option<LifeModel>,
    pub shape: Option<f64>,
    pub location: Option<f64>,
    pub stopped: Option<Stopped>,
    pub rows: Vec<Row>,
}

pub fn known_shape(model: LifeModel, shape: Option<f64>) -> Result<Option<f64>> {
    match (model, check::optional(shape, "shape", check::positive)?) {
        (LifeModel::Weibull, Some(shape)) if !limits::KNOWN_SHAPES.contains(&shape) => {
            let (least, most) = limits::KNOWN_SHAPES.into_inner();
            Err(Error::new(
                "out-of-range",
                "shape",
                format!("`shape` is {shape}. Enter a shape from {least} to {most}."),
            ))
        }
        (LifeModel::Weibull, shape) | (_, shape @ None) | (LifeModel::Exponential, shape @ Some(1.0)) => Ok(shape),
        _ => Err(Error::new(
            "conflict",
            "shape",
            "Only the Weibull model takes a known shape. Remove it, or choose Weibull.",
        )),
    }
}

pub fn doubled_rows(rows: &[Row]) -> Vec<Row> {
    rows.iter().map(|row| Row { count: Some(2.0 * row.count.unwrap_or(1.0)), ..row.clone() }).collect()
}

impl KindData for LifeData {
    fn evidence(&self, _: Option<f64>) -> Result<Rc<dyn Evidence>> {
        let model = self.model.unwrap_or_default();
        fitted(Sample::from_rows(&self.rows, model, self.location)?, known_shape(model, self.shape)?, self.stopped)
    }

    fn outcomes(&self) -> Outcomes {
        Outcomes::of_rows(&self.rows)
    }

    fn rows(&self) -> Option<&[Row]> {
        Some(&self.rows)
    }

    fn complete_lives(&self, most: f64) -> Result<Option<Vec<f64>>> {
        if self.rows.iter().any(|row| row.state != State::Failed || row.has_entry_age()) {
            return Ok(None);
        }
        let mut lives = Vec::new();
        for row in &self.rows {
            let count = check::whole(row.count.unwrap_or(1.0), "count", 0.0, most)?;
            lives.extend(std::iter::repeat_n(check::positive(row.time, "time")?, count as usize));
            check::whole(lives.len() as f64, "rows", 0.0, most)?;
        }
        Ok((!lives.is_empty()).then_some(lives))
    }

    fn under_model(&self, model: LifeModel) -> Option<Result<Rc<dyn Evidence>>> {
        Some(Sample::from_rows(&self.rows, model, self.location).and_then(|sample| fitted(sample, None, self.stopped)))
    }

    fn doubled(&self) -> Option<Result<Rc<dyn Evidence>>> {
        Some(Self { rows: doubled_rows(&self.rows), ..*self }.evidence(None))
    }
}
