/**
 * Lives at one or two raised stresses.
 */
export type AcceleratedData = { 
/**
 * Weibull, lognormal or exponential; Weibull if absent.
 */
model?: LifeModel, 
/**
 * A Weibull shape that is taken as known.
 */
shape?: number, stopped?: Stopped, stresses: Array<Stress>, groups: Array<StressGroup>, };

/**
 * A whole study under a name. It has no alternatives of its own.
 */
export type Alternative = { name: string, study: Study, };

/**
 * A system's reliability.
 */
export type Analysis = { estimate: number, 
/**
 * The one-sided lower bound.
 */
lower: number, 
/**
 * The same as 1 − reliability, with all its digits.
 */
unreliability: UpperBound, confidence: number, 
/**
 * For a prediction, `confidence` and `goalConfidence` mean nothing.
 */
basis: Basis, method: string, seed: number, 
/**
 * 0 where the answer is exact.
 */
draws: number, 
/**
 * The standard error of the bound from seed to seed.
 */
simulationError: number, 
/**
 * The highest confidence at which the bound meets the study's goal.
 */
goalConfidence?: number, meetsGoal?: boolean, interval?: Interval, curve?: Array<CurvePoint>, life?: LifeBound, 
/**
 * For a mission with phases.
 */
phases?: Array<PhaseBound>, 
/**
 * For a system with a common cause.
 */
commonCause?: CommonCauseShare, 
/**
 * For a study with tests of blocks or of the system.
 */
levels?: Levels, details: Array<Detail>, warnings: Array<Warning>, 
/**
 * In the study's order.
 */
components: Array<ComponentResult>, };

export type AnalyzeOptions = { 
/**
 * `worst-cut` if absent.
 */
method?: string, 
/**
 * 1 if absent.
 */
seed?: number, 
/**
 * If absent, the default method takes enough to keep its error under 1% of the unreliability bound.
 */
draws?: number, correction?: Correction, 
/**
 * Overrides the study's.
 */
confidence?: number, 
/**
 * Also give a two-sided interval at the same confidence.
 */
twoSided?: boolean, 
/**
 * Also give reliability and its bound over time.
 */
curve?: boolean, 
/**
 * Also give the time at which reliability falls to this value: 0.9 for the B10 life.
 */
lifeAt?: number, 
/**
 * Also give what knowing each component exactly would gain.
 */
gains?: boolean, };

export type Apportioned = { 
/**
 * What each component would have to show.
 */
componentGoal: number, components: Array<PlannedTest>, cost: number, };

/**
 * What stands behind a bound's confidence.
 */
export type Basis = "approximate" | "exact" | "prediction";

export type BetaOptions = { 
/**
 * `worst-cut` if absent.
 */
method?: string, correction?: Correction, seed?: number, draws?: number, 
/**
 * Overrides the study's.
 */
confidence?: number, };

export type BetaPoint = { beta: number, estimate: number, lower: number, };

/**
 * The bound against a beta factor that all the common-cause groups share.
 */
export type BetaSweep = { 
/**
 * The names of each group's components.
 */
groups: Array<Array<string>>, 
/**
 * Whether the study has no groups, so that they were chosen from its redundant blocks.
 */
isAssumed: boolean, 
/**
 * By rising beta.
 */
points: Array<BetaPoint>, 
/**
 * The beta above which the bound misses the goal: 0 if it always does. Absent if there is no goal, or it is met even at 1.
 */
goalLostAt?: number, confidence: number, warnings: Array<Warning>, };

export type Bin = { from: number, to: number, share: number, };

/**
 * The replications of one block.
 */
export type Block = { index: number, 
/**
 * For each answered replication: its weight, then for each level the one-sided limit, and the two ends of the
 * interval if asked for. Limits are on unreliability, unavailability, repair time or 1 / mean life.
 */
answers: Array<Array<number>>, 
/**
 * The weight of the replications with no answer, and why the first had none.
 */
refused: number, refusal?: Error, };

/**
 * Trials of a block, each of one mission. A trial counts here or in a component's data, and never in both.
 */
export type BlockTest = { 
/**
 * A named block of the structure. If absent, the whole system.
 */
of?: string, 
/**
 * Pass/fail data.
 */
data: Data, };

/**
 * Trials of a block in a design. Their truth follows from the components'.
 */
export type BlockTestDesign = { 
/**
 * A named block of the structure. If absent, the whole system.
 */
of?: string, trials?: number, 
/**
 * Planning: the cost of one trial, limits on the new trials, and pass/fail data already in hand.
 */
cost?: number, minimum?: number, maximum?: number, data?: Data, };

/**
 * One answer to a question.
 */
export type Choice = { 
/**
 * The value to give the option.
 */
value: string, label: string, };

export type CohortDesign = { units: number, 
/**
 * The age at which watching begins. The `units` are those still working then.
 */
from?: number, stopAtTime?: number, inspections?: Array<number>, };

/**
 * Several tests of one component.
 */
export type CombinedData = { 
/**
 * If absent: that of a life test which states one, or exponential unless there is life data and no exposure, or Weibull.
 */
model?: LifeModel, 
/**
 * A Weibull shape that is taken as known.
 */
shape?: number, tests: Array<CombinedTest>, };

export type CombinedTest = { name?: string, data: TestData, 
/**
 * One unit of time in this test is worth this many in use; 1 if absent. It is taken as certain.
 */
factor?: number, 
/**
 * The form in which the page shows its data, where the data does not tell.
 */
enteredAs?: string, };

/**
 * `trials`; or an exposure's `time` or `failures`; or a life test's `units` or `cohorts`.
 */
export type CombinedTestDesign = { trials?: number, 
/**
 * How long a trial lasts; one mission if absent.
 */
trialTime?: number, time?: number, failures?: number, units?: number, stopAtFailure?: number, stopAtTime?: number, inspections?: Array<number>, cohorts?: Array<CohortDesign>, };

/**
 * A `common` statement. It has a `beta`, or an `alpha` for each number of units.
 */
export type CommonCause = { start: number, end: number, 
/**
 * The components' names.
 */
members: Array<Term>, beta?: number, alpha?: Array<number>, };

