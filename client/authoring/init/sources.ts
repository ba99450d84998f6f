import { existsSync } from "node:fs";
import { basename } from "node:path";
import { badInput } from "../../../core/errors.ts";
import type { ComponentEntry, MotionEntry } from "../../../core/federation/model.ts";
import { OntologyBuilder } from "../../../core/formats/builder.ts";
import { identify, isRegularFile, readSource } from "../../../core/formats/files.ts";
import { isGoTheory } from "../../../core/formats/motion/recognise.ts";
import { readOntology } from "../../../core/formats/read.ts";
import { parseSource } from "../../../core/formats/syntax.ts";
import type { Axiom } from "../../../core/logic/axioms.ts";
import { isAssertion } from "../../../core/logic/axioms.ts";
import type { Ontology, ReadingOptions } from "../../../core/logic/ontology.ts";
import { type Iri, OWL_THING } from "../../../core/logic/terms.ts";
import { append } from "../draft/bounds.ts";
import { componentName } from "../draft/names.ts";
import { namesPlacedBy } from "./evidence.ts";

/** `FILE`, or `NAME=FILE`. */
export interface Input {
  readonly file: string;
  readonly component: string | undefined;
}

export interface Group extends ComponentEntry {
  /** The given files that its own files import. */
  readonly imports: readonly string[];
}

export interface Grouping {
  readonly groups: readonly Group[];
  /** Upper ontologies: no components, but a part of each one that imports them. */
  readonly shared: readonly string[];
}

/** What `init` was given. */
export interface Sources {
  readonly inputs: readonly Input[];
  readonly motion: MotionEntry | undefined;
  /** The union: all the ontology files, read as one. */
  readonly whole: Ontology;
  readonly reading: ReadingOptions | undefined;
}

/** Each argument is `FILE` or `NAME=FILE`. */
export async function readSources(args: readonly string[], reading?: ReadingOptions): Promise<Sources> {
  const { ontologies: inputs, theories } = readInputs(args);
  const files = inputs.map(({ file }) => file);
  const motion = theories.length > 0 ? { files: theories, tracks: [] } : undefined;
  return { inputs, motion, whole: await readOntology(files, { reading }), reading };
}

/** Gives each file that came without a component one of its own, named after the file. */
export function nameEach(inputs: readonly Input[]): { file: string; component: string }[] {
  const taken = inputs.flatMap(({ component }) => component ?? []);
  return inputs.map(({ file, component = nameAfter(file, taken) }) => {
    taken.push(component);
    return { file, component };
  });
}

function nameAfter(file: string, taken: readonly string[]): string {
  return componentName(basename(file).split(".")[0], taken);
}

function readInputs(args: readonly string[]): { ontologies: Input[]; theories: string[] } {
  const inputs = new Map<string, Input>();
  for (const argument of args) {
    const [, component, file = argument] = (existsSync(argument) ? null : /^([^=/]+)=(.+)$/s.exec(argument)) ?? [];
    if (component !== undefined && !/^\w[\w-]*$/.test(component)) {
      throw badInput(`"${component}" cannot name a component. Use ASCII letters, digits, "_" and an inner "-".`);
    }
    if (!isRegularFile(file)) {
      throw badInput(`${file}: ${existsSync(file) ? "this is not a file. Name the ontology files." : "no such file."}`);
    }
    // A shell pattern may bring a file again that was given with its component.
    const earlier = inputs.get(identify(file))?.component;
    if (earlier !== undefined && component !== undefined && earlier !== component) {
      throw badInput(`${file} is given for both ${earlier} and ${component}. To share a file, import it from each.`);
    }
    inputs.set(identify(file), { file, component: component ?? earlier });
  }
  const theories = [...inputs.values()].map(({ file }) => file).filter(isGoTheory);
  const ontologies = [...inputs.values()].filter(({ file }) => !theories.includes(file));
  if (ontologies.length === 0) throw badInput("a federation needs at least one ontology file");
  return { ontologies, theories };
}

interface Profile extends Input {
  readonly iris: readonly Iri[];
  readonly imports: readonly Iri[];
  readonly isData: boolean;
  /** The classes of which it speaks as its own. */
  readonly classes: ReadonlySet<Iri>;
}

/** A component for each file or name. Of files without a name, data joins its schema and an upper ontology is shared. */
export async function groupFiles({ inputs, whole, reading }: Sources): Promise<Grouping> {
  const byFile = new Map<string, Axiom[]>();
  for (const axiom of whole.axioms) append(byFile, axiom.file, axiom);
  const profiles: Profile[] = [];
  for (const input of inputs) {
    const { iris, imports } = await parseSource(
      readSource(input.file, reading?.catalog),
      new OntologyBuilder({ reading }),
    );
    const axioms = byFile.get(input.file) ?? [];
    const classes = new Set(axioms.flatMap(namesPlacedBy).filter((iri) => whole.signature.class.has(iri)));
    const isData = axioms.length > 0 && axioms.every(isAssertion);
    profiles.push({ ...input, iris, imports: imports.map(({ iri }) => iri), isData, classes });
  }

  const shared = profiles.filter((profile) => isUpper(profile, profiles));
  const members = profiles.filter((profile) => !shared.includes(profile));
  const schemas = members.filter(({ isData }) => !isData);
  const hosts = new Map(members.map((profile) => [profile, schemaOf(profile, schemas) ?? profile]));
  const names = new Map<Profile, string>();
  const taken = members.flatMap(({ component }) => component ?? []);
  const byName = new Map<string, Profile[]>();
  for (const [profile, host] of hosts) {
    const name = names.get(host) ?? host.component ?? nameAfter(host.file, taken);
    names.set(host, name);
    taken.push(name);
    append(byName, name, profile);
  }
  const groups = [...byName].map(([name, own]) => ({
    name,
    files: own.toSorted((a, b) => Number(a.isData) - Number(b.isData)).map(({ file }) => file),
    imports: members.filter((other) => own.some((profile) => imports(profile, other))).map(({ file }) => file),
  }));
  return { groups, shared: shared.map(({ file }) => file) };
}

function imports(importer: Profile, imported: Profile): boolean {
  const plain = (iri: Iri): Iri => iri.replace(/[#/]$/, "");
  return importer !== imported && importer.imports.some((iri) => imported.iris.map(plain).includes(plain(iri)));
}

function defines({ classes, iris }: Profile, iri: Iri): boolean {
  return classes.has(iri) || iris.some((own) => isUnder(iri, own));
}

/** Whether a name or namespace is made of an ontology's IRI and at most a local name. */
export function isUnder(name: Iri, ontology: Iri): boolean {
  const base = ontology.replace(/[#/]$/, "");
  return name.startsWith(base) && /^[#/][^#/]*$/.test(name.slice(base.length));
}

function isUpper(profile: Profile, all: readonly Profile[]): boolean {
  const extenders = all.filter(
    (other) => !other.isData && imports(other, profile) && [...other.classes].some((iri) => defines(profile, iri)),
  );
  return (
    profile.component === undefined &&
    extenders.length > 1 &&
    !all.some((other) => imports(profile, other) && imports(other, profile))
  );
}

/** The one file that defines all the classes of a file of assertions. */
function schemaOf(data: Profile, schemas: readonly Profile[]): Profile | undefined {
  const classes = [...data.classes].filter((iri) => iri !== OWL_THING);
  if (!data.isData || data.component !== undefined || classes.length === 0) return undefined;
  const fitting = schemas.filter((schema) => classes.every((iri) => defines(schema, iri)));
  return fitting.length === 1 ? fitting[0] : undefined;
}
