import bookings from "../../../examples/atp/bookings.jsonl?raw";
import pricing from "../../../examples/atp/kayak.pricing.json?raw";
import payout from "../../../examples/constraints/Payout.constraints.json?raw";
import payoutSchema from "../../../examples/constraints/Payout.schema.json?raw";
import payouts from "../../../examples/constraints/payouts.jsonl?raw";
import shadowed from "../../../examples/proofs/before.json?raw";
import fewListings from "../../../examples/proofs/listings.jsonl?raw";
import listingRules from "../../../examples/rets/listing-rules.json?raw";
import listings from "../../../examples/rets/listings.jsonl?raw";
import listingTable from "../../../examples/spreadsheets/listings.csv?raw";
import ruleTable from "../../../examples/spreadsheets/rules.csv?raw";
import { EMPTY, type State } from "./state.js";

export const EXAMPLES: [title: string, state: State][] = [
  ["RETS: validate listings", { ...EMPTY, rules: listingRules, records: listings }],
  ["RETS: rules in a spreadsheet", { ...EMPTY, rules: ruleTable, records: listingTable }],
  ["RETS: a rule that can never fire", { ...EMPTY, rules: shadowed, records: fewListings, view: "proofs" }],
  ["ATP: price a kayak tour", { ...EMPTY, rules: pricing, records: bookings }],
  ["Constraints: audit payouts", { ...EMPTY, rules: payout, records: payouts, schema: payoutSchema }],
];