/**
 * The share of the unreliability that would go if no common event ever happened.
 */
export type CommonCauseShare = { 
/**
 * At the estimates. Absent if the estimated unreliability is 0.
 */
share?: number, 
/**
 * With the parts moved towards their own bounds until the system is at its.
 */
shareAtBound?: number, };

export type CompareOptions = { seed?: number, draws?: number, };

/**
 * Either a bound or the reason that there is none.
 */
export type Compared = { method: MethodInfo, correction?: Correction, lower?: number, reason?: string, draws: number, simulationError: number, details: Array<Detail>, warnings: Array<Warning>, };

export type Comparison = { estimate: number, confidence: number, 
/**
 * One entry for each method, and for each correction of a method that applies.
 */
methods: Array<Compared>, };

export type Component = { name: string, 
/**
 * It may be left out if a tested block holds the component.
 */
data: Data, repair?: RepairData, 
/**
 * Components of two designs are one part if they have the same `id`; or have none, and the same name.
 */
id?: number, 
/**
 * The form in which the page shows its data, such as "known fit", where the data does not tell. No result depends on it.
 */
enteredAs?: string, };

export type ComponentResult = { name: string, 
/**
 * At the mission time, or at the end of the last phase that needs it. For a component with no test of its own it is only
 * one of the values that fit the tests of its blocks.
 */
estimate: number, 
/**
 * Its own bound, always by the default method. Absent if the data is too thin for that.
 */
lower?: number, unreliability: number, fit: Fit, 
/**
 * How much the system's bound would rise if this component were known to equal its estimate.
 */
gain?: number, 
/**
 * How much of the chance of failure at the bound is its own. Absent where the system cannot fail, or must.
 */
share?: Share, };

export type Confirmation = { passProbability: number, 
/**
 * A 95% interval.
 */
interval: [number, number], replications: number, };

export type Content = "life" | "components" | "repair";

/**
 * A variant of a published method.
 */
export type Correction = number | string;

/**
 * The fields from `confidence` to `verdict` repeat the first of `levels`.
 */
export type Coverage = { trueReliability: number, 
/**
 * The true value of the quantity checked.
 */
trueValue: number, confidence: number, 
/**
 * The share of answered replications whose bound was right.
 */
coverage: number, interval: [number, number], meanBound: number, sdBound: number, percentiles: { [key in string]: number }, verdict: Verdict, levels: Array<Level>, 
/**
 * Of the one-sided bound at `confidence`. The end bins take in the outermost hundredth.
 */
histogram: Array<Bin>, 
/**
 * The share of replications with no answer, and why the first had none.
 */
refused: number, refusal?: string, quantity: Quantity, method: string, 
/**
 * Whether every outcome was listed; `replications` is then their number.
 */
exact: boolean, replications: number, draws: number, seed: number, 
/**
 * With the option `search`.
 */
worst?: WorstCase, };

export type CoverageOptions = { method?: string, correction?: Correction, 
/**
 * 0.9 if absent.
 */
confidence?: number, 
/**
 * Further levels to check in the same run.
 */
levels?: Array<number>, 
/**
 * Also check two-sided intervals at every level.
 */
twoSided?: boolean, 
/**
 * 2,000 if absent.
 */
replications?: number, 
/**
 * For each bound; 2,000 if absent.
 */
draws?: number, seed?: number, 
/**
 * `false` simulates even where the outcomes are few enough to list.
 */
exact?: boolean, 
/**
 * `reliability` if absent, or `mttr` for the method `logan`.
 */
quantity?: Quantity, 
/**
 * Which repairs count towards the MTTR.
 */
repairs?: Repairs, 
/**
 * Multiplies the true cumulative hazard of every tested component, for a sweep over true reliability.
 */
hazardFactor?: number, 
/**
 * Also search the truths that the data leaves plausible for the lowest coverage. It takes about 15 times as long.
 */
search?: boolean, };

/**
 * The bound holds at each time on its own, not for the whole curve at once.
 */
export type CurvePoint = { time: number, estimate: number, lower: number, };

/**
 * One component's evidence.
 */
export type Data = { "kind": "pass-fail" } & PassFailData | { "kind": "exposure" } & ExposureData | { "kind": "life" } & LifeData | { "kind": "known" } & KnownData | { "kind": "combined" } & CombinedData | { "kind": "quoted" } & QuotedData | { "kind": "margin" } & MarginData | { "kind": "stress-strength" } & StressStrengthData | { "kind": "growth" } & GrowthData | { "kind": "accelerated" } & AcceleratedData | { "kind": "untested" } & UntestedData;

/**
 * A named sub-block.
 */
export type Definition = { name: string, start: number, term: Term, };

/**
 * A system, how each component will be tested, and what is assumed to be true.
 */
export type Design = { name?: string, 
/**
 * The mission time is 1 if absent.
 */
mission?: Mission, system?: string, components: Array<DesignComponent>, 
/**
 * Pass/fail tests of named blocks, and of the whole system.
 */
tests?: Array<BlockTestDesign>, 
/**
 * Reference figures that a stored design may carry. They are not read.
 */
trueReliability?: number, worstCut?: { [key in string]: { [key in string]: number } }, lindstromMadden?: { [key in string]: { [key in string]: number } }, };

