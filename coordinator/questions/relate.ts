import { badInput } from "../../core/errors.ts";
import { and, nominal } from "../../core/logic/build.ts";
import { systemNamed } from "../../core/logic/constraints.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import type { EntityKind, Iri } from "../../core/logic/terms.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import type { Prover } from "../session/prover.ts";
import { requireConsistent } from "./listings.ts";
import { Names } from "./names.ts";
import { isAnySatisfiable, type Suppose } from "./satisfiability.ts";

export interface Possibilities {
  readonly system: string;
  readonly relations: string[];
}

/** One individual's value for one feature. */
interface Value {
  readonly individual: Iri;
  readonly home: number;
  readonly feature: Iri;
  readonly system: string;
}

const RELATED = { iri: "_: related", inverse: false };

/** The base relations that hold between two values in some model. Each is `individual` or `individual/feature`. */
export async function relate(prover: Prover, suppose: Suppose, first: string, second: string): Promise<Possibilities> {
  const names = new Names(prover);
  const from = await readValue(prover, names, first);
  const to = await readValue(prover, names, second);
  if (from.home !== to.home)
    throw badInput(`${first} and ${second} live in different components, and constraints stay within one`);
  if (from.system !== to.system) throw badInput(`${first} is in ${from.system}, but ${second} is in ${to.system}`);
  await requireConsistent(prover);
  const { system } = from;
  const paths = [
    { properties: [], feature: from.feature },
    { properties: [RELATED], feature: to.feature },
  ] as const;
  const onlySecond: ClassExpression = { kind: "only", property: RELATED, filler: nominal(to.individual) };
  const relations: string[] = [];
  for (const [bit, name] of systemNamed(system).relations.entries()) {
    const holds = and(nominal(from.individual), onlySecond, {
      kind: "constraintSome",
      paths,
      system,
      relations: 1 << bit,
    });
    if (await isAnySatisfiable(prover, suppose, [holds], names.owners)) relations.push(name);
  }
  return { system, relations };
}

async function readValue({ session, context }: Prover, names: Names, text: string): Promise<Value> {
  const [, individualName = text, featureName] = /^(<[^>]*>|'[^']*'|[^/]+)(?:\/(.+))?$/.exec(text) ?? [];
  await names.lookUp(featureName ? [individualName, featureName] : [individualName], true);
  const individual = resolveAs(names, individualName, "individual");
  const home = session.manifest.ownerOf(individual) ?? names.owners[individual];
  const features = (await session.nodes[home].texts(Topic.TOPIC_FEATURES, context.statistics)).map((line) =>
    line.split(" "),
  );
  const wanted = featureName && resolveAs(names, featureName, "feature");
  const matching = features.filter(([, feature]) => !wanted || feature === wanted);
  if (matching.length === 1) return { individual, home, system: matching[0][0], feature: matching[0][1] };
  if (matching.length === 0)
    throw badInput(`no constraint in the component of ${individualName} uses ${featureName ?? "a feature"}`);
  throw badInput(
    `say which feature you mean, as ${individualName}/FEATURE: ${matching.map(([, feature]) => `<${feature}>`).join(" or ")}`,
  );
}

function resolveAs(names: Names, token: string, kind: EntityKind): Iri {
  const entity = names.resolve(token).find((each) => each.kind === kind);
  if (!entity) throw badInput(`${token} is not ${kind === "individual" ? "an" : "a"} ${kind}`);
  return entity.iri;
}
