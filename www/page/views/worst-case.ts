// "Find the worst case": the lowest coverage over the truths that the data leaves plausible.

import type { Coverage, Design } from "../../generated/types.js";
import { type Child, h } from "../dom.js";
import { exact, figure, level, percent } from "../format.js";
import { describeTest, NAMES, programmes, shown, truthOf, VERDICTS } from "./coverage-results.js";
import { badge } from "./parts.js";
import { plainTable } from "./table.js";

export interface Searched {
  /** The method's. */
  title: string;
  design: Design;
  result: Coverage;
}

export function worstCaseResults({ title, design, result }: Searched): Child {
  const { worst } = result;
  if (!worst) return undefined;
  const [tone, word, meaning] = VERDICTS[worst.verdict];
  const rows = worst.design.components.map((part, index) => [
    part.name,
    describeTest(part),
    truthOf(design.components[index] ?? part, 5),
    truthOf(part, 5),
  ]);
  const refused = worst.refused > 0 && `There, ${figure(100 * worst.refused, 2)}% of programmes gave no answer. `;
  return [
    h(
      "p",
      { class: "lead", "data-testid": "worst-case" },
      badge(tone, word),
      " ",
      h("strong", {}, `${title}, worst case: `),
      `the ${level(result.confidence)} bound was right ${percent(worst.coverage)} of the time, ${programmes(worst)}. `,
      meaning,
    ),
    h(
      "p",
      { class: "muted" },
      `That is where the true ${NAMES[result.quantity]} is ${shown(result, worst.trueValue)}, and the bound averages ${shown(result, worst.meanBound)}. `,
      refused,
      `At the assumed truth it was right ${percent(result.coverage)} of the time. `,
      `${exact(worst.truthsTried)} truths were tried, each part inside its own 95% interval, and the lowest was measured again with seed ${worst.seed}. A search can miss a lower one.`,
    ),
    plainTable("Where the worst case occurs", {
      heads: ["Component", "Test", "Assumed truth", "Worst truth"],
      rows,
      isText: true,
    }),
  ];
}