export type DesignComponent = { name: string, 
/**
 * The true reliability at the mission time. `unreliability` or a constant `rate` may stand in its place.
 */
reliability?: number, unreliability?: number, rate?: number, repair?: RepairDesign, 
/**
 * Planning: the cost of one trial, one unit of time, or one unit on test; 1 if absent.
 */
cost?: number, 
/**
 * Planning: limits on the new trials, time or units.
 */
minimum?: number, maximum?: number, 
/**
 * Planning: evidence already in hand.
 */
data?: Data, kind: Kind, } & ({ 
/**
 * Pass/fail: the number of trials.
 */
trials?: number, }) & ({ 
/**
 * Exposure: run for a total `time`, or until this many `failures`.
 */
stopped?: Stopped, time?: number, failures?: number, }) & ({ 
/**
 * Life: the true model, which is also the one fitted.
 */
model?: LifeModel, units?: number, 
/**
 * The true shape; or `sigma` for the lognormal, normal and logistic.
 */
shape?: number, sigma?: number, 
/**
 * Whether the analysis is told the Weibull shape.
 */
knownShape?: boolean, location?: number, stopAtFailure?: number, stopAtTime?: number, 
/**
 * Failures are found only at these times. The test ends at the last, unless a stop is given.
 */
inspections?: Array<number>, 
/**
 * Groups of units with their own stops and inspections, in place of `units`.
 */
cohorts?: Array<CohortDesign>, 
/**
 * Planning a life test: the cost of each unit of time that the test runs.
 */
timeCost?: number, 
/**
 * Planning a life test: the longest it may run.
 */
maxTime?: number, }) & ({ 
/**
 * Combined: the true model and shape, as for life data. With no `model` and only `trials`, there is no life model.
 */
model?: LifeModel, shape?: number, sigma?: number, knownShape?: boolean, tests?: Array<CombinedTestDesign>, }) & ({ 
/**
 * Quoted: the vendor's test runs for a total `time`, or for a number of `trials`.
 */
time?: number, trials?: number, 
/**
 * Quoted: the confidence of the figure, if the vendor does not state its failures.
 */
quotedAt?: number, }) & ({ 
/**
 * Margin: how many units are measured.
 */
count?: number, 
/**
 * Margin, with two limits: the share of the true unreliability that lies beyond the farther one.
 */
fartherShare?: number, }) & ({ 
/**
 * Stress and strength: how many of each are measured.
 */
stressCount?: number, strengthCount?: number, 
/**
 * The true standard deviation of the stress over that of the strength; 1 if absent.
 */
sdRatio?: number, }) & ({ 
/**
 * Growth: the true shape, which is under 1 where the rate falls.
 */
shape?: number, 
/**
 * Growth: the test runs for a total `time`, or until this many `failures`.
 */
time?: number, failures?: number, }) & ({ 
/**
 * Accelerated: the true model and shape, as for life data.
 */
model?: LifeModel, shape?: number, sigma?: number, knownShape?: boolean, 
/**
 * As in a study, so a `coefficient` here is one that the analysis is told.
 */
stresses?: Array<Stress>, 
/**
 * The true coefficient of each stress.
 */
coefficients?: Array<number>, groups?: Array<StressGroupDesign>, });

export type DesignOptions = { 
/**
 * Give each component its evidence as data in hand, and no test size: a design for `plan`.
 */
forPlanning?: boolean, };

/**
 * An intermediate value.
 */
export type Detail = { name: string, value: number, 
/**
 * The component it belongs to, if any.
 */
component?: string, };

/**
 * A structure as it was written, and as the units that it means.
 */
export type Diagram = { outline: Outline, blocks: Array<DiagramBlock>, 
/**
 * The system's place in `blocks`.
 */
root: number, 
/**
 * Each component whose units show their numbers, with those numbers.
 */
numbered: Array<[string, Array<number>]>, };

/**
 * One term, in one phase and one copy.
 */
export type DiagramBlock = { 
/**
 * Places in `blocks`: the term's items, a named block's definition, or each copy. A long run of copies has only its first.
 */
items: Array<number>, 
/**
 * For a component: the same wherever it is the same physical unit.
 */
unit?: number, 
/**
 * Its number among its component's units, where they could be taken for each other.
 */
number?: number, 
/**
 * Whether the unit stands twice in this phase.
 */
isShared?: boolean, };

export type Doubt = { 
/**
 * A stable word for programs, such as `pooled`.
 */
code: string, message: string, 
/**
 * Any of its choices settles the doubt.
 */
question?: Question, };

/**
 * A block is named by its path: from the system down, the place of each item in its group. A named block, copies and an
 * exponent each have one item.
 *
 * An edit changes every copy of its block, and every use of a named block that holds it, but in its own phase alone.
 */
export type Edit = { "command": "add", at: Array<number>, joint: Joint, name: string, } | { "command": "share", at: Array<number>, joint: Joint, name: string, number?: number, } | { "command": "append", parts: Array<PartCount>, } | { "command": "copy", at: Array<number>, joint: Joint, } | { "command": "vote", at: Array<number>, need: number, size: number, standby?: Spares, } | { "command": "separate", at: Array<number>, } | { "command": "split", at: Array<number>, copy: number, } | { "command": "delete", blocks: Array<Array<number>>, copy?: number, } | { "command": "move", from: Array<number>, copy: number, at: Array<number>, joint: Joint, isBefore: boolean, } | { "command": "group", blocks: Array<Array<number>>, name?: string, } | { "command": "ungroup", at: Array<number>, } | { "command": "rename", names: Array<[string, string]>, } | { "command": "remove", names: Array<string>, } | { "command": "commonCause", group?: number, members: Array<string>, beta?: number, alpha?: Array<number>, } | { "command": "phases", phases: Array<PhaseEdit>, };

export type Edited = { system: string, 
/**
 * The path of the block that the edit made.
 */
selected?: Array<number>, 
/**
 * What the mission time must become.
 */
missionTime?: number, 
/**
 * What the edit did that the user may not expect.
 */
note?: string, };

/**
 * Why a call gave no answer.
 */
export type Error = { 
/**
 * A stable word for programs, such as `out-of-range`.
 */
code: string, 
/**
 * The field, row or character at fault, such as `components[1].data.failures`.
 */
path: string, 
/**
 * Names the value and the remedy.
 */
message: string, 
/**
 * Present when setting one option would settle the matter.
 */
question?: Question, };

export type EvidenceFigure = { name: string, value: number, 
/**
 * For a bound, the side to round it to.
 */
rounding?: Rounding, 
/**
 * Two-sided, at the confidence asked for.
 */
interval?: [number, number], };

export type EvidenceOptions = { 
/**
 * 0.9 if absent.
 */
confidence?: number, 
/**
 * The mission time, which is how long a pass/fail trial lasts.
 */
time?: number, };

export type EvidencePlot = { title: string, across: PlotAxis, up: PlotAxis, series: Array<PlotSeries>, };

export type EvidenceReport = { figures: Array<EvidenceFigure>, plots: Array<EvidencePlot>, tables: Array<EvidenceTable>, warnings: Array<Warning>, };

