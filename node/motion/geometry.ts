import type { Rectangle } from "../../core/formats/motion/rectangle.ts";
import { Real } from "./numbers/real.ts";

export interface Point {
  readonly x: Real;
  readonly y: Real;
}

export function pointAt(x: number, y: number): Point {
  return { x: Real.of(x), y: Real.of(y) };
}

export function samePoint(first: Point, second: Point): boolean {
  return first.x.compare(second.x) === 0 && first.y.compare(second.y) === 0;
}

export function difference(first: Point, second: Point): Point {
  return { x: first.x.minus(second.x), y: first.y.minus(second.y) };
}

export function dot(first: Point, second: Point): Real {
  return first.x.times(second.x).plus(first.y.times(second.y));
}

export function cross(first: Point, second: Point): Real {
  return first.x.times(second.y).minus(first.y.times(second.x));
}

export function between(from: Point, to: Point, share: Real): Point {
  const { x, y } = difference(to, from);
  return { x: from.x.plus(x.times(share)), y: from.y.plus(y.times(share)) };
}

/** Is some point of the convex hull at most `radius` from the origin? */
export function hullMeetsDisc(points: readonly Point[], radius: Real): boolean {
  const square = radius.times(radius);
  if (points.some((point) => dot(point, point).atMost(square))) return true;
  if (liesBeyondATangent(points, square)) return false;
  const edgeMeets = points.some((from, index) => points.slice(0, index).some((to) => passesWithin(from, to, square)));
  return edgeMeets || surroundsOrigin(points);
}

/** The shares of the way from `from` to `to` at which a segment enters and leaves a closed rectangle. */
export function crossing(from: Point, to: Point, rectangle: Rectangle): [Real, Real] | undefined {
  let [enters, leaves] = [Real.ZERO, Real.ONE];
  const axes = [
    [from.x, to.x, Real.of(rectangle.x1), Real.of(rectangle.x2)],
    [from.y, to.y, Real.of(rectangle.y1), Real.of(rectangle.y2)],
  ];
  for (const [start, end, low, high] of axes) {
    if (start.max(end).below(low) || high.below(start.min(end))) return undefined;
    if (start.compare(end) === 0) continue;
    const [atLow, atHigh] = [low, high].map((side) => side.minus(start).over(end.minus(start)));
    enters = enters.max(atLow.min(atHigh));
    leaves = leaves.min(atLow.max(atHigh));
  }
  return enters.atMost(leaves) ? [enters, leaves] : undefined;
}

/** A short cut that meets none of the ties which repeated points cause below. */
function liesBeyondATangent(points: readonly Point[], square: Real): boolean {
  const size = ({ x, y }: Point): number => Math.hypot(x.value, y.value);
  const nearest = points.reduce((best, point) => (size(point) < size(best) ? point : best));
  const least = points.map((point) => dot(point, nearest)).reduce((first, second) => first.min(second));
  return least.sign() > 0 && square.times(dot(nearest, nearest)).below(least.times(least));
}

/** Leaves out the ends of the segment. */
function passesWithin(from: Point, to: Point, square: Real): boolean {
  const along = difference(to, from);
  if (dot(from, along).sign() >= 0 || dot(to, along).sign() <= 0) return false;
  const area = cross(from, to);
  return area.times(area).atMost(square.times(dot(along, along)));
}

/** The origin is on no segment between the points, so it is inside the hull only if inside one of its triangles. */
function surroundsOrigin([apex, ...others]: readonly Point[]): boolean {
  const left = others.filter((point) => cross(apex, point).sign() > 0);
  const right = others.filter((point) => cross(apex, point).sign() < 0);
  return left.some((first) => right.some((second) => cross(first, second).sign() > 0));
}
