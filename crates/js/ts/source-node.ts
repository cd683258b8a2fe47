// Where Node gets the module.

import { readFileSync } from "node:fs";
import { join } from "node:path";

export function locate(): URL | undefined {
  return undefined;
}

export function compileNow(): WebAssembly.Module {
  return new WebAssembly.Module(readFileSync(join(__dirname, "../tercet.wasm")));
}
