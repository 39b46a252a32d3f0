// The public API. Plugins, themes and site configs import from here alone.

export { z } from 'zod';
export type { DashboardPanel } from './admin/dashboard/panel.js';
export type { BoxSave, BoxView, MetaBox } from './admin/edit/meta-box.js';
export type { AdminBarItem } from './admin/frame/bar.js';
export type { AdminMenuEntry, AdminMenuSection } from './admin/frame/navigation.js';
export type { AdminNotice } from './admin/frame/notices.js';
export type { ListAction, ListColumn, ListScreen } from './admin/list/hook.js';
export type { AdminPage, AdminScreen, ScreenForm } from './admin/pages/page.js';
export type {
  AddedPlugin,
  FoundPlugin,
  FoundPlugins,
  PluginInfo,
  PluginRegistry,
} from './admin/plugins/control.js';
export type { ActionHandler, FilterHandler } from './app/api/hooks.js';
export type { CommandOptions } from './app/command.js';
export { defineSite, type SiteConfig } from './app/config.js';
export type { Actions, Filters } from './app/core-hooks.js';
export type { DoctorCheck, Finding } from './app/doctor/check.js';
export { type OpenOptions, type OpenSite, openSite } from './app/open.js';
export { definePlugin, type Plugin, type PluginPage } from './app/plugins/define.js';
export type { SitePlugins } from './app/plugins/plugins.js';
export type { Site } from './app/site.js';
export { defineTheme, type Theme, type ThemeOptions } from './app/theme.js';
export type { Content } from './content/api.js';
export { attachment, category, page, post, tag } from './content/built-in.js';
export type { Comment, NewComment } from './content/comments.js';
export { type PostHooks, postHooks, type SaveContext } from './content/hooks.js';
export type { PostInput, SaveOptions, TermsInput, WriteOptions } from './content/input.js';
export { type AddMediaOptions, type MediaFile, UploadError } from './content/media/add.js';
export type { BucketOptions } from './content/media/files.js';
export type { MenuItem, MenuItemInput } from './content/menus.js';
export type { CommentPatch } from './content/moderation.js';
export type { Revision } from './content/revisions.js';
export type { TermInput } from './content/save-term.js';
export type { NewUser, UserPatch } from './content/save-user.js';
export {
  type Column,
  column,
  defineTable,
  type NewRow,
  type Table,
  type TableRow,
} from './db/own-tables/define.js';
export type { Migration, Migrator } from './db/own-tables/migrate.js';
export type { RowQuery, RowWhere, TableRows } from './db/own-tables/rows.js';
export { field } from './fields/catalogue.js';
export type { Notation } from './fields/cell.js';
export type { Condition } from './fields/condition.js';
export { defineFieldType, type FieldBehaviour, type FieldType, type ValueField } from './fields/define.js';
export {
  type AcfIdentity,
  type Display,
  type Field,
  type FieldInputs,
  type FieldOptions,
  type Fields,
  type FieldValues,
  type Index,
  InvalidValue,
  type JsonSchema,
  type KeyTypes,
  type ValidValues,
} from './fields/field.js';
export type { InputProps } from './fields/form/form.js';
export type { Link } from './fields/kinds/link.js';
export type { MapPoint } from './fields/kinds/map-point.js';
export { formatMoney, type Money, type MoneyInput, multiplyMoney } from './fields/kinds/money.js';
export type { Ref, ReferenceKeyTypes } from './fields/kinds/reference.js';
export { textIndex } from './fields/kinds/text.js';
export { Image, type ImageProps, type ImageSize, type Media } from './fields/media.js';
export type { JobHandler, JobOptions, JobRun } from './jobs/jobs.js';
export type { Mail } from './jobs/mail.js';
export type { Schedule } from './jobs/schedules.js';
export {
  ConflictError,
  DeclarationError,
  ForbiddenError,
  type Issue,
  NotFoundError,
  QueryError,
  QuoinError,
  ValidationError,
} from './kernel/errors.js';
export { type Action, defineAction, defineFilter, type Filter, type HookOptions } from './kernel/hooks.js';
export { type Html, raw, renderHtml } from './kernel/html.js';
export type { JSX } from './kernel/jsx-runtime.js';
export { directionOf } from './kernel/language.js';
export type { Logger } from './kernel/logger.js';
export type { Remove } from './kernel/registry.js';
export { htmlToText, textToHtml } from './kernel/text.js';
export {
  type DateFormats,
  type DateStyle,
  formatLocalTime,
  isTimeZone,
  type LocalTime,
  parseLocalTime,
  toInstant,
  toLocalTime,
} from './kernel/time.js';
export type { Trace } from './kernel/trace.js';
export { type Translator, translator } from './kernel/translate.js';
export type { Moment } from './kernel/watch.js';
export { mediaOf } from './query/media.js';
export {
  andWhere,
  type OrderBy,
  type Query,
  type QueryOptions,
  referencedBy,
  type Selection,
  type Status,
  type TermRef,
  type Where,
} from './query/model.js';
export { defineQuery, type NamedQuery } from './query/named.js';
export type { Post, References } from './query/post.js';
export type { QueryRequest, Route } from './query/route.js';
export type { IdsResult, Paging, PostLink, QueryResult } from './query/run.js';
export type { CountedTerm, Term, TermListOptions } from './query/terms.js';
export type { Totals, ValueCount } from './query/totals.js';
export type { TypeCapabilities } from './schema/capabilities.js';
export { titleWithoutArticle } from './schema/core-keys.js';
export {
  extendType,
  extendTypes,
  type SettingsOf,
  type TypeExtension,
  type TypeRef,
  type TypesExtension,
} from './schema/extension.js';
export type { Labels } from './schema/labels.js';
export type { ListOptions, ListView } from './schema/list-options.js';
export type { Misfit } from './schema/misfits.js';
export {
  defineType,
  type PathSetting,
  type PostType,
  type PostTypeOptions,
  type TypeTraits,
} from './schema/post-type.js';
export type { Settings } from './schema/settings.js';
export { defineSettings, type SettingsGroup } from './schema/settings-group.js';
export { defineTaxonomy, type Taxonomy, type TaxonomyOptions } from './schema/taxonomy.js';
export type { UserQuery, UsersResult } from './users/list-users.js';
export { type Actor, allCapabilitiesFor, type Role, type RoleName, visitor } from './users/roles.js';
export { TooManyTries } from './users/throttle.js';
export type { User } from './users/users.js';
export { type BundleOptions, embeddedJson } from './web/bundles.js';
export { type Call, type RateLimit, Refusal } from './web/calls/call.js';
export type { ButtonOptions, Endpoint, EndpointOptions } from './web/calls/endpoints.js';
export type { RouteCall, RouteOptions } from './web/calls/routes.js';
export type { FilterForm } from './web/forms/filter-form.js';
export type { FormOptions, PublicForm, Submission } from './web/forms/public-form.js';
export type { Caller } from './web/pages.js';
export type { PageRequest } from './web/request.js';
export type { AddressTarget } from './web/routing/rules.js';
export type { Block, BlockContext, BlockRenderer } from './web/text/blocks.js';
export type { ShortcodeContext, ShortcodeOptions, ShortcodeRenderer } from './web/text/shortcodes.js';
export type { PlacedWidget, WidgetRenderer } from './web/themes/sidebars.js';
export { defineTemplate, type PageTemplate, type Template } from './web/themes/theme.js';
export type { View } from './web/themes/view.js';
export type { WxrConverter } from './wordpress/import/converters.js';
export type {
  ImportContext,
  Importer,
  ImportFile,
  ImportOptions,
  ImportProgress,
  ImportReporter,
} from './wordpress/import/importer.js';
export type { ImportCounts, ImportNote, ImportReport, Unrendered } from './wordpress/import/report.js';
export { type Unserialized, unserialize } from './wordpress/php.js';
export type { RestContext } from './wordpress/rest/call.js';
export { RestError } from './wordpress/rest/errors.js';
export type { RestCall, RestPage, RestPaging, RestRouteOptions } from './wordpress/rest/plugin-route.js';
export type { RestPostView } from './wordpress/rest/posts/filter.js';
export { ImportError } from './wordpress/wxr/errors.js';
export type { WxrItem } from './wordpress/wxr/records.js';
