import { compileConditions } from "../../core/formats/sparql/evaluation/expressions.ts";
import { digestOfValue } from "../../core/formats/sparql/evaluation/literals.ts";
import { RDFS_LABEL } from "../../core/formats/vocabulary.ts";
import { named } from "../../core/logic/build.ts";
import { type ConceptId, EVERYTHING } from "../../core/logic/ids.ts";
import { isMotionIri } from "../../core/logic/motion.ts";
import type { Annotation, Ontology } from "../../core/logic/ontology.ts";
import type { Value } from "../../core/logic/questions.ts";
import { type Iri, isAnonymous } from "../../core/logic/terms.ts";
import {
  indexOfRef,
  Kind,
  kindOfRef,
  Level,
  type LocalRef,
  localRef,
  type Operations,
  type ReplyOf,
  type RequestOf,
  type Source,
} from "../../core/protocol/retrieval.ts";
import type { Compiler } from "../compile/compiler.ts";
import type { Translator } from "../compile/translator.ts";
import type { ElementId } from "../tableau/layout.ts";
import { AnnotationIndex } from "./annotations.ts";
import { indexByValue, LiteralTable, levelsWithin, literalsOf, literalsOfSchema, slotsOf } from "./data-values.ts";
import { type FrozenModel, levelOf } from "./frozen-model.ts";
import { isEnd, stepsOf, walk } from "./walk.ts";

const SLICE_MILLISECONDS = 25;

/** Answers a coordinator's requests from one model. Each index is built when it is first needed. */
export class Retriever implements Omit<Operations, "pin"> {
  private readonly model: FrozenModel;
  private readonly compiler: Compiler;
  /** The session's own, since the graph may have passed to a later one. */
  private readonly translator: Translator;
  private readonly ontology: Ontology;
  private readonly discloses: boolean;
  private readonly table = new LiteralTable();
  /** For each class that is unfolded lazily, a concept that all its members have. */
  private readonly guards: ReadonlyMap<ConceptId, ConceptId>;
  private readonly indexes = new Map<string, ElementId[]>();
  private readonly valueIndexes = new Map<Iri, Map<string, ElementId[]>>();
  private strangers: readonly Annotation[] | undefined;
  private ofSchema: LocalRef[] | undefined;

  constructor(model: FrozenModel, compiler: Compiler, translator: Translator, ontology: Ontology, discloses: boolean) {
    this.model = model;
    this.compiler = compiler;
    this.translator = translator;
    this.ontology = ontology;
    this.discloses = discloses;
    const guards = new Map(compiler.program.lazyClasses.map(({ atom, guard }) => [atom, guard]));
    this.guards = new Map([...compiler.lazy.keys()].map((atom) => [atom, guards.get(atom) ?? EVERYTHING]));
  }

  resolve({ ids }: RequestOf<"resolve">): ReplyOf<"resolve"> {
    return ids
      .map((id) => this.model.elementWithId(id))
      .map(({ element, merge }) => merge ?? this.model.refOf(element));
  }

  spell({ concepts }: RequestOf<"spell">): ReplyOf<"spell"> {
    return concepts.map((concept) => this.translator.spell(this.compiler.self, concept));
  }

  adopt({ codes }: RequestOf<"adopt">): ConceptId[] {
    return codes.map((code) => this.translator.accept(this.compiler.self, code));
  }

  identify({ names }: RequestOf<"identify">): LocalRef[] {
    return names.map((name) => this.refOfName(name) ?? -1);
  }

  reveal({ refs }: RequestOf<"reveal">): Value[] {
    return refs.map((ref) => this.valueOf(ref));
  }

  digest({ refs, salt, exact }: RequestOf<"digest">): string[] {
    return refs.map((ref) => digestOfValue(this.valueOf(ref), salt, exact));
  }

