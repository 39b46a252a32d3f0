import { BlockList, isIP } from 'node:net';
import { QuoinError } from '../kernel/errors.js';

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 6 ? 'ipv6' : 'ipv4');

/**
 * Makes the function that tells whom a request is from. `X-Forwarded-For` is believed only as far back as these
 * addresses or ranges have written it, since anyone can send one.
 */
export function clientFinder(
  proxies: readonly string[],
): (peer: string | undefined, forwarded: string | undefined) => string | undefined {
  const trusted = new BlockList();
  for (const proxy of proxies) {
    const [address = '', bits, more] = proxy.split('/');
    const size = familyOf(address) === 'ipv6' ? 128 : 32;
    if (
      !isIP(address) ||
      more !== undefined ||
      (bits !== undefined && !(/^\d+$/.test(bits) && Number(bits) <= size))
    )
      throw new QuoinError(
        `The proxy "${proxy}" is no address or range. Write it like 127.0.0.1 or 10.0.0.0/8.`,
      );
    trusted.addSubnet(address, Number(bits ?? size), familyOf(address));
  }
  return (peer, forwarded) => {
    let client = peer;
    for (const hop of proxies.length > 0 && forwarded ? forwarded.split(',').reverse() : []) {
      // Some proxies add the port.
      const address = hop.trim().replace(/^\[(.*)\](:\d+)?$|^([\d.]+):\d+$/, '$1$3');
      if (!client || !trusted.check(client, familyOf(client)) || !isIP(address)) break;
      client = address;
    }
    return client;
  };
}
