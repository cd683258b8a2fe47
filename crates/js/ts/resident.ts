// What is compiled inside the module.
//
// A finalizer would not run while a loop does, so the module holds only the latest few. One that has been dropped,
// or lost with its instance, is compiled again when it is next used.

import type { Engine } from "#glue";
import { call, current, isBusy } from "./engine.js";
import { type Plan, planOf } from "./write.js";

interface Compiled {
  plan(): string;
  free(): void;
}

const MOST = 2048;
const MOST_CHARACTERS = 8 << 20;

/** The oldest first. */
const residents = new Set<Resident<Compiled>>();
let characters = 0;

export class Resident<T extends Compiled> {
  readonly plan: Plan;
  private held: { compiled: T; engine: Engine } | undefined;

  /** `size` is that of the text that `compile` reads. */
  constructor(
    private readonly compile: (engine: Engine) => T,
    private readonly size: number,
  ) {
    const compiled = this.get();
    this.plan = planOf(call(() => compiled.plan()));
  }

  get(): T {
    const engine = current();
    if (this.held?.engine === engine) return this.held.compiled;
    this.drop();
    for (const oldest of residents) {
      if (isBusy() || (residents.size < MOST && characters + this.size <= MOST_CHARACTERS)) break;
      oldest.drop();
    }
    this.held = { compiled: call(this.compile), engine };
    residents.add(this);
    characters += this.size;
    return this.held.compiled;
  }

  drop(): void {
    if (this.held?.engine === current()) this.held.compiled.free();
    if (residents.delete(this)) characters -= this.size;
    this.held = undefined;
  }
}
