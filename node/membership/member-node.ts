import { randomUUID } from "node:crypto";
import { membersOf } from "../../core/federation/domains.ts";
import { type MemberFiles, outlinesOf } from "../../core/federation/member-files.ts";
import type { ComponentIndex, Manifest } from "../../core/federation/model.ts";
import type { Axiom } from "../../core/logic/axioms.ts";
import type { ReadingNews, RevisingStep } from "../../core/protocol/assembly.ts";
import { PROTOCOL, unpack } from "../../core/protocol/rounds.ts";
import {
  type Assemble,
  Assembled,
  Introduction,
  NodeRequest,
  type Parcel,
} from "../../proto/generated/ontofed/v1/round.ts";
import { ComponentNode } from "../component-node.ts";
import { encodeReply, failureOf, type Reply, sessionLost } from "../replies.ts";
import type { AssertionChange, Revision } from "../revision.ts";
import type { NodeSettings } from "../settings.ts";
import { type Commons, JoinedDomain } from "./joined-domain.ts";
import { Reading, relevantPart } from "./reading.ts";
import { type RevisedDomain, Revising } from "./revised-domain.ts";
import { digestsOf, type Share, shareOf } from "./share.ts";

/** For two coordinators: the current versions, an update that is being tried, and versions that runs are leaving. */
const MOST_ASSEMBLIES = 6;
const MOST_READINGS = 4;
const NO_FIELDS = new Uint8Array();

/** The steps of a reading, with what it replied to each. */
interface Transcript {
  readonly steps: string[];
  readonly replies: string[];
  share?: Share;
}

interface Assembly {
  readonly node: ComponentNode;
  readonly domain: JoinedDomain | RevisedDomain;
  /** The one that was read whole, and that this one is or was made from. */
  readonly root: JoinedDomain;
}

/** A version of a member, as it reads beside the others. */
export interface Joined {
  readonly root: JoinedDomain;
  readonly revision: Revision;
}

interface Progress extends Transcript {
  /** While the steps are the same as in this one, so are the replies, and no file is read again. */
  readonly earlier: Transcript | undefined;
  reading?: Reading;
}

/**
 * The node of a member of a shared domain. What its files mean depends on the other members, so it has a
 * `ComponentNode` for each *assembly*: one version of every member, read together.
 */
export class MemberNode {
  private readonly manifest: Manifest;
  private readonly index: ComponentIndex;
  private readonly files: MemberFiles;
  private readonly settings: NodeSettings | undefined;
  private readonly commons: Commons | undefined;
  private readonly stamp = randomUUID();
  /** In the order of their last use. The nodes of a member's revisions have one such table. */
  private assemblies = new Map<string, Assembly>();
  /** This version, as a revision of what the member had in each reading that it can be served from. */
  private readonly revisions = new WeakMap<JoinedDomain, Revision>();
  /** By session. */
  private readonly readings = new Map<string, Progress>();
  private latest: Transcript | undefined;

  constructor(
    manifest: Manifest,
    index: ComponentIndex,
    files: MemberFiles,
    settings?: NodeSettings,
    commons?: Commons,
  ) {
    this.manifest = manifest;
    this.index = index;
    this.files = files;
    this.settings = settings;
    this.commons = commons;
  }

  /** As in that assembly, or else in the one that was used last. Nothing before the members have met. */
  joinedIn(assembly = ""): Joined | undefined {
    const { assemblies, revisions } = this;
    const root = [...assemblies.values(), assemblies.get(assembly)].findLast(
      (each) => each && revisions.has(each.root),
    )?.root;
    return root && { root, revision: revisions.get(root) as Revision };
  }

  /** The node of the next version, if its assemblies can be made from this one's. It has the `files` for the others. */
  revised(change: AssertionChange, files: MemberFiles): MemberNode | undefined {
    const node = new MemberNode(this.manifest, this.index, files, this.settings);
    node.assemblies = this.assemblies;
    for (const root of new Set(Array.from(this.assemblies.values(), (each) => each.root))) {
      const revision = this.revisions.get(root);
      const revised = revision && root.revise(revision, change);
      if (revised) node.revisions.set(root, revised);
    }
    return node.joinedIn() && node;
  }

  privateAxioms(assembly: string): readonly Axiom[] | undefined {
    return this.assemblies.get(assembly)?.node.privateAxioms();
  }

  /** Drops every assembly but the one that was used last. Whoever needs another has the members meet again. */
  shed(): void {
    for (const assembly of [...this.assemblies.keys()].slice(0, -1)) this.assemblies.delete(assembly);
    for (const { node } of this.assemblies.values()) node.shed();
  }

  handle(bytes: Uint8Array): Uint8Array | Promise<Uint8Array> {
    const start = process.uptime();
    const encode = (reply: Reply): Uint8Array => encodeReply(start, reply);
    const fail = (error: unknown): Uint8Array => encode(failureOf(this.name, error));
    try {
      const request = NodeRequest.decode(bytes);
      if (request.body?.$case !== "assemble") return encode(this.answer(request));
      return this.assemble(request.session, request.body.value).then(encode, fail);
    } catch (error) {
      return fail(error);
    }
  }

  private get name(): string {
    return this.manifest.components[this.index].name;
  }

