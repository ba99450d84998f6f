import type { Rectangle } from "../../core/formats/motion/rectangle.ts";
import { crossing } from "./geometry.ts";
import type { Itinerary, Stage } from "./itinerary.ts";
import { Real } from "./numbers/real.ts";
import { after, meet, portion, type Span, spanOf, union } from "./spans.ts";

/** Is there a model in which the object keeps out of the rectangle for the whole window? */
export function canKeepOut({ first, stages }: Itinerary, rectangle: Rectangle, window: Span): boolean {
  const departures = new Map(first.map((stage) => [stage, [stage.depart]]));
  for (const stage of stages) {
    const arrivals = union(departures.get(stage) ?? []).flatMap((span) =>
      unseenArrivals(stage, span, rectangle, window),
    );
    if (arrivals.length > 0 && stage.next.length === 0) return true;
    for (const next of stage.next) {
      departures.set(next, [
        ...(departures.get(next) ?? []),
        ...arrivals.flatMap((span) => meet(span, next.depart) ?? []),
      ]);
    }
  }
  return false;
}

/** A leg that crosses the rectangle must have left it before the window, or enter it afterwards. */
function unseenArrivals(stage: Stage, depart: Span, rectangle: Rectangle, window: Span): Span[] {
  const { duration, arrive } = stage;
  const shares = stage.kind === "free" ? undefined : crossing(stage.from, stage.to, rectangle);
  if (!shares) return [after(depart, duration, arrive)].flatMap((span) => span ?? []);
  const passing = (share: Real, limit: Span | undefined): Span[] => {
    const there = limit && after(depart, portion(duration, share), limit);
    const end = there && after(there, portion(duration, Real.ONE.minus(share)), arrive);
    return end ? [end] : [];
  };
  const [enters, leaves] = shares;
  return [
    ...passing(leaves, spanOf(depart.from, window.from.minus(Real.EPSILON))),
    ...passing(enters, spanOf(window.to.plus(Real.EPSILON), arrive.to)),
  ];
}
