// The layer that time does not change: the grid, the tracks and the scale.
import type { Gauge } from "../../../../core/formats/motion/write-leg.ts";
import type { Camera } from "./camera.ts";
import { FONT, type Palette, type Scene } from "./scene.ts";

const GRID_PIXELS = 90;
const MANY_LEGS = 2_000;

export function paintGround(pen: CanvasRenderingContext2D, camera: Camera, scene: Scene, colours: Palette): void {
  const { tracks, legs } = scene;
  pen.font = FONT;
  paintGrid(pen, camera, tracks.gauge, colours);
  pen.globalAlpha = legs.length > MANY_LEGS ? 0.3 : 0.45;
  // Hairlines are drawn many times faster than wider ones.
  pen.lineWidth = legs.length > MANY_LEGS ? 1 / devicePixelRatio : 1.5;
  let component: string | undefined;
  for (const { object, x1, y1, x2, y2 } of legs) {
    if (component !== tracks.objects[object].component) {
      component = tracks.objects[object].component;
      pen.strokeStyle = colours.of(component);
    }
    const [start, end] = [camera.toScreen({ x: x1, y: y1 }), camera.toScreen({ x: x2, y: y2 })];
    pen.beginPath();
    pen.moveTo(start.x, start.y);
    pen.lineTo(end.x, end.y);
    pen.stroke();
  }
  pen.globalAlpha = 1;
  const length = roundStep(GRID_PIXELS / camera.scale);
  const [right, bottom] = [camera.width - 16, camera.height - 34];
  const label = !tracks.gauge.globe ? tidy(length) : length >= 1000 ? `${tidy(length / 1000)} km` : `${tidy(length)} m`;
  pen.fillStyle = colours.faint;
  pen.fillRect(right - length * camera.scale, bottom, length * camera.scale, 2);
  pen.fillText(label, right - pen.measureText(label).width, bottom - 6);
}

/** In degrees over geographic tracks, as an atom's corners are. */
function paintGrid(pen: CanvasRenderingContext2D, camera: Camera, { globe }: Gauge, colours: Palette): void {
  const { longitude = 0, latitude = 0, east = 1, north = 1 } = globe ?? {};
  const { width, height, scale } = camera;
  const low = camera.toPlane({ x: 0, y: height });
  const axes = [
    { first: longitude + low.x / east, unit: east * scale, pixels: width },
    { first: latitude + low.y / north, unit: north * scale, pixels: height },
  ];
  for (const [axis, { first, unit, pixels }] of axes.entries()) {
    const step = roundStep(GRID_PIXELS / unit);
    for (let line = 0; line <= pixels / GRID_PIXELS; line++) {
      const value = (Math.ceil(first / step) + line) * step;
      const offset = Math.round((value - first) * unit);
      pen.fillStyle = colours.grid;
      if (axis === 0) pen.fillRect(offset, 0, 1, height);
      else pen.fillRect(0, height - offset, width, 1);
      pen.fillStyle = colours.faint;
      const text = globe ? `${tidy(Math.abs(value) > 180 ? value - 360 * Math.sign(value) : value)}°` : tidy(value);
      if (offset > 30 && offset < pixels - 20)
        pen.fillText(text, axis === 0 ? offset + 4 : 6, axis === 0 ? height - 6 : height - offset - 4);
    }
  }
}

/** The first of 1, 2, 5, 10, 20 and so on that is at least this. */
export function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

export function tidy(number: number): string {
  return String(Number(number.toPrecision(13)));
}
