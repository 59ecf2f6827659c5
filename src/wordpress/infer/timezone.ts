import { formatOffset, MINUTE, Timezone } from "../../schema/values/timezone.js";
import { groupBy } from "../../support/collections.js";
import type { Notes } from "../notes.js";
import type { WxrItem } from "../wxr.js";

/** Many time zones fit any given set of dates, so the most populous ones are tried first. */
const LIKELY_ZONES = [
  "UTC America/New_York America/Chicago America/Denver America/Los_Angeles Europe/London Europe/Berlin Europe/Athens",
  "Europe/Moscow Asia/Kolkata Asia/Kathmandu Asia/Shanghai Asia/Tokyo Asia/Jakarta Asia/Dubai Asia/Karachi Asia/Dhaka",
  "America/Sao_Paulo America/Mexico_City America/Phoenix Australia/Sydney Australia/Brisbane Pacific/Auckland",
  "Africa/Lagos Africa/Johannesburg",
].flatMap((line) => line.split(" "));
const MAX_SAMPLES = 200;

/** The time zone that best explains the differences between the items' local dates and their GMT dates. */
export function inferTimezone(items: readonly WxrItem[], notes: Notes): string {
  const all = items.flatMap(({ date, dateGmt }) => {
    const [local = Number.NaN, time = Number.NaN] = [date, dateGmt].map((text) => Date.parse(`${text}Z`));
    const offset = (local - time) / MINUTE;
    return offset % 15 === 0 && Math.abs(offset) <= 14 * 60 ? { time, offset } : [];
  });
  const samples = all.filter((_, index) => index % Math.ceil(all.length / MAX_SAMPLES) === 0);
  const commonest = [...groupBy(samples, ({ offset }) => offset).values()].sort(
    (a, b) => b.length - a.length,
  )[0]?.[0];
  const fixed = formatOffset(commonest?.offset ?? 0);

  let best = { name: "UTC", matches: -1 };
  for (const name of [...LIKELY_ZONES, fixed, ...Intl.supportedValuesOf("timeZone")]) {
    const zone = new Timezone(name);
    const matches = samples.filter(({ time, offset }) => zone.offsetAt(time) === offset).length;
    if (matches > best.matches) best = { name, matches };
    if (matches === samples.length) break;
  }
  notes.assume(
    `The time zone is ${best.name}, which fits ${best.matches} of ${samples.length} dates tried. Others may fit as well.`,
  );
  return best.name;
}
