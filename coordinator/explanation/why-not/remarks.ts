// Says what is known of a conclusion's subject and what is simply unstated. The model only suggests where to look: each
// sentence rests on a test of entailment, which any asker could have run.
import { writeManchesterClass } from "../../../core/formats/write-manchester.ts";
import { and, nominal, not, some } from "../../../core/logic/build.ts";
import { type ClassExpression, THING } from "../../../core/logic/expressions.ts";
import { isMotionIri } from "../../../core/logic/motion.ts";
import { type Iri, type ObjectProperty, OWL_NOTHING, RDFS_LITERAL } from "../../../core/logic/terms.ts";
import type { ModelElement } from "../../../core/logic/why-not.ts";
import type { Namer } from "../../questions/labels.ts";
import type { Coincidence } from "./coincidences.ts";
import { type Conditions, DEEPEST_DEFINITION, type Goal, namesOfKind } from "./goals.ts";

export interface Setting {
  readonly conditions: ReadonlyMap<Iri, Conditions>;
  readonly elements: readonly ModelElement[];
  /** Those that the counter-example cannot do without. */
  readonly coincidences: readonly Coincidence[];
  readonly nameOf: Namer;
  isSatisfiable(expression: ClassExpression): Promise<boolean>;
}

const MOST_REMARKS = 12;
const MOST_BRANCHES = 3;

export async function remarkOn(failed: Goal | undefined, setting: Setting): Promise<string[]> {
  const writer = new RemarkWriter(setting);
  if (failed) await writer.begin(failed);
  else
    writer.remarks.add(
      "Open world: it is not enough that no stated fact goes against it. Some axiom must rule out every exception.",
    );
  const remarks = [...writer.remarks].slice(0, MOST_REMARKS);
  return [
    ...remarks,
    ...setting.coincidences
      .slice(0, MOST_BRANCHES)
      .map(
        ({ names, element }) =>
          `No unique names: nothing says that ${names.map(setting.nameOf).join(" and ")} differ, so here they are one, #${element}. DifferentFrom would rule that out.`,
      ),
  ];
}

class RemarkWriter {
  readonly remarks = new Set<string>();
  private readonly setting: Setting;

  constructor(setting: Setting) {
    this.setting = setting;
  }

  async begin({ subject, goal }: Goal): Promise<void> {
    if (goal.kind === "class" && goal.iri === OWL_NOTHING) {
      this.remarks.add(
        `Nothing keeps ${this.quote(subject)} from having members. Classes overlap unless an axiom says that they are disjoint.`,
      );
      return;
    }
    const isRefuted = await this.holds(subject, not(goal));
    this.remarks.add(
      isRefuted
        ? `The opposite follows: ${this.deny(subject, goal)}.`
        : "The opposite does not follow either. What the axioms leave unstated is unknown, not false.",
    );
    if (!isRefuted || goal.kind === "class" || goal.kind === "and") await this.diagnose(subject, goal, [], isRefuted);
    for (const iri of namesOfKind([goal], "class", "objectProperty").filter(isMotionIri))
      this.remarks.add(
        `${this.setting.nameOf(iri)} holds only where the legs imply it. It is not enough that they allow it.`,
      );
  }

