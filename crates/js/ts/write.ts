// Writing the fields that rules read as JSON, straight into bytes.

import { TercetError } from "./error.js";
import type { Dialect } from "./types.js";

/** As the module gives it: null for all of a value, or else its keys. */
type Fields = [key: string, below: Fields][] | null;

interface Member {
  key: string;
  /** The key as JSON, with its colon. */
  head: Uint8Array;
  /** Whether every object inherits it, as it does `constructor`. */
  isInherited: boolean;
  below: Selection;
}

type Selection = Member[] | null;

export interface Plan {
  dialect: Dialect;
  selection: Selection;
}

/** Just past the engine's limits. It reports the first itself. */
const DEEPEST = 129;
const MOST_BYTES = 64 << 20;
const ROOM = 1 << 14;

const [QUOTE, BACKSLASH, COMMA, COLON] = [0x22, 0x5c, 0x2c, 0x3a];
const encoder = new TextEncoder();
const decoder = new TextDecoder();

export function planOf(json: string): Plan {
  const select = (fields: Fields): Selection =>
    fields?.map(([key, below]) => ({
      key,
      head: encoder.encode(`${JSON.stringify(key)}:`),
      isInherited: key in Object.prototype,
      below: select(below),
    })) ?? null;
  const { dialect, fields } = JSON.parse(json) as { dialect: Dialect; fields: Fields };
  return { dialect, selection: select(fields) };
}

function isAbsent(value: unknown): boolean {
  return value === undefined || Number.isNaN(value) || typeof value === "function" || typeof value === "symbol";
}

/** What stands for an object that is neither plain nor an array. It may be the object itself. */
function plain(value: object): unknown {
  if ("toJSON" in value && typeof value.toJSON === "function") return value.toJSON();
  if (value instanceof Map) return Object.fromEntries(value);
  if (value instanceof String || value instanceof Number || value instanceof Boolean) return value.valueOf();
  if (value instanceof Promise) throw new TypeError("a promise has no value yet: await it first");
  return Symbol.iterator in value ? Array.from(value as Iterable<unknown>) : value;
}

/** Its own, and the getters of its class, which a rule that names one would read too. */
function keysOf(object: object): string[] {
  const keys = Object.keys(object);
  for (let kind = Object.getPrototypeOf(object); kind !== null && Object.getPrototypeOf(kind) !== null; kind = Object.getPrototypeOf(kind)) {
    for (const [key, { get, enumerable }] of Object.entries(Object.getOwnPropertyDescriptors(kind))) {
      if ((get !== undefined || enumerable) && !keys.includes(key)) keys.push(key);
    }
  }
  return keys;
}

class Writer {
  bytes = new Uint8Array(ROOM);
  length = 0;
  /** Whether a bigint that no number can hold becomes a string of its digits. */
  keepsDigits = true;
  private ancestors: object[] = [];

  private reserve(count: number): Uint8Array {
    if (this.length + count > this.bytes.length) {
      if (this.length > MOST_BYTES) throw new TercetError("the record is past the limit of 64 MiB");
      const larger = new Uint8Array(Math.max(this.length + count, 2 * this.length));
      larger.set(this.bytes);
      this.bytes = larger;
    }
    return this.bytes;
  }

  private byte(byte: number): void {
    this.reserve(1)[this.length++] = byte;
  }

  private ascii(text: string): void {
    const bytes = this.reserve(text.length);
    let at = this.length;
    for (let index = 0; index < text.length; index++) bytes[at++] = text.charCodeAt(index);
    this.length = at;
  }

  private string(text: string): void {
    const bytes = this.reserve(text.length + 2);
    let at = this.length;
    bytes[at++] = QUOTE;
    for (let index = 0; index < text.length; index++) {
      const unit = text.charCodeAt(index);
      if (unit < 0x20 || unit > 0x7f || unit === QUOTE || unit === BACKSLASH) return this.unusualString(text);
      bytes[at++] = unit;
    }
    bytes[at++] = QUOTE;
    this.length = at;
  }

