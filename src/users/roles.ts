/** Who is acting: a signed-in user, or `visitor`. */
export interface Actor {
  readonly id: number | null;
  can(capability: string): boolean;
}

/** Someone who is not signed in. */
export const visitor: Actor = { id: null, can: () => false };

const forAll = (...plurals: string[]): string[] =>
  plurals.flatMap((plural) => [
    `publish_${plural}`,
    `read_private_${plural}`,
    ...['edit', 'delete'].flatMap((verb) =>
      ['', '_others', '_published', '_private'].map((whose) => `${verb}${whose}_${plural}`),
    ),
  ]);

const subscriber = ['read'];
const contributor = [...subscriber, 'edit_posts', 'delete_posts'];
const author = [
  ...contributor,
  'publish_posts',
  'edit_published_posts',
  'delete_published_posts',
  'upload_files',
];
const editor = [
  ...author,
  ...forAll('posts', 'pages'),
  'manage_categories',
  'moderate_comments',
  'unfiltered_html',
];

const ROLES = new Map(Object.entries({ subscriber, contributor, author, editor }));

/** WordPress's five roles. */
export type Role = 'administrator' | 'editor' | 'author' | 'contributor' | 'subscriber';

export const ROLE_NAMES: readonly string[] = ['administrator', ...ROLES.keys()];

/** An administrator has every capability, also those that a type or plugin makes up. */
export function roleCan(role: string, capability: string): boolean {
  return role === 'administrator' || (ROLES.get(role)?.includes(capability) ?? false);
}
