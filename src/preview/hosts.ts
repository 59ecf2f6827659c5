import { isIP } from "node:net";
import { hostname, networkInterfaces } from "node:os";

export function isLoopback(name: string): boolean {
  return (
    name === "localhost" ||
    name.endsWith(".localhost") ||
    name === "::1" ||
    (isIP(name) === 4 && name.startsWith("127."))
  );
}

/**
 * Whether a request's `Host` header names this machine. This blocks DNS rebinding, where another site points its
 * own host name here to read the preview.
 */
export function isOwnHost(header: string | undefined, listeningOn: string): boolean {
  const [, bracketed, plain] =
    /^(?:\[([\da-f:.]+)\]|([\w.-]+))(?::\d+)?$/.exec(header?.toLowerCase() ?? "") ?? [];
  const name = bracketed ?? plain;
  if (name === undefined) return false;
  if (isLoopback(name) || name === listeningOn.toLowerCase()) return true;
  const machine = hostname().toLowerCase();
  return !isLoopback(listeningOn) && (isIP(name) !== 0 || name === machine || name === `${machine}.local`);
}

/** This machine's IPv4 address on the local network. */
export function addressOnNetwork(): string {
  const addresses = Object.values(networkInterfaces()).flat();
  return addresses.find((each) => each?.family === "IPv4" && !each.internal)?.address ?? "127.0.0.1";
}
