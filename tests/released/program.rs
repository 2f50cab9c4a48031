//! A program written against commit d17cb62. README.md in this folder says why it is never edited.
#![cfg(not(target_arch = "wasm32"))]

use relbound::*;
use std::collections::BTreeMap;

/// Takes a record apart with no `..`, so that a new field stops the build, and checks each field's type.
macro_rules! whole {
    ($value:expr => $record:ident { $($field:ident: $kind:ty),* $(,)? }) => {{
        let $record { $($field),* } = $value.clone();
        $(let $field: $kind = $field;)*
        let rebuilt = $record { $($field),* };
        assert_eq!(from_json::<$record>(&to_json(&rebuilt).unwrap()).unwrap(), $value.clone());
        let _ = format!("{:?}", $record::default());
    }};
}

/// Matches an enum with no wildcard, and checks each variant's word in JSON.
macro_rules! words {
    ($name:ident { $($variant:ident => $word:literal),* $(,)? }) => {{
        let word = |value: $name| match value { $($name::$variant => $word),* };
        for value in [$name::default(), $($name::$variant),*] {
            assert_eq!(to_json(&value).unwrap(), format!("\"{}\"", word(value)));
        }
    }};
}

type Number = Option<f64>;
type Text = Option<String>;
type Reference = Option<BTreeMap<String, BTreeMap<String, f64>>>;

fn lives() -> Data {
    let row = |time| Row { time, state: State::Failed, from: None, count: Some(1.0) };
    Data::Life {
        model: Some(LifeModel::Weibull),
        shape: None,
        location: Some(0.0),
        stopped: Some(Stopped::Failure),
        rows: [310.0, 480.0, 655.0, 790.0, 1120.0].map(row).to_vec(),
    }
}

fn study(data: Vec<Data>) -> Study {
    let repair = RepairData {
        model: Some(RepairModel::Exponential),
        times: Some(vec![2.0, 3.0, 7.0]),
        count: None,
        mean: None,
        sd: None,
    };
    let component = |(index, data)| Component { name: format!("c{index}"), data, repair: Some(repair.clone()) };
    Study {
        version: Some(1.0),
        title: Some("Title".into()),
        notes: Some("Notes".into()),
        mission: Some(Mission { time: 100.0, unit: Some("h".into()) }),
        confidence: Some(0.9),
        goal: Some(0.8),
        mttr_goal: Some(20.0),
        availability_goal: Some(0.9),
        system: None,
        components: data.into_iter().enumerate().map(component).collect(),
    }
}

const EXPOSURE: Data = Data::Exposure { time: 5000.0, failures: 3.0, stopped: Some(Stopped::Time) };
const TRIALS: Data = Data::PassFail { trials: 27.0, failures: 0.0 };

fn design() -> Design {
    let component = DesignComponent {
        name: "valve".into(),
        kind: Kind::PassFail,
        reliability: Some(0.9),
        unreliability: None,
        rate: None,
        trials: Some(22.0),
        stopped: None,
        time: None,
        failures: None,
        model: None,
        units: None,
        shape: None,
        sigma: None,
        known_shape: None,
        location: None,
        stop_at_failure: None,
        stop_at_time: None,
        inspections: None,
        cohorts: None,
        repair: None,
        cost: None,
        time_cost: None,
        minimum: None,
        maximum: None,
        max_time: None,
        data: None,
    };
    Design {
        name: Some("One valve".into()),
        mission: None,
        system: Some("valve".into()),
        components: vec![component],
        true_reliability: None,
        worst_cut: Reference::None,
        lindstrom_madden: Reference::None,
    }
}

