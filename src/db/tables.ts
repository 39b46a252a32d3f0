/** The rows of the tables. Times are `YYYY-MM-DDTHH:MM:SS`, flags are 0 or 1, and JSON is text. */
export interface Tables {
  posts: PostRow;
  post_terms: { post_id: number; term_id: number };
  terms: TermRow;
  users: UserRow;
  /** The ids of these three are hashes of their tokens. */
  sessions: SessionRow;
  app_passwords: { id: string; user_id: number; name: string; created_at: string; used_on: string | null };
  one_time_links: { id: string; purpose: 'setup' | 'password'; user_id: number; expires_at: string };
  /** How often something that is throttled has been tried. */
  tries: { key: string; count: number; until: string };
  revisions: { id: number; post_id: number; user_id: number | null; created_at: string; snapshot: string };
  /** An edit form as it was typed and not saved. For a new post, `post_id` is 0. */
  autosaves: { user_id: number; type: string; post_id: number; saved_at: string; form: string };
  preferences: { user_id: number; name: string; value: string };
  /** The columns, as JSON, that a user has chosen for a type's list. */
  list_choices: { user_id: number; type: string; columns: string; per_page: number };
  /** `state` is the query string of a list. */
  list_views: { id: number; type: string; user_id: number; name: string; state: string; is_shared: number };
  bulk_runs: { id: number; user_id: number; type: string; task: string; back: string; created_at: string };
  /** `note` is why a row failed, or as JSON what takes it back. */
  bulk_rows: { run_id: number; state: 'waiting' | 'done' | 'failed'; post_id: number; note: string };
  comments: CommentRow;
  menus: { id: number; slug: string; name: string };
  menu_items: MenuItemRow;
  jobs: JobRow;
  /** When each repeating job is next due, by the `rule` that it had then. */
  schedules: { name: string; rule: string; next_at: string };
  plugins: PluginRow;
  settings_groups: { name: string; fields: string };
  cached_values: { owner: string; key: string; until: string; value: string };
  /** Addresses that a post has had. */
  redirects: { path: string; post_id: number };
  /** Slugs that a term has had. */
  former_slugs: { taxonomy: string; slug: string; term_id: number };
  /** Old ids that an imported post pointed at from a `place`, and that no file has brought yet. */
  loose_ends: { source: string; post_id: number; place: string; old_id: number };
  settings: { name: string; value: string };
  /** Types and taxonomies that are declared in the database, not in code. */
  definitions: { kind: 'type' | 'taxonomy' | 'fields' | 'acf'; name: string; definition: string };
  /** The id here of each item that was imported from `source`. */
  origins: OriginRow;
  /** What a path in the uploads folder of `source` is here: an attachment, or the link of a file that has none. */
  old_files: { path: string; source: string; post_id: number | null; link: string | null };
  /** An import in the admin. `files`, `options` and `outcome` are JSON, and `turn` counts its starts and stops. */
  imports: {
    id: number;
    state: string;
    files: string;
    options: string;
    created_at: string;
    turn: number;
    outcome: string;
  };
  /** Its uploads, gzipped and in base64. */
  import_chunks: { import_id: number; file: number; position: number; bytes: string };
  /** The last id of each kind, and how often the settings and definitions have changed. */
  sequences: { name: string; last: number };

  // The rest is derived from the tables above.
  /** How many transactions have changed each table. */
  table_versions: { name: string; version: number };
  lookups: { type: string; signature: string; indexed: number };
  post_values: PostValueRow;
  post_texts: { post_id: number; key: string; position: number; value: string };
  /** Posts by type and status: those with a term, those `within` it or its descendants, and under term 0 all. */
  post_counts: { term_id: number; type: string; status: string; count: number; within: number };
}

export interface PostRow {
  id: number;
  type: string;
  status: string;
  slug: string;
  title: string;
  author_id: number | null;
  parent_id: number | null;
  image_id: number | null;
  menu_order: number;
  date: string;
  date_utc: string;
  /** 0 while the date is only that of a draft's last save, which publishing replaces. */
  date_fixed: number;
  modified: string;
  modified_utc: string;
  /** Goes up with each save. */
  version: number;
  sticky: number;
  password: string;
  template: string;
  comments_open: number;
  comment_count: number;
  /** While in the trash, the status to go back to. */
  previous_status: string | null;
  /** JSON: what the site that it was imported from knew of it and Quoin has no other place for. */
  imported: string | null;
  /** JSON: the values of declared fields and undeclared keys alike. */
  fields: string;
  excerpt: string;
  content: string;
}

export interface TermRow {
  id: number;
  taxonomy: string;
  slug: string;
  name: string;
  /** Derived: the folded name. */
  name_key: string;
  /** Derived: the slugs of its ancestors and its own, joined by slashes. */
  path: string;
  parent_id: number | null;
  description: string;
  fields: string;
  /** As a post's. */
  imported?: string | null;
}

export interface UserRow {
  id: number;
  login: string;
  /** Derived: the folded login. */
  login_key: string;
  slug: string;
  email: string;
  /** Derived: the address in small letters. */
  email_key: string;
  name: string;
  /** Derived: the folded name. */
  name_key: string;
  first_name: string;
  last_name: string;
  bio: string;
  /** Empty for the site's. */
  language: string;
  role: string;
  password_hash: string | null;
  fields: string;
}

export interface SessionRow {
  id: string;
  user_id: number;
  created_at: string;
  expires_at: string;
  ip: string;
  agent: string;
}

export interface CommentRow {
  id: number;
  post_id: number;
  parent_id: number | null;
  user_id: number | null;
  status: string;
  kind: string;
  author_name: string;
  author_email: string;
  author_url: string;
  author_ip: string;
  date: string;
  date_utc: string;
  content: string;
  fields: string;
  /** What identifies it in the export that it came from. */
  origin: string | null;
}

export interface MenuItemRow {
  id: number;
  menu_id: number;
  parent_id: number | null;
  position: number;
  label: string;
  /** One of these four says where the item leads. */
  post_id: number | null;
  term_id: number | null;
  archive: string | null;
  url: string | null;
  /** JSON: description, title, classes, rel and newTab. */
  details: string;
}

export interface JobRow {
  id: number;
  name: string;
  /** JSON. */
  payload: string;
  status: 'waiting' | 'running' | 'failed';
  /** In UTC: when it is due or, while it runs, when it counts as abandoned. */
  run_at: string;
  attempts: number;
  last_error: string | null;
  created_at: string;
}

export interface PluginRow {
  name: string;
  /** `on` was switched on. `code` was last run because code named it. */
  state: 'on' | 'off' | 'code';
  /** Goes up with each switch of any plugin, and so gives their order. */
  turn: number;
  /** How many of its migrations its data has had. Nothing, while it has no data. */
  migration: number | null;
  /** Stands for the version and the declarations that it was last installed with. */
  installed: string;
  /** JSON: the names of the tables, settings and jobs that it has ever had. */
  owns: string;
  /** JSON: the ids of the pages that were made for it, by their keys. */
  pages: string;
  /** Why its last activation failed. */
  error: string;
}

export interface OriginRow {
  source: string;
  kind: string;
  old_id: number;
  new_id: number;
  /** Tells apart the items that share an old id. */
  marks: string;
}

export interface PostValueRow {
  post_id: number;
  key: string;
  position: number;
  text_value: string | null;
  number_value: number | null;
}
