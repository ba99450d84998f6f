// A call that fails in its handshake says little. Most often only one end has credentials, and waiting would not help.
import { connect } from "node:tls";
import { noAnswer, type OntofedError } from "../../errors.ts";
import { type Address, bareHost, formatAddress } from "../addresses.ts";
import { Refusal } from "../refusal.ts";

const HANDSHAKE_MS = 2000;
const GIVE = "give --credentials FILE, or set ONTOFED_CREDENTIALS";

/** Gives nothing if the credentials are not to blame. `details` are those of an UNAVAILABLE status. */
export async function blameCredentials(
  address: Address,
  hasPass: boolean,
  details: string,
): Promise<OntofedError | undefined> {
  const server = `the server at ${formatAddress(address)}`;
  const refusal = (why: string): OntofedError => new Refusal("unauthenticated", `${server} ${why}`);
  if (/ECONNREFUSED|resolution failed|ETIMEDOUT|EHOSTUNREACH/.test(details)) return undefined;
  if (!hasPass) return (await speaksTls(address)) ? refusal(`needs credentials; ${GIVE}`) : undefined;
  if (/certificate has expired|not yet valid/.test(details))
    return noAnswer(`the certificate of ${server} has expired, or is not valid yet; its operator must renew it`);
  if (/wrong version number|packet length too long/.test(details))
    return refusal("runs without credentials; leave out --credentials and ONTOFED_CREDENTIALS");
  if (/altnames/.test(details))
    return refusal(
      `has no certificate for the name ${address.host}; use another, or add it with \`credentials --host\``,
    );
  if (/unable to verify|unable to get.* issuer|self.signed|signature failure/.test(details))
    return refusal("has a certificate that these credentials do not trust; they may be another federation's");
  return undefined;
}

/** It only shakes hands, so it does not matter whose certificate it is shown. */
function speaksTls(address: Address): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect({
      host: bareHost(address),
      port: address.port,
      rejectUnauthorized: false,
      ALPNProtocols: ["h2"],
    });
    const settle = (answer: boolean) => (): void => {
      socket.destroy();
      resolve(answer);
    };
    socket.setTimeout(HANDSHAKE_MS, settle(false)).on("error", settle(false)).on("secureConnect", settle(true));
  });
}
