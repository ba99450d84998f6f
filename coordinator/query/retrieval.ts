import { setImmediate as pause } from "node:timers/promises";
import type { Statement } from "../../core/logic/axioms.ts";
import { and, named, nominal } from "../../core/logic/build.ts";
import { type ClassExpression, NOTHING } from "../../core/logic/expressions.ts";
import { NAMED } from "../../core/logic/ids.ts";
import { forEachName } from "../../core/logic/names.ts";
import { ASKED_FOR, type PropertyValue } from "../../core/logic/questions.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { Topic } from "../../proto/generated/ontofed/v1/round.ts";
import { fetchNames, requireConsistent } from "../questions/listings.ts";
import { listDataValues } from "../questions/property-values.ts";
import { realiseNodes } from "../questions/realisation.ts";
import type { Suppose } from "../questions/satisfiability.ts";
import { SerialQueue } from "../rounds/waiting.ts";
import type { Owners } from "../session/introductions.ts";
import type { Prover } from "../session/prover.ts";

interface Batch {
  readonly axioms: Statement[];
  /** The place of each probe class, by its condition. */
  readonly probes: Map<string, number>;
  readonly markers: Map<ReadonlySet<Iri>, ClassExpression>;
  wantsValues: boolean;
  readonly findings: Promise<Findings>;
}

interface Findings {
  readonly members: Iri[][];
  readonly values: readonly PropertyValue[];
}

/** Answers a query's requests of the ontology. Those that are made together share one model of the individuals. */
export class Retrieval {
  private readonly prover: Prover;
  private readonly suppose: Suppose;
  private readonly homes: Map<Iri, number>;
  private readonly turns = new SerialQueue();
  private readonly listings = new Map<Topic, Promise<Iri[]>>();
  private batch: Batch | undefined;
  private isConsistent = false;

  constructor(prover: Prover, suppose: Suppose, owners: Owners) {
    this.prover = prover;
    this.suppose = suppose;
    this.homes = new Map(Object.entries(owners));
  }

  /** The named members of a class. No work is spent on those that are not `among` the candidates. */
  members(expression: ClassExpression, among?: ReadonlySet<Iri>): Promise<Iri[]> {
    if (among?.size === 0) return Promise.resolve([]);
    return this.membersNear(and(among ? this.markerOf(among) : named(NAMED), expression));
  }

  /** The same for a class that reaches out from a nominal, and so confines itself. */
  async membersNear(condition: ClassExpression): Promise<Iri[]> {
    const { axioms, probes, findings } = this.current();
    const key = JSON.stringify(condition);
    if (!probes.has(key)) {
      axioms.push({ kind: "subClassOf", sub: condition, super: named(probeName(probes.size)) });
      probes.set(key, probes.size);
    }
    return (await findings).members[probes.get(key) as number];
  }

  async values(property: Iri): Promise<PropertyValue[]> {
    const batch = this.current();
    batch.wantsValues = true;
    batch.axioms.push({ kind: "dataDomain", property, class: named(ASKED_FOR) });
    return (await batch.findings).values.filter((value) => value.property === property);
  }

  /** Whether every model gives the class a member, named or not. */
  isInhabited(expression: ClassExpression): Promise<boolean> {
    const axioms: Statement[] = [{ kind: "subClassOf", sub: expression, super: NOTHING }];
    return this.turns.take(() =>
      this.suppose({ axioms, owners: this.ownersIn(axioms), probes: [] }, async (own) => !(await own.isConsistent())),
    );
  }

  names(topic: Topic): Promise<Iri[]> {
    const names =
      this.listings.get(topic) ?? fetchNames(this.prover, topic).then((lists) => [...new Set(lists.flat())]);
    this.listings.set(topic, names);
    return names;
  }

  /** Position reports can bring classes that no file mentions. */
  async classNames(): Promise<Iri[]> {
    const reported = (this.prover.session.motion?.entities ?? []).filter(({ kind }) => kind === "class");
    return [...new Set([...(await this.names(Topic.TOPIC_CLASS_NAMES)), ...reported.map(({ iri }) => iri)])];
  }

  async requireConsistent(): Promise<void> {
    if (!this.isConsistent) await requireConsistent(this.prover);
  }

  private markerOf(individuals: ReadonlySet<Iri>): ClassExpression {
    const { axioms, markers } = this.current();
    const known = markers.get(individuals);
    if (known) return known;
    const marker = named(`_: candidates ${markers.size}`);
    markers.set(individuals, marker);
    for (const individual of individuals) axioms.push({ kind: "subClassOf", sub: nominal(individual), super: marker });
    return marker;
  }

  private current(): Batch {
    this.batch ??= {
      axioms: [],
      probes: new Map(),
      markers: new Map(),
      wantsValues: false,
      findings: this.turns.take(async () => {
        // Lets every pattern that the last answer has woken add its requests.
        await pause();
        const batch = this.batch as Batch;
        this.batch = undefined;
        return this.run(batch);
      }),
    };
    return this.batch;
  }

  private run({ axioms, probes: places, wantsValues }: Batch): Promise<Findings> {
    const probes = [...places.values()].map(probeName);
    return this.suppose({ axioms, owners: this.ownersIn(axioms), probes }, async (own) => {
      await requireConsistent(own);
      this.isConsistent = true;
      const individuals = await fetchNames(own, Topic.TOPIC_INDIVIDUAL_NAMES);
      const types = probes.length === 0 ? [] : await realiseNodes(own, (_, classIndex) => classIndex < probes.length);
      const members = probes.map((): Iri[] => []);
      types.forEach((lists, node) => {
        lists.forEach((list, index) => {
          if (list.length > 0) this.homes.set(individuals[node][index], node);
          for (const probe of list) members[probe].push(individuals[node][index]);
        });
      });
      return { members, values: wantsValues ? await listDataValues(own, this.suppose, individuals) : [] };
    });
  }

  private ownersIn(axioms: readonly Statement[]): Owners {
    const owners: Owners = {};
    for (const axiom of axioms) {
      forEachName(axiom, (kind, iri) => {
        const home = kind === "individual" ? this.homes.get(iri) : undefined;
        if (home !== undefined) owners[iri] = home;
      });
    }
    return owners;
  }
}

function probeName(index: number): Iri {
  return `_: answer ${index}`;
}
