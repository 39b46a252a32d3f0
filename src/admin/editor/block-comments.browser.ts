/** The comments around a block, each with the white space on its inner side. */
export interface BlockComments {
  readonly name: string;
  readonly open: string;
  readonly close: string;
}

type Attributes = Readonly<Record<string, unknown>>;

export function blockComments(name: string, attributes: Attributes = {}): BlockComments {
  // None of these may stand in an HTML comment.
  const json = JSON.stringify(attributes).replace(/--|[<>&]/g, (found) =>
    found.replace(/./g, (character) => `\\u00${character.charCodeAt(0).toString(16)}`),
  );
  const open = `<!-- wp:${name} ${json === '{}' ? '' : `${json} `}-->\n`;
  return { name, open, close: `\n<!-- /wp:${name} -->` };
}

function blockAttributes({ open }: BlockComments): Attributes {
  try {
    return JSON.parse(/\{[\s\S]*\}/.exec(open)?.[0] ?? '{}');
  } catch {
    // The site renders such a block without attributes too.
    return {};
  }
}

/** Changes the name and some attributes; `undefined` removes one. */
export function changeBlock(comments: BlockComments, name: string, changes: Attributes): BlockComments {
  return blockComments(name, { ...blockAttributes(comments), ...changes });
}
