import type { Diagnostic } from "./types.js";

/** Rules, a context or a schema are invalid, or an expression fails. The message is the rendered report. */
export class TercetError extends Error {
  override name = "TercetError";
  readonly diagnostics: Diagnostic[];

  constructor(message: string, diagnostics: Diagnostic[] = [], options?: ErrorOptions) {
    super(message, options);
    this.diagnostics = diagnostics;
  }
}
