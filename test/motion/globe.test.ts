import fc from "fast-check";
import geodesic from "geographiclib-geodesic";
import { expect, test } from "vitest";
import { distanceOnGlobe } from "../../core/formats/motion/globe.ts";
import { atomOf, context, load, oracleOf, pairsOf, randomFrom } from "./support.ts";

const { WGS84 } = geodesic.Geodesic;
const MANIFEST = `prefixes: { s: "urn:s:" }
components: { fleet: { files: [fleet.ofn] } }
motion: { tracks: [{ files: [reports.csv], names: "s:*", tolerance: 0m, longestGap: 1h }] }`;
const TIMES = [0, 300, 600];

interface Fix {
  readonly lat: number;
  readonly lon: number;
}

function moved({ lat, lon }: Fix, azimuth: number, metres: number): Fix {
  const { lat2 = 0, lon2 = 0 } = WGS84.Direct(lat, lon, azimuth, metres);
  return { lat: lat2, lon: lon2 };
}

function fleetAround(centre: Fix, count: number, random: () => number): Fix[][] {
  return Array.from({ length: count }, () => TIMES.map(() => moved(centre, 360 * random(), 900 * random())));
}

/** The answer among the first `count` objects. */
async function answers(fleet: readonly Fix[][], atoms: readonly string[], count: number): Promise<unknown[][]> {
  const rows = fleet.flatMap((fixes, object) =>
    fixes.map(({ lat, lon }, at) => `${1000 + object},${TIMES[at]},${lat.toFixed(9)},${lon.toFixed(9)}`),
  );
  const { theory } = await load({ "federation.yaml": MANIFEST, "reports.csv": ["mmsi,t,lat,lon", ...rows].join("\n") });
  const found = await oracleOf(theory).oracle.extensions(
    atoms.map((atom) => ({ atom: atomOf(atom) })),
    context(),
  );
  return found.map((flat, at) =>
    /^(in|notIn)/.test(atoms[at])
      ? [...flat].filter((object) => object < count)
      : pairsOf(flat).filter((pair) => pair.split(" ").every((object) => Number(object) < count)),
  );
}

const anywhere = fc.record({
  lat: fc.oneof(fc.integer({ min: -88, max: 88 }), fc.constantFrom(0, 89.9)),
  lon: fc.oneof(fc.integer({ min: -180, max: 180 }), fc.constantFrom(0, 180)),
});

test("adding far-away tracks changes no answer", async () => {
  const property = fc.asyncProperty(
    anywhere,
    fc.array(anywhere, { minLength: 1, maxLength: 4 }),
    fc.nat(),
    async (home, others, seed) => {
      const random = randomFrom(seed);
      const own = fleetAround(home, 6, random);
      const region = `${Math.min(home.lon, 179)}, ${home.lat}, ${Math.min(home.lon + 1, 180)}, 90`;
      const atoms = [
        ...["near(900", "far(300", "notNear(900", "notFar(300"].flatMap((start) => [
          `${start}, 100, 500)`,
          `${start}, 450, 450)`,
        ]),
        ...["in", "notIn"].map((query) => `${query}(${region}, 100, 200)`),
      ];
      // With these, there are enough objects for the index to be used.
      const crowd = [...own, ...others.flatMap((centre) => fleetAround(centre, 12, random))];
      const alone = await answers(own, atoms, own.length);
      expect(alone.flat()).not.toEqual([]);
      expect(await answers(crowd, atoms, own.length)).toEqual(alone);
    },
  );
  await fc.assert(property, { seed: 5, numRuns: 100 });
}, 120_000);

test("near and notFar agree with geodesics that are sampled along the tracks", async () => {
  const property = fc.asyncProperty(anywhere, fc.nat(), async (home, seed) => {
    const [first, second] = fleetAround(home, 2, randomFrom(seed));
    const at = ([from, to]: Fix[], share: number): [number, number] => {
      const east = ((to.lon - from.lon + 540) % 360) - 180;
      return [from.lat + share * (to.lat - from.lat), from.lon + share * east];
    };
    const distances = Array.from(
      { length: 2001 },
      (_, step) => WGS84.Inverse(...at(first, step / 2000), ...at(second, step / 2000)).s12 ?? 0,
    );
    const [least, most] = [Math.min(...distances), Math.max(...distances)];
    const atoms = [
      `near(${most + 0.01}`,
      `near(${most - 0.01}`,
      `notFar(${least + 0.01}`,
      `notFar(${Math.max(0, least - 0.5)}`,
    ];
    const found = await answers(
      [first, second],
      atoms.map((start) => `${start}, 0, 300)`),
      2,
    );
    expect(found.map((pairs) => pairs.length > 0)).toEqual([true, false, true, false]);
  });
  await fc.assert(property, { seed: 5, numRuns: 60 });
}, 120_000);

test.each([
  [10e3, 1e-7],
  [1000e3, 2e-5],
  [10_000e3, 2e-3],
  [19_900e3, 0.05],
])("a distance of %d m is off the geodesic by less than the manual's share of %d", (metres, share) => {
  for (let lat = 0; lat <= 90; lat += 3) {
    for (let azimuth = 0; azimuth <= 180; azimuth += 10) {
      const end = moved({ lat, lon: 0 }, azimuth, metres);
      expect(Math.abs(distanceOnGlobe({ x: 0, y: lat }, { x: end.lon, y: end.lat }) / metres - 1)).toBeLessThan(share);
    }
  }
});
