import type { OwnedLeg } from "../../../../core/protocol/packed-legs.ts";
import type { Shape, Tracks } from "../../replies.ts";
import { hueOf } from "../shell/colours.ts";
import type { Position } from "./positions.ts";

/** All that the map shows. Objects are places in `tracks.objects`. */
export interface Scene {
  readonly tracks: Tracks;
  names: readonly string[];
  legs: readonly OwnedLeg[];
  positions: ReadonlyMap<number, Position>;
  marked: ReadonlySet<number>;
  /** Objects that stand in one row of the answer. */
  pairs: readonly (readonly [number, number])[];
  shapes: readonly Shape[];
  chosen: number | undefined;
}

export const DARK = matchMedia("(prefers-color-scheme: dark)");

export interface Palette {
  readonly paper: string;
  readonly ink: string;
  readonly faint: string;
  readonly grid: string;
  readonly mark: string;
  of(component: string): string;
}

/** A canvas cannot use the style sheet's colours, so these follow them. */
export function palette(): Palette {
  const isDark = DARK.matches;
  const of = (component: string): string => {
    const hue = hueOf(component);
    return `oklch(${isDark ? 0.74 : 0.58} ${hue === undefined ? 0.02 : 0.15} ${hue ?? 260})`;
  };
  return isDark
    ? { paper: "#191d25", ink: "#e6e9ef", faint: "#9aa3b4", grid: "#272d38", mark: "#ff7aa8", of }
    : { paper: "#ffffff", ink: "#1c2230", faint: "#5f6a7d", grid: "#edf0f4", mark: "#d6246e", of };
}

export const FONT = '12px "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif';
