import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import type { Theory } from "../../core/formats/motion/theory.ts";
import { parseTimestamp } from "../../core/formats/motion/timestamps.ts";
import { context, HEADINGS, load, oracleOf } from "./support.ts";

const NOON = Date.UTC(2024, 4, 31, 12) / 1000;

function manifest(motion: string, component = "fleet") {
  return `prefixes: { s: "urn:s:" }\ncomponents: { ${component}: { files: [fleet.ofn] } }\n${motion}`;
}

async function tracks(text: string, keys = "tolerance: 1m, longestGap: 5min") {
  const motion = `motion: { tracks: [{ files: [reports.csv], names: "s:*", ${keys} }] }`;
  return (await load({ "federation.yaml": manifest(motion), "reports.csv": text })).theory;
}

function outline({ legs }: Theory): string[] {
  return legs.flat().map((leg) => `${leg.x1} ${leg.y1} @${leg.departMin} > ${leg.x2} ${leg.y2} @${leg.arriveMin}`);
}

describe("go-theories", () => {
  const row = "a,-0.5,0,1000,0,0,0,10,10,0,200";
  const plain = `${HEADINGS}\n${row}\n`;

  test.each<[string, string | Buffer]>([
    ["a byte-order mark and CRLF", `\ufeff${plain.replaceAll("\n", "\r\n")}`],
    ["UTF-16 with tabs", Buffer.from(`\ufeff${plain.replaceAll(",", "\t")}`, "utf16le")],
    ["semicolons and decimal commas", `sep=;\n${plain.replaceAll(",", ";").replace(".", ",")}`],
    ["a title, empty rows and repeated headings", `Plans, "May"\n\n${HEADINGS}\n,,,\n${row}\n\n${HEADINGS}\n`],
    ["other spellings of headings", `${HEADINGS.toUpperCase().replaceAll("_", " ").replace("X1", "X1 (m)")}\n${row}`],
    ["an extra column with a line break", `note,${HEADINGS}\n"two\nlines",${row}`],
    ["quotes, spaces and a typeset minus", `${HEADINGS}\n "a", \u22120.5 ,0,"1,000",0,0,0,1e1,10,0,200,,`],
    ["gzip", gzipSync(plain)],
  ])("a file with %s is read", async (_, content) => {
    const { theory } = await load({ "plans.csv": content });
    expect([theory.objects, outline(theory)]).toEqual([["a"], ["-0.5 0 @0 > 1000 0 @10"]]);
  });

  test.each([
    [`${plain}\nb,0,zero,1,0,0,0,1,1,1,1`, 'plans.csv:4: "zero" under y1 is not a number'],
    [`${plain}b,0,0,1,0,0,0,1,1,1`, "plans.csv:3: the row has no speed_max"],
    [`${plain}b,0,5,0,1,0,0,0,1,1,1,1`, "plans.csv:3: the row has 12 fields"],
    [`${plain}"b,0,0,1,0,0,0,1,1,1,1\n${row}`, "plans.csv:3: a quote"],
    [`${plain}b,0,0,1,0,0,0,1,1,-1,1`, "is negative"],
    [`${HEADINGS}\nb,0,0,"1,234",0,0,0,1,1,1,1`, "a decimal or a thousands separator"],
    ["MMSI,LAT,LON\n1,2,3", "Position reports go in a manifest"],
    [`${plain}Total,0,0,1,0,0,0,1,1,1,1`, "plans.csv:3: the last row looks like a total"],
    ["", "the file is empty"],
  ])("a bad row is reported by its number (%#)", (content, message) =>
    expect(load({ "plans.csv": content })).rejects.toThrow(message),
  );

  test("a go-theory is told from its first line, whatever its name", async () => {
    const { manifest } = await load({ "plans.txt": plain });
    expect(manifest).toMatchObject({ components: [{ files: [] }], motion: { tracks: [] } });
    expect((await load({ "zoo.ttl": `# ${HEADINGS}\n` })).manifest.motion).toBeUndefined();
  });

  test("under a manifest, objects are CURIEs", async () => {
    const files = { "federation.yaml": manifest("motion: { files: [plans.csv] }") };
    expect((await load({ ...files, "plans.csv": `${HEADINGS}\ns:${row}` })).theory.objects).toEqual(["urn:s:a"]);
    await expect(load({ ...files, "plans.csv": plain })).rejects.toThrow('plans.csv:2: "a" is neither');
  });
});

