// Turns compiled concepts back into class expressions, for a reader of recorded rounds.
import { junction } from "../core/formats/constructors.ts";
import { named, nominal, not } from "../core/logic/build.ts";
import { type ClassExpression, type DataRange, NOTHING, THING } from "../core/logic/expressions.ts";
import { type ConceptId, isNegative, negate } from "../core/logic/ids.ts";
import { type ObjectProperty, RDFS_LITERAL } from "../core/logic/terms.ts";
import { AUXILIARY, type BrowsingRequest, ELIDED, UNSPELT } from "../core/protocol/browsing.ts";
import type { Compiler } from "./compile/compiler.ts";
import type { Formula, Part } from "./compile/formulas.ts";
import { DATA, type PropertyId } from "./compile/properties.ts";
import type { Translator } from "./compile/translator.ts";

/** Concepts share their parts, so spelt out they can be far larger than the axioms. */
const MOST_PARTS = 24;

/** Unless it is `whole`, it tells only what registration has put on the bus: the fillers that it asks of other domains. */
export function spellConcepts(
  compiler: Compiler,
  translator: Translator,
  { codes, whole }: BrowsingRequest<"concepts">,
): ClassExpression[] {
  const tested = new Map([...compiler.markers].map(([concept, marker]) => [marker, concept]));
  return codes.map(({ code, peer }) => {
    const speller = new Speller(compiler, tested, whole);
    if (typeof code === "string") return speller.spell(translator.decode(peer as number, code));
    return speller.spell(peer === undefined ? code : compiler.registry.sentAs(peer, code));
  });
}

class Speller {
  private readonly compiler: Compiler;
  /** For each marker, the concept wherever which it appears. */
  private readonly tested: ReadonlyMap<ConceptId, ConceptId>;
  private readonly isWhole: boolean;
  private parts = 0;

  constructor(compiler: Compiler, tested: ReadonlyMap<ConceptId, ConceptId>, isWhole: boolean) {
    this.compiler = compiler;
    this.tested = tested;
    this.isWhole = isWhole;
  }

  spell(concept: ConceptId): ClassExpression {
    const { formulas, self, paths, properties } = this.compiler;
    const formula = formulas.of(concept);
    const isDenied = isNegative(concept);
    const signed = (expression: ClassExpression): ClassExpression => (isDenied ? not(expression) : expression);
    if (formula.kind === "top") return isDenied ? NOTHING : THING;
    if (formula.at === self && !this.isWhole) return named(`${UNSPELT}${self} ${concept}`);
    if (++this.parts > MOST_PARTS) return named(ELIDED);
    switch (formula.kind) {
      case "atom": {
        const meant = this.tested.get(concept & ~1);
        if (meant !== undefined) return this.spell(isDenied ? negate(meant) : meant);
        return signed(named(formula.name === undefined || formula.name.startsWith("_:") ? AUXILIARY : formula.name));
      }
      case "nominal":
        return signed(nominal(formula.name));
      case "and": {
        const operands = formula.operands.slice(0, MOST_PARTS + 1).map((each) => this.spell(each ^ (concept & 1)));
        const elided = operands.findIndex((each) => each.kind === "class" && each.iri === ELIDED);
        return { kind: isDenied ? "or" : "and", operands: elided < 0 ? operands : operands.slice(0, elided + 1) };
      }
      case "some":
        return this.restriction(isDenied ? "only" : "some", formula.property, formula, isDenied);
      case "step":
        return signed(this.restriction("only", formula.property, formula));
      case "path":
        return signed(this.restriction("only", paths.automata[formula.automaton].property, formula));
      case "count":
        return this.count(formula, isDenied);
      case "self":
        return signed({ kind: "self", property: properties.nameOf(formula.property) });
      case "constraint":
        return signed({ ...formula, kind: "constraintOnly" });
      case "reference":
        return named(`${UNSPELT}${formula.at} ${formula.concept ^ (concept & 1)}`);
      case "values":
      case "announce":
        return signed(named(AUXILIARY));
    }
  }

  private restriction(kind: "some" | "only", id: PropertyId, part: Part, isFillerDenied = false): ClassExpression {
    const property = this.compiler.properties.nameOf(id);
    const filler = isFillerDenied ? negate(part.filler) : part.filler;
    if (isAuxiliary(property)) return named(AUXILIARY);
    if (part.target !== DATA) return { kind, property, filler: this.spell(filler) };
    return { kind: kind === "some" ? "dataSome" : "dataOnly", property: property.iri, range: this.range(filler) };
  }

  private count(
    { property: id, count: least, parts }: Formula & { kind: "count" },
    isDenied: boolean,
  ): ClassExpression {
    const property = this.compiler.properties.nameOf(id);
    const count = isDenied ? least - 1 : least;
    if (isAuxiliary(property)) return named(AUXILIARY);
    if (parts[0].target === DATA) {
      const range = this.range(parts[0].filler);
      return { kind: isDenied ? "dataMax" : "dataMin", count, property: property.iri, range };
    }
    const operands = [...new Set(parts.map(({ filler }) => filler))].map((filler) => this.spell(filler));
    return { kind: isDenied ? "max" : "min", count, property, filler: junction("or", operands) };
  }

  private range(concept: ConceptId): DataRange {
    const formula = this.compiler.formulas.of(concept);
    const range: DataRange =
      formula.kind === "values"
        ? formula.range
        : formula.kind === "and"
          ? { kind: "dataAnd", operands: formula.operands.map((operand) => this.range(operand)) }
          : { kind: "datatype", iri: formula.kind === "top" ? RDFS_LITERAL : AUXILIARY };
    return isNegative(concept) ? { kind: "dataNot", operand: range } : range;
  }
}

function isAuxiliary({ iri }: ObjectProperty): boolean {
  return iri.startsWith("_:");
}
