export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** It is given by its centre. */
export type Area = Point & Size;

export interface Arc {
  readonly path: string;
  /** The point at a share of the way. */
  at(share: number): Point;
  /** A unit vector, towards the side that it bends to. */
  readonly side: Point;
  readonly tip: Point;
  /** At the tip, in degrees. */
  readonly angle: number;
}

const MOST_SEATED = 24;

export const BOX = { width: 196, height: 64 };

/** Around and between the members of a domain, and above them for its name. */
const FRAME = { gap: 12, heading: 24 };

/** The frame around some members, and the centre of each as seen from the frame's. */
export function frameFor(count: number): Size & { readonly places: readonly Point[] } {
  const columns = Math.ceil(Math.sqrt(count / 3));
  const [across, down] = [BOX.width + FRAME.gap, BOX.height + FRAME.gap];
  const rows = Math.ceil(count / columns);
  const places = Array.from({ length: count }, (_, at) => ({
    x: ((at % columns) - (columns - 1) / 2) * across,
    y: (Math.floor(at / columns) - (rows - 1) / 2) * down + FRAME.heading / 2,
  }));
  return { width: columns * across + FRAME.gap, height: rows * down + FRAME.gap + FRAME.heading, places };
}

/** Places on an ellipse around the origin, far enough apart for these sizes, and for arrows and their names. */
export function ring(sizes: readonly Size[], isNarrow: boolean): Point[] {
  const count = sizes.length;
  if (count === 1) return [{ x: 0, y: 0 }];
  const radius = Math.max(count === 2 ? 110 : 125, (isNarrow ? 33 : 40) * count);
  const start = count === 2 && !isNarrow ? Math.PI : -Math.PI / 2;
  const [wider, taller] = (["width", "height"] as const).map((side) => {
    const [largest, second] = sizes.map((size) => size[side] - BOX[side]).sort((one, other) => other - one);
    return (largest + second) / (4 * Math.sin(Math.PI / count));
  });
  return Array.from({ length: count }, (_, index) => {
    const angle = start + (2 * Math.PI * index) / count;
    return { x: ((isNarrow ? 1.25 : 1.9) * radius + wider) * Math.cos(angle), y: (radius + taller) * Math.sin(angle) };
  });
}

/** Swaps names for as long as that brings linked ones closer on the ring, so that fewer arrows cross. */
export function seat(names: readonly string[], pairs: readonly { from: string; to: string }[]): string[] {
  let order = [...names];
  const costOf = (seated: readonly string[]): number =>
    pairs.reduce((sum, { from, to }) => {
      const apart = Math.abs(seated.indexOf(from) - seated.indexOf(to));
      return sum + Math.min(apart, seated.length - apart);
    }, 0);
  for (let before = Infinity; names.length <= MOST_SEATED && costOf(order) < before; ) {
    before = costOf(order);
    for (let one = 1; one < names.length; one++) {
      for (let other = one + 1; other < names.length; other++) {
        const swapped = order.with(one, order[other]).with(other, order[one]);
        if (costOf(swapped) < costOf(order)) order = swapped;
      }
    }
  }
  return order;
}

/** It bends to its left, so that an arrow and its opposite stay apart. */
export function arcBetween(from: Area, to: Area): Arc {
  const length = Math.hypot(to.x - from.x, to.y - from.y);
  const side = { x: (to.y - from.y) / length, y: (from.x - to.x) / length };
  // Half way between the borders, since a domain's frame can be far larger than a box.
  const [near, far] = [edgeOf(from, to), edgeOf(to, from)];
  const control = { x: (near.x + far.x) / 2 + side.x * 44, y: (near.y + far.y) / 2 + side.y * 44 };
  const [start, tip] = [edgeOf(from, control), edgeOf(to, control)];
  return {
    path: `M${start.x} ${start.y}Q${control.x} ${control.y} ${tip.x} ${tip.y}`,
    at: (t) => ({
      x: (1 - t) ** 2 * start.x + 2 * t * (1 - t) * control.x + t ** 2 * tip.x,
      y: (1 - t) ** 2 * start.y + 2 * t * (1 - t) * control.y + t ** 2 * tip.y,
    }),
    side,
    tip,
    angle: degreesOf(tip.x - control.x, tip.y - control.y),
  };
}

/** Above or below the box, whichever is outside the ring. */
export function loopAt({ x, y, height }: Area): Arc {
  const outward = y > 1 ? 1 : -1;
  const base = y + outward * (height / 2 + 5);
  const far = base + outward * 48;
  return {
    path: `M${x - 20} ${base}C${x - 42} ${far} ${x + 42} ${far} ${x + 20} ${base}`,
    at: () => ({ x, y: base + outward * 36 }),
    side: { x: 0, y: outward },
    tip: { x: x + 20, y: base },
    angle: degreesOf(-16, base - far),
  };
}

/** Where the line from a box's centre to a point leaves the box and its margin. */
function edgeOf(centre: Area, toward: Point): Point {
  const [dx, dy] = [toward.x - centre.x, toward.y - centre.y];
  const share = Math.min((centre.width / 2 + 6) / Math.abs(dx), (centre.height / 2 + 6) / Math.abs(dy));
  return { x: centre.x + dx * share, y: centre.y + dy * share };
}

function degreesOf(dx: number, dy: number): number {
  return (Math.atan2(dy, dx) * 180) / Math.PI;
}
