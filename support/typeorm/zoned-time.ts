import { formatTime } from "../values/time.js";
import { comparable } from "./comparable.js";
import type { StandIn } from "./correct.js";
import { TimeText } from "./utc-timestamp.js";

function exactly(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(exactly);
  return value instanceof Date ? new TimeText(formatTime(value, "UTC").replace(/\.\d+/, "$&+00")) : value;
}

/** For a `timestamptz`. The driver shifts a time from before its zone had an offset of whole minutes, such as the year 1. */
export const zonedTime: StandIn = {
  standsInFor: "time",
  from: (value) => value,
  to: comparable(exactly),
};