describe("position reports", () => {
  const reports = (...rows: string[]) => ["object,time,x,y", ...rows].join("\n");

  test("unsorted rows become legs that pass within the tolerance of each, at its time", async () => {
    const theory = await tracks(reports("a,20,20,0", "a,0,0,0", "a,10,10,0.9", "a,40,22,0", "a,30,21,0"));
    expect(outline(theory)).toEqual(["0 0 @0 > 20 0 @20", "20 0 @20 > 22 0 @40"]);
  });

  test("a moored ship stays put, and is unknown across a long gap", async () => {
    const theory = await tracks(reports("a,0,5,5", "a,100,5.3,5", "a,300,5,5", "a,601,5,5"));
    expect(outline(theory)).toEqual(["5 5 @0 > 5 5 @300", "5 5 @601 > 5 5 @601"]);
    const { holds } = oracleOf(theory);
    const at = (time: number) => holds(`in(urn:s:a, 5, 5, 5, 5, ${time}, ${time})`);
    expect([await at(200), await at(400), await at(601)]).toEqual([true, false, true]);
  });

  test("repeated timestamps and blank fields are left out, with a warning where something is lost", async () => {
    const theory = await tracks(reports("a,0,0,0", "a,0,0,0", "a,9,70,0", "a,9,9,0", "a,5,,", ",5,1,1", "b,1,NaN,1"));
    expect([theory.objects, outline(theory)]).toEqual([["urn:s:a", "urn:s:b"], ["0 0 @0 > 9 0 @9"]]);
    expect(theory.warnings).toEqual([
      expect.stringMatching(/left out 3 reports with no .*reports.csv:6/),
      expect.stringMatching(/left out 1 report that .*reports.csv:4$/),
    ]);
  });

  test("other columns become classes", async () => {
    const classes = 'classes: { Type: { 60..69: "s:Ferry", 31: ["s:Tug", "s:Small"] }, Flag: "s:From*" }';
    const text = "Unit,t,x,y,Type,Flag\nSea Cat,0,0,0,60.0,\nSea Cat,1,0,0,,Åland\n7,0,0,0,31,\n8,0,0,0,70,";
    const theory = await tracks(text, `tolerance: 0, longestGap: 1, columns: { object: Unit }, ${classes}`);
    const { assertions } = await oracleOf(theory).oracle.describe(context());
    expect(assertions.map((each) => `${each.individual} ${each.class}`.replaceAll("urn:s:", "")).sort()).toEqual([
      "7 Small",
      "7 Tug",
      "Sea%20Cat Ferry",
      "Sea%20Cat FromÅland",
    ]);
  });

  test("distances between degrees are in metres", async () => {
    const at = "2024-05-31T12:00:00Z";
    const theory = await tracks(`MMSI,BaseDateTime,LAT,LON\n1,${at},45,10\n2,${at},45°1'N,10 E\n3,${at},91,181`);
    const { holds } = oracleOf(theory);
    // A minute of latitude is 1852.2 m there.
    expect(await holds(`near(urn:s:1, urn:s:2, 1nmi, ${at}, ${at})`)).toBe(false);
    expect(await holds(`near(urn:s:1, urn:s:2, 1852.3, ${at}, ${NOON})`)).toBe(true);
    expect(await holds(`in(urn:s:1, 9, 44, 10, 45, ${at}, ${at})`)).toBe(true);
    expect(await holds(`notIn(urn:s:2, 9, 44, 10, 45, ${at}, ${at})`)).toBe(true);
  });

  test("tracks may cross longitude 180", async () => {
    const { holds } = oracleOf(await tracks("mmsi,t,lat,lon\n1,0,0,179.999\n1,10,0,-179.999\n2,5,0,180"));
    expect(await holds("near(urn:s:1, urn:s:2, 1m, 5, 5)")).toBe(true);
    expect(await holds("in(urn:s:1, 179.9999, -1, -179.9999, 1, 0, 10)")).toBe(true);
  });

  test.each([
    "2024-05-31 12:00",
    "2024-05-31T14:00:00.000+02:00",
    "20240531T120000Z",
    "31/05/2024 12:00:00",
    "5/31/24 12:00 PM",
    "31.05.2024 12:00 UTC",
    "31-May-2024 07:00 -0500",
    '"May 31, 2024 12:00"',
    String(NOON),
  ])("%s is a time", async (time) => {
    const theory = await tracks(reports(`a,${time},0,0`));
    expect([theory.legs[0][0].departMin, theory.isDated]).toEqual([NOON, true]);
  });

  test.each([
    `${NOON}000`,
    `${NOON}000000`,
    `${NOON}000000000`,
    "20240531120000",
    "2024-05-31 14:00:00.000000000 +0200 CEST",
  ])("%s is a time of a track whose objects are under id", async (time) => {
    for (const heading of ["timestamp", "time"]) {
      const theory = await tracks(`id,${heading},lat,lon\n7,${time},1,1`);
      expect([theory.objects, theory.legs[0][0].departMin, theory.isDated]).toEqual([["urn:s:7"], NOON, true]);
    }
  });

  test.each([
    ["in the middle", ["55,12", "55,12.001", "0,0", "55,12.002"], [4]],
    ["twice running", ["55,12", "0,0", "0,0", "55,12.002"], [3, 4]],
    ["first", ["40,12", "55,12", "55,12.001"], [2]],
    ["last", ["55,12", "55,12.001", "55,21"], [4]],
    ["nowhere in an orbit", ["0,10", "3,14", "6,18", "9,22"], []],
  ])("an impossible fix %s is left out, by its row", async (_, places, rows) => {
    const theory = await tracks(["mmsi,t,lat,lon", ...places.map((place, at) => `1,${60 * at},${place}`)].join("\n"));
    expect([...theory.warnings.join().matchAll(/csv:(\d+)/g)].map((match) => Number(match[1]))).toEqual(rows);
    expect(theory.legs[0].filter(({ line }) => rows.includes(line))).toEqual([]);
  });

  test("identifiers lose a spreadsheet's separators, and a row of units names no object", async () => {
    expect((await tracks(reports("-,s,m,m", '"211,000,140",0,0,0'))).objects).toEqual(["urn:s:211000140"]);
  });

  test("the day may have a column of its own", async () => {
    expect((await tracks("object,Date,Time,x,y\na,2024-05-31,12:00:00,0,0")).legs[0][0].departMin).toBe(NOON);
  });

  test("the order of day and month is shown by the file or stated, and never guessed", async () => {
    const text = reports("a,01/06/2024 12:00,0,0");
    await expect(tracks(text)).rejects.toThrow(/reports.csv:2: .*dates: day-first/);
    const stated = await tracks(text, "tolerance: 1, longestGap: 1, dates: day-first");
    const shown = await tracks(`${text}\nb,31/05/2024 12:00,0,0`);
    expect([stated, shown].map(({ legs }) => legs[0][0].departMin)).toEqual([NOON + 86400, NOON + 86400]);
    expect(parseTimestamp("2023-02-29T00:00:00")).toBeUndefined();
  });

  test.each([
    ["mmsi,t,lat,lon\n1,0,0,0\n1,1,95,0", 'reports.csv:3: "95" under lat is not a latitude'],
    ["mmsi,t,lat,lon\n1,soon,0,0", 'reports.csv:2: "soon" under t is not a number or a timestamp'],
    ["mmsi,t,lat,lon\n1,0,0", "reports.csv:2: the row has no lon"],
    ["mmsi,t,lat,lon\n3.67E+08,0,0,0", "has lost digits"],
    ["mmsi,timestamp,lat,lon\n1,45443.5,0,0", "a spreadsheet's count of days"],
    [
      "mmsi,timestamp,lat,lon\n1,1717156800000,0,0\n1,1717156801,0,0",
      "reports.csv:3: 1717156801 under timestamp is not in milliseconds",
    ],
    ["mmsi,timestamp,lat,lon\n1,202405311200,0,0", "may be milliseconds since 1970, or the digits"],
    ["mmsi,timestamp,lat,lon\n1,1.71716E+12,0,0", "has lost digits"],
    ["id,t,lat,lon\n1,0,0,0\n2,1,0,0", "may number the rows"],
  ])("bad reports are refused (%#)", (text, message) => expect(tracks(text)).rejects.toThrow(message));
});

