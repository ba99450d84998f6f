// Whoever is shown geographic legs draws them in a plane. No answer depends on this projection.
import { metresToADegree, turnsTowards } from "../../core/formats/motion/globe.ts";
import type { Rectangle } from "../../core/formats/motion/rectangle.ts";
import type { Leg } from "../../core/formats/motion/theory.ts";
import type { Gauge } from "../../core/formats/motion/write-leg.ts";

type Chart = NonNullable<Gauge["globe"]>;

/** Equirectangular, and true to scale at the median of the legs, which a stray one does not move. */
export function chartOf(legs: readonly Leg[]): Chart {
  const median = (values: readonly number[]): number => Float64Array.from(values).sort()[values.length >> 1] ?? 0;
  const longitude = median(legs.map(({ x1 }) => x1 + turnsTowards(x1, 0)));
  const latitude = median(legs.map(({ y1 }) => y1));
  const [east, north] = metresToADegree(Math.min(89, Math.abs(latitude)));
  return { longitude, latitude, east, north };
}

export function charted<Shape extends Rectangle>(shape: Shape, chart: Chart | undefined): Shape {
  if (!chart) return shape;
  const { longitude, latitude, east, north } = chart;
  const west = longitude - turnsTowards((shape.x1 + shape.x2) / 2, longitude);
  const [x1, x2] = [shape.x1, shape.x2].map((x) => (x - west) * east);
  const [y1, y2] = [shape.y1, shape.y2].map((y) => (y - latitude) * north);
  return { ...shape, x1, y1, x2, y2 };
}
