import { EnvHttpProxyAgent, fetch } from "undici";
import { badInput, noAnswer, OntofedError } from "../../core/errors.ts";
import { OntologyBuilder } from "../../core/formats/builder.ts";
import { decodeText } from "../../core/formats/decode.ts";
import { FILE_TOO_LARGE, LIMITS } from "../../core/formats/limits.ts";
import { detectSyntax, parseSource } from "../../core/formats/syntax.ts";
import type { Iri } from "../../core/logic/terms.ts";
import { abortReason, firstLineOf } from "../../core/transport/failures.ts";

const ACCEPT =
  "application/rdf+xml, text/turtle;q=0.9, application/owl+xml;q=0.8, text/owl-functional;q=0.8, " +
  "text/owl-manchester;q=0.7, application/n-triples;q=0.7, application/ld+json;q=0.5, text/obo;q=0.4, */*;q=0.1";

/** A base that no real name starts with. */
const NOWHERE = "nowhere://fetched/";

/** The ontology at an address, as a file that means the same wherever it is saved. */
export async function downloadOntology(iri: Iri, signal: AbortSignal): Promise<Buffer> {
  const { bytes, url } = await download(iri, signal);
  if (!(await hasRelativeNames(bytes, iri))) return bytes;
  const based = withBase(bytes, url, iri);
  if (!(await hasRelativeNames(based, iri))) return based;
  throw badInput(`<${iri}> has names that are relative to its address. Save it yourself, and give it that base.`);
}

async function download(iri: Iri, signal: AbortSignal): Promise<{ bytes: Buffer; url: string }> {
  let dispatcher: EnvHttpProxyAgent | undefined;
  try {
    // Node's own `fetch` passes over HTTP_PROXY, HTTPS_PROXY and NO_PROXY.
    dispatcher = new EnvHttpProxyAgent();
    const { ok, status, body, url } = await fetch(iri, { headers: { accept: ACCEPT }, signal, dispatcher });
    if (!ok) {
      await body?.cancel();
      throw (status < 500 ? badInput : noAnswer)(`<${iri}> answered with HTTP status ${status}`);
    }
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of body ?? []) {
      size += chunk.length;
      if (size > LIMITS.fileBytes) throw badInput(`<${iri}> is ${FILE_TOO_LARGE}`);
      chunks.push(chunk);
    }
    return { bytes: Buffer.concat(chunks), url };
  } catch (error) {
    if (signal.aborted) throw abortReason(signal);
    if (error instanceof OntofedError) throw error;
    throw noAnswer(`<${iri}> cannot be downloaded: ${firstLineOf((error as Error).cause ?? error)}`);
  } finally {
    void dispatcher?.destroy();
  }
}

/** It throws if the bytes are no ontology. */
async function hasRelativeNames(bytes: Buffer, file: Iri): Promise<boolean> {
  const builder = new OntologyBuilder({ reading: { lenient: true } });
  await parseSource({ file, text: decodeText(bytes, file), base: NOWHERE }, builder);
  return [...builder.names.all()].some(({ iri }) => iri.startsWith(NOWHERE));
}

/** Works on bytes, so that the encoding and the line numbers stay. */
function withBase(bytes: Buffer, url: string, file: Iri): Buffer {
  const raw = bytes.toString("latin1");
  const syntax = detectSyntax(decodeText(bytes, file));
  const escaped = url.replaceAll("&", "&amp;");
  if (syntax === "xml")
    return Buffer.from(
      raw.replace(/<(\w+:)?(RDF|Ontology)(?=\s)/, (tag) => `${tag} xml:base="${escaped}"`),
      "latin1",
    );
  if (syntax !== "turtle" || raw.startsWith("\x1f\x8b")) return bytes;
  return Buffer.from(
    raw.replace(/^(\xef\xbb\xbf)?/, (mark) => `${mark}@base <${url}> . `),
    "latin1",
  );
}
