import { expect, test } from "vitest";
import { parseAddress, requireLoopback } from "../../core/transport/addresses.ts";

test("an address is a host and a port, with or without its scheme", () => {
  expect(parseAddress("grpc://localhost:7700/", "grpc")).toEqual({ host: "localhost", port: 7700 });
  expect(parseAddress("[::1]:0", "http")).toEqual({ host: "[::1]", port: 0 });
});

test.each(["7700", "localhost", "localhost:70000", "nats://localhost:1", "unix:/a/socket"])("%s is refused", (text) => {
  expect(() => parseAddress(text, "grpc")).toThrow("grpc://HOST:PORT");
});

test("only loopback passes without --insecure", () => {
  const check = (host: string) => () => requireLoopback({ host, port: 1 });
  for (const host of ["127.0.0.1", "127.9.9.9", "localhost", "[::1]"]) expect(check(host)).not.toThrow();
  for (const host of ["0.0.0.0", "[::]", "127.0.0.1.example.org"]) expect(check(host)).toThrow("--insecure");
});
