import { badInput } from "../../core/errors.ts";
import { type Manifest, nodeNames } from "../../core/federation/model.ts";
import { type NatsServer, startNatsServer } from "./nats-server.ts";
import { type NodeProcess, startNodeProcess } from "./node-process.ts";
import { Kept } from "./processes.ts";

export interface ClusterOptions {
  readonly source: string;
  /** Running NATS servers. Without any, the cluster starts its own. */
  readonly nats?: string;
  /** Where the `nats.conf` of its own server is, if that has one. */
  readonly natsFolder?: string;
  /** `isRestart` is set once the child has been running. */
  flagsOf(component: string, replica: number, isRestart: boolean): readonly string[];
  /** With this, a child that dies is started again. */
  onRestart?(child: string, how: string): void;
}

/** The child processes of one federation on this machine. */
export class Cluster {
  readonly url: Promise<string>;
  private readonly options: ClusterOptions;
  private readonly server: Kept<NatsServer> | undefined;
  private readonly nodes = new Map<string, Kept<NodeProcess>>();
  private stopped = false;

  constructor(options: ClusterOptions) {
    const { nats, natsFolder } = options;
    this.options = options;
    let port = "-1";
    const start = (): NatsServer =>
      startNatsServer([...(natsFolder ? ["-c", "nats.conf"] : []), "-p", port], natsFolder);
    this.server = nats === undefined ? new Kept(start, this.reporter("the NATS server")) : undefined;
    this.url = Promise.resolve(this.server?.child.ready ?? (nats as string));
    this.url.then(
      (url) => {
        port = url.replace(/.*:/, "");
      },
      () => undefined,
    );
  }

  /** Has the running nodes read the manifest again, starts those that it adds, and stops those that it lacks. */
  async staff(manifest: Manifest): Promise<void> {
    const { source, flagsOf } = this.options;
    const url = await this.url;
    if (this.stopped) return;
    // Node parses extra certificates at every start, which can double its cost. Only another's NATS may need them.
    const trust = this.server && { NODE_EXTRA_CA_CERTS: undefined };
    // Any user can read a command line, so an address with a login goes in the environment.
    const env = { ...process.env, ...trust, ONTOFED_NATS: url };
    const nats = url.includes("@") ? [] : ["--nats", url];
    const wanted = new Map<string, (isRestart: boolean) => string[]>();
    for (const component of nodeNames(manifest)) {
      // A new primary waits for its replicas, so their failures must be heard first.
      for (let replica = manifest.replicas?.get(component) ?? 0; replica >= 0; replica--) {
        const name = `${replica > 0 ? `replica ${replica} of ` : ""}node ${component}`;
        wanted.set(name, (isRestart) => [...nats, ...flagsOf(component, replica, isRestart), "--", source, component]);
      }
    }
    const steps = [...wanted].map(([name, args]) => {
      const running = this.nodes.get(name);
      if (running) return reload(name, running.child);
      const node = new Kept((isRestart) => startNodeProcess(args(isRestart), env), this.reporter(name));
      this.nodes.set(name, node);
      return node.child.ready.catch((error: unknown) => this.dismiss(name).then(() => Promise.reject(error)));
    });
    for (const step of steps) step.catch(() => undefined);
    // In the manifest's order, so that the error is the one that an embedded run gives.
    for (const step of steps) await step;
    await Promise.all([...this.nodes.keys()].filter((name) => !wanted.has(name)).map((name) => this.dismiss(name)));
  }

  /** Has its own NATS server read the permissions again. */
  reloadServer(): void {
    if (this.options.natsFolder) this.server?.child.reload();
  }

  async stop(): Promise<void> {
    this.stopped = true;
    await Promise.all([...this.nodes.values()].map((node) => node.stop()));
    await this.server?.stop();
  }

  private async dismiss(name: string): Promise<void> {
    await this.nodes.get(name)?.stop();
    this.nodes.delete(name);
  }

  private reporter(child: string): ((how: string) => void) | undefined {
    const { onRestart } = this.options;
    return onRestart && ((how) => onRestart(child, how));
  }
}

async function reload(name: string, node: NodeProcess): Promise<void> {
  if (!(await node.reload())) throw badInput(`${name} cannot take up the change`);
}
