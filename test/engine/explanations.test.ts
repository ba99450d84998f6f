import { expect, test } from "vitest";
import { reasoner } from "./reasoner.ts";

const LINK = 'links: { "ex:to": [a -> b, b -> b] }';
const textsOf = ({ premises }) => premises.map(({ text }) => text);
const RDFS_LABEL = "<http://www.w3.org/2000/01/rdf-schema#label>";

test("a premise has its component, file and line, and the manifest's entries take part", async () => {
  const federation = await reasoner(`${LINK}\ntransitive: [{ property: "ex:to", along: [a -> b, b -> b] }]`, {
    a: "SubClassOf(a:Idle a:A)\nSubClassOf(a:A ObjectSomeValuesFrom(ex:to b:B))",
    b: "SubClassOf(b:B ObjectSomeValuesFrom(ex:to b:C))",
  });
  const [finding] = await federation.explain("A SubClassOf to some C");
  expect(finding).toMatchObject({ kind: "entailed", conclusion: "A SubClassOf to some C" });
  const located = finding.explanations[0].premises.map(
    ({ kind, component, file, line, text }) => `${kind} ${component} ${file.replace(/.*\//, "")}:${line} ${text}`,
  );
  expect(located).toEqual([
    "axiom a a.ofn:3 A SubClassOf to some B",
    "axiom b b.ofn:2 B SubClassOf to some C",
    "manifest  federation.yaml:7 transitive to along [a -> b, b -> b]",
  ]);
  expect(await federation.explain("A SubClassOf Idle")).toEqual([]);
});

test("all explanations are found on request, each once", async () => {
  const federation = await reasoner("", {
    a: `SubClassOf(a:A a:B) SubClassOf(a:B a:D) SubClassOf(a:A a:C) SubClassOf(a:C a:D) SubClassOf(a:B a:C)`,
  });
  expect((await federation.explain("A SubClassOf D"))[0].explanations).toHaveLength(1);
  const [{ explanations }] = await federation.explain("A SubClassOf D", 10);
  expect(explanations.map((each) => textsOf(each).join().replaceAll(" SubClassOf ", "")).sort()).toEqual([
    "AB,BD",
    "AB,CD,BC",
    "AC,CD",
  ]);
});

