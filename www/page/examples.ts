import bridge from "../../examples/bridge-network.json";
import coolant from "../../examples/coolant-loop.json";
import craig from "../../examples/craig.json";
import inspections from "../../examples/inspections.json";
import lannon from "../../examples/lannon.json";
import logan from "../../examples/logan.json";
import oven from "../../examples/oven-test.json";
import programme from "../../examples/programme.json";
import pumps from "../../examples/pump-station.json";
import qualification from "../../examples/qualification.json";
import saundersSeries from "../../examples/saunders-series.json";
import saundersTwoOfThree from "../../examples/saunders-two-of-three.json";
import standby from "../../examples/standby-pumps.json";
import flight from "../../examples/survey-flight.json";
import channels from "../../examples/trip-channels.json";
import woodsBorsting from "../../examples/woods-borsting.json";
import type { Study } from "../generated/types.js";
import type { Settings, Work } from "./state/work.js";

export interface Example extends Work {
  /** The view that shows it best. */
  view: string;
}

function example(study: unknown, view: string, settings: Settings = {}): Example {
  return { study: study as Study, view, settings };
}

export const FIRST_EXAMPLE: Example = example(coolant, "Bound");

export const EXAMPLES: Record<string, Example[]> = {
  "Invented data": [
    FIRST_EXAMPLE,
    example(bridge, "Bound"),
    example(inspections, "Life data"),
    example(pumps, "Repair"),
    example(qualification, "Plan"),
    example(standby, "Bound"),
    example(channels, "Bound"),
    example(flight, "Bound"),
    example(programme, "Bound"),
    example(oven, "Life data"),
  ],
  "Published methods": [
    example(woodsBorsting, "Methods", { method: "woods-borsting" }),
    example(craig, "Methods", { method: "log-gamma" }),
    example(saundersSeries, "Methods", { method: "likelihood-ratio" }),
    example(saundersTwoOfThree, "Methods"),
    example(lannon, "Methods", { method: "lannon" }),
    example(logan, "Repair", { repairMethod: "logan" }),
  ],
};
