import type { Rectangle } from "./rectangle.ts";

/** WGS 84. */
const [EQUATORIAL_RADIUS, ECCENTRICITY_SQUARED] = [6_378_137, 0.00669437999014];
const DEGREE = Math.PI / 180;

/**
 * The equirectangular projection onto metres, true to scale in the middle of the reports. Meridians and parallels
 * stay straight, so a region in longitude and latitude is exactly a rectangle.
 */
export class Projection {
  readonly longitude: number;
  readonly latitude: number;
  /** The largest share by which a short distance among the reports is wrong. */
  readonly error: number;
  /** Longitudes run from 0 to 360, as the reports lie on both sides of longitude 180. */
  private readonly wraps: boolean;
  private readonly scale: readonly [east: number, north: number];

  /** `x` is longitude and `y` latitude. */
  constructor(places: readonly { x: number; y: number }[]) {
    const [south, north] = rangeOf(places.map(({ y }) => y));
    const plain = rangeOf(places.map(({ x }) => x));
    const wrapped = rangeOf(places.map(({ x }) => (x < 0 ? x + 360 : x)));
    this.wraps = plain[1] - plain[0] > 180 && wrapped[1] - wrapped[0] < 180;
    const [west, east] = this.wraps ? wrapped : plain;
    this.longitude = (west + east) / 2;
    this.latitude = (south + north) / 2;
    this.scale = metresToADegree(this.latitude);
    const extremes = [south, north, Math.min(north, Math.max(south, 0))].map(metresToADegree);
    this.error = Math.max(
      ...extremes.flatMap((scale) => scale.map((each, axis) => Math.abs(this.scale[axis] / each - 1))),
    );
  }

  x(longitude: number): number {
    return ((this.wraps && longitude < 0 ? longitude + 360 : longitude) - this.longitude) * this.scale[0];
  }

  y(latitude: number): number {
    return (latitude - this.latitude) * this.scale[1];
  }

  /** Nothing if the region would fall into two parts. */
  rectangle({ x1, y1, x2, y2 }: Rectangle): Rectangle | undefined {
    const [south, north] = [this.y(y1), this.y(y2)];
    if (!this.wraps || x1 >= 0 || x2 < 0) return { x1: this.x(x1), y1: south, x2: this.x(x2), y2: north };
    return x2 - x1 === 360 ? { x1: this.x(0), y1: south, x2: this.x(360), y2: north } : undefined;
  }

  describe(): string {
    const longitude = this.longitude > 180 ? this.longitude - 360 : this.longitude;
    const centre = `latitude ${this.latitude.toFixed(3)}, longitude ${longitude.toFixed(3)}`;
    const percent = Math.ceil(this.error * 10_000) / 100;
    return `positions are projected (equirectangular, about ${centre}), so short distances are off by up to ${percent}%`;
  }
}

function metresToADegree(latitude: number): [east: number, north: number] {
  const flattening = 1 - ECCENTRICITY_SQUARED * Math.sin(latitude * DEGREE) ** 2;
  const across = (EQUATORIAL_RADIUS * DEGREE) / Math.sqrt(flattening);
  return [across * Math.cos(latitude * DEGREE), (across * (1 - ECCENTRICITY_SQUARED)) / flattening];
}

function rangeOf(values: readonly number[]): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}