export type EvidenceTable = { title: string, 
/**
 * The first is over the rows' names.
 */
heads: Array<string>, 
/**
 * A row may end early.
 */
rows: Array<[string, Array<number>]>, };

/**
 * A total time and a failure count, at a constant rate.
 */
export type ExposureData = { time: number, failures: number, stopped?: Stopped, };

/**
 * Maximum-likelihood parameters. Which are present depends on the model; docs/life-data.md has the table.
 */
export type Fit = { model?: LifeModel, shape?: number, scale?: number, mu?: number, sigma?: number, rate?: number, logLikelihood?: number, 
/**
 * Of an accelerated test, one for each stress. The other fields are then those at use conditions.
 */
coefficients?: Array<number>, };

export type FitMethod = "maximum-likelihood" | "rank-regression" | "rank-regression-y";

export type Form = "name" | "series" | "parallel" | "kofn" | "copies" | "usage" | "mix" | "network" | "standby" | "phases";

export type GeneratedSize = { 
/**
 * The probability that K is 1, 2, 3 and so on.
 */
probabilities: Array<number>, mean: number, };

export type GroupComparison = { confidence: number, groups: Array<GroupFit>, 
/**
 * Of a fit for each group, against one for them all; with Bartlett's correction, which is simulated.
 */
test: RatioTest, 
/**
 * Of a shape for each, against a common one; with Bartlett's correction. Absent if the shape is known.
 */
shapeTest?: RatioTest, 
/**
 * Each later group's lives over the first's.
 */
ratios: Array<LifeRatio>, plot: EvidencePlot, warnings: Array<Warning>, };

export type GroupFit = { name: string, failures: number, suspensions: number, fit: Fit, };

/**
 * The failures of a test in which each was fixed as it came.
 */
export type GrowthData = { 
/**
 * The total time on test at each failure, in order.
 */
times: Array<number>, 
/**
 * The total time at which the clock stopped the test. If absent, it stopped at its last failure.
 */
end?: number, };

export type Interval = { lower: number, upper: number, };

export type Joint = "series" | "parallel";

export type Kind = "pass-fail" | "exposure" | "life" | "known" | "combined" | "quoted" | "margin" | "stress-strength" | "growth" | "accelerated" | "untested";

/**
 * One value taken as certain. `unreliability` keeps the digits of a very small probability.
 */
export type KnownData = { reliability?: number, unreliability?: number, rate?: number, };

/**
 * The result at one confidence. For a two-sided interval, the figures on the bound describe its cautious end.
 */
export type Level = { confidence: number, twoSided: boolean, coverage: number, 
/**
 * A 95% interval for the coverage.
 */
interval: [number, number], meanBound: number, sdBound: number, 
/**
 * Of the bound, keyed by percent: "5", "10", … "95".
 */
percentiles: { [key in string]: number }, verdict: Verdict, };

/**
 * Lower bounds on the system's reliability, by the same method and at the same confidence.
 */
export type Levels = { 
/**
 * From the components' evidence alone. Absent if one has none, or the method does not apply to it.
 */
parts?: number, 
/**
 * From the tests of blocks, with the evidence of only those components that no tested block holds.
 */
higher: number, 
/**
 * From everything. It is the headline, unless the levels disagree and `higher` is lower.
 */
both: number, disagree: boolean, 
/**
 * Tests of the same block are added together.
 */
tests: Array<TestedBlock>, };

/**
 * When reliability falls to a given value. A time is 0 if it starts below that, and absent if it never gets there, or not
 * before the last phase ends.
 */
export type LifeBound = { reliability: number, estimate?: number, lower?: number, };

/**
 * Individual lives. `shape` and `location` are taken as known.
 */
export type LifeData = { model?: LifeModel, shape?: number, location?: number, stopped?: Stopped, rows: Array<Row>, };

export type LifeModel = "weibull" | "exponential" | "lognormal" | "gamma" | "normal" | "logistic" | "loglogistic";

export type LifeOptions = { 
/**
 * Maximum likelihood if absent. Rank regression is for comparison: it has no intervals, and no bound uses it.
 */
method?: FitMethod, 
/**
 * Of the two-sided intervals and band; 0.9 if absent.
 */
confidence?: number, 
/**
 * The mission time, for each model's reliability and the warning about extrapolation.
 */
time?: number, seed?: number, };

export type LifeRatio = { name: string, 
/**
 * For the B10 life and the median. There is none for a life that is not positive and finite.
 */
lives: Array<Parameter>, };

export type LifeReport = { fit: Fit, confidence: number, failures: number, suspensions: number, parameters: Array<Parameter>, 
/**
 * The best first, then those that have no fit.
 */
models: Array<RankedModel>, 
/**
 * Whether the plot's time axis is logarithmic, and the location that is taken from times on it.
 */
isLogTime: boolean, location: number, 
/**
 * Estimates that assume no model.
 */
points: Array<PlotPoint>, ranking: Ranking, 
/**
 * At most 300 of them.
 */
suspensionTimes: Array<number>, line: Array<PlotPoint>, 
/**
 * Where the line reaches 63.2%. For a Weibull with no location, its time is η.
 */
characteristic?: PlotPoint, 
/**
 * Round unreliabilities with their heights; `time` is 0.
 */
ticks: Array<PlotPoint>, 
/**
 * The heights of the paper's finer lines: nine to each decade of unreliability.
 */
grid: Array<number>, 
/**
 * The estimates by each method, and the intervals by each, as other programs name them.
 */
otherEstimates: Array<NamedResult>, otherIntervals: Array<NamedResult>, warnings: Array<Warning>, };

/**
 * An edge of a network.
 */
export type Link = { from: string, to: string, twoWay: boolean, };

export type LowerBound = { estimate: number, lower: number, };

export type Maintainability = { mttr: UpperBound, 
/**
 * Steady-state, with each unit repaired on its own.
 */
availability: LowerBound, unavailability: UpperBound, 
/**
 * Hours in a year of continuous use.
 */
downtimePerYear: UpperBound, percentile?: PercentileBound, meetsMttrGoal?: boolean, meetsAvailabilityGoal?: boolean, confidence: number, method: string, repairs: Repairs, seed: number, 
/**
 * For the MTTR; 0 where it is exact.
 */
draws: number, simulationError: number, details: Array<Detail>, warnings: Array<Warning>, 
/**
 * Those that can fail, in the study's order.
 */
components: Array<RepairShare>, };

