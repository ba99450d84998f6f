import { checkServerIdentity } from "node:tls";
import {
  type ChannelCredentials,
  Client,
  type ClientUnaryCall,
  credentials,
  Metadata,
  type ServiceError,
  status,
} from "@grpc/grpc-js";
import { type Address, bareHost, formatAddress, isLoopback, parseAddress } from "../addresses.ts";
import { abortReason, afterWait, onAbort } from "../failures.ts";
import { defineMethod, KEEPALIVE, type Method, type Service, WAITING_FOR } from "./definition.ts";
import { blameCredentials } from "./diagnosis.ts";
import { fromStatus } from "./statuses.ts";

/** Brings TLS with it: a token never travels in the clear. */
export interface Pass {
  readonly authority: string;
  readonly token: string;
  /** The server's certificate must have this common name. */
  readonly server?: string;
}

type Call = Pick<ClientUnaryCall, "cancel"> & {
  on(event: "metadata", listener: (metadata: Metadata) => void): unknown;
};

/** Calls one service. An aborted signal cancels the call, and every failure is an `OntofedError`. */
export class GrpcClient {
  private readonly service: Service;
  private readonly address: Address;
  private readonly hasPass: boolean;
  private readonly client: Client;
  private readonly metadata = new Metadata();

  constructor(service: Service, url: string, pass?: Pass) {
    const address = parseAddress(url, "grpc");
    this.service = service;
    this.address = address;
    this.hasPass = pass !== undefined;
    if (pass) this.metadata.set("authorization", `Bearer ${pass.token}`);
    const isNumeric = /^[\d.]+$|^\[/.test(address.host);
    this.client = new Client(
      `dns:${formatAddress(address)}`,
      pass ? secure(address, pass) : credentials.createInsecure(),
      {
        "grpc.max_receive_message_length": -1,
        "grpc.enable_http_proxy": isLoopback(address) ? 0 : 1,
        // TLS has no way to ask for a server by its IP address. The certificate is still checked against that.
        ...(pass && isNumeric && { "grpc.ssl_target_name_override": "ontofed.invalid" }),
        ...KEEPALIVE,
      },
    );
  }

  unary<Request, Response>(
    method: Method<Request, Response>,
    request: Request,
    signal: AbortSignal,
  ): Promise<Response> {
    const { path, requestSerialize: encode, responseDeserialize: decode } = defineMethod(this.service, method);
    return this.call(signal, (resolve, reject) =>
      this.client.makeUnaryRequest(path, encode, decode, request, this.metadata, (error, response) =>
        error ? reject(error) : resolve(response as Response),
      ),
    );
  }

  /** Resolves only if the stream ends well, so a listing that was cut short is never taken for the whole. */
  stream<Request, Response>(
    method: Method<Request, Response>,
    request: Request,
    signal: AbortSignal,
    onResponse: (response: Response) => void,
  ): Promise<void> {
    const { path, requestSerialize, responseDeserialize } = defineMethod(this.service, method);
    return this.call(signal, (resolve, reject) =>
      this.client
        .makeServerStreamRequest(path, requestSerialize, responseDeserialize, request, this.metadata)
        .on("data", onResponse)
        .on("error", reject)
        .on("end", resolve),
    );
  }

  close(): void {
    this.client.close();
  }

  private async call<T>(
    signal: AbortSignal,
    start: (resolve: (result: T) => void, reject: (error: ServiceError) => void) => Call,
  ): Promise<T> {
    if (signal.aborted) throw abortReason(signal);
    let call: Call | undefined;
    let missed: string | undefined;
    const stopListening = onAbort(signal, () => call?.cancel());
    const explain = async (error: ServiceError): Promise<Error> => {
      if (signal.aborted) return afterWait(abortReason(signal), missed);
      const { address, hasPass } = this;
      const neverConnected = error.code === status.UNAVAILABLE && error.details.includes("No connection established");
      const blame = neverConnected ? await blameCredentials(address, hasPass, error.details) : undefined;
      return blame ?? fromStatus(error, formatAddress(address));
    };
    try {
      return await new Promise<T>((resolve) => {
        // At once, since a stream that has failed goes on to say that it has ended.
        call = start(resolve, (error) => resolve(explain(error).then((cause) => Promise.reject(cause))));
        call.on("metadata", (metadata) => {
          missed = metadata.get(WAITING_FOR)[0]?.toString();
        });
      });
    } finally {
      stopListening();
    }
  }
}

function secure(address: Address, { authority, server }: Pass): ChannelCredentials {
  return credentials.createSsl(Buffer.from(authority), null, null, {
    checkServerIdentity: (_, certificate) =>
      server === undefined || certificate.subject.CN === server
        ? checkServerIdentity(bareHost(address), certificate)
        : new Error(`these credentials are for "${server}", and the server is "${certificate.subject.CN}"`),
  });
}
