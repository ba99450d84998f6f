import type { Rectangle } from "../../../../core/formats/motion/rectangle.ts";
import type { Point } from "../federation/layout.ts";

const MARGIN = 56;
const MOST_ZOOM = 1e6;

/** Turns the theory's plane, where y goes up, into the pixels of the map. */
export class Camera {
  width = 1;
  height = 1;
  private readonly area: Rectangle;
  private centre: Point = { x: 0, y: 0 };
  private zoom = 1;

  constructor(area: Rectangle) {
    this.area = area;
    this.fit();
  }

  /** Pixels to a unit of the plane. */
  get scale(): number {
    const { x1, y1, x2, y2 } = this.area;
    const room = (pixels: number): number => Math.max(pixels - 2 * MARGIN, MARGIN);
    const fitting = Math.min(room(this.width) / (x2 - x1), room(this.height) / (y2 - y1));
    return this.zoom * (Number.isFinite(fitting) ? fitting : 1);
  }

  toScreen({ x, y }: Point): Point {
    const { centre, scale } = this;
    return { x: this.width / 2 + (x - centre.x) * scale, y: this.height / 2 - (y - centre.y) * scale };
  }

  toPlane({ x, y }: Point): Point {
    const { centre, scale } = this;
    return { x: centre.x + (x - this.width / 2) / scale, y: centre.y - (y - this.height / 2) / scale };
  }

  fit(): void {
    const { x1, y1, x2, y2 } = this.area;
    this.centre = { x: (x1 + x2) / 2, y: (y1 + y2) / 2 };
    this.zoom = 1;
  }

  /** Moves the picture by so many pixels. */
  pan(dx: number, dy: number): void {
    this.centre = this.toPlane({ x: this.width / 2 - dx, y: this.height / 2 - dy });
  }

  bringIntoSight(point: Point): void {
    const { x, y } = this.toScreen(point);
    if (Math.min(x, y, this.width - x, this.height - y) < MARGIN / 2) this.centre = point;
  }

  /** What is under the `pivot` pixel stays there. */
  magnify(factor: number, pivot: Point = { x: this.width / 2, y: this.height / 2 }): void {
    const held = this.toPlane(pivot);
    this.zoom = Math.max(0.2, Math.min(MOST_ZOOM, this.zoom * factor));
    const moved = this.toScreen(held);
    this.pan(pivot.x - moved.x, pivot.y - moved.y);
  }
}
