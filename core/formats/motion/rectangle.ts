export interface Rectangle {
  readonly x1: number;
  readonly y1: number;
  readonly x2: number;
  readonly y2: number;
}

export function isStay({ x1, y1, x2, y2 }: Rectangle): boolean {
  return x1 === x2 && y1 === y2;
}
