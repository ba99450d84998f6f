// The values of `$now` and the like. They go with every question, so they are in the header, where all can see them.
import { h } from "./dom.ts";

const KEY = "parameters";

export const parameterField = h("input", {
  id: KEY,
  placeholder: "name=value",
  spellcheck: "false",
  autocomplete: "off",
});
parameterField.value = sessionStorage.getItem(KEY) ?? "";
parameterField.addEventListener("input", () => sessionStorage.setItem(KEY, parameterField.value));

/** A value may have spaces, as in `d=1 nmi`. */
export function parameterSettings(): string[] {
  const settings = parameterField.value.replace(/\s*=\s*/g, "=").split(/[\s,]+(?=[^\s=,]+=)/);
  return settings.map((setting) => setting.trim()).filter(Boolean);
}

export function parameter(name: string): string | undefined {
  return parameterSettings()
    .find((setting) => nameOf(setting) === name)
    ?.replace(/^.*?=/, "");
}

export function setParameter(name: string, value: string): void {
  const others = parameterSettings().filter((setting) => nameOf(setting) !== name);
  parameterField.value = [`${name}=${value}`, ...others].join(" ");
  sessionStorage.setItem(KEY, parameterField.value);
}

function nameOf(setting: string): string {
  return setting.replace(/^\$|=.*/gs, "");
}
