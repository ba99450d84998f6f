import { turnsTowards } from "./globe.ts";
import type { Leg } from "./theory.ts";

/** How a theory's numbers are shown to people. */
export interface Gauge {
  /** Times are shown as timestamps. */
  readonly isDated: boolean;
  /** For geographic tracks: the degrees at the plane's origin, and the metres to a degree. */
  readonly globe?: { longitude: number; latitude: number; east: number; north: number };
}

/** As an atom would take it. */
export function writeTime(time: number, { isDated }: Gauge): string {
  const date = new Date(time * 1000);
  return isDated && !Number.isNaN(date.getTime()) ? date.toISOString().replace(".000", "") : String(time);
}

export function writePlace(x: number, y: number, { globe }: Gauge): string {
  if (!globe) return `(${x}, ${y})`;
  const longitude = globe.longitude + x / globe.east;
  const degrees = [longitude + turnsTowards(longitude, 0), globe.latitude + y / globe.north];
  return `(${degrees.map((each) => Number(each.toFixed(6))).join(", ")})`;
}

/** A sentence without its subject. */
export function writeLeg(leg: Leg, gauge: Gauge): string {
  const during = (least: number, most: number): string =>
    least === most ? writeTime(least, gauge) : `${writeTime(least, gauge)}..${writeTime(most, gauge)}`;
  const [start, end] = [writePlace(leg.x1, leg.y1, gauge), writePlace(leg.x2, leg.y2, gauge)];
  const [departure, arrival] = [during(leg.departMin, leg.departMax), during(leg.arriveMin, leg.arriveMax)];
  const { speeds } = leg;
  if (leg.x1 === leg.x2 && leg.y1 === leg.y2 && !speeds?.min)
    return `stays at ${start} from ${departure} to ${arrival}`;
  const speed = speeds ? `, at speed ${speeds.min === speeds.max ? speeds.min : `${speeds.min}..${speeds.max}`}` : "";
  return `leaves ${start} at ${departure} and reaches ${end} at ${arrival}${speed}`;
}
