// What the build does to the machine that it runs on.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../../scripts/lib/run.mjs";

test("Debian's packages are installed for root alone, and anyone else is shown the command", (context) => {
  const folder = mkdtempSync(join(tmpdir(), "relbound-"));
  context.after(() => rmSync(folder, { recursive: true }));
  for (const name of ["sudo", "apt-get"])
    writeFileSync(join(folder, name), `#!/bin/sh\n: > "$0.ran"\n`, { mode: 0o755 });
  const install = (user) => {
    const script = `process.getuid = () => ${user}; import("./scripts/lib/run.mjs").then((run) => run.aptInstall(["rustc-web"]))`;
    const { stderr } = spawnSync(process.execPath, ["-e", script], {
      cwd: root,
      env: { PATH: folder },
      encoding: "utf8",
    });
    return [
      stderr.includes("sudo apt-get install rustc-web"),
      ...["sudo", "apt-get"].map((name) => existsSync(join(folder, `${name}.ran`))),
    ];
  };
  assert.deepEqual(install(1000), [true, false, false]);
  assert.deepEqual(install(0), [false, false, true]);
});
