import type { State } from "./state.js";
import type { Answer } from "./worker.js";

/** The worker. A new question ends any work on the one before. */
export class Background {
  private worker: Worker | undefined;
  private isBusy = false;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly onAnswer: (answer: Answer) => void,
  ) {}

  ask(state: State): void {
    if (this.worker === undefined || this.isBusy) {
      this.worker?.terminate();
      this.worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
      this.worker.addEventListener("message", ({ data }: MessageEvent<Answer>) => {
        this.isBusy = false;
        this.onAnswer(data);
      });
      this.worker.addEventListener("error", () => this.onAnswer({ view: "error", message: "The engine could not be started." }));
    }
    this.isBusy = true;
    this.worker.postMessage({ state, module: this.module });
  }
}