export type MaintainabilityOptions = { 
/**
 * `worst-cut` if absent, or `logan`. It chooses the bound on the mean; the other bounds are always the default's.
 */
method?: string, seed?: number, draws?: number, 
/**
 * Overrides the study's.
 */
confidence?: number, repairs?: Repairs, 
/**
 * Also bound this percentile of repair time, such as 0.95.
 */
percentile?: number, };

/**
 * Measurements, which must stay above `lower`, below `upper`, or between both. Give the `values`; or their `count`, `mean`
 * and `sd`.
 */
export type MarginData = { model?: MeasurementModel, values?: Array<number>, count?: number, mean?: number, sd?: number, 
/**
 * For a lognormal, in place of `mean` and `sd`: those of the natural logarithms.
 */
logMean?: number, logSd?: number, lower?: number, upper?: number, };

/**
 * The mean time to the first system failure, with no repair, in the study's unit of time.
 */
export type MeanLife = { 
/**
 * Absent where it is infinite, as when nothing failed. A warning then says so.
 */
estimate?: number, 
/**
 * The one-sided lower bound.
 */
lower: number, 
/**
 * Whether the bound is at least the study's `meanLifeGoal`.
 */
meetsGoal?: boolean, confidence: number, 
/**
 * For a prediction, `confidence` means nothing.
 */
basis: Basis, seed: number, 
/**
 * 0 where the answer is exact.
 */
draws: number, 
/**
 * The standard error of the bound from seed to seed.
 */
simulationError: number, warnings: Array<Warning>, };

export type MeanLifeOptions = { 
/**
 * 1 if absent.
 */
seed?: number, 
/**
 * If absent, it takes enough to keep the simulation error under 1% of the bound.
 */
draws?: number, 
/**
 * Overrides the study's.
 */
confidence?: number, };

/**
 * What a field holds, which decides how its text may be read.
 */
export type Measure = "number" | "count" | "probability" | "time" | "rate" | "list";

export type MeasurementModel = "normal" | "lognormal";

/**
 * The `values`; or their `count`, `mean` and `sd`. The `sd` has the divisor n − 1.
 */
export type Measurements = { values?: Array<number>, count?: number, mean?: number, sd?: number, 
/**
 * For a lognormal, in place of `mean` and `sd`: those of the natural logarithms.
 */
logMean?: number, logSd?: number, };

/**
 * A method as the user sees it.
 */
export type MethodInfo = { id: string, title: string, summary: string, source: string, isDefault: boolean, isCredible: boolean, corrections: Array<Correction>, };

export type Mission = { time?: number, 
/**
 * A label. Every time in the study is in this one unit.
 */
unit?: string, };

export type ModeFit = { name: string, failures: number, fit?: Fit, 
/**
 * At the mission time: against this mode alone, and its share of the whole's cumulative hazard.
 */
reliability?: number, share?: number, };

export type Modes = { modes: Array<ModeFit>, 
/**
 * Of the whole at the mission time. Absent if a mode has no fit.
 */
reliability?: number, b10Life?: number, plot: EvidencePlot, warnings: Array<Warning>, };

export type NamedRepair = { name: string, repair: RepairData, };

/**
 * One method's estimates, or its intervals.
 */
export type NamedResult = { 
/**
 * A stable word for programs, such as `fisher-matrix`.
 */
method: string, name: string, 
/**
 * What each program calls it; absent if it does not offer it.
 */
inWeibullPlusPlus?: string, inMinitab?: string, fit?: Fit, 
/**
 * The same ones for every method. Empty if there is a `reason`.
 */
parameters: Array<Parameter>, 
/**
 * Of a rank regression: ρ.
 */
correlation?: number, 
/**
 * Why it has no result for this data.
 */
reason?: string, };

export type NextOptions = { 
/**
 * The cost of a trial, a unit of time or a unit on test, by the name of a component or tested block, or "whole system"; 1 if absent.
 */
costs?: { [key in string]: number }, seed?: number, };

export type NextTest = { name: string, 
/**
 * As much testing again as the component has had.
 */
step: PlannedTest, 
/**
 * What that step would add to the bound, averaged over its outcomes.
 */
expectedGain: number, gainPerCost: number, 
/**
 * The clean testing of this component alone that reaches the goal, if any does.
 */
toReachGoal?: PlannedTest, };

export type NextTests = { 
/**
 * The bound now.
 */
lower: number, 
/**
 * The best value for money first.
 */
components: Array<NextTest>, 
/**
 * The cheapest clean testing of several components that reaches the goal, or why there is none.
 */
together?: Array<PlannedTest>, reason?: string, warnings: Array<Warning>, };

export type OpenPsaOptions = { 
/**
 * The gate whose failure is the system's, where there are several.
 */
top?: string, 
/**
 * One phase by name, or "weighted" for their average by time.
 */
phase?: string, 
/**
 * In hours; a year if absent. It is needed for events that change with time other than at a constant rate.
 */
missionTime?: Setting, 
/**
 * What the second number of a histogram's bin is: "weights" or "values".
 */
histogram?: string, 
/**
 * What a lognormal's two numbers are, where they could be either: its "mean" and error factor, or of its "logarithm".
 */
lognormal?: string, 
/**
 * The unit of a time or rate that declares none, beside one that is in years: "hours" or "years".
 */
undeclaredUnit?: string, };

export type OperatingPoint = { reliability: number, passProbability: number, };

/**
 * A structure as it was written.
 */
export type Outline = { root: Term, blocks: Array<Definition>, 
/**
 * Absent if it has no `common` statement.
 */
common?: Array<CommonCause>, };

/**
 * The interval is absent where the data is too thin for one, or the value is known.
 */
export type Parameter = { name: string, estimate: number, lower?: number, upper?: number, };

export type PartCount = { name: string, count: number, };

/**
 * Each trial is one mission.
 */
export type PassFailData = { trials: number, failures: number, };

