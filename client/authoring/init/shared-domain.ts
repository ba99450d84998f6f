import { append } from "../draft/bounds.ts";
import { startDraft } from "../draft/draft.ts";
import { choosePrefixes, componentName } from "../draft/names.ts";
import { HEADING, type Proposal } from "./separate-domains.ts";
import { nameEach, type Sources } from "./sources.ts";

/** A manifest that means the union of the files. With one domain, nothing needs an owner or a link. */
export function proposeShared({ inputs, whole, motion, reading }: Sources, out: string): Proposal {
  const filesOf = new Map<string, string[]>();
  for (const { component, file } of nameEach(inputs)) append(filesOf, component, file);
  const domain = componentName("shared", [...filesOf.keys()]);
  const members = [...filesOf].map(([name, files]) => ({ name, domain, files, owns: [] }));
  return {
    draft: { ...startDraft(out, choosePrefixes(whole), members), motion, reading },
    remarks: { heading: [HEADING], components: members.map(() => []), common: [], links: new Map() },
  };
}