#[test]
fn enums_keep_their_variants() {
    words!(Kind { PassFail => "pass-fail", Exposure => "exposure", Life => "life", Known => "known" });
    words!(Stopped { Time => "time", Failure => "failure" });
    words!(State {
        Failed => "failed", Suspended => "suspended", FailedBefore => "failed-before", FailedBetween => "failed-between",
    });
    words!(LifeModel {
        Weibull => "weibull", Exponential => "exponential", Lognormal => "lognormal", Gamma => "gamma",
        Normal => "normal", Logistic => "logistic", Loglogistic => "loglogistic",
    });
    words!(RepairModel { Gamma => "gamma", Lognormal => "lognormal", Exponential => "exponential" });
    words!(Repairs { All => "all", Stopping => "stopping" });
    words!(Quantity { Reliability => "reliability", Mttr => "mttr", Availability => "availability" });
    words!(Verdict { Holds => "holds", Optimistic => "optimistic", Wasteful => "wasteful" });
    words!(Content { Life => "life", Components => "components", Repair => "repair" });
    words!(Form {
        Name => "name", Series => "series", Parallel => "parallel", Kofn => "kofn", Copies => "copies",
        Usage => "usage", Mix => "mix", Network => "network",
    });
    words!(Role {
        Time => "time", State => "state", Count => "count", From => "from", To => "to", Component => "component",
        Trials => "trials", Failures => "failures", Successes => "successes", Suspensions => "suspensions",
        Repair => "repair", Mean => "mean", Sd => "sd", Reliability => "reliability", Rate => "rate",
    });
    let _: [LifeModel; 7] = LifeModel::ALL;
    let _ = |setting| match setting {
        Setting::Number(number) => f64::to_string(&number),
        Setting::Text(text) => text,
    };
    let _ = |correction| match correction {
        Correction::Number(number) => f64::to_string(&number),
        Correction::Word(word) => word,
    };
    let known = Data::Known { reliability: Some(0.9), unreliability: None, rate: None };
    for data in [Data::default(), EXPOSURE, lives(), known] {
        let kind = match &data {
            Data::PassFail { trials: _, failures: _ } => "pass-fail",
            Data::Exposure { time: _, failures: _, stopped: _ } => "exposure",
            Data::Life { model: _, shape: _, location: _, stopped: _, rows: _ } => "life",
            Data::Known { reliability: _, unreliability: _, rate: _ } => "known",
        };
        let json = to_json(&data).unwrap();
        assert!(json.contains(&format!("\"kind\":\"{kind}\"")));
        assert_eq!(from_json::<Data>(&json).unwrap(), data);
    }
}

#[test]
fn analyze_and_compare() {
    let options = AnalyzeOptions {
        method: Some("worst-cut".into()),
        seed: Some(2.0),
        draws: Some(4000.0),
        correction: None,
        confidence: Some(0.9),
        two_sided: Some(true),
        curve: Some(true),
        life_at: Some(0.9),
        gains: Some(true),
    };
    let result: Analysis = analyze(&study(vec![EXPOSURE]), &options).unwrap();
    // The chi-squared bound on the mean life is 748.4153 h, by SciPy.
    assert!((result.lower - (-100.0_f64 / 748.4153).exp()).abs() < 1e-7);
    whole!(result => Analysis {
        estimate: f64, lower: f64, unreliability: UpperBound, confidence: f64, method: String, seed: f64, draws: usize,
        simulation_error: f64, goal_confidence: Number, meets_goal: Option<bool>, interval: Option<Interval>,
        curve: Option<Vec<CurvePoint>>, life: Option<LifeBound>, details: Vec<Detail>, warnings: Vec<Warning>,
        components: Vec<ComponentResult>,
    });
    whole!(result.unreliability => UpperBound { estimate: f64, upper: f64 });
    whole!(result.interval.clone().unwrap() => Interval { lower: f64, upper: f64 });
    whole!(result.curve.clone().unwrap()[0] => CurvePoint { time: f64, estimate: f64, lower: f64 });
    whole!(result.life.clone().unwrap() => LifeBound { reliability: f64, estimate: Number, lower: Number });
    whole!(result.details[0] => Detail { name: String, value: f64, component: Text });
    whole!(result.components[0] => ComponentResult {
        name: String, estimate: f64, lower: Number, unreliability: f64, fit: Fit, gain: Number,
    });
    whole!(result.components[0].fit => Fit {
        model: Option<LifeModel>, shape: Number, scale: Number, mu: Number, sigma: Number, rate: Number,
        log_likelihood: Number,
    });
    whole!(Warning::default() => Warning { code: String, message: String });

    let mut shares = Vec::new();
    let options = CompareOptions { seed: Some(1.0), draws: Some(2000.0) };
    let comparison: Comparison = compare(&study(vec![TRIALS]), &options, &mut |share: f64| shares.push(share)).unwrap();
    assert_eq!(shares.last(), Some(&1.0));
    whole!(comparison => Comparison { estimate: f64, confidence: f64, methods: Vec<Compared> });
    whole!(comparison.methods[0] => Compared {
        method: MethodInfo, correction: Option<Correction>, lower: Number, reason: Text, draws: usize,
        simulation_error: f64, details: Vec<Detail>, warnings: Vec<Warning>,
    });
    whole!(methods()[0] => MethodInfo {
        id: String, title: String, summary: String, source: String, is_default: bool, is_credible: bool,
        corrections: Vec<Correction>,
    });
}

