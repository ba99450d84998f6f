import { type Child, h } from "./dom.ts";

export function button(label: Child, onPress: () => void, className = "", name?: string): HTMLButtonElement {
  const element = h("button", { type: "button", class: className, "aria-label": name, title: name }, label);
  element.addEventListener("click", onPress);
  return element;
}

export interface Choice<Value extends string> {
  readonly element: HTMLElement;
  value: Value;
}

/** Radio buttons in a row. The first is chosen at the start. */
export function choice<Value extends string>(
  name: string,
  options: readonly (readonly [Value, string])[],
  onChange: () => void,
): Choice<Value> {
  const inputs = options.map(([value], at) => h("input", { type: "radio", name, value, checked: at === 0 }));
  const labels = options.map(([, label], at) => h("label", {}, inputs[at], label));
  const element = h("div", { class: "choice", role: "radiogroup", "aria-label": name }, ...labels);
  element.addEventListener("change", onChange);
  return {
    element,
    get value(): Value {
      return options[inputs.findIndex((input) => input.checked)][0];
    },
    set value(value: Value) {
      const chosen = inputs.find((input) => input.value === value);
      if (chosen) chosen.checked = true;
    },
  };
}

export function table(headings: readonly string[], rows: readonly (readonly Child[])[]): HTMLTableElement {
  return h(
    "table",
    {},
    h("thead", {}, h("tr", {}, ...headings.map((heading) => h("th", { scope: "col" }, heading)))),
    h("tbody", {}, ...rows.map(tableRow)),
  );
}

export function tableRow(cells: readonly Child[]): HTMLTableRowElement {
  return h("tr", {}, ...cells.map((cell) => h("td", {}, cell)));
}

export function card(title: string, ...children: Child[]): HTMLElement {
  return h("section", { class: "card" }, h("h2", {}, title), ...children);
}

export function placeholder(title: string, ...text: Child[]): HTMLElement {
  return h("div", { class: "placeholder" }, h("strong", {}, title), h("p", {}, ...text));
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? noun : plural}`;
}

/** The file's own name and the line, with the whole path on hover. */
export function originOf({ file, line }: { readonly file: string; readonly line: number }): HTMLElement {
  const place = line > 0 ? `:${line}` : "";
  return h("span", { class: "origin", title: file + place }, file.replace(/.*[\\/]/, "") + place);
}
