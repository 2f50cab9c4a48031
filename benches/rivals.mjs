// The shipped wasm against RePyability, NumPy and the native build.

import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { root, run } from "../scripts/lib/run.mjs";
import { cache } from "../scripts/lib/toolchain.mjs";
import { atLeast, atMost, benchDesigns, COVERAGE, fastest, lifePairs, medianRound, ms } from "./measure.mjs";

/** @returns {string} a Python that has the rivals */
function python() {
  const program = join(cache, "bench-python/bin/python");
  if (!existsSync(program)) run("python3", ["-m", "venv", join(cache, "bench-python")]);
  run(program, ["-m", "pip", "install", "--quiet", "--disable-pip-version-check", "-r", "benches/requirements.txt"]);
  return program;
}

/**
 * @param {import("relbound").Relbound} relbound
 * @returns {import("./measure.mjs").Finding[]}
 */
export function againstRivals(relbound) {
  const program = python();
  run("cargo", ["build", "--locked", "--quiet", "--release", "--example", "native-bench"]);
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1" };
  /** @type {(task: string, job: object) => { seconds: number, result: { coverage: number, meanBound: number } }} */
  const rival = (task, job) =>
    JSON.parse(
      execFileSync(program, [join(root, "benches/rivals.py"), task], {
        input: JSON.stringify(job),
        env,
        encoding: "utf8",
      }),
    );
  const study = lifePairs(8);
  // Every run has a new seed, so none finds draws kept by the last.
  const [ours, theirs] = [
    fastest(60, (seed) => relbound.analyze(study, { draws: 10_000, seed })),
    rival("bound", study),
  ];
  console.error(`Bounds: ours ${relbound.analyze(study, { draws: 10_000 }).lower}, RePyability's ${theirs.result}`);
  const findings = [
    atLeast(
      "8 Weibull parts: times faster than RePyability 0.15",
      `${ms(ours)} against ${ms(theirs.seconds)}`,
      theirs.seconds / ours,
      200,
    ),
  ];
  for (const design of benchDesigns()) {
    const result = relbound.coverage(design, COVERAGE);
    const wasm = fastest(3, () => relbound.coverage(design, COVERAGE));
    const numpy = rival("coverage", { ...design, ...COVERAGE });
    const args = ["coverage", JSON.stringify(design), JSON.stringify(COVERAGE)];
    const native = () =>
      JSON.parse(execFileSync(join(root, "target/release/examples/native-bench"), args, { encoding: "utf8" }));
    const [wasmTurn = 0, nativeTurn = 0] = medianRound(15, () => [
      fastest(1, () => relbound.coverage(design, COVERAGE)),
      native().seconds,
    ]);
    // Not to the last bit: an example is built with proptest, which turns on num-traits/std.
    if (Math.abs(native().result.meanBound - result.meanBound) > 1e-12) throw new Error("The native build disagrees.");
    if (Math.abs(numpy.result.meanBound - result.meanBound) > 0.15 * result.sdBound)
      throw new Error("The NumPy version is not the same method.");
    findings.push(
      atLeast(
        `Coverage of "${design.name}": times faster than NumPy`,
        `${ms(wasm)} against ${ms(numpy.seconds)}`,
        numpy.seconds / wasm,
        10,
      ),
      atMost(
        "The same: time over the native build's",
        `${ms(wasmTurn)} against ${ms(nativeTurn)}`,
        wasmTurn / nativeTurn,
        1.2,
      ),
    );
  }
  return findings;
}