#[test]
fn lives_and_repairs() {
    let options = LifeOptions { confidence: Some(0.9), time: Some(100.0), seed: Some(1.0) };
    let report: LifeReport = fit_life(&lives(), &options).unwrap();
    assert_eq!(report.failures, 5.0);
    whole!(report => LifeReport {
        fit: Fit, confidence: f64, failures: f64, suspensions: f64, parameters: Vec<Parameter>,
        models: Vec<RankedModel>, is_log_time: bool, location: f64, points: Vec<PlotPoint>, line: Vec<PlotPoint>,
        ticks: Vec<PlotPoint>, warnings: Vec<Warning>,
    });
    whole!(report.parameters[0] => Parameter { name: String, estimate: f64, lower: Number, upper: Number });
    whole!(report.models[0] => RankedModel {
        model: LifeModel, fit: Option<Fit>, aicc: Number, reliability: Number, reason: Text,
    });
    whole!(report.line[0] => PlotPoint {
        time: f64, unreliability: f64, height: f64, band: Option<[f64; 2]>, band_heights: Option<[f64; 2]>,
    });

    let options = SystemLifeOptions { times: Some(vec![500.0]), draws: None, seed: Some(1.0) };
    let estimate: SystemLife = system_life(&study(vec![lives()]), &options).unwrap();
    // Three of the five lives are longer.
    assert!((estimate.at[0].reliability - 0.6).abs() < 1e-9);
    whole!(estimate => SystemLife {
        exact: bool, orderings: usize, steps: Vec<Step>, at: Vec<Step>, mean_systems: f64,
        generated_size: Option<GeneratedSize>,
    });
    whole!(estimate.at[0] => Step { time: f64, reliability: f64 });
    whole!(estimate.generated_size.clone().unwrap() => GeneratedSize { probabilities: Vec<f64>, mean: f64 });

    let options = MaintainabilityOptions {
        method: Some("worst-cut".into()),
        seed: Some(1.0),
        draws: Some(2000.0),
        confidence: Some(0.9),
        repairs: Some(Repairs::All),
        percentile: Some(0.95),
    };
    let result: Maintainability = maintainability(&study(vec![EXPOSURE]), &options).unwrap();
    assert_eq!(result.mttr.estimate, 4.0);
    whole!(result => Maintainability {
        mttr: UpperBound, availability: LowerBound, unavailability: UpperBound, downtime_per_year: UpperBound,
        percentile: Option<PercentileBound>, meets_mttr_goal: Option<bool>, meets_availability_goal: Option<bool>,
        confidence: f64, method: String, repairs: Repairs, seed: f64, draws: usize, simulation_error: f64,
        details: Vec<Detail>, warnings: Vec<Warning>, components: Vec<RepairShare>,
    });
    whole!(result.availability => LowerBound { estimate: f64, lower: f64 });
    whole!(result.percentile.clone().unwrap() => PercentileBound { share: f64, estimate: f64, upper: f64 });
    whole!(result.components[0] => RepairShare {
        name: String, rate: f64, mean_repair: f64, repair_share: f64, downtime_share: f64,
    });
}

