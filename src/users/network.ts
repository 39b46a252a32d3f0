import ipaddr from 'ipaddr.js';

/** What tries are counted by. A household has a whole IPv6 network, and its devices keep changing their address in it. */
export function networkOf(ip: string): string {
  if (!ip.includes(':') || !ipaddr.isValid(ip)) return ip;
  const address = ipaddr.process(ip);
  return address instanceof ipaddr.IPv6 ? address.parts.slice(0, 4).join(':') : String(address);
}
