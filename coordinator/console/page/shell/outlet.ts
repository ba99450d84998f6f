import { button } from "./controls.ts";
import { type Child, fill, h } from "./dom.ts";
import { parameterField, setParameter } from "./parameters.ts";
import { Failure, type Received } from "./requests.ts";
import { addressOf } from "./router.ts";

type Work = (signal: AbortSignal) => Promise<readonly Child[]>;

/** A place for the result of a request. It shows the wait, can cancel it, and never shows a failure as an answer. */
export class Outlet {
  readonly element = h("div", { class: "outlet" });
  private controller = new AbortController();

  /**
   * Ends the work before it. With no `activity`, what is there stays until the result comes. The work may fill `partial`
   * as it goes, and that stays in sight however it ends.
   */
  async run(activity: string, work: Work, partial?: Child): Promise<void> {
    const { element } = this;
    const hadFocus = element.contains(document.activeElement);
    this.controller.abort();
    const controller = new AbortController();
    this.controller = controller;
    const retry = (): void => void this.run(activity, work, partial);
    const cancel = (): void => this.show(partial, notice(new Failure(0, "you cancelled it"), retry));
    if (activity)
      fill(element, partial, h("div", { class: "busy", role: "status" }, activity, button("Cancel", cancel)));
    element.ariaBusy = "true";
    const children = await work(controller.signal).catch((error: Error) => [notice(error, retry)]);
    if (controller.signal.aborted) return;
    fill(element, partial, ...children).ariaBusy = null;
    // The control that had the focus is gone, so the next Tab would start from the top of the page.
    if (hadFocus && document.activeElement === document.body) {
      element.tabIndex = -1;
      element.focus({ preventScroll: true });
    }
  }

  show(...children: Child[]): void {
    this.controller.abort();
    fill(this.element, ...children).ariaBusy = null;
  }
}

/** The warnings that came with a reply, and what it rests on. */
export function footnote({ versions, warnings, milliseconds, settings }: Received<unknown>): Node {
  const time = milliseconds < 1000 ? `${Math.ceil(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
  const used = Object.entries(versions).map(([component, version]) => `${component}\u00a0v${version}`);
  return h(
    "footer",
    {},
    ...warnings.map((warning) => h("p", { class: "warning" }, warning)),
    h("p", { class: "quiet" }, [time, ...settings, used.join(", ")].join(" · ")),
  );
}

function notice(error: Error, retry: () => void): HTMLElement {
  const status = error instanceof Failure ? error.status : 0;
  const missing = /Add (\S+)=VALUE/.exec(error.message)?.[1];
  const box = (tone: string, title: string, text: string, action?: Child): HTMLElement =>
    h("div", { class: `notice ${tone}`, role: "alert" }, h("strong", {}, title), h("p", {}, text), action);
  if (missing) return box("open", "A parameter is needed", error.message.split(" Add ")[0], askFor(missing, retry));
  if (status === 400) return box("bad", "That cannot be asked", error.message);
  if (status === 409)
    return box(
      "bad",
      "Inconsistent",
      error.message,
      h("a", { href: addressOf("ask", { kind: "consistent" }) }, "Why?"),
    );
  return box("open", "No answer", error.message.replace(/^no answer: /, ""), button("Try again", retry));
}

function askFor(name: string, retry: () => void): HTMLElement {
  const field = h("input", { required: true, autocomplete: "off" });
  const form = h("form", { class: "row" }, h("label", { class: "row" }, `$${name} =`, field), h("button", {}, "Set"));
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    setParameter(name, field.value);
    retry();
    // Another part of the view may be waiting for it too.
    parameterField.dispatchEvent(new Event("change"));
  });
  return form;
}
