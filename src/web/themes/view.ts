import type { Content } from '../../content/api.js';
import type { Comment } from '../../content/comments.js';
import type { MenuItem } from '../../content/menus.js';
import type { Awaitable } from '../../kernel/hooks.js';
import type { Html } from '../../kernel/html.js';
import type { DateStyle, LocalTime } from '../../kernel/time.js';
import type { Trace } from '../../kernel/trace.js';
import type { Post } from '../../query/post.js';
import type { Route } from '../../query/route.js';
import type { Paging, QueryResult } from '../../query/run.js';
import type { TypeRef } from '../../schema/extension.js';
import type { User } from '../../users/users.js';
import type { RefusedComment } from '../forms/comment-form.js';
import type { PageRequest } from '../request.js';
import type { Target } from '../routing/target.js';

/** A request for a page, once it is known what the page holds. */
export interface Page extends Target {
  readonly result: QueryResult;
  /** The query string that the page's own links keep. */
  readonly search: string;
  /** Stand for the passwords that the visitor has entered. */
  readonly tokens: readonly string[];
  readonly user?: User | undefined;
  readonly isPreview?: boolean;
  readonly isIndexed?: boolean;
  /** The content of a plugin's own page, which the theme's `frame` goes around. */
  readonly body?: (view: View) => Awaitable<Html>;
  readonly passwordError?: string;
  readonly refusedComment?: RefusedComment;
}

/** Enough of any post to render it. */
export type AnyPost = Pick<Post, 'id' | 'type'>;

/** What a template is given. Its functions can be used on their own. */
export interface View<T extends TypeRef = TypeRef> {
  readonly site: Content;
  readonly route: Route;
  readonly request: PageRequest;
  /** What the page has taken so far, if the filter `page.trace` asked for that. */
  readonly trace: Trace | undefined;
  /** Whoever is signed in. */
  readonly user: User | undefined;
  /** Whether this is the page that the site opens with. */
  readonly isFront: boolean;
  /** The link to this page, or to its first if it has several. */
  readonly link: string;
  /** Its whole address without parameters. A search, a preview and an error have none. */
  readonly canonical: string | undefined;
  /** What the page is about: a post's title, or an archive's name. */
  readonly heading: string;
  /** The main list. On a single post's page it holds that post. */
  readonly posts: readonly Post<T>[];
  /** The post that the page, or this part, shows. Reading it where there is none is an error. */
  readonly post: Post<T>;
  /** The pages of the list, or those of a post with page breaks. */
  readonly paging: Paging & { link(page: number): string };

  /** The title, feeds and style sheets. */
  head(): Html;
  /** The page's heading and this content as the theme sets them, for a plugin's template that has to suit any theme. */
  frame(content: Html): Promise<Html>;
  /** Renders a part of the theme. With a post, the part `NAME-TYPE` is tried first. */
  part(name: string, post?: AnyPost): Promise<Html>;
  /** A post's content, or the form for its password. */
  content(post: AnyPost): Promise<Html>;
  /** Plain text: the excerpt that was written, or the first `words` words. */
  excerpt(post: AnyPost, words?: number): Promise<string>;
  /** A post's public fields, or the named ones of them, as a description list. */
  fields(post: AnyPost, names?: readonly string[]): Promise<Html>;
  /** Whether a post is protected by a password that this visitor has not entered. */
  isLocked(post: AnyPost): boolean;
  /** Stored HTML, such as a term's description, rendered as content is. */
  text(html: string): Promise<Html>;
  /** A post's approved comments, threaded. */
  comments(post: AnyPost): Promise<Comment[]>;
  /** A comment's text, made safe. */
  commentText(comment: Comment): Promise<Html>;
  /** The form for a new comment, if the post takes any. A link with `?replytocom=ID#respond` makes it a reply. */
  commentForm(post: AnyPost): Promise<Html>;
  /** The menu in one of the theme's places, if one has been put there. */
  menu(place: string): Promise<MenuItem[] | undefined>;
  /** The widgets in one of the theme's sidebars, or nothing if it has none. */
  sidebar(name: string): Promise<Html>;
  /** Writes a time in the site's language. */
  date(time: LocalTime, style?: DateStyle): string;
}
