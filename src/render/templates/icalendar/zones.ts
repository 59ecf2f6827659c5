import { DAY, formatOffset, isTimezone, MINUTE, Timezone } from "../../../schema/values/timezone.js";
import { remember } from "../../../support/collections.js";

/** A repeating event has no last date, so its zone is described up to this year, or for ten years if that is longer. */
const LAST_REPEATED_YEAR = 2050;

const zones = new Map<string, Timezone | null>();

/** The time zone with a name such as `Europe/Vienna` or `+05:30`, if there is one. */
export function zoneNamed(name: string): Timezone | undefined {
  return remember(zones, name, () => (isTimezone(name) ? new Timezone(name) : null)) ?? undefined;
}

/** What a clock shows at an instant, as `20240301T091500`. `offset` is in minutes east of UTC. */
export function clockTime(time: number, offset: number): string {
  return new Date(time + offset * MINUTE).toISOString().slice(0, 19).replace(/[-:]/g, "");
}

/** The instants from `start` to `end` at which a zone's clocks change. */
function* changesOf(zone: Timezone, start: number, end: number): Generator<number> {
  for (let day = start; day < end; day += DAY) {
    const before = zone.offsetAt(day);
    if (zone.offsetAt(day + DAY) === before) continue;
    let [low, high] = [day, day + DAY];
    while (high - low > MINUTE) {
      const middle = low + Math.floor((high - low) / 2 / MINUTE) * MINUTE;
      if (zone.offsetAt(middle) === before) low = middle;
      else high = middle;
    }
    yield high;
  }
}

/** The lines that state a zone's offset from one instant on. */
function observance(zone: Timezone, time: number): string[] {
  const [from, to] = [zone.offsetAt(time - MINUTE), zone.offsetAt(time)];
  const kind = to > zone.offsetAt(time + 182 * DAY) || to > from ? "DAYLIGHT" : "STANDARD";
  return [
    `BEGIN:${kind}`,
    `DTSTART:${clockTime(time, from)}`,
    `TZOFFSETFROM:${formatOffset(from).replace(":", "")}`,
    `TZOFFSETTO:${formatOffset(to).replace(":", "")}`,
    `END:${kind}`,
  ];
}

/** The `VTIMEZONE` that RFC 5545 requires for each `TZID`, with the zone's clock changes in the years that are used. */
export function describeZone(name: string, usedYears: readonly number[], hasRepeats: boolean): string[] {
  const zone = zoneNamed(name) as Timezone;
  const years = new Set(usedYears);
  for (const first of hasRepeats ? [...years] : [])
    for (let year = first; year <= Math.max(first + 10, LAST_REPEATED_YEAR); year++) years.add(year);
  // A year begins up to a day earlier in the zone than in UTC.
  const startOf = (year: number): number => Date.UTC(year, 0, 1) - DAY;
  const instants = [...years]
    .sort((a, b) => a - b)
    .flatMap((year) => [
      ...(years.has(year - 1) ? [] : [startOf(year)]),
      ...changesOf(zone, startOf(year), startOf(year + 1)),
    ]);
  return [
    "BEGIN:VTIMEZONE",
    `TZID:${name}`,
    ...instants.flatMap((time) => observance(zone, time)),
    "END:VTIMEZONE",
  ];
}
