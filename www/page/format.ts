// Numbers as words. A bound is always rounded to its cautious side.

import type { Mission } from "../generated/types.js";

export type Rounding = "down" | "up" | "near";

/** Absorbs the last bits of binary arithmetic, so that 1 − 0.99 does not round up to 0.0101. */
const SLACK = 1e-10;
const MOST_DECIMALS = 18;
const GROUPED = new Intl.NumberFormat("en-US", { maximumSignificantDigits: 15 });

function rounded(value: number, rounding: Rounding): number {
  if (rounding === "near") return Math.round(value);
  return rounding === "down" ? Math.floor(value + SLACK) : Math.ceil(value - SLACK);
}

/** 1 − `unreliability` with three digits past its nines, worked in integers so that none is lost. */
function complement(unreliability: number, rounding: Rounding, extra = 0): string {
  if (unreliability <= 0) return "1";
  if (unreliability >= 1) return "0";
  const decimals = Math.ceil(-Math.log10(Math.min(unreliability, 10 * (1 - unreliability))) - SLACK) + 2 + extra;
  if (decimals > MOST_DECIMALS) return unreliability < 0.5 ? `1 − ${figure(unreliability, 3, rounding)}` : "0";
  const kept = 10n ** BigInt(decimals) - BigInt(rounded(unreliability * 10 ** decimals, rounding));
  return `0.${kept.toString().padStart(decimals, "0")}`;
}

/** A lower bound. It takes more digits where fewer would seem to miss a goal that is met. */
export function floorReliability(unreliability: number, goal?: number): string {
  const texts = [0, 1, 2, 3, 4, 5, 6].map((extra) => complement(unreliability, "up", extra));
  const isMet = typeof goal === "number" && 1 - unreliability >= goal;
  return texts.find((text) => !isMet || Number(text) >= goal) ?? complement(unreliability, "up");
}

export function nearReliability(unreliability: number): string {
  return complement(unreliability, "near");
}

export function ceilReliability(unreliability: number): string {
  return complement(unreliability, "down");
}

/** To a number of significant digits. */
export function figure(value: number, digits = 4, rounding: Rounding = "near"): string {
  if (value === 0) return "0";
  const [mantissa, exponent] = value.toExponential(14).split("e").map(Number) as [number, number];
  const kept = Number(`${rounded(mantissa * 10 ** (digits - 1), rounding)}e${exponent - digits + 1}`);
  if (exponent < -4 || exponent > 11) return kept.toExponential().replace("e+", "e");
  return GROUPED.format(kept);
}

/** A bound on a time. It takes more digits where fewer would seem to miss a goal that is met. */
export function cautiousTime(bound: number, rounding: "down" | "up", metGoal?: number): string {
  const texts = [3, 4, 6, 12].map((digits) => figure(bound, digits, rounding));
  const side = rounding === "down" ? 1 : -1;
  const meets = (text: string) => metGoal === undefined || side * (Number(text.replaceAll(",", "")) - metGoal) >= 0;
  return texts.find(meets) ?? exact(bound);
}

/** A count or an input, with all its digits. */
export function exact(value: number): string {
  return figure(value, 12);
}

/** Never shows a share below 1 as 100%. */
export function percent(share: number, rounding: Rounding = "near"): string {
  const decimals = share > 0.999 && share < 1 ? Math.min(7, Math.ceil(-Math.log10(1 - share) - 1e-6) - 1) : 1;
  return `${rounded(share * 10 ** (decimals + 2), rounding) / 10 ** decimals}%`;
}

/** A confidence or share that the user set, with all its digits. */
export function level(share: number): string {
  return `${Number((100 * share).toPrecision(12))}%`;
}

export function withUnit(number: string, mission?: Mission): string {
  return mission?.unit ? `${number} ${mission.unit}` : number;
}

export function counted(count: number, noun: string): string {
  return `${exact(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function shortened(text: string, length: number): string {
  const letters = [...text];
  return letters.length > length ? `${letters.slice(0, length - 1).join("")}…` : text;
}

/** The keys that the page labels otherwise. */
const KEYS: Record<string, string> = {
  meanLifeGoal: "MTBF/MTTF goal",
  mttrGoal: "MTTR goal",
  availabilityGoal: "availability goal",
  lifeAt: "life at reliability",
  allowedFailures: "failures allowed",
  replications: "simulated programmes",
  sd: "standard deviation",
  stopped: "test end",
  from: "last inspected",
};

/** The core marks a key with backticks, which mean nothing to someone at a form. */
export function withLabels(message: string): string {
  const spelled = (key: string) => (Object.hasOwn(KEYS, key) ? KEYS[key] : key);
  return message.replace(/`([^`]*)`/g, (_, key) => `“${spelled(key)}”`);
}

/** A label and its value, or nothing where there is no value. */
export function labelled(label: string, value: number | undefined): string {
  return value === undefined ? "" : `${label} ${exact(value)}`;
}

export function orDash(value: number | undefined, show: (value: number) => string): string {
  return value === undefined ? "–" : show(value);
}

/** The first few, and how many more there are. */
export function listed(names: string[], most = 4): string {
  return names.slice(0, most).join(", ") + (names.length > most ? ` and ${exact(names.length - most)} more` : "");
}