  /** The subject is not known to be in the goal. `path` has the classes whose definitions led here. */
  private async diagnose(
    subject: ClassExpression,
    goal: ClassExpression,
    path: readonly Iri[],
    isSaid = false,
  ): Promise<void> {
    const { remarks } = this;
    if (remarks.size >= MOST_REMARKS) return;
    if (goal.kind === "and") return this.diagnoseParts(subject, goal.operands, path);
    if (goal.kind === "class" && (await this.unfold(subject, goal.iri, path))) return;
    if (isSaid) return;
    if (await this.holds(subject, not(goal))) remarks.add(`It follows that ${this.deny(subject, goal)}.`);
    else if (goal.kind === "or") {
      remarks.add(
        `Nothing says that ${this.who(subject)} is any of ${goal.operands.map((each) => this.quote(each)).join(", ")}.`,
      );
      for (const each of goal.operands.slice(0, MOST_BRANCHES))
        if (each.kind !== "class") await this.diagnose(subject, each, path);
    } else if (goal.kind === "exactly" || goal.kind === "dataExactly") {
      const kinds = goal.kind === "exactly" ? ["min", "max"] : ["dataMin", "dataMax"];
      await this.diagnoseParts(
        subject,
        kinds.map((kind) => ({ ...goal, kind }) as ClassExpression),
        path,
      );
    } else await this.diagnoseLeaf(subject, goal, path);
  }

  private async diagnoseParts(
    subject: ClassExpression,
    parts: readonly ClassExpression[],
    path: readonly Iri[],
  ): Promise<void> {
    const [known, missing]: ClassExpression[][] = [[], []];
    for (const part of parts) ((await this.holds(subject, part)) ? known : missing).push(part);
    if (known.length > 0)
      this.remarks.add(
        `It does follow that ${this.who(subject)} is ${this.quote(known.length > 1 ? and(...known) : known[0])}.`,
      );
    for (const part of missing) await this.diagnose(subject, part, path);
  }

  /** Says whether the axioms give a way into the class. */
  private async unfold(subject: ClassExpression, iri: Iri, path: readonly Iri[]): Promise<boolean> {
    const { definitions = [], sufficient = [] } = this.setting.conditions.get(iri) ?? {};
    const isNew = (each: ClassExpression): boolean => each.kind !== "class" || !path.includes(each.iri);
    const ways =
      path.length < DEEPEST_DEFINITION ? [...definitions, ...sufficient].filter(isNew).slice(0, MOST_BRANCHES) : [];
    let isUnfolded = false;
    for (const way of ways) {
      // An axiom of another domain says nothing of this subject.
      if (await this.holds(subject, way)) continue;
      const name = this.setting.nameOf(iri);
      this.remarks.add(
        definitions.includes(way)
          ? `${name} is defined as ${this.quote(way)}.`
          : `One way to be ${name} is to be ${this.quote(way)}.`,
      );
      await this.diagnose(subject, way, [...path, iri]);
      isUnfolded = true;
    }
    return isUnfolded;
  }

  private async diagnoseLeaf(subject: ClassExpression, goal: ClassExpression, path: readonly Iri[]): Promise<void> {
    const { remarks } = this;
    const [who, what] = [this.who(subject), this.quote(goal)];
    const unstated = `Nothing says that ${who} is ${what}`;
    const isClosed = "property" in goal && typeof goal.property === "object" && isMotionIri(goal.property.iri);
    if (goal.kind === "class")
      remarks.add(
        (await this.meetsConditions(subject, goal.iri))
          ? `${unstated}. It is in every class that ${what} is stated to be a subclass of, but SubClassOf works one way. EquivalentTo would work both.`
          : `${unstated}.`,
      );
    else if (goal.kind === "not")
      remarks.add(
        `Open world: nothing rules out that ${who} is ${this.quote(goal.operand)}. ${adviceOnDenial(subject, goal.operand)}`.trim(),
      );
    else if (goal.kind === "value")
      remarks.add(
        `Nothing says that ${who} has ${this.setting.nameOf(goal.individual)} as a value of ${this.propertyOf(goal)}.`,
      );
    else if (isClosed) remarks.add(`${unstated}.`);
    else if (goal.kind === "only" || goal.kind === "max" || goal.kind === "dataOnly" || goal.kind === "dataMax") {
      const doubted = goal.kind === "only" ? await this.findDoubted(subject, goal.property, goal.filler) : [];
      remarks.add(
        doubted.length > 0
          ? `${unstated}.`
          : `Open world: ${who} may have more values of ${this.propertyOf(goal)} than those stated, so it need not be ${what}. An axiom with "only" or "max" would close the list.`,
      );
      if (goal.kind === "only") for (const each of doubted) await this.diagnose(each, goal.filler, path);
    } else if (goal.kind === "some" || goal.kind === "min" || goal.kind === "dataSome" || goal.kind === "dataMin") {
      const any: ClassExpression =
        "filler" in goal
          ? some(goal.property, THING)
          : { kind: "dataSome", property: goal.property, range: { kind: "datatype", iri: RDFS_LITERAL } };
      const hasAny = await this.holds(subject, any);
      remarks.add(
        hasAny
          ? `${unstated}, though it has some value of ${this.propertyOf(goal)}.`
          : `Nothing says that ${who} has any value of ${this.propertyOf(goal)}, so it need not be ${what}.`,
      );
      if (hasAny && "filler" in goal)
        for (const each of await this.findDoubted(subject, goal.property, goal.filler))
          await this.diagnose(each, goal.filler, path);
    } else remarks.add(`${unstated}.`);
  }

