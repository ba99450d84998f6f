// The layer that follows the slider: the objects, their names, and the marks of an answer.
import type { Point } from "../federation/layout.ts";
import type { Camera } from "./camera.ts";
import { FONT, type Palette, type Scene } from "./scene.ts";

const MOST_NAMES = 40;
const MOST_CIRCLES = 200;
const CROWD = 1_000;

export function paintTraffic(pen: CanvasRenderingContext2D, camera: Camera, scene: Scene, colours: Palette): void {
  const { positions, marked, chosen, tracks } = scene;
  const line = (from: Point, to: Point, colour: string, width: number): void => {
    const [start, end] = [camera.toScreen(from), camera.toScreen(to)];
    Object.assign(pen, { strokeStyle: colour, lineWidth: width, lineCap: "round" }).beginPath();
    pen.moveTo(start.x, start.y);
    pen.lineTo(end.x, end.y);
    pen.stroke();
  };
  paintShapes(pen, camera, scene, colours);
  for (const { object, x1, y1, x2, y2 } of chosen === undefined ? [] : scene.legs)
    if (object === chosen) line({ x: x1, y: y1 }, { x: x2, y: y2 }, colours.of(tracks.objects[object].component), 2.5);
  for (const pair of scene.pairs) {
    const [one, other] = pair.map((object) => positions.get(object)?.middle);
    if (one && other) line(one, other, colours.mark, 1.5);
  }
  const rank = (object: number): number => (object === chosen ? 2 : Number(marked.has(object)));
  const inSight = [...positions]
    .map(([object, position]) => ({ object, position, ...camera.toScreen(position.middle) }))
    .filter(({ x, y }) => x > -20 && y > -20 && x < camera.width + 20 && y < camera.height + 20)
    .sort((one, other) => rank(one.object) - rank(other.object));
  const radius = inSight.length > CROWD ? 2 : inSight.length > 100 ? 3.5 : 5;
  for (const { object, position, x, y } of inSight) {
    const colour = colours.of(tracks.objects[object].component);
    const { earliest, furthest, isOnLeg } = position;
    pen.globalAlpha = 0.45;
    if (earliest.x !== furthest.x || earliest.y !== furthest.y) line(earliest, furthest, colour, 1.6 * radius);
    pen.globalAlpha = 1;
    disc(pen, { x, y }, radius, isOnLeg ? colour : colours.paper, isOnLeg ? colours.paper : colour, isOnLeg ? 1 : 2);
    if (marked.has(object)) disc(pen, { x, y }, radius + 4, "transparent", colours.mark, 2.5);
    if (object === chosen) disc(pen, { x, y }, radius + 8, "transparent", colours.ink, 1.5);
  }
  const named = inSight.filter(({ object }) => inSight.length <= MOST_NAMES || rank(object) > 0);
  const labels = named
    .slice(-MOST_NAMES)
    .map(({ object, x, y }) => ({ x, y, text: scene.names[object], rank: rank(object) }));
  paintNames(pen, labels.reverse(), colours);
}

function paintShapes(pen: CanvasRenderingContext2D, camera: Camera, scene: Scene, { mark }: Palette): void {
  pen.beginPath();
  for (const { rectangle, distance } of scene.shapes) {
    if (rectangle) {
      const { x, y } = camera.toScreen({ x: rectangle.x1, y: rectangle.y2 });
      pen.rect(x, y, (rectangle.x2 - rectangle.x1) * camera.scale, (rectangle.y2 - rectangle.y1) * camera.scale);
    }
    for (const object of scene.marked.size <= MOST_CIRCLES ? scene.marked : []) {
      const position = scene.positions.get(object);
      if (!position || !distance) continue;
      const { x, y } = camera.toScreen(position.middle);
      pen.moveTo(x + distance * camera.scale, y);
      pen.arc(x, y, distance * camera.scale, 0, 2 * Math.PI);
    }
  }
  Object.assign(pen, { fillStyle: mark, strokeStyle: mark, lineWidth: 1, globalAlpha: 0.07 }).fill();
  pen.globalAlpha = 0.7;
  pen.setLineDash([5, 4]);
  pen.stroke();
  pen.setLineDash([]);
  pen.globalAlpha = 1;
}

function disc(
  pen: CanvasRenderingContext2D,
  at: Point,
  radius: number,
  fill: string,
  rim: string,
  width: number,
): void {
  Object.assign(pen, { fillStyle: fill, strokeStyle: rim, lineWidth: width }).beginPath();
  pen.arc(at.x, at.y, radius, 0, 2 * Math.PI);
  pen.fill();
  pen.stroke();
}

/** Each name takes the first free corner of its object, or is left out. */
function paintNames(
  pen: CanvasRenderingContext2D,
  labels: readonly (Point & { readonly text: string; readonly rank: number })[],
  colours: Palette,
): void {
  const taken = labels.map(({ x, y }) => ({ x: x - 4, y: y + 4, width: 8 }));
  Object.assign(pen, { strokeStyle: colours.paper, lineWidth: 3, lineJoin: "round" });
  for (const { x, y, text, rank } of labels) {
    pen.font = rank > 0 ? `bold ${FONT}` : FONT;
    const { width } = pen.measureText(text);
    const corners = [x + 12, x - 12 - width].flatMap((left) =>
      [y - 7, y + 17].map((base) => ({ x: left, y: base, width })),
    );
    const free = corners.find((box) =>
      taken.every(
        (other) => Math.abs(other.y - box.y) > 12 || other.x > box.x + width || box.x > other.x + other.width,
      ),
    );
    if (!free) continue;
    taken.push(free);
    pen.fillStyle = rank > 0 ? colours.ink : colours.faint;
    pen.strokeText(text, free.x, free.y);
    pen.fillText(text, free.x, free.y);
  }
}
