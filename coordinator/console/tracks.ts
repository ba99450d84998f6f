import { badInput, OntofedError } from "../../core/errors.ts";
import type { Manifest } from "../../core/federation/model.ts";
import { argumentNames, bindAtom } from "../../core/formats/motion/atoms.ts";
import { MOTION_REGIONS, MOTION_RELATIONS, type MotionQuery } from "../../core/logic/motion.ts";
import type { QuestionContext } from "../../core/logic/questions.ts";
import type { Bus } from "../../core/transport/bus.ts";
import { Oracle } from "../session/oracle.ts";
import { displayName, NO_LABELS, ownerName } from "./naming.ts";
import type { Shape, TimeSpan, Tracks } from "./replies.ts";

const MOST_LEGS = 50_000;
const MOST_SHAPES = 8;
const ATOM = new RegExp(`\\b(${[...MOTION_RELATIONS, ...MOTION_REGIONS].join("|")})\\s*\\(([^()]*)\\)`, "g");

/** The map needs no session, and so no values for the parameters of the axioms. */
export function oracleOf(manifest: Manifest, bus: Bus): Oracle {
  if (!manifest.motion) throw badInput("this federation has no motion theory");
  return new Oracle(manifest, bus);
}

export async function listTracks(
  oracle: Oracle,
  manifest: Manifest,
  times: TimeSpan | undefined,
  context: QuestionContext,
): Promise<Tracks> {
  const { objects, conflict } = await oracle.describe(context);
  if (conflict) context.warn(conflict);
  const { withheld, files, numbers, total, extent, isDated, globe } = await oracle.legs(
    { span: times, most: MOST_LEGS },
    context,
  );
  return {
    withheld,
    objects: objects.map((iri) => ({ iri, text: displayName(iri, NO_LABELS), component: ownerName(manifest, iri) })),
    legs: { files, numbers },
    total,
    extent: extent?.area && { from: extent.from, to: extent.to, ...extent.area },
    gauge: { isDated, globe },
  };
}

/** The regions and distances that a question spells out, in any of the three syntaxes. They only adorn its answer. */
export async function findShapes(oracle: Oracle, text: string, context: QuestionContext): Promise<Shape[]> {
  const shapes: Shape[] = [];
  for (const [, name, list] of [...text.replace(/#\s.*/g, "").matchAll(ATOM)].slice(0, MOST_SHAPES)) {
    const query = name as MotionQuery;
    const words = list.includes(",") ? list.split(",") : (list.match(/"[^"]*"|\S+/g) ?? []);
    const values = words.slice(-argumentNames({ query, arguments: [] }).length);
    const atom = { query, arguments: values.map((value) => value.replace(/\^\^.*|[\s"]/g, "")) };
    try {
      const span = bindAtom(atom, context.parameters ?? {});
      const { rectangle, distance } = await oracle.legs({ span, objects: [], most: 0 }, context);
      shapes.push({ rectangle, distance });
    } catch (error) {
      // The question has been answered, so this was a label or a comment that looks like an atom.
      if (!(error instanceof OntofedError && error.code === "bad-input")) throw error;
    }
  }
  return shapes;
}
