import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { OWL, RDF, RDFS } from "../../core/logic/terms.ts";

const CLASSES = 10_000;
const NS = "http://example.org/generated#";

/** The start of a file, the text for class `c` with its label, parent and part, and the end. */
type Template = readonly [string, (c: string, parent: string) => string, string];

const TEMPLATES: Readonly<Record<string, Template>> = {
  functional: [
    `Prefix(:=<${NS}>) Ontology(`,
    (c, parent) => `Declaration(Class(:${c})) AnnotationAssertion(rdfs:label :${c} "${c}")
      SubClassOf(:${c} :${parent}) SubClassOf(:${c} ObjectSomeValuesFrom(:p :${parent}))`,
    ")",
  ],
  Manchester: [
    `Prefix: : <${NS}> ObjectProperty: p`,
    (c, parent) => `Class: ${c} Annotations: rdfs:label "${c}" SubClassOf: ${parent}, p some ${parent}`,
    "",
  ],
  Turtle: [
    `@prefix : <${NS}> . :p a owl:ObjectProperty .`,
    (c, parent) => `:${c} a owl:Class ; rdfs:label "${c}" ;
      rdfs:subClassOf :${parent}, [ owl:onProperty :p ; owl:someValuesFrom :${parent} ] .`,
    "",
  ],
  "N-Triples": [
    `<${NS}p> <${RDF}type> <${OWL}ObjectProperty> .`,
    (c, parent) => `<${NS}${c}> <${RDF}type> <${OWL}Class> .\n<${NS}${c}> <${RDFS}label> "${c}" .
<${NS}${c}> <${RDFS}subClassOf> <${NS}${parent}> .\n<${NS}${c}> <${RDFS}subClassOf> _:${c} .
_:${c} <${OWL}onProperty> <${NS}p> .\n_:${c} <${OWL}someValuesFrom> <${NS}${parent}> .`,
    "",
  ],
  "RDF/XML": [
    `<rdf:RDF xmlns="${OWL}" xmlns:rdf="${RDF}" xmlns:rdfs="${RDFS}" xml:base="${NS}"><ObjectProperty rdf:ID="p"/>`,
    (c, parent) => `<Class rdf:ID="${c}"><rdfs:label>${c}</rdfs:label><rdfs:subClassOf rdf:resource="#${parent}"/>
      <rdfs:subClassOf><Restriction><onProperty rdf:resource="#p"/><someValuesFrom rdf:resource="#${parent}"/>
      </Restriction></rdfs:subClassOf></Class>`,
    "</rdf:RDF>",
  ],
  "OWL/XML": [
    `<Ontology xmlns="${OWL}" xml:base="${NS}">`,
    (c, parent) => `<Declaration><Class IRI="#${c}"/></Declaration><AnnotationAssertion>
      <AnnotationProperty abbreviatedIRI="rdfs:label"/><IRI>#${c}</IRI><Literal>${c}</Literal></AnnotationAssertion>
      <SubClassOf><Class IRI="#${c}"/><Class IRI="#${parent}"/></SubClassOf><SubClassOf><Class IRI="#${c}"/>
      <ObjectSomeValuesFrom><ObjectProperty IRI="#p"/><Class IRI="#${parent}"/></ObjectSomeValuesFrom></SubClassOf>`,
    "</Ontology>",
  ],
  "JSON-LD": [
    `{"@context": {"@base": "${NS}", "@vocab": "${OWL}", "rdfs": "${RDFS}"}, "@graph": [`,
    (c, parent) => `{"@id": "#${c}", "@type": "Class", "rdfs:label": "${c}", "rdfs:subClassOf":
      [{"@id": "#${parent}"}, {"onProperty": {"@id": "#p"}, "someValuesFrom": {"@id": "#${parent}"}}]},`,
    '{"@id": "#p", "@type": "ObjectProperty"}]}',
  ],
};

const GENE_ONTOLOGY_TERMS = 48_000;
const DEFINITION =
  "Any process that modulates the frequency, rate or extent of the reactions of a generated compound. ".repeat(2);
const SYNONYMS = ["regulation of", "up-regulation of", "control of the generated"];

/** A term has about as much text as one of the Gene Ontology. */
const GENE_ONTOLOGY: Readonly<Record<"obo" | "functional", Template>> = {
  obo: [
    "format-version: 1.2\nontology: go\n",
    (
      c,
      parent,
    ) => `[Term]\nid: GO:${c}\nname: process ${c}\nnamespace: biological_process\ndef: "${DEFINITION}" [PMID:${c}]
${SYNONYMS.map((words) => `synonym: "${words} process ${c}" EXACT []\n`).join("")}xref: Reactome:${c}
is_a: GO:${parent} ! process ${parent}\nrelationship: part_of GO:${parent} ! process ${parent}\n`,
    "[Typedef]\nid: part_of\nxref: BFO:0000050\n",
  ],
  functional: [
    "Prefix(:=<http://purl.obolibrary.org/obo/>) Prefix(o:=<http://www.geneontology.org/formats/oboInOwl#>) Ontology(",
    (c, parent) => `Declaration(Class(:GO_${c})) AnnotationAssertion(rdfs:label :GO_${c} "process ${c}")
AnnotationAssertion(o:hasOBONamespace :GO_${c} "biological_process") AnnotationAssertion(o:hasDbXref :GO_${c} "Reactome:${c}")
AnnotationAssertion(Annotation(o:hasDbXref "PMID:${c}") :IAO_0000115 :GO_${c} "${DEFINITION}")
${SYNONYMS.map((words) => `AnnotationAssertion(o:hasExactSynonym :GO_${c} "${words} process ${c}")\n`).join("")}
SubClassOf(:GO_${c} :GO_${parent}) SubClassOf(:GO_${c} ObjectSomeValuesFrom(:BFO_0000050 :GO_${parent}))`,
    ")",
  ],
};

