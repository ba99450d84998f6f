import { join } from "node:path";
import { expect, it } from "vitest";
import { answersOf, compareAnswers } from "../../client/authoring/comparison.ts";
import { writeDraft } from "../../client/authoring/draft/draft.ts";
import { choosePrefixes, Speller } from "../../client/authoring/draft/names.ts";
import { assemble } from "../../client/authoring/partition/assemble.ts";
import { Hierarchy } from "../../client/authoring/partition/hierarchy.ts";
import { findCut } from "../../client/authoring/partition/search.ts";
import { Theory } from "../../client/authoring/partition/theory.ts";
import { saveFiles } from "../../client/authoring/saving.ts";
import { OntofedError } from "../../core/errors.ts";
import { loadManifest } from "../../core/federation/manifest.ts";
import { readOntology } from "../../core/formats/read.ts";
import { writeFunctional } from "../../core/formats/write-functional.ts";
import { writeManchesterAxiom } from "../../core/formats/write-manchester.ts";
import type { Statement } from "../../core/logic/axioms.ts";
import { PROFILES } from "../properties/generator/profiles.ts";
import { iri } from "../properties/sample.ts";
import { folderOf } from "../support/sources.ts";
import { randomComponents, randomOntology } from "./random-ontologies.ts";
import { answersFrom, ask, initialiseFiles, linksOf, manifestIn } from "./support.ts";

/** Set AUTHORING_SEEDS for a longer run. */
const SEEDS = Array.from({ length: Number(process.env.AUTHORING_SEEDS ?? 20) }, (_, seed) => seed);

function documentOf(axioms: readonly Statement[], name?: string): string {
  return writeFunctional({ iri: name && iri(name, ""), prefixes: new Map(), declarations: [], axioms });
}

/** The generator's files need not make one OWL 2 DL ontology, nor a federation without their manifest. */
function ifRefused(error: unknown): undefined {
  if (error instanceof OntofedError && error.code === "bad-input") return undefined;
  throw error;
}

it.each(Object.keys(PROFILES))(
  "the first cut of a random ontology (%s) keeps its axioms and answers",
  async (profile) => {
    let split = 0;
    for (const seed of SEEDS) {
      const text = documentOf(randomOntology(profile, seed));
      const folder = folderOf({ "whole.ofn": text });
      const source = join(folder, "whole.ofn");
      const expected = await answersFrom(source).catch(ifRefused);
      if (!expected) continue;
      const ontology = await readOntology([source]);
      const cut = findCut(new Theory(ontology), new Hierarchy(expected.classes), 2);
      if (cut.parts.length > 1) split++;
      const speller = new Speller(choosePrefixes(ontology), ontology.labels);
      const manifest = manifestIn(join(folder, "out"));
      const { draft, files } = await assemble(cut, { source, manifest, speller });
      const remarks = { heading: [], components: files.map(() => []), common: [], links: new Map() };
      saveFiles([...files, ...writeDraft(draft, remarks)]);

      await ask(manifest, async (questions, context) => {
        expect(compareAnswers(expected, await answersOf(questions, context)), `seed ${seed}\n${text}`).toEqual([]);
        for (const axiom of ontology.axioms) {
          const line = writeManchesterAxiom(axiom, (name) => `<${name}>`);
          // An anonymous individual is a variable in a question, and the top property stays within a component.
          if (/_:|topObjectProperty/.test(line)) continue;
          expect(await questions.entails(line, context), `seed ${seed}: ${line}\n${text}`).toBe(true);
        }
      });
    }
    expect(split).toBeGreaterThan(0);
  },
);

it("init gives random files a manifest that loads as it was drafted, or says what is in the way", async () => {
  let written = 0;
  for (const profile of Object.keys(PROFILES)) {
    for (const seed of SEEDS.slice(0, SEEDS.length / 2)) {
      const components = randomComponents(profile, seed);
      const folder = folderOf(
        Object.fromEntries(components.map(({ name, axioms }) => [`${name}.ofn`, documentOf(axioms, name)])),
      );
      const args = components.map(({ name }) => `${name}=${join(folder, `${name}.ofn`)}`);
      const result = await initialiseFiles(args, manifestIn(folder), { domains: "separate" }, [], async () => ({
        kind: "unknown",
        cause: "some of these files are hard",
      })).catch((error: Error) => {
        expect(error.message, `${profile} ${seed}`).toMatch(/^these files are not yet a federation[\s\S]*\.ofn:\d+/);
        expect(error.message, `${profile} ${seed}`).not.toMatch(/under links|owns list/);
      });
      if (!result) continue;
      saveFiles(result.files);
      expect(linksOf(await loadManifest(folder))).toEqual(linksOf(result.draft));
      await ask(folder, (questions, context) => questions.join(context));
      written++;
    }
  }
  expect(written).toBeGreaterThan((Object.keys(PROFILES).length * SEEDS.length) / 4);
});
