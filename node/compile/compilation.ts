import { badInput, describeOrigin, OntofedError } from "../../core/errors.ts";
import { domainName, domainOf, hasSharedDomain } from "../../core/federation/domains.ts";
import type { Component, ComponentIndex, Manifest } from "../../core/federation/model.ts";
import { describeAxiom } from "../../core/formats/write-functional.ts";
import type { Axiom, Statement } from "../../core/logic/axioms.ts";
import type { ClassExpression, DataRange } from "../../core/logic/expressions.ts";
import { type ConceptId, NAMED, negate, WITNESS } from "../../core/logic/ids.ts";
import type { Optimisations } from "../../core/logic/optimisations.ts";
import type { Individual, Iri } from "../../core/logic/terms.ts";
import type { Numbered } from "../../core/protocol/premises.ts";
import { Datatypes } from "../datatypes/index.ts";
import { absorbCondition } from "./absorption.ts";
import { compileBuiltIns, connectUniversalProperty } from "./built-ins.ts";
import { compileAxiom } from "./compile-axiom.ts";
import { assertable, type Compiler } from "./compiler.ts";
import { orderDisjuncts } from "./disjunct-order.ts";
import { addCases, markEnumerations } from "./enumerations.ts";
import { expandAll } from "./expansion.ts";
import { Formulas } from "./formulas.ts";
import { addFocusRule, chooseLazyDefinitions } from "./lazy-definitions.ts";
import { Assertions, Program } from "./program.ts";
import { type Owners, Projection } from "./projection.ts";
import { Properties } from "./properties.ts";
import { buildPropertyBox, functionalIn } from "./property-box.ts";
import { type Registration, Registry } from "./registry.ts";
import { Roles } from "./roles.ts";
import { asProbeDefinition, soleDefinitions } from "./sole-definitions.ts";
import { StatedDomains } from "./stated-domains.ts";
import { isTestable } from "./testability.ts";
import { withdraw } from "./withdrawal.ts";

export interface CompileOptions {
  readonly publicAxioms: readonly Axiom[];
  /** Axioms that a question or the motion oracle adds. */
  readonly suppositions: readonly Statement[];
  readonly reported: readonly Iri[];
  readonly owners: Owners;
  readonly degrees: Compiler["degrees"];
  readonly optimisations: Optimisations;
  warn(message: string): void;
}

/** What one revision of a component has beyond another, and what it lacks. */
export interface AssertionDifference {
  readonly added: readonly Axiom[];
  readonly removed: readonly Axiom[];
  readonly gained: readonly Individual[];
  readonly lost: readonly Individual[];
}

/** Turns a component into a program, and extends it with what peers and questions bring. */
export class Compilation {
  readonly program: Program;
  readonly registry: Registry;
  readonly compiler: Compiler;
  private readonly axioms: readonly Axiom[];

  private constructor(compiler: Compiler, axioms: readonly Axiom[]) {
    this.compiler = compiler;
    this.program = compiler.program;
    this.registry = compiler.registry;
    this.axioms = axioms;
  }

  static of(manifest: Manifest, component: Component, options: CompileOptions): Compilation {
    const self = domainOf(manifest, component.index);
    const properties = new Properties(manifest, self, Object.keys(options.degrees));
    const paths = buildPropertyBox(manifest, properties, options.publicAxioms, component.privateAxioms);
    const formulas = new Formulas(self, manifest.components.length);
    const definitions = datatypeDefinitionsIn(component.privateAxioms);
    const program = new Program(
      self,
      manifest.components.length,
      formulas,
      new Roles(properties),
      options.optimisations,
    );
    const registry: Registry = new Registry(formulas, properties, (concept) => isTestable(compiler, concept));
    const axioms = options.publicAxioms.concat(component.privateAxioms);
    const compiler: Compiler = {
      manifest,
      self,
      formulas,
      properties,
      paths,
      statedDomains: new StatedDomains(properties, paths, axioms),
      projection: new Projection(manifest, formulas, properties, options.owners, definitions),
      datatypes: new Datatypes(definitions, options.warn),
      program,
      registry,
      functional: functionalIn(properties, component.privateAxioms),
      degrees: options.degrees,
      unexpanded: [],
      unordered: [],
      lazy: new Map(),
      lazyAtFirst: new Map(),
      woken: [],
      markers: new Map(),
      testable: new Map(),
      guards: new Map(),
      citing: undefined,
      lazyPremises: new Map(),
      sealed: false,
      firstLate: Number.POSITIVE_INFINITY,
      assertions: program.assertions,
      spellsOut: hasSharedDomain(manifest),
      lateFillers: [],
      lateConstraints: [],
    };
    const compilation = new Compilation(compiler, axioms);
    compilation.compileAll(component, options);
    return compilation;
  }