/** Memory is the growth of the peak resident size, so that Node's own share does not flatter the ratio. */
const PROBE = `
  import { readOntology } from "../../core/formats/read.ts";
  const [before, start] = [process.resourceUsage().maxRSS, performance.now()];
  readOntology([process.argv[2]]).then(({ axioms }) => console.log(JSON.stringify({
    axioms: axioms.length, milliseconds: performance.now() - start, mebibytes: (process.resourceUsage().maxRSS - before) / 1024,
  })));`;

interface Measurement {
  readonly axioms: number;
  readonly milliseconds: number;
  readonly mebibytes: number;
  /** Of the file. */
  readonly megabytes: number;
}

type Measure = (template: Template, classes: number) => Measurement;

/** For each syntax, how time and memory grow when a file is ten times as large. */
export function benchmarkLoading(): Promise<string> {
  return withProbe((measure) => {
    const rows = Object.entries(TEMPLATES).map(([syntax, template]) => growthOf(syntax, template, CLASSES, measure));
    return [`Loading ${CLASSES} and ${10 * CLASSES} classes (target: ratios of at most 12)`, ...tableOf(rows)].join(
      "\n",
    );
  });
}

/** An ontology of the Gene Ontology's size in OBO, beside the same in functional syntax and beside ten times the size. */
export function benchmarkObo(): Promise<string> {
  return withProbe((measure) => {
    const [obo, functional] = [GENE_ONTOLOGY.obo, GENE_ONTOLOGY.functional].map((template) => {
      const { milliseconds, mebibytes, megabytes } = measure(template, GENE_ONTOLOGY_TERMS);
      return `${milliseconds.toFixed(0)} ms and ${mebibytes.toFixed(0)} MiB for ${megabytes.toFixed(0)} MB`;
    });
    return [
      `Loading ${GENE_ONTOLOGY_TERMS} terms (target: OBO is no slower): OBO ${obo}; functional syntax ${functional}`,
      "Ten times the terms (target: ratios of at most 12)",
      ...tableOf([growthOf("OBO", GENE_ONTOLOGY.obo, GENE_ONTOLOGY_TERMS, measure)]),
    ].join("\n");
  });
}

function growthOf(syntax: string, template: Template, classes: number, measure: Measure): string[] {
  const [small, large] = [measure(template, classes), measure(template, 10 * classes)];
  const growth = (key: keyof Measurement): string[] => [
    small[key].toFixed(0),
    large[key].toFixed(0),
    (large[key] / small[key]).toFixed(1),
  ];
  return [syntax, large.megabytes.toFixed(0), ...growth("milliseconds"), ...growth("mebibytes")];
}

function tableOf(rows: readonly string[][]): string[] {
  const headings = [
    "syntax",
    "large MB",
    "small ms",
    "large ms",
    "time ratio",
    "small MiB",
    "large MiB",
    "memory ratio",
  ];
  return [headings, ...rows].map(
    ([syntax, ...cells]) => syntax.padEnd(11) + cells.map((cell) => cell.padStart(13)).join(""),
  );
}

async function withProbe(work: (measure: Measure) => string): Promise<string> {
  const folder = mkdtempSync(join(tmpdir(), "ontofed-loading-"));
  const [probe, file] = [join(folder, "probe.cjs"), join(folder, "ontology")];

  function measure([head, entry, tail]: Template, classes: number): Measurement {
    writeFileSync(file, `${head}\n`);
    for (let first = 0; first < classes; first += 1000) {
      const numbers = Array.from({ length: 1000 }, (_, index) => first + index);
      appendFileSync(
        file,
        numbers.map((index) => `${entry(`C${classes + index}`, `C${classes + (index >> 2)}`)}\n`).join(""),
      );
    }
    appendFileSync(file, tail);
    // A child's peak starts from its parent's size, so a shell stands between them.
    const output = execFileSync("sh", ["-c", '"$@"; exit $?', "sh", process.execPath, probe, file], {
      encoding: "utf8",
    });
    const result: Measurement = { ...JSON.parse(output), megabytes: statSync(file).size / 1e6 };
    if (result.axioms !== 2 * classes) throw new Error(`read ${result.axioms} axioms of ${2 * classes}`);
    return result;
  }

  try {
    const stdin = { contents: PROBE, resolveDir: join(process.cwd(), "test", "bench") };
    await build({ stdin, bundle: true, platform: "node", outfile: probe });
    return work(measure);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
