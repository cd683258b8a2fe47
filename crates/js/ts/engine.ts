// The instance of the module, and every call into it.

import { type Engine, instantiate } from "#glue";
import { compileNow, locate } from "#source";
import { TercetError } from "./error.js";
import type { HostFunction } from "./types.js";
import { toText } from "./write.js";

export type Functions = ReadonlyMap<string, HostFunction> | undefined;

let compiled: WebAssembly.Module | undefined;
let engine: Engine | undefined;
/** Those of the innermost call. */
let functions: Functions;
let depth = 0;

/** Loads the module, from beside this file unless it is given. Node needs no such call. */
export async function init(source?: string | URL | BufferSource | WebAssembly.Module): Promise<void> {
  compiled ??= await compile(source ?? locate());
  current();
}

async function compile(source: Parameters<typeof init>[0]): Promise<WebAssembly.Module> {
  if (source === undefined) return compileNow();
  if (source instanceof WebAssembly.Module) return source;
  if (typeof source !== "string" && !(source instanceof URL)) return WebAssembly.compile(source);
  const response = await fetch(source);
  if (!response.ok) throw new Error(`Tercet's module cannot be loaded from ${response.url}: ${response.status}`);
  const canStream = response.headers.get("content-type") === "application/wasm";
  return canStream ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer());
}

export function current(): Engine {
  if (engine === undefined) {
    engine = instantiate((compiled ??= compileNow()));
    engine.setDispatcher(dispatch);
  }
  return engine;
}

/** Whether a function of the caller's is running, so that the module is in the middle of a call. */
export function isBusy(): boolean {
  return depth > 0;
}

/** Runs `work`, which must throw nothing of its own. */
export function call<T>(work: (engine: Engine) => T, own?: Functions): T {
  const used = current();
  const outer = functions;
  functions = own;
  depth++;
  try {
    return work(used);
  } catch (thrown) {
    if (typeof thrown === "string") {
      const { message, diagnostics } = JSON.parse(thrown) as TercetError;
      throw new TercetError(message, diagnostics);
    }
    // After a trap the instance may be in any state, so the next call gets a new one.
    engine = undefined;
    throw new TercetError(`the engine has stopped, as it does without memory or stack: ${String(thrown)}`, [], { cause: thrown });
  } finally {
    functions = outer;
    depth--;
  }
}

function dispatch(name: string, parameters: string): string {
  try {
    return toText(functions?.get(name)?.(...(JSON.parse(parameters) as unknown[])));
  } catch (thrown) {
    throw thrown instanceof Error ? String(thrown.message) : String(thrown);
  }
}