export type PercentileBound = { share: number, estimate: number, upper: number, };

/**
 * The chance of getting through a phase and all those before it.
 */
export type PhaseBound = { 
/**
 * When the phase ends, from the start of the mission.
 */
end: number, estimate: number, 
/**
 * Absent where the method does not apply to so short a mission. Each holds on its own, not all at once.
 */
lower?: number, };

export type PhaseEdit = { duration: number, 
/**
 * The old phase whose structure it has, from 0.
 */
like: number, };

export type Plan = { 
/**
 * The components to be tested, in the design's order, and then its tests of blocks. The system's are named "whole system".
 */
components: Array<PlannedTest>, cost: number, 
/**
 * The chance that the bound meets the goal. Present when every component has an expected reliability.
 */
passProbability?: number, 
/**
 * The same from a simulation that the search never saw.
 */
confirmation?: Confirmation, 
/**
 * The chance of failing a system that is as good as expected.
 */
producerRisk?: number, 
/**
 * The chance of passing a system that only just equals the goal.
 */
consumerRisk?: number, operatingCharacteristic: Array<OperatingPoint>, expectedReliability?: number, 
/**
 * The bound if nothing fails.
 */
lower: number, 
/**
 * What it takes to demonstrate an equal share of the goal on each component alone.
 */
apportioned?: Apportioned, goal: number, confidence: number, allowedFailures?: number, seed: number, warnings: Array<Warning>, };

export type PlanOptions = { 
/**
 * The system reliability to demonstrate; 0.9 if absent.
 */
goal?: number, 
/**
 * 0.9 if absent.
 */
confidence?: number, 
/**
 * The least chance of passing, given each component's expected reliability.
 */
assurance?: number, 
/**
 * The plan must pass with this many failures in all, wherever they fall. 0 if `assurance` is absent too.
 */
allowedFailures?: number, 
/**
 * The seed that `analyze` will be given.
 */
seed?: number, };

/**
 * New testing of one component: `trials`, a total `time`, or `units` each run for `time`.
 */
export type PlannedTest = { name: string, trials?: number, time?: number, units?: number, cost: number, };

export type PlotAxis = { label: string, isLog: boolean, 
/**
 * Places and their labels, in place of round numbers.
 */
ticks?: Array<[number, string]>, };

export type PlotMark = "points" | "line" | "limit" | "band" | "suspensions";

/**
 * A point on probability paper.
 */
export type PlotPoint = { time: number, unreliability: number, height: number, 
/**
 * On the fitted line: the band's two unreliabilities, and their heights.
 */
band?: [number, number], bandHeights?: [number, number], };

export type PlotSeries = { 
/**
 * Empty for a line that goes with the points of its group.
 */
label: string, mark: PlotMark, 
/**
 * Which of several samples or quantities it belongs to, from 1, and so which colour it takes. 0 for the main one.
 */
group: number, points: Array<[number, number]>, };

/**
 * How the table was read, to be checked before anything is replaced.
 */
export type Preview = { content: Content, sheet?: string, sheets: Array<string>, columns: Array<PreviewColumn>, 
/**
 * The first lines of data.
 */
lines: Array<Array<string>>, 
/**
 * Lines of data read.
 */
records: number, failures: number, suspensions: number, 
/**
 * Lines that held something and were not read as data. Only the first fifty are listed.
 */
skipped: Array<Skipped>, skippedCount: number, 
/**
 * Readings that the file did not spell out.
 */
notes: Array<string>, };

export type PreviewColumn = { name: string, 
/**
 * Absent for a column that was not used.
 */
role?: Role, 
/**
 * Why it was not used, such as "a label".
 */
reason?: string, };

export type Quantity = "reliability" | "mttr" | "availability" | "mean-life";

/**
 * A choice between two or more readings of a file.
 */
export type Question = { 
/**
 * The option to set.
 */
option: string, prompt: string, choices: Array<Choice>, };

/**
 * A bound that a vendor states: a least `mtbf`, a most `rate`, or a least `reliability` over one mission.
 */
export type QuotedData = { mtbf?: number, rate?: number, reliability?: number, 
/**
 * One-sided, as the vendor states it.
 */
confidence: number, 
/**
 * In the vendor's test. If absent it is taken as 0, which alone is cautious from `confidence` up.
 */
failures?: number, };

export type RankedModel = { model: LifeModel, fit?: Fit, 
/**
 * Absent with too few units for the small-sample term.
 */
aicc?: number, 
/**
 * At the mission time.
 */
reliability?: number, reason?: string, };

/**
 * How the points of a probability plot were placed.
 */
export type Ranking = "median-ranks" | "turnbull" | "entry-ages";

export type RatioTest = { 
/**
 * Twice the log-likelihood that the larger model gains.
 */
statistic: number, degrees: number, pValue: number, };

/**
 * Exactly one of its fields is present.
 */
export type Reading = { value?: number, 
/**
 * What it may mean, for the user to choose from.
 */
choices?: Array<number>, 
/**
 * For a list: its one reading, or several to choose from.
 */
lists?: Array<Array<number>>, 
/**
 * Why it could not be read, and the remedy.
 */
problem?: string, };

/**
 * Log life changes by the stress's `coefficient` for each unit of x.
 */
export type Relation = "arrhenius" | "power" | "exponential";

/**
 * `times`; or `count`, `mean` and `sd`; or a `mean` alone, taken as certain. In the same unit as the failure data.
 */
export type RepairData = { model?: RepairModel, times?: Array<number>, count?: number, mean?: number, 
/**
 * The sample standard deviation, with divisor `count` − 1.
 */
sd?: number, };

/**
 * How many repairs will be timed, and their true distribution. Give `sd`, or a gamma's `shape`.
 */
export type RepairDesign = { model?: RepairModel, count: number, mean: number, sd?: number, shape?: number, };

export type RepairModel = "gamma" | "lognormal" | "exponential";

export type RepairShare = { name: string, 
/**
 * Of one unit.
 */
rate: number, meanRepair: number, 
/**
 * Of the repairs counted in the MTTR.
 */
repairShare: number, 
/**
 * Of the system's downtime.
 */
downtimeShare: number, };

