import { missingPairsOfComponent } from "../core/federation/link-checks.ts";
import type { Axiom } from "../core/logic/axioms.ts";
import { allOptimisationsBut } from "../core/logic/optimisations.ts";
import type { Iri } from "../core/logic/terms.ts";
import { isCited } from "../core/protocol/premises.ts";
import { pack, UNSETTLED } from "../core/protocol/rounds.ts";
import type { Step, StepResult } from "../core/protocol/steps.ts";
import {
  type Compile,
  type Exchange,
  type Exchanged,
  type NodeReply,
  type Parcel,
  Phase,
  type Prepare,
  Topic,
} from "../proto/generated/ontofed/v1/round.ts";
import type { Catalogue } from "./catalogue.ts";
import { Compilation } from "./compile/compilation.ts";
import { takeExcerpt } from "./excerpt.ts";
import { FederatedSaturation } from "./saturation/federated-saturation.ts";
import { LabelCache } from "./saturation/label-cache.ts";
import { Tableau } from "./tableau/tableau.ts";

const MOST_SPARE_TABLEAUX = 64;
/** How long a node works before it replies, and so how soon it notices a cancellation or another question. */
const SLICE_MILLISECONDS = 25;

/** A component compiled for one session, with all that has been worked out about it. */
export class Engine {
  private readonly catalogue: Catalogue;
  private readonly compilation: Compilation;
  private readonly isWhole: boolean;
  private readonly classes: readonly Iri[];
  private readonly publicAxioms: readonly Axiom[];
  private readonly warnings: string[] = [];
  private readonly cache = new LabelCache();
  private readonly tableaux = new Map<number, Tableau>();
  private readonly spare: Tableau[] = [];
  private saturation: FederatedSaturation | undefined;
  private subsumers: Uint8Array = new Uint8Array();

  constructor(catalogue: Catalogue, request: Compile) {
    this.catalogue = catalogue;
    const { excerpt } = request;
    const { manifest, component } = excerpt ? takeExcerpt(catalogue.manifest, catalogue.component, excerpt) : catalogue;
    this.isWhole = !excerpt;
    this.classes = excerpt ? request.reported : [...request.reported, ...catalogue.reportedClasses()];
    this.publicAxioms = JSON.parse(request.publicAxiomsJson);
    this.compilation = new Compilation(manifest, component, {
      publicAxioms: this.publicAxioms,
      suppositions: JSON.parse(request.suppositionsJson),
      reported: this.classes,
      owners: request.owners,
      degrees: JSON.parse(request.degreesJson),
      optimisations: allOptimisationsBut(request.disabled),
      warn: (message) => this.warnings.push(message),
    });
  }

  firstRegistrations(): Exchanged {
    const { manifest, component } = this.catalogue;
    const missing =
      manifest.standalone || !this.isWhole ? [] : missingPairsOfComponent(manifest, component, this.publicAxioms);
    return this.exchanged({ outbox: this.registrations(), missingPairsJson: JSON.stringify(missing) });
  }

  prepare({ expressionsJson, owners }: Prepare): Exchanged {
    const concepts = this.compilation.prepare(JSON.parse(expressionsJson), owners);
    return this.exchanged({ concepts, outbox: this.registrations() });
  }

  exchange({ phase, inbox }: Exchange): Exchanged {
    const { compilation } = this;
    if (phase === Phase.PHASE_REGISTER) {
      for (const { peer, payload } of inbox) compilation.register(peer, JSON.parse(new TextDecoder().decode(payload)));
      return this.exchanged({ outbox: this.registrations() });
    }
    compilation.seal();
    if (phase === Phase.PHASE_FINISH) {
      const unsettled = (): number[] => [...this.classes, ""].flatMap(() => [UNSETTLED, 0]);
      this.subsumers = this.saturation?.finish(this.cache) ?? pack(unsettled());
      this.saturation = undefined;
      return this.exchanged({});
    }
    this.saturation ??= new FederatedSaturation(compilation.program, compilation.registry);
    if (phase === Phase.PHASE_ASSESS) this.saturation.assess(inbox);
    const unfinished = phase === Phase.PHASE_SATURATE && !this.saturation.saturate(inbox);
    return this.exchanged({ ...this.saturation.takeOutbox(), unfinished });
  }

  advance(steps: readonly Step[]): StepResult[] {
    const sliceEnd = Date.now() + SLICE_MILLISECONDS;
    return steps.map((step) => this.step(step, sliceEnd));
  }

  private step(step: Step, sliceEnd: number): StepResult {
    const { program, registry } = this.compilation;
    let tableau = this.tableaux.get(step.graph);
    if (!tableau) {
      tableau = this.spare.pop() ?? new Tableau(program, registry, this.cache);
      this.tableaux.set(step.graph, tableau);
    }
    const result = tableau.advance(step, sliceEnd);
    if (result.ended && "ending" in step.action && step.action.ending?.release) {
      this.tableaux.delete(step.graph);
      if (tableau.isSmall && this.spare.length < MOST_SPARE_TABLEAUX) {
        tableau.clear();
        this.spare.push(tableau);
      }
    }
    return result;
  }

  list(topic: Topic): NodeReply["body"] {
    const { program } = this.compilation;
    const { signature } = this.catalogue.component.ontology;
    const texts = (items: Iterable<string>): NodeReply["body"] => ({ $case: "texts", value: { texts: [...items] } });
    const numbers = (packed: Uint8Array): NodeReply["body"] => ({ $case: "numbers", value: { packed } });
    switch (topic) {
      case Topic.TOPIC_CLASS_NAMES:
        return texts(this.classes);
      case Topic.TOPIC_INDIVIDUAL_NAMES:
        return texts(program.namedIndividuals.map((nominal) => (program.formulas.of(nominal) as { name: Iri }).name));
      case Topic.TOPIC_OBJECT_PROPERTY_NAMES:
        return texts(signature.objectProperty.keys());
      case Topic.TOPIC_DATA_PROPERTY_NAMES:
        return texts(signature.dataProperty.keys());
      case Topic.TOPIC_FEATURES:
        return texts([...program.features].map(([feature, system]) => `${system.name} ${feature}`));
      case Topic.TOPIC_STATED:
        return texts(this.catalogue.stated());
      case Topic.TOPIC_CLASS_CONCEPTS:
        return numbers(pack(program.reportedClasses));
      case Topic.TOPIC_INDIVIDUAL_CONCEPTS:
        return numbers(pack(program.namedIndividuals));
      case Topic.TOPIC_SUBSUMERS:
        return numbers(this.subsumers);
      case Topic.TOPIC_UNCITED:
        return numbers(
          pack(this.catalogue.component.privateAxioms.flatMap((axiom, at) => (isCited(axiom) ? [] : [at]))),
        );
      default:
        throw new Error(`unknown topic ${topic}`);
    }
  }

  private registrations(): Parcel[] {
    const unsent = [...this.compilation.registry.takeUnsent()];
    return unsent.map(([peer, registration]) => ({
      peer,
      payload: new TextEncoder().encode(JSON.stringify(registration)),
    }));
  }

  private exchanged(fields: Partial<Exchanged>): Exchanged {
    const warnings = this.warnings.splice(0);
    return { outbox: [], unfinished: false, facts: 0, missingPairsJson: "", concepts: [], warnings, ...fields };
  }
}
