import type { NodeHealth, Outline } from "../../replies.ts";
import { parameterField } from "./parameters.ts";
import { fetchOutline } from "./requests.ts";

const POLL_MS = 3_000;
const PATIENCE_MS = 20_000;

/** What the coordinator last said of the federation. It fires `change`. */
class Federation extends EventTarget {
  outline: Outline = {
    name: "",
    components: [],
    domains: [],
    links: [],
    prefixes: {},
    nodes: [],
    answerable: false,
    previews: false,
  };
  /** Why the outline may be out of date. */
  problem = "";
  /** Changes when answers may have. A node that goes down leaves it as it was. */
  edition = "";
}

export const federation = new Federation();

export function healthOf(component: string): NodeHealth[] {
  return federation.outline.nodes.filter((node) => node.component === component);
}

/** Resolves with the first outline, and goes on asking while the page is visible. */
export function watchFederation(): Promise<void> {
  return new Promise((resolve) => {
    const poll = async (): Promise<void> => {
      if (!document.hidden || federation.outline.components.length === 0) await refresh();
      if (federation.outline.components.length > 0) resolve();
      setTimeout(poll, POLL_MS);
    };
    void poll();
  });
}

async function refresh(): Promise<void> {
  const before = JSON.stringify([federation.outline, federation.problem]);
  try {
    const outline = await fetchOutline(AbortSignal.timeout(PATIENCE_MS));
    Object.assign(federation, { outline, problem: "" });
    const latest = (name: string): number => Math.max(...healthOf(name).map(({ version }) => version));
    const names = [...outline.components, ...(outline.oracle ? [outline.oracle] : [])];
    if (outline.answerable) federation.edition = JSON.stringify([names, names.map(latest), outline.links]);
  } catch (error) {
    federation.problem = (error as Error).message;
  }
  if (JSON.stringify([federation.outline, federation.problem]) !== before)
    federation.dispatchEvent(new Event("change"));
}

/**
 * Calls `load` whenever a view is in sight and its answers may have changed, with an update or a parameter.
 * The view must call the result when it comes into sight.
 */
export function onNewAnswers(view: HTMLElement, load: (isFirst: boolean) => void): () => void {
  let loaded: string | undefined;
  const check = (): void => {
    const [earlier, basis] = [loaded, federation.edition + parameterField.value];
    if (view.hidden || earlier === basis) return;
    loaded = basis;
    load(earlier === undefined);
  };
  federation.addEventListener("change", check);
  parameterField.addEventListener("change", check);
  return check;
}