  filter({ refs, conditions }: RequestOf<"filter">): boolean[] {
    const holds = compileConditions<Value>(conditions, { read: () => (value) => value });
    const end = Date.now() + SLICE_MILLISECONDS;
    const verdicts: boolean[] = [];
    for (const ref of refs) if (verdicts.push(holds(this.valueOf(ref))) && Date.now() > end) break;
    return verdicts;
  }

  count({ source }: RequestOf<"count">): number {
    return this.indexOf(source).length;
  }

  list({ source, from, most = Number.POSITIVE_INFINITY }: RequestOf<"list">): LocalRef[] {
    const elements = this.indexOf(source).slice(from, from + most);
    return elements.map((element) => this.model.refOf(element));
  }

  levels({ refs, iri }: RequestOf<"levels">): number[] {
    const atom = this.atomOf(iri);
    return refs.map((ref) => this.levelOfAtom(this.model.elementOf(ref), atom));
  }

  types({ refs }: RequestOf<"types">): ReplyOf<"types"> {
    const { model } = this;
    const { graph, program } = model.run;
    const places = new Map<Iri, number>();
    const types = refs.map((ref) => {
      const element = model.elementOf(ref);
      const atoms = new Set([...model.labelOf(element).map((fact) => graph.conceptOf(fact)), ...this.guards.keys()]);
      return [...atoms].flatMap((atom) => {
        const formula = program.formulas.of(atom);
        const name = formula.kind === "atom" && (atom & 1) === 0 ? formula.name : undefined;
        if (name === undefined || isAnonymous(name) || isMotionIri(name)) return [];
        const level = this.levelOfAtom(element, atom);
        if (level < Level.Unknown) return [];
        if (!places.has(name)) places.set(name, places.size);
        return [places.get(name) as number, level];
      });
    });
    return { classes: [...places.keys()], types };
  }

  isSimple({ walk: start }: RequestOf<"isSimple">): boolean {
    const { program } = this.compiler;
    return stepsOf(program, start).every(({ filler }) => isEnd(program, filler));
  }

  walk(request: RequestOf<"walk">): ReplyOf<"walk"> {
    return walk(this.model, request);
  }

  literals({ refs, property }: RequestOf<"literals">): ReplyOf<"literals"> {
    const { model, compiler, table } = this;
    return refs.map((ref) => literalsOf(slotsOf(model, compiler, property, model.elementOf(ref)), compiler, table));
  }

  values({ refs, property, range }: RequestOf<"values">): number[][] {
    const { model, compiler } = this;
    const values = compiler.datatypes.valuesOf(range);
    return refs.map((ref) => {
      const element = model.elementOf(ref);
      const levels = levelsWithin(slotsOf(model, compiler, property, element), range, values);
      return levels.map((level) => model.shown(element, level));
    });
  }

  bearers({ property }: RequestOf<"bearers">): ReplyOf<"bearers"> {
    const { model, compiler } = this;
    const { graph } = model.run;
    const bearers: number[] = [];
    for (let element = 1; element < model.size.elements; element++) {
      if (!model.isHome(element) || !model.isAlive(element)) continue;
      if (model.isBlocked(element)) bearers.push(localRef(Kind.Hidden, element), Level.Unknown);
      if (slotsOf(model, compiler, property, element).length > 0)
        bearers.push(model.refOf(element), levelOf(this.model.run, graph.depsOf(graph.find(element, EVERYTHING))));
    }
    return bearers;
  }

  schemaLiterals(): LocalRef[] {
    this.ofSchema ??= [...new Set(literalsOfSchema(this.ontology.axioms).map((each) => this.table.refOf(each)))];
    return this.ofSchema;
  }

