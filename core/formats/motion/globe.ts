// Distances on WGS 84. They are measured along the straight line through the Earth, which needs no projection and so
// depends on nothing but the two places.

export interface Place {
  /** Longitude, in degrees. A track that crosses longitude 180 goes on past it. */
  readonly x: number;
  readonly y: number;
}

export type Vector = readonly [x: number, y: number, z: number];

export const DEGREE = Math.PI / 180;
const [EQUATORIAL_RADIUS, ECCENTRICITY_SQUARED] = [6_378_137, 0.00669437999014];
const MEAN_RADIUS = 6_371_008.8;
/** No part of the surface is flatter than this, or more curved than that. */
export const [LARGEST_RADIUS, SMALLEST_RADIUS] = [6_399_594, 6_335_439];

/** In metres from the Earth's centre. */
export function positionOf({ x, y }: Place): Vector {
  const [longitude, sine, cosine] = [x * DEGREE, Math.sin(y * DEGREE), Math.cos(y * DEGREE)];
  const radius = EQUATORIAL_RADIUS / Math.sqrt(1 - ECCENTRICITY_SQUARED * sine * sine);
  const across = radius * cosine;
  return [across * Math.cos(longitude), across * Math.sin(longitude), radius * (1 - ECCENTRICITY_SQUARED) * sine];
}

export function offsetBetween(first: Place, second: Place): Vector {
  const [from, to] = [positionOf(first), positionOf(second)];
  return [to[0] - from[0], to[1] - from[1], to[2] - from[2]];
}

/** The straight line between two places that are so far apart along the surface. */
export function chordOf(distance: number): number {
  return distance >= Math.PI * MEAN_RADIUS ? Infinity : 2 * MEAN_RADIUS * Math.sin(distance / (2 * MEAN_RADIUS));
}

export function distanceOnGlobe(first: Place, second: Place): number {
  return 2 * MEAN_RADIUS * Math.asin(Math.min(1, Math.hypot(...offsetBetween(first, second)) / (2 * MEAN_RADIUS)));
}

/** The whole turns, in degrees, to add to a longitude to bring it within 180 of another. */
export function turnsTowards(longitude: number, other: number): number {
  return Math.abs(other - longitude) <= 180 ? 0 : 360 * Math.round((other - longitude) / 360);
}

export function metresToADegree(latitude: number): [east: number, north: number] {
  const flattening = 1 - ECCENTRICITY_SQUARED * Math.sin(latitude * DEGREE) ** 2;
  const across = (EQUATORIAL_RADIUS * DEGREE) / Math.sqrt(flattening);
  return [across * Math.cos(latitude * DEGREE), (across * (1 - ECCENTRICITY_SQUARED)) / flattening];
}
