// The bounds of the baseline and its alternatives, side by side.

import type { MethodInfo } from "../../generated/types.js";
import type { Context } from "../context.js";
import { button, type Child, fill, h } from "../dom.js";
import { counted, exact, figure, nearReliability, withLabels, withUnit } from "../format.js";
import { goalWords, type Headline, meanLifeHeadline, reliabilityHeadline } from "../headline.js";
import type { Compared, Comparison } from "../state/comparison.js";
import { differences } from "../state/differences.js";
import { goalBadge } from "./parts.js";
import { csvButton } from "./table.js";

const TITLE = "Alternatives";

interface Line {
  name: string;
  changes: string;
  /** Each with its estimate, and its mission where it has one. */
  bounds: { headline: Headline; aside: string }[];
  /** Stands in for the bounds, or follows them. */
  note: string;
}

export function linesOf({ store, checks, core }: Context, designs: Compared[], methods: MethodInfo[]): Line[] {
  return designs.map(({ name, study, outcome }, index) => {
    const [{ result, meanLife, error } = {}, work, { mission }] = [outcome, { study, settings: store.settings }, study];
    const bounds: Line["bounds"] = [];
    const aside = (basis: string, estimate?: string) =>
      basis === "prediction" || !estimate ? [] : `estimate ${estimate}`;
    if (result) {
      const headline = reliabilityHeadline(
        result,
        study,
        methods.find(({ id }) => id === result.method),
        checks.worst(work, "reliability"),
      );
      const over = mission?.time === undefined ? [] : `over ${withUnit(exact(mission.time), mission)}`;
      bounds.push({
        headline,
        aside: [over, aside(result.basis, nearReliability(result.unreliability.estimate))].flat().join(", "),
      });
    }
    if (meanLife) {
      const headline = meanLifeHeadline(meanLife, study, result?.warnings, checks.worst(work, "mean-life"));
      const estimate = meanLife.estimate === undefined ? undefined : withUnit(figure(meanLife.estimate, 3), mission);
      bounds.push({ headline, aside: [aside(meanLife.basis, estimate)].flat().join() });
    }
    const warnings = bounds.flatMap(({ headline }) => headline.warnings).length;
    const note = error
      ? `No answer. ${withLabels(error.message)}`
      : !outcome
        ? "…"
        : warnings > 0
          ? counted(warnings, "warning")
          : "";
    return {
      name,
      changes: index === 0 ? "" : differences(core, designs[0]?.study ?? study, study),
      bounds,
      note,
    };
  });
}

/** `choose` makes each name a button. */
export function alternativesTable(lines: Line[], shown: number, choose?: (index: number) => void): Child {
  const row = ({ name, changes, bounds, note }: Line, index: number) =>
    h(
      "tr",
      { "aria-current": String(index === shown) },
      h(
        "th",
        { scope: "row" },
        choose ? button(name, () => choose(index), { class: "link", "aria-label": `Show ${name}` }) : name,
        h("span", { class: "role muted" }, changes),
      ),
      h(
        "td",
        {},
        bounds.map(({ headline, aside }) => [
          h("strong", { class: "bound" }, headline.brief),
          h("span", { class: "role muted" }, aside),
        ]),
        note && h("span", { class: "role" }, note),
      ),
      h(
        "td",
        {},
        bounds.map(({ headline: { goal } }) => goal && goalBadge(goal, true)),
      ),
    );
  const head = h(
    "tr",
    {},
    ["Design", "Result", "Goal"].map((label) => h("th", { scope: "col" }, label)),
  );
  return [
    h(
      "div",
      { class: "table-box", tabindex: 0, role: "group", "aria-label": "Bounds side by side" },
      h("table", { class: "designs" }, h("thead", {}, head), h("tbody", {}, lines.map(row))),
    ),
    h(
      "p",
      { class: "muted" },
      "Each bound is for its own design. A higher one may come from more testing, and not from a better design.",
    ),
  ];
}

export function alternativesCard(context: Context, comparison: Comparison, methods: MethodInfo[]): HTMLElement {
  const { store, checks } = context;
  const card = h("section", { class: "card", "aria-label": "Comparison of alternatives", hidden: true });
  const draw = () => {
    const lines = linesOf(context, comparison.now(), methods);
    const rows = lines.flatMap(({ name, changes, bounds, note }) =>
      (bounds.length > 0 ? bounds : [undefined]).map((bound) => {
        const goal = bound?.headline.goal;
        return [name, changes, bound?.headline.brief ?? "", bound?.aside ?? "", goal ? goalWords(goal) : "", note];
      }),
    );
    const csv = csvButton(context, TITLE, () => ({
      heads: ["Design", "Changes", "Result", "Beside it", "Goal", "Note"],
      rows,
    }));
    card.hidden = lines.length === 0;
    card.setAttribute("aria-busy", String(!card.hidden && comparison.task.status.is === "running"));
    fill(
      card,
      !card.hidden && [
        h("div", { class: "heading" }, h("h2", {}, TITLE), h("span", { class: "exports" }, csv)),
        alternativesTable(lines, store.shown, (index) => store.show(index)),
      ],
    );
  };
  comparison.task.subscribe(draw);
  checks.subscribe(draw);
  store.subscribe((change) => change === "switched" && draw());
  return card;
}
