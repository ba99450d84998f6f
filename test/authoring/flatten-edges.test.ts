import fc from "fast-check";
import { expect, test } from "vitest";
import { flattenComponents } from "../../client/authoring/flatten/flatten.ts";
import { componentOf } from "../../core/federation/component.ts";
import { inclusionsOf } from "../../core/federation/inclusions.ts";
import { missingPairsOfSchema } from "../../core/federation/link-checks.ts";
import { forEachName } from "../../core/logic/names.ts";

// Without disjunction, the edges among named individuals follow by applying rules until nothing changes. That gives
// the meaning of a federation directly, to compare with what the flat ontology's property axioms derive.

const NAMES = ["a", "b", "c"];
const INDIVIDUALS = NAMES.flatMap((name) => [0, 1, 2].map((number) => `${name}${number}`));
const PAIRS = [0, 1, 2].flatMap((from) => [0, 1, 2].map((to) => ({ from, to })));
const ORIGIN = { file: "random", line: 0 };
const RUNS = 200;
const home = (individual) => NAMES.indexOf(individual[0]);
const isAlong = (pairs, x, y) => pairs.some(({ from, to }) => from === home(x) && to === home(y));

class Edges {
  readonly all = new Set<string>();

  has({ iri, inverse }, x, y) {
    return this.all.has(inverse ? `${iri} ${y} ${x}` : `${iri} ${x} ${y}`);
  }

  add({ iri, inverse }, x, y) {
    this.all.add(inverse ? `${iri} ${y} ${x}` : `${iri} ${x} ${y}`);
  }

  next(from, property, allows = (_x, _y) => true) {
    return INDIVIDUALS.filter((y) => from.some((x) => this.has(property, x, y) && allows(x, y)));
  }

  apply(axiom, starts) {
    if (axiom.kind === "propertyAssertion") this.add(axiom.property, axiom.subject, axiom.object);
    for (const { chain, super: parent } of inclusionsOf(axiom)) {
      for (const x of starts)
        for (const y of chain.reduce((at, step) => this.next(at, step), [x])) this.add(parent, x, y);
    }
  }

  /** The edges of the federation's own properties, once `round` adds no more. */
  close(round) {
    for (let size = -1; size !== this.all.size; round()) size = this.all.size;
    return [...this.all].filter((edge) => /^[pqrs] /.test(edge)).sort();
  }
}

const forward = (iri) => ({ iri, inverse: false });
const within = (index) => INDIVIDUALS.filter((individual) => home(individual) === index);

function edgesOfFederation(manifest, components) {
  const edges = new Edges();
  return edges.close(() => {
    for (const { index, publicAxioms, privateAxioms } of components) {
      for (const axiom of publicAxioms) edges.apply(axiom, INDIVIDUALS);
      for (const axiom of privateAxioms) edges.apply(axiom, within(index));
    }
    for (const { property, sub, super: parent, along } of [...manifest.transitive, ...manifest.subProperties]) {
      const step = (from) => edges.next(from, forward(property ?? sub), (x, y) => isAlong(along, x, y));
      for (const x of INDIVIDUALS) {
        const reached = new Set(step([x]));
        if (property) for (const y of reached) for (const z of step([y])) reached.add(z);
        for (const y of reached) edges.add(forward(property ?? parent), x, y);
      }
    }
  });
}

function edgesOfFlat({ axioms }) {
  const edges = new Edges();
  for (const { sub, super: self } of axioms.filter((axiom) => axiom.super?.kind === "self")) {
    for (const x of within(NAMES.indexOf(sub.iri.at(-1)))) edges.add(self.property, x, x);
  }
  return edges.close(() => {
    for (const axiom of axioms) edges.apply(axiom, INDIVIDUALS);
  });
}

function ontologyOf(statements) {
  const kinds = ["class", "objectProperty", "dataProperty", "annotationProperty", "individual", "datatype", "feature"];
  const signature = Object.fromEntries(kinds.map((kind) => [kind, new Map()]));
  for (const statement of statements) forEachName(statement, (kind, iri) => signature[kind].set(iri, ORIGIN));
  const axioms = statements.map((statement) => ({ ...statement, ...ORIGIN }));
  const rest = { iris: [], prefixes: new Map(), unused: [], missingImports: [], warnings: [] };
  return { axioms, signature, ...rest };
}

const link = fc.constantFrom("p", "q");
const along = fc.subarray(PAIRS, { minLength: 1, maxLength: 5 });
const property = fc.record({ iri: fc.constantFrom("p", "q", "r", "s"), inverse: fc.boolean() });
const owner = fc.nat(2);
const stated = fc.oneof(
  { weight: 3, arbitrary: fc.record({ kind: fc.constant("subPropertyOf"), sub: property, super: property }) },
  { weight: 3, arbitrary: fc.record({ kind: fc.constantFrom("transitive", "symmetric"), property }) },
  {
    weight: 1,
    arbitrary: fc.record({ kind: fc.constant("propertyChain"), chain: fc.tuple(property, property), super: property }),
  },
);
const individual = fc.constantFrom(...INDIVIDUALS);

const federations = fc.record({
  transitive: fc.array(fc.record({ property: link, along }), { maxLength: 2 }),
  subProperties: fc.array(fc.record({ sub: link, super: link, along }), { maxLength: 2 }),
  relations: fc.array(fc.tuple(owner, stated), { maxLength: 3 }),
  assertions: fc.array(fc.tuple(property, individual, individual), { minLength: 8, maxLength: 14 }),
});

test("the flat ontology derives exactly the edges that the federation implies", () => {
  let compared = 0;
  fc.assert(
    fc.property(federations, ({ transitive, subProperties, relations, assertions }) => {
      const manifest = {
        file: "random",
        prefixes: new Map(),
        components: NAMES.map((name) => ({ name, files: [] })),
        links: new Map(["p", "q"].map((iri) => [iri, PAIRS])),
        transitive: transitive.map((entry) => ({ ...entry, ...ORIGIN })),
        subProperties: subProperties.map((entry) => ({ ...entry, ...ORIGIN })),
        ownerOf: (iri) => (iri.startsWith("urn:") ? NAMES.indexOf(iri.at(-1)) : home(iri)),
      };
      const facts = assertions.map(([role, subject, other]) => {
        const object = manifest.links.has(role.iri) ? other : subject[0] + other[1];
        return [home(subject), { kind: "propertyAssertion", property: role, subject, object }];
      });
      const fitting = relations.filter(([, axiom]) => missingPairsOfSchema(manifest, [axiom]).length === 0);
      const components = [0, 1, 2].map((index) => {
        const own = [...fitting, ...facts].filter(([at]) => at === index).map(([, statement]) => statement);
        return componentOf(manifest, index, ontologyOf(own));
      });
      let flat: ReturnType<typeof flattenComponents>;
      try {
        flat = flattenComponents(manifest, components);
      } catch (error) {
        expect(error.message).toMatch(/not regular|needs the pair/);
        return;
      }
      compared++;
      expect(edgesOfFlat(flat)).toEqual(edgesOfFederation(manifest, components));
    }),
    { numRuns: RUNS, seed: 11 },
  );
  expect(compared).toBeGreaterThan(RUNS / 2);
});