#[test]
fn coverage_in_whole_and_in_blocks() {
    let options = CoverageOptions {
        method: Some("worst-cut".into()),
        correction: None,
        confidence: Some(0.9),
        levels: Some(vec![0.8]),
        two_sided: Some(true),
        replications: Some(100.0),
        draws: Some(2000.0),
        seed: Some(1.0),
        exact: Some(true),
        quantity: Some(Quantity::Reliability),
        repairs: Some(Repairs::All),
        hazard_factor: Some(1.0),
    };
    let result: Coverage = coverage(&design(), &options, &mut |_: f64| ()).unwrap();
    // The bound is above 0.9 only when all 22 trials succeed.
    assert!((result.coverage - (1.0 - 0.9_f64.powi(22))).abs() < 1e-8);
    let check: CoverageCheck = CoverageCheck::new(&design(), &options).unwrap();
    let blocks: Vec<Block> = (0..check.blocks()).map(|index: usize| check.block(index)).collect();
    whole!(blocks[0] => Block { index: usize, answers: Vec<Vec<f64>>, refused: f64, refusal: Option<Error> });
    assert_eq!(check.summary(blocks).unwrap(), result);
    whole!(result => Coverage {
        true_reliability: f64, true_value: f64, confidence: f64, coverage: f64, interval: [f64; 2], mean_bound: f64,
        sd_bound: f64, percentiles: BTreeMap<String, f64>, verdict: Verdict, levels: Vec<Level>, histogram: Vec<Bin>,
        refused: f64, refusal: Text, quantity: Quantity, method: String, exact: bool, replications: usize, draws: usize,
        seed: f64,
    });
    whole!(result.levels[0] => Level {
        confidence: f64, two_sided: bool, coverage: f64, interval: [f64; 2], mean_bound: f64, sd_bound: f64,
        percentiles: BTreeMap<String, f64>, verdict: Verdict,
    });
    whole!(result.histogram[0] => Bin { from: f64, to: f64, share: f64 });

    let options = DesignOptions { for_planning: Some(false) };
    let repeated: Design = design_from_study(&study(vec![lives(), EXPOSURE]), &options).unwrap();
    assert_eq!((repeated.components[0].units, repeated.components[1].time), (Some(5.0), Some(5000.0)));
    whole!(repeated.components[0] => DesignComponent {
        name: String, kind: Kind, reliability: Number, unreliability: Number, rate: Number, trials: Number,
        stopped: Option<Stopped>, time: Number, failures: Number, model: Option<LifeModel>, units: Number,
        shape: Number, sigma: Number, known_shape: Option<bool>, location: Number, stop_at_failure: Number,
        stop_at_time: Number, inspections: Option<Vec<f64>>, cohorts: Option<Vec<CohortDesign>>,
        repair: Option<RepairDesign>, cost: Number, time_cost: Number, minimum: Number, maximum: Number,
        max_time: Number, data: Option<Data>,
    });
    whole!(CohortDesign::default() => CohortDesign { units: f64, stop_at_time: Number, inspections: Option<Vec<f64>> });
    whole!(repeated.components[0].repair.clone().unwrap() => RepairDesign {
        model: Option<RepairModel>, count: f64, mean: f64, sd: Number, shape: Number,
    });
}

