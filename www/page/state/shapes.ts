// Checks of the shape of JSON, whatever its values.

import { isRecord, type Value } from "./work.js";

export type Check = (value: unknown) => boolean;
/** The keys that hold more than a plain value. */
export type Shape = Record<string, Check>;

export function isValue(value: unknown): value is Value {
  return value === undefined || ["string", "number", "boolean"].includes(typeof value);
}

/** Whether the keys named hold what they should, and all others hold plain values. */
export function fits(value: unknown, shape: Shape = {}): boolean {
  if (!isRecord(value)) return false;
  return [...Object.keys(value), ...Object.keys(shape)].every((key) =>
    Object.hasOwn(shape, key) ? shape[key]?.(value[key]) : isValue(value[key]),
  );
}

export function listOf(isItem: Check): Check {
  return (list) => Array.isArray(list) && list.every((item) => isItem(item));
}

export function optional(check: Check): Check {
  return (value) => value === undefined || check(value);
}

export const isName: Check = (value) => typeof value === "string";
export const isText: Check = optional(isName);
export const areValues: Check = optional(listOf(isValue));

/** Whether it is data of one of these kinds. */
export function isDataOf(kinds: Record<string, { shape?: Shape }>): Check {
  return (data) =>
    isRecord(data) &&
    typeof data.kind === "string" &&
    Object.hasOwn(kinds, data.kind) &&
    fits(data, kinds[data.kind]?.shape);
}
