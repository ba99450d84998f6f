import type { MemberFiles, ParsedFiles } from "../../core/federation/member-files.ts";
import { KIND_BITS, type Name } from "../../core/formats/name-table.ts";
import { NameIndex } from "../../core/formats/names.ts";
import { createBuilder, inferKinds, type LoadedFile, runStep } from "../../core/formats/read.ts";
import type { Ontology } from "../../core/logic/ontology.ts";
import type { Entity, Iri } from "../../core/logic/terms.ts";
import type { Kinds, ReadingNews, ReadingStep } from "../../core/protocol/assembly.ts";

/** What a reading rests on, which tells whether a change would leave the rest of it as it is. */
export interface Grounds {
  /** All the names that it came across. */
  readonly met: ReadonlySet<Iri>;
  readonly declared: readonly Entity[] | undefined;
  /** Some member's `fed:` annotations were read with the names that this one had. */
  readonly hasLookedUp: boolean;
  /** The files that were read for another member too. Its copy counts once they differ. */
  readonly lent: readonly string[];
}

/** One reading of a member's files, step by step beside the other members of its domain. */
export class Reading {
  private readonly files: MemberFiles;
  private state: ParsedFiles | undefined;
  private iris: readonly Iri[] = [];
  /** The kinds that every member knows already. */
  private readonly told = new Map<Name, number>();
  /** Nothing if the files were parsed before it began. */
  private declared: Entity[] | undefined;
  private hasLookedUp = false;
  private lent: readonly string[] = [];

  constructor(files: MemberFiles) {
    this.files = files;
  }

  async take(step: ReadingStep): Promise<ReadingNews> {
    if (step.kind === "declare") return this.declare(step);
    const { builder, parsed } = this.state as ParsedFiles;
    const { options } = this.files;
    if ("kinds" in step) this.hear(step.kinds);
    const hasUndeclared = (): boolean => parsed.some(({ deferred }) => deferred?.hasUndeclared?.());
    switch (step.kind) {
      case "learn":
        return { hasUndeclared: hasUndeclared() };
      case "infer":
        inferKinds(parsed, step.evidence);
        return { kinds: this.news(), hasUndeclared: hasUndeclared() };
      case "axioms":
        runStep(parsed, builder, "addAxioms");
        return { kinds: this.news() };
      case "mappings":
        runStep(parsed, builder, "addMappings");
        if (builder.extensions.length === 0) return {};
        return {
          tokens: await (await import("../../core/formats/annotations.ts")).prepareAnnotations(builder, options),
        };
      case "find": {
        this.hasLookedUp ||= step.tokens.length > 0;
        const index = new NameIndex(builder.build([]));
        return {
          found: step.tokens.map((token) => index.lookup(token)),
          labelled: step.tokens.map((token) => index.strangersLabelled(token)),
        };
      }
      case "annotations": {
        const { addAnnotatedAxioms } = await import("../../core/formats/annotations.ts");
        await addAnnotatedAxioms(builder, { ...options, elsewhere: new Map(step.found) });
        return {};
      }
    }
  }

  grounds(): Grounds {
    const met = new Set(Array.from((this.state as ParsedFiles).builder.names.all(), ({ iri }) => iri));
    return { met, declared: this.declared, hasLookedUp: this.hasLookedUp, lent: this.lent };
  }

  finish(): Ontology {
    return (this.state as ParsedFiles).builder.build(this.iris);
  }

  private async declare({ plan, members }: ReadingStep & { kind: "declare" }): Promise<ReadingNews> {
    const { files } = this.files;
    const used = plan.files.map((place) => files[place]);
    this.lent = plan.lent.map((place) => files[place].file);
    const earlier = this.files.takeParsed?.();
    if (earlier && used.length === files.length) this.state = earlier;
    else {
      const builder = createBuilder(this.files.options);
      const parsed: LoadedFile[] = [];
      const declared: Entity[] = [];
      this.declared = declared;
      builder.onDeclare = (kind, iri): void => void declared.push({ kind, iri: builder.names.get(iri).iri });
      for (const each of used) parsed.push({ ...(await each.parse(builder)), file: each.file });
      this.state = { builder, parsed };
    }
    const { builder, parsed } = this.state;
    for (const { missingImports } of used)
      builder.missingImports.push(...missingImports.filter(({ iri }) => !plan.met.includes(iri)));
    for (const [place, member] of plan.overruled) {
      builder.warnings.push(
        `${files[place].file}: this import is not read, since the domain reads the copy that ${members[member]} has, ` +
          "which differs. Make the copies alike, or make the ontology a member.",
      );
    }
    this.iris = used.flatMap(({ isImported, iris }) => (isImported ? [] : iris));
    return { kinds: this.news(), needsKinds: parsed.some(({ deferred }) => deferred) };
  }

  private hear(kinds: Kinds): void {
    const { names } = (this.state as ParsedFiles).builder;
    for (const [iri, bits] of kinds) {
      const name = names.get(iri);
      name.kinds |= bits;
      this.told.set(name, (this.told.get(name) ?? 0) | bits);
    }
  }

  /** What is only an individual's name is nobody else's business. */
  private news(): Kinds {
    const kinds: [Iri, number][] = [];
    for (const name of (this.state as ParsedFiles).builder.names.all()) {
      if ((name.kinds & ~KIND_BITS.individual) === 0 || this.told.get(name) === name.kinds) continue;
      this.told.set(name, name.kinds);
      kinds.push([name.iri, name.kinds]);
    }
    return kinds;
  }
}

/** A step without what could not have changed a reading: names that it never came across. */
export function relevantPart(json: string, { met }: Grounds): string {
  const step: ReadingStep = JSON.parse(json);
  return "kinds" in step ? JSON.stringify({ ...step, kinds: step.kinds.filter(([iri]) => met.has(iri)).sort() }) : json;
}
