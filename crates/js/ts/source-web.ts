// Where a browser or a bundler gets the module.

export function locate(): URL | undefined {
  return new URL("../tercet.wasm", import.meta.url);
}

export function compileNow(): WebAssembly.Module {
  throw new Error("call `await init()` before any other function of Tercet");
}
