//! Several tests as a study stores them.

use super::pool::Pool;
use super::results::TestResult;
use crate::check;
use crate::error::{Error, Result, significant};
use crate::evidence::kind::KindData;
use crate::evidence::report::{EvidenceFigure, EvidenceReport};
use crate::evidence::{Evidence, Exposure, Outcomes};
use crate::json::Tagged;
use crate::kinds::exposure::ExposureData;
use crate::kinds::life::{LifeData, known_shape};
use crate::kinds::pass_fail::PassFailData;
use crate::kinds::quoted::QuotedData;
use crate::life::{LifeModel, Sample, Stopped};
use crate::limits;
use crate::record::record;
use macro_rules_attribute::apply;
use serde::{Deserialize, Deserializer, Serialize};
use std::rc::Rc;

/// Several tests of one component.
#[apply(record)]
#[non_exhaustive]
pub struct CombinedData {
    /// If absent: that of a life test which states one, or exponential unless there is life data and no exposure, or Weibull.
    pub model: Option<LifeModel>,
    /// A Weibull shape that is taken as known.
    pub shape: Option<f64>,
    pub tests: Vec<CombinedTest>,
}

#[apply(record)]
#[non_exhaustive]
pub struct CombinedTest {
    pub name: Option<String>,
    pub data: TestData,
    /// One unit of time in this test is worth this many in use; 1 if absent. It is taken as certain.
    pub factor: Option<f64>,
    /// The form in which the page shows its data, where the data does not tell.
    pub entered_as: Option<String>,
}

/// The kinds of evidence that can be combined. A pass/fail trial lasts one mission.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[cfg_attr(feature = "schema", derive(ts_rs::TS, schemars::JsonSchema))]
#[serde(tag = "kind", rename_all = "kebab-case", deny_unknown_fields)]
#[non_exhaustive]
pub enum TestData {
    PassFail(PassFailData),
    Exposure(ExposureData),
    Life(LifeData),
    Quoted(QuotedData),
}

impl Default for TestData {
    fn default() -> Self {
        Self::Exposure(ExposureData::default())
    }
}

impl<'de> Deserialize<'de> for TestData {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        #[derive(Deserialize)]
        #[serde(rename_all = "kebab-case")]
        enum Combinable {
            PassFail,
            Exposure,
            Life,
            Quoted,
        }
        let tagged = Tagged::whole(deserializer)?;
        match tagged.kind()? {
            Combinable::PassFail => tagged.read().map(Self::PassFail),
            Combinable::Exposure => tagged.read().map(Self::Exposure),
            Combinable::Life => tagged.read().map(Self::Life),
            Combinable::Quoted => tagged.read().map(Self::Quoted),
        }
    }
}

impl TestData {
    fn of_kind(&self) -> &dyn KindData {
        match self {
            Self::PassFail(data) => data,
            Self::Exposure(data) => data,
            Self::Life(data) => data,
            Self::Quoted(data) => data,
        }
    }

    fn lives(&self) -> Option<&LifeData> {
        if let Self::Life(data) = self { Some(data) } else { None }
    }

    fn is_total_time(&self) -> bool {
        matches!(self, Self::Exposure(_) | Self::Quoted(QuotedData { reliability: None, .. }))
    }
}

fn lives_in_use(data: &LifeData, pool: &Pool, factor: f64) -> Result<TestResult> {
    let differs = [
        ("model", data.model.is_some_and(|model| model != pool.model)),
        ("shape", data.shape.is_some() && data.shape != pool.known_shape),
    ];
    if let Some((key, _)) = differs.into_iter().find(|(_, differs)| *differs) {
        return Err(Error::new(
            "conflict",
            key,
            format!("The tests share one `{key}`, and this one has another. Remove it."),
        ));
    } else if data.location.is_some_and(|location| location != 0.0) {
        return Err(Error::new("conflict", "location", "Combined tests take no `location`. Remove it."));
    }
    let sample = Sample::from_rows(&data.rows, pool.model, None)?;
    let in_use = |position: f64| if sample.axis.is_log { position + libm::log(factor) } else { position * factor };
    let stopped = Stopped::of(data.stopped, sample.failures, sample.units)?;
    Ok(TestResult::Lives { rows: sample.observations.iter().map(|row| row.mapped(in_use)).collect(), stopped })
}

impl CombinedData {
    fn empty_pool(&self) -> Result<Pool> {
        let lives = || self.tests.iter().filter_map(|test| test.data.lives());
        let shape = self.shape.or_else(|| lives().find_map(|data| data.shape));
        let has_total_time = self.tests.iter().any(|test| test.data.is_total_time());
        let is_weibull = shape.is_some() || (lives().next().is_some() && !has_total_time);
        let usual = if is_weibull { LifeModel::Weibull } else { LifeModel::Exponential };
        let model = self.model.or_else(|| lives().find_map(|data| data.model)).unwrap_or(usual);
        Ok(Pool { model, known_shape: known_shape(model, shape)?, results: Vec::new(), quotes: Vec::new() })
    }