#[test]
fn plans() {
    let options = PlanOptions {
        goal: Some(0.8),
        confidence: Some(0.9),
        assurance: None,
        allowed_failures: Some(0.0),
        seed: Some(1.0),
    };
    let result: Plan = plan(&design(), &options, &mut |_: f64| ()).unwrap();
    // The least n with 0.8^n under 0.1.
    assert_eq!(result.components[0].trials, Some(11.0));
    whole!(result => Plan {
        components: Vec<PlannedTest>, cost: f64, pass_probability: Number, confirmation: Option<Confirmation>,
        producer_risk: Number, consumer_risk: Number, operating_characteristic: Vec<OperatingPoint>,
        expected_reliability: Number, lower: f64, apportioned: Option<Apportioned>, goal: f64, confidence: f64,
        allowed_failures: Number, seed: f64, warnings: Vec<Warning>,
    });
    whole!(result.components[0] => PlannedTest { name: String, trials: Number, time: Number, units: Number, cost: f64 });
    whole!(result.confirmation.clone().unwrap() => Confirmation {
        pass_probability: f64, interval: [f64; 2], replications: usize,
    });
    whole!(result.operating_characteristic[0] => OperatingPoint { reliability: f64, pass_probability: f64 });
    whole!(result.apportioned.clone().unwrap() => Apportioned {
        component_goal: f64, components: Vec<PlannedTest>, cost: f64,
    });

    let options = NextOptions { costs: Some(BTreeMap::from([("c0".into(), 2.0)])), seed: Some(1.0) };
    let next: NextTests = next_tests(&study(vec![TRIALS]), &options, &mut |_: f64| ()).unwrap();
    assert_eq!(next.components[0].step.cost, 54.0);
    whole!(next => NextTests {
        lower: f64, components: Vec<NextTest>, together: Option<Vec<PlannedTest>>, reason: Text, warnings: Vec<Warning>,
    });
    whole!(next.components[0] => NextTest {
        name: String, step: PlannedTest, expected_gain: f64, gain_per_cost: f64, to_reach_goal: Option<PlannedTest>,
    });
}

#[test]
fn readers() {
    let column = |name: &str| Some(Setting::Text(name.into()));
    let options = TableOptions {
        sheet: None,
        failed: Some(Setting::Number(1.0)),
        decimal: Some(".".into()),
        encoding: Some("windows-1250".into()),
        header: Some(1.0),
        content: Some(Content::Life),
        time: column("Hours"),
        state: Some(Setting::Number(2.0)),
        count: column("none"),
        from: None,
        to: None,
        component: None,
        trials: None,
        failures: None,
        successes: None,
        suspensions: None,
        repair: None,
    };
    let bytes = b"Hours,Censor\n31,1\n48,0\n";
    let table: Table = read_table(bytes, &options).unwrap();
    assert_eq!(table.rows.clone().unwrap()[1].state, State::Suspended);
    whole!(table => Table {
        rows: Option<Vec<Row>>, components: Option<Vec<Component>>, times: Option<Vec<f64>>,
        repairs: Option<Vec<NamedRepair>>, preview: Preview,
    });
    whole!(table.preview => Preview {
        content: Content, sheet: Text, sheets: Vec<String>, columns: Vec<PreviewColumn>, lines: Vec<Vec<String>>,
        records: usize, failures: f64, suspensions: f64, skipped: Vec<Skipped>, skipped_count: usize, notes: Vec<String>,
    });
    whole!(table.preview.columns[0] => PreviewColumn { name: String, role: Option<Role> });
    whole!(Skipped::default() => Skipped { line: usize, text: String, reason: String });
    whole!(NamedRepair::default() => NamedRepair { name: String, repair: RepairData });

    let error: Error = read_table(bytes, &TableOptions::default()).unwrap_err();
    let question = *error.question.clone().unwrap();
    assert_eq!((error.code.as_str(), question.option.as_str()), ("ambiguous", "failed"));
    whole!(error => Error { code: String, path: String, message: String, question: Option<Box<Question>> });
    whole!(question => Question { option: String, prompt: String, choices: Vec<Choice> });
    whole!(question.choices[0] => Choice { value: String, label: String });
    let _: Box<dyn std::error::Error + Send + Sync> = Box::new(error);

    let tree = br#"<opsa-mef><define-fault-tree name="t"><define-gate name="top"><and><basic-event name="a"/>
        <basic-event name="b"/></and></define-gate><define-basic-event name="a"><float value="0.1"/></define-basic-event>
        <define-basic-event name="b"><float value="0.2"/></define-basic-event></define-fault-tree></opsa-mef>"#;
    let tree: Study = read_open_psa(tree).unwrap();
    assert!((analyze(&tree, &AnalyzeOptions::default()).unwrap().lower - 0.98).abs() < 1e-12);

    let written = study(vec![TRIALS, EXPOSURE, lives()]);
    let read: Result<Study> = read_study(&to_json(&written).unwrap());
    assert_eq!(read.unwrap(), written);

    let parsed: Outline = outline("pair = network(in -> x: a, x -- out: b); series(pair, c)").unwrap();
    whole!(parsed => Outline { root: Term, blocks: Vec<Definition> });
    whole!(parsed.blocks[0] => Definition { name: String, start: usize, term: Term });
    whole!(parsed.root => Term {
        form: Form, start: usize, end: usize, name: String, numbers: Vec<f64>, links: Vec<Link>, items: Vec<Term>,
    });
    whole!(parsed.blocks[0].term.links[1] => Link { from: String, to: String, two_way: bool });
}

