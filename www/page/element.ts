// <relbound-calculator>: the calculator inside someone else's page. docs/embedding.md describes it.

import { type Client, createClient } from "../api/client.js";
import { asRelboundError } from "../api/errors.js";
import { load, type Relbound } from "../api/index.js";
import type { Analysis, Study } from "../generated/types.js";
import { Calculator, styleSheet } from "./calculator.js";
import { readStudy, refuse } from "./delivery/opening.js";
import { fill, h } from "./dom.js";
import { FIRST_EXAMPLE } from "./examples.js";
import { blankWork, typedNumber, type Work } from "./state/work.js";
import { followTheme } from "./theme.js";

/** All the elements in a page share their cores and their style sheet. */
let shared: { client: Client; core: Promise<Relbound>; sheet: CSSStyleSheet } | undefined;

class RelboundCalculator extends HTMLElement {
  static observedAttributes = ["study", "method", "seed", "theme"];
  #root = h("div", { class: "relbound" });
  #applyTheme = followTheme(this.#root, () => this.getAttribute("theme"));
  #calculator?: Calculator;
  /** The study as JSON, where a property or attribute has set it. */
  #given?: string;
  #turn = 0;
  /** Shown in place of a study that could not be read. */
  #placeholder = blankWork().study;

  get study(): Study | undefined {
    return this.#calculator?.context.store.published;
  }

  set study(study: Study | undefined) {
    this.#given = JSON.stringify(study);
    if (this.shadowRoot) void this.#load();
  }

  /** Absent while it is being computed, and when the study has an error. */
  get result(): Analysis | undefined {
    return this.#calculator?.answer.result;
  }

  connectedCallback(): void {
    if (this.shadowRoot) return;
    // A property set before this script ran hides the accessor.
    const early = Object.getOwnPropertyDescriptor(this, "study");
    if (early && Reflect.deleteProperty(this, "study")) this.study = early.value;
    shared ??= { client: createClient(), core: load(), sheet: styleSheet() };
    const shadow = this.attachShadow({ mode: "open" });
    shadow.adoptedStyleSheets = [shared.sheet];
    shadow.append(this.#root);
    // The parser has not reached the element's children yet.
    if (document.readyState === "loading")
      document.addEventListener("DOMContentLoaded", () => this.#load(), { once: true });
    else void this.#load();
  }

  attributeChangedCallback(name: string, _old: string | null, value: string | null): void {
    if (name === "theme") this.#applyTheme();
    else if (name !== "study") this.#calculator?.context.store.choose(name, this.#settings()[name]);
    else {
      this.#given = value ?? undefined;
      if (this.shadowRoot) void this.#load();
    }
  }

  #settings(): Work["settings"] {
    return { method: this.getAttribute("method") ?? undefined, seed: typedNumber(this.getAttribute("seed") ?? "") };
  }

  /** A wiki may strip the script's type, or its tags. What is left must not pass for no study. */
  #inside(): string | undefined {
    const text = (this.querySelector("script") ?? this).textContent ?? "";
    return this.querySelector("script") || text.trim().startsWith("{") ? text : undefined;
  }

  #tell(type: string, detail: unknown): void {
    this.dispatchEvent(new CustomEvent(`relbound-${type}`, { detail, bubbles: true }));
  }

  async #load(): Promise<void> {
    if (!shared) return;
    const [turn, { client }] = [++this.#turn, shared];
    try {
      const core = await shared.core;
      const json = this.#given ?? this.#inside();
      let failure: unknown;
      const study = await (json === undefined ? Promise.resolve(FIRST_EXAMPLE.study) : readStudy(client, json)).catch(
        (error) => {
          failure = error;
          return this.#placeholder;
        },
      );
      if (turn !== this.#turn) return;
      const work = { study, settings: this.#settings() };
      if (this.#calculator) this.#calculator.context.store.open(work);
      else {
        this.#calculator = new Calculator(this.#root, { client, core }, work, {
          isCompact: true,
          isReadOnly: this.hasAttribute("readonly"),
        });
        this.#calculator.answer.subscribe((status) => {
          if (status.is === "done") this.#tell("result", status.result);
          if (status.is === "failed" && this.study !== this.#placeholder) this.#tell("error", status.error.toJSON());
        });
        this.#calculator.meanLife.subscribe((status) => {
          if (status.is === "done" && status.result) this.#tell("mean-life", status.result);
        });
      }
      if (failure) {
        refuse(this.#calculator.context, "The study", failure);
        this.#tell("error", asRelboundError(failure).toJSON());
      } else if (json === undefined) this.#calculator.context.notify("No study was given, so this is only an example.");
    } catch (error) {
      fill(this.#root, h("p", { class: "problem", role: "alert" }, asRelboundError(error).message));
      this.#tell("error", asRelboundError(error).toJSON());
    }
  }
}

if (!customElements.get("relbound-calculator")) customElements.define("relbound-calculator", RelboundCalculator);
