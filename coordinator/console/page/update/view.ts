// What a proposed update would change. Nothing is ever applied from here.
import type { Preview } from "../../replies.ts";
import { QuestionBox } from "../questions/box.ts";
import { button, choice, counted, placeholder } from "../shell/controls.ts";
import { type Child, fill, h } from "../shell/dom.ts";
import { federation } from "../shell/federation.ts";
import { footnote, Outlet } from "../shell/outlet.ts";
import { parameterSettings } from "../shell/parameters.ts";
import { Failure, request } from "../shell/requests.ts";
import { go, type View } from "../shell/router.ts";
import { drawDifference } from "./difference.ts";
import { readReport } from "./report.ts";

type Proposal = Readonly<Record<"component" | "add" | "remove" | "check", string>>;

const CHECKS = [
  ["federation", "The manifest's rules"],
  ["consistency", "Consistency too"],
  ["coherence", "Coherence too"],
] as const;

export function createUpdateView(): View {
  const outlet = new Outlet();
  const component = h("select", { "aria-label": "Component" });
  const check = choice("Check", CHECKS, () => undefined);
  const current = (): Proposal => ({
    component: component.value,
    add: add.text,
    remove: remove.text,
    check: check.value,
  });
  const submit = (): void => (add.text || remove.text ? go("update", current()) : add.field.focus());
  const [add, remove] = ["add", "remove"].map(
    (verb) => new QuestionBox({ id: verb, label: `Axioms to ${verb}`, kindOf: () => "entails", onSubmit: submit }),
  );
  add.field.placeholder = "A SubClassOf B    Shift+Enter starts another axiom.";
  remove.field.placeholder = "An axiom, as it was stated";
  const picker = h("input", { type: "file", accept: ".json,application/json" });
  picker.addEventListener("change", () => {
    const file = picker.files?.[0];
    picker.value = "";
    if (file) void outlet.run("Reading…", async () => drawReport(file));
  });
  const opener = h("label", { class: "opener" }, "Open a report…", picker);
  const actions = h("div", { class: "row" }, button("Preview", submit, "primary"), opener);
  const rows = { Component: component, Add: add.element, Remove: remove.element, Check: check.element, "": actions };
  const fields = Object.entries(rows).flatMap(([title, control]) => [h("span", { class: "quiet" }, title), control]);
  const result = h("section", { class: "card", "aria-label": "Changes" }, outlet.element);
  return {
    element: h("div", { class: "view stack update" }, h("section", { class: "card proposal" }, ...fields), result),
    open(address): void {
      const { components, previews } = federation.outline;
      const wanted = address.get("component") ?? components[0];
      fill(component, ...components.map((name) => h("option", { selected: name === wanted }, name)));
      [add.text, remove.text] = [address.get("add") ?? "", address.get("remove") ?? ""];
      check.value = CHECKS.find(([name]) => name === address.get("check"))?.[0] ?? "federation";
      const proposal = { ...current(), component: wanted };
      if (!add.text && !remove.text) outlet.show(invitation());
      else if (previews) void outlet.run("Trying it…", (signal) => preview(proposal, signal));
      else outlet.show(...referral(proposal));
    },
  };
}

async function preview(proposal: Proposal, signal: AbortSignal): Promise<Child[]> {
  const reply = await request("preview", proposal, signal);
  const { value } = reply;
  if ("refusal" in value) {
    const parts = [h("strong", {}, "It would be refused"), h("code", {}, value.refusal)];
    return [h("div", { class: "notice bad", role: "alert" }, ...parts), footnote(reply)];
  }
  return [
    ...(await drawDifference(value.difference, `${proposal.component} would be ${sizeOf(value)}`)),
    h("h3", {}, "Nothing has changed. To apply it"),
    commandOf(proposal, ["--base", String(value.version - 1)]),
    footnote(reply),
  ];
}

async function drawReport(file: File): Promise<Child[]> {
  const report = readReport(await file.text());
  if (!report)
    throw new Failure(
      400,
      `${file.name} is not what \`ontofed update --dry-run\` or \`ontofed diff\` writes with --format json.`,
    );
  const warnings = report.warnings.map((warning) => h("p", { class: "warning" }, warning));
  return [...(await drawDifference(report.difference, `from ${file.name}`)), ...warnings];
}

function sizeOf({ version, added, removed }: Exclude<Preview, { refusal: string }>): string {
  return `at version ${version}: ${counted(added, "axiom")} added, ${removed.toLocaleString("en")} removed`;
}

function invitation(): HTMLElement {
  return placeholder(
    "See what an update would change",
    "It lists what each owner would gain and lose, and applies nothing. ",
    "A report that `ontofed update --dry-run` or `ontofed diff` wrote as JSON can be opened here too.",
  );
}

function referral(proposal: Proposal): Child[] {
  const why =
    "Its token and its axioms go to its own node, never to a coordinator. Run this, and open the report here.";
  const flags = ["--credentials", `owner-${proposal.component}.json`, "--dry-run", "--format", "json"];
  return [
    h(
      "div",
      { class: "notice", role: "status" },
      h("strong", {}, `Only the owner of ${proposal.component} may try this`),
      h("p", {}, why),
    ),
    commandOf(proposal, flags, " > report.json"),
  ];
}

function commandOf({ component, add, remove, check }: Proposal, more: readonly string[], ending = ""): HTMLElement {
  const quoted = (word: string): string => (/^[\w./:=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  const each = (flag: string, values: readonly string[]): string[][] =>
    values.filter((value) => value.trim() !== "").map((value) => [flag, value]);
  const lines = [
    ["ontofed", "update", "grpc://COORDINATOR", component],
    ...each("--remove-axiom", remove.split("\n")),
    ...each("--add-axiom", add.split("\n")),
    ...each("--param", parameterSettings()),
    [...(check === "federation" ? [] : ["--check", check]), ...more],
  ];
  return h("pre", { class: "command" }, lines.map((words) => words.map(quoted).join(" ")).join(" \\\n  ") + ending);
}
