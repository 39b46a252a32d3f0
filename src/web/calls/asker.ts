import { createHmac } from 'node:crypto';
import { networkOf } from '../../users/network.js';
import type { User } from '../../users/users.js';

/** Who is asking. */
export interface Asker<Needs extends string = 'nobody'> {
  readonly user: 'nobody' extends Needs ? User | undefined : User;
  readonly ip: string;
  /** Stands for the user, or for a visitor's address, and gives neither away. Store it to allow something once. */
  readonly sender: string;
}

export function askerOf(secret: string, user: User | undefined, ip: string): Asker {
  const who = user ? `user ${user.id}` : `visitor ${networkOf(ip)}`;
  return { user, ip, sender: createHmac('sha256', secret).update(who).digest('base64url').slice(0, 22) };
}
