import { badInput } from "../../core/errors.ts";
import { expandName } from "../../core/federation/curies.ts";
import type { Manifest } from "../../core/federation/model.ts";
import { readTheory } from "../../core/federation/read-theory.ts";
import { readSource } from "../../core/formats/files.ts";
import { readGoTheory } from "../../core/formats/motion/read-go-theory.ts";
import type { Leg, Theory } from "../../core/formats/motion/theory.ts";
import type { Iri } from "../../core/logic/terms.ts";
import type { Content, Editor, Reading } from "./edit.ts";
import { storedNameOf } from "./seed-ontology.ts";
import { digestOf } from "./version.ts";

export interface ObjectLeg extends Leg {
  readonly object: Iri;
}

/** What takes degrees to a stored leg's `x` and `y`. Release 0.1.0 stored metres from the middle of the reports. */
interface Projection {
  readonly longitude: number;
  readonly latitude: number;
  readonly scale: readonly [east: number, north: number];
}

const IDENTITY: Projection = { longitude: 0, latitude: 0, scale: [1, 1] };

/** One go-theory, or all that the position reports gave. */
export interface TheoryPart extends Content<ObjectLeg> {
  readonly isDated: boolean;
  readonly reports?: {
    /** Some have a class and no leg. */
    readonly objects: readonly Iri[];
    readonly members: readonly (readonly [Iri, readonly Iri[]])[];
    /** Present if the reports were geographic. */
    readonly projection: Projection | undefined;
    readonly warnings: readonly string[];
  };
}

const REPORTS = "position reports";

export function seedTheory(manifest: Manifest): Map<string, TheoryPart> {
  const { objects, legs, members, isGeographic, isDated, warnings } = readTheory(manifest);
  const projection = isGeographic ? IDENTITY : undefined;
  const all = legs.flatMap((list, index) => list.map((leg) => ({ ...leg, object: objects[index] })));
  const named = (items: readonly ObjectLeg[]): ObjectLeg[] =>
    items.map((leg) => ({ ...leg, file: storedNameOf(manifest, leg.file) }));
  const { files = [], tracks = [] } = manifest.motion ?? {};
  const parts = new Map<string, TheoryPart>();
  for (const file of files) {
    const items = named(all.filter((leg) => leg.file === file));
    parts.set(storedNameOf(manifest, file), { items, isDated, source: digestOf(readSource(file).text) });
  }
  if (tracks.length === 0) return parts;
  const classes = [...members].map(([name, indexes]) => [name, [...indexes].map((index) => objects[index])] as const);
  const reports = { objects: objects.filter((_, at) => legs[at].length === 0), members: classes, projection, warnings };
  return parts.set(REPORTS, { items: named(all.filter((leg) => !files.includes(leg.file))), isDated, reports });
}

export function assembleTheory(parts: readonly TheoryPart[], digest: string): Theory {
  const {
    objects: still = [],
    members = [],
    projection,
    warnings = [],
  } = parts.find((part) => part.reports)?.reports ?? {};
  const legsOf = new Map<Iri, Leg[]>(still.map((object) => [object, []]));
  for (const leg of parts.flatMap(({ items }) => items)) {
    const legs = legsOf.get(leg.object) ?? [];
    legs.push(projection ? inDegrees(leg, projection) : leg);
    legsOf.set(leg.object, legs);
  }
  const objects = [...legsOf.keys()].sort();
  const indexOf = new Map(objects.map((object, index) => [object, index]));
  return {
    digest,
    objects,
    legs: objects.map((object) => legsOf.get(object) as Leg[]),
    members: new Map(members.map(([name, list]) => [name, new Set(list.flatMap((each) => indexOf.get(each) ?? []))])),
    isGeographic: projection !== undefined,
    isDated: parts.some(({ isDated }) => isDated),
    warnings: warnings.filter((warning) => !warning.startsWith("positions are projected")),
  };
}

function inDegrees(leg: Leg, { longitude, latitude, scale: [east, north] }: Projection): Leg {
  if (north === 1) return leg;
  // Rounding gives back the decimals that the reports had.
  const [x1, x2] = [leg.x1, leg.x2].map((x) => Number((longitude + x / east).toFixed(11)));
  const [y1, y2] = [leg.y1, leg.y2].map((y) => Number((latitude + y / north).toFixed(11)));
  return { ...leg, x1, y1, x2, y2 };
}

export function theoryEditor({ standalone, prefixes }: Manifest): Editor<ObjectLeg, TheoryPart> {
  const readText = async (text: string, { name, others, replaced }: Reading<TheoryPart>): Promise<TheoryPart> => {
    const { rows, hasTimestamps } = readGoTheory(text, name);
    // The export of such a theory has no legs, and can be loaded back.
    if (rows.length > 0 && others.some(({ reports }) => reports?.projection))
      throw badInput(`the oracle's positions are in latitude and longitude, and the legs of ${name} have x and y`);
    const items = rows.map(({ object, leg }) => ({
      ...leg,
      object: standalone ? object.replace(/^<(.*)>$/, "$1") : expandName(object, prefixes, leg),
    }));
    return { items, isDated: hasTimestamps || (replaced?.isDated ?? false) };
  };
  return {
    readText,
    async readSet(files, before): Promise<TheoryPart[]> {
      const parts = await Promise.all(files.map(({ text, reading }) => readText(text, reading)));
      // An export writes times as numbers.
      return parts.map((part) => ({ ...part, isDated: part.isDated || before.some(({ isDated }) => isDated) }));
    },
    isFixed: ({ reports }) => reports !== undefined,
    readLines: () => Promise.reject(badInput("the oracle has legs and no axioms; send it a go-theory")),
    keyOf: (leg) => cellsOf(leg).join(),
    describe: ({ object }) => `this leg of <${object}>`,
  };
}

/** In the order of a go-theory's columns. */
export function cellsOf(leg: ObjectLeg): (string | number | undefined)[] {
  const { object, x1, y1, x2, y2, departMin, departMax, arriveMin, arriveMax, speeds } = leg;
  return [object, x1, y1, x2, y2, departMin, departMax, arriveMin, arriveMax, speeds?.min, speeds?.max];
}