/**
 * Which repairs the mean is taken over.
 */
export type Repairs = "all" | "stopping";

/**
 * What a column holds.
 */
export type Role = "time" | "state" | "mode" | "count" | "from" | "to" | "installed" | "ended" | "last-seen" | "component" | "quantity" | "units-on-test" | "trials" | "failures" | "failed-before" | "successes" | "suspensions" | "survivors" | "reliability" | "unreliability" | "rate" | "mtbf" | "unit" | "repair" | "mean" | "sd" | "split" | "confidence" | "factor" | "measurement" | "lower-limit" | "upper-limit" | "stress" | "strength" | "entry" | "prior-age" | "arrhenius" | "power" | "exponential";

export type Rounding = "down" | "up";

/**
 * One or more units with the same history.
 */
export type Row = { time: number, state: State, 
/**
 * For `failed-between`, when it was last seen working. For `failed` and `suspended`, the age at which watching began.
 */
from?: number, 
/**
 * 1 if absent.
 */
count?: number, };

export type SamplesOptions = { 
/**
 * Of the two-sided intervals; 0.9 if absent.
 */
confidence?: number, 
/**
 * The mission time.
 */
time?: number, seed?: number, };

/**
 * Text, or a number that stands for its own digits.
 */
export type Setting = number | string;

/**
 * A component's share of the system's cumulative hazard at the bound. All the shares sum to 1.
 */
export type Share = { 
/**
 * From its estimated unreliability, which only a better part would lessen.
 */
estimate: number, 
/**
 * From the uncertainty of that estimate, which more testing would lessen.
 */
uncertainty: number, };

/**
 * What an edit needs to know of a study. The data itself may be half entered, so it is not asked for.
 */
export type Sketch = { system: string, 
/**
 * With any that the edit brings in.
 */
components: Array<SketchedComponent>, 
/**
 * The named block of each test, and "" for a test of the whole system.
 */
tests?: Array<string>, };

export type SketchedComponent = { name: string, 
/**
 * Whether its data has time in it. Absent while it has no data, which may then be of any kind.
 */
hasTime?: boolean, 
/**
 * Whether it is to be known only by the tests of blocks that hold it.
 */
isUntested?: boolean, };

export type Skipped = { line: number, text: string, reason: string, };

/**
 * One imported table or fault tree.
 */
export type Source = { 
/**
 * The file's name.
 */
name: string, sheet?: string, 
/**
 * The components whose evidence it gave.
 */
components?: Array<string>, 
/**
 * The components whose repair data it gave.
 */
repairs?: Array<string>, 
/**
 * The unit of its times, if it stated one.
 */
unit?: string, 
/**
 * How it was read.
 */
notes?: Array<string>, 
/**
 * What was left out, pooled or assumed. Each is a warning on every result.
 */
caveats?: Array<string>, };

/**
 * How a group's spares wait.
 */
export type Spares = { 
/**
 * The chance that a switchover works; or the component whose reliability that is.
 */
switch?: number, switchComponent?: string, dormancy?: Array<number>, };

/**
 * Each is absent if it was not written.
 */
export type StandbyOptions = { 
/**
 * How many units run.
 */
need?: number, 
/**
 * The chance that a switchover works; or the component whose reliability that is.
 */
switch?: number, switchComponent?: Term, 
/**
 * How fast a waiting unit ages: one number for all, or one for each spare.
 */
dormancy?: Array<number>, };

export type State = "failed" | "suspended" | "failed-before" | "failed-between";

export type Step = { time: number, reliability: number, };

/**
 * What ended a test.
 */
export type Stopped = "time" | "failure";

export type Stress = { name?: string, relation: Relation, 
/**
 * Its level in service.
 */
use: number, 
/**
 * For Arrhenius, "C", "K" or "F", and °C if absent. Otherwise only a label.
 */
unit?: string, 
/**
 * Given if it is known, and then taken as certain.
 */
coefficient?: number, };

export type StressGroup = { 
/**
 * The level of each stress.
 */
at: Array<number>, rows: Array<Row>, };

/**
 * A life test at one level of stress. Its times are those on test.
 */
export type StressGroupDesign = { at: Array<number>, units?: number, stopAtFailure?: number, stopAtTime?: number, inspections?: Array<number>, cohorts?: Array<CohortDesign>, };

/**
 * The greatest stress of one mission, and the strength that must bear it. They are measured apart, and independent.
 */
export type StressStrengthData = { model?: MeasurementModel, stress: Measurements, strength: Measurements, };

/**
 * A system, and what the tests of its components showed.
 */
export type Study = { 
/**
 * The format version, from 1 to 3.
 */
version?: number, title?: string, 
/**
 * Free text, such as where the data came from.
 */
notes?: string, 
/**
 * A reliability needs its `time` when some evidence depends on time.
 * A mean life needs none, and may give only the `unit`.
 */
mission?: Mission, 
/**
 * One-sided; 0.9 if absent.
 */
confidence?: number, 
/**
 * The reliability to be demonstrated.
 */
goal?: number, 
/**
 * The longest acceptable mean time to repair.
 */
mttrGoal?: number, availabilityGoal?: number, 
/**
 * The shortest acceptable mean time to the first system failure.
 */
meanLifeGoal?: number, 
/**
 * In the structure language. If absent, all components are in series.
 */
system?: string, components: Array<Component>, 
/**
 * Pass/fail tests of named blocks, and of the whole system.
 */
tests?: Array<BlockTest>, 
/**
 * The files that its data was imported from.
 */
sources?: Array<Source>, 
/**
 * Other designs to set beside this one. A call on the study ignores them: pass it an alternative's own `study`.
 */
alternatives?: Array<Alternative>, };

/**
 * An estimate, not a bound.
 */
export type SystemLife = { 
/**
 * Whether every ordering of the lives was used (U), or random ones (U*).
 */
exact: boolean, orderings: number, 
/**
 * The estimate from each time onwards.
 */
steps: Array<Step>, at: Array<Step>, 
/**
 * How many systems the lives make, averaged over the orderings.
 */
meanSystems: number, 
/**
 * The distribution of that number for a series of exponential components, at their estimated rates.
 */
generatedSize?: GeneratedSize, };

