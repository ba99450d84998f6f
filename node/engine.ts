import { noAnswer } from "../core/errors.ts";
import { allDomains, membersOf } from "../core/federation/domains.ts";
import { inCanonicalOrder } from "../core/federation/entries.ts";
import { missingPairsOfComponent } from "../core/federation/link-checks.ts";
import type { Axiom, Statement } from "../core/logic/axioms.ts";
import { isAssertion } from "../core/logic/axioms.ts";
import type { ClassExpression } from "../core/logic/expressions.ts";
import { EVERYTHING } from "../core/logic/ids.ts";
import { allOptimisationsBut } from "../core/logic/optimisations.ts";
import type { EntityKind, Iri } from "../core/logic/terms.ts";
import type { BrowsingRequest } from "../core/protocol/browsing.ts";
import { isCited } from "../core/protocol/premises.ts";
import type { Operations, RequestOf } from "../core/protocol/retrieval.ts";
import { pack } from "../core/protocol/rounds.ts";
import type { Step, StepResult } from "../core/protocol/steps.ts";
import type { Amend, Difference } from "../core/protocol/succession.ts";
import type { Listing } from "../proto/generated/ontofed/v1/round.ts";
import {
  type Compile,
  type Excerpt,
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
import { Participant } from "./compile/participant.ts";
import { Topology } from "./compile/topology.ts";
import { CompiledDomain, type Compiling } from "./compiled-domain.ts";
import { spellConcepts } from "./concept-spelling.ts";
import { takeExcerpt, withoutEntries } from "./excerpt.ts";
import { Inspector } from "./inspection/inspector.ts";
import type { KeptCompilation } from "./kept-compilation.ts";
import { FrozenModel } from "./retrieval/frozen-model.ts";
import { namesInOntology } from "./retrieval/names.ts";
import { Retriever } from "./retrieval/retriever.ts";
import type { Helpers } from "./saturation/threads.ts";
import { compileSuccession, type Plan, planSuccession } from "./succession.ts";
import { FailureLog } from "./tableau/failure-log.ts";
import { Tableau } from "./tableau/tableau.ts";

const MOST_SPARE_TABLEAUX = 64;
/** How long a node works before it replies, and so how soon it notices a cancellation or another question. */
const SLICE_MILLISECONDS = 25;

/** A node's part in one session, with all that has been worked out in it. */
export class Engine {
  private readonly catalogue: Catalogue;
  private readonly domain: CompiledDomain;
  private readonly participant: Participant;
  /** A member with no assertions holds no elements, and has an empty program. */
  private readonly isIdle: boolean;
  /** Members in one process have one program, which their lead takes through joining. */
  private readonly ownsProgram: boolean;
  private readonly excerpt: Excerpt | undefined;
  private readonly probes: readonly Iri[];
  private readonly publicAxioms: readonly Axiom[];
  private readonly tableaux = new Map<number, Tableau>();
  private readonly spare: Tableau[] = [];
  private readonly failures = new FailureLog();
  private readonly request: Compile;
  private hasJoined = false;
  /** Between the two steps of taking over from another session. */
  private succession: { readonly earlier: Engine; readonly plan: Plan } | undefined;
  private retriever: Retriever | undefined;
  private inspector: Inspector | undefined;

  /** With a compiled domain to `start` from, the request is the one that it was compiled for. */
  constructor(catalogue: Catalogue, session: string, request: Compile, start?: CompiledDomain | KeptCompilation) {
    const { manifest, shared } = catalogue;
    const { index } = catalogue.component;
    this.catalogue = catalogue;
    this.isIdle = shared !== undefined && !shared.members.includes(index);
    this.excerpt = request.excerpts[membersOf(manifest, index).indexOf(index)];
    this.publicAxioms = JSON.parse(request.publicAxiomsJson);
    const topology = new Topology(manifest, index, this.isIdle ? undefined : shared?.members);
    const programs = this.isIdle ? undefined : shared?.programs;
    this.ownsProgram = !programs || topology.isLead;
    this.probes = request.reported;
    this.request = request;
    this.domain = start instanceof CompiledDomain ? start : (programs?.get(session) ?? this.compile(request, start));
    programs?.set(session, this.domain);
    this.participant = new Participant(this.domain.compilation, topology, shared);
  }

  private compile(request: Compile, kept: KeptCompilation | undefined): CompiledDomain {
    const { catalogue, excerpt } = this;
    const { shared, component } = catalogue;
    const { excerpts, owners, suppositionsJson, degreesJson, disabled, isMain } = request;
    const whole = shared ? inCanonicalOrder(catalogue.manifest) : catalogue.manifest;
    const manifest = excerpt ? withoutEntries(whole, excerpt) : whole;
    const settings = { owners, degrees: JSON.parse(degreesJson), optimisations: allOptimisationsBut(disabled) };
    if (this.isIdle) {
      const empty = takeExcerpt(component, { axioms: [], allBut: false, omittedEntries: [], firstPremise: 0 });
      const nothing = { publicAxioms: [], suppositions: [], reported: [] };
      return new CompiledDomain((warn) => Compilation.of(manifest, empty, { ...settings, ...nothing, warn }));
    }
    const given: Statement[] = JSON.parse(suppositionsJson);
    const compile: Compiling = (warn) =>
      Compilation.of(manifest, shared?.schema(excerpts) ?? (excerpt ? takeExcerpt(component, excerpt) : component), {
        ...settings,
        publicAxioms: this.publicAxioms,
        suppositions: [...(isMain ? [] : given), ...(shared?.suppositions ?? [])],
        reported: this.classes(),
        warn,
      });
    const domain = new CompiledDomain(isMain && kept ? kept.copying(catalogue, request, compile) : compile);
    // They change with the legs, so they are no part of what is kept.
    if (isMain) domain.compilation.suppose(given);
    return domain;
  }

  firstRegistrations(): Exchanged {
    const { manifest, component } = this.catalogue;
    const isChecked =
      !this.excerpt && !manifest.standalone && (allDomains(manifest).length > 1 || manifest.links.size > 0);
    const missing = isChecked ? missingPairsOfComponent(manifest, component, this.publicAxioms) : [];
    return this.exchanged({ outbox: this.registrations(), missingPairsJson: JSON.stringify(missing) });
  }

  /** An engine for another revision of the component, if this one's program can serve it. */
  successor(catalogue: Catalogue, salt: string): [Engine, Difference] | undefined {
    const plan = planSuccession(this.catalogue, catalogue, this.domain.compilation, this.publicAxioms, salt);
    if (!plan) return undefined;
    const engine = new Engine(catalogue, "", this.request, this.domain);
    engine.hasJoined = true;
    engine.succession = { earlier: this, plan };
    return [engine, plan.difference];
  }

  amend({ welcomed, graph, lacks }: Amend): Exchanged {
    const { earlier, plan } = this.succession as NonNullable<Engine["succession"]>;
    const { compilation } = this.domain;
    const { individuals } = this.participant;
    this.succession = undefined;
    compilation.compiler.projection.owners = this.request.owners;
    individuals.succeed(earlier.participant.individuals, compileSuccession(compilation, plan, welcomed), lacks);
    const tableau = graph === undefined ? undefined : earlier.tableaux.get(graph);
    if (graph !== undefined && tableau) {
      earlier.tableaux.delete(graph);
      this.tableaux.set(graph, tableau);
      tableau.passTo(this.participant);
    }
    return this.exchanged({ outbox: this.registrations() });
  }

  prepare({ expressionsJson, owners }: Prepare): Exchanged {
    const { participant } = this;
    const { isLead, hasSharedDomain } = participant.topology;
    const expressions: ClassExpression[] = JSON.parse(expressionsJson);
    const concepts = isLead ? this.domain.compilation.prepare(expressions, owners) : [];
    if (hasSharedDomain && !this.isIdle) participant.claimNamesIn(expressions, owners);
    return this.exchanged({ concepts, outbox: this.registrations() });
  }

  exchange({ phase, inbox }: Exchange, helpers?: Helpers): Exchanged {
    const { domain, participant } = this;
    const { isLead, hasSharedDomain } = participant.topology;
    if (phase === Phase.PHASE_SATURATE || phase === Phase.PHASE_ASSESS) {
      // Across links only the leads saturate. The other members do without, which costs them time and no answer.
      const isAlone = this.ownsProgram && !this.isIdle && allDomains(this.catalogue.manifest).length === 1;
      return this.exchanged(isLead || isAlone ? domain.saturate(phase, inbox, helpers) : {});
    }
    if (phase === Phase.PHASE_FINISH && !this.hasJoined) this.finishJoining();
    else if (this.isIdle) return this.exchanged({});
    else if (this.hasJoined && hasSharedDomain) {
      for (const { peer, payload } of inbox) participant.hear(peer, JSON.parse(new TextDecoder().decode(payload)));
    } else if (this.ownsProgram) domain.register(inbox);
    return this.exchanged({ outbox: this.registrations() });
  }

  private finishJoining(): void {
    this.hasJoined = true;
    if (this.ownsProgram) this.domain.finish();
    else this.domain.compilation.seal();
    const data = this.isIdle ? undefined : this.catalogue.shared?.data(this.excerpt);
    if (data) this.participant.settleIn(data.assertions, data.names);
  }

  advance(steps: readonly Step[]): StepResult[] {
    const sliceEnd = Date.now() + SLICE_MILLISECONDS;
    return steps.map((step) => this.step(step, sliceEnd));
  }

  private step(step: Step, sliceEnd: number): StepResult {
    let tableau = this.tableaux.get(step.graph);
    if (!tableau) {
      tableau =
        (step.copyOf === 0 && this.spare.pop()) || new Tableau(this.participant, this.domain.cache, this.failures);
      if (step.copyOf !== 0) tableau.copyFrom(this.graphWithId(step.copyOf), step.undoFrom);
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

  private graphWithId(graph: number): Tableau {
    const tableau = this.tableaux.get(graph);
    if (!tableau) throw noAnswer("a model was given up while it was in use");
    return tableau;
  }

  /** Carries out one of the operations of retrieval. */
  retrieve(text: string, discloses: boolean): string {
    const [name, request] = JSON.parse(text) as [keyof Operations, never];
    if (name === "adopt" && this.isIdle)
      return JSON.stringify((request as RequestOf<"adopt">).codes.map(() => EVERYTHING));
    if (name !== "pin") return JSON.stringify((this.retriever as Retriever)[name](request));
    const { graph, undoFrom }: RequestOf<"pin"> = request;
    const model = FrozenModel.of(this.graphWithId(graph).pin(undoFrom));
    const { domain, participant, catalogue } = this;
    this.retriever = new Retriever(
      model,
      domain.compilation.compiler,
      participant.translator,
      catalogue.ontology,
      discloses,
    );
    return JSON.stringify(model.summary);
  }

  spell(request: BrowsingRequest<"concepts">): ClassExpression[] {
    return spellConcepts(this.domain.compilation.compiler, this.participant.translator, request);
  }

  /** Carries out one of the operations by which a counter-example is read. */
  inspect(text: string, discloses: boolean): string {
    const { catalogue, domain, tableaux } = this;
    this.inspector ??= new Inspector(
      catalogue.component.privateAxioms,
      discloses,
      domain.compilation.compiler,
      tableaux,
    );
    return this.inspector.answer(text);
  }

  list({ topic, places }: Listing): NodeReply["body"] {
    const { catalogue } = this;
    const { program, individuals, topology } = this.participant;
    // The lead speaks for the vocabulary of its domain.
    const namesOf = (kind: EntityKind): Iterable<Iri> =>
      topology.isLead ? catalogue.ontology.signature[kind].keys() : [];
    const texts = (items: Iterable<string>): NodeReply["body"] => ({ $case: "texts", value: { texts: [...items] } });
    const numbers = (packed: Uint8Array): NodeReply["body"] => ({ $case: "numbers", value: { packed } });
    switch (topic) {
      case Topic.TOPIC_CLASS_NAMES:
        return texts(topology.isLead ? this.classes() : []);
      case Topic.TOPIC_INDIVIDUAL_NAMES: {
        const nominals = places.length > 0 ? places.map((place) => individuals.named[place]) : individuals.named;
        return texts(nominals.map((nominal) => individuals.nameOf(nominal)));
      }
      case Topic.TOPIC_OBJECT_PROPERTY_NAMES:
        return texts(namesOf("objectProperty"));
      case Topic.TOPIC_DATA_PROPERTY_NAMES:
        return texts(namesOf("dataProperty"));
      case Topic.TOPIC_FEATURES:
        return texts([...program.features].map(([feature, system]) => `${system.name} ${feature}`));
      case Topic.TOPIC_STATED:
        return texts(catalogue.stated((axiom) => !isAssertion(axiom)));
      case Topic.TOPIC_STATED_TYPES:
        return texts(catalogue.stated(({ kind }) => kind === "classAssertion"));
      case Topic.TOPIC_STATED_VALUES:
        return texts(catalogue.stated((axiom) => "subject" in axiom));
      case Topic.TOPIC_CLASS_CONCEPTS:
        return numbers(pack(program.reportedClasses));
      case Topic.TOPIC_INDIVIDUAL_CONCEPTS:
        return numbers(pack(individuals.named));
      case Topic.TOPIC_INDIVIDUAL_IDS:
        return numbers(pack(individuals.named.map((nominal) => individuals.idOf(nominal))));
      case Topic.TOPIC_SUBSUMERS:
        return numbers(this.domain.subsumers);
      case Topic.TOPIC_UNCITED:
        return numbers(
          pack(this.catalogue.component.privateAxioms.flatMap((axiom, at) => (isCited(axiom) ? [] : [at]))),
        );
      default:
        return texts(namesInOntology(this.catalogue.component.ontology, topic));
    }
  }

  /** Those that a question makes up come first. */
  private classes(): readonly Iri[] {
    return this.excerpt ? this.probes : [...this.probes, ...this.catalogue.reportedClasses()];
  }

  private registrations(): Parcel[] {
    const { topology } = this.participant;
    if (this.hasJoined && topology.hasSharedDomain) {
      const notices = [...this.participant.takeNotices()];
      return notices.map(([peer, notice]) => ({ peer, payload: new TextEncoder().encode(JSON.stringify(notice)) }));
    }
    // Every member makes the same registrations, and the lead sends them.
    return topology.isLead ? this.domain.takeRegistrations() : [];
  }

  private exchanged(fields: Partial<Exchanged>): Exchanged {
    const warnings = this.domain.warnings.splice(0);
    return { outbox: [], unfinished: false, facts: 0, missingPairsJson: "", concepts: [], warnings, ...fields };
  }
}
