/** `position` counts the ids of the content, from 0. */
type Follow = (id: number, position: number) => number | undefined;

// Each pattern has what comes before the ids, and then the ids.
const IN_SHORTCODE = /(\s(?:ids|include|exclude|id)\s*=\s*["']?)([\d,\s]*\d)/g;
const IN_BLOCK = /("(?:id|ids|mediaId|ref)":\[?"?)([\d,"]*\d)/g;
const IN_MARKUP = /(\bwp-image-|\bwp-att-|\bid=["']attachment_|<img\b[^<>]*\sdata-id=")(\d+)/g;
const WITH_IDS =
  /\[(?:gallery|playlist)\s[^[\]]*\]|<!-- wp:(?:core\/)?(?:image|gallery|cover|media-text|file|audio|video|block|navigation) \{.*?-->/g;

/** Content with the ids of attachments and reused blocks replaced by those that they have here. */
export function followContentIds(content: string, follow: Follow): string {
  let position = 0;
  const replaceIds = (_: string, before: string, ids: string): string =>
    before + ids.replace(/\d+/g, (id) => String(follow(Number(id), position++) ?? id));
  return content
    .replace(WITH_IDS, (tag) => tag.replace(tag.startsWith('[') ? IN_SHORTCODE : IN_BLOCK, replaceIds))
    .replace(IN_MARKUP, replaceIds);
}
