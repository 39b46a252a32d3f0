import { TextFile } from '../wxr/decode.js';
import { FileFault } from '../wxr/errors.js';
import type { WxrItem } from '../wxr/records.js';
import { Scanner } from '../wxr/scanner.js';
import type { WxrConverter } from './converters.js';
import { type ImportContext, type ImportFile, naming } from './importer.js';
import { UploadsFolder } from './media/folder.js';
import type { Tally } from './report.js';
import { Spool } from './spool.js';
import { Survey } from './survey.js';

const CONVERTED_BATCH = 200;

/** An export, in one file or several, that has been read and found whole. */
export interface CheckedExport {
  readonly survey: Survey;
  readonly posts: Spool<WxrItem>;
  readonly uploads: UploadsFolder | undefined;
}

/** Reads the files of one site as one export. Throws an `ImportError` if any is not whole. */
export async function readExport(
  files: readonly ImportFile[],
  { options, progress }: ImportContext,
  tally: Tally,
  converters: readonly WxrConverter[],
): Promise<CheckedExport> {
  const uploads = options.mediaDir === undefined ? undefined : await UploadsFolder.open(options.mediaDir);
  const [survey, posts] = [new Survey(converters), await Spool.open<WxrItem>()];
  let source: string | undefined;

  async function readFile(path: string, index: number): Promise<void> {
    const [file, scanner] = [new TextFile(path, options.encoding), new Scanner()];
    survey.startFile();
    for await (const chunk of file.chunks()) {
      await posts.add(survey.add(scanner.write(chunk)));
      await progress((index + Math.min(file.bytesRead / (file.size || 1), 1)) / files.length);
    }
    await posts.add(survey.add(scanner.write('', true)));
    survey.checkVersion();
    file.checkEncoding();
    source ??= survey.oldSite.name;
    if (source !== survey.oldSite.name) {
      throw new FileFault(
        `It is from ${survey.oldSite.name || 'another site'}, and ${files[0]?.name} is not. Import one site at a time.`,
      );
    }
    if (file.controlCharacters > 0)
      tally.leftOut.add('Control characters, which XML cannot hold', undefined, file.controlCharacters);
    if (file.unreadable > 0) {
      const example = `from line ${file.firstUnreadableLine}`;
      tally.changed.add('Characters that were unreadable in the file are \ufffd', example, file.unreadable);
    }
  }

  try {
    for (const [index, { name, path }] of files.entries()) await naming(name, () => readFile(path, index));
    const batch: WxrItem[] = [];
    for await (const item of survey.converted(tally))
      if (batch.push(item) === CONVERTED_BATCH) await posts.add(batch.splice(0));
    await posts.add(batch);
    return { survey, posts, uploads };
  } catch (error) {
    await posts.close();
    throw error;
  }
}
