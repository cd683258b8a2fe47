// Reading a file that is dropped or opened.

import { notify } from "./dom.js";
import { MOST_BYTES } from "./state.js";

function decode(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    notify("The file is not UTF-8, so it is read as Windows-1252.");
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/** Its text, or nothing once the user has been told why not. */
async function textOf(file: File): Promise<string | undefined> {
  if (file.size > MOST_BYTES) return void notify(`${file.name} is larger than 8 MB. The command takes any size.`);
  const text = decode(new Uint8Array(await file.arrayBuffer()));
  if (text.includes("\0")) return void notify(`${file.name} is not text. Save a workbook as CSV, or use the command.`);
  return text;
}

export function pickFile(take: (text: string, name: string) => void): void {
  const input = Object.assign(document.createElement("input"), { type: "file" });
  input.addEventListener("change", () => void readAll(input.files, take));
  input.click();
}

async function readAll(files: FileList | null, take: (text: string, name: string) => void): Promise<void> {
  for (const file of Array.from(files ?? [])) {
    const text = await textOf(file).catch(() => void notify(`${file.name} cannot be read.`));
    if (text !== undefined) take(text, file.name);
  }
}

/** `take` also gets the id of the pane that the file fell on. */
export function onDrop(take: (text: string, name: string, pane: string | undefined) => void): void {
  const handle = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    document.body.classList.toggle("dropping", event.type === "dragover");
    const pane = (event.target as Element).closest(".pane")?.id;
    if (event.type === "drop") void readAll(event.dataTransfer.files, (text, name) => take(text, name, pane));
  };
  // While capturing, or an editor would paste the file at the pointer.
  for (const type of ["dragover", "dragleave", "drop"] as const) document.addEventListener(type, handle, true);
}
