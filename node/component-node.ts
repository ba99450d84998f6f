import type { Component, Manifest } from "../core/federation/model.ts";
import type { Axiom } from "../core/logic/axioms.ts";
import type { Browsing, BrowsingRequest } from "../core/protocol/browsing.ts";
import { packResults, unpackSteps } from "../core/protocol/packed-steps.ts";
import type { Succeed } from "../core/protocol/succession.ts";
import { type Listing, NodeRequest, type Quote, Topic } from "../proto/generated/ontofed/v1/round.ts";
import { Browser } from "./browsing.ts";
import { Catalogue, digestOf } from "./catalogue.ts";
import { Engine } from "./engine.ts";
import { KeptCompilation } from "./kept-compilation.ts";
import { quoteModule } from "./module.ts";
import { encodeReply, failure, failureOf, type Reply, sessionLost } from "./replies.ts";
import type { Revision } from "./revision.ts";
import type { NodeSettings } from "./settings.ts";
import type { SharedDomain } from "./shared-domain.ts";
import { stakesIn } from "./stakes.ts";

type Request = NonNullable<NodeRequest["body"]>;

/** A coordinator that dies never leaves, so the session used least recently gives way. Its owner joins again. */
const MOST_SESSIONS = 16;

/** One component's node, with no I/O: bytes in, bytes out. */
export class ComponentNode {
  private readonly catalogue: Catalogue;
  private browser: Browser | undefined;
  private readonly settings: NodeSettings;
  /** In the order of their last use. The nodes of a component's revisions have one such table. */
  private engines = new Map<string, Engine>();
  private kept: KeptCompilation | undefined;

  constructor(
    manifest: Manifest,
    component: Component | Revision,
    settings: NodeSettings = { discloses: true },
    shared?: SharedDomain,
  ) {
    this.settings = settings;
    this.kept = settings.keepsCompiled ? new KeptCompilation() : undefined;
    this.catalogue = new Catalogue(manifest, component, shared);
  }

  privateAxioms(): readonly Axiom[] {
    return this.catalogue.component.privateAxioms;
  }

  get revision(): Revision {
    return this.catalogue.revision;
  }

  /** The node of another revision, whose sessions can take over from this one's. */
  revised(revision: Revision, shared?: SharedDomain): ComponentNode {
    const node = new ComponentNode(this.catalogue.manifest, revision, this.settings, shared);
    node.engines = this.engines;
    node.kept = this.kept;
    return node;
  }

  shed(): void {
    this.kept?.drop();
  }

  handle(request: Uint8Array): Uint8Array {
    const start = process.uptime();
    try {
      return encodeReply(start, this.answer(NodeRequest.decode(request)));
    } catch (error) {
      return encodeReply(start, failureOf(this.catalogue.name, error));
    }
  }

  answer({ session, body: request }: NodeRequest): Reply {
    if (!request || request.$case === "assemble") return failure("no-answer", "the request is of an unknown kind");
    const { catalogue, engines } = this;
    switch (request.$case) {
      case "introduce":
        return { $case: "introduction", value: catalogue.introduce(session) };
      case "reveal":
        return { $case: "texts", value: { texts: catalogue.reveal(session, request.value.digest) } };
      case "lookup":
        return { $case: "found", value: catalogue.lookup(request.value) };
      case "quote":
        return { $case: "texts", value: { texts: this.quote(request.value) } };
      case "labels":
        return { $case: "texts", value: { texts: catalogue.labelsOf(request.value.iris) } };
      case "browse":
        return this.browse(session, JSON.parse(request.value.texts[0]));
      case "leave":
        engines.delete(session);
        catalogue.shared?.programs?.delete(session);
        return undefined;
      case "compile": {
        const engine = new Engine(catalogue, session, request.value, this.kept);
        this.admit(session, engine);
        return { $case: "exchanged", value: engine.firstRegistrations() };
      }
      case "succeed": {
        const { from, salt }: Succeed = JSON.parse(request.value.texts[0]);
        const [engine, difference] = engines.get(from)?.successor(catalogue, salt) ?? [];
        if (engine) this.admit(session, engine);
        return { $case: "texts", value: { texts: [JSON.stringify(difference ?? null)] } };
      }
      default:
        return this.reason(session, request);
    }
  }

  private admit(session: string, engine: Engine): void {
    const { engines } = this;
    engines.set(session, engine);
    if (engines.size > MOST_SESSIONS) engines.delete(engines.keys().next().value as string);
  }

  private quote(request: Quote): string[] {
    if (!this.settings.discloses) return [];
    return request.moduleOf.length > 0
      ? quoteModule(this.privateAxioms(), request)
      : this.catalogue.quote(request.axioms);
  }

  private browse(session: string, [name, request]: [keyof Browsing, never]): Reply {
    const { catalogue } = this;
    const { discloses } = this.settings;
    const reply = (result: unknown): Reply => ({ $case: "texts", value: { texts: [JSON.stringify(result)] } });
    this.browser ??= new Browser(catalogue, discloses);
    if (name !== "concepts") return reply(this.browser[name](request));
    const { codes, whole }: BrowsingRequest<"concepts"> = request;
    const engine = this.engines.get(session);
    return engine ? reply(engine.spell({ codes, whole: whole && discloses })) : sessionLost(catalogue.name);
  }

  private reason(
    session: string,
    request: Request & { $case: "exchange" | "prepare" | "steps" | "listing" | "retrieve" | "amend" | "inspect" },
  ): Reply {
    const engine = this.engines.get(session);
    if (!engine) return sessionLost(this.catalogue.name);
    if (this.engines.size > 1 && this.engines.delete(session)) this.engines.set(session, engine);
    switch (request.$case) {
      case "exchange":
        return { $case: "exchanged", value: engine.exchange(request.value, this.settings.helpers) };
      case "prepare":
        return { $case: "exchanged", value: engine.prepare(request.value) };
      case "steps": {
        const results = engine.advance(unpackSteps(request.value.packed));
        return { $case: "numbers", value: { packed: packResults(results) } };
      }
      case "amend":
        return { $case: "exchanged", value: engine.amend(JSON.parse(request.value.texts[0])) };
      case "retrieve":
        return {
          $case: "texts",
          value: { texts: request.value.texts.map((text) => engine.retrieve(text, this.settings.discloses)) },
        };
      case "inspect":
        return { $case: "texts", value: { texts: [engine.inspect(request.value.texts[0], this.settings.discloses)] } };
      case "listing":
        return this.list(engine, request.value);
    }
  }

  private list(engine: Engine, listing: Listing): Reply {
    const { manifest, component } = this.catalogue;
    const { topic, salt } = listing;
    const texts = (items: string[]): Reply => ({ $case: "texts", value: { texts: items } });
    if (topic === Topic.TOPIC_CLASS_STAKES) return texts(stakesIn(manifest, component));
    const isMentions = topic === Topic.TOPIC_MENTIONED_INDIVIDUALS;
    const reply = isMentions ? texts([...component.ontology.signature.individual.keys()]) : engine.list(listing);
    return salt && reply?.$case === "texts" ? texts(reply.value.texts.map((text) => digestOf(salt, text))) : reply;
  }
}