  private answer(request: NodeRequest): Reply {
    const { assemblies, manifest, index, stamp } = this;
    const { session, assembly, body } = request;
    if (body?.$case === "leave") {
      this.readings.delete(session);
      for (const { node } of assemblies.values()) node.answer(request);
      return undefined;
    }
    if (body?.$case === "introduce" && assembly === "") {
      const known = { stamp, assemblies: [...assemblies.keys()] };
      const value = {
        ...Introduction.decode(NO_FIELDS),
        protocol: PROTOCOL,
        manifestDigest: manifest.digest,
        component: index,
        ...known,
      };
      return { $case: "introduction", value };
    }
    const joined = assemblies.get(assembly);
    if (!joined) return sessionLost(this.name);
    if (assemblies.size > 1 && assemblies.delete(assembly)) assemblies.set(assembly, joined);
    return joined.node.answer(request);
  }

  private async assemble(session: string, request: Assemble): Promise<Reply> {
    const { readings } = this;
    if (request.revisingJson !== "") {
      const newsJson = JSON.stringify(this.revise(request.assembly, JSON.parse(request.revisingJson)) ?? null);
      return { $case: "assembled", value: { ...Assembled.decode(NO_FIELDS), newsJson } };
    }
    if (request.isFirst) keep(readings, session, { steps: [], replies: [], earlier: this.latest }, MOST_READINGS);
    const progress = readings.get(session);
    if (!progress) return sessionLost(this.name);
    let value: Partial<Assembled> = {};
    if (request.isFirst) value = { newsJson: JSON.stringify({ outlines: outlinesOf(this.files, request.assembly) }) };
    else if (request.stepJson !== "") value = { newsJson: await this.takeStep(progress, request.stepJson) };
    else if (!progress.share) value = await this.publish(progress, request.assembly);
    else {
      this.join(progress.share, request);
      readings.delete(session);
    }
    return { $case: "assembled", value: { ...Assembled.decode(NO_FIELDS), ...value } };
  }

  private async takeStep(progress: Progress, step: string): Promise<string> {
    const { earlier, steps, replies } = progress;
    const grounds = earlier?.share?.grounds;
    const relevance = (json: string): string => (grounds ? relevantPart(json, grounds) : json);
    const before = progress.reading ? undefined : earlier?.steps[steps.length];
    const isRepeat = before !== undefined && relevance(before) === relevance(step);
    const news: ReadingNews | undefined = isRepeat
      ? undefined
      : await (await this.catchUp(progress)).take(JSON.parse(step));
    const reply = news ? JSON.stringify(news) : (earlier as Transcript).replies[steps.length];
    steps.push(step);
    replies.push(reply);
    return reply;
  }

  private async catchUp(progress: Progress): Promise<Reading> {
    if (progress.reading) return progress.reading;
    progress.reading = new Reading(this.files);
    for (const step of progress.steps) await progress.reading.take(JSON.parse(step));
    return progress.reading;
  }

  private async publish(progress: Progress, salt: string): Promise<Partial<Assembled>> {
    const { earlier, steps, replies } = progress;
    const isRepeat = !progress.reading && earlier?.steps.length === steps.length;
    const read = (reading: Reading): Share =>
      shareOf(this.manifest, this.index, reading.finish(), this.commons ? undefined : reading.grounds());
    const share = (isRepeat && earlier.share) || read(await this.catchUp(progress));
    progress.share = share;
    progress.reading = undefined;
    this.latest = { steps, replies, share };
    const { vocabulary, schema } = share;
    const published = { digests: digestsOf(share, salt), hasData: vocabulary.hasData };
    if (this.commons?.shares.set(this.index, share)) return published;
    const [packedVocabulary, packedSchema] = [vocabulary, schema].map((each) => Buffer.from(JSON.stringify(each)));
    return { ...published, vocabulary: packedVocabulary, schema: packedSchema };
  }

  private join(share: Share, { assembly, vocabularies, schemas, homes }: Assemble): void {
    // Another coordinator may have got here first, and its sessions are in the node that it made.
    if (this.assemblies.has(assembly)) return;
    const { manifest, index, commons } = this;
    const read = <Part extends "vocabulary" | "schema">(part: Part, parcels: readonly Parcel[]): Share[Part][] =>
      membersOf(manifest, index).map((member) => {
        const here = member === index ? share : commons?.shares.get(member);
        const payload = parcels.find(({ peer }) => peer === member)?.payload;
        return here ? here[part] : payload ? JSON.parse(new TextDecoder().decode(payload)) : [];
      });
    const fellows = {
      vocabularies: read("vocabulary", vocabularies),
      schemas: read("schema", schemas),
      homes: unpack(homes),
    };
    const domain = new JoinedDomain(manifest, share, fellows, assembly, commons);
    const node = new ComponentNode(manifest, domain.revision, this.settings, domain);
    this.revisions.set(domain, domain.revision);
    keep(this.assemblies, assembly, { node, domain, root: domain }, MOST_ASSEMBLIES);
  }

  private revise(assembly: string, step: RevisingStep): unknown {
    const { assemblies } = this;
    const earlier = assemblies.get(step.from);
    const revision = earlier && this.revisions.get(earlier.root);
    if (!earlier || !revision) return undefined;
    const { root } = earlier;
    const revising = new Revising(root, earlier.domain, revision);
    if (step.kind === "report") return revising.report();
    if (step.kind === "locate") return revising.locate(step.digests);
    if (assemblies.has(assembly)) return true;
    const domain = revising.place(assembly, step.placements);
    keep(assemblies, assembly, { node: earlier.node.revised(revision, domain), domain, root }, MOST_ASSEMBLIES);
    return true;
  }
}

function keep<Value>(recent: Map<string, Value>, key: string, value: Value, most: number): void {
  recent.set(key, value);
  if (recent.size > most) recent.delete(recent.keys().next().value as string);
}