test("root unsatisfiable classes come before those that follow from them, across links too", async () => {
  const federation = await reasoner(LINK, {
    a: "SubClassOf(a:Early ObjectSomeValuesFrom(ex:to b:Root)) SubClassOf(a:Child a:Early)",
    b: "SubClassOf(b:Root b:X) SubClassOf(b:Root ObjectComplementOf(b:X))",
  });
  const findings = await federation.explain();
  const short = (iri: string) => iri.replace(/.*#/, "");
  expect(findings.map((finding) => [short(finding.class), finding.followsFrom.map(short)])).toEqual([
    ["Root", []],
    ["Early", ["Root"]],
    ["Child", ["Early", "Root"]],
  ]);
});

test("an inconsistency is the one finding", async () => {
  const federation = await reasoner(LINK, {
    a: "ClassAssertion(ObjectAllValuesFrom(ex:to b:B) a:i) ObjectPropertyAssertion(ex:to a:i b:j) SubClassOf(a:E owl:Nothing)",
    b: "ClassAssertion(ObjectComplementOf(b:B) b:j)",
  });
  const findings = await federation.explain();
  expect(findings.map(({ kind }) => kind)).toEqual(["inconsistent"]);
  expect(textsOf(findings[0].explanations[0])).toEqual(["i Type to only B", "i to j", "j Type not B"]);
});

test("what follows from the manifest alone is explained by its owners", async () => {
  const federation = await reasoner("", { a: "Declaration(Class(a:A))", b: "Declaration(Class(b:B))" });
  const [{ premises, background }] = (await federation.explain("A DisjointWith B"))[0].explanations;
  expect(premises).toEqual([]);
  expect(background.map(({ text, line }) => `${line}: ${text}`)).toEqual(["3: a owns A", "4: b owns B"]);
});

test("names are shown by their English labels, unless two share one", async () => {
  const label = (name: string, literal: string) => `AnnotationAssertion(${RDFS_LABEL} a:${name} ${literal})`;
  const federation = await reasoner("", {
    a: `SubClassOf(a:A a:B) SubClassOf(a:B a:C) ${label("A", '"gelado"@pt')} ${label("A", '"ice cream"@en')}
      ${label("B", '"food"')} ${label("C", '"food"')}`,
  });
  const [{ explanations }] = await federation.explain("A SubClassOf C");
  expect(textsOf(explanations[0])).toEqual(["'ice cream' SubClassOf B", "B SubClassOf C"]);
});

test("the search starts from the refutation, so unrelated axioms cost no tests", async () => {
  const runsWith = async (count: number) => {
    const noise = Array.from({ length: count }, (_, index) => `SubClassOf(a:A a:N${index})`).join("\n");
    const federation = await reasoner("", { a: `SubClassOf(a:A a:B) ${noise} SubClassOf(a:B a:C)` });
    await federation.explain("A SubClassOf C");
    return federation.statistics.runs;
  };
  expect(await runsWith(2000)).toBe(await runsWith(0));
});

const repeat = (count: number, each: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => each(at)).join("\n");

test.each([
  ["chains of classes", "A SubClassOf C", "", (at) => `SubClassOf(a:A a:B${at}) SubClassOf(a:B${at} a:C)`],
  [
    "clashing individuals",
    undefined,
    "DisjointClasses(a:A a:B)",
    (at) => `ClassAssertion(a:A a:i${at}) ClassAssertion(a:B a:i${at})`,
  ],
  [
    "neighbours",
    "i Type C",
    "SubClassOf(ObjectSomeValuesFrom(a:r a:B) a:C)",
    (at) => `ObjectPropertyAssertion(a:r a:i a:j${at}) ClassAssertion(a:B a:j${at})`,
  ],
])("all independent explanations among %s take tests in proportion to their number", async (_, axiom, shared, each) => {
  const runsWith = async (count: number) => {
    const federation = await reasoner("", { a: `${shared} ${repeat(count, each)}` });
    const [{ explanations }] = await federation.explain(axiom, 100);
    expect(new Set(explanations.map((explanation) => textsOf(explanation).join())).size).toBe(count);
    expect(explanations).toHaveLength(count);
    return federation.statistics.runs;
  };
  expect(await runsWith(16)).toBeLessThan(6 * (await runsWith(4)));
});

test("the module reaches across links and back", async () => {
  const federation = await reasoner(LINK, {
    a: `${repeat(16, (at) => `SubClassOf(a:A ObjectSomeValuesFrom(ex:to b:B${at}))`)} SubClassOf(ObjectSomeValuesFrom(ex:to b:C) a:D)`,
    b: repeat(16, (at) => `SubClassOf(b:B${at} b:C)`),
  });
  expect((await federation.explain("A SubClassOf D", 100))[0].explanations).toHaveLength(16);
});

test.each([
  ["a nominal", "SubClassOf(a:K ObjectOneOf(a:o))"],
  ["a key", 'HasKey(a:K () (a:d)) SubClassOf(a:K DataHasValue(a:d "1"))'],
])("individuals that only %s connects are searched together", async (_, bridge) => {
  const federation = await reasoner("", {
    a: `${bridge} ClassAssertion(ObjectIntersectionOf(a:K a:A) a:i)
      ${repeat(3, (at) => `ClassAssertion(ObjectIntersectionOf(a:K ObjectComplementOf(a:A)) a:j${at})`)}`,
  });
  expect((await federation.explain(undefined, 100))[0].explanations).toHaveLength(3);
});

const stepsOf = ([{ explanations }]) =>
  explanations[0].argument.map(
    ({ premise, text, depth, from }) => `${"  ".repeat(depth)}${premise ? "" : "so "}${text}${from && ` <- ${from}`}`,
  );

test("an argument follows the names, marks crossings, and draws conclusions in between", async () => {
  const federation = await reasoner(LINK, {
    a: `SubClassOf(ObjectIntersectionOf(a:Brave a:Person) a:Hero) SubClassOf(a:Keeper a:Person)
      EquivalentClasses(a:Brave ObjectSomeValuesFrom(ex:to b:Wild))
      SubClassOf(a:Warden ObjectIntersectionOf(ObjectSomeValuesFrom(ex:to b:Wolf) a:Keeper))`,
    b: "SubClassOf(b:Wolf b:Wild)",
  });
  expect(stepsOf(await federation.explain("Warden SubClassOf Hero"))).toEqual([
    "Warden SubClassOf to some Wolf and Keeper",
    "  Wolf SubClassOf Wild <- a",
    "    Brave EquivalentTo to some Wild <- b",
    "    so Warden SubClassOf Brave",
    "  Keeper SubClassOf Person",
    "    Brave and Person SubClassOf Hero",
  ]);
});

test("a conclusion in between is about the subject of which it holds", async () => {
  const federation = await reasoner("", {
    a: `SubClassOf(a:A ObjectSomeValuesFrom(a:r a:B)) SubClassOf(a:B ObjectSomeValuesFrom(a:s a:C))
      SubClassOf(ObjectSomeValuesFrom(a:s a:C) a:D) SubClassOf(ObjectSomeValuesFrom(a:r a:D) a:E)`,
  });
  const steps = stepsOf(await federation.explain("A SubClassOf E"));
  expect(steps.filter((step) => step.startsWith("so "))).toEqual(["so B SubClassOf D"]);
  expect(await federation.entails("A SubClassOf D")).toBe(false);
});

test("two premises about one class stand side by side, whatever else they share", async () => {
  const federation = await reasoner("", {
    a: `SubClassOf(a:A ObjectAllValuesFrom(a:r a:B)) SubClassOf(a:A ObjectSomeValuesFrom(a:r a:C))
      DisjointClasses(a:B a:C)`,
  });
  expect(stepsOf(await federation.explain())).toEqual([
    "A SubClassOf r only B",
    "A SubClassOf r some C",
    "  B DisjointWith C",
  ]);
});

test("a long list is shortened in the argument, and whole among the premises", async () => {
  const federation = await reasoner("", {
    a: `DifferentIndividuals(${repeat(50, (at) => `a:i${at}`)}) FunctionalObjectProperty(a:r)
      ObjectPropertyAssertion(a:r a:x a:i7) ObjectPropertyAssertion(a:r a:x a:i9)`,
  });
  const findings = await federation.explain();
  expect(stepsOf(findings).map((step) => step.trim())).toContain("i7 DifferentFrom i9 (2 of the 50 listed)");
  expect(textsOf(findings[0].explanations[0]).join()).toContain("i49");
});

test("a long definition is cut to the direction and the conjuncts that are used, which the reasoner checks", async () => {
  const federation = await reasoner("", {
    a: `EquivalentClasses(a:AcuteUlcer ObjectIntersectionOf(a:Ulcer a:Diagnosed
        ObjectSomeValuesFrom(a:hasCourse ObjectIntersectionOf(a:Course a:Acute))))
      ObjectPropertyDomain(a:hasCourse a:Process) SubClassOf(ObjectIntersectionOf(a:Ulcer a:Process) a:Disease)`,
  });
  const [first] = stepsOf(await federation.explain("AcuteUlcer SubClassOf Disease"));
  // Nothing else mentions Course or Acute, and yet the edge is needed.
  expect(first).toMatch(/^AcuteUlcer SubClassOf Ulcer and hasCourse some (Course|Acute) \(part of the axiom\)$/);
});

test("a list stays whole if members that nothing else mentions are needed", async () => {
  const federation = await reasoner("", {
    a: `DifferentIndividuals(${repeat(5, (at) => `a:i${at}`)}) SubClassOf(owl:Thing ObjectOneOf(a:x a:y a:z))`,
  });
  expect(stepsOf(await federation.explain()).join()).toContain("DifferentIndividuals: i0, i1, i2, i3, i4");
});

test("a shortened disjoint union says only what follows from it", async () => {
  const federation = await reasoner("", {
    a: `DisjointUnion(a:All ${repeat(6, (at) => `a:K${at}`)}) SubClassOf(a:X a:K2)`,
  });
  expect(stepsOf(await federation.explain("X SubClassOf All")).at(-1)).toBe("K2 SubClassOf All (1 of the 6 listed)");
  expect(stepsOf(await federation.explain("X DisjointWith K4")).at(-1)).toBe("K2 DisjointWith K4 (2 of the 6 listed)");
});

test("a long chain of classes or of properties ends in what it has shown", async () => {
  const federation = await reasoner("", {
    a: `SubClassOf(a:A ObjectIntersectionOf(a:B0 ObjectSomeValuesFrom(a:p0 a:C)))
      ${repeat(3, (at) => `SubClassOf(a:B${at} a:B${at + 1}) SubObjectPropertyOf(a:p${at} a:p${at + 1})`)}
      SubClassOf(ObjectIntersectionOf(a:B3 ObjectSomeValuesFrom(a:p3 a:C)) a:Z)`,
  });
  const steps = stepsOf(await federation.explain("A SubClassOf Z")).map((step) => step.trim());
  expect(steps.filter((step) => step.startsWith("so "))).toEqual([
    "so A SubClassOf B3",
    "so within a: p0 SubPropertyOf p3",
  ]);
});
