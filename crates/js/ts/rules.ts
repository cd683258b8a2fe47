import type { Rules } from "#glue";
import { type Functions, call } from "./engine.js";
import { asText, known, needString, requestOf } from "./options.js";
import { Resident } from "./resident.js";
import type { Diagnostic, Dialect, Proof, Report, RuleSetOptions, RunOptions } from "./types.js";
import { writeRecord } from "./write.js";

function explains(options: RunOptions | undefined): boolean {
  return options !== undefined && Boolean(known(options, "run").explain);
}

/** The rules of a file in any dialect, compiled. */
export class RuleSet {
  readonly #resident: Resident<Rules>;
  readonly #functions: Functions;

  /**
   * @param rules The text of a rule file, or its parsed JSON.
   * @throws {TercetError} if a rule, the context or the schema is invalid.
   */
  constructor(rules: string | object, options: RuleSetOptions = {}) {
    const text = asText(rules);
    const { json, functions } = requestOf(known(options, "RuleSet"));
    this.#resident = new Resident((engine) => new engine.Rules(text, json), text.length + json.length);
    this.#functions = functions;
  }

  #ask<T>(ask: (rules: Rules) => string): T {
    const rules = this.#resident.get();
    return JSON.parse(call(() => ask(rules), this.#functions)) as T;
  }

  get dialect(): Dialect {
    return this.#resident.plan.dialect;
  }

  /** Those of the rules that run, in that order. */
  get ids(): string[] {
    return this.#ask((rules) => rules.ids());
  }

  /** What `check` warns of in the rules, and the keys of the context that are ignored. */
  get warnings(): Diagnostic[] {
    return this.#ask((rules) => rules.warnings());
  }

  /** The errors of the rules that `skipInvalid` has left out. */
  get skipped(): Diagnostic[] {
    return this.#ask((rules) => rules.skipped());
  }

  /** @throws {TypeError} if the record is no object, or a part that the rules read holds itself. */
  run(record: object, options?: RunOptions): Report {
    const explain = explains(options);
    const bytes = writeRecord(record, this.#resident.plan);
    return this.#ask((rules) => rules.run(bytes, explain));
  }

  /** The same for a record as JSON text, in which `3.0` is not `3`. Broken text gives an `unreadable` finding. */
  runJson(record: string, options?: RunOptions): Report {
    needString(record, "the record");
    const explain = explains(options);
    return this.#ask((rules) => rules.runJson(record, explain));
  }

  /** Runs all the records of some JSON, JSON Lines or CSV. The warnings say where they do not fit the rules. */
  runText(records: string, options?: RunOptions): { reports: Report[]; warnings: Diagnostic[] } {
    needString(records, "the records");
    const explain = explains(options);
    return this.#ask((rules) => rules.runText(records, explain));
  }

  /** Asks of every rule whether it can be true, false and unevaluated, over all records. */
  prove(): Proof[] {
    return this.#ask((rules) => rules.prove());
  }
}