  /** Whether the class would follow if its superclasses were its definition. One named superclass is no definition. */
  private async meetsConditions(subject: ClassExpression, iri: Iri): Promise<boolean> {
    const { necessary = [] } = this.setting.conditions.get(iri) ?? {};
    return necessary.some(({ kind }) => kind !== "class") && this.holds(subject, and(...necessary));
  }

  /** The named individuals in the picture that are sure to be the subject's values, and not sure to be in the filler. */
  private async findDoubted(
    subject: ClassExpression,
    property: ObjectProperty,
    filler: ClassExpression,
  ): Promise<ClassExpression[]> {
    const doubted: ClassExpression[] = [];
    for (const { individuals } of this.setting.elements) {
      if (individuals.length === 0 || doubted.length === MOST_BRANCHES) continue;
      const other = nominal(individuals[0]);
      if ((await this.holds(subject, some(property, other))) && !(await this.holds(other, filler))) doubted.push(other);
    }
    return doubted;
  }

  private async holds(subject: ClassExpression, goal: ClassExpression): Promise<boolean> {
    return !(await this.setting.isSatisfiable(and(subject, not(goal))));
  }

  private deny(subject: ClassExpression, goal: ClassExpression): string {
    return `${this.who(subject)} ${goal.kind === "not" ? `is ${this.quote(goal.operand)}` : `cannot be ${this.quote(goal)}`}`;
  }

  private who(subject: ClassExpression): string {
    return isIndividual(subject) ? this.setting.nameOf(subject.individuals[0]) : `a member of ${this.quote(subject)}`;
  }

  private quote(expression: ClassExpression): string {
    return quoteClass(expression, this.setting.nameOf);
  }

  private propertyOf({ property }: { readonly property: ObjectProperty | Iri }): string {
    const { iri, inverse } = typeof property === "string" ? { iri: property, inverse: false } : property;
    return `${inverse ? "inverse " : ""}${this.setting.nameOf(iri)}`;
  }
}

/** A class within a sentence. */
export function quoteClass(expression: ClassExpression, nameOf: Namer): string {
  if (expression.kind === "and" && expression.operands.length === 1) return quoteClass(expression.operands[0], nameOf);
  if (isIndividual(expression)) return nameOf(expression.individuals[0]);
  const text = writeManchesterClass(expression, nameOf);
  return expression.kind === "class" ? text : `(${text})`;
}

export function isIndividual(expression: ClassExpression): expression is ClassExpression & { kind: "oneOf" } {
  return expression.kind === "oneOf" && expression.individuals.length === 1;
}

function adviceOnDenial(subject: ClassExpression, denied: ClassExpression): string {
  if (denied.kind === "class") return "Classes overlap unless an axiom says that they are disjoint.";
  return isIndividual(subject) && isIndividual(denied) ? "Two names may mean one individual." : "";
}
