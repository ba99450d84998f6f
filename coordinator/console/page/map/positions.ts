import type { OwnedLeg } from "../../../../core/protocol/packed-legs.ts";
import type { Point } from "../federation/layout.ts";

/** Where one leg's own windows and speeds let its object be at some time. */
export interface Position {
  readonly leg: OwnedLeg;
  readonly earliest: Point;
  readonly furthest: Point;
  readonly middle: Point;
  /** Otherwise it may not have left yet, or may have arrived and gone. */
  readonly isOnLeg: boolean;
}

/** By object. One with no leg at that time may be anywhere, and has no position. */
export function positionsAt(legs: readonly OwnedLeg[], time: number): Map<number, Position> {
  const positions = new Map<number, Position>();
  for (const leg of legs) {
    if (time < leg.departMin || time > leg.arriveMax || positions.get(leg.object)?.isOnLeg) continue;
    const [least, most] = sharesAt(leg, time);
    const at = (share: number): Point => ({
      x: leg.x1 + share * (leg.x2 - leg.x1),
      y: leg.y1 + share * (leg.y2 - leg.y1),
    });
    const isOnLeg = time >= leg.departMax && time <= leg.arriveMin;
    positions.set(leg.object, {
      leg,
      earliest: at(least),
      furthest: at(most),
      middle: at((least + most) / 2),
      isOnLeg,
    });
  }
  return positions;
}

/** The least and the most of the leg that can lie behind the object. */
function sharesAt(leg: OwnedLeg, time: number): [number, number] {
  const { departMin, departMax, arriveMin, arriveMax, speeds } = leg;
  const length = Math.hypot(leg.x2 - leg.x1, leg.y2 - leg.y1);
  if (length === 0 || arriveMax === departMin) return [0, 0];
  const steady = 1 / (arriveMax - departMin);
  const [slow, fast] = speeds ? [speeds.min / length, speeds.max / length] : [steady, steady];
  const within = (share: number): number => Math.max(0, Math.min(1, share));
  return [
    within(Math.max(slow * (time - departMax), 1 - fast * (arriveMax - time))),
    within(Math.min(fast * (time - departMin), 1 - slow * (arriveMin - time))),
  ];
}
