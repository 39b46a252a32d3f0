import { lookup } from 'node:dns';
import { isIP, type LookupFunction } from 'node:net';
import { Agent, buildConnector } from 'undici';
import { PRIVATE_ADDRESS, Unavailable } from './unavailable.js';

const refused = (address: string | undefined): Unavailable => new Unavailable(PRIVATE_ADDRESS, address);

/**
 * Makes connections only to the IP addresses that pass. Each connection is checked by the address that it
 * goes to, so neither a redirect nor a name that changes its address gets round the rule.
 */
export function guardedAgent(isAllowed: (address: string) => boolean, waitMs: number): Agent {
  const allowedLookup: LookupFunction = (hostname, options, done) =>
    lookup(hostname, { ...options, all: true }, (error, found) => {
      if (error) return done(error, []);
      const allowed = found.filter(({ address }) => isAllowed(address));
      if (!allowed[0]) done(refused(found[0]?.address), []);
      else if (options.all) done(null, allowed);
      else done(null, allowed[0].address, allowed[0].family);
    });
  const connect = buildConnector({ lookup: allowedLookup, timeout: waitMs });
  return new Agent({
    headersTimeout: waitMs,
    bodyTimeout: waitMs,
    connect(options, done) {
      const literal = options.hostname.replace(/^\[|\]$/g, '');
      if (isIP(literal) && !isAllowed(literal)) return queueMicrotask(() => done(refused(literal), null));
      connect(options, (error, socket) => {
        if (error) return done(error, null);
        const address = socket.remoteAddress;
        if (isAllowed(address ?? '')) return done(null, socket);
        socket.destroy();
        done(refused(address), null);
      });
    },
  });
}