  /** Only for one that no peer has registered with, and that will not be changed afterwards. */
  copy(warn: CompileOptions["warn"]): Compilation {
    const original = this.compiler;
    const formulas = original.formulas.copy();
    const program = original.program.copy(formulas);
    // Every field is named, so that a new one cannot be forgotten.
    const compiler: Compiler = {
      manifest: original.manifest,
      self: original.self,
      formulas,
      properties: original.properties,
      paths: original.paths,
      statedDomains: original.statedDomains,
      projection: original.projection.copy(formulas),
      datatypes: original.datatypes.copy(warn),
      program,
      registry: original.registry.copy(formulas, (concept) => isTestable(compiler, concept)),
      functional: original.functional,
      degrees: original.degrees,
      unexpanded: [...original.unexpanded],
      unordered: [...original.unordered],
      lazy: new Map(original.lazy),
      lazyAtFirst: new Map(original.lazyAtFirst),
      woken: [...original.woken],
      markers: new Map(original.markers),
      testable: new Map(original.testable),
      guards: new Map(original.guards),
      citing: undefined,
      lazyPremises: new Map(original.lazyPremises),
      sealed: false,
      firstLate: original.firstLate,
      assertions: program.assertions,
      spellsOut: original.spellsOut,
      lateFillers: [],
      lateConstraints: [],
    };
    return new Compilation(compiler, this.axioms);
  }

  /** Makes a copy hold for another revision of its component. The individuals that go are its own. */
  revise({ added, removed, gained, lost }: AssertionDifference): void {
    const { compiler, program } = this;
    const withdrawn = this.compileAssertions(removed);
    compiler.assertions = program.assertions;
    this.takeOutOfRules(withdrawn);
    const { edges } = program.assertions;
    const [kept] = withdraw([program.assertions], [withdrawn]);
    if (kept.edges !== edges) {
      edges.length = 0;
      for (const edge of kept.edges) edges.push(edge);
    }
    for (const name of lost) compiler.formulas.forgetNominal(compiler.self, name);
    for (const name of gained) this.mention(name);
    for (const axiom of added) this.located(axiom, this.compileCiting);
  }

  /** Adds what the motion oracle says, before the seal. */
  suppose(statements: readonly Statement[]): void {
    this.compileSuppositions(statements);
    this.expand();
  }

  /** Stops each nominal from implying the fact that one assertion gave it. */
  takeOutOfRules({ facts }: Assertions): void {
    const { program } = this;
    for (let at = 0; at < facts.length; at += 3) {
      const rule = program.edit(facts.items[at]);
      for (const conjunct of program.formulas.conjunctsOf(facts.items[at + 1])) {
        const place = rule.implied.indexOf(conjunct);
        if (place >= 0) rule.implied = rule.implied.toSpliced(place, 1);
      }
    }
  }

  /** Compiles what a peer asks of this node. */
  register(peer: ComponentIndex, registration: Registration): void {
    const { compiler, registry } = this;
    const concept = (code: number): ConceptId => registry.incoming(peer, code);
    this.compileFor(peer, () => {
      registry.accept(peer, registration);
      for (const code of registration.assertions) assertable(compiler, concept(code));
      for (const [condition, conclusion] of registration.triggers) {
        absorbCondition(compiler, concept(condition), concept(conclusion));
      }
      for (const group of registration.different) compiler.assertions.different.push(group.map(concept));
    });
  }

  checkFiller(peer: ComponentIndex, read: () => ConceptId): void {
    this.compileFor(peer, () => assertable(this.compiler, read()));
  }

  /** Gives a concept its rules, after the seal. */
  adopt(concept: ConceptId): ConceptId {
    if (this.program.rule(concept).asserted) return concept;
    assertable(this.compiler, concept);
    this.expand();
    return concept;
  }

  /** A member's own come after the seal, as questions do, so that the concepts before it are the same on all. */
  compileAssertions(axioms: readonly Axiom[]): Assertions {
    const assertions = new Assertions(true);
    this.compiler.assertions = assertions;
    for (const axiom of axioms) this.located(axiom, this.compileCiting);
    this.expand();
    return assertions;
  }

  /** Called once no node has more to register. What is added here speaks of this component alone. */
  seal(): void {
    const { compiler, program } = this;
    if (compiler.sealed) return;
    const { formulas, self } = compiler;
    connectUniversalProperty(compiler, this.axioms);
    expandAll(compiler);
    if (program.optimisations.matching) addCases(compiler);
    expandAll(compiler);
    compiler.sealed = true;
    compiler.firstLate = formulas.conceptCount;
    program.individuals = Array.from(formulas.nominalsAt(self).values(), (nominal) => assertable(compiler, nominal));
    program.namedMarker = formulas.findAtom(self, NAMED);
    this.expand();
  }

