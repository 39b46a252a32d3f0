import { z } from 'zod';
import { checkDeclaration } from '../kernel/check.js';
import { getOrSet } from '../kernel/collections.js';
import { Registry, type Remove } from '../kernel/registry.js';
import { humanize } from '../kernel/text.js';
import { t } from '../kernel/translate.js';

/** Who is acting: a signed-in user, or `visitor`. */
export interface Actor {
  readonly id: number | null;
  can(capability: string): boolean;
}

/** Someone who is not signed in. */
export const visitor: Actor = { id: null, can: () => false };

/** One of WordPress's five roles, or a site's own. */
export type RoleName =
  'administrator' | 'editor' | 'author' | 'contributor' | 'subscriber' | (string & Record<never, never>);

/** A set of capabilities that a user can be given. */
export interface Role {
  readonly name: string;
  /** Made from the name unless given. */
  readonly label?: string;
  /** A role whose capabilities it has too. The default is `subscriber`. */
  readonly inherits?: RoleName;
  readonly capabilities: readonly string[];
}

/** Every capability over the posts of a type that is declared with `capabilities: plural`. */
export const allCapabilitiesFor = (plural: string): string[] => [
  `publish_${plural}`,
  `read_private_${plural}`,
  ...['edit', 'delete'].flatMap((verb) =>
    ['', '_others', '_published', '_private'].map((whose) => `${verb}${whose}_${plural}`),
  ),
];

export const BUILT_IN_ROLES: readonly Role[] = [
  { name: 'subscriber', label: t.later('Subscriber'), capabilities: ['read'] },
  { name: 'contributor', label: t.later('Contributor'), capabilities: ['edit_posts', 'delete_posts'] },
  {
    name: 'author',
    label: t.later('Author'),
    inherits: 'contributor',
    capabilities: ['publish_posts', 'edit_published_posts', 'delete_published_posts', 'upload_files'],
  },
  {
    name: 'editor',
    label: t.later('Editor'),
    inherits: 'author',
    capabilities: [
      ...['posts', 'pages'].flatMap(allCapabilitiesFor),
      'manage_categories',
      'moderate_comments',
      'unfiltered_html',
    ],
  },
  { name: 'administrator', label: t.later('Administrator'), capabilities: [] },
];

const capabilities = z.array(z.string().min(1));

/** The roles of a site. */
export class Roles {
  readonly #roles = new Registry<Role>('role');
  readonly #grants = new Set<Pick<Role, 'name' | 'capabilities'>>();
  readonly #known = new Map<string, Set<string>>();

  add(role: Role, owner: string): Remove {
    const shape = z.strictObject({
      name: z.string().regex(/^[a-z0-9_-]+$/, 'A name has small letters, digits, "_" and "-"'),
      label: z.string().optional(),
      inherits: z.enum(this.names().filter((name) => name !== 'administrator')).optional(),
      capabilities,
    });
    checkDeclaration(`Role "${role?.name}"`, shape, role);
    return this.#changed(this.#roles.add(role.name, role, owner));
  }

  grant(name: string, more: readonly string[]): Remove {
    const grant = { name, capabilities: more };
    checkDeclaration(`The grant to "${name}"`, z.object({ name: z.enum(this.names()), capabilities }), grant);
    this.#grants.add(grant);
    return this.#changed(() => this.#grants.delete(grant));
  }

  describe(): string[] {
    return [
      ...this.#roles.describe(),
      ...[...this.#grants].map((grant) => `grant of ${grant.capabilities} to ${grant.name}`),
    ];
  }

  names(): string[] {
    return this.#roles.names();
  }

  /** Every capability that a role or a grant names. */
  capabilities(): string[] {
    return [...this.#roles.values(), ...this.#grants].flatMap((source) => source.capabilities);
  }

  label(name: string): string {
    return t.label(this.#roles.get(name)?.label ?? humanize(name));
  }

  /** An administrator has every capability. Someone whose role is gone with its plugin can only sign in. */
  can(name: string, capability: string): boolean {
    return name === 'administrator' || this.#capabilities(name).has(capability);
  }

  /** Whether one role has all that another has, so that giving out the other gains nobody anything. */
  covers(name: string, other: string): boolean {
    if (name === 'administrator' || other === 'administrator') return name === 'administrator';
    return [...this.#capabilities(other)].every((capability) => this.can(name, capability));
  }

  #changed(remove: Remove): Remove {
    this.#known.clear();
    return () => {
      remove();
      this.#known.clear();
    };
  }

  #capabilities(name: string): Set<string> {
    return getOrSet(this.#known, name, () => this.#gather(name));
  }

  #gather(name: string): Set<string> {
    const line = new Set<string>();
    for (let next = name; !line.has(next); next = this.#roles.get(next)?.inherits ?? 'subscriber')
      line.add(next);
    const sources = [...this.#roles.values(), ...this.#grants].filter((source) => line.has(source.name));
    return new Set(sources.flatMap((source) => source.capabilities));
  }
}