export type SystemLifeOptions = { 
/**
 * Also give the estimate at exactly these times.
 */
times?: Array<number>, 
/**
 * Use this many random orderings (U*), even if all could be tried.
 */
draws?: number, seed?: number, };

/**
 * What a table held: one of `rows`, `data`, `components`, `tests`, `times` and `repairs`.
 */
export type Table = { 
/**
 * One component's life data.
 */
rows?: Array<Row>, 
/**
 * One component's evidence of another kind.
 */
data?: Data, components?: Array<Component>, tests?: Array<BlockTest>, 
/**
 * One component's repair times.
 */
times?: Array<number>, repairs?: Array<NamedRepair>, 
/**
 * The structure that the components' quantities or failure modes imply.
 */
system?: string, 
/**
 * The unit of every time and rate, where it is known.
 */
unit?: string, 
/**
 * Whether `unit` is not the option `studyUnit`.
 */
isInOtherUnit?: boolean, 
/**
 * What was left out, pooled or guessed to give this reading. Settle each before relying on it.
 */
doubts: Array<Doubt>, 
/**
 * What the options had left out, pooled or assumed, for the study to keep.
 */
caveats: Array<string>, preview: Preview, };

/**
 * Each option that names a role takes a header's text, a column's number counted from 1, or "none".
 */
export type TableOptions = { 
/**
 * A workbook's sheet, by name.
 */
sheet?: Setting, 
/**
 * Whether a workbook's hidden rows count: "include" or "skip".
 */
hidden?: string, 
/**
 * The encoding of a file that is not Unicode, such as "windows-1250".
 */
encoding?: string, 
/**
 * What separates the cells of text: ",", ";", "|", "tab", "space" or "none".
 */
separator?: string, 
/**
 * The decimal mark: "." or ",".
 */
decimal?: string, 
/**
 * The line that holds the column names, counted from 1; 0 for none.
 */
header?: number, 
/**
 * What a table holds, where its header does not say.
 */
content?: Content, 
/**
 * What the rows are evidence of: "margin", "stress-strength", "growth", "combined" for the tests of one component, or
 * "tests" for those of blocks.
 */
evidence?: string, 
/**
 * The confidence at which a parts list's values are quoted, such as "0.6"; or "none" to take them as known.
 */
quoted?: Setting, 
/**
 * Of two states, the one that means a failure, such as "1".
 */
failed?: Setting, 
/**
 * What each state means, such as "-1=failed-before, 0=suspended, 1=failed".
 */
states?: string, 
/**
 * The unit for the result's times, such as "h". Times in another unit are converted.
 */
unit?: string, 
/**
 * The unit of the study that the table is for. A table in another unit gets a doubt.
 */
studyUnit?: string, 
/**
 * The unit of a failure rate, such as "FIT", "per million hours" or "per year".
 */
rateUnit?: string, 
/**
 * The date on which observation ended, such as "2022-04-01".
 */
asOf?: string, 
/**
 * "day-first", "month-first" or "year-first".
 */
dateOrder?: string, 
/**
 * How the failures beside a time were counted: "exact", "readouts", "once" or "exposure".
 */
counted?: string, 
/**
 * What several rows of one unit are: "exposure", "gaps", "growth" or "separate".
 */
repeats?: string, 
/**
 * What to do with failure modes: "split" into a component for each, "split-common" to join the rare ones, or "pool".
 */
modes?: string, 
/**
 * The unit of a temperature whose column does not state one: "C", "K" or "F".
 */
degrees?: string, 
/**
 * Also takes "all", for lives spread over several columns.
 */
time?: Setting, state?: Setting, count?: Setting, from?: Setting, to?: Setting, component?: Setting, trials?: Setting, 
/**
 * A count of failures, or a column of failure times.
 */
failures?: Setting, successes?: Setting, suspensions?: Setting, repair?: Setting, };

/**
 * One expression, with its place in the text.
 */
export type Term = { form: Form, start: number, end: number, 
/**
 * The component or block, for a name.
 */
name: string, 
/**
 * Which unit of the component, as in `pump[2]`. Absent for the first.
 */
unit?: number, 
/**
 * k, the number of copies, the exponent, a fleet's weights, or the phases' durations.
 */
numbers: Array<number>, 
/**
 * The edge that each item lies on, for a network.
 */
links: Array<Link>, items: Array<Term>, 
/**
 * The options of a standby group.
 */
standby?: StandbyOptions, };

/**
 * The kinds of evidence that can be combined. A pass/fail trial lasts one mission.
 */
export type TestData = { "kind": "pass-fail" } & PassFailData | { "kind": "exposure" } & ExposureData | { "kind": "life" } & LifeData | { "kind": "quoted" } & QuotedData;

export type TestedBlock = { 
/**
 * Absent for the whole system.
 */
of?: string, trials: number, failures: number, 
/**
 * The chance of so many failures, or of so few, given the evidence on its parts. Absent if they have too little.
 */
pValue?: number, disagrees: boolean, };

/**
 * The text of one field.
 */
export type Typed = { text: string, measure: Measure, };

export type TypedOptions = { 
/**
 * The study's unit, into which a time or rate that names another is converted.
 */
unit?: string, 
/**
 * The user's own decimal mark, "." or ",". With a comma, 1.234 has two readings.
 */
decimal?: string, };

/**
 * The same as giving no `data`.
 */
export type UntestedData = Record<symbol, never>;

export type UpperBound = { estimate: number, upper: number, };

export type Verdict = "holds" | "optimistic" | "wasteful";

/**
 * Something to know before relying on an answer.
 */
export type Warning = { code: string, message: string, };

/**
 * The lowest coverage found of the one-sided bound at the main confidence, measured on replications of its own.
 */
export type WorstCase = { coverage: number, interval: [number, number], 
/**
 * The same tests, with the truth under which it occurs.
 */
design: Design, verdict: Verdict, trueValue: number, meanBound: number, refused: number, exact: boolean, replications: number, 
/**
 * A check of `design` with this seed gives these figures again.
 */
seed: number, truthsTried: number, };

/** The format in which studies are written. */
export const FORMAT_VERSION = 3;
