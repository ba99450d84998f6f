import { X509Certificate } from "node:crypto";

export const LOOPBACK_HOSTS: readonly string[] = ["localhost", "127.0.0.1", "::1"];

/** The names and IP addresses that a certificate is good for, in its order, leaving out those that all have. */
export function hostsIn(certificate: string): string[] {
  const entries = new X509Certificate(certificate).subjectAltName?.split(", ") ?? [];
  const hosts = entries.flatMap((entry) => /^(?:DNS|IP Address):(.*)$/.exec(entry)?.[1] ?? []);
  return hosts.filter((host) => !LOOPBACK_HOSTS.includes(host) && host !== "0:0:0:0:0:0:0:1");
}

/** In milliseconds since 1970. */
export interface Validity {
  readonly from: number;
  readonly until: number;
}

/** Every certificate of the chain must be valid, and one of the authorities. */
export function validityOf(chain: string, authorities: string): Validity {
  const read = (text: string): X509Certificate[] =>
    [...text.matchAll(/-----BEGIN CERTIFICATE-----.*?-----END CERTIFICATE-----/gs)].map(
      ([pem]) => new X509Certificate(pem),
    );
  const [own, trusted] = [read(chain), read(authorities)];
  const ends = (list: readonly X509Certificate[]): number[] => list.map(({ validTo }) => Date.parse(validTo));
  return {
    from: Math.max(...own.map(({ validFrom }) => Date.parse(validFrom))),
    until: Math.min(...ends(own), Math.max(...ends(trusted))),
  };
}
