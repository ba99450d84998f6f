import type { Datatype } from "../datatype.ts";
import { between, firstIntegerAfter, type Interval, type Intervals, meet, WHOLE_LINE } from "../intervals.ts";
import { ENDLESS, integersIn, type Line, LineSet, type Run } from "../line-set.ts";
import { whole } from "../rational.ts";
import { Region, type Value } from "../region.ts";
import { collapse } from "../white-space.ts";

export function booleanType(): Datatype {
  const keyOf = (bit: bigint): string => `boolean ${bit === 1n}`;
  const line: Line = (interval) => meet([interval], between(whole(0), whole(1))).map((part) => integersIn(part, keyOf));
  return {
    values: () => new Region([["boolean", new LineSet(line, WHOLE_LINE)]]),
    parse(text: string): Value | undefined {
      const index = ["false", "true", "0", "1"].indexOf(collapse(text).toLowerCase());
      return index < 0 ? undefined : { space: "boolean", key: keyOf(BigInt(index % 2)), point: whole(index % 2) };
    },
    facets: {},
  };
}

/** OWL 2 keeps the two spaces apart, though both hold octets. The only facets are lengths, so length is the line. */
export function binaryType(space: "hexBinary" | "base64Binary"): Datatype {
  function* line({ low, high }: Interval): Iterable<Run> {
    if (!high) yield ENDLESS;
    else {
      const least = low ? Math.max(0, Number(firstIntegerAfter(low))) : 0;
      for (let length = least; length < firstIntegerAfter(high); length++) {
        const key = (index: number): string => (length === 0 ? "" : index.toString(16).padStart(2 * length, "0"));
        yield { size: 256 ** length, key: (index) => `${space} ${key(index)}` };
      }
    }
  }
  const regionOf = (lengths: Intervals): Region => new Region([[space, new LineSet(line, lengths)]]);
  return {
    values: () => regionOf(WHOLE_LINE),
    parse(text: string): Value | undefined {
      const hex = space === "hexBinary" ? parseHex(collapse(text)) : parseBase64(collapse(text).replaceAll(" ", ""));
      return hex === undefined ? undefined : { space, key: `${space} ${hex}`, point: whole(hex.length / 2) };
    },
    facets: { length: (least, most) => regionOf(between(whole(least), most === undefined ? most : whole(most))) },
  };
}

function parseHex(text: string): string | undefined {
  return text.length % 2 === 0 && !/[^0-9a-f]/i.test(text) ? text.toLowerCase() : undefined;
}

function parseBase64(text: string): string | undefined {
  const octets = Buffer.from(text, "base64");
  return octets.toString("base64") === text ? octets.toString("hex") : undefined;
}