  annotations({ property, subjects, strangers, objects }: RequestOf<"annotations">): ReplyOf<"annotations"> {
    const { ontology, discloses } = this;
    const index = AnnotationIndex.of(ontology);
    const isWithheld = (iri: Iri): boolean => !discloses && iri !== RDFS_LABEL;
    const names = subjects?.map((subject) => (typeof subject === "string" ? subject : this.valueOf(subject)));
    let found: Iterable<Annotation>;
    if (names) found = new Set([...index.having("subject", names), ...(strangers ? this.ofStrangers() : [])]);
    else found = objects ? index.having("value", objects) : index.having("property", property ? [property] : undefined);
    const hide = (value: Value): LocalRef | Iri =>
      typeof value === "string" ? (this.refOfName(value) ?? value) : this.table.refOf(value);
    return {
      triples: [...found]
        .filter((each) => (property ?? each.property) === each.property && !isWithheld(each.property))
        .map((each) => [hide(each.subject), each.property, hide(each.value)]),
      withholds: index.properties().some((iri) => (property ?? iri) === iri && isWithheld(iri)),
    };
  }

  /** The annotations of names that may be other nodes' individuals. */
  private ofStrangers(): readonly Annotation[] {
    const { signature } = this.ontology;
    const isSchema = (iri: Iri): boolean =>
      !signature.individual.has(iri) && Object.values(signature).some((names) => names.has(iri));
    this.strangers ??= AnnotationIndex.of(this.ontology)
      .having("subject", undefined)
      .filter(({ subject }) => !isSchema(subject) && !isAnonymous(subject) && this.refOfName(subject) === undefined);
    return this.strangers;
  }

  private refOfName(name: Iri): LocalRef | undefined {
    const nominal = this.compiler.formulas.nominalsAt(this.compiler.self).get(name);
    return nominal === undefined ? undefined : this.model.refOfNominal(nominal);
  }

  private valueOf(ref: LocalRef): Value {
    return kindOfRef(ref) === Kind.Literal ? this.table.literalOf(ref) : this.model.nameOf(2 * indexOfRef(ref));
  }

  private atomOf(iri: Iri): ConceptId {
    return this.compiler.projection.concept(named(iri), this.compiler.self);
  }

  /** A class that is not in a label does not hold there, unless it is unfolded lazily. */
  private levelOfAtom(element: ElementId, atom: ConceptId): number {
    const { model } = this;
    if (atom <= 1) return atom === EVERYTHING ? Level.Proved : Level.Refuted;
    const stated = model.levelInLabel(element, atom);
    if (stated !== Level.Unknown) return model.shown(element, stated);
    const guard = this.guards.get(atom);
    return guard !== undefined && model.levelInLabel(element, guard) > 0 ? stated : model.shown(element, Level.False);
  }

  private indexOf(source: Source): readonly ElementId[] {
    const { model, compiler } = this;
    if (source.kind === "all") return model.nominals;
    if (source.kind === "value" && source.literal) {
      const { property, literal } = source;
      const index = this.valueIndexes.get(property) ?? indexByValue(model, compiler, property);
      this.valueIndexes.set(property, index);
      return [...new Set([...(index.get(compiler.datatypes.keyOf(literal)) ?? []), ...(index.get("") ?? [])])];
    }
    const key = JSON.stringify(source);
    if (!this.indexes.has(key)) this.indexes.set(key, model.nominals.filter(this.testOf(source)));
    return this.indexes.get(key) as ElementId[];
  }

  private testOf(source: Exclude<Source, { kind: "all" }>): (element: ElementId) => boolean {
    const { model, compiler } = this;
    const { graph, roles } = model.run;
    if (source.kind === "value") return (element) => slotsOf(model, compiler, source.property, element).length > 0;
    if (source.kind === "class") {
      const atom = this.atomOf(source.iri);
      return (element) => this.levelOfAtom(element, atom) >= Level.Unknown;
    }
    const steps = stepsOf(compiler.program, source.walk);
    if (steps.length === 0) return () => false;
    return (element) =>
      model.mirroringOf(element).length > 0 ||
      model.edgesOf(element).some((edge) => steps.some(({ role }) => roles.isBelow(graph.roleOf(edge), role)));
  }
}