    /// Whether every test is of trials that each stand for just one mission.
    fn is_timeless(&self) -> bool {
        let is_plain = |test: &CombinedTest| test.factor.is_none_or(|factor| factor == 1.0);
        self.tests.iter().all(|test| test.data.lives().is_none() && !test.data.is_total_time() && is_plain(test))
    }

    pub(super) fn pool(&self, mission: Option<f64>) -> Result<Pool> {
        if check::whole(self.tests.len() as f64, "tests", 0.0, limits::TESTS as f64)? == 0.0 {
            return Err(Error::new("missing-value", "tests", "There are no tests. Add at least one."));
        }
        let (mut pool, is_timeless) = (self.empty_pool()?, self.is_timeless());
        for (index, test) in self.tests.iter().enumerate() {
            add(&mut pool, test, mission, is_timeless).map_err(|error| error.under(&format!("tests[{index}]")))?;
        }
        Ok(pool)
    }
}

fn add(pool: &mut Pool, test: &CombinedTest, mission: Option<f64>, is_timeless: bool) -> Result<()> {
    let factor = check::positive(test.factor.unwrap_or(1.0), "factor")?;
    if !limits::ACCELERATION_FACTORS.contains(&factor) {
        return Err(Error::new("out-of-range", "factor", "The acceleration factor is beyond 1e±40. Check it."));
    }
    if let Some(lives) = test.data.lives() {
        pool.results.push(lives_in_use(lives, pool, factor).map_err(|error| error.under("data"))?);
        return Ok(());
    }
    let evidence = test.data.of_kind().evidence(mission).map_err(|error| error.under("data"))?;
    let has_constant_rate = pool.model == LifeModel::Exponential || pool.known_shape == Some(1.0);
    let refusal = |code, message: &str| Err(Error::new(code, "data", message));
    pool.results.push(match (evidence.pass_fail(), evidence.exposure(), mission) {
        (Some(counts), ..) if is_timeless => TestResult::Trials { counts, length: None },
        (Some(counts), _, Some(mission)) => TestResult::Trials { counts, length: Some(mission * factor) },
        (Some(_), ..) => return refusal("missing-value", "A pass/fail trial lasts one mission, but no mission time is given. Enter one."),
        (_, Some(total), _) if has_constant_rate => {
            TestResult::Exposure(Exposure { ln_total: total.ln_total + libm::log(factor), ..total })
        }
        _ => {
            let message = "A total time does not give the units' ages, so it can be combined only at a constant rate. Choose the \
                           exponential model, or enter each unit's life.";
            return refusal("conflict", message);
        }
    });
    pool.quotes.extend(matches!(test.data, TestData::Quoted(_)).then_some(evidence));
    Ok(())
}

impl KindData for CombinedData {
    fn evidence(&self, mission: Option<f64>) -> Result<Rc<dyn Evidence>> {
        self.pool(mission)?.evidence()
    }

    fn report(&self, mission: Option<f64>, _: f64) -> Result<EvidenceReport> {
        let (agreement, mut figures) = (self.pool(mission)?.agreement(&*self.evidence(mission)?), Vec::new());
        for ((test, (seen, expected)), number) in self.tests.iter().zip(agreement.counts).zip(1..) {
            let name = test.name.as_ref().map_or(format!("Test {number}"), |name| format!("Test {number}, {name}"));
            figures.push(EvidenceFigure::new(format!("{name}: failures seen"), seen));
            figures.push(EvidenceFigure::new(format!("{name}: failures expected"), expected));
        }
        figures.push(EvidenceFigure::new("p-value that the tests agree", significant(agreement.p_value, 2)));
        Ok(EvidenceReport { figures, ..EvidenceReport::default() })
    }

    fn outcomes(&self) -> Outcomes {
        self.tests.iter().map(|test| test.data.of_kind().outcomes()).sum()
    }

    fn under_model(&self, model: LifeModel) -> Option<Result<Rc<dyn Evidence>>> {
        let freed = |test: &CombinedTest| {
            let data = TestData::Life(LifeData { model: None, shape: None, ..test.data.lives()?.clone() });
            Some(CombinedTest { name: None, data, factor: test.factor, entered_as: None })
        };
        Some(
            Self { model: Some(model), shape: None, tests: self.tests.iter().map(freed).collect::<Option<_>>()? }
                .evidence(None),
        )
    }
}
