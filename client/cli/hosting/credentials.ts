import { loadManifest } from "../../../core/federation/manifest.ts";
import { issueCredentials } from "../../../deploy/credentials/issue.ts";
import { EXIT, print } from "../terminal.ts";

export interface CredentialsFlags {
  readonly host?: readonly string[];
  readonly asker?: readonly string[];
}

export async function runCredentials(source: string, folder: string, flags: CredentialsFlags): Promise<number> {
  const options = { hosts: flags.host ?? [], askers: flags.asker ?? [] };
  print((await issueCredentials(await loadManifest(source), folder, options)).map((file) => `${file}\n`));
  return EXIT.yes;
}
