// Geographic tracks stay in degrees, where a region is a rectangle. A distance is measured on the globe, between the
// two objects themselves. Their times are exact, so each has one way to move.
import {
  chordOf,
  DEGREE,
  LARGEST_RADIUS,
  offsetBetween,
  type Place,
  SMALLEST_RADIUS,
  type Vector,
} from "../../core/formats/motion/globe.ts";
import { amountOf, type Quantity } from "../../core/formats/motion/quantities.ts";
import type { Rectangle } from "../../core/formats/motion/rectangle.ts";
import { Judge } from "./judge.ts";
import { someOverlap } from "./overlaps.ts";
import { boxOf, type Tube } from "./tubes.ts";

/** In metres: a stretch that bends less than this is straight, and a distance this far past the bound is on it. */
const [STRAIGHT, SLACK] = [1e-4, 1e-6];

export class GlobeJudge extends Judge {
  override holdsOf(object: number, rectangle: Rectangle): boolean {
    const { query, from, to } = this.atom;
    const box = boxOf(this.tubesOf(object), from, to, 0);
    const copies: Rectangle[] = [];
    for (let turn = Math.ceil((box.x1 - rectangle.x2) / 360); 360 * turn + rectangle.x1 <= box.x2; turn++) {
      copies.push({ ...rectangle, x1: rectangle.x1 + 360 * turn, x2: rectangle.x2 + 360 * turn });
    }
    if (query === "in") return copies.some((copy) => super.holdsOf(object, copy));
    return this.isTracked(object) && copies.every((copy) => super.holdsOf(object, copy));
  }

  override filter(subject: number, object: number, distance: Quantity): boolean {
    const { query } = this.atom;
    const isThroughout = query === "near" || query === "far";
    if (isThroughout && !(this.isTracked(subject) && this.isTracked(object))) return false;
    const [chord, seeksWithin] = [chordOf(amountOf(distance)) + SLACK, query === "far" || query === "notFar"];
    const [firsts, seconds] = [Math.min(subject, object), Math.max(subject, object)].map((each) => this.tubesOf(each));
    const isFound = someOverlap(firsts, seconds, (first, second) => isEver(first, second, chord, seeksWithin));
    return isThroughout ? !isFound : isFound;
  }

  override reachOf(object: number, from: number, to: number, distance: number): Rectangle {
    const box = boxOf(this.tubesOf(object), from, to, 0);
    // A little more than the angle that the distance can span.
    const angle = (1.1 * (distance + 1)) / SMALLEST_RADIUS / DEGREE;
    const [y1, y2] = [box.y1 - angle, box.y2 + angle];
    const nearestPole = Math.max(-y1, y2);
    const across = nearestPole >= 90 ? 360 : angle / Math.cos(nearestPole * DEGREE);
    return { x1: box.x1 - across, y1, x2: box.x2 + across, y2 };
  }
}

/** Whether the two are at some time within the chord, or else beyond it. Halves the time until a straight line can tell. */
function isEver(first: Tube, second: Tube, chord: number, isWithin: boolean): boolean {
  const offsetAt = (time: number): Vector => offsetBetween(placeAt(first, time), placeAt(second, time));
  // At most this, in metres a second squared, bends the line from one object to the other.
  const acceleration = [first, second].reduce(
    (sum, { vx, vy }) => sum + 1.05 * LARGEST_RADIUS * ((Math.abs(vx) + Math.abs(vy)) * DEGREE) ** 2,
    0,
  );
  function search(from: number, to: number, start: Vector, end: Vector): boolean {
    const bend = (acceleration * (to - from) ** 2) / 8;
    const extreme = isWithin ? nearestOn(start, end) : Math.max(Math.hypot(...start), Math.hypot(...end));
    const margin = isWithin ? chord - extreme : extreme - chord;
    const middle = (from + to) / 2;
    if (Math.abs(margin) > bend || bend < STRAIGHT || middle === from || middle === to) return margin > 0;
    const between = offsetAt(middle);
    return search(from, middle, start, between) || search(middle, to, between, end);
  }
  const [from, to] = [Math.max(first.from, second.from), Math.min(first.to, second.to)];
  return search(from, to, offsetAt(from), offsetAt(to));
}

function placeAt({ x, y, vx, vy, from }: Tube, time: number): Place {
  return { x: x + vx * (time - from), y: y + vy * (time - from) };
}

/** How near a segment comes to the origin. */
function nearestOn(start: Vector, end: Vector): number {
  const [dx, dy, dz] = [end[0] - start[0], end[1] - start[1], end[2] - start[2]];
  const ideal = -(start[0] * dx + start[1] * dy + start[2] * dz) / (dx * dx + dy * dy + dz * dz);
  const share = Math.min(1, Math.max(0, ideal || 0));
  return Math.hypot(start[0] + share * dx, start[1] + share * dy, start[2] + share * dz);
}