#[test]
fn calls_by_name() {
    let json = |data| to_json(&study(vec![data])).unwrap();
    let (design, share) = (to_json(&design()).unwrap(), format!("{{\"design\":{}", to_json(&design()).unwrap()));
    let run = |name: &str, input: &str| call(name, input.as_bytes(), "{}", &mut |_: f64| ());
    let blocks: String = run("coverageBlocks", &format!("{share},\"indices\":[0]}}")).unwrap();
    assert_eq!(run("coverageSize", &design).unwrap(), "1");
    assert_eq!(run("coverageSummary", &format!("{share},\"blocks\":{blocks}}}")), run("coverage", &design));
    for (name, input, key) in [
        ("analyze", json(TRIALS), "lower"),
        ("compare", json(TRIALS), "methods"),
        ("systemLife", json(lives()), "steps"),
        ("maintainability", json(EXPOSURE), "mttr"),
        ("nextTests", json(TRIALS), "together"),
        ("designFromStudy", json(TRIALS), "trials"),
        ("fitLife", to_json(&lives()).unwrap(), "parameters"),
        ("plan", design, "cost"),
        ("readTable", "Hours\n31\n48\n".into(), "rows"),
        ("readStudy", json(TRIALS), "components"),
        ("outline", "a".into(), "root"),
        ("methods", String::new(), "isDefault"),
    ] {
        assert!(run(name, &input).unwrap().contains(&format!("\"{key}\":")), "{name}");
    }
    assert_ne!(run("readOpenPsa", "<a/>").unwrap_err().code, "unknown-call");
    assert_eq!(run("nothing", "").unwrap_err().code, "unknown-call");
}

#[test]
fn errors_keep_their_codes_and_paths() {
    let place = |error: Error| (error.code, error.path);
    let bad = study(vec![Data::PassFail { trials: f64::NAN, failures: 0.0 }]);
    let error = analyze(&bad, &AnalyzeOptions::default()).unwrap_err();
    assert_eq!(place(error), ("out-of-range".into(), "components[0].data.trials".into()));
    let mut foreign = design();
    foreign.components[0].units = Some(3.0);
    let error = coverage(&foreign, &CoverageOptions::default(), &mut |_| ()).unwrap_err();
    assert_eq!(place(error), ("unknown-key".into(), "components[0].units".into()));
}