  /** The concept for each of a question's expressions, as it reads in this component. */
  prepare(expressions: readonly ClassExpression[], owners: Owners): ConceptId[] {
    const { compiler } = this;
    compiler.projection.owners = owners;
    const concepts = expressions.map((each) => assertable(compiler, compiler.projection.concept(each, compiler.self)));
    this.expand();
    return concepts;
  }

  private compileFor(peer: ComponentIndex, compile: () => void): void {
    try {
      compile();
      this.expand();
    } catch (error) {
      throw explain(error, (cause) => `in a filler from "${domainName(this.compiler.manifest, peer)}": ${cause}`);
    }
  }

  private expand(): void {
    expandAll(this.compiler);
    if (!this.compiler.sealed) return;
    const disjunctions = this.compiler.unordered.splice(0);
    orderDisjuncts(this.program, disjunctions);
    if (this.program.optimisations.matching) markEnumerations(this.program, disjunctions);
  }

  private compileAll({ ontology }: Component, { suppositions, reported, optimisations }: CompileOptions): void {
    const { compiler, program } = this;
    const { formulas, projection, self } = compiler;
    for (const axiom of this.axioms) {
      if (axiom.kind === "datatypeDefinition") this.located(axiom, () => compiler.datatypes.define(axiom.datatype));
    }
    formulas.nominal(self, WITNESS);
    for (const individual of ontology.signature.individual.keys()) this.mention(individual);
    program.reportedClasses = reported.map((iri) => projection.concept({ kind: "class", iri }, self));
    if (optimisations.lazyDefinitions && optimisations.absorption)
      chooseLazyDefinitions(
        compiler,
        soleDefinitions(
          compiler,
          [...this.axioms, ...suppositions.flatMap(asProbeDefinition)],
          this.located.bind(this),
        ),
      );
    for (const axiom of this.axioms) this.located(axiom, this.compileCiting);
    this.compileSuppositions(suppositions);
    compileBuiltIns(compiler);
    program.reportedClasses.forEach((atom, index) => {
      program.edit(atom).reported = index;
      assertable(compiler, atom);
      if (!compiler.lazy.has(atom)) return;
      addFocusRule(compiler, atom);
    });
    // Another member may send the complement of a lazy class in the midst of a run, when it is too late to unfold it.
    if (compiler.spellsOut) for (const atom of [...compiler.lazy.keys()]) assertable(compiler, negate(atom));
    expandAll(compiler);
  }

  private mention(individual: Individual): void {
    const { formulas, projection, self } = this.compiler;
    const home = projection.homeOf(individual);
    const nominal = formulas.nominal(home, individual);
    // Its owner must have it, even if the owner's files never name it.
    if (home !== self) this.registry.outgoing(home, nominal);
  }

  private compileSuppositions(statements: readonly Statement[]): void {
    const { projection, self } = this.compiler;
    for (const statement of statements) {
      const subject = subjectOf(statement);
      if (subject === undefined || projection.homeOf(subject) === self) this.compileCiting(statement);
    }
  }

  private compileCiting(statement: Numbered<Statement>): void {
    this.compiler.citing = statement.premise;
    compileAxiom(this.compiler, statement);
    this.compiler.citing = undefined;
  }

  private located(axiom: Axiom, compile: (this: Compilation, axiom: Axiom) => void): void {
    try {
      this.compiler.datatypes.origin = axiom;
      compile.call(this, axiom);
      expandAll(this.compiler);
      this.compiler.datatypes.origin = undefined;
    } catch (error) {
      throw explain(error, (cause) => `${describeOrigin(axiom)}: in ${describeAxiom(axiom)}: ${cause}`);
    }
  }
}

/** An assertion is for the node on which this individual lives. */
function subjectOf(statement: Statement): Individual | undefined {
  if (statement.kind === "sameIndividual") return statement.individuals[0];
  return statement.kind === "classAssertion"
    ? statement.individual
    : "subject" in statement
      ? statement.subject
      : undefined;
}

function explain(error: unknown, place: (cause: string) => string): unknown {
  return error instanceof OntofedError && error.code === "bad-input" ? badInput(place(error.message)) : error;
}

function datatypeDefinitionsIn(axioms: readonly Axiom[]): Map<Iri, DataRange> {
  const definitions = new Map<Iri, DataRange>();
  for (const axiom of axioms) {
    if (axiom.kind !== "datatypeDefinition") continue;
    const earlier = definitions.get(axiom.datatype);
    if (earlier && JSON.stringify(earlier) !== JSON.stringify(axiom.range)) {
      throw badInput(
        `the datatype <${axiom.datatype}> is defined twice. Keep one definition, as --lenient does.`,
        axiom,
      );
    }
    definitions.set(axiom.datatype, axiom.range);
  }
  return definitions;
}