describe("the manifest", () => {
  const entry = (file: string, gap: string) =>
    manifest(`motion: { tracks: { files: ${file}, names: "s:*", tolerance: 1, longestGap: ${gap} } }`);
  const digestOf = async (text: string) =>
    (await load({ "federation.yaml": text, "a.csv": "object,t,x,y", "b.csv": "object,t,x,y" })).manifest.digest;

  test("its digest covers motion and constraints, but no path", async () => {
    expect(await digestOf(entry("a.csv", "1h"))).toBe(await digestOf(entry("b.csv", "1 h")));
    const texts = [entry("a.csv", "1h"), entry("a.csv", "2h"), manifest(""), manifest("constraints: [owl-time]")];
    expect(new Set(await Promise.all(texts.map(digestOf))).size).toBe(texts.length);
  });

  test.each([
    [manifest("motion: { files: a.csv }", "motion"), "the name of the motion oracle"],
    [entry("a.csv", "5m"), '"5m" is not a duration'],
    [entry("a.csv", "1").replace("s:*", "s:ship"), 'names needs one "*"'],
    [manifest("constraints: [allen]"), "Write owl-time or geosparql"],
  ])("a mistake in it is explained (%#)", (text, message) => expect(digestOf(text)).rejects.toThrow(message));
});
