import type { Syntax } from './backend.js';

/** Version 1 of the database. */
export function firstTables({
  types: { integer, real, text },
  createSearchTable,
  keyedRows,
}: Syntax): string[] {
  return [
    // The long columns come last, so that SQLite reads the others without passing through them.
    `create table posts (
       id ${integer} primary key,
       type ${text} not null,
       status ${text} not null,
       slug ${text} not null,
       title ${text} not null,
       author_id ${integer},
       parent_id ${integer},
       image_id ${integer},
       menu_order ${integer} not null,
       date ${text} not null,
       date_utc ${text} not null,
       date_fixed integer not null,
       modified ${text} not null,
       modified_utc ${text} not null,
       version integer not null,
       sticky integer not null,
       password ${text} not null,
       template ${text} not null,
       comments_open integer not null,
       comment_count integer not null,
       previous_status ${text},
       imported ${text},
       fields ${text} not null,
       excerpt ${text} not null,
       content ${text} not null
     )`,
    'create index posts_slug on posts (slug, type)',
    'create index posts_type on posts (type, id)',
    'create index posts_parent on posts (parent_id) where parent_id is not null',
    'create index posts_image on posts (image_id) where image_id is not null',
    `create index posts_scheduled on posts (date_utc) where status = 'future'`,

    `create table terms (
       id ${integer} primary key,
       taxonomy ${text} not null,
       slug ${text} not null,
       name ${text} not null,
       name_key ${text} not null,
       path ${text} not null,
       parent_id ${integer},
       description ${text} not null,
       fields ${text} not null,
       imported ${text}
     )`,
    'create unique index terms_slug on terms (taxonomy, slug)',
    'create index terms_name on terms (taxonomy, name_key)',
    'create index terms_parent on terms (parent_id)',

    `create table post_terms (
       post_id ${integer} not null,
       term_id ${integer} not null,
       primary key (post_id, term_id)
     ) ${keyedRows}`,
    'create index post_terms_term on post_terms (term_id, post_id)',

    `create table users (
       id ${integer} primary key,
       login ${text} not null,
       login_key ${text} not null unique,
       slug ${text} not null unique,
       email ${text} not null,
       email_key ${text} not null,
       name ${text} not null,
       name_key ${text} not null,
       first_name ${text} not null,
       last_name ${text} not null,
       bio ${text} not null,
       language ${text} not null,
       role ${text} not null,
       password_hash ${text},
       fields ${text} not null
     )`,
    'create index users_email on users (email_key)',
    'create index users_role on users (role)',
    `create table sessions (
       id ${text} primary key,
       user_id ${integer} not null,
       created_at ${text} not null,
       expires_at ${text} not null,
       ip ${text} not null,
       agent ${text} not null
     )`,
    'create index sessions_user on sessions (user_id)',
    `create table app_passwords (
       id ${text} primary key,
       user_id ${integer} not null,
       name ${text} not null,
       created_at ${text} not null,
       used_on ${text}
     )`,
    'create index app_passwords_user on app_passwords (user_id)',
    `create table one_time_links (
       id ${text} primary key,
       purpose ${text} not null,
       user_id ${integer} not null,
       expires_at ${text} not null
     )`,
    `create table tries (key ${text} primary key, count integer not null, until ${text} not null)`,
    'create index tries_until on tries (until)',

    `create table revisions (
       id ${integer} primary key,
       post_id ${integer} not null,
       user_id ${integer},
       created_at ${text} not null,
       snapshot ${text} not null
     )`,
    'create index revisions_post on revisions (post_id, id)',
    `create table autosaves (
       user_id ${integer} not null,
       type ${text} not null,
       post_id ${integer} not null,
       saved_at ${text} not null,
       form ${text} not null,
       primary key (user_id, type, post_id)
     )`,

    `create table preferences (
       user_id ${integer} not null,
       name ${text} not null,
       value ${text} not null,
       primary key (user_id, name)
     )`,
    `create table list_choices (
       user_id ${integer} not null,
       type ${text} not null,
       columns ${text} not null,
       per_page integer not null,
       primary key (user_id, type)
     )`,
    `create table list_views (
       id ${integer} primary key,
       type ${text} not null,
       user_id ${integer} not null,
       name ${text} not null,
       state ${text} not null,
       is_shared integer not null
     )`,
    `create table bulk_runs (
       id ${integer} primary key,
       user_id ${integer} not null,
       type ${text} not null,
       task ${text} not null,
       back ${text} not null,
       created_at ${text} not null
     )`,
    `create table bulk_rows (
       run_id ${integer} not null,
       state ${text} not null,
       post_id ${integer} not null,
       note ${text} not null,
       primary key (run_id, state, post_id)
     )`,

    `create table comments (
       id ${integer} primary key,
       post_id ${integer} not null,
       parent_id ${integer},
       user_id ${integer},
       status ${text} not null,
       kind ${text} not null,
       author_name ${text} not null,
       author_email ${text} not null,
       author_url ${text} not null,
       author_ip ${text} not null,
       date ${text} not null,
       date_utc ${text} not null,
       origin ${text},
       fields ${text} not null,
       content ${text} not null
     )`,
    'create index comments_post on comments (post_id, status, date_utc)',
    'create index comments_recent on comments (status, date_utc)',

    `create table menus (id ${integer} primary key, slug ${text} not null unique, name ${text} not null)`,
    `create table menu_items (
       id ${integer} primary key,
       menu_id ${integer} not null,
       parent_id ${integer},
       position ${integer} not null,
       label ${text} not null,
       post_id ${integer},
       term_id ${integer},
       archive ${text},
       url ${text},
       details ${text} not null
     )`,
    'create index menu_items_menu on menu_items (menu_id, position)',

    `create table jobs (
       id ${integer} primary key,
       name ${text} not null,
       payload ${text} not null,
       status ${text} not null,
       run_at ${text} not null,
       attempts integer not null,
       last_error ${text},
       created_at ${text} not null
     )`,
    'create index jobs_due on jobs (status, run_at)',

    `create table schedules (name ${text} primary key, rule ${text} not null, next_at ${text} not null)`,

    `create table plugins (
       name ${text} primary key,
       state ${text} not null,
       turn integer not null,
       migration integer,
       installed ${text} not null,
       owns ${text} not null,
       pages ${text} not null,
       error ${text} not null
     )`,
    `create table settings_groups (name ${text} primary key, fields ${text} not null)`,
    `create table cached_values (
       owner ${text} not null,
       key ${text} not null,
       until ${text} not null,
       value ${text} not null,
       primary key (owner, key)
     )`,
    'create index cached_values_until on cached_values (until)',

    `create table redirects (path ${text} primary key, post_id ${integer} not null)`,
    'create index redirects_post on redirects (post_id)',

    `create table former_slugs (
       taxonomy ${text} not null,
       slug ${text} not null,
       term_id ${integer} not null,
       primary key (taxonomy, slug)
     )`,
    `create table loose_ends (
       source ${text} not null,
       post_id ${integer} not null,
       place ${text} not null,
       old_id ${integer} not null
     )`,
    'create index loose_ends_post on loose_ends (post_id)',

    `create table settings (name ${text} primary key, value ${text} not null)`,
    `create table table_versions (name ${text} primary key, version ${integer} not null)`,
    `create table sequences (name ${text} primary key, last ${integer} not null)`,
    `create table definitions (
       kind ${text} not null,
       name ${text} not null,
       definition ${text} not null,
       primary key (kind, name)
     )`,
    `create table origins (
       source ${text} not null,
       kind ${text} not null,
       old_id ${integer} not null,
       new_id ${integer} not null,
       marks ${text} not null,
       primary key (source, kind, old_id, new_id)
     ) ${keyedRows}`,
    'create index origins_new_id on origins (kind, new_id)',
    `create table old_files (
       path ${text} not null,
       source ${text} not null,
       post_id ${integer},
       link ${text},
       primary key (path, source)
     )`,
    `create table imports (
       id ${integer} primary key,
       state ${text} not null,
       files ${text} not null,
       options ${text} not null,
       created_at ${text} not null,
       turn integer not null,
       outcome ${text} not null
     )`,
    `create table import_chunks (
       import_id ${integer} not null,
       file integer not null,
       position integer not null,
       bytes ${text} not null,
       primary key (import_id, file, position)
     )`,

    `create table lookups (type ${text} primary key, signature ${text} not null, indexed integer not null)`,
    `create table post_values (
       post_id ${integer} not null,
       key ${text} not null,
       position integer not null,
       text_value ${text},
       number_value ${real},
       primary key (post_id, key, position)
     ) ${keyedRows}`,
    'create index post_values_text on post_values (key, text_value, post_id) where text_value is not null',
    'create index post_values_number on post_values (key, number_value, post_id) where number_value is not null',
    `create table post_texts (
       post_id ${integer} not null,
       key ${text} not null,
       position integer not null,
       value ${text} not null,
       primary key (post_id, key, position)
     )`,
    'create index post_texts_key on post_texts (key, post_id)',
    `create table post_counts (
       term_id ${integer} not null,
       type ${text} not null,
       status ${text} not null,
       count ${integer} not null,
       within ${integer} not null,
       primary key (term_id, type, status)
     ) ${keyedRows}`,
    ...createSearchTable,
  ];
}
