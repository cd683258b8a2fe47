/** A rule language. */
export type Dialect = "atp" | "rets" | "constraints";

export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** The start and the end of a part of a string, in UTF-16 units. */
export type Span = [start: number, end: number];

export type Severity = "error" | "warning" | "info";

/** A function that rules can call. What it throws makes the rule `unevaluated`. */
// oxlint-disable-next-line no-explicit-any -- a caller declares the types that its own rules pass.
export type HostFunction = (...parameters: any[]) => unknown;

export interface ParseOptions {
  /** The grammar. By default it is `strict` for ATP, and otherwise as the text shows. */
  profile?: "strict" | "extended" | "rcp19" | "crmls";
}

export interface EvaluateOptions extends ParseOptions {
  /** The clock, variables, feature flags and so on, as an object or as JSON text. */
  context?: string | object;
  functions?: Record<string, HostFunction>;
}

export interface CheckOptions extends ParseOptions {
  /** A rule file shows its own. A bare expression needs it. */
  dialect?: Dialect;
  /** A JSON Schema or a listing service's metadata, as an object or as JSON text. */
  schema?: string | object;
  /** The RETS resource whose rules and metadata count. The default is `Property`. */
  resource?: string;
  functions?: Record<string, HostFunction>;
}

export interface FormatOptions extends ParseOptions {
  dialect?: Dialect;
  /** The columns of a line. The default is 80, and 0 never wraps. */
  width?: number;
  /** Leaves a rule that does not parse as it is, instead of throwing. */
  skipInvalid?: boolean;
}

export interface RuleSetOptions extends CheckOptions, EvaluateOptions {
  /** Takes the valid rules instead of throwing. `skipped` has the errors of the others. */
  skipInvalid?: boolean;
  /** Makes a field whose RETS `ACCEPT` rules are all false an error instead of a warning. */
  acceptMustHold?: boolean;
  /** A listing service's metadata, for types and picklists. */
  metadata?: string | object | (string | object)[];
  /** What comes first in a date such as 3/5/2024. */
  dateOrder?: "mdy" | "dmy";
  /** The field that names a record. */
  id?: string;
}

export interface RunOptions {
  /** Adds a trace to each finding and match. */
  explain?: boolean;
}

export interface Edit {
  span: Span;
  text: string;
}

/** An error or a warning. Lines and columns count from 1. */
export interface Diagnostic {
  rule: string | null;
  severity: Severity;
  code: string;
  message: string;
  /** Null if it is about the context or the records. */
  line: number | null;
  column: number | null;
  start: number;
  end: number;
  /** The text at fault, and then any related places. */
  labels: { span: Span; text: string }[];
  help: string | null;
  /** Its edits ascend. It is `certain` if the author can have meant nothing else. */
  fix: { title: string; edits: Edit[]; certain: boolean } | null;
}

/** A deciding part of an expression. A missing field has no value. */
export interface Step {
  start: number;
  end: number;
  text: string;
  value?: Json;
  scope?: string;
  note?: string;
}

export interface Traced {
  expression?: string;
  trace?: Step[];
}

export interface Finding extends Traced {
  rule?: string;
  kind: "violation" | "unevaluated" | "unreadable";
  severity: Severity;
  field?: string;
  message: string;
}

/** A pricing rule that applies. */
export interface Match extends Traced {
  rule: string;
  price_effect?: "SURCHARGE" | "DISCOUNT" | "OVERRIDE" | "FEE_ADD";
  amount?: number;
  amount_pct?: number;
  quantity: number;
  subtotal?: number;
  participants: number[];
}

export interface FieldState {
  required?: boolean;
  read_only?: boolean;
  display?: boolean;
  picklist?: Json[];
}

/** What `tercet run --format json` prints. Each dialect's own keys are left out when they are empty. */
export interface Report {
  /** Its number from 1, in the reports of `runText`. */
  record?: number;
  id?: string | number;
  ok: boolean;
  findings: Finding[];
  matches?: Match[];
  set?: Record<string, Json>;
  fields?: Record<string, FieldState>;
  deferred?: string[];
}

export type Verdict =
  | { answer: "yes"; record: Record<string, Json>; context?: Record<string, Json>; cause?: string }
  | { answer: "never" }
  | { answer: "unknown"; reason: string };

/** What `tercet prove --format json` prints for a rule. */
export interface Proof {
  rule: string;
  true: Verdict;
  false: Verdict;
  unevaluated: Verdict;
  messages?: (Verdict & { message: string })[];
  deferred?: boolean;
  redundant?: boolean;
  /** The codes of what is proved wrong. */
  problems?: string[];
  /** The same, with the terms that conflict. */
  diagnostics?: Diagnostic[];
}

/** The stored form of a tree. */
export interface Tree {
  format: number;
  profile: string;
  root: Record<string, Json>;
}
