import { byId } from "./dom.js";

/** A row of tabs, which the arrow keys move along. Each is known by the id of its panel. */
export class Tabs<Name extends string> {
  private readonly tabs: HTMLElement[];
  chosen: Name;

  constructor(id: string, onChange: () => void = () => {}) {
    this.tabs = [...byId(id).querySelectorAll<HTMLElement>("[role=tab]")];
    this.chosen = this.nameAt(0);
    this.choose(this.chosen);
    for (const [index, tab] of this.tabs.entries()) {
      tab.addEventListener("click", () => {
        this.choose(this.nameAt(index));
        onChange();
      });
      tab.addEventListener("keydown", ({ key }) => {
        if (key !== "ArrowLeft" && key !== "ArrowRight") return;
        const next = this.tabs.at((index + (key === "ArrowLeft" ? -1 : 1)) % this.tabs.length);
        next?.focus();
        next?.click();
      });
    }
  }

  private nameAt(index: number): Name {
    return this.tabs[index]?.getAttribute("aria-controls") as Name;
  }

  choose(name: Name): void {
    this.chosen = name;
    for (const [index, tab] of this.tabs.entries()) {
      const isChosen = this.nameAt(index) === name;
      tab.setAttribute("aria-selected", String(isChosen));
      tab.tabIndex = isChosen ? 0 : -1;
      byId(this.nameAt(index)).hidden = !isChosen;
    }
  }
}
