import { basename } from "node:path";
import { expect, test } from "vitest";
import { positionsAt } from "../../coordinator/console/page/map/positions.ts";
import { findShapes, listTracks, oracleOf } from "../../coordinator/console/tracks.ts";
import { writeLeg } from "../../core/formats/motion/write-leg.ts";
import { unpackLegs } from "../../core/protocol/packed-legs.ts";
import { OracleReply } from "../../proto/generated/ontofed/v1/oracle.ts";
import { context } from "../motion/support.ts";
import { folderOf, MANIFEST, ontology } from "../support/sources.ts";
import { embedded, movingFederation, range } from "./support.ts";

const ROWS = [
  "a:tug 0 0 10 0 0 0 10 10 1 1",
  "a:tug 10 0 10 0 10 10 50 50 0 0",
  "a:barge 0 1 10 1 0 1 9 12 0.5 2",
  "a:yacht 500 0 510 0 0 0 10 10 1 1",
];

async function backgroundOf(source: string, axiom: string | undefined, discloses = true) {
  const { coordinator, sent } = await embedded(source, discloses);
  const [finding] = await coordinator.explain(axiom, 1, { ...context(), parameters: { now: "5" } });
  const { background } = finding.explanations[0];
  const legs = background.filter(({ kind }) => kind === "leg");
  return { background, sent, legs: legs.map(({ file, line, text }) => `${basename(file)}:${line} ${text}`) };
}

test("an explanation gives the legs of its objects that bear on the atom's time, and no others", async () => {
  const source = movingFederation("", ROWS);
  expect((await backgroundOf(source, "tug Type near(9, $now, $now) value barge")).legs).toEqual([
    "plans.csv:4 barge leaves (0, 1) at 0..1 and reaches (10, 1) at 9..12, at speed 0.5..2",
    "plans.csv:2 tug leaves (0, 0) at 0 and reaches (10, 0) at 10, at speed 1",
  ]);
  expect((await backgroundOf(source, "tug Type in(9, -1, 11, 0.5, 20, 30)")).legs).toEqual([
    "plans.csv:3 tug stays at (10, 0) from 10 to 50",
  ]);
});

test("an inconsistent theory is explained by just the legs that conflict", async () => {
  const later = range(20).map(
    (at) => `a:yacht 0 0 1 0 ${100 + 2 * at} ${100 + 2 * at} ${101 + 2 * at} ${101 + 2 * at} 1 1`,
  );
  const { legs } = await backgroundOf(
    movingFederation("", [...ROWS, ...later, "a:yacht 0 7 10 7 0 0 10 10 1 1"]),
    undefined,
  );
  expect(legs.map((leg) => leg.split(" leaves")[0])).toEqual(["plans.csv:5 yacht", "plans.csv:26 yacht"]);
});

test("an explanation says so when it leaves legs out", async () => {
  const rows = range(30).map((at) => `a:tug ${at} 0 ${at + 1} 0 ${at} ${at} ${at + 1} ${at + 1} 1 1`);
  const { legs, background } = await backgroundOf(movingFederation("", rows), "tug Type in(0, -1, 40, 1, 0, 30)");
  expect(legs).toHaveLength(20);
  expect(background.at(-1)?.text).toBe("more legs bear on this than these 20");
});

test("an oracle that does not disclose sends no leg, for an explanation or for the map", async () => {
  const source = movingFederation("", ROWS);
  const { legs, background, sent } = await backgroundOf(source, "tug Type near(9, 5, 5) value barge", false);
  expect(legs).toEqual([]);
  expect(background.at(-1)?.text).toContain('"motion" does not disclose');
  const listings = sent.map((bytes) => OracleReply.decode(bytes).body).filter((body) => body?.$case === "legs");
  expect(listings).toMatchObject([{ value: { withheld: true, files: [], numbers: [], extent: undefined } }]);

  const { manifest, bus } = await embedded(source, false);
  const tracks = await listTracks(oracleOf(manifest, bus), manifest, undefined, context());
  expect(tracks).toMatchObject({ withheld: true, total: 4, legs: { numbers: [] }, extent: undefined });
});

test("the map gets the legs of a span, and places an object within its windows and speeds", async () => {
  const { manifest, bus } = await embedded(movingFederation("", ROWS));
  const oracle = oracleOf(manifest, bus);
  const late = await listTracks(oracle, manifest, { from: 20, to: 30 }, context());
  expect(unpackLegs(late.legs).map(({ line }) => line)).toEqual([3]);
  expect(late.extent).toEqual({ from: 0, to: 50, x1: 0, y1: 0, x2: 510, y2: 1 });

  const legs = unpackLegs((await listTracks(oracle, manifest, undefined, context())).legs);
  const [barge, tug] = [0, 1];
  expect(positionsAt(legs, 5).get(tug)).toMatchObject({ earliest: { x: 5 }, furthest: { x: 5 }, isOnLeg: true });
  // At least 4 × 0.5 lies behind it, and at least 4 × 0.5 ahead.
  expect(positionsAt(legs, 5).get(barge)).toMatchObject({ earliest: { x: 2 }, furthest: { x: 8 }, isOnLeg: true });
  expect(positionsAt(legs, 11).get(barge)?.isOnLeg).toBe(false);
  expect([...positionsAt(legs, 13).keys()]).toEqual([tug]);
});

test("the regions and distances of a question are found in each syntax", async () => {
  const { manifest, bus } = await embedded(movingFederation("", ROWS));
  const shapesOf = (text: string) =>
    findShapes(oracleOf(manifest, bus), text, { ...context(), parameters: { now: "5" } });
  const rectangle = { x1: 1, y1: 2, x2: 3, y2: 4 };
  expect(await shapesOf("near(?a, tug, 2 km, $now, 6)")).toEqual([{ distance: 2000 }]);
  expect(await shapesOf("'in (port)' and in(1, 2, 3, 4, 5, 6)")).toEqual([{ rectangle }]);
  expect(await shapesOf("SELECT * { ?a fed:in (1 2 3 4 $now $now) ; fed:far (?b 7 1 2) }")).toEqual([
    { rectangle },
    { distance: 7 },
  ]);
});

test("the legs of geographic tracks are written in degrees and timestamps", async () => {
  const tracks = 'motion: { tracks: [{ files: [ais.csv], names: "a:*", tolerance: 0m, longestGap: 1h }] }';
  const source = folderOf({
    "federation.yaml": MANIFEST + tracks,
    "alpha.ofn": ontology(""),
    "beta.ofn": ontology(""),
    "ais.csv": "MMSI,BaseDateTime,LAT,LON\n7,2020-06-30T00:00:00,40.6,179.99\n7,2020-06-30T00:10:00,40.61,-179.98",
  });
  const { manifest, bus } = await embedded(source);
  const { legs, gauge } = await listTracks(oracleOf(manifest, bus), manifest, undefined, context());
  expect(unpackLegs(legs).map((leg) => writeLeg(leg, gauge))).toEqual([
    "leaves (179.99, 40.6) at 2020-06-30T00:00:00Z and reaches (-179.98, 40.61) at 2020-06-30T00:10:00Z",
  ]);
});

test("a conclusion that needs an edge of a motion relation is explained", async () => {
  const source = movingFederation("ClassAssertion(a:Barge a:barge)", ROWS);
  const { legs } = await backgroundOf(source, "tug Type near(9, 5, 5) some Barge");
  expect(legs.map((leg) => leg.split(" leaves")[0])).toEqual(["plans.csv:4 barge", "plans.csv:2 tug"]);
});
