import { allDomains, membersOf } from "../../core/federation/domains.ts";
import type { ComponentIndex } from "../../core/federation/model.ts";
import type { Axiom } from "../../core/logic/axioms.ts";
import type { ClassExpression } from "../../core/logic/expressions.ts";
import { forEachNameIn } from "../../core/logic/names.ts";
import type { Individual } from "../../core/logic/terms.ts";
import type { Compilation } from "./compilation.ts";
import { type HomeClaim, Individuals, type Mentions } from "./individuals.ts";
import type { Program } from "./program.ts";
import type { Owners } from "./projection.ts";
import type { Topology } from "./topology.ts";
import { Translator } from "./translator.ts";

/** What nodes tell each other after the seal, in place of registrations, if the federation has a shared domain. */
export interface Notice {
  readonly claims: HomeClaim[];
  /** Fillers that may later arrive in a run. The receiver compiles them now, so that a bad one is always refused. */
  readonly fillers: string[];
  /** From a member to its lead: how many concepts the schema gave it. */
  firstLate?: number;
}

/** One node's use of its domain's program, which the members in one process have in common. */
export class Participant {
  readonly program: Program;
  readonly topology: Topology;
  readonly individuals: Individuals;
  readonly translator: Translator;
  /** For the digests of keys. */
  readonly salt: string;
  private readonly compilation: Compilation;
  private notices = new Map<ComponentIndex, Notice>();

  constructor(compilation: Compilation, topology: Topology, member?: { mentions: Mentions; salt: string }) {
    this.compilation = compilation;
    this.program = compilation.program;
    this.topology = topology;
    this.salt = member?.salt ?? "";
    this.individuals = new Individuals(compilation, topology, member?.mentions);
    this.translator = new Translator(compilation, topology, this.individuals);
  }

  /** Compiles a member's assertions, and claims its individuals from all who have them in their programs. */
  settleIn(assertions: readonly Axiom[], names: Iterable<Individual>): void {
    const { compilation, topology, individuals } = this;
    individuals.populate(compilation.compileAssertions(assertions), names);
    if (!topology.isLead) this.noticeTo(topology.domain).firstLate = compilation.compiler.firstLate;
    for (const nominal of this.program.individuals) {
      const claim = individuals.claim(nominal);
      if (!claim || claim[2]) continue;
      const askers = compilation.registry.askersOf(nominal);
      const others = askers.flatMap((domain) => membersOf(compilation.compiler.manifest, domain));
      this.tell([...topology.members, ...others], claim);
    }
  }

  /** Tells the leads, which compile a question, where the individuals of this domain that it names live. */
  claimNamesIn(expressions: readonly ClassExpression[], owners: Owners): void {
    const { formulas, projection, manifest, self } = this.compilation.compiler;
    const names = new Set<Individual>();
    for (const each of expressions) forEachNameIn(each, (kind, name) => kind === "individual" && names.add(name));
    projection.owners = owners;
    for (const name of names) {
      const claim = projection.homeOf(name) === self && this.individuals.claim(formulas.nominal(self, name));
      if (claim) this.tell(allDomains(manifest), claim);
    }
  }

  hear(peer: ComponentIndex, { claims, fillers, firstLate }: Notice): void {
    const { compilation } = this;
    if (firstLate !== undefined && firstLate !== compilation.compiler.firstLate)
      throw new Error("two members of a domain compiled its schema differently");
    for (const claim of claims) this.individuals.hear(peer, claim);
    for (const filler of fillers) compilation.checkFiller(peer, () => this.translator.decode(peer, filler));
  }

  takeNotices(): Map<ComponentIndex, Notice> {
    const { formulas, lateFillers } = this.compilation.compiler;
    for (const filler of lateFillers.splice(0)) {
      const { at } = formulas.of(filler);
      this.noticeTo(at).fillers.push(this.translator.spell(at, filler));
    }
    const { notices } = this;
    this.notices = new Map();
    return notices;
  }

  private tell(peers: readonly ComponentIndex[], claim: HomeClaim): void {
    for (const peer of peers) if (peer !== this.topology.node) this.noticeTo(peer).claims.push(claim);
  }

  private noticeTo(peer: ComponentIndex): Notice {
    const notice = this.notices.get(peer) ?? { claims: [], fillers: [] };
    this.notices.set(peer, notice);
    return notice;
  }
}
