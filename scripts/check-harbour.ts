// Usage: tsx scripts/check-harbour.ts REPORTS.csv [COMMAND.js]
// Asks which passenger vessels have a tug nearby in real AIS reports, and compares the answer with a test of every pair.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parse } from "csv-parse/sync";
import { ROOT } from "./project.ts";

const METRES = 800;
const LONGEST_GAP_MS = 5 * 60_000;
/** The product measures on an ellipsoid, and this check on a sphere. Pairs this close to the bound may go either way. */
const MARGIN = 0.01;
const EARTH_RADIUS = 6_371_008;
const TUG_TYPES = [31, 32, 52];
const NAMESPACE = "http://example.org/harbour#";

interface Position {
  readonly latitude: number;
  readonly longitude: number;
}

interface Vessel {
  readonly name: string;
  readonly types: Set<number>;
  readonly reports: (Position & { readonly time: number })[];
}

const ONTOLOGY = `Prefix(:=<${NAMESPACE}>) Ontology(
SubClassOf(:Towing :Tug) SubClassOf(:HarbourTug :Tug) Declaration(Class(:Passenger)))`;

const QUERY = `SELECT ?vessel ?tug { ?vessel a h:Passenger ; fed:near (?tug "${METRES}m" $now $now) . ?tug a h:Tug }`;

function manifestFor(reports: string): string {
  return `prefixes: { h: "${NAMESPACE}" }
components:
  harbour: { files: [harbour.ofn], owns: ["h:*"] }
motion:
  tracks:
    - files: [${JSON.stringify(reports)}]
      names: "h:*"
      tolerance: 0m
      longestGap: ${LONGEST_GAP_MS / 1000}s
      classes:
        VesselType: { "60..69": "h:Passenger", "31..32": "h:Towing", "52": "h:HarbourTug" }
`;
}

function readVessels(file: string): Vessel[] {
  const vessels = new Map<string, Vessel>();
  for (const row of parse<Record<string, string>>(readFileSync(file), { columns: true })) {
    const vessel = vessels.get(row.MMSI) ?? { name: NAMESPACE + row.MMSI, types: new Set(), reports: [] };
    vessels.set(row.MMSI, vessel);
    vessel.types.add(Number(row.VesselType));
    vessel.reports.push({
      time: Date.parse(`${row.BaseDateTime}Z`),
      latitude: Number(row.LAT),
      longitude: Number(row.LON),
    });
  }
  for (const { reports } of vessels.values()) reports.sort((first, second) => first.time - second.time);
  return [...vessels.values()];
}

function positionOf({ reports }: Vessel, time: number): Position | undefined {
  const [from, to] = [reports.findLast((report) => report.time <= time), reports.find((report) => report.time >= time)];
  if (!from || !to || to.time - from.time > LONGEST_GAP_MS) return undefined;
  const share = to.time === from.time ? 0 : (time - from.time) / (to.time - from.time);
  return {
    latitude: from.latitude + share * (to.latitude - from.latitude),
    longitude: from.longitude + share * (to.longitude - from.longitude),
  };
}

function haversine(first: Position | undefined, second: Position | undefined): number {
  if (!first || !second) return Number.POSITIVE_INFINITY;
  const radians = (degrees: number): number => (degrees * Math.PI) / 180;
  const half = (degrees: number): number => Math.sin(radians(degrees) / 2) ** 2;
  const across =
    Math.cos(radians(first.latitude)) * Math.cos(radians(second.latitude)) * half(second.longitude - first.longitude);
  return 2 * EARTH_RADIUS * Math.asin(Math.sqrt(half(second.latitude - first.latitude) + across));
}

function pairsWithin(vessels: readonly Vessel[], time: number, metres: number): string[][] {
  const passengers = vessels.filter(({ types }) => [...types].some((type) => type >= 60 && type <= 69));
  const tugs = vessels.filter(({ types }) => TUG_TYPES.some((type) => types.has(type)));
  return passengers.flatMap((vessel) =>
    tugs
      .filter((tug) => tug !== vessel && haversine(positionOf(vessel, time), positionOf(tug, time)) <= metres)
      .map((tug) => [vessel.name, tug.name]),
  );
}

function compare(what: string, found: readonly string[], sure: readonly string[], possible: readonly string[]): void {
  const [missing, extra] = [
    sure.filter((line) => !found.includes(line)),
    found.filter((line) => !possible.includes(line)),
  ];
  const doubtful = new Set(possible).size - new Set(sure).size;
  console.log(
    `${what}: ${found.length} found, ${missing.length} missing, ${extra.length} extra; ${doubtful} near the bound`,
  );
  if (sure.length === 0 || missing.length + extra.length > 0) process.exitCode = 1;
}

const [reports, command = join(ROOT, "dist", "cli.js")] = process.argv.slice(2);
const vessels = readVessels(reports);
const start = Math.min(...vessels.map((vessel) => vessel.reports[0].time));
const folder = mkdtempSync(join(tmpdir(), "ontofed-harbour-"));
try {
  writeFileSync(join(folder, "federation.yaml"), manifestFor(resolve(reports)));
  writeFileSync(join(folder, "harbour.ofn"), ONTOLOGY);
  writeFileSync(join(folder, "pairs.rq"), QUERY);
  for (const minutes of [10, 30.5, 47]) {
    const time = start + minutes * 60_000;
    const now = new Date(time).toISOString();
    const ask = (question: string, argument: string): string[] =>
      execFileSync(
        process.execPath,
        [command, question, folder, argument, "--format", "tsv", "--param", `now=${now}`],
        {
          encoding: "utf8",
          stdio: "pipe",
        },
      )
        .replace(/[<>]/g, "")
        .split("\n")
        .filter((line) => line.startsWith(NAMESPACE));
    const [sure, possible] = [1 - MARGIN, 1 + MARGIN].map((share) => pairsWithin(vessels, time, METRES * share));
    const lines = (pairs: string[][], columns: number): string[] =>
      pairs.map((pair) => pair.slice(0, columns).join("\t"));
    compare(`pairs at ${now}`, ask("query", join(folder, "pairs.rq")), lines(sure, 2), lines(possible, 2));
    const members = ask("instances", `Passenger and near(${METRES}m, $now, $now) some Tug`);
    compare(`class at ${now}`, members, lines(sure, 1), lines(possible, 1));
  }
} finally {
  rmSync(folder, { recursive: true });
}