  /** Half of a surrogate pair becomes U+FFFD, as it does in any UTF-8. */
  private unusualString(text: string): void {
    const json = JSON.stringify(text.replace(/\p{Surrogate}/gu, "\ufffd"));
    const room = this.reserve(3 * json.length).subarray(this.length);
    this.length += encoder.encodeInto(json, room).written;
  }

  value(value: unknown, selection: Selection, depth: number): void {
    if (typeof value === "string") return this.string(value);
    if (typeof value === "object" && value !== null) return this.container(value, selection, depth);
    if (value === Infinity || value === -Infinity) throw new TypeError("a record cannot hold an infinity");
    if (typeof value === "bigint" && this.keepsDigits && !Number.isSafeInteger(Number(value))) return this.string(String(value));
    this.ascii(isAbsent(value) ? "null" : String(value));
  }

  private container(value: object, selection: Selection, depth: number): void {
    if (depth >= DEEPEST) {
      if (new Set(this.ancestors.slice(0, depth)).size < depth) throw new TypeError("the value holds itself");
      return this.ascii("null");
    }
    this.ancestors[depth] = value;
    if (Array.isArray(value)) return this.array(value, selection, depth + 1);
    const standIn = Object.getPrototypeOf(value) === Object.prototype ? value : plain(value);
    if (standIn !== value) return this.value(standIn, selection, depth + 1);
    this.byte(0x7b);
    if (selection === null) this.allMembers(value as Record<string, unknown>, depth + 1);
    else this.someMembers(value as Record<string, unknown>, selection, depth + 1);
    this.close(0x7d);
  }

  private array(items: unknown[], selection: Selection, depth: number): void {
    this.byte(0x5b);
    for (const item of items) {
      this.value(item, selection, depth);
      this.byte(COMMA);
    }
    this.close(0x5d);
  }

  private allMembers(object: Record<string, unknown>, depth: number): void {
    for (const key of keysOf(object)) {
      const value = object[key];
      if (isAbsent(value)) continue;
      this.string(key);
      this.byte(COLON);
      this.value(value, null, depth);
      this.byte(COMMA);
    }
  }

  private someMembers(object: Record<string, unknown>, members: Member[], depth: number): void {
    for (const { key, head, isInherited, below } of members) {
      const value = object[key];
      if (isAbsent(value) || (isInherited && !Object.hasOwn(object, key))) continue;
      const bytes = this.reserve(head.length);
      let at = this.length;
      for (let index = 0; index < head.length; index++) bytes[at++] = head[index] as number;
      this.length = at;
      this.value(value, below, depth);
      this.byte(COMMA);
    }
  }

  /** The bracket takes the place of the last comma. */
  private close(bracket: number): void {
    if (this.bytes[this.length - 1] === COMMA) this.length--;
    this.byte(bracket);
  }
}

/** It is taken while in use, since a getter may run other rules. */
let spare: Writer | undefined;

/** The bytes last until the next call. */
function write(value: unknown, selection: Selection, keepsDigits: boolean): Uint8Array {
  const writer = spare ?? new Writer();
  spare = undefined;
  writer.length = 0;
  writer.keepsDigits = keepsDigits;
  writer.value(value, selection, 0);
  if (writer.bytes.length <= 64 * ROOM) spare = writer;
  return writer.bytes.subarray(0, writer.length);
}

export function writeRecord(record: unknown, { dialect, selection }: Plan): Uint8Array {
  const bytes = write(record, selection, dialect === "constraints");
  if (bytes[0] !== 0x7b) {
    throw new TypeError(`a record must be an object${typeof record === "string" ? "; `runJson` takes JSON text" : ""}`);
  }
  return bytes;
}

export function toText(value: unknown): string {
  return decoder.decode(write(value, null, true));
}
