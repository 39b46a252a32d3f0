import type { Notation } from '../fields/cell.js';
import type { Post } from '../query/post.js';
import type { Actor } from '../users/roles.js';

/** The import's row that a cell belongs to. */
export interface RowContext {
  /** The post that it updates. */
  readonly post: Post | undefined;
  readonly as: Actor | undefined;
}

/** One thing about a post, as a column of a spreadsheet. */
export interface Column {
  /** Its heading in an export: `title`, `price`, `engine.cylinders`, `make`. */
  readonly key: string;
  readonly label: string;
  /** Other headings that mean it. */
  readonly aliases?: readonly string[];
  /** Its place in a save's input, which is also where a save reports its faults. */
  readonly path: readonly string[];
  /** Whether a spreadsheet may take it for a number or a date. */
  readonly isFigure?: boolean;
  /** Set when it is only exported. */
  readonly isComputed?: boolean;
  /** Set when it can tell which post a row means: the key to query. */
  readonly queryKey?: string | undefined;
  /** The input for an empty cell. Without one, an empty cell changes nothing. */
  readonly empty?: unknown;
  /** Whether someone who sees the post, and may not edit it, may see this. */
  isOpen(post: Post): boolean;
  write(post: Post): string | Promise<string>;
  /** Reads a cell that is not empty, without the database. Throws `InvalidValue`. */
  read(text: string, notation: Notation): unknown;
  /** Turns the names in what was read into ids. Throws `InvalidValue`. */
  resolve?(value: unknown, row: RowContext): Promise<unknown>;
  /** Whether the post has this input already. */
  holds(post: Post, input: unknown): boolean;
}
