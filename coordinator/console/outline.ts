import { basename, dirname, resolve } from "node:path";
import { allDomains, domainName, membersOf } from "../../core/federation/domains.ts";
import { describeEntry, entriesOf } from "../../core/federation/entries.ts";
import { type Manifest, ORACLE } from "../../core/federation/model.ts";
import type { NodeStatus, StatusResponse } from "../../proto/generated/ontofed/v1/coordinator.ts";
import { createNamer } from "../questions/labels.ts";
import type { NodeHealth, Outline } from "./replies.ts";

/** It needs no session, so it is there when nodes are down. */
export function outlineOf(manifest: Manifest, { nodes, answerable }: StatusResponse, previews: boolean): Outline {
  const components = manifest.components.map(({ name }) => name);
  const nameOf = createNamer([...manifest.links.keys()], new Map(), manifest.prefixes);
  const entries = entriesOf(manifest);
  return {
    name: manifest.name ?? basename(manifest.standalone ? manifest.file : dirname(resolve(manifest.file))),
    components,
    domains: allDomains(manifest).map((domain) => ({
      name: domainName(manifest, domain),
      members: membersOf(manifest, domain).map((member) => components[member]),
    })),
    oracle: manifest.motion && ORACLE,
    links: [...manifest.links].map(([iri, pairs]) => ({
      iri,
      name: nameOf(iri),
      pairs: pairs.map(({ from, to }) => ({ from: domainName(manifest, from), to: domainName(manifest, to) })),
      entries: entries
        .filter((entry) => ("property" in entry ? entry.property : entry.sub) === iri)
        .map((entry) => describeEntry(manifest, entry, nameOf)),
    })),
    prefixes: Object.fromEntries(manifest.prefixes),
    nodes: nodes.map(healthOf),
    answerable,
    previews,
  };
}

function healthOf({ component, replica, reachable, problem, version, size, lag }: NodeStatus): NodeHealth {
  const state = !reachable ? "down" : problem ? "unusable" : lag > 0 ? "behind" : "up";
  return { component, replica, state, problem, version, size, lag };
}
